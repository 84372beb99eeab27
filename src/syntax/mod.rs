//! Source text to concrete syntax: literate forms, lexer, layout and parser.

pub(crate) mod concrete;
mod layout;
mod lexer;
mod literal;
pub(crate) mod literate;
pub(crate) mod outline;
mod parser;
pub(crate) mod source;
pub(crate) mod symbol;
mod token;
pub(crate) mod words;

pub(crate) use outline::scan;
pub(crate) use parser::parse;
