//! Contexts: persistent lists in the arena, so that a postponed constraint keeps its own for free.

use bumpalo::Bump;

use super::modality::Relevance;
use super::modality::{Cohesion, Modality, Polarity};
use super::{Binder, Term};

#[derive(Clone, Copy, Default)]
pub(crate) struct Context<'a>(Option<&'a Link<'a>>);

/// A variable of a context. Its type mentions earlier levels only.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Variable {
    pub(crate) binder: Binder,
    pub(crate) ty: Term,
}

struct Link<'a> {
    variable: Variable,
    len: u32,
    /// One more than the highest level that is not relevant.
    restricted: u32,
    /// Whether some variable has a polarity other than mixed.
    is_polarised: bool,
    parent: Context<'a>,
    /// A skew-binary shortcut, which makes lookup logarithmic.
    jump: Context<'a>,
}

impl<'a> Context<'a> {
    pub(crate) const EMPTY: Context<'a> = Context(None);

    #[inline(always)]
    pub(crate) fn len(self) -> u32 {
        self.0.map_or(0, |link| link.len)
    }

    /// One more than the highest level that is not relevant.
    pub(crate) fn restricted(self) -> u32 {
        self.0.map_or(0, |link| link.restricted)
    }

    #[inline(always)]
    pub(crate) fn is_polarised(self) -> bool {
        self.0.is_some_and(|link| link.is_polarised)
    }

    /// Whether an argument of this cohesion sees other modalities on the variables.
    #[inline(always)]
    pub(crate) fn changes_under(self, cohesion: Cohesion) -> bool {
        cohesion != Cohesion::Continuous || self.is_polarised()
    }

    /// The context with each variable's modality changed. It shares the prefix in which none is.
    pub(crate) fn map_modalities(
        self,
        arena: &'a Bump,
        mut change: impl FnMut(u32, Modality) -> Modality,
    ) -> Context<'a> {
        let mut changed = None;
        for (level, Variable { binder, ty }) in (0..).zip(self.variables_from(0)) {
            let modality = change(level, binder.modality);
            if changed.is_some() || modality != binder.modality {
                let before = changed.unwrap_or_else(|| self.prefix(level));
                changed = Some(before.push(arena, Binder { modality, ..binder }, ty));
            }
        }
        changed.unwrap_or(self)
    }

    /// Equal only for the very same context.
    pub(crate) fn identity(self) -> usize {
        self.0.map_or(0, |link| std::ptr::from_ref(link).addr())
    }

    fn jump(self) -> Context<'a> {
        self.0.map_or(self, |link| link.jump)
    }

    /// The context with one more variable, whose level is `self.len()`.
    pub(crate) fn push(self, arena: &'a Bump, binder: Binder, ty: Term) -> Context<'a> {
        let (near, far) = (self.jump(), self.jump().jump());
        let jump = if self.len() - near.len() == near.len() - far.len() { far } else { self };
        let variable = Variable { binder: Binder { binds: true, ..binder }, ty };
        let len = self.len() + 1;
        let restricted = if binder.relevance() == Relevance::Relevant { self.restricted() } else { len };
        let is_polarised = self.is_polarised() || binder.modality.polarity() != Polarity::Mixed;
        Context(Some(arena.alloc(Link { variable, len, restricted, is_polarised, parent: self, jump })))
    }

    /// The first `len` variables.
    pub(crate) fn prefix(mut self, len: u32) -> Context<'a> {
        while let Some(link) = self.0.filter(|link| link.len > len) {
            self = if link.jump.len() >= len { link.jump } else { link.parent };
        }
        self
    }

    /// A level out of range, which only an ill-typed term has, gets the error type.
    pub(crate) fn get(self, level: u32) -> Variable {
        let link = self.prefix(level + 1).0.filter(|link| link.len == level + 1);
        link.map_or(Variable { binder: Binder::PLAIN, ty: Term::UNKNOWN }, |link| link.variable)
    }

    /// The variables with their levels, last first.
    pub(crate) fn iter_back(self) -> impl Iterator<Item = (u32, Variable)> + use<'a> {
        std::iter::successors(self.0, |link| link.parent.0).map(|link| (link.len - 1, link.variable))
    }

    /// The variables from level `start` on, in order.
    pub(crate) fn variables_from(self, start: u32) -> Vec<Variable> {
        let count = self.len().saturating_sub(start) as usize;
        let mut variables = Vec::with_capacity(count);
        variables.extend(self.iter_back().take(count).map(|(_, variable)| variable));
        variables.reverse();
        variables
    }
}
