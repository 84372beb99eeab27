//! Concrete syntax: a file as it was written. Patterns are still expressions, and operators still words in a row.

use num_bigint::BigUint;

use super::attribute::{Attributes, Remark};
use super::words::Word;
use crate::diagnostic::Span;
use crate::term::Constant;
pub(crate) use crate::term::attribute::{Assoc, Induction};
use crate::term::modality::Quantity;
pub(crate) use crate::term::modality::{Hiding, Relevance};
use crate::term::name::{QName, SectionId};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Literal<'a> {
    Nat(&'a BigUint),
    Float(f64),
    Char(char),
    String(&'a str),
    /// `quote f`: the definition, and the module applications that it is seen through. Only resolved syntax has it.
    Name(&'a (QName, &'a [SectionId])),
    /// What only a macro can write.
    Constant(&'a Constant),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct File<'a> {
    /// Every name spelled in the file, each at its index. The first is `_`.
    pub(crate) words: &'a [&'a Word<'a>],
    pub(crate) mentions: Mentions<'a>,
    /// Each declaration that did not parse, with the tokens on both sides: it may be a clause of either neighbour.
    pub(crate) skipped: &'a [Span],
    pub(crate) remarks: &'a [Remark],
    /// Each `CATCHALL` pragma, after the offset at which the next clause starts. In order.
    pub(crate) catchalls: &'a [(u32, Span)],
    /// The expressions that follow the file's own text, or why each does not parse.
    pub(crate) appended: &'a [Result<Expr<'a>, &'a str>],
    /// What precedes the header.
    pub(crate) preamble: &'a [Decl<'a>],
    pub(crate) span: Span,
    pub(crate) quantity: Quantity,
    pub(crate) parameters: &'a [Binding<'a>],
    pub(crate) decls: &'a [Decl<'a>],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Mentions<'a> {
    /// The index of each word as it is read, or implied by `do` and its kin.
    pub(super) words: &'a [u32],
    /// For each declaration, its offset and the number of words before it.
    pub(super) landmarks: &'a [(u32, u32)],
}

impl<'a> Mentions<'a> {
    /// What a hole leaves among the words.
    pub(crate) const HOLE: u32 = u32::MAX;

    /// Those within the span, and as many more as lie between it and the start of a declaration.
    pub(crate) fn around(self, span: Span) -> &'a [u32] {
        let before = &self.landmarks[..self.landmarks.partition_point(|&(offset, _)| offset <= span.start)];
        let after = &self.landmarks[self.landmarks.partition_point(|&(offset, _)| offset < span.end)..];
        let end = after.first().map_or(self.words.len(), |&(_, count)| count as usize);
        &self.words[before.last().map_or(0, |&(_, count)| count as usize).min(end)..end]
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Name<'a> {
    pub(crate) span: Span,
    pub(crate) word: &'a Word<'a>,
}

/// A name that may be qualified.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Path<'a> {
    pub(crate) span: Span,
    pub(crate) modules: &'a [&'a Word<'a>],
    pub(crate) word: &'a Word<'a>,
}

impl<'a> Name<'a> {
    pub(crate) fn path(self) -> Path<'a> {
        Path { span: self.span, modules: &[], word: self.word }
    }
}

impl std::fmt::Display for Path<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.modules.iter().try_for_each(|module| write!(out, "{}.", module.text))?;
        out.write_str(self.word.text)
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr<'a> {
    pub(crate) span: Span,
    pub(crate) kind: ExprKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind<'a> {
    Name(&'a Word<'a>),
    Qualified(&'a Path<'a>),
    Literal(&'a Literal<'a>),
    /// A negative integer, by its absolute value.
    Negative(&'a BigUint),
    Underscore,
    Hole,
    /// `()`, and what `{}` holds.
    Absurd,
    Ellipsis,
    /// Two or more expressions in a row.
    Row(&'a [Expr<'a>]),
    /// `(i = i0)`, a pattern of a system.
    Face(&'a [Expr<'a>; 2]),
    /// `a | b | c`.
    Bars(&'a [Expr<'a>]),
    Paren(&'a Expr<'a>),
    /// `{e}`, `{x = e}` or `{{e}}`.
    Braced(Hiding, Option<&'a Word<'a>>, &'a Expr<'a>),
    /// `.e` or `..e`.
    Dotted(Relevance, &'a Expr<'a>),
    /// `@0 e`.
    Attributed(Attributes, &'a Expr<'a>),
    As(&'a Word<'a>, &'a Expr<'a>),
    /// `(x : A)` or `(let …)`. Well formed only where a binder can stand.
    Binding(&'a Binding<'a>),
    Lambda(&'a Abstraction<'a>),
    Pi(&'a Abstraction<'a>),
    PatternLambda(&'a [LambdaClause<'a>]),
    /// `λ @0 { … }`, around the λ without its attribute.
    ErasedLambda(&'a Expr<'a>),
    /// Domain and codomain.
    Arrow(&'a [Expr<'a>; 2]),
    Let(&'a LetIn<'a>),
    Do(&'a [Statement<'a>]),
    /// The alternatives of `(| a | b |)`.
    Idiom(&'a [Expr<'a>]),
    Record(&'a [Assignment<'a>]),
    RecordUpdate(&'a (Expr<'a>, &'a [Assignment<'a>])),
    Keyword(Keyword),
    /// The `t` of `@(tactic t)`, and the binders after it. Once they have a type, that takes their place.
    Tactic(&'a [Expr<'a>; 2]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Keyword {
    Quote,
    QuoteTerm,
    Unquote,
}

