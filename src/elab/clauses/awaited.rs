//! A function whose clauses wait for their type blocks its calls as a meta does, so that equations about them wait too.

use crate::elab::Elab;
use crate::term::definition::{Kind, Progress};
use crate::term::{Context, Def, Meta, Term};
use crate::unify::{MetaKind, Unifier, Usage};

/// `earlier` is the meta from the last time that the clauses were postponed. A new one would look like progress.
pub(super) fn block_calls(elab: &mut Elab<'_>, def: Def, earlier: Option<Meta>) {
    let fresh = || elab.solver.new_meta(Context::default(), Term::ANY_SORT, MetaKind::Reserved, Usage::default()).0;
    let meta = earlier.unwrap_or_else(fresh);
    set_progress(elab, def, Progress::Awaited(meta));
}

/// Lets the function compute with the clauses that it gets. Returns the meta that has blocked its calls.
pub(super) fn reopen(elab: &mut Elab<'_>, def: Def) -> Option<Meta> {
    let Progress::Awaited(meta) = elab.sig().get(def).function()?.progress else { return None };
    set_progress(elab, def, Progress::Open);
    Some(meta)
}

pub(super) fn release_calls(elab: &mut Elab<'_>, blocker: Option<Meta>) {
    blocker.into_iter().for_each(|meta| elab.solver.solve(meta, Term::SET));
}

/// At the end of a block: a definition may be exported, and a meta may not.
pub(crate) fn reopen_all(elab: &mut Elab<'_>) {
    for place in 0..elab.block.members.len() {
        reopen(elab, elab.block.members[place].def);
    }
}

fn set_progress(elab: &mut Elab<'_>, def: Def, progress: Progress) {
    elab.eval().sig.update(def, |definition| {
        if let Kind::Function(function) = &mut definition.kind {
            function.progress = progress;
        }
    });
    elab.eval().definitions_changed();
}
