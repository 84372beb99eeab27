//! Resolved syntax: what the scope checker hands to the type checker.
//!
//! Operators, sections, `syntax`, pattern synonyms, `do`, idiom brackets, overloaded literals, `...`, `open`
//! and `private` are gone. Everything lives in the module's arena, so nothing is dropped recursively.

pub(crate) use super::instances::Instances;
use super::reach::Moment;
use crate::diagnostic::Span;
use crate::syntax::attribute::Attributes;
pub(crate) use crate::syntax::concrete::Literal;
use crate::term::Family;
pub(crate) use crate::term::attribute::{Assoc, Induction, Occurrence, Overlap, Sealing};
pub(crate) use crate::term::modality::{Hiding, Relevance};
use crate::term::modality::{Modality, Quantity};
pub(crate) use crate::term::name::{FileId, QName, SectionId};
use crate::term::symbol::Symbol;

/// A bound variable, unique in its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VarId(pub(crate) u32);

/// A definition, seen through the module applications in `via`, innermost first.
///
/// After `module N = M a` and `module K = N b`, `K.f` is `M.f` via `[N, K]`. Every name found in an applied
/// module gains the step, also one that the module merely re-exports, or holds in a submodule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Name<'a> {
    pub(crate) def: QName,
    pub(crate) via: &'a [SectionId],
}

/// A module, seen through applications as a [`Name`] is. An application is itself a module: after
/// `module N = M a`, `N` is the section `N` via nothing, and its submodule `N.S` is `M.S` via `[N]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ModuleName<'a> {
    pub(crate) section: SectionId,
    pub(crate) via: &'a [SectionId],
}

/// What printing needs to know of a definition.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NameInfo {
    /// As declared, such as `_+_`.
    pub(crate) name: Symbol,
    /// The dotted path of the module that declares it, from the file's module down.
    pub(crate) module: Symbol,
    pub(crate) span: Span,
    pub(crate) fixity: Option<(Assoc, f64)>,
    /// Whether it is declared in an `instance` block, other than as a field.
    pub(crate) is_instance: bool,
}

