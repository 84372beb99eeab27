//! Text to tokens. Layout is the cursor's job: a token only says whether it starts a line.

use wide::u8x16;

use super::literal::classify_number;
use super::token::{Fault, Kind, Token, classify};
use crate::diagnostic::Span;

/// Whether a byte can continue a name without a second look. The first bytes of the few wide characters
/// that are white space or unprintable cannot.
const PLAIN: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = !matches!(byte as u8, b'.' | b';' | b'{' | b'}' | b'(' | b')' | b'@' | b'"')
            && !matches!(byte as u8, 0..=b' ' | 0x7F | 0xC2 | 0xE1..=0xE3 | 0xEF);
        byte += 1;
    }
    table
};

/// Whether a token that starts with a byte can only be a name, a keyword or a number.
const STARTS_NAME: [bool; 256] = {
    let mut table = PLAIN;
    (table[b'-' as usize], table[b'|' as usize]) = (false, false);
    (table[b'\'' as usize], table[b'\\' as usize]) = (false, false);
    table
};

/// How many of the bytes, from the first, are ASCII and [`PLAIN`].
#[inline(always)]
fn plain_ascii(bytes: u8x16) -> usize {
    let is = |bytes: u8x16, wanted: u8| bytes.simd_eq(u8x16::splat(wanted));
    let blank = bytes.min(u8x16::splat(b' ')).simd_eq(bytes);
    let brackets = is(bytes | u8x16::splat(1), b')') | is(bytes, b'{') | is(bytes | u8x16::splat(2), 0x7F);
    let marks = is(bytes, b'.') | is(bytes, b';') | is(bytes, b'@') | is(bytes, b'"');
    ((bytes | blank | brackets | marks).to_bitmask() | 1 << 16).trailing_zeros() as usize
}

