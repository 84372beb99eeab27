//! Instance arguments stay instances when matching gives them a value.

use super::State;
use super::equations::{Equation, Written};
use super::retyped::Retyped;
use crate::diagnostic::Span;
use crate::elab::{Elab, Env, Local};
use crate::scope::ast::{Hiding, Pattern, PatternKind};
use crate::term::{Binder, Context, Term};

impl<'a> State<'a> {
    /// Keeps track of an instance argument, unless its pattern is a constructor with no name for the whole.
    pub(super) fn follow_instance(&mut self, pattern: Option<&Pattern<'a>>, binder: Binder, value: Term, ty: Term) {
        let is_whole = |pattern: &Pattern<'a>| {
            matches!(
                pattern.kind,
                PatternKind::Wildcard | PatternKind::Var(..) | PatternKind::As(..) | PatternKind::AsAgain(..)
            )
        };
        if binder.hiding == Hiding::Instance && pattern.is_none_or(is_whole) {
            let (span, modality) = (Span::default(), binder.modality);
            self.equations.push(Equation { pattern: Written::Instance, span, value, ty, modality });
        }
    }

    /// Makes local instances of those arguments, and of the instance variables of `outer`, that are such no longer.
    pub(super) fn keep_instances(&self, elab: &mut Elab<'a>, outer: Context<'a>, env: &mut Env<'a>) {
        let followed = self.equations.iter().filter(|equation| matches!(equation.pattern, Written::Instance));
        let mut instances: Vec<_> = followed.map(|equation| (equation.value, equation.ty, equation.modality)).collect();
        let values = &self.spine[..outer.len() as usize];
        let unchanged = elab.view().count_identity(values);
        for (value, variable) in values[unchanged..].iter().zip(outer.variables_from(unchanged as u32)) {
            if variable.binder.hiding == Hiding::Instance {
                let (value, ty) = (elab.view().unwrapped(value.term()), elab.eval().substitute(variable.ty, values));
                instances.push((value, ty, variable.binder.modality));
            }
        }
        for (value, ty, modality) in instances {
            let is_one = elab
                .view()
                .as_var(value)
                .is_some_and(|level| self.context.get(level).binder.hiding == Hiding::Instance);
            if !is_one && (self.taken.retyped == Retyped::No || elab.is_well_typed(self.context, value, ty, 0)) {
                env.define(elab.arena, Local::Instance { value, ty, modality, home: env.usage });
            }
        }
    }
}
