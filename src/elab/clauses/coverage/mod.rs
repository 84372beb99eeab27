//! Coverage, and the compilation of clauses to a case tree.

mod cases;
mod matching;
mod tree;

pub(crate) use matching::is_refutable;

use rustc_hash::FxHashMap;

use crate::diagnostic::Fallible;
use crate::stats::Phase;
use crate::term::clause::{Clause, Pattern, Tree};
use crate::term::{Context, Def, Term};
use crate::unify::Solver;

/// A function with its clauses. Those that have a body have the definition's bodies 0, 1, 2, … in order.
pub(crate) struct Function<'c, 'a> {
    pub(crate) def: Def,
    /// The context that it was declared in: the first patterns of every clause stand for its variables.
    pub(crate) context: Context<'a>,
    /// Its type in that context.
    pub(crate) ty: Term,
    pub(crate) clauses: &'c [Clause<'a>],
}

/// Where coverage could not split from left to right: how often it passed over each pattern, by its address.
/// The case tree follows suit, which decides where a call is stuck.
#[derive(Default)]
pub(crate) struct SplitOrder(FxHashMap<*const Pattern, u32>);

impl SplitOrder {
    fn delay(&self, pattern: &Pattern) -> u32 {
        self.0.get(&std::ptr::from_ref(pattern)).copied().unwrap_or(0)
    }
}

/// The tree of one clause alone. With [`Tree::Else`], it lets a function reduce while later clauses are checked.
pub(crate) fn tree_of_clause(solver: &mut Solver<'_>, clause: &Clause<'_>, body: Option<u32>) -> Tree {
    tree::compile(solver, &SplitOrder::default(), [(clause, body)])
}

/// The tree by which the function reduces. Clauses may differ in their number of patterns.
pub(crate) fn compile(solver: &mut Solver<'_>, clauses: &[Clause<'_>], order: &SplitOrder) -> Tree {
    let span = solver.stats.enter(Phase::Coverage);
    let mut numbers = 0..;
    let clauses = clauses.iter().map(|clause| (clause, clause.body.and_then(|_| numbers.next())));
    let tree = tree::compile(solver, order, clauses);
    solver.stats.leave(span);
    tree
}

/// The tree of the clauses in which a call gets stuck unless it selects one that is kept.
pub(crate) fn tree_of_some(solver: &mut Solver<'_>, clauses: &[Clause<'_>], kept: &[bool]) -> Tree {
    let mut numbers = 0..;
    let bodies =
        clauses.iter().zip(kept).map(|(it, &kept)| (it, it.body.and_then(|_| numbers.next()).filter(|_| kept)));
    tree::compile(solver, &SplitOrder::default(), bodies)
}

/// A case that no clause covers.
pub(crate) struct Missing<'a> {
    /// It has no body. One that ends in an instance field is filled in by instance search.
    pub(crate) clause: Clause<'a>,
    /// The left-hand side as a user would write it. There is none if the case is absurd, and need not be written.
    pub(crate) text: Option<String>,
}

/// The missing cases, or why the clauses cannot be split at all. Problems are at `solver.span`.
pub(crate) fn check<'a>(
    solver: &mut Solver<'a>,
    function: &Function<'_, 'a>,
) -> Fallible<(Vec<Missing<'a>>, SplitOrder)> {
    let span = solver.stats.enter(Phase::Coverage);
    let missing = cases::missing(solver, function);
    solver.stats.leave(span);
    missing
}
