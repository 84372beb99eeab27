//! The names that one file spells, each classified and interned once.

use std::hash::BuildHasher;
use std::ops::RangeInclusive;

use bumpalo::Bump;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::symbol::Symbol;
use super::token::{Kind, classify};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::term::literal::is_printable;

pub(super) const CONSTRUCTOR: &str = "constructor";

/// An unqualified name.
#[derive(Debug)]
pub(crate) struct Word<'a> {
    pub(crate) text: &'a str,
    pub(crate) symbol: Symbol,
    /// Its place in [`Words::all`], for tables that have a row for each word.
    pub(crate) index: u32,
    /// For a name with holes, its parts, with `None` for a hole. Otherwise empty.
    pub(crate) parts: &'a [Option<&'a Word<'a>>],
    /// The name without its final digits: `Set` for `Set₁`.
    pub(crate) base: Option<&'a Word<'a>>,
}

impl<'a> Word<'a> {
    pub(crate) fn is_underscore(&self) -> bool {
        self.symbol == Symbol::UNDERSCORE
    }

    /// Whether it is the keyword at the end of `R.constructor`.
    pub(crate) fn is_constructor_keyword(&self) -> bool {
        self.text == CONSTRUCTOR
    }

    /// The name without its holes.
    #[inline]
    pub(crate) fn pieces(&'a self) -> impl Iterator<Item = &'a Word<'a>> + Clone {
        let (mut whole, mut parts) = (self.parts.is_empty().then_some(self), self.parts.iter());
        std::iter::from_fn(move || whole.take().or_else(|| parts.find_map(|part| *part)))
    }
}

/// The first 16 bytes of a name, filled up with zeros. No name holds a zero, so it tells all shorter names apart.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Head([u64; 2]);

/// For each number of bytes, their bits.
static MASKS: [u128; 17] = {
    let (mut masks, mut length) = ([u128::MAX; 17], 0);
    while length < 16 {
        masks[length] = (1 << (8 * length)) - 1;
        length += 1;
    }
    masks
};

impl Head {
    /// Of the name in the first `length` bytes of `onward`.
    #[inline(always)]
    fn new(onward: &[u8], length: usize) -> Head {
        let bytes = match onward.first_chunk() {
            Some(&chunk) => u128::from_le_bytes(chunk),
            None => onward.iter().rev().fold(0, |bytes, &byte| bytes << 8 | u128::from(byte)),
        };
        let bits = bytes & MASKS[length.min(16)];
        Head([bits as u64, (bits >> 64) as u64])
    }

    #[inline(always)]
    fn is_whole(self) -> bool {
        self.0[1] >> 56 == 0
    }

    #[inline(always)]
    fn hash(self, text: &str) -> u64 {
        match self.is_whole() {
            true => FxBuildHasher.hash_one((self.0[1], self.0[0], self.0[0] >> 32)),
            false => FxBuildHasher.hash_one(text.as_bytes()),
        }
    }
}

pub(crate) struct Words<'a> {
    arena: &'a Bump,
    source: &'a str,
    by_text: HashTable<(Head, &'a Word<'a>)>,
    pub(crate) all: Vec<&'a Word<'a>>,
    constructor: Option<&'a Word<'a>>,
}

