//! What erasure, cohesion, polarity, `Prop` and `SSet` ask of a definition, once it is known to be well typed.

use super::usage::{Position, Usage, Used};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::eval::{Eval, Telescope};
use crate::term::clause::{Clause, Pattern};
use crate::term::definition::Constructor;
use crate::term::modality::{Cohesion, Modality, Polarity, Quantity};
use crate::term::{Binder, Context, Def, Elim, Elims, Family, Node, Spine, Term, nested};

/// The options are infective, so without them no such modality can be in sight.
pub(super) fn definition<'a>(eval: &mut Eval<'a>, def: Def, clauses: &[Clause<'a>]) -> Fallible<()> {
    if !eval.options.has_modalities() && !eval.options.prop && !eval.options.two_level {
        return Ok(());
    }
    let (definition, ty) = (eval.sig.get(def), eval.type_of_def(def));
    let mut usage = Usage::new(eval);
    let mut used = usage.check(Position { context: Context::EMPTY, quantity: Quantity::Erased }, ty, Term::ANY_SORT);
    if let Some(constructor) = definition.constructor() {
        used = used.and_then(|()| usage.constructor(def, constructor));
    }
    used.map_err(|misuse| misuse.problem(usage.eval, definition.span))?;
    clauses.iter().try_for_each(|clause| usage.clause(def, clause))
}

/// Why a value of this modality cannot be matched on, apart from its relevance and quantity.
pub(crate) fn unsplittable(eval: &Eval<'_>, modality: Modality, span: Span) -> Fallible<()> {
    let message = match (modality.cohesion(), modality.polarity()) {
        (Cohesion::Flat, _) if !eval.options.flat_split => "matching on a `@♭` argument needs --flat-split",
        (Cohesion::Squashed, _) => "this argument cannot be used here, so it cannot be matched on",
        (_, Polarity::Mixed) => return Ok(()),
        _ => "an argument with a polarity cannot be matched on",
    };
    Err(Problem::error("split-modality", span, message))
}

/// Why a value of the type `ty` cannot be matched on to make one of the type `target`. Proofs are all equal, so only
/// another proof may depend on which one it is; and a fibrant type respects equalities that a strict one does not.
pub(crate) fn require_eliminable<'a>(
    eval: &mut Eval<'a>,
    context: Context<'a>,
    (ty, target): (Term, Term),
    span: Span,
) -> Fallible<()> {
    if !eval.options.prop && !eval.options.two_level {
        return Ok(());
    }
    let reduced = eval.whnf(ty);
    let record = eval.as_record(reduced).map(|found| found.record);
    let message = match eval.family_of(context, ty) {
        // The fields of such a record are proofs themselves, and its projections would give them just as well.
        Some(Family::Prop) if record.is_some_and(|record| record.induction.is_none()) => return Ok(()),
        Some(Family::Prop) if !eval.is_proposition(context, target) => {
            "a proof in `Prop` can be matched on only to make another"
        }
        Some(Family::Set) if record.is_none() && eval.is_strict(context, target) => {
            "a fibrant type cannot be matched on where a type in `SSet` depends on the match"
        }
        _ => return Ok(()),
    };
    Err(Problem::error("split-sort", span, message).note(format!("type: {}", eval.show(context, target))))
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

    fn clause(&mut self, def: Def, clause: &Clause<'a>) -> Fallible<()> {
        let mut quantity = self.eval.sig.get(def).modality.quantity();
        let (head, ty) = (self.eval.def(def, &[]), self.eval.type_of_def(def));
        self.patterns(clause, (head, ty, Modality::PLAIN), &clause.patterns, &mut quantity)?;
        let Some(body) = clause.body else { return Ok(()) };
        let used = self.check(Position { context: clause.context, quantity }, body, clause.ty);
        used.map_err(|misuse| misuse.problem(self.eval, clause.span))
    }

    /// Checks that each variable has the modality of its place, among the patterns of a head with this type that is
    /// held at this modality. Returns the head applied to them. A clause that cannot run is erased: one for an erased
    /// field, or for an erased constructor of an argument that is not erased itself.
    fn patterns(
        &mut self,
        clause: &Clause<'a>,
        (head, ty, outer): (Term, Term, Modality),
        patterns: &[Pattern],
        quantity: &mut Quantity,
    ) -> Fallible<Term> {
        let (mut telescope, mut elims) = (Telescope::new(ty), Elims::new());
        for pattern in patterns {
            let modality = match telescope.peek(self.eval).unwrap_or(Binder::PLAIN).modality {
                own if matches!(self.eval.node(head), Node::Def(..)) => own,
                own => outer.compose(own),
            };
            let value = match *pattern {
                Pattern::Proj(field) => {
                    *quantity = self.eval.sig.get(field).modality.quantity().max(*quantity);
                    let (record, ty) = (self.eval.apply(head, &elims), telescope.rest(self.eval));
                    let parameters = self.parameters_of(ty);
                    telescope = Telescope::new(self.eval.type_of_field(field, parameters, record));
                    elims.push(Elim::project(field));
                    continue;
                }
                Pattern::Var(level) | Pattern::Absurd(level) => {
                    let bound = clause.context.get(level).binder.modality;
                    if bound.with_relevance(modality.relevance()) != modality {
                        let message = "a variable of this clause does not have the modality of its argument";
                        return Err(Problem::error("wrong-modality", clause.span, message));
                    }
                    self.eval.var(level)
                }
                Pattern::Dot(value) => value,
                Pattern::Literal(value) => unsplittable(self.eval, modality, clause.span).map(|()| value)?,
                Pattern::Con(constructor, ref parts) => {
                    if self.eval.eta_record_of(constructor).is_none() {
                        unsplittable(self.eval, modality, clause.span)?;
                    }
                    if modality.quantity() == Quantity::Plenty {
                        *quantity = self.eval.sig.get(constructor).modality.quantity().max(*quantity);
                    }
                    let domain = telescope.domain(self.eval);
                    require_eliminable(self.eval, clause.context, (domain, clause.ty), clause.span)?;
                    let parameters = self.parameters_of(domain);
                    let (head, ty) =
                        (self.eval.con(constructor, &[]), self.eval.type_of_constructor(constructor, parameters));
                    nested!(self.eval, self.patterns(clause, (head, ty, modality), parts, quantity))?
                }
            };
            telescope.push(self.eval, value);
            elims.push(value.into());
        }
        Ok(self.eval.apply(head, &elims))
    }

    fn parameters_of(&mut self, ty: Term) -> Spine {
        let ty = self.eval.whnf(ty);
        self.eval.node(ty).spine().unwrap_or(Spine::EMPTY)
    }
}
