//! Clauses to a case tree. It needs no types: it follows the first clause that may still apply.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::SplitOrder;
use super::matching::{eta_fields, is_refutable};
use crate::scope::ast::QName;
use crate::stats::Counter;
use crate::term::clause::{Branch, Clause, Pattern, Split, Tree};
use crate::term::{Def, Node, Term, nested};
use crate::unify::Solver;

/// What is left to match of one clause.
#[derive(Clone)]
struct Row<'c> {
    /// Constructors and literals that slots must have, from left to right.
    tests: SmallVec<[(u32, &'c Pattern); 4]>,
    /// The patterns for the part of the spine that is not in slots yet.
    rest: &'c [Pattern],
    /// The slot of each variable of the clause.
    slots: Vec<u32>,
    body: Option<u32>,
}

impl<'c> Row<'c> {
    /// Matches the slots from `first` on, and puts the tests that this needs at `place`.
    fn assign(&mut self, mut place: usize, first: u32, patterns: &'c [Pattern]) {
        for (slot, pattern) in (first..).zip(patterns) {
            match pattern {
                Pattern::Var(level) | Pattern::Absurd(level) => self.slots[*level as usize] = slot,
                Pattern::Con(..) | Pattern::Literal(_) => {
                    self.tests.insert(place, (slot, pattern));
                    place += 1;
                }
                Pattern::Dot(_) | Pattern::Proj(_) => {}
            }
        }
    }

    fn take_arguments(&mut self, first: u32, count: usize) {
        let (taken, rest) = self.rest.split_at(count);
        self.rest = rest;
        self.assign(self.tests.len(), first, taken);
    }

    fn test_of(&self, slot: u32) -> Option<&'c Pattern> {
        self.tests.iter().find(|test| test.0 == slot).map(|test| test.1)
    }

    /// Takes the test of a slot as passed. The parts of its value are in the slots from `first` on.
    fn pass(&mut self, slot: u32, first: u32) {
        if let Some(place) = self.tests.iter().position(|test| test.0 == slot)
            && let (_, Pattern::Con(_, parts)) = self.tests.remove(place)
        {
            self.assign(place, first, parts);
        }
    }

    fn arguments_left(&self) -> usize {
        self.rest.iter().take_while(|pattern| !matches!(pattern, Pattern::Proj(_))).count()
    }

    /// How much more of the spine decides whether the clause applies.
    fn reach(&self, solver: &Solver<'_>) -> usize {
        self.rest.iter().rposition(|pattern| is_refutable(solver, pattern)).map_or(0, |place| place + 1)
    }

    fn always_applies(&self, solver: &Solver<'_>) -> bool {
        self.tests.iter().all(|test| !is_refutable(solver, test.1)) && self.reach(solver) == 0
    }

    fn next_field(&self) -> Option<Def> {
        if let Some(Pattern::Proj(field)) = self.rest.first() { Some(*field) } else { None }
    }
}

pub(super) fn compile<'c, 'a: 'c>(
    solver: &mut Solver<'_>,
    order: &SplitOrder,
    clauses: impl IntoIterator<Item = (&'c Clause<'a>, Option<u32>)>,
) -> Tree {
    let rows = clauses.into_iter().map(|(clause, body)| Row {
        tests: SmallVec::new(),
        rest: &clause.patterns,
        slots: vec![0; clause.context.len() as usize],
        body,
    });
    build(solver, order, rows.collect(), 0)
}

/// `filled` is the number of slots in use.
fn build(solver: &mut Solver<'_>, order: &SplitOrder, rows: Vec<Row<'_>>, filled: u32) -> Tree {
    solver.step();
    solver.stats.add(Counter::CheckSteps, rows.len() as u64);
    nested!(solver, choose_step(solver, order, rows, filled))
}

fn choose_step(solver: &mut Solver<'_>, order: &SplitOrder, mut rows: Vec<Row<'_>>, filled: u32) -> Tree {
    match rows.iter().position(|row| row.always_applies(solver)) {
        Some(0) => return leaf(solver, rows.swap_remove(0), filled),
        Some(last) => rows.truncate(last + 1),
        None if rows.is_empty() => return Tree::Absurd,
        None => {}
    }
    let available = rows.iter().map(Row::arguments_left).min().unwrap_or(0);
    let count = available.min(rows.iter().map(|row| row.reach(solver)).max().unwrap_or(0));
    if count > 0 {
        rows.iter_mut().for_each(|row| row.take_arguments(filled, count));
        return Tree::Intro(count as u32, Box::new(build(solver, order, rows, filled + count as u32)));
    }
    if rows.iter().all(|row| row.next_field().is_some()) {
        return project(solver, order, rows, filled);
    }
    let tests = rows[0].tests.iter().copied().filter(|test| is_refutable(solver, test.1));
    let mut tests: SmallVec<[(u32, &Pattern); 4]> = tests.collect();
    tests.sort_by_key(|test| order.delay(test.1));
    // Clauses may see a slot at different types, until another split has told them apart.
    let agrees = |row: &Row<'_>, (slot, pattern): (u32, &Pattern)| {
        row.test_of(slot).is_none_or(|other| owner(solver, other) == owner(solver, pattern))
    };
    let alike = match tests.iter().find(|&&test| rows.iter().all(|row| agrees(row, test))) {
        Some(&(slot, pattern)) => return inspect(solver, order, rows, filled, slot, pattern),
        None if tests.is_empty() => {
            let kind = |row: &Row<'_>| (row.rest.is_empty(), row.next_field().is_some());
            rows.iter().take_while(|row| kind(row) == kind(&rows[0])).count()
        }
        None => 1,
    };
    let later = rows.split_off(alike);
    Tree::Else(Arc::new(build(solver, order, rows, filled)), Arc::new(build(solver, order, later, filled)))
}

