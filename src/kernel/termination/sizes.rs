//! Sizes as measures: `↑` counts as a constructor, and a variable of the type `Size< b` is below `b`.
//!
//! A bound counts only for a variable that matching has found, under an inductive constructor or after an
//! observation. Any other may stand in an empty type, where reduction would go on descending for ever.

use super::order::{Shape, is_coinductive, record_of};
use crate::eval::{Eval, Size};
use crate::term::builtin::Builtin;
use crate::term::{Context, Def, Term};

/// The variables whose bounds count, each with its bound.
pub(super) type Bounds = Vec<(u32, Term)>;

pub(super) fn bounds<'a>(eval: &mut Eval<'a>, context: Context<'a>, shapes: &[Shape<'a>]) -> Bounds {
    let (mut bounds, mut stack, mut is_observed) = (Bounds::new(), Vec::new(), false);
    for shape in shapes.iter().filter(|_| eval.options.sized_types) {
        match shape {
            Shape::Proj(field) => is_observed = is_coinductive(record_of(eval, *field)),
            _ => stack.push((shape, is_observed)),
        }
    }
    while let Some((shape, is_found)) = stack.pop() {
        match *shape {
            Shape::Var(level, []) if is_found => {
                let variable = eval.var(level);
                let bound = eval.size_bound(context, variable).map(|bound| eval.zonk(bound));
                bounds.extend(bound.filter(|&bound| eval.size_view(bound) != Size::Infinite).map(|it| (level, it)));
            }
            Shape::Con(constructor, ref parts) => {
                let record = record_of(eval, constructor);
                let is_inductive = !is_coinductive(record) && !record.is_some_and(|record| record.eta);
                stack.extend(parts.iter().map(|part| (part, is_inductive)));
            }
            _ => {}
        }
    }
    bounds
}

/// For `↑ size`, unless that is `∞`: the successor and the size.
pub(super) fn as_successor(eval: &mut Eval<'_>, term: Term) -> Option<(Def, Term)> {
    let [size] = eval.elims_of(term) else { return None };
    let is_successor = eval.options.sized_types && eval.starts_with(term, Builtin::SizeSuc);
    (is_successor && eval.size_view(term) != Size::Infinite).then_some((eval.head_name(term)?, size.term()))
}
