//! Comparison with a direction. It differs from equality only at sizes and sorts, and on the way down to them.

use rustc_hash::FxHashSet;

use super::assign::Attempt;
use super::compare::{TYPES, Type};
use super::{Goal, Guard, Mode, Solver, Unified, Unifier};
use crate::eval::{Stuck, Telescope, Variance, Whnf};
use crate::stats::{Counter, Phase};
use crate::term::{Context, Node, Term, nested};

/// The pairs that one comparison has dealt with, each with the identity of the least context that it needs.
type Done = FxHashSet<(Term, Term, usize)>;

impl<'a> Solver<'a> {
    /// As [`Solver::unify`] on two types, where a term of the first is wanted at the second.
    #[inline]
    pub(super) fn subtype(&mut self, context: Context<'a>, small: Term, large: Term) -> Unified<Option<Guard>> {
        if !self.eval.options.has_subtyping() || small == large {
            return self.unify(context, Term::ANY_SORT, small, large);
        }
        let span = self.eval.stats.enter(Phase::Unify);
        self.drop_stale_knowledge();
        let outer = self.constraints.guard.take();
        let result = self.compare_below(context, &TYPES, small, large);
        let guard = std::mem::replace(&mut self.constraints.guard, outer);
        self.eval.stats.leave(span);
        result.map(|()| guard)
    }

    pub(super) fn compare_below(&mut self, context: Context<'a>, ty: &Type<'_>, small: Term, large: Term) -> Unified {
        match self.eval.options.has_subtyping() {
            true => self.below(&mut Done::default(), context, ty, small, large),
            false => self.compare(context, ty, small, large),
        }
    }

    fn below(&mut self, done: &mut Done, context: Context<'a>, ty: &Type<'_>, small: Term, large: Term) -> Unified {
        let (small, large) = (self.eval.resolve(small), self.eval.resolve(large));
        let needed = context.prefix(self.eval.top(small).max(self.eval.top(large)));
        if small == large || !done.insert((small, large, needed.identity())) {
            return Ok(());
        }
        self.eval.stats.count(Counter::Comparisons);
        self.eval.step();
        let ty = self.force(context, ty);
        if matches!(self.eval.node(small), Node::Irrelevant(_)) || matches!(self.eval.node(large), Node::Irrelevant(_))
        {
            return self.compare(context, &Type::Known(ty), small, large);
        }
        if self.eval.as_sizes(ty).is_some() {
            return self.size_fits(context, small, large);
        }
        let is_call =
            |term| matches!(self.eval.node(term), Node::Def(def, _) if self.eval.sig.get(def).function().is_some());
        if is_call(small)
            && self.eval.head_name(small) == self.eval.head_name(large)
            && self.guess_spines(context, &Type::Known(ty), small, large)
        {
            return Ok(());
        }
        let (this, that) = (self.eval.reduce(small), self.eval.reduce(large));
        if let Some(result) = self.size_types_below(context, this.term, that.term) {
            return result;
        }
        // A meta takes the other side as it stands, and still folded.
        if matches!(self.eval.node(this.term), Node::Meta(..)) || matches!(self.eval.node(that.term), Node::Meta(..)) {
            return self.meta_below(context, ty, small, large);
        }
        let (this, that) = (self.past_variables(this), self.past_variables(that));
        nested!(self.eval, self.forms_below(done, context, ty, this, that))
    }

    /// Solves a meta by an equation, if that can be done at once. Otherwise the comparison keeps its direction.
    fn meta_below(&mut self, context: Context<'a>, ty: Term, small: Term, large: Term) -> Unified {
        let is_open = |solver: &mut Self, side| {
            let side = solver.eval.whnf(side);
            matches!(solver.eval.node(side), Node::Meta(meta, spine)
                if solver.is_assignable(meta) && solver.eval.identity_prefix(spine) == solver.eval.elims(spine).len())
        };
        let is_direct = is_open(self, small) || is_open(self, large);
        // Pruning comes first, so that what is left of the comparison can wait with its direction.
        if !is_direct
            && self.mode == Mode::Solve
            && let Some([flexible, other]) = self.flexible_side(small, large)
            && self.assign(context, &Type::Known(ty), flexible, other)? == Attempt::Changed
        {
            return self.compare_below(context, &Type::Known(ty), small, large);
        }
        let is_idle = |solver: &mut Self| {
            let count = solver.constraint_count();
            let result = solver.compare(context, &Type::Known(ty), small, large);
            let is_meta = |side| {
                let side = solver.eval.whnf(side);
                matches!(solver.eval.node(side), Node::Meta(..))
            };
            result.is_ok() && [small, large].into_iter().any(is_meta) && solver.constraint_count() > count
        };
        if !is_direct && self.mode == Mode::Solve && self.speculate(is_idle) {
            if ty == Term::ANY_SORT && !self.eval.options.cumulativity {
                self.compare_sorts_of(context, small, large)?;
            }
            return self.postpone(context, Goal::Below { ty, small, large }, &[small, large]);
        }
        self.compare(context, &Type::Known(ty), small, large)
    }