fn owner(solver: &Solver<'_>, pattern: &Pattern) -> Option<QName> {
    let Pattern::Con(constructor, _) = pattern else { return None };
    solver.sig.get(*constructor).constructor().map(|info| info.owner)
}

fn leaf(solver: &mut Solver<'_>, mut row: Row<'_>, mut filled: u32) -> Tree {
    let count = row.rest.len();
    row.take_arguments(filled, count);
    filled += count as u32;
    let mut records = Vec::new();
    while let Some(&(slot, Pattern::Con(constructor, parts))) = row.tests.first() {
        row.pass(slot, filled);
        filled += parts.len() as u32;
        records.extend(eta_fields(solver, *constructor).filter(|_| !parts.is_empty()).map(|fields| (slot, fields)));
    }
    let tree = row.body.map_or(Tree::Absurd, |body| Tree::Leaf { body, slots: row.slots.into() });
    let tree = records.into_iter().rfold(tree, |tree, (slot, fields)| Tree::Fields(slot, fields.into(), tree.into()));
    if count == 0 { tree } else { Tree::Intro(count as u32, Box::new(tree)) }
}

fn project(solver: &mut Solver<'_>, order: &SplitOrder, rows: Vec<Row<'_>>, filled: u32) -> Tree {
    let mut groups = BTreeMap::<u32, (QName, Vec<Row<'_>>)>::new();
    let mut places = FxHashMap::default();
    for mut row in rows {
        let Some(field) = row.next_field() else { continue };
        row.rest = &row.rest[1..];
        let next = places.len() as u32;
        let place = *places.entry(field).or_insert(next);
        groups.entry(place).or_insert_with(|| (solver.sig.name(field), Vec::new())).1.push(row);
    }
    Tree::Project(groups.into_values().map(|(field, rows)| (field, build(solver, order, rows, filled))).collect())
}

/// Looks at a slot, for which the first row has this pattern.
fn inspect(
    solver: &mut Solver<'_>,
    order: &SplitOrder,
    mut rows: Vec<Row<'_>>,
    filled: u32,
    slot: u32,
    pattern: &Pattern,
) -> Tree {
    if let Pattern::Con(constructor, _) = pattern
        && let Some(fields) = eta_fields(solver, *constructor)
    {
        rows.iter_mut().for_each(|row| row.pass(slot, filled));
        return Tree::Fields(slot, fields.into(), Box::new(build(solver, order, rows, filled + fields.len() as u32)));
    }
    // The last rows that ignore the slot are shared by all branches. Earlier ones are copied into each.
    let fallback = rows.split_off(rows.iter().rposition(|row| row.test_of(slot).is_some()).map_or(0, |last| last + 1));
    let mut groups = Vec::<(&Pattern, Vec<Row<'_>>)>::new();
    let mut places = FxHashMap::<(Option<Def>, Term), usize>::default();
    let mut others = Vec::new();
    for mut row in rows {
        let Some(pattern) = row.test_of(slot) else {
            groups.iter_mut().for_each(|(_, group)| group.push(row.clone()));
            others.push(row);
            continue;
        };
        let place = *places.entry(super::matching::head(pattern)).or_insert_with(|| {
            groups.push((pattern, others.clone()));
            groups.len() - 1
        });
        row.pass(slot, filled);
        groups[place].1.push(row);
    }
    let is_total = |rows: &[Row<'_>]| rows.iter().any(|row| row.always_applies(solver));
    let needs_backtracking = !fallback.is_empty() && !groups.iter().all(|(_, group)| is_total(group));
    let (mut constructors, mut literals) = (Vec::new(), Vec::new());
    for (pattern, group) in groups {
        match pattern {
            Pattern::Con(def, parts) => constructors.push(Branch {
                constructor: solver.sig.name(*def),
                position: solver.sig.get(*def).constructor().map_or(0, |info| info.position),
                tree: build(solver, order, group, filled + parts.len() as u32),
            }),
            Pattern::Literal(literal) => {
                if let Node::Constant(index) = solver.node(*literal) {
                    literals.push((solver.constant_at(index).clone(), build(solver, order, group, filled)));
                }
            }
            _ => {}
        }
    }
    constructors.sort_by_key(|branch| branch.position);
    let second = match needs_backtracking {
        true => Some(build(solver, order, fallback, filled)),
        false => {
            others.extend(fallback);
            None
        }
    };
    let otherwise = (!others.is_empty()).then(|| Box::new(build(solver, order, others, filled)));
    let first = Tree::Split(Split { slot, constructors: constructors.into(), literals: literals.into(), otherwise });
    match second {
        Some(second) => Tree::Else(Arc::new(first), Arc::new(second)),
        None => first,
    }
}
