//! Running a computation of the type-checking monad.

use std::rc::Rc;

use super::quote::Quoter;
use super::savepoint::Savepoint;
use super::tidy::Form;
use super::{Blocker, Mode, Ran, Stop};
use crate::diagnostic::Class;
use crate::elab::{Elab, Env};
use crate::eval::Unfolding;
use crate::term::builtin::Builtin;

use crate::term::name::QName;
use crate::term::reflected::Reflected as R;
use crate::term::{Binder, Term, nested};
use crate::unify::{Goal, Unifier};

/// One run of a macro, or of the right-hand side of `unquoteDecl` or `unquoteDef`.
pub(super) struct Run<'r, 'a> {
    pub(super) elab: &'r mut Elab<'a>,
    /// Where it was called.
    pub(super) home: Env<'a>,
    /// The names of the source that it is to declare or define.
    pub(super) named: &'a [QName],
    pub(super) history: History<'a>,
    first_constraint: usize,
    /// Whether the instance searches of the whole run count against the innermost `noConstraints`.
    has_solved_instances: bool,
}

/// What `catchTC` puts back beside the checker's state.
#[derive(Clone)]
pub(super) struct History<'a> {
    /// What blocking goes back to.
    committed: Rc<Savepoint<'a>>,
    /// What it has declared.
    pub(super) declared: &'a [QName],
    /// Whether it has declared or defined anything.
    pub(super) is_dirty: bool,
}

/// How a run has ended. Errors have been reported.
pub(super) enum Ending<'a> {
    Done,
    Failed,
    Blocked(Blocker<'a>),
}

impl<'a> Elab<'a> {
    /// Runs a computation. If it fails or blocks, what it has done since its last `commitTC` is taken back.
    pub(super) fn run_computation(&mut self, env: &Env<'a>, computation: Term, named: &'a [QName]) -> Ending<'a> {
        self.begin_macro();
        let open = self.reflection.open.len();
        self.open_named(env, named);
        let history = History { committed: Rc::new(self.savepoint()), declared: &[], is_dirty: false };
        let first_constraint = self.solver.constraint_count();
        let mut run = Run { elab: self, home: *env, named, history, first_constraint, has_solved_instances: false };
        let result = run.compute(&Mode::new(env), computation).and_then(|_| run.close_definitions());
        let committed = run.history.committed;
        let result = result.map_err(|stop| match stop {
            Stop::Raised(context, parts) => self.raised(context, parts),
            stop => stop,
        });
        if result.is_err() {
            self.roll_back(&committed);
        }
        self.reflection.open.truncate(open);
        self.end_macro();
        match result {
            Ok(()) => return Ending::Done,
            Err(Stop::Blocked(blocker)) => return Ending::Blocked(blocker),
            Err(Stop::Failed(problems)) => problems.into_iter().for_each(|problem| self.report(problem)),
            Err(Stop::Malformed(problem)) => self.report(problem),
            Err(Stop::Spoilt | Stop::Raised(..)) => _ = self.skip(),
        }
        Ending::Failed
    }

    /// Runs some elaboration, and makes a failure of the errors that it reports.
    pub(super) fn strictly<T>(&mut self, work: impl FnOnce(&mut Self) -> Ran<'a, T>) -> Ran<'a, T> {
        let (problems, faults) = (self.problems.len(), self.faults);
        let result = work(self);
        self.settle();
        if self.faults == faults {
            return result;
        }
        let mut errors = self.problems.split_off(problems);
        errors.retain(|problem| problem.class != Class::Warning);
        self.faults = faults;
        Err(match errors.iter().position(|problem| problem.class != Class::Error) {
            // What is not supported, or is past a limit, is no answer for a macro to go on from.
            Some(place) => Stop::Malformed(Box::new(errors.swap_remove(place))),
            None if errors.is_empty() => Stop::Spoilt,
            None => Stop::Failed(errors),
        })
    }

    fn read_blocker(&mut self, value: Term) -> Ran<'a, Blocker<'a>> {
        let (constructor, [argument, ..]) = self.view_syntax(value)?;
        if constructor == R::OneMeta {
            return Ok(Blocker::Meta(self.read_meta(argument)?));
        }
        let parts = self.read_list(argument)?.into_iter().map(|part| nested!(self.eval(), self.read_blocker(part)));
        let parts: Vec<Blocker<'a>> = parts.collect::<Ran<'a, _>>()?;
        let parts = self.arena.alloc_slice_copy(&parts);
        Ok(if constructor == R::AnyOf { Blocker::Any(parts) } else { Blocker::All(parts) })
    }

    fn read_unfolding(&mut self, value: Term) -> Ran<'a, Unfolding<'a>> {
        let (only, names) = self.read_pair(value)?;
        let names = self.read_list(names)?.into_iter().map(|name| Ok(self.read_name(name)?.def));
        let names: Vec<QName> = names.collect::<Ran<'a, _>>()?;
        let names = self.arena.alloc_slice_copy(&names);
        Ok(if self.read_bool(only)? { Unfolding::Only(names) } else { Unfolding::Except(names) })
    }
}

