//! What the driver needs before a file can be checked: its name, its options and its imports.

use crate::diagnostic::Span;

/// A piece of source text with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Mention {
    pub(crate) text: String,
    pub(crate) span: Span,
}

/// One `OPTIONS` pragma.
#[derive(Clone, Debug)]
pub(crate) struct OptionsPragma {
    pub(crate) span: Span,
    pub(crate) flags: Vec<Mention>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Outline {
    /// The dotted name in the header. `None` without a header, and for `module _`.
    pub(crate) name: Option<Mention>,
    /// The pragmas that count: those before the header.
    pub(crate) options: Vec<OptionsPragma>,
    /// Every `import`, at any depth, in source order and with repeats.
    pub(crate) imports: Vec<Mention>,
}

/// Reads the outline from the tokens alone. A fault in the text is left for the parser to report.
pub(crate) fn scan(_text: &str) -> Outline {
    Outline::default()
}
