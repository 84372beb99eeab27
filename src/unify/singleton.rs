//! Types with one value: records with η whose fields all have one, and functions into them.

use super::compare::Type;
use super::{MetaKind, Solver};
use crate::eval::{RecordType, Stuck, Telescope};
use crate::stats::EtaKind;
use crate::term::cube::Cube;
use crate::term::{Context, Def, Elims, Meta, Node, Term, Terms, nested};

/// How deep the singleton test follows a recursive record, whose recursion may end with its parameters.
const MOST_UNROLLINGS: usize = 16;

/// Whether an irrelevant field counts as having one value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Fields {
    /// All its values are equal, though there may be none.
    UpToIrrelevance,
    Inhabited,
}

impl<'a> Solver<'a> {
    /// Whether all terms of the type are equal. `witness` is one of them. On failure, the type that a meta blocks.
    pub(super) fn is_singleton(&mut self, context: Context<'a>, ty: &Type<'_>, witness: Term) -> Result<bool, Term> {
        let ty = match (ty, self.eval.node(witness)) {
            (Type::Known(Term::ANY_SORT), _) => return Ok(false),
            (Type::Known(Term::UNKNOWN), Node::Var(..) | Node::Def(..)) => {
                self.eval.type_of_neutral(context, witness).unwrap_or(Term::UNKNOWN)
            }
            _ => self.force(context, ty),
        };
        let is_singleton = self.eval.is_proposition(context, ty)
            || (self.eval.options.type_in_type && self.eval.is_level_type(ty))
            || self.only_value(context, ty, Fields::UpToIrrelevance, &mut Vec::new())?.is_some();
        self.conditional_steps += u64::from(is_singleton);
        Ok(is_singleton)
    }

    /// Whether the terms that are being compared, of which `witness` is one, have a type in `Prop`.
    pub(super) fn are_proofs(&mut self, context: Context<'a>, ty: &Type<'_>, witness: Term) -> bool {
        let ty = match self.force(context, ty) {
            Term::ANY_SORT => return false,
            Term::UNKNOWN => self.type_of_any(context, witness).unwrap_or(Term::UNKNOWN),
            ty => ty,
        };
        let are_proofs = self.eval.is_proposition(context, ty);
        self.conditional_steps += u64::from(are_proofs);
        are_proofs
    }

    /// The one value of a type, if it has exactly one.
    pub(super) fn singleton_value(&mut self, context: Context<'a>, ty: Term) -> Option<Term> {
        self.only_value(context, ty, Fields::Inhabited, &mut Vec::new()).ok().flatten()
    }

    fn only_value(
        &mut self,
        context: Context<'a>,
        ty: Term,
        fields: Fields,
        inside: &mut Vec<Def>,
    ) -> Result<Option<Term>, Term> {
        if self.ends_in_no_record(ty) {
            return Ok(None);
        }
        let (inner, target) = self.eval.open_pis(context, ty, u32::MAX);
        let target = self.eval.reduce(target);
        if let Some(blocker) = target.blocker() {
            return if self.meta_info(blocker).kind == MetaKind::Rigid { Ok(None) } else { Err(target.term) };
        }
        if let Some(value) = self.eval.only_cube(target.term) {
            return Ok(Some(self.eval.lambda_over(inner, context.len(), value)));
        }
        let found = self.eval.as_record(target.term).filter(|found| found.record.eta);
        let unrollings = |def| inside.iter().filter(|&&outer| outer == def).count();
        let Some(found) = found.filter(|found| !found.record.recursive || unrollings(found.def) < MOST_UNROLLINGS)
        else {
            return Ok(None);
        };
        let key = (self.eval.zonk(target.term), fields);
        let value = match self.known.singletons.get(&key) {
            Some(&known) => known,
            None => {
                let record = self.eval.record_key(found.def);
                let step = self.eval.stats.enter_eta(EtaKind::SingletonTest, Some(record));
                let is_final = !self.eval.has_meta(key.0) && !self.metas.open_definitions.contains(&found.def);
                inside.extend(found.record.recursive.then_some(found.def));
                let value = nested!(self.eval, self.only_record(inner, found, fields, inside));
                inside.truncate(inside.len() - usize::from(found.record.recursive));
                self.eval.stats.leave(step);
                // A value may hold a stand-in for an irrelevant field, which belongs to one context.
                if is_final && inside.is_empty() && value?.is_none_or(|value| self.eval.top(value) == 0) {
                    self.known.singletons.insert(key, value?);
                }
                value?
            }
        };
        Ok(value.map(|value| {
            self.eval.note_eta_needed(found.def);
            self.eval.lambda_over(inner, context.len(), value)
        }))
    }

    fn only_record(
        &mut self,
        mut context: Context<'a>,
        found: RecordType<'a>,
        fields: Fields,
        inside: &mut Vec<Def>,
    ) -> Result<Option<Term>, Term> {
        let mut telescope = Telescope::new(self.eval.type_of_constructor(found.constructor, found.parameters));
        let mut values = Elims::new();
        for _ in &found.record.fields {
            let Some(binder) = telescope.peek(&mut self.eval) else { return Ok(None) };
            let domain = telescope.domain(&mut self.eval);
            let is_irrelevant = binder.is_irrelevant() || self.eval.is_proposition(context, domain);
            let value = if is_irrelevant && fields == Fields::UpToIrrelevance {
                context = context.push(self.eval.arena, binder, domain);
                self.eval.var(context.len() - 1)
            } else {
                let Some(value) = self.only_value(context, domain, fields, inside)? else { return Ok(None) };
                value
            };
            telescope.push(&self.eval, value);
            values.push(self.eval.argument_for(binder, value).into());
        }
        Ok(Some(self.eval.con(found.constructor, &values)))
    }

    /// Solves a meta whose type is a singleton, and says whether it did.
    pub(super) fn solve_if_singleton(&mut self, meta: Meta) -> bool {
        let info = self.meta_info(meta);
        let is_open = self.is_assignable(meta) && !self.eval.is_solved(meta);
        let value = if is_open { self.singleton_value(info.context, info.ty) } else { None };
        value.map(|value| self.solve(meta, value)).is_some()
    }

    /// Whether a type is sure not to end in a record. It opens no binder, and remembers each function type on the way.
    fn ends_in_no_record(&mut self, mut ty: Term) -> bool {
        let mut passed = Terms::new();
        loop {
            let reduced = self.eval.reduce(ty);
            match self.eval.node(reduced.term) {
                Node::Pi(..) if self.known.plain_functions.contains(&reduced.term) => break,
                Node::Pi(_, _, codomain) => {
                    passed.extend(Some(reduced.term).filter(|&function| function != ty));
                    ty = codomain;
                }
                Node::Def(def, _)
                    if self.eval.sig.get(def).record().is_some() || self.metas.open_definitions.contains(&def) =>
                {
                    return false;
                }
                _ if matches!(self.eval.as_cube(reduced.term), Some((Cube::IsOne | Cube::Sub, _))) => return false,
                _ if reduced.stuck == Stuck::Rigid => break,
                _ => return false,
            }
        }
        if !self.is_speculating() {
            self.known.plain_functions.extend(passed);
        }
        true
    }
}
