//! Strings that macros read as expressions, with `checkFromStringTC`.
//!
//! A block's names are resolved before its macros run. So a macro that meets a new string only notes it, and the module
//! is taken through its stages again, with the string appended to its text and resolved in the scope of the macro's call.

use super::ast::Expr;
use super::resolver::Resolver;
use crate::diagnostic::{Class, Fallible, Problem, Span};

/// A string, and the call of the macro that reads it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Snippet {
    pub(crate) site: Span,
    pub(crate) text: String,
}

#[derive(Debug)]
pub(crate) struct Reading<'a> {
    pub(crate) snippet: Snippet,
    /// The length of the least expression around the site so far.
    extent: u32,
    pub(crate) expr: Fallible<Expr<'a>>,
}

impl Reading<'_> {
    pub(super) fn new(snippet: &Snippet) -> Self {
        let expr = Err(Problem::unsupported(snippet.site, "`checkFromStringTC` outside an expression"));
        Reading { snippet: snippet.clone(), extent: u32::MAX, expr }
    }
}

impl Resolver<'_, '_> {
    /// Resolves, in the present scope, each string whose site is in the span and in no smaller one so far.
    #[cold]
    pub(super) fn read_snippets(&mut self, span: Span) {
        for (place, parsed) in self.appended.iter().enumerate() {
            let Reading { snippet: Snippet { site, .. }, extent, .. } = self.readings[place];
            if site.start < span.start || site.end > span.end || span.end - span.start > extent {
                continue;
            }
            let known = self.problems.len();
            let expr = parsed.as_ref().map(|parsed| self.expr(parsed));
            let error = self.problems.drain(known..).find(|problem| problem.class != Class::Warning);
            let expr = expr.map_err(|&message| Problem::error("parse-error", site, message));
            self.readings[place].expr = error.map_or(expr, |error| Err(Box::new(error)));
            self.readings[place].extent = span.end - span.start;
        }
    }
}
