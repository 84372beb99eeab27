//! Termination by size change, and guardedness.

use crate::diagnostic::{Problem, Span};
use crate::term::Def;
use crate::term::clause::Clause;
use crate::unify::Solver;

/// A definition of a mutual block: a function (also of a `where`, a `with` or a pattern λ), a data type or a record.
pub(super) struct Member<'a> {
    pub(super) def: Def,
    pub(super) span: Span,
    /// Empty unless it is a function.
    pub(super) clauses: Vec<Clause<'a>>,
}

/// The groups of functions that may not terminate, each with its error.
pub(super) fn check<'a>(solver: &mut Solver<'a>, _block: &[Member<'a>]) -> Vec<(Vec<Def>, Box<Problem>)> {
    vec![(Vec::new(), Problem::unsupported(solver.span, "termination"))]
}
