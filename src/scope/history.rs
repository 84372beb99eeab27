//! The states that a stack has been in. They share what lies below their differences, and can be searched by key.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A state, by the link at its top.
pub(super) type Top = Option<u32>;

struct Link<T> {
    below: Top,
    /// The number of links when this one left the stack. So it is in the states from its own up to that.
    end: u32,
    element: T,
}

/// A link under one of its keys, and the place in the key's list of the nearest below it.
type Filed = (u32, Option<usize>);

pub(super) struct History<K, T> {
    links: Vec<Link<T>>,
    latest: Vec<u32>,
    by_key: FxHashMap<K, Vec<Filed>>,
}

impl<K, T> Default for History<K, T> {
    fn default() -> History<K, T> {
        History { links: Vec::new(), latest: Vec::new(), by_key: FxHashMap::default() }
    }
}

impl<K: Hash + Eq, T> History<K, T> {
    pub(super) fn top(&self) -> Top {
        self.latest.last().copied()
    }

    pub(super) fn truncate(&mut self, height: usize) {
        let end = self.links.len() as u32;
        self.latest.drain(height..).for_each(|link| self.links[link as usize].end = end);
    }

    pub(super) fn push(&mut self, element: T, keys: impl IntoIterator<Item = K>) {
        let link = self.links.len() as u32;
        self.links.push(Link { below: self.top(), end: u32::MAX, element });
        self.latest.push(link);
        for key in keys {
            let list = self.by_key.entry(key).or_default();
            let below = places(&self.links, list, link).next();
            list.push((link, below));
        }
    }

    /// Top first.
    pub(super) fn state(&self, top: Top) -> impl Iterator<Item = &T> {
        let link = |link: Top| self.links.get(link? as usize);
        std::iter::successors(link(top), move |above| link(above.below)).map(|link| &link.element)
    }

    /// The elements of a state that have a key, top first. The higher of two has the greater number.
    pub(super) fn with_key(&self, top: Top, key: &K) -> impl Iterator<Item = (u32, &T)> + use<'_, K, T> {
        let found = top.zip(self.by_key.get(key)).into_iter();
        let links = found.flat_map(|(top, list)| places(&self.links, list, top).map(|place| list[place].0));
        links.map(|link| (link, &self.links[link as usize].element))
    }

    /// Those that have any of the keys, top first.
    pub(super) fn with_keys(&self, top: Top, keys: impl Iterator<Item = K>) -> Vec<&T> {
        let mut found: Vec<_> = keys.flat_map(|key| self.with_key(top, &key)).collect();
        found.sort_by_key(|&(link, _)| std::cmp::Reverse(link));
        found.dedup_by_key(|&mut (link, _)| link);
        found.into_iter().map(|(_, element)| element).collect()
    }
}

/// Where a key's list has the links of a state. They were on the stack when the last one up to `top` was pushed.
fn places<'h, T>(links: &'h [Link<T>], list: &'h [Filed], top: u32) -> impl Iterator<Item = usize> {
    let last = list.partition_point(|filed| filed.0 <= top).checked_sub(1);
    std::iter::successors(last, |&place| list[place].1).filter(move |&place| links[list[place].0 as usize].end > top)
}
