//! Splitting a variable on a constructor, which unifies the indices of their types.

mod equations;
mod refinement;
mod rules;

use equations::{Equations, Outcome};
use refinement::Applied;
pub(crate) use refinement::Refinement;

use crate::diagnostic::Problem;
use crate::scope::ast::{Induction, QName, Relevance};
use crate::term::clause::Pattern;
use crate::term::definition::Kind;
use crate::term::{Context, Def, Elim, Node, Spine, Term, nested};
use crate::unify::Solver;

pub(crate) enum Split<'a> {
    Refined(Refinement<'a>),
    /// The indices conflict, or form a cycle.
    Impossible,
    /// Unification neither succeeds nor fails, or the variable may not be split.
    Stuck(Box<Problem>),
}

/// The variable's type must reduce to the data or record type of the constructor. Problems are at `solver.span`.
pub(crate) fn split<'a>(solver: &mut Solver<'a>, context: Context<'a>, level: u32, constructor: Def) -> Split<'a> {
    let variable = context.get(level);
    if variable.binder.relevance() != Relevance::Relevant {
        let message = format!("cannot match on an irrelevant argument of type {}", solver.show(context, variable.ty));
        return Split::Stuck(Problem::error("split-irrelevant", solver.span, message));
    }
    split_at_any_relevance(solver, context, level, constructor)
}

/// As [`split`], for a caller that knows the variable to be usable.
pub(crate) fn split_at_any_relevance<'a>(
    solver: &mut Solver<'a>,
    context: Context<'a>,
    level: u32,
    constructor: Def,
) -> Split<'a> {
    let variable = context.get(level);
    let ty = solver.whnf(variable.ty);
    let Node::Def(owner, arguments) = solver.node(ty) else { return Split::Stuck(not_data(solver, context, ty)) };
    if solver.sig.get(owner).data().is_none_or(|data| data.indices == 0) {
        return Split::Refined(Refinement::expand(solver, context, level, constructor, arguments));
    }
    let applied = Applied::new(solver, context.prefix(level), constructor, arguments, variable.binder.relevance());
    let Some((family, indices)) = family_of(solver, owner, arguments, applied.ty) else {
        return Split::Stuck(not_data(solver, context, ty));
    };
    let mut equations = Equations::new(solver, applied.context, 0, family, indices);
    match equations.unify(solver) {
        Outcome::Absurd => Split::Impossible,
        Outcome::Stuck => Split::Stuck(undecided(solver, &equations, constructor)),
        Outcome::Unified => {
            let mut refinement = equations.refinement;
            let value = solver.substitute(applied.value, &refinement.values);
            let parts = refinement.patterns.split_off(level as usize);
            refinement.values.truncate(level as usize);
            refinement.define(value, Pattern::Con(constructor, parts));
            refinement.keep_rest(solver, context);
            Split::Refined(refinement)
        }
    }
}

pub(crate) fn split_literal<'a>(
    solver: &mut Solver<'a>,
    context: Context<'a>,
    level: u32,
    literal: Term,
) -> Refinement<'a> {
    let mut refinement = Refinement::identity(solver, context.prefix(level));
    refinement.define(literal, Pattern::Literal(literal));
    refinement.keep_rest(solver, context);
    refinement
}

/// Two lists of indices.
type Indices<'a> = (&'a [Elim], &'a [Elim]);

/// For an indexed type with these arguments: its type after the parameters, its indices, and those of `target`.
fn family_of<'a>(solver: &mut Solver<'a>, data: Def, arguments: Spine, target: Term) -> Option<(Term, Indices<'a>)> {
    let count = solver.sig.get(data).data().filter(|data| data.indices > 0)?.parameters as usize;
    let (parameters, indices) = solver.elims(arguments).split_at_checked(count)?;
    let target = solver.whnf(target);
    let others = solver.elims(solver.node(target).spine()?).get(count..)?;
    let parameters = solver.spine(parameters);
    Some((solver.type_of_instance(data, parameters), (indices, others)))
}

/// The constructors of a type in weak-head form, if its values can be taken apart here.
pub(crate) fn constructors_of<'a>(solver: &Solver<'a>, ty: Term) -> Option<&'a [QName]> {
    let Node::Def(def, _) = solver.node(ty) else { return None };
    let constructors = match &solver.sig.get(def).kind {
        Kind::Data(data) => data.constructors.as_deref()?,
        Kind::Record(record) if record.induction != Some(Induction::Coinductive) => {
            std::slice::from_ref(record.constructor.as_ref()?)
        }
        _ => return None,
    };
    solver.is_transparent(def).then_some(constructors)
}

