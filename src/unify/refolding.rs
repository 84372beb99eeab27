//! What is tried on stuck equations at the end of a block, where one side has been reduced too far or too little.
//!
//! A lossy step needs both calls as they are written, so one that has been reduced already is looked up again.

use rustc_hash::FxHashSet;

use super::compare::Type;
use super::{Goal, Solver};
use crate::term::Node;
use crate::term::Terms;
use crate::term::{Context, Term};

/// How many calls of a function are tried for one equation, the latest first.
const CANDIDATES: usize = 200;

/// How far a term is reduced to see which variables it needs. Its normal form may be vast.
const PRUNING_DEPTH: u32 = 3;

/// The calls without metas that have been reduced in the open block, under `--lossy-unification`.
#[derive(Default)]
pub(super) struct Unfolded {
    in_order: Vec<Term>,
    all: FxHashSet<Term>,
}

impl<'a> Solver<'a> {
    #[inline]
    pub(crate) fn note_unfolding(&mut self, call: Term) {
        if self.options.lossy_unification && self.function_of(call).is_some() {
            let call = self.zonk(call);
            if !self.has_meta(call) && self.unfolded.all.insert(call) {
                self.unfolded.in_order.push(call);
            }
        }
    }

    pub(crate) fn forget_unfoldings(&mut self) {
        self.unfolded = Unfolded::default();
    }

    /// Solves metas in one stuck equation from number `start` on by a lossy step. Says whether it did.
    pub(crate) fn refold(&mut self, start: usize) -> bool {
        self.options.lossy_unification
            && self.stuck_from(start).into_iter().any(|constraint| {
                let Goal::Equal { ty, left, right } = constraint.goal else { return false };
                self.refold_side(constraint.context, ty, left, right)
                    || self.refold_side(constraint.context, ty, right, left)
            })
    }

    fn reduced_to_depth(&mut self, term: Term, depth: u32) -> Term {
        let Some(depth) = depth.checked_sub(1) else { return term };
        let term = self.whnf(term);
        let children: Terms = self.children(term).map(|child| self.reduced_to_depth(child, depth)).collect();
        let mut children = children.into_iter();
        self.map_children(term, |_, child, _| children.next().unwrap_or(child))
    }

    /// Prunes the meta of each stuck equation by a reduct of the other side, which may have fewer variables.
    pub(crate) fn prune_by_reducts(&mut self, start: usize) -> bool {
        let before = self.solutions_given();
        for constraint in self.stuck_from(start) {
            let Goal::Equal { left, right, .. } = constraint.goal else { continue };
            for [flexible, other] in [[left, right], [right, left]] {
                let (flexible, other) = (self.resolve(flexible), self.zonk(other));
                if let Node::Meta(meta, spine) = self.node(flexible)
                    && self.is_assignable(meta)
                    && !self.has_meta(other)
                {
                    let other = self.reduced_to_depth(other, PRUNING_DEPTH);
                    let _ = self.solution_for(constraint.context, meta, spine, other);
                }
            }
        }
        self.solutions_given() != before
    }

    fn refold_side(&mut self, context: Context<'a>, ty: Term, call: Term, other: Term) -> bool {
        let (call, reduced) = (self.zonk(call), self.reduce(other));
        let Some(def) = self.function_of(call).filter(|_| self.has_meta(call) && reduced.blocker().is_none()) else {
            return false;
        };
        let fits = |&known: &Term| {
            self.function_of(known) == Some(def)
                && self.top(known) <= context.len()
                && self.elims_of(known).len() == self.elims_of(call).len()
        };
        let candidates: Vec<Term> =
            self.unfolded.in_order.iter().rev().copied().filter(fits).take(CANDIDATES).collect();
        let (ty, before) = (Type::Known(ty), self.solutions_given());
        candidates.into_iter().any(|known| {
            // A call from another context may be ill typed in this one.
            let met_ill_typed = std::mem::take(&mut self.met_ill_typed);
            let works = self.attempt(|solver| {
                let count = solver.constraint_count();
                solver.compare(context, &ty, known, other).is_ok()
                    && solver.compare_spines(context, &ty, call, known).is_ok()
                    && solver.constraint_count() == count
                    && !solver.met_ill_typed
            });
            self.met_ill_typed = met_ill_typed;
            works
        }) && self.solutions_given() != before
    }
}
