//! Instance search: a constraint that is solved when exactly one candidate can fit.

use rustc_hash::FxHashMap;

use crate::diagnostic::{Fallible, Problem};
use crate::elab::tasks::Task;
use crate::elab::{Elab, Env, Local};
use crate::eval::Telescope;
use crate::scope::ast::{Hiding, Overlap, QName, Relevance};
use crate::stats::{Counter, Phase};
use crate::term::modality::Quantity;
use crate::term::{Def, Meta, Node, Term, nested};
use crate::unify::{Constraint, Convertible, Failed, Goal, MetaKind, Trial, Unifier};

#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub(crate) env: Env<'a>,
    pub(crate) meta: Meta,
    depth: u32,
    /// The searches that arise with no comparison of types between them have one number.
    pub(crate) batch: u32,
}

/// The goals without metas that one search has met among its candidates' arguments, each with its hole.
/// What else decides the candidates is the same for all that are in the search's own context.
struct Answers {
    context_len: u32,
    holes: FxHashMap<(Term, Relevance, Quantity), Term>,
}

#[derive(Clone, Copy)]
struct Candidate {
    value: Term,
    ty: Term,
    overlap: Overlap,
    origin: Origin,
    /// The value with all its arguments, once a trial has found them.
    settled: Option<Term>,
    /// Whether a trial has left the comparison of its type waiting for a meta of the goal.
    is_in_doubt: bool,
    /// In an irrelevant position, whether a trial has left none of that comparison waiting.
    is_sure: bool,
}

impl Candidate {
    fn new(value: Term, ty: Term, overlap: Overlap, origin: Origin) -> Candidate {
        Candidate { value, ty, overlap, origin, settled: None, is_in_doubt: false, is_sure: false }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Origin {
    Local,
    /// A field marked `overlap`.
    SharedField,
    Named(QName),
}

/// Backtracking has passed `--instance-search-depth`, which ends the whole search.
struct TooDeep;

enum Fit {
    No,
    /// The candidate, with what the trial has found.
    Yes(Candidate),
}

/// How far the consequences of choosing a candidate are followed.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Scrutiny {
    /// Not at all: the candidate has no rival, so it is taken if its type fits, and they are followed then.
    Type,
    Equations,
    /// The expressions that wait for a type are checked too.
    Expressions,
}

impl<'a> Elab<'a> {
    /// A term of the given type, for instance search to find.
    pub(crate) fn instance_hole(&mut self, env: &Env<'a>, ty: Term, depth: u32) -> Term {
        let (meta, term) = self.solver.new_meta(env.context, ty, MetaKind::Instance, env.usage);
        self.tasks.held.push(Search { env: *env, meta, depth, batch: self.tasks.batch });
        self.note_omission(env, term, ty)
    }

    pub(crate) fn search_instance(&mut self, search: Search<'a>) -> Fallible<()> {
        let phase = self.eval().stats.enter(Phase::Instances);
        let mut answers = Answers { context_len: search.env.context.len(), holes: FxHashMap::default() };
        let queued = self.solver.awake_count();
        let result = self.search_all(&[search], &mut answers);
        if result.is_ok() && self.view().is_solved(search.meta) {
            self.settle_consequences(queued);
            if !self.tasks.held.is_empty() {
                nested!(self.eval(), self.flush());
            }
        }
        self.eval().stats.leave(phase);
        result
    }

