//! The equations between written patterns and terms, and how splitting solves them.

use super::State;
use crate::diagnostic::{Fallible, Span};
use crate::elab::clauses::splitting;
use crate::elab::{Arguments, Elab, Halt, field_patterns};
use crate::eval::Telescope;
use crate::kernel::indices::{self, Refinement};
use crate::scope::ast::{self, Expr, Hiding, Induction, Literal, PatternKind, Relevance, VarId};
use crate::syntax::symbol::Symbol;
use crate::term::builtin::Builtin;
use crate::term::modality::Modality;
use crate::term::{Binder, Def, Node, Spine, Term};

/// Agda refuses to spell out a larger literal as constructors.
const LARGEST_LITERAL: u32 = 20;

#[derive(Clone, Copy)]
pub(super) enum Written<'a> {
    Name(VarId, Symbol),
    /// The name of an as-pattern.
    As(VarId, Symbol),
    Dot(&'a Expr<'a>),
    Absurd,
    /// A constructor, record or literal pattern.
    Rigid(&'a ast::Pattern<'a>),
    /// A constructor pattern that splits nothing.
    Forced(&'a ast::Pattern<'a>),
    /// What is left of a natural literal.
    Natural(u32),
    Refl,
    /// No demand: the value is to stay an instance.
    Instance,
}

impl Written<'_> {
    pub(super) fn name(self) -> Option<(VarId, Symbol)> {
        match self {
            Written::Name(id, name) | Written::As(id, name) => Some((id, name)),
            _ => None,
        }
    }

    fn is_rigid(self) -> bool {
        !matches!(self, Written::Name(..) | Written::As(..) | Written::Dot(_) | Written::Absurd | Written::Instance)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Equation<'a> {
    pub(super) pattern: Written<'a>,
    pub(super) span: Span,
    pub(super) value: Term,
    pub(super) ty: Term,
    pub(super) modality: Modality,
}

/// What a rigid pattern asks its value to be.
#[derive(Clone, Copy)]
enum Demand {
    /// With the spine of its type.
    Constructor(Def, Spine),
    Literal(Term),
}

impl<'a> State<'a> {
    pub(super) fn equate(
        &mut self,
        mut pattern: Option<&'a ast::Pattern<'a>>,
        value: Term,
        ty: Term,
        modality: Modality,
    ) {
        while let Some(whole) = pattern.take() {
            let written = match whole.kind {
                PatternKind::Wildcard | PatternKind::Face(_) => return,
                PatternKind::Var(id, name) => Written::Name(id, name),
                PatternKind::As(id, name, inner) => {
                    pattern = Some(inner);
                    Written::As(id, name)
                }
                PatternKind::AsAgain(expr, inner) => {
                    pattern = Some(inner);
                    Written::Dot(expr)
                }
                PatternKind::Dot(expr) => Written::Dot(expr),
                PatternKind::Absurd => Written::Absurd,
                PatternKind::Forced(inner) => Written::Forced(inner),
                _ => Written::Rigid(whole),
            };
            self.equations.push(Equation { pattern: written, span: whole.span, value, ty, modality });
        }
    }

    /// Solves the rigid equations, leftmost first. Returns why the first one that is left is stuck.
    pub(super) fn split_all(&mut self, elab: &mut Elab<'a>) -> Result<Option<Halt>, Halt> {
        let (mut place, mut stuck, mut has_flushed) = (0, None::<(usize, Halt)>, false);
        while !self.is_spoilt {
            let Some(&equation) = self.equations.get(place) else {
                // Instance search, or a singleton type, may yet solve the meta that is in the way.
                match stuck.take_if(|(_, halt)| !has_flushed && matches!(halt, Halt::Blocked(..))) {
                    Some((first, _)) => (place, has_flushed) = (first, true),
                    None => break,
                }
                elab.solve_pending(elab.block.first_meta);
                continue;
            };
            if !equation.pattern.is_rigid() {
                place += 1;
                continue;
            }
            elab.eval().step();
            match elab.at(equation.span, |elab| self.advance(elab, place))? {
                None => place = stuck.take().map_or(place, |(first, _)| first),
                Some(halt) => {
                    stuck.get_or_insert((place, halt));
                    place += 1;
                }
            }
        }
        Ok(stuck.map(|(_, halt)| halt))
    }

