//! When each cubical primitive reduces, what it asks of its arguments, and the η rules of the cubical types.

use smallvec::SmallVec;

use super::Agreement;
use crate::eval::{Eval, Stuck};
use crate::term::cube::Cube;
use crate::term::{Elim, Family, Node, Term};

pub(super) type Arguments = SmallVec<[Term; 8]>;

/// How many arguments a primitive needs to reduce.
fn arity(cube: Cube) -> usize {
    match cube {
        Cube::Neg | Cube::Forall => 1,
        Cube::Min | Cube::Max => 2,
        Cube::Partial | Cube::PartialP => 3,
        Cube::Transp => 4,
        Cube::HComp | Cube::Comp | Cube::SubOut | Cube::BoxOut => 5,
        Cube::Or | Cube::Glue | Cube::BoxIn => 6,
        Cube::GlueOut => 7,
        Cube::GlueIn => 8,
        _ => 0,
    }
}

/// How many arguments a condition on them needs, and its formulas.
fn condition(cube: Cube) -> Option<(usize, [&'static str; 3])> {
    Some(match cube {
        Cube::Transp => (3, ["transp-type", "transp-left", "transp-right"]),
        Cube::HComp => (5, ["hcomp-type", "comp-left", "comp-right"]),
        Cube::Comp => (5, ["comp-type", "comp-left", "comp-right"]),
        Cube::Or => (6, ["or-type", "or-left", "or-right"]),
        Cube::GlueIn => (8, ["glue-type", "glue-left", "glue-right"]),
        Cube::BoxIn => (6, ["box-type", "box-left", "box-right"]),
        _ => return None,
    })
}

impl Eval<'_> {
    pub(super) fn operands(&self, elims: &[Elim]) -> Arguments {
        elims.iter().map(|elim| self.unwrapped(elim.term())).collect()
    }

    /// Succeeds if the element reduces to `i1`.
    pub(super) fn holds(&mut self, extent: Term) -> Result<(), Stuck> {
        let extent = self.reduce(extent);
        if self.as_end(extent.term) == Some(true) { Ok(()) } else { Err(Stuck::Rigid.or_waiting(extent.stuck)) }
    }

    /// The value of a partial element whose extent is `i1`.
    pub(super) fn total(&mut self, partial: Term) -> Term {
        let proof = self.cube(Cube::ItIsOne, &[]);
        let proof = self.irrelevant(proof);
        self.apply_to(partial, proof)
    }

    pub(in crate::eval) fn run_cube(&mut self, cube: Cube, elims: &[Elim]) -> Result<Term, Stuck> {
        let (own, rest) = elims.split_at_checked(arity(cube)).ok_or(Stuck::Partial)?;
        let all = self.operands(own);
        let result = match (cube, &all[..]) {
            (Cube::IntervalUniv, _) => self.universe(Family::Interval, Term::LEVEL_ZERO),
            (Cube::Min | Cube::Max | Cube::Neg, _) => {
                let def = self.sig.cube(cube).ok_or(Stuck::Rigid)?;
                let call = self.def(def, own);
                self.reduce_connection(call)?
            }
            (Cube::Forall, &[line]) => {
                let body = self.under_line(line);
                self.for_all(body)?
            }
            (Cube::Partial, _) => self.formula("partial", &all)?,
            (Cube::PartialP, _) => self.formula("dependent-partial", &all)?,
            (Cube::Or, &[_, this, that, _, left, right]) => {
                let [this, that] = [this, that].map(|extent| self.reduce(extent));
                match [this, that].map(|extent| self.as_end(extent.term)) {
                    [Some(true), _] => left,
                    // A side whose extent is `i0` is not dropped: once both are, a proof of false would choose twice.
                    [_, Some(true)] => right,
                    _ if rest.is_empty() => return Err(Stuck::Partial),
                    _ => return Err(Stuck::Rigid.or_waiting(this.stuck).or_waiting(that.stuck)),
                }
            }
            (Cube::Transp, &[_, line, extent, value]) => return self.transport(line, extent, value, rest),
            (Cube::HComp, &[_, ty, extent, sides, base]) => return self.compose(ty, [extent, sides, base], rest),
            (Cube::Comp, [_, others @ ..]) => self.formula("comp", others)?,
            (Cube::Glue, &[_, _, _, extent, partial, _])
            | (Cube::GlueIn, &[_, _, _, extent, _, _, partial, _])
            | (Cube::BoxIn, &[_, extent, _, _, partial, _]) => self.holds(extent).map(|()| self.total(partial))?,
            (Cube::SubOut, &[_, _, extent, partial, value]) => match self.holds(extent) {
                Ok(()) => self.total(partial),
                Err(stuck) => self.take_out(Cube::SubIn, value).map_err(|other| other.or_waiting(stuck))?,
            },
            (Cube::GlueOut, &[a, b, base, extent, partial, equivalence, value]) => match self.holds(extent) {
                Ok(()) => {
                    let function = self.formula("glue-function", &[a, b, base, partial, equivalence])?;
                    let function = self.total(function);
                    self.apply_to(function, value)
                }
                Err(stuck) => self.take_out(Cube::GlueIn, value).map_err(|other| other.or_waiting(stuck))?,
            },
            (Cube::BoxOut, &[_, extent, sides, _, value]) => match self.holds(extent) {
                Ok(()) => {
                    let function = self.formula("box-function", &[sides])?;
                    let function = self.total(function);
                    self.apply_to(function, value)
                }
                Err(stuck) => self.take_out(Cube::BoxIn, value).map_err(|other| other.or_waiting(stuck))?,
            },
            _ => return Err(Stuck::Rigid),
        };
        Ok(self.apply(result, rest))
    }

    /// The base of a value that `wrapper` builds, or that is a Kan operation in the type which it builds.
    fn take_out(&mut self, wrapper: Cube, value: Term) -> Result<Term, Stuck> {
        let value = self.reduce(value);
        let stuck = Stuck::Rigid.or_waiting(value.stuck);
        match self.as_cube(value.term) {
            Some((found, [.., base])) if found == wrapper => Ok(base.term()),
            Some((operation @ (Cube::Transp | Cube::HComp), elims)) if elims.len() == arity(operation) => {
                self.base_of_kan(wrapper, &self.operands(elims)).ok_or(stuck)
            }
            _ => Err(stuck),
        }
    }

    /// What must hold of the arguments of a primitive, beside their types. It fails if there are too few to tell.
    pub(crate) fn side_condition(&mut self, term: Term) -> Option<Result<Agreement, ()>> {
        let (cube, elims) = self.as_cube(term)?;
        let (count, names) = condition(cube)?;
        let Some(all) = elims.get(..count).map(|elims| self.operands(elims)) else { return Some(Err(())) };
        Some(match names.map(|name| self.formula(name, &all)) {
            [Ok(ty), Ok(left), Ok(right)] => Ok(Agreement { ty, sides: [left, right] }),
            _ => Err(()),
        })
    }

    /// Whether a primitive lacks arguments that its side condition is about.
    pub(crate) fn lacks_arguments(&self, term: Term) -> bool {
        self.as_cube(term).is_some_and(|(cube, elims)| condition(cube).is_some_and(|(count, _)| elims.len() < count))
    }

    /// What two values of a cubical type are equal by, if η applies. All three must be in weak-head form. Two neutral
    /// values are left alone, since their bases are equal only if they are.
    pub(crate) fn cubical_eta(&mut self, ty: Term, sides: [Term; 2]) -> Option<Vec<Agreement>> {
        let (former, elims) = self.as_cube(ty)?;
        let all = self.operands(elims);
        let is_built = |eval: &mut Self, by| sides.iter().any(|&side| eval.take_out(by, side).is_ok());
        let (base, extent, out) = match (former, &all[..]) {
            (Cube::IsOne, _) => return Some(Vec::new()),
            (Cube::Sub, &[_, _, extent, _]) if self.holds(extent).is_ok() => return Some(Vec::new()),
            (Cube::Sub, &[_, base, ..]) if self.sig.cube(Cube::SubOut).is_some() && is_built(self, Cube::SubIn) => {
                let out = self.cube(Cube::SubOut, &all);
                return Some(vec![Agreement { ty: base, sides: sides.map(|side| self.base_by(out, side)) }]);
            }
            (Cube::Glue, &[_, _, base, extent, ..])
                if self.sig.cube(Cube::GlueOut).is_some() && is_built(self, Cube::GlueIn) =>
            {
                (base, extent, self.cube(Cube::GlueOut, &all))
            }
            (Cube::HComp, _) if is_built(self, Cube::BoxIn) => {
                let parts = self.as_box(ty)?;
                (parts[3], parts[1], self.formula("open-box", &parts).ok()?)
            }
            _ => return None,
        };
        let bases = Agreement { ty: base, sides: sides.map(|side| self.base_by(out, side)) };
        Some(vec![self.agreement_on(extent, Agreement { ty, sides }), bases])
    }

    /// It is reduced, or a comparison of two such by their arguments would come back to where it began.
    fn base_by(&mut self, out: Term, value: Term) -> Term {
        let base = self.apply_to(out, value);
        self.unfold_once(base).unwrap_or(base)
    }

    /// The one value of `IsOne i1` or of `Sub A i1 u`. The type must be in weak-head form.
    pub(crate) fn only_cube(&mut self, ty: Term) -> Option<Term> {
        let (former, elims) = self.as_cube(ty)?;
        self.sig.cube(Cube::ItIsOne)?;
        match (former, &self.operands(elims)[..]) {
            (Cube::IsOne, &[extent]) => self.holds(extent).ok().map(|()| self.cube(Cube::ItIsOne, &[])),
            (Cube::Sub, &[level, base, extent, partial]) if self.sig.cube(Cube::SubIn).is_some() => {
                self.holds(extent).ok()?;
                let value = self.total(partial);
                Some(self.cube(Cube::SubIn, &[level, base, extent, value]))
            }
            _ => None,
        }
    }

    /// The level, the extent, the sides and the base of a composition of types.
    pub(super) fn as_box(&mut self, ty: Term) -> Option<Arguments> {
        let (Cube::HComp, [_, sort, extent, sides, base]) = self.as_cube(ty)? else { return None };
        let sort = self.whnf(sort.term());
        let Node::Universe(Family::Set, level) = self.node(sort) else { return None };
        Some([level, extent.term(), sides.term(), base.term()].into_iter().collect())
    }
}
