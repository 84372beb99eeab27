//! A list of named rows in the order of their declaration, which is indexed once it is long.

use std::collections::hash_map::Entry;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::ast::QName;
use super::namespace::{Item, Via};
use crate::syntax::symbol::Symbol;

/// Most modules are those of data types and records, with no more names than this. They are searched row by row.
const SHORT: usize = 8;

pub(super) trait Row: Clone {
    fn symbol(&self) -> Symbol;
    /// Rows that are the same have the same.
    fn origin(&self) -> Option<QName>;
    fn through(&self, outer: &Via) -> Self;
    fn same(&self, other: &Self) -> bool;
    fn overloads_with(&self, other: &Self) -> bool;
}

/// The places that are filed under each symbol, in order.
#[derive(Clone, Default)]
struct Chains {
    /// The first place and the last.
    ends: FxHashMap<Symbol, (u32, u32)>,
    next: FxHashMap<u32, u32>,
}

impl Chains {
    /// Tells whether the symbol is new.
    fn file(&mut self, symbol: Symbol, place: u32) -> bool {
        match self.ends.entry(symbol) {
            Entry::Vacant(slot) => slot.insert((place, place)).0 == place,
            Entry::Occupied(mut ends) => {
                self.next.insert(std::mem::replace(&mut ends.get_mut().1, place), place);
                false
            }
        }
    }
}

#[derive(Clone, Default)]
struct Index {
    by_name: Chains,
    /// The name and the origin of each row that is not the first of its name.
    overloads: FxHashSet<(Symbol, Option<QName>)>,
    by_notation: OnceLock<Chains>,
}

#[derive(Clone)]
pub(super) struct Table<T> {
    rows: Vec<T>,
    index: Option<Box<Index>>,
}

impl<T> Default for Table<T> {
    fn default() -> Table<T> {
        Table { rows: Vec::new(), index: None }
    }
}

impl<T: Row> FromIterator<T> for Table<T> {
    fn from_iter<I: IntoIterator<Item = T>>(rows: I) -> Table<T> {
        let mut table = Table::default();
        rows.into_iter().for_each(|row| table.push(row));
        table
    }
}

impl<T: Row> Table<T> {
    #[inline]
    pub(super) fn rows(&self) -> &[T] {
        &self.rows
    }

    pub(super) fn push(&mut self, row: T) {
        let unindexed = if self.index.is_some() { self.rows.len() } else { 0 };
        self.rows.push(row);
        if self.rows.len() > SHORT {
            let index = self.index.get_or_insert_default();
            index.by_notation.take();
            for (place, row) in (unindexed as u32..).zip(&self.rows[unindexed..]) {
                if !index.by_name.file(row.symbol(), place) {
                    index.overloads.insert((row.symbol(), row.origin()));
                }
            }
        }
    }

    fn search(&self, from: u32, is_wanted: impl Fn(&T) -> bool) -> Option<u32> {
        self.rows[from as usize..].iter().position(is_wanted).map(|offset| from + offset as u32)
    }

    /// The place of the first row with this name.
    #[inline]
    pub(super) fn first(&self, symbol: Symbol) -> Option<u32> {
        match &self.index {
            Some(index) => index.by_name.ends.get(&symbol).map(|ends| ends.0),
            None => self.search(0, |row| row.symbol() == symbol),
        }
    }

    /// The place of the next row with the name of this one.
    #[inline]
    pub(super) fn next(&self, place: u32) -> Option<u32> {
        match &self.index {
            Some(index) => index.by_name.next.get(&place).copied(),
            None => self.search(place + 1, |row| row.symbol() == self.rows[place as usize].symbol()),
        }
    }

    /// The rows that may be the same as `row`, given the place of the first with its name.
    pub(super) fn alike(&self, first: u32, row: &T) -> impl Iterator<Item = &T> {
        let may_be_later = self.index.as_ref().is_none_or(|it| it.overloads.contains(&(row.symbol(), row.origin())));
        let places = std::iter::successors(Some(first), move |&place| self.next(place).filter(|_| may_be_later));
        places.map(|place| &self.rows[place as usize])
    }
}

impl Table<Item> {
    #[inline]
    pub(super) fn starting_with(&self, word: Symbol) -> impl Iterator<Item = &Item> {
        let chains = self.index.as_ref().map(|index| index.by_notation.get_or_init(|| self.notations()));
        let search = move |from| self.search(from, |item| item.key == word && item.has_notation);
        let first = chains.map_or_else(|| search(0), |chains| chains.ends.get(&word).map(|ends| ends.0));
        let next = move |&place: &u32| chains.map_or_else(|| search(place + 1), |it| it.next.get(&place).copied());
        std::iter::successors(first, next).map(|place| &self.rows[place as usize])
    }

    fn notations(&self) -> Chains {
        let mut chains = Chains::default();
        for (place, item) in (0..).zip(&self.rows).filter(|(_, item)| item.has_notation) {
            chains.file(item.key, place);
        }
        chains
    }
}
