//! Generalisation over `variable`s.
//!
//! Which variables there will be, and in what order, is known only once the type is checked. Until then each is a
//! meta, and the context has one placeholder for them all, so that whatever is left unsolved can still use them.

use rustc_hash::FxHashMap;

use super::open_sort::SortUse;
use crate::diagnostic::Fallible;
use crate::elab::{Bound, Elab, Env, Local};
use crate::eval::Telescope;
use crate::scope::ast::{Hiding, Mentioned, Parameters, QName, Relevance, Scheme};
use crate::syntax::symbol::Symbol;
use crate::term::Family;
use crate::term::definition::{Constructor, Field, Kind, Record, Seal};
use crate::term::{Binder, Context, Elim, Elims, Meta, Node, Term};
use crate::unify::{MetaKind, Resort, Unifier};

/// What becomes of the holes that a type leaves unsolved, apart from those in the types of its variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Holes {
    Keep,
    /// In the declaration of this `variable`.
    Generalize(QName),
}

/// A generalisation in progress.
struct Pending<'a> {
    outer: Context<'a>,
    /// The type of the placeholder.
    bundle: Meta,
    first_constraint: usize,
    /// The variables, mentioned and nested, in the order that they were made.
    variables: Vec<(Term, Binder)>,
    sort_levels: Vec<SortUse>,
}

impl<'a> Elab<'a> {
    /// A type, with a Π for each generalised variable, and the number of those.
    pub(crate) fn check_scheme(&mut self, env: &Env<'a>, scheme: &Scheme<'a>, holes: Holes) -> Fallible<(Term, u32)> {
        self.check_scheme_with(env, scheme, holes, |_, _, _| Ok(()))
    }

