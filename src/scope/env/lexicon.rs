//! The words of a file, by their symbols.

use rustc_hash::FxHashMap;

use crate::syntax::symbol::Symbol;
use crate::syntax::words::Word;

pub(super) struct Lexicon {
    /// A bit for each symbol, modulo a power of two. Most names of an opened module are no word of the file, and this
    /// says so without a search.
    sieve: Vec<u64>,
    indices: FxHashMap<Symbol, u32>,
}

impl Lexicon {
    pub(super) fn new(words: &[&Word<'_>]) -> Lexicon {
        let sieve = vec![0; words.len().next_power_of_two()];
        let mut lexicon = Lexicon { sieve, indices: words.iter().map(|word| (word.symbol, word.index)).collect() };
        for word in words {
            let (place, bit) = lexicon.bit(word.symbol);
            lexicon.sieve[place] |= bit;
        }
        lexicon
    }

    #[inline(always)]
    fn bit(&self, symbol: Symbol) -> (usize, u64) {
        ((symbol.to_bits() / 64) as usize & (self.sieve.len() - 1), 1 << (symbol.to_bits() % 64))
    }

    #[inline(always)]
    pub(super) fn index(&self, symbol: Symbol) -> Option<u32> {
        let (place, bit) = self.bit(symbol);
        if self.sieve[place] & bit == 0 { None } else { self.indices.get(&symbol).copied() }
    }
}
