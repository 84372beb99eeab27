//! Strict positivity, and how each definition uses its arguments.

mod graph;
mod unused;
mod walk;

use super::termination::{Member, Places, as_seen_from, mentioned};
use crate::diagnostic::Problem;
use crate::elab::clauses::coverage::is_refutable;
use crate::scope::ast::Occurrence;
use crate::stats::Phase;
use crate::term::definition::Kind;
use crate::term::{Def, Node, Term};
use crate::unify::Solver;
use graph::{Graph, Vertex};
use walk::Walk;

/// The definitions of a block as vertices: each is followed by its arguments.
struct Block {
    places: Places,
    /// The vertex of each definition, and then the number of all vertices.
    starts: Vec<Vertex>,
    has_types: bool,
}

impl Block {
    fn vertex(&self, place: usize) -> Vertex {
        self.starts[place]
    }

    fn arity(&self, place: usize) -> usize {
        self.starts[place + 1] - self.starts[place] - 1
    }

    fn argument(&self, place: usize, position: usize) -> Option<Vertex> {
        (position < self.arity(place)).then_some(self.starts[place] + 1 + position)
    }
}

/// Sets `occurrences`, `unused` and the `recursive` flags of the block's definitions, and returns an error for
/// each data type or record that is not strictly positive.
pub(crate) fn check<'a>(solver: &mut Solver<'a>, block: &[Member<'a>]) -> Vec<Problem> {
    let phase = solver.stats.enter(Phase::Positivity);
    let mut members = Vec::new();
    let mut layout = Block { places: Places::default(), starts: vec![0], has_types: false };
    for member in block {
        let Some(arity) = arity(solver, member) else { continue };
        layout.places.insert(member.def, members.len());
        layout.starts.push(layout.vertex(members.len()) + 1 + arity);
        layout.has_types |= member.clauses.is_empty();
        members.push(member);
    }
    let mut graph = Graph::new(layout.vertex(members.len()));
    for (place, member) in members.iter().enumerate() {
        as_seen_from(solver, member.def, |solver| {
            let definition = solver.sig.get(member.def);
            let mut walk = Walk::new(solver, &layout, &mut graph, place);
            match &definition.kind {
                Kind::Data(data) => {
                    walk.constructors(member.def, data.parameters, data.constructors.as_deref().unwrap_or_default());
                }
                Kind::Record(record) => walk.constructors(member.def, record.parameters, record.constructor.as_slice()),
                _ => member.clauses.iter().for_each(|clause| walk.clause(clause)),
            }
        });
    }
    let mut problems = Vec::new();
    for (place, member) in members.iter().enumerate() {
        let own = layout.vertex(place);
        let found = graph.occurrences_in(own, solver.stats);
        store_arguments(solver, member, &found[own + 1..][..layout.arity(place)]);
        if member.clauses.is_empty() && found[own] != Occurrence::Unused {
            store_recursion(solver, member.def, &layout, &graph, found[own]);
            problems.extend(violation(solver, member, found[own]).map(|problem| *problem));
        }
    }
    solver.stats.leave(phase);
    problems
}

/// The number of arguments to follow, for a member that has a definition.
fn arity(solver: &mut Solver<'_>, member: &Member<'_>) -> Option<usize> {
    match &solver.sig.get(member.def).kind {
        Kind::Data(data) if data.constructors.is_some() => Some((data.parameters + data.indices) as usize),
        Kind::Record(record) if record.constructor.is_some() => Some(record.parameters as usize),
        Kind::Function(_) if !member.clauses.is_empty() => {
            let codomain =
                |solver: &Solver<'_>, ty| if let Node::Pi(_, _, it) = solver.node(ty) { Some(it) } else { None };
            let ty = type_of(solver, member.def);
            Some(std::iter::successors(codomain(solver, ty), |&ty| codomain(solver, ty)).count())
        }
        _ => None,
    }
}

fn type_of(solver: &mut Solver<'_>, def: Def) -> Term {
    let ty = solver.type_of_def(def);
    solver.zonk(ty)
}

fn store_arguments(solver: &mut Solver<'_>, member: &Member<'_>, occurrences: &[Occurrence]) {
    let count = occurrences.iter().rposition(|&occurrence| occurrence != Occurrence::Mixed).map_or(0, |last| last + 1);
    let occurrences = &occurrences[..count];
    if solver.sig.get(member.def).occurrences == occurrences {
        return;
    }
    // The parameters of a type are compared even if they are phantoms, and a function that always unfolds never is.
    let can_be_stuck = member.clauses.first().is_some_and(|clause| {
        clause.body.is_none() || clause.patterns.iter().any(|pattern| is_refutable(solver, pattern))
    });
    let ty = type_of(solver, member.def);
    let unused = if can_be_stuck { unused::arguments(solver, ty, occurrences) } else { Vec::new() };
    solver.sig.update(member.def, |it| (it.occurrences, it.unused) = (occurrences.to_vec(), unused));
}

/// For a record that occurs in itself.
fn store_recursion(solver: &mut Solver<'_>, def: Def, layout: &Block, graph: &Graph, occurrence: Occurrence) {
    let Some(record) = solver.sig.get(def).record() else { return };
    solver.sig.update(def, |definition| {
        if let Kind::Record(record) = &mut definition.kind {
            (record.recursive, record.unguarded) = (true, occurrence != Occurrence::Guarded);
        }
    });
    let own = layout.vertex(layout.places[&def]);
    let mut mutual = layout.places.clone();
    mutual.retain(|_, place| graph.occurrences_in(layout.vertex(*place), solver.stats)[own] != Occurrence::Unused);
    for &field in &record.fields {
        let field = solver.sig.handle(field);
        let mut ty = type_of(solver, field);
        for _ in 0..=record.parameters {
            ty = if let Node::Pi(_, _, codomain) = solver.node(ty) { codomain } else { ty };
        }
        let is_recursive = !mentioned(solver, &mutual, [ty]).is_empty();
        solver.sig.update(field, |definition| {
            if let Kind::Field(field) = &mut definition.kind {
                field.recursive = is_recursive;
            }
        });
    }
}

fn violation(solver: &Solver<'_>, member: &Member<'_>, occurrence: Occurrence) -> Option<Box<Problem>> {
    let place = match occurrence {
        Occurrence::Negative => "to the left of an arrow",
        Occurrence::Positive => "to the left of an even number of arrows",
        Occurrence::Mixed => "to the left of an arrow, in an index, or in an argument that may be used in any way",
        Occurrence::StrictlyPositive | Occurrence::Guarded | Occurrence::Unused => return None,
    };
    let message = format!("{} is not strictly positive", solver.sig.get(member.def).name);
    Some(Problem::error("positivity", member.span, message).note(format!("it occurs in its own definition {place}")))
}
