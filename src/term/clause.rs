//! Checked clauses, and the case trees that they compile to.

use std::sync::Arc;

use super::name::QName;
use super::{Constant, Context, Def, Term};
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
    /// A [`super::Node::Constant`].
    Literal(Term),
    /// A copattern: only among a clause's own patterns.
    Proj(Def),
}

impl Pattern {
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
    /// The type of the body.
    pub(crate) ty: Term,
}

/// A case tree. It works on a list of slots, at first empty, to which its steps append.
#[derive(Debug)]
pub(crate) enum Tree {
    /// Takes so many arguments from the spine into new slots.
    Intro(u32, Box<Tree>),
    /// Looks at a slot. A constructor's arguments get new slots.
    Split(Split),
    /// Puts these projections of a slot, of a record with η, into new slots, without looking at it.
    Fields(u32, Box<[QName]>, Box<Tree>),
    /// Takes a projection from the spine.
    Project(Box<[(QName, Tree)]>),
    /// The body with this number, where level `i` of its context is the value of `slots[i]`.
    Leaf { body: u32, slots: Box<[u32]> },
    /// Reached only in an inconsistent context, where the call is stuck.
    Absurd,
    /// The first tree, and if no case of it applies, the second, from the same slots and the same place in the spine.
    Else(Arc<Tree>, Arc<Tree>),
}

#[derive(Debug)]
pub(crate) struct Split {
    pub(crate) slot: u32,
    /// Sorted by the constructor's position in its data type.
    pub(crate) constructors: Box<[Branch]>,
    pub(crate) literals: Box<[(Constant, Tree)]>,
    /// For a constructor or literal that has no branch. It gets no new slots.
    pub(crate) otherwise: Option<Box<Tree>>,
}

#[derive(Debug)]
pub(crate) struct Branch {
    pub(crate) constructor: QName,
    pub(crate) position: u32,
    pub(crate) tree: Tree,
}

impl Split {
    pub(crate) fn branch(&self, position: u32) -> Option<&Tree> {
        let place = self.constructors.binary_search_by_key(&position, |branch| branch.position).ok()?;
        Some(&self.constructors[place].tree)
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
            Tree::Leaf { .. } | Tree::Absurd => Vec::new(),
        }
    }
}
