//! Core terms, and the checked modules that hold them.

use std::sync::OnceLock;

use crate::scope::ast::FileId;

pub(crate) struct FrozenModule;

/// The modules checked so far.
pub(crate) struct Library(Vec<OnceLock<FrozenModule>>);

impl Library {
    pub(crate) fn new(file_count: usize) -> Library {
        Library((0..file_count).map(|_| OnceLock::new()).collect())
    }

    pub(crate) fn publish(&self, file: FileId, module: FrozenModule) {
        _ = self.0[file.0 as usize].set(module);
    }
}
