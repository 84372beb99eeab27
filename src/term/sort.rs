//! The families of universes.

/// The kind of a universe, ordered by inclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Family {
    /// Any two values of one of its types are equal.
    Prop,
    Set,
    /// `SSet`, whose types need not be fibrant.
    Strict,
}

impl Family {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Family::Prop => "Prop",
            Family::Set => "Set",
            Family::Strict => "SSet",
        }
    }
}