/// A module, up to its first declaration.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Header<'a> {
    pub(crate) span: Span,
    pub(crate) section: SectionId,
    pub(crate) parameters: Parameters<'a>,
    /// The dotted path of the module, and the first name that it declares.
    pub(crate) first: Option<(Symbol, Symbol)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Expr<'a> {
    pub(crate) span: Span,
    pub(crate) kind: ExprKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum ExprKind<'a> {
    Var(VarId),
    /// A function, postulate, primitive, data type or record type.
    Def(Name<'a>),
    /// A constructor: one name for each distinct definition that it may mean.
    Con(&'a [Name<'a>]),
    /// A field in prefix position, likewise.
    Proj(&'a [Name<'a>]),
    /// `.field`. Well formed only as the value of a visible [`Arg`].
    PostfixProj(&'a [Name<'a>]),
    /// A `variable`, listed by the enclosing [`Scheme`] or [`Parameters`].
    Generalized(Name<'a>),
    /// The type of a field or of a `let` signature, when it mentions `variable`s.
    Generalize(&'a Scheme<'a>),
    /// `Set`, `Set₁`, …, under whatever name. `Set ℓ` is `Set₀` applied.
    Universe(Family, u32),
    Omega(Family, u32),
    LevelUniv,
    /// Never overloaded: `fromNat` and its kin are already applied where they are in scope.
    Literal(Literal<'a>),
    Underscore,
    /// What stands for a part whose fault has been reported.
    Error,
    /// `?` or `{! !}`.
    Hole,
    /// An instance argument that a pattern synonym leaves out. A written `_` is for unification alone.
    Instance,
    /// The head is never itself an application, and there is at least one argument.
    App(&'a Expr<'a>, &'a [Arg<'a>]),
    Lambda(&'a [Binding<'a>], &'a Expr<'a>),
    /// `λ { … }`, `λ where`, and `λ ()` as one absurd clause.
    PatternLambda(&'a [Clause<'a>]),
    /// `λ @0 { … }`, around the λ without its attribute.
    ErasedLambda(&'a Expr<'a>),
    Pi(&'a [Binding<'a>], &'a Expr<'a>),
    /// `A → B`, `{A} → B`, `.A → B`, …
    Arrow(Hiding, Modality, &'a Expr<'a>, &'a Expr<'a>),
    Let(&'a [Let<'a>], &'a Expr<'a>),
    Record(&'a RecordExpr<'a>),
    RecordUpdate(&'a Expr<'a>, &'a [Assignment<'a, Expr<'a>>]),
    Reflection(&'a Reflection<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Reflection<'a> {
    QuoteTerm(Expr<'a>),
    Unquote(Expr<'a>),
    /// The tactic and the type of `{@(tactic t) x : A}`, in the place of that type.
    Tactic(Expr<'a>, Expr<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RecordExpr<'a> {
    pub(crate) fields: &'a [Assignment<'a, Expr<'a>>],
    /// For `record { M }`: every name that the modules offer. Applications among them are in an enclosing `Let`.
    pub(crate) offered: &'a [Assignment<'a, Expr<'a>>],
    pub(crate) moment: Moment,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assignment<'a, T> {
    pub(crate) span: Span,
    pub(crate) field: Symbol,
    pub(crate) value: &'a T,
}

/// An argument, in an expression or a pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Argument<T> {
    pub(crate) hiding: Hiding,
    /// `x` in `{x = e}`.
    pub(crate) name: Option<Symbol>,
    pub(crate) value: T,
}

pub(crate) type Arg<'a> = Argument<Expr<'a>>;
pub(crate) type PatternArg<'a> = Argument<Pattern<'a>>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Binder<'a> {
    pub(crate) span: Span,
    pub(crate) var: VarId,
    pub(crate) name: Symbol,
    /// `x` in `{x = y}`.
    pub(crate) label: Option<Symbol>,
    pub(crate) hiding: Hiding,
    pub(crate) attributes: Attributes,
    /// An irrefutable pattern, as in `λ (a , b)` or `(p@(a , b) : T)`.
    pub(crate) pattern: Option<&'a Pattern<'a>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Binding<'a> {
    /// `(x y : A)`, or one binder without a type. The type does not see the binders.
    Vars(&'a [Binder<'a>], Option<&'a Expr<'a>>),
    Let(&'a [Let<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Let<'a> {
    /// `f x = e` arrives as `f = λ x → e`. The binder's hiding is `Instance` for an instance.
    Value {
        binder: Binder<'a>,
        ty: Option<&'a Expr<'a>>,
        value: &'a Expr<'a>,
    },
    Postulate {
        binder: Binder<'a>,
        ty: &'a Expr<'a>,
    },
    Pattern {
        pattern: &'a Pattern<'a>,
        value: &'a Expr<'a>,
    },
    Apply(&'a Application<'a>),
    /// As [`DeclKind::Instances`], to the end of the `let`.
    Instances(Instances<'a>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Pattern<'a> {
    pub(crate) span: Span,
    pub(crate) kind: PatternKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PatternKind<'a> {
    Var(VarId, Symbol),
    Wildcard,
    Absurd,
    /// The expression sees every variable of the left-hand side.
    Dot(&'a Expr<'a>),
    As(VarId, Symbol, &'a Pattern<'a>),
    /// `x@p` where another as-pattern binds `x`: the value must match `p` and equal the expression.
    AsAgain(&'a Expr<'a>, &'a Pattern<'a>),
    Con(&'a [Name<'a>], &'a [PatternArg<'a>]),
    /// `.c p`: a constructor pattern that the other patterns must force.
    Forced(&'a Pattern<'a>),
    Literal(Literal<'a>),
    Record(&'a [Assignment<'a, Pattern<'a>>]),
    /// `(i = i0)`. The expressions see every variable of the left-hand side.
    Face(&'a [Expr<'a>; 2]),
    /// A copattern, prefix or postfix in the source. Only at the top of a clause's patterns.
    Proj(&'a [Name<'a>], Placement),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Placement {
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Clause<'a> {
    pub(crate) span: Span,
    pub(crate) lhs_span: Span,
    /// In spine order: `fst (f x) y` is `x .fst y`. In a `with` clause, the original function's patterns, with
    /// `...` expanded, and with variables of their own: those of the parent clause are out of scope.
    pub(crate) patterns: &'a [PatternArg<'a>],
    /// What follows the first `|`, for all the enclosing `with`s, outermost first. Arguments and copatterns
    /// after a `with` pattern, an error, continue the list. A `with … in eq` has two: the user's, and the variable `eq`.
    /// A `rewrite` has none. The patterns of an enclosing `with p ← e` have none either: their variables stay in scope.
    pub(crate) with_patterns: &'a [PatternArg<'a>],
    /// `rewrite`, `with p ← e` and `using p ← e`, in order.
    pub(crate) steps: &'a [Step<'a>],
    /// Checked after the steps.
    pub(crate) local: Option<&'a Where<'a>>,
    pub(crate) rhs: Rhs<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step<'a> {
    /// One equation: `rewrite p | q` is two steps.
    Rewrite(&'a Expr<'a>),
    /// `with p ← e | q ← f`: one pattern for each subject, and one more, the variable `eq`, after that of `e in eq`.
    Invert(&'a [Subject<'a>], &'a [PatternArg<'a>]),
    Using(&'a [Let<'a>]),
}

