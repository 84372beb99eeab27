//! The forms in which a diagnostic is printed.

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use super::{Diagnostic, Severity};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Colour {
    On,
    Off,
}

/// A source excerpt with carets, between the sentence and its notes.
pub(crate) fn human(diagnostic: &Diagnostic, colour: Colour) -> String {
    let Diagnostic { severity, code, file, start, message, notes, excerpt, .. } = diagnostic;
    let level = match severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
    };
    let mark = AnnotationKind::Primary.span(excerpt.marked.clone());
    let snippet = Snippet::source(&excerpt.text).path(file).line_start(start.line as usize).annotation(mark);
    let notes = notes.iter().map(|note| Level::NOTE.no_name().message(note));
    let group = level.primary_title(message).id(*code).element(snippet).elements(notes);
    let renderer = if colour == Colour::On { Renderer::styled() } else { Renderer::plain() };
    // The renderer counts columns from the start of the excerpt, which may be cut from a long line.
    let place = |column: usize| format!("{file}:{}:{column}", start.line);
    let counted = excerpt.text[..excerpt.marked.start].chars().count() + 1;
    renderer.render(&[group]).replacen(&place(counted), &place(start.column as usize), 1)
}

/// `file:line:column: error[code]: message`, on one line.
pub(crate) fn short(diagnostic: &Diagnostic) -> String {
    let Diagnostic { severity, code, file, start, message, .. } = diagnostic;
    format!("{file}:{}:{}: {severity}[{code}]: {}", start.line, start.column, message.replace('\n', " "))
}

/// A workflow command, which GitHub Actions shows as an annotation.
pub(crate) fn github(diagnostic: &Diagnostic) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let Diagnostic { severity, code, file, start, end, message, notes, .. } = diagnostic;
    let file = data(file).replace(':', "%3A").replace(',', "%2C");
    let text = notes.iter().fold(message.clone(), |text, note| text + "\n" + note);
    // GitHub takes columns only for a fault on one line, and its last column is inclusive.
    let extent = match start.line == end.line {
        true => format!("col={},endColumn={}", start.column, start.column.max(end.column - 1)),
        false => format!("endLine={}", end.line),
    };
    format!("::{severity} file={file},line={},{extent},title={code}::{}", start.line, data(&text))
}

/// `file:line:column: message`, for a fault that is quoted inside another message.
pub(crate) fn placed_message(diagnostic: &Diagnostic) -> String {
    format!("{}:{}:{}: {}", diagnostic.file, diagnostic.start.line, diagnostic.start.column, diagnostic.message)
}
