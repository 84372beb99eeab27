//! The meter: it counts the work that Agda does on the same code and that we avoid.
//!
//! Agda keeps terms as trees, compares them without a cache, and copies a module at each application. The meter
//! works out how large those jobs are without doing them. It reduces terms that the checker would leave alone, so it
//! runs only in a pass of its own, whose verdict is thrown away.

mod conversion;
mod signature;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use rustc_hash::FxHashMap;

pub(crate) use self::signature::Copies;
use super::Eval;
use crate::stats::Toll;
use crate::term::name::QName;
use crate::term::{Def, Exceeded, Term, nested};

/// A tree of this many nodes would take Agda hours. Sizes stop here, so that their sums cannot overflow.
const LARGEST: u64 = 1 << 36;

/// The steps of reduction that the meter may spend on one question.
const STEPS: u64 = 400_000;

#[derive(Default)]
pub(super) struct Meter {
    /// Each term's size as a tree; 0 if it has not been asked for.
    sizes: Vec<u64>,
    /// The size of a definition's type after its module's parameters.
    own_types: FxHashMap<QName, u64>,
    /// The definitions since the last block ended.
    declared: Vec<Def>,
    /// The metas below this number have been counted.
    metas: usize,
}

impl Meter {
    /// Forgets what a cut of the store makes void.
    pub(super) fn cut(&mut self, metas: usize) {
        self.sizes.clear();
        self.metas = self.metas.min(metas);
    }
}

impl Eval<'_> {
    fn meter(&mut self) -> &mut Meter {
        self.meter.get_or_insert_default()
    }

    fn pay(&mut self, toll: Toll, amount: u64) {
        self.stats.pay(toll, amount.min(LARGEST));
    }

    /// The number of nodes that the term has when nothing in it is shared.
    fn tree_size(&mut self, term: Term) -> u64 {
        if let Some(&known @ 1..) = self.meter().sizes.get(term.index()) {
            return known;
        }
        let leaves = self.node(term).spine().map_or(0, |spine| self.elims(spine).len()) as u64;
        let below = self.children(term).map(|child| nested!(self, self.tree_size(child)) - 1);
        let size = (below.sum::<u64>() + leaves.max(self.children(term).take(2).count() as u64) + 1).min(LARGEST);
        let sizes = &mut self.meter().sizes;
        sizes.resize(sizes.len().max(term.index() + 1), 0);
        sizes[term.index()] = size;
        size
    }

    /// The same, with the solved metas filled in.
    fn full_size(&mut self, term: Term) -> u64 {
        let term = self.zonk(term);
        self.tree_size(term)
    }

    /// Runs `work` on steps of its own. If it passes a limit there is no answer, and the check goes on.
    fn on_trial<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> Option<T> {
        let (steps, depth, unfoldings) = (self.replace_steps(STEPS), self.depth(), self.unfoldings);
        let result = catch_unwind(AssertUnwindSafe(|| work(self)));
        (depth..self.depth()).for_each(|_| self.ascend());
        self.replace_steps(steps);
        self.unfoldings = unfoldings;
        result.map_err(|payload| payload.downcast::<Exceeded>().unwrap_or_else(|payload| resume_unwind(payload))).ok()
    }

    /// Counts the normal forms of the types that a `with` or `rewrite` abstracts over.
    #[inline]
    pub(crate) fn meter_abstraction(&mut self, types: impl Iterator<Item = Term>) {
        if !self.stats.is_metering() {
            return;
        }
        for ty in types {
            let size = self.on_trial(|eval| {
                let normal = eval.normalise(ty);
                eval.tree_size(normal)
            });
            self.pay(Toll::Normalised, size.unwrap_or(STEPS));
        }
    }
}