/// An expression that `with` abstracts over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Subject<'a> {
    pub(crate) value: Expr<'a>,
    pub(crate) hiding: Hiding,
    pub(crate) relevance: Relevance,
    /// `e in eq`.
    pub(crate) remembered: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Rhs<'a> {
    Expr(&'a Expr<'a>),
    /// No right-hand side.
    Absurd,
    /// With the number of this clause's last patterns that those clauses do not repeat: bare constructors, deep in a chain.
    With(&'a [Subject<'a>], &'a [Clause<'a>], u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Where<'a> {
    pub(crate) quantity: Quantity,
    /// The place of `M` in `module M where`.
    pub(crate) name: Option<Span>,
    pub(crate) section: SectionId,
    pub(crate) decls: &'a [Decl<'a>],
}

/// A `variable`, with the name that it has where it is mentioned. Its binder takes that name.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mentioned<'a> {
    pub(crate) name: Name<'a>,
    pub(crate) spelling: Symbol,
}

/// A type with the `variable`s that it mentions, in order of first mention.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Scheme<'a> {
    pub(crate) variables: &'a [Mentioned<'a>],
    pub(crate) ty: &'a Expr<'a>,
}

/// A telescope with the `variable`s that it mentions, in order of first mention.
/// In what the telescope scopes over, each of those is the ordinary variable paired with it here.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parameters<'a> {
    /// That of the module or type that it belongs to.
    pub(crate) quantity: Quantity,
    pub(crate) variables: &'a [(Mentioned<'a>, VarId)],
    pub(crate) bindings: &'a [Binding<'a>],
}

/// `module N Δ = M args`, also the anonymous one in `open M args` and `import M args`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Application<'a> {
    pub(crate) quantity: Quantity,
    pub(crate) span: Span,
    pub(crate) section: SectionId,
    pub(crate) parameters: &'a [Binding<'a>],
    pub(crate) source: ModuleName<'a>,
    pub(crate) args: &'a [Arg<'a>],
    /// `M {{...}}`.
    pub(crate) by_instance: bool,
    /// Empty unless the meter runs.
    pub(crate) copies: crate::eval::Copies<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Decl<'a> {
    pub(crate) span: Span,
    pub(crate) sealing: Sealing<'a>,
    pub(crate) kind: DeclKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum DeclKind<'a> {
    /// Every function, data type and record is in exactly one block, with its signature before its definition.
    /// Blocks nest only through a section, `where` or record. Any other declaration may stand inside or outside one.
    Mutual(&'a [Decl<'a>], Checks),
    Signature(&'a Signature<'a>),
    Clauses(QName, &'a [Clause<'a>]),
    /// The head of a data or record type.
    TypeSignature(&'a TypeSignature<'a>),
    Data(&'a Data<'a>),
    Record(&'a Record<'a>),
    /// In a record's module, where a field is declared.
    Field,
    /// A module inside a block. Any other is read [step by step](super::Step).
    Section(&'a Header<'a>, &'a [Decl<'a>]),
    Apply(&'a Application<'a>),
    /// From here on, these are all the named instances in scope, qualified or not as the options say. The list
    /// holds to the next one, also past the end of a section; after a clause, that from before the clause holds.
    Instances(Instances<'a>),
    Pragma(Pragma<'a>),
    /// The proofs of one `REWRITE` pragma.
    Rewrite(&'a [(Span, Name<'a>)]),
    Unquote(&'a Unquote<'a>),
}

