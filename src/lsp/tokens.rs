//! Semantic tokens: the lexer's tokens, with each name coloured by what it refers to.

use lsp_types::{SemanticToken, SemanticTokenType, SemanticTokens, SemanticTokensLegend, SemanticTokensParams};

use super::Reply;
use super::text::{Positions, slice};
use super::workspace::Workspace;
use crate::diagnostic::Span;
use crate::driver::Module;
use crate::scope::{Category, Occurrence, Referent};
use crate::syntax::lexer::Lexer;
use crate::syntax::token::{Kind, Token};

const TYPES: [SemanticTokenType; 13] = [
    SemanticTokenType::COMMENT,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::KEYWORD,
    SemanticTokenType::MACRO,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::NUMBER,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::STRING,
    SemanticTokenType::TYPE,
    SemanticTokenType::TYPE_PARAMETER,
    SemanticTokenType::VARIABLE,
];

pub(super) fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers: Vec::new() }
}

fn name_type(module: Module<'_>, occurrence: &Occurrence) -> SemanticTokenType {
    let definition = if let Referent::Name(name) = occurrence.referents[0] { module.definition(name) } else { None };
    match occurrence.category {
        Category::Function if definition.is_some_and(|it| it.data().is_some() || it.record().is_some()) => {
            SemanticTokenType::TYPE
        }
        Category::Function => SemanticTokenType::FUNCTION,
        Category::Data | Category::Record | Category::Sort => SemanticTokenType::TYPE,
        Category::Variable => SemanticTokenType::VARIABLE,
        Category::Generalizable => SemanticTokenType::TYPE_PARAMETER,
        Category::Constructor => SemanticTokenType::ENUM_MEMBER,
        Category::Field => SemanticTokenType::PROPERTY,
        Category::Module => SemanticTokenType::NAMESPACE,
    }
}

fn token_type(module: Module<'_>, token: Token) -> Option<SemanticTokenType> {
    Some(match token.kind {
        Kind::Name | Kind::QualifiedName => {
            name_type(module, module.index().at(token.span.start).filter(|it| it.span == token.span)?)
        }
        Kind::Integer | Kind::Float => SemanticTokenType::NUMBER,
        Kind::Char | Kind::String => SemanticTokenType::STRING,
        Kind::Pragma | Kind::Hole => SemanticTokenType::MACRO,
        Kind::Fault(_) => return None,
        _ if slice(module.text(), token.span).starts_with(char::is_alphabetic) => SemanticTokenType::KEYWORD,
        _ => SemanticTokenType::OPERATOR,
    })
}

/// The protocol's encoding, in which each token is on one line and is placed from the one before.
struct Encoder<'t> {
    code: &'t str,
    positions: Positions<'t>,
    last: lsp_types::Position,
    data: Vec<SemanticToken>,
}

impl Encoder<'_> {
    fn push(&mut self, span: Span, kind: &SemanticTokenType) {
        let mut offset = span.start as usize;
        for line in slice(self.code, span).split_inclusive('\n') {
            let start = offset + line.len() - line.trim_start().len();
            offset += line.len();
            if line.trim().is_empty() {
                continue;
            }
            let position = self.positions.position(start as u32);
            let delta_line = position.line - self.last.line;
            self.data.push(SemanticToken {
                delta_line,
                delta_start: position.character - if delta_line == 0 { self.last.character } else { 0 },
                length: line.trim().encode_utf16().count() as u32,
                token_type: TYPES.iter().position(|known| known == kind).unwrap_or_default() as u32,
                token_modifiers_bitset: 0,
            });
            self.last = position;
        }
    }
}

pub(super) fn all(workspace: &mut Workspace, params: SemanticTokensParams) -> Reply<Option<SemanticTokens>> {
    workspace.check()?;
    let Some(module) = workspace.module(&params.text_document.uri) else { return Ok(None) };
    let code = module.code();
    let positions = Positions::new(module.text());
    let (mut encoder, mut done) = (Encoder { code: &code, positions, last: Default::default(), data: Vec::new() }, 0);
    for token in Lexer::tokens(&code) {
        // Whatever the lexer passes over is white space or a comment.
        encoder.push(Span { start: done, end: token.span.start }, &SemanticTokenType::COMMENT);
        token_type(module, token).into_iter().for_each(|kind| encoder.push(token.span, &kind));
        done = token.span.end;
    }
    encoder.push(Span { start: done, end: code.len() as u32 }, &SemanticTokenType::COMMENT);
    Ok(Some(SemanticTokens { result_id: None, data: encoder.data }))
}
