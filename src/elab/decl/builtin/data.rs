//! Builtin data and record types, and their constructors.

use super::{record, required, types, unfit};
use crate::diagnostic::Fallible;
use crate::scope::ast::{Hiding, Induction};
use crate::term::builtin::Builtin;
use crate::term::definition::Kind;
use crate::term::{Context, Def, Node, Term};
use crate::unify::Solver;

pub(super) fn bind_type(solver: &mut Solver<'_>, builtin: Builtin, def: Def) -> Fallible<()> {
    let (former, is_renamed) = behind_alias(solver, def);
    // An abbreviation such as `A ⊎ B` stays the builtin itself, since its former has other instances.
    let def = if is_renamed { former } else { def };
    let count = if matches!(builtin, Builtin::Equality | Builtin::Sigma | Builtin::Unit) { 1 } else { 2 };
    let constructors = constructors(solver, former, count)?;
    let found = match builtin {
        Builtin::Natural => {
            types::check(solver, def, Term::SET)?;
            let natural = solver.def(def, &[]);
            let successor = types::function(solver, &[natural], natural);
            types::check_constructor(solver, constructors[0], natural, natural)?;
            types::check_constructor(solver, constructors[1], natural, successor)?;
            &[Builtin::Zero, Builtin::Suc][..]
        }
        Builtin::List | Builtin::Maybe => {
            check_container(solver, builtin, def, &constructors)?;
            if builtin == Builtin::List { &[Builtin::Nil, Builtin::Cons] } else { &[Builtin::Nothing, Builtin::Just] }
        }
        Builtin::Sigma => {
            check_sigma(solver, def, constructors[0])?;
            &[Builtin::Pair]
        }
        Builtin::Equality => {
            check_equality(solver, def, constructors[0])?;
            &[Builtin::Refl]
        }
        Builtin::Unit if !solver.sig.get(def).record().is_some_and(|record| record.fields.is_empty()) => {
            return Err(unfit(solver, def, "must be a record without fields to be this builtin"));
        }
        _ => {
            types::check(solver, def, Term::SET)?;
            &[]
        }
    };
    record(solver, builtin, def)?;
    found.iter().zip(constructors).try_for_each(|(&builtin, constructor)| record(solver, builtin, constructor))
}

/// The type former that `def` unfolds to, and whether `def` is just another name for it.
fn behind_alias(solver: &mut Solver<'_>, def: Def) -> (Def, bool) {
    let ty = solver.type_of_def(def);
    let variables = solver.open_pis(Context::EMPTY, ty, u32::MAX).0.len();
    let variables = solver.identity(variables);
    let term = solver.intern(Node::Def(def, variables));
    let term = solver.whnf(term);
    match solver.node(term) {
        Node::Def(former, arguments) => (former, arguments == variables),
        _ => (def, true),
    }
}

/// The constructors of an inductive type that must have so many, those with fewer arguments first.
fn constructors(solver: &mut Solver<'_>, def: Def, count: usize) -> Fallible<Vec<Def>> {
    let names = match &solver.sig.get(def).kind {
        Kind::Data(data) => data.constructors.as_deref(),
        Kind::Record(record) if record.induction != Some(Induction::Coinductive) => Some(record.constructor.as_slice()),
        _ => None,
    };
    let Some(names) = names.filter(|names| names.len() == count && solver.is_transparent(def)) else {
        let number = if count == 1 { "one constructor" } else { "two constructors" };
        return Err(unfit(solver, def, &format!("must be an inductive type with {number} to be this builtin")));
    };
    let mut constructors: Vec<Def> = names.iter().map(|&name| solver.sig.handle(name)).collect();
    constructors.sort_by_key(|&def| solver.sig.get(def).constructor().map(|constructor| constructor.arity));
    Ok(constructors)
}

