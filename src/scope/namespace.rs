//! What a finished module holds. Namespaces are immutable and shared: an application only adds a step to a [`Via`].

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ast::{Assoc, Hiding, QName, SectionId};
use super::names::Names;
use super::notation::Notation;
use super::template::Template;
use crate::stack::grow;
use crate::syntax::symbol::Symbol;
use crate::term::Family;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Defined,
    Constructor,
    Field,
    Variable,
    Synonym,
    Sort(Sort),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Universe(Family),
    Omega(Family),
    LevelUniv,
}

impl Kind {
    /// Whether several of this kind may share a name. These are also the kinds that may head a pattern.
    pub(super) fn overloads(self) -> bool {
        matches!(self, Kind::Constructor | Kind::Field | Kind::Synonym)
    }
}

/// A definition under one name: `renaming` makes another with the same `qname`.
#[derive(Clone, PartialEq)]
pub(super) struct Definition {
    pub(super) qname: QName,
    pub(super) kind: Kind,
    pub(super) is_instance: bool,
    /// The dotted path of the module that declares it.
    pub(super) home: Symbol,
    pub(super) fixity: Option<(Assoc, f64)>,
    pub(super) notation: Option<Notation>,
    pub(super) template: Option<Arc<Template>>,
    /// From a `WARNING_ON_USAGE` in its own file.
    pub(super) warning: OnceLock<Arc<str>>,
    /// If it is a record type that has been defined.
    pub(super) constructor: OnceLock<QName>,
    /// If it is opaque: all that unfolds with it.
    pub(super) unfolds: Option<Arc<[QName]>>,
}

/// A sequence of module applications, innermost first, that can be extended in constant time.
#[derive(Clone, Default)]
pub(super) struct Via(Option<Arc<Rope>>);

enum Rope {
    /// With how the applied module takes a record value that it has left open: by instance after `{{...}}`.
    Step(SectionId, Hiding),
    Then(Via, Via),
}

impl Drop for Rope {
    fn drop(&mut self) {
        if let Rope::Then(inner, outer) = self {
            grow(|| drop((inner.0.take(), outer.0.take())));
        }
    }
}

impl PartialEq for Via {
    fn eq(&self, other: &Via) -> bool {
        self.leaves().eq(other.leaves())
    }
}

impl Via {
    pub(super) fn step(section: SectionId, hiding: Hiding) -> Via {
        Via(Some(Arc::new(Rope::Step(section, hiding))))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    pub(super) fn then(&self, outer: &Via) -> Via {
        match (&self.0, &outer.0) {
            (None, _) => outer.clone(),
            (_, None) => self.clone(),
            _ => Via(Some(Arc::new(Rope::Then(self.clone(), outer.clone())))),
        }
    }

    pub(super) fn steps(&self) -> SmallVec<[SectionId; 8]> {
        self.leaves().map(|(section, _)| section).collect()
    }

    pub(super) fn is_by_instance(&self) -> bool {
        self.leaves().any(|(_, hiding)| hiding == Hiding::Instance)
    }

    fn leaves(&self) -> impl Iterator<Item = (SectionId, Hiding)> {
        let mut pending: SmallVec<[&Rope; 8]> = self.0.as_deref().into_iter().collect();
        std::iter::from_fn(move || {
            loop {
                match pending.pop()? {
                    Rope::Step(section, hiding) => return Some((*section, *hiding)),
                    Rope::Then(inner, outer) => {
                        pending.extend([outer, inner].into_iter().filter_map(|via| via.0.as_deref()))
                    }
                }
            }
        })
    }

    fn same(&self, other: &Via) -> bool {
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr) || self.steps() == other.steps()
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) def: Arc<Definition>,
    pub(super) via: Via,
}

impl Entry {
    /// This entry as seen from outside `outer`. A pattern synonym is syntax, which no application changes.
    pub(super) fn through(&self, outer: &Via) -> Entry {
        let via = if self.def.kind == Kind::Synonym { Via::default() } else { self.via.then(outer) };
        Entry { def: self.def.clone(), via }
    }

    pub(super) fn same(&self, other: &Entry) -> bool {
        self.def.qname == other.def.qname && self.via.same(&other.via)
    }
}