/// `unquoteDecl`, or `unquoteDef` if the names have signatures.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Unquote<'a> {
    pub(crate) names: &'a [QName],
    /// Whether the names after the first are its constructors.
    pub(crate) is_data: bool,
    pub(crate) computation: Expr<'a>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Termination {
    #[default]
    Check,
    Terminating,
    NonTerminating,
}

/// What pragmas switch off in a mutual block.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Checks {
    pub(crate) termination: Termination,
    pub(crate) no_positivity: bool,
    pub(crate) no_coverage: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum SignatureKind {
    /// A definition without a signature has the type `_`.
    Function,
    Macro,
    Postulate,
    Primitive,
    Variable(Hiding),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Signature<'a> {
    pub(crate) name: QName,
    pub(crate) kind: SignatureKind,
    pub(crate) modality: Modality,

    pub(crate) scheme: Scheme<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct TypeSignature<'a> {
    pub(crate) name: QName,
    pub(crate) parameters: Parameters<'a>,
    /// What follows the colon. Its `variable`s are those not among the parameters': they become indices.
    pub(crate) scheme: Scheme<'a>,
}

/// The parameters as the definition of a data or record type binds them.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Rebinding<'a> {
    /// Signature and definition are one declaration: the signature's variables, and its `let`s, stay in scope.
    Same,
    /// A separate definition binds them anew, and may leave out hidden ones.
    Anew(&'a [Binding<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Data<'a> {
    pub(crate) name: QName,
    pub(crate) parameters: Rebinding<'a>,
    pub(crate) constructors: &'a [Constructor<'a>],
    pub(crate) no_universe_check: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Constructor<'a> {
    pub(crate) quantity: Quantity,
    pub(crate) span: Span,
    pub(crate) name: QName,
    pub(crate) scheme: Scheme<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Record<'a> {
    pub(crate) name: QName,
    pub(crate) parameters: Rebinding<'a>,
    /// Invented, and not in scope, when the record names none.
    pub(crate) constructor: QName,
    pub(crate) has_named_constructor: bool,
    pub(crate) induction: Option<Induction>,
    /// `eta-equality` or `no-eta-equality`.
    pub(crate) eta: Option<bool>,
    pub(crate) pattern: bool,
    pub(crate) no_universe_check: bool,
    /// The constructor's telescope: a binder for each field, and what stands before the last field as `let`s.
    pub(crate) telescope: &'a [Binding<'a>],
    /// One for each binder of `telescope`.
    pub(crate) fields: &'a [Field],
    pub(crate) section: SectionId,
    /// The record's module: all its declarations, resolved a second time with the fields as projections.
    pub(crate) decls: &'a [Decl<'a>],
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    pub(crate) name: QName,
    /// `overlap {{x}} : A`.
    pub(crate) overlap: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pragma<'a> {
    /// `BUILTIN NATURAL ℕ`. Those that bind a sort, and `FROMNAT` and its kin, also act in the scope checker.
    Builtin(Symbol, Name<'a>),
    Polarity(QName, &'a [Occurrence]),
    Eta(QName),
    Inline(QName),
    NoInline(QName),
    Injective(QName),
    InjectiveForInference(QName),
    Overlap(QName, Overlap),
}
