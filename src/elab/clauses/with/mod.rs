//! `with` and `rewrite`: a new function over the clause's context, whose type is abstracted over the subjects.

mod abstraction;
mod locals;
mod mentions;
mod parameters;
mod sites;
mod split;

use abstraction::Abstraction;
use sites::Sites;
pub(crate) use split::leading_arrows;

use super::function::{self, Definition, More};
use super::lhs::{self, Lhs, Parent, Taken};
use crate::diagnostic::{Fallible, Problem, Span, Warning};
use crate::elab::{Elab, Env, Halt};
use crate::eval::Telescope;
use crate::kernel::usage::{Position, Usage};
use crate::scope::ast::{self, Expr, Hiding, Step, Subject};
use crate::syntax::symbol::Symbol;
use crate::term::builtin::Builtin;
use crate::term::definition::{Kind, Origin};
use crate::term::modality::Quantity;
use crate::term::{Binder, Context, Def, Elims, Node, Term, Variable};
use crate::unify::{Convertible, Scrutiny, Unifier};

const ILL_FORMED: &str = "abstracting over this `with` gives a type that is ill formed";

/// A new argument of the function.
#[derive(Clone, Copy)]
struct Argument {
    binder: Binder,
    value: Term,
    ty: Term,
    role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    Subject,
    /// The proof of a `rewrite`: the argument before it replaces the left side of its type, and nothing else there.
    Rewritten(Span),
    /// The `refl` of `e in eq`: the argument before it replaces the right side of its type.
    Remembered,
    /// A `rewrite` by `refl`, which replaces nothing.
    Inert,
}

impl Role {
    fn is_abstracted(self) -> bool {
        matches!(self, Role::Subject | Role::Rewritten(_))
    }
}

/// What a `rewrite` is given, with its value and type.
#[derive(Clone, Copy)]
struct Equation<'a> {
    proof: &'a Expr<'a>,
    value: Term,
    ty: Term,
}

/// The new function, ready for its clauses.
struct Helper<'a> {
    function: Definition<'a>,
    parent: Parent,
    arguments: Vec<Taken>,
    call: Term,
    /// Whether the patterns so far have an absurd one.
    is_absurd: bool,
}

pub(crate) fn check_with<'a>(
    elab: &mut Elab<'a>,
    outer: Def,
    lhs: &Lhs<'a>,
    subjects: &'a [Subject<'a>],
    clauses: &'a [ast::Clause<'a>],
) -> Fallible<Term> {
    // There is nothing to abstract over in a type that is yet to be inferred.
    let ty = lhs.ty;
    let unknown = move |elab: &mut Elab<'a>| {
        Some(elab.shape(ty).term).filter(|&ty| matches!(elab.view().node(ty), Node::Meta(..)))
    };
    if unknown(elab).is_none() {
        return define_with(elab, outer, lhs, subjects, clauses);
    }
    let waiting = lhs.clone();
    elab.term_once_known((&lhs.env, ty), unknown, move |elab| define_with(elab, outer, &waiting, subjects, clauses))
}

fn define_with<'a>(
    elab: &mut Elab<'a>,
    outer: Def,
    lhs: &Lhs<'a>,
    subjects: &'a [Subject<'a>],
    clauses: &'a [ast::Clause<'a>],
) -> Fallible<Term> {
    let arguments = check_subjects(elab, &lhs.env, subjects)?;
    let place = function::span_of(clauses, elab.span());
    let Some(mut helper) = elab.at(place, |elab| make_helper(elab, outer, lhs, arguments, clauses))? else {
        return Ok(elab.skip());
    };
    helper.parent.with_patterns.extend(helper.arguments);
    helper.function.env = helper.parent.without_names(elab.arena, &helper.function.env);
    helper.function.define_by(elab, clauses, Some(helper.parent), place);
    Ok(helper.call)
}

