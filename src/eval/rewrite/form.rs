//! From the type of a proof to a rule.
//!
//! A rule is sound if each of its steps is an instance of the proof. So every variable that the proof may use must
//! take its value from the left-hand side: a hypothesis that no match supplies would be assumed for nothing.

use super::Part;
use crate::eval::{Eval, Stuck};
use crate::term::attribute::Occurrence;
use crate::term::definition::{Definition, Kind};
use crate::term::rules::Rule;
use crate::term::{Context, Def, Node, Term};

/// Why an equation cannot be a rule.
pub(crate) enum Flaw {
    NoRelation,
    /// The left side starts with neither a name nor a constructor.
    NoHead,
    TypeFormer,
    Duplicate,
    /// The left side reduces, to this.
    Reduces(Term),
    Metas,
    /// The left side calls a function whose clauses are yet to come.
    Unfinished,
    /// The head is a constructor whose parameters are not distinct variables.
    Parameters,
    /// The level of a constructor's parameter that the left side also mentions.
    Repeated(u32),
    /// The level of a variable that matching would not find.
    Unbound(u32),
    /// The level of a variable that stands at a larger type than its own, so that it would match too much.
    Narrow(u32),
}

/// An equation over the variables of its context.
#[derive(Clone, Copy)]
pub(crate) struct Equation<'a> {
    pub(crate) left: Part<'a>,
    pub(crate) right: Term,
}

