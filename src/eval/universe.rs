//! The family of the universe that a type is in, which needs no level to be worked out.

use super::Eval;
use crate::term::{Context, Family, Node, Term};

impl<'a> Eval<'a> {
    /// The family of a sort, if it reduces to a universe.
    pub(crate) fn family_of_sort(&mut self, sort: Term) -> Option<Family> {
        let sort = self.whnf(sort);
        match self.node(sort) {
            Node::Universe(family, _) | Node::Omega(family, _) => Some(family),
            _ => None,
        }
    }

    /// Whether a type former with these indices and this sort makes fibrant types.
    pub(crate) fn is_fibrant_former(&mut self, context: Context<'a>, ty: Term) -> bool {
        let (_, sort) = self.open_pis(context, ty, u32::MAX);
        self.family_of_sort(sort) != Some(Family::Strict)
    }
}
