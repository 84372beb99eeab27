//! Publishes the problems of the open documents, and the errors of what they import.

use std::collections::BTreeMap;
use std::path::PathBuf;

use lsp_types::notification::PublishDiagnostics;
use lsp_types::{Diagnostic, DiagnosticSeverity, NumberOrString, PublishDiagnosticsParams, Range};

use super::text::Positions;
use super::transport;
use super::workspace::Workspace;
use crate::diagnostic::{Goal, Severity};
use crate::driver::{Module, Status};

/// What the client has for each file, with the revision of the document that it is about.
#[derive(Default)]
pub(super) struct Published(BTreeMap<PathBuf, (Option<u64>, PublishDiagnosticsParams)>);

fn diagnostic(range: Range, severity: DiagnosticSeverity, code: &str, message: String) -> Diagnostic {
    let code = Some(NumberOrString::String(code.to_owned()));
    Diagnostic::new(range, Some(severity), code, Some("bantam".to_owned()), message, None, None)
}

/// The message with its notes.
pub(super) fn full_message(found: &crate::Diagnostic) -> String {
    [std::slice::from_ref(&found.message), &found.notes].concat().join("\n")
}

fn own_diagnostics(module: Module<'_>, least: Severity) -> Vec<Diagnostic> {
    let positions = Positions::new(module.text());
    let shown = module.report().diagnostics.iter().filter(|found| [Severity::Error, least].contains(&found.severity));
    let convert = |found: &crate::Diagnostic| {
        let range = positions.range(positions.span_of(found));
        match found.severity {
            // A hole is no mistake, and an editor may show only the first line, which is then the goal.
            _ if found.code == Goal::CODE && !found.notes.is_empty() => {
                diagnostic(range, DiagnosticSeverity::INFORMATION, found.code, found.notes.join("\n"))
            }
            Severity::Error => diagnostic(range, DiagnosticSeverity::ERROR, found.code, full_message(found)),
            Severity::Warning => diagnostic(range, DiagnosticSeverity::WARNING, found.code, full_message(found)),
        }
    };
    shown.map(convert).collect()
}

fn document_diagnostics(module: Module<'_>) -> Vec<Diagnostic> {
    let mut all = own_diagnostics(module, Severity::Warning);
    for (span, import) in module.failed_imports() {
        let report = import.report();
        let fault = match report.diagnostics.iter().find(|found| found.severity == Severity::Error) {
            Some(first) => crate::diagnostic::render::placed_message(first),
            None => "a module that it imports is not".to_owned(),
        };
        let (range, message) =
            (Positions::new(module.text()).range(span), format!("`{}` is not accepted: {fault}", report.name));
        all.push(diagnostic(range, DiagnosticSeverity::ERROR, "failed-import", message));
    }
    all
}

impl Published {
    /// Sends what differs. A document that has changed gets an answer even if it is the same.
    pub(super) fn update(&mut self, workspace: &Workspace) {
        let mut current = BTreeMap::new();
        for project in workspace.projects() {
            let failed =
                project.session.modules().filter(|it| !matches!(it.report().status, Status::Ok | Status::Blocked));
            for module in failed.filter(|_| project.failure.is_none()) {
                let (Some(path), Some(uri)) = (module.path(), workspace.uri(module)) else { continue };
                let params = || PublishDiagnosticsParams::new(uri, own_diagnostics(module, Severity::Error), None);
                if !workspace.documents.contains_key(path) {
                    current.insert(path.to_owned(), (None, params()));
                }
            }
            for (path, document) in project.paths().iter().filter_map(|path| workspace.documents.get_key_value(path)) {
                let diagnostics = match &project.failure {
                    Some(failure) => {
                        vec![diagnostic(Range::default(), DiagnosticSeverity::ERROR, "library", failure.to_string())]
                    }
                    None => project.session.module_at(path).map(document_diagnostics).unwrap_or_default(),
                };
                let params = PublishDiagnosticsParams::new(document.uri.clone(), diagnostics, Some(document.version));
                current.insert(path.clone(), (Some(document.revision), params));
            }
        }
        let earlier = std::mem::replace(&mut self.0, current);
        let mut changed: Vec<_> = self.0.iter().filter(|(path, entry)| earlier.get(*path) != Some(entry)).collect();
        for (_, (_, params)) in earlier.iter().filter(|(path, _)| !self.0.contains_key(*path)) {
            transport::notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(
                params.uri.clone(),
                Vec::new(),
                None,
            ));
        }
        // The document that was edited last comes last, so that its answer means that all the others have been sent.
        changed.sort_by_key(|(_, (revision, _))| *revision);
        changed.into_iter().for_each(|(_, (_, params))| transport::notify::<PublishDiagnostics>(params.clone()));
    }
}
