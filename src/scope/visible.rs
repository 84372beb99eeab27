//! What is in scope at each hole, so that a goal can be written in the user's own names.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{QName, SectionId, VarId};
use super::env::{Env, Target};
use super::index::Category;
use super::namespace::{Entry, Item, Kind, ModuleEntry, Sort};
use crate::diagnostic::Span;
use crate::term::Family;
use crate::term::symbol::Symbol;

/// The states that a stack has been in. They share what lies below their differences.
struct History<T> {
    /// Each element with the one below it.
    links: Vec<(Option<u32>, T)>,
    latest: Vec<u32>,
}

impl<T> Default for History<T> {
    fn default() -> History<T> {
        History { links: Vec::new(), latest: Vec::new() }
    }
}

impl<T> History<T> {
    /// Records a state, given bottom first, and returns its top.
    fn record<E>(
        &mut self,
        stack: impl Iterator<Item = E>,
        is_same: impl Fn(&T, &E) -> bool,
        keep: impl Fn(E) -> T,
    ) -> Option<u32> {
        let mut height = 0;
        for element in stack {
            if !self.latest.get(height).is_some_and(|&link| is_same(&self.links[link as usize].1, &element)) {
                self.latest.truncate(height);
                self.links.push((self.latest.last().copied(), keep(element)));
                self.latest.push(self.links.len() as u32 - 1);
            }
            height += 1;
        }
        self.latest.truncate(height);
        self.latest.last().copied()
    }

    /// Top first.
    fn state(&self, top: Option<u32>) -> impl Iterator<Item = &T> {
        let link = |link: Option<u32>| self.links.get(link? as usize);
        std::iter::successors(link(top), move |(below, _)| link(*below)).map(|(_, element)| element)
    }
}

struct Binding {
    symbol: Symbol,
    target: Target,
    /// Absent for a variable.
    entry: Option<Entry>,
}

#[derive(Clone, Copy)]
struct Tops {
    names: Option<u32>,
    opened: Option<u32>,
    modules: Option<u32>,
}

/// The scopes at a file's holes.
#[derive(Default)]
pub(crate) struct Scopes {
    names: History<Binding>,
    opened: History<ModuleEntry>,
    modules: History<(String, ModuleEntry)>,
    /// A name that the file spells is bound if it is in scope at all. Any other is found in what is opened whole.
    spelled: FxHashSet<Symbol>,
    /// By the start of the hole.
    holes: FxHashMap<u32, Tops>,
}

impl fmt::Debug for Scopes {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "the scopes at {} holes", self.holes.len())
    }
}

impl Scopes {
    /// Stands for a hole after the file's last declaration.
    pub(crate) const END: Span = Span { start: u32::MAX, end: u32::MAX };

    #[cold]
    pub(super) fn record(&mut self, hole: Span, env: &Env<'_>) {
        if self.spelled.is_empty() {
            self.spelled.extend(env.words.iter().map(|word| word.symbol));
        }
        let entry = |target| if let Target::Name(held, _) = target { Some(env.entry(held).clone()) } else { None };
        let tops = Tops {
            names: self.names.record(
                env.all_bound(),
                |kept, bound| (kept.symbol, kept.target) == (bound.symbol, bound.target),
                |bound| Binding { symbol: bound.symbol, target: bound.target, entry: entry(bound.target) },
            ),
            opened: self.opened.record(env.opened.iter(), |kept, module| kept.same(module), ModuleEntry::clone),
            modules: self.modules.record(
                env.all_modules(),
                |kept, (name, module)| kept.0 == *name && kept.1.same(module),
                |(name, module)| (name, module.clone()),
            ),
        };
        self.holes.insert(hole.start, tops);
    }

    /// The scope at a hole. It is empty at one that the source does not have.
    pub(crate) fn at(&self, hole: Span) -> Visible<'_> {
        let tops = self.holes.get(&hole.start).copied().unwrap_or(Tops { names: None, opened: None, modules: None });
        let (mut variables, mut seen) = (Vec::new(), FxHashSet::default());
        for binding in self.names.state(tops.names) {
            if let (true, Target::Var(var)) = (seen.insert(binding.symbol), binding.target) {
                variables.push((binding.symbol, var));
            }
        }
        Visible { scopes: self, tops, variables }
    }

    pub(crate) fn has(&self, hole: Span) -> bool {
        self.holes.contains_key(&hole.start)
    }
}

/// One way to write a definition.
pub(crate) struct Spelling {
    pub(crate) text: String,
    pub(crate) def: QName,
    /// As in [`super::ast::Name`].
    pub(crate) via: Vec<SectionId>,
    /// Whether one of those applications is to `{{...}}`.
    pub(crate) is_by_instance: bool,
    pub(crate) category: Category,
    /// The module that declares it.
    pub(crate) home: Symbol,
}

impl Spelling {
    fn new(text: String, entry: &Entry) -> Spelling {
        let (def, via) = (&entry.def, entry.via.sections().collect());
        Spelling {
            text,
            def: def.qname,
            via,
            is_by_instance: entry.via.is_by_instance(),
            category: Category::of(def.kind),
            home: def.home,
        }
    }
}

