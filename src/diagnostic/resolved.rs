//! A problem with its file, line and column: what a user of the checker receives.

use std::fmt;
use std::ops::Range;

use super::{Class, Problem};

/// How many characters of a long line are kept on each side of the start of a fault.
const CONTEXT: usize = 400;

/// Whether a diagnostic fails its module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The module is not accepted.
    Error,
    /// The verdict is unchanged.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        })
    }
}

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// From 1.
    pub line: u32,
    /// From 1, in characters.
    pub column: u32,
}

/// An error or a warning. Its `Display` form is the one that the command prints, without colour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it fails its module.
    pub severity: Severity,
    /// A stable name for the kind of fault, such as `unsupported`.
    pub code: &'static str,
    /// The file, relative to the working folder if it is inside it.
    pub file: String,
    /// Where the fault starts.
    pub start: Position,
    /// Just past its end.
    pub end: Position,
    /// One sentence.
    pub message: String,
    /// Further lines: types, missing cases, a cure.
    pub notes: Vec<String>,
    pub(crate) excerpt: Excerpt,
}

/// The line on which a fault starts, or the part of a long one that is near the fault.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Excerpt {
    pub(super) text: String,
    pub(super) marked: Range<usize>,
}

impl Excerpt {
    fn new(line: &str, start: Position, end: Position) -> Excerpt {
        let first = start.column as usize - 1;
        let last = if end.line == start.line { end.column as usize - 1 } else { usize::MAX };
        let skipped = first.saturating_sub(CONTEXT);
        let text: String = line.chars().skip(skipped).take(2 * CONTEXT).collect();
        let offset = |column: usize| text.char_indices().nth(column - skipped).map_or(text.len(), |(at, _)| at);
        Excerpt { marked: offset(first)..offset(last.max(first)), text }
    }
}

impl Diagnostic {
    /// `line` is the text of the line on which the problem starts.
    pub(crate) fn new(problem: Problem, file: &str, start: Position, end: Position, line: &str) -> Diagnostic {
        Diagnostic {
            severity: if problem.class == Class::Warning { Severity::Warning } else { Severity::Error },
            code: problem.code,
            file: file.to_owned(),
            start,
            end,
            message: problem.message,
            notes: problem.notes,
            excerpt: Excerpt::new(line, start, end),
        }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&super::render::human(self, super::render::Colour::Off))
    }
}
