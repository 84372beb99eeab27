//! The outline of the type that an instance ends in, which rules most instances out without unifying anything.

use smallvec::SmallVec;

use crate::elab::Elab;
use crate::term::definition::Kind;
use crate::term::{Def, Node, Term};

#[derive(Clone, PartialEq, Eq)]
pub(crate) enum Outline {
    /// It ends in a variable, perhaps a parameter of its module. Such a definition is never a candidate.
    Variable,
    /// A name that does not unfold, and for each argument the type former or constructor that it is sure to start with.
    Class(Def, SmallVec<[Option<Def>; 4]>),
    Unknown,
}

impl Outline {
    pub(crate) fn may_solve(&self, goal: &Outline) -> bool {
        match (self, goal) {
            (Outline::Variable, _) | (Outline::Class(..), Outline::Variable) => false,
            (Outline::Class(this, these), Outline::Class(that, those)) => {
                this == that && these.iter().zip(those).all(|(this, that)| this.zip(*that).is_none_or(|(a, b)| a == b))
            }
            _ => true,
        }
    }
}

impl Elab<'_> {
    pub(crate) fn outline(&mut self, mut ty: Term) -> Outline {
        let (class, arguments) = loop {
            ty = self.whnf(ty);
            match self.node(ty) {
                Node::Pi(_, _, codomain) => ty = codomain,
                Node::Bound(..) | Node::Var(..) => return Outline::Variable,
                Node::Def(def, spine) if self.sig.get(def).function().is_none() => break (def, self.elims(spine)),
                _ => return Outline::Unknown,
            }
        };
        let unused = &self.sig.get(class).unused;
        let head = |(place, argument): (usize, &crate::term::Elim)| {
            let argument = self.whnf(argument.argument().filter(|_| unused.get(place) != Some(&true))?);
            match self.node(argument) {
                Node::Def(def, _) if matches!(self.sig.get(def).kind, Kind::Data(_) | Kind::Record(_)) => Some(def),
                Node::Con(constructor, _) => Some(constructor),
                _ => None,
            }
        };
        Outline::Class(class, arguments.iter().enumerate().map(head).collect())
    }

    /// Whether a type is like `{A : Set} → A`. Agda never tries a local instance of such a type.
    pub(crate) fn ends_in_own_variable(&mut self, mut ty: Term) -> bool {
        loop {
            ty = self.whnf(ty);
            match self.node(ty) {
                Node::Pi(_, _, codomain) => ty = codomain,
                node => return matches!(node, Node::Bound(..)),
            }
        }
    }

    /// Whether a named instance is worth trying on a goal.
    pub(crate) fn may_solve(&mut self, instance: Def, goal: &Outline) -> bool {
        if let Some(known) = self.tasks.outlines.get(&instance) {
            return known.may_solve(goal);
        }
        let ty = self.type_of_def(instance);
        let ty = self.zonk(ty);
        let outline = self.outline(ty);
        let result = outline.may_solve(goal);
        if !self.has_meta(ty) && !self.is_speculating() && !self.sealing().is_sealed() {
            self.tasks.outlines.insert(instance, outline);
        }
        result
    }
}
