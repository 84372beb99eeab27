//! The results of substitutions, kept from one walk to the next.
//!
//! The Kan operations put the same large terms under binders, and on faces, again and again.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use crate::term::Term;

const FIRST_SIZE: usize = 1 << 10;
const LAST_SIZE: usize = 1 << 21;

/// A substitution, a term, and the number of binders around it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(in crate::eval) struct Key {
    /// Tells the substitution from the others of its kind.
    pub(in crate::eval) rule: u32,
    pub(in crate::eval) kind: u8,
    pub(in crate::eval) depth: u16,
    pub(in crate::eval) term: Term,
}

/// Each key has one place, and takes it from whatever was there.
#[derive(Default)]
pub(in crate::eval) struct Walks {
    places: Vec<(Key, Term)>,
    stored: usize,
}

impl Walks {
    #[inline]
    fn place(&self, key: Key) -> usize {
        FxBuildHasher.hash_one(key) as usize & self.places.len().wrapping_sub(1)
    }

    #[inline]
    pub(in crate::eval) fn get(&self, key: Key) -> Option<Term> {
        self.places.get(self.place(key)).filter(|found| found.0 == key).map(|found| found.1)
    }

    #[inline]
    pub(in crate::eval) fn insert(&mut self, key: Key, value: Term) {
        if self.stored >= self.places.len() && self.places.len() < LAST_SIZE {
            self.grow();
        }
        let place = self.place(key);
        (self.places[place], self.stored) = ((key, value), self.stored + 1);
    }

    #[cold]
    fn grow(&mut self) {
        let empty = (Key { rule: 0, kind: 0, depth: 0, term: Term::NONE }, Term::NONE);
        let size = (4 * self.places.len()).clamp(FIRST_SIZE, LAST_SIZE);
        for entry in std::mem::replace(&mut self.places, vec![empty; size]) {
            let place = self.place(entry.0);
            self.places[place] = entry;
        }
    }
}
