//! The repeated patterns of a clause whose `with` has changed the types of variables.
//!
//! A variable's name takes the new type. As in Agda, every other name, and a dot pattern, keeps the type that it had.

use super::equations::Written;
use super::{State, Taken};
use crate::diagnostic::Problem;
use crate::elab::{Elab, Halt};

/// Whether abstraction has changed the type of a variable, so that a value of the parent clause may be ill typed.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Retyped {
    #[default]
    No,
    /// By this `with`, and by none around it.
    Now,
    Earlier,
}

impl Retyped {
    /// For the clauses of one more `with`.
    pub(crate) fn under(self, changes_types: bool) -> Retyped {
        match self {
            Retyped::No if changes_types => Retyped::Now,
            Retyped::No => Retyped::No,
            Retyped::Now | Retyped::Earlier => Retyped::Earlier,
        }
    }
}

impl<'a> State<'a> {
    /// Brings the equations of the repeated patterns up to date. Nothing must have been split yet.
    pub(super) fn retype(&mut self, elab: &mut Elab<'a>) -> Result<(), Halt> {
        self.decompose_matched(elab)?;
        let mut is_named = vec![false; self.context.len() as usize];
        for equation in &mut self.equations {
            match (equation.pattern, elab.view().as_var(equation.value)) {
                (Written::Name(..), Some(level)) if !std::mem::replace(&mut is_named[level as usize], true) => {
                    equation.ty = self.context.get(level).ty;
                }
                (Written::Name(..) | Written::As(..) | Written::Dot(_), _)
                    if self.taken.retyped == Retyped::Now
                        && !elab.is_well_typed(self.context, equation.value, equation.ty, 0) =>
                {
                    let message = "`with` has changed a type that this pattern's value relies on";
                    return Err(Problem::error("ill-typed-with", equation.span, message).into());
                }
                _ => {}
            }
        }
        for taken in self.taken.patterns.iter_mut().chain(&mut self.taken.with_patterns) {
            if let Taken::Argument { value, ty, .. } = taken
                && let Some(level) = elab.view().as_var(*value)
            {
                *ty = self.context.get(level).ty;
            }
        }
        Ok(())
    }
}