fn is_space(c: char) -> bool {
    c.is_whitespace() && !matches!(c, '\t' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

fn is_unprintable(c: char) -> bool {
    c.is_control()
        || matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{2028}'..='\u{202E}')
        || matches!(c, '\u{2060}'..='\u{206F}' | '\u{FEFF}')
}

#[derive(Clone)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    at: usize,
    /// Where the line of the last token starts, or some earlier line if only comments break lines since.
    line: usize,
    /// An offset on that line and its column, so that counting never goes back.
    counted: (usize, u32),
}

impl<'a> Lexer<'a> {
    /// Reads `text` from the offset `at`.
    pub(crate) fn new(text: &'a str, at: usize) -> Lexer<'a> {
        Lexer { text, at, line: at, counted: (at, 1) }
    }

    /// All the tokens of a text. A fault is one of them, and reading goes on after it.
    pub(crate) fn tokens(text: &'a str) -> impl Iterator<Item = Token> {
        let mut lexer = Lexer::new(text, 0);
        std::iter::from_fn(move || {
            let token = lexer.next();
            lexer.at = token.span.end as usize;
            (token.kind != Kind::End).then_some(token)
        })
    }

    /// Goes on at the line that holds the offset, if that is a later one. It must not start inside a comment or a token.
    pub(super) fn skip_to_line_of(&mut self, offset: usize) {
        let before = self.text.as_bytes().get(self.at..offset).unwrap_or_default();
        self.at += memchr::memrchr(b'\n', before).unwrap_or(0);
    }

    /// The column of the last token read, in characters from 1.
    #[inline]
    pub(crate) fn column(&mut self, token: Token) -> u32 {
        let (from, mut column) = if self.counted.0 >= self.line { self.counted } else { (self.line, 1) };
        let to = token.span.start as usize;
        for &byte in &self.text.as_bytes()[from..to] {
            column = if matches!(byte, b'\n' | b'\r') { 1 } else { column + u32::from(byte & 0xC0 != 0x80) };
        }
        self.counted = (to, column);
        column
    }

    #[inline]
    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(0)
    }

    /// The next 16 bytes, unless the text ends before them.
    #[inline(always)]
    fn block(&self, at: usize) -> Option<u8x16> {
        Some(u8x16::from_array(*self.text.as_bytes().get(at..)?.first_chunk()?))
    }

    fn char_at(&self, at: usize) -> char {
        self.text[at..].chars().next().unwrap_or('\0')
    }

    /// Most tokens are a name or a parenthesis after at most one space.
    pub(crate) fn next(&mut self) -> Token {
        let start = self.at + usize::from(self.byte(self.at) == b' ');
        let (kind, end) = match self.byte(start) {
            byte if STARTS_NAME[byte as usize] => self.name(start),
            b')' => (Kind::CloseParen, start + 1),
            b'(' if self.byte(start + 1) != b'|' => (Kind::OpenParen, start + 1),
            _ => return self.next_of_any_kind(),
        };
        self.take(kind, false, start, end)
    }

    #[inline(always)]
    fn take(&mut self, kind: Kind, starts_line: bool, start: usize, end: usize) -> Token {
        self.at = if matches!(kind, Kind::Fault(_)) { self.text.len() } else { end };
        Token { kind, starts_line, span: Span { start: start as u32, end: end as u32 } }
    }

    /// Skips spaces and line ends, and tells whether there was a line end.
    #[inline(always)]
    fn skip_blanks(&mut self) -> bool {
        let (mut at, mut line) = (self.at, None);
        while let Some(bytes) = self.block(at) {
            let ends = bytes.simd_eq(u8x16::splat(b'\n')).to_bitmask();
            let count = (ends | bytes.simd_eq(u8x16::splat(b' ')).to_bitmask()).trailing_ones();
            line = (ends & !(u32::MAX << count)).checked_ilog2().map(|last| at + last as usize + 1).or(line);
            at += count as usize;
            if count < 16 {
                break;
            }
        }
        self.at = at;
        if let Some(line) = line {
            (self.line, self.counted) = (line, (at, (at - line) as u32 + 1));
        }
        line.is_some()
    }

    #[inline(never)]
    fn next_of_any_kind(&mut self) -> Token {
        let mut starts_line = false;
        loop {
            starts_line |= self.skip_blanks();
            let start = self.at;
            let (kind, end) = match self.byte(start) {
                byte if STARTS_NAME[byte as usize] => self.name(start),
                0xE2 if self.byte(start + 1) > 0x81 => self.name(start),
                b' ' | 0x0B | 0x0C => {
                    self.at += 1;
                    continue;
                }
                b'\n' | b'\r' => {
                    self.at += 1;
                    self.line = self.at;
                    starts_line = true;
                    continue;
                }
                b'-' if self.byte(start + 1) == b'-' => {
                    let rest = &self.text.as_bytes()[start..];
                    self.at += memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
                    continue;
                }
                b'{' if self.byte(start + 1) == b'-' && self.byte(start + 2) != b'#' => {
                    match self.nested(start, *b"{-", *b"-}") {
                        Some(end) => {
                            self.at = end;
                            continue;
                        }
                        None => (Kind::Fault(Fault::OpenComment), start + 2),
                    }
                }
                0xC2 | 0xE1..=0xE3 if is_space(self.char_at(start)) => {
                    self.at += self.char_at(start).len_utf8();
                    continue;
                }
                _ if start >= self.text.len() => (Kind::End, start),
                byte => self.token(byte, start),
            };
            return self.take(kind, starts_line, start, end);
        }
    }

    #[inline]
    fn token(&self, byte: u8, start: usize) -> (Kind, usize) {
        let (second, third) = (self.byte(start + 1), self.byte(start + 2));
        let or_fault = |end: Option<usize>, kind, fault| end.map_or((Kind::Fault(fault), start + 1), |end| (kind, end));
        match byte {
            b'(' if second == b'|' && third == b')' => (Kind::EmptyIdiom, start + 3),
            b'(' if second == b'|' && self.char_at(start + 2).is_whitespace() => (Kind::OpenIdiom, start + 2),
            b'(' => (Kind::OpenParen, start + 1),
            b')' => (Kind::CloseParen, start + 1),
            b'|' if second == b')' => (Kind::CloseIdiom, start + 2),
            b'{' if second == b'-' => self.pragma(start),
            b'{' if second == b'!' => or_fault(self.nested(start, *b"{!", *b"!}"), Kind::Hole, Fault::OpenHole),
            b'{' if second == b'{' && !matches!(third, b'!' | b'-' | b'\n') => (Kind::OpenInstance, start + 2),
            b'{' => (Kind::OpenBrace, start + 1),
            b'}' => (Kind::CloseBrace, start + 1),
            b';' => (Kind::Semicolon, start + 1),
            b'@' => (Kind::At, start + 1),
            b'.' if second == b'.' && third == b'.' => (Kind::Ellipsis, start + 3),
            b'.' if second == b'.' => (Kind::DotDot, start + 2),
            b'.' => (Kind::Dot, start + 1),
            b'"' => or_fault(self.quoted(start + 1, b'"'), Kind::String, Fault::OpenLiteral),
            b'\'' => or_fault(self.quoted(start + 1, b'\''), Kind::Char, Fault::OpenLiteral),
            b'\t' => (Kind::Fault(Fault::Tab), start + 1),
            b'\\' if !self.starts_name(start) => (Kind::Lambda, start + 1),
            _ => self.name(start),
        }
    }

    #[inline(always)]
    fn name(&self, start: usize) -> (Kind, usize) {
        let end = self.name_end(start);
        let kind = classify(&self.text.as_bytes()[start..end]);
        if end == start || matches!(self.byte(end), b'.' | b'}') {
            self.name_before_mark(kind, start, end)
        } else {
            (kind, end)
        }
    }

    /// The token that starts with a run of name characters, if that is empty or stands before `.` or `}`.
    #[inline(never)]
    fn name_before_mark(&self, mut kind: Kind, start: usize, mut end: usize) -> (Kind, usize) {
        if end == start {
            return (Kind::Fault(Fault::Unprintable), start + self.char_at(start).len_utf8());
        }
        match self.byte(end) {
            b'.' if kind != Kind::Underscore && self.starts_name(end + 1) => {
                while self.byte(end) == b'.' && self.starts_name(end + 1) {
                    end = self.name_end(end + 1);
                }
                let is_float = kind == Kind::Integer && classify_number(&self.text[start..end]) == Kind::Float;
                kind = if is_float { Kind::Float } else { Kind::QualifiedName };
            }
            b'}' if self.byte(end - 1) == b'-' => return (Kind::Fault(Fault::StrayCommentEnd), end + 1),
            _ => {}
        }
        (kind, end)
    }

    fn starts_name(&self, at: usize) -> bool {
        match self.byte(at) {
            byte if STARTS_NAME[byte as usize] && byte != b'_' => true,
            b'\'' => false,
            b'_' => self.name_end(at) > at + 1,
            b'\\' => self.byte(at + 1) != b'_' && !self.char_at(at + 1).is_alphabetic() && self.name_end(at) > at + 1,
            _ => self.name_end(at) > at,
        }
    }

    #[inline(always)]
    fn name_end(&self, mut at: usize) -> usize {
        while let Some(count) = self.block(at).map(plain_ascii) {
            at += count;
            if count < 16 {
                if self.byte(at).is_ascii() {
                    return at;
                }
                break;
            }
        }
        self.wide_name_end(at)
    }

    fn wide_name_end(&self, mut at: usize) -> usize {
        loop {
            while PLAIN[self.byte(at) as usize] {
                at += 1;
            }
            match self.byte(at) {
                0..0x80 => return at,
                0xE2 if self.byte(at + 1) > 0x81 => at += 3,
                _ => match self.char_at(at) {
                    c if c.is_whitespace() || is_unprintable(c) => return at,
                    c => at += c.len_utf8(),
                },
            }
        }
    }

    /// The end of a bracketed text that may hold others of its kind.
    fn nested(&self, start: usize, open: [u8; 2], close: [u8; 2]) -> Option<usize> {
        let (mut at, mut depth) = (start + 2, 1usize);
        while depth > 0 {
            at += memchr::memchr2(open[0], close[0], self.text.as_bytes().get(at..)?)?;
            match [self.byte(at), self.byte(at + 1)] {
                pair if pair == open => (at, depth) = (at + 2, depth + 1),
                pair if pair == close => (at, depth) = (at + 2, depth - 1),
                _ => at += 1,
            }
        }
        Some(at)
    }

    fn pragma(&self, start: usize) -> (Kind, usize) {
        let (mut at, mut depth) = (start + 3, 1usize);
        // Any word but a string literal runs on to the next white space.
        let ends_word = |c: char| c.is_whitespace() || c == '"';
        while depth > 0 {
            match &self.text.as_bytes()[at.min(self.text.len())..] {
                [] => return (Kind::Fault(Fault::OpenPragma), start + 1),
                [b'#', b'-', b'}', ..] if !self.text[..at].ends_with(ends_word) => {
                    return (Kind::Fault(Fault::JoinedPragmaEnd), at + 3);
                }
                [b'#', b'-', b'}', ..] => (at, depth) = (at + 3, depth - 1),
                [b'{', b'-', b'#', ..] => (at, depth) = (at + 3, depth + 1),
                _ => at += 1,
            }
        }
        (Kind::Pragma, at)
    }

    fn quoted(&self, mut at: usize, quote: u8) -> Option<usize> {
        loop {
            match *self.text.as_bytes().get(at)? {
                byte if byte == quote => return Some(at + 1),
                b'\\' if self.byte(at + 1).is_ascii_whitespace() => {
                    at += 2 + memchr::memchr(b'\\', &self.text.as_bytes()[at + 1..])?;
                }
                b'\\' if self.byte(at + 1) == b'^' => at += 3,
                b'\\' => at += 2,
                _ => at += 1,
            }
        }
    }

    /// The words of a pragma: runs without white space, or string literals. A pragma holds no comments.
    pub(crate) fn pragma_words(text: &'a str, pragma: Span) -> Vec<(&'a str, Span)> {
        let end = (pragma.end as usize).saturating_sub(3);
        let lexer = Lexer::new(&text[..end], 0);
        let mut at = pragma.start as usize + 3;
        let mut words = Vec::new();
        while let Some(skipped) = text.get(at..end).and_then(|rest| rest.find(|c: char| !c.is_whitespace())) {
            let start = at + skipped;
            let rest = &text[start..end];
            let string_end = rest.starts_with('"').then(|| lexer.quoted(start + 1, b'"')).flatten();
            at = string_end.unwrap_or_else(|| start + rest.find(char::is_whitespace).unwrap_or(rest.len()));
            words.push((&text[start..at], Span { start: start as u32, end: at as u32 }));
        }
        words
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_block_stops_where_the_table_does() {
        for byte in 0..=u8::MAX {
            let mut bytes = [b'a'; 16];
            bytes[5] = byte;
            assert_eq!(plain_ascii(u8x16::from_array(bytes)) == 16, byte.is_ascii() && PLAIN[byte as usize], "{byte}");
        }
    }

    #[test]
    fn lines_and_columns_are_the_same_at_any_distance() {
        for (blanks, indent, rest) in (0..40).flat_map(|n| [(n, 0, 0), (0, n, 0), (n, n, 20), (3, n, 20)]) {
            let text = format!("a{}\n{}b{}", " ".repeat(blanks), " ".repeat(indent), " ".repeat(rest));
            let mut lexer = Lexer::new(&text, 0);
            let (first, second) = (lexer.next(), lexer.next());
            assert!(!first.starts_line && second.starts_line);
            assert_eq!(lexer.column(second), indent as u32 + 1);
        }
    }
}
