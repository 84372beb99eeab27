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
    /// `@tick` or `@lock`: a continuous argument that the function must not have seen yet.
    Tick,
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

component!(Quantity, quantity, with_quantity, 2, 1, [Plenty, Erased]);
component!(Cohesion, cohesion, with_cohesion, 3, 3, [Continuous, Flat, Squashed, Tick]);
component!(Polarity, polarity, with_polarity, 5, 7, [Mixed, Negative, Positive, StrictlyPositive, Unused]);

impl From<Relevance> for Modality {
    fn from(value: Relevance) -> Modality {
        Modality::PLAIN.with_relevance(value)
    }
}

impl Modality {
    /// That of the argument of a partial element: irrelevant, and such that two functions are equal if they are on faces.
    pub(crate) const FACE: Modality = Modality(3);

    #[inline]
    pub(crate) const fn relevance(self) -> Relevance {
        match self.0 & 3 {
            0 => Relevance::Relevant,
            1 => Relevance::ShapeIrrelevant,
            _ => Relevance::Irrelevant,
        }
    }

    #[inline]
    pub(crate) const fn with_relevance(self, value: Relevance) -> Modality {
        if self.relevance() as u8 == value as u8 { self } else { Modality(self.0 & !3 | value as u8) }
    }

    /// That of a binder without any mark.
    pub(crate) const PLAIN: Modality = Modality(0);

    /// That of a part, such as a field, of a value that is held at this modality.
    pub(crate) fn compose(self, part: Modality) -> Modality {
        let cohesion = match (self.cohesion(), part.cohesion()) {
            (Cohesion::Continuous, other) | (other, Cohesion::Continuous) => other,
            (Cohesion::Flat, Cohesion::Flat) => Cohesion::Flat,
            _ => Cohesion::Squashed,
        };
        // Only a value of mixed polarity is ever taken apart.
        let polarity = if part.polarity() == Polarity::Unused { Polarity::Unused } else { self.polarity() };
        Modality::from(self.relevance().max(part.relevance()))
            .with_quantity(self.quantity().max(part.quantity()))
            .with_cohesion(cohesion)
            .with_polarity(polarity)
    }

    /// What a variable's cohesion and polarity are inside an argument of the given ones.
    pub(crate) fn seen_under(self, cohesion: Cohesion, polarity: Polarity) -> Modality {
        use Polarity::*;
        let cohesion = match (cohesion, self.cohesion()) {
            (Cohesion::Continuous | Cohesion::Tick, own) => own,
            (Cohesion::Squashed, _) | (Cohesion::Flat, Cohesion::Flat) => Cohesion::Flat,
            (Cohesion::Flat, _) => Cohesion::Squashed,
        };
        let polarity = match (polarity, self.polarity()) {
            (Unused, _) | (_, Mixed) => Mixed,
            (StrictlyPositive, own) | (Positive, own @ (Positive | Negative)) => own,
            (Negative, Positive) => Negative,
            (Negative, Negative) => Positive,
            _ => Unused,
        };
        self.with_cohesion(cohesion).with_polarity(polarity)
    }

    /// What keeps a variable from being used at this quantity, apart from its relevance.
    #[inline]
    pub(crate) fn obstacle(self, position: Quantity) -> Option<Obstacle> {
        if self.quantity() > position {
            Some(Obstacle::Erased)
        } else if self.cohesion() == Cohesion::Squashed {
            Some(Obstacle::NotFlat)
        } else {
            matches!(self.polarity(), Polarity::Negative | Polarity::Unused).then_some(Obstacle::Polarity)
        }
    }

    /// The attributes that stand for it, each with a space after it. Relevance is written with dots instead.
    pub(crate) fn attributes(self) -> String {
        let quantity = if self.quantity() == Quantity::Erased { "@0 " } else { "" };
        let cohesion = ["", "@♭ ", "@⊤ ", "@tick "][self.cohesion() as usize];
        let polarity = ["", "@- ", "@+ ", "@++ ", "@unused "][self.polarity() as usize];
        [quantity, cohesion, polarity].concat()
    }

    pub(super) fn to_bits(self) -> u8 {
        self.0
    }

    pub(super) fn from_bits(bits: u8) -> Modality {
        Modality(bits)
    }
}

/// Why a name cannot be used where it stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Erased,
    NotFlat,
    Polarity,
    /// It is a function that is given a tick, and mentions that or something later.
    TooLate,
}

impl Obstacle {
    /// The code of the error, and what it says of the name.
    pub(crate) fn describe(self) -> (&'static str, &'static str) {
        match self {
            Obstacle::Erased => ("erased-use", "is erased, so it cannot be used at run time"),
            Obstacle::NotFlat => ("cohesion-use", "is not flat, so it cannot be used where `@♭` is needed"),
            Obstacle::TooLate => ("tick-use", "can be applied only to a tick that is bound after all that it mentions"),
            Obstacle::Polarity => ("polarity-use", "has a polarity that does not allow it to occur here"),
        }
    }
}
