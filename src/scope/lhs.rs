//! Left-hand sides: from operators and copatterns to a spine, and the expansion of `...`.

use smallvec::SmallVec;

use super::application::visible;
use super::ast::{Argument, Hiding, Name, Placement, Relevance};
use super::env::{Held, Target};
use super::lookup::Meaning;
use super::namespace::Kind;
use super::operators::{Mode, Tree};

use super::resolver::{FOLLOW_ON, Resolver};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::stack::grow;
use crate::syntax::concrete::{Expr, ExprKind, Path};
use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;

/// What a left-hand side defines.
#[derive(Clone, Copy)]
pub(super) enum Head<'a> {
    Named(&'a Word<'a>),
    /// A pattern λ, whose patterns are read after an invented `_`.
    Lambda,
}

#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Argument(Argument<Tree<'a>>),
    Projection(Span, &'a [Name<'a>], Placement),
    /// A pattern after `|`.
    With(&'a Expr<'a>),
}

pub(super) type Steps<'a> = SmallVec<[Step<'a>; 8]>;

impl Head<'_> {
    fn symbol(self) -> Symbol {
        match self {
            Head::Named(word) => word.symbol,
            Head::Lambda => Symbol::UNDERSCORE,
        }
    }

    fn is(self, expr: &Expr<'_>) -> bool {
        match expr.kind {
            ExprKind::Name(word) => word.symbol == self.symbol(),
            kind => matches!(kind, ExprKind::Underscore) && self.symbol() == Symbol::UNDERSCORE,
        }
    }
}

fn unbraced(tree: Tree<'_>) -> (Hiding, Tree<'_>) {
    match tree {
        Tree::Leaf(&Expr { kind: ExprKind::Braced(hiding, None, inner), .. }) => (hiding, Tree::Leaf(inner)),
        _ => (Hiding::Visible, tree),
    }
}