    /// Solves the rigid equations whose values are built by constructors already, and so splits nothing.
    pub(super) fn decompose_matched(&mut self, elab: &mut Elab<'a>) -> Result<(), Halt> {
        let mut place = 0;
        while let Some(&equation) = self.equations.get(place).filter(|_| !self.is_spoilt) {
            let is_matched = equation.pattern.is_rigid() && matches!(elab.view().node(equation.value), Node::Con(..));
            if !is_matched || elab.at(equation.span, |elab| self.advance(elab, place))?.is_some() {
                place += 1;
            }
        }
        Ok(())
    }

    /// Takes one step on a rigid equation, or says why it is stuck.
    fn advance(&mut self, elab: &mut Elab<'a>, place: usize) -> Result<Option<Halt>, Halt> {
        let equation = self.equations[place];
        let value = elab.view().unwrapped(equation.value);
        let value = elab.eval().whnf(value);
        let level = elab.view().as_var(value);
        let ty = level.map_or(equation.ty, |level| self.context.get(level).ty);
        self.equations[place].ty = ty;
        if let Written::Forced(pattern) = equation.pattern {
            if level.is_some() && elab.eval().eta_record(ty).is_none() {
                return Ok(Some(
                    elab.error("pattern-mismatch", "the other patterns do not force this constructor").into(),
                ));
            }
            self.equations[place].pattern = Written::Rigid(pattern);
            return Ok(None);
        }
        let demand = match self.demand(elab, place, ty) {
            Ok(Some(demand)) => demand,
            Ok(None) => return Ok(None),
            Err(halt) => return Ok(Some(halt)),
        };
        let value = elab.eval().literal_as_constructor(value);
        match (demand, elab.view().node(value), level) {
            (Demand::Literal(literal), _, Some(level)) => {
                if self.context.get(level).binder.relevance() != Relevance::Relevant {
                    return Err(elab.error("irrelevant-use", "an irrelevant argument cannot be matched on").into());
                }
                self.require_matchable(elab, level)?;
                elab.require_matching()?;
                let refinement = indices::split_literal(elab.eval(), self.context, level, literal);
                self.refine(elab, &refinement);
            }
            (Demand::Literal(literal), ..) if literal == value => drop(self.equations.remove(place)),
            (Demand::Constructor(constructor, _), _, Some(level)) => {
                // Another split, or a copattern, may yet make the result a proof.
                if let Err(problem) = self.require_matchable(elab, level) {
                    return Ok(Some(match indices::blocker_of(elab.eval(), self.ty) {
                        Some(blocker) => Halt::Blocked(blocker, problem),
                        None => problem.into(),
                    }));
                }
                // Under an irrelevant copattern, every variable may be used.
                match splitting::split(&mut elab.solver, (self.context, self.position), level, constructor) {
                    Ok(Some(refinement)) => {
                        elab.lint_indexed_match(self.context, ty, constructor);
                        self.split_on(elab, level, &refinement)?;
                        self.refine(elab, &refinement);
                    }
                    Ok(None) => {
                        let message = "this case is impossible: leave it out, or use an absurd pattern";
                        return Err(elab.type_error(self.context, "impossible-case", message, ty).into());
                    }
                    Err(problem) => {
                        return Ok(Some(match indices::blocker_of(elab.eval(), ty) {
                            Some(blocker) => Halt::Blocked(blocker, problem),
                            None => problem.into(),
                        }));
                    }
                }
            }
            (Demand::Constructor(constructor, spine), Node::Con(found, _), _) if found == constructor => {
                self.decompose(elab, place, constructor, spine, value)?
            }
            (Demand::Constructor(constructor, spine), ..) if let Some(found) = elab.eval().eta_record(ty) => {
                let expanded = elab.eval().expand_record(crate::stats::EtaKind::RecordComparison, found, value);
                self.decompose(elab, place, constructor, spine, expanded)?;
            }
            _ => {
                let problem = elab
                    .error("pattern-mismatch", "the other patterns force a value here that this one does not match");
                return Ok(Some(problem.note(format!("forced: {}", elab.eval().show(self.context, value))).into()));
            }
        }
        Ok(None)
    }