impl<'a> Words<'a> {
    pub(crate) fn new(arena: &'a Bump, source: &'a str) -> Words<'a> {
        let expected = (source.len() / 24).min(1700);
        let (by_text, all) = (HashTable::with_capacity(expected), Vec::with_capacity(expected));
        let mut words = Words { arena, source, by_text, all, constructor: None };
        let underscore = words.add("_", &[]);
        words.file(Head::new(b"_", 1), underscore);
        words
    }

    pub(crate) fn underscore(&self) -> &'a Word<'a> {
        self.all[0]
    }

    /// The keyword that can end a qualified name, and stand nowhere else in one.
    pub(super) fn constructor_keyword(&mut self) -> &'a Word<'a> {
        let word = self.constructor.unwrap_or_else(|| self.add(CONSTRUCTOR, &[]));
        self.constructor.insert(word)
    }

    /// The word for `text`, or why it cannot be a name.
    #[inline(always)]
    pub(crate) fn intern(&mut self, text: &'a str, place: Span) -> Fallible<&'a Word<'a>> {
        // What follows the name in the source lets its head be read in one step.
        let offset = text.as_ptr().addr().wrapping_sub(self.source.as_ptr().addr());
        let onward = self.source.as_bytes().get(offset..).filter(|onward| onward.len() >= text.len());
        let head = Head::new(onward.unwrap_or(text.as_bytes()), text.len());
        let is_same = |(other, word): &(Head, &Word<'_>)| *other == head && (head.is_whole() || word.text == text);
        match self.by_text.find(head.hash(text), is_same) {
            Some((_, word)) => Ok(word),
            None => self.intern_new(head, text, place),
        }
    }

    fn file(&mut self, head: Head, word: &'a Word<'a>) {
        self.by_text.insert_unique(head.hash(word.text), (head, word), |(head, word)| head.hash(word.text));
    }

    #[inline(never)]
    fn intern_new(&mut self, head: Head, text: &'a str, place: Span) -> Fallible<&'a Word<'a>> {
        self.new_word(text, place).inspect(|word| self.file(head, word))
    }

    fn new_word(&mut self, text: &'a str, place: Span) -> Fallible<&'a Word<'a>> {
        let invalid = |reason| Problem::error("invalid-name", place, reason);
        if memchr::memchr(b'_', text.as_bytes()).is_none() {
            return match is_name_part(text) {
                true => Ok(self.add(text, &[])),
                false => Err(invalid(format!("`{text}` cannot be a name or a part of one"))),
            };
        }
        if text.as_bytes().windows(2).any(|pair| pair == b"__") {
            return Err(invalid(format!("the name `{text}` has two underscores in a row")));
        }
        let mut parts = SmallVec::<[_; 8]>::new();
        let mut start = 0;
        for end in (0..=text.len()).filter(|&at| text.as_bytes().get(at).is_none_or(|&byte| byte == b'_')) {
            if start < end {
                parts.push(Some(self.intern(&text[start..end], place)?));
            }
            if end < text.len() {
                parts.push(None);
            }
            start = end + 1;
        }
        Ok(self.add(text, self.arena.alloc_slice_copy(&parts)))
    }

    fn add(&mut self, text: &'a str, parts: &'a [Option<&'a Word<'a>>]) -> &'a Word<'a> {
        let base = split_level(text).and_then(|((stem, hole), _)| {
            let base = if hole.is_empty() { stem } else { self.arena.alloc_str(&[stem, hole].concat()) };
            self.intern(base, Span::default()).ok()
        });
        let (symbol, index) = (Symbol::new(text), self.all.len() as u32);
        let word = &*self.arena.alloc(Word { text, symbol, index, parts, base });

        self.all.push(word);
        word
    }
}

/// Whether `text` would be read as a name if it stood alone.
fn is_name_part(text: &str) -> bool {
    let starts_well = match text.as_bytes() {
        [b'\\', ..] => !text[1..].starts_with(char::is_alphabetic),
        start => !matches!(start, [b'\'', ..] | [b'-', b'-', ..]),
    };
    classify(text.as_bytes()) == Kind::Name
        && starts_well
        && (text.is_ascii() || text.chars().all(|c| COMMON.iter().any(|range| range.contains(&c)) || is_printable(c)))
}

/// Printable characters that spare most names a search of Unicode's tables.
const COMMON: [RangeInclusive<char>; 8] = [
    '!'..='~',
    '\u{2190}'..='\u{2426}',
    '\u{2074}'..='\u{208E}',
    '\u{2460}'..='\u{2B73}',
    '\u{3A3}'..='\u{52F}',
    '\u{AE}'..='\u{377}',
    '\u{1D00}'..='\u{1F15}',
    '\u{2030}'..='\u{205E}',
];

/// Splits `Set₁₂` or `Set12` into what stands before and after the digits, and their value, which saturates. They may
/// precede a last hole.
#[inline]
pub(crate) fn split_level(name: &str) -> Option<((&str, &str), u32)> {
    if !matches!(name.as_bytes(), [.., b'0'..=b'9' | b'_'] | [.., 0x82, _]) {
        return None;
    }
    let (text, hole) = name.split_at(name.trim_end_matches('_').len());
    let last = text.chars().next_back()?;
    let zero = ['0', '₀'].into_iter().find(|&zero| (last as u32).wrapping_sub(zero as u32) < 10)? as u32;
    let base = text.trim_end_matches(|c: char| (c as u32).wrapping_sub(zero) < 10);
    let digits = text[base.len()..].chars().map(|digit| digit as u32 - zero);
    let level = digits.fold(0u32, |level, digit| level.saturating_mul(10).saturating_add(digit));
    (!base.is_empty() && !base.ends_with(|c: char| c.is_numeric())).then_some(((base, hole), level))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_common_characters_are_printable() {
        assert!(COMMON.into_iter().flatten().all(is_printable));
    }

    #[test]
    fn a_name_is_one_word_wherever_it_stands_and_no_other() {
        let (arena, source) = (Bump::new(), "x".repeat(40));
        let mut words = Words::new(&arena, &source);
        for length in 1..=source.len() {
            let places = [&source[..length], &source[source.len() - length..], arena.alloc_str(&source[..length])];
            assert_eq!(places.map(|text| words.intern(text, Span::default()).unwrap().index), [length as u32; 3]);
        }
    }
}
