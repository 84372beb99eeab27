//! The definition that a pragma or an `unfolding` is about. A name that does not fit is ignored with a warning.

use super::env::Held;
use super::lookup::Meaning;
use super::namespace::Kind;
use super::resolver::Resolver;
use crate::diagnostic::{Fallible, Problem, Warning};
use crate::syntax::concrete as c;

impl<'a> Resolver<'a, '_> {
    /// What a name in a pragma means. One that is not in scope only makes the pragma idle.
    pub(super) fn subject_meaning(&mut self, path: &c::Path<'a>) -> Fallible<Meaning> {
        let unknown = || Problem::warning(Warning::NotInScope, path.span, format!("`{path}` is not in scope"));
        self.lookup(path)?.ok_or_else(unknown)
    }

    /// The definition that `keyword` is about, or else a warning.
    pub(super) fn subject_of(
        &mut self,
        keyword: &str,
        path: &c::Path<'a>,
        admits: fn(Kind) -> bool,
        complaint: Warning,
    ) -> Fallible<Held> {
        let reason = match self.subject_meaning(path)? {
            Meaning::Names(Kind::Variable, _) => {
                return Err(Problem::error("bad-pragma", path.span, format!("`{path}` is a `variable`")));
            }
            Meaning::Names(_, all) if all.len() > 1 => "is overloaded",
            Meaning::Names(kind, all) if kind != Kind::Synonym && admits(kind) => return Ok(all[0]),
            _ => "is not the kind of name that it applies to",
        };
        Err(Problem::warning(complaint, path.span, format!("`{keyword}` is ignored: `{path}` {reason}")))
    }
}