fn check_container(solver: &mut Solver<'_>, builtin: Builtin, def: Def, constructors: &[Def]) -> Fallible<()> {
    let (ty, former) = (solver.type_of_def(def), types::function(solver, &[Term::SET], Term::SET));
    types::check_instance(solver, Context::EMPTY, def, ty, former)?;
    let mut context = Context::EMPTY;
    let element = types::assume(solver, &mut context, Hiding::Hidden, "A", Term::SET);
    let parameters = types::lowest_spine(solver, def, &[element]);
    let whole = solver.def(def, &parameters);
    let parameters = types::parameters_of(solver, whole);
    let arguments = [element, whole];
    let filled = types::function(solver, &arguments[..if builtin == Builtin::List { 2 } else { 1 }], whole);
    for (&constructor, expected) in constructors.iter().zip([whole, filled]) {
        let actual = solver.type_of_constructor(constructor, parameters);
        types::check_instance(solver, context, constructor, actual, expected)?;
    }
    Ok(())
}

fn check_sigma(solver: &mut Solver<'_>, def: Def, constructor: Def) -> Fallible<()> {
    if solver.sig.get(def).record().is_none() {
        return Err(unfit(solver, def, "must be a record to be this builtin"));
    }
    let (context, [a, b, base, family]) = types::family(solver, Hiding::Visible)?;
    let level = solver.level_max(0, [a, b]);
    let sort = solver.set(level);
    let former = solver.pi_over(context, 0, sort);
    types::check(solver, def, former)?;
    let parameters = solver.identity(context.len());
    let mut inner = context;
    let first = types::assume(solver, &mut inner, Hiding::Visible, "fst", base);
    let (second, whole) = (solver.apply_to(family, first), solver.intern(Node::Def(def, parameters)));
    let rest = types::function(solver, &[second], whole);
    let expected = solver.pi_over(inner, context.len(), rest);
    let actual = solver.type_of_constructor(constructor, parameters);
    types::check_instance(solver, context, constructor, actual, expected)
}

/// The type must end in `(A : Set _) → A → A → Set _`, and its constructor must relate its last variable to itself.
fn check_equality(solver: &mut Solver<'_>, def: Def, refl: Def) -> Fallible<()> {
    let is_variable = |solver: &mut Solver<'_>, term: Term, level: Option<u32>| {
        let term = solver.whnf(term);
        level.is_some() && solver.as_var(term) == level
    };
    let ty = solver.type_of_def(def);
    let (context, _) = solver.open_pis(Context::EMPTY, ty, u32::MAX);
    let carrier = context.len().checked_sub(3);
    let is_relation = context.iter_back().take(2).all(|(_, side)| is_variable(solver, side.ty, carrier));
    if solver.sig.get(def).data().is_none() || carrier.is_none() || !is_relation {
        return Err(unfit(solver, def, "must be a data type that relates two elements of any type to be the equality"));
    }
    let ty = solver.type_of_def(refl);
    let (context, target) = solver.open_pis(Context::EMPTY, ty, u32::MAX);
    let target = solver.whnf(target);
    let sides = solver.node(target).spine().map_or(&[][..], |spine| solver.elims(spine));
    // It must be the type at its own variables, and so at any carrier, with the last one twice.
    let levels = (0..context.len()).map(Some).chain([context.len().checked_sub(1)]);
    let is_reflexive = solver.sig.get(refl).constructor().is_some_and(|refl| refl.arity <= 1)
        && sides.len() == context.len() as usize + 1
        && sides.iter().zip(levels).all(|(side, level)| is_variable(solver, side.term(), level));
    if is_reflexive {
        Ok(())
    } else {
        Err(unfit(solver, refl, "must state reflexivity, and no more, to be the equality's"))
    }
}

pub(super) fn bind_constructor(solver: &mut Solver<'_>, builtin: Builtin, owner: Builtin, def: Def) -> Fallible<()> {
    required(solver, owner)?;
    if solver.sig.get(def).constructor().is_none() {
        return Err(unfit(solver, def, "must be a constructor to be this builtin"));
    }
    let target = types::applied(solver, owner, &[])?;
    let mut expected = target;
    if owner == Builtin::Integer {
        let natural = types::applied(solver, Builtin::Natural, &[])?;
        expected = types::function(solver, &[natural], expected);
    }
    types::check_constructor(solver, def, target, expected)?;
    let siblings = [Builtin::True, Builtin::False, Builtin::Pos, Builtin::NegSuc];
    if siblings.iter().any(|&sibling| sibling != builtin && solver.sig.is_builtin(def, sibling)) {
        return Err(unfit(solver, def, "cannot be both constructors of the type"));
    }
    record(solver, builtin, def)
}
