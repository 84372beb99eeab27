//! Which variables of a clause come before the subjects of its `with`. The others come after them, with new types.

use super::abstraction::Abstraction;
use crate::elab::{Elab, Env};
use crate::scope::ast::SectionId;
use crate::term::{Term, Variable};

/// The variables that the terms mention, and those that their types do.
pub(super) fn needed_levels(elab: &mut Elab<'_>, variables: &[Variable], terms: Vec<Term>) -> Vec<bool> {
    let mut is_needed = vec![false; variables.len()];
    elab.visit_levels(terms, 0, &mut |level| is_needed[level as usize] = true);
    for level in (0..variables.len()).rev() {
        let settled = is_needed.iter().position(|&is_needed| !is_needed).unwrap_or(level);
        if is_needed[level] && settled < level {
            elab.visit_levels([variables[level].ty], settled as u32, &mut |level| is_needed[level as usize] = true);
        }
    }
    is_needed
}

/// Adds the module's parameters, so that they keep their levels, except those whose types the abstraction changes.
/// A subject is a value and its type, in normal form.
pub(super) fn add_parameters<'a>(
    elab: &mut Elab<'a>,
    env: &Env<'a>,
    variables: &[Variable],
    (home, subjects): (SectionId, &[[Term; 2]]),
    is_needed: &mut [bool],
) {
    let (Some(parameters), Some(section)) = (env.arguments_of(home), elab.sig.section(home)) else { return };
    let (context, declared) = (env.context, section.declared as usize);
    let parameters = elab.elims(parameters).iter().map(|argument| argument.term()).collect();
    let is_parameter = needed_levels(elab, variables, parameters);
    // In Agda the sort of a type that was written in a module mentions the parameters before it, and so needs them.
    let staying = match is_needed.iter().rposition(|&is_needed| is_needed) {
        Some(last) if is_parameter[last] => last.min(declared),
        Some(_) => variables.len(),
        None => 0,
    };
    (0..staying).for_each(|level| is_needed[level] |= is_parameter[level]);
    let stand_in = elab.var(context.len());
    let mut abstractions: Vec<Abstraction<'a>> =
        subjects.iter().map(|&[value, ty]| Abstraction::new(elab, context, value, ty, stand_in)).collect();
    let mut first_moved = None;
    for (level, variable) in variables.iter().enumerate() {
        if is_needed[level] || !is_parameter[level] {
            continue;
        }
        let mut moves = abstractions.iter_mut().any(|abstraction| abstraction.apply(elab, variable.ty) != variable.ty);
        if let Some(start) = first_moved {
            elab.visit_levels([variable.ty], start, &mut |used| moves |= !is_needed[used as usize]);
        }
        is_needed[level] = !moves;
        first_moved = first_moved.or(moves.then_some(level as u32));
    }
}
