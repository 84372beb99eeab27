//! `open`, and what `using`, `hiding` and `renaming` select from a module.

use std::borrow::Cow;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::env::Target;
use super::item::Marks;
use super::lookup::{Meaning, Targets};
use super::names::Names;
use super::namespace::{Definition, Entry, Item, Kind, ModuleEntry, Namespace};
use super::notation::Notation;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::syntax::concrete::{Directive, Listed, Renaming};
use crate::syntax::symbol::Symbol;

/// A module with fewer mentions than this share of the names that it opens looks up each mention, and skips the rest.
const LOOKUPS_PER_MENTION: usize = 8;

/// Names and modules as they are inside the module that they were taken from.
#[derive(Default)]
struct Selection {
    items: Vec<Item>,
    modules: Vec<(Symbol, ModuleEntry)>,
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

fn everything(names: &Names) -> Vec<Item> {
    names.all().map(Cow::into_owned).collect()
}

/// What the directive lets through. `unnamed` gives what is wanted of the names that it does not mention.
fn select(
    contents: &Namespace,
    directive: &Directive<'_>,
    unnamed: impl FnOnce(&Names) -> Vec<Item>,
    problems: &mut Vec<Problem>,
) -> Fallible<Selection> {
    reject_repeated_targets(directive)?;
    let sources = directive.renaming.iter().map(|renaming| &renaming.from);
    let listed = directive.using.unwrap_or(&[]).iter().chain(directive.hiding).chain(sources.clone());
    // Naming `R` also names `module R`, unless that has a mention of its own.
    let named_modules: FxHashSet<Symbol> =
        listed.clone().filter(|it| it.is_module).map(|it| it.name.word.symbol).collect();
    let items_of = |listed: &Listed<'_>| {
        let (symbol, is_module) = key(listed);
        contents.names.named(symbol).filter(move |_| !is_module)
    };
    let modules_of = |listed: &Listed<'_>| {
        let (symbol, is_module) = key(listed);
        let counts = is_module || (!named_modules.contains(&symbol) && items_of(listed).next().is_some());
        contents.modules_named(symbol).filter(move |_| counts)
    };
    for missing in
        listed.filter(|it| items_of(it).next().is_none() && modules_of(it).next().is_none() && !contents.is_incomplete)
    {
        let message = format!("the module does not export `{}`", missing.name.word.text);
        problems.push(*Problem::warning(Warning::ModuleDoesntExport, missing.name.span, message));
    }

    let mut selection = Selection::default();
    let mut excluded = FxHashSet::default();
    if let Some(using) = directive.using {
        // Naming `R` lets `module R` through as well, so there is a point in hiding that.
        let is_named = |word: Symbol| using.iter().chain(sources.clone()).any(|it| key(it) == (word, false));
        for hidden in directive.hiding.iter().filter(|it| !(it.is_module && is_named(it.name.word.symbol))) {
            if items_of(hidden).next().is_some() || modules_of(hidden).next().is_some() {
                let message = format!("`using` hides `{}` already", hidden.name.word.text);
                problems.push(*Problem::warning(Warning::UselessHiding, hidden.name.span, message));
            }
        }
        for listed in using {
            selection.items.extend(items_of(listed).map(Cow::into_owned));
            selection.modules.extend(modules_of(listed).map(|module| (listed.name.word.symbol, module.clone())));
        }
    } else {
        for listed in directive.hiding.iter().chain(sources) {
            excluded.insert(key(listed));
            excluded.extend(modules_of(listed).map(|_| (listed.name.word.symbol, true)));
        }
        selection.items = unnamed(&contents.names);
        selection.items.retain(|item| !excluded.contains(&(item.symbol, false)));
        selection
            .modules
            .extend(contents.modules.iter().filter(|(name, _)| !excluded.contains(&(*name, true))).cloned());
    }
    for Renaming { from, to, .. } in directive.renaming {
        let target = Listed { name: *to, is_module: from.is_module };
        let is_let_through = directive.using.is_none() && !excluded.contains(&key(&target));
        let exists = |listed: &Listed<'_>| {
            items_of(listed).next().is_some() || (from.is_module && modules_of(listed).next().is_some())
        };
        if is_let_through && exists(from) && exists(&target) {
            let message = format!("the module exports another `{}`", to.word.text);
            problems.push(*Problem::warning(Warning::ClashesViaRenaming, to.span, message));
        }
    }
    for renaming in directive.renaming {
        selection.items.extend(items_of(&renaming.from).map(|item| renamed(&item, renaming)));
        selection.modules.extend(modules_of(&renaming.from).map(|module| (renaming.to.word.symbol, module.clone())));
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
        let has_converters = self.ambient.converters.iter().any(Option::is_some);
        let mut problems = Vec::new();
        let unnamed = |names: &Names| if exports_each { everything(names) } else { self.usable(&module.contents) };
        let selection = select(&module.contents, directive, unnamed, &mut problems)?;
        self.problems.append(&mut problems);

        let mut exports = self.frame.exports.as_mut().filter(|_| is_public);
        let whole = exports.as_mut().filter(|_| !exports_each).and_then(|exports| exports.add_names_of(module));
        let mut clash = whole.map(|name| ("clashing-definition", "", name));
        for item in selection.items {
            let item = if module.inner.is_empty() { item } else { item.through(&module.inner) };
            if let Some(exports) = exports.as_mut().filter(|_| exports_each)
                && !exports.add(item.clone())
                && item.symbol != Symbol::UNDERSCORE
            {
                clash.get_or_insert(("clashing-definition", "", item.symbol));
            }
            if has_converters && self.ambient.is_converter(&item.entry) {
                self.env.converters.push(item.entry.clone());
            }
            if self.env.wants(&item) {
                self.env.bind_name(item.symbol, item.entry);
            }
        }
        for (name, inner) in selection.modules {
            let inner = inner.through(&module.inner);
            if exports.as_mut().is_some_and(|exports| !exports.add_module(name, inner.clone())) {
                clash.get_or_insert(("clashing-module", "module ", name));
            }
            if self.request.options.qualified_instances {
                self.env.reach_instances(&inner);
            }
            self.env.bind_module(&[], name, inner);
        }
        if directive.using.is_none() {
            self.env.opened.push(module.clone());
        }
        if module.contents.is_incomplete {
            self.mark_incomplete();
        }
        if let Some((code, what, name)) = clash {
            self.error(code, span, format!("this would export a second {what}`{name}`"));
        }
        Ok(())
    }

    /// The items that could matter to the current module.
    fn usable(&self, contents: &Namespace) -> Vec<Item> {
        let (names, converters) = (&contents.names, || self.ambient.converters.iter().flatten());
        let has_converters = converters().next().is_some();
        if contents.has_instances || has_converters || names.len() < LOOKUPS_PER_MENTION * self.mentions.len() {
            let is_converter = |item: &Item| converters().any(|it| it.def.qname == item.entry.def.qname);
            let wants = |item: &Item| self.env.wants(item) || (has_converters && is_converter(item));
            return names.those(wants).map(Cow::into_owned).collect();
        }
        let mentioned = self.mentions.iter().map(|&index| self.env.words[index as usize]);
        let mut words: Vec<_> = mentioned.flat_map(|word| word.pieces().chain([word]).chain(word.base)).collect();
        words.sort_unstable_by_key(|word| word.index);
        words.dedup_by_key(|word| word.index);
        let is_mentioned = |symbol| {
            self.env.word(symbol).is_some_and(|word| words.binary_search_by_key(&word.index, |it| it.index).is_ok())
        };
        let found = words.iter().flat_map(|word| {
            names.named(word.symbol).chain(names.starting_with(word.symbol).filter(|item| !is_mentioned(item.symbol)))
        });
        found.map(Cow::into_owned).collect()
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
        selection.modules.into_iter().for_each(|(name, inner)| _ = contents.add_module(name, inner));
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
