//! How a position changes inside an argument or a type, and which names can be used there.

use super::{Elab, Env, Local};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::eval::Telescope;
use crate::kernel::usage::{Position, Usage};
use crate::scope::ast::{Expr, Name};
use crate::term::modality::{Cohesion, Modality, Obstacle, Polarity, Quantity, Relevance};
use crate::term::{Binder, Def, Family, Node, Spine, Term};
use crate::unify::Unifier;

/// When the code at a position runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    #[default]
    Run,
    /// In a type or an erased argument. A pattern λ or a module application here is still for run time.
    Compile,
    /// In an erased declaration: whatever is defined here is erased too.
    Erased,
}

impl Stage {
    pub(crate) fn quantity(self) -> Quantity {
        if self == Stage::Run { Quantity::Plenty } else { Quantity::Erased }
    }

    /// Inside an argument of this quantity.
    pub(crate) fn under(self, quantity: Quantity) -> Stage {
        if quantity == Quantity::Erased { self.max(Stage::Compile) } else { self }
    }

    /// Inside a declaration of this quantity.
    pub(crate) fn declaring(self, quantity: Quantity) -> Stage {
        if quantity == Quantity::Erased || self == Stage::Erased { Stage::Erased } else { Stage::Run }
    }
}

/// Something that the source leaves out. Its solution must fit its position, even if it ends up in no definition.
pub(crate) struct Omission<'a> {
    sealing: crate::term::attribute::Sealing<'a>,
    position: Position<'a>,
    term: Term,
    ty: Term,
    span: Span,
}