/// A `rewrite` or a `with p ← e`, and the rest of its clause.
pub(crate) fn check_step<'a>(
    elab: &mut Elab<'a>,
    outer: Def,
    lhs: &Lhs<'a>,
    step: &'a Step<'a>,
    (clause, later): (&'a ast::Clause<'a>, &'a [Step<'a>]),
) -> Fallible<Term> {
    let (arguments, patterns) = match *step {
        Step::Rewrite(proof) => {
            let (value, ty) = elab.infer_general(&lhs.env, proof);
            return rewrite(elab, outer, lhs, Equation { proof, value, ty }, (clause, later));
        }
        Step::Invert(subjects, patterns) => (check_subjects(elab, &lhs.env, subjects)?, Some(patterns)),
        Step::Using(_) => (Vec::new(), None),
    };
    call_step(elab, outer, lhs, (arguments, patterns), (clause, later))
}

/// A `rewrite` waits until it is known what it replaces.
fn rewrite<'a>(
    elab: &mut Elab<'a>,
    outer: Def,
    lhs: &Lhs<'a>,
    equation: Equation<'a>,
    rest: (&'a ast::Clause<'a>, &'a [Step<'a>]),
) -> Fallible<Term> {
    let unknown = move |elab: &mut Elab<'a>| {
        elab.solve_pending(elab.block.first_meta);
        elab.solve_sizes(crate::unify::Unbounded::Infinite);
        unknown_side(elab, equation.ty)
    };
    let waiting = lhs.clone();
    elab.term_once_known((&lhs.env, lhs.ty), unknown, move |elab| {
        let arguments = check_equation(elab, &waiting.env, equation)?;
        call_step(elab, outer, &waiting, (arguments, None), rest)
    })
}

/// The left side of an equation, if nothing is known of either side.
fn unknown_side(elab: &mut Elab<'_>, ty: Term) -> Option<Term> {
    let equation = elab.eval().whnf(ty);
    let Node::Def(def, spine) = elab.view().node(equation) else { return None };
    let [.., left, right] = elab.view().elims(spine) else { return None };
    let sides = [left, right].map(|side| elab.eval().zonk(side.term()));
    let is_unknown = sides.iter().all(|&side| matches!(elab.view().node(side), Node::Meta(..)));
    (is_unknown && elab.sig().is_builtin(def, Builtin::Equality)).then_some(sides[0])
}

fn call_step<'a>(
    elab: &mut Elab<'a>,
    outer: Def,
    lhs: &Lhs<'a>,
    (arguments, patterns): (Vec<Argument>, Option<&'a [ast::PatternArg<'a>]>),
    (clause, later): (&'a ast::Clause<'a>, &'a [Step<'a>]),
) -> Fallible<Term> {
    let Some(helper) = make_helper(elab, outer, lhs, arguments, &[ast::Clause { steps: later, ..*clause }])? else {
        return Ok(elab.skip());
    };
    let call = helper.call;
    define_step(elab, helper, patterns, (clause, later));
    Ok(call)
}

fn define_step<'a>(
    elab: &mut Elab<'a>,
    mut helper: Helper<'a>,
    patterns: Option<&'a [ast::PatternArg<'a>]>,
    (clause, later): (&'a ast::Clause<'a>, &'a [Step<'a>]),
) {
    let checked = lhs::check_step(elab, &helper.function, &helper.parent, &helper.arguments, patterns, clause)
        .map(|lhs| Lhs { is_absurd: lhs.is_absurd || helper.is_absurd, ..lhs });
    match checked.and_then(|lhs| function::check_rest(elab, &helper.function, lhs, clause, later).map_err(Halt::from)) {
        Ok(Some(checked)) => helper.function.add(elab, checked, More::None),
        Ok(None) => helper.function.spoil(),
        Err(Halt::Blocked(blocker, _)) if !elab.is_last_resort() => {
            let context = helper.function.env.context;
            return elab
                .continue_later(context, blocker, move |elab| define_step(elab, helper, patterns, (clause, later)));
        }
        Err(halt) => helper.function.fail(elab, halt),
    }
    helper.function.complete(elab, clause.lhs_span);
}