impl<'a> Expr<'a> {
    #[inline]
    pub(crate) fn as_path(&self) -> Option<Path<'a>> {
        match self.kind {
            ExprKind::Name(word) => Some(Path { span: self.span, modules: &[], word }),
            ExprKind::Qualified(path) => Some(*path),
            _ => None,
        }
    }

    pub(crate) fn without_parens(mut self: &Self) -> &Self {
        while let ExprKind::Paren(inner) = self.kind {
            self = inner;
        }
        self
    }

    /// The expressions of a row, or else this one alone.
    pub(crate) fn items(&'a self) -> &'a [Expr<'a>] {
        match self.kind {
            ExprKind::Row(items) => items,
            _ => std::slice::from_ref(self),
        }
    }

    /// The row of `items`, of which there is at least one.
    pub(crate) fn row(items: &'a [Expr<'a>]) -> Expr<'a> {
        match items {
            [only] => *only,
            _ => Expr { span: items[0].span.to(items[items.len() - 1].span), kind: ExprKind::Row(items) },
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Abstraction<'a> {
    pub(crate) bindings: &'a [Binding<'a>],
    pub(crate) body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LetIn<'a> {
    pub(crate) decls: &'a [Decl<'a>],
    pub(crate) body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct LambdaClause<'a> {
    pub(crate) span: Span,
    pub(crate) patterns: &'a [Expr<'a>],
    pub(crate) body: Option<&'a Expr<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Statement<'a> {
    Then(Expr<'a>),
    /// `p ← e where …`.
    Bind(Expr<'a>, Expr<'a>, &'a [LambdaClause<'a>]),
    Let(Span, &'a [Decl<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Assignment<'a> {
    Field(Name<'a>, Expr<'a>),
    Module(Span, &'a ModuleUse<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) label: Option<&'a Word<'a>>,
    pub(crate) hiding: Hiding,
    pub(crate) attributes: Attributes,
    pub(crate) pattern: Option<&'a Expr<'a>>,
}

impl<'a> Binder<'a> {
    pub(crate) fn plain(name: Name<'a>) -> Binder<'a> {
        Binder { name, label: None, hiding: Hiding::Visible, attributes: Attributes::default(), pattern: None }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Binding<'a> {
    Typed(&'a [Binder<'a>], &'a Expr<'a>),
    Untyped(&'a Binder<'a>),
    Let(Span, &'a [Decl<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Decl<'a> {
    pub(crate) span: Span,
    pub(crate) kind: DeclKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum DeclKind<'a> {
    Signature(&'a Signature<'a>),
    Clause(&'a Clause<'a>),
    Data(&'a TypeDecl<'a>),
    Record(&'a TypeDecl<'a>),
    RecordDirective(RecordDirective<'a>),
    Block(Block, &'a [Decl<'a>]),
    /// With a bound on the number of names that it declares outside the `opaque` blocks within it.
    Opaque(u32, &'a [Decl<'a>]),
    Unfolding(&'a [Path<'a>]),
    Fixity(Assoc, f64, &'a [Name<'a>]),
    Syntax(&'a Syntax<'a>),
    Synonym(&'a Synonym<'a>),
    Module(&'a Module<'a>),
    /// `open`, `import` and module applications.
    Use(&'a ModuleUse<'a>),
    Pragma(&'a Pragma<'a>),
    Unquote(&'a Unquote<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Unquote<'a> {
    pub(crate) form: UnquoteForm,
    pub(crate) names: &'a [Name<'a>],
    pub(crate) computation: Expr<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UnquoteForm {
    /// `unquoteDecl f g = …`.
    Declare,
    /// `unquoteDecl data D constructor c d = …`.
    Data,
    /// `unquoteDef f g = …`.
    Define,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Block {
    Abstract,
    Field,
    Instance,
    Interleaved,
    Macro,
    Mutual,
    Postulate,
    Primitive,
    Private,
    Variable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Signature<'a> {
    /// Only those of fields and variables can be hidden.
    pub(crate) names: &'a [Binder<'a>],
    pub(crate) ty: Expr<'a>,
    pub(crate) overlap: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clause<'a> {
    pub(crate) span: Span,
    pub(crate) lhs: Expr<'a>,
    pub(crate) steps: &'a [Step<'a>],
    pub(crate) with: &'a [Subject<'a>],
    pub(crate) rhs: Option<&'a Expr<'a>>,
    pub(crate) local: Option<&'a Where<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    Rewrite(Expr<'a>),
    /// `with p ← e | q ← f`.
    Invert(&'a [(Expr<'a>, Subject<'a>)]),
    /// `using p ← e`.
    Using(Expr<'a>, Expr<'a>),
}

/// `e` or `e in eq`, after `with`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subject<'a> {
    pub(crate) value: Expr<'a>,
    pub(crate) equation: Option<Name<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Where<'a> {
    pub(crate) quantity: Quantity,
    /// In `module M where`; it may be `_`.
    pub(crate) name: Option<Name<'a>>,
    pub(crate) decls: &'a [Decl<'a>],
}

/// A data or record declaration: its signature, its definition, or both.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeDecl<'a> {
    pub(crate) quantity: Quantity,
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binding<'a>],
    pub(crate) ty: Option<&'a Expr<'a>>,
    pub(crate) body: Option<&'a [Decl<'a>]>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum RecordDirective<'a> {
    Constructor(Name<'a>),
    Induction(Induction),
    Eta(bool),
    Pattern,
}

