//! The canonical form of universe levels: a maximum of a constant and of atoms with offsets.

use smallvec::SmallVec;

use super::{Elims, Exceeded, Node, Spine, Store, Term};

/// A level taken apart. It is the maximum of `constant` and of each atom plus its offset.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Level {
    pub(crate) constant: u32,
    /// Sorted by atom, each at most once.
    pub(crate) atoms: SmallVec<[(Term, u32); 6]>,
}

impl Level {
    #[inline]
    pub(crate) fn add_atom(&mut self, atom: Term, offset: u32) {
        // Atoms mostly come in order.
        if self.atoms.last().is_none_or(|&(last, _)| last < atom) {
            return self.atoms.push((atom, offset));
        }
        match self.atoms.binary_search_by_key(&atom, |&(known, _)| known) {
            Ok(place) => self.atoms[place].1 = self.atoms[place].1.max(offset),
            Err(place) => self.atoms.insert(place, (atom, offset)),
        }
    }

    /// The least value that the level can have.
    pub(crate) fn floor(&self) -> u32 {
        self.atoms.iter().fold(self.constant, |floor, &(_, offset)| floor.max(offset))
    }
}

/// A level plus an offset. Were it to stop at the highest number, that universe would contain itself.
pub(crate) fn raised(level: u32, offset: u32) -> u32 {
    level.checked_add(offset).unwrap_or_else(|| Exceeded::Level.abort())
}

impl Store<'_> {
    /// Joins `term` plus `offset` into `level`, reducing nothing.
    pub(crate) fn join_level(&self, level: &mut Level, term: Term, offset: u32) {
        match self.node(term) {
            Node::Max(constant, atoms) => {
                level.constant = level.constant.max(raised(constant, offset));
                for atom in self.elims(atoms) {
                    self.join_level(level, atom.term(), offset);
                }
            }
            Node::Plus(more, atom) => level.add_atom(atom, raised(offset, more)),
            _ => level.add_atom(term, offset),
        }
    }

    pub(crate) fn level(&mut self, level: &Level) -> Term {
        let is_implied = level.atoms.iter().any(|&(_, offset)| offset >= level.constant);
        let constant = if is_implied { 0 } else { level.constant };
        let mut atoms = Elims::new();
        for &(atom, offset) in &level.atoms {
            atoms.push(if offset == 0 { atom } else { self.intern(Node::Plus(offset, atom)) }.into());
        }
        if let (0, [only]) = (constant, &atoms[..]) {
            return only.term();
        }
        let atoms = self.spine(&atoms);
        self.intern(Node::Max(constant, atoms))
    }

    pub(crate) fn level_constant(&mut self, constant: u32) -> Term {
        self.intern(Node::Max(constant, Spine::EMPTY))
    }

    pub(crate) fn level_plus(&mut self, term: Term, offset: u32) -> Term {
        let mut level = Level::default();
        self.join_level(&mut level, term, offset);
        self.level(&level)
    }

    pub(crate) fn level_max(&mut self, constant: u32, terms: impl IntoIterator<Item = Term>) -> Term {
        let mut level = Level { constant, ..Level::default() };
        for term in terms {
            self.join_level(&mut level, term, 0);
        }
        self.level(&level)
    }
}
