//! What becomes of the local names of a clause when its `with` changes the types of variables.

use rustc_hash::FxHashSet;

use crate::elab::{Bound, Elab, Env, Local};
use crate::scope::ast::VarId;
use crate::term::{Binder, Term};

/// Gives each argument's name its new type. The other names whose values are no longer well typed are taken out, and
/// returned.
pub(super) fn retype<'a>(elab: &mut Elab<'a>, env: &Env<'a>, changed_from: u32) -> (Env<'a>, Vec<Local>) {
    let (mut kept, mut lost) = (Vec::new(), Vec::new());
    for &local in env.locals() {
        match local {
            Local::Var { id, value, modality, bound: bound @ Bound::Argument, .. }
                if let Some(level) = elab.view().as_var(value) =>
            {
                kept.push(Local::Var { id, value, ty: env.context.get(level).ty, modality, bound });
            }
            Local::Var { value, ty, .. } | Local::Instance { value, ty, .. }
                if !elab.is_well_typed(env.context, value, ty, changed_from) =>
            {
                lost.push(local);
            }
            _ => kept.push(local),
        }
    }
    (env.with_locals(elab.arena, env.context, kept), lost)
}

/// The type, or else its normal form, which may have dropped the part that is no longer well typed.
fn well_formed<'a>(elab: &mut Elab<'a>, env: &Env<'a>, ty: Term, changed_from: u32) -> Option<Term> {
    if elab.is_well_typed(env.context, ty, Term::ANY_SORT, changed_from) {
        return Some(ty);
    }
    let normal = elab.eval().normalise(ty);
    // A meta takes every variable at its old type, but its solution seldom uses those that have changed.
    (elab.view().has_meta(normal) || elab.is_well_typed(env.context, normal, Term::ANY_SORT, changed_from))
        .then_some(normal)
}

/// Makes a variable of each lost name that is used and whose type is still well formed. Returns their values, which are
/// well typed again where the new function is called.
pub(super) fn pass_as_arguments<'a>(
    elab: &mut Elab<'a>,
    env: &mut Env<'a>,
    lost: Vec<Local>,
    (used, changed_from): (&FxHashSet<VarId>, u32),
) -> Vec<Term> {
    let mut values = Vec::new();
    for local in lost {
        if let Local::Var { id, value, ty, modality, .. } = local
            && used.contains(&id)
            && let Some(ty) = well_formed(elab, env, ty, changed_from)
        {
            let binder = Binder { modality, ..Binder::PLAIN };
            let variable = env.assume(elab.eval(), binder, ty);
            env.define(elab.arena, Local::Var { id, value: variable, ty, modality, bound: Bound::Argument });
            values.push(elab.eval().argument_for(binder, value));
        }
    }
    values
}
