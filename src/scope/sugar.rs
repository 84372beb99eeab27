//! Syntax that stands for whatever certain names mean: `do`, idiom brackets and overloaded literals.

use super::application::visible;
use super::ast::*;
use super::expr::invalid;
use super::interface::Overloaded;
use super::lookup::Meaning;
use super::namespace::Kind;
use super::operators::Tree;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete as c;
use crate::syntax::symbol::Symbol;

impl<'a> Resolver<'a, '_> {
    /// A literal is overloaded where its conversion is in scope unqualified. A negative one always is.
    pub(super) fn overloaded(&mut self, span: Span, kind: Overloaded, literal: Literal<'a>) -> Fallible<ExprKind<'a>> {
        let plain = ExprKind::Literal(literal);
        let converter = match (&self.ambient.converters[kind as usize], kind) {
            (Some(converter), Overloaded::Negative) => converter.clone(),
            (Some(converter), _) if self.env.has_converter(converter) => converter.clone(),
            (None, Overloaded::Negative) => {
                let problem = Problem::error("negative-literal", span, "a negative literal needs `BUILTIN FROMNEG`");
                return Err(problem.note("import `Agda.Builtin.FromNeg`"));
            }
            _ => return Ok(plain),
        };
        let meaning = Meaning::Names(converter.def.kind, [self.env.hold(converter)].into_iter().collect());
        self.applied(span, None, &meaning, self.slice(&[visible(Expr { span, kind: plain })]))
    }

    /// What a name that `feature` relies on means here, applied.
    fn implied(&mut self, span: Span, name: &str, feature: &str, args: &[Arg<'a>]) -> Fallible<Expr<'a>> {
        let missing = || Problem::error("not-in-scope", span, format!("{feature} needs `{name}` in scope"));
        let word = self.env.word(Symbol::new(name)).ok_or_else(missing)?;
        let path = c::Path { span, modules: &[], word };
        match self.lookup(&path)? {
            Some(meaning) => Ok(Expr { span, kind: self.applied(span, Some(word), &meaning, self.slice(args))? }),
            None if self.env.is_incomplete => Err(self.unknown_name(&path)),
            None => Err(missing()),
        }
    }

    pub(super) fn do_block(&mut self, span: Span, statements: &'a [c::Statement<'a>]) -> Fallible<ExprKind<'a>> {
        let rest = statements.get(1..).filter(|rest| !rest.is_empty()).map(|rest| {
            let start = match rest[0] {
                c::Statement::Then(first) | c::Statement::Bind(first, ..) => first.span.start,
                c::Statement::Let(span, _) => span.start,
            };
            self.alloc(c::Expr { span: Span { start, ..span }, kind: c::ExprKind::Do(rest) })
        });
        let (operator, first, then) = match (&statements[0], rest) {
            (c::Statement::Then(last), None) => return Ok(self.expr(last).kind),
            (c::Statement::Then(first), Some(rest)) => ("_>>_", first, rest),
            (&c::Statement::Let(_, decls), Some(&body)) => {
                let kind = c::ExprKind::Let(self.alloc(c::LetIn { decls, body }));
                return Ok(self.expr(self.alloc(c::Expr { span, kind })).kind);
            }
            (c::Statement::Bind(pattern, first, others), _)
                if rest.is_some() || (others.is_empty() && is_absurd(pattern)) =>
            {
                let kind = self.continuation(pattern, rest, others);
                ("_>>=_", first, self.alloc(c::Expr { span, kind }))
            }
            _ => {
                return Err(Problem::error("bad-do", span, "the last statement of a `do` block must be an expression"));
            }
        };
        let args = [visible(self.expr(first)), visible(self.expr(then))];
        Ok(self.implied(first.span, operator, "`do`", &args)?.kind)
    }

    /// The function after `pattern ← …`: a plain λ if the pattern cannot fail to match.
    fn continuation(
        &mut self,
        pattern: &'a c::Expr<'a>,
        rest: Option<&'a c::Expr<'a>>,
        others: &'a [c::LambdaClause<'a>],
    ) -> c::ExprKind<'a> {
        let word = match pattern.kind {
            c::ExprKind::Name(word) => Some(word),
            c::ExprKind::Underscore => Some(self.env.words[0]),
            _ => None,
        };
        let name = word.map(|word| c::Name { span: pattern.span, word }).filter(|name| {
            matches!(self.lookup_as(&name.path(), |kind| matches!(kind, Kind::Constructor | Kind::Synonym)), Ok(None))
        });
        if let (Some(name), Some(&body), []) = (name, rest, others) {
            let bindings = self.slice(&[c::Binding::Untyped(self.alloc(c::Binder::plain(name)))]);
            return c::ExprKind::Lambda(self.alloc(c::Abstraction { bindings, body }));
        }
        let span = rest.map_or(pattern.span, |rest| pattern.span.to(rest.span));
        let first = c::LambdaClause { span, patterns: std::slice::from_ref(pattern), body: rest };
        // Each alternative is one pattern, though it has no brackets.
        let others = others.iter().map(|other| match other.patterns {
            [] => *other,
            patterns => c::LambdaClause { patterns: self.slice(&[c::Expr::row(patterns)]), ..*other },
        });
        c::ExprKind::PatternLambda(self.slice(&[first].into_iter().chain(others).collect::<Vec<_>>()))
    }

    pub(super) fn idiom(&mut self, span: Span, alternatives: &'a [c::Expr<'a>]) -> Fallible<Expr<'a>> {
        const FEATURE: &str = "an idiom bracket";
        let mut result = None;
        if !alternatives.is_empty() {
            // Agda asks for it even where there is no argument to use it on.
            self.implied(span, "_<*>_", FEATURE, &[])?;
        }
        for alternative in alternatives.iter().rev() {
            let (function, args) = self.idiom_spine(alternative)?;
            let mut lifted = self.implied(span, "pure", FEATURE, &[visible(function)])?;
            for arg in args {
                if arg.hiding != Hiding::Visible || matches!(arg.value.kind, ExprKind::PostfixProj(_)) {
                    return Err(invalid(arg.value.span, "in an idiom bracket, an argument that is not a plain one"));
                }
                lifted = self.implied(span, "_<*>_", FEATURE, &[visible(lifted), arg])?;
            }
            result = Some(match result {
                Some(later) => self.implied(span, "_<|>_", FEATURE, &[visible(lifted), visible(later)])?,
                None => lifted,
            });
        }
        result.map_or_else(|| self.implied(span, "empty", FEATURE, &[]), Ok)
    }

    fn idiom_spine(&mut self, expr: &'a c::Expr<'a>) -> Fallible<(Expr<'a>, Vec<Arg<'a>>)> {
        let tree = if let c::ExprKind::Row(items) = expr.kind { self.parse_row(items)? } else { Tree::Leaf(expr) };
        let (head, rest) = tree.spine();
        let (function, mut args) = match head {
            Tree::Operation(operation) => {
                let (args, sections) = self.operands(operation)?;
                let binds = operation.arguments().iter().any(|(_, parameter, _)| parameter.binders > 0);
                if binds || !sections.is_empty() {
                    return Err(invalid(operation.span, "in an idiom bracket, a section or a binding notation"));
                }
                let (span, meaning) = (operation.name_span, self.operator_meaning(operation)?);
                (Expr { span, kind: self.applied(span, None, &meaning, &[])? }, args.to_vec())
            }
            _ => (self.tree(head), Vec::new()),
        };
        args.extend(rest.map(|tree| self.argument(tree)));
        Ok((function, args))
    }
}

/// Whether a pattern is `()`, perhaps with names for it.
fn is_absurd(mut pattern: &c::Expr<'_>) -> bool {
    while let c::ExprKind::Paren(inner) | c::ExprKind::As(_, inner) = pattern.kind {
        pattern = inner;
    }
    matches!(pattern.kind, c::ExprKind::Absurd)
}
