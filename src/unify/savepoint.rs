//! Savepoints. Unlike a trial, the work after one runs as usual, with constraints that sleep and wake.
//!
//! A savepoint copies what is still open, so that solving pays nothing for the chance of going back.

use super::Solver;
use super::constraint::Pending;
use super::metas::MetaInfo;
use crate::term::{Meta, Term};

pub(crate) struct Savepoint<'a> {
    metas: usize,
    unsolved: Vec<(Meta, MetaInfo<'a>)>,
    constraints: Pending,
    cache: usize,
    met_ill_typed: bool,
}

impl<'a> Solver<'a> {
    /// It must be taken, and gone back to, within one speculation of the cache.
    pub(super) fn savepoint(&self) -> Savepoint<'a> {
        let unsolved = (0..self.meta_count()).rev().map(Meta).filter(|&meta| !self.eval.is_solved(meta));
        Savepoint {
            metas: self.metas.count(),
            unsolved: unsolved.take(self.metas.unsolved as usize).map(|meta| (meta, self.meta_info(meta))).collect(),
            constraints: self.constraints.pending(),
            cache: self.eval.speculation_mark(),
            met_ill_typed: self.eval.met_ill_typed,
        }
    }

    /// The metas made since are solved by the unknown term. Returns whether an older one has lost its solution.
    pub(super) fn roll_back(&mut self, savepoint: &Savepoint<'a>) -> bool {
        let has_unsolved = savepoint.unsolved.iter().any(|&(meta, _)| self.eval.is_solved(meta));
        for &(meta, info) in &savepoint.unsolved {
            self.metas.infos[meta.index()] = info;
            self.eval.set_solution(meta, Term::NONE);
        }
        for index in savepoint.metas..self.metas.count() {
            self.eval.set_solution(Meta(index as u32), Term::UNKNOWN);
        }
        self.metas.unsolved = savepoint.unsolved.len() as u32;
        self.constraints.go_back_to(&savepoint.constraints);
        self.eval.met_ill_typed = savepoint.met_ill_typed;
        // What was learnt can have rested only on those solutions, or else it is about metas that are gone.
        if has_unsolved {
            self.eval.forget_since(savepoint.cache);
            self.known.clear();
        }
        has_unsolved
    }
}
