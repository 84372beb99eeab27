//! Comparing two long chains of applications on the machine, which needs neither nodes nor recursion.
//!
//! It knows no types and remembers nothing, so it only ever confirms. It gives up where the unifier would do better.

use super::Machine;
use super::code::Role;
use super::heap::{Ref, Tag};
use crate::eval::Eval;
use crate::stats::Counter;
use crate::term::Term;

/// Turns of the machine that each pair may take on average. More suggests a computation that folded terms would skip.
const TURNS_PER_PAIR: u64 = 64;
/// Pairs for each level of depth. More suggests a shared graph that is being walked as a tree.
const PAIRS_PER_DEPTH: u64 = 32;
/// The allowance at the start, in pairs and in depth.
const HEAD_START: u64 = 256;

/// Where a pair stands.
#[derive(Clone, Copy)]
struct Place {
    depth: u64,
    /// The first level that no variable has.
    fresh: u32,
}

impl Eval<'_> {
    /// Whether two terms without metas are found equal by reduction and η for functions. `false` proves nothing.
    pub(crate) fn confirm_equal(&mut self, left: Term, right: Term) -> bool {
        let fresh = self.top(left).max(self.top(right));
        let is_closed = self.loose(left) == 0 && self.loose(right) == 0;
        is_closed && Machine::new(self).compare(left, right, fresh).is_some()
    }
}

impl Machine<'_, '_> {
    fn compare(&mut self, left: Term, right: Term, fresh: u32) -> Option<()> {
        self.pairs = vec![self.load(left), self.load(right)];
        self.turns_left = TURNS_PER_PAIR * HEAD_START;
        let (mut places, mut compared, mut deepest) = (vec![Place { depth: 0, fresh }], 0, HEAD_START);
        while let Some(place) = places.pop() {
            (compared, deepest) = (compared + 1, deepest.max(place.depth));
            if compared > PAIRS_PER_DEPTH * deepest {
                return None;
            }
            self.turns_left += TURNS_PER_PAIR;
            self.eval.step();
            self.eval.stats.count(Counter::Comparisons);
            let (at, mut inner) = (self.pairs.len() - 2, Place { depth: place.depth + 1, ..place });
            if self.heap.follow(self.pairs[at]) != self.heap.follow(self.pairs[at + 1]) {
                self.evaluate_pair(at, None)?;
                while self.pairs[at..].iter().any(|&side| self.heap.is(side, Tag::Function)) {
                    let variable = (inner.fresh < u32::from(u16::MAX) / 2).then(|| self.eval.var(inner.fresh))?;
                    self.evaluate_pair(at, Some(variable))?;
                    inner.fresh += 1;
                }
                self.descend(at)?;
            } else {
                self.pairs.truncate(at);
            }
            places.resize(self.pairs.len() / 2, inner);
        }
        (!self.eval.met_ill_typed).then_some(())
    }

    /// Replaces both sides of the last pair by their values, at an argument if one is given.
    fn evaluate_pair(&mut self, at: usize, argument: Option<Term>) -> Option<()> {
        for side in [at, at + 1] {
            if let Some(argument) = argument {
                let argument = self.load(argument);
                self.stack.extend([argument].into_iter());
            }
            self.pairs[side] = self.evaluate(self.pairs[side])?.plain();
        }
        Some(())
    }

    /// Replaces the last pair, of two values, by the pairs of their parts. The last parts are compared last.
    fn descend(&mut self, at: usize) -> Option<()> {
        let (this, that) = (self.pairs[at], self.pairs[at + 1]);
        let (this, that) = (self.as_literal(this), self.as_literal(that));
        self.pairs.truncate(at);
        match (self.heap.tag(this), self.heap.tag(that)) {
            (Tag::Nat, Tag::Nat) => (self.heap.as_nat(this) == self.heap.as_nat(that)).then_some(()),
            (Tag::Nat, Tag::Applied) => self.descend_successor(this, that),
            (Tag::Applied, Tag::Nat) => self.descend_successor(that, this),
            (Tag::Applied, Tag::Applied) if self.heap.info(this) == self.heap.info(that) => {
                let (these, those) = (self.heap.fields(this), self.heap.fields(that));
                for (&this, &that) in these.iter().zip(those).rev() {
                    match (this.field(), that.field()) {
                        (None, None) if this.is_irrelevant() && that.is_irrelevant() => {}
                        (None, None) => self.pairs.extend([this, that]),
                        (this, that) if this == that => {}
                        _ => return None,
                    }
                }
                (these.len() == those.len()).then_some(())
            }
            (Tag::Inert, Tag::Inert) => (self.read_back(this) == self.read_back(that)).then_some(()),
            _ => None,
        }
    }

    fn descend_successor(&mut self, literal: Ref, other: Ref) -> Option<()> {
        let (Role::Suc, &[predecessor]) =
            (self.code.heads[self.heap.info(other) as usize].role, self.heap.fields(other))
        else {
            return None;
        };
        let literal = self.heap.allocate_nat(self.heap.as_nat(literal)?.checked_sub(1)?);
        self.pairs.extend([literal, predecessor]);
        Some(())
    }
}
