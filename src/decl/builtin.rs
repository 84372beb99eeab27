//! `BUILTIN` pragmas and `primitive` declarations: each is checked against what the checker assumes of it.

use crate::diagnostic::{Fallible, Problem};
use crate::syntax::symbol::Symbol;
use crate::term::Def;
use crate::unify::Solver;

/// `{-# BUILTIN name def #-}`. Problems are at `solver.span`.
pub(super) fn bind(solver: &mut Solver<'_>, _name: Symbol, _def: Def) -> Fallible<()> {
    Err(Problem::unsupported(solver.span, "builtins"))
}

/// `def` has just been declared as a postulate, by a `primitive` signature.
pub(super) fn declare_primitive(solver: &mut Solver<'_>, _def: Def) -> Fallible<()> {
    Err(Problem::unsupported(solver.span, "primitives"))
}
