//! Termination by size change, and guardedness.
//!
//! An endless run would make an endless sequence of calls, which repeats some cycle for ever. If along every cycle some
//! well-founded measure keeps falling, there is no such run (Lee, Jones and Ben-Amram). `order` defines the measures.

mod calls;
mod closure;
mod masks;
mod order;
mod paths;
mod sizes;
mod transports;

use super::components;
use super::mutual::{Member, Places, mentioned, places_of};
use crate::diagnostic::{Problem, Span};
use crate::eval::Eval;
use crate::stats::Phase;
use crate::term::Def;
use crate::term::definition::Origin;
use calls::{Call, Effort};
use transports::{Transported, Types};

/// The groups of functions that may not terminate, each with its error.
/// Positivity must have been checked: it finds the fields that guard a call.
pub(super) fn check<'a>(eval: &mut Eval<'a>, block: &[Member<'a>]) -> Vec<(Vec<Def>, Box<Problem>)> {
    let phase = eval.stats.enter(Phase::Termination);
    let paths: Vec<Member<'a>> = block.iter().filter_map(|member| paths::as_function(eval, member)).collect();
    let functions: Vec<&Member<'a>> = block.iter().chain(&paths).filter(|member| !member.clauses.is_empty()).collect();
    let places = places_of(&functions);
    let types = Types::of(eval, block);
    let transported: Vec<Transported> = functions.iter().map(|it| types.transported(eval, &places, it)).collect();
    let callees = |(member, transported): (&&Member<'a>, &Transported)| {
        mentioned(eval, &places, member.clauses.iter().filter_map(|it| it.body).chain(transported.all()))
    };
    let graph: Vec<Vec<usize>> = functions.iter().zip(&transported).map(callees).collect();
    let mut failures = Vec::new();
    for component in components::cyclic(&graph) {
        let transported: Vec<&Transported> = component.iter().map(|&place| &transported[place]).collect();
        let group: Vec<&Member<'a>> = component.into_iter().map(|place| functions[place]).collect();
        // The groups that this one calls have been judged. If they all terminate, they may be run.
        let doubtful = if failures.is_empty() { &places_of(&group) } else { &places };
        if let Some(cycle) = [Effort::AsWritten, Effort::IgnoringDots, Effort::Reducing]
            .into_iter()
            .try_fold(Vec::new(), |_, effort| endless_cycle(eval, doubtful, (&group, &transported), effort))
        {
            let span_of = |member: &Member<'a>| eval.sig.get(member.def).span;
            let span = block.iter().map(span_of).fold(span_of(group[0]), Span::to);
            failures
                .push((group.iter().map(|member| member.def).collect::<Vec<_>>(), report(eval, span, &group, &cycle)));
        }
    }
    failures.sort_by_key(|(group, _)| places[&group[0]]);
    eval.stats.leave(phase);
    failures
}

/// Calls that can be repeated for ever without making anything smaller.
fn endless_cycle<'a>(
    eval: &mut Eval<'a>,
    doubtful: &Places,
    group: (&[&Member<'a>], &[&Transported]),
    effort: Effort,
) -> Option<Vec<Call<'a>>> {
    let calls = calls::collect(eval, doubtful, group, effort);
    let cycle = closure::endless_cycle(eval, &calls)?;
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
