//! `♯ e`, which stands for a new function `f` with the one clause `f .♭ = e`. So it unfolds only when it is forced.

use super::application::Call;
use crate::diagnostic::Fallible;
use crate::elab::{Elab, Env};
use crate::scope::ast::{Arg, Argument, Clause, Expr, ExprKind, Hiding, Name, Pattern, PatternKind, Placement, Rhs};
use crate::term::Term;
use crate::term::builtin::Builtin;

impl<'a> Elab<'a> {
    /// Names are resolved before `♯` becomes a constructor, so it is the only one that comes as a definition.
    #[inline]
    pub(super) fn is_delay(&self, name: Name<'a>) -> bool {
        self.sig().lookup(name.def).constructor().is_some()
    }

    #[cold]
    pub(super) fn delay(&mut self, env: &Env<'a>, call: Call<'a>, expected: Option<Term>) -> Fallible<(Term, Term)> {
        let [Arg { hiding: Hiding::Visible, value, .. }] = call.args else {
            return Err(self.error("wrong-arity", "`♯` takes exactly one argument, which is visible"));
        };
        let (Some(former), Some(force)) =
            (self.eval().sig.builtin(Builtin::Delayed), self.eval().sig.builtin(Builtin::Force))
        else {
            return Err(self.error("missing-builtin", "`♯` needs BUILTIN INFINITY and FLAT"));
        };
        let span = call.whole.span;
        let names = self.arena.alloc([Name { def: self.sig().name(force), via: &[] }]);
        let copattern = Pattern { span, kind: PatternKind::Proj(names, Placement::Postfix) };
        let patterns = self.arena.alloc([Argument { hiding: Hiding::Visible, name: None, value: copattern }]);
        let clause = Clause {
            span,
            lhs_span: span,
            patterns,
            with_patterns: &[],
            steps: &[],
            local: None,
            rhs: Rhs::Expr(value),
        };
        let function = self.arena.alloc(Expr { span, kind: ExprKind::PatternLambda(self.arena.alloc([clause])) });
        let shape = expected.map(|expected| self.shape(expected).term);
        match shape.filter(|&shape| self.view().head_name(shape) == Some(former)) {
            Some(ty) => Ok((self.check(env, function, ty), ty)),
            None => {
                let ty = self.with_holes(env, former);
                let term = self.check(env, function, ty);
                self.conclude(env, term, ty, expected)
            }
        }
    }
}
