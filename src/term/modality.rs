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

/// Whether a value exists at run time. Ordered from most to least usable.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Quantity {
    #[default]
    Plenty,
    /// `@0`
    Erased,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Cohesion {
    #[default]
    Continuous,
    /// `@♭`
    Flat,
    /// What a continuous variable is inside a flat argument: unusable. It has no syntax.
    Squashed,
}

/// The places in which a variable may occur.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Polarity {
    #[default]
    Mixed,
    /// `@-`
    Negative,
    /// `@+`
    Positive,
    /// `@++`
    StrictlyPositive,
    /// `@unused`
    Unused,
}

/// A relevance, a quantity, a cohesion and a polarity, in one byte so that a Π fits in a node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Modality(u8);

/// Gives [`Modality`] a reader and a writer for one component, from its place in the byte and its values in order.
macro_rules! component {
    ($ty:ident, $get:ident, $set:ident, $shift:literal, $mask:literal, [$($value:ident),*]) => {
        impl Modality {
            #[inline(always)]
            pub(crate) const fn $get(self) -> $ty {
                match self.0 >> $shift & $mask {
                    $(bits if bits == $ty::$value as u8 => $ty::$value,)*
                    _ => unreachable!(),
                }
            }

            #[inline(always)]
            pub(crate) const fn $set(self, value: $ty) -> Modality {
                Modality(self.0 & !($mask << $shift) | (value as u8) << $shift)
            }
        }

        impl From<$ty> for Modality {
            #[inline(always)]
            fn from(value: $ty) -> Modality {
                Modality::PLAIN.$set(value)
            }
        }
    };
}

component!(Relevance, relevance, with_relevance, 0, 3, [Relevant, ShapeIrrelevant, Irrelevant]);
component!(Quantity, quantity, with_quantity, 2, 1, [Plenty, Erased]);
component!(Cohesion, cohesion, with_cohesion, 3, 3, [Continuous, Flat, Squashed]);
component!(Polarity, polarity, with_polarity, 5, 7, [Mixed, Negative, Positive, StrictlyPositive, Unused]);

impl Modality {
    /// That of a binder without any mark.
    pub(crate) const PLAIN: Modality = Modality(0);

    pub(super) fn to_bits(self) -> u8 {
        self.0
    }

    pub(super) fn from_bits(bits: u8) -> Modality {
        Modality(bits)
    }
}
