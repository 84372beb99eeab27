//! Checked modules, shared between threads.

use std::sync::{Arc, OnceLock};

use super::Section;
use super::builtin::Builtins;
use super::definition::Definition;
use super::name::FileId;
use super::rules::Rules;

/// All that importers need of a checked module. It holds no handle.
#[derive(Default)]
pub(crate) struct FrozenModule {
    pub(super) definitions: Vec<Option<Arc<Definition>>>,

    pub(super) sections: Vec<Option<Section>>,
    pub(super) builtins: Builtins,
    pub(super) rules: Rules,
}

pub(crate) struct Library {
    modules: Vec<OnceLock<FrozenModule>>,
}

impl Library {
    pub(crate) fn new(file_count: usize) -> Library {
        Library { modules: (0..file_count).map(|_| OnceLock::new()).collect() }
    }

    /// Makes a module available to its importers. The first publication of a file stands.
    pub(crate) fn publish(&self, file: FileId, module: FrozenModule) {
        self.modules[file.0 as usize].get_or_init(|| module);
    }

    pub(super) fn get(&self, file: FileId) -> Option<&FrozenModule> {
        self.modules.get(file.0 as usize)?.get()
    }
}
