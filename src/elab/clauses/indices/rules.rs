//! The rules that simplify one equation between indices, in the order in which they are tried.

use rustc_hash::FxHashSet;

use super::equations::{Equation, Equations, Outcome, Step, equate_arguments};
use super::refinement::Applied;
use super::{Refinement, family_of};
use crate::eval::Stuck;
use crate::scope::ast::{Induction, Relevance};
use crate::stats::EtaKind;
use crate::term::clause::Pattern;
use crate::term::definition::Kind;
use crate::term::{Context, Def, Elim, Elims, Node, Spine, Term, nested};
use crate::unify::{Convertible, Solver};

impl<'a> Equations<'a> {
    pub(super) fn simplify(&mut self, solver: &mut Solver<'a>, place: usize) -> Step {
        let written = self.pending[place];
        if written.binder.is_irrelevant() {
            return self.remove(solver, place);
        }
        let ty = solver.whnf(written.ty);
        let ty = solver.zonk(ty);
        let is_homogeneous = solver.top(ty) <= self.context().len();
        if is_homogeneous && self.solution(solver, place) {
            return self.remove(solver, place);
        }
        let (left, right) = (solver.whnf(written.left), solver.whnf(written.right));
        if left == Term::ERROR || right == Term::ERROR {
            return self.remove(solver, place);
        }
        if is_homogeneous && is_literal(solver, left) && is_literal(solver, right) {
            if left != right {
                return Step::Absurd;
            }
            // Injectivity would take equal naturals apart without K.
            if solver.literal_as_constructor(left) != left {
                return self.remove(solver, place);
            }
        }
        let (left, right) = (solver.literal_as_constructor(left), solver.literal_as_constructor(right));
        let reduced = Equation { ty, left, right, ..written };
        let rules = [Self::constructors, Self::expand_variable, Self::expand_equation, Self::injective_head];
        for rule in rules {
            match rule(self, solver, place, reduced) {
                Step::Inapplicable => {}
                step => return step,
            }
        }
        if is_homogeneous { self.deletion(solver, place, reduced) } else { Step::Inapplicable }
    }

    fn deletion(&mut self, solver: &mut Solver<'a>, place: usize, equation: Equation) -> Step {
        if solver.convertible(self.context(), equation.ty, equation.left, equation.right) != Convertible::Yes {
            return Step::Inapplicable;
        }
        if !has_k(solver) {
            self.needs_k = true;
            return Step::Inapplicable;
        }
        self.remove(solver, place)
    }

    /// Solves a side that is a variable. Of two, it prefers the less relevant one, and then the later.
    fn solution(&mut self, solver: &mut Solver<'a>, place: usize) -> bool {
        let (context, equation) = (self.context(), self.pending[place]);
        let mut candidates = [(equation.left, equation.right), (equation.right, equation.left)].map(|(this, that)| {
            let this = solver.contract(this);
            (solver.as_var(this).map(|level| (context.get(level).binder.relevance(), level)), that)
        });
        if candidates[0].0 == candidates[1].0 {
            return false;
        }
        candidates.sort_by_key(|&(variable, _)| std::cmp::Reverse(variable));
        for (variable, value) in candidates {
            let Some((relevance, level)) = variable.filter(|&(_, level)| level >= self.rigid) else { continue };
            let position =
                if equation.binder.relevance() == Relevance::Relevant { Relevance::Relevant } else { relevance };
            if !is_usable(solver, context, position, value) || waits_for_signature(solver, value) {
                continue;
            }
            let solved = Refinement::solve(solver, context, level, value, |solver, term| solver.zonk(term))
                .or_else(|| Refinement::solve(solver, context, level, value, |solver, term| solver.normalise(term)));
            if let Some(solved) = solved {
                self.refine(solver, solved);
                return true;
            }
        }
        false
    }

    /// Conflict, cycle and injectivity.
    fn constructors(&mut self, solver: &mut Solver<'a>, place: usize, equation: Equation) -> Step {
        let Node::Def(owner, arguments) = solver.node(equation.ty) else { return Step::Inapplicable };
        if !matches!(solver.sig.get(owner).kind, Kind::Data(_) | Kind::Record(_)) || !solver.is_transparent(owner) {
            return Step::Inapplicable;
        }
        match (solver.node(equation.left), solver.node(equation.right)) {
            (Node::Con(this, left), Node::Con(that, right)) if this == that => {
                let sides = (solver.elims(left), solver.elims(right));
                self.injectivity(solver, place, this, (owner, arguments), sides)
            }
            (Node::Con(..), Node::Con(..)) => Step::Absurd,
            (Node::Var(_, Spine::EMPTY), Node::Con(..)) if is_inside(solver, equation.left, equation.right) => {
                Step::Absurd
            }
            (Node::Con(..), Node::Var(_, Spine::EMPTY)) if is_inside(solver, equation.right, equation.left) => {
                Step::Absurd
            }
            _ => Step::Inapplicable,
        }
    }