impl<'a> Elab<'a> {
    /// The environment of an argument of this modality.
    #[inline]
    pub(crate) fn inside(&self, env: &Env<'a>, modality: Modality) -> Env<'a> {
        let mut inner = self.seen_under(&env.under(modality.relevance()), modality);
        inner.stage = env.stage.under(modality.quantity());
        inner
    }

    /// The environment with the cohesion and polarity that its names have inside something of this modality.
    #[inline]
    pub(crate) fn seen_under(&self, env: &Env<'a>, modality: Modality) -> Env<'a> {
        if !env.context.changes_under(modality.cohesion()) {
            return *env;
        }
        self.map_modalities(env, &|own| own.seen_under(modality.cohesion(), modality.polarity()))
    }

    #[cold]
    fn map_modalities(&self, env: &Env<'a>, change: &dyn Fn(Modality) -> Modality) -> Env<'a> {
        let mut locals: Vec<Local> = env.locals().copied().collect();
        for local in &mut locals {
            if let Local::Var { modality, .. } | Local::Instance { modality, .. } = local {
                *modality = change(*modality);
            }
        }
        env.with_locals(self.arena, env.context.map_modalities(self.arena, |_, own| change(own)), locals)
    }

    /// A binder as it treats an argument of this type: a proof is irrelevant.
    #[inline]
    pub(crate) fn binder_at(&mut self, env: &Env<'a>, binder: Binder, ty: Term) -> Binder {
        if self.eval().is_proposition(env.context, ty) { binder.with_relevance(Relevance::Irrelevant) } else { binder }
    }

    /// The environment of a type that is only stated, as in a signature.
    #[inline]
    pub(crate) fn in_type(&self, env: &Env<'a>) -> Env<'a> {
        let inner = self.inside(env, Modality::from(Quantity::Erased).with_polarity(Polarity::Unused));
        if !self.options.experimental_irrelevance || env.context.restricted() == 0 {
            return inner;
        }
        self.map_modalities(&inner.settled(self.arena), &|own| self.as_seen_by_types(own))
    }

    /// The environment of the domain of a Π.
    #[inline]
    pub(crate) fn in_domain(&self, env: &Env<'a>, modality: Modality) -> Env<'a> {
        self.inside(env, modality.with_relevance(Relevance::Relevant).with_polarity(Polarity::Negative))
    }

    /// The domain of a Π or of a telescope. That of a tick is in the universe of ticks.
    pub(crate) fn check_domain(&mut self, env: &Env<'a>, modality: Modality, expr: &'a Expr<'a>) -> Term {
        let is_tick = modality.cohesion() == Cohesion::Tick;
        let sort = if is_tick { self.eval().universe(Family::Lock, Term::LEVEL_ZERO) } else { Term::ANY_SORT };
        self.check(env, expr, sort)
    }

    /// The modality that a variable has for the types in its scope.
    #[inline]
    pub(crate) fn as_seen_by_types(&self, modality: Modality) -> Modality {
        let limit =
            if self.options.experimental_irrelevance { Relevance::ShapeIrrelevant } else { Relevance::Irrelevant };
        modality.with_relevance(modality.relevance().min(limit)).with_polarity(Polarity::Mixed)
    }

    /// What keeps a name of the source, bound to `value` at this modality, from being used here. A pattern's name
    /// for a variable takes on the modality of that variable.
    pub(crate) fn obstacle(&self, env: &Env<'a>, value: Option<Term>, modality: Modality) -> Option<Obstacle> {
        let level = value.and_then(|value| self.view().as_var(value));
        level.map_or(modality, |level| env.context.get(level).binder.modality).obstacle(env.stage.quantity())
    }

    pub(crate) fn misuse(&self, obstacle: Obstacle, subject: &str) -> Box<Problem> {
        let (code, complaint) = obstacle.describe();
        self.error(code, format!("{subject} {complaint}"))
    }

    /// Whether a name is erased, or seen through an erased module application, where that matters.
    #[inline]
    pub(crate) fn is_erased_here(&self, env: &Env<'a>, name: Name<'a>) -> bool {
        let is_erased = |&step| self.sig().section(step).is_some_and(|it| self.sig().lookup(it.telescope).is_erased());
        let is_full = |&step| {
            self.sig().section(step).is_some_and(|it| self.view().needs_full_cubical(self.sig().lookup(it.telescope)))
        };
        if self.options.is_cubical()
            && (self.view().needs_full_cubical(self.sig().lookup(name.def)) || name.via.iter().any(is_full))
        {
            return env.stage == Stage::Run || !self.options.erasure;
        }
        self.options.erasure
            && env.stage == Stage::Run
            && (self.sig().lookup(name.def).is_erased() || name.via.iter().any(is_erased))
    }

    #[inline]
    pub(crate) fn require_present(&self, env: &Env<'a>, name: Name<'a>) -> Fallible<()> {
        if !self.is_erased_here(env, name) {
            return Ok(());
        }
        Err(self.misuse(Obstacle::Erased, &format!("`{}`", self.sig().lookup(name.def).name)))
    }

    /// The same for a definition that the source does not name.
    pub(crate) fn require_def_present(&self, env: &Env<'a>, def: Def) -> Fallible<()> {
        self.require_present(env, Name { def: self.sig().name(def), via: &[] })
    }

    /// Notes a term that is yet to be inferred.
    #[inline]
    pub(crate) fn note_omission(&mut self, env: &Env<'a>, term: Term, ty: Term) -> Term {
        let options = self.options;
        let is_limited = (options.erasure && env.stage == Stage::Run) || options.cohesion || options.polarity;
        if is_limited && !self.solver.is_speculating() {
            let sealing = self.view().sealing();
            let position = Position { context: env.context, quantity: env.stage.quantity() };
            self.block.omissions.push(Omission { position, term, ty, span: self.solver.view().span, sealing });
        }
        term
    }

    /// Notes the parameters of a projection, which are erased only if its record was declared under --erasure.
    pub(crate) fn note_parameters(&mut self, env: &Env<'a>, field: Def, parameters: Spine) {
        let mut telescope = Telescope::new(self.eval().type_of_def(field));
        for parameter in self.view().elims(parameters) {
            let Some(binder) = telescope.peek(self.eval()) else { break };
            if binder.modality.quantity() == Quantity::Plenty {
                let ty = telescope.domain(self.eval());
                self.note_omission(&self.inside(env, binder.modality), parameter.term(), ty);
            }
            telescope.push(self.view(), parameter.term());
        }
    }

    /// At the end of a block: reports the first inferred term that uses what it may not.
    pub(crate) fn check_omissions(&mut self) {
        let omissions = std::mem::take(&mut self.block.omissions);
        if self.faults > self.block.faults {
            return;
        }
        let suspects: Vec<Omission<'a>> = omissions.into_iter().filter(|it| self.is_suspect(it)).collect();
        let misused = suspects.chunk_by(|this, that| this.sealing == that.sealing).find_map(|group| {
            self.eval().with_sealing(group[0].sealing, |eval| {
                let mut usage = Usage::new(eval).counting_levels();
                group.iter().find_map(|it| Some((usage.check(it.position, it.term, it.ty).err()?, it)))
            })
        });
        if let Some((misuse, omission)) = misused {
            let solution = self.eval().show(omission.position.context, omission.term);
            let problem = misuse.problem(self.eval(), omission.span);
            self.report(problem.note(format!("what is left out here must be `{solution}`")));
        }
    }

    /// Whether a solution mentions a name that is not free to go anywhere. Few do, and only those need their types.
    fn is_suspect(&mut self, omission: &Omission<'a>) -> bool {
        let (mut stack, memo) = (vec![self.eval().zonk(omission.term)], self.eval().new_memo());
        let is_limited = |modality: Modality| modality.with_relevance(Relevance::Relevant) != Modality::PLAIN;
        while let Some(term) = stack.pop() {
            if !self.eval().first_visit(memo, term) {
                continue;
            }
            let node = self.view().node(term);
            let head = match node {
                Node::Var(level, _) => omission.position.context.get(level).binder.modality,
                Node::Def(def, _) | Node::Con(def, _) => self.sig().get(def).modality,
                _ => Modality::PLAIN,
            };
            let mut fields =
                node.spine().into_iter().flat_map(|spine| self.view().elims(spine)).filter_map(|it| it.field());
            if is_limited(head) || fields.any(|field| self.sig().get(field).is_erased()) {
                return true;
            }
            stack.extend(self.view().children(term));
        }
        false
    }
}
