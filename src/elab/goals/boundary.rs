//! The boundary of a hole. A face is taken by substitution, so each side is an equation that waits for the hole's meta
//! at arguments of which some are ends of the interval.

use rustc_hash::FxHashMap;

use super::Hole;
use crate::elab::Elab;
use crate::term::cube::Cube;
use crate::term::symbol::Symbol;
use crate::term::{Elim, Elims, Meta, Node, Term};
use crate::unify::{Goal, Unifier};

/// For each meta, its applications that must equal something, each with that.
pub(super) type Equations = FxHashMap<Meta, Vec<[Term; 2]>>;

pub(super) struct Side {
    /// Levels, each with whether it is at `i1`.
    pub(super) face: Vec<(u32, bool)>,
    /// In the hole's context.
    pub(super) value: Term,
}

impl<'a> Elab<'a> {
    pub(super) fn equations_on_metas(&mut self) -> Equations {
        let mut equations = Equations::default();
        let stuck =
            if self.sig().has_interval() { self.solver.stuck_from(self.block.first_constraint) } else { Vec::new() };
        for constraint in stuck {
            let Goal::Equal { left, right, .. } = constraint.goal else { continue };
            for [this, that] in [[left, right], [right, left]] {
                let this = self.eval().whnf(this);
                if let Node::Meta(meta, _) = self.view().node(this) {
                    equations.entry(meta).or_default().push([this, that]);
                }
            }
        }
        equations
    }

    /// In the order of their faces, and without those that a wider side implies.
    pub(super) fn sides_of(&mut self, hole: &Hole<'a>, equations: &Equations) -> Vec<Side> {
        let own = self.eval().resolve(hole.term);
        let Node::Meta(meta, _) = self.view().node(own) else { return Vec::new() };
        let equations = equations.get(&meta).into_iter().flatten();
        let mut found: Vec<Side> = equations.filter_map(|&it| self.side_of(own, hole.env.context.len(), it)).collect();
        found.sort_by(|this, that| (this.face.len(), &this.face).cmp(&(that.face.len(), &that.face)));
        let mut sides: Vec<Side> = Vec::new();
        for side in found {
            let ends: Vec<(Term, bool)> =
                side.face.iter().map(|&(level, is_one)| (self.eval().var(level), is_one)).collect();
            let mut wider = sides.iter().filter(|wider| wider.face.iter().all(|end| side.face.contains(end)));
            if !wider.any(|wider| self.eval().restrict(wider.value, &ends) == side.value) {
                sides.push(side);
            }
        }
        sides
    }

    /// `own` is the meta as it stands in the hole's context, of `len` variables. The equation has a context of its own,
    /// so its variables are renamed. Arguments beyond those of `own` become λs.
    fn side_of(&mut self, own: Term, len: u32, [instance, value]: [Term; 2]) -> Option<Side> {
        let (own, given, value) = (self.view().elims_of(own), self.view().elims_of(instance), self.eval().zonk(value));
        let extra = given.len().checked_sub(own.len())?;
        let mut levels: Vec<u32> =
            own.iter().map(|it| self.view().as_var(self.view().unwrapped(it.argument()?))).collect::<Option<_>>()?;
        levels.extend(len..len + extra as u32);
        let unnamed = Elim::from(Term::UNKNOWN);
        let (mut face, mut renaming) = (Vec::new(), Elims::from_elem(unnamed, self.view().top(value) as usize));
        for (level, argument) in levels.into_iter().zip(given) {
            let argument = self.view().unwrapped(argument.argument()?);
            let argument = self.eval().whnf(argument);
            match (self.view().as_end(argument), self.view().as_var(argument)) {
                (Some(is_one), _) if level < len => face.push((level, is_one)),
                (_, Some(found)) if let Some(name) = renaming.get_mut(found as usize) => {
                    *name = self.eval().var(level).into()
                }
                (_, Some(_)) => {}
                // On a face, the proof that it holds is a constant.
                _ if matches!(self.view().as_cube(argument), Some((Cube::ItIsOne, _))) => {}
                _ => return None,
            }
        }
        let mut is_named = true;
        self.eval().visit_levels([value], 0, &mut |level| is_named &= renaming[level as usize] != unnamed);
        if face.is_empty() || !is_named {
            return None;
        }
        let value = self.eval().substitute(value, &renaming);
        face.sort_unstable();
        Some(Side { face, value: self.eval().close_lambdas(len, &vec![Symbol::new("x"); extra], value) })
    }
}
