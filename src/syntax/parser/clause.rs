//! Type signatures and clauses, which start alike.

use smallvec::SmallVec;

use super::binder::Binders;
use super::expr::split_bind;
use super::{Parser, syntax_error};
use crate::diagnostic::Fallible;
use crate::syntax::attribute::RemarkKind;
use crate::syntax::concrete::*;
use crate::syntax::token::Kind;

impl<'a> Parser<'a> {
    pub(super) fn signature_or_clause(&mut self) -> Fallible<DeclKind<'a>> {
        let mut lhs = self.row()?;
        if self.cursor.kind == Kind::Colon {
            return self.finish_signature(&lhs, false);
        }
        if let ExprKind::Tactic([_, marked]) = lhs.kind {
            lhs = *marked;
        }
        if let ExprKind::Attributed(_, inner) = lhs.kind {
            self.remark(lhs.span, RemarkKind::Misplaced);
            lhs = *inner;
        }
        if self.cursor.kind == Kind::Bar {
            lhs = self.bars(lhs)?;
        }
        self.declared += 1;
        let (mut steps, mut with) = (Vec::new(), Vec::new());
        while matches!(self.cursor.kind, Kind::With | Kind::Rewrite | Kind::Using) {
            self.steps(&mut steps, &mut with)?;
        }
        let rhs = if self.eat(Kind::Equals) { Some(self.boxed_expr()?) } else { None };
        let span = self.since(lhs.span);
        let local = self.where_block()?;
        let (steps, with) = (&*self.arena.alloc_slice_copy(&steps), &*self.arena.alloc_slice_copy(&with));
        Ok(DeclKind::Clause(self.arena.alloc(Clause { span, lhs, steps, with, rhs, local })))
    }

    /// At the colon.
    pub(super) fn finish_signature(&mut self, names: &Expr<'a>, overlap: bool) -> Fallible<DeclKind<'a>> {
        self.expect(Kind::Colon, "`:`")?;
        crate::limits::LAST_NAME.set(Some(names.span));
        let ty = self.expr()?;
        let (names, ty) = self.with_tactic(names, ty);
        let mut binders = Binders::new();
        self.binders(names, self.anonymous(names.span), &mut binders)?;
        let is_odd = |binder: &&Binder<'_>| binder.pattern.is_some() || binder.label.is_some();
        if let Some(odd) = binders.iter().find(is_odd) {
            return Err(syntax_error(odd.name.span, "only names can be given a type"));
        }
        if overlap && binders.iter().any(|binder| binder.hiding != Hiding::Instance) {
            return Err(syntax_error(names.span, "only an instance field can be marked `overlap`"));
        }
        self.declared += binders.len() as u32;
        let names = self.arena.alloc_slice_copy(&binders);
        Ok(DeclKind::Signature(self.arena.alloc(Signature { names, ty, overlap })))
    }

    /// One `with`, `rewrite` or `using`, with its `|`s.
    fn steps(&mut self, steps: &mut Vec<Step<'a>>, with: &mut Vec<Subject<'a>>) -> Fallible<()> {
        let keyword = self.cursor.kind;
        let mut inverted = SmallVec::<[(Expr<'a>, Subject<'a>); 2]>::new();
        loop {
            self.cursor.advance();
            let value = if keyword == Kind::With { self.atoms()? } else { self.row()? };
            let equation = if keyword == Kind::With && self.eat(Kind::In) { Some(self.name()?) } else { None };
            match (keyword, split_bind(&value)) {
                (Kind::With, None) => with.push(Subject { value, equation }),
                _ if !with.is_empty() => {
                    return Err(syntax_error(value.span, "`rewrite`, `using` and `←` cannot follow a plain `with`"));
                }
                (Kind::With, Some((pattern, value))) => inverted.push((pattern, Subject { value, equation })),
                (Kind::Using, Some((pattern, value))) => steps.push(Step::Using(pattern, value)),
                (Kind::Using, None) => return Err(syntax_error(value.span, "expected `pattern ← expression`")),
                _ => steps.push(Step::Rewrite(value)),
            }
            if self.cursor.kind != Kind::Bar {
                break;
            }
        }
        if !inverted.is_empty() {
            steps.push(Step::Invert(self.arena.alloc_slice_copy(&inverted)));
        }
        Ok(())
    }

    fn where_block(&mut self) -> Fallible<Option<&'a Where<'a>>> {
        let (quantity, name) = match self.eat(Kind::Module) {
            true => (self.quantity(None)?, Some(self.name_or_underscore()?)),
            false => Default::default(),
        };
        match self.cursor.kind {
            Kind::Where => Ok(Some(self.arena.alloc(Where { quantity, name, decls: self.block(Self::declaration)? }))),
            _ if name.is_some() => Err(self.expected("`where`")),
            _ => Ok(None),
        }
    }
}
