//! Termination by size change, and guardedness.

mod calls;
mod closure;
mod components;
mod order;

use rustc_hash::FxHashMap;

use crate::diagnostic::{Problem, Span};
use crate::scope::ast::Sealing;
use crate::stats::{Counter, Phase};
use crate::term::clause::Clause;
use crate::term::definition::{Origin, Seal};
use crate::term::{Def, Node, Term, Terms};
use crate::unify::Solver;
use calls::{Call, Effort};

/// A definition of a mutual block: a function (also of a `where`, a `with` or a pattern λ), a data type or a record.
pub(crate) struct Member<'a> {
    pub(crate) def: Def,
    pub(crate) span: Span,
    /// Empty unless it is a function.
    pub(crate) clauses: Vec<Clause<'a>>,
}

/// Definitions, each with its place in a list.
pub(crate) type Places = FxHashMap<Def, usize>;

/// The groups of functions that may not terminate, each with its error.
/// Positivity must have been checked: it finds the fields that guard a call.
pub(crate) fn check<'a>(solver: &mut Solver<'a>, block: &[Member<'a>]) -> Vec<(Vec<Def>, Box<Problem>)> {
    let phase = solver.stats.enter(Phase::Termination);
    let functions: Vec<&Member<'a>> = block.iter().filter(|member| !member.clauses.is_empty()).collect();
    let places = places_of(&functions);
    let callees = |member: &&Member<'a>| mentioned(solver, &places, member.clauses.iter().filter_map(|it| it.body));
    let graph: Vec<Vec<usize>> = functions.iter().map(callees).collect();
    let mut failures = Vec::new();
    for component in components::cyclic(&graph) {
        let group: Vec<&Member<'a>> = component.into_iter().map(|place| functions[place]).collect();
        if let Some(cycle) = [Effort::AsWritten, Effort::IgnoringDots, Effort::Reducing]
            .into_iter()
            .try_fold(Vec::new(), |_, effort| endless_cycle(solver, &places, &group, effort))
        {
            let span = block.iter().map(|member| member.span).fold(group[0].span, Span::to);
            failures.push((group.iter().map(|member| member.def).collect(), report(solver, span, &group, &cycle)));
        }
    }
    solver.stats.leave(phase);
    failures
}

fn places_of(members: &[&Member<'_>]) -> Places {
    members.iter().enumerate().map(|(place, member)| (member.def, place)).collect()
}

/// The places of the definitions that occur in the terms.
pub(crate) fn mentioned(solver: &mut Solver<'_>, places: &Places, terms: impl IntoIterator<Item = Term>) -> Vec<usize> {
    let mut stack: Terms = terms.into_iter().map(|term| solver.zonk(term)).collect();
    let (memo, mut found) = (solver.new_memo(), Vec::new());
    while let Some(term) = stack.pop() {
        solver.stats.count(Counter::CheckSteps);
        if let Node::Def(def, _) = solver.node(term) {
            found.extend(places.get(&def));
        }
        solver.children(term).filter(|&child| solver.first_visit(memo, child)).for_each(|child| stack.push(child));
    }
    found.sort_unstable();
    found.dedup();
    found
}

/// Does some work while seeing the abstract definitions that `def` sees.
pub(crate) fn as_seen_from<'a, T>(solver: &mut Solver<'a>, def: Def, work: impl FnOnce(&mut Solver<'a>) -> T) -> T {
    let (Seal::Abstract(home) | Seal::AbstractAndOpaque(home)) = solver.sig.get(def).seal else { return work(solver) };
    let outer = solver.sealing();
    solver.set_sealing(Sealing { abstract_in: Some(home), ..outer });
    let result = work(solver);
    solver.set_sealing(outer);
    result
}

/// Calls that can be repeated for ever without making anything smaller.
fn endless_cycle<'a>(
    solver: &mut Solver<'a>,
    block: &Places,
    group: &[&Member<'a>],
    effort: Effort,
) -> Option<Vec<Call<'a>>> {
    let calls = calls::collect(solver, block, group, effort);
    let cycle = closure::endless_cycle(solver, &calls)?;
    Some(cycle.into_iter().map(|place| calls[place].clone()).collect())
}

fn report<'a>(solver: &mut Solver<'a>, span: Span, group: &[&Member<'a>], cycle: &[Call<'a>]) -> Box<Problem> {
    let definitions = group.iter().map(|member| solver.sig.get(member.def));
    let declared = definitions.filter(|it| it.function().is_some_and(|function| function.origin == Origin::Declared));
    let names: Vec<String> = declared.map(|definition| definition.name.text()).collect();
    let subject = if names.is_empty() { "a pattern λ".to_owned() } else { names.join(", ") };
    let mut problem = Problem::error("termination", span, format!("{subject} may not terminate"));
    for call in cycle {
        let caller = solver.sig.get(group[call.caller].def).name;
        problem = problem.note(format!("{caller} calls {}", solver.show(call.context, call.term)));
    }
    problem.note("no argument gets smaller each time round")
}