fn check_subjects<'a>(elab: &mut Elab<'a>, env: &Env<'a>, subjects: &'a [Subject<'a>]) -> Fallible<Vec<Argument>> {
    let parameters = env.section.and_then(|section| env.arguments_of(section));
    let mut arguments = Vec::new();
    for subject in subjects {
        let (value, ty) =
            elab.at(subject.value.span, |elab| infer_subject(elab, &env.under(subject.relevance), &subject.value));
        if parameters.is_some_and(|parameters| is_module_parameter(elab, parameters, value)) {
            let message =
                "`with` cannot abstract over a parameter of the module, or a variable of the enclosing clause";
            return Err(Problem::error("with-on-parameter", subject.value.span, message));
        }
        arguments.push(Argument {
            binder: Binder::new(subject.hiding, subject.relevance, Symbol::new("w")),
            value,
            ty,
            role: Role::Subject,
        });
        if subject.remembered {
            let (value, ty) = elab.at(subject.value.span, |elab| reflexivity(elab, &elab.in_type(env), value, ty))?;
            arguments.push(Argument { binder: Binder::PLAIN, value, ty, role: Role::Remembered });
        }
    }
    Ok(arguments)
}

/// Hidden arguments at the end are supplied only if that gives something to match on.
fn infer_subject<'a>(elab: &mut Elab<'a>, env: &Env<'a>, subject: &'a Expr<'a>) -> (Term, Term) {
    if matches!(subject.kind, ast::ExprKind::Proj([_, _, ..])) {
        return elab.infer(env, subject);
    }
    let (mut value, ty) = elab.infer_general(env, subject);
    let is_hidden = |binder: &Binder| binder.hiding != Hiding::Visible;
    let (mut ahead, mut inner) = (Telescope::new(ty), *env);
    while let Some(binder) = elab.next_binder(&mut ahead).filter(is_hidden) {
        elab.enter(&mut inner, &mut ahead, binder);
    }
    let target = ahead.rest(elab.eval());
    let target = elab.eval().whnf(target);
    if !matches!(elab.view().node(target), Node::Def(def, _) if matches!(elab.sig().get(def).kind, Kind::Data(_) | Kind::Record(_)))
    {
        return (value, ty);
    }
    let mut telescope = Telescope::new(ty);
    for _ in env.context.len()..inner.context.len() {
        let Some(binder) = telescope.peek(elab.eval()) else { break };
        let domain = telescope.domain(elab.eval());
        let argument = elab.implicit_argument(env, binder, domain);
        telescope.push(elab.view(), argument);
        value = elab.eval().apply_to(value, argument);
    }
    (value, telescope.rest(elab.eval()))
}

/// The other definitions of the module are applied to such a variable, so abstracting it would change their types.
fn is_module_parameter(elab: &mut Elab<'_>, parameters: crate::term::Spine, value: Term) -> bool {
    elab.flush();
    let value = elab.eval().contract(value);
    elab.view().as_var(value).is_some() && elab.view().elims(parameters).contains(&value.into())
}

/// `refl : value ≡ value`.
fn reflexivity<'a>(elab: &mut Elab<'a>, env: &Env<'a>, value: Term, ty: Term) -> Fallible<(Term, Term)> {
    let (Some(equality), Some(refl)) =
        (elab.eval().sig.builtin(Builtin::Equality), elab.eval().sig.builtin(Builtin::Refl))
    else {
        return Err(elab.error("missing-builtin", "`with … in` needs BUILTIN EQUALITY"));
    };
    let equation = elab.with_holes(env, equality);
    let holes: Vec<Term> = elab.view().children(equation).collect();
    for &side in holes.iter().rev().take(2) {
        let expected = elab.solver.type_of_any(env.context, side).unwrap_or(ty);
        let value = elab.hand_over(env, value, ty, expected)?;
        elab.require(env.context, crate::unify::Goal::Equal { ty: expected, left: side, right: value })?;
    }
    let arity = elab.sig().get(refl).constructor().map_or(0, |refl| refl.arity as usize);
    let arguments: Elims = holes[..holes.len() - 1].iter().rev().take(arity).rev().map(|&hole| hole.into()).collect();
    Ok((elab.eval().con(refl, &arguments), equation))
}

