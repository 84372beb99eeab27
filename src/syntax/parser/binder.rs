//! Binders and telescopes: read as expressions first, and converted once their place shows what they are.

use smallvec::SmallVec;

use super::attribute::combine;
use super::{Parser, syntax_error};
use crate::diagnostic::{Fallible, Span};
use crate::stack::grow;
use crate::syntax::attribute::Attributes;
use crate::syntax::concrete::*;
use crate::syntax::words::Word;

pub(super) type Binders<'a> = SmallVec<[Binder<'a>; 4]>;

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
            } else if let Some((hiding, names)) = tactic_binders(item) {
                let (names, ty) = self.with_tactic(names, Expr { span: item.span, kind: ExprKind::Underscore });
                self.binders(names, Binder { hiding, ..self.anonymous(item.span) }, &mut binders)?;
                let ty = &*self.arena.alloc(ty);
                bindings.extend(binders.drain(..).map(|binder| Binding::Typed(self.arena.alloc([binder]), ty)));
            } else if let ExprKind::Attributed(..) = item.kind {
                return Err(syntax_error(item.span, "a binder with an attribute needs brackets"));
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
            ExprKind::Paren(inner) if self.slice(inner.span).starts_with('@') => {
                grow(|| self.binders(inner, outer, out))?
            }
            ExprKind::Paren(_) => {
                out.push(Binder { pattern: Some(self.arena.alloc(*expr)), ..named(self.words.underscore()) });
            }
            ExprKind::Row(items) if outer.label.is_none() => {
                items.iter().try_for_each(|item| self.binders(item, outer, out))?;
            }
            ExprKind::Dotted(relevance, inner) => {
                self.marked_binders(Attributes::of_dots(relevance), inner, outer, out)?
            }
            ExprKind::Attributed(attributes, inner) => self.marked_binders(attributes, inner, outer, out)?,
            ExprKind::Braced(hiding, label, inner) if outer.hiding == Hiding::Visible => {
                grow(|| self.binders(inner, Binder { hiding, label, ..outer }, out))?;
            }
            _ => return Err(syntax_error(expr.span, "expected a name to bind here")),
        }
        Ok(())
    }

    fn marked_binders(
        &self,
        marks: Attributes,
        expr: &Expr<'a>,
        outer: Binder<'a>,
        out: &mut Binders<'a>,
    ) -> Fallible<()> {
        let attributes = combine(outer.attributes, marks, expr.span)?;
        crate::stack::grow(|| self.binders(expr, Binder { attributes, ..outer }, out))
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
        let ty = self.expr()?;
        let (names, ty) = self.with_tactic(names, ty);
        self.binders(names, Binder { hiding, label, ..self.anonymous(names.span) }, &mut binders)?;
        let ty = self.arena.alloc(ty);
        Ok(ExprKind::Binding(self.arena.alloc(Binding::Typed(self.arena.alloc_slice_copy(&binders), ty))))
    }
}

/// What stands in the brackets of `{@(tactic t) x}`.
fn tactic_binders<'a>(item: &Expr<'a>) -> Option<(Hiding, &'a Expr<'a>)> {
    match item.kind {
        ExprKind::Braced(hiding, None, inner @ Expr { kind: ExprKind::Tactic(_), .. }) => Some((hiding, inner)),
        ExprKind::Paren(inner @ Expr { kind: ExprKind::Tactic(_), .. }) => Some((Hiding::Visible, inner)),
        _ => None,
    }
}
