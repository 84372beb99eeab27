//! What `--cumulativity` adds to inference: a level that is only bounded gets the least value that it can have.

use super::{Goal, MetaKind, Mode, Solver, Unified, Unifier};
use crate::term::{Context, Level, Node, Term};

impl<'a> Solver<'a> {
    /// Solves `small ≤ ?m ⊔ known` by `?m := small ⊔ ?n`, which leaves the meta room for other bounds.
    pub(super) fn raise_level(&mut self, context: Context<'a>, small: &Level, large: &Level) -> Option<Unified> {
        let open: Vec<(Term, u32)> = large.atoms.iter().copied().filter(|&(atom, _)| self.is_open(atom)).collect();
        let [(atom, offset)] = open[..] else { return None };
        let Node::Meta(meta, spine) = self.eval.node(atom) else { return None };
        let (info, arguments) = (self.meta_info(meta), self.eval.elims(spine));
        let constant = if small.constant > large.floor() { small.constant - offset } else { 0 };
        let mut parts = Vec::new();
        for &(part, own) in &small.atoms {
            let is_undecided = large.atoms.len() > 1 && self.is_open(part);
            if is_undecided || self.eval.metas_of(part).contains(&meta) {
                return None;
            }
            parts.push(self.eval.level_plus(part, own.saturating_sub(offset)));
        }
        if self.mode != Mode::Solve || !self.is_assignable(meta) || info.kind != MetaKind::Hole {
            return None;
        }
        let rest = self.eval.level_max(constant, parts.iter().copied());
        let level = super::compare::Type::Known(Term::SET);
        // The new meta is made only if the bound can be expressed in the old one's context.
        if !self.speculate(|solver| {
            matches!(solver.assign(context, &level, atom, rest), Ok(super::assign::Attempt::Solved))
        }) {
            return None;
        }
        let (room, _) = self.child_meta(meta, info.context, info.ty);
        let room = self.eval.meta(room, arguments);
        let raised = self.eval.level_max(0, [rest, room]);
        Some(self.compare_levels(context, atom, raised))
    }

    /// Equal terms need not have one least type, so the solution of a meta may be too large for the meta's own.
    pub(super) fn solution_fits(&mut self, context: Context<'a>, value: Term, ty: Term) -> Unified {
        let (inner, target) = self.eval.open_pis(context, ty, u32::MAX);
        let target = self.eval.whnf(target);
        if !self.eval.node(target).is_sort() {
            return Ok(());
        }
        let value = (context.len()..inner.len()).fold(value, |value, level| {
            let variable = self.eval.var(level);
            let argument = self.eval.argument_for(inner.get(level).binder, variable);
            self.eval.apply_to(value, argument)
        });
        self.has_sort(inner, value, target)
    }

    /// A level with zero in the place of each meta.
    fn least_value(&mut self, level: Term) -> Term {
        let level = self.eval.level_view(level);
        let parts: Vec<Term> = level
            .atoms
            .iter()
            .map(|&(atom, offset)| match self.eval.node(atom) {
                Node::Meta(..) => self.eval.level_constant(offset),
                _ => self.eval.level_plus(atom, offset),
            })
            .collect();
        self.eval.level_max(level.constant, parts)
    }

    /// Gives zero to the level metas that nothing may yet raise. Says whether there were any.
    pub(super) fn lower_levels(&mut self, first_meta: u32, first_constraint: usize) -> bool {
        let mut open = self.unsolved_from(first_meta);
        let mut awaited: Vec<Term> = open.iter().map(|&meta| self.meta_info(meta).ty).collect();
        for constraint in self.stuck_from(first_constraint) {
            match constraint.goal {
                Goal::SortFits(_, large) | Goal::HasSort(_, large) | Goal::TypeFits(_, large) => awaited.push(large),
                Goal::Levels(left, right) if self.least_value(left) == self.least_value(right) => {}
                Goal::Levels(left, right)
                | Goal::Equal { left, right, .. }
                | Goal::Below { small: left, large: right, .. } => awaited.extend([left, right]),
                _ => {}
            }
        }
        let awaited: rustc_hash::FxHashSet<_> = awaited.into_iter().flat_map(|term| self.eval.metas_of(term)).collect();
        open.retain(|&meta| {
            let info = self.meta_info(meta);
            info.kind == MetaKind::Hole
                && self.is_assignable(meta)
                && !awaited.contains(&meta)
                && self.eval.is_level_type(info.ty)
        });
        for &meta in &open {
            self.solve(meta, Term::LEVEL_ZERO);
        }
        !open.is_empty()
    }
}
