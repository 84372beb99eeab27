//! The η steps on terms and metas, counted by kind and by record type.

use super::compare::Type;
use super::{MetaKind, Mode, Solver, Unified};
use crate::eval::{Stuck, Telescope, Whnf};
use crate::options::Eta;
use crate::stats::{Counter, EtaKind};
use crate::term::definition::Record;
use crate::term::{Binder, Context, Def, Elims, Meta, Node, Spine, Term, nested};

/// A meta of a record with more fields is split only once nothing else has solved it, since each field costs a meta.
const WIDE: usize = 32;

/// The state of the splits that have been put off.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum WideSplits {
    None,
    PutOff,
    Due,
}

impl<'a> Solver<'a> {
    /// If a split has been put off, allows it and wakes the constraints from number `start` on. Says whether it did.
    pub(super) fn allow_wide_splits(&mut self, start: usize) -> bool {
        let is_due = self.wide_splits == WideSplits::PutOff;
        if is_due {
            self.wide_splits = WideSplits::Due;
            self.wake(start..usize::MAX);
        }
        is_due
    }
    /// Whether η goes by the book here. That is exponential in the nesting of records, so a declaration that has spent
    /// its budget goes on lazily: the lazy rules take up any problem that the naive ones leave.
    #[inline(always)]
    pub(super) fn is_naive(&mut self) -> bool {
        if self.eval.settings.eta == Eta::Lazy {
            return false;
        }
        let is_spent = self.eval.steps_taken() >= self.eval.settings.eta_budget;
        self.eval.stats.add(Counter::PastEtaBudget, is_spent.into());
        !is_spent
    }

    /// The textbook rule: expands both sides if the type is a Π or a record with η.
    pub(super) fn expand_by_type(
        &mut self,
        context: Context<'a>,
        ty: &Type<'_>,
        left: Term,
        right: Term,
    ) -> Option<Unified> {
        let sides = [self.eval.node(left), self.eval.node(right)];
        // Instance search needs its meta whole, and a lossy step needs solutions as they were written.
        let is_exempt = |side: &Node| match *side {
            Node::Meta(meta, _) => {
                self.eval.options.lossy_unification || self.meta_info(meta).kind == MetaKind::Instance
            }
            side => matches!(side, Node::Irrelevant(_) | Node::Error | Node::Unknown),
        };
        if sides.iter().any(is_exempt) {
            return None;
        }
        let ty = self.force(context, ty);
        let ty = self.eval.whnf(ty);
        if matches!(self.eval.node(ty), Node::Pi(..)) {
            return Some(self.compare_functions(context, &Type::Known(ty), left, right));
        }
        // A recursive record would be expanded for ever.
        let found = self.eval.eta_record(ty).filter(|found| !found.record.recursive)?;
        // No comparison looks at an irrelevant field, so only solving a meta whole gives it one.
        let is_irrelevant = |&field| self.eval.sig.lookup(field).relevance() != Default::default();
        if sides.iter().any(|side| matches!(side, Node::Meta(..))) && found.record.fields.iter().any(is_irrelevant) {
            return None;
        }
        Some(self.compare_records(context, &Type::Known(ty), (found.def, found.record), left, right))
    }