/// The left side and the proof of an equation to rewrite by.
fn check_equation<'a>(elab: &mut Elab<'a>, env: &Env<'a>, equation: Equation<'a>) -> Fallible<Vec<Argument>> {
    let Equation { proof, value, ty } = equation;
    let equation = elab.eval().whnf(ty);
    let rewritten = Argument { binder: Binder::PLAIN, value, ty: equation, role: Role::Rewritten(proof.span) };
    match elab.view().node(equation) {
        Node::Error => Ok(vec![rewritten]),
        Node::Def(def, spine)
            if elab.sig().is_builtin(def, Builtin::Equality)
                && let [before @ .., left, right] = elab.view().elims(spine) =>
        {
            let former = elab.eval().type_of_def(def);
            let rest = elab.eval().type_at(former, before);
            let side = elab.eval().open_pis(env.context, rest, 1).0.get(env.context.len()).ty;
            if elab.solver.convertible(env.context, side, left.term(), right.term()) == Convertible::Yes {
                let proof = elab.eval().whnf(value);
                let role = if matches!(elab.view().node(proof), Node::Con(..)) { Role::Inert } else { Role::Subject };
                return Ok(vec![Argument { role, ..rewritten }]);
            }
            // The left side is taken from a type, so it may be erased.
            let position = Position { context: env.context, quantity: env.stage.quantity() };
            let is_erased = elab.options.erasure && Usage::new(elab.eval()).check(position, left.term(), side).is_err();
            let binder = Binder::new(
                Hiding::Visible,
                if is_erased { Quantity::Erased } else { Quantity::Plenty },
                Symbol::new("lhs"),
            );
            Ok(vec![Argument { binder, value: left.term(), ty: side, role: Role::Subject }, rewritten])
        }
        _ => Err(elab.at(proof.span, |elab| {
            elab.type_error(env.context, "not-an-equation", "`rewrite` needs a proof of the builtin equality", ty)
        })),
    }
}

