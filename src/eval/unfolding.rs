//! Reduction in which only some definitions unfold, as a macro can ask for.

use std::mem::{replace, take};

use super::Eval;
use crate::term::Def;
use crate::term::name::QName;
use crate::term::shape::Shape;

#[derive(Clone, Copy)]
pub(crate) enum Unfolding<'a> {
    Only(&'a [QName]),
    Except(&'a [QName]),
}

impl<'a> Eval<'a> {
    /// Runs `work` for a macro, under a restriction if there is one. What it reduces has a cache of its own.
    pub(crate) fn unfolding_only<T>(
        &mut self,
        unfolding: Option<Unfolding<'a>>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let unfolding = unfolding.filter(|unfolding| !matches!(unfolding, Unfolding::Except([])));
        let outer = (replace(&mut self.unfolding, unfolding), replace(&mut self.cache.is_for_macro, true));
        let reduced = take(&mut self.cache.reduced);
        let result = work(self);
        ((self.unfolding, self.cache.is_for_macro), self.cache.reduced) = (outer, reduced);
        result
    }

    /// Whether a function must not become a λ for want of an argument.
    pub(super) fn keeps_patterns(&self, def: Def) -> bool {
        let shapes = || self.sig.get(def).function()?.shapes.as_ref();
        let has_constructor = |(shapes, _): (Vec<Shape>, bool)| shapes.iter().any(|it| matches!(it, Shape::Con(..)));
        self.cache.is_for_macro && shapes().is_some_and(|shapes| shapes.clauses().any(has_constructor))
    }

    #[inline(always)]
    pub(super) fn is_withheld(&self, def: Def) -> bool {
        self.unfolding.is_some_and(|unfolding| match unfolding {
            Unfolding::Only(names) => !names.contains(&self.sig.name(def)),
            Unfolding::Except(names) => names.contains(&self.sig.name(def)),
        })
    }

    /// Whether equal calls of the function are taken to have equal arguments.
    pub(crate) fn is_lossy(&self, def: Def) -> bool {
        self.options.lossy_unification
            || (self.sig.get(def).injective_for_inference && !self.options.require_unique_meta_solutions)
    }
}
