//! Data types that grow with a size as their first index, so that `D i` is a subtype of `D j` if `i ≤ j`.
//!
//! That holds if each constructor gives the index as one of its arguments plus a constant, and uses that argument
//! only where a larger size makes a larger type. A value then stays well typed with a larger argument in its place.

use rustc_hash::FxHashSet;

use crate::eval::{Eval, Size, Sizes, Variance};
use crate::term::{Context, Def, Node, Term};

pub(super) fn has_size_index(eval: &mut Eval<'_>, def: Def) -> bool {
    let Some(data) = eval.sig.get(def).data().filter(|data| data.indices > 0) else { return false };
    let ty = eval.type_of_def(def);
    let (context, _) = eval.open_pis(Context::EMPTY, ty, data.parameters + 1);
    eval.as_sizes(context.get(data.parameters).ty) == Some(Sizes::All)
}

/// Whether the type grows with its index, given that it does so where it occurs in its constructors.
pub(super) fn grows(eval: &mut Eval<'_>, def: Def) -> bool {
    let Some(data) = eval.sig.get(def).data() else { return false };
    data.constructors.iter().flatten().all(|&constructor| {
        let constructor = eval.sig.handle(constructor);
        let ty = eval.type_of_def(constructor);
        let (context, target) = eval.open_pis(Context::EMPTY, ty, u32::MAX);
        let target = eval.whnf(target);
        let Some([index, others @ ..]) = eval.elims_of(target).get(data.parameters as usize..) else { return false };
        let Size::Max(atoms) = eval.size_view(index.term()) else { return false };
        let level = if let [(atom, _)] = atoms[..] { eval.as_var(atom) } else { None };
        level.filter(|&level| level >= data.parameters).is_some_and(|level| {
            let later = context.variables_from(level + 1).into_iter().map(|variable| variable.ty).collect();
            eval.as_sizes(context.get(level).ty) == Some(Sizes::All)
                && !others.iter().any(|other| eval.mentions(other.term(), level))
                && rise_with(eval, later, level)
        })
    })
}

/// Whether types grow with a variable.
fn rise_with(eval: &mut Eval<'_>, types: Vec<Term>, level: u32) -> bool {
    let mut stack: Vec<_> = types.into_iter().map(|ty| (eval.zonk(ty), Variance::Rising)).collect();
    let mut seen = FxHashSet::default();
    while let Some((term, variance)) = stack.pop() {
        if eval.top(term) <= level || variance == Variance::Free || !seen.insert((term, variance)) {
            continue;
        }
        eval.step();
        match eval.node(term) {
            Node::Var(found, _) if found == level && variance != Variance::Rising => return false,
            Node::Pi(_, domain, codomain) => {
                stack.extend([(domain, Variance::Falling.within(variance)), (codomain, variance)]);
            }
            Node::Def(def, spine) if eval.elims(spine).iter().all(|elim| elim.field().is_none()) => {
                let own = eval.variances(def).into_iter().chain(std::iter::repeat(Variance::Fixed));
                stack.extend(eval.children(term).zip(own).map(|(argument, own)| (argument, own.within(variance))));
            }
            Node::Lam(..) | Node::Con(..) | Node::Irrelevant(_) => {
                stack.extend(eval.children(term).map(|child| (child, variance)));
            }
            _ => stack.extend(eval.children(term).map(|child| (child, Variance::Fixed))),
        }
    }
    true
}
