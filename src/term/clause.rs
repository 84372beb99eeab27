//! Checked clauses, and the case trees that they compile to.

use std::sync::Arc;

use super::modality::Quantity;
use super::name::QName;
use super::{Constant, Context, Def, Signature, Term};
use crate::diagnostic::Span;

/// Each variable of a clause's context occurs in its patterns exactly once, as a `Var` or an `Absurd`.
#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Var(u32),
    /// A variable whose type is empty.
    Absurd(u32),
    /// A value that the other patterns determine.
    Dot(Term),
    /// Without parameters. Also a record's constructor, with η or without. A natural literal is `zero` and `suc`.
    Con(Def, Vec<Pattern>),
    /// A [`super::Node::Constant`], or in a system an end of the interval.
    Literal(Term),
    /// A copattern: only among a clause's own patterns.
    Proj(Def),
}

impl Pattern {
    /// Whether matching has to look at the spine.
    pub(crate) fn is_refutable(&self, sig: &Signature<'_>) -> bool {
        match self {
            Pattern::Var(_) | Pattern::Absurd(_) | Pattern::Dot(_) => false,
            Pattern::Literal(_) | Pattern::Proj(_) => true,
            Pattern::Con(_, parts) => {
                self.eta_fields(sig).is_none() || crate::stack::grow(|| parts.iter().any(|part| part.is_refutable(sig)))
            }
        }
    }

    /// The fields that it takes apart, if it is the constructor of a record with η.
    pub(crate) fn eta_fields<'a>(&self, sig: &Signature<'a>) -> Option<&'a [QName]> {
        let Pattern::Con(constructor, _) = self else { return None };
        let record = sig.lookup(sig.get(*constructor).constructor()?.owner).record()?;
        record.eta.then_some(&record.fields)
    }

    /// Turns the pattern of a variable into an absurd one.
    pub(crate) fn mark_absurd(patterns: &mut [Pattern], level: u32) {
        for pattern in patterns {
            match pattern {
                Pattern::Var(found) if *found == level => *pattern = Pattern::Absurd(level),
                Pattern::Con(_, arguments) => crate::stack::grow(|| Pattern::mark_absurd(arguments, level)),
                _ => {}
            }
        }
    }
}

/// It lives until its mutual block has been checked. Its terms may mention metas.
#[derive(Clone)]
pub(crate) struct Clause<'a> {
    pub(crate) span: Span,
    pub(crate) context: Context<'a>,
    /// For the whole spine: module parameters and hidden arguments too.
    pub(crate) patterns: Vec<Pattern>,
    /// Open over the context. An absurd clause has none.
    pub(crate) body: Option<Term>,
    /// Erased if the body never runs.
    pub(crate) quantity: Quantity,
    /// The type of the body.
    pub(crate) ty: Term,
}

/// A case tree. It works on a list of slots, at first empty, to which its steps append.
#[derive(Debug, PartialEq)]
pub(crate) enum Tree {
    /// Takes so many arguments from the spine into new slots.
    Intro(u32, Box<Tree>),
    /// Looks at a slot. A constructor's arguments get new slots.
    Split(Split),
    /// Puts these projections of a slot, of a record with η, into new slots, without looking at it.
    Fields(u32, Box<[QName]>, Box<Tree>),
    /// Takes a projection from the spine.
    Project(Box<[(QName, Tree)]>),
    /// Takes any side that holds. The slot has the proof that one does.
    System(u32, Box<[Side]>),
    /// The body with this number, where level `i` of its context is the value of `slots[i]`.
    Leaf { body: u32, slots: Box<[u32]> },
    /// The call is stuck: it is in an inconsistent context, or the case is missing. The slot has an empty type.
    Absurd(Option<u32>),
    /// The first tree, and if no case of it applies, the second, from the same slots and the same place in the spine.
    /// It joins the clauses of a function whose coverage has not been checked.
    Else(Arc<Tree>, Arc<Tree>),
}

#[derive(Debug, PartialEq)]
pub(crate) struct Split {
    pub(crate) slot: u32,
    /// Sorted by the constructor's position in its data type.
    pub(crate) constructors: Box<[Branch]>,
    pub(crate) literals: Box<[(Constant, Tree)]>,
    /// For a constructor or literal that has no branch. It gets no new slots.
    pub(crate) otherwise: Option<Box<Tree>>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Branch {
    pub(crate) constructor: QName,
    pub(crate) position: u32,
    pub(crate) tree: Tree,
}

/// A clause of a system.
#[derive(Debug, PartialEq)]
pub(crate) struct Side {
    /// It holds where each of these slots is at its end of the interval.
    pub(crate) ends: Box<[(u32, bool)]>,
    pub(crate) tree: Tree,
}

impl Split {
    /// The branch for a constructor, which has this position in its type.
    pub(crate) fn branch_for(&self, constructor: QName, position: u32) -> Option<&Tree> {
        self.at(position).filter(|branch| branch.constructor == constructor).map(|branch| &branch.tree)
    }

    pub(crate) fn branch(&self, position: u32) -> Option<&Tree> {
        self.at(position).map(|branch| &branch.tree)
    }

    fn at(&self, position: u32) -> Option<&Branch> {
        let place = self.constructors.binary_search_by_key(&position, |branch| branch.position).ok()?;
        Some(&self.constructors[place])
    }
}

impl Tree {
    /// The trees directly below.
    pub(crate) fn subtrees(&self) -> Vec<&Tree> {
        match self {
            Tree::Intro(_, rest) | Tree::Fields(_, _, rest) => vec![rest],
            Tree::Split(split) => {
                let constructors = split.constructors.iter().map(|branch| &branch.tree);
                constructors
                    .chain(split.literals.iter().map(|(_, tree)| tree))
                    .chain(split.otherwise.as_deref())
                    .collect()
            }
            Tree::Project(branches) => branches.iter().map(|(_, tree)| tree).collect(),
            Tree::Else(first, second) => vec![first, second],
            Tree::System(_, sides) => sides.iter().map(|side| &side.tree).collect(),
            Tree::Leaf { .. } | Tree::Absurd(_) => Vec::new(),
        }
    }

    /// A copy in which each node, from the leaves up, is replaced by its image.
    pub(crate) fn map(&self, image: &mut dyn FnMut(Tree) -> Tree) -> Tree {
        let mut below = |tree: &Tree| crate::stack::grow(|| tree.map(image));
        let copy = match self {
            Tree::Intro(count, rest) => Tree::Intro(*count, below(rest).into()),
            Tree::Fields(slot, fields, rest) => Tree::Fields(*slot, fields.clone(), below(rest).into()),
            Tree::Split(split) => Tree::Split(Split {
                slot: split.slot,
                constructors: split.constructors.iter().map(|it| Branch { tree: below(&it.tree), ..*it }).collect(),
                literals: split.literals.iter().map(|(literal, tree)| (literal.clone(), below(tree))).collect(),
                otherwise: split.otherwise.as_ref().map(|tree| below(tree).into()),
            }),
            Tree::Project(branches) => Tree::Project(branches.iter().map(|(it, tree)| (*it, below(tree))).collect()),
            Tree::Else(first, second) => Tree::Else(below(first).into(), below(second).into()),
            Tree::Leaf { body, slots } => Tree::Leaf { body: *body, slots: slots.clone() },
            Tree::Absurd(slot) => Tree::Absurd(*slot),
            Tree::System(slot, sides) => Tree::System(
                *slot,
                sides.iter().map(|it| Side { ends: it.ends.clone(), tree: below(&it.tree) }).collect(),
            ),
        };
        image(copy)
    }
}
