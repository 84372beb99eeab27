//! The text of a module with the strings that its macros read as expressions. See `scope/snippets.rs`.

use std::borrow::Cow;

use crate::diagnostic::Span;
use crate::scope::Snippet;

/// Each string that only an earlier one leads to costs another pass over the module.
pub(super) const MOST_ROUNDS: usize = 100;

pub(super) struct Extended<'t> {
    pub(super) text: Cow<'t, str>,
    /// Where each string stands in the text.
    pub(super) places: Vec<Span>,
    snippets: &'t [Snippet],
}

impl<'t> Extended<'t> {
    pub(super) fn new(code: &'t str, snippets: &'t [Snippet]) -> Extended<'t> {
        let mut text = Cow::Borrowed(code);
        let append = |snippet: &Snippet| {
            let start = text.len() as u32;
            text.to_mut().extend(["\n", &snippet.text, "\n"]);
            Span { start, end: text.len() as u32 }
        };
        let places = snippets.iter().map(append).collect();
        Extended { text, places, snippets }
    }

    /// The place in the module itself: for a part of a string, the call of the macro.
    pub(super) fn in_module(&self, mut span: Span) -> Span {
        while let Some(number) = self.places.iter().rposition(|place| place.start < span.start) {
            span = self.snippets[number].site;
        }
        span
    }
}
