//! Postponed constraints. Each sleeps on the metas that block it, and only their solution wakes it.

use std::collections::VecDeque;

use super::compare::Type;
use super::{Failed, Mode, Reason, Solver, Unified};
use crate::diagnostic::{Problem, Span};
use crate::options::Order;
use crate::stats::{Counter, Phase};
use crate::term::attribute::Sealing;
use crate::term::{Context, Meta, Term};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Goal {
    /// `left = right : ty`. The type is [`Term::ANY_SORT`] for types, and may be [`Term::UNKNOWN`].
    Equal {
        ty: Term,
        left: Term,
        right: Term,
    },
    /// As `Equal`, with a direction.
    Below {
        ty: Term,
        small: Term,
        large: Term,
    },
    /// The first size is at most the second.
    SizeFits(Term, Term),
    /// If it is a type of sizes, it has one.
    Inhabited(Term),
    Levels(Term, Term),
    /// The first sort is at most the second.
    SortFits(Term, Term),
    /// The sort of a type is at most the given one.
    TypeFits(Term, Term),
    HasSort(Term, Term),
    IsSort(Term),
    /// Work of the elaborator, under its own number.
    Task(u32),
}

/// A set of constraints that a term waits for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Guard(u32);

#[derive(Clone, Copy)]
struct GuardState {
    open: u32,
    /// What to solve once no constraint is open.
    then: Option<(Meta, Term)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Asleep,
    /// Asleep, but nothing is amiss if it never wakes.
    Idle,
    Awake,
    Done,
}

#[derive(Clone, Copy)]
pub(crate) struct Constraint<'a> {
    pub(crate) goal: Goal,
    pub(crate) context: Context<'a>,
    pub(crate) span: Span,
    pub(crate) sealing: Sealing<'a>,
    guard: Option<Guard>,
    state: State,
    /// How many inversions led to it.
    pub(super) inversion_depth: u32,
}

impl Constraint<'_> {
    /// Whether inversion gave it up for its depth.
    pub(crate) fn is_past_inversion_depth(&self, options: &crate::options::Options) -> bool {
        self.inversion_depth >= options.inversion_max_depth.max(1)
    }
}

/// What the elaborator must do about a constraint that has woken.
pub(crate) enum Woken<'a> {
    Task(u32, Constraint<'a>),
    Failed(Box<Problem>),
}

pub(super) struct Constraints<'a> {
    all: Vec<Constraint<'a>>,
    /// Constraints below this number have been reported or dropped.
    settled: usize,
    /// Linked lists of sleepers: a constraint and the next link, numbered from 1.
    links: Vec<(u32, u32)>,
    awake: VecDeque<u32>,
    guards: Vec<GuardState>,
    /// The guard of the comparison in progress, made when it first postpones something.
    pub(super) guard: Option<Guard>,
    order: Order,
}

/// How far [`Solver::run_in_trial`] has come.
pub(crate) struct TrialProgress {
    trail: usize,
    link: u32,
    /// The guarded constraints that it has solved.
    solved: Vec<u32>,
}

impl super::Trial {
    pub(crate) fn start(&self) -> TrialProgress {
        TrialProgress { trail: self.trail, link: 0, solved: Vec::new() }
    }
}

pub(super) struct Snapshot {
    count: usize,
    guard: Option<Guard>,
    open: u32,
}

/// The constraints that are not solved, as of a savepoint.
pub(super) struct Pending {
    count: usize,
    live: Vec<(usize, State, Option<GuardState>)>,
    awake: VecDeque<u32>,
}

