//! Strings that share a buffer, so that taking off a character or adding a little at either end copies little.

use std::cell::RefCell;
use std::collections::VecDeque;
use std::rc::Rc;

/// Bytes are only ever added at its ends, so those at a place never change.
struct Buffer {
    bytes: VecDeque<u8>,
    /// The place of the first byte.
    origin: isize,
}

/// The bytes between two places, which are UTF-8.
#[derive(Clone)]
pub(super) struct Text {
    buffer: Rc<RefCell<Buffer>>,
    start: isize,
    end: isize,
}

impl Text {
    pub(super) fn new(bytes: Vec<u8>) -> Text {
        Text { start: 0, end: bytes.len() as isize, buffer: Rc::new(Buffer { bytes: bytes.into(), origin: 0 }.into()) }
    }

    fn len(&self) -> usize {
        self.end.abs_diff(self.start)
    }

    pub(super) fn bytes(&self) -> Vec<u8> {
        let buffer = self.buffer.borrow();
        buffer.bytes.range(self.start.abs_diff(buffer.origin)..).take(self.len()).copied().collect()
    }

    pub(super) fn split_first(&self) -> Option<(char, Text)> {
        let (buffer, mut first) = (self.buffer.borrow(), [0; 4]);
        let bytes = buffer.bytes.range(self.start.abs_diff(buffer.origin)..).take(self.len());
        first.iter_mut().zip(bytes).for_each(|(place, &byte)| *place = byte);
        let first = first[..self.len().min(4)].utf8_chunks().next()?.valid().chars().next()?;
        Some((first, Text { start: self.start + first.len_utf8() as isize, ..self.clone() }))
    }

    /// Both in a row, and the number of bytes that were copied. The longer grows in place if nothing is beside it.
    pub(super) fn join(&self, right: &Text) -> (Text, usize) {
        let room = |text: &Text| {
            let buffer = text.buffer.borrow();
            (text.start == buffer.origin, text.end == buffer.origin + buffer.bytes.len() as isize)
        };
        if self.len() >= right.len() && room(self).1 {
            let more = right.bytes();
            self.buffer.borrow_mut().bytes.extend(&more);
            (Text { end: self.end + more.len() as isize, ..self.clone() }, more.len())
        } else if self.len() < right.len() && room(right).0 {
            let (more, mut buffer) = (self.bytes(), right.buffer.borrow_mut());
            more.iter().rev().for_each(|&byte| buffer.bytes.push_front(byte));
            buffer.origin -= more.len() as isize;
            (Text { start: buffer.origin, ..right.clone() }, more.len())
        } else {
            (Text::new([self.bytes(), right.bytes()].concat()), self.len() + right.len())
        }
    }
}
