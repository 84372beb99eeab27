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
#[inline(always)]
pub(crate) fn classify(run: &[u8]) -> Kind {
    match *run {
        [byte] => SINGLE_BYTES[byte as usize],
        [b'a'..=b'w', ..] if run.len() <= "no-eta-equality".len() => keyword(run),
        [b'-', b'>'] => Kind::Arrow,
        [b'0'..=b'9' | b'-', ..] => std::str::from_utf8(run).map_or(Kind::Name, super::literal::classify_number),
        [0xCE, 0xBB] => Kind::Lambda,
        [0xE2, second, third] => match char::from_u32(0x2000 | u32::from(second & 0x3F) << 6 | u32::from(third & 0x3F))
        {
            Some('→') => Kind::Arrow,
            Some('∀') => Kind::Forall,
            Some('…') => Kind::Ellipsis,
            Some('⦃') => Kind::OpenInstance,
            Some('⦄') => Kind::CloseInstance,
            Some('⦇') => Kind::OpenIdiom,
            Some('⦈') => Kind::CloseIdiom,
            _ => Kind::Name,
        },
        [0xE2, ..] if run == "⦇⦈".as_bytes() => Kind::EmptyIdiom,
        _ => Kind::Name,
    }
}

const SINGLE_BYTES: [Kind; 256] = {
    let mut table = [Kind::Name; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] = match byte as u8 {
            b'0'..=b'9' => Kind::Integer,
            b':' => Kind::Colon,
            b'=' => Kind::Equals,
            b'_' => Kind::Underscore,
            b'|' => Kind::Bar,
            b'?' => Kind::Hole,
            b'\\' => Kind::Lambda,
            _ => Kind::Name,
        };
        byte += 1;
    }
    table
};

fn keyword(run: &[u8]) -> Kind {
    match run {
        b"abstract" => Kind::Abstract,
        b"codata" => Kind::Codata,
        b"coinductive" => Kind::Coinductive,
        b"constructor" => Kind::Constructor,
        b"data" => Kind::Data,
        b"do" => Kind::Do,
        b"eta-equality" => Kind::EtaEquality,
        b"field" => Kind::Field,
        b"forall" => Kind::Forall,
        b"hiding" => Kind::Hiding,
        b"import" => Kind::Import,
        b"in" => Kind::In,
        b"inductive" => Kind::Inductive,
        b"infix" => Kind::Infix,
        b"infixl" => Kind::InfixLeft,
        b"infixr" => Kind::InfixRight,
        b"instance" => Kind::Instance,
        b"interleaved" => Kind::Interleaved,
        b"let" => Kind::Let,
        b"macro" => Kind::Macro,
        b"module" => Kind::Module,
        b"mutual" => Kind::Mutual,
        b"no-eta-equality" => Kind::NoEtaEquality,
        b"opaque" => Kind::Opaque,
        b"open" => Kind::Open,
        b"overlap" => Kind::Overlap,
        b"pattern" => Kind::Pattern,
        b"postulate" => Kind::Postulate,
        b"primitive" => Kind::Primitive,
        b"private" => Kind::Private,
        b"public" => Kind::Public,
        b"quote" | b"quoteTerm" | b"unquote" | b"unquoteDecl" | b"unquoteDef" | b"tactic" => Kind::Reflection,
        b"record" => Kind::Record,
        b"renaming" => Kind::Renaming,
        b"rewrite" => Kind::Rewrite,
        b"syntax" => Kind::Syntax,
        b"unfolding" => Kind::Unfolding,
        b"using" => Kind::Using,
        b"variable" => Kind::Variable,
        b"where" => Kind::Where,
        b"with" => Kind::With,
        _ => Kind::Name,
    }
}
