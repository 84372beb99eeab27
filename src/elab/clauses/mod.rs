//! Functions by clauses: left-hand sides, `with`, and the case trees that coverage builds.

pub(crate) mod awaited;
mod coverage;
pub(super) mod function;
mod inline;
pub(super) mod lhs;
mod reach;
pub(super) mod splitting;
mod system;
pub(super) mod with;
