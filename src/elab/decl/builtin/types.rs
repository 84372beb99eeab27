//! The types that builtins and primitives must have.

use super::required;
use crate::diagnostic::{Fallible, Problem};
use crate::eval::Telescope;
use crate::scope::ast::{Hiding, Relevance};
use crate::syntax::symbol::Symbol;
use crate::term::builtin::{Builtin, Primitive, PrimitiveType, Shape};
use crate::term::reflected::Reflected;
use crate::term::{Binder, Context, Def, Elim, Elims, Node, Spine, Term};
use crate::unify::Solver;

pub(super) fn check(solver: &mut Solver<'_>, def: Def, expected: Term) -> Fallible<()> {
    let actual = solver.type_of_def(def);
    check_equal(solver, Context::EMPTY, def, actual, expected)
}

/// Checks the type of a constructor, at the parameters that the type `target` has.
pub(super) fn check_constructor(solver: &mut Solver<'_>, def: Def, target: Term, expected: Term) -> Fallible<()> {
    let (target, owner) = (solver.whnf(target), solver.sig.get(def).constructor().map(|info| info.owner));
    let actual = match solver.node(target) {
        Node::Def(former, parameters) if Some(solver.sig.name(former)) == owner => {
            solver.type_of_constructor(def, parameters)
        }
        _ => solver.type_of_def(def),
    };
    check_equal(solver, Context::EMPTY, def, actual, expected)
}

/// The arguments of the data type that a type unfolds to.
pub(super) fn parameters_of(solver: &mut Solver<'_>, ty: Term) -> Spine {
    let ty = solver.whnf(ty);
    solver.node(ty).spine().unwrap_or(Spine::EMPTY)
}

fn check_equal<'a>(
    solver: &mut Solver<'a>,
    context: Context<'a>,
    def: Def,
    actual: Term,
    expected: Term,
) -> Fallible<()> {
    if let Ok(None) = solver.unify(context, Term::ANY_SORT, actual, expected) {
        return Ok(());
    }
    let message = format!("`{}` does not have the type of this builtin", solver.sig.get(def).name);
    Err(Problem::error("bad-builtin", solver.span, message)
        .note(format!("expected: {}", solver.show(context, expected)))
        .note(format!("  actual: {}", solver.show(context, actual))))
}

/// Checks the type of `def` at the lowest universe: its leading hidden levels are zero.
pub(super) fn check_instance<'a>(
    solver: &mut Solver<'a>,
    context: Context<'a>,
    def: Def,
    ty: Term,
    expected: Term,
) -> Fallible<()> {
    let zeros = lowest_levels(solver, ty);
    let actual = solver.type_at(ty, &zeros);
    check_equal(solver, context, def, actual, expected)
}

/// A zero for each hidden level with which the type starts.
fn lowest_levels(solver: &mut Solver<'_>, ty: Term) -> Elims {
    let (mut telescope, mut zeros) = (Telescope::new(ty), Elims::new());
    while telescope.peek(solver).is_some_and(|binder| binder.hiding == Hiding::Hidden) {
        let domain = telescope.domain(solver);
        if !solver.is_level_type(domain) {
            break;
        }
        telescope.push(solver, Term::LEVEL_ZERO);
        zeros.push(Term::LEVEL_ZERO.into());
    }
    zeros
}

/// The spine of a type former at the lowest universe.
pub(super) fn lowest_spine(solver: &mut Solver<'_>, def: Def, arguments: &[Term]) -> Elims {
    let ty = solver.type_of_def(def);
    let mut elims = lowest_levels(solver, ty);
    elims.extend(arguments.iter().map(|&argument| Elim::from(argument)));
    elims
}

pub(super) fn applied(solver: &mut Solver<'_>, builtin: Builtin, arguments: &[Term]) -> Fallible<Term> {
    let def = required(solver, builtin)?;
    let elims = lowest_spine(solver, def, arguments);
    Ok(solver.def(def, &elims))
}

pub(super) fn function(solver: &mut Solver<'_>, domains: &[Term], codomain: Term) -> Term {
    domains.iter().rev().fold(codomain, |codomain, &domain| solver.arrow(Binder::PLAIN, domain, codomain))
}

/// Adds a variable to the context, and returns it.
pub(super) fn assume<'a>(
    solver: &mut Solver<'a>,
    context: &mut Context<'a>,
    hiding: Hiding,
    name: &str,
    ty: Term,
) -> Term {
    *context = context.push(solver.arena, Binder::new(hiding, Relevance::Relevant, Symbol::new(name)), ty);
    solver.var(context.len() - 1)
}

fn of_shape(solver: &mut Solver<'_>, shape: Shape) -> Fallible<Term> {
    let (builtin, constructors, arguments): (_, &[Builtin], _) = match shape {
        Shape::Level => (Builtin::Level, &[], vec![]),
        Shape::Nat => (Builtin::Natural, &[], vec![]),
        Shape::Int => (Builtin::Integer, &[Builtin::Pos, Builtin::NegSuc], vec![]),
        Shape::Bool => (Builtin::Bool, &[Builtin::True, Builtin::False], vec![]),
        Shape::Char => (Builtin::Char, &[], vec![]),
        Shape::Text => (Builtin::String, &[], vec![]),
        Shape::Float => (Builtin::Float, &[], vec![]),
        Shape::Word => (Builtin::Word, &[], vec![]),
        Shape::Name => (Reflected::Name.into(), &[], vec![]),
        Shape::Meta => (Reflected::Meta.into(), &[], vec![]),
        Shape::Fixity => (Reflected::Fixity.into(), &[], vec![]),
        Shape::List(element) => (Builtin::List, &[], vec![of_shape(solver, *element)?]),
        Shape::Maybe(element) => (Builtin::Maybe, &[], vec![of_shape(solver, *element)?]),
        Shape::Pair(first, second) => {
            let second = of_shape(solver, *second)?;
            (Builtin::Sigma, &[], vec![of_shape(solver, *first)?, solver.lam(Symbol::UNDERSCORE, second)])
        }
    };
    let ty = applied(solver, builtin, &arguments)?;
    for &constructor in constructors {
        required(solver, constructor)?;
    }
    Ok(ty)
}