    /// Goes depth first and stops at the first failure: a search that branches for ever then meets
    /// `--instance-search-depth` after that many steps, and only once.
    fn search_all(&mut self, searches: &[Search<'a>], answers: &mut Answers) -> Fallible<()> {
        let result = searches.iter().try_for_each(|&search| nested!(self.eval(), self.search_once(search, answers)));
        for search in searches.iter().filter(|_| result.is_err()) {
            if !self.view().is_solved(search.meta) {
                self.solver.solve(search.meta, Term::ERROR);
            }
        }
        result
    }

    /// A goal that comes up again gets the same answer, so a tree of instances costs as much as its DAG.
    fn search_once(&mut self, search: Search<'a>, answers: &mut Answers) -> Fallible<()> {
        let Search { env, meta, depth, .. } = search;
        let (ty, hole) = (self.solver.meta_info(meta).ty, self.eval().own_term(meta));
        let ty = (depth > 0 && env.context.len() == answers.context_len).then(|| self.eval().zonk(ty));
        let key = ty.filter(|&ty| !self.view().has_meta(ty)).map(|ty| (ty, env.usage.position, env.stage.quantity()));
        if let Some((&(ty, ..), &known)) = key.and_then(|key| answers.holes.get_key_value(&key))
            && !self.view().is_solved(meta)
        {
            return self.require(env.context, Goal::Equal { ty, left: hole, right: known });
        }
        self.search_now(search, answers)?;
        answers.holes.extend(key.filter(|_| self.view().is_solved(meta)).map(|key| (key, hole)));
        Ok(())
    }

    fn search_now(&mut self, search: Search<'a>, answers: &mut Answers) -> Fallible<()> {
        // A value that unification has found must still be that of an instance.
        let hole = self.eval().own_term(search.meta);
        let is_irrelevant = search.env.usage.position == Relevance::Irrelevant;
        // Pruning finds no value: it only leaves a smaller meta, which no other search is for.
        let found = self.eval().resolve(hole);
        let is_open = matches!(self.view().node(found), Node::Meta(meta, _) if self.solver.meta_info(meta).origin == self.solver.meta_info(search.meta).origin);
        if !is_open && (is_irrelevant || found == Term::ERROR) {
            return Ok(());
        }
        let ty = self.solver.meta_info(search.meta).ty;
        if search.depth > self.options.instance_search_depth {
            return Err(self.too_deep(search));
        }
        let (env, goal) = self.open_goal(&search.env, ty);
        let goal = self.eval().reduce(goal);
        if goal.term == Term::ERROR {
            let error = self.skip();
            self.solver.solve(search.meta, error);
            return Ok(());
        }
        let is_rigid = goal.blocker().is_none_or(|meta| self.solver.meta_info(meta).kind == MetaKind::Rigid);
        if is_rigid && !matches!(self.view().node(goal.term), Node::Def(..) | Node::Var(..) | Node::Meta(..)) {
            let message = "instance search is only for a type that has a name at its head";
            return Err(self.type_error(search.env.context, "no-instance", message, ty));
        }
        // A variable of an unknown type may bring candidates. If that type is a call of a meta, only the search may
        // be able to find it, so it goes ahead once all else has stopped.
        let hidden = is_rigid.then(|| self.hidden_candidates(&env)).flatten();
        let is_rigid =
            is_rigid && hidden.is_none_or(|meta| !self.is_type_of_variable(&env, meta) && self.tasks.may_choose());
        let fitting = if is_rigid { self.fitting(&env, goal.term, search) } else { Ok(Vec::new()) };
        // A goal with metas may fit a recursive instance for ever, and fit none once they are solved.
        let (fitting, is_rigid) = match fitting {
            Ok(fitting) => (fitting, is_rigid),
            Err(TooDeep) if !self.eval().metas_of(goal.term).is_empty() && !self.is_last_resort() => {
                (Vec::new(), false)
            }
            Err(TooDeep) => return Err(self.too_deep(search)),
        };
        match fitting[..] {
            [] if is_rigid && hidden.is_none() => {
                Err(self.type_error(search.env.context, "no-instance", "no instance of this type is in scope", ty))
            }
            [only] => {
                if let Origin::Named(name) = only.origin {
                    self.reliance.instances.insert(name);
                }
                let held = self.tasks.held.len();
                let mut tactics = Vec::new();
                let (value, actual) = self.saturate(&env, only, search.depth + 1, &mut tactics);
                let arguments = self.tasks.held.split_off(held);
                let value = self.opened_in_block(value);
                let guard = self.equate_types(env.context, actual, goal.term)?;
                let value = guard.map_or(value, |guard| self.guarded(guard, env.context, env.usage, goal.term, value));
                let value = self.eval().lambda_over(env.context, search.env.context.len(), value);

                self.require(search.env.context, Goal::Equal { ty, left: hole, right: value })?;
                tactics.into_iter().for_each(|(env, tactic, hole)| self.enqueue_tactic(&env, tactic, hole));
                // An expression that saw the instance without its arguments would fix them by guesswork.
                if !arguments.is_empty() {
                    self.settle_equations();
                }
                self.search_all(&arguments, answers)
            }
            _ => {
                let types = fitting.iter().map(|candidate| candidate.ty).chain([goal.term]);
                let blockers: Vec<Meta> =
                    types.chain([hole]).flat_map(|term| self.eval().blockers_of(term)).chain(hidden).collect();
                self.tasks.undecided.push(self.solver.constraint_count());
                let task = self.add_task(Task::Instance(search));
                self.solver.sleep(search.env.context, task, &blockers);
                Ok(())
            }
        }
    }

    /// An instance of the open block as its record, if it is one. Termination then sees which function a field is.
    fn opened_in_block(&mut self, value: Term) -> Term {
        let Node::Def(def, _) = self.view().node(value) else { return value };
        if !self.view().live_definitions().contains(&def) {
            return value;
        }
        let record = self.eval().whnf(value);
        match self.view().node(record) {
            Node::Con(constructor, _) if self.eval().eta_record_of(constructor).is_some() => record,
            _ => value,
        }
    }

    fn too_deep(&mut self, search: Search<'a>) -> Box<Problem> {
        let message = "instance search goes deeper than --instance-search-depth";
        self.type_error(search.env.context, "instance-depth", message, self.solver.meta_info(search.meta).ty)
    }

    /// A meta that hides the type of a variable, or of a field of one. It may turn out to have instance fields.
    fn hidden_candidates(&mut self, env: &Env<'a>) -> Option<Meta> {
        (0..).zip(env.context.variables_from(0)).find_map(|(level, variable)| {
            let value = self.eval().var(level);
            self.hidden_type(value, variable.ty, &mut Vec::new())
        })
    }

    /// Whether a meta stands for the whole type of a variable, of which nothing is known then.
    fn is_type_of_variable(&mut self, env: &Env<'a>, meta: Meta) -> bool {
        let own = self.eval().own_term(meta);
        env.context.variables_from(0).into_iter().any(|variable| self.eval().resolve(variable.ty) == own)
    }

    /// `inside` holds the records on the way here.
    fn hidden_type(&mut self, value: Term, ty: Term, inside: &mut Vec<Def>) -> Option<Meta> {
        let ty = self.eval().zonk(ty);
        if !self.view().has_meta(ty) {
            return None;
        }
        let ty = self.eval().reduce(ty);
        if let Some(blocker) = ty.blocker() {
            return (self.solver.meta_info(blocker).kind != MetaKind::Rigid).then_some(blocker);
        }
        let found =
            self.eval().eta_record(ty.term).filter(|found| !(found.record.recursive && inside.contains(&found.def)))?;
        inside.push(found.def);
        let blocker = found.record.fields.iter().find_map(|&name| {
            self.eval().step();
            let field = self.eval().sig.handle(name);
            let (part, ty) =
                (self.eval().project(value, field), self.eval().type_of_field(field, found.parameters, value));
            crate::stack::grow(|| self.hidden_type(part, ty, inside))
        });
        inside.pop();
        blocker
    }

    /// Moves the arguments of a goal into the context.
    fn open_goal(&mut self, env: &Env<'a>, ty: Term) -> (Env<'a>, Term) {
        let (mut env, mut telescope) = (*env, Telescope::new(ty));
        while let Some(binder) = telescope.peek(self.eval()).filter(|binder| binder.hiding != Hiding::Visible) {
            self.enter(&mut env, &mut telescope, binder);
        }
        (env, telescope.rest(self.eval()))
    }

    /// A candidate applied to holes for all its hidden arguments, and the type of that. `tactics` gets the holes that have one:
    /// it runs only once the goal has told what it can of the other arguments.
    fn saturate(
        &mut self,
        env: &Env<'a>,
        candidate: Candidate,
        depth: u32,
        tactics: &mut Vec<(Env<'a>, Term, Term)>,
    ) -> (Term, Term) {
        let (mut telescope, mut arguments) = (Telescope::new(candidate.ty), crate::term::Elims::new());
        while let Some(binder) = telescope.peek(self.eval()).filter(|binder| binder.hiding != Hiding::Visible) {
            let domain = telescope.domain(self.eval());
            let argument = match binder.hiding {
                Hiding::Instance => self.instance_hole(&self.inside(env, binder.modality), domain, depth),
                _ if let Some((ty, tactic)) = self.view().tactic_of(domain) => {
                    let env = self.inside(env, binder.modality);
                    let hole = self.omitted(&env, ty);
                    tactics.push((env, tactic, hole));
                    hole
                }
                _ => self.implicit_argument(env, binder, domain),
            };
            telescope.push(self.view(), argument);
            arguments.push(self.eval().argument_for(binder, argument).into());
        }
        (self.eval().apply(candidate.value, &arguments), telescope.rest(self.eval()))
    }

    /// The candidates that may solve the goal, without those that duplicate or yield to another.
    fn fitting(
        &mut self,
        env: &Env<'a>,
        goal: Term,
        Search { meta, depth, .. }: Search<'a>,
    ) -> Result<Vec<Candidate>, TooDeep> {
        let mut fitting: Vec<Candidate> = Vec::new();
        let candidates = self.candidates(env, goal);
        let is_irrelevant = env.usage.position == Relevance::Irrelevant;
        let may_overlap = candidates.iter().any(|candidate| candidate.overlap != Overlap::Never);
        let is_alone = candidates.len() == 1 && !self.options.backtracking_instance_search;
        let scrutiny = if is_alone { Scrutiny::Type } else { Scrutiny::Equations };
        for candidate in candidates {
            self.eval().stats.count(Counter::InstanceCandidates);
            self.eval().step();
            let Fit::Yes(candidate) = self.try_candidate(env, candidate, goal, Some(meta), depth, scrutiny)? else {
                continue;
            };
            // Any value will do for an irrelevant argument.
            if is_irrelevant && !may_overlap && candidate.settled.is_some() {
                return Ok(vec![candidate]);
            }
            fitting.push(candidate);
        }
        // A duplicate may have a more specific type than its twin.
        if fitting.iter().all(|candidate| candidate.overlap == Overlap::Never) {
            self.drop_duplicates(env, goal, &mut fitting);
        }
        // A lone candidate is taken, and what it wakes then runs anyway.
        if fitting.len() > 1 && self.view().has_meta(goal) {
            fitting.retain(|&it| {
                !matches!(self.try_candidate(env, it, goal, Some(meta), depth, Scrutiny::Expressions), Ok(Fit::No))
            });
        }
        if fitting.len() > 1 {
            self.resolve_overlap(env, goal, &mut fitting);
        }
        if let Some(&any) = fitting.iter().find(|candidate| is_irrelevant && candidate.settled.is_some())
            && !self.tasks.is_putting_off()
        {
            fitting = vec![any];
        }
        // Where each has arguments left to find, one whose type fits for certain comes first.
        if is_irrelevant && fitting.len() > 1 && self.tasks.may_choose() {
            fitting = vec![*fitting.iter().find(|candidate| candidate.is_sure).unwrap_or(&fitting[0])];
        }
        Ok(fitting)
    }

    fn drop_duplicates(&mut self, env: &Env<'a>, goal: Term, fitting: &mut Vec<Candidate>) {
        let mut values = Vec::new();
        fitting.retain(|candidate| {
            candidate.settled.is_none_or(|value| {
                let is_new = values
                    .iter()
                    .all(|&known| self.solver.convertible(env.context, goal, known, value) != Convertible::Yes);
                values.extend(is_new.then_some(value));
                is_new
            })
        });
    }

    /// Tries a candidate and takes it back. Without a meta, only the types are compared.
    fn try_candidate(
        &mut self,
        env: &Env<'a>,
        candidate: Candidate,
        goal: Term,
        meta: Option<Meta>,
        depth: u32,
        scrutiny: Scrutiny,
    ) -> Result<Fit, TooDeep> {
        let (held, first_meta, constraints) =
            (self.tasks.held.len(), self.solver.meta_count(), self.solver.constraint_count());
        let unknowns = if scrutiny == Scrutiny::Type { Vec::new() } else { self.eval().metas_of(goal) };
        let trial = self.solver.begin_trial();
        let (value, actual) = self.saturate(env, candidate, depth + 1, &mut Vec::new());
        let mut fits = self.solver.subtype(env.context, actual, goal).is_ok();
        if !fits || scrutiny == Scrutiny::Type {
            self.tasks.held.truncate(held);
            self.solver.end_trial(trial);
            return Ok(if fits { Fit::Yes(candidate) } else { Fit::No });
        }
        let is_sure = env.usage.position != Relevance::Irrelevant || self.solver.constraint_count() == constraints;
        let postponed = self.solver.stuck_from(constraints);
        // As in Agda, a value that unification has found rules no candidate out.
        let is_here = |meta| self.solver.meta_info(meta).context.len() == env.context.len();
        if let Some(meta) = meta.filter(|&meta| is_here(meta) && !self.view().is_solved(meta)) {
            // The equation waits if the value leads back to the meta through a definition, where reduction would loop.
            let hole = self.eval().own_term(meta);
            fits = self.solver.unify(env.context, goal, hole, value).is_ok();
        }
        fits = fits && self.consequences_agree(&trial, scrutiny);
        let waits = if fits && !postponed.is_empty() { self.still_waits(&postponed, &unknowns) } else { Ok(false) };
        let is_in_doubt = matches!(waits, Ok(true));
        fits &= waits.is_ok();
        let searches = self.tasks.held.split_off(held);
        if fits && meta.is_some() && self.options.backtracking_instance_search {
            let mut outcomes = searches.into_iter().map(|search| nested!(self.eval(), self.may_succeed(search)));
            match outcomes.find(|outcome| !matches!(outcome, Ok(true))) {
                Some(Err(TooDeep)) => {
                    self.solver.end_trial(trial);
                    return Err(TooDeep);
                }
                failure => fits = failure.is_none(),
            }
        }
        let mut value = self.eval().zonk(value);
        if fits && self.view().has_meta(value) {
            value = self.eval().whnf(value);
        }
        let is_settled = is_sure && self.eval().metas_of(value).iter().all(|meta| meta.0 < first_meta);
        self.solver.end_trial(trial);
        Ok(if fits {
            Fit::Yes(Candidate { settled: is_settled.then_some(value), is_in_doubt, is_sure, ..candidate })
        } else {
            Fit::No
        })
    }

    /// Takes up again what a trial has postponed, and says whether some of it still waits for one of the metas.
    /// Equations between levels alone keep a choice waiting only until all else has stopped.
    fn still_waits(&mut self, postponed: &[Constraint<'a>], metas: &[Meta]) -> Result<bool, Failed> {
        let start = self.solver.constraint_count();
        for it in postponed {
            self.solver.pursue(it.context, it.goal)?;
        }
        let stuck = self.solver.stuck_from(start);
        let waits = stuck.iter().any(|constraint| {
            let (Goal::Equal { left, right, .. } | Goal::Levels(left, right)) = constraint.goal else { return false };
            [left, right].into_iter().any(|side| {
                self.eval()
                    .blockers_of(side)
                    .iter()
                    .any(|&meta| metas.contains(&meta) && self.solver.meta_info(meta).is_assignable())
            })
        });
        Ok(waits && (stuck.iter().any(|it| matches!(it.goal, Goal::Equal { .. })) || !self.tasks.may_choose()))
    }

    /// Whether the solutions of a speculation leave what waits for them solvable.
    fn consequences_agree(&mut self, trial: &Trial, scrutiny: Scrutiny) -> bool {
        let mut progress = trial.start();
        loop {
            match self.solver.run_in_trial(&mut progress) {
                Ok(Some((task, woken))) if scrutiny == Scrutiny::Equations || self.probe(task, woken.sealing) => {}
                outcome => return matches!(outcome, Ok(None)),
            }
        }
    }

    /// With `--backtracking-instance-search`: whether a candidate's own instance argument has any candidate.
    fn may_succeed(&mut self, search: Search<'a>) -> Result<bool, TooDeep> {
        let ty = self.solver.meta_info(search.meta).ty;
        let (env, goal) = self.open_goal(&search.env, ty);
        let goal = self.eval().reduce(goal);
        if self.view().is_solved(search.meta) || goal.blocker().is_some() {
            return Ok(true);
        }
        if search.depth > self.options.instance_search_depth {
            return Err(TooDeep);
        }
        let fitting = self.fitting(&env, goal.term, search)?;
        // With its arguments filled in, the candidate may turn out to duplicate another.
        if let [Candidate { settled: Some(value), .. }] = fitting[..]
            && self.eval().metas_of(goal.term).is_empty()
        {
            let hole = self.eval().own_term(search.meta);
            let value = self.eval().lambda_over(env.context, search.env.context.len(), value);
            return Ok(self.solver.unify(search.env.context, ty, hole, value).is_ok());
        }
        Ok(!fitting.is_empty())
    }

    /// For `getInstances`: each candidate that may have the type, with its own type, the more specific first; and the
    /// environment that they are in. On failure, the meta that hides the type.
    pub(crate) fn instances_of(&mut self, env: &Env<'a>, ty: Term) -> Result<(Env<'a>, Vec<(Term, Term)>), Meta> {
        let (env, goal) = self.open_goal(env, ty);
        let goal = self.eval().reduce(goal);
        goal.blocker().map_or(Ok(()), Err)?;
        let mut sorted: Vec<Candidate> = Vec::new();
        for candidate in self.candidates(&env, goal.term) {
            if !matches!(self.try_candidate(&env, candidate, goal.term, None, 0, Scrutiny::Equations), Ok(Fit::No)) {
                let place = sorted.iter().position(|&other| {
                    self.specialises(&env, candidate, other) && !self.specialises(&env, other, candidate)
                });
                sorted.insert(place.unwrap_or(sorted.len()), candidate);
            }
        }
        Ok((env, sorted.into_iter().map(|candidate| (candidate.value, candidate.ty)).collect()))
    }

    fn resolve_overlap(&mut self, env: &Env<'a>, goal: Term, fitting: &mut Vec<Candidate>) {
        if fitting.iter().all(|candidate| candidate.origin == Origin::SharedField) {
            return fitting.truncate(1);
        }
        if fitting.iter().all(|candidate| candidate.overlap == Overlap::Never) {
            return;
        }
        // As in Agda, the more specific candidate wins even where it is what solves the goal's metas.
        if self.options.lazy_instances
            && fitting.iter().any(|candidate| self.hides_mark(goal, candidate.ty))
            && !self.tasks.may_choose()
        {
            return;
        }
        let is_incoherent = |candidate: &Candidate| candidate.overlap == Overlap::Incoherent;
        if fitting.iter().any(|candidate| candidate.is_in_doubt) {
            self.drop_duplicates(env, goal, fitting);
            if fitting[1..].iter().all(is_incoherent) && (is_incoherent(&fitting[0]) || fitting[0].settled.is_some()) {
                fitting.truncate(1);
            }
            return;
        }
        let all = fitting.clone();
        fitting.retain(|&general| {
            !all.iter().any(|&special| {
                let may_yield =
                    matches!(general.overlap, Overlap::Overlappable | Overlap::Overlaps | Overlap::Incoherent)
                        || matches!(special.overlap, Overlap::Overlapping | Overlap::Overlaps | Overlap::Incoherent);
                may_yield && self.specialises(env, special, general) && !self.specialises(env, general, special)
            })
        });
        fitting.sort_by_key(is_incoherent);
        self.drop_duplicates(env, goal, fitting);
        if fitting.iter().skip(1).all(is_incoherent) {
            fitting.truncate(1);
        }
    }

    /// Whether every goal that `special` solves is one that `general` solves too.
    fn specialises(&mut self, env: &Env<'a>, special: Candidate, general: Candidate) -> bool {
        let (inner, goal) = self.open_goal(env, special.ty);
        matches!(self.try_candidate(&inner, general, goal, None, 0, Scrutiny::Equations), Ok(Fit::Yes(_)))
    }

    /// As in Agda, what is erased competes too, and is an error if it wins.
    fn candidates(&mut self, env: &Env<'a>, goal: Term) -> Vec<Candidate> {
        let (mut found, quantity) = (Vec::new(), env.stage.quantity());
        for (level, variable) in (0..).zip(env.context.variables_from(0)) {
            if env.usage.allows(level, variable.binder.relevance())
                && variable.binder.modality.obstacle(Quantity::Erased).is_none()
            {
                let value = self.eval().var(level);
                if variable.binder.hiding == Hiding::Instance {
                    let is_shared =
                        env.locals().any(|local| matches!(*local, Local::SharedField(field) if field == value));
                    let origin = if is_shared { Origin::SharedField } else { Origin::Local };
                    found.push(Candidate::new(value, variable.ty, Overlap::Never, origin));
                }
                self.instance_fields(env, value, variable.ty, &mut found);
            }
        }
        found.extend(env.locals().filter_map(|local| match *local {
            Local::Instance { value, ty, modality, home }
                if env.usage.allows_let(home, modality.relevance()) && modality.obstacle(quantity).is_none() =>
            {
                Some(Candidate::new(value, ty, Overlap::Never, Origin::Local))
            }
            _ => None,
        }));
        found.retain(|candidate| !self.ends_in_own_variable(candidate.ty));
        for local in env.locals() {
            if let Local::Generalized { value, ty, .. } = *local {
                self.instance_fields(env, value, ty, &mut found);
            }
        }
        let goal = self.outline(goal);
        found.retain(|candidate| self.outline(candidate.ty).may_solve_locally(&goal));
        for (name, def) in self.named_candidates(env.instances, &goal) {
            if self.sig().is_missing(def)
                || self.sig().get(def).is_no_instance
                || self.sig().get(def).relevance() > env.usage.position
                || (!self.sig().get(def).is_erased() && self.is_erased_here(env, name))
            {
                continue;
            }
            let callee = self.resolve_name(env, def, name.via);
            // The instance that a running macro is to give a type would fit every goal of that macro's.
            if self.reflection.is_running() && self.eval().reduce(callee.ty).blocker().is_some() {
                continue;
            }
            let (value, overlap) = (self.finish(&callee), self.sig().get(def).overlap);
            found.push(Candidate::new(value, callee.ty, overlap, Origin::Named(name.def)));
        }
        found
    }

    /// Adds the instance fields of a value whose type is a record with η, and those of all its fields.
    fn instance_fields(&mut self, env: &Env<'a>, value: Term, ty: Term, found: &mut Vec<Candidate>) {
        self.collect_fields(env, value, ty, &mut Vec::new(), found);
    }

    /// Whether a field's type is written as a function type, which is no record whatever the parameters are.
    fn is_method(&mut self, field: Def, parameters: u32) -> bool {
        let ty = self.eval().type_of_def(field);
        let codomain =
            |&ty: &Term| if let Node::Pi(_, _, codomain) = self.view().node(ty) { Some(codomain) } else { None };
        std::iter::successors(Some(ty), codomain).nth(parameters as usize + 2).is_some()
    }

    /// `inside` holds the records on the way here. Says whether there is any instance field, usable or not.
    fn collect_fields(
        &mut self,
        env: &Env<'a>,
        value: Term,
        ty: Term,
        inside: &mut Vec<Def>,
        found: &mut Vec<Candidate>,
    ) -> bool {
        let ty = self.eval().whnf(ty);
        let Some(record) = self.eval().as_record(ty).filter(|_| !self.tasks.without_instances.contains(&ty)) else {
            return false;
        };
        // Within its own module, a record without η is opened too.
        let home = record.record.fields.first().and_then(|&field| self.sig().lookup(field).section);
        let is_at_home = || inside.is_empty() && self.sig().ancestors(env.section).any(|(id, _)| Some(id) == home);
        if !(record.record.eta || is_at_home()) || (record.record.recursive && inside.contains(&record.def)) {
            return false;
        }
        inside.push(record.def);
        let mut has_any = false;
        for &name in &record.record.fields {
            let (definition, field) = (self.sig().lookup(name), self.eval().sig.handle(name));
            if definition
                .field()
                .is_some_and(|it| it.hiding != Hiding::Instance && self.is_method(field, it.parameters))
            {
                continue;
            }
            let (part, ty) =
                (self.eval().project(value, field), self.eval().type_of_field(field, record.parameters, value));
            let before = found.len();
            if let Some(info) = definition.field().filter(|field| field.hiding == Hiding::Instance) {
                let origin = if info.overlap { Origin::SharedField } else { Origin::Local };
                found.push(Candidate::new(part, ty, Overlap::Never, origin));
                has_any = true;
            }
            has_any |= crate::stack::grow(|| self.collect_fields(env, part, ty, inside, found));
            if definition.relevance() > env.usage.position {
                found.truncate(before);
            }
        }
        inside.pop();
        let written = self.eval().zonk(ty);
        if !has_any && !record.record.recursive && !self.view().has_meta(written) && !self.solver.is_speculating() {
            self.tasks.without_instances.insert(ty);
        }
        has_any
    }
}
