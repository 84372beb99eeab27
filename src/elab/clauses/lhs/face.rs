//! Face patterns: `(i = i0)` stands for a proof of `IsOne`, and puts `i` at that end throughout its clause.

use super::State;
use crate::diagnostic::Problem;
use crate::elab::clauses::function::Definition;
use crate::elab::{Arguments, Bound, Elab, Halt, Local};
use crate::kernel::indices;
use crate::scope::ast::{self, Expr, PatternKind};
use crate::term::Term;
use crate::term::clause::Pattern;
use crate::term::cube::Cube;
use crate::unify::Unifier;

/// The face patterns of a clause.
pub(super) struct Faces<'a> {
    /// That of the proof among the clause's patterns.
    pub(super) position: u32,
    equations: Vec<&'a [Expr<'a>; 2]>,
}

impl<'a> State<'a> {
    /// Takes note of the pattern for the next argument if it is a face, and of those that follow it.
    pub(super) fn note_faces(&mut self, pattern: Option<&'a ast::Pattern<'a>>, written: &mut Arguments<'a>) {
        let Some(&ast::Pattern { kind: PatternKind::Face(first), .. }) = pattern else { return };
        let position = self.patterns.len() as u32;
        let faces = self.faces.get_or_insert(Faces { position, equations: Vec::new() });
        faces.equations.push(first);
        while let [next, later @ ..] = written.0
            && let PatternKind::Face(equation) = next.value.kind
        {
            faces.equations.push(equation);
            written.0 = later;
        }
    }

    /// Restricts the clause to its face.
    pub(super) fn take_face(&mut self, elab: &mut Elab<'a>, function: &Definition<'a>) -> Result<(), Halt> {
        let Some(Faces { position, equations }) = &self.faces else { return Ok(()) };
        let (position, place) = (*position as usize, equations[0][0].span);
        let fault = |message: &str| Problem::error("bad-face", place, message);
        let Pattern::Var(proof) = self.patterns[position] else {
            return Err(fault("this is no partial element").into());
        };
        let ty = self.context.get(proof).ty;
        if self.context.get(proof).binder.modality != crate::term::modality::Modality::FACE
            || elab.eval().as_extent(ty).is_none()
            || elab.sig().cube(Cube::ItIsOne).is_none()
        {
            return self.give_up_on(elab, ty, fault("a face can stand only for the argument of a partial element"));
        }
        let mut env = function.env.moved(elab.eval(), self.context, &self.spine[..function.env.context.len() as usize]);
        for equation in &self.equations {
            if let Some((id, _)) = equation.pattern.name() {
                let (value, ty, modality) = (equation.value, equation.ty, equation.modality);
                env.define(elab.arena, Local::Var { id, value, ty, modality, bound: Bound::Argument });
            }
        }
        let (interval, mut extent) = (elab.eval().cube(Cube::Interval, &[]), elab.eval().end(true));
        for sides in equations {
            let first_meta = elab.solver.meta_count();
            let [at, end] = sides.each_ref().map(|side| elab.check(&env, side, interval));
            let [at, end] = [at, end].map(|side| elab.shape(side).term);
            elab.settle();
            // Waiting would not help: each try has holes of its own.
            if [at, end].into_iter().any(|side| elab.eval().metas_of(side).iter().any(|meta| meta.0 >= first_meta)) {
                return Err(fault("a face cannot have a part that is left to be inferred").into());
            }
            let Some(end) = elab.view().as_end(end).filter(|_| at != Term::ERROR) else {
                let culprit = if at == Term::ERROR { at } else { end };
                return self.give_up_on(elab, culprit, fault("the right side of a face must be `i0` or `i1`"));
            };
            let literal = elab.eval().meet_of(&[(at, end)]);
            extent = elab.eval().cube(Cube::Min, &[extent, literal]);
        }
        let face = match elab.eval().faces(extent).as_deref() {
            Ok([face]) if !face.is_approximate => face.clone(),
            Ok([]) => return Err(fault("this face is empty").into()),
            _ => {
                return self.give_up_on(elab, extent, fault("a face must put variables at their ends, with no choice"));
            }
        };
        let mut values = vec![(proof, elab.eval().cube(Cube::ItIsOne, &[]))];
        for (variable, end) in face.ends {
            values.extend(elab.view().as_var(variable).map(|level| (level, elab.eval().end(end))));
        }
        values.sort_unstable();
        for (level, value) in values.into_iter().rev() {
            let refinement = indices::split_literal(elab.eval(), self.context, level, value);
            self.refine(elab, &refinement);
        }
        self.patterns[position] = Pattern::Dot(elab.eval().cube(Cube::ItIsOne, &[]));
        Ok(())
    }
}