fn is_field(target: &Target) -> bool {
    matches!(target, Target::Name(_, Kind::Field))
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn spine(&mut self, head: Head<'a>, lhs: &'a Expr<'a>, steps: &mut Steps<'a>) -> Fallible<()> {
        if matches!((lhs.kind, lhs.without_parens().kind), (ExprKind::Paren(_), ExprKind::Underscore)) {
            return Err(self.bad_lhs(head, lhs.span));
        }
        self.extend_spine(head, Tree::Leaf(lhs), steps)
    }

    pub(super) fn lambda_spine(&mut self, span: Span, patterns: &'a [Expr<'a>], steps: &mut Steps<'a>) -> Fallible<()> {
        let head = Expr { span: Span { end: span.start, ..span }, kind: ExprKind::Underscore };
        let items = self
            .arena
            .alloc_slice_fill_with(patterns.len() + 1, |at| at.checked_sub(1).map_or(head, |at| patterns[at]));
        self.spine(Head::Lambda, self.alloc(Expr::row(items)), steps)
    }

    fn parse_lhs(&mut self, head: Head<'a>, items: &'a [Expr<'a>]) -> Fallible<Tree<'a>> {
        self.parse_row_as(items, Mode::Pattern(Some(head.symbol())), |this, tree| this.is_lhs(head, tree))
    }

    fn is_lhs(&mut self, head: Head<'a>, tree: Tree<'a>) -> bool {
        let (function, rest) = tree.spine();
        let mut args: SmallVec<[Tree<'a>; 8]> = rest.collect();
        let is_copattern = match function {
            Tree::Operation(operation) => {
                let Ok(operands) = self.pattern_operands(operation) else { return false };
                args.insert_many(0, operands.iter().map(|operand| operand.value));
                if operation.operator.symbol == head.symbol() {
                    false
                } else if operation.operator.targets.iter().any(is_field) {
                    true
                } else {
                    return false;
                }
            }
            Tree::Leaf(expr) if head.is(expr.without_parens()) => false,
            Tree::Leaf(expr) => match (expr.without_parens().kind, function.as_path()) {
                (_, Some(path)) if self.may_mean(&path, |kind| kind == Kind::Field) => true,
                (ExprKind::Bars(rows), _) if grow(|| self.is_lhs(head, Tree::Leaf(&rows[0]))) => false,
                (ExprKind::Row(items), _)
                    if grow(|| self.parse_lhs(head, items).is_ok_and(|it| self.is_lhs(head, it))) =>
                {
                    false
                }
                _ => return false,
            },
            _ => return false,
        };
        let principal_fits =
            !is_copattern || args.first().is_some_and(|&first| grow(|| self.is_lhs(head, unbraced(first).1)));
        principal_fits && args[usize::from(is_copattern)..].iter().all(|&arg| self.is_pattern_tree(arg))
    }

    fn extend_spine(&mut self, head: Head<'a>, tree: Tree<'a>, steps: &mut Steps<'a>) -> Fallible<()> {
        let (function, rest) = tree.spine();
        let (mut operands, mut field) = (&[][..], None);
        match function {
            Tree::Operation(operation) => {
                operands = self.pattern_operands(operation)?;
                if operation.operator.symbol != head.symbol() {
                    let meaning = self.operator_meaning(operation)?;
                    if !matches!(meaning, Meaning::Names(Kind::Field, _) | Meaning::Run(Kind::Field, _)) {
                        return Err(self.bad_lhs(head, tree.span()));
                    }
                    field = Some((operation.name_span, meaning));
                }
            }
            Tree::Leaf(expr) if head.is(expr.without_parens()) => {}
            Tree::Leaf(expr) => match (expr.without_parens().kind, function.as_path()) {
                (ExprKind::Row(items), _) => {
                    let inner = self.parse_lhs(head, items)?;
                    grow(|| self.extend_spine(head, inner, steps))?;
                }
                (ExprKind::Bars(rows), _) => {
                    grow(|| self.extend_spine(head, Tree::Leaf(&rows[0]), steps))?;
                    steps.extend(rows[1..].iter().map(Step::With));
                }
                (_, Some(path)) => {
                    field = Some((path.span, self.field_named(&path)?.ok_or_else(|| self.bad_lhs(head, tree.span()))?));
                }
                _ => return Err(self.bad_lhs(head, tree.span())),
            },
            _ => return Err(self.bad_lhs(head, tree.span())),
        }
        let mut args = operands.iter().copied().chain(rest.map(visible));
        if let Some((span, fields)) = field {
            let (hiding, principal) = unbraced(args.next().ok_or_else(|| self.bad_lhs(head, tree.span()))?.value);
            let takes = |&field: &Held| match &self.env.entry(field).via {
                via if via.is_by_instance() => hiding == Hiding::Instance,
                via => hiding == Hiding::Visible || !via.is_empty(),
            };
            let fits = match fields {
                Meaning::Names(_, ref all) => all.iter().any(takes),
                Meaning::Run(kind, leader) => {
                    let mut members = self.env.members(Target::Name(leader, kind));
                    members.any(|member| matches!(member, Target::Name(held, _) if takes(&held)))
                }
                Meaning::Var(_) => false,
            };
            if !fits {
                return Err(Problem::error(
                    "bad-left-hand-side",
                    tree.span(),
                    "this field takes its record in other brackets",
                ));
            }
            grow(|| self.extend_spine(head, principal, steps))?;
            let names = self.names_meant(span, &fields);
            steps.extend(names.map(|(_, names)| Step::Projection(span, names, Placement::Prefix)));
        }
        for arg in args {
            let postfix = match arg.value {
                Tree::Leaf(&Expr { kind: ExprKind::Dotted(Relevance::Irrelevant, inner), span }) => inner
                    .as_path()
                    .map_or(Ok(None), |path| self.field_named(&path))?
                    .and_then(|fields| Some((span, self.names_meant(span, &fields)?.1))),
                _ => None,
            };
            steps.push(
                postfix.map_or(Step::Argument(arg), |(span, names)| Step::Projection(span, names, Placement::Postfix)),
            );
        }
        Ok(())
    }

    fn field_named(&mut self, path: &Path<'a>) -> Fallible<Option<Meaning>> {
        self.lookup_as(path, |kind| kind == Kind::Field)
    }

    fn bad_lhs(&self, head: Head<'a>, span: Span) -> Box<Problem> {
        let code = if self.env.is_incomplete { FOLLOW_ON } else { "bad-left-hand-side" };
        let message = match head {
            Head::Named(word) => format!("this is not `{}` applied to patterns, or a field of that", word.text),
            Head::Lambda => "this is not a sequence of patterns".to_owned(),
        };
        Problem::error(code, span, message)
    }

    /// The left-hand side with `previous` in place of its `...`, if it has one.
    pub(super) fn expand_ellipsis(&self, lhs: &'a Expr<'a>, previous: &'a Expr<'a>) -> Option<Expr<'a>> {
        let within = |items: &'a [Expr<'a>]| {
            let expand = |(at, item)| Some((at, grow(|| self.expand_ellipsis(item, previous))?));
            let (at, expanded) = items.iter().enumerate().find_map(expand)?;
            let items = self.arena.alloc_slice_copy(items);
            items[at] = expanded;
            Some(&*items)
        };
        let kind = match lhs.kind {
            ExprKind::Ellipsis => ExprKind::Paren(previous),
            ExprKind::Paren(inner) => ExprKind::Paren(&within(std::slice::from_ref(inner))?[0]),
            ExprKind::Row(items) => ExprKind::Row(within(items)?),
            ExprKind::Bars(rows) => ExprKind::Bars(within(rows)?),
            _ => return None,
        };
        Some(Expr { span: lhs.span, kind })
    }
}

/// How many patterns follow a `|`.
pub(super) fn count_with_patterns(lhs: &Expr<'_>) -> usize {
    match lhs.without_parens().kind {
        ExprKind::Bars(rows) => rows.len() - 1 + grow(|| count_with_patterns(&rows[0])),
        ExprKind::Row(items) => grow(|| items.iter().map(count_with_patterns).sum()),
        _ => 0,
    }
}