    /// As [`Elab::check_scheme`]. `constrain` sees the type before anything is generalised, if anything will be.
    pub(crate) fn check_scheme_with(
        &mut self,
        env: &Env<'a>,
        scheme: &Scheme<'a>,
        holes: Holes,
        constrain: impl FnOnce(&mut Self, &Env<'a>, Term) -> Fallible<()>,
    ) -> Fallible<(Term, u32)> {
        if scheme.variables.is_empty() && holes == Holes::Keep {
            return Ok((self.check_type(env, scheme.ty), 0));
        }
        let mut inner = *env;
        let pending = self.begin_generalizing(&mut inner, scheme.variables.iter().copied());
        let ty = self.check_type(&inner, scheme.ty);
        constrain(self, &inner, ty)?;
        let (context, values) = self.at(scheme.ty.span, |elab| elab.generalize(pending, &mut inner, &[ty], holes))?;
        let ty = self.eval().zonk(ty);
        let ty = self.eval().substitute(ty, &values);
        Ok((self.eval().pi_over(context, env.context.len(), ty), context.len() - env.context.len()))
    }

    /// Adds a telescope to the context, after the variables that it generalises.
    pub(crate) fn bind_parameters(&mut self, env: &mut Env<'a>, parameters: &Parameters<'a>) -> Fallible<()> {
        if parameters.variables.is_empty() {
            return self.bind_telescope(env, parameters.bindings);
        }
        let pending = self.begin_generalizing(env, parameters.variables.iter().map(|&(name, _)| name));
        for &(Mentioned { name, .. }, id) in parameters.variables {
            let callee = self.generalized(&self.in_type(&env.under(Relevance::Irrelevant)), name)?;
            let (value, modality) = (self.finish(&callee), self.sig().lookup(name.def).modality);
            env.define(self.arena, Local::Var { id, value, ty: callee.ty, modality, bound: Bound::Argument });
        }
        self.bind_telescope(env, parameters.bindings)?;
        let (context, values) = self.generalize(pending, env, &[], Holes::Keep)?;
        *env = env.mapped(self.eval(), context, |eval, term| {
            let term = eval.zonk(term);
            Some(eval.substitute(term, &values))
        });
        Ok(())
    }

    fn begin_generalizing(&mut self, env: &mut Env<'a>, names: impl Iterator<Item = Mentioned<'a>>) -> Pending<'a> {
        let (outer, first_constraint) = (env.context, self.solver.constraint_count());
        let (bundle, bundle_type) = self.solver.new_meta(outer, Term::ANY_SORT, MetaKind::Rigid, env.usage);
        env.assume(self.eval(), Binder::PLAIN, bundle_type);
        let (mut variables, mut sort_levels) = (Vec::new(), Vec::new());
        for Mentioned { name, spelling } in names {
            let def = self.eval().sig.handle(name.def);
            let (definition, callee) = (self.sig().get(def), self.resolve_name(env, def, name.via));
            let (hiding, fresh) = match &definition.kind {
                Kind::Variable(variable) => (variable.hiding, variable.fresh),
                _ => (Hiding::Hidden, 0),
            };
            let unapplied =
                if name.via.is_empty() { definition.context_len - callee.arguments.len() as u32 } else { 0 };
            let (mut telescope, mut parameters) = (Telescope::new(callee.ty), callee.arguments.clone());
            for place in 0..unapplied + fresh {
                let Some(binder) = telescope.peek(self.eval()) else { break };
                let domain = telescope.domain(self.eval());
                let open = place.checked_sub(unapplied).and_then(|place| self.open_sort_at(name.def, place));
                let nested = open.and_then(|open| self.known_level(open, &parameters)).unwrap_or_else(|| {
                    let hole = self.solver.hole(env.context, domain, env.usage);
                    sort_levels.extend(open.map(|open| (open, hole)));
                    hole
                });
                let hiding = if binder.hiding == Hiding::Visible { Hiding::Hidden } else { binder.hiding };
                variables.push((
                    nested,
                    Binder::new(hiding, binder.modality, Symbol::new(&format!("{spelling}.{}", binder.name))),
                ));
                telescope.push(self.view(), nested);
                parameters.push(nested.into());
            }
            let ty = telescope.rest(self.eval());
            let is_level = self.options.type_in_type && self.eval().is_level_type(ty);
            if is_level || self.solver.singleton_value(env.context, ty).is_some() {
                let message = format!("`{}` cannot be generalised, since its type has only one value", definition.name);
                self.report(self.error("misplaced-variable", message));
            }
            let (_, value) = self.solver.new_meta(env.context, ty, MetaKind::Rigid, env.usage);
            let hiding = if hiding == Hiding::Visible { Hiding::Hidden } else { hiding };
            variables.push((value, Binder::new(hiding, definition.modality, spelling)));
            env.define(self.arena, Local::Generalized { name: name.def, value, ty });
        }
        Pending { outer, bundle, first_constraint, variables, sort_levels }
    }

    /// A level that is not named, and that an equation still constrains, is left for the definition to solve.
    fn release_constrained_levels(&mut self, pending: &Pending<'a>, env: &Env<'a>) {
        for constraint in self.solver.stuck_from(pending.first_constraint) {
            let crate::unify::Goal::Levels(left, right) = constraint.goal else { continue };
            for meta in [self.eval().metas_of(left), self.eval().metas_of(right)].concat() {
                let is_nested = pending.variables.iter().any(|&(term, binder)| {
                    matches!(self.view().node(term), Node::Meta(own, _) if own == meta)
                        && binder.name.to_string().contains('.')
                });
                let info = self.solver.meta_info(meta);
                if is_nested && !self.view().is_solved(meta) && self.view().top(info.ty) == 0 {
                    let outside = self.solver.hole(pending.outer, info.ty, env.usage);
                    self.solver.solve(meta, outside);
                }
            }
        }
    }

