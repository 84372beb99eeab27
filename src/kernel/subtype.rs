//! Subtyping: a term of one type is a term of another if the two differ only in sizes and cumulative sorts,
//! each in the direction that its position allows.

use super::Checker;
use crate::eval::{Eval, Size, Sizes, Telescope, Variance};
use crate::term::{Context, Node, Term, nested};

impl<'a> Checker<'_, 'a> {
    /// Whether `term`, which has the type `actual`, also has the type `expected`.
    pub(super) fn coerces(&mut self, context: Context<'a>, term: Term, actual: Term, expected: Term) -> bool {
        if !self.eval.options.has_subtyping() {
            return false;
        }
        // A size is below a bound by its value, whatever its type says.
        if let (Some(_), Some(Sizes::Below(bound))) = (self.eval.as_sizes(actual), self.eval.as_sizes(expected))
            && self.size_fits(context, term, 1, bound)
        {
            return true;
        }
        self.below(context, Term::ANY_SORT, actual, expected)
    }

    /// Equality of two weak-head forms of the type `ty`, if they are sizes or types of sizes.
    pub(super) fn equal_sizes(&mut self, context: Context<'a>, ty: Term, left: Term, right: Term) -> Option<bool> {
        let [this, that] = match self.eval.as_sizes(ty) {
            Some(_) => [left, right],
            None => [self.bound_of(left)?, self.bound_of(right)?],
        };
        Some(self.size_fits(context, this, 0, that) && self.size_fits(context, that, 0, this))
    }

    /// `Size` is `Size< ∞`.
    fn bound_of(&mut self, ty: Term) -> Option<Term> {
        Some(match self.eval.as_sizes(ty)? {
            Sizes::All => self.eval.infinite_size(),
            Sizes::Below(bound) => bound,
        })
    }

    /// Whether `small + offset ≤ large`.
    fn size_fits(&mut self, context: Context<'a>, small: Term, offset: i64, large: Term) -> bool {
        let room = self.eval.size_view(large);
        let Size::Max(atoms) = self.eval.size_view(small) else { return room == Size::Infinite };
        let mut is_same = |eval: &mut Eval<'a>, this, that| eval.alike(this, that, None).is_ok();
        atoms.iter().all(|&(atom, own)| self.eval.atom_fits(context, (atom, own + offset), &room, &mut is_same))
    }

    /// The order on the values of a type: on sizes and on types, pointwise on functions, and else equality.
    fn below(&mut self, context: Context<'a>, ty: Term, small: Term, large: Term) -> bool {
        let context = self.needed(context, &[ty, small, large]);
        let key = (context.identity(), ty, small, large);
        if let Some(&known) = self.known.below.get(&key) {
            return known;
        }
        self.eval.step();
        let holds = small == large || nested!(self.eval, self.below_anew(context, ty, small, large));
        *self.known.below.entry(key).or_insert(holds)
    }

    fn below_anew(&mut self, context: Context<'a>, ty: Term, small: Term, large: Term) -> bool {
        if self.equal(context, ty, small, large) {
            return true;
        }
        if self.eval.as_sizes(ty).is_some() {
            return self.size_fits(context, small, 0, large);
        }
        let [ty, small, large] = [ty, small, large].map(|term| self.eval.whnf(term));
        if let Node::Pi(binder, domain, codomain) = self.eval.node(ty) {
            let (context, variable) = self.assume(context, binder, domain);
            let [small, large] = [small, large].map(|side| self.eval.apply_to(side, variable));
            let codomain = self.eval.instantiate(codomain, variable);
            return self.below(context, codomain, small, large);
        }
        if let (Some(this), Some(that)) = (self.bound_of(small), self.bound_of(large)) {
            return self.eval.as_sizes(large) == Some(Sizes::All) || self.size_fits(context, this, 0, that);
        }
        match (self.eval.node(small), self.eval.node(large)) {
            (Node::Universe(..) | Node::Omega(..), Node::Universe(..) | Node::Omega(..))
                if self.eval.options.cumulativity =>
            {
                self.view_sort(small)
                    .zip(self.view_sort(large))
                    .is_some_and(|(small, large)| self.fits(context, small, large))
            }
            (Node::Pi(this, narrow, these), Node::Pi(that, wide, those)) => {
                (this.hiding, this.modality) == (that.hiding, that.modality)
                    && self.below(context, Term::ANY_SORT, wide, narrow)
                    && {
                        let (context, variable) = self.assume(context, that, wide);
                        let [these, those] = [these, those].map(|codomain| self.eval.instantiate(codomain, variable));
                        self.below(context, Term::ANY_SORT, these, those)
                    }
            }
            (Node::Def(this, _), Node::Def(that, _)) if this == that => {
                let (ty, variances) = (self.eval.type_of_def(this), self.eval.variances(this));
                self.arguments_below(context, ty, (small, large), &variances)
            }
            // A type former that follows the order on a value follows it on the value's parts.
            (Node::Con(this, spine), Node::Con(that, _))
                if this == that
                    && let Node::Def(_, parameters) = self.eval.node(ty) =>
            {
                let variances = vec![Variance::Rising; self.eval.elims(spine).len()];
                let ty = self.eval.type_of_constructor(this, parameters);
                self.arguments_below(context, ty, (small, large), &variances)
            }
            _ => false,
        }
    }

    /// Two applications of one head, whose type is `ty`.
    fn arguments_below(
        &mut self,
        context: Context<'a>,
        ty: Term,
        (small, large): (Term, Term),
        variances: &[Variance],
    ) -> bool {
        let (these, those) = (self.eval.elims_of(small), self.eval.elims_of(large));
        let mut telescope = Telescope::new(ty);
        these.len() == those.len()
            && these.iter().zip(those).enumerate().all(|(place, (this, that))| {
                let (Some(this), Some(that), Some(binder)) =
                    (this.argument(), that.argument(), telescope.peek(self.eval))
                else {
                    return false;
                };
                let domain = telescope.domain(self.eval);
                telescope.push(self.eval, this);
                match variances.get(place).filter(|_| !binder.is_irrelevant()) {
                    Some(Variance::Rising) => self.below(context, domain, this, that),
                    Some(Variance::Falling) => self.below(context, domain, that, this),
                    Some(Variance::Free) => true,
                    Some(Variance::Fixed) | None => binder.is_irrelevant() || self.equal(context, domain, this, that),
                }
            })
    }
}
