//! `DISPLAY` pragmas. They change nothing here, but their names must be in scope.

use rustc_hash::FxHashSet;

use super::ast::{self, Name, VarId};
use super::lookup::Meaning;
use super::resolver::Resolver;
use crate::diagnostic::{Problem, Span, Warning};
use crate::stack::grow;
use crate::syntax::concrete::{Expr, ExprKind};

/// What the right side of a pragma mentions.
#[derive(Default)]
pub(super) struct Shown<'a> {
    pub(super) names: Vec<Name<'a>>,
    variables: FxHashSet<VarId>,
}

/// Whether an expression is made of names, literals and applications alone.
fn is_displayable(expr: &Expr<'_>) -> bool {
    match expr.kind {
        ExprKind::Row(items) | ExprKind::Idiom(items) => grow(|| items.iter().all(is_displayable)),
        ExprKind::Paren(inner) | ExprKind::Braced(_, _, inner) => grow(|| is_displayable(inner)),
        kind => {
            matches!(kind, ExprKind::Name(_) | ExprKind::Qualified(_) | ExprKind::Literal(_) | ExprKind::Negative(_))
        }
    }
}

impl<'a> Resolver<'a, '_> {
    #[inline]
    pub(super) fn mention_variable(&mut self, var: VarId) -> ast::ExprKind<'a> {
        if let Some(shown) = &mut self.context.displayed {
            shown.variables.insert(var);
        }
        ast::ExprKind::Var(var)
    }

    pub(super) fn display(&mut self, span: Span, lhs: &'a Expr<'a>, rhs: &'a Expr<'a>) {
        let (head, patterns) = match lhs.kind {
            ExprKind::Row([head, patterns @ ..]) => (head, patterns),
            _ => (lhs, &[][..]),
        };
        let Some(path) = head.as_path() else {
            return self.report(*Problem::warning(
                Warning::UselessPragma,
                span,
                "a `DISPLAY` pragma must start with a name",
            ));
        };
        let meaning = self.subject_meaning(&path);
        let subject = match self.reported(meaning) {
            Some(Meaning::Names(_, all)) => Some(*self.env.name(all[0])),
            Some(_) => None,
            None => return,
        };
        let mut bound = Vec::new();
        self.context.displayed = Some(Shown::default());
        self.scoped(|this| {
            patterns.iter().for_each(|pattern| this.bind_display_variables(pattern, &mut bound));
            this.expr(rhs);
        });
        let shown = self.context.displayed.take().unwrap_or_default();
        if let Some((_, name)) = bound.iter().find(|(var, _)| !shown.variables.contains(var)) {
            let message = format!("the right side of this pragma does not use `{name}`; write `_` for it");
            self.report(*Problem::warning(Warning::UnusedVariablesInDisplayForm, span, message));
        }
        let Some(subject) = subject else { return };
        let fault = if !is_displayable(rhs) {
            "the right side of a `DISPLAY` pragma can have only names, literals and applications"
        } else if self.is_displayed_by(subject, shown.names.clone()) {
            "this `DISPLAY` pragma leads back to its own name"
        } else {
            return self.display_forms.entry(subject).or_default().extend(shown.names);
        };
        self.report(*Problem::warning(Warning::InvalidDisplayForm, span, fault));
    }

    /// Whether printing one of `names` may come to print `subject`.
    fn is_displayed_by(&self, subject: Name<'a>, mut names: Vec<Name<'a>>) -> bool {
        let mut seen = FxHashSet::default();
        while let Some(name) = names.pop() {
            if seen.insert(name) {
                names.extend(self.display_forms.get(&name).into_iter().flatten());
            }
        }
        seen.contains(&subject)
    }

    /// Binds every plain name in a pattern. `bound` gets those that meant nothing before.
    fn bind_display_variables(&mut self, pattern: &'a Expr<'a>, bound: &mut Vec<(VarId, &'a str)>) {
        match pattern.kind {
            ExprKind::Name(word) if !self.env.is_notation_word(word) => {
                let var = self.fresh_var();
                bound.extend(self.env.targets(word).next().is_none().then_some((var, word.text)));
                self.bind_plain(word, var);
            }
            ExprKind::Qualified(path) if self.modules_at(path.modules).is_empty() && self.targets(path).is_empty() => {
                self.report(*self.unknown_name(path))
            }
            ExprKind::Row(items) => {
                let is_word = |item: &Expr<'a>| {
                    item.as_path().is_some_and(|path| !path.modules.is_empty() || self.env.is_notation_word(path.word))
                };
                if let ExprKind::Name(head) = items[0].kind
                    && self.env.targets(head).next().is_none()
                    && !items.iter().any(is_word)
                {
                    self.error("bad-pattern", pattern.span, "only a name in scope can have arguments in a pattern");
                }
                items.iter().for_each(|item| grow(|| self.bind_display_variables(item, bound)));
            }
            ExprKind::Paren(inner) | ExprKind::Braced(_, _, inner) => {
                grow(|| self.bind_display_variables(inner, bound))
            }
            _ => {}
        }
    }
}
