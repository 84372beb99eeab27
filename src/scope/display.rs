//! `DISPLAY` pragmas. They change nothing here, but their names must be in scope .

use rustc_hash::FxHashSet;

use super::ast::Name;
use super::lookup::Meaning;
use super::resolver::Resolver;
use crate::diagnostic::{Problem, Span, Warning};
use crate::stack::grow;
use crate::syntax::concrete::{Expr, ExprKind};

impl<'a> Resolver<'a, '_> {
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
        self.context.displayed = Some(Vec::new());
        self.scoped(|this| {
            patterns.iter().for_each(|pattern| this.bind_display_variables(pattern));
            this.expr(rhs);
        });
        let shown = self.context.displayed.take().unwrap_or_default();
        let Some(subject) = subject else { return };
        if self.is_displayed_by(subject, shown.clone()) {
            self.report(*Problem::warning(
                Warning::InvalidDisplayForm,
                span,
                "this `DISPLAY` pragma leads back to its own name",
            ));
        } else {
            self.display_forms.entry(subject).or_default().extend(shown);
        }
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

    /// Binds every plain name in a pattern.
    fn bind_display_variables(&mut self, pattern: &'a Expr<'a>) {
        match pattern.kind {
            ExprKind::Name(word) if !self.env.is_notation_word(word) => {
                let var = self.fresh_var();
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
                items.iter().for_each(|item| grow(|| self.bind_display_variables(item)));
            }
            ExprKind::Paren(inner) | ExprKind::Braced(_, _, inner) => grow(|| self.bind_display_variables(inner)),
            _ => {}
        }
    }
}
