//! Reduction in which only some definitions unfold, as a macro can ask for.

use super::Eval;
use crate::term::Def;
use crate::term::name::QName;

#[derive(Clone, Copy)]
pub(crate) enum Unfolding<'a> {
    Only(&'a [QName]),
    Except(&'a [QName]),
}

impl<'a> Eval<'a> {
    /// Runs `work` under a restriction, if there is one. What it reduces has a cache of its own.
    pub(crate) fn unfolding_only<T>(
        &mut self,
        unfolding: Option<Unfolding<'a>>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if matches!(unfolding, None | Some(Unfolding::Except([]))) {
            return work(self);
        }
        let (outer, reduced) =
            (std::mem::replace(&mut self.unfolding, unfolding), std::mem::take(&mut self.cache.reduced));
        let result = work(self);
        (self.unfolding, self.cache.reduced) = (outer, reduced);
        result
    }

    #[inline(always)]
    pub(super) fn is_withheld(&self, def: Def) -> bool {
        self.unfolding.is_some_and(|unfolding| match unfolding {
            Unfolding::Only(names) => !names.contains(&self.sig.name(def)),
            Unfolding::Except(names) => names.contains(&self.sig.name(def)),
        })
    }
}
