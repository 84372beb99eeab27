//! Concrete syntax to resolved syntax: names, modules, `open` and mixfix operators.

pub(crate) mod ast;
