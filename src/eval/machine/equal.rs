//! Comparing two long chains of applications on the machine, which needs neither nodes nor recursion.
//!
//! It knows no types and remembers nothing, so it only ever confirms. It gives up where the unifier would do better.

use super::Machine;
use super::code::Role;
use super::heap::{Ref, Tag};
use crate::eval::Eval;
use crate::stats::Counter;
use crate::term::{Node, Term};

/// Turns of the machine that each pair may take on average. More suggests a computation that folded terms would skip.
const TURNS_PER_PAIR: u64 = 64;
/// Pairs for each level of depth. More suggests a shared graph that is being walked as a tree.
const PAIRS_PER_DEPTH: u64 = 32;
/// The allowance at the start, in pairs and in depth.
const HEAD_START: u64 = 256;

/// From this depth on, and each time that it doubles, a comparison is offered to the machine.
const LONG_CHAIN: u32 = 512;
/// The steps from which a reduction is costly: it leaves much in the store, which the next has to load again.
const COSTLY: u64 = 1000;
/// After this many of those, and each time that their number doubles, a comparison is offered too.
const FEW_COSTLY: u64 = 8;

/// What decides when a comparison is offered.
#[derive(Default)]
pub(in crate::eval) struct Chains {
    /// The costly reductions of this block, and their steps.
    costly: u64,
    steps: u64,
    /// Their number when an offer last failed.
    refused_at: u64,
}

impl Chains {
    #[inline(always)]
    pub(in crate::eval) fn note_reduction(&mut self, steps: u64) {
        if steps >= COSTLY {
            (self.costly, self.steps) = (self.costly + 1, self.steps + steps);
        }
    }

    pub(in crate::eval) fn start_over(&mut self) {
        *self = Chains::default();
    }

    #[inline(always)]
    fn is_due(&self) -> bool {
        self.costly >= FEW_COSTLY && self.costly >= 2 * self.refused_at
    }
}

/// Where a pair stands.
#[derive(Clone, Copy)]
struct Place {
    depth: u64,
    /// The first level that no variable has.
    fresh: u32,
}

impl Eval<'_> {
    /// Whether a comparison should now try [`Eval::confirm_equal`], or else say that it has [`Eval::declined`].
    #[inline(always)]
    pub(crate) fn offers_machine(&self, left: Term, right: Term) -> bool {
        (self.depth() >= LONG_CHAIN && self.depth().is_power_of_two())
            || (self.chains.is_due() && [left, right].iter().any(|&side| matches!(self.node(side), Node::Def(..))))
            || self.has_confirmed(left, right)
    }

    #[inline(always)]
    fn has_confirmed(&self, left: Term, right: Term) -> bool {
        self.cache.confirmed == Some([left.min(right), left.max(right)])
    }

    pub(crate) fn declined(&mut self) {
        self.chains.refused_at = self.chains.costly;
    }

    /// Whether two terms without metas are found equal by reduction and η for functions. `false` proves nothing.
    pub(crate) fn confirm_equal(&mut self, left: Term, right: Term) -> bool {
        if self.has_confirmed(left, right) {
            return true;
        }
        let (fresh, start) = (self.top(left).max(self.top(right)), self.steps_taken());
        let pace = if self.chains.is_due() { self.chains.steps / self.chains.costly } else { 0 };
        let is_closed = self.loose(left) == 0 && self.loose(right) == 0;
        let is_equal = is_closed && Machine::new(self).compare([left, right], fresh, pace).is_some();
        if !is_equal {
            self.declined();
        } else if self.steps_taken() - start >= COSTLY {
            self.chains.start_over();
            self.cache.confirmed = Some([left.min(right), left.max(right)]);
        }
        is_equal
    }
}

impl Machine<'_, '_> {
    /// `pace` is what one level has cost without the machine. Each new level may take twice as many turns more.
    fn compare(&mut self, [left, right]: [Term; 2], fresh: u32, pace: u64) -> Option<()> {
        self.pairs = vec![self.load(left), self.load(right)];
        self.turns_left = TURNS_PER_PAIR * HEAD_START + FEW_COSTLY * pace;
        let (mut places, mut compared, mut deepest) = (vec![Place { depth: 0, fresh }], 0, 0);
        while let Some(place) = places.pop() {
            self.turns_left += if place.depth > deepest { 2 * pace } else { 0 };
            (compared, deepest) = (compared + 1, deepest.max(place.depth));
            if compared > PAIRS_PER_DEPTH * deepest.max(HEAD_START) {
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
