//! Splitting a variable on a constructor, which unifies the indices of their types.

use crate::diagnostic::Problem;
use crate::term::clause::Pattern;
use crate::term::{Context, Def, Elim, Term};
use crate::unify::Solver;

/// A context after a split, and what the old variables have become in it.
pub(super) struct Refinement<'a> {
    /// It shares as long a prefix with the old context as it can.
    pub(super) context: Context<'a>,
    /// For each old level, its value: fit for `Eval::substitute`.
    pub(super) values: Vec<Elim>,
    /// For each old level: `Var` if it is still a variable, `Con` or `Literal` if it was split or η-expanded,
    /// and `Dot` if unification solved it.
    pub(super) patterns: Vec<Pattern>,
}

impl Refinement<'_> {
    /// A pattern of the old context, in the new one.
    pub(super) fn pattern(&self, _solver: &mut Solver<'_>, pattern: &Pattern) -> Pattern {
        pattern.clone()
    }
}

pub(super) enum Split<'a> {
    Refined(Refinement<'a>),
    /// The indices conflict, or form a cycle.
    Impossible,
    /// Unification neither succeeds nor fails, or the variable may not be split.
    Stuck(Box<Problem>),
}

/// The variable's type must reduce to the data or record type of the constructor. Problems are at `solver.span`.
pub(super) fn split<'a>(solver: &mut Solver<'a>, _context: Context<'a>, _level: u32, _constructor: Def) -> Split<'a> {
    Split::Stuck(Problem::unsupported(solver.span, "pattern matching"))
}

pub(super) fn split_literal<'a>(
    _solver: &mut Solver<'a>,
    context: Context<'a>,
    _level: u32,
    _literal: Term,
) -> Refinement<'a> {
    Refinement { context, values: Vec::new(), patterns: Vec::new() }
}

pub(super) enum Emptiness {
    Empty,
    /// The metas of this term stand in the way.
    Blocked(Term),
    NotEvident(Box<Problem>),
}

/// Whether an absurd pattern may stand for a value of the type.
pub(super) fn emptiness<'a>(solver: &mut Solver<'a>, _context: Context<'a>, _ty: Term) -> Emptiness {
    Emptiness::NotEvident(Problem::unsupported(solver.span, "absurd patterns"))
}
