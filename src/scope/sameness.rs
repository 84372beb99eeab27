//! Whether two interfaces of one file mean the same to an importer.
//!
//! Each struct is taken apart whole, so that a new field cannot be left out.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::interface::{Ambient, Interface};
use super::namespace::{Entry, Item, ModuleEntry, Namespace};
use crate::stack::grow;

/// The pairs of namespaces that have been met: modules share theirs.
#[derive(Default)]
struct Comparison(FxHashSet<(*const Namespace, *const Namespace)>);

fn pairwise<T>(
    left: impl IntoIterator<Item = T>,
    right: impl IntoIterator<Item = T>,
    mut is_same: impl FnMut(T, T) -> bool,
) -> bool {
    let mut right = right.into_iter();
    left.into_iter().all(|this| right.next().is_some_and(|that| is_same(this, that))) && right.next().is_none()
}

fn same_entry(Entry { def, via }: &Entry, other: &Entry) -> bool {
    (Arc::ptr_eq(def, &other.def) || *def == other.def) && *via == other.via
}

fn same_item(Item { symbol, key, has_notation, is_instance, entry }: &Item, other: &Item) -> bool {
    (*symbol, *key, *has_notation, *is_instance) == (other.symbol, other.key, other.has_notation, other.is_instance)
        && same_entry(entry, &other.entry)
}

impl Comparison {
    fn modules(&mut self, this: &ModuleEntry, that: &ModuleEntry) -> bool {
        let ModuleEntry { section, data, is_file, via, contents, inner } = this;
        (section, data, is_file, via, inner) == (&that.section, &that.data, &that.is_file, &that.via, &that.inner)
            && (Arc::ptr_eq(contents, &that.contents)
                || !self.0.insert((Arc::as_ptr(contents), Arc::as_ptr(&that.contents)))
                || grow(|| self.namespaces(contents, &that.contents)))
    }

    fn namespaces(&mut self, this: &Namespace, that: &Namespace) -> bool {
        let Namespace { names, modules, has_instances, instances: _, is_incomplete } = this;
        (*has_instances, *is_incomplete) == (that.has_instances, that.is_incomplete)
            && pairwise(names.all(), that.names.all(), |this, that| same_item(&this, &that))
            && pairwise(modules.all(), that.modules.all(), |this, that| {
                this.symbol == that.symbol && self.modules(&this.module, &that.module)
            })
    }
}

impl Interface {
    pub(crate) fn is_same(&self, other: &Interface) -> bool {
        let Interface { module, ambient: Ambient { converters, warnings }, warning } = self;
        (warning, warnings) == (&other.warning, &other.ambient.warnings)
            && pairwise(converters, &other.ambient.converters, |this, that| pairwise(this, that, same_entry))
            && Comparison::default().modules(module, &other.module)
    }
}