impl<'a> Eval<'a> {
    /// Reads a type that ends in a rewrite relation. The context gains its arguments.
    pub(crate) fn as_equation(&mut self, context: Context<'a>, ty: Term) -> Result<Equation<'a>, Flaw> {
        let (context, target) = self.open_pis(context, ty, u32::MAX);
        let target = self.whnf(target);
        let target = self.zonk(target);
        let (Node::Def(relation, _), [before @ .., left, right]) = (self.node(target), self.elims_of(target)) else {
            return Err(Flaw::NoRelation);
        };
        if !self.sig.rules.relations.contains(&self.sig.name(relation)) {
            return Err(Flaw::NoRelation);
        }
        let former = self.type_of_def(relation);
        let rest = self.type_at(former, before);
        let ty = self.open_pis(context, rest, 1).0.get(context.len()).ty;
        let [mut term, right] = [left, right].map(|side| self.unwrapped(side.term()));
        // A section is a λ.
        if matches!(self.node(term), Node::Lam(..)) {
            term = self.contract(term);
        }
        while let Node::Def(def, spine) = self.node(term)
            && self.sig.get(def).inline
            && let Ok(next) = self.unfold(def, spine)
        {
            term = self.resolve(next);
        }
        Ok(Equation { left: Part { context, term, ty }, right })
    }

    /// Makes a rule of an equation that `proof` proves. With `may_reduce`, its left side need not be stuck.
    /// The first `outer` variables are parameters of modules.
    pub(crate) fn add_rule(
        &mut self,
        proof: Def,
        equation: Equation<'a>,
        outer: u32,
        may_reduce: bool,
    ) -> Result<Rule, Flaw> {
        let Equation { left, right } = equation;
        let head = self.head_name(left.term).ok_or(Flaw::NoHead)?;
        if matches!(self.sig.get(head).kind, Kind::Data(_) | Kind::Record(_)) {
            return Err(Flaw::TypeFormer);
        }
        let parameters = self.constructor_parameters(head, left)?;
        let (proof_name, head_name) = (self.sig.name(proof), self.sig.name(head));
        if self.sig.rules.shelf(head_name).is_some_and(|shelf| shelf.has_proof(proof_name)) {
            return Err(Flaw::Duplicate);
        }
        let reduced = self.whnf(left.term);
        if !may_reduce && reduced != left.term {
            return Err(Flaw::Reduces(reduced));
        }
        let pattern = self.with_long_arguments(left);
        let pattern = self.zonk(pattern);
        let mut is_bound = vec![false; left.context.len() as usize];
        self.find_bound(left.context, pattern, &mut is_bound)?;

        if let Some(level) = self.narrow_variable(Part { term: pattern, ..left }) {
            return Err(Flaw::Narrow(level));
        }

        let mut is_needed = self.used_by_proof(proof, is_bound.len());
        parameters.iter().for_each(|&level| is_needed[level as usize] = false);
        self.visit_levels([pattern, right], 0, &mut |level| is_needed[level as usize] = true);
        if let Some(level) = (0..is_bound.len()).find(|&level| is_needed[level] && !is_bound[level]) {
            return Err(Flaw::Unbound(level as u32));
        }
        if let Some(&level) = parameters.iter().find(|&&level| is_bound[level as usize]) {
            return Err(Flaw::Repeated(level));
        }

        let (holder, source) = (self.sig.fresh_name(), self.sig.get(proof));
        let definition = Definition::new(source.name, source.module, source.span, Kind::Telescope);
        let telescope = self.pi_over(left.context, 0, left.ty);
        let def = self.sig.declare(holder, definition, telescope);
        self.sig.add_body(def, pattern);
        self.sig.add_body(def, right);
        let demand = self.rarest_demand(head_name, pattern);
        let rule = Rule {
            proof: proof_name,
            head: head_name,
            holder,
            variables: left.context.len(),
            parameters: outer,
            demand,
        };
        self.sig.rules.add(rule);
        self.note_matchable(pattern);
        self.forget_reductions();
        Ok(rule)
    }

    fn note_matchable(&mut self, left: Term) {
        let (mut parts, mut seen) = (self.children(left).collect::<Vec<_>>(), rustc_hash::FxHashSet::default());
        while let Some(part) = parts.pop() {
            let name = self.head_name(part).map(|head| self.sig.name(head));
            self.sig.rules.matchable.extend(name);
            parts.extend(self.children(part).filter(|&child| seen.insert(child)));
        }
    }

    /// Under subtyping, a variable of the rule that stands only at types other than its own.
    fn narrow_variable(&mut self, left: Part<'a>) -> Option<u32> {
        let (mut stack, mut seen) = (vec![left], rustc_hash::FxHashSet::default());
        let (mut narrow, mut exact) = (Vec::new(), Vec::new());
        while let Some(part) = stack.pop().filter(|_| self.options.cumulativity || self.options.sized_types) {
            match self.node(part.term) {
                _ if !seen.insert((part.term, part.ty)) => {}
                Node::Var(level, _) if level < left.context.len() => {
                    let own = self.type_of_neutral(part.context, part.term).unwrap_or(Term::UNKNOWN);
                    let [own, wanted] = [own, part.ty].map(|ty| self.normalise(ty));
                    let has_subtypes = self.node(wanted).is_sort() || self.as_sizes(wanted).is_some();
                    let is_narrow = own != wanted && has_subtypes && wanted != Term::ANY_SORT;
                    if is_narrow { &mut narrow } else { &mut exact }.push(level);
                }
                _ => stack.extend(self.parts(part)),
            }
        }
        narrow.into_iter().find(|level| !exact.contains(level))
    }

    /// The variables that are the parameters of a constructor's type. Its applications do not show them.
    fn constructor_parameters(&mut self, head: Def, left: Part<'a>) -> Result<Vec<u32>, Flaw> {
        let Some(constructor) = self.sig.get(head).constructor() else { return Ok(Vec::new()) };
        let target = self.open_pis(left.context, left.ty, u32::MAX).1;
        let target = self.whnf(target);
        let mut levels = Vec::new();
        for parameter in self.elims_of(target).iter().take(constructor.parameters as usize) {
            let parameter = self.zonk(parameter.term());
            let level = self.as_var(parameter).filter(|level| *level < left.context.len() && !levels.contains(level));
            levels.push(level.ok_or(Flaw::Parameters)?);
        }
        Ok(levels)
    }

    /// Marks the variables that matching gives a value.
    fn find_bound(&mut self, context: Context<'a>, pattern: Term, is_bound: &mut [bool]) -> Result<(), Flaw> {
        let mut stack: Vec<Term> = self.children(pattern).collect();
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(term) = stack.pop() {
            let inner = self.unwrapped(term);
            match self.node(inner) {
                _ if !seen.insert(term) => {}
                Node::Var(level, spine) => is_bound[level as usize] |= self.distinct_indices(spine).is_some(),
                _ if inner != term => {}
                Node::Max(..) | Node::Plus(..) => {}
                Node::Pi(..) => {
                    for part in self.children(term) {
                        if let Node::Var(level, _) = self.node(part)
                            && let Some((_, level)) = self.level_of_family(context, level)
                        {
                            is_bound[level as usize] = true;
                        }
                        stack.push(part);
                    }
                }
                _ if self.reduce(term).stuck == Stuck::Pending => return Err(Flaw::Unfinished),
                _ => stack.extend(self.children(term)),
            }
        }
        if self.has_meta(pattern) { Err(Flaw::Metas) } else { Ok(()) }
    }

    /// For a variable of the type `Δ → Set ℓ`, where `ℓ` is a variable: the length of `Δ`, and `ℓ`.
    pub(super) fn level_of_family(&mut self, context: Context<'a>, family: u32) -> Option<(u32, u32)> {
        let (inner, sort) = self.open_pis(context, context.get(family).ty, u32::MAX);
        let sort = self.whnf(sort);
        let Node::Universe(_, level) = self.node(sort) else { return None };
        let level = self.whnf(level);
        Some((inner.len() - context.len(), self.as_var(level).filter(|&level| level < family)?))
    }

    /// For each of so many arguments, whether the proof may depend on it.
    fn used_by_proof(&self, proof: Def, count: usize) -> Vec<bool> {
        let definition = self.sig.get(proof);
        let is_known = definition.function().is_some() && self.is_transparent(proof);
        (0..count).map(|place| !is_known || definition.occurrences.get(place) != Some(&Occurrence::Unused)).collect()
    }
}
