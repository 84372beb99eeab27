//! How an argument is passed, and how it may be used.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Hiding {
    #[default]
    Visible,
    Hidden,
    Instance,
}

/// Ordered from most to least usable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Relevance {
    #[default]
    Relevant,
    /// `..x`
    ShapeIrrelevant,
    /// `.x`
    Irrelevant,
}
