//! A stack whose elements are also chained by a key.

const NONE: u32 = u32::MAX;

struct Link<T> {
    key: u32,
    /// The head of its chain before it was pushed.
    previous: u32,
    next: u32,
    value: T,
}

pub(super) struct Threaded<T> {
    heads: Vec<u32>,
    stack: Vec<Link<T>>,
    /// The least length since [`Threaded::take_kept`] was asked.
    kept: usize,
}

impl<T> Threaded<T> {
    pub(super) fn new(keys: usize, capacity: usize) -> Threaded<T> {
        Threaded { heads: vec![NONE; keys], stack: Vec::with_capacity(capacity), kept: 0 }
    }

    #[inline]
    pub(super) fn len(&self) -> usize {
        self.stack.len()
    }

    /// In its chain, the value takes the place of the newest if `replaces` holds of that.
    #[inline]
    pub(super) fn push(&mut self, key: Option<u32>, value: T, replaces: impl FnOnce(&T) -> bool) {
        let top = self.stack.len() as u32;
        let previous = key.map_or(NONE, |key| std::mem::replace(&mut self.heads[key as usize], top));
        let replaced = self.stack.get(previous as usize).filter(|link| replaces(&link.value));
        let next = replaced.map_or(previous, |link| link.next);
        self.stack.push(Link { key: key.unwrap_or(NONE), previous, next, value });
    }

    /// Cuts off a chain, for good.
    pub(super) fn forget(&mut self, key: u32) {
        self.heads[key as usize] = NONE;
    }

    #[inline]
    pub(super) fn truncate(&mut self, length: usize) {
        if let Some(dropped @ [_, ..]) = self.stack.get(length..) {
            for link in dropped.iter().rev() {
                if let Some(head) = self.heads.get_mut(link.key as usize) {
                    *head = link.previous;
                }
            }
            self.stack.truncate(length);
            self.kept = self.kept.min(length);
        }
    }

    /// How many elements have stayed since this was last asked.
    pub(super) fn take_kept(&mut self) -> usize {
        std::mem::replace(&mut self.kept, self.stack.len())
    }

    /// Oldest first.
    pub(super) fn since(&self, length: usize) -> impl Iterator<Item = &T> {
        self.stack[length..].iter().map(|link| &link.value)
    }

    #[inline]
    pub(super) fn has(&self, key: u32) -> bool {
        self.heads[key as usize] != NONE
    }

    /// Newest first.
    #[inline]
    pub(super) fn chain(&self, key: u32) -> impl Iterator<Item = &T> + Clone {
        let mut next = self.heads[key as usize];
        std::iter::from_fn(move || {
            let link = self.stack.get(next as usize)?;
            next = link.next;
            Some(&link.value)
        })
    }
}
