//! `open`, and what `using`, `hiding` and `renaming` select from a module.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::env::Target;
use super::item::Marks;
use super::lookup::{Meaning, Targets};
use super::namespace::{Definition, Entry, Item, Kind, ModuleEntry, Namespace, Submodule};
use super::notation::Notation;
use super::resolver::Resolver;
use super::table::Row;
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::syntax::concrete::{Directive, Listed, Renaming};
use crate::syntax::symbol::Symbol;

/// Names and modules as they are inside the module that they were taken from.
#[derive(Clone, Default)]
pub(super) struct Selection {
    pub(super) items: Vec<Item>,
    pub(super) modules: Vec<Submodule>,
}

fn key(listed: &Listed<'_>) -> (Symbol, bool) {
    (listed.name.word.symbol, listed.is_module)
}

fn renamed(item: &Item, renaming: &Renaming<'_>) -> Item {
    let old = &*item.entry.def;
    let declared = old.notation.clone().filter(|notation| notation.parameters.is_some());
    let notation = declared.or_else(|| Notation::of_name(renaming.to.word));
    let def = Arc::new(Definition { fixity: renaming.fixity.or(old.fixity), notation, ..old.clone() });
    Item::new(renaming.to.word.symbol, Entry { def, via: item.entry.via.clone() })
}

fn reject_repeated_targets(directive: &Directive<'_>) -> Fallible<()> {
    if directive.renaming.is_empty() {
        return Ok(());
    }
    let mut seen: FxHashSet<_> = directive.using.unwrap_or(&[]).iter().map(key).collect();
    match directive.renaming.iter().find(|renaming| !seen.insert((renaming.to.word.symbol, renaming.from.is_module))) {
        Some(Renaming { to, .. }) => {
            Err(Problem::error("repeated-import", to.span, format!("two things would be named `{}`", to.word.text)))
        }
        None => Ok(()),
    }
}

fn everything(contents: &Namespace) -> Selection {
    Selection { items: contents.names.select(|_| true), modules: contents.modules.select(|_| true) }
}

/// What the directive lets through. `unnamed` gives what is wanted of the names that it does not mention.
fn select(
    contents: &Namespace,
    directive: &Directive<'_>,
    unnamed: impl FnOnce(&Namespace) -> Selection,
    problems: &mut Vec<Problem>,
) -> Fallible<Selection> {
    if directive.is_empty() {
        return Ok(unnamed(contents));
    }
    reject_repeated_targets(directive)?;
    let sources = directive.renaming.iter().map(|renaming| &renaming.from);
    let listed = directive.using.unwrap_or(&[]).iter().chain(directive.hiding).chain(sources.clone());
    // Naming `R` also names `module R`, unless that has a mention of its own.
    let named_modules: FxHashSet<Symbol> =
        listed.clone().filter(|it| it.is_module).map(|it| it.name.word.symbol).collect();
    let is_named_module = &|symbol| named_modules.contains(&symbol);
    let items_of = |listed: &Listed<'_>| {
        let (symbol, is_module) = key(listed);
        contents.names.named(symbol).filter(move |_| !is_module)
    };
    let modules_of = |listed: &Listed<'_>| {
        let (symbol, is_module) = key(listed);
        let counts = move || is_module || (!is_named_module(symbol) && contents.names.has(symbol));
        contents.modules.named(symbol).filter(move |_| counts()).map(Cow::into_owned)
    };
    let is_exported = |listed: &Listed<'_>| match key(listed) {
        (symbol, true) => contents.modules.has(symbol),
        (symbol, false) => contents.names.has(symbol),
    };
    for missing in listed.filter(|it| !is_exported(it) && !contents.is_incomplete) {
        let message = format!("the module does not export `{}`", missing.name.word.text);
        problems.push(*Problem::warning(Warning::ModuleDoesntExport, missing.name.span, message));
    }

    let mut selection = Selection::default();
    let mut excluded = FxHashSet::default();
    if let Some(using) = directive.using {
        // Naming `R` lets `module R` through as well, so there is a point in hiding that.
        let named = using.iter().chain(sources.clone()).filter(|it| !directive.hiding.is_empty() && !it.is_module);
        let named: FxHashSet<Symbol> = named.map(|it| it.name.word.symbol).collect();
        for hidden in directive.hiding.iter().filter(|it| !(it.is_module && named.contains(&it.name.word.symbol))) {
            if is_exported(hidden) {
                let message = format!("`using` hides `{}` already", hidden.name.word.text);
                problems.push(*Problem::warning(Warning::UselessHiding, hidden.name.span, message));
            }
        }
        selection.items.reserve(using.len() + directive.renaming.len());
        for listed in using {
            items_of(listed).for_each(|item| selection.items.push(item.into_owned()));
            modules_of(listed).for_each(|submodule| selection.modules.push(submodule));
        }
    } else {
        for listed in directive.hiding.iter().chain(sources) {
            excluded.insert(key(listed));
            excluded.extend(modules_of(listed).map(|_| (listed.name.word.symbol, true)));
        }
        selection = unnamed(contents);
        selection.items.retain(|item| !excluded.contains(&(item.symbol, false)));
        selection.modules.retain(|submodule| !excluded.contains(&(submodule.symbol, true)));
    }
    for Renaming { from, to, .. } in directive.renaming {
        let target = Listed { name: *to, is_module: from.is_module };
        let is_let_through = directive.using.is_none() && !excluded.contains(&key(&target));
        if is_let_through && is_exported(from) && is_exported(&target) {
            let message = format!("the module exports another `{}`", to.word.text);
            problems.push(*Problem::warning(Warning::ClashesViaRenaming, to.span, message));
        }
    }
    for renaming in directive.renaming {
        selection.items.extend(items_of(&renaming.from).map(|item| renamed(&item, renaming)));
        selection
            .modules
            .extend(modules_of(&renaming.from).map(|it| Submodule { symbol: renaming.to.word.symbol, ..it }));
    }
    Ok(selection)
}

