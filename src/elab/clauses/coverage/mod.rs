//! Coverage: it splits the most general call of a function until a clause covers each case, and so builds its case tree.

mod builder;
mod choice;
mod row;

use std::sync::Arc;

use self::builder::Builder;
use self::row::Row;
use crate::diagnostic::Fallible;
use crate::diagnostic::Span;
use crate::kernel::cases::Case;
use crate::stats::Phase;
use crate::term::Def;
use crate::term::clause::{Clause, Tree};
use crate::term::{Context, Term};
use crate::unify::{Solver, Unifier};

/// A case that no clause covers.
pub(super) struct Missing<'a> {
    /// It has no body. One that ends in an instance field is filled in by instance search.
    pub(super) clause: Clause<'a>,
    /// The left-hand side as a user would write it.
    pub(super) text: String,
}

/// A case that applies a path, where its clause has a variable.
pub(super) struct Part<'a> {
    pub(super) context: Context<'a>,
    pub(super) call: Term,
    pub(super) ty: Term,
    pub(super) span: Span,
}

/// How the cases that a clause is chosen for relate to its patterns.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    Never,
    Exactly,
    /// Some case has a constructor or a literal where the clause has a variable.
    InParts,
}

pub(super) struct Covered<'a> {
    /// The tree by which the function reduces.
    pub(super) tree: Tree,
    pub(super) missing: Vec<Missing<'a>>,
    /// One for each clause.
    pub(super) reaches: Vec<Reach>,
    pub(super) parts: Vec<Part<'a>>,
}

/// It fails if the clauses cannot be split at all.
/// Each clause comes with the number of its body. Problems are at `solver.span`.
pub(super) fn build<'a>(
    solver: &mut Solver<'a>,
    def: Def,
    clauses: &[(Clause<'a>, Option<u32>)],
) -> Fallible<Covered<'a>> {
    let mut rows: Vec<Row<'_>> =
        (0..).zip(clauses).map(|(number, (clause, body))| Row::new(number, clause, *body)).collect();
    let mut reaches = vec![Reach::Never; rows.len()];
    if let Some(tests) =
        clauses.first().and_then(|(clause, _)| row::certain_tests(&solver.view().sig, &clause.patterns))
    {
        // One test leaves no order to choose, and so needs no types.
        if tests <= 1 {
            reaches[0] = Reach::Exactly;
            return Ok(Covered {
                tree: rows.swap_remove(0).alone(solver.eval(), def, 0),
                missing: Vec::new(),
                reaches,
                parts: Vec::new(),
            });
        }
        rows.truncate(1);
    }
    let span = solver.eval().stats.enter(Phase::Coverage);
    let case = Case::new(solver.eval(), def);
    let mut builder =
        Builder { solver, def, missing: Vec::new(), reaches, parts: Vec::new(), sieve: Default::default() };
    let result = builder.build(case, rows).map(|tree| Covered {
        tree,
        missing: builder.missing,
        reaches: builder.reaches,
        parts: builder.parts,
    });
    solver.eval().stats.leave(span);
    result
}

/// The tree that tries one more clause after the earlier ones. By it a function reduces while it is being defined.
pub(super) fn extended(
    solver: &mut Solver<'_>,
    def: Def,
    earlier: Option<Arc<Tree>>,
    (clause, body): &(Clause<'_>, Option<u32>),
) -> Arc<Tree> {
    let tree = Arc::new(Row::new(0, clause, *body).alone(solver.eval(), def, 0));
    match earlier {
        Some(earlier) => Arc::new(Tree::Else(earlier, tree)),
        None => tree,
    }
}
