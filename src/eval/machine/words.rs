//! A vector whose room is made in advance, so that the machine's inner loop can keep it in registers.

use std::ops::{Deref, DerefMut};

use super::heap::Ref;

#[derive(Default)]
pub(super) struct Words {
    buffer: Vec<Ref>,
    len: usize,
}

impl Words {
    #[inline(always)]
    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub(super) fn room(&self) -> usize {
        self.buffer.len() - self.len
    }

    #[inline]
    pub(super) fn reserve(&mut self, room: usize) {
        if self.room() < room {
            self.buffer.resize(self.len + room + self.len / 4 + 256, Ref::default());
        }
    }

    /// Lengthens it, within its room, and returns the new words.
    #[inline(always)]
    pub(super) fn grow(&mut self, count: usize) -> &mut [Ref] {
        self.len += count;
        &mut self.buffer[self.len - count..self.len]
    }

    #[inline]
    pub(super) fn extend(&mut self, words: impl ExactSizeIterator<Item = Ref>) {
        self.reserve(words.len());
        self.grow(words.len()).iter_mut().zip(words).for_each(|(place, word)| *place = word);
    }

    #[inline(always)]
    pub(super) fn truncate(&mut self, len: usize) {
        self.len = len;
    }

    /// The words and the room after them, which spares a comparison with the length.
    #[inline(always)]
    pub(super) fn whole(&self) -> &[Ref] {
        &self.buffer
    }

    #[inline(always)]
    pub(super) fn whole_mut(&mut self) -> &mut [Ref] {
        &mut self.buffer
    }
}

impl Deref for Words {
    type Target = [Ref];

    #[inline(always)]
    fn deref(&self) -> &[Ref] {
        &self.buffer[..self.len]
    }
}

impl DerefMut for Words {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [Ref] {
        &mut self.buffer[..self.len]
    }
}
