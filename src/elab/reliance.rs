//! What a module takes from its imports without naming it.

use rustc_hash::FxHashSet;

use super::Elab;
use crate::diagnostic::Warning;
use crate::scope::ast::{FileId, QName};

#[derive(Default)]
pub(crate) struct Reliance {
    /// Those that instance search has picked.
    pub(crate) instances: FxHashSet<QName>,
    /// For each builtin or rewrite rule that it needs, the imports that provide it.
    pub(crate) providers: Vec<Vec<FileId>>,
}

impl Elab<'_> {
    pub(super) fn take_reliance(&mut self, imports: &[FileId]) -> Reliance {
        if self.options.warnings.has(Warning::UnusedImports) {
            self.reliance.providers = self.sig().providers(imports);
        }
        std::mem::take(&mut self.reliance)
    }
}
