//! What the fuzz targets run. Each function takes any bytes, and panics only on a fault in the checker.

use std::num::NonZeroUsize;

use bumpalo::Bump;

use crate::diagnostic::{Span, render};
use crate::driver::{Config, library_file};
use crate::options::Limits;
use crate::syntax::layout::Cursor;
use crate::syntax::lexer::Lexer;
use crate::syntax::token::Kind;
use crate::syntax::{self, literate, source};

fn text_of(bytes: &[u8]) -> String {
    source::decode(bytes.to_vec()).text
}

fn assert_inside(text: &str, span: Span) {
    assert!(text.get(span.start as usize..span.end as usize).is_some(), "{span:?} is not a part of the text");
}

/// Tokens are parts of the text, in order, and come to an end.
pub fn lexer(bytes: &[u8]) {
    let text = text_of(bytes);
    syntax::scan(&text).imports.iter().for_each(|import| assert_inside(&text, import.span));
    let mut lexer = Lexer::new(&text, 0);
    let mut previous_end = 0;
    for _ in 0..=text.len() {
        let token = lexer.next();
        assert_inside(&text, token.span);
        assert!(token.span.start >= previous_end && lexer.column(token) >= 1);
        previous_end = token.span.end;
        if token.kind == Kind::End {
            return;
        }
    }
    panic!("there are more tokens than bytes");
}

/// The layout rule comes to the end of the text, and closes only blocks that are open.
pub fn layout(bytes: &[u8]) {
    let text = text_of(bytes);
    let mut cursor = Cursor::new(&text, 0);
    cursor.open_file();
    for _ in 0..=3 * text.len() {
        match cursor.kind {
            Kind::End => return,
            Kind::EndBlock => {
                assert!(cursor.depth() > 0);
                cursor.close_block();
            }
            Kind::Where | Kind::Let | Kind::Do | Kind::Private | Kind::Field => cursor.open_block(),
            _ => _ = cursor.advance(),
        }
    }
    panic!("the layout rule does not advance");
}

/// Syntax errors are at places in the text.
pub fn parser(bytes: &[u8]) {
    let text = text_of(bytes);
    let arena = Bump::new();
    let (file, problems) = syntax::parse(&text, &arena, &Limits::default());
    assert!(file.is_some() || !problems.is_empty());
    problems.iter().for_each(|problem| assert_inside(&text, problem.span));
}

/// Every literate form keeps each byte or blanks it, and keeps every line end.
pub fn literate(bytes: &[u8]) {
    let text = text_of(bytes);
    for (_, format) in literate::EXTENSIONS {
        let code = literate::code(&text, format);
        assert_eq!(code.len(), text.len());
        assert!(code.bytes().zip(text.bytes()).all(|(new, old)| new == old || (new == b' ' && old != b'\n')));
    }
}

/// Faults in a library file are at places in it.
pub fn library_file(bytes: &[u8]) {
    let text = text_of(bytes);
    match library_file::parse(&text) {
        Ok(fields) => assert!(fields.name.starts_with(library_file::split_version(&fields.name).0)),
        Err(problem) => assert_inside(&text, problem.span),
    }
    for entry in library_file::entries(&text) {
        assert!(library_file::expand(entry, |_| None).len() <= entry.len());
    }
}

/// The whole check has no internal error, and its diagnostics can be printed.
pub fn check(bytes: &[u8]) {
    let name = syntax::scan(&text_of(bytes)).name.map_or("M".to_owned(), |header| header.text.replace('.', "/"));
    let mut config = Config::new().no_libraries().jobs(NonZeroUsize::MIN).text(format!("{name}.agda"), bytes);
    config.settings.limits = Limits { steps: 200_000, nodes: 500_000, ..Limits::default() };

    for diagnostic in config.check().iter().flat_map(|report| report.diagnostics()) {
        assert_ne!(diagnostic.code, "internal", "{diagnostic}");
        assert!(diagnostic.to_string().contains(diagnostic.code) && !render::github(diagnostic).contains('\n'));
    }
}