/// `syntax name arguments = notation`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Syntax<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) arguments: &'a [SyntaxArgument<'a>],
    pub(crate) notation: &'a [&'a Word<'a>],
}

/// `e`, `{x = e}` or `(λ x y → e)`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SyntaxArgument<'a> {
    pub(crate) hiding: Hiding,
    pub(crate) label: Option<&'a Word<'a>>,
    pub(crate) binders: &'a [&'a Word<'a>],
    pub(crate) body: &'a Word<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Synonym<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) parameters: &'a [Binder<'a>],
    pub(crate) body: Expr<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Module<'a> {
    pub(crate) quantity: Quantity,
    pub(crate) name: Path<'a>,
    pub(crate) parameters: &'a [Binding<'a>],
    pub(crate) decls: &'a [Decl<'a>],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ModuleUse<'a> {
    pub(crate) quantity: Quantity,
    pub(crate) form: UseForm,
    pub(crate) open: bool,
    /// `N` in `module N = M` and `import M as N`.
    pub(crate) alias: Option<Name<'a>>,
    /// What follows `as`, if that is no plain name.
    pub(crate) ignored_alias: Option<Span>,
    pub(crate) parameters: &'a [Binding<'a>],
    pub(crate) source: Path<'a>,
    pub(crate) args: &'a [Expr<'a>],
    /// `M {{...}}`.
    pub(crate) by_instance: bool,
    pub(crate) directive: Directive<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum UseForm {
    Open,
    Import,
    /// `module N = M`.
    Definition,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Directive<'a> {
    pub(crate) public: Option<Span>,
    pub(crate) using: Option<&'a [Listed<'a>]>,
    pub(crate) hiding: &'a [Listed<'a>],
    pub(crate) renaming: &'a [Renaming<'a>],
}

/// `x` or `module X`, in a directive.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Listed<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) is_module: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Renaming<'a> {
    pub(crate) from: Listed<'a>,
    pub(crate) to: Name<'a>,
    pub(crate) fixity: Option<(Assoc, f64)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pragma<'a> {
    pub(crate) kind: PragmaKind,
    /// As written, such as `TERMINATING`.
    pub(crate) keyword: &'a str,
    /// The definitions that it is about.
    pub(crate) names: &'a [Path<'a>],
    /// Its other arguments: a builtin's name, polarities, a message.
    pub(crate) arguments: &'a [&'a str],
    /// The two sides of a `DISPLAY` pragma.
    pub(crate) display: Option<&'a [Expr<'a>; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum PragmaKind {
    Builtin,
    Catchall,
    Compile,
    Display,
    Eta,
    Foreign,
    Inline,
    NoInline,
    /// `STATIC` and `NOT_PROJECTION_LIKE`.
    Hint,
    Incoherent,
    Injective,
    InjectiveForInference,
    Measure,
    NoPositivityCheck,
    NoUniverseCheck,
    NonCovering,
    NonTerminating,
    Options,
    Overlappable,
    Overlapping,
    Overlaps,
    Polarity,
    Rewrite,
    Terminating,
    WarningOnImport,
    WarningOnUsage,
}

impl Directive<'_> {
    /// Whether it lets everything through as it is.
    pub(crate) fn is_empty(&self) -> bool {
        self.using.is_none() && self.hiding.is_empty() && self.renaming.is_empty()
    }
}
