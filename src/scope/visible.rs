//! What is in scope at each hole, so that a goal can be written in the user's own names.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::{QName, SectionId, VarId};
use super::env::{Bound, Env, Target};
use super::history::{History, Top};
use super::index::Category;
use super::namespace::{Entry, Item, Kind, ModuleEntry, Sort};
use crate::diagnostic::Span;
use crate::term::Family;
use crate::term::symbol::Symbol;

/// What a binding of a name is found by.
#[derive(PartialEq, Eq, Hash)]
enum Key {
    Symbol(Symbol),
    Definition(QName),
    Variable,
    Sort,
}

struct Binding {
    symbol: Symbol,
    target: Target,
    /// Absent for a variable.
    entry: Option<Entry>,
}

#[derive(Clone, Copy, Default)]
struct Tops {
    names: Top,
    opened: Top,
    modules: Top,
}

/// The scopes at a file's holes.
#[derive(Default)]
pub(crate) struct Scopes {
    names: History<Key, Binding>,
    /// By the addresses of their tables of names. Those that have modules are under `None` too.
    opened: History<Option<usize>, ModuleEntry>,
    /// By the addresses of their tables of names.
    modules: History<usize, (String, ModuleEntry)>,
    /// The addresses of the tables of all those modules, and of the modules inside the opened ones.
    tables: FxHashSet<usize>,
    /// Which of these tables have a definition, and by what name.
    listings: FxHashMap<QName, Vec<(usize, Symbol)>>,
    /// Which of them have a name that the file does not spell.
    unspelled: FxHashMap<Symbol, Vec<usize>>,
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
    pub(super) fn record(&mut self, hole: Span, env: &mut Env<'_>) {
        if self.spelled.is_empty() {
            self.spelled.extend(env.words.iter().map(|word| word.symbol));
        }
        let [names, modules, opened] = env.take_kept();
        self.names.truncate(names);
        for &Bound { symbol, target, .. } in env.bound_after(names) {
            let entry = if let Target::Name(held, _) = target { Some(env.entry(held).clone()) } else { None };
            let meaning = entry.as_ref().map_or(Key::Variable, |entry| Key::Definition(entry.def.qname));
            let sort = matches!(target, Target::Name(_, Kind::Sort(_))).then_some(Key::Sort);
            self.names.push(Binding { symbol, target, entry }, [Key::Symbol(symbol), meaning].into_iter().chain(sort));
        }
        self.modules.truncate(modules);
        for (name, module) in env.modules_after(modules) {
            self.list(module);
            self.modules.push((name, module.clone()), module.contents.names.tables().map(|table| table.0));
        }
        self.opened.truncate(opened);
        for module in &env.opened[opened..] {
            self.list(module);
            module.contents.modules.as_declared().for_each(|inner| self.list(&inner.module));
            let tables = module.contents.names.tables().map(|table| Some(table.0));
            self.opened.push(module.clone(), tables.chain((!module.contents.modules.is_empty()).then_some(None)));
        }
        let tops = Tops { names: self.names.top(), opened: self.opened.top(), modules: self.modules.top() };
        self.holes.insert(hole.start, tops);
    }

    /// A history must keep the module, so that no other table gets the address of one of its own.
    fn list(&mut self, module: &ModuleEntry) {
        for (address, items) in module.contents.names.tables().filter(|table| self.tables.insert(table.0)) {
            for item in items {
                self.listings.entry(item.entry.def.qname).or_default().push((address, item.symbol));
                if !self.spelled.contains(&item.symbol) {
                    self.unspelled.entry(item.symbol).or_default().push(address);
                }
            }
        }
    }

    /// The scope at a hole. It is empty at one that the source does not have.
    pub(crate) fn at(&self, hole: Span) -> Visible<'_> {
        let tops = self.holes.get(&hole.start).copied().unwrap_or_default();
        let unshadowed = |(link, binding): (u32, &Binding)| {
            let newest = self.names.with_key(tops.names, &Key::Symbol(binding.symbol)).next()?.0;
            if let (true, Target::Var(var)) = (newest == link, binding.target) {
                Some((binding.symbol, var))
            } else {
                None
            }
        };
        let variables = self.names.with_key(tops.names, &Key::Variable).filter_map(unshadowed).collect();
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
    fn opened_with(&self, tables: impl Iterator<Item = usize>) -> Vec<&ModuleEntry> {
        self.scopes.opened.with_keys(self.tops.opened, tables.map(Some))
    }

