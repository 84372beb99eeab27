//! A block's declarations after grouping.

use super::ast::{Checks, Termination};
use crate::diagnostic::Span;
use crate::syntax::concrete::*;
use crate::syntax::symbol::Symbol;

/// A signature, by the place of its name. A definition carries the name from its signature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Id(u32);

impl Id {
    pub(super) fn of(name: Name<'_>) -> Id {
        Id(name.span.start)
    }
}

/// What a type signature declares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Role {
    #[default]
    Function,
    Field,
    Postulate,
    Primitive,
    Variable,
}

impl Role {
    /// Whether a `private` or `instance` block can stand among signatures of this role.
    pub(super) fn admits(self, block: Block) -> bool {
        matches!((self, block), (Role::Function | Role::Postulate, _) | (Role::Field | Role::Variable, Block::Instance))
    }

    pub(super) fn keyword(self) -> &'static str {
        match self {
            Role::Function => "function",
            Role::Field => "field",
            Role::Postulate => "postulate",
            Role::Primitive => "primitive",
            Role::Variable => "variable",
        }
    }
}

/// What the keywords around a declaration, and the pragmas before it, say of it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Marks {
    pub(super) role: Role,
    pub(super) is_private: bool,
    pub(super) is_abstract: bool,
    pub(super) is_instance: bool,
    pub(super) is_macro: bool,
    pub(super) checks: Checks,
    pub(super) no_universe_check: bool,
    /// `MEASURE` changes no check, but excludes the other pragmas about termination.
    pub(super) has_measure: bool,
}

impl Marks {
    /// Without the pragmas that mean nothing before a function.
    pub(super) fn for_function(self) -> Marks {
        Marks { checks: Checks { no_positivity: false, ..self.checks }, ..self }
    }

    /// Without those that mean nothing before a data or record type.
    pub(super) fn for_type(self) -> Marks {
        let checks = Checks { termination: Termination::Check, no_coverage: false, ..self.checks };
        Marks { checks, is_instance: false, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum TypeForm {
    Data,
    Record,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Item<'a> {
    pub(super) span: Span,
    pub(super) marks: Marks,
    pub(super) kind: ItemKind<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum ItemKind<'a> {
    Signature {
        binder: &'a Binder<'a>,
        ty: Option<&'a Expr<'a>>,
        overlap: bool,
    },
    /// With the `CATCHALL` pragmas among them.
    Clauses(Name<'a>, &'a [Decl<'a>]),
    /// A clause that no signature claims, which only a `let` can have.
    Orphan(&'a Clause<'a>),
    TypeSignature(&'a TypeDecl<'a>, TypeForm),
    /// `parameters` are those of a definition that binds them anew.
    TypeBody {
        name: Name<'a>,
        form: TypeForm,
        parameters: Option<&'a [Binding<'a>]>,
        body: &'a [Decl<'a>],
    },
    Mutual(&'a [Item<'a>]),
    Opaque {
        names: u32,
        unfolding: &'a [Decl<'a>],
        items: &'a [Item<'a>],
    },
    Synonym(&'a Synonym<'a>),
    Module(&'a Module<'a>),
    Use(&'a ModuleUse<'a>),
    Pragma(&'a Pragma<'a>),
    Unquote(&'a Unquote<'a>),
    /// A name of the `unquoteDef` that follows, other than its last.
    AlsoUnquoted(Name<'a>),
}

impl Item<'_> {
    /// Its identity, if it is a signature that needs a definition.
    pub(super) fn declares(&self) -> Option<Id> {
        match self.kind {
            ItemKind::Signature { binder, .. } if self.marks.role == Role::Function => Some(Id::of(binder.name)),
            ItemKind::TypeSignature(decl, _) => Some(Id::of(decl.name)),
            _ => None,
        }
    }

    /// The signature that it defines.
    pub(super) fn defines(&self) -> Option<Id> {
        match self.kind {
            ItemKind::Clauses(name, _) | ItemKind::TypeBody { name, .. } | ItemKind::AlsoUnquoted(name) => {
                Some(Id::of(name))
            }
            ItemKind::Unquote(&Unquote { form: UnquoteForm::Define, names: &[.., name], .. }) => Some(Id::of(name)),
            _ => None,
        }
    }

    /// The first name that it declares or defines.
    pub(super) fn first_name(&self) -> Option<Symbol> {
        match self.kind {
            ItemKind::Mutual(items) | ItemKind::Opaque { items, .. } => items.iter().find_map(Item::first_name),
            ItemKind::Signature { binder, .. } => Some(binder.name.word.symbol),
            ItemKind::TypeSignature(decl, _) => Some(decl.name.word.symbol),
            ItemKind::Clauses(name, _) | ItemKind::TypeBody { name, .. } => Some(name.word.symbol),
            ItemKind::Unquote(unquote) => unquote.names.first().map(|name| name.word.symbol),
            _ => None,
        }
    }

    pub(super) fn is_field(&self) -> bool {
        matches!(self.kind, ItemKind::Signature { .. }) && self.marks.role == Role::Field
    }
}