    /// Equates the arguments of a constructor. The indices of its type are first unified, one dimension up, with
    /// those of the equation's type, which removes the equations that the others determine.
    fn injectivity(
        &mut self,
        solver: &mut Solver<'a>,
        place: usize,
        constructor: Def,
        (owner, arguments): (Def, Spine),
        sides: (&[Elim], &[Elim]),
    ) -> Step {
        let base = self.context().len();
        let outer = self.context_with(solver, place);
        let applied = Applied::new(solver, outer, constructor, arguments, Relevance::Relevant);
        if let Some((family, indices)) = family_of(solver, owner, arguments, applied.ty) {
            let mut higher = Equations::new(solver, applied.context, base, family, indices);
            if matches!(nested!(solver, higher.unify(solver)), Outcome::Unified) {
                let Refinement { context, values, patterns } = higher.refinement;
                let variables = context.variables_from(base).into_iter();
                let mut new: Vec<Equation> = variables
                    .map(|it| Equation { binder: it.binder, ty: it.ty, left: Term::ERROR, right: Term::ERROR })
                    .collect();
                let earlier = self.pending[..place].iter().map(|equation| (equation.left, equation.right));
                let own = sides.0.iter().zip(sides.1).map(|(left, right)| (left.term(), right.term()));
                for (pattern, sides) in patterns[base as usize..].iter().zip(earlier.chain(own)) {
                    distribute(solver, pattern, sides, base, &mut new);
                }
                let mut old = values[base as usize..base as usize + place].to_vec();
                old.push(solver.substitute(applied.value, &values).into());
                self.replace(solver, 0, &old, new);
                return Step::Simplified;
            }
            if !has_k(solver) {
                self.needs_k = true;
                return Step::Inapplicable;
            }
        }
        let variables = applied.context.variables_from(outer.len()).into_iter();
        let new = variables.zip(sides.0.iter().zip(sides.1)).map(|(variable, (left, right))| Equation {
            binder: variable.binder,
            ty: variable.ty,
            left: left.term(),
            right: right.term(),
        });
        self.replace(solver, place, &[applied.value.into()], new.collect());
        Step::Simplified
    }

    /// η-expands a record variable that is projected, or equated with a record, or has only one value.
    fn expand_variable(&mut self, solver: &mut Solver<'a>, _: usize, equation: Equation) -> Step {
        let context = self.context();
        for (this, that) in [(equation.left, equation.right), (equation.right, equation.left)] {
            let Node::Var(level, spine) = solver.node(this) else { continue };
            if level < self.rigid || solver.elims(spine).iter().any(|elim| elim.field().is_none()) {
                continue;
            }
            let ty = context.get(level).ty;
            let Some(found) = solver.eta_record(ty) else { continue };
            let is_worthwhile = spine != Spine::EMPTY
                || matches!(solver.node(that), Node::Con(..)) && !found.record.recursive
                || solver.singleton_value(context, ty).is_some();
            if is_worthwhile {
                solver.note_eta_needed(found.def);
                let expanded = Refinement::expand(solver, context, level, found.constructor, found.parameters);
                self.refine(solver, expanded);
                return Step::Simplified;
            }
        }
        Step::Inapplicable
    }

    /// Equates two records field by field, if a side has fields to show or the type has only one value.
    fn expand_equation(&mut self, solver: &mut Solver<'a>, place: usize, equation: Equation) -> Step {
        let Some(found) = solver.eta_record(equation.ty) else { return Step::Inapplicable };
        let context = self.context_with(solver, place);
        let has_fields = [equation.left, equation.right]
            .into_iter()
            .any(|side| matches!(solver.node(side), Node::Con(..)) || solver.reduce(side).stuck == Stuck::Partial);
        if !has_fields && solver.singleton_value(context, equation.ty).is_none() {
            return Step::Inapplicable;
        }
        let [left, right] = [equation.left, equation.right].map(|side| {
            let expanded = solver.expand_record(EtaKind::RecordComparison, found, side);
            solver.node(expanded).spine().map_or(&[][..], |spine| solver.elims(spine))
        });
        self.injectivity(solver, place, found.constructor, (found.def, found.parameters), (left, right))
    }

