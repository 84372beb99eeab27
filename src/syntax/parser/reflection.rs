//! The syntax of reflection: its keywords, `@(tactic …)`, `unquoteDecl` and `unquoteDef`.

use super::{Parser, syntax_error};
use crate::diagnostic::{Fallible, Span};
use crate::syntax::concrete::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'a> {
    /// The keyword at `span`, in an expression. It is applied as a name is.
    pub(super) fn keyword(&self, span: Span) -> Fallible<ExprKind<'a>> {
        Ok(ExprKind::Keyword(match self.slice(span) {
            "quote" => Keyword::Quote,
            "quoteTerm" => Keyword::QuoteTerm,
            "unquote" => Keyword::Unquote,
            other => return Err(syntax_error(span, format!("`{other}` cannot stand in an expression"))),
        }))
    }

    /// At the bracket of `@(tactic t)`: gives `t`.
    pub(super) fn tactic(&mut self) -> Fallible<Expr<'a>> {
        self.cursor.advance();
        if self.slice(self.cursor.span()) != "tactic" {
            return Err(self.expected("`tactic`"));
        }
        self.cursor.advance();
        let tactic = self.nested(Self::atoms)?;
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(tactic)
    }

    /// Moves a tactic from the names of a binding to their type.
    pub(super) fn with_tactic<'e>(&self, names: &'e Expr<'a>, ty: Expr<'a>) -> (&'e Expr<'a>, Expr<'a>) {
        match names.kind {
            ExprKind::Tactic(&[tactic, ref names]) => {
                (names, Expr { span: ty.span, kind: ExprKind::Tactic(self.arena.alloc([tactic, ty])) })
            }
            _ => (names, ty),
        }
    }

    pub(super) fn at_unquote(&self) -> bool {
        matches!(self.slice(self.cursor.span()), "unquoteDecl" | "unquoteDef")
    }

    pub(super) fn unquote(&mut self) -> Fallible<DeclKind<'a>> {
        let keyword = self.cursor.advance();
        let form = match self.slice(keyword) {
            "unquoteDef" => UnquoteForm::Define,
            _ if self.eat(Kind::Data) => UnquoteForm::Data,
            _ => UnquoteForm::Declare,
        };
        let mut names = Vec::new();
        if form != UnquoteForm::Declare {
            names.push(self.name()?);
        }
        if form == UnquoteForm::Data && self.eat(Kind::Constructor) {
            names.push(self.name()?);
        }
        while self.cursor.kind == Kind::Name && (form != UnquoteForm::Data || names.len() > 1) {
            names.push(self.name()?);
        }
        self.expect(Kind::Equals, "`=`")?;
        self.declared += names.len() as u32;
        let names = self.arena.alloc_slice_copy(&names);
        Ok(DeclKind::Unquote(self.arena.alloc(Unquote { form, names, computation: self.expr()? })))
    }
}
