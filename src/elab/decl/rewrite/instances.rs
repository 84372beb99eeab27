//! Rules and clauses as equations whose variables are metas, ready to be unified with each other.

use crate::eval::{Blockage, Equation, Part, Stuck, Telescope};
use crate::term::rules::Rule;
use crate::term::{Context, Def, Elim, Elims, Node, Term, nested};
use crate::unify::{Solver, Unifier, Usage};

/// What makes a head reduce.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Source {
    Rule(Rule),
    Clauses(Def),
}

type Visit<'v, 'a> = &'v mut dyn FnMut(&mut Solver<'a>, Equation<'a>);

impl Source {
    pub(super) fn all_of(solver: &Solver<'_>, head: Def) -> Vec<Source> {
        let rules = solver.view().sig.rules.of(solver.view().sig.name(head)).map(Source::Rule);
        let has_clauses = solver.view().sig.get(head).function().is_some_and(|function| function.tree.is_some());
        rules.chain(has_clauses.then_some(Source::Clauses(head))).collect()
    }

    pub(super) fn describe(self, solver: &Solver<'_>) -> String {
        match self {
            Source::Rule(rule) => format!("the rule `{}`", solver.view().sig.lookup(rule.proof).name),
            Source::Clauses(def) if solver.view().sig.get(def).field().is_some() => {
                format!("the projection `{}`", solver.view().sig.get(def).name)
            }
            Source::Clauses(def) => format!("a clause of `{}`", solver.view().sig.get(def).name),
        }
    }

    /// Visits each equation, with new metas in `context`. All that a visit solves is taken back after it.
    pub(super) fn each<'a>(self, solver: &mut Solver<'a>, context: Context<'a>, visit: Visit<'_, 'a>) {
        solver.speculate(|solver| match self {
            Source::Rule(rule) => {
                let holder = solver.eval().sig.handle(rule.holder);
                let mut telescope = Telescope::new(solver.eval().type_of_def(holder));
                let values = holes(solver, context, &mut telescope, rule.variables);
                let [term, right] = [Rule::LEFT, Rule::RIGHT].map(|side| {
                    let side = solver.eval().body(holder, side);
                    solver.eval().substitute(side, &values)
                });
                let ty = telescope.rest(solver.eval());
                visit(solver, Equation { left: Part { context, term, ty }, right });
            }
            Source::Clauses(def) => {
                let (term, ty) = (solver.eval().def(def, &[]), solver.eval().type_of_def(def));
                narrow(solver, def, Part { context, term, ty }, visit);
            }
        });
    }
}

/// An equation whose variables are the levels below `variables`, as a rule's are.
pub(super) struct Written {
    pub(super) left: Term,
    pub(super) right: Term,
    pub(super) variables: u32,
    /// The error term if it is not known.
    pub(super) telescope: Term,
}

impl Source {
    pub(super) fn written(self, solver: &mut Solver<'_>) -> Vec<Written> {
        if let Source::Rule(rule) = self {
            let holder = solver.eval().sig.handle(rule.holder);
            let [left, right] = [Rule::LEFT, Rule::RIGHT].map(|side| solver.eval().body(holder, side));
            return vec![Written {
                left,
                right,
                variables: rule.variables,
                telescope: solver.eval().type_of_def(holder),
            }];
        }
        let mut all = Vec::new();
        self.each(solver, Context::EMPTY, &mut |solver, equation| {
            let metas = solver.eval().metas_of(equation.left.term);
            for (level, &meta) in (0..).zip(&metas) {
                let variable = solver.eval().var(level);
                solver.solve(meta, variable);
            }
            let [left, right] = [equation.left.term, equation.right].map(|side| solver.eval().zonk(side));
            all.push(Written { left, right, variables: metas.len() as u32, telescope: Term::UNKNOWN });
        });
        all
    }
}