pub(crate) fn not_data<'a>(solver: &mut Solver<'a>, context: Context<'a>, ty: Term) -> Box<Problem> {
    let message = format!("cannot split on {}, which is not a data type", solver.show(context, ty));
    Problem::error("split-not-data", solver.span, message)
}

fn undecided<'a>(solver: &mut Solver<'a>, equations: &Equations<'a>, constructor: Def) -> Box<Problem> {
    let message = format!("cannot tell whether there is a case for {}", solver.sig.get(constructor).name);
    let mut problem = Problem::error("split-stuck", solver.span, message);
    for equation in &equations.pending {
        let [left, right] = [equation.left, equation.right].map(|side| solver.show(equations.context(), side));
        problem = problem.note(format!("unification is stuck on {left} = {right}"));
    }
    if equations.needs_k { problem.note("going on would need the K rule, which --without-K forbids") } else { problem }
}

pub(crate) enum Emptiness {
    Empty,
    /// The metas of this term stand in the way.
    Blocked(Term),
    NotEvident(Box<Problem>),
}

/// Why a type is not evidently empty.
enum Doubt {
    Blocked(Term),
    NotData,
    Constructor(Def),
    Stuck(Box<Problem>),
}

/// Whether an absurd pattern may stand for a value of the type.
pub(crate) fn emptiness<'a>(solver: &mut Solver<'a>, context: Context<'a>, ty: Term) -> Emptiness {
    let note = match refute(solver, context, ty) {
        Ok(()) => return Emptiness::Empty,
        Err(Doubt::Blocked(term)) => return Emptiness::Blocked(term),
        // It counts as a constraint that is never solved.
        Err(Doubt::Stuck(_)) if solver.options.allow_unsolved_metas => return Emptiness::Blocked(ty),
        Err(Doubt::NotData) => vec!["it is not a data type".to_owned()],
        Err(Doubt::Constructor(possible)) => vec![format!("{} can construct it", solver.sig.get(possible).name)],
        Err(Doubt::Stuck(problem)) => [vec![problem.message], problem.notes].concat(),
    };
    let message = format!("{} is not evidently empty", solver.show(context, ty));
    Emptiness::NotEvident(note.into_iter().fold(Problem::error("not-empty", solver.span, message), Problem::note))
}

/// For a type that cannot be split: a term with the metas whose solution may change that.
pub(crate) fn blocker_of(solver: &mut Solver<'_>, ty: Term) -> Option<Term> {
    let normal = solver.normalise(ty);
    solver.has_meta(normal).then_some(normal)
}

/// Whether some variable of the context has an empty type.
pub(crate) fn empty_variable<'a>(solver: &mut Solver<'a>, context: Context<'a>) -> Option<u32> {
    context
        .iter_back()
        .find_map(|(level, variable)| refute(solver, context.prefix(level), variable.ty).ok().map(|_| level))
}

fn refute<'a>(solver: &mut Solver<'a>, context: Context<'a>, ty: Term) -> Result<(), Doubt> {
    solver.step();
    let reduced = solver.reduce(ty);
    if reduced.blocker().is_some() {
        return Err(Doubt::Blocked(reduced.term));
    }
    let ty = reduced.term;
    if ty == Term::ERROR {
        return Ok(());
    }
    if let Some(found) = solver.as_record(ty).filter(|found| found.record.eta && !found.record.recursive) {
        let fields = Applied::new(solver, context, found.constructor, found.parameters, Relevance::Relevant).context;
        let mut doubt = Doubt::Constructor(found.constructor);
        for level in context.len()..fields.len() {
            match nested!(solver, refute(solver, fields.prefix(level), fields.get(level).ty)) {
                Ok(()) => return Ok(()),
                Err(blocked @ Doubt::Blocked(_)) => doubt = blocked,
                Err(_) => {}
            }
        }
        return Err(doubt);
    }
    let constructors = constructors_of(solver, ty).ok_or(Doubt::NotData)?;
    let inner = context.push(solver.arena, crate::term::Binder::PLAIN, ty);
    for &constructor in constructors {
        let constructor = solver.sig.handle(constructor);
        match split(solver, inner, context.len(), constructor) {
            Split::Impossible => {}
            Split::Refined(_) => return Err(Doubt::Constructor(constructor)),
            Split::Stuck(problem) => return Err(blocker_of(solver, ty).map_or(Doubt::Stuck(problem), Doubt::Blocked)),
        }
    }
    Ok(())
}
