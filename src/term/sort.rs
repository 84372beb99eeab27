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
    /// The family of the universe that a universe of this family is in.
    pub(crate) fn above(self) -> Family {
        self.max(Family::Set)
    }

    /// The family of a function type whose domain is in this one.
    pub(crate) fn arrow(self, codomain: Family) -> Family {
        if self == Family::Strict { self } else { codomain }
    }

    pub(crate) fn name(self) -> &'static str {
        match self {
            Family::Prop => "Prop",
            Family::Set => "Set",
            Family::Strict => "SSet",
        }
    }
}
