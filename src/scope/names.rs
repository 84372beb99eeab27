//! The names that a module exports. A large set that is opened publicly is shared, and not copied.

use std::borrow::Cow;
use std::sync::{Arc, OnceLock};

use super::namespace::{Index, Item, Via, rows};
use crate::syntax::symbol::Symbol;

/// Fewer names than this are cheaper to copy than to look up in a layer of their own.
const WORTH_SHARING: usize = 64;

#[derive(Clone, Default)]
struct Table {
    items: Vec<Item>,
    by_name: Index,
    by_notation: OnceLock<Index>,
}

impl Table {
    fn push(&mut self, item: Item) {
        self.by_name.entry(item.symbol).or_default().push(self.items.len() as u32);
        self.items.push(item);
    }

    fn starting_with(&self, word: Symbol) -> impl Iterator<Item = &Item> {
        let index = self.by_notation.get_or_init(|| {
            let mut index = Index::default();
            for (row, item) in (0..).zip(&self.items).filter(|(_, item)| item.entry.def.notation.is_some()) {
                index.entry(item.key).or_default().push(row);
            }
            index
        });
        rows(&self.items, index, word)
    }
}

/// A table, and the applications that its items are seen through.
#[derive(Clone, Default)]
struct Layer {
    table: Arc<Table>,
    via: Via,
}

impl Layer {
    fn len(&self) -> usize {
        self.table.items.len()
    }

    fn view<'n>(&self, item: &'n Item) -> Cow<'n, Item> {
        if self.via.is_empty() { Cow::Borrowed(item) } else { Cow::Owned(item.through(&self.via)) }
    }
}

#[derive(Clone, Default)]
pub(super) struct Names {
    /// Each is more than twice as large as the next, so there are few however long a chain of modules is.
    shared: Vec<Layer>,
    own: Layer,
}

impl Names {
    fn layers(&self) -> impl Iterator<Item = &Layer> {
        self.shared.iter().chain([&self.own])
    }

    pub(super) fn len(&self) -> usize {
        self.layers().map(Layer::len).sum()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Cow<'_, Item>> {
        self.those(|_| true)
    }

    /// `wants` must not look at the applications of an item.
    pub(super) fn those(&self, wants: impl Fn(&Item) -> bool + Copy) -> impl Iterator<Item = Cow<'_, Item>> {
        self.layers().flat_map(move |layer| {
            layer.table.items.iter().filter(move |item| wants(item)).map(|item| layer.view(item))
        })
    }

    pub(super) fn named(&self, symbol: Symbol) -> impl Iterator<Item = Cow<'_, Item>> {
        self.layers()
            .flat_map(move |layer| rows(&layer.table.items, &layer.table.by_name, symbol).map(|item| layer.view(item)))
    }

    /// The items whose notation has `word` as its first word.
    pub(super) fn starting_with(&self, word: Symbol) -> impl Iterator<Item = Cow<'_, Item>> {
        self.layers().flat_map(move |layer| layer.table.starting_with(word).map(|item| layer.view(item)))
    }

    /// Drops the items of this name that were added one by one.
    pub(super) fn remove(&mut self, symbol: Symbol) {
        let mut table = Table::default();
        self.own.table.items.iter().filter(|item| item.symbol != symbol).for_each(|item| table.push(item.clone()));
        self.own.table = Arc::new(table);
    }

    /// Adds an item, and tells whether it can share its name with those that are there.
    pub(super) fn add(&mut self, item: Item) -> bool {
        let mut fits = true;
        for other in self.named(item.symbol) {
            if other.entry.same(&item.entry) {
                return true;
            }
            fits &= other.entry.def.kind.overloads() && other.entry.def.kind == item.entry.def.kind;
        }
        Arc::make_mut(&mut self.own.table).push(item);
        fits
    }

    /// Adds all of `other`, as seen through `via`. Returns the first name that clashes.
    pub(super) fn add_all(&mut self, other: &Names, via: &Via) -> Option<Symbol> {
        let (copied, via) = if other.len() > self.len().max(WORTH_SHARING) {
            (Cow::Owned(std::mem::replace(self, other.shared_through(via))), &Via::default())
        } else {
            (Cow::Borrowed(other), via)
        };
        let mut clash = None;
        for item in copied.all() {
            if !self.add(item.through(via)) && item.symbol != Symbol::UNDERSCORE {
                clash.get_or_insert(item.symbol);
            }
        }
        clash
    }

    fn shared_through(&self, via: &Via) -> Names {
        let mut shared: Vec<Layer> = Vec::new();
        for layer in self.layers().filter(|layer| layer.len() > 0) {
            let mut layer = Layer { table: layer.table.clone(), via: layer.via.then(via) };
            while let Some(earlier) = shared.pop_if(|earlier| earlier.len() <= 2 * layer.len()) {
                let mut table = Table::default();
                for part in [&earlier, &layer] {
                    part.table.items.iter().for_each(|item| table.push(item.through(&part.via)));
                }
                layer = Layer { table: Arc::new(table), via: Via::default() };
            }
            shared.push(layer);
        }
        Names { shared, own: Layer::default() }
    }
}
