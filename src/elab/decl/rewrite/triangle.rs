//! The triangle property: whatever a left-hand side becomes in one parallel step reaches its best reduct in another.
//!
//! Nothing reduces by itself meanwhile. The variables of an equation are metas, which matching leaves alone.

use super::instances::{Source, Written};
use crate::diagnostic::Problem;
use crate::eval::Part;
use crate::term::{Binder, Context, Elim, Elims, Node, Term, nested};
use crate::unify::{Convertible, Solver, Unifier};

pub(super) fn check(solver: &mut Solver<'_>, source: Source) -> Option<Box<Problem>> {
    let mut problem = None;
    source.each(solver, Context::EMPTY, &mut |solver, equation| {
        let (context, ty) = (equation.left.context, equation.left.ty);
        let left = solver.eval().zonk(equation.left.term);
        let all = reducts(solver, left);
        let Some(&best) = all.first() else { return };
        let mut is_short = |&&reduct: &&Term| {
            let further = reducts(solver, reduct);
            !further.into_iter().any(|it| solver.convertible(context, ty, it, best) == Convertible::Yes)
        };
        if let Some(&reduct) = all.iter().filter(|&&reduct| reduct != left).find(&mut is_short) {
            let [left, reduct, best] = [left, reduct, best].map(|term| solver.eval().show(context, term));
            let message = format!("{} needs another rule to be confluent", source.describe(solver));
            let note = format!("{left} reduces to {reduct}, which does not reduce to {best} in one step");
            problem.get_or_insert(Problem::error("not-confluent", solver.view().span, message).note(note));
        }
    });
    problem
}

/// Whether the term is, up to the names of its metas, the left-hand side of a rule or a clause.
pub(super) fn is_left_side(solver: &mut Solver<'_>, term: Term) -> bool {
    let term = solver.eval().zonk(term);
    steps_at_root(solver, term).into_iter().any(|step| {
        let mut seen = Vec::new();
        step.rest.is_empty()
            && step.values.iter().all(|value| {
                if is_irrelevant_in(solver, term, value.term()) {
                    return true;
                }
                let value = solver.eval().contract(value.term());
                let is_new = matches!(solver.view().node(value), Node::Meta(..)) && !seen.contains(&value);
                seen.push(value);
                is_new
            })
    })
}

/// Whether `part` is an irrelevant argument somewhere in `whole`.
fn is_irrelevant_in(solver: &mut Solver<'_>, whole: Term, part: Term) -> bool {
    let (memo, mut stack) = (solver.eval().new_memo(), vec![whole]);
    while let Some(term) = stack.pop() {
        if solver.view().node(term) == Node::Irrelevant(part) {
            return true;
        }
        stack.extend(solver.view().children(term).filter(|&child| solver.eval().first_visit(memo, child)));
    }
    false
}

/// A match at the root: the result is `body` at `values`, with `rest` applied to it.
struct Step<'a> {
    body: Term,
    values: Elims,
    rest: &'a [Elim],
}

/// The steps that a term can take at its root, the most specific first.
fn steps_at_root<'a>(solver: &mut Solver<'a>, term: Term) -> Vec<Step<'a>> {
    let Some(head) = solver.view().head_name(term) else { return Vec::new() };
    let mut steps: Vec<(Step<'a>, usize)> = Vec::new();
    for source in Source::all_of(solver, head) {
        for Written { left, right, variables, telescope } in source.written(solver) {
            let mut values = Elims::from_elem(Term::NONE.into(), variables as usize);
            let Ok(rest) = solver.eval().match_call(left, term, (telescope, 0), &mut values) else { continue };
            // Of two left-hand sides that match, an instance of the other leaves less of the term to its variables.
            let left_over = values.iter().chain(rest).map(|elim| size(solver, elim.term())).sum();
            steps.push((Step { body: right, values, rest }, left_over));
        }
    }
    steps.sort_by_key(|&(_, size)| size);
    steps.into_iter().map(|(step, _)| step).collect()
}

fn size(solver: &mut Solver<'_>, term: Term) -> usize {
    solver.eval().step();
    1 + nested!(solver.eval(), solver.view().children(term).map(|child| size(solver, child)).sum::<usize>())
}

/// All that a term becomes in one parallel step. The first is the best, and the last is the term itself.
fn reducts(solver: &mut Solver<'_>, term: Term) -> Vec<Term> {
    if matches!(solver.view().node(term), Node::Meta(..) | Node::Irrelevant(_)) {
        return vec![term];
    }
    let mut all = Vec::new();
    for Step { body, values, rest } in steps_at_root(solver, term) {
        for choice in choices(solver, &[&values, rest].concat()) {
            let result = solver.eval().substitute(body, &choice[..values.len()]);
            all.push(solver.eval().apply(result, &choice[values.len()..]));
        }
    }
    let context = (0..solver.view().top(term))
        .fold(Context::EMPTY, |context, _| context.push(solver.view().arena, Binder::PLAIN, Term::UNKNOWN));
    let whole = Part { context, term, ty: Term::UNKNOWN };
    let mut parts = solver.eval().parts(whole);
    for choice in choices(solver, &parts.iter().map(|part| part.term.into()).collect::<Elims>()) {
        parts.iter_mut().zip(choice).for_each(|(part, term)| part.term = term.term());
        all.push(solver.eval().with_parts(whole, &parts));
    }
    all
}

/// Every way to take a reduct of each argument.
fn choices(solver: &mut Solver<'_>, elims: &[Elim]) -> Vec<Elims> {
    elims.iter().fold(vec![Elims::new()], |choices, &elim| {
        let own: Vec<Elim> = match elim.argument() {
            Some(term) => nested!(solver.eval(), reducts(solver, term)).into_iter().map(Elim::from).collect(),
            None => vec![elim],
        };
        solver.eval().charge((choices.len() * own.len()) as u64 * 100);
        choices
            .iter()
            .flat_map(|choice| own.iter().map(|&next| choice.iter().copied().chain([next]).collect()))
            .collect()
    })
}
