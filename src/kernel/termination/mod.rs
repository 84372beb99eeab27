//! Termination by size change, and guardedness.
//!
//! An endless run would make an endless sequence of calls, which repeats some cycle for ever. If along every cycle some
//! well-founded measure keeps falling, there is no such run (Lee, Jones and Ben-Amram). `order` defines the measures.

mod calls;
mod closure;
mod fields;
mod masks;
mod order;
mod paths;
mod sizes;
mod transports;

use super::components;
use super::contents::moves_unseen;
use super::mutual::{Member, Places, mentioned, places_of};
use crate::diagnostic::{Problem, Span};
use crate::eval::Eval;
use crate::stats::Phase;
use crate::term::definition::Origin;
use crate::term::{Def, Term};
use calls::{Call, Effort};
use masks::{Points, Reading};

/// The ways to measure a group, of which one must succeed. Those after the third differ only where paths exist.
const ATTEMPTS: [Attempt; 7] = [
    (Effort::AsWritten, &[Points::Counted]),
    (Effort::IgnoringDots, &[Points::Counted]),
    (Effort::Reducing, &[Points::Counted]),
    (Effort::CountingTransports, &[Points::Counted]),
    (Effort::AsWritten, &[Points::Counted, Points::Skipped]),
    (Effort::IgnoringDots, &[Points::Counted, Points::Skipped]),
    (Effort::Reducing, &[Points::Counted, Points::Skipped]),
];

type Attempt = (Effort, &'static [Points]);

/// The groups of functions that may not terminate, each with its error.
/// Positivity must have been checked: it finds the fields that guard a call.
///
/// Without the interval, no transport can run until a cubical module imports this one. So what only transports would
/// make endless is admitted, and bars that import.
pub(super) fn check<'a>(eval: &mut Eval<'a>, block: &[Member<'a>]) -> Vec<(Vec<Def>, Box<Problem>)> {
    let phase = eval.stats.enter(Phase::Termination);
    let transports = if eval.options.cubical_compatible { Transports::Run } else { Transports::Absent };
    let mut failures = judge(eval, block, transports);
    if let Some((group, _)) = failures.first().filter(|_| transports == Transports::Run && !eval.sig.has_interval()) {
        let culprit = eval.sig.name(group[0]);
        failures = judge(eval, block, Transports::Absent);
        if failures.is_empty() {
            eval.sig.loops_by_transport.get_or_insert(culprit);
        }
    }
    eval.stats.leave(phase);
    failures
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Transports {
    Run,
    Absent,
}

fn judge<'a>(eval: &mut Eval<'a>, block: &[Member<'a>], transports: Transports) -> Vec<(Vec<Def>, Box<Problem>)> {
    let mut implied: Vec<Member<'a>> = block.iter().filter_map(|member| paths::as_function(eval, member)).collect();
    if transports == Transports::Run {
        implied.extend(transports::types_as_functions(eval, block));
    }
    let functions: Vec<&Member<'a>> =
        block.iter().chain(&implied).filter(|member| !member.clauses.is_empty()).collect();
    let places = places_of(&functions);
    let runs_types = transports == Transports::Run && block.len() > 1;
    let members = if runs_types { places_of(&Vec::from_iter(block)) } else { Places::default() };
    let types_of =
        |member: &&Member<'a>| if runs_types { transports::types_run_by(eval, &members, member) } else { Vec::new() };
    let transported: Vec<Vec<Term>> = functions.iter().map(types_of).collect();
    let callees = |(member, types): (&&Member<'a>, &Vec<Term>)| {
        mentioned(eval, &places, member.clauses.iter().filter_map(|it| it.body).chain(types.iter().copied()))
    };
    let graph: Vec<Vec<usize>> = functions.iter().zip(&transported).map(callees).collect();
    let has_paths = eval.sig.has_interval() && transports == Transports::Run;
    let attempts = if has_paths { &ATTEMPTS } else { &ATTEMPTS[..3] };
    let mut failures = Vec::new();
    for component in components::cyclic(&graph) {
        let transported: Vec<&[Term]> = component.iter().map(|&place| &transported[place][..]).collect();
        let group: Vec<&Member<'a>> = component.into_iter().map(|place| functions[place]).collect();
        // The groups that this one calls have been judged. If they all terminate, they may be run.
        let doubtful = if failures.is_empty() { &places_of(&group) } else { &places };
        // Transports can be counted only in the matches that patterns show.
        let can_count = !group.iter().any(|member| moves_unseen(eval, member, false));
        let mut attempts = attempts.iter().filter(|attempt| can_count || attempt.0 != Effort::CountingTransports);
        if let Some(cycle) = attempts.try_fold(Vec::new(), |_, &attempt| {
            endless_cycle(eval, doubtful, (&group, &transported), attempt, transports)
        }) {
            let span_of = |member: &Member<'a>| eval.sig.get(member.def).span;
            let span = block.iter().map(span_of).fold(span_of(group[0]), Span::to);
            failures
                .push((group.iter().map(|member| member.def).collect::<Vec<_>>(), report(eval, span, &group, &cycle)));
        }
    }
    failures.sort_by_key(|(group, _)| places[&group[0]]);
    failures
}

/// Calls that can be repeated for ever without making anything smaller.
fn endless_cycle<'a>(
    eval: &mut Eval<'a>,
    doubtful: &Places,
    group: (&[&Member<'a>], &[&[Term]]),
    (effort, readings): Attempt,
    transports: Transports,
) -> Option<Vec<Call<'a>>> {
    let mut calls = calls::collect(eval, doubtful, group, (effort, Reading { points: readings[0], transports }));
    for &points in &readings[1..] {
        // The reading decides the matrices, and not which calls are found.
        let again = calls::collect(eval, doubtful, group, (effort, Reading { points, transports }));
        if again.iter().map(|call| (call.caller, call.term)).eq(calls.iter().map(|call| (call.caller, call.term))) {
            calls.iter_mut().zip(again).for_each(|(call, other)| call.matrix = call.matrix.beside(&other.matrix));
        }
    }
    let cycle = closure::endless_cycle(eval, &calls)?;
    if calls.iter().any(|call| call.is_by_transport) {
        let apart = fields::apart(eval, &calls);
        closure::endless_cycle(eval, &apart)?;
    }
    Some(cycle.into_iter().map(|place| calls[place].clone()).collect())
}

fn report<'a>(eval: &mut Eval<'a>, span: Span, group: &[&Member<'a>], cycle: &[Call<'a>]) -> Box<Problem> {
    let definitions = group.iter().map(|member| eval.sig.get(member.def));
    let declared = definitions.filter(|it| it.function().is_some_and(|function| function.origin == Origin::Declared));
    let names: Vec<String> = declared.map(|definition| definition.name.text()).collect();
    let subject = if names.is_empty() { "a pattern λ".to_owned() } else { names.join(", ") };
    let mut problem = Problem::error("termination", span, format!("{subject} may not terminate"));
    for call in cycle {
        let caller = eval.sig.get(group[call.caller].def).name;
        problem = problem.note(format!("{caller} calls {}", eval.show(call.context, call.term)));
    }
    problem.note("no argument gets smaller each time round")
}
