//! Interned names, shared by all threads.
//!
//! A symbol's number depends on thread timing, so it must never decide an order that a user can see.

use std::fmt;
use std::sync::{LazyLock, PoisonError, RwLock};

use rustc_hash::FxBuildHasher;
use string_interner::backend::StringBackend;
use string_interner::symbol::SymbolU32;
use string_interner::{StringInterner, Symbol as _};

type Table = StringInterner<StringBackend<SymbolU32>, FxBuildHasher>;

static TABLE: LazyLock<RwLock<Table>> = LazyLock::new(|| {
    let mut table = Table::new();
    table.get_or_intern("_");
    RwLock::new(table)
});

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Symbol(u32);

impl Symbol {
    /// `_`, the name of what has none.
    pub(crate) const UNDERSCORE: Symbol = Symbol(0);

    pub(crate) fn new(text: &str) -> Symbol {
        let mut table = TABLE.write().unwrap_or_else(PoisonError::into_inner);
        Symbol(table.get_or_intern(text).to_usize() as u32)
    }

    pub(crate) fn text(self) -> String {
        let table = TABLE.read().unwrap_or_else(PoisonError::into_inner);
        let text = SymbolU32::try_from_usize(self.0 as usize).and_then(|symbol| table.resolve(symbol));
        text.unwrap_or("_").to_owned()
    }

    pub(crate) fn to_bits(self) -> u32 {
        self.0
    }

    pub(crate) fn from_bits(bits: u32) -> Symbol {
        Symbol(bits)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.text())
    }
}

impl fmt::Debug for Symbol {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}
