//! What sorts and modalities ask of the rules for equations.

use rustc_hash::FxHashSet;

use super::equations::{Equation, Equations};
use crate::eval::Eval;
use crate::kernel::usage::{Position, Usage};
use crate::term::clause::Pattern;
use crate::term::modality::{Cohesion, Modality, Quantity};
use crate::term::{Context, Node, Term};

impl<'a> Equations<'a> {
    /// Any two proofs are equal, so such an equation says nothing.
    pub(super) fn is_between_proofs(&self, eval: &mut Eval<'a>, place: usize) -> bool {
        eval.options.prop && {
            let context = self.context_with(eval, place);
            eval.is_proposition(context, self.pending[place].ty)
        }
    }

    /// The context in which the value can stand wherever the variable at `level` can, if there is one.
    pub(super) fn context_for_solving(
        &self,
        eval: &mut Eval<'a>,
        level: u32,
        value: Term,
        equation: Equation,
    ) -> Option<Context<'a>> {
        let mut context = self.context();
        if !eval.options.has_modalities() {
            return Some(context);
        }
        let modality = context.get(level).binder.modality;
        let is_flat = [self.setting.cohesion, equation.binder.modality.cohesion()].contains(&Cohesion::Flat);
        if modality.cohesion() == Cohesion::Flat && !is_flat {
            return None;
        }
        if modality.quantity() == Quantity::Plenty && !self.forced.is_empty() {
            let readable = self.readable_from(eval, value);
            let restore = |level, own: Modality| {
                if readable.contains(&level) { own.with_quantity(Quantity::Plenty) } else { own }
            };
            context = context.map_modalities(eval.arena, restore);
        }
        let mut usage = Usage::new(eval);
        let position = usage.under(Position { context, quantity: self.setting.quantity }, modality);
        usage.check(position, value, equation.ty).ok().map(|()| context)
    }

    /// The forced arguments that stand in a value under nothing but constructors that keep them. Erased though they
    /// are, they can be read from that value at run time.
    fn readable_from(&self, eval: &mut Eval<'a>, value: Term) -> Vec<u32> {
        let is_forced = |level| {
            self.forced
                .iter()
                .any(|&first| matches!(self.refinement.patterns[first as usize], Pattern::Var(now) if now == level))
        };
        let (mut stack, mut seen, mut found) = (vec![value], FxHashSet::default(), Vec::new());
        while let Some(term) = stack.pop() {
            let term = eval.whnf(term);
            match eval.node(term) {
                Node::Con(constructor, _) if seen.insert(term) && !eval.builds_proof(constructor) => {
                    let arguments = eval.children(term).zip(eval.constructor_binders(constructor));
                    stack.extend(
                        arguments.filter(|(_, binder)| binder.modality == Modality::PLAIN).map(|(part, _)| part),
                    );
                }
                _ => found.extend(eval.as_var(term).filter(|&level| is_forced(level))),
            }
        }
        found
    }
}
