//! The constructors of a large family that may build a type, found without unifying the indices of each.
//!
//! It leaves a constructor out only where the rule of conflict applies: at an index whose type is a data type without
//! paths, the constructor's target and the type have different constructors, or different numbers.

use rustc_hash::FxHashMap;

use crate::eval::Eval;
use crate::term::modality::Relevance;
use crate::term::name::QName;
use crate::term::{Def, Node, Term};

/// Up to this many constructors, all are tried.
const FEW: usize = 16;

/// A number conflicts with another, but whether it does with a constructor is left to unification.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Form {
    Constructor,
    Number,
}

/// The positions of a family's constructors, by what their targets have at one index.
#[derive(Default)]
struct Table {
    by_head: FxHashMap<Term, Vec<u32>>,
    others: Vec<u32>,
}

/// It serves one case tree, during which no definition changes.
#[derive(Default)]
pub(crate) struct Sieve(FxHashMap<(Def, usize, Form), Option<Table>>);

impl Sieve {
    /// The positions, in order, among the `constructors` of a type in weak-head form.
    pub(crate) fn candidates(&mut self, eval: &mut Eval<'_>, ty: Term, constructors: &[QName]) -> Vec<u32> {
        let mut best: Option<Vec<u32>> = None;
        if let Node::Def(family, arguments) = eval.node(ty)
            && let Some(data) = eval.sig.get(family).data().filter(|_| constructors.len() > FEW)
        {
            for (place, index) in eval.elims(arguments).iter().enumerate().skip(data.parameters as usize) {
                let index = eval.whnf(index.term());
                let Some((form, head)) = head_of(eval, index) else { continue };
                let table = self.0.entry((family, place, form));
                let table = table.or_insert_with(|| Table::new(eval, (family, place, form), constructors));
                let Some(Table { by_head, others }) = table else { continue };
                let own = by_head.get(&head).map_or(&[][..], Vec::as_slice);
                if best.as_ref().is_none_or(|best| own.len() + others.len() < best.len()) {
                    best = Some([own, others].concat());
                }
            }
        }
        best.iter_mut().for_each(|best| best.sort_unstable());
        best.unwrap_or_else(|| (0..constructors.len() as u32).collect())
    }
}

impl Table {
    fn new(eval: &mut Eval<'_>, (family, place, form): (Def, usize, Form), constructors: &[QName]) -> Option<Table> {
        let Node::Pi(binder, domain, _) = pis_of(eval, family).into_iter().nth(place)? else { return None };
        let Node::Def(owner, _) = eval.node(domain) else { return None };
        let first = *eval.sig.get(owner).data()?.constructors.as_deref()?.first()?;
        let first = eval.sig.handle(first);
        let has_conflicts = eval.is_transparent(owner) && !eval.is_higher(owner) && !eval.builds_proof(first);
        // A target is read as it is written, which a rewrite rule on a constructor would change.
        let names = eval.sig.get(owner).data()?.constructors.as_deref()?;
        let is_rewritten = !eval.sig.rules.is_empty() && names.iter().any(|&name| eval.sig.rules.shelf(name).is_some());
        if !has_conflicts || is_rewritten || binder.relevance() != Relevance::Relevant {
            return None;
        }
        let mut table = Table::default();
        for (position, &constructor) in (0..).zip(constructors) {
            let constructor = eval.sig.handle(constructor);
            let index = match pis_of(eval, constructor).pop() {
                Some(Node::Def(target, arguments)) if target == family => eval.elims(arguments).get(place),
                _ => None,
            };
            match index.and_then(|index| head_of(eval, index.term())).filter(|found| found.0 == form) {
                Some((_, head)) => table.by_head.entry(head).or_default().push(position),
                None => table.others.push(position),
            }
        }
        Some(table)
    }
}

/// The Πs of a definition's type as it is written, and then its target.
fn pis_of(eval: &mut Eval<'_>, def: Def) -> Vec<Node> {
    let ty = eval.type_of_def(def);
    let ty = eval.zonk(ty);
    let codomain = |node: &Node| if let Node::Pi(_, _, rest) = *node { Some(eval.node(rest)) } else { None };
    std::iter::successors(Some(eval.node(ty)), codomain).collect()
}

fn head_of(eval: &mut Eval<'_>, index: Term) -> Option<(Form, Term)> {
    match eval.node(index) {
        Node::Con(constructor, _) => Some((Form::Constructor, eval.con(constructor, &[]))),
        Node::Nat(_) => Some((Form::Number, index)),
        _ => None,
    }
}
