//! Index unification on terms with metas, and what is said when it fails.

use std::ops::{Deref, DerefMut};

use crate::diagnostic::{Fallible, Problem};
use crate::eval::Eval;
use crate::kernel::indices::{self, Doubt, Equations, Judge, Refinement, Split};
use crate::term::modality::{Modality, Relevance};
use crate::term::{Context, Def, Node, Term};
use crate::unify::{Convertible, Solver, Unifier};

/// The solver, as the kernel's rules for indices see it.
pub(crate) struct Judging<'s, 'a>(pub(crate) &'s mut Solver<'a>);

impl<'a> Deref for Judging<'_, 'a> {
    type Target = Eval<'a>;

    fn deref(&self) -> &Eval<'a> {
        self.0.view()
    }
}

impl DerefMut for Judging<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.0.eval()
    }
}

impl<'a> Judge<'a> for Judging<'_, 'a> {
    fn are_equal(&mut self, context: Context<'a>, ty: Term, left: Term, right: Term) -> bool {
        self.0.convertible(context, ty, left, right) == Convertible::Yes
    }

    fn as_variable(&mut self, _: Context<'a>, _: Term, term: Term) -> Option<u32> {
        let term = self.contract(term);
        self.as_var(term)
    }

    fn has_one_value(&mut self, context: Context<'a>, ty: Term) -> bool {
        self.0.singleton_value(context, ty).is_some()
    }

    fn is_usable(&mut self, context: Context<'a>, position: Relevance, term: Term, _: Term) -> bool {
        is_usable(self, context, position, term) && !waits_for_signature(self.0, term)
    }

    fn excuses(&self, term: Term) -> bool {
        term == Term::ERROR
    }

    fn note_eta(&mut self, record: Def) {
        self.note_eta_needed(record);
    }
}

/// The context in which a variable is built by the constructor, unless it cannot be. Problems are at the current place.
/// `position` is the modality of the right-hand side.
pub(crate) fn split<'a>(
    solver: &mut Solver<'a>,
    (context, position): (Context<'a>, Modality),
    level: u32,
    constructor: Def,
) -> Fallible<Option<Refinement<'a>>> {
    let variable = context.get(level);
    if variable.binder.relevance() > position.relevance() {
        return Err(irrelevant(solver, context, variable.ty));
    }
    match indices::split(&mut Judging(solver), (context, position.quantity()), level, constructor) {
        Split::Refined(refinement) => Ok(Some(refinement)),
        Split::Impossible => Ok(None),
        Split::Stuck(equations) => Err(undecided(solver, &equations, constructor)),
        Split::NotData => Err(not_data(solver, context, variable.ty)),
    }
}

fn irrelevant<'a>(solver: &mut Solver<'a>, context: Context<'a>, ty: Term) -> Box<Problem> {
    let message = format!("cannot match on an irrelevant argument of type {}", solver.eval().show(context, ty));
    Problem::error("split-irrelevant", solver.view().span, message)
}

pub(super) fn not_data<'a>(solver: &mut Solver<'a>, context: Context<'a>, ty: Term) -> Box<Problem> {
    let message = format!("cannot split on {}, which is not a data type", solver.eval().show(context, ty));
    Problem::error("split-not-data", solver.view().span, message)
}

fn undecided<'a>(solver: &mut Solver<'a>, equations: &Equations<'a>, constructor: Def) -> Box<Problem> {
    let message = format!("cannot tell whether there is a case for {}", solver.view().sig.get(constructor).name);
    let mut problem = Problem::error("split-stuck", solver.view().span, message);
    for sides in equations.sides() {
        let [left, right] = sides.map(|side| solver.eval().show(equations.context(), side));
        problem = problem.note(format!("unification is stuck on {left} = {right}"));
    }
    let has_variable = equations.sides().flatten().any(|side| solver.view().as_var(side).is_some());
    if has_variable && !equations.needs_k && solver.view().options.has_modalities() {
        problem = problem.note("a variable is solved only by a value that can be used wherever the variable can");
    }
    if equations.needs_k { problem.note("going on would need the K rule, which --without-K forbids") } else { problem }
}

pub(super) enum Emptiness {
    Empty,
    /// The metas of this term stand in the way.
    Blocked(Term),
    NotEvident(Box<Problem>),
}

/// Whether an absurd pattern may stand for a value of the type.
pub(super) fn emptiness<'a>(solver: &mut Solver<'a>, context: Context<'a>, ty: Term) -> Emptiness {
    let notes = match indices::refute(&mut Judging(solver), context, ty) {
        Ok(()) => return Emptiness::Empty,
        Err(Doubt::Blocked(term)) => return Emptiness::Blocked(term),
        Err(Doubt::Stuck(_, ty, _)) if let Some(term) = indices::blocker_of(solver.eval(), ty) => {
            return Emptiness::Blocked(term);
        }
        // It counts as a constraint that is never solved.
        Err(Doubt::Stuck(..)) if solver.view().options.allow_unsolved_metas => return Emptiness::Blocked(ty),
        Err(Doubt::NotData) => vec!["it is not a data type".to_owned()],
        Err(Doubt::Constructor(possible)) => vec![format!("{} can construct it", solver.view().sig.get(possible).name)],
        Err(Doubt::Stuck(constructor, _, equations)) => {
            let problem = undecided(solver, &equations, constructor);
            [vec![problem.message], problem.notes].concat()
        }
    };
    let message = format!("{} is not evidently empty", solver.eval().show(context, ty));
    Emptiness::NotEvident(
        notes.into_iter().fold(Problem::error("not-empty", solver.view().span, message), Problem::note),
    )
}

/// Whether a term may stand in a position of this relevance.
fn is_usable<'a>(eval: &mut Eval<'a>, context: Context<'a>, position: Relevance, term: Term) -> bool {
    if position == Relevance::Irrelevant || context.restricted() == 0 {
        return true;
    }
    let term = eval.zonk(term);
    if matches!(eval.node(term), Node::Var(level, _) if context.get(level).binder.relevance() > position) {
        return false;
    }
    let (mut stack, memo) = (vec![term], eval.new_memo());
    while let Some(term) = stack.pop() {
        let term = eval.mark_irrelevant_parameters(context, term);
        match eval.node(term) {
            Node::Irrelevant(_) | Node::Meta(..) => {}
            Node::Var(level, _) if context.get(level).binder.is_irrelevant() => return false,
            _ if eval.top(term) > 0 && eval.first_visit(memo, term) => stack.extend(eval.children(term)),
            _ => {}
        }
    }
    true
}

/// As in Agda, a hole of a signature is no value for a variable: matching waits until something else has solved it.
fn waits_for_signature(solver: &mut Solver<'_>, value: Term) -> bool {
    !solver.view().options.relaxed.metas_stay_open
        && solver.eval().metas_of(value).into_iter().any(|meta| solver.is_in_signature(meta))
}