/// Declares the function. There is none if an earlier error has spoilt a subject.
fn make_helper<'a>(
    elab: &mut Elab<'a>,
    outer: Def,
    lhs: &Lhs<'a>,
    mut arguments: Vec<Argument>,
    clauses: &[ast::Clause<'a>],
) -> Fallible<Option<Helper<'a>>> {
    elab.solve_pending(elab.block.first_meta);
    elab.solve_sizes(crate::unify::Unbounded::Infinite);
    if arguments.iter().any(|argument| argument.ty == Term::ERROR) {
        return Ok(None);
    }
    let env = lhs.env.settled(elab.arena).declaring(lhs.env.stage.quantity());
    let mut variables = env.context.variables_from(0);
    variables.iter_mut().for_each(|variable| variable.ty = elab.eval().zonk(variable.ty));
    let normal: Vec<[Term; 2]> = arguments
        .iter()
        .map(|argument| [elab.eval().normalise(argument.value), elab.eval().normalise(argument.ty)])
        .collect();
    let root = match elab.sig().get(outer).function().map(|function| function.origin) {
        Some(Origin::With(root)) => root,
        _ => elab.sig().name(outer),
    };
    let subjects = arguments.iter().zip(&normal).filter(|(argument, _)| argument.role.is_abstracted());
    let subjects: Vec<[Term; 2]> = subjects.map(|(_, &subject)| subject).collect();
    split::normalise_needed(elab, &mut variables, &lhs.taken, normal.as_flattened());
    let mut is_needed = split::needed_levels(elab, &variables, normal.concat());
    if let Some(home) = elab.sig().lookup(root).section {
        let needs_all = split::needs_all_parameters(elab, root, &lhs.taken, &is_needed);
        split::add_parameters(elab, &env, &variables, (home, &subjects), (&mut is_needed, needs_all));
    }

    // The new context: the needed variables, the subjects, and the other variables.
    let (first, others): (Vec<u32>, Vec<u32>) = (0..env.context.len()).partition(|&level| is_needed[level as usize]);
    let (start, count) = (first.len() as u32, arguments.len() as u32);
    let mut renaming = Elims::from_elem(Term::UNKNOWN.into(), variables.len());
    for (new, &old) in (0..).zip(&first).chain((start + count..).zip(&others)) {
        renaming[old as usize] = elab.eval().var(new).into();
    }
    let own = lhs::arguments_of(elab.eval(), env.context);
    let mut call: Elims = first.iter().map(|&level| own[level as usize]).collect();
    call.extend(arguments.iter().map(|argument| elab.eval().argument_for(argument.binder, argument.value).into()));
    call.extend(others.iter().map(|&level| own[level as usize]));
    let rename = |elab: &mut Elab<'a>, term: Term| {
        let term = elab.eval().zonk(term);
        elab.eval().substitute(term, &renaming)
    };
    for (argument, [value, ty]) in arguments.iter_mut().zip(normal) {
        let written = rename(elab, argument.ty);
        argument.ty = if elab.view().top(written) <= start { written } else { rename(elab, ty) };
        argument.value = rename(elab, value);
    }
    let moved = |elab: &mut Elab<'a>, level: &u32| Variable {
        ty: rename(elab, variables[*level as usize].ty),
        ..variables[*level as usize]
    };
    let mut telescope: Vec<Variable> = first.iter().map(|level| moved(elab, level)).collect();
    telescope.extend(arguments.iter().map(|argument| Variable { binder: argument.binder, ty: argument.ty }));
    telescope.extend(others.iter().map(|level| moved(elab, level)));
    let mut goal = rename(elab, lhs.ty);
    if lhs.patterns.iter().any(|pattern| matches!(pattern, crate::term::clause::Pattern::Proj(_))) {
        let root = elab.eval().sig.handle(root);
        goal = abstraction::with_calls_applied(&mut elab.solver, root, goal, &mut Default::default());
    }
    telescope.push(Variable { binder: Binder::PLAIN, ty: goal });
    let unchanged = (0..).zip(&first).take_while(|&(new, &old)| new == old).count();
    let build = |elab: &Elab<'a>, variables: &[Variable]| {
        variables[unchanged..].iter().fold(env.context.prefix(unchanged as u32), |context, variable| {
            context.push(elab.arena, variable.binder, variable.ty)
        })
    };
    elab.eval().meter_abstraction(telescope[start as usize..].iter().map(|variable| variable.ty));
    let plain = telescope.clone();
    let mut attempt = |elab: &mut Elab<'a>, is_first: bool| {
        abstract_subjects(elab, build(elab, &plain), &arguments, start, &mut telescope);
        let context = build(elab, &telescope);
        let has_changed = |level: u32| context.get(level).ty != plain[level as usize].ty;
        let is_retyped = (start + count..context.len() - 1).any(has_changed);
        for level in (start..context.len()).filter(|&level| is_retyped || has_changed(level)) {
            let ty = context.get(level).ty;
            let scrutiny = if is_first { Scrutiny::Thorough } else { Scrutiny::Solve };
            if elab.solver.verify(context.prefix(level), ty, Term::ANY_SORT, start, scrutiny).is_err() {
                // A call that was left folded has a fixed type, where its normal form may fit the new one.
                for (variable, plain) in telescope.iter_mut().zip(&plain).skip(start as usize) {
                    variable.ty = elab.eval().normalise_where(plain.ty, |_| true);
                }
                return Err(elab
                    .type_error(context, "ill-typed-with", ILL_FORMED, ty)
                    .note(elab.solver.explain_mismatch()));
            }
        }
        Ok((context, is_retyped))
    };
    let (context, is_retyped) = attempt(elab, true).or_else(|_| attempt(elab, false))?;
    if let [_, Argument { role: Role::Rewritten(proof), .. }] = arguments[..]
        && !(start + count..context.len()).any(|level| elab.eval().mentions(context.get(level).ty, start))
    {
        elab.warn(Warning::RewritesNothing, proof, "the left side of this `rewrite` occurs in no type");
    }
    let (mut ty, mut context) = (context.get(context.len() - 1).ty, context.prefix(context.len() - 1));
    // A path that abstraction has left with other ends than its type names becomes one more argument.
    while let Some((path, expected)) = elab.solver.path_with_wrong_ends(context, ty, start) {
        let variable = elab.eval().var(context.len());
        call.push(elab.eval().substitute(path, &call).into());
        context = context.push(elab.arena, Binder::PLAIN, expected);
        ty = Abstraction::new(&mut elab.solver, context, path, expected, variable).apply(&mut elab.solver, ty);
        if !elab.eval().mentions(ty, context.len() - 1)
            || elab.solver.verify(context, ty, Term::ANY_SORT, start, Scrutiny::Solve).is_err()
        {
            return Err(elab.type_error(context, "ill-typed-with", ILL_FORMED, ty));
        }
    }
    let mut inner = env.moved(elab.eval(), context, &renaming);
    if is_retyped {
        let (copied, lost);
        let named = mentions::named_by(elab.sig(), clauses);
        (inner, lost) = locals::retype(elab, &inner, start);
        (inner, copied) = parameters::keep_originals(elab, &inner, &named.sections, &plain, start..start + count);
        call.extend(copied.into_iter().map(|level| call[level as usize]).collect::<Elims>());
        for value in locals::pass_as_arguments(elab, &mut inner, lost, (&named.variables, start)) {
            call.push(elab.eval().substitute(value, &call).into());
        }
    }
    let mut parent = lhs.taken.clone();
    parent.substitute(elab.eval(), &renaming);
    parent.retyped = parent.retyped.under(is_retyped);

    // Where the clause has a boundary, so has the new function: the same, abstracted over the subjects.
    let mut ends = Vec::new();
    for dimension in elab.eval().dimensions(lhs.call) {
        let sides = [false, true].map(|is_one| {
            let side = elab.eval().restrict(lhs.call, &[(dimension, is_one)]);
            let subjects = arguments.iter().enumerate().rev().filter(|(_, argument)| argument.role.is_abstracted());
            subjects.fold(rename(elab, side), |side, (place, argument)| {
                let (variable, context) = (elab.eval().var(start + place as u32), build(elab, &plain));
                Abstraction::new(&mut elab.solver, context, argument.value, argument.ty, variable)
                    .apply(&mut elab.solver, side)
            })
        });
        let moved = rename(elab, dimension);
        ends.extend(elab.view().as_var(moved).map(|level| (level, sides)));
    }
    ends.sort_unstable();
    let function = match (!ends.is_empty()).then(|| elab.paths_over(inner.context, &ends, ty)).flatten() {
        Some(closed) => Definition::with_boundary(elab, &inner, (ty, closed), Origin::With(root)),
        None => Definition::auxiliary(elab, &inner, ty, "with", Origin::With(root)),
    };
    if let Some(points) = &function.points {
        call = points.iter().map(|point| elab.eval().substitute(point.term(), &call).into()).collect();
    }
    let taken = |level: u32| Taken::Argument {
        binder: context.get(level).binder,
        value: elab.eval().var(level),
        ty: context.get(level).ty,
    };
    let arguments = (start..start + count).map(taken).collect();
    Ok(Some(Helper {
        call: elab.eval().def(function.def, &call),
        function,
        parent,
        arguments,
        is_absurd: lhs.is_absurd,
    }))
}

