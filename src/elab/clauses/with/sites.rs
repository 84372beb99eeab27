//! The types in which each of many subjects occurs, found without a search of every type for every subject.
//!
//! Abstraction makes no new occurrence of another subject, so the types are filed once, as they are at the start.

use rustc_hash::{FxHashMap, FxHashSet};

use super::abstraction::{Abstraction, call_by_fields, floor_of};
use crate::term::builtin::Builtin;
use crate::term::{Def, Node, Term, Variable};
use crate::unify::{Solver, Unifier};

/// Up to this many subjects, each is looked for in every type.
pub(super) const FEW: usize = 16;

/// What a term in weak-head form starts with.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Head {
    Variable(u32),
    Name(Def),
    Number(u64),
}

/// What a type is filed under.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    Any,
    /// It has an application of this.
    Call(Head),
    /// And there the argument at this position starts like that, or in a way that does not tell it from others.
    Argument(Head, usize, Option<Head>),
}

/// The keys of a term in weak-head form, if it applies a variable or a definition. The first is that of its head.
fn keys_of(solver: &mut Solver<'_>, term: Term) -> Vec<Key> {
    let head = match solver.view().node(term) {
        Node::Var(level, _) => Head::Variable(level),
        Node::Def(def, _) => Head::Name(def),
        _ => return Vec::new(),
    };
    let arguments = solver.view().children(term).enumerate();
    let arguments = arguments.map(|(position, argument)| Key::Argument(head, position, start_of(solver, argument)));
    [Key::Call(head)].into_iter().chain(arguments).collect()
}

/// Two arguments that start differently have different normal forms.
fn start_of(solver: &mut Solver<'_>, argument: Term) -> Option<Head> {
    let (argument, eval) = (solver.eval().whnf(argument), solver.eval());
    match eval.node(argument) {
        _ if eval.options.prop || eval.options.type_in_type => None,
        Node::Var(level, _) => Some(Head::Variable(level)),
        Node::Nat(number) => Some(Head::Number(number)),
        Node::Con(def, _) if eval.sig.is_builtin(def, Builtin::Zero) || eval.sig.is_builtin(def, Builtin::Suc) => None,
        Node::Con(def, _) if eval.eta_record_of(def).is_none() => Some(Head::Name(def)),
        _ => None,
    }
}

#[derive(Default)]
pub(super) struct Sites {
    /// The levels of the variables of each type.
    levels: FxHashMap<Term, Vec<usize>>,
    by_key: FxHashMap<Key, Vec<Term>>,
}

impl Sites {
    /// For the types after the level `start`.
    pub(super) fn new(
        solver: &mut Solver<'_>,
        subjects: impl Iterator<Item = Term>,
        telescope: &[Variable],
        start: u32,
    ) -> Sites {
        let floors = subjects.map(|subject| {
            let subject = solver.eval().contract(subject);
            floor_of(solver, subject)
        });
        let (floor, mut sites) = (floors.min().unwrap_or(0), Sites::default());
        for (level, &Variable { ty, .. }) in telescope.iter().enumerate().skip(start as usize + 1) {
            let levels = sites.levels.entry(ty).or_default();
            levels.push(level);
            if levels.len() == 1 {
                keys_in(solver, ty, floor).into_iter().for_each(|key| sites.by_key.entry(key).or_default().push(ty));
            }
        }
        sites
    }

    /// In order, the later levels whose type has the subject at `level`, and the next, which may be its equation.
    pub(super) fn after<'a>(
        &self,
        solver: &mut Solver<'a>,
        level: usize,
        abstraction: &mut Abstraction<'a>,
    ) -> Vec<usize> {
        let filed = |key| self.by_key.get(&key).map_or(&[][..], Vec::as_slice);
        let candidates = keys_of(solver, abstraction.subject).into_iter().filter_map(|key| match key {
            Key::Argument(_, _, None) => None,
            Key::Argument(head, position, _) => Some([filed(key), filed(Key::Argument(head, position, None))]),
            _ => Some([filed(key), &[]]),
        });
        let fewest = candidates.min_by_key(|[own, unclear]| own.len() + unclear.len());
        let mut found = vec![level + 1];
        for &ty in fewest.unwrap_or([filed(Key::Any), &[]]).into_iter().flatten() {
            let levels = &self.levels[&ty];
            let later = &levels[levels.partition_point(|&other| other <= level + 1)..];
            if !later.is_empty() && abstraction.apply(solver, ty) != ty {
                found.extend(later);
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }
}

/// It reduces what [`Abstraction::apply`] would.
fn keys_in(solver: &mut Solver<'_>, ty: Term, floor: u32) -> FxHashSet<Key> {
    let (mut keys, mut seen, mut pending) = (FxHashSet::from_iter([Key::Any]), FxHashSet::default(), vec![ty]);
    while let Some(term) = pending.pop() {
        if solver.view().top(term) >= floor && seen.insert(term) {
            solver.eval().step();
            let reduced = solver.eval().whnf(term);
            let reduced = call_by_fields(solver.eval(), term, reduced).unwrap_or(reduced);
            keys.extend(keys_of(solver, reduced));
            pending.extend(solver.view().children(reduced));
        }
    }
    keys
}
