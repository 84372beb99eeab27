//! Size-change matrices, and the search for a cycle of calls along which nothing keeps getting smaller.

use rustc_hash::{FxHashMap, FxHashSet};

use super::calls::Call;
use super::components::loop_heads;
use super::order::Cutoff;
use crate::stats::Counter;
use crate::unify::Solver;

/// Up to this many functions, a cycle is judged from each of them, as in Agda. That takes quadratic time.
const SMALL_GROUP: usize = 100;

/// A place in the caller's spine, one in the callee's, and by how much the second is known to be smaller.
/// Place 0 is the depth of observation that guardedness counts.
type Entry = (u32, u32, i32);

/// Sorted, with at most one entry for a pair of places.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Matrix(Vec<Entry>);

impl Matrix {
    /// Keeps the best entry for each pair of places.
    pub(super) fn new(mut entries: Vec<Entry>) -> Matrix {
        entries.sort_unstable_by_key(|&(from, to, descent)| (from, to, -descent));
        entries.dedup_by_key(|&mut (from, to, _)| (from, to));
        Matrix(entries)
    }

    fn then(&self, next: &Matrix, cutoff: Cutoff) -> Matrix {
        let mut entries = Vec::with_capacity(self.0.len());
        for &(from, middle, first) in &self.0 {
            let onward = &next.0[next.0.partition_point(|entry| entry.0 < middle)..];
            for &(_, to, second) in onward.iter().take_while(|entry| entry.0 == middle) {
                entries.extend(cutoff.apply(first + second).map(|descent| (from, to, descent)));
            }
        }
        Matrix::new(entries)
    }

    /// Whether `other` knows all that this one does.
    fn is_weaker_than(&self, other: &Matrix) -> bool {
        let mut others = other.0.iter();
        self.0.len() <= other.0.len()
            && self.0.iter().all(|&(from, to, descent)| {
                let found = others.find(|entry| (entry.0, entry.1) >= (from, to));
                found.is_some_and(|entry| (entry.0, entry.1) == (from, to) && entry.2 >= descent)
            })
    }

    fn descends(&self) -> bool {
        self.0.iter().any(|&(from, to, descent)| from == to && descent > 0)
    }

    /// Whether a loop makes something smaller when it is taken often enough.
    fn eventually_descends(&self, solver: &mut Solver<'_>, cutoff: Cutoff) -> bool {
        let (mut power, mut seen) = (self.clone(), FxHashSet::default());
        while !power.descends() {
            solver.step();
            let next = power.then(self, cutoff);
            if !seen.insert(std::mem::replace(&mut power, next)) {
                return false;
            }
        }
        true
    }
}

/// A sequence of calls.
struct Path {
    start: usize,
    matrix: Matrix,
    /// The last call, and the path before it.
    last: usize,
    before: Option<usize>,
    is_subsumed: bool,
}

/// For each pair of functions it keeps only the weakest paths: whatever ends those ends the others too.
#[derive(Default)]
struct Closure {
    paths: Vec<Path>,
    weakest: FxHashMap<(usize, usize), Vec<usize>>,
}

impl Closure {
    fn calls_of(&self, path: &Path) -> Vec<usize> {
        let backwards = std::iter::successors(Some(path), |path| Some(&self.paths[path.before?]));
        let mut calls: Vec<usize> = backwards.map(|path| path.last).collect();
        calls.reverse();
        calls
    }

    fn add(&mut self, solver: &mut Solver<'_>, end: usize, path: Path) {
        let (paths, weakest) = (&mut self.paths, self.weakest.entry((path.start, end)).or_default());
        solver.stats.add(Counter::CheckSteps, 1 + weakest.len() as u64);
        (0..=weakest.len()).for_each(|_| solver.step());
        if weakest.iter().any(|&known| paths[known].matrix.is_weaker_than(&path.matrix)) {
            return;
        }
        weakest.retain(|&known| {
            paths[known].is_subsumed = path.matrix.is_weaker_than(&paths[known].matrix);
            !paths[known].is_subsumed
        });
        weakest.push(paths.len());
        paths.push(path);
    }
}

/// The places of the calls in such a cycle.
pub(super) fn endless_cycle(solver: &mut Solver<'_>, calls: &[Call<'_>]) -> Option<Vec<usize>> {
    let cutoff = Cutoff::new(solver.options.termination_depth);
    let mut closure = Closure::default();
    for (last, call) in calls.iter().enumerate() {
        let path = Path { start: call.caller, matrix: call.matrix.clone(), last, before: None, is_subsumed: false };
        closure.add(solver, call.callee, path);
    }
    let mut outgoing = vec![Vec::new(); calls.iter().map(|call| call.caller.max(call.callee) + 1).max()?];
    for path in closure.paths.iter().filter(|path| !path.is_subsumed) {
        outgoing[path.start].push(path.last);
    }
    // An endless run comes back to a head again and again, so in a large group paths start nowhere else.
    let graph: Vec<Vec<usize>> = outgoing.iter().map(|own| own.iter().map(|&it| calls[it].callee).collect()).collect();
    let is_head = if graph.len() > SMALL_GROUP { loop_heads(&graph) } else { vec![true; graph.len()] };
    for current in 0.. {
        let Some(path) = closure.paths.get(current) else { break };
        if path.is_subsumed || !is_head[path.start] {
            continue;
        }
        let (start, end) = (path.start, calls[path.last].callee);
        if start == end && !path.matrix.eventually_descends(solver, cutoff) {
            return Some(closure.calls_of(path));
        }
        for &last in &outgoing[end] {
            let matrix = closure.paths[current].matrix.then(&calls[last].matrix, cutoff);
            closure.add(
                solver,
                calls[last].callee,
                Path { start, matrix, last, before: Some(current), is_subsumed: false },
            );
        }
    }
    // As in Agda, a loop that loses nothing by being repeated must descend at once.
    let is_idle = |matrix: &Matrix| !matrix.descends() && matrix.is_weaker_than(&matrix.then(matrix, cutoff));
    let mut loops = closure.paths.iter().filter(|path| !path.is_subsumed && path.start == calls[path.last].callee);
    loops.find(|path| is_idle(&path.matrix)).map(|path| closure.calls_of(path))
}
