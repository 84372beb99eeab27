//! What is idle in `using`, `renaming` and `public`.

use rustc_hash::FxHashSet;

use super::{Lint, each};
use crate::diagnostic::Warning;
use crate::syntax::concrete::*;

impl Lint<'_> {
    pub(super) fn directive(&mut self, used: &ModuleUse<'_>) {
        let Directive { public, using, renaming, .. } = used.directive;
        if let Some(span) = public.filter(|_| !used.open) {
            self.warn(Warning::UselessPublic, span, "`public` has no effect without `open`");
        }
        for renamed in renaming.iter().filter(|it| it.from.is_module && it.fixity.is_some()) {
            self.warn(Warning::FixityInRenamingModule, renamed.to.span, "a module has no fixity");
        }
        let Some(using) = using else { return };
        let mut seen = FxHashSet::default();
        for Listed { name, .. } in using.iter().filter(|it| !seen.insert((it.name.word.index, it.is_module))) {
            self.warn(Warning::DuplicateUsing, name.span, format!("`{}` is listed already", name.word.text));
        }
    }

    /// Declarations from which nothing is exported, at the `place` that the message names.
    pub(super) fn no_exports<'a>(&mut self, decls: &'a [Decl<'a>], place: &str) {
        each(decls, &mut |decl| {
            if let DeclKind::Use(ModuleUse { directive: Directive { public: Some(span), .. }, .. }) = decl.kind {
                self.warn(Warning::UselessPublic, *span, format!("`public` has no effect {place}"));
            }
        });
    }
}
