//! The problems of one module, without those that an earlier fault may have caused.

use super::Status;
use crate::diagnostic::{Class, Goal, Problem, Span};
use crate::elab::Answer;
use crate::limits::Exceeded;
use crate::options::Warnings;

/// Errors that say that something is nowhere to be found. It may be in a declaration that an import has lost.
const ABSENCES: &[&str] = &["missing-builtin", "negative-literal", "no-instance"];

/// How far a module, with all that it imports, can be relied on.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Standing {
    #[default]
    Accepted,
    /// Every name is there, but some types or bodies are unknown.
    Failed,
    /// Declarations or imports are missing too.
    Incomplete,
}

#[derive(Default)]
pub(super) struct Findings {
    warnings: Warnings,
    pub(super) problems: Vec<Problem>,
    pub(super) goals: Vec<Goal>,
    pub(super) answer: Answer,
    pub(super) trace: String,
    pub(super) removals: Vec<super::unused::Removal>,
    pub(super) no_eta_found: Vec<String>,
    /// The worst among the module's imports.
    pub(super) imports: Standing,
    /// The faults that were found before types were looked at.
    pub(super) early: Vec<Span>,
    /// A stage has failed, so the later ones run only for the sake of importers.
    is_closed: bool,
}

impl Findings {
    /// `problems` are those found before parsing.
    pub(super) fn new(warnings: Warnings, problems: &[Problem]) -> Findings {
        let problems = problems.iter().filter_map(|problem| warnings.judge(problem.clone())).collect();
        Findings { warnings, problems, ..Findings::default() }
    }

    /// Takes one stage's problems. An error after an unsupported feature may be due to it, and so proves nothing.
    pub(super) fn add(&mut self, problems: Vec<Problem>) {
        let unsupported = problems.iter().filter(|problem| problem.class == Class::Unsupported);
        let horizon = unsupported.map(|problem| problem.span.start).min().unwrap_or(u32::MAX);
        let is_sure = |problem: &Problem| {
            let may_be_lost = self.imports == Standing::Incomplete && ABSENCES.contains(&problem.code);
            problem.class != Class::Error || (problem.span.start < horizon && !may_be_lost && !self.explain(problem))
        };
        if !self.is_closed {
            let sure: Vec<_> = problems.into_iter().filter(is_sure).collect();
            self.problems.extend(sure.into_iter().filter_map(|problem| self.warnings.judge(problem)));
        }
    }

    /// The faults so far will be listed before later ones, which they may have caused.
    pub(super) fn put_faults_first(&mut self) {
        self.early = self.problems.iter().filter(|it| it.class != Class::Warning).map(|it| it.span).collect();
    }

    /// Whether the fault of an earlier stage may be the cause of an error.
    fn explain(&self, error: &Problem) -> bool {
        let mut earlier = self.problems.iter().filter(|problem| problem.class != Class::Warning);
        match error.code {
            "no-such-module" => earlier.any(|problem| problem.span == error.span),
            "follow-on" | "missing-definition" | "missing-signature" => earlier.next().is_some(),
            _ => false,
        }
    }

    /// Takes the goals of the holes, after the stage's problems. Each gets a diagnostic that leaves the verdict as it is.
    pub(super) fn add_goals(&mut self, mut goals: Vec<Goal>) {
        if self.is_closed {
            return;
        }
        // A hole may be checked more than once, and the last time knows most.
        goals.reverse();
        goals.sort_by_key(|goal| goal.span.start);
        goals.dedup_by_key(|goal| goal.span.start);
        let class = if Status::of(&self.problems) == Status::Rejected { Class::Error } else { Class::Warning };
        let has_goal =
            |problem: &Problem| goals.binary_search_by_key(&problem.span.start, |goal| goal.span.start).is_ok();
        self.problems.retain(|problem| problem.code != Goal::CODE || !has_goal(problem));
        self.problems.extend(goals.iter().map(|goal| goal.problem(class)));
        self.goals = goals;
    }

    /// Readies them for another pass over the module, which finds all again but the limits that it avoids.
    pub(super) fn start_over(&mut self) {
        if !self.is_closed {
            let is_avoided = |problem: &Problem| problem.class == Class::Limit || problem.code == Exceeded::LEVEL_CODE;
            self.problems.retain(|problem| problem.class == Class::Warning || is_avoided(problem));
        }
    }

    /// Readies them for a pass that finds again all but the first `count` problems.
    pub(super) fn go_back_to(&mut self, count: usize) {
        self.problems.truncate(count);
        self.is_closed = false;
    }

    /// Takes no more problems if there is a fault, and tells whether there is.
    pub(super) fn close_if_failed(&mut self) -> bool {
        self.is_closed = Status::of(&self.problems) != Status::Ok;
        self.is_closed
    }
}
