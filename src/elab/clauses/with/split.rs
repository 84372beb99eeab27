//! Which variables of a clause come before the subjects of its `with`. The others come after them, with new types.

use super::abstraction::{Abstraction, normal_by_fields};
use crate::elab::clauses::lhs::{Parent, Taken};
use crate::elab::{Elab, Env};
use crate::scope::ast::{Expr, ExprKind, QName, Scheme, SectionId};
use crate::term::{Term, Variable};

/// The variables that the terms mention, and those that their types do.
pub(super) fn needed_levels(elab: &mut Elab<'_>, variables: &[Variable], terms: Vec<Term>) -> Vec<bool> {
    let mut is_needed = vec![false; variables.len()];
    elab.eval().visit_levels(terms, 0, &mut |level| is_needed[level as usize] = true);
    for level in (0..variables.len()).rev() {
        let settled = is_needed.iter().position(|&is_needed| !is_needed).unwrap_or(level);
        if is_needed[level] && settled < level {
            elab.eval()
                .visit_levels([variables[level].ty], settled as u32, &mut |level| is_needed[level as usize] = true);
        }
    }
    is_needed
}

/// Puts the types that an earlier `with` has abstracted in normal form, as Agda has them, if the terms need their
/// variables. They may then need fewer others.
pub(super) fn normalise_needed(elab: &mut Elab<'_>, variables: &mut [Variable], taken: &Parent, terms: &[Term]) {
    let mut start = variables.len() as u32;
    elab.eval().visit_levels(taken.with_patterns.iter().filter_map(value_of), 0, &mut |level| start = start.min(level));
    let mut is_needed = vec![false; variables.len()];
    elab.eval().visit_levels(terms.iter().copied(), start, &mut |level| is_needed[level as usize] = true);
    for level in (start as usize..variables.len()).rev() {
        if is_needed[level] {
            variables[level].ty = normal_by_fields(elab.eval(), variables[level].ty, &mut Default::default());
            elab.eval().visit_levels([variables[level].ty], start, &mut |level| is_needed[level as usize] = true);
        }
    }
}

fn value_of(taken: &Taken) -> Option<Term> {
    if let Taken::Argument { value, .. } = *taken { Some(value) } else { None }
}

/// The number of arrows that a signature starts with, before any binder with a name.
pub(crate) fn leading_arrows<'a>(scheme: &Scheme<'a>) -> usize {
    let codomain = |ty: &&'a Expr<'a>| if let ExprKind::Arrow(.., rest) = ty.kind { Some(rest) } else { None };
    if scheme.variables.is_empty() { std::iter::successors(Some(scheme.ty), codomain).count() - 1 } else { 0 }
}

/// Whether a subject needs a variable that keeps every parameter as it is.
///
/// In Agda the sort of a type in a signature mentions the module's parameters, and so needs them, unless the type is
/// under a binder with a name. A function without a signature has no such binder.
pub(super) fn needs_all_parameters(elab: &mut Elab<'_>, root: QName, taken: &Parent, is_needed: &[bool]) -> bool {
    let arrows = elab.leading_arrows.get(&root).copied().unwrap_or(usize::MAX);
    let mut needs = false;
    let values = taken.patterns.iter().take(arrows).filter_map(value_of);
    elab.eval().visit_levels(values, 0, &mut |level| needs |= is_needed.get(level as usize) == Some(&true));
    needs
}

/// Adds the module's parameters, so that they keep their levels, except those whose types the abstraction changes.
/// A subject is a value and its type, in normal form.
pub(super) fn add_parameters<'a>(
    elab: &mut Elab<'a>,
    env: &Env<'a>,
    variables: &[Variable],
    (home, subjects): (SectionId, &[[Term; 2]]),
    (is_needed, needs_all): (&mut [bool], bool),
) {
    let (Some(parameters), Some(section)) = (env.arguments_of(home), elab.sig().section(home)) else { return };
    let (context, declared) = (env.context, section.declared as usize);
    let parameters = elab.view().elims(parameters).iter().map(|argument| argument.term()).collect();
    let is_parameter = needed_levels(elab, variables, parameters);
    // In the same way, a parameter needs those that a module has declared before it.
    let staying = match is_needed.iter().rposition(|&is_needed| is_needed) {
        Some(last) if needs_all && !is_parameter[last] => variables.len(),
        _ => (0..variables.len()).rfind(|&level| is_needed[level] && is_parameter[level]).unwrap_or(0).min(declared),
    };
    (0..staying).for_each(|level| is_needed[level] |= is_parameter[level]);
    let stand_in = elab.eval().var(context.len());
    let mut abstractions: Vec<Abstraction<'a>> =
        subjects.iter().map(|&[value, ty]| Abstraction::new(&mut elab.solver, context, value, ty, stand_in)).collect();
    let mut first_moved = None;
    for (level, variable) in variables.iter().enumerate() {
        if is_needed[level] || !is_parameter[level] {
            continue;
        }
        let mut moves =
            abstractions.iter_mut().any(|abstraction| abstraction.apply(&mut elab.solver, variable.ty) != variable.ty);
        if let Some(start) = first_moved {
            elab.eval().visit_levels([variable.ty], start, &mut |used| moves |= !is_needed[used as usize]);
        }
        is_needed[level] = !moves;
        first_moved = first_moved.or(moves.then_some(level as u32));
    }
}