/// `left ≡ right`, where `ty` is in `Set level`.
fn equation(solver: &mut Solver<'_>, level: Term, ty: Term, left: Term, right: Term) -> Fallible<Term> {
    let equality = required(solver, Builtin::Equality)?;
    let arity = solver.sig.get(equality).data().map_or(0, |data| data.parameters + data.indices);
    let elims = [level, ty, left, right].map(Elim::from);
    match arity {
        4 => Ok(solver.def(equality, &elims)),
        3 if level == Term::LEVEL_ZERO => Ok(solver.def(equality, &elims[1..])),
        _ => Err(super::unfit(solver, equality, "must be level-polymorphic for this primitive")),
    }
}

/// `{a b} {A : Set a} {B : A → Set b}` with the given hiding for the types, and those four variables.
pub(super) fn family<'a>(solver: &mut Solver<'a>, hiding: Hiding) -> Fallible<(Context<'a>, [Term; 4])> {
    let (level, mut context) = (applied(solver, Builtin::Level, &[])?, Context::EMPTY);
    let [a, b] = ["a", "b"].map(|name| assume(solver, &mut context, Hiding::Hidden, name, level));
    let (set_a, set_b) = (solver.set(a), solver.set(b));
    let base = assume(solver, &mut context, hiding, "A", set_a);
    let family_type = function(solver, &[base], set_b);
    let family = assume(solver, &mut context, hiding, "B", family_type);
    Ok((context, [a, b, base, family]))
}

pub(super) fn of_primitive(solver: &mut Solver<'_>, primitive: Primitive) -> Fallible<Term> {
    match primitive.ty() {
        PrimitiveType::FirstOrder(shapes, result) => {
            let domains = shapes.iter().map(|&shape| of_shape(solver, shape)).collect::<Fallible<Vec<_>>>()?;
            let codomain = of_shape(solver, result)?;
            Ok(function(solver, &domains, codomain))
        }
        PrimitiveType::LockUniv => {
            let one = solver.level_constant(1);
            Ok(solver.set(one))
        }
        PrimitiveType::Injective(subject) => of_injectivity(solver, subject),
        PrimitiveType::Force | PrimitiveType::ForceLemma => {
            let (mut context, [_, b, base, family]) = family(solver, Hiding::Hidden)?;
            let x = assume(solver, &mut context, Hiding::Visible, "x", base);
            let mut inner = context;
            let y = assume(solver, &mut inner, Hiding::Visible, "y", base);
            let (at_x, at_y) = (solver.apply_to(family, x), solver.apply_to(family, y));
            let function_type = solver.pi_over(inner, context.len(), at_y);
            let f = assume(solver, &mut context, Hiding::Visible, "f", function_type);
            if primitive == Primitive::Force {
                return Ok(solver.pi_over(context, 0, at_x));
            }
            let force = required(solver, Builtin::Primitive(Primitive::Force))?;
            let arguments = solver.variables(context.len());
            let (forced, plain) = (solver.def(force, arguments), solver.apply_to(f, x));
            let claim = equation(solver, b, at_x, forced, plain)?;
            Ok(solver.pi_over(context, 0, claim))
        }
        PrimitiveType::EraseEquality => {
            let equality = required(solver, Builtin::Equality)?;
            let ty = solver.type_of_def(equality);
            let (written, _) = solver.open_pis(Context::EMPTY, ty, u32::MAX);
            let hidden = written.variables_from(0).into_iter().fold(Context::EMPTY, |context, variable| {
                context.push(solver.arena, Binder { hiding: Hiding::Hidden, ..variable.binder }, variable.ty)
            });
            let arguments = solver.variables(hidden.len());
            let claim = solver.def(equality, arguments);
            let ty = function(solver, &[claim], claim);
            Ok(solver.pi_over(hidden, 0, ty))
        }
    }
}

fn of_injectivity(solver: &mut Solver<'_>, subject: Primitive) -> Fallible<Term> {
    let PrimitiveType::FirstOrder(&[domain], codomain) = subject.ty() else { return Ok(Term::ERROR) };
    let (domain, codomain) = (of_shape(solver, domain)?, of_shape(solver, codomain)?);
    let subject = required(solver, Builtin::Primitive(subject))?;
    let mut context = Context::EMPTY;
    let [x, y] = ["x", "y"].map(|name| assume(solver, &mut context, Hiding::Visible, name, domain));
    let [image_x, image_y] = [x, y].map(|variable| solver.def(subject, &[variable.into()]));
    let premise = equation(solver, Term::LEVEL_ZERO, codomain, image_x, image_y)?;
    let conclusion = equation(solver, Term::LEVEL_ZERO, domain, x, y)?;
    let ty = function(solver, &[premise], conclusion);
    Ok(solver.pi_over(context, 0, ty))
}
