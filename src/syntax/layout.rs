//! The layout rule: a cursor over the tokens that shows where indented blocks continue and end.

use super::lexer::Lexer;
use super::token::{Kind, Token};
use crate::diagnostic::Span;

#[derive(Clone, Copy)]
struct Block {
    column: u32,
    /// A block that starts on its keyword's line does not bound the blocks opened in it until a line has ended,
    /// which is what lets `private postulate` share one indented block.
    confirmed: bool,
}

pub(crate) struct Cursor<'a> {
    lexer: Lexer<'a>,
    blocks: Vec<Block>,
    token: Token,
    /// The token's own kind, or the layout token that stands before it.
    pub(crate) kind: Kind,
    /// Where the last token taken ends.
    pub(crate) previous_end: u32,
}

impl<'a> Cursor<'a> {
    /// A cursor at the offset `at`, outside any block.
    pub(crate) fn new(text: &'a str, at: usize) -> Cursor<'a> {
        let mut lexer = Lexer::new(text, at);
        let token = lexer.next();
        Cursor { lexer, blocks: Vec::new(), token, kind: token.kind, previous_end: at as u32 }
    }

    /// Opens the block of a whole file.
    pub(crate) fn open_file(&mut self) {
        let column = self.lexer.column(self.token);
        self.blocks.push(Block { column, confirmed: true });
    }

    /// The next token of the text, whatever layout puts before it.
    pub(crate) fn token(&self) -> Token {
        self.token
    }

    pub(crate) fn span(&self) -> Span {
        self.token.span
    }

    /// The kind of the token after this one, ignoring layout.
    pub(crate) fn peek(&self) -> Kind {
        self.lexer.clone().next().kind
    }

    /// Takes the current token, which is not [`Kind::EndBlock`], and gives its place.
    #[inline]
    pub(crate) fn advance(&mut self) -> Span {
        let span = self.token.span;
        if self.kind == Kind::NextLine {
            self.kind = self.token.kind;
            return span;
        }
        self.read();
        if self.token.starts_line {
            self.confirm(u32::MAX);
            self.place();
        }
        span
    }

    #[inline]
    fn read(&mut self) {
        self.previous_end = self.token.span.end;
        self.token = self.lexer.next();
        self.kind = self.token.kind;
    }

    /// Applies the offside rule to a token that starts a line.
    fn place(&mut self) {
        self.kind = self.token.kind;
        if let Some(block) = self.blocks.last().filter(|_| !matches!(self.token.kind, Kind::End | Kind::Fault(_))) {
            match self.lexer.column(self.token).cmp(&block.column) {
                std::cmp::Ordering::Less => self.kind = Kind::EndBlock,
                std::cmp::Ordering::Equal => self.kind = Kind::NextLine,
                std::cmp::Ordering::Greater => {}
            }
        }
    }

    #[inline]
    fn confirm(&mut self, mut bound: u32) {
        for block in self.blocks.iter_mut().rev() {
            if block.confirmed || block.column >= bound {
                break;
            }
            block.confirmed = true;
            bound = block.column;
        }
    }

    /// Takes a layout keyword and opens its block.
    pub(crate) fn open_block(&mut self) {
        self.read();
        let column = self.lexer.column(self.token);
        let bound = self.blocks.iter().rev().find(|block| block.confirmed).map_or(0, |block| block.column);
        let confirmed = self.token.starts_line;
        if column <= bound || self.kind == Kind::End {
            self.blocks.push(Block { column: u32::MAX, confirmed: true });
            self.kind = Kind::EndBlock;
            return;
        }
        if confirmed {
            self.confirm(column);
        }
        self.blocks.push(Block { column, confirmed });
    }

    /// Ends the innermost block: at its end, or at a token that cannot continue it, such as `in`.
    pub(crate) fn close_block(&mut self) {
        self.blocks.pop();
        if self.kind == Kind::EndBlock {
            self.place();
        }
    }

    pub(crate) fn depth(&self) -> usize {
        self.blocks.len()
    }

    /// After an error, skips to the next line of the block at `depth`, or to that block's end.
    pub(crate) fn recover(&mut self, depth: usize) {
        self.blocks.truncate(depth);
        if matches!(self.kind, Kind::NextLine | Kind::EndBlock) {
            self.place();
        }
        while !matches!(self.kind, Kind::NextLine | Kind::EndBlock | Kind::End) {
            self.advance();
        }
    }
}
