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

/// A variable of the interval at one of its ends.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct End {
    pub(crate) variable: String,
    /// `i0` or `i1`.
    pub(crate) end: &'static str,
}

/// What a hole must be equal to on a face.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize)]
pub(crate) struct Side {
    pub(crate) face: Vec<End>,
    pub(crate) value: String,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Goal {
    pub(crate) span: Span,
    pub(crate) ty: String,
    pub(crate) boundary: Vec<Side>,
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

impl fmt::Display for Side {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ends: Vec<String> = self.face.iter().map(|End { variable, end }| format!("{variable} = {end}")).collect();
        write!(out, "boundary: {} ⊢ {}", ends.join(", "), self.value)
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

    /// The type, the boundary, then the context.
    pub(crate) fn lines(&self) -> Vec<String> {
        let boundary = self.boundary.iter().map(Side::to_string);
        [format!("goal: {}", self.ty)]
            .into_iter()
            .chain(boundary)
            .chain(self.context.iter().map(Assumption::to_string))
            .collect()
    }
}
