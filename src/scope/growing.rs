//! A list in an arena that can grow while what it held earlier is still borrowed.
//!
//! With safe code each such state is a copy: ten thousand constructors of one name then take over a gigabyte.

use std::alloc::Layout;
use std::marker::PhantomData;
use std::ptr::NonNull;

use bumpalo::Bump;

/// `start` has room for `capacity` values in an arena that lives for `'a`. The first `len` are written, and are never
/// written again. Nothing else points to the rest.
pub(super) struct Growing<'a, T> {
    start: NonNull<T>,
    len: usize,
    capacity: usize,
    /// Invariant, since values are both put in and taken out.
    owns: PhantomData<&'a mut T>,
}

impl<'a, T: Copy> Growing<'a, T> {
    pub(super) fn new() -> Growing<'a, T> {
        Growing { start: NonNull::dangling(), len: 0, capacity: 0, owns: PhantomData }
    }

    pub(super) fn as_slice(&self) -> &'a [T] {
        // SAFETY: these values are written, and stay as they are for `'a`.
        unsafe { std::slice::from_raw_parts(self.start.as_ptr(), self.len) }
    }

    pub(super) fn push(&mut self, value: T, arena: &'a Bump) {
        if self.len == self.capacity {
            let capacity = 2 * self.len + 4;
            let start = arena.alloc_layout(Layout::array::<T>(capacity).expect("half of it is in memory")).cast();
            // SAFETY: the new block is larger than the old, and apart from it. The old one is left as it is.
            unsafe { self.start.copy_to_nonoverlapping(start, self.len) };
            (self.start, self.capacity) = (start, capacity);
        }
        // SAFETY: the place is within the block, and past the end of every slice that has been given out.
        unsafe { self.start.add(self.len).write(value) };
        self.len += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_state_keeps_its_values() {
        let (arena, mut list) = (Bump::new(), Growing::new());
        let mut state_after = |value| {
            list.push(value, &arena);
            list.as_slice()
        };
        let states: Vec<&[usize]> = (0..50).map(&mut state_after).collect();
        assert!(states.iter().enumerate().all(|(last, state)| state.iter().copied().eq(0..=last)));
    }
}
