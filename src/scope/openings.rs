//! What each `open` and `import` has brought into scope, and how much of it the file has named.

use std::cell::Cell;

use super::ast::{FileId, QName};
use super::env::{Held, Mark};
use super::module::Place;
use super::namespace::Entry;
use super::resolver::Resolver;
use crate::diagnostic::Span;
use crate::syntax::concrete::{ModuleUse, UseForm};

/// Why something that was brought into scope may be needed.
#[derive(Clone, Default)]
pub(crate) struct Demand {
    pub(crate) is_named: bool,
    /// It is needed too if instance search picks one of these.
    pub(crate) instances: Vec<QName>,
}

/// Where a statement stands, as far as taking it out goes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Site {
    /// It defines a module, or is part of an expression. Only its lists can shrink.
    Fixed,
    /// In a `where` block without a name.
    Local,
    Module,
}

/// A statement that exports nothing.
pub(crate) struct Opening {
    pub(crate) span: Span,
    pub(crate) site: Site,
    pub(crate) source: String,
    /// The file that it imports, if it is an `import`.
    pub(crate) file: Option<FileId>,
    pub(crate) demand: Demand,
    /// The names in `using`, and beside that the new names in `renaming`.
    pub(crate) listed: Vec<(Span, String, Demand)>,
}

/// Bindings, before it is known whether they are used.
#[derive(Default)]
pub(super) struct Brought<'a> {
    pub(super) names: Vec<Held>,
    pub(super) modules: Vec<&'a Cell<bool>>,
    pub(super) instances: Vec<QName>,
    pub(super) converters: Vec<Entry>,
}

pub(super) struct Pending<'a> {
    opening: Opening,
    whole: Brought<'a>,
    listed: Vec<Brought<'a>>,
}

impl<'a> Resolver<'a, '_> {
    /// Records a statement that has just made the bindings after `mark`.
    pub(super) fn note_opening(&mut self, span: Span, used: &ModuleUse<'a>, place: Place, mark: Mark) {
        let is_definition = used.form == UseForm::Definition;
        if !self.env.notes_uses || used.directive.public.is_some() || (is_definition && !used.open) {
            return;
        }
        let site = match self.frame.exports {
            _ if is_definition || place == Place::Let => Site::Fixed,
            None if self.frame.section != self.frame.named => Site::Local,
            _ => Site::Module,
        };
        // Without `using`, taking out a renaming would let the old name in.
        let using = used.directive.using.filter(|_| used.open);
        let names = using.into_iter().flat_map(|using| {
            let renamed = used.directive.renaming.iter().map(|it| (it.to, it.from.is_module));
            using.iter().map(|it| (it.name, it.is_module)).chain(renamed)
        });
        let mut by_name = self.env.brought_by_name(mark);
        let (mut listed, mut brought) = (Vec::new(), Vec::new());
        // `module R` has the first claim to the module. If it is not listed, `R` brings both.
        let mut names: Vec<_> = names.collect();
        names.sort_by_key(|&(_, is_module)| !is_module);
        for (name, is_module) in names {
            let mut own = by_name.remove(&(name.word.symbol, true)).unwrap_or_default();
            if !is_module && let Some(plain) = by_name.remove(&(name.word.symbol, false)) {
                own.instances.extend(plain.instances);
                own.names = plain.names;
            }
            own.converters = own.names.iter().map(|&held| self.env.entry(held).clone()).collect();
            own.converters.retain(|entry| self.ambient.is_converter(entry));
            listed.push((name.span, name.word.text.to_owned(), Demand::default()));
            brought.push(own);
        }
        let source = used.source.to_string();
        let file = (used.form == UseForm::Import).then(|| (self.request.imports)(&source)).flatten();
        let file = file.map(|interface| interface.module.section.file);
        let opening = Opening { span, site, source, file, demand: Demand::default(), listed };
        self.openings.push(Pending { opening, whole: self.env.brought(mark), listed: brought });
    }

    /// In the order of the source. A file that declares nothing is an index, whose imports are its purpose.
    pub(super) fn finish_openings(&mut self) -> Vec<Opening> {
        let mut pending = std::mem::take(&mut self.openings);
        if pending.is_empty() || self.names.is_empty() {
            return Vec::new();
        }
        let converted: Vec<&Entry> = self.env.used_entries().filter(|entry| self.ambient.is_converter(entry)).collect();
        let settle = |demand: &mut Demand, brought: Brought<'a>| {
            demand.is_named |= brought.names.iter().any(|&held| self.env.is_used(held))
                || brought.modules.iter().any(|is_used| is_used.get())
                || brought.converters.iter().any(|entry| converted.iter().any(|used| used.same(entry)));
            demand.instances.extend(brought.instances);
        };
        // What precedes a record's last field is resolved twice.
        pending.sort_by_key(|it| (it.opening.span.start, std::cmp::Reverse(it.opening.site)));
        let mut openings: Vec<Opening> = Vec::new();
        for Pending { opening, whole, listed } in pending {
            if openings.last().is_none_or(|last| last.span != opening.span) {
                openings.push(opening);
            }
            let Some(opening) = openings.last_mut() else { continue };
            settle(&mut opening.demand, whole);
            opening.listed.iter_mut().zip(listed).for_each(|((.., demand), brought)| settle(demand, brought));
        }
        openings
    }
}
