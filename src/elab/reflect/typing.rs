//! The operations that elaborate reflected terms.

use super::tidy::Form;
use super::{Blocker, Mode, Ran, Stop};
use crate::diagnostic::Class;
use crate::elab::{Bound, Elab, Env, Local};
use crate::scope::Snippet;
use crate::scope::ast::{Binding, Expr, ExprKind};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Kind;
use crate::term::{Term, Variable};
use crate::unify::{Goal, Unifier};

/// A macro may give a variable any string for its name, but only a word can be bound.
fn as_binder(name: String) -> String {
    let is_word =
        Lexer::tokens(&name).next().is_some_and(|it| it.kind == Kind::Name && it.span.end as usize == name.len());
    if is_word && !name.contains("__") { name } else { "_".to_owned() }
}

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
        let info = self.solver.meta_info(meta);
        let mut mode = *mode;
        if info.context.identity() != mode.env.context.identity() {
            let len = info.context.len();
            mode.env = mode.env.mapped(self.eval(), info.context, |eval, term| (eval.top(term) <= len).then_some(term));
        }
        let (env, found) =
            self.instances_of(&mode.env, info.ty).map_err(|blocker| Stop::Blocked(Blocker::Meta(blocker)))?;
        mode.env = env;
        let found: Vec<Term> =
            found.into_iter().map(|(value, ty)| self.quote(&mode, value, ty, Form::AsWritten)).collect();
        Ok(self.make_list(&found))
    }

    /// The expression in a string, for `checkFromStringTC`. It is resolved as the body of a λ over the variables that
    /// the macro has added to the context.
    pub(super) fn parse(&mut self, mode: &Mode<'a>, string: Term) -> Ran<'a, (Env<'a>, &'a Expr<'a>)> {
        let (mut env, added) = (mode.env, mode.env.context.variables_from(mode.home));
        let binders: String =
            added.iter().map(|variable| format!("λ {} →\n", as_binder(variable.binder.name.text()))).collect();
        let snippet = Snippet { site: self.span(), text: binders + self.read_text(string)? };
        let Some(reading) = self.source.reading(&snippet) else {
            if !self.reflection.wanted.contains(&snippet) {
                self.reflection.wanted.push(snippet);
            }
            return Err(Stop::Malformed(self.error("bad-reflection", "this string is yet to be read")));
        };
        let mut expr = &*self.arena.alloc(reading.expr.clone().map_err(|problem| match problem.class {
            Class::Error => Stop::from(problem),
            _ => Stop::Malformed(problem),
        })?);
        for (level, Variable { binder, ty }) in (mode.home..).zip(added) {
            if let ExprKind::Lambda([Binding::Vars([written], _)], body) = expr.kind {
                let (id, value, modality) = (written.var, self.eval().var(level), binder.modality);
                env.define(self.arena, Local::Var { id, value, ty, modality, bound: Bound::Argument });
                expr = body;
            }
        }
        Ok((env, expr))
    }
}
