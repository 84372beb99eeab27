//! The body of a pattern synonym, in a form that outlives its file's arena.

use bumpalo::Bump;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::ast::*;
use crate::diagnostic::Span;
use crate::stack::grow;
use crate::syntax::symbol::Symbol;

/// A [`Name`] that owns its steps.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct OwnedName {
    pub(super) def: QName,
    via: Box<[SectionId]>,
}

impl OwnedName {
    pub(super) fn new(name: &Name<'_>) -> OwnedName {
        OwnedName { def: name.def, via: name.via.into() }
    }

    pub(super) fn is(&self, name: &Name<'_>) -> bool {
        self.def == name.def && *self.via == *name.via
    }

    pub(super) fn in_arena<'a>(&self, arena: &'a Bump) -> Name<'a> {
        Name { def: self.def, via: arena.alloc_slice_copy(&self.via) }
    }
}

/// A node of a pattern, followed by its subpatterns.
#[derive(Clone, Debug, PartialEq)]
enum Piece {
    Parameter(usize),
    Wildcard,
    Absurd,
    Con(Vec<OwnedName>, Box<[(Hiding, Option<Symbol>)]>),
    Record(Box<[Symbol]>),
    Nat(BigUint),
    Float(f64),
    Char(char),
    String(Box<str>),
    Name(OwnedName),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Template {
    pub(super) parameters: Box<[(Symbol, Hiding)]>,
    pieces: Vec<Piece>,
}

impl Template {
    /// `numbers` gives the parameter that each variable is. Fails with the place of a part that cannot be stored.
    pub(super) fn new(
        parameters: Box<[(Symbol, Hiding)]>,
        numbers: &FxHashMap<VarId, usize>,
        body: &Pattern<'_>,
    ) -> Result<Template, Span> {
        let (mut pieces, mut pending) = (Vec::new(), vec![body]);
        while let Some(pattern) = pending.pop() {
            pieces.push(match pattern.kind {
                PatternKind::Var(var, _) => Piece::Parameter(*numbers.get(&var).ok_or(pattern.span)?),
                PatternKind::Wildcard => Piece::Wildcard,
                PatternKind::Absurd => Piece::Absurd,
                PatternKind::Con(names, args) => {
                    pending.extend(args.iter().rev().map(|arg| &arg.value));
                    let names = names.iter().map(OwnedName::new).collect();
                    Piece::Con(names, args.iter().map(|arg| (arg.hiding, arg.name)).collect())
                }
                PatternKind::Record(fields) => {
                    pending.extend(fields.iter().rev().map(|field| field.value));
                    Piece::Record(fields.iter().map(|field| field.field).collect())
                }
                PatternKind::Literal(Literal::Nat(value)) => Piece::Nat(value.clone()),
                PatternKind::Literal(Literal::Float(value)) => Piece::Float(value),
                PatternKind::Literal(Literal::Char(value)) => Piece::Char(value),
                PatternKind::Literal(Literal::String(value)) => Piece::String(value.into()),
                PatternKind::Literal(Literal::Name(&(def, via))) => Piece::Name(OwnedName::new(&Name { def, via })),
                PatternKind::Literal(Literal::Constant(_))
                | PatternKind::Dot(_)
                | PatternKind::Face(_)
                | PatternKind::As(..)
                | PatternKind::AsAgain(..)
                | PatternKind::Forced(_)
                | PatternKind::Proj(..) => {
                    return Err(pattern.span);
                }
            });
        }
        Ok(Template { parameters, pieces })
    }

    pub(super) fn size(&self) -> usize {
        self.pieces.len()
    }

    /// Overloads this synonym with `other`. They must agree in all but their constructors.
    pub(super) fn merge(&mut self, other: &Template) -> bool {
        let same_hiding = self.parameters.iter().map(|p| p.1).eq(other.parameters.iter().map(|p| p.1));
        let merge = |(own, other): (&mut Piece, &Piece)| match (own, other) {
            (Piece::Con(names, args), Piece::Con(others, other_args)) if args == other_args => {
                for other in others {
                    if !names.iter().any(|name| name.def == other.def) {
                        names.push(other.clone());
                    }
                }
                true
            }
            (own, other) => own == other,
        };
        same_hiding && self.size() == other.size() && self.pieces.iter_mut().zip(&other.pieces).all(merge)
    }

    /// The body at `span`, with one argument for each parameter.
    pub(super) fn instantiate<'a>(&self, arena: &'a Bump, span: Span, args: &[Pattern<'a>]) -> Pattern<'a> {
        build(&mut self.pieces.iter(), arena, span, args)
    }
}

fn build<'a>(
    pieces: &mut std::slice::Iter<'_, Piece>,
    arena: &'a Bump,
    span: Span,
    args: &[Pattern<'a>],
) -> Pattern<'a> {
    let piece = pieces.next();
    let mut next = || grow(|| build(pieces, arena, span, args));
    let kind = match piece {
        Some(Piece::Parameter(number)) => return args[*number],
        Some(Piece::Wildcard) | None => PatternKind::Wildcard,
        Some(Piece::Absurd) => PatternKind::Absurd,
        Some(Piece::Con(names, shapes)) => PatternKind::Con(
            arena.alloc_slice_fill_iter(names.iter().map(|name| name.in_arena(arena))),
            arena.alloc_slice_fill_iter(shapes.iter().map(|&(hiding, name)| Argument { hiding, name, value: next() })),
        ),
        Some(Piece::Record(fields)) => {
            PatternKind::Record(arena.alloc_slice_fill_iter(fields.iter().map(|&field| Assignment {
                span,
                field,
                value: arena.alloc(next()),
            })))
        }
        Some(Piece::Nat(value)) => PatternKind::Literal(Literal::Nat(arena.alloc(value.clone()))),
        Some(Piece::Float(value)) => PatternKind::Literal(Literal::Float(*value)),
        Some(Piece::Name(name)) => {
            PatternKind::Literal(Literal::Name(arena.alloc((name.def, name.in_arena(arena).via))))
        }
        Some(Piece::Char(value)) => PatternKind::Literal(Literal::Char(*value)),
        Some(Piece::String(value)) => PatternKind::Literal(Literal::String(arena.alloc_str(value))),
    };
    Pattern { span, kind }
}
