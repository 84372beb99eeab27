//! What an `open` has to bind: only what the text in its scope could mean.

use std::borrow::Cow;

use std::sync::Arc;

use super::directive::Selection;
use super::namespace::{Item, Namespace, Submodule};
use super::resolver::Resolver;
use crate::diagnostic::Span;
use crate::syntax::concrete::Mentions;
use crate::syntax::symbol::Symbol;

/// With fewer mentions in its scope than this share of the names that it opens, an `open` looks up each mention.
const LOOKUPS_PER_MENTION: usize = 6;

impl<'a> Resolver<'a, '_> {
    /// Runs `inner`, none of whose `open`s holds outside the span.
    #[inline]
    pub(super) fn within<T>(&mut self, extent: Span, inner: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.extent, extent);
        let result = inner(self);
        self.extent = outer;
        result
    }

    /// Whether an item has an effect without being named.
    #[inline]
    fn acts_unnamed(&self, item: &Item) -> bool {
        let mut converters = self.ambient.converters.iter().flatten();
        item.is_instance || converters.any(|converter| converter.def.qname == item.entry.def.qname)
    }

    pub(super) fn usable(&mut self, contents: &Arc<Namespace>) -> Selection {
        let (names, modules) = (&contents.names, &contents.modules);
        let (size, has_converters) = (names.len() + modules.len(), self.ambient.converter_count() > 0);
        let mentions =
            (size > 2 * LOOKUPS_PER_MENTION && self.appended.is_empty()).then(|| self.mentions.around(self.extent));
        // A goal may show any name, and a macro's string may use any that is spelled.
        match mentions.filter(|it| LOOKUPS_PER_MENTION * it.len() <= size && !it.contains(&Mentions::HOLE)) {
            Some(mentions) => self.mentioned(contents, mentions),
            None => Selection {
                items: names.select(|item| self.env.wants(item) || (has_converters && self.acts_unnamed(item))),
                modules: modules.select(|it| self.env.spells(it.symbol) || it.module.contents.has_instances),
            },
        }
    }

    fn mentioned(&mut self, contents: &Arc<Namespace>, mentions: &[u32]) -> Selection {
        let mut symbols = Vec::with_capacity(2 * mentions.len() + 1);
        for word in [0].iter().chain(mentions).map(|&index| self.env.words[index as usize]) {
            symbols
                .extend(word.parts.iter().flatten().chain([&word]).chain(&word.base).map(|it| (it.index, it.symbol)));
        }
        symbols.sort_unstable_by_key(|&(index, _)| index);
        symbols.dedup();
        let mut selection = self.unnamed_part(contents).unwrap_or_default();
        let is_mentioned = |symbol: Symbol| {
            self.env.word(symbol).is_some_and(|word| symbols.binary_search_by_key(&word.index, |it| it.0).is_ok())
        };
        for &(_, symbol) in &symbols {
            let by_notation = contents.names.starting_with(symbol).filter(|item| !is_mentioned(item.symbol));
            for item in contents.names.named(symbol).chain(by_notation).filter(|item| !self.acts_unnamed(item)) {
                selection.items.push(item.into_owned());
            }
            let modules = contents.modules.named(symbol).filter(|it| !it.module.contents.has_instances);
            selection.modules.extend(modules.map(Cow::into_owned));
        }
        selection
    }

    /// All in a module that has an effect without being named.
    fn unnamed_part(&mut self, contents: &Arc<Namespace>) -> Option<Selection> {
        // The module has been added to `reach`, so its address is not given to another.
        let key = (Arc::as_ptr(contents), self.ambient.converter_count());
        if (contents.has_instances || key.1 > 0) && !self.unnamed_parts.contains_key(&key) {
            let items = contents.names.select(|item| self.acts_unnamed(item));
            let modules = contents.modules.select(|it: &Submodule| it.module.contents.has_instances);
            self.unnamed_parts.insert(key, Selection { items, modules });
        }
        self.unnamed_parts.get(&key).cloned()
    }
}
