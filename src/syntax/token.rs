//! Tokens, and the spellings that are reserved.

use crate::diagnostic::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    QualifiedName,
    Integer,
    Float,
    Char,
    String,
    Hole,
    /// A whole `{-# … #-}`.
    Pragma,

    Abstract,
    Codata,
    Coinductive,
    Constructor,
    Data,
    Do,
    EtaEquality,
    Field,
    Forall,
    Hiding,
    Import,
    In,
    Inductive,
    Infix,
    InfixLeft,
    InfixRight,
    Instance,
    Interleaved,
    Let,
    Macro,
    Module,
    Mutual,
    NoEtaEquality,
    Opaque,
    Open,
    Overlap,
    Pattern,
    Postulate,
    Primitive,
    Private,
    Public,
    Record,
    /// `quote`, `unquote`, `tactic` and their kin.
    Reflection,
    Renaming,
    Rewrite,
    Syntax,
    Unfolding,
    Using,
    Variable,
    Where,
    With,

    Arrow,
    At,
    Bar,
    Colon,
    Dot,
    DotDot,
    Ellipsis,
    Equals,
    Lambda,
    Semicolon,
    Underscore,
    OpenParen,
    CloseParen,
    OpenBrace,
    CloseBrace,
    OpenInstance,
    /// `⦄` only: `}}` is two tokens, since it may close two records.
    CloseInstance,
    OpenIdiom,
    CloseIdiom,
    EmptyIdiom,

    /// Made by layout: a line starts at the column of the block.
    NextLine,
    /// Made by layout: a line starts left of the block.
    EndBlock,
    /// Text that is no token. Nothing after it is read.
    Fault(Fault),
    End,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fault {
    Tab,
    Unprintable,
    OpenComment,
    StrayCommentEnd,
    OpenPragma,
    JoinedPragmaEnd,
    OpenHole,
    OpenLiteral,
}

impl Fault {
    pub(crate) fn describe(self) -> (&'static str, &'static str) {
        match self {
            Fault::Tab => ("tab", "a tab is not allowed in code; replace it with spaces"),
            Fault::Unprintable => ("lexical-error", "this character is not allowed in code"),
            Fault::OpenComment => ("lexical-error", "this comment is never closed with `-}`"),
            Fault::StrayCommentEnd => ("lexical-error", "this `-}` closes no comment"),
            Fault::OpenPragma => ("lexical-error", "this pragma is never closed with `#-}`"),
            Fault::JoinedPragmaEnd => ("lexical-error", "this pragma needs a space before its `#-}`"),
            Fault::OpenHole => ("lexical-error", "this hole is never closed with `!}`"),
            Fault::OpenLiteral => ("lexical-error", "this literal is never closed"),
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub(crate) kind: Kind,
    pub(crate) starts_line: bool,
    pub(crate) span: Span,
}

/// What an unqualified run of name characters is.
#[inline]
pub(crate) fn classify(text: &str) -> Kind {
    let bytes = text.as_bytes();
    match bytes.first() {
        Some(b'a'..=b'w') if bytes.len() > 1 => keyword(text),
        Some(b'0'..=b'9') => super::literal::classify_number(text),
        Some(b'-') if text == "->" => Kind::Arrow,
        Some(b'-') => super::literal::classify_number(text),
        Some(0xCE) if text == "λ" => Kind::Lambda,
        Some(0xE2) => match text {
            "→" => Kind::Arrow,
            "∀" => Kind::Forall,
            "…" => Kind::Ellipsis,
            "⦃" => Kind::OpenInstance,
            "⦄" => Kind::CloseInstance,
            "⦇" => Kind::OpenIdiom,
            "⦈" => Kind::CloseIdiom,
            "⦇⦈" => Kind::EmptyIdiom,
            _ => Kind::Name,
        },
        _ => match bytes {
            b":" => Kind::Colon,
            b"=" => Kind::Equals,
            b"_" => Kind::Underscore,
            b"|" => Kind::Bar,
            b"?" => Kind::Hole,
            b"\\" => Kind::Lambda,
            _ => Kind::Name,
        },
    }
}

fn keyword(text: &str) -> Kind {
    match text {
        "abstract" => Kind::Abstract,
        "codata" => Kind::Codata,
        "coinductive" => Kind::Coinductive,
        "constructor" => Kind::Constructor,
        "data" => Kind::Data,
        "do" => Kind::Do,
        "eta-equality" => Kind::EtaEquality,
        "field" => Kind::Field,
        "forall" => Kind::Forall,
        "hiding" => Kind::Hiding,
        "import" => Kind::Import,
        "in" => Kind::In,
        "inductive" => Kind::Inductive,
        "infix" => Kind::Infix,
        "infixl" => Kind::InfixLeft,
        "infixr" => Kind::InfixRight,
        "instance" => Kind::Instance,
        "interleaved" => Kind::Interleaved,
        "let" => Kind::Let,
        "macro" => Kind::Macro,
        "module" => Kind::Module,
        "mutual" => Kind::Mutual,
        "no-eta-equality" => Kind::NoEtaEquality,
        "opaque" => Kind::Opaque,
        "open" => Kind::Open,
        "overlap" => Kind::Overlap,
        "pattern" => Kind::Pattern,
        "postulate" => Kind::Postulate,
        "primitive" => Kind::Primitive,
        "private" => Kind::Private,
        "public" => Kind::Public,
        "quote" | "quoteTerm" | "unquote" | "unquoteDecl" | "unquoteDef" | "tactic" => Kind::Reflection,
        "record" => Kind::Record,
        "renaming" => Kind::Renaming,
        "rewrite" => Kind::Rewrite,
        "syntax" => Kind::Syntax,
        "unfolding" => Kind::Unfolding,
        "using" => Kind::Using,
        "variable" => Kind::Variable,
        "where" => Kind::Where,
        "with" => Kind::With,
        _ => Kind::Name,
    }
}
