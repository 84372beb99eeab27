//! What a split asks of modalities, and what it does to the quantity of the clause.

use super::State;
use crate::diagnostic::Fallible;
use crate::elab::Elab;
use crate::kernel::cases::{require_eliminable, require_known, require_matchable};
use crate::kernel::indices::{Refinement, constructors_of};
use crate::kernel::usage::{Position, Usage};
use crate::term::clause::Pattern;
use crate::term::modality::{Polarity, Quantity};
use crate::term::{Context, Term};

impl<'a> State<'a> {
    pub(super) fn require_matchable(&self, elab: &mut Elab<'a>, level: u32) -> Fallible<()> {
        let (variable, span) = (self.context.get(level), elab.span());
        require_matchable(elab.view(), variable.binder.modality, span)?;
        require_eliminable(elab.eval(), self.context, (variable.ty, self.ty), span)?;
        // Coverage counts the branches, but it has nothing to choose where a type has one constructor.
        let ty = elab.eval().whnf(variable.ty);
        if elab.options.erasure && constructors_of(elab.view(), ty).is_some_and(|all| all.len() == 1) {
            require_known(elab.eval(), (self.context, self.position.quantity()), level, 1, span)?;
        }
        if elab.view().has_strict_types() && !elab.eval().is_proposition(self.context, variable.ty) {
            // The later arguments are part of what the match makes.
            let mut later = self.context.variables_from(level + 1).into_iter();
            later.try_for_each(|it| match elab.eval().is_strict(self.context, it.ty) {
                true => require_eliminable(elab.eval(), self.context, (variable.ty, it.ty), span),
                false => Ok(()),
            })?;
        }
        Ok(())
    }

    /// Takes note of a split that is about to refine the context.
    pub(super) fn split_on(&mut self, elab: &mut Elab<'a>, level: u32, refinement: &Refinement<'a>) -> Fallible<()> {
        if !elab.options.erasure || self.position.quantity() == Quantity::Erased {
            return Ok(());
        }
        if elab.options.without_k {
            self.require_transportable(elab, level, refinement)?;
        }
        self.position = self.position.compose(refinement.quantity.into());
        Ok(())
    }

    /// Without K, solving a variable is a transport, which runs on the types that mention it: that of the result,
    /// and those of the later arguments that the result depends on.
    fn require_transportable(&self, elab: &mut Elab<'a>, split: u32, refinement: &Refinement<'a>) -> Fallible<()> {
        let is_solved = |level: &u32| matches!(refinement.patterns[*level as usize], Pattern::Dot(_));
        let Some(solved) = (0..self.context.len()).find(is_solved) else { return Ok(()) };
        let refined = elab.eval().substitute(self.ty, &refinement.values);
        let mut types: Vec<(Context<'a>, Term)> = vec![(refinement.context, refined), (self.context, self.ty)];
        for (level, variable) in (solved + 1..).zip(self.context.variables_from(solved + 1)) {
            if level != split && elab.eval().mentions(variable.ty, solved) && elab.eval().mentions(self.ty, level) {
                types.push((refinement.context, elab.eval().substitute(variable.ty, &refinement.values)));
            }
        }
        let mut usage = Usage::new(elab.eval());
        let used = types.into_iter().try_for_each(|(context, ty)| {
            let position = usage.under(Position { context, quantity: Quantity::Plenty }, Polarity::Unused.into());
            usage.check(position, ty, Term::ANY_SORT)
        });
        let span = elab.span();
        used.map_err(|misuse| {
            misuse.problem(elab.eval(), span).note("without K, this match transports along a type that mentions it")
        })
    }
}