    /// The side that has a meta at its head, if just one has, and then the other.
    fn flexible_side(&mut self, left: Term, right: Term) -> Option<[Term; 2]> {
        let [this, that] = [left, right].map(|side| self.eval.whnf(side));
        match [this, that].map(|side| matches!(self.eval.node(side), Node::Meta(..))) {
            [true, false] => Some([this, right]),
            [false, true] => Some([that, left]),
            _ => None,
        }
    }

    fn forms_below(&mut self, done: &mut Done, context: Context<'a>, ty: Term, this: Whnf, that: Whnf) -> Unified {
        let (small, large, whole) = (this.term, that.term, Type::Known(ty));
        let mut telescope = Telescope::new(ty);
        let is_function = [this, that]
            .iter()
            .any(|side| side.stuck == Stuck::Partial || matches!(self.eval.node(side.term), Node::Lam(..)));
        if is_function && let Some(binder) = telescope.peek(&mut self.eval) {
            let (variable, domain) = (self.eval.var(context.len()), telescope.domain(&mut self.eval));
            telescope.push(&self.eval, variable);
            let argument = self.eval.argument_for(binder, variable);
            let [small, large] = [small, large].map(|side| self.eval.apply_to(side, argument));
            let codomain = Type::Known(telescope.rest(&mut self.eval));
            return self.below(done, context.push(self.eval.arena, binder, domain), &codomain, small, large);
        }
        if self.eval.options.cumulativity
            && self.eval.family_of_sort(small).and(self.eval.family_of_sort(large)).is_some()
        {
            return self.sort_fits(context, small, large);
        }
        if this.blocker().is_some() || that.blocker().is_some() {
            return self.blocked_below(context, ty, this, that);
        }
        match (self.eval.node(small), self.eval.node(large)) {
            (Node::Pi(this, narrow, these), Node::Pi(that, wide, those))
                if (this.hiding, this.modality) == (that.hiding, that.modality) =>
            {
                self.below(done, context, &TYPES, wide, narrow)?;
                let variable = self.eval.var(context.len());
                let [these, those] = [these, those].map(|codomain| self.eval.instantiate(codomain, variable));
                let binder = if this.binds { this } else { that };
                let inner = if binder.binds { context.push(self.eval.arena, binder, wide) } else { context };
                self.below(done, inner, &TYPES, these, those)
            }
            (Node::Def(this, _), Node::Def(that, _)) if this == that && !is_function => {
                let variances = self.eval.variances(this);
                self.spines_below(done, context, &whole, (small, large), &variances)
            }
            (Node::Con(this, spine), Node::Con(that, _)) if this == that => {
                let variances = vec![Variance::Rising; self.eval.elims(spine).len()];
                self.spines_below(done, context, &whole, (small, large), &variances)
            }
            _ => self.compare(context, &whole, small, large),
        }
    }

    /// A call that waits for a meta is inverted if the other side tells which clause it needs.
    fn blocked_below(&mut self, context: Context<'a>, ty: Term, this: Whnf, that: Whnf) -> Unified {
        let (small, large) = (this.term, that.term);
        let (blocked, other) = if this.blocker().is_some() { (this, that) } else { (that, this) };
        // Nothing but equality can relate a type that has no direction to another.
        let is_plain = match self.eval.node(other.term) {
            Node::Def(def, _) => self.eval.variances(def).iter().all(|&it| it == Variance::Fixed),
            node => !node.is_sort() && !matches!(node, Node::Pi(..)),
        };
        let is_same_call = self.eval.head_name(small) == self.eval.head_name(large);
        if other.blocker().is_none() && (is_same_call || (is_plain && self.eval.as_sizes(other.term).is_none())) {
            return self.compare(context, &Type::Known(ty), small, large);
        }
        if self.convertible(context, ty, small, large) == super::Convertible::Yes {
            return Ok(());
        }
        if other.blocker().is_none() && self.invert_towards(context, blocked.term, other.term)? {
            self.inversion_depth += 1;
            let result = self.compare_below(context, &Type::Known(ty), small, large);
            self.inversion_depth -= 1;
            return result;
        }
        self.postpone(context, Goal::Below { ty, small, large }, &[small, large])
    }

    fn spines_below(
        &mut self,
        done: &mut Done,
        context: Context<'a>,
        whole: &Type<'_>,
        (small, large): (Term, Term),
        variances: &[Variance],
    ) -> Unified {
        let (these, those) = (self.eval.elims_of(small), self.eval.elims_of(large));
        let is_plain = these.len() == those.len() && these.iter().chain(those).all(|elim| elim.field().is_none());
        if !is_plain || variances.iter().all(|&it| it == Variance::Fixed) {
            return self.compare(context, whole, small, large);
        }
        for (place, (this, that)) in these.iter().zip(those).enumerate().filter(|(_, (this, that))| this != that) {
            let (ty, this, that) = (Type::Argument { of: small, place, whole }, this.term(), that.term());
            match variances.get(place) {
                Some(Variance::Rising) => self.below(done, context, &ty, this, that)?,
                Some(Variance::Falling) => self.below(done, context, &ty, that, this)?,
                Some(Variance::Free) => {}
                Some(Variance::Fixed) | None => self.compare(context, &ty, this, that)?,
            }
        }
        Ok(())
    }
}
