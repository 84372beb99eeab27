//! Pragmas: their keywords and the shapes of their arguments.

use super::{Parser, syntax_error};
use crate::diagnostic::{Fallible, Problem, Span};
use crate::syntax::concrete::*;
use crate::syntax::layout::Cursor;
use crate::syntax::lexer::Lexer;
use crate::syntax::literal;
use crate::syntax::token::{Fault, Kind};

/// One argument of a pragma, or all the remaining ones.
#[derive(Clone, Copy)]
enum Slot {
    Word,
    Words,
    Name,
    Names,
    String,
}

fn shape(keyword: &str) -> Option<(PragmaKind, &'static [Slot])> {
    Some(match keyword {
        "BUILTIN" => (PragmaKind::Builtin, &[Slot::Word, Slot::Name]),
        "CATCHALL" => (PragmaKind::Catchall, &[]),
        "COMPILE" => (PragmaKind::Compile, &[Slot::Word, Slot::Name, Slot::Words]),
        "DISPLAY" => (PragmaKind::Display, &[Slot::Words]),
        "ETA" => (PragmaKind::Eta, &[Slot::Name]),
        "FOREIGN" => (PragmaKind::Foreign, &[Slot::Word, Slot::Words]),
        "INCOHERENT" => (PragmaKind::Incoherent, &[Slot::Names]),
        "INJECTIVE" => (PragmaKind::Injective, &[Slot::Name]),
        "INJECTIVE_FOR_INFERENCE" => (PragmaKind::InjectiveForInference, &[Slot::Name]),
        "INLINE" => (PragmaKind::Inline, &[Slot::Name]),
        "MEASURE" => (PragmaKind::Measure, &[Slot::Word]),
        "NOINLINE" => (PragmaKind::NoInline, &[Slot::Name]),
        "STATIC" | "NOT_PROJECTION_LIKE" => (PragmaKind::Hint, &[Slot::Name]),
        "NO_POSITIVITY_CHECK" => (PragmaKind::NoPositivityCheck, &[]),
        "NO_UNIVERSE_CHECK" => (PragmaKind::NoUniverseCheck, &[]),
        "NON_COVERING" => (PragmaKind::NonCovering, &[]),
        "NON_TERMINATING" | "NO_TERMINATION_CHECK" => (PragmaKind::NonTerminating, &[]),
        "OPTIONS" => (PragmaKind::Options, &[Slot::Words]),
        "OVERLAPPABLE" => (PragmaKind::Overlappable, &[Slot::Names]),
        "OVERLAPPING" => (PragmaKind::Overlapping, &[Slot::Names]),
        "OVERLAPS" => (PragmaKind::Overlaps, &[Slot::Names]),
        "POLARITY" => (PragmaKind::Polarity, &[Slot::Name, Slot::Words]),
        "REWRITE" => (PragmaKind::Rewrite, &[Slot::Names]),
        "TERMINATING" => (PragmaKind::Terminating, &[]),
        "WARNING_ON_IMPORT" => (PragmaKind::WarningOnImport, &[Slot::String]),
        "WARNING_ON_USAGE" => (PragmaKind::WarningOnUsage, &[Slot::Name, Slot::String]),
        _ => return None,
    })
}

impl<'a> Parser<'a> {
    pub(super) fn eat_catchall(&mut self) {
        if self.cursor.kind == Kind::Pragma && self.note_catchall() {
            self.cursor.advance();
        }
    }

    /// Whether the pragma at the cursor is `CATCHALL`.
    fn note_catchall(&mut self) -> bool {
        let span = self.cursor.span();
        let is_catchall = matches!(Lexer::pragma_words(self.text, span)[..], [("CATCHALL", _)]);
        if is_catchall {
            let mut lexer = Lexer::new(self.text, span.end as usize);
            let next = [lexer.next(), lexer.next()].into_iter().find(|token| token.kind != Kind::Semicolon);
            self.catchalls.extend(next.map(|token| (token.span.start, span)));
        }
        is_catchall
    }

    pub(super) fn pragma(&mut self) -> Fallible<DeclKind<'a>> {
        self.note_catchall();
        let span = self.cursor.advance();
        let words = Lexer::pragma_words(self.text, span);
        let mut gaps = words
            .iter()
            .map(|(_, word)| word.end)
            .zip(words.iter().skip(1).map(|(_, word)| word.start).chain([span.end]));
        if let Some((start, end)) = gaps.find(|&(start, end)| self.slice(Span { start, end }).contains('\t')) {
            let (code, message) = Fault::Tab.describe();
            return Err(Problem::error(code, Span { start, end }, message));
        }
        let mut words = words.into_iter();
        let (keyword, keyword_span) = words.next().unwrap_or(("", span));
        let Some((kind, slots)) = shape(keyword) else {
            return Err(syntax_error(keyword_span, format!("`{keyword}` is not a pragma")));
        };
        let malformed = || syntax_error(span, format!("this `{keyword}` pragma has the wrong arguments"));
        let (mut names, mut arguments) = (Vec::new(), Vec::new());
        for slot in slots {
            match slot {
                Slot::Word => arguments.push(words.next().ok_or_else(malformed)?.0),
                Slot::Words => arguments.extend(words.by_ref().map(|(word, _)| word)),
                Slot::Name => names.push(self.pragma_name(words.next().ok_or_else(malformed)?.1)?),
                Slot::Names => {
                    for (_, span) in words.by_ref() {
                        names.push(self.pragma_name(span)?);
                    }
                }
                Slot::String => {
                    let quoted = words.next().and_then(|(word, _)| word.strip_prefix('"')?.strip_suffix('"'));
                    arguments.push(self.arena.alloc_str(&quoted.and_then(literal::string).ok_or_else(malformed)?));
                }
            }
        }
        if words.next().is_some() || (matches!(slots, [Slot::Names]) && names.is_empty() && kind != PragmaKind::Rewrite)
        {
            return Err(malformed());
        }
        self.declared += 1;
        let display = if kind == PragmaKind::Display { Some(self.display(keyword_span.end, span)?) } else { None };
        let (names, arguments) = (self.arena.alloc_slice_copy(&names), self.arena.alloc_slice_copy(&arguments));
        Ok(DeclKind::Pragma(self.arena.alloc(Pragma { kind, keyword, names, arguments, display })))
    }

    fn pragma_name(&mut self, span: Span) -> Fallible<Path<'a>> {
        let token = Lexer::new(&self.text[..span.end as usize], span.start as usize).next();
        match token.kind {
            Kind::Name | Kind::QualifiedName if token.span == span => self.path_at(span),
            _ => Err(syntax_error(span, "expected a name")),
        }
    }

    fn display(&mut self, start: u32, pragma: Span) -> Fallible<&'a [Expr<'a>; 2]> {
        let inner = Cursor::new(&self.text[..pragma.end as usize - 3], start as usize);
        let outer = std::mem::replace(&mut self.cursor, inner);
        let sides = self.row().and_then(|lhs| {
            self.expect(Kind::Equals, "`=`")?;
            let rhs = self.expr()?;
            self.expect(Kind::End, "`#-}`")?;
            Ok([lhs, rhs])
        });
        self.cursor = outer;
        Ok(self.arena.alloc(sides?))
    }
}
