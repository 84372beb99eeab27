//! Errors and warnings as values.

mod goal;
pub(crate) mod render;
mod resolved;
mod warning;

pub(crate) use self::goal::{Assumption, End, Goal, Side};
pub use self::resolved::{Diagnostic, Position, Severity};
pub(crate) use self::warning::Warning;

/// A range of bytes in the decoded text of the file being checked.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    pub(crate) start: u32,
    pub(crate) end: u32,
}

impl Span {
    /// The smallest span that covers both.
    pub(crate) fn to(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// What a problem means for its module's verdict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Class {
    Warning,
    Error,
    Unsupported,
    Limit,
}

/// Something wrong at a place in the file being checked.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Problem {
    pub(crate) class: Class,
    /// Stable, in kebab case, and listed in `docs/errors.md`.
    pub(crate) code: &'static str,
    /// Its kind, if it is a warning or was one before `-W error`.
    pub(crate) warning: Option<Warning>,
    pub(crate) span: Span,
    /// One plain sentence.
    pub(crate) message: String,
    /// Further lines: types, missing cases, a cure.
    pub(crate) notes: Vec<String>,
}

pub(crate) type Fallible<T> = Result<T, Box<Problem>>;

impl Problem {
    fn new(class: Class, code: &'static str, span: Span, message: String) -> Box<Problem> {
        Box::new(Problem { class, code, warning: None, span, message, notes: Vec::new() })
    }

    pub(crate) fn error(code: &'static str, span: Span, message: impl Into<String>) -> Box<Problem> {
        Problem::new(Class::Error, code, span, message.into())
    }

    pub(crate) fn warning(kind: Warning, span: Span, message: impl Into<String>) -> Box<Problem> {
        let mut problem = Problem::new(Class::Warning, kind.code(), span, message.into());
        problem.warning = Some(kind);
        problem
    }

    pub(crate) fn unsupported(span: Span, feature: &str) -> Box<Problem> {
        Problem::new(Class::Unsupported, "unsupported", span, format!("unsupported: {feature}"))
    }

    /// `what` passed the limit that `flag` raises.
    pub(crate) fn limit(span: Span, what: &str, flag: &str) -> Box<Problem> {
        Problem::new(Class::Limit, "limit", span, format!("{what} is past the limit; raise it with {flag}"))
    }

    pub(crate) fn note(mut self: Box<Problem>, note: impl Into<String>) -> Box<Problem> {
        self.notes.push(note.into());
        self
    }
}
