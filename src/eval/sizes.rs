//! Sizes, and their order.
//!
//! A size is `∞`, or the maximum of some atoms with offsets. An atom is below another only through the bound that
//! its type `Size< b` gives it. As in Agda `↑ ∞` is `∞`, so `∞` is below itself: that is why sizes are not `--safe`.

use smallvec::{SmallVec, smallvec};

use super::Eval;
use crate::term::builtin::Builtin;
use crate::term::{Context, Node, Term, nested};

/// A term in weak-head form, and the number of `↑` around it.
pub(crate) type Atom = (Term, i64);

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Size {
    Infinite,
    Max(SmallVec<[Atom; 2]>),
}

/// A type of sizes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Sizes {
    All,
    Below(Term),
}

impl<'a> Eval<'a> {
    /// Whether a term in weak-head form starts with this builtin.
    pub(crate) fn starts_with(&self, term: Term, builtin: Builtin) -> bool {
        matches!(self.node(term), Node::Def(def, _) if self.sig.is_builtin(def, builtin))
    }

    pub(crate) fn as_sizes(&mut self, ty: Term) -> Option<Sizes> {
        let ty = self.options.sized_types.then(|| self.whnf(ty))?;
        match self.elims_of(ty) {
            [] if self.starts_with(ty, Builtin::Size) => Some(Sizes::All),
            [bound] if self.starts_with(ty, Builtin::SizeBelow) => Some(Sizes::Below(bound.term())),
            _ => None,
        }
    }

    /// Whether a term in weak-head form is `∞`, a successor or a maximum.
    pub(crate) fn is_compound_size(&self, term: Term) -> bool {
        let builtin = match self.elims_of(term).len() {
            0 => Builtin::SizeInfinity,
            1 => Builtin::SizeSuc,
            _ => Builtin::SizeMax,
        };
        self.options.sized_types && self.starts_with(term, builtin)
    }

    pub(crate) fn size_view(&mut self, term: Term) -> Size {
        let (mut atoms, mut stack) = (SmallVec::<[Atom; 2]>::new(), vec![(term, 0)]);
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some((term, offset)) = stack.pop() {
            self.step();
            let term = self.whnf(self.unwrapped(term));
            match self.elims_of(term) {
                _ if !self.is_compound_size(term) => match atoms.iter_mut().find(|known| known.0 == term) {
                    Some(known) => known.1 = known.1.max(offset),
                    None => atoms.push((term, offset)),
                },
                [] => return Size::Infinite,
                [inner] => stack.push((inner.term(), offset + 1)),
                parts => stack.extend(parts.iter().rev().map(|it| (it.term(), offset)).filter(|&it| seen.insert(it))),
            }
        }
        Size::Max(atoms)
    }

    /// `∞`, or the error term if it is not bound.
    pub(crate) fn infinite_size(&mut self) -> Term {
        self.builtin_type(Builtin::SizeInfinity).unwrap_or(Term::UNKNOWN)
    }

    pub(crate) fn size_plus(&mut self, size: Term, offset: i64) -> Term {
        let Some(successor) = self.sig.builtin(Builtin::SizeSuc) else {
            return if offset > 0 { self.infinite_size() } else { size };
        };
        (0..offset).fold(size, |size, _| self.def(successor, &[size.into()]))
    }

    /// What a variable, or a field of one, is known to be below.
    pub(crate) fn size_bound(&mut self, context: Context<'a>, atom: Term) -> Option<Term> {
        let is_path = self.elims_of(atom).iter().all(|elim| elim.field().is_some());
        if !is_path || !matches!(self.node(atom), Node::Var(..)) {
            return None;
        }
        let ty = self.type_of_neutral(context, atom).ok()?;
        if let Sizes::Below(bound) = self.as_sizes(ty)? { Some(bound) } else { None }
    }

    /// Whether an atom is at most a size. `is_same` tells whether two atoms with different handles are equal.
    pub(crate) fn atom_fits(
        &mut self,
        context: Context<'a>,
        (atom, offset): Atom,
        large: &Size,
        is_same: &mut dyn FnMut(&mut Self, Term, Term) -> bool,
    ) -> bool {
        let Size::Max(atoms) = large else { return true };
        if atoms.iter().any(|&(other, room)| offset <= room && (atom == other || is_same(self, atom, other))) {
            return true;
        }
        let Some(Size::Max(bounds)) = self.size_bound(context, atom).map(|bound| self.size_view(bound)) else {
            return false;
        };
        let mut fits = |&(bound, more): &Atom| self.atom_fits(context, (bound, more + offset - 1), large, is_same);
        crate::stack::grow(|| bounds.iter().all(&mut fits))
    }

    /// The atoms above one that single bounds lead to, itself first. It is at most each one plus that one's offset.
    pub(crate) fn sizes_above(&mut self, context: Context<'a>, atom: Term) -> SmallVec<[Atom; 4]> {
        let mut chain: SmallVec<[Atom; 4]> = smallvec![(atom, 0)];
        while let Some(&(last, offset)) = chain.last()
            && let Some(bound) = self.size_bound(context, last)
            && let Size::Max(atoms) = nested!(self, self.size_view(bound))
            && let [(next, more)] = atoms[..]
        {
            chain.push((next, offset + more - 1));
        }
        chain
    }
}
