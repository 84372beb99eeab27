//! What a file offers to those that import it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::ast::{Name, QName};
use super::namespace::{Entry, ModuleEntry};
use super::template::OwnedName;

pub(crate) struct Interface {
    pub(super) module: ModuleEntry,
    pub(super) ambient: Ambient,
    /// From `WARNING_ON_IMPORT`.
    pub(super) warning: Option<String>,
}

impl Interface {
    /// Whether a fault has kept declarations or imports out of it.
    pub(crate) fn is_incomplete(&self) -> bool {
        self.module.contents.is_incomplete
    }
}

/// A kind of literal that can be overloaded.
#[derive(Clone, Copy)]
pub(super) enum Overloaded {
    Nat,
    Negative,
    String,
}

/// What holds in every file that depends on this one, however indirectly.
#[derive(Default)]
pub(super) struct Ambient {
    /// `fromNat`, `fromNeg` and `fromString`, by [`Overloaded`].
    pub(super) converters: [Option<Entry>; 3],
    /// The `WARNING_ON_USAGE` pragmas that are about another file's definitions, or about applied ones.
    pub(super) warnings: FxHashMap<QName, Vec<(OwnedName, Arc<str>)>>,
}

impl Ambient {
    pub(super) fn absorb(&mut self, other: &Ambient) {
        for (own, other) in self.converters.iter_mut().zip(&other.converters).filter(|(own, _)| own.is_none()) {
            own.clone_from(other);
        }
        for (name, message) in other.warnings.values().flatten() {
            let known = self.warnings.entry(name.def).or_default();
            if !known.iter().any(|(_, other)| Arc::ptr_eq(other, message)) {
                known.push((name.clone(), message.clone()));
            }
        }
    }

    pub(super) fn warning(&self, name: &Name<'_>) -> Option<&Arc<str>> {
        self.warnings.get(&name.def)?.iter().find(|(other, _)| other.is(name)).map(|(_, message)| message)
    }

    pub(super) fn converter_count(&self) -> usize {
        self.converters.iter().flatten().count()
    }

    pub(super) fn is_converter(&self, entry: &Entry) -> bool {
        self.converters.iter().flatten().any(|converter| converter.same(entry))
    }
}
