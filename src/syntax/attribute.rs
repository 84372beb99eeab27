//! What the dots and `@` attributes of a binder say.

use crate::diagnostic::Span;
use crate::term::modality::{Cohesion, Modality, Polarity, Relevance};

/// A modality as written. `@ω` and `@relevant` change nothing in it, but they do contradict other marks.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Attributes {
    pub(crate) modality: Modality,
    pub(crate) has_relevance: bool,
    pub(crate) has_quantity: bool,
    /// Whether the relevance is written with dots.
    pub(crate) has_dots: bool,
}

impl Attributes {
    pub(crate) fn of_dots(relevance: Relevance) -> Attributes {
        Attributes { modality: relevance.into(), has_relevance: true, has_quantity: false, has_dots: true }
    }

    /// Both sets of marks, unless they speak of the same component.
    pub(crate) fn and(self, other: Attributes) -> Option<Attributes> {
        let both = |is_given: fn(Attributes) -> bool| is_given(self) && is_given(other);
        let conflicts = both(|it| it.has_relevance)
            || both(|it| it.has_quantity)
            || both(|it| it.modality.cohesion() != Cohesion::Continuous)
            || both(|it| it.modality.polarity() != Polarity::Mixed);
        let polarised = if self.modality.polarity() == Polarity::Mixed { other } else { self };
        (!conflicts).then(|| Attributes {
            modality: self.modality.compose(other.modality).with_polarity(polarised.modality.polarity()),
            has_relevance: self.has_relevance || other.has_relevance,
            has_quantity: self.has_quantity || other.has_quantity,
            has_dots: self.has_dots || other.has_dots,
        })
    }

    /// Whether a λ with these marks may take an argument of this modality: what it leaves out, its type supplies.
    pub(crate) fn agree_with(self, expected: Modality) -> bool {
        let written = self.modality;
        [Relevance::Relevant, expected.relevance()].contains(&written.relevance())
            && (!self.has_quantity || written.quantity() == expected.quantity())
            && [Cohesion::Continuous, expected.cohesion()].contains(&written.cohesion())
            && [Polarity::Mixed, expected.polarity()].contains(&written.polarity())
    }
}

/// What the parser has to say of an attribute. It knows no options, so the scope checker reports it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Remark {
    pub(crate) span: Span,
    pub(crate) kind: RemarkKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum RemarkKind {
    NeedsErasure,
    NeedsCohesion,
    NeedsPolarity,
    NeedsGuarded,
    Unknown,
    /// On a clause.
    Misplaced,
    /// Where only a quantity can stand.
    NotQuantity,
    /// A second quantity in such a place.
    Repeated,
    /// `@ω`, on what starts at this offset: a name, a module or a λ. Only the type checker knows whether it is idle.
    Plenty(u32),
}
