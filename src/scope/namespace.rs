//! What a finished module holds. Namespaces are immutable and shared: an application only adds a step to a [`Via`].

use std::sync::{Arc, OnceLock};

use bumpalo::Bump;
use smallvec::SmallVec;

use super::ast::{Assoc, Hiding, QName, SectionId};
use super::names::Names;
use super::notation::Notation;
use super::table::Row;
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
    /// If it is opaque: all that unfolds with it, as the bounds of a [`NameSet`](crate::term::attribute::NameSet).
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

    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    #[inline]
    pub(super) fn then(&self, outer: &Via) -> Via {
        match (&self.0, &outer.0) {
            (None, _) => outer.clone(),
            (_, None) => self.clone(),
            _ => Via(Some(Arc::new(Rope::Then(self.clone(), outer.clone())))),
        }
    }

    pub(super) fn steps<'a>(&self, arena: &'a Bump) -> &'a [SectionId] {
        match self.0.as_deref() {
            None => &[],
            Some(&Rope::Step(section, _)) => arena.alloc([section]),
            Some(_) => arena.alloc_slice_copy(&self.sections().collect::<SmallVec<[_; 8]>>()),
        }
    }

    pub(super) fn sections(&self) -> impl Iterator<Item = SectionId> {
        self.leaves().map(|(section, _)| section)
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
        self.0.as_ref().map(Arc::as_ptr) == other.0.as_ref().map(Arc::as_ptr) || self.sections().eq(other.sections())
    }
}

#[derive(Clone)]
pub(super) struct Entry {
    pub(super) def: Arc<Definition>,
    pub(super) via: Via,
}

impl Entry {
    /// This entry as seen from outside `outer`. A pattern synonym is syntax, which no application changes.
    #[inline]
    pub(super) fn through(&self, outer: &Via) -> Entry {
        let is_unchanged = outer.is_empty() || self.def.kind == Kind::Synonym;
        let via = if is_unchanged { self.via.clone() } else { self.via.then(outer) };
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
    /// Its name, or if it has a notation, the first word of that; `_` if it has none.
    pub(super) key: Symbol,
    pub(super) has_notation: bool,
    pub(super) is_instance: bool,
    pub(super) entry: Entry,
}

impl Item {
    pub(super) fn new(symbol: Symbol, entry: Entry) -> Item {
        let notation = entry.def.notation.as_ref();
        let key = notation.map_or(symbol, |notation| notation.words().next().unwrap_or(Symbol::UNDERSCORE));
        Item { symbol, key, has_notation: notation.is_some(), is_instance: entry.def.is_instance, entry }
    }
}

impl Row for Item {
    #[inline]
    fn symbol(&self) -> Symbol {
        self.symbol
    }

    fn origin(&self) -> Option<QName> {
        Some(self.entry.def.qname)
    }

    #[inline]
    fn through(&self, outer: &Via) -> Item {
        Item { entry: self.entry.through(outer), ..*self }
    }

    fn same(&self, other: &Item) -> bool {
        self.entry.same(&other.entry)
    }

    fn overloads_with(&self, other: &Item) -> bool {
        self.entry.def.kind.overloads() && self.entry.def.kind == other.entry.def.kind
    }
}

/// A module in a namespace.
#[derive(Clone)]
pub(super) struct Submodule {
    pub(super) symbol: Symbol,
    pub(super) module: ModuleEntry,
}

impl Row for Submodule {
    #[inline]
    fn symbol(&self) -> Symbol {
        self.symbol
    }

    fn origin(&self) -> Option<QName> {
        self.module.data
    }

    fn through(&self, outer: &Via) -> Submodule {
        Submodule { symbol: self.symbol, module: self.module.through(outer) }
    }

    fn same(&self, other: &Submodule) -> bool {
        self.module.same(&other.module)
    }

    fn overloads_with(&self, _: &Submodule) -> bool {
        false
    }
}

#[derive(Clone, Default)]
pub(super) struct Namespace {
    pub(super) names: Names<Item>,
    pub(super) modules: Names<Submodule>,
    /// Whether an instance can be reached from here by some qualified name.
    pub(super) has_instances: bool,
    pub(super) instances: OnceLock<Vec<Entry>>,
    /// Something failed to be added, so a name that is missing is no new error.
    pub(super) is_incomplete: bool,
}

impl Drop for Namespace {
    fn drop(&mut self) {
        if !self.modules.is_empty() {
            grow(|| self.modules = Names::default());
        }
    }
}

impl Namespace {
    /// Adds an item that has just been declared.
    pub(super) fn declare(&mut self, item: Item) {
        self.has_instances |= item.is_instance;
        self.names.push(item);
    }

    /// Adds an item, and tells whether it can share its name with those that are there.
    pub(super) fn add(&mut self, item: Item) -> bool {
        self.has_instances |= item.is_instance;
        self.names.add(item)
    }

    /// Adds all that a module holds. Returns the first name of a definition that clashes, and that of a module.
    pub(super) fn add_contents_of(&mut self, module: &ModuleEntry) -> [Option<Symbol>; 2] {
        let ModuleEntry { contents, inner, .. } = module;
        self.has_instances |= contents.has_instances;
        [self.names.add_all(&contents.names, inner), self.modules.add_all(&contents.modules, inner)]
    }

    /// Adds a module, and tells whether its name was free.
    pub(super) fn add_module(&mut self, submodule: Submodule) -> bool {
        self.has_instances |= submodule.module.contents.has_instances;
        self.modules.add(submodule)
    }

    /// Every instance here or in a submodule.
    pub(super) fn instances(&self) -> &[Entry] {
        if !self.has_instances {
            return &[];
        }
        self.instances.get_or_init(|| {
            let mut all: Vec<_> = self.names.those(|item| item.is_instance).map(|item| item.entry.clone()).collect();
            for Submodule { module, .. } in self.modules.select(|it| it.module.contents.has_instances) {
                all.extend(grow(|| module.contents.instances()).iter().map(|entry| entry.through(&module.inner)));
            }
            all
        })
    }
}
