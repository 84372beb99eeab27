//! Functions by clauses: left-hand sides, `with`, and the case trees that coverage builds.

pub(super) mod coverage;
pub(super) mod function;
pub(super) mod indices;
pub(super) mod inline;
pub(super) mod lhs;
mod with;
