//! Strict positivity, and how each definition uses its arguments.

use super::termination::Member;
use crate::diagnostic::Problem;
use crate::unify::Solver;

/// Sets `occurrences`, `unused` and `Record::recursive` for the block's definitions, and returns an error for
/// each data type or record that is not strictly positive.
pub(super) fn check<'a>(solver: &mut Solver<'a>, _block: &[Member<'a>]) -> Vec<Box<Problem>> {
    vec![Problem::unsupported(solver.span, "positivity")]
}
