//! Takes statements and listed names out of a source file, and leaves every other byte as it is, comments too.

use std::ops::Range;

use super::unused::Removal;
use crate::diagnostic::Span;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, Token};

/// The tokens of a file, and which of them go.
struct Editor<'a> {
    code: &'a str,
    tokens: Vec<Token>,
    goes: Vec<bool>,
}

impl Editor<'_> {
    fn within(&self, span: Span) -> Range<usize> {
        let before = |offset: u32| self.tokens.partition_point(|token| token.span.start < offset);
        before(span.start)..before(span.end)
    }

    fn kind(&self, index: usize) -> Kind {
        self.tokens.get(index).map_or(Kind::End, |token| token.kind)
    }

    fn column(&self, index: usize) -> usize {
        let start = self.tokens.get(index).map_or(0, |token| token.span.start as usize);
        self.code[..start].chars().rev().take_while(|&letter| letter != '\n').count()
    }

    fn remove_statement(&mut self, span: Span) {
        let tokens = self.within(span);
        let end = tokens.end + usize::from(self.kind(tokens.end) == Kind::Semicolon);
        self.goes[tokens.start..end].fill(true);
    }

    /// Takes out the keywords before a statement that has gone, if nothing is left of their blocks.
    fn remove_empty_blocks(&mut self, removal: &Removal) {
        let mut first = self.within(removal.statement).start;
        let next = (first..self.tokens.len()).find(|&index| !self.goes[index]).unwrap_or(self.tokens.len());
        let is_last = |editor: &Self, first: usize| match editor.tokens.get(next) {
            Some(token) => token.starts_line && editor.column(next) < editor.column(first),
            None => true,
        };
        while let Some(keyword) = first.checked_sub(1).filter(|_| is_last(self, first)) {
            match self.kind(keyword) {
                Kind::Private | Kind::Abstract | Kind::Instance | Kind::Mutual => {}
                Kind::Where if removal.is_local => {}
                _ => break,
            }
            (self.goes[keyword], first) = (true, keyword);
        }
    }

    /// Takes the entries that hold these names out of the lists of a statement, each with a semicolon.
    fn remove_names(&mut self, removal: &Removal) {
        for keyword in self.within(removal.statement) {
            if !matches!(self.kind(keyword), Kind::Using | Kind::Renaming) || self.kind(keyword + 1) != Kind::OpenParen
            {
                continue;
            }
            let (mut start, mut last_kept) = (keyword + 2, None);
            for end in keyword + 2..self.tokens.len() {
                let is_close = self.kind(end) == Kind::CloseParen;
                if !is_close && self.kind(end) != Kind::Semicolon {
                    continue;
                }
                let goes = start < end && removal.names.contains(&self.tokens[end - 1].span);
                self.goes[start..end + usize::from(!is_close)].iter_mut().for_each(|it| *it |= goes);
                match last_kept {
                    _ if !goes => last_kept = Some(end),
                    Some(semicolon) if is_close => self.goes[semicolon] = true,
                    None if is_close && self.kind(keyword) == Kind::Renaming => self.goes[keyword..=end].fill(true),
                    _ => {}
                }
                if is_close {
                    break;
                }
                start = end + 1;
            }
        }
    }

    /// The stretches of tokens that go. Only blanks are between the tokens of one.
    fn runs(&self) -> Vec<Range<usize>> {
        let mut runs: Vec<Range<usize>> = Vec::new();
        for (token, _) in self.tokens.iter().zip(&self.goes).filter(|(_, goes)| **goes) {
            let (start, end) = (token.span.start as usize, token.span.end as usize);
            match runs.last_mut() {
                Some(run) if is_gap(&self.code[run.end..start]) => run.end = end,
                _ => runs.push(start..end),
            }
        }
        runs
    }
}

/// Blanks with one line end at most. More would be a paragraph's end, or the prose of a literate file.
fn is_gap(text: &str) -> bool {
    text.trim().is_empty() && text.matches('\n').count() <= 1
}

/// A run with the blanks that go with it: its line if it is alone there, and its paragraph if that is all of it.
fn with_blanks(text: &str, run: Range<usize>) -> Range<usize> {
    let (before, after) = (&text[..run.start], &text[run.end..]);
    let (left, right) = (before.trim_end_matches(' '), after.trim_start_matches(' '));
    let (start, end) = (left.len(), text.len() - right.len());
    let starts_line = left.is_empty() || left.ends_with('\n');
    match right.chars().next() {
        Some('\n') if starts_line && left.ends_with("\n\n") && right.starts_with("\n\n") => start..end + 2,
        Some('\n') if starts_line => start..end + 1,
        // The first entry of a list that goes on below: the next takes its place.
        Some('\n') if left.ends_with('(') && !right.trim_start().starts_with(['-', '{']) => {
            run.start..text.len() - right.trim_start().len()
        }
        Some('\n') | None => start..end,
        Some(')') if starts_line => run.start..end,
        Some(')') => start..run.end,
        Some(_) => run.start..end,
    }
}

/// The ranges of `text` that the removals come to, in order. `code` is the text with any prose blanked.
fn ranges(text: &str, code: &str, removals: &[Removal]) -> Vec<Range<usize>> {
    let tokens: Vec<Token> = Lexer::tokens(code).filter(|token| token.kind != Kind::End).collect();
    let mut editor = Editor { code, goes: vec![false; tokens.len()], tokens };
    let whole = || removals.iter().filter(|removal| removal.names.is_empty());
    removals.iter().filter(|removal| !removal.names.is_empty()).for_each(|removal| editor.remove_names(removal));
    whole().for_each(|removal| editor.remove_statement(removal.statement));
    whole().rev().for_each(|removal| editor.remove_empty_blocks(removal));
    editor.runs().into_iter().map(|run| with_blanks(text, run)).collect()
}

/// `raw` without the removals. `text` is what it decodes to: without a byte-order mark, and with plain line ends.
pub(super) fn apply(raw: &str, text: &str, code: &str, removals: &[Removal]) -> String {
    let mut is_removed = vec![false; text.len()];
    ranges(text, code, removals).into_iter().for_each(|range| is_removed[range].fill(true));
    let mut rest = raw.strip_prefix('\u{feff}').unwrap_or(raw);
    let mut result = raw[..raw.len() - rest.len()].to_owned();
    for (offset, letter) in text.char_indices() {
        let (written, later) = rest.split_at(if rest.starts_with("\r\n") { 2 } else { letter.len_utf8() });
        result.push_str(if is_removed[offset] { "" } else { written });
        rest = later;
    }
    result
}