    /// Puts the variables in the placeholder's place. Returns the new context, and the values of the old levels.
    fn generalize(
        &mut self,
        pending: Pending<'a>,
        env: &mut Env<'a>,
        results: &[Term],
        holes: Holes,
    ) -> Fallible<(Context<'a>, Elims)> {
        self.solve_pending(pending.bundle.0);
        // A size that an inequation constrains cannot be any size, so it is chosen and not generalised.
        while self.options.sized_types
            && (self.solver.resort_to(Resort::SizeBounds(pending.first_constraint))
                || self.solver.resort_to(Resort::ConstrainedSizes(pending.first_constraint)))
        {
            self.solve_pending(pending.bundle.0);
        }
        let open_sorts = match holes {
            Holes::Keep => {
                self.fix_sorts(&pending.sort_levels)?;
                Vec::new()
            }
            Holes::Generalize(_) => {
                self.learn_sorts(&pending.sort_levels);
                self.give_sorts(pending.bundle.0 + 1)
            }
        };
        self.release_constrained_levels(&pending, env);
        self.settle();
        let (start, end) = (pending.outer.len(), env.context.len());
        let chosen = self.choose_variables(&pending, holes);
        if let Holes::Generalize(name) = holes {
            self.note_open_sorts(name, &open_sorts, &chosen);
        }
        let later = env.context.variables_from(start + 1);
        // Solutions are filled in now, since a variable is about to be solved by a level outside its own context.
        *env = env.mapped(self.eval(), env.context, |eval, term| Some(eval.zonk(term)));
        let types: Vec<Term> = chosen.iter().map(|&(meta, _)| self.solver.meta_info(meta).ty).collect();
        let parts: Vec<Term> = types
            .into_iter()
            .chain(later.iter().map(|variable| variable.ty))
            .chain(results.iter().copied())
            .map(|term| self.eval().zonk(term))
            .collect();
        let trial = self.solver.begin_trial();
        for (level, &(meta, _)) in (end..).zip(&chosen) {
            let variable = self.eval().var(level);
            self.solver.solve(meta, variable);
        }
        let parts: Vec<Term> = parts.into_iter().map(|part| self.eval().zonk(part)).collect();
        let has_leftovers = self.solver.unsolved_from(pending.bundle.0 + 1).len()
            + self.solver.stuck_from(pending.first_constraint).len()
            > 0;
        self.solver.end_trial(trial);
        let mut values = Elims::from_slice(self.eval().variables(start));
        let count = chosen.len() as u32;
        let new_variables = &self.eval().variables(start + count + later.len() as u32)[start as usize..];
        values.push(Term::UNKNOWN.into());
        values.extend_from_slice(&new_variables[count as usize..]);
        values.extend_from_slice(&new_variables[..count as usize]);
        let mut context = pending.outer;
        for (&(_, binder), &ty) in chosen.iter().zip(&parts) {
            if self.eval().mentions(ty, start) {
                return Err(self.error("unsolved-meta", "the type of a generalised variable is not determined"));
            }
            context = context.push(self.arena, binder, self.eval().substitute(ty, &values));
        }
        // A module that a `let` has applied takes the placeholder as one of its parameters.
        let takes_bundle =
            |local: &Local| matches!(*local, Local::Section(_, it) if self.view().elims(it).len() > start as usize);
        if has_leftovers
            || env.locals().any(takes_bundle)
            || parts.iter().any(|&part| self.eval().mentions(part, start))
        {
            values[start as usize] = self.declare_bundle(env, &pending, context, &chosen).into();
            values.truncate(end as usize);
        } else {
            self.solver.solve(pending.bundle, Term::SET);
            for (level, &(meta, _)) in (end..).zip(&chosen) {
                let variable = self.eval().var(level);
                self.solver.solve(meta, variable);
            }
        }
        for variable in later {
            let ty = self.eval().zonk(variable.ty);
            context = context.push(self.arena, variable.binder, self.eval().substitute(ty, &values));
        }
        Ok((context, values))
    }

