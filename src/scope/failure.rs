//! What is left of a definition with a fault, so that the type checker can go on around it.

use super::ast::{Clause, Expr, ExprKind, Rhs};
use super::resolver::Resolver;
use crate::diagnostic::{Class, Span};

impl<'a> Resolver<'a, '_> {
    pub(super) fn failed(&self, span: Span) -> &'a Expr<'a> {
        self.alloc(Expr { span, kind: ExprKind::Error })
    }

    /// Whether any problem after the first `count` is more than a warning.
    pub(super) fn has_failed_since(&self, count: usize) -> bool {
        self.problems[count..].iter().any(|problem| problem.class != Class::Warning)
    }

    /// Whether checking has passed a limit within the span.
    pub(super) fn is_abandoned(&self, span: Span) -> bool {
        self.request.abandoned.iter().any(|&place| span.to(place) == span)
    }

    /// The clauses of a function, or one clause of unknown value if any is at fault. Some of the clauses would
    /// compute otherwise than all of them.
    pub(super) fn body_or_failure(
        &mut self,
        span: Span,
        resolve: impl FnOnce(&mut Self) -> &'a [Clause<'a>],
    ) -> &'a [Clause<'a>] {
        let problems = self.problems.len();
        let clauses = resolve(self);
        let overlaps = |place: &Span| place.start < span.end && span.start < place.end;
        if !self.has_failed_since(problems) && !self.skipped.iter().chain(self.request.abandoned).any(overlaps) {
            return clauses;
        }
        let rhs = Rhs::Expr(self.failed(span));
        self.slice(&[Clause { span, lhs_span: span, patterns: &[], with_patterns: &[], steps: &[], local: None, rhs }])
    }
}