impl<'a> Resolver<'a, '_> {
    pub(super) fn open(
        &mut self,
        span: Span,
        module: &ModuleEntry,
        directive: &Directive<'a>,
        is_public: bool,
    ) -> Fallible<()> {
        self.reach.add(self.frame.section, module);
        let is_public = is_public && self.frame.exports.is_some();
        let exports_each = is_public && !directive.is_empty();
        let has_converters = self.ambient.converter_count() > 0;
        let mut problems = Vec::new();
        let unnamed = |all: &Namespace| if exports_each { everything(all) } else { self.usable(&module.contents) };
        let selection = select(&module.contents, directive, unnamed, &mut problems)?;
        self.problems.append(&mut problems);

        let mut exports = self.frame.exports.as_mut().filter(|_| is_public);
        let whole = exports.take_if(|_| !exports_each).map(|exports| exports.add_contents_of(module));
        let [mut name_clash, mut module_clash] = whole.unwrap_or_default();
        for item in selection.items {
            let item = if module.inner.is_empty() { item } else { item.through(&module.inner) };
            if exports.as_mut().is_some_and(|exports| !exports.add(item.clone())) && item.symbol != Symbol::UNDERSCORE {
                name_clash.get_or_insert(item.symbol);
            }
            if has_converters && self.ambient.is_converter(&item.entry) {
                self.env.converters.push(item.entry.clone());
            }
            self.env.bind_item(item);
        }
        for inner in selection.modules {
            let inner = if module.inner.is_empty() { inner } else { inner.through(&module.inner) };
            if exports.as_mut().is_some_and(|exports| !exports.add_module(inner.clone())) {
                module_clash.get_or_insert(inner.symbol);
            }
            if self.request.options.qualified_instances {
                self.env.reach_instances(&inner.module);
            }
            self.env.bind_module(&[], inner.symbol, inner.module);
        }
        if directive.using.is_none() {
            self.env.opened.push(module.clone());
        }
        if module.contents.is_incomplete {
            self.mark_incomplete();
        }
        match (name_clash, module_clash) {
            (Some(name), _) => self.error("clashing-definition", span, format!("this would export a second `{name}`")),
            (_, Some(name)) => {
                self.error("clashing-module", span, format!("this would export a second module `{name}`"))
            }
            _ => {}
        }
        Ok(())
    }

    /// Opens all of a module, publicly unless `marks` say private.
    pub(super) fn open_whole(&mut self, span: Span, module: &ModuleEntry, marks: Marks) {
        let opened = self.open(span, module, &Directive::default(), !marks.is_private);
        self.reported(opened);
    }

    /// The module with only what the directive lets through.
    pub(super) fn restricted(&mut self, module: &ModuleEntry, directive: &Directive<'a>) -> Fallible<ModuleEntry> {
        if directive.is_empty() {
            return Ok(module.clone());
        }
        let selection = select(&module.contents, directive, everything, &mut self.problems)?;
        let mut contents = Namespace::default();
        contents.is_incomplete = module.contents.is_incomplete;
        selection.items.into_iter().for_each(|item| _ = contents.add(item));
        selection.modules.into_iter().for_each(|inner| _ = contents.add_module(inner));
        Ok(ModuleEntry { contents: Arc::new(contents), ..module.clone() })
    }

    /// What could fill a field in `record { M }`.
    pub(super) fn offered_by(
        &mut self,
        span: Span,
        module: &ModuleEntry,
        directive: &Directive<'a>,
    ) -> Fallible<Vec<(Symbol, Meaning)>> {
        let selection = select(&module.contents, directive, everything, &mut self.problems)?;
        let (mut rows, mut offered) = (FxHashMap::default(), Vec::<(Symbol, Targets)>::new());
        for item in selection.items.iter().filter(|item| item.symbol != Symbol::UNDERSCORE) {
            let kind = item.entry.def.kind;
            if matches!(kind, Kind::Defined | Kind::Constructor | Kind::Field) {
                let row = *rows.entry(item.symbol).or_insert(offered.len());
                offered.resize_with(offered.len().max(row + 1), || (item.symbol, Targets::new()));
                offered[row].1.push(Target::Name(self.env.hold(item.entry.through(&module.inner)), kind));
            }
        }
        let meaning =
            |(symbol, targets): (Symbol, Targets)| Some((symbol, self.choose(span, &symbol, &targets).ok()??));
        Ok(offered.into_iter().filter_map(meaning).collect())
    }
}