    /// The lazy rule: expands by one layer, and only when the form of a side calls for it.
    #[inline]
    pub(super) fn expand_by_shape(
        &mut self,
        context: Context<'a>,
        ty: &Type<'_>,
        left: Whnf,
        right: Whnf,
    ) -> Option<Unified> {
        let is_partial = left.stuck == Stuck::Partial || right.stuck == Stuck::Partial;
        // The clauses so far of an unfinished function may wait for an argument or a projection too.
        let is_unfinished = left.stuck == Stuck::Pending || right.stuck == Stuck::Pending;
        let (left, right) = (left.term, right.term);
        match (self.eval.node(left), self.eval.node(right)) {
            (Node::Lam(..), _) | (_, Node::Lam(..)) => return Some(self.compare_functions(context, ty, left, right)),
            (Node::Con(..), Node::Con(..)) => return None,
            (Node::Con(constructor, spine), _) | (_, Node::Con(constructor, spine)) => {
                if let Some((def, record)) = self.eval.eta_record_of(constructor) {
                    return Some(match self.eval.elims(spine).len() < record.fields.len() {
                        true => self.compare_functions(context, ty, left, right),
                        false if self.waits_whole(left, right) => return None,
                        false => self.compare_records(context, ty, (def, record), left, right),
                    });
                }
            }
            _ => {}
        }
        if !is_partial && !is_unfinished {
            return None;
        }
        let ty = self.force(context, ty);
        let ty = self.eval.whnf(ty);
        if matches!(self.eval.node(ty), Node::Pi(..)) || self.eval.as_path(ty).is_some() {
            return Some(self.compare_functions(context, &Type::Known(ty), left, right));
        }
        let found = self.eval.eta_record(ty).filter(|found| is_partial || !found.record.recursive)?;
        let is_flexible = [left, right]
            .iter()
            .any(|&side| matches!(self.eval.node(side), Node::Meta(meta, _) if self.is_assignable(meta)));
        (!is_flexible).then(|| self.compare_records(context, &Type::Known(ty), (found.def, found.record), left, right))
    }

    /// Whether a side is a meta that cannot be solved yet, and the other has no meta that its fields could solve.
    /// Splitting would only turn one equation into many, with their sides unfolded.
    fn waits_whole(&mut self, left: Term, right: Term) -> bool {
        [(left, right), (right, left)].into_iter().any(|(flexible, other)| {
            matches!(self.eval.node(flexible), Node::Meta(meta, _) if self.is_assignable(meta)) && {
                let other = self.eval.zonk(other);
                !self.eval.has_meta(other)
            }
        })
    }

    /// Compares both sides at a new variable.
    pub(super) fn compare_functions(
        &mut self,
        context: Context<'a>,
        ty: &Type<'_>,
        left: Term,
        right: Term,
    ) -> Unified {
        if self.mode == Mode::Guess && !self.compares_by_type() {
            return self.guess_functions(context, left, right);
        }
        if self.guess_whole(context, ty, left, right) {
            return Ok(());
        }
        let (ty, is_cubical) = (self.force(context, ty), self.eval.sig.has_interval());
        if is_cubical && let Some(result) = self.compare_if_partial(context, ty, [left, right]) {
            return result;
        }
        let is_expansion = !matches!((self.eval.node(left), self.eval.node(right)), (Node::Lam(..), Node::Lam(..)));
        let step = is_expansion.then(|| self.eval.stats.enter_eta(EtaKind::Function, None));
        let mut telescope = Telescope::new(ty);
        let (mut context, mut arguments, mut sides) = (context, Elims::new(), [left, right]);
        // All the λs in sight are opened at once, so that their bodies are substituted into once.
        loop {
            let (binder, domain) = telescope
                .peek_through(&mut self.eval)
                .map_or((Binder::PLAIN, Term::UNKNOWN), |binder| (binder, telescope.domain(&mut self.eval)));
            let mut name = binder.name;
            for side in &mut sides {
                if let Node::Lam(hint, body) = self.eval.node(*side) {
                    (name, *side) = (hint.0, body);
                }
            }
            let variable = self.eval.var(context.len());
            context = context.push(self.eval.arena, Binder { name, ..binder }, domain);
            let argument = telescope.supply(&mut self.eval, variable);
            arguments.push(self.eval.argument_for(binder, argument).into());
            let lambdas = sides.iter().filter(|&&side| matches!(self.eval.node(side), Node::Lam(..))).count();
            if lambdas == 0 || (lambdas == 1 && !is_expansion) || (is_expansion && self.is_naive()) {
                break;
            }
            // The next argument may be that of a partial element.
            if is_cubical && telescope.clone().peek(&mut self.eval).is_some_and(Binder::is_irrelevant) {
                break;
            }
            if is_expansion {
                let step = self.eval.stats.enter_eta(EtaKind::Function, None);
                self.eval.stats.leave(step);
            }
        }
        let (left, right, codomain) =
            (self.eval.apply(left, &arguments), self.eval.apply(right, &arguments), telescope.rest(&mut self.eval));
        let caused = step.map(|step| {
            self.eval.stats.leave(step);
            self.eval.stats.enter_caused(EtaKind::Function, None)
        });
        let result = self.compare(context, &Type::Known(codomain), left, right);
        caused.into_iter().for_each(|caused| self.eval.stats.leave(caused));
        result
    }

