//! Equations that have been worked on with a result that rests on their context or on postponed constraints.
//! Without this table, a shared term that holds an unsolved meta would be compared as a tree.

use rustc_hash::FxHashMap;

use super::{Guard, Mode, Solver};
use crate::term::{Context, Node, Term};

/// By the two sides: the context, and the guard that holds what was postponed, if anything holds a term back.
pub(super) type Pending<'a> = FxHashMap<(Term, Term), (Context<'a>, Option<Guard>)>;

impl<'a> Solver<'a> {
    pub(super) fn note_pending(&mut self, context: Context<'a>, (left, right): (Term, Term)) {
        // Only a neutral term or a type has one type in a context.
        let fixes_type = |side| !matches!(self.eval.node(side), Node::Lam(..) | Node::Con(..));
        if self.mode == Mode::Solve && (fixes_type(left) || fixes_type(right)) {
            self.known.pending.insert((left, right), (context, self.constraints.guard));
        }
    }

    /// Whether all that the equation needs is already a constraint of the comparison in progress.
    #[inline]
    pub(super) fn is_pending(&mut self, context: Context<'a>, (left, right): (Term, Term)) -> bool {
        if self.known.pending.is_empty() || self.mode != Mode::Solve {
            return false;
        }
        let Some(&(earlier, guard)) = self.known.pending.get(&(left, right)) else { return false };
        let needed = self.eval.top(left).max(self.eval.top(right));
        let is_covered = guard.is_none_or(|_| guard == self.constraints.guard) && context.agrees_with(earlier, needed);
        self.conditional_steps += u64::from(is_covered);
        is_covered
    }
}

impl Context<'_> {
    /// Whether the first `len` variables of both have the same types and binders.
    fn agrees_with(self, other: Context<'_>, len: u32) -> bool {
        (0..len).rev().take_while(|&level| self.prefix(level + 1).identity() != other.prefix(level + 1).identity()).all(
            |level| {
                let (this, that) = (self.get(level), other.get(level));
                (this.ty, this.binder) == (that.ty, that.binder)
            },
        )
    }
}
