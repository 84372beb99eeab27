//! What erasure, cohesion, polarity and ticks ask of a definition, once it is known to be well typed.

use super::usage::{Position, Usage, Used};
use crate::diagnostic::Fallible;
use crate::eval::{Eval, Telescope};
use crate::term::clause::Clause;
use crate::term::definition::Constructor;
use crate::term::modality::{Modality, Polarity, Quantity};
use crate::term::{Context, Def, Term};

/// The options are infective, so without them no such modality can be in sight.
pub(super) fn definition<'a>(eval: &mut Eval<'a>, def: Def, leaves: &[Clause<'a>]) -> Fallible<()> {
    if !eval.options.has_modalities() {
        return Ok(());
    }
    let (definition, ty) = (eval.sig.get(def), eval.type_of_def(def));
    let mut usage = Usage::new(eval);
    usage.is_finished = true;
    let mut used = usage.check(Position { context: Context::EMPTY, quantity: Quantity::Erased }, ty, Term::ANY_SORT);
    if let Some(constructor) = definition.constructor() {
        used = used.and_then(|()| usage.constructor(def, constructor));
    }
    used.map_err(|misuse| misuse.problem(usage.eval, definition.span))?;
    leaves.iter().try_for_each(|leaf| {
        let position = Position { context: leaf.context, quantity: leaf.quantity };
        let used = leaf.body.map_or(Ok(()), |body| usage.check(position, body, leaf.ty));
        used.map_err(|misuse| misuse.problem(usage.eval, leaf.span))
    })
}

impl<'a> Usage<'_, 'a> {
    /// The arguments keep the promises that the type makes of its parameters. Without K they must also exist at run
    /// time, as types, since transport along the data type takes them apart.
    fn constructor(&mut self, def: Def, info: &Constructor) -> Used<'a> {
        let owner = self.eval.sig.handle(info.owner);
        let (former, own) = (self.eval.type_of_def(owner), self.eval.identity(info.parameters));
        let (context, rest) = self.eval.open_pis(Context::EMPTY, former, info.parameters);
        let ty = self.eval.type_of_instance(def, own);
        if self.eval.options.without_k && self.eval.is_fibrant_former(context, rest) {
            let position = Position { context, quantity: self.eval.sig.get(def).modality.quantity() };
            let position = self.under(position, Polarity::Unused.into());
            self.check(position, ty, Term::ANY_SORT)?;
        }
        if !context.is_polarised() {
            return Ok(());
        }
        let (inner, target) = self.eval.open_pis(context, ty, u32::MAX);
        let mixed =
            |level, own: Modality| if level < info.parameters { own } else { own.with_polarity(Polarity::Mixed) };
        let position = Position { context: inner.map_modalities(self.eval.arena, mixed), quantity: Quantity::Erased };
        for argument in inner.variables_from(info.parameters) {
            self.check(position, argument.ty, Term::ANY_SORT)?;
        }
        // Matching turns an index into an equation, which can be used in either direction.
        let (target, position) = (self.eval.whnf(target), self.under(position, Modality::PLAIN));
        let mut family = Telescope::new(rest);
        for index in self.eval.children(target).skip(info.parameters as usize) {
            family.peek(self.eval);
            let domain = family.domain(self.eval);
            self.check(position, index, domain)?;
            family.push(self.eval, index);
        }
        Ok(())
    }
}