    /// Whether some rule in force asks for the type of any two terms, and not only where their forms call for it.
    pub(super) fn compares_by_type(&mut self) -> bool {
        self.eval.sig.has_interval() || self.eval.options.prop || self.eval.options.sized_types || self.is_naive()
    }

    /// A guess solves no meta, so it needs neither a variable nor its type: it goes under the binder as it is.
    fn guess_functions(&mut self, context: Context<'a>, left: Term, right: Term) -> Unified {
        let [left, right] = [left, right].map(|side| match self.eval.node(side) {
            Node::Lam(_, body) => body,
            _ => {
                let step = self.eval.stats.enter_eta(EtaKind::Function, None);
                let (function, variable) = (self.eval.shift(side, 1), self.eval.bound(0));
                let body = self.eval.apply_to(function, variable);
                self.eval.stats.leave(step);
                body
            }
        });
        self.compare(context, &Type::Known(Term::UNKNOWN), left, right)
    }

    /// Compares both sides field by field, without building a record.
    fn compare_records(
        &mut self,
        context: Context<'a>,
        ty: &Type<'_>,
        (def, record): (Def, &Record),
        left: Term,
        right: Term,
    ) -> Unified {
        let step = self.eval.enter_record_step(EtaKind::RecordComparison, def);
        let mut pairs = smallvec::SmallVec::<[(usize, Term, Term); 8]>::new();
        let mut fields = Elims::new();
        for (place, &field) in record.fields.iter().enumerate() {
            let field = self.eval.sig.handle(field);
            let (this, that) = (self.eval.project(left, field), self.eval.project(right, field));
            fields.push(this.into());
            if self.eval.sig.get(field).relevance() == crate::term::modality::Relevance::Irrelevant {
                // An irrelevant term is not reduced, so a meta in this field shows only once the record is.
                let [this, that] = [left, right].map(|side| {
                    let side = self.eval.whnf(side);
                    let value = self.eval.project(side, field);
                    self.eval.irrelevant(value)
                });
                pairs.push((place, this, that));
            } else if this != that {
                pairs.push((place, this, that));
            }
        }
        // The expanded left side serves only to give each field its type.
        let of = match (self.eval.node(left), record.constructor) {
            (Node::Con(..), _) | (_, None) => left,
            (_, Some(constructor)) => {
                let constructor = self.eval.sig.handle(constructor);
                self.eval.con(constructor, &fields)
            }
        };
        self.eval.stats.leave(step);
        let key = self.eval.record_key(def);
        let caused = self.eval.stats.enter_caused(EtaKind::RecordComparison, Some(key));
        let mut pairs = pairs.into_iter();
        let result = pairs.try_for_each(|(place, this, that)| {
            self.compare(context, &Type::Argument { of, place, whole: ty }, this, that)
        });
        self.eval.stats.leave(caused);
        result
    }

    /// Solves a meta whose type ends in a record with η by a record of new metas. Says whether it did.
    pub(super) fn split_meta(&mut self, meta: Meta) -> bool {
        if self.mode != Mode::Solve || !self.is_assignable(meta) || self.meta_info(meta).kind == MetaKind::Instance {
            return false;
        }
        let ty = self.meta_info(meta).ty;
        if self.wide_splits != WideSplits::Due
            && self.eval.eta_record(ty).is_some_and(|found| found.record.fields.len() > WIDE)
        {
            self.wide_splits = WideSplits::PutOff;
            return false;
        }
        self.split_into_fields(meta).is_some()
    }

