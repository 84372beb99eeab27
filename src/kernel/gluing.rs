//! `Glue` has the level of its sides, so on an empty face `glue` would make a small copy of a type of any level.
//!
//! So the base may not be of a higher level than the sides. Libraries glue at two level parameters, and no type can
//! say that one is below the other. Such a definition is admitted with that condition, which each use must meet.

use super::checker::{Checked, Checker, Place};
use crate::term::{Def, Elim, Term};

impl<'a> Checker<'_, 'a> {
    /// That the arguments of a definition are in the order which it needs.
    pub(super) fn check_order(&mut self, place: Place<'a>, term: Term, def: Def, elims: &[Elim]) -> Checked {
        let definition = self.eval.sig.get(def);
        let is_glue = self.eval.sig.cube_of(def) == Some(crate::term::cube::Cube::GlueIn);
        for &(small, large) in if is_glue { &[(0, 1)] } else { &definition.level_order[..] } {
            let levels = [small, large].map(|place| elims.get(place as usize).and_then(|it| it.argument()));
            if !matches!(levels, [Some(small), Some(large)] if self.is_ordered(place, small, large)) {
                let complaint = "glues onto a type whose level may be higher than that of its sides";
                return self.refuse(place.context, term, complaint);
            }
        }
        Ok(())
    }

    fn is_ordered(&mut self, place: Place<'a>, small: Term, large: Term) -> bool {
        if self.level_fits(place.context, small, large) {
            return true;
        }
        let [small, large] = [small, large].map(|level| self.eval.whnf(level));
        let pair = self.eval.as_var(small).zip(self.eval.as_var(large)).filter(|it| it.0.max(it.1) < place.parameters);
        self.known.conditions.extend(pair);
        pair.is_some()
    }

    /// Runs a rule on a part of a definition, and notes what that needs of the definition's arguments.
    pub(super) fn noting_order(&mut self, def: Def, rule: impl FnOnce(&mut Self) -> Checked) -> Checked {
        let result = rule(self);
        let found = std::mem::take(&mut self.known.conditions);
        if !found.is_empty() {
            self.eval.sig.update(def, |definition| {
                definition.level_order.extend(found);
                definition.level_order.sort_unstable();
                definition.level_order.dedup();
            });
        }
        result
    }
}
