//! Interned names, shared by all threads.
//!
//! A symbol's number depends on thread timing, so it must never decide an order that a user can see.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Mutex, MutexGuard, PoisonError};

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use rustc_hash::FxBuildHasher;

/// The table has this many parts, each with its own lock, so that threads seldom wait for each other.
const SHARDS: u32 = 32;

static TABLE: [Mutex<Shard>; SHARDS as usize] = [const { Mutex::new(Shard::EMPTY) }; SHARDS as usize];

/// A stretch of [`Shard::texts`].
#[derive(Clone, Copy)]
struct Place {
    start: u32,
    end: u32,
}

/// Aligned so that no two locks share a cache line.
#[repr(align(128))]
struct Shard {
    texts: String,
    places: Vec<Place>,
    /// An entry repeats its place, which spares a lookup one miss of the cache.
    symbols: HashTable<(Place, Symbol)>,
}

impl Shard {
    const EMPTY: Shard = Shard { texts: String::new(), places: Vec::new(), symbols: HashTable::new() };

    fn lock(number: u32) -> MutexGuard<'static, Shard> {
        TABLE[(number % SHARDS) as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Place {
    fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Its shard, plus [`SHARDS`] times its number there, counted from 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    /// `_`, the name of what has none.
    pub(crate) const UNDERSCORE: Symbol = Symbol(0);

    pub(crate) fn new(text: &str) -> Symbol {
        if text == "_" {
            return Symbol::UNDERSCORE;
        }
        let hash = FxBuildHasher.hash_one(text.as_bytes());
        // A table takes its bits from both ends of the hash.
        let number = (hash >> 32) as u32 % SHARDS;
        let Shard { texts, places, symbols } = &mut *Shard::lock(number);
        let bytes = |(place, _): &(Place, Symbol)| &texts.as_bytes()[place.range()];
        match symbols.entry(hash, |it| bytes(it) == text.as_bytes(), |it| FxBuildHasher.hash_one(bytes(it))) {
            Entry::Occupied(known) => known.get().1,
            Entry::Vacant(slot) => {
                let end = u32::try_from(texts.len() + text.len()).expect("names of over 4 GiB in one shard");
                let place = Place { start: texts.len() as u32, end };
                texts.push_str(text);
                places.push(place);
                slot.insert((place, Symbol(places.len() as u32 * SHARDS + number))).get().1
            }
        }
    }

    pub(crate) fn text(self) -> String {
        let shard = Shard::lock(self.0);
        let place = (self.0 / SHARDS).checked_sub(1).and_then(|number| shard.places.get(number as usize));
        place.map_or("_", |place| &shard.texts[place.range()]).to_owned()
    }

    /// The dotted name of something in this module.
    pub(crate) fn dotted(self, name: &str) -> Symbol {
        Symbol::new(&[&self.text(), ".", name].concat())
    }

    pub(crate) fn to_bits(self) -> u32 {
        self.0
    }

    pub(crate) fn from_bits(bits: u32) -> Symbol {
        Symbol(bits)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_agree_on_each_symbol_and_its_text() {
        let texts: Vec<String> =
            (0..2000).map(|number| format!("ℓ{number}")).chain(["_", ""].map(Into::into)).collect();
        let intern = || texts.iter().map(|text| Symbol::new(text)).collect::<Vec<_>>();
        let (these, those) = std::thread::scope(|scope| {
            let other = scope.spawn(intern);
            (intern(), other.join().unwrap())
        });
        assert_eq!(these, those);
        assert_eq!(these.into_iter().map(Symbol::text).collect::<Vec<_>>(), texts);
    }
}