impl<'a> Run<'_, 'a> {
    /// The value that a computation returns, not evaluated.
    fn compute(&mut self, mode: &Mode<'a>, mut computation: Term) -> Ran<'a, Term> {
        // Binds wait in a list, so that neither a long chain of them nor a loop needs the stack.
        let mut continuations = Vec::new();
        loop {
            let (Builtin::Reflected(operation), arguments) = self.elab.read_form(computation)? else {
                return Err(self.elab.not_canonical(computation));
            };
            // Levels and types come first, so the arguments are counted from the end.
            let back =
                |place| arguments.len().checked_sub(place).map_or(Term::UNKNOWN, |place| arguments[place].term());
            if operation == R::Bind {
                continuations.push(back(1));
                computation = back(2);
                continue;
            }
            let mode = Mode { own: self.history.declared, ..*mode };
            let value = nested!(self.elab.eval(), self.control(mode, operation, [back(3), back(2), back(1)]))?;
            let Some(continuation) = continuations.pop() else { return Ok(value) };
            computation = self.elab.eval().apply_to(continuation, value);
        }
    }

    /// The operations that run other computations, or steer this one.
    fn control(&mut self, mut mode: Mode<'a>, operation: R, arguments: [Term; 3]) -> Ran<'a, Term> {
        let [first, second, last] = arguments;
        match operation {
            R::Return => return Ok(last),
            R::TypeError => return Err(Stop::Raised(mode.env.context, last)),
            R::Block => return Err(Stop::Blocked(self.elab.read_blocker(last)?)),
            R::Commit if self.history.is_dirty => {
                return Err(Stop::Malformed(
                    self.elab.error("bad-reflection", "`commitTC` cannot follow a declaration"),
                ));
            }
            R::Commit => {
                self.history.committed = Rc::new(self.elab.savepoint());
                return self.elab.make_unit();
            }
            R::Catch => {
                let (savepoint, history) = (self.elab.savepoint(), self.history.clone());
                match self.compute(&mode, second) {
                    Err(Stop::Failed(_) | Stop::Raised(..)) => self.take_back(&savepoint, history),
                    result => return result,
                }
            }
            R::RunSpeculative => {
                let (savepoint, history) = (self.elab.savepoint(), self.history.clone());
                let pair = self.compute(&mode, last)?;
                let (value, keeps) = self.elab.read_pair(pair)?;
                let value = self.elab.eval().zonk(value);
                if !self.elab.read_bool(keeps)? {
                    self.take_back(&savepoint, history);
                }
                return Ok(value);
            }
            R::NoConstraints => return self.without_constraints(&mode, last),
            R::ExtendContext => return self.extended(mode, &[(first, second)], last),
            R::InContext => {
                let entries = self.elab.read_list(second)?.into_iter().rev().map(|entry| self.elab.read_pair(entry));
                let entries: Vec<(Term, Term)> = entries.collect::<Ran<'a, _>>()?;
                let env = if mode.is_on_types { self.elab.in_type(&self.home) } else { self.home };
                return self.extended(Mode { env, ..mode }, &entries, last);
            }
            R::WorkOnTypes => (mode.env, mode.is_on_types) = (self.elab.in_type(&mode.env), true),
            R::WithNormalisation => mode.normalises = self.elab.read_bool(second)?,
            R::WithReconstructed => mode.reconstructs = self.elab.read_bool(second)?,
            R::WithExpandLast => mode.expands_last = self.elab.read_bool(second)?,
            R::WithReduceDefs => mode.unfolding = Some((second, self.elab.read_unfolding(second)?)),
            _ => return self.perform(&mode, operation, arguments),
        }
        self.compute(&mode, last)
    }

    /// The operations that ask or tell the checker something.
    fn perform(&mut self, mode: &Mode<'a>, operation: R, arguments: [Term; 3]) -> Ran<'a, Term> {
        let [first, second, last] = arguments;
        match operation {
            R::DeclareDef | R::DeclarePostulate => self.declare(mode, operation, second, last)?,
            R::DefineFun => self.define_function(mode, second, last)?,
            R::DeclareData => self.declare_data(mode, first, second, last)?,
            R::DefineData => self.define_data(mode, second, last)?,
            R::SolveInstances => {
                self.has_solved_instances = true;
                self.elab.strictly(|elab| {
                    elab.flush();
                    Ok(())
                })?;
            }
            // There is no backend to tell, and no verbose output.
            R::DebugPrint | R::PragmaForeign | R::PragmaCompile => {}
            _ => return self.elab.strictly(|elab| elab.query(mode, operation, arguments)),
        }
        self.elab.make_unit()
    }

    fn take_back(&mut self, savepoint: &Savepoint<'a>, history: History<'a>) {
        self.elab.roll_back(savepoint);
        self.history = history;
    }

    fn without_constraints(&mut self, mode: &Mode<'a>, computation: Term) -> Ran<'a, Term> {
        let (start, held) = (self.elab.solver.constraint_count(), self.elab.tasks.held.len());
        let outer = std::mem::take(&mut self.has_solved_instances);
        let result = self.compute(mode, computation);
        let counts_instances = self.has_solved_instances;
        self.has_solved_instances |= outer;
        let (value, elab) = (result?, &mut *self.elab);
        elab.strictly(|elab| {
            // The searches of the application around the macro must still wait for its end.
            let own = elab.tasks.held.split_off(held.min(elab.tasks.held.len()));
            let outer = std::mem::replace(&mut elab.tasks.held, own);
            elab.flush();
            elab.tasks.held = outer;
            Ok(())
        })?;
        // A constraint from outside that wakes and sleeps again gets a new number, but keeps its place in the source.
        let is_own = |constraint: &crate::unify::Constraint<'a>| constraint.span == elab.span();
        let mut left = elab.solver.stuck_from(start);
        left.retain(|it| is_own(it) && matches!(it.goal, Goal::Equal { .. } | Goal::Levels(..) | Goal::Task(_)));
        if counts_instances {
            left.extend(
                elab.solver
                    .stuck_from(self.first_constraint)
                    .into_iter()
                    .filter(|it| is_own(it) && elab.tasks.is_search(it.goal)),
            );
        }
        let Some(constraint) = left.first() else { return Ok(value) };
        let problem =
            elab.error("unsolved-constraint", "`noConstraints` has met a constraint that cannot be solved yet");
        Err(problem.note(constraint.goal.describe(elab.eval(), constraint.context)).into())
    }

    /// Runs a computation under more variables, each given by its name and its `Arg Type`.
    fn extended(&mut self, mut mode: Mode<'a>, entries: &[(Term, Term)], computation: Term) -> Ran<'a, Term> {
        let outer = mode.env.context.len();
        for &(name, ty) in entries {
            let (name, (binder, ty)) = (self.elab.read_hint(name)?, self.elab.read_arg(ty)?);
            let ty = self.elab.strictly(|elab| elab.unquote_type(&mode, ty))?;
            mode.env.assume(self.elab.eval(), Binder { name, ..binder }, ty);
        }
        let (result, inner) = (self.compute(&mode, computation)?, mode.env.context.len());
        let escapes = |elab: &mut Elab<'a>, value| (outer..inner).find(|&level| elab.eval().mentions(value, level));
        if escapes(self.elab, result).is_none() {
            return Ok(result);
        }
        let value = self.elab.eval().normalise(result);
        let Some(level) = escapes(self.elab, value) else { return Ok(value) };
        let message =
            format!("the variable `{}` escapes from the context that has it", mode.env.context.get(level).binder.name);
        Err(self.elab.error("bad-reflection", message).into())
    }
}

impl<'a> Elab<'a> {
    /// The operations that need nothing of the run but its mode.
    fn query(&mut self, mode: &Mode<'a>, operation: R, [first, second, last]: [Term; 3]) -> Ran<'a, Term> {
        Ok(match operation {
            R::Unify => self.unify_reflected(mode, second, last)?,
            R::InferType => {
                let (_, ty) = self.infer_reflected(mode, last)?;
                self.quote(mode, ty, Term::UNKNOWN, mode.form())
            }
            R::CheckType | R::CheckFromString => {
                let ty = self.unquote_type(mode, last)?;
                let syntax =
                    if operation == R::CheckType { self.unquote(mode, second) } else { self.parse(mode, second) };
                let term = self.check_syntax(mode, syntax?, ty)?;
                self.quote(mode, term, ty, mode.form())
            }
            R::Normalise | R::Reduce => {
                let (term, ty) = self.infer_reflected(mode, last)?;
                self.quote(mode, term, ty, if operation == R::Reduce { Form::WeakHead } else { Form::Normal })
            }
            R::Quote | R::QuoteLarge => self.quote(mode, last, second, mode.form()),
            R::Unquote => {
                let syntax = self.unquote(mode, last)?;
                self.check_syntax(mode, syntax, second)?
            }
            R::GetInstances => self.get_instances(mode, last)?,
            R::GetContext => {
                let mut entries = Quoter::new(self, mode).telescope(mode.env.context, 0, mode.form());
                entries.reverse();
                self.make_list(&entries)
            }
            R::GetType | R::GetDefinition | R::IsMacro => {
                let name = self.read_declared(last)?;
                match operation {
                    R::GetType => self.get_type(mode, name),
                    R::GetDefinition => self.get_definition(mode, name)?,
                    _ => self.make_bool(self.is_macro(name)),
                }
            }
            R::FreshName => self.fresh_literal(last)?,
            R::AskNormalisation => self.make_bool(mode.normalises),
            R::AskReconstructed => self.make_bool(mode.reconstructs),
            R::AskExpandLast => self.make_bool(mode.expands_last),
            R::AskReduceDefs if let Some((value, _)) = mode.unfolding => value,
            R::AskReduceDefs => {
                let nothing = [self.make_bool(false), self.make_list(&[])];
                self.make(Builtin::Pair, &nothing)
            }
            R::FormatErrorParts => {
                let text = self.format_parts(mode.env.context, last)?;
                self.make_text(text)
            }
            R::Exec => self.execute(first, second, last)?,
            _ => return Err(Stop::Malformed(self.error("bad-reflection", "this is no computation"))),
        })
    }
}