    /// What a rigid pattern stands for at a type. There is nothing if it has been rewritten, or spoilt.
    fn demand(&mut self, elab: &mut Elab<'a>, place: usize, ty: Term) -> Result<Option<Demand>, Halt> {
        let shape = elab.shape(ty).term;
        let builtin = |elab: &mut Elab<'a>, builtin| elab.sig().builtins.get(&builtin).copied();
        let name = match self.equations[place].pattern {
            Written::Natural(value) => builtin(elab, if value == 0 { Builtin::Zero } else { Builtin::Suc }),
            Written::Rigid(&ast::Pattern { kind: PatternKind::Literal(literal), .. }) => {
                return self.demand_literal(elab, place, literal, ty);
            }
            Written::Rigid(&ast::Pattern { kind: PatternKind::Con(names, _), .. }) => {
                match elab.only_belonging_to(names, shape)? {
                    None if elab.is_spoilt(names) => {
                        return self.give_up_on(elab, Term::ERROR, elab.error("", "")).map(|()| None);
                    }
                    Some(name @ ast::Name { via: [_, ..], .. }) => {
                        elab.require_parameters(&self.bare_env(), names, name.def, shape)?;
                        Some(name.def)
                    }
                    found => found.map(|name| name.def),
                }
            }
            Written::Rigid(&ast::Pattern { kind: PatternKind::Record(_), .. }) => {
                elab.eval().as_record(shape).and_then(|found| found.record.constructor)
            }
            Written::Refl => builtin(elab, Builtin::Refl),
            _ => None,
        };
        let owner = name.and_then(|name| elab.sig().lookup(name).constructor()).map(|constructor| constructor.owner);
        let (name, def, spine) = match (name, elab.view().node(shape)) {
            (Some(name), Node::Def(def, spine))
                if Some(elab.sig().name(def)) == owner && elab.view().is_transparent(def) =>
            {
                (name, def, spine)
            }
            _ => {
                let problem = elab.type_error(
                    self.context,
                    "wrong-constructor",
                    "this pattern does not build the type of its argument",
                    ty,
                );
                return self.give_up_on(elab, ty, problem).map(|()| None);
            }
        };

        if self.is_variable(elab, place) {
            require_splittable(elab, def)?;
        }
        Ok(Some(Demand::Constructor(elab.eval().sig.handle(name), spine)))
    }

    fn is_variable(&self, elab: &mut Elab<'a>, place: usize) -> bool {
        let value = elab.eval().whnf(self.equations[place].value);
        elab.view().as_var(value).is_some()
    }

    fn demand_literal(
        &mut self,
        elab: &mut Elab<'a>,
        place: usize,
        literal: Literal<'a>,
        ty: Term,
    ) -> Result<Option<Demand>, Halt> {
        let (term, own) = elab.literal(literal)?;
        if let Literal::Nat(value) = literal {
            let small = u32::try_from(value).ok().filter(|&value| value <= LARGEST_LITERAL);
            let message = format!("a literal pattern above {LARGEST_LITERAL} is not allowed");
            self.equations[place].pattern =
                Written::Natural(small.ok_or_else(|| elab.error("large-literal-pattern", message))?);
            return Ok(None);
        }
        elab.require(self.context, crate::unify::Goal::Equal { ty: Term::ANY_SORT, left: own, right: ty })?;
        Ok(Some(Demand::Literal(term)))
    }

