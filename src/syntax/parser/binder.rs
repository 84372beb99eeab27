//! Binders and telescopes: read as expressions first, and converted once their place shows what they are.

use smallvec::SmallVec;

use super::{Parser, syntax_error};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete::*;
use crate::syntax::token::Kind;
use crate::syntax::words::Word;

pub(super) type Binders<'a> = SmallVec<[Binder<'a>; 4]>;

enum Attribute {
    Relevance(Relevance),
    Unsupported(&'static str),
}

fn attribute(text: &str) -> Option<Attribute> {
    Some(match text {
        "relevant" | "ω" | "plenty" => Attribute::Relevance(Relevance::Relevant),
        "irr" | "irrelevant" => Attribute::Relevance(Relevance::Irrelevant),
        "shirr" | "shape-irrelevant" => Attribute::Relevance(Relevance::ShapeIrrelevant),
        "0" | "erased" => Attribute::Unsupported("erasure"),
        "♭" | "flat" | "⊤" | "lock" | "tick" | "finite" => Attribute::Unsupported("modalities"),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub(super) fn telescope(&mut self) -> Fallible<&'a [Binding<'a>]> {
        let base = self.push_atoms()?;
        self.take_bindings(base)
    }

    /// Pops the items from `base` as the bindings of a telescope.
    pub(super) fn take_bindings(&mut self, base: usize) -> Fallible<&'a [Binding<'a>]> {
        let mut bindings = SmallVec::<[Binding<'a>; 8]>::new();
        let mut binders = Binders::new();
        for item in &self.items[base..] {
            if let ExprKind::Binding(binding) = item.kind {
                bindings.push(*binding);
            } else {
                self.binders(item, self.anonymous(item.span), &mut binders)?;
                bindings.extend(binders.drain(..).map(|binder| Binding::Untyped(self.arena.alloc(binder))));
            }
        }
        self.items.truncate(base);
        Ok(self.arena.alloc_slice_copy(&bindings))
    }

    pub(super) fn anonymous(&self, span: Span) -> Binder<'a> {
        Binder::plain(Name { span, word: self.words.underscore() })
    }

    /// Reads `expr` as binders that inherit the marks of `outer`.
    pub(super) fn binders(&self, expr: &Expr<'a>, outer: Binder<'a>, out: &mut Binders<'a>) -> Fallible<()> {
        let named = |word| Binder { name: Name { span: expr.span, word }, ..outer };
        match expr.kind {
            ExprKind::Name(word) => out.push(named(word)),
            ExprKind::Underscore => out.push(named(self.words.underscore())),
            ExprKind::As(word, pattern) => out.push(Binder { pattern: Some(pattern), ..named(word) }),
            ExprKind::Paren(inner) if self.slice(inner.span).starts_with('@') => self.binders(inner, outer, out)?,
            ExprKind::Paren(_) | ExprKind::Record(_) => {
                out.push(Binder { pattern: Some(self.arena.alloc(*expr)), ..named(self.words.underscore()) });
            }
            ExprKind::Row(items) if outer.label.is_none() => {
                items.iter().try_for_each(|item| self.binders(item, outer, out))?;
            }
            ExprKind::Dotted(relevance, inner) if outer.relevance == Relevance::Relevant => {
                crate::stack::grow(|| self.binders(inner, Binder { relevance, ..outer }, out))?;
            }
            ExprKind::Braced(hiding, label, inner) if outer.hiding == Hiding::Visible => {
                self.binders(inner, Binder { hiding, label, ..outer }, out)?;
            }
            _ => return Err(syntax_error(expr.span, "expected a name to bind here")),
        }
        Ok(())
    }

    /// At the colon of `(names : type)`.
    pub(super) fn typed_binding(
        &mut self,
        names: &'a Expr<'a>,
        hiding: Hiding,
        label: Option<&'a Word<'a>>,
    ) -> Fallible<ExprKind<'a>> {
        let mut parts = names.items().iter().flat_map(|item| match item.kind {
            ExprKind::Braced(_, _, inner) => inner.items(),
            _ => std::slice::from_ref(item),
        });
        if let Some(dotted) = parts.find(|part| self.slice(part.span).starts_with('.')) {
            return Err(syntax_error(dotted.span, "the dot of a typed binding stands before its bracket"));
        }
        self.cursor.advance();
        let mut binders = Binders::new();
        self.binders(names, Binder { hiding, label, ..self.anonymous(names.span) }, &mut binders)?;
        let ty = self.boxed_expr()?;
        Ok(ExprKind::Binding(self.arena.alloc(Binding::Typed(self.arena.alloc_slice_copy(&binders), ty))))
    }

    /// What follows `.` or `..`.
    pub(super) fn dotted(&mut self, relevance: Relevance) -> Fallible<ExprKind<'a>> {
        let inner = self.required_atom()?;
        if matches!(inner.kind, ExprKind::Paren(marked) if self.slice(marked.span).starts_with('@')) {
            return Err(syntax_error(inner.span, "this has both a dot and an attribute"));
        }
        Ok(self.marked(relevance, inner))
    }

    fn marked(&self, relevance: Relevance, inner: Expr<'a>) -> ExprKind<'a> {
        let ExprKind::Binding(&Binding::Typed(binders, ty)) = inner.kind else {
            return ExprKind::Dotted(relevance, self.arena.alloc(inner));
        };
        let binders = self.arena.alloc_slice_fill_iter(binders.iter().map(|&binder| Binder { relevance, ..binder }));
        ExprKind::Binding(self.arena.alloc(Binding::Typed(binders, ty)))
    }

    /// At an `@` after the name at `name`: whether it starts an attribute, not an as-pattern.
    pub(super) fn at_attribute(&self, name: Span) -> bool {
        name.end < self.cursor.span().start && attribute(self.after_at()).is_some()
    }

    /// The word that touches the current token.
    fn after_at(&self) -> &'a str {
        let rest = &self.text[self.cursor.span().end as usize..];
        rest.split(|c: char| c.is_whitespace() || "(){}@".contains(c)).next().unwrap_or("")
    }

    /// The problem to report if the current token starts an attribute of a feature that is not supported.
    pub(super) fn unsupported_attribute(&self) -> Option<Box<Problem>> {
        let text = (self.cursor.kind == Kind::At).then(|| self.after_at())?;
        let Attribute::Unsupported(feature) = attribute(text)? else { return None };
        Some(Problem::unsupported(self.cursor.span(), &format!("{feature} (`@{text}`)")))
    }

    /// What follows the `@` at `start`. An attribute covers all the atoms after it.
    pub(super) fn attributed(&mut self, start: Span) -> Fallible<ExprKind<'a>> {
        if self.cursor.kind == Kind::OpenParen && self.cursor.peek() == Kind::Reflection {
            return Err(Problem::unsupported(start, "reflection (`@tactic`)"));
        }
        let span = start.to(self.cursor.span());
        let text = self.slice(self.cursor.span());
        match attribute(text).filter(|_| self.cursor.kind == self.cursor.token().kind) {
            Some(Attribute::Unsupported(feature)) => Err(Problem::unsupported(span, &format!("{feature} (`@{text}`)"))),
            Some(Attribute::Relevance(relevance)) => {
                self.cursor.advance();
                let base = self.nested(Self::push_atoms)?;
                let inner = match self.take_items(base) {
                    [] => return Err(self.expected("a name")),
                    items => Expr::row(items),
                };
                Ok(if relevance == Relevance::Relevant { inner.kind } else { self.marked(relevance, inner) })
            }
            None => Err(syntax_error(span, "this attribute is not known")),
        }
    }
}
