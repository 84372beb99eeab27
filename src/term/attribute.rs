//! What a declaration says about a definition, beside its type and its body.

use super::name::{QName, SectionId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Assoc {
    Left,
    Right,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Induction {
    Inductive,
    Coinductive,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Overlap {
    #[default]
    Never,
    Overlappable,
    Overlapping,
    Overlaps,
    Incoherent,
}

/// How a definition uses an argument, from the weakest promise to the strongest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Occurrence {
    Mixed,
    Negative,
    Positive,
    StrictlyPositive,
    Guarded,
    Unused,
}

/// Which sealed definitions a declaration sees through, and whether it is sealed itself.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Sealing<'a> {
    /// Inside `abstract`: the outermost section whose abstract definitions, with those of the sections
    /// around it, are transparent here. It is the nearest enclosing named module, not a `where` block or `module _`.
    pub(crate) abstract_in: Option<SectionId>,
    /// Inside `opaque`: every definition that unfolds here (the block's own, and `unfolding`, transitively).
    pub(crate) opaque: Option<&'a [QName]>,
}

impl Sealing<'_> {
    pub(crate) fn is_sealed(self) -> bool {
        self.abstract_in.is_some() || self.opaque.is_some()
    }
}