/// Replaces each subject, the last first, by its variable in the types after it.
fn abstract_subjects<'a>(
    elab: &mut Elab<'a>,
    context: Context<'a>,
    arguments: &[Argument],
    start: u32,
    telescope: &mut [Variable],
) {
    let values = arguments.iter().map(|argument| argument.value);
    let sites = (arguments.len() > sites::FEW).then(|| Sites::new(&mut elab.solver, values, telescope, start));
    for (place, argument) in arguments.iter().enumerate().rev().filter(|(_, argument)| argument.role.is_abstracted()) {
        let level = start as usize + place;
        let variable = elab.eval().var(level as u32);
        let mut abstraction = Abstraction::new(&mut elab.solver, context, argument.value, argument.ty, variable);

        let levels = match &sites {
            Some(sites) => sites.after(&mut elab.solver, level, &mut abstraction),
            None => (level + 1..telescope.len()).collect(),
        };
        for later in levels {
            let (offset, later) = (later - level - 1, &mut telescope[later]);
            let from_end = match arguments.get(place + 1 + offset).map(|argument| argument.role) {
                Some(Role::Rewritten(_)) => 2,
                Some(Role::Remembered) if offset == 0 => 1,
                _ => {
                    later.ty = abstraction.apply(&mut elab.solver, later.ty);
                    continue;
                }
            };
            let equation = elab.eval().whnf(later.ty);
            if let Node::Def(def, spine) = elab.view().node(equation) {
                let mut sides = Elims::from_slice(elab.view().elims(spine));
                let side = sides.len() - from_end;
                sides[side] = variable.into();
                later.ty = elab.eval().def(def, &sides);
            }
        }
    }
}
