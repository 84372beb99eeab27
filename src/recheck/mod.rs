//! The second checker: plain typing and conversion of finished core terms.

use crate::diagnostic::{Fallible, Problem};
use crate::eval::Eval;
use crate::term::Def;
use crate::term::clause::Clause;

/// Checks a definition's type and clauses. Solved metas are filled in first; none may be unsolved.
pub(crate) fn definition<'a>(eval: &mut Eval<'a>, def: Def, _clauses: &[Clause<'a>]) -> Fallible<()> {
    Err(Problem::unsupported(eval.sig.get(def).span, "--recheck"))
}
