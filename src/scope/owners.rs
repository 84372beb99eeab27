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
    /// How many names at its start are known to have an owner, and to come through no module application.
    direct: usize,
}

/// Lists are told apart by where they start: in an arena, the shorter of two that start alike begins the longer.
#[derive(Debug, Default)]
pub(crate) struct Owners(RefCell<FxHashMap<usize, Index>>);

impl Owners {
    /// Whether the names are many, all have an owner, and none comes through a module application.
    pub(crate) fn are_many_and_direct<'a>(&self, names: &'a [Name<'a>], has_owner: impl Fn(Name<'a>) -> bool) -> bool {
        names.len() >= LONG && {
            let mut indexes = self.0.borrow_mut();
            let index = indexes.entry(names.as_ptr().addr()).or_default();
            while names.get(index.direct).is_some_and(|&name| name.via.is_empty() && has_owner(name)) {
                index.direct += 1;
            }
            index.direct >= names.len()
        }
    }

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
