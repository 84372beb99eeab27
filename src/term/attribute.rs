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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sealing<'a> {
    /// Inside `abstract`: the outermost section whose abstract definitions, with those of the sections
    /// around it, are transparent here. It is the nearest enclosing named module, not a `where` block or `module _`.
    pub(crate) abstract_in: Option<SectionId>,
    /// Inside `opaque`: every definition that unfolds here (the block's own, and `unfolding`, transitively).
    pub(crate) opaque: Option<NameSet<'a>>,
}

/// Ranges of names, in order and apart: the first name of each, and then the one after its last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct NameSet<'a>(pub(crate) &'a [QName]);

fn rank(name: QName) -> (u32, u32) {
    (name.file.0, name.index)
}

impl NameSet<'_> {
    pub(crate) fn contains(self, name: &QName) -> bool {
        self.0.partition_point(|&bound| rank(bound) <= rank(*name)) % 2 == 1
    }

    /// Puts ranges in order, and joins those that touch.
    pub(crate) fn bounds_of_union(bounds: &[QName]) -> Vec<QName> {
        let (mut ranges, mut union) = (bounds.as_chunks().0.to_vec(), Vec::new());
        ranges.sort_by_key(|&[start, _]| rank(start));
        for [start, end] in ranges {
            match union.last_mut() {
                Some(last) if rank(start) <= rank(*last) => *last = std::cmp::max_by_key(*last, end, |&it| rank(it)),
                _ => union.extend([start, end]),
            }
        }
        union
    }
}

impl Sealing<'_> {
    pub(crate) fn is_sealed(self) -> bool {
        self.abstract_in.is_some() || self.opaque.is_some()
    }
}
