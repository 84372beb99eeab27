//! The meanings of a much overloaded name, by the type that each belongs to.

use std::cell::RefCell;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::ast::{Name, QName};

/// A shorter list of meanings is searched from its start.
pub(super) const LONG: usize = 16;

#[derive(Debug, Default)]
struct Index {
    /// How many names it covers.
    len: usize,
    places: FxHashMap<QName, SmallVec<[u32; 2]>>,
}

/// Lists are told apart by where they start: in an arena, the shorter of two that start alike begins the longer.
#[derive(Debug, Default)]
pub(crate) struct Owners(RefCell<FxHashMap<usize, Index>>);

impl Owners {
    /// Those of the names that belong to the type `owner`, in order. They must be in an arena that outlives `self`.
    #[inline]
    pub(crate) fn select<'a>(
        &self,
        names: &'a [Name<'a>],
        owner: QName,
        owner_of: impl Fn(Name<'a>) -> Option<QName>,
    ) -> SmallVec<[Name<'a>; 1]> {
        let (mut selected, mut rest) = (SmallVec::new(), names);
        if names.len() >= LONG {
            let mut indexes = self.0.borrow_mut();
            let index = indexes.entry(names.as_ptr().addr()).or_default();
            while let Some(found) = names.get(index.len).and_then(|&name| owner_of(name)) {
                index.places.entry(found).or_default().push(index.len as u32);
                index.len += 1;
            }
            selected.extend(
                index.places.get(&owner).into_iter().flatten().filter_map(|&at| names.get(at as usize)).copied(),
            );
            rest = names.get(index.len..).unwrap_or_default();
        }
        for &name in rest.iter().filter(|&&name| owner_of(name) == Some(owner)) {
            selected.push(name);
        }
        selected
    }
}
