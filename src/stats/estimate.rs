//! The estimate of Agda's time: what the meter counts, and what each count is worth.

use super::Counters;

/// Work that Agda does and that we avoid. Sizes are those of trees, in which nothing is shared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Toll {
    /// Nodes walked to compare terms.
    Compared,
    /// Sides of equations that are unfolded, since they are not equal as they stand.
    Unfolded,
    /// Nodes in the solutions of metas.
    Solutions,
    /// Variables that metas are applied to.
    MetaContexts,
    /// Nodes in the types of the metas that a module's parameters mention.
    Parameters,
    /// Definitions, the local and the made-up ones too.
    Definitions,
    /// Nodes in their types and bodies.
    Trees,
    /// The distinct ones among those, which is what an interface file holds.
    Interface,
    /// Pairs of variables that the definitions of one block are abstracted over, as in the positivity check.
    BlockArguments,
    /// Nodes in the normal forms that `with` and `rewrite` abstract over.
    Normalised,
    /// Definitions copied by module applications.
    Copies,
    /// Nodes in their types.
    CopiedTypes,
    /// Nodes in the arguments that each copy is applied to.
    CopiedArguments,
}

/// A part of the estimate.
pub(crate) struct Cause {
    /// The name of its counter.
    pub(super) counter: &'static str,
    /// What one count costs Agda.
    nanoseconds: u64,
    description: &'static str,
}

const fn cause(counter: &'static str, nanoseconds: u64, description: &'static str) -> Cause {
    Cause { counter, nanoseconds, description }
}

const COPYING: &str = "copies by module application";
const COMPARING: &str = "comparing terms by unfolding";

/// The tolls in the order of [`Toll`], then two of the checker's own counters. `scripts/fit_estimate.py` gives the weights.
pub(super) const CAUSES: [Cause; TOLLS + 2] = [
    cause("agda_compared", 1_000, COMPARING),
    cause("agda_unfolded", 130_000, COMPARING),
    cause("agda_solutions", 1_000, "large inferred arguments"),
    cause("agda_meta_contexts", 57_000, "inferred arguments in a long context"),
    cause("agda_parameters", 1_000, "inferred arguments in a module's parameters"),
    cause("agda_definitions", 52_000, "the number of definitions"),
    cause("agda_trees", 8_800, "terms that are large as trees"),
    cause("agda_interface", 56_000, "the size of the interface"),
    cause("agda_block_arguments", 6_600, "local definitions in a long context"),
    cause("agda_normalised", 50_000, "normalising for `with` or `rewrite`"),
    cause("agda_copies", 50_000, COPYING),
    cause("agda_copied_types", 7_700, COPYING),
    cause("agda_copied_arguments", 140_000, COPYING),
    cause("expressions", 320_000, "the size of the source"),
    cause("reductions", 1_000, "computation"),
];

pub(super) const TOLLS: usize = Toll::CopiedArguments as usize + 1;

impl Cause {
    /// What the largest part of an estimate with these counts is.
    pub(crate) fn main(count: impl Fn(&str) -> u64) -> Option<&'static str> {
        let part = |cause: &&Cause| count(cause.counter).saturating_mul(cause.nanoseconds);
        CAUSES.iter().filter(|cause| part(cause) > 0).max_by_key(part).map(|cause| cause.description)
    }
}

/// In microseconds.
pub(super) fn estimate(counters: &Counters) -> u64 {
    let part = |cause: &Cause| u128::from(cause.nanoseconds) * u128::from(counters.get(cause.counter).unwrap_or(0));
    u64::try_from(CAUSES.iter().map(part).sum::<u128>() / 1000).unwrap_or(u64::MAX)
}