#[derive(Clone)]
pub(super) struct ModuleEntry {
    pub(super) section: SectionId,
    /// The type whose module this is. That of a data type shares the section of the declaration.
    pub(super) data: Option<QName>,
    /// Whether this is the module of a file, whose contents an `import` may restrict.
    pub(super) is_file: bool,
    pub(super) via: Via,
    pub(super) contents: Arc<Namespace>,
    /// What the contents gain when taken out.
    pub(super) inner: Via,
}

impl ModuleEntry {
    pub(super) fn new(section: SectionId, contents: Arc<Namespace>) -> ModuleEntry {
        ModuleEntry { section, data: None, is_file: false, via: Via::default(), contents, inner: Via::default() }
    }

    pub(super) fn through(&self, outer: &Via) -> ModuleEntry {
        ModuleEntry {
            via: self.via.then(outer),
            inner: self.inner.then(outer),
            contents: self.contents.clone(),
            ..*self
        }
    }

    pub(super) fn same(&self, other: &ModuleEntry) -> bool {
        self.section == other.section && self.data == other.data && self.via.same(&other.via)
    }
}

/// A name in a namespace. What `open` filters on is here, so that it can skip an item without following a pointer.
#[derive(Clone)]
pub(super) struct Item {
    pub(super) symbol: Symbol,
    /// The first word of its notation, or else its name.
    pub(super) key: Symbol,
    pub(super) is_instance: bool,
    pub(super) entry: Entry,
}

impl Item {
    pub(super) fn new(symbol: Symbol, entry: Entry) -> Item {
        let key = entry.def.notation.as_ref().and_then(|notation| notation.words().next()).unwrap_or(symbol);
        Item { symbol, key, is_instance: entry.def.is_instance, entry }
    }

    pub(super) fn through(&self, outer: &Via) -> Item {
        Item { entry: self.entry.through(outer), ..*self }
    }
}

pub(super) type Index = FxHashMap<Symbol, SmallVec<[u32; 2]>>;

pub(super) fn rows<'t, T>(
    table: &'t [T],
    index: &'t Index,
    symbol: Symbol,
) -> impl Iterator<Item = &'t T> + use<'t, T> {
    index.get(&symbol).into_iter().flatten().map(|&row| &table[row as usize])
}

#[derive(Clone, Default)]
pub(super) struct Namespace {
    pub(super) names: Names,
    pub(super) modules: Vec<(Symbol, ModuleEntry)>,
    pub(super) module_index: Index,
    /// Whether an instance can be reached from here by some qualified name.
    pub(super) has_instances: bool,
    pub(super) instances: OnceLock<Vec<Entry>>,
    /// Something failed to be added, so a name that is missing is no new error.
    pub(super) is_incomplete: bool,
}

impl Drop for Namespace {
    fn drop(&mut self) {
        if !self.modules.is_empty() {
            grow(|| self.modules.clear());
        }
    }
}

impl Namespace {
    pub(super) fn modules_named(&self, symbol: Symbol) -> impl Iterator<Item = &ModuleEntry> {
        rows(&self.modules, &self.module_index, symbol).map(|(_, module)| module)
    }

    /// Adds an item, and tells whether it can share its name with those that are there.
    pub(super) fn add(&mut self, item: Item) -> bool {
        self.has_instances |= item.is_instance;
        self.names.add(item)
    }

    /// Adds all the names of a module. Returns the first that clashes.
    pub(super) fn add_names_of(&mut self, module: &ModuleEntry) -> Option<Symbol> {
        self.has_instances |= module.contents.has_instances;
        self.names.add_all(&module.contents.names, &module.inner)
    }

    /// Adds a module, and tells whether its name was free.
    pub(super) fn add_module(&mut self, symbol: Symbol, module: ModuleEntry) -> bool {
        let rows = self.module_index.entry(symbol).or_default();
        if rows.iter().any(|&row| self.modules[row as usize].1.same(&module)) {
            return true;
        }
        rows.push(self.modules.len() as u32);
        self.has_instances |= module.contents.has_instances;
        self.modules.push((symbol, module));
        rows.len() == 1
    }

    /// Every instance here or in a submodule.
    pub(super) fn instances(&self) -> &[Entry] {
        if !self.has_instances {
            return &[];
        }
        self.instances.get_or_init(|| {
            let own = self.names.those(|item| item.is_instance).map(|item| item.entry.clone());
            let nested = self.modules.iter().flat_map(|(_, module)| {
                grow(|| module.contents.instances()).iter().map(|entry| entry.through(&module.inner))
            });
            own.chain(nested).collect()
        })
    }
}