    /// Replaces an equation between two applications of a constructor by those between their arguments.
    fn decompose(
        &mut self,
        elab: &mut Elab<'a>,
        place: usize,
        constructor: Def,
        type_arguments: Spine,
        value: Term,
    ) -> Fallible<()> {
        let later = self.equations.split_off(place + 1);
        let Some(equation) = self.equations.pop() else { return Ok(()) };
        let (mut written, mut assigned) = (Arguments(&[]), Vec::new());
        match equation.pattern {
            Written::Rigid(&ast::Pattern { kind: PatternKind::Con(_, arguments), .. }) => written.0 = arguments,
            Written::Rigid(&ast::Pattern { kind: PatternKind::Record(fields), .. }) => {
                let ty = elab.eval().whnf(equation.ty);
                assigned = elab
                    .eval()
                    .as_record(ty)
                    .map_or(Ok(Vec::new()), |found| field_patterns(elab.sig(), found, fields))?;
            }
            _ => {}
        }
        let mut telescope = Telescope::new(elab.eval().type_of_constructor(constructor, type_arguments));
        for (position, argument) in elab.view().children(value).enumerate() {
            let Some(binder) = telescope.peek_through(elab.eval()) else { break };
            let (value, ty) = (elab.view().unwrapped(argument), telescope.domain(elab.eval()));
            let modality = equation.modality.compose(binder.modality);
            telescope.push(elab.view(), value);
            match (equation.pattern, assigned.get(position)) {
                (Written::Natural(number), _) => {
                    self.equations.push(Equation { pattern: Written::Natural(number - 1), value, ty, ..equation })
                }
                (Written::Rigid(_), None) if written.0.is_empty() && binder.hiding == Hiding::Visible => {
                    return Err(elab.error("wrong-arity", "this constructor has too few arguments"));
                }
                (_, assigned) => {
                    let pattern = assigned.map_or_else(|| written.take(binder), |&pattern| Ok(pattern))?;
                    if pattern.is_some_and(|pattern| matches!(pattern.kind, PatternKind::Face(_))) {
                        return Err(elab.error("bad-face", "a face cannot stand under a constructor"));
                    }
                    self.follow_instance(pattern, Binder { modality, ..binder }, value, ty);
                    self.equate(pattern, value, ty, modality);
                }
            }
        }
        self.equations.extend(later);
        if written.0.is_empty() {
            Ok(())
        } else {
            Err(elab.error("wrong-arity", "this constructor has too many arguments"))
        }
    }

    pub(super) fn refine(&mut self, elab: &mut Elab<'a>, refinement: &Refinement<'a>) {
        let by = elab.eval().substitution(&refinement.values);
        self.context = refinement.context;
        self.patterns.iter_mut().for_each(|pattern| refinement.carry(elab.eval(), &by, pattern));
        for elim in &mut self.spine {
            *elim = elim.argument().map_or(*elim, |argument| by.apply(elab.eval(), argument).into());
        }
        self.ty = by.apply(elab.eval(), self.ty);
        for equation in &mut self.equations {
            (equation.value, equation.ty) = (by.apply(elab.eval(), equation.value), by.apply(elab.eval(), equation.ty));
        }
        self.taken.substitute(elab.eval(), &refinement.values);
    }
}

fn require_splittable(elab: &Elab<'_>, def: Def) -> Fallible<()> {
    match elab.sig().get(def).record() {
        Some(record) if record.induction == Some(Induction::Coinductive) && !record.eta => {
            Err(elab.error("no-matching", "a coinductive record cannot be matched on"))
        }
        Some(record) if !record.eta && !record.pattern => {
            Err(elab.error("no-matching", "a record without η can be matched on only if it is declared `pattern`"))
        }
        None if elab.sig().get(def).data().is_none() => {
            Err(elab.error("split-not-data", "the interval cannot be matched on"))
        }
        _ => elab.require_matching(),
    }
}
