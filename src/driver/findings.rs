//! The problems of one module, without those that an earlier fault may have caused.

use super::Status;
use crate::diagnostic::{Class, Problem};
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
    pub(super) trace: String,
    pub(super) no_eta_found: Vec<String>,
    /// The worst among the module's imports.
    pub(super) imports: Standing,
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
            problem.class != Class::Error || (problem.span.start < horizon && !may_be_lost)
        };
        if !self.is_closed {
            self.problems
                .extend(problems.into_iter().filter(is_sure).filter_map(|problem| self.warnings.judge(problem)));
        }
    }

    /// Readies them for another pass over the module, which finds all again but the limits that it avoids.
    pub(super) fn start_over(&mut self) {
        if !self.is_closed {
            self.problems.retain(|problem| matches!(problem.class, Class::Limit | Class::Warning));
        }
    }

    /// Takes no more problems if there is a fault, and tells whether there is.
    pub(super) fn close_if_failed(&mut self) -> bool {
        self.is_closed = Status::of(&self.problems) != Status::Ok;
        self.is_closed
    }
}
