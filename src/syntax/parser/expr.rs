//! Expressions, which also stand for patterns and binders until their context is known.

use smallvec::{SmallVec, smallvec};

use super::{Parser, syntax_error};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete::*;
use crate::syntax::literal;
use crate::syntax::token::Kind;
use crate::syntax::words::Word;
use crate::term::modality::Quantity;

/// Splits `p ← e` at its first arrow.
pub(super) fn split_bind<'a>(expr: &Expr<'a>) -> Option<(Expr<'a>, Expr<'a>)> {
    let ExprKind::Row(items) = expr.kind else { return None };
    let is_arrow = |item: &Expr<'_>| matches!(item.kind, ExprKind::Name(word) if matches!(word.text, "←" | "<-"));
    let at = items.iter().position(is_arrow).filter(|&at| at > 0 && at + 1 < items.len())?;
    Some((Expr::row(&items[..at]), Expr::row(&items[at + 1..])))
}

#[inline(always)]
fn starts_compound_atom(kind: Kind) -> bool {
    use Kind::*;
    matches!(kind, QualifiedName | Integer | Float | Char | String | Hole | Underscore | Ellipsis | Dot | DotDot | At)
        || matches!(kind, OpenParen | OpenBrace | OpenInstance | OpenIdiom | EmptyIdiom | Record | Reflection)
}

