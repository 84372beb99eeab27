//! The protocol's places as ours: positions in UTF-16 units as byte offsets, and URIs as paths.

use std::path::{Path, PathBuf};

use lsp_types::{Position, Range, TextDocumentContentChangeEvent, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::diagnostic::{self, Span};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

/// The path of a `file:` URI, with its folder spelled as the driver spells it.
pub(super) fn path_of(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let decoded = percent_decode_str(rest).decode_utf8().ok().filter(|path| path.starts_with('/'))?;
    let path = Path::new(if cfg!(windows) { &decoded[1..] } else { &decoded });
    let real = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    Some(real().unwrap_or_else(|| path.to_owned()))
}

pub(super) fn uri_of(path: &Path) -> Option<Uri> {
    let path = path.to_str()?.trim_start_matches(r"\\?\").replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED)).parse().ok()
}

pub(super) fn slice(text: &str, span: Span) -> &str {
    text.get(span.start as usize..span.end as usize).unwrap_or_default()
}

pub(super) fn spliced(text: &str, span: Span, replacement: &str) -> String {
    [&text[..span.start as usize], replacement, &text[span.end as usize..]].concat()
}

/// Whether the offset is in the span or at its end, where a cursor may stand.
pub(super) fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

/// Whether the letters of `pattern` occur in `name` in their order, in any case.
pub(super) fn matches_loosely(name: &str, pattern: &str) -> bool {
    let mut letters = name.chars().flat_map(char::to_lowercase);
    pattern.chars().flat_map(char::to_lowercase).all(|wanted| letters.any(|letter| letter == wanted))
}

/// The lines of a text, which end in LF, CRLF or CR. A place past the end of one means that end.
pub(super) struct Positions<'t> {
    text: &'t str,
    starts: Vec<usize>,
}

impl<'t> Positions<'t> {
    pub(super) fn new(text: &'t str) -> Positions<'t> {
        let ends = memchr::memchr2_iter(b'\n', b'\r', text.as_bytes()).filter(|&at| !text[at..].starts_with("\r\n"));
        Positions { text, starts: [0].into_iter().chain(ends.map(|at| at + 1)).collect() }
    }

    /// The offset after `count` units of a line, where `width` gives the units of a character.
    fn advance(&self, line: u32, mut count: usize, width: fn(char) -> usize) -> u32 {
        let start = self.starts.get(line as usize).copied().unwrap_or(self.text.len());
        for (at, letter) in self.text[start..].char_indices() {
            if matches!(letter, '\n' | '\r') || count < width(letter) {
                return (start + at) as u32;
            }
            count -= width(letter);
        }
        self.text.len() as u32
    }

    pub(super) fn offset(&self, position: Position) -> u32 {
        self.advance(position.line, position.character as usize, char::len_utf16)
    }

    /// The checker counts from 1, and in characters.
    pub(super) fn span_of(&self, diagnostic: &diagnostic::Diagnostic) -> Span {
        let [start, end] =
            [diagnostic.start, diagnostic.end].map(|it| self.advance(it.line - 1, it.column as usize - 1, |_| 1));
        Span { start, end }
    }

    pub(super) fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.starts.partition_point(|&start| start <= offset) - 1;
        Position::new(line as u32, self.text[self.starts[line]..offset].encode_utf16().count() as u32)
    }

    pub(super) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }
}

pub(super) fn apply(text: &mut String, change: TextDocumentContentChangeEvent) {
    let Some(range) = change.range else { return *text = change.text };
    let positions = Positions::new(text);
    let [start, end] = [range.start, range.end].map(|position| positions.offset(position) as usize);
    text.replace_range(start.min(end)..start.max(end), &change.text);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_character_outside_the_basic_plane_is_two_units() {
        let positions = Positions::new("a\r\n𝔸 → b\rc");
        assert_eq!(positions.offset(Position::new(1, 3)), 8);
        assert_eq!(positions.position(12), Position::new(1, 5));
        assert_eq!(positions.offset(Position::new(1, 1)), 3, "the middle of a pair");
        assert_eq!(positions.offset(Position::new(0, 99)), 1);
        assert_eq!(positions.offset(Position::new(2, 0)), 14);
        assert_eq!(positions.offset(Position::new(9, 0)), 15);
    }

    #[test]
    fn a_path_survives_being_a_uri() {
        let path = Path::new("/no such folder/50%/Σ#.agda");
        assert_eq!(path_of(uri_of(path).unwrap().as_str()).unwrap(), path);
        assert_eq!(path_of("file://elsewhere/A.agda"), None);
    }
}
