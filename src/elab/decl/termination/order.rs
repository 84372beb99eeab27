//! The structural order: by how much an argument of a call is smaller than a pattern of the clause.

use rustc_hash::FxHashMap;

use crate::scope::ast::Induction;
use crate::term::clause::Pattern;
use crate::term::definition::Record;
use crate::term::{Def, Elim, Node, Spine, Term, nested};
use crate::unify::Solver;

/// The number of constructors taken off, if it is known. Negative for those put on.
pub(super) type Descent = Option<i32>;

/// How many constructors are counted: `--termination-depth`.
#[derive(Clone, Copy)]
pub(super) struct Cutoff(i32);

impl Cutoff {
    pub(super) fn new(depth: u32) -> Cutoff {
        Cutoff(depth.min(1 << 20) as i32)
    }

    pub(super) fn apply(self, descent: i32) -> Descent {
        (descent > -self.0).then_some(descent.min(self.0))
    }
}

/// A pattern as the order sees it: with dot patterns read as patterns, as far as they are.
pub(super) enum Shape {
    Var(u32),
    Con(Def, Vec<Shape>),
    /// Any other value, as written and reduced.
    Value([Term; 2]),
    Proj(Def),
    /// Nothing is comparable with it.
    Masked,
}

/// A dot pattern is a shared graph, so only this many of its constructors are read.
pub(super) const DOT_BUDGET: u32 = 512;

impl Shape {
    /// `budget` is the number of constructors to read in each dot pattern.
    pub(super) fn new(solver: &mut Solver<'_>, pattern: &Pattern, mut budget: u32) -> Shape {
        match pattern {
            Pattern::Var(level) | Pattern::Absurd(level) => Shape::Var(*level),
            Pattern::Dot(term) => Shape::of_value(solver, *term, &mut budget),
            Pattern::Con(constructor, _) if is_coinductive(record_of(solver, *constructor)) => {
                Shape::Value([Term::NONE; 2])
            }
            Pattern::Con(constructor, parts) => Shape::Con(
                *constructor,
                nested!(solver, parts.iter().map(|part| Shape::new(solver, part, budget)).collect()),
            ),
            Pattern::Literal(literal) => Shape::Value([*literal; 2]),
            Pattern::Proj(field) => Shape::Proj(*field),
        }
    }

    fn of_value(solver: &mut Solver<'_>, term: Term, budget: &mut u32) -> Shape {
        let written = solver.zonk(term);
        let written = solver.strip_irrelevant(written);
        let reduced = solver.whnf(written);
        let reduced = solver.zonk(reduced);
        let value = solver.literal_as_constructor(reduced);
        match solver.node(value) {
            Node::Var(level, spine) if only_projects(solver, spine) => Shape::Var(level),
            Node::Con(constructor, spine) if *budget > 0 && !is_coinductive(record_of(solver, constructor)) => {
                *budget -= 1;
                let parts = solver.elims(spine).iter();
                Shape::Con(
                    constructor,
                    nested!(solver, parts.map(|it| Shape::of_value(solver, it.term(), budget)).collect()),
                )
            }
            _ => Shape::Value([written, reduced]),
        }
    }

    fn depth(&self) -> i32 {
        crate::stack::grow(|| self.parts().iter().map(|part| part.depth() + 1).max().unwrap_or(0))
    }

    fn parts(&self) -> &[Shape] {
        if let Shape::Con(_, parts) = self { parts } else { &[] }
    }
}

/// The record that a constructor or a field belongs to.
pub(super) fn record_of<'a>(solver: &Solver<'a>, def: Def) -> Option<&'a Record> {
    let definition = solver.sig.get(def);
    let owner = definition.constructor().map(|info| info.owner).or(definition.field().map(|info| info.record))?;
    solver.sig.lookup(owner).record()
}

pub(super) fn is_coinductive(record: Option<&Record>) -> bool {
    record.is_some_and(|record| record.induction == Some(Induction::Coinductive))
}

fn observes(solver: &Solver<'_>, elim: Elim) -> bool {
    elim.field().is_some_and(|field| is_coinductive(record_of(solver, field)))
}

fn only_projects(solver: &Solver<'_>, spine: Spine) -> bool {
    solver.elims(spine).iter().all(|&elim| elim.field().is_some() && !observes(solver, elim))
}

/// Compares the arguments of calls with the patterns of one clause.
pub(super) struct Order<'s, 'a> {
    solver: &'s mut Solver<'a>,
    cutoff: Cutoff,
    /// For constructor terms, by the address of the shape.
    known: FxHashMap<(Term, *const Shape), Descent>,
}

impl<'s, 'a> Order<'s, 'a> {
    pub(super) fn new(solver: &'s mut Solver<'a>) -> Order<'s, 'a> {
        Order { cutoff: Cutoff::new(solver.options.termination_depth), solver, known: FxHashMap::default() }
    }

