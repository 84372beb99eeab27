//! The clauses of a function as they are written: what each `...` stands for, and which `with` each belongs to.

use smallvec::SmallVec;

use super::ast::Hiding;
use super::lhs::count_with_patterns;
use super::namespace::Kind;
use super::resolver::Resolver;
use crate::syntax::concrete::{Clause, Decl, DeclKind, Expr, ExprKind, Subject};

/// Up to this many patterns after `|`, a `...` repeats them all.
const FEW_PATTERNS: usize = 16;

/// A clause with its `...` expanded.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) clause: &'a Clause<'a>,
    pub(super) lhs: &'a Expr<'a>,
    /// How many patterns follow a `|`. Counted only after the function's first `with`.
    with_patterns: usize,
    /// How many of the lines after it belong to its `with`.
    pub(super) subclauses: usize,
    /// How many of its last patterns those do not repeat.
    pub(super) settled: usize,
}

pub(super) fn hiding_of(expr: &Expr<'_>) -> Hiding {
    match expr.kind {
        ExprKind::Braced(hiding, ..) | ExprKind::Dotted(_, &Expr { kind: ExprKind::Braced(hiding, ..), .. }) => hiding,
        _ => Hiding::Visible,
    }
}

/// The `p` and `q` of `... | p | q`.
fn after_ellipsis<'a>(clause: &Clause<'a>) -> Option<&'a [Expr<'a>]> {
    match clause.lhs.kind {
        ExprKind::Bars([Expr { kind: ExprKind::Ellipsis, .. }, patterns @ ..]) => Some(patterns),
        _ => None,
    }
}

/// A line belongs to a `with` if it has patterns for all its subjects, and the lines between belong to it too.
fn count_subclauses(lines: &mut [Line<'_>]) {
    let mut open = SmallVec::<[(usize, usize); 4]>::new();
    for place in 0..lines.len() {
        let Line { clause, with_patterns, .. } = lines[place];
        while let Some(&(parent, needed)) = open.last()
            && with_patterns < needed
            && !matches!(clause.lhs.kind, ExprKind::Ellipsis)
        {
            lines[parent].subclauses = place - parent - 1;
            open.pop();
        }
        if !clause.with.is_empty() {
            let subjects = clause.with.iter().filter(|subject| hiding_of(&subject.value) == Hiding::Visible).count();
            open.push((place, (with_patterns + subjects).max(open.last().map_or(0, |outer| outer.1))));
        }
    }
    open.into_iter().for_each(|(parent, _)| lines[parent].subclauses = lines.len() - parent - 1);
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn lines_of(&mut self, decls: &'a [Decl<'a>]) -> SmallVec<[Line<'a>; 8]> {
        let mut lines = SmallVec::<[Line<'a>; 8]>::new();
        let (mut previous, mut has_with) = (None::<Line<'a>>, false);
        for decl in decls {
            let DeclKind::Clause(clause) = decl.kind else { continue };
            let lhs = previous.map_or(&clause.lhs, |previous| self.expanded(clause, previous.lhs));
            has_with |= !clause.with.is_empty();
            let with_patterns = match (previous, after_ellipsis(clause)) {
                _ if !has_with => 0,
                (Some(previous), Some(own)) => previous.with_patterns + own.len(),
                _ => count_with_patterns(lhs),
            };
            let line = Line { clause, lhs, with_patterns, subclauses: 0, settled: 0 };
            if previous.is_none() || !clause.with.is_empty() {
                previous = Some(line);
            }
            lines.push(line);
        }
        if has_with {
            count_subclauses(&mut lines);
            if lines.iter().any(|line| line.with_patterns > FEW_PATTERNS) {
                self.settle_patterns(&mut lines);
            }
        }
        lines
    }

    fn expanded(&self, clause: &'a Clause<'a>, previous: &'a Expr<'a>) -> &'a Expr<'a> {
        self.expand_ellipsis(&clause.lhs, previous).map_or(&clause.lhs, |lhs| self.alloc(lhs))
    }

    /// A bare constructor binds nothing, and once it is matched, it matches again. So a long chain of `with`s, whose
    /// lines would repeat the square of its length, drops each that only `...` would repeat.
    fn settle_patterns(&mut self, lines: &mut [Line<'a>]) {
        // Of the last `with`: what `...` stands for, its subjects, and the end of its lines.
        let mut last: Option<(&'a Expr<'a>, &'a [Subject<'a>], usize)> = None;
        let mut next_spelled = 0;
        for place in 0..lines.len() {
            let (clause, end) = (lines[place].clause, place + 1 + lines[place].subclauses);
            next_spelled = next_spelled.max(place + 1);
            while lines.get(next_spelled).is_some_and(|line| after_ellipsis(line.clause).is_some()) {
                next_spelled += 1;
            }
            let (line, mut repeated) = (&mut lines[place], None);
            if let Some(((outer, subjects, _), own)) = last.filter(|last| place < last.2).zip(after_ellipsis(clause)) {
                line.lhs = self.expanded(clause, outer);
                let is_plain = |it: &Subject<'a>| it.equation.is_none() && hiding_of(&it.value) == Hiding::Visible;
                let mut is_constructor = |it: &Expr<'a>| {
                    it.as_path().is_some_and(|path| self.may_mean(&path, |kind| kind == Kind::Constructor))
                };
                if line.with_patterns > FEW_PATTERNS
                    && next_spelled >= end
                    && own.len() == subjects.len()
                    && subjects.iter().all(is_plain)
                    && own.iter().all(&mut is_constructor)
                {
                    (line.settled, repeated) = (own.len(), Some(outer));
                }
            }
            if !clause.with.is_empty() {
                last = Some((repeated.unwrap_or(line.lhs), clause.with, end));
            }
        }
    }
}