    /// Equates the arguments of a definition that has been declared injective.
    fn injective_head(&mut self, solver: &mut Solver<'a>, place: usize, equation: Equation) -> Step {
        let (Node::Def(def, left), Node::Def(other, right)) = (solver.node(equation.left), solver.node(equation.right))
        else {
            return Step::Inapplicable;
        };
        let (definition, left, right) = (solver.sig.get(def), solver.elims(left), solver.elims(right));
        let is_type_constructor =
            matches!(definition.kind, Kind::Data(_) | Kind::Record(_) | Kind::Postulate) || !solver.is_transparent(def);
        let is_injective = definition.injective || solver.options.injective_type_constructors && is_type_constructor;
        let is_projected = left.iter().chain(right).any(|elim| elim.field().is_some());
        if def != other || !is_injective || is_projected || left.len() != right.len() {
            return Step::Inapplicable;
        }
        let (start, ty) = (self.context().len() + place as u32, solver.type_of_def(def));
        let new = equate_arguments(solver, start, ty, (left, right));
        let mut arguments = Elims::new();
        for (level, equation) in (start..).zip(&new) {
            let variable = solver.var(level);
            arguments.push(solver.argument_for(equation.binder, variable).into());
        }
        let value = solver.def(def, &arguments);
        self.replace(solver, place, &[value.into()], new);
        Step::Simplified
    }
}

fn has_k(solver: &Solver<'_>) -> bool {
    !solver.options.without_k || solver.options.tog
}

fn is_literal(solver: &Solver<'_>, term: Term) -> bool {
    matches!(solver.node(term), Node::Nat(_) | Node::Constant(_))
}

/// Hands the sides of an old equation to the new equations that its pattern names.
fn distribute(solver: &mut Solver<'_>, pattern: &Pattern, sides: (Term, Term), base: u32, new: &mut [Equation]) {
    match pattern {
        Pattern::Var(level) => {
            let equation = &mut new[(level - base) as usize];
            (equation.left, equation.right) = sides;
        }
        Pattern::Con(constructor, parts) => {
            let fields = solver.eta_record_of(*constructor).map_or(&[][..], |(_, record)| &record.fields);
            for (part, &field) in parts.iter().zip(fields) {
                let field = solver.sig.handle(field);
                let sides = (solver.project(sides.0, field), solver.project(sides.1, field));
                distribute(solver, part, sides, base, new);
            }
        }
        _ => {}
    }
}

/// Whether the variable occurs in `whole` under inductive constructors alone.
fn is_inside(solver: &mut Solver<'_>, variable: Term, whole: Term) -> bool {
    let (mut stack, mut seen) = (vec![whole], FxHashSet::default());
    while let Some(term) = stack.pop() {
        if solver.top(term) < solver.top(variable) || !seen.insert(term) {
            continue;
        }
        let term = solver.whnf(term);
        if term == variable {
            return true;
        }
        // A constructor that lacks arguments is a function, which need not ever be called.
        if let Node::Con(constructor, spine) = solver.node(term)
            && let Some(info) = solver.sig.get(constructor).constructor()
            && solver.elims(spine).len() == info.arity as usize
        {
            let record = solver.sig.lookup(info.owner).record();
            if record.is_none_or(|record| record.induction != Some(Induction::Coinductive)) {
                stack.extend(solver.children(term));
            }
        }
    }
    false
}

/// Whether a term may stand in a position of this relevance.
fn is_usable<'a>(solver: &mut Solver<'a>, context: Context<'a>, position: Relevance, term: Term) -> bool {
    if position == Relevance::Irrelevant || context.restricted() == 0 {
        return true;
    }
    let term = solver.zonk(term);
    if matches!(solver.node(term), Node::Var(level, _) if context.get(level).binder.relevance() > position) {
        return false;
    }
    let (mut stack, memo) = (vec![term], solver.new_memo());
    while let Some(term) = stack.pop() {
        let term = solver.mark_irrelevant_parameters(context, term);
        match solver.node(term) {
            Node::Irrelevant(_) | Node::Meta(..) => {}
            Node::Var(level, _) if context.get(level).binder.is_irrelevant() => return false,
            _ if solver.top(term) > 0 && solver.first_visit(memo, term) => stack.extend(solver.children(term)),
            _ => {}
        }
    }
    true
}

/// As in Agda, a hole of a signature is no value for a variable: matching waits until something else has solved it.
fn waits_for_signature(solver: &mut Solver<'_>, value: Term) -> bool {
    !solver.options.tog && solver.metas_of(value).into_iter().any(|meta| solver.is_in_signature(meta))
}