    pub(super) fn compare(&mut self, elim: Elim, shape: &Shape) -> Descent {
        match (elim.field(), shape) {
            // A field may depend on those before it.
            (Some(called), Shape::Proj(defined)) => {
                let (called, defined) = (self.solver.sig.get(called).field()?, self.solver.sig.get(*defined).field()?);
                let is_comparable = called.record == defined.record && called.position <= defined.position;
                is_comparable.then_some(i32::from(called.position < defined.position))
            }
            (Some(_), _) | (_, Shape::Proj(_) | Shape::Masked) => None,
            (None, _) => self.term(elim.term(), shape),
        }
    }

    /// A record with η is no larger than its fields, since each of its values is a constructor application.
    fn weight(&self, constructor: Def) -> i32 {
        let record = record_of(self.solver, constructor);
        i32::from(!is_coinductive(record) && !record.is_some_and(|record| record.eta))
    }

    fn term(&mut self, term: Term, shape: &Shape) -> Descent {
        let term = self.solver.strip_irrelevant(term);
        if let Some(level) = self.head_variable(term) {
            return self.variable(level, shape);
        }
        let value = match self.solver.node(term) {
            // An unsolved meta is reported anyway, and may become the smallest variable there is.
            Node::Meta(..) | Node::Error => return Some(shape.depth()),
            Node::Nat(value) if value <= DOT_BUDGET.into() => self.solver.literal_as_constructor(term),
            _ => term,
        };
        let Node::Con(constructor, spine) = self.solver.node(value) else { return self.subterm(term, shape) };
        let key = (term, std::ptr::from_ref(shape));
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let descent = nested!(self.solver, self.constructor(term, constructor, self.solver.elims(spine), shape));
        self.known.insert(key, descent);
        descent
    }

    /// The variable that a term applies or projects, up to η: no result of it is larger than it is.
    fn head_variable(&self, mut term: Term) -> Option<u32> {
        let mut binders = 0;
        while let Node::Lam(_, body) = self.solver.node(term) {
            (term, binders) = (body, binders + 1);
        }
        let Node::Var(level, spine) = self.solver.node(term) else { return None };
        let elims = self.solver.elims(spine);
        let is_bound = |(index, elim): (u32, &Elim)| {
            self.solver.node(self.solver.strip_irrelevant(elim.term())) == Node::Bound(index, Spine::EMPTY)
        };
        let contracts = elims.len() >= binders && (0..).zip(elims.iter().rev()).take(binders).all(is_bound);
        (contracts && !elims.iter().any(|&elim| observes(self.solver, elim))).then_some(level)
    }

    fn variable(&mut self, level: u32, shape: &Shape) -> Descent {
        match shape {
            Shape::Var(other) => (level == *other).then_some(0),
            Shape::Con(constructor, parts) => {
                let info = self.solver.sig.get(*constructor).constructor()?;
                let skipped = if self.solver.options.forced_argument_recursion { &[][..] } else { &info.forced };
                let usable = parts.iter().enumerate().filter(|&(place, _)| skipped.get(place) != Some(&true));
                let best = nested!(self.solver, usable.filter_map(|(_, part)| self.variable(level, part)).max())?;
                Some(best + self.weight(*constructor))
            }
            _ => None,
        }
    }

    fn constructor(&mut self, term: Term, constructor: Def, arguments: &[Elim], shape: &Shape) -> Descent {
        if let Shape::Con(matched, parts) = shape {
            if parts.iter().any(|part| self.subterm(term, part).is_some()) {
                return Some(self.weight(*matched));
            }
            if *matched == constructor {
                let mut pairs = arguments.iter().zip(parts);
                let total = pairs.try_fold(0, |total, (argument, part)| {
                    let descent = self.term(argument.term(), part)?;
                    self.cutoff.apply(total + descent)
                });
                return total.filter(|_| arguments.len() == parts.len());
            }
        }
        if arguments.is_empty() {
            return Some(0);
        }
        let least = arguments.iter().try_fold(i32::MAX, |least, it| Some(least.min(self.term(it.term(), shape)?)))?;
        Some(least - self.weight(constructor))
    }

    fn subterm(&mut self, term: Term, shape: &Shape) -> Descent {
        if self.is_equal(term, shape) {
            return Some(0);
        }
        let best = nested!(self.solver, shape.parts().iter().filter_map(|part| self.subterm(term, part)).max())?;
        Some(best + 1)
    }

    fn is_equal(&mut self, term: Term, shape: &Shape) -> bool {
        let term = self.solver.strip_irrelevant(term);
        match shape {
            Shape::Var(level) => {
                matches!(self.solver.node(term), Node::Var(head, spine) if head == *level && only_projects(self.solver, spine))
            }
            Shape::Value(forms) => forms.contains(&term),
            Shape::Con(matched, parts) => {
                let value = self.solver.literal_as_constructor(term);
                let Node::Con(constructor, spine) = self.solver.node(value) else { return false };
                let arguments = self.solver.elims(spine);
                constructor == *matched
                    && arguments.len() == parts.len()
                    && nested!(
                        self.solver,
                        arguments.iter().zip(parts).all(|(it, part)| self.is_equal(it.term(), part))
                    )
            }
            Shape::Proj(_) | Shape::Masked => false,
        }
    }
}
