//! The results of a run.

use std::time::Duration;

use crate::diagnostic::{Class, Diagnostic, Goal, Problem, Span};
use crate::stats::{Counters, Figures};

/// The verdict on a module. Of several, the least speaks for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// It has an error.
    Rejected,
    /// It uses a feature that is not implemented.
    Unsupported,
    /// It passed a limit on size or work.
    Limit,
    /// A module that it imports is not accepted. With [`Config::keep_going`](super::Config::keep_going) it has no fault of its
    /// own; without, it was not checked.
    Blocked,
    /// It is accepted.
    Ok,
}

impl Status {
    pub(super) fn of(problems: &[Problem]) -> Status {
        let status = |problem: &Problem| match problem.class {
            Class::Warning => Status::Ok,
            Class::Error => Status::Rejected,
            Class::Unsupported => Status::Unsupported,
            Class::Limit => Status::Limit,
        };
        problems.iter().map(status).min().unwrap_or(Status::Ok)
    }

    /// The word that `--json` uses.
    pub fn name(self) -> &'static str {
        match self {
            Status::Rejected => "rejected",
            Status::Unsupported => "unsupported",
            Status::Limit => "limit",
            Status::Blocked => "blocked",
            Status::Ok => "ok",
        }
    }
}

/// The work done on one top-level definition, with its local ones.
#[derive(Clone, Debug, serde::Serialize)]
#[non_exhaustive]
pub struct DefinitionReport {
    /// Its name.
    pub name: String,
    /// Its first line.
    pub line: u32,
    /// What checking it took.
    pub counters: Counters,
    /// Of its source, without its name.
    pub(crate) digest: String,
    /// The qualified names in its elaborated terms.
    pub(crate) uses: Vec<String>,
}

/// What became of one module.
#[derive(Clone, Debug)]
pub struct ModuleReport {
    /// Its dotted name.
    pub name: String,
    /// Its file, relative to the working folder if it is inside it.
    pub file: String,
    /// Whether it comes with the checker, as `Agda.Primitive` does.
    pub builtin: bool,
    /// The number of lines in the file.
    pub lines: u32,
    /// The verdict.
    pub status: Status,
    /// In source order.
    pub diagnostics: Vec<Diagnostic>,
    /// What checking it took.
    pub counters: Counters,
    /// Empty unless [`Config::count_definitions`](super::Config::count_definitions) was called.
    pub definitions: Vec<DefinitionReport>,
    /// The processor time that it took.
    pub time: Duration,
    /// In source order.
    pub(crate) goals: Vec<Goal>,
    pub(crate) figures: Figures,
    /// Of its source, if its definitions were counted.
    pub(crate) digest: Option<String>,
    pub(crate) trace: String,
    pub(super) removals: Vec<super::unused::Removal>,
    /// The names given to `--no-eta` that the module declares.
    pub(crate) no_eta_found: Vec<String>,
}

/// What became of every module that was reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// Each comes after those that it imports, in the same order on every run.
    pub modules: Vec<ModuleReport>,
    /// Warnings about library files.
    pub warnings: Vec<Diagnostic>,
    /// The processor time that the process used during the run.
    pub time: Duration,
}

impl Report {
    /// The verdict on the whole run.
    pub fn status(&self) -> Status {
        self.modules.iter().map(|module| module.status).min().unwrap_or(Status::Ok)
    }

    /// The module with this dotted name.
    pub fn module(&self, name: &str) -> Option<&ModuleReport> {
        self.modules.iter().find(|module| module.name == name)
    }

    /// Every error and warning.
    pub fn diagnostics(&self) -> impl Iterator<Item = &Diagnostic> {
        self.warnings.iter().chain(self.modules.iter().flat_map(|module| &module.diagnostics))
    }

    /// The sum of the modules' counters.
    pub fn counters(&self) -> Counters {
        let mut sum = Counters::default();
        self.modules.iter().for_each(|module| sum += module.counters);
        sum
    }
}

/// Gives problems in `text` their lines and columns, and puts them in source order.
/// The faults at the `early` places come before all others.
pub(super) fn locate(mut problems: Vec<Problem>, early: &[Span], file: &str, text: &str) -> Vec<Diagnostic> {
    if problems.is_empty() {
        return Vec::new();
    }
    // What is merely unsolved comes last, since any other error may be its cause.
    problems.sort_by_key(|problem| {
        let is_late = !early.is_empty() && problem.class != Class::Warning && !early.contains(&problem.span);
        (matches!(problem.code, "open-hole" | "unsolved-meta" | "unsolved-constraint"), is_late, problem.span.start)
    });
    problems.dedup_by(|a, b| (a.span, &a.message, &a.notes) == (b.span, &b.message, &b.notes));
    let lines = crate::syntax::source::Lines::new(text);
    let locate = |problem: Problem| {
        let (start, end) = (lines.position(problem.span.start), lines.position(problem.span.end));
        Diagnostic::new(problem, file, start, end.max(start), lines.line(start.line))
    };
    problems.into_iter().map(locate).collect()
}

pub(super) fn definitions(figures: &Figures, text: &str) -> Vec<DefinitionReport> {
    if figures.definitions.is_empty() {
        return Vec::new();
    }
    let lines = crate::syntax::source::Lines::new(text);
    let reports = figures.definitions.iter().map(|definition| DefinitionReport {
        name: definition.name.clone(),
        line: lines.number(definition.place.start),
        counters: definition.counts,
        digest: super::digest::of_definition(definition, text),
        uses: definition.uses.iter().filter(|&used| *used != definition.name).cloned().collect(),
    });
    reports.collect()
}
