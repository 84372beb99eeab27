//! `open`, and what `using`, `hiding` and `renaming` select from a module.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::env::Target;
use super::item::Marks;
use super::lookup::{Meaning, Targets};
use super::namespace::{Definition, Entry, Item, Kind, ModuleEntry, Namespace};
use super::notation::Notation;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete::{Directive, Listed, Renaming};
use crate::syntax::symbol::Symbol;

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

/// What the directive lets through. `wants` may thin out what it does not name.
fn select(
    contents: &Namespace,
    directive: &Directive<'_>,
    wants: impl Fn(&Item) -> bool,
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
        contents.named(symbol).filter(move |_| !is_module)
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
        problems.push(*Problem::warning("not-exported", missing.name.span, message));
    }

    let mut selection = Selection::default();
    if let Some(using) = directive.using {
        for listed in using {
            selection.items.extend(items_of(listed).cloned());
            selection.modules.extend(modules_of(listed).map(|module| (listed.name.word.symbol, module.clone())));
        }
    } else {
        let mut excluded = FxHashSet::default();
        for listed in directive.hiding.iter().chain(sources) {
            excluded.insert(key(listed));
            excluded.extend(modules_of(listed).map(|_| (listed.name.word.symbol, true)));
        }
        let items = contents.items.iter().filter(|item| wants(item) && !excluded.contains(&(item.symbol, false)));
        selection.items.extend(items.cloned());
        selection
            .modules
            .extend(contents.modules.iter().filter(|(name, _)| !excluded.contains(&(*name, true))).cloned());
    }
    for renaming in directive.renaming {
        selection.items.extend(items_of(&renaming.from).map(|item| renamed(item, renaming)));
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
        let mut exports = self.frame.exports.as_mut().filter(|_| is_public);
        let has_converters = self.ambient.converters.iter().any(Option::is_some);
        let is_converter =
            |item: &Item| self.ambient.converters.iter().flatten().any(|it| it.def.qname == item.entry.def.qname);
        let wants = |item: &Item| exports.is_some() || self.env.wants(item) || (has_converters && is_converter(item));
        let selection = select(&module.contents, directive, wants, &mut self.problems)?;

        let mut clash = None;
        for item in selection.items {
            let item = if module.inner.is_empty() { item } else { item.through(&module.inner) };
            if let Some(exports) = &mut exports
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
            self.env.opened.push(module.contents.clone());
        }
        if module.contents.is_incomplete {
            self.mark_incomplete();
        }
        if let Some((code, what, name)) = clash {
            self.error(code, span, format!("this would export a second {what}`{name}`"));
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
        if let Directive { using: None, hiding: [], renaming: [], .. } = directive {
            return Ok(module.clone());
        }
        let selection = select(&module.contents, directive, |_| true, &mut self.problems)?;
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
        let selection = select(&module.contents, directive, |_| true, &mut self.problems)?;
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