impl Constraints<'_> {
    pub(super) fn pending(&self) -> Pending {
        let live = self.all.iter().enumerate().skip(self.settled).filter(|(_, it)| it.state != State::Done);
        let live = live.map(|(number, it)| (number, it.state, it.guard.map(|guard| self.guards[guard.0 as usize])));
        Pending { count: self.all.len(), live: live.collect(), awake: self.awake.clone() }
    }

    pub(super) fn go_back_to(&mut self, pending: &Pending) {
        self.all[pending.count..].iter_mut().for_each(|later| later.state = State::Done);
        for &(number, state, guard_state) in &pending.live {
            self.all[number].state = state;
            if let Some((guard, state)) = self.all[number].guard.zip(guard_state) {
                self.guards[guard.0 as usize] = state;
            }
        }
        self.awake.clone_from(&pending.awake);
    }

    pub(super) fn new(order: Order) -> Self {
        let (all, links, awake, guards) = Default::default();
        Constraints { all, settled: 0, links, awake, guards, guard: None, order }
    }

    pub(super) fn clear(&mut self) {
        *self = Constraints::new(self.order);
    }

    #[inline]
    pub(super) fn wake(&mut self, mut link: u32) {
        let start = self.awake.len();
        while link != 0 {
            let (number, next) = self.links[link as usize - 1];
            if matches!(self.all[number as usize].state, State::Asleep | State::Idle) {
                self.all[number as usize].state = State::Awake;
                self.awake.insert(start, number);
            }
            link = next;
        }
    }

    fn next_awake(&mut self) -> Option<u32> {
        match &mut self.order {
            Order::Shuffled(seed) if !self.awake.is_empty() => {
                *seed = seed.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
                self.awake.swap_remove_back((*seed >> 33) as usize % self.awake.len())
            }
            _ => self.awake.pop_front(),
        }
    }

    pub(super) fn snapshot(&self) -> Snapshot {
        let open = self.guard.map_or(0, |guard| self.guards[guard.0 as usize].open);
        Snapshot { count: self.all.len(), guard: self.guard, open }
    }

    pub(super) fn restore(&mut self, snapshot: Snapshot) {
        self.all.truncate(snapshot.count);
        self.guard = snapshot.guard;
        if let Some(guard) = self.guard {
            self.guards[guard.0 as usize].open = snapshot.open;
        }
    }
}

impl<'a> Solver<'a> {
    /// Puts a goal to sleep until one of the metas is solved.
    pub(super) fn sleep(&mut self, context: Context<'a>, goal: Goal, blockers: &[Meta]) {
        // Only an equation between terms holds a term back: levels and sorts have no say in how it reduces.
        let guard = matches!(goal, Goal::Equal { .. } | Goal::Below { .. }).then(|| self.extend_guard());
        self.add_sleeper(context, goal, blockers, guard, State::Asleep);
    }

    /// Keeps a goal that holds whatever its metas become, since it may yet tell what they are.
    pub(super) fn keep_as_hint(&mut self, context: Context<'a>, goal: Goal, blockers: &[Meta]) {
        if !self.is_speculating() && !blockers.is_empty() {
            self.add_sleeper(context, goal, blockers, None, State::Idle);
        }
    }

    fn add_sleeper(&mut self, context: Context<'a>, goal: Goal, blockers: &[Meta], guard: Option<Guard>, state: State) {
        self.eval.stats.count(Counter::Postponed);
        self.conditional_steps += 1;
        let (span, sealing, number) = (self.eval.span, self.eval.sealing(), self.constraints.all.len() as u32);
        let inversion_depth = self.inversion_depth;
        self.constraints.all.push(Constraint { goal, context, span, sealing, guard, state, inversion_depth });
        if !self.is_speculating() {
            for blocker in blockers {
                let sleepers = &mut self.metas.infos[blocker.index()].sleepers;
                self.constraints.links.push((number, *sleepers));
                *sleepers = self.constraints.links.len() as u32;
            }
        }
    }

    /// Queues a goal that the solver will take up when it next runs.
    pub(super) fn enqueue(&mut self, context: Context<'a>, goal: Goal) {
        let (span, sealing) = (self.eval.span, self.eval.sealing());
        self.constraints.awake.push_back(self.constraints.all.len() as u32);
        self.constraints.all.push(Constraint {
            goal,
            context,
            span,
            sealing,
            guard: None,
            state: State::Awake,
            inversion_depth: 0,
        });
    }

    /// Queues again a task that has woken and has not been run.
    pub(super) fn requeue(&mut self, constraint: Constraint<'a>) {
        self.constraints.awake.push_back(self.constraints.all.len() as u32);
        self.constraints.all.push(Constraint { state: State::Awake, ..constraint });
    }

    fn extend_guard(&mut self) -> Guard {
        let guards = &mut self.constraints.guards;
        let guard = *self.constraints.guard.get_or_insert_with(|| {
            guards.push(GuardState { open: 0, then: None });
            Guard(guards.len() as u32 - 1)
        });
        guards[guard.0 as usize].open += 1;
        guard
    }

