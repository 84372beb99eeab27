//! A `with` that changes the type of a module's parameter.
//!
//! The parameter's name takes the new type, but the other definitions of the module still need the old one. So the
//! new function takes such a parameter twice: once as abstracted, and once more, last, as it was.
//! It does so only if its clauses name such a definition, since the copy keeps its callers from abstracting in turn.

use super::split::needed_levels;
use crate::elab::{Elab, Env, Local};
use crate::scope::ast::SectionId;
use crate::term::modality::Hiding;
use crate::term::{Binder, Elims, Term, Variable};

/// `env` is that of the new function, `plain` has the types of its variables before abstraction, and `subjects` are
/// the levels of the subjects. Returns the environment with the second copies, and the levels that they are copies of.
pub(super) fn keep_originals<'a>(
    elab: &mut Elab<'a>,
    env: &Env<'a>,
    named: &[SectionId],
    plain: &[Variable],
    subjects: std::ops::Range<u32>,
) -> (Env<'a>, Vec<u32>) {
    let spines = named.iter().map(|&home| elab.given_arguments(env, Some(home)));
    let parameters: Vec<Term> =
        spines.flat_map(|spine| elab.view().elims(spine)).map(|argument| argument.term()).collect();
    let is_parameter = needed_levels(elab, plain, parameters);
    let (mut context, mut copied) = (env.context, Vec::new());
    let mut originals = Elims::from_slice(elab.eval().variables(context.len()));
    for level in (subjects.end..env.context.len()).filter(|&level| is_parameter[level as usize]) {
        let (Variable { binder, ty }, mut has_changed) = (plain[level as usize], false);
        let abstracted = env.context.get(level).ty;
        elab.eval().visit_levels([abstracted], subjects.start, &mut |found| {
            has_changed |= subjects.contains(&found) || copied.contains(&found);
        });
        if has_changed {
            let ty = elab.eval().substitute(ty, &originals);
            originals[level as usize] = elab.eval().var(context.len()).into();
            context = context.push(elab.arena, Binder { hiding: Hiding::Visible, ..binder }, ty);
            copied.push(level);
        }
    }
    let restore = |&local: &Local| match local {
        Local::Section(id, spine) => {
            let arguments: Elims = elab
                .view()
                .elims(spine)
                .iter()
                .map(|it| elab.eval().substitute(it.term(), &originals).into())
                .collect();
            Local::Section(id, elab.eval().spine(&arguments))
        }
        other => other,
    };
    let locals = env.locals().map(restore).collect();
    (env.with_locals(elab.arena, context, locals), copied)
}
