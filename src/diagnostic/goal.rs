//! What a hole must be filled with, and what can be used there.

use std::fmt;

use super::{Class, Problem, Span};

/// A variable of a hole's context, or a name that `let` or a pattern has given to a value.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Assumption {
    pub(crate) name: String,
    #[serde(rename = "type")]
    pub(crate) ty: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) value: Option<String>,
    /// False for a hidden argument that no pattern binds, and for a variable that another shadows.
    pub(crate) in_scope: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) span: Span,
    pub(crate) ty: String,
    /// Outermost first.
    pub(crate) context: Vec<Assumption>,
}

impl fmt::Display for Assumption {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} : {}", self.name, self.ty)?;
        if let Some(value) = &self.value {
            write!(out, " = {value}")?;
        }
        if self.in_scope { Ok(()) } else { out.write_str("  (not in scope)") }
    }
}

impl Goal {
    /// The code of the diagnostic that shows a goal.
    pub(crate) const CODE: &str = "open-hole";

    pub(crate) fn problem(&self, class: Class) -> Problem {
        Problem {
            class,
            notes: self.lines(),
            ..*Problem::error(Goal::CODE, self.span, "this hole has not been filled")
        }
    }

    /// The type, then the context.
    pub(crate) fn lines(&self) -> Vec<String> {
        [format!("goal: {}", self.ty)].into_iter().chain(self.context.iter().map(Assumption::to_string)).collect()
    }
}