    /// The metas to generalise, each after those that its type mentions.
    fn choose_variables(&mut self, pending: &Pending<'a>, holes: Holes) -> Vec<(Meta, Binder)> {
        let mut binders: FxHashMap<Meta, Binder> = FxHashMap::default();
        let mut roots = Vec::new();
        for &(term, binder) in &pending.variables {
            if let Node::Meta(meta, _) = self.view().node(term)
                && !self.view().is_solved(meta)
            {
                binders.insert(meta, binder);
                roots.push(meta);
            }
        }

        for &(term, binder) in &pending.variables {
            // The holes inside a variable's value are numbered under its name.
            let value = self.eval().resolve(term);
            let is_whole = matches!(self.view().node(value), Node::Meta(..));
            for (number, meta) in (1..).zip(self.eval().metas_of(term)) {
                let name = || if is_whole { binder.name } else { Symbol::new(&format!("{}.{number}", binder.name)) };
                binders.entry(meta).or_insert_with(|| Binder::new(Hiding::Hidden, binder.relevance(), name()));
                roots.push(meta);
            }
        }
        if holes != Holes::Keep {
            roots.extend(self.solver.unsolved_from(pending.bundle.0 + 1));
        }
        let (mut chosen, mut seen) = (Vec::new(), rustc_hash::FxHashSet::default());

        let mut stack: Vec<(Meta, bool)> = roots.into_iter().rev().map(|meta| (meta, false)).collect();
        while let Some((meta, is_ready)) = stack.pop() {
            let info = self.solver.meta_info(meta);
            let is_eligible =
                meta > pending.bundle && info.context.len() == pending.outer.len() + 1 && info.ty != Term::ANY_SORT;
            if is_ready {
                let unnamed =
                    || Binder::new(Hiding::Hidden, Relevance::Relevant, Symbol::new(&(chosen.len() + 1).to_string()));
                let binder = binders.get(&meta).copied().unwrap_or_else(unnamed);
                chosen.push((meta, binder));
            } else if is_eligible && !info.kind.is_stand_in() && seen.insert(meta) {
                stack.push((meta, true));
                stack.extend(self.eval().metas_of(info.ty).into_iter().rev().map(|needed| (needed, false)));
            }
        }
        chosen
    }

    /// Makes the placeholder a record of the variables, which are those of `context` after the outer ones.
    /// Returns that record.
    fn declare_bundle(
        &mut self,
        env: &Env<'a>,
        pending: &Pending<'a>,
        context: Context<'a>,
        chosen: &[(Meta, Binder)],
    ) -> Term {
        let (outer, parameters) = (pending.outer, pending.outer.len());
        let (name, constructor) = (self.eval().sig.fresh_name(), self.eval().sig.fresh_name());
        let fields: Vec<_> = chosen.iter().map(|_| self.eval().sig.fresh_name()).collect();
        let mut outside = *env;
        outside.context = outer;
        let declare = |elab: &mut Self, name, text: &str, kind, context, ty| {
            let mut definition = elab.describe_definition(&outside, name, text, kind);
            (definition.seal, definition.modality) = (Seal::Open, Default::default());
            elab.declare(name, definition, context, ty)
        };
        let record = Record {
            parameters,
            constructor: Some(constructor),
            fields: fields.clone(),
            eta: true,
            eta_is_declared: true,
            induction: None,
            pattern: true,
            recursive: false,
            unguarded: false,
        };
        let large = self.eval().intern(Node::Omega(Family::Set, u32::MAX - 1));
        let def = declare(self, name, "(generalised variables)", Kind::Record(record), outer, large);
        let own = self.eval().variables(parameters);
        let ty = self.eval().def(def, own);
        let info = Constructor::new(name, 0, parameters, chosen.len() as u32);
        let constructor = declare(self, constructor, "variables", Kind::Constructor(info), context, ty);
        self.solver.solve(pending.bundle, ty);
        let (inside, bundle) = (outer.push(self.arena, Binder::PLAIN, ty), self.eval().var(parameters));
        let mut values = Elims::from_slice(own);
        for (position, (&field, &(meta, binder))) in (0..).zip(fields.iter().zip(chosen)) {
            let info =
                Field { record: name, position, parameters, hiding: Hiding::Visible, overlap: false, recursive: false };
            let field_type = self.eval().substitute(context.get(parameters + position).ty, &values);
            let field = declare(self, field, &binder.name.text(), Kind::Field(info), inside, field_type);
            let value = self.eval().project(bundle, field);
            values.push(value.into());
            self.solver.solve(meta, value);
        }
        let variables: &[Elim] = &self.eval().variables(context.len())[parameters as usize..];
        self.eval().con(constructor, variables)
    }
}