/// The scope at one hole.
pub(crate) struct Visible<'s> {
    scopes: &'s Scopes,
    tops: Tops,
    /// Those that nothing shadows, innermost first.
    pub(crate) variables: Vec<(Symbol, VarId)>,
}

impl Visible<'_> {
    fn opened(&self) -> impl Iterator<Item = &ModuleEntry> {
        self.scopes.opened.state(self.tops.opened)
    }

    /// The definitions that need no qualifier, of those that `wants` admits.
    fn plain(&self, wants: impl Fn(Symbol, QName) -> bool + Copy) -> Vec<(Symbol, Entry)> {
        let bound = self.scopes.names.state(self.tops.names);
        let mut found: Vec<_> = bound
            .filter_map(|binding| Some((binding.symbol, binding.entry.as_ref()?)))
            .filter(|(symbol, entry)| wants(*symbol, entry.def.qname))
            .map(|(symbol, entry)| (symbol, entry.clone()))
            .collect();
        let admits =
            |item: &Item| wants(item.symbol, item.entry.def.qname) && !self.scopes.spelled.contains(&item.symbol);
        for module in self.opened() {
            found.extend(module.contents.names.those(admits).map(|it| (it.symbol, it.entry.through(&module.inner))));
        }
        let shadowed: FxHashSet<Symbol> = self.variables.iter().map(|variable| variable.0).collect();
        found.retain(|(symbol, _)| *symbol != Symbol::UNDERSCORE && !shadowed.contains(symbol));
        found
    }

    /// Every definition that can be named without a qualifier.
    pub(crate) fn names(&self) -> Vec<Spelling> {
        self.plain(|_, _| true).iter().map(|(symbol, entry)| Spelling::new(symbol.text(), entry)).collect()
    }

    /// The sorts that are in scope, each by its usual name and by one that it has here.
    pub(crate) fn sorts(&self) -> Vec<(String, String)> {
        let usual = |entry: &Entry| match entry.def.kind {
            Kind::Sort(Sort::Universe(family)) => Some(family.name()),
            Kind::Sort(Sort::Omega(Family::Set)) => Some("Setω"),

            _ => None,
        };
        let sort = |binding: &Binding| Some((usual(binding.entry.as_ref()?)?.to_owned(), binding.symbol.text()));
        let mut sorts: Vec<_> = self.scopes.names.state(self.tops.names).filter_map(sort).collect();
        // The last is preferred: a name that the file spells, and of those one that it has chosen.
        sorts.sort_by_key(|(usual, name)| (self.scopes.spelled.contains(&Symbol::new(name)), name != usual));
        sorts
    }

    /// The modules that can be named, each with its name.
    fn modules(&self) -> Vec<(String, ModuleEntry)> {
        let mut modules: Vec<_> = self.scopes.modules.state(self.tops.modules).cloned().collect();
        for outer in self.opened() {
            let unspelled = outer.contents.modules.those(|it| !self.scopes.spelled.contains(&it.symbol));
            modules.extend(unspelled.map(|it| (it.symbol.text(), it.module.through(&outer.inner))));
        }
        modules
    }

    pub(crate) fn module_names(&self) -> Vec<String> {
        self.modules().into_iter().map(|(name, _)| name).collect()
    }

    /// The definitions that can follow this dotted qualifier.
    pub(crate) fn members(&self, qualifier: &str) -> Vec<Spelling> {
        let (mut pending, mut found) = (self.modules(), Vec::new());
        while let Some((name, module)) = pending.pop() {
            if name == qualifier {
                found.extend(module.contents.names.all().map(|item| Spelling::new(item.symbol.text(), &item.entry)));
            } else if qualifier.strip_prefix(&name).is_some_and(|rest| rest.starts_with('.')) {
                pending.extend(
                    module.contents.modules.all().map(|it| (format!("{name}.{}", it.symbol), it.module.clone())),
                );
            }
        }
        found
    }

    /// The unambiguous ways to write these definitions: those without a qualifier first, and then the shorter.
    pub(crate) fn spellings(&self, wanted: &FxHashSet<QName>) -> Vec<Spelling> {
        let plain = self.plain(|_, def| wanted.contains(&def));
        let symbols: FxHashSet<Symbol> = plain.iter().map(|(symbol, _)| *symbol).collect();
        let namesakes = self.plain(|symbol, _| symbols.contains(&symbol));
        let is_clear = |(symbol, entry): &&(Symbol, Entry)| {
            let mut others = namesakes.iter().filter(|(other, _)| other == symbol).map(|(_, other)| other);
            others.all(|other| other.same(entry) || (entry.def.kind.overloads() && other.def.kind == entry.def.kind))
        };
        let mut found: Vec<_> = plain.iter().filter(is_clear).map(|it| Spelling::new(it.0.text(), &it.1)).collect();
        for (name, module) in self.modules() {
            let items = module.contents.names.those(|item| wanted.contains(&item.entry.def.qname));
            found.extend(
                items.map(|item| Spelling::new(format!("{name}.{}", item.symbol), &item.entry.through(&module.inner))),
            );
        }
        found.sort_by_cached_key(|it| (it.text.contains('.'), it.text.chars().count(), it.text.clone()));
        found
    }
}
