//! Unfolding the functions that are marked `INLINE`. It changes no value, so a check may look at the result instead.

use rustc_hash::FxHashMap;

use super::Places;
use crate::eval::Eval;
use crate::term::{Node, Term, nested};

/// One step of inlining at the head. The functions in `kept` are left alone.
pub(crate) fn step(eval: &mut Eval<'_>, kept: &Places, term: Term) -> Option<Term> {
    let Node::Def(def, spine) = eval.node(term) else { return None };
    let result = (eval.sig.get(def).inline && !kept.contains_key(&def)).then(|| eval.unfold(def, spine))?.ok()?;
    Some(eval.zonk(result))
}

/// Inlines throughout a term.
pub(crate) fn everywhere(eval: &mut Eval<'_>, kept: &Places, known: &mut FxHashMap<Term, Term>, term: Term) -> Term {
    if let Some(&result) = known.get(&term) {
        return result;
    }
    let result = nested!(eval, {
        let children: Vec<Term> = eval.children(term).map(|child| everywhere(eval, kept, known, child)).collect();
        let mut children = children.into_iter();
        let rebuilt = eval.map_children(term, |_, child, _| children.next().unwrap_or(child));
        step(eval, kept, rebuilt).map_or(rebuilt, |unfolded| everywhere(eval, kept, known, unfolded))
    });
    known.insert(term, result);
    result
}