    /// The definitions that need no qualifier, among some bindings and what `items` takes from some opened modules.
    fn plain<'b>(
        &self,
        bound: impl IntoIterator<Item = &'b Binding>,
        opened: impl IntoIterator<Item = &'b ModuleEntry>,
        items: impl Fn(&ModuleEntry) -> Vec<Item>,
    ) -> Vec<(Symbol, Entry)> {
        let mut found: Vec<_> = bound.into_iter().filter_map(|it| Some((it.symbol, it.entry.clone()?))).collect();
        for module in opened {
            let unspelled = items(module).into_iter().filter(|item| !self.scopes.spelled.contains(&item.symbol));
            found.extend(unspelled.map(|item| (item.symbol, item.entry.through(&module.inner))));
        }
        let shadowed: FxHashSet<Symbol> = self.variables.iter().map(|variable| variable.0).collect();
        found.retain(|(symbol, _)| *symbol != Symbol::UNDERSCORE && !shadowed.contains(symbol));
        found
    }

    /// Every definition that can be named without a qualifier.
    pub(crate) fn names(&self) -> Vec<Spelling> {
        let (bound, opened) = (self.scopes.names.state(self.tops.names), self.scopes.opened.state(self.tops.opened));
        let all = self.plain(bound, opened, |module| module.contents.names.select(|_| true));
        all.iter().map(|(symbol, entry)| Spelling::new(symbol.text(), entry)).collect()
    }

    /// The sorts that are in scope, each by its usual name and by one that it has here.
    pub(crate) fn sorts(&self) -> Vec<(String, String)> {
        let usual = |entry: &Entry| match entry.def.kind {
            Kind::Sort(Sort::Universe(family)) => Some(family.name()),
            Kind::Sort(Sort::Omega(Family::Set)) => Some("Setω"),

            _ => None,
        };
        let sort = |binding: &Binding| Some((usual(binding.entry.as_ref()?)?.to_owned(), binding.symbol.text()));
        let mut sorts: Vec<_> =
            self.scopes.names.with_key(self.tops.names, &Key::Sort).filter_map(|it| sort(it.1)).collect();
        // The last is preferred: a name that the file spells, and of those one that it has chosen.
        sorts.sort_by_key(|(usual, name)| (self.scopes.spelled.contains(&Symbol::new(name)), name != usual));
        sorts
    }

    /// The modules that can be named, each with its name.
    fn modules(&self) -> Vec<(String, ModuleEntry)> {
        self.scopes.modules.state(self.tops.modules).cloned().chain(self.inner_modules(|_| true)).collect()
    }

    /// Those that `wants` admits of the modules that only an `open` has given a name.
    fn inner_modules(&self, wants: impl Fn(&ModuleEntry) -> bool) -> Vec<(String, ModuleEntry)> {
        let mut modules = Vec::new();
        for (_, outer) in self.scopes.opened.with_key(self.tops.opened, &None) {
            let unspelled =
                outer.contents.modules.those(|it| wants(&it.module) && !self.scopes.spelled.contains(&it.symbol));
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
        let (scopes, names) = (self.scopes, self.tops.names);
        let listings = wanted.iter().filter_map(|def| scopes.listings.get(def)).flatten().copied();
        let (tables, listed): (FxHashSet<usize>, FxHashSet<Symbol>) = listings.unzip();
        let named = |module: &ModuleEntry, symbols: &FxHashSet<Symbol>| -> Vec<Item> {
            symbols.iter().flat_map(|&symbol| module.contents.names.named(symbol)).map(Cow::into_owned).collect()
        };
        let wanted_in = |module: &ModuleEntry| {
            let mut items = named(module, &listed);
            items.retain(|item| wanted.contains(&item.entry.def.qname));
            items
        };
        let bound = scopes.names.with_keys(names, wanted.iter().copied().map(Key::Definition));
        let plain = self.plain(bound, self.opened_with(tables.iter().copied()), wanted_in);
        let symbols: FxHashSet<Symbol> = plain.iter().map(|(symbol, _)| *symbol).collect();
        let bound = scopes.names.with_keys(names, symbols.iter().copied().map(Key::Symbol));
        let opened = self.opened_with(symbols.iter().filter_map(|it| scopes.unspelled.get(it)).flatten().copied());
        let namesakes = self.plain(bound, opened, |module| named(module, &symbols));
        let is_clear = |(symbol, entry): &&(Symbol, Entry)| {
            let mut others = namesakes.iter().filter(|(other, _)| other == symbol).map(|(_, other)| other);
            others.all(|other| other.same(entry) || (entry.def.kind.overloads() && other.def.kind == entry.def.kind))
        };
        let mut found: Vec<_> = plain.iter().filter(is_clear).map(|it| Spelling::new(it.0.text(), &it.1)).collect();
        let inner = self.inner_modules(|module| module.contents.names.tables().any(|table| tables.contains(&table.0)));
        for (name, module) in scopes.modules.with_keys(self.tops.modules, tables.into_iter()).into_iter().chain(&inner)
        {
            let items = wanted_in(module).into_iter();
            found.extend(
                items.map(|item| Spelling::new(format!("{name}.{}", item.symbol), &item.entry.through(&module.inner))),
            );
        }
        found.sort_by_cached_key(|it| (it.text.contains('.'), it.text.chars().count(), it.text.clone()));
        found
    }
}
