//! The records that `check --json` writes, one on each line.

use serde::Serialize;

use crate::diagnostic::{Assumption, Diagnostic, Goal, Severity, Side};
use crate::driver::{DefinitionReport, ModuleReport, Report, Status};
use crate::stats::Counters;

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Record<'a> {
    Diagnostic {
        severity: String,
        code: &'a str,
        file: &'a str,
        line: u32,
        column: u32,
        end_line: u32,
        end_column: u32,
        message: &'a str,
        notes: &'a [String],
    },
    Goal {
        file: &'a str,
        line: u32,
        column: u32,
        end_line: u32,
        end_column: u32,
        r#type: &'a str,
        #[serde(skip_serializing_if = "<[Side]>::is_empty")]
        boundary: &'a [Side],
        context: &'a [Assumption],
    },
    Trace {
        module: &'a str,
        text: &'a str,
    },
    Module {
        name: &'a str,
        status: &'a str,
        file: &'a str,
        builtin: bool,
        lines: u32,
        #[serde(skip_serializing_if = "Option::is_none")]
        counters: Option<&'a Counters>,
        #[serde(skip_serializing_if = "Option::is_none")]
        definitions: Option<&'a [DefinitionReport]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        digest: Option<&'a str>,
    },
    Summary {
        status: &'a str,
        modules: usize,
        ok: usize,
        rejected: usize,
        unsupported: usize,
        limit: usize,
        blocked: usize,
        errors: usize,
        warnings: usize,
        lines: u64,
        #[serde(skip_serializing_if = "Option::is_none")]
        counters: Option<&'a Counters>,
    },
}

/// Whether records carry counters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Counts {
    Shown,
    Hidden,
}

fn line(record: &Record<'_>) -> String {
    serde_json::to_string(record).expect("a record holds only strings and numbers") + "\n"
}

pub(super) fn diagnostic(diagnostic: &Diagnostic) -> String {
    let Diagnostic { severity, code, file, start, end, message, notes, .. } = diagnostic;
    line(&Record::Diagnostic {
        severity: severity.to_string(),
        code,
        file,
        line: start.line,
        column: start.column,
        end_line: end.line,
        end_column: end.column,
        message,
        notes,
    })
}

pub(super) fn goals(module: &ModuleReport) -> String {
    // Each goal has one diagnostic, and both are in source order.
    let places = module.diagnostics.iter().filter(|found| found.code == Goal::CODE && !found.notes.is_empty());
    let record = |(goal, Diagnostic { file, start, end, .. }): (&Goal, &Diagnostic)| {
        line(&Record::Goal {
            file,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            r#type: &goal.ty,
            boundary: &goal.boundary,
            context: &goal.context,
        })
    };
    module.goals.iter().zip(places).map(record).collect()
}

pub(super) fn trace(module: &ModuleReport) -> String {
    line(&Record::Trace { module: &module.name, text: &module.trace })
}

pub(super) fn module(module: &ModuleReport, counts: Counts) -> String {
    line(&Record::Module {
        name: &module.name,
        status: module.status.name(),
        file: &module.file,
        builtin: module.builtin,
        lines: module.lines,
        counters: (counts == Counts::Shown).then_some(&module.counters),
        definitions: (counts == Counts::Shown).then_some(&module.definitions),
        digest: module.digest.as_deref().filter(|_| counts == Counts::Shown),
    })
}

pub(super) fn summary(report: &Report, counts: Counts) -> String {
    let modules = |status: Status| report.modules.iter().filter(|module| module.status == status).count();
    let diagnostics = |severity: Severity| report.diagnostics().filter(|found| found.severity == severity).count();
    line(&Record::Summary {
        status: report.status().name(),
        modules: report.modules.len(),
        ok: modules(Status::Ok),
        rejected: modules(Status::Rejected),
        unsupported: modules(Status::Unsupported),
        limit: modules(Status::Limit),
        blocked: modules(Status::Blocked),
        errors: diagnostics(Severity::Error),
        warnings: diagnostics(Severity::Warning),
        lines: report.modules.iter().map(|module| u64::from(module.lines)).sum(),
        counters: (counts == Counts::Shown).then(|| report.counters()).as_ref(),
    })
}
