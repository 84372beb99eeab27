//! A type checker for Agda source that works by unification.

mod diagnostic;
mod options;
mod scope;
mod stack;
mod stats;
mod syntax;
