//! Checked modules, shared between threads.

use std::sync::{Arc, OnceLock};

use super::Section;
use super::builtin::Builtins;
use super::definition::{Definition, Kind, Seal};
use super::name::{ByName, FileId, QName};
use super::rules::Rules;
use crate::diagnostic::Span;

/// All that importers need of a checked module. It holds no handle.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct FrozenModule {
    pub(super) definitions: ByName<Option<Arc<Definition>>>,
    pub(super) sections: Vec<Option<Section>>,
    pub(super) builtins: Builtins,
    pub(super) rules: Rules,
    pub(super) loops_by_transport: Option<QName>,
}

impl FrozenModule {
    /// Without what no importer can observe: places in the source, and the bodies of abstract functions.
    fn outside_view(&self) -> FrozenModule {
        let mut view = self.clone();
        for definition in view.definitions.values_mut().flatten().map(Arc::make_mut) {
            definition.span = Span::default();
            if let (Kind::Function(function), Seal::Abstract(_)) = (&mut definition.kind, definition.seal) {
                (function.tree, function.shapes) = (None, None);
                definition.frozen = definition.frozen.iter().take(1).cloned().collect();
            }
        }
        view
    }

    /// Both must be of one file, and have been checked against the same imports.
    pub(crate) fn is_same_to_importers(&self, other: &FrozenModule) -> bool {
        self.outside_view() == other.outside_view()
    }
}

pub(crate) struct Library {
    modules: Vec<OnceLock<Arc<FrozenModule>>>,
}

impl Library {
    pub(crate) fn new(file_count: usize) -> Library {
        Library { modules: (0..file_count).map(|_| OnceLock::new()).collect() }
    }

    /// Makes a module available to its importers. The first publication of a file stands.
    pub(crate) fn publish(&self, file: FileId, module: Arc<FrozenModule>) {
        self.modules[file.0 as usize].get_or_init(|| module);
    }

    pub(super) fn get(&self, file: FileId) -> Option<&FrozenModule> {
        self.modules.get(file.0 as usize)?.get().map(Arc::as_ref)
    }

    pub(crate) fn definition(&self, name: QName) -> Option<&Definition> {
        self.get(name.file)?.definitions.get(name)?.as_deref()
    }
}
