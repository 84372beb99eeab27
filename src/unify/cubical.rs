//! Comparison at the types of Cubical Agda, and the boundary of a meta that is a path.

use super::compare::Type;
use super::{Failed, Goal, Solver, Unified};
use crate::eval::Agreement;
use crate::term::Def;
use crate::term::cube::Cube;
use crate::term::{Context, Node, Term};

impl<'a> Solver<'a> {
    fn agree(&mut self, context: Context<'a>, Agreement { ty, sides }: Agreement) -> Unified {
        self.compare(context, &Type::Known(ty), sides[0], sides[1])
    }

    fn agree_at(&mut self, context: Context<'a>, agreement: Agreement, ends: &[(Term, bool)]) -> Unified {
        let agreement = self.eval.restrict_agreement(agreement, ends);
        if agreement.sides[0] == agreement.sides[1] {
            return Ok(());
        }
        let context = self.eval.restrict_context(context, ends);
        self.agree(context, agreement)
    }

    /// Two partial elements are equal if they are on each face of their extent.
    pub(super) fn compare_if_partial(&mut self, context: Context<'a>, ty: Term, sides: [Term; 2]) -> Option<Unified> {
        let reduced = self.eval.whnf(ty);
        let (extent, proof, codomain) = self.eval.as_partial(reduced)?;
        let [left, right] = sides.map(|side| self.eval.zonk(side));
        if left == right {
            return Some(Ok(()));
        }
        self.conditional_steps += 1;
        let Ok(faces) = self.eval.faces(extent) else {
            return Some(self.postpone(context, Goal::Equal { ty, left, right }, &[extent, left, right]));
        };
        let values = Agreement { ty: codomain, sides: [left, right].map(|side| self.eval.apply_to(side, proof)) };
        Some(faces.iter().try_for_each(|face| self.agree_at(context, values, &face.ends)))
    }

    /// As in Agda, two transports or compositions in a record solve metas from their arguments, before η takes them apart.
    pub(super) fn match_kan(
        &mut self,
        context: Context<'a>,
        ty: &Type<'_>,
        def: Def,
        [left, right]: [Term; 2],
    ) -> bool {
        if !matches!(self.eval.sig.cube_of(def), Some(Cube::Transp | Cube::HComp))
            || self.mode != super::Mode::Solve
            || ![left, right].map(|side| self.eval.zonk(side)).iter().any(|&side| self.eval.has_meta(side))
        {
            return false;
        }
        let whole = self.force(context, ty);
        let whole = self.eval.whnf(whole);
        self.eval.eta_record(whole).is_some()
            && self.attempt(|solver| solver.compare_spines(context, ty, left, right).is_ok())
    }

    /// The η rules of `Sub` and `Glue`, where the form of a side calls for one. The sides are in weak-head form.
    pub(super) fn expand_cubes(&mut self, context: Context<'a>, ty: &Type<'_>, sides: [Term; 2]) -> Option<Unified> {
        use Cube::{BoxIn, GlueIn, HComp, IsOneLeft, IsOneRight, ItIsOne, SubIn, Transp};
        let is_built = |&side: &Term| {
            matches!(
                self.eval.as_cube(side),
                Some((SubIn | GlueIn | BoxIn | HComp | Transp | ItIsOne | IsOneLeft | IsOneRight, _))
            )
        };
        sides.iter().any(is_built).then(|| self.by_cubical_eta(context, ty, sides))?
    }

    fn by_cubical_eta(&mut self, context: Context<'a>, ty: &Type<'_>, sides: [Term; 2]) -> Option<Unified> {
        let ty = self.force(context, ty);
        let ty = self.eval.whnf(ty);
        let agreements = self.eval.cubical_eta(ty, sides)?;
        self.conditional_steps += 1;
        Some(agreements.into_iter().rev().try_for_each(|agreement| self.agree(context, agreement)))
    }

    /// Two neutral terms that differ may be equal by their type: on an empty face, or as paths in a singleton.
    pub(super) fn compare_by_extension(&mut self, context: Context<'a>, ty: &Type<'_>, sides: [Term; 2]) -> Unified {
        if let Some(result) = self.by_cubical_eta(context, ty, sides) {
            return result;
        }
        let ty = self.force(context, ty);
        let (inner, arguments, target) = self.eval.open_paths(context, ty, u32::MAX);
        let (target, mut domains) = (self.eval.whnf(target), inner.variables_from(context.len()).into_iter());
        let is_extensional = !arguments.is_empty()
            && (domains.any(|variable| self.eval.as_extent(variable.ty).is_some())
                || matches!(self.eval.as_cube(target), Some((Cube::IsOne | Cube::Sub, _)))
                || self.singleton_value(inner, target).is_some());
        if is_extensional { self.compare_functions(context, &Type::Known(ty), sides[0], sides[1]) } else { Err(Failed) }
    }

    /// A meta that is applied as a path has been solved by `value`, which must have the path's ends.
    pub(super) fn keep_boundary(
        &mut self,
        context: Context<'a>,
        ty: &Type<'_>,
        flexible: Term,
        value: Term,
    ) -> Unified {
        let elims = self.eval.elims_of(flexible);
        for (place, elim) in elims.iter().enumerate() {
            let Node::Point(at, left, right) = self.eval.node(elim.term()) else { continue };
            let (at, ty) = (self.eval.whnf(at), self.force(context, ty));
            let (at, [left, right]) = match self.eval.as_cube(at) {
                Some((Cube::Neg, [inner])) => (inner.term(), [right, left]),
                _ => (at, [left, right]),
            };
            for (is_one, end) in [(false, left), (true, right)] {
                let end = self.eval.apply(end, &elims[place + 1..]);
                if self.eval.as_var(at).is_some() {
                    self.agree_at(context, Agreement { ty, sides: [value, end] }, &[(at, is_one)])?;
                }
            }
        }
        Ok(())
    }
}
