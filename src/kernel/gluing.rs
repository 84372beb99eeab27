//! `Glue` has the level of its sides, so on an empty face `glue` would make a small copy of a type of any level.
//!
//! So the base may not be of a higher level than the sides. Libraries glue at two level parameters, and no type can
//! say that one is below the other. Such a definition is admitted with that condition, which each use must meet.

use super::checker::{Checked, Checker, Known};
use crate::term::{Context, Def, Elim, Term};

/// The conditions of the definition at hand.
#[derive(Default)]
pub(super) struct Conditions {
    /// How many variables, from the first, are its own arguments.
    pub(super) parameters: u32,
    pub(super) found: Vec<(u32, u32)>,
}

impl<'a> Checker<'_, 'a> {
    /// That the arguments of a definition are in the order which it needs.
    pub(super) fn check_order(&mut self, context: Context<'a>, term: Term, def: Def, elims: &[Elim]) -> Checked {
        let definition = self.eval.sig.get(def);
        let is_glue = self.eval.sig.cube_of(def) == Some(crate::term::cube::Cube::GlueIn);
        for &(small, large) in if is_glue { &[(0, 1)] } else { &definition.level_order[..] } {
            let levels = [small, large].map(|place| elims.get(place as usize).and_then(|it| it.argument()));
            if !matches!(levels, [Some(small), Some(large)] if self.is_ordered(context, small, large)) {
                return self.refuse(
                    context,
                    term,
                    "glues onto a type whose level may be higher than that of its sides",
                );
            }
        }
        Ok(())
    }

    fn is_ordered(&mut self, context: Context<'a>, small: Term, large: Term) -> bool {
        if self.eval.options.type_in_type || self.level_fits(context, small, large) {
            return true;
        }
        let parameters = self.known.conditions.parameters;
        let [small, large] = [small, large].map(|level| self.eval.whnf(level));
        let pair = self.eval.as_var(small).zip(self.eval.as_var(large)).filter(|pair| pair.0.max(pair.1) < parameters);
        self.known.conditions.found.extend(pair);
        pair.is_some()
    }

    /// Runs a rule in a context that starts with so many arguments of the definition, and notes what it needs of them.
    pub(super) fn with_parameters(&mut self, def: Def, count: u32, rule: impl FnOnce(&mut Self) -> Checked) -> Checked {
        self.known.conditions.parameters = count;
        let result = rule(self);
        let found = std::mem::take(&mut self.known.conditions).found;
        if !found.is_empty() {
            // What has been found under a condition is forgotten.
            *self.known = Known::since(self.eval.generation());
            self.eval.sig.update(def, |definition| {
                definition.level_order.extend(found);
                definition.level_order.sort_unstable();
                definition.level_order.dedup();
            });
        }
        result
    }
}
