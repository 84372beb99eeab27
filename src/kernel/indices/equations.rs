//! A telescope of equations between indices, and the loop that simplifies it.
//!
//! This is the proof-relevant unification of Cockx and Devriese. The type of an equation may depend on earlier
//! equations, and the equation at place `k` stands for the level `k` past the end of the context.

use super::{Judge, Refinement};
use crate::eval::Eval;
use crate::eval::Telescope;
use crate::stats::Counter;
use crate::term::modality::{Cohesion, Quantity};
use crate::term::{Binder, Context, Elim, Term};

#[derive(Clone, Copy)]
pub(super) struct Equation {
    pub(super) binder: Binder,
    pub(super) ty: Term,
    pub(super) left: Term,
    pub(super) right: Term,
}

/// What a rule did with an equation.
pub(super) enum Step {
    Simplified,
    Absurd,
    Inapplicable,
}

pub(super) enum Outcome {
    Unified,
    Absurd,
    Stuck,
}

/// What the rules may do, which depends on the variable that is split and on where it is.
#[derive(Clone, Copy)]
pub(super) struct Setting {
    pub(super) has_k: bool,
    /// That of the right-hand side: at run time, a variable cannot be solved by what is erased.
    pub(super) quantity: Quantity,
    /// That of the equations: a flat variable is solved by a flat equation only.
    pub(super) cohesion: Cohesion,
}

pub(crate) struct Equations<'a> {
    /// From the context in which the equations were posed.
    pub(super) refinement: Refinement<'a>,
    pub(super) pending: Vec<Equation>,
    /// The levels below this one may not be solved.
    pub(super) rigid: u32,
    pub(super) setting: Setting,
    /// The levels, in the first context, of the constructor's forced arguments.
    pub(super) forced: Vec<u32>,
    /// Whether only the K rule could have removed one of the equations that are left.
    pub(crate) needs_k: bool,
}

impl<'a> Equations<'a> {
    /// Equates two lists of arguments for the function type `family`.
    pub(super) fn new(
        eval: &mut Eval<'a>,
        context: Context<'a>,
        (rigid, setting): (u32, Setting),
        family: Term,
        sides: (&[Elim], &[Elim]),
    ) -> Equations<'a> {
        let pending = equate_arguments(eval, context.len(), family, sides);
        Equations {
            refinement: Refinement::identity(eval, context),
            pending,
            rigid,
            setting,
            forced: Vec::new(),
            needs_k: false,
        }
    }

    /// The two sides of each equation that is left.
    pub(crate) fn sides(&self) -> impl Iterator<Item = [Term; 2]> {
        self.pending.iter().map(|equation| [equation.left, equation.right])
    }

    pub(crate) fn context(&self) -> Context<'a> {
        self.refinement.context
    }

    /// The context with a variable for each of the first `count` equations.
    pub(super) fn context_with(&self, eval: &Eval<'a>, count: usize) -> Context<'a> {
        let earlier = self.pending[..count].iter();
        earlier.fold(self.context(), |context, equation| context.push(eval.arena, equation.binder, equation.ty))
    }

    /// Takes the last equation to which a rule applies, until none is left.
    pub(super) fn unify(&mut self, judge: &mut impl Judge<'a>) -> Outcome {
        'simplified: while !self.pending.is_empty() {
            self.needs_k = false;
            for place in (0..self.pending.len()).rev() {
                judge.step();
                judge.stats.count(Counter::CheckSteps);
                match self.simplify(judge, place) {
                    Step::Simplified => continue 'simplified,
                    Step::Absurd => return Outcome::Absurd,
                    Step::Inapplicable => {}
                }
            }
            return Outcome::Stuck;
        }
        Outcome::Unified
    }

    /// Moves the equations to a refinement of their context.
    pub(super) fn refine(&mut self, eval: &mut Eval<'a>, mut next: Refinement<'a>) {
        self.refinement.then(eval, &next);
        let (start, count) = (next.context.len(), self.pending.len() as u32);
        next.values.extend_from_slice(&eval.variables(start + count)[start as usize..]);
        let by = eval.substitution(&next.values);
        for equation in &mut self.pending {
            for term in [&mut equation.ty, &mut equation.left, &mut equation.right] {
                *term = by.apply(eval, *term);
            }
        }
    }

    /// Puts `new` in the place of as many equations as there are `values`, from `start` on.
    /// The values say what those equations are in terms of the new ones.
    pub(super) fn replace(&mut self, eval: &mut Eval<'a>, start: usize, values: &[Elim], new: Vec<Equation>) {
        let mut later = self.pending.split_off(start + values.len());
        self.pending.truncate(start);
        self.pending.extend(new);
        if later.is_empty() {
            return;
        }
        let base = self.context().len() as usize;
        let levels = eval.variables((base + self.pending.len() + later.len()) as u32);
        let values = [&levels[..base + start], values, &levels[base + self.pending.len()..]].concat();
        for equation in &mut later {
            equation.ty = eval.substitute(equation.ty, &values);
        }
        self.pending.extend(later);
    }

    /// Drops an equation whose sides have become equal.
    pub(super) fn remove(&mut self, eval: &mut Eval<'a>, place: usize) -> Step {
        self.replace(eval, place, &[self.pending[place].left.into()], Vec::new());
        Step::Simplified
    }
}

/// An equation for each argument of a function type. The first stands for the level `start`.
pub(super) fn equate_arguments(
    eval: &mut Eval<'_>,
    start: u32,
    function: Term,
    (left, right): (&[Elim], &[Elim]),
) -> Vec<Equation> {
    let mut telescope = Telescope::new(function);
    let mut equations = Vec::with_capacity(left.len());
    for (level, (left, right)) in (start..).zip(left.iter().zip(right)) {
        let binder = telescope.expect(eval);
        equations.push(Equation { binder, ty: telescope.domain(eval), left: left.term(), right: right.term() });
        let variable = eval.var(level);
        telescope.push(eval, variable);
    }
    equations
}
