//! Source text to concrete syntax: literate forms, lexer, layout and parser.

pub(crate) mod concrete;
pub(crate) mod literate;
pub(crate) mod outline;
pub(crate) mod source;
pub(crate) mod symbol;

use bumpalo::Bump;

use crate::diagnostic::{Problem, Span};
use crate::options::Limits;

pub(crate) use outline::scan;

/// Parses a whole file. The errors come in source order, and there is at least one.
pub(crate) fn parse<'a>(_text: &'a str, _arena: &'a Bump, _limits: &Limits) -> Result<concrete::File<'a>, Vec<Problem>> {
    Err(vec![*Problem::unsupported(Span::default(), "parsing")])
}
