//! The warnings that spelling alone decides. None of them changes what a file means.

mod directives;
mod fixities;
mod keywords;

use rustc_hash::FxHashSet;

use crate::diagnostic::{Problem, Span, Warning};
use crate::options::Warnings;
use crate::stack::grow;
use crate::syntax::concrete::*;

pub(crate) struct Lint<'l> {
    pub(crate) warnings: &'l Warnings,
    pub(crate) problems: &'l mut Vec<Problem>,
    /// Whether this is in a `where` block or a record.
    pub(crate) is_local: bool,
}

/// Calls `visit` on the declarations of one scope: these, and those in the keyword blocks among them.
fn each<'a>(decls: &'a [Decl<'a>], visit: &mut impl FnMut(&'a Decl<'a>)) {
    for decl in decls {
        visit(decl);
        if let DeclKind::Block(_, inner) | DeclKind::Opaque(_, inner) = decl.kind {
            grow(|| each(inner, visit));
        }
    }
}

impl Lint<'_> {
    fn warn(&mut self, kind: Warning, span: Span, message: impl Into<String>) {
        self.problems.push(*Problem::warning(kind, span, message));
    }

    /// The declarations of a module, record, `where` block or `let`.
    pub(crate) fn block<'a>(&mut self, decls: &'a [Decl<'a>]) {
        self.keywords(decls);
        self.fixities(decls);
    }

    pub(crate) fn where_block<'a>(&mut self, clause: Span, local: &'a Where<'a>) {
        if local.decls.is_empty() {
            self.warn(Warning::EmptyWhere, clause, "this clause has an empty `where` block");
        } else if local.name.is_none() {
            self.all_private(local.decls, "a `where` block without a name");
        }
    }

    pub(crate) fn preamble<'a>(&mut self, decls: &'a [Decl<'a>]) {
        self.no_exports(decls, "before the header of the file's module");
    }

    pub(crate) fn lets<'a>(&mut self, decls: &'a [Decl<'a>]) {
        self.all_private(decls, "a `let`");
        self.no_exports(decls, "in a `let`");
    }

    fn all_private<'a>(&mut self, decls: &'a [Decl<'a>], place: &str) {
        each(decls, &mut |decl| {
            if let DeclKind::Block(Block::Private, [_, ..]) = decl.kind {
                self.warn(Warning::UselessPrivate, decl.span, format!("all in {place} is private already"));
            }
        });
    }

    /// A tactic finds a hidden argument that is left out, and no other.
    #[inline]
    fn tactic(&mut self, binders: &[Binder<'_>], ty: &Expr<'_>) {
        if let ExprKind::Tactic([tactic, _]) = ty.kind
            && binders.iter().any(|binder| binder.hiding != Hiding::Hidden)
        {
            self.warn(Warning::UselessTactic, tactic.span, "a tactic is run only for an argument in single braces");
        }
    }

    /// The binders of one λ or function type, or the parameters of a data or record type.
    #[inline]
    pub(crate) fn telescope(&mut self, bindings: &[Binding<'_>]) {
        for binding in bindings {
            if let Binding::Typed(binders, ty) = binding {
                self.tactic(binders, ty);
            }
        }
        if !self.warnings.has(Warning::ShadowingInTelescope) {
            return;
        }
        let binders = bindings.iter().flat_map(|binding| match *binding {
            Binding::Typed(binders, _) => binders,
            Binding::Untyped(binder) => std::slice::from_ref(binder),
            Binding::Let(..) => &[],
        });
        let mut seen = FxHashSet::default();
        for Binder { name, .. } in
            binders.filter(|it| !it.name.word.is_underscore() && !seen.insert(it.name.word.index))
        {
            self.warn(
                Warning::ShadowingInTelescope,
                name.span,
                format!("this telescope binds `{}` again", name.word.text),
            );
        }
    }
}
