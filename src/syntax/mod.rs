//! Source text to concrete syntax: literate forms, lexer, layout and parser.

pub(crate) mod attribute;
pub(crate) mod concrete;
pub(crate) mod layout;
pub(crate) mod lexer;
pub(crate) mod lint;
mod literal;
pub(crate) mod literate;
pub(crate) mod outline;
mod parser;
pub(crate) mod source;
pub(crate) mod token;
pub(crate) mod words;

pub(crate) use outline::scan;
pub(crate) use parser::{parse, parse_extended};

pub(crate) use crate::term::symbol;
