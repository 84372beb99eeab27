//! Bytes as people save them to text, and byte offsets to lines and columns.

use crate::diagnostic::{Position, Problem, Span};

/// The decoded text of a file: no byte-order mark, and `\n` as the only line end.
pub(crate) struct Decoded {
    /// When decoding fails, as much as helps to show the place.
    pub(crate) text: String,
    pub(crate) problem: Option<Box<Problem>>,
}

pub(crate) fn decode(mut bytes: Vec<u8>) -> Decoded {
    if let Some(encoding) = wide_encoding(&bytes) {
        let problem = Problem::error("encoding", Span::default(), format!("this file is in {encoding}, not UTF-8"));
        let cure = format!("save it as UTF-8, or convert it with `iconv -f {encoding} -t UTF-8`");
        return Decoded { text: String::new(), problem: Some(problem.note(cure)) };
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.drain(..3);
    }
    if let Some(plain) = with_unix_line_ends(&bytes) {
        bytes = plain;
    }
    match into_text(bytes) {
        Ok(text) => Decoded { text, problem: None },
        Err(error) => {
            let start = error.utf8_error().valid_up_to();
            let span = Span { start: start as u32, end: (start + char::REPLACEMENT_CHARACTER.len_utf8()) as u32 };
            let message = format!("the byte 0x{:02X} is not valid UTF-8", error.as_bytes()[start]);
            let problem = Problem::error("encoding", span, message)
                .note("the file seems to be in a legacy code page such as Windows-1252; save it as UTF-8");
            Decoded { text: String::from_utf8_lossy(error.as_bytes()).into_owned(), problem: Some(problem) }
        }
    }
}

/// As [`String::from_utf8`], which is ten times slower on text with many wide characters.
pub(super) fn into_text(bytes: Vec<u8>) -> Result<String, std::string::FromUtf8Error> {
    match simdutf8::basic::from_utf8(&bytes) {
        // SAFETY: the bytes have just been found to be UTF-8.
        Ok(_) => Ok(unsafe { String::from_utf8_unchecked(bytes) }),
        Err(_) => String::from_utf8(bytes),
    }
}

/// Without a byte-order mark, two ASCII characters at the start give UTF-16 away.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("UTF-16"),
        [1..=127, 0, 1..=127, 0, ..] => Some("UTF-16LE"),
        [0, 1..=127, 0, 1..=127, ..] => Some("UTF-16BE"),
        _ => None,
    }
}

/// What ends a line, beside `\n`. Of two that start alike, the longer comes first.
const LINE_ENDS: [&str; 6] = ["\r\n", "\r", "\u{c}", "\u{85}", "\u{2028}", "\u{2029}"];

/// Whether one of [`LINE_ENDS`] may occur. It has no branch, so that it takes many bytes at a step.
fn may_have_other_line_ends(bytes: &[u8]) -> bool {
    let ends_line = |before: u8, byte: u8| {
        (byte | 1 == b'\r') | (before == 0xC2) & (byte == 0x85) | (before == 0x80) & (byte | 1 == 0xA9)
    };
    let Some((&first, rest)) = bytes.split_first() else { return false };
    bytes.iter().zip(rest).fold(ends_line(0, first), |found, (&before, &byte)| found | ends_line(before, byte))
}

/// `None` if `\n` is the only line end already.
fn with_unix_line_ends(mut bytes: &[u8]) -> Option<Vec<u8>> {
    if !may_have_other_line_ends(bytes) {
        return None;
    }
    LINE_ENDS.iter().find(|end| memchr::memmem::find(bytes, end.as_bytes()).is_some())?;
    let mut result = Vec::with_capacity(bytes.len());
    while let Some((&byte, rest)) = bytes.split_first() {
        let after_end = LINE_ENDS.iter().find_map(|end| bytes.strip_prefix(end.as_bytes()));
        result.push(if after_end.is_some() { b'\n' } else { byte });
        bytes = after_end.unwrap_or(rest);
    }
    Some(result)
}

/// The number of lines, counting a last one that has no line end.
pub(crate) fn line_count(text: &str) -> u32 {
    let ends = memchr::memchr_iter(b'\n', text.as_bytes()).count();
    (ends + usize::from(!text.is_empty() && !text.ends_with('\n'))) as u32
}

/// Finds the lines of a text.
pub(crate) struct Lines<'a> {
    text: &'a str,
    starts: Vec<u32>,
}

impl<'a> Lines<'a> {
    pub(crate) fn new(text: &'a str) -> Lines<'a> {
        let ends = memchr::memchr_iter(b'\n', text.as_bytes());
        let starts = std::iter::once(0).chain(ends.map(|at| at as u32 + 1)).collect();
        Lines { text, starts }
    }

    /// The 1-based line that holds `offset`.
    pub(crate) fn number(&self, offset: u32) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let line = self.number(offset);
        let end = (offset as usize).min(self.text.len());
        let before = &self.text.as_bytes()[self.starts[line as usize - 1] as usize..end];
        let is_continuation = |byte: u8| byte & 0xC0 == 0x80;
        Position { line, column: before.iter().filter(|&&byte| !is_continuation(byte)).count() as u32 + 1 }
    }

    /// The text of a 1-based line, without its end.
    pub(crate) fn line(&self, number: u32) -> &'a str {
        let start = self.starts[number as usize - 1] as usize;
        let end = self.starts.get(number as usize).map_or(self.text.len(), |&next| next as usize - 1);
        &self.text[start..end]
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_line_ends_are_normalised() {
        assert_eq!(decode("\u{feff}a\r\nb\rc\n\r\nd".into()).text, "a\nb\nc\n\nd");
        assert_eq!(decode("a\u{c}b\u{85}c\u{2028}d\u{2029}…".into()).text, "a\nb\nc\nd\n…");
    }

    #[test]
    fn each_line_end_is_found_alone_and_at_any_place() {
        for end in LINE_ENDS {
            for before in 0..70 {
                let text = "a".repeat(before);
                assert_eq!(decode(format!("{text}{end}").into()).text, format!("{text}\n"));
            }
        }
    }

    #[test]
    fn a_legacy_byte_is_reported_at_its_place() {
        let decoded = decode(b"a\r\n-- caf\xE9\n".to_vec());
        let problem = decoded.problem.expect("not UTF-8");
        assert_eq!(Lines::new(&decoded.text).position(problem.span.start), Position { line: 2, column: 7 });
    }

    #[test]
    fn columns_count_characters() {
        let lines = Lines::new("x\n→ λ y");
        assert_eq!(lines.position(9), Position { line: 2, column: 5 });
        assert_eq!(lines.position(1000), Position { line: 2, column: 6 });
    }
}
