//! The names that a module exports, of definitions or of modules. A large set that is opened publicly is shared, and
//! not copied.

use std::borrow::Cow;
use std::sync::Arc;

use super::namespace::{Item, Via};
use super::table::{Row, Table};
use crate::syntax::symbol::Symbol;

/// Fewer names than this are cheaper to copy than to look up in a layer of their own.
const WORTH_SHARING: usize = 64;

/// A table, and the applications that its rows are seen through.
#[derive(Clone)]
struct Layer<T> {
    table: Arc<Table<T>>,
    via: Via,
}

impl<T: Row> Layer<T> {
    fn len(&self) -> usize {
        self.table.rows().len()
    }

    fn rows_of(&self, wants: impl Fn(&T) -> bool) -> impl Iterator<Item = Cow<'_, T>> {
        self.table.rows().iter().filter(move |row| wants(row)).map(|row| self.view(row))
    }

    #[inline]
    fn view<'n>(&self, row: &'n T) -> Cow<'n, T> {
        if self.via.is_empty() { Cow::Borrowed(row) } else { Cow::Owned(row.through(&self.via)) }
    }
}

#[derive(Clone)]
pub(super) struct Names<T> {
    /// Each shared layer is more than twice as large as the next, so there are few however long a chain of modules is.
    layers: Vec<Layer<T>>,
    /// Whether the last layer is not shared, but holds what was added row by row.
    has_own: bool,
}

impl<T> Default for Names<T> {
    fn default() -> Names<T> {
        Names { layers: Vec::new(), has_own: false }
    }
}

impl<T: Row> Names<T> {
    pub(super) fn len(&self) -> usize {
        self.layers.iter().map(Layer::len).sum()
    }

    pub(super) fn is_empty(&self) -> bool {
        self.layers.is_empty()
    }

    pub(super) fn all(&self) -> impl Iterator<Item = Cow<'_, T>> {
        self.those(|_| true)
    }

    /// Without the applications that their layers add.
    pub(super) fn as_declared(&self) -> impl Iterator<Item = &T> {
        self.layers.iter().flat_map(|layer| layer.table.rows())
    }

    /// The rows as declared, table by table. Each table comes with an address that is its own while it lives.
    pub(super) fn tables(&self) -> impl Iterator<Item = (usize, &[T])> {
        self.layers.iter().map(|layer| (Arc::as_ptr(&layer.table).addr(), layer.table.rows()))
    }

    /// `wants` must not look at the applications of a row.
    pub(super) fn those(&self, wants: impl Fn(&T) -> bool + Copy) -> impl Iterator<Item = Cow<'_, T>> {
        self.layers.iter().flat_map(move |layer| layer.rows_of(wants))
    }

    /// [`Names::those`], as a list.
    pub(super) fn select(&self, wants: impl Fn(&T) -> bool) -> Vec<T> {
        let mut selected = Vec::new();
        for layer in &self.layers {
            for row in layer.table.rows().iter().filter(|row| wants(row)) {
                selected.push(row.through(&layer.via));
            }
        }
        selected
    }

    #[inline]
    pub(super) fn named(&self, symbol: Symbol) -> impl Iterator<Item = Cow<'_, T>> {
        let (mut layers, mut cursor) = (self.layers.iter(), None::<(&Layer<T>, u32)>);
        std::iter::from_fn(move || {
            let (layer, place) = cursor.or_else(|| layers.find_map(|it| Some((it, it.table.first(symbol)?))))?;
            cursor = layer.table.next(place).map(|next| (layer, next));
            Some(layer.view(&layer.table.rows()[place as usize]))
        })
    }

    #[inline]
    pub(super) fn has(&self, symbol: Symbol) -> bool {
        self.layers.iter().any(|layer| layer.table.first(symbol).is_some())
    }

    /// Drops the rows of this name that were added one by one.
    pub(super) fn remove(&mut self, symbol: Symbol) {
        if let Some(own) = self.layers.last_mut().filter(|_| self.has_own) {
            own.table = Arc::new(own.table.rows().iter().filter(|row| row.symbol() != symbol).cloned().collect());
        }
    }

    /// Adds a row that is known to be new.
    pub(super) fn push(&mut self, row: T) {
        if !std::mem::replace(&mut self.has_own, true) {
            self.layers.reserve_exact(1);
            self.layers.push(Layer { table: Arc::default(), via: Via::default() });
        }
        if let Some(own) = self.layers.last_mut() {
            Arc::make_mut(&mut own.table).push(row);
        }
    }

    /// Adds a row, and tells whether it can share its name with those that are there.
    pub(super) fn add(&mut self, row: T) -> bool {
        let mut fits = true;
        for layer in &self.layers {
            let Some(first) = layer.table.first(row.symbol()) else { continue };
            if layer.table.alike(first, &row).any(|other| layer.view(other).same(&row)) {
                return true;
            }
            // Any that clashes with the first has been reported.
            fits &= layer.table.rows()[first as usize].overloads_with(&row);
        }
        self.push(row);
        fits
    }

    /// Adds all of `other`, as seen through `via`. Returns the first name that clashes.
    pub(super) fn add_all(&mut self, other: &Names<T>, via: &Via) -> Option<Symbol> {
        let (copied, via) = if other.len() > self.len().max(WORTH_SHARING) {
            (Cow::Owned(std::mem::replace(self, other.shared_through(via))), &Via::default())
        } else {
            (Cow::Borrowed(other), via)
        };
        let mut clash = None;
        for row in copied.all() {
            if !self.add(row.through(via)) && row.symbol() != Symbol::UNDERSCORE {
                clash.get_or_insert(row.symbol());
            }
        }
        clash
    }

    fn shared_through(&self, via: &Via) -> Names<T> {
        let mut layers: Vec<Layer<T>> = Vec::new();
        for layer in self.layers.iter().filter(|layer| layer.len() > 0) {
            let mut layer = Layer { table: layer.table.clone(), via: layer.via.then(via) };
            while let Some(earlier) = layers.pop_if(|earlier| earlier.len() <= 2 * layer.len()) {
                let rows = [&earlier, &layer].into_iter().flat_map(|part| part.rows_of(|_| true));
                layer = Layer { table: Arc::new(rows.map(Cow::into_owned).collect()), via: Via::default() };
            }
            layers.push(layer);
        }
        Names { layers, has_own: false }
    }
}

impl Names<Item> {
    /// The items whose notation has `word` as its first word. Those whose notation has no word are under `_`.
    pub(super) fn starting_with(&self, word: Symbol) -> impl Iterator<Item = Cow<'_, Item>> {
        self.layers.iter().flat_map(move |layer| layer.table.starting_with(word).map(|item| layer.view(item)))
    }

    #[inline]
    pub(super) fn has_notation(&self, word: Symbol) -> bool {
        self.layers.iter().any(|layer| layer.table.starting_with(word).next().is_some())
    }
}
