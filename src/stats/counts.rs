//! A set of counters, and their names in reports.

use std::ops::{AddAssign, Sub};

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::estimate::{CAUSES, TOLLS, estimate};
use super::{Counter, EtaKind, Toll};

const PLAIN: usize = Counter::CheckSteps as usize + 1;

/// In the order of [`Counter`], then of [`EtaKind`].
const NAMES: [&str; PLAIN + EtaKind::ALL.len()] = [
    "interned",
    "nodes",
    "whnf",
    "whnf_hits",
    "reductions",
    "comparisons",
    "comparison_hits",
    "expressions",
    "metas",
    "metas_solved",
    "prunings",
    "postponed",
    "woken",
    "instance_candidates",
    "past_eta_budget",
    "check_steps",
    "eta_function",
    "eta_record_comparison",
    "eta_meta_split",
    "eta_spine_variable",
    "eta_singleton_test",
    "eta_contraction",
];

/// The place of the estimate. The tolls follow it.
const ESTIMATE: usize = NAMES.len();

/// Counts of what the checker did. They are the same on every run and for every number of threads.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Counters([u64; ESTIMATE + 1 + TOLLS]);

impl Default for Counters {
    fn default() -> Counters {
        Counters([0; _])
    }
}

impl Counters {
    /// One number for all the work done, meant to follow time.
    #[inline]
    pub fn work(&self) -> u64 {
        use Counter::*;
        let parts = [Interned, Whnf, Reductions, Comparisons, Expressions, Woken, InstanceCandidates, CheckSteps];
        parts.into_iter().map(|counter| self.of(counter)).sum()
    }

    /// The steps of η of every kind.
    pub fn eta_steps(&self) -> u64 {
        self.0[PLAIN..ESTIMATE].iter().sum()
    }

    /// An estimate of the time that Agda takes, in microseconds. It is 0 for a module that is not accepted, and
    /// unless [`Config::count_definitions`](crate::Config::count_definitions) was called.
    pub fn estimate(&self) -> u64 {
        self.0[ESTIMATE]
    }

    /// Each counter under the name that `--json` gives it, `work` first.
    pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
        let names = NAMES.into_iter().chain(["estimate"]).chain(CAUSES[..TOLLS].iter().map(|cause| cause.counter));
        std::iter::once(("work", self.work())).chain(names.zip(self.0))
    }

    /// The counter with this name, if there is one.
    pub fn get(&self, name: &str) -> Option<u64> {
        self.iter().find(|&(known, _)| known == name).map(|(_, count)| count)
    }

    #[inline(always)]
    pub(crate) fn of(&self, counter: Counter) -> u64 {
        self.0[counter as usize]
    }

    #[inline(always)]
    pub(super) fn add(&mut self, counter: Counter, amount: u64) {
        self.0[counter as usize] += amount;
    }

    pub(super) fn pay(&mut self, toll: Toll, amount: u64) {
        self.0[ESTIMATE + 1 + toll as usize] += amount;
    }

    /// Takes the tolls from the metered pass over the same code, and works out the estimate.
    pub(super) fn take_tolls(&mut self, metered: &Counters) {
        self.0[ESTIMATE..].copy_from_slice(&metered.0[ESTIMATE..]);
        self.0[ESTIMATE] = estimate(self);
    }

    #[inline(always)]
    pub(super) fn count_eta(&mut self, kind: EtaKind) {
        self.0[PLAIN + kind as usize] += 1;
    }
}

impl AddAssign for Counters {
    fn add_assign(&mut self, other: Counters) {
        self.0.iter_mut().zip(other.0).for_each(|(mine, theirs)| *mine += theirs);
    }
}

impl Sub for Counters {
    type Output = Counters;

    fn sub(self, other: Counters) -> Counters {
        Counters(std::array::from_fn(|index| self.0[index].saturating_sub(other.0[index])))
    }
}

impl Serialize for Counters {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        self.iter().try_for_each(|(name, count)| map.serialize_entry(name, &count))?;
        map.end()
    }
}
