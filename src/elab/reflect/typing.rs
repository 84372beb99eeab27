//! The operations that elaborate reflected terms.

use super::tidy::Form;
use super::{Blocker, Mode, Ran, Stop};
use crate::elab::{Elab, Env};
use crate::scope::ast::{Expr, ExprKind};
use crate::term::Term;
use crate::unify::Goal;

impl<'a> Elab<'a> {
    pub(super) fn infer_reflected(&mut self, mode: &Mode<'a>, value: Term) -> Ran<'a, (Term, Term)> {
        let (env, expr) = self.unquote(mode, value)?;
        self.strictly(|elab| Ok(elab.infer_general(&env, expr)))
    }

    pub(super) fn unquote_type(&mut self, mode: &Mode<'a>, value: Term) -> Ran<'a, Term> {
        let (env, expr) = self.unquote(mode, value)?;
        self.strictly(|elab| Ok(elab.check_type(&env, expr)))
    }

    pub(super) fn check_syntax(
        &mut self,
        mode: &Mode<'a>,
        (env, expr): (Env<'a>, &'a Expr<'a>),
        ty: Term,
    ) -> Ran<'a, Term> {
        // A written `_` can stand for a function with hidden arguments, but `unknown` stands for its body.
        let kind = if let ExprKind::Underscore = expr.kind { ExprKind::Let(&[], expr) } else { expr.kind };
        let expr = &*self.arena.alloc(Expr { kind, ..*expr });
        self.strictly(|elab| {
            if mode.expands_last || !expr.has_named_head() {
                return Ok(elab.check(&env, expr, ty));
            }
            let (term, actual) = elab.infer_general(&env, expr);
            Ok(elab.hand_over(&env, term, actual, ty)?)
        })
    }

    /// The first term gives the type that the second is checked against.
    pub(super) fn unify_reflected(&mut self, mode: &Mode<'a>, left: Term, right: Term) -> Ran<'a, Term> {
        let (first, second) = (self.unquote(mode, left)?, self.unquote(mode, right)?);
        let (left, ty) = self.strictly(|elab| Ok(elab.infer_general(&first.0, first.1)))?;
        let right = self.check_syntax(mode, second, ty)?;
        self.require(mode.env.context, Goal::Equal { ty, left, right })?;
        self.make_unit()
    }

    /// The instances that may solve a meta, the more specific before the more general.
    pub(super) fn get_instances(&mut self, mode: &Mode<'a>, meta: Term) -> Ran<'a, Term> {
        let meta = self.read_meta(meta)?;
        let info = self.meta_info(meta);
        let mut mode = *mode;
        if info.context.identity() != mode.env.context.identity() {
            let len = info.context.len();
            mode.env = mode.env.mapped(self, info.context, |eval, term| (eval.top(term) <= len).then_some(term));
        }
        let (env, found) =
            self.instances_of(&mode.env, info.ty).map_err(|blocker| Stop::Blocked(Blocker::Meta(blocker)))?;
        mode.env = env;
        let found: Vec<Term> =
            found.into_iter().map(|(value, ty)| self.quote(&mode, value, ty, Form::AsWritten)).collect();
        Ok(self.make_list(&found))
    }

    /// The expression in a string, for `checkFromStringTC`.
    pub(super) fn parse(&mut self, _: &Mode<'a>, _: Term) -> Ran<'a, (Env<'a>, &'a Expr<'a>)> {
        Err(Stop::Malformed(crate::diagnostic::Problem::unsupported(self.span, "`checkFromStringTC`")))
    }
}
