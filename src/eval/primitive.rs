//! Primitive functions.

use super::{Eval, Stuck};
use crate::term::builtin::Primitive;
use crate::term::{Elim, Term};

impl Eval<'_> {
    /// The result of a primitive at a spine, or why there is none.
    pub(crate) fn run_primitive(&mut self, primitive: Primitive, elims: &[Elim]) -> Result<Term, Stuck> {
        match (primitive, elims) {
            (Primitive::LevelZero, []) => Ok(Term::LEVEL_ZERO),
            (Primitive::LevelSuc, [level]) => Ok(self.level_plus(level.term(), 1)),
            (Primitive::LevelMax, [left, right]) => Ok(self.level_max(0, [left.term(), right.term()])),
            _ => Err(Stuck::Partial),
        }
    }
}