impl<'a> Parser<'a> {
    pub(super) fn expr(&mut self) -> Fallible<Expr<'a>> {
        self.nested(|parser| {
            let base = parser.push_row()?;
            match parser.cursor.kind {
                Kind::Arrow => parser.function_type(base),
                Kind::Bar => {
                    let first = parser.take_row(base);
                    parser.bars(first)
                }
                _ => Ok(parser.take_row(base)),
            }
        })
    }

    pub(super) fn boxed_expr(&mut self) -> Fallible<&'a Expr<'a>> {
        let expr = self.expr()?;
        Ok(self.arena.alloc(expr))
    }

    /// At the arrow after a row, which is on the stack from `base`.
    #[inline(never)]
    fn function_type(&mut self, base: usize) -> Fallible<Expr<'a>> {
        let start = self.items[base].span;
        self.cursor.advance();
        let kind = if self.items[base..].iter().all(|item| matches!(item.kind, ExprKind::Binding(_))) {
            let bindings = self.take_bindings(base)?;
            ExprKind::Pi(self.arena.alloc(Abstraction { bindings, body: self.expr()? }))
        } else {
            let domain = self.take_row(base);
            ExprKind::Arrow(self.arena.alloc([domain, self.expr()?]))
        };
        Ok(Expr { span: self.since(start), kind })
    }

    pub(super) fn bars(&mut self, first: Expr<'a>) -> Fallible<Expr<'a>> {
        let mut rows: SmallVec<[Expr<'a>; 4]> = smallvec![first];
        while self.eat(Kind::Bar) {
            rows.push(self.row()?);
        }
        Ok(Expr { span: self.since(first.span), kind: ExprKind::Bars(self.arena.alloc_slice_copy(&rows)) })
    }

    pub(super) fn row(&mut self) -> Fallible<Expr<'a>> {
        let base = self.push_row()?;
        Ok(self.take_row(base))
    }

    /// A row in which nothing extends to the right.
    pub(super) fn atoms(&mut self) -> Fallible<Expr<'a>> {
        let base = self.push_atoms()?;
        if matches!(self.cursor.kind, Kind::Lambda | Kind::Forall | Kind::Let | Kind::Do) {
            return Err(syntax_error(self.cursor.span(), "the expression that starts here needs parentheses"));
        }
        if self.items.len() == base { Err(self.expected("an expression")) } else { Ok(self.take_row(base)) }
    }

    #[inline]
    pub(super) fn take_items(&mut self, base: usize) -> &'a [Expr<'a>] {
        let items = self.arena.alloc_slice_copy(&self.items[base..]);
        self.items.truncate(base);
        items
    }

    #[inline]
    fn take_row(&mut self, base: usize) -> Expr<'a> {
        if self.items.len() == base + 1 { self.items.swap_remove(base) } else { Expr::row(self.take_items(base)) }
    }

    /// Pushes at least one expression, of which only the last may extend to the right. Gives where they start.
    #[inline(always)]
    fn push_row(&mut self) -> Fallible<usize> {
        let base = self.push_atoms()?;
        let is_open = matches!(self.cursor.kind, Kind::Lambda | Kind::Forall | Kind::Let | Kind::Do);
        if is_open || self.items.len() == base {
            self.push_open_expr()?;
        }
        Ok(base)
    }

    #[inline(never)]
    fn push_open_expr(&mut self) -> Fallible<()> {
        let start = self.cursor.span();
        let kind = match self.cursor.kind {
            Kind::Lambda => self.lambda()?,
            Kind::Forall => self.forall()?,
            Kind::Let => self.let_in()?,
            Kind::Do => self.do_block()?,
            _ => return Err(self.expected("an expression")),
        };
        self.items.push(Expr { span: self.since(start), kind });
        Ok(())
    }

    /// Pushes any number of atoms, and gives where they start.
    pub(super) fn push_atoms(&mut self) -> Fallible<usize> {
        let base = self.items.len();
        loop {
            let atom = match self.cursor.kind {
                Kind::Name => self.named_atom()?,
                kind if starts_compound_atom(kind) => self.compound_atom()?,
                _ => return Ok(base),
            };
            self.items.push(atom);
        }
    }

    #[inline(always)]
    fn named_atom(&mut self) -> Fallible<Expr<'a>> {
        let span = self.cursor.advance();
        let word = self.word(self.slice(span), span)?;
        match self.cursor.kind {
            Kind::At => self.as_pattern(span, word),
            _ => Ok(Expr { span, kind: ExprKind::Name(word) }),
        }
    }

    pub(super) fn required_atom(&mut self) -> Fallible<Expr<'a>> {
        self.nested(|parser| match parser.cursor.kind {
            Kind::Name => parser.named_atom(),
            kind if starts_compound_atom(kind) => parser.compound_atom(),
            _ => Err(parser.expected("an expression")),
        })
    }

    #[inline(never)]
    fn as_pattern(&mut self, span: Span, word: &'a Word<'a>) -> Fallible<Expr<'a>> {
        self.cursor.advance();
        let pattern = self.required_atom()?;
        Ok(Expr { span: self.since(span), kind: ExprKind::As(word, self.arena.alloc(pattern)) })
    }

    fn compound_atom(&mut self) -> Fallible<Expr<'a>> {
        if self.cursor.kind != Kind::OpenParen {
            return self.other_atom();
        }
        let start = self.cursor.advance();
        let kind = self.parenthesised()?;
        Ok(Expr { span: self.since(start), kind })
    }

    #[inline(never)]
    fn other_atom(&mut self) -> Fallible<Expr<'a>> {
        let token = self.cursor.kind;
        let start = self.cursor.advance();
        let kind = match token {
            Kind::OpenBrace => self.braced(Hiding::Hidden, start)?,
            Kind::OpenInstance => self.braced(Hiding::Instance, start)?,
            Kind::QualifiedName => ExprKind::Qualified(self.arena.alloc(self.path_at(start)?)),
            Kind::Underscore if self.cursor.kind == Kind::At && self.cursor.span().start == start.end => {
                return self.as_pattern(start, self.words.underscore());
            }
            Kind::Underscore => ExprKind::Underscore,
            Kind::Hole => {
                self.mentions.push(Mentions::HOLE);
                ExprKind::Hole
            }
            Kind::Ellipsis => ExprKind::Ellipsis,
            Kind::Dot => self.dotted(Relevance::Irrelevant)?,
            Kind::DotDot => self.dotted(Relevance::ShapeIrrelevant)?,
            Kind::At => self.attributed(start)?,
            Kind::Record => self.record()?,
            Kind::OpenIdiom | Kind::EmptyIdiom => self.idiom(token)?,
            Kind::Reflection => self.keyword(start)?,
            _ => self.literal(token, start)?,
        };
        Ok(Expr { span: self.since(start), kind })
    }

    fn literal(&mut self, token: Kind, span: Span) -> Fallible<ExprKind<'a>> {
        let (text, arena) = (self.slice(span), self.arena);
        let malformed = || Problem::error("lexical-error", span, "this literal is malformed");
        let literal = match token {
            Kind::Integer => {
                let value = *self.numbers.entry(text).or_insert_with(|| arena.alloc(literal::magnitude(text)));
                if text.starts_with('-') && value.bits() > 0 {
                    return Ok(ExprKind::Negative(value));
                }
                Literal::Nat(value)
            }
            Kind::Float => Literal::Float(text.parse().map_err(|_| malformed())?),
            Kind::Char => Literal::Char(literal::character(&text[1..text.len() - 1]).ok_or_else(malformed)?),
            _ => Literal::String(arena.alloc_str(&literal::string(&text[1..text.len() - 1]).ok_or_else(malformed)?)),
        };
        Ok(ExprKind::Literal(arena.alloc(literal)))
    }

    fn parenthesised(&mut self) -> Fallible<ExprKind<'a>> {
        let start = self.cursor.span();
        let kind = match self.cursor.kind {
            Kind::CloseParen => ExprKind::Absurd,
            Kind::Open => {
                let open = self.declaration()?;
                ExprKind::Binding(self.arena.alloc(Binding::Let(open.span, self.arena.alloc_slice_copy(&[open]))))
            }
            _ => {
                let inner = self.boxed_expr()?;
                match (self.cursor.kind, inner.kind) {
                    (Kind::Colon, _) => self.typed_binding(inner, Hiding::Visible, None)?,
                    (Kind::Equals, _) => {
                        self.expect(Kind::Equals, "`=`")?;
                        ExprKind::Face(self.arena.alloc([*inner, self.expr()?]))
                    }
                    (_, ExprKind::Binding(Binding::Let(span, _))) if span.start == start.start => inner.kind,
                    _ => ExprKind::Paren(inner),
                }
            }
        };
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(kind)
    }

    fn braced(&mut self, hiding: Hiding, start: Span) -> Fallible<ExprKind<'a>> {
        let inner = match self.cursor.kind {
            Kind::CloseBrace | Kind::CloseInstance => {
                Expr { span: start.to(self.cursor.span()), kind: ExprKind::Absurd }
            }
            _ => self.expr()?,
        };
        self.finish_braced(hiding, inner)
    }

    fn finish_braced(&mut self, hiding: Hiding, first: Expr<'a>) -> Fallible<ExprKind<'a>> {
        let (label, inner) = match first.kind {
            ExprKind::Attributed(attributes, &Expr { kind: ExprKind::Name(label), .. }) if self.eat(Kind::Equals) => {
                let inner = self.boxed_expr()?;
                (
                    Some(label),
                    &*self
                        .arena
                        .alloc(Expr { span: first.span.to(inner.span), kind: ExprKind::Attributed(attributes, inner) }),
                )
            }
            ExprKind::Name(label) if self.eat(Kind::Equals) => (Some(label), self.boxed_expr()?),
            ExprKind::Underscore if self.eat(Kind::Equals) => (Some(self.words.underscore()), self.boxed_expr()?),
            _ => (None, &*self.arena.alloc(first)),
        };
        let kind = match self.cursor.kind {
            Kind::Colon => self.typed_binding(inner, hiding, label)?,
            _ => ExprKind::Braced(hiding, label, inner),
        };
        self.close_brace(hiding)?;
        Ok(kind)
    }

    fn close_brace(&mut self, hiding: Hiding) -> Fallible<()> {
        if hiding == Hiding::Hidden {
            return self.expect(Kind::CloseBrace, "`}`").map(drop);
        }
        if self.eat(Kind::CloseInstance) {
            return Ok(());
        }
        let first = self.expect(Kind::CloseBrace, "`⦄` or `}}`")?;
        match self.expect(Kind::CloseBrace, "`}}`")? {
            second if second.start == first.end => Ok(()),
            second => Err(syntax_error(second, "the two braces of `}}` must touch")),
        }
    }

    fn lambda(&mut self) -> Fallible<ExprKind<'a>> {
        let start = self.cursor.advance();
        let (is_marked, quantity) = (self.cursor.kind == Kind::At, self.quantity(Some(start))?);
        match (self.unmarked_lambda(start)?, quantity) {
            (ExprKind::Lambda(_), _) if is_marked => {
                Err(syntax_error(self.since(start), "a binder with an attribute needs brackets"))
            }
            (kind, Quantity::Plenty) => Ok(kind),
            (kind, Quantity::Erased) => {
                Ok(ExprKind::ErasedLambda(self.arena.alloc(Expr { span: self.since(start), kind })))
            }
        }
    }

    fn unmarked_lambda(&mut self, start: Span) -> Fallible<ExprKind<'a>> {
        if self.cursor.kind == Kind::Where {
            return Ok(ExprKind::PatternLambda(self.lambda_block()?));
        }
        let base = self.items.len();
        if self.cursor.kind == Kind::OpenBrace && self.cursor.peek() != Kind::CloseBrace {
            // Only what follows the first row tells `λ { x → e }` from `λ {x} → e`.
            let open = self.cursor.advance();
            self.eat_catchall();
            self.push_atoms()?;
            let is_absurd = self.cursor.kind == Kind::CloseBrace && self.items[base..].iter().any(has_absurd);
            if is_absurd || self.items.len() == base || matches!(self.cursor.kind, Kind::Arrow | Kind::Semicolon) {
                return self.lambda_clauses(base);
            }
            let first = self.take_row(base);
            let kind = self.finish_braced(Hiding::Hidden, first)?;
            self.items.push(Expr { span: self.since(open), kind });
        }
        self.push_atoms()?;
        let body = match self.items[base..].last().copied() {
            None => return Err(self.expected("a binder")),
            Some(last) if is_absurd(&last) && self.cursor.kind != Kind::Arrow => {
                let patterns = self.take_items(self.items.len() - 1);
                let clause = LambdaClause { span: self.since(start), patterns, body: None };
                Expr { span: clause.span, kind: ExprKind::PatternLambda(self.arena.alloc_slice_copy(&[clause])) }
            }
            Some(_) => {
                self.expect(Kind::Arrow, "`→`")?;
                self.expr()?
            }
        };
        Ok(match self.take_bindings(base)? {
            [] => body.kind,
            bindings => ExprKind::Lambda(self.arena.alloc(Abstraction { bindings, body })),
        })
    }

    /// The clauses in braces, when the first one's patterns are on the stack from `base`.
    fn lambda_clauses(&mut self, base: usize) -> Fallible<ExprKind<'a>> {
        let first = self.finish_lambda_clause(base)?;
        let clauses = self.more_lambda_clauses(first)?;
        self.expect(Kind::CloseBrace, "`}`")?;
        Ok(ExprKind::PatternLambda(clauses))
    }

    fn lambda_block(&mut self) -> Fallible<&'a [LambdaClause<'a>]> {
        self.cursor.open_block();
        let first = self.lambda_clause()?;
        let clauses = self.more_lambda_clauses(first)?;
        self.cursor.close_block();
        Ok(clauses)
    }

    fn more_lambda_clauses(&mut self, first: LambdaClause<'a>) -> Fallible<&'a [LambdaClause<'a>]> {
        let mut clauses: SmallVec<[LambdaClause<'a>; 4]> = smallvec![first];
        while self.eat_separator() {
            clauses.push(self.lambda_clause()?);
        }
        Ok(self.arena.alloc_slice_copy(&clauses))
    }

    fn lambda_clause(&mut self) -> Fallible<LambdaClause<'a>> {
        self.eat_catchall();
        let base = self.push_atoms()?;
        self.finish_lambda_clause(base)
    }

    fn finish_lambda_clause(&mut self, base: usize) -> Fallible<LambdaClause<'a>> {
        let patterns = self.take_items(base);
        let start = patterns.first().map_or(self.cursor.span(), |first| first.span);
        let body = if self.eat(Kind::Arrow) { Some(self.boxed_expr()?) } else { None };
        if patterns.is_empty() && body.is_none() {
            return Err(self.expected("a pattern"));
        }
        Ok(LambdaClause { span: self.since(start), patterns, body })
    }

    fn forall(&mut self) -> Fallible<ExprKind<'a>> {
        self.cursor.advance();
        let bindings = self.telescope()?;
        if bindings.is_empty() {
            return Err(self.expected("a binder"));
        }
        self.expect(Kind::Arrow, "`→`")?;
        Ok(ExprKind::Pi(self.arena.alloc(Abstraction { bindings, body: self.expr()? })))
    }

    /// Without `in`, this is a binding of a telescope or a statement of a `do` block.
    fn let_in(&mut self) -> Fallible<ExprKind<'a>> {
        let start = self.cursor.span();
        let decls = self.block(Self::declaration)?;
        if decls.is_empty() {
            return Err(self.expected("a definition"));
        }
        Ok(match self.eat(Kind::In) {
            true => ExprKind::Let(self.arena.alloc(LetIn { decls, body: self.expr()? })),
            false => ExprKind::Binding(self.arena.alloc(Binding::Let(self.since(start), decls))),
        })
    }

    fn do_block(&mut self) -> Fallible<ExprKind<'a>> {
        self.imply(&["_>>=_", "_>>_"])?;
        match self.block(Self::statement)? {
            [] => Err(self.expected("a statement")),
            statements => Ok(ExprKind::Do(statements)),
        }
    }

    fn statement(&mut self) -> Fallible<Statement<'a>> {
        let expr = self.expr()?;
        if let ExprKind::Binding(&Binding::Let(span, decls)) = expr.kind {
            return Ok(Statement::Let(span, decls));
        }
        let Some((pattern, value)) = split_bind(&expr) else {
            return match self.cursor.kind {
                Kind::Where => Err(self.expected("the end of a statement that binds nothing; indent `where` less")),
                _ => Ok(Statement::Then(expr)),
            };
        };
        let others = if self.cursor.kind == Kind::Where { self.lambda_block()? } else { &[] };
        Ok(Statement::Bind(pattern, value, others))
    }

    fn idiom(&mut self, open: Kind) -> Fallible<ExprKind<'a>> {
        self.imply(&["pure", "_<*>_", "_<|>_", "empty"])?;
        if open == Kind::EmptyIdiom {
            return Ok(ExprKind::Idiom(&[]));
        }
        let inner = self.boxed_expr()?;
        self.expect(Kind::CloseIdiom, "`⦈` or `|)`")?;
        Ok(ExprKind::Idiom(if let ExprKind::Bars(rows) = inner.kind { rows } else { std::slice::from_ref(inner) }))
    }

    /// What follows `record`.
    fn record(&mut self) -> Fallible<ExprKind<'a>> {
        let updated = if self.cursor.kind == Kind::OpenBrace { None } else { Some(self.required_atom()?) };
        self.expect(Kind::OpenBrace, "`{`")?;
        let assignments = self.separated((Kind::CloseBrace, "`;` or `}`"), |parser| {
            if updated.is_none() && parser.cursor.peek() != Kind::Equals {
                let start = parser.cursor.span();
                let module = parser.nested(|parser| parser.module_use(UseForm::Open, true))?;
                return Ok(Assignment::Module(parser.since(start), parser.arena.alloc(module)));
            }
            let name = parser.name()?;
            parser.expect(Kind::Equals, "`=`")?;
            Ok(Assignment::Field(name, parser.expr()?))
        })?;
        Ok(match updated {
            Some(record) => ExprKind::RecordUpdate(self.arena.alloc((record, assignments))),
            None => ExprKind::Record(assignments),
        })
    }
}

fn is_absurd(expr: &Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Braced(hiding, None, Expr { kind: ExprKind::Absurd, span }) => {
            hiding == Hiding::Hidden || span.start == expr.span.start
        }
        kind => matches!(kind, ExprKind::Absurd),
    }
}

fn has_absurd(expr: &Expr<'_>) -> bool {
    crate::stack::grow(|| match expr.kind {
        ExprKind::Absurd => true,
        ExprKind::Paren(inner) | ExprKind::Braced(_, _, inner) | ExprKind::As(_, inner) => has_absurd(inner),
        ExprKind::Row(items) => items.iter().any(has_absurd),
        ExprKind::Record(fields) => {
            fields.iter().any(|field| matches!(field, Assignment::Field(_, p) if has_absurd(p)))
        }
        _ => false,
    })
}