    /// Postpones a goal on every meta in the terms, or fails if the comparison may not postpone.
    pub(super) fn postpone(&mut self, context: Context<'a>, goal: Goal, terms: &[Term]) -> Unified {
        if self.mode != Mode::Solve {
            return self.fail(context, Reason::Undecided, Term::UNKNOWN, Term::UNKNOWN);
        }
        let blockers: Vec<Meta> = terms.iter().flat_map(|&term| self.eval.blockers_of(term)).collect();
        self.sleep(context, goal, &blockers);
        Ok(())
    }

    pub(super) fn solve_after(&mut self, guard: Guard, meta: Meta, term: Term) {
        self.constraints.guards[guard.0 as usize].then = Some((meta, term));
    }

    #[inline(always)]
    pub(super) fn has_awake(&self) -> bool {
        !self.constraints.awake.is_empty()
    }

    pub(super) fn awake_count(&self) -> usize {
        self.constraints.awake.len()
    }

    pub(super) fn constraint_count(&self) -> usize {
        self.constraints.all.len()
    }

    /// The constraints from number `start` on that are not solved.
    pub(super) fn stuck_from(&self, start: usize) -> Vec<Constraint<'a>> {
        let later = self.constraints.all.iter().skip(start.max(self.constraints.settled));
        later.filter(|constraint| !matches!(constraint.state, State::Done | State::Idle)).copied().collect()
    }

    /// Definitions may have been completed since they fell asleep.
    pub(super) fn wake(&mut self, numbers: std::ops::Range<usize>) {
        let constraints = &mut self.constraints;
        for (number, constraint) in constraints.all.iter_mut().enumerate().take(numbers.end).skip(numbers.start) {
            if constraint.state == State::Asleep {
                constraint.state = State::Awake;
                constraints.awake.push_back(number as u32);
            }
        }
    }

    /// Drops the constraints from number `start` on.
    pub(super) fn abandon_constraints(&mut self, start: usize) {
        let constraints = &mut self.constraints;
        constraints.all.iter_mut().skip(start).for_each(|constraint| constraint.state = State::Done);
        while constraints.all.get(constraints.settled).is_some_and(|constraint| constraint.state == State::Done) {
            constraints.settled += 1;
        }
        constraints.awake.retain(|&number| (number as usize) < start);
    }

    /// Works on the constraints that the solutions of a speculation wake, up to the next task, which it returns.
    pub(super) fn run_in_trial(&mut self, progress: &mut TrialProgress) -> Unified<Option<(u32, Constraint<'a>)>> {
        loop {
            while progress.link == 0 {
                let Some(&meta) = self.metas.trail.get(progress.trail) else { return Ok(None) };
                (progress.trail, progress.link) = (progress.trail + 1, self.meta_info(meta).sleepers);
            }
            let number;
            (number, progress.link) = self.constraints.links[progress.link as usize - 1];
            let constraint = self.constraints.all[number as usize];
            match constraint.goal {
                _ if constraint.state == State::Done => {}
                Goal::Task(task) => return Ok(Some((task, constraint))),
                goal => {
                    let outer = self.constraints.guard.take();
                    let mut result = self.pursue(constraint.context, goal);
                    if let (Ok(()), None, Some(guard)) = (result, self.constraints.guard, constraint.guard)
                        && !progress.solved.contains(&number)
                    {
                        progress.solved.push(number);
                        result = self.open_in_trial(guard, &progress.solved);
                    }
                    self.constraints.guard = outer;
                    result?;
                }
            }
        }
    }

    /// Gives a guard's stand-in its term, if a speculation has solved all that the guard waits for.
    fn open_in_trial(&mut self, guard: Guard, solved: &[u32]) -> Unified {
        let count = solved.iter().filter(|&&number| self.constraints.all[number as usize].guard == Some(guard)).count();
        let GuardState { open, then } = self.constraints.guards[guard.0 as usize];
        let Some((meta, term)) = then.filter(|_| open as usize == count) else { return Ok(()) };
        if !self.eval.is_solved(meta) && !self.occurs_as_written(meta, term) {
            self.solve(meta, term);
            return Ok(());
        }
        let (info, stand_in) = (self.meta_info(meta), self.eval.own_term(meta));
        self.compare(info.context, &Type::Known(info.ty), term, stand_in)
    }

    /// Keeps the constraints that are awake from running, until they are given to [`Solver::readmit`].
    pub(super) fn hold_back(&mut self) -> VecDeque<u32> {
        std::mem::take(&mut self.constraints.awake)
    }

    /// The same, but for those from the place `start` in the queue on that may run.
    pub(super) fn hold_back_except(&mut self, start: usize, may_run: impl Fn(Goal) -> bool) -> VecDeque<u32> {
        let mut held = self.hold_back();
        let Constraints { all, awake, .. } = &mut self.constraints;
        for number in held.split_off(start.min(held.len())) {
            if may_run(all[number as usize].goal) { awake.push_back(number) } else { held.push_back(number) }
        }
        held
    }

    pub(super) fn readmit(&mut self, mut held: VecDeque<u32>) {
        while let Some(number) = self.constraints.awake.pop_back() {
            held.push_front(number);
        }
        self.constraints.awake = held;
    }

    /// Solves the constraints that are awake, up to the next one that needs the elaborator.
    pub(super) fn run(&mut self) -> Option<Woken<'a>> {
        while let Some(number) = self.constraints.next_awake() {
            self.eval.stats.count(Counter::Woken);
            self.constraints.all[number as usize].state = State::Done;
            let constraint = self.constraints.all[number as usize];
            if let Goal::Task(task) = constraint.goal {
                return Some(Woken::Task(task, constraint));
            }
            if let Err(problem) = self.resume(constraint) {
                return Some(Woken::Failed(problem));
            }
        }
        None
    }

    fn resume(&mut self, constraint: Constraint<'a>) -> Result<(), Box<Problem>> {
        let phase = self.eval.stats.enter(Phase::Unify);
        let span = std::mem::replace(&mut self.eval.span, constraint.span);
        let sealing = self.eval.set_sealing(constraint.sealing);
        self.drop_stale_knowledge();
        let outer = std::mem::replace(&mut self.constraints.guard, constraint.guard);
        let depth = std::mem::replace(&mut self.inversion_depth, constraint.inversion_depth);
        // Sides that have become the same since are then one handle, however large they are.
        let goal = match constraint.goal {
            Goal::Equal { ty, left, right } => {
                Goal::Equal { ty, left: self.eval.zonk(left), right: self.eval.zonk(right) }
            }
            goal => goal,
        };
        if let Goal::Equal { left, right, .. } = goal {
            self.eval.meter_equation(left, right);
        }
        let result = self.pursue(constraint.context, goal).map_err(|Failed| self.goal_problem(constraint));
        (self.constraints.guard, self.inversion_depth) = (outer, depth);
        if let Some(guard) = constraint.guard {
            // The error term equals anything, which is no reason to let a term go.
            let has_failed = result.is_err()
                || matches!(constraint.goal, Goal::Equal { left, .. } if self.eval.resolve(left) == Term::ERROR);
            let state = &mut self.constraints.guards[guard.0 as usize];
            state.open -= 1;
            if let Some((meta, term)) = state.then.take_if(|_| state.open == 0 || has_failed) {
                self.release(meta, if has_failed { Term::ERROR } else { term });
            }
        }
        self.eval.set_sealing(sealing);
        self.eval.span = span;
        self.eval.stats.leave(phase);
        result
    }

    /// Gives a stand-in the term that it stands for. If unification has solved it, or the term has come to depend on
    /// it, that is an equation.
    pub(super) fn release(&mut self, meta: Meta, term: Term) {
        if !self.eval.is_solved(meta) && !self.occurs_as_written(meta, term) {
            self.solve(meta, term);
        } else if !self.is_speculating() {
            let (info, stand_in) = (self.meta_info(meta), self.eval.own_term(meta));
            self.enqueue(info.context, Goal::Equal { ty: info.ty, left: term, right: stand_in });
        }
    }

    /// Works on a goal, and postpones what is left of it.
    pub(super) fn pursue(&mut self, context: Context<'a>, goal: Goal) -> Unified {
        match goal {
            Goal::Equal { ty, left, right } => self.compare(context, &Type::Known(ty), left, right),
            Goal::Below { ty, small, large } => self.compare_below(context, &Type::Known(ty), small, large),
            Goal::SizeFits(small, large) => self.size_fits(context, small, large),
            Goal::Inhabited(ty) => self.has_some_size(context, ty),
            Goal::Levels(left, right) => self.compare_levels(context, left, right),
            Goal::SortFits(small, large) => self.sort_fits(context, small, large),
            Goal::TypeFits(ty, sort) => self.type_fits(context, ty, sort),
            Goal::HasSort(ty, sort) => self.has_sort(context, ty, sort),
            Goal::IsSort(ty) => self.is_sort(context, ty),
            Goal::Task(_) => Ok(()),
        }
    }
}
