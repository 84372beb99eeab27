//! The names that one file spells, each classified and interned once.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::symbol::Symbol;
use super::token::{Kind, classify};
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
    pub(crate) fn pieces(&'a self) -> impl Iterator<Item = &'a Word<'a>> + Clone {
        self.parts.is_empty().then_some(self).into_iter().chain(self.parts.iter().flatten().copied())
    }
}

pub(crate) struct Words<'a> {
    arena: &'a Bump,
    by_text: FxHashMap<&'a str, &'a Word<'a>>,
    pub(crate) all: Vec<&'a Word<'a>>,
    constructor: Option<&'a Word<'a>>,
}

impl<'a> Words<'a> {
    pub(crate) fn new(arena: &'a Bump, text_length: usize) -> Words<'a> {
        let expected = (text_length / 24).min(2048);
        let by_text = FxHashMap::with_capacity_and_hasher(expected, Default::default());
        let mut words = Words { arena, by_text, all: Vec::with_capacity(expected), constructor: None };
        words.add("_", &[]);
        words
    }

    pub(crate) fn underscore(&self) -> &'a Word<'a> {
        self.all[0]
    }

    /// The keyword that can end a qualified name, and stand nowhere else in one.
    pub(super) fn constructor_keyword(&mut self) -> &'a Word<'a> {
        let word = self.constructor.unwrap_or_else(|| self.add(CONSTRUCTOR, &[]));
        self.by_text.remove(CONSTRUCTOR);
        self.constructor.insert(word)
    }

    /// The word for `text`, or why it cannot be a name.
    #[inline]
    pub(crate) fn intern(&mut self, text: &'a str) -> Result<&'a Word<'a>, String> {
        match self.by_text.get(text) {
            Some(word) => Ok(word),
            None => self.intern_new(text),
        }
    }

    fn intern_new(&mut self, text: &'a str) -> Result<&'a Word<'a>, String> {
        if !text.contains('_') {
            return match is_name_part(text) {
                true => Ok(self.add(text, &[])),
                false => Err(format!("`{text}` cannot be a name or a part of one")),
            };
        }
        if text.contains("__") {
            return Err(format!("the name `{text}` has two underscores in a row"));
        }
        let mut parts = Vec::new();
        for (position, piece) in text.split('_').enumerate() {
            if position > 0 {
                parts.push(None);
            }
            if !piece.is_empty() {
                parts.push(Some(self.intern(piece)?));
            }
        }
        Ok(self.add(text, self.arena.alloc_slice_copy(&parts)))
    }

    fn add(&mut self, text: &'a str, parts: &'a [Option<&'a Word<'a>>]) -> &'a Word<'a> {
        let base = split_level(text).and_then(|(base, _)| self.intern(self.arena.alloc_str(&base)).ok());
        let (symbol, index) = (Symbol::new(text), self.all.len() as u32);
        let word = &*self.arena.alloc(Word { text, symbol, index, parts, base });
        self.by_text.insert(text, word);
        self.all.push(word);
        word
    }
}

/// Whether `text` would be read as a name if it stood alone.
fn is_name_part(text: &str) -> bool {
    let starts_lambda = text.strip_prefix('\\').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
    classify(text) == Kind::Name
        && !starts_lambda
        && !text.starts_with('\'')
        && !text.starts_with("--")
        && (text.is_ascii() || text.chars().all(is_printable))
}

/// Splits `Set₁₂` or `Set12` into `Set` and its digits' value, which saturates. They may precede a last hole.
pub(crate) fn split_level(name: &str) -> Option<(String, u32)> {
    let (text, hole) = name.split_at(name.trim_end_matches('_').len());
    let last = text.chars().next_back()?;
    let zero = ['0', '₀'].into_iter().find(|&zero| (last as u32).wrapping_sub(zero as u32) < 10)? as u32;
    let base = text.trim_end_matches(|c: char| (c as u32).wrapping_sub(zero) < 10);
    let digits = text[base.len()..].chars().map(|digit| digit as u32 - zero);
    let level = digits.fold(0u32, |level, digit| level.saturating_mul(10).saturating_add(digit));
    (!base.is_empty() && !base.ends_with(|c: char| c.is_numeric())).then(|| (format!("{base}{hole}"), level))
}
