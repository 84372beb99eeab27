//! Unfolding the functions that are marked `INLINE`. It changes no value, so a check may look at the result instead.

use rustc_hash::FxHashMap;

use super::Places;
use crate::eval::Eval;
use crate::term::{Def, Node, Term, nested};

/// Says which functions to unfold.
type Choice<'c> = &'c dyn Fn(&Eval<'_>, Def) -> bool;

/// Inlines throughout a term. The functions in `kept` are left alone.
pub(crate) fn everywhere(eval: &mut Eval<'_>, kept: &Places, known: &mut FxHashMap<Term, Term>, term: Term) -> Term {
    chosen(eval, &|eval, def| eval.sig.get(def).inline && !kept.contains_key(&def), known, term)
}

/// Unfolds other functions throughout a term, which must not call each other in a circle.
pub(super) fn chosen(eval: &mut Eval<'_>, choice: Choice<'_>, known: &mut FxHashMap<Term, Term>, term: Term) -> Term {
    if let Some(&result) = known.get(&term) {
        return result;
    }
    let result = nested!(eval, {
        let children: Vec<Term> = eval.children(term).map(|child| chosen(eval, choice, known, child)).collect();
        let mut children = children.into_iter();
        let rebuilt = eval.map_children(term, |_, child, _| children.next().unwrap_or(child));
        match eval.node(rebuilt) {
            Node::Def(def, spine)
                if choice(eval, def)
                    && let Ok(unfolded) = eval.unfold(def, spine) =>
            {
                let unfolded = eval.zonk(unfolded);
                chosen(eval, choice, known, unfolded)
            }
            _ => rebuilt,
        }
    });
    known.insert(term, result);
    result
}
