//! Source text to concrete syntax: literate forms, lexer, layout and parser.

pub(crate) mod symbol;