/// Metas for up to `count` arguments.
pub(super) fn holes<'a>(solver: &mut Solver<'a>, context: Context<'a>, telescope: &mut Telescope, count: u32) -> Elims {
    let mut values = Elims::new();
    while let Some(binder) = telescope.peek(solver.eval()).filter(|_| values.len() < count as usize) {
        let domain = telescope.domain(solver.eval());
        let value = solver.hole(context, domain, Usage::default().under(binder.relevance(), context.len()));
        telescope.push(solver.view(), value);
        values.push(solver.eval().argument_for(binder, value).into());
    }
    values
}

/// Makes a call more and more specific, in every way that its case tree tells apart, until it selects a body.
fn narrow<'a>(solver: &mut Solver<'a>, def: Def, call: Part<'a>, visit: Visit<'_, 'a>) {
    let Some(tree) = solver.view().sig.get(def).function().and_then(|function| function.tree.as_deref()) else {
        return;
    };
    let (context, elims) = (call.context, solver.view().elims_of(call.term));
    solver.eval().step();
    match solver.eval().run_tree(def, tree, elims) {
        Ok(right) => {
            let term = solver.eval().zonk(call.term);
            solver.speculate(|solver| visit(solver, Equation { left: Part { term, ..call }, right }));
        }
        Err(Blockage { stuck: Stuck::Partial, .. }) => {
            for call in longer_calls(solver, call) {
                nested!(solver.eval(), narrow(solver, def, call, visit));
            }
        }
        Err(Blockage { at: Some((split, scrutinee)), .. })
            if matches!(solver.view().node(scrutinee), Node::Meta(..)) =>
        {
            let Ok(ty) = solver.type_of_any(context, scrutinee).map(|ty| solver.eval().whnf(ty)) else { return };
            let Node::Def(owner, arguments) = solver.view().node(ty) else { return };
            let owner = solver.view().sig.get(owner);
            let constructors = match owner.record() {
                Some(record) => record.constructor.as_slice(),
                None => owner.data().and_then(|data| data.constructors.as_deref()).unwrap_or_default(),
            };
            let mut try_value = |solver: &mut Solver<'a>, value, own| {
                if solver.unify(context, Term::ANY_SORT, own, ty).is_ok()
                    && solver.unify(context, ty, scrutinee, value).is_ok()
                    && solver.eval().resolve(scrutinee) != scrutinee
                {
                    nested!(solver.eval(), narrow(solver, def, call, visit));
                }
            };
            for &constructor in constructors {
                solver.speculate(|solver| {
                    let constructor = solver.eval().sig.handle(constructor);
                    let mut telescope = Telescope::new(solver.eval().type_of_constructor(constructor, arguments));
                    let fields = holes(solver, context, &mut telescope, u32::MAX);
                    let (value, own) = (solver.eval().con(constructor, &fields), telescope.rest(solver.eval()));
                    try_value(solver, value, own);
                });
            }
            for (literal, _) in &split.literals {
                let value = solver.eval().constant(literal.clone());
                solver.speculate(|solver| try_value(solver, value, ty));
            }
        }
        Err(_) => {}
    }
}

/// A call with one more argument, or with each projection.
fn longer_calls<'a>(solver: &mut Solver<'a>, Part { context, term, ty }: Part<'a>) -> Vec<Part<'a>> {
    let (mut telescope, shape) = (Telescope::new(ty), solver.eval().whnf(ty));
    if let Some(found) = solver.eval().as_record(shape) {
        let calls = found.record.fields.iter().map(|&field| {
            let field = solver.eval().sig.handle(field);
            let ty = solver.eval().type_of_field(field, found.parameters, term);
            Part { context, term: solver.eval().apply(term, &[Elim::project(field)]), ty }
        });
        return calls.collect();
    }
    let argument = holes(solver, context, &mut telescope, 1);
    let call = Part { context, term: solver.eval().apply(term, &argument), ty: telescope.rest(solver.eval()) };
    if argument.is_empty() { Vec::new() } else { vec![call] }
}
