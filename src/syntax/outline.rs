//! What the driver needs before a file can be checked: its name, its options and its imports.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::lexer::Lexer;
use super::token::{Kind, Token};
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
pub(crate) fn scan(text: &str) -> Outline {
    let mention = |token: Token| {
        let Span { start, end } = token.span;
        let is_name = matches!(token.kind, Kind::Name | Kind::QualifiedName);
        is_name.then(|| Mention { text: text[start as usize..end as usize].to_owned(), span: token.span })
    };
    let (imports, mut hazard) = (possible_imports(text.as_bytes()), 0);
    let last_import = imports.last().map_or(0, |&offset| offset as u32);
    let mut outline = Outline::default();
    let mut lexer = Lexer::new(text, 0);
    let mut token = lexer.next();
    let margin = lexer.column(token);
    let mut stage = Stage::Options;
    let mut starts_declaration = true;
    while token.kind != Kind::End && (stage != Stage::Body || token.span.start <= last_import) {
        if token.kind == Kind::Import {
            outline.imports.extend(mention(lexer.clone().next()));
        }
        if starts_declaration && stage != Stage::Body {
            stage = match token.kind {
                Kind::Pragma => note_pragma(text, token.span, stage, &mut outline),
                Kind::Module if is_header(lexer.clone()) => {
                    outline.name = mention(after_attributes(lexer.clone()));
                    Stage::Body
                }
                Kind::Module | Kind::Open | Kind::Import => Stage::Preamble,
                Kind::Private if is_preamble_block(lexer.clone(), margin) => Stage::Preamble,
                _ => Stage::Body,
            };
        }
        if stage == Stage::Body && token.span.end as usize > hazard {
            hazard = next_hazard(text.as_bytes(), token.span.end as usize, &imports);
            lexer.skip_to_line_of(hazard);
        }
        token = lexer.next();
        starts_declaration = stage != Stage::Body && token.starts_line && lexer.column(token) <= margin;
    }
    outline
}

/// The first offset, from `from` on, at which an `import` or something that can span lines may start. The lines before
/// its own need not be read.
fn next_hazard(text: &[u8], from: usize, imports: &[usize]) -> usize {
    let import = imports.get(imports.partition_point(|&at| at < from)).map_or(text.len(), |&at| at);
    let marks = memchr::memchr3_iter(b'{', b'"', b'\'', &text[from..import]);
    marks
        .map(|at| from + at)
        .find(|&at| text[at] != b'{' || matches!(text.get(at + 1), Some(b'-' | b'!')))
        .unwrap_or(import)
}

/// Every `import` starts at one of these offsets.
fn possible_imports(text: &[u8]) -> Vec<usize> {
    static FINDER: LazyLock<Finder<'static>> = LazyLock::new(|| Finder::new("import"));
    let stands_alone = |at: &usize| text.get(at + "import".len()).is_none_or(|next| !next.is_ascii_alphanumeric());
    FINDER.find_iter(text).filter(stands_alone).collect()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Options,
    Preamble,
    Body,
}

fn note_pragma(text: &str, span: Span, stage: Stage, outline: &mut Outline) -> Stage {
    match Lexer::pragma_words(text, span).split_first() {
        Some((("OPTIONS", _), flags)) => {
            if stage == Stage::Options {
                let flags = flags.iter().map(|&(flag, span)| Mention { text: flag.to_owned(), span }).collect();
                outline.options.push(OptionsPragma { span, flags });
            }
            stage
        }
        Some((("BUILTIN", _), _)) => Stage::Preamble,
        _ => Stage::Body,
    }
}

/// The next token that is no part of an attribute, such as `@0`.
fn after_attributes(mut lexer: Lexer<'_>) -> Token {
    loop {
        match lexer.next() {
            token if token.kind == Kind::At => _ = lexer.next(),
            token => return token,
        }
    }
}

/// After `module`: whether this is a module with a body, not an application.
fn is_header(mut lexer: Lexer<'_>) -> bool {
    let mut depth = 0i64;
    loop {
        match lexer.next().kind {
            Kind::OpenParen | Kind::OpenBrace => depth += 1,
            Kind::CloseParen | Kind::CloseBrace => depth -= 1,
            Kind::OpenInstance => depth += 2,
            Kind::CloseInstance => depth -= 2,
            Kind::Equals if depth <= 0 => return false,
            Kind::Where if depth <= 0 => return true,
            Kind::End => return true,
            _ => {}
        }
    }
}

/// After `private`: whether the block holds only what may precede a header.
fn is_preamble_block(mut lexer: Lexer<'_>, margin: u32) -> bool {
    let mut token = lexer.next();
    let indent = lexer.column(token);
    let mut column = indent;
    while token.kind != Kind::End && column > margin {
        match token.kind {
            _ if column > indent => {}
            Kind::Open | Kind::Import | Kind::Private => {}
            Kind::Module if !is_header(lexer.clone()) => {}
            _ => return false,
        }
        token = lexer.next();
        column = if token.starts_line { lexer.column(token) } else { u32::MAX };
    }
    true
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_import_counts_only_outside_comments_holes_and_literals() {
        let text = "module M where\nx = y\n{- a\nimport No\n-}\nf {a} = \"\\\n import No \\\"\nimport A\n-- {-\nimport\n  B\n\
                    z = '\"'\nimport C\nh = {!\nimport No\n!}\nimportant = x' -- import No\n  where open import D";
        assert_eq!(scan(text).imports.into_iter().map(|it| it.text).collect::<Vec<_>>(), ["A", "B", "C", "D"]);
    }
}
