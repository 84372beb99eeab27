//! How the cases of a function reach each of its clauses, and the warnings that follow from that.

use super::coverage::Reach;
use crate::diagnostic::Warning;
use crate::elab::Elab;
use crate::term::clause::Clause;

/// `reaches` has an entry for each clause. Several may come of one that is written, and then have its place.
pub(super) fn lint(elab: &mut Elab<'_>, clauses: &[(Clause<'_>, Option<u32>)], reaches: &[Reach]) {
    let mut reaches = reaches.iter().copied();
    for parts in clauses.chunk_by(|this, that| this.0.span == that.0.span) {
        let (span, catchalls) = (parts[0].0.span, elab.source.catchalls());
        let reach = reaches.by_ref().take(parts.len()).max().unwrap_or(Reach::Exactly);
        let pragma = catchalls.binary_search_by_key(&span.start, |&(clause, _)| clause).map(|place| catchalls[place].1);
        match (reach, pragma) {
            (Reach::Never, _) => {
                elab.warn(Warning::UnreachableClauses, span, "the earlier clauses leave no case to this one");
            }
            (Reach::Exactly, Ok(pragma)) => {
                elab.warn(Warning::UselessPragma, pragma, "the clause after this `CATCHALL` holds by definition");
            }
            // An absurd clause states no equation.
            (Reach::InParts, _) if parts[0].1.is_none() => {}
            (Reach::InParts, Err(_)) if elab.options.warnings.has(Warning::CoverageNoExactSplit) => {
                let message = "this clause does not hold by definition; split it, or mark it `{-# CATCHALL #-}`";
                elab.warn(Warning::CoverageNoExactSplit, span, message);
            }
            _ => {}
        }
    }
}