    /// Splits a meta by one layer, and returns the metas of the fields.
    pub(super) fn split_into_fields(&mut self, meta: Meta) -> Option<Vec<Meta>> {
        let info = self.meta_info(meta);
        let (context, target) = self.eval.open_pis(info.context, info.ty, u32::MAX);
        // Partial elements are compared on faces, where a field of one could not be solved as the whole can.
        if self.eval.sig.has_interval()
            && context
                .prefix(context.restricted())
                .iter_back()
                .any(|(_, it)| it.binder.modality == crate::term::modality::Modality::FACE)
        {
            return None;
        }
        let found = self.eval.eta_record(target)?;
        let step = self.eval.enter_record_step(EtaKind::MetaSplit, found.def);
        let mut telescope = Telescope::new(self.eval.type_of_constructor(found.constructor, found.parameters));
        let (mut metas, mut values) = (Vec::new(), Elims::new());
        for _ in &found.record.fields {
            let binder = telescope.peek(&mut self.eval).unwrap_or(Binder::PLAIN);
            let domain = telescope.domain(&mut self.eval);
            let (field, value) = self.child_meta(meta, context, domain);
            self.metas.infos[field.index()].usage = info.usage.under(binder.relevance(), context.len());
            if info.kind == MetaKind::Instance {
                self.metas.infos[field.index()].kind = MetaKind::Hole;
            }
            if self.eval.options.sized_types {
                self.bound_meta(field, value);
            }
            telescope.push(&self.eval, value);
            metas.push(field);
            values.push(self.eval.argument_for(binder, value).into());
        }
        let value = self.eval.con(found.constructor, &values);
        let value = self.eval.lambda_over(context, info.context.len(), value);
        self.solve(meta, value);
        self.eval.stats.leave(step);
        Some(metas)
    }

    /// The textbook rule: a meta of a record type is a record of metas from the start.
    pub(super) fn expand_at_birth(&mut self, meta: Meta) {
        let info = self.meta_info(meta);
        let (_, target) = self.eval.open_pis(info.context, info.ty, u32::MAX);
        // A field that is irrelevant, or part of an irrelevant term, would never be solved, since no comparison looks at it.
        let is_relevant = |solver: &Self, field| solver.eval.sig.lookup(field).relevance() == Default::default();
        let expands = self.eval.eta_record(target).is_some_and(|found| {
            !found.record.recursive
                && info.usage.position != crate::term::modality::Relevance::Irrelevant
                && found.record.fields.iter().all(|&field| is_relevant(self, field))
        });
        for field in expands.then(|| self.split_into_fields(meta)).flatten().unwrap_or_default() {
            self.eval.step();
            if self.is_naive() {
                nested!(self.eval, self.expand_at_birth(field));
            }
        }
    }

    /// `λ` over the variables of `context` from level `start` on, without those that the body merely passes on.
    pub(super) fn short_lambda(&mut self, context: Context<'a>, start: u32, body: Term) -> Term {
        let node = self.eval.node(body);
        let (own, elims) = match node {
            Node::Var(_, spine) | Node::Def(_, spine) => (0, self.eval.elims(spine)),
            Node::Meta(meta, spine) => (self.meta_info(meta).context.len() as usize, self.eval.elims(spine)),
            _ => (0, &[][..]),
        };
        let bound = &self.eval.variables(context.len())[start as usize..];
        let passed = elims[own..].iter().rev().zip(bound.iter().rev()).take_while(|(this, that)| this == that).count();
        if passed > 0 && !self.is_naive() {
            let function = self.eval.extend(node.with_spine(Spine::EMPTY), &elims[..elims.len() - passed]);
            let needed = context.len() - passed as u32;
            if self.eval.top(function) <= needed {
                let step = self.eval.stats.enter_eta(EtaKind::Contraction, None);
                self.eval.stats.leave(step);
                return self.eval.lambda_over(context.prefix(needed), start, function);
            }
        }
        self.eval.lambda_over(context, start, body)
    }
}
