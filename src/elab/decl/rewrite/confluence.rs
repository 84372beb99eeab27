//! The search for terms that two equations reduce in different ways, and the judgement of each such overlap.
//!
//! Overlaps are found by unifying left-hand sides while nothing reduces. The local check wants both results to be
//! convertible. The global check wants the overlap to be the left-hand side of a rule, which settles the matter
//! given the triangle property (Cockx, Tabareau and Winterhalter, *The Taming of the Rew*).

use super::instances::{Source, holes};
use super::triangle;
use crate::diagnostic::{Problem, Span};
use crate::eval::{Equation, Part, Telescope};
use crate::options::Confluence;
use crate::term::clause::Tree;
use crate::term::modality::Relevance;
use crate::term::rules::Rule;
use crate::term::{Binder, Context, Def, Elim, Node, Term, nested};
use crate::unify::{Convertible, Solver, Unifier, Usage};

/// Puts a term in the place of a part of the outer left-hand side.
type Plug<'p, 'a> = &'p dyn Fn(&mut Solver<'a>, Term) -> Term;

/// The search inside the left-hand sides of one source.
struct Search {
    mode: Confluence,
    outer: Source,
    /// If given, no other source is tried inside.
    only: Option<Source>,
    problem: Option<Box<Problem>>,
}

/// A term and its two reducts.
struct Overlap<'a> {
    whole: Part<'a>,
    results: [Term; 2],
    inner: Source,
}

/// The first fault of each new rule.
pub(super) fn check_rules(solver: &mut Solver<'_>, rules: &[(Span, Rule)]) -> Vec<Problem> {
    let Some(mode) = solver.view().options.confluence else { return Vec::new() };
    let outer = (solver.view().span, solver.eval().set_inert(true));
    let faults = rules.iter().filter_map(|&(span, rule)| {
        solver.eval().span = span;
        let (own, head) = (Source::Rule(rule), solver.eval().sig.handle(rule.head));
        let around = sources_that_mention(solver, head);
        let searches = around.iter().filter(|&&other| other != own).map(|&other| (other, Some(own)));
        let fault = searches.chain([(own, None)]).find_map(|(outer, only)| search(solver, mode, outer, only));
        let mut affected = Source::all_of(solver, head).into_iter().chain(around);
        fault.or_else(|| affected.find_map(|it| (mode == Confluence::Global).then(|| triangle::check(solver, it))?))
    });
    let faults = faults.map(|problem| *problem).collect();
    solver.eval().span = outer.0;
    solver.eval().set_inert(outer.1);
    faults
}

/// The first fault of a function that has just got its clauses.
pub(in crate::elab) fn check_clauses(solver: &mut Solver<'_>, def: Def) -> Option<Box<Problem>> {
    let mode = solver.view().options.confluence?;
    let rules = solver.view().sig.rules.all().to_vec();
    let mut heads = rules.iter().map(|rule| solver.eval().sig.handle(rule.head)).collect::<Vec<_>>().into_iter();
    heads.find(|&head| head == def || matches_on(solver, def, head))?;
    let outer = solver.eval().set_inert(true);
    let fault = search(solver, mode, Source::Clauses(def), None);
    let fault =
        fault.or_else(|| (mode == Confluence::Global).then(|| triangle::check(solver, Source::Clauses(def)))?);
    solver.eval().set_inert(outer);
    fault
}

fn matches_on(solver: &Solver<'_>, function: Def, constructor: Def) -> bool {
    let tree = solver.view().sig.get(function).function().and_then(|function| function.tree.as_deref());
    let (name, mut stack) = (solver.view().sig.name(constructor), Vec::from_iter(tree));
    while let Some(tree) = stack.pop() {
        if matches!(tree, Tree::Split(split) if split.constructors.iter().any(|branch| branch.constructor == name)) {
            return true;
        }
        stack.extend(tree.subtrees());
    }
    false
}

/// The rules, and this module's functions, that match on `head`.
fn sources_that_mention(solver: &mut Solver<'_>, head: Def) -> Vec<Source> {
    let mut sources = Vec::new();
    for rule in solver.view().sig.rules.all().to_vec() {
        let holder = solver.eval().sig.handle(rule.holder);
        let left = solver.eval().body(holder, Rule::LEFT);
        let (memo, mut stack) = (solver.eval().new_memo(), Vec::from_iter(solver.view().children(left)));
        while let Some(term) = stack.pop() {
            if solver.view().head_name(term) == Some(head) {
                sources.push(Source::Rule(rule));
                break;
            }
            stack.extend(solver.view().children(term).filter(|&child| solver.eval().first_visit(memo, child)));
        }
    }
    if solver.view().sig.get(head).constructor().is_some() {
        let names: Vec<_> = solver.view().sig.own_names().collect();
        let own: Vec<Def> = names.into_iter().map(|name| solver.eval().sig.handle(name)).collect();
        sources.extend(own.into_iter().filter(|&def| matches_on(solver, def, head)).map(Source::Clauses));
    }
    sources
}

fn search(solver: &mut Solver<'_>, mode: Confluence, outer: Source, only: Option<Source>) -> Option<Box<Problem>> {
    let mut search = Search { mode, outer, only, problem: None };
    outer.each(solver, Context::EMPTY, &mut |solver, equation| {
        search.at_root(solver, equation);
        search.under_projections(solver, equation);
        search.below(solver, equation, equation.left, &|_, term| term);
    });
    search.problem
}

impl Search {
    fn inner_sources(&self, solver: &Solver<'_>, term: Term) -> Vec<Source> {
        let all = solver.view().head_name(term).map(|head| Source::all_of(solver, head)).unwrap_or_default();
        all.into_iter().filter(|&source| self.problem.is_none() && self.only.is_none_or(|it| it == source)).collect()
    }

    /// Two equations for one head. The one with fewer eliminations takes on the others.
    fn at_root<'a>(&mut self, solver: &mut Solver<'a>, outer: Equation<'a>) {
        for source in self.inner_sources(solver, outer.left.term) {
            if source == self.outer {
                continue;
            }
            source.each(solver, Context::EMPTY, &mut |solver, inner| {
                let is_longer =
                    solver.view().elims_of(inner.left.term).len() > solver.view().elims_of(outer.left.term).len();
                let (long, short) = if is_longer { (inner, outer) } else { (outer, inner) };
                if let Some(result) = self.reduct(solver, long.left, short, source) {
                    self.judge(solver, Overlap { whole: long.left, results: [long.right, result], inner: source });
                }
            });
        }
    }

    /// A projection takes a record's constructor apart, whatever rules that has.
    fn under_projections<'a>(&mut self, solver: &mut Solver<'a>, Equation { left, right }: Equation<'a>) {
        let ty = solver.eval().whnf(left.ty);
        let is_built = matches!(solver.view().node(left.term), Node::Con(..)) && self.only.is_none();
        let Some(found) = solver.eval().as_record(ty).filter(|_| is_built) else { return };
        for &field in &found.record.fields {
            let field = solver.eval().sig.handle(field);
            let results = [right, left.term].map(|side| solver.eval().project(side, field));
            let ty = solver.eval().type_of_field(field, found.parameters, left.term);
            let overlap =
                Overlap { whole: Part { term: Term::UNKNOWN, ty, ..left }, results, inner: Source::Clauses(field) };
            if self.problem.is_none() && solver.view().sig.get(field).relevance() != Relevance::Irrelevant {
                self.judge(solver, overlap);
            }
        }
    }

    /// Looks at every part of `whole`, at any depth.
    fn below<'a>(&mut self, solver: &mut Solver<'a>, outer: Equation<'a>, whole: Part<'a>, plug: Plug<'_, 'a>) {
        if matches!(solver.view().node(whole.term), Node::Meta(..) | Node::Irrelevant(_)) {
            return;
        }
        let parts = solver.eval().parts(whole);
        for (place, &part) in parts.iter().enumerate() {
            let plug = |solver: &mut Solver<'a>, term| {
                let mut parts = parts.clone();
                parts[place].term = term;
                let rebuilt = solver.eval().with_parts(whole, &parts);
                plug(solver, rebuilt)
            };
            solver.eval().step();
            nested!(solver.eval(), self.at(solver, outer, part, &plug));
            nested!(solver.eval(), self.below(solver, outer, part, &plug));
        }
    }

    fn at<'a>(&mut self, solver: &mut Solver<'a>, outer: Equation<'a>, part: Part<'a>, plug: Plug<'_, 'a>) {
        let length = solver.view().elims_of(part.term).len();
        for source in self.inner_sources(solver, part.term) {
            source.each(solver, part.context, &mut |solver, inner| {
                if let Some(&next) = solver.view().elims_of(inner.left.term).get(length) {
                    // The inner equation applies only if the part's type, a variable, is one that η expands.
                    if let Some(term) = expansion_for(solver, part, next) {
                        let only = self.only.replace(source);
                        self.below(solver, outer, Part { term, ..part }, plug);
                        self.only = only;
                    }
                } else if let Some(result) = self.reduct(solver, part, inner, source) {
                    let results = [outer.right, plug(solver, result)];
                    self.judge(solver, Overlap { whole: outer.left, results, inner: source });
                }
            });
        }
    }

    /// Unifies the start of a call with the left side of an equation, and returns what the call then reduces to.
    fn reduct<'a>(&mut self, solver: &mut Solver<'a>, call: Part<'a>, by: Equation<'a>, inner: Source) -> Option<Term> {
        let (front, rest) = solver.view().elims_of(call.term).split_at(solver.view().elims_of(by.left.term).len());
        let spine = solver.eval().spine(front);
        let front = solver.view().node(call.term).with_spine(spine);
        let front = solver.eval().intern(front);
        let fields = |term| solver.view().elims_of(term).iter().map(|elim| elim.field());
        if !fields(front).eq(fields(by.left.term)) {
            return None;
        }
        let holds = |solver: &mut Solver<'a>| {
            let count = solver.constraint_count();
            // A constructor does not show its parameters, so only the types can make them agree.
            if rest.is_empty() && matches!(solver.view().node(front), Node::Con(..)) {
                solver.unify(call.context, Term::ANY_SORT, call.ty, by.left.ty).ok()?;
            }
            for (wanted, given) in solver.eval().parts(by.left).into_iter().zip(solver.view().children(front)) {
                solver.unify(call.context, wanted.ty, given, wanted.term).ok()?;
            }
            Some(solver.constraint_count() == count)
        };
        // No constraint wakes in a speculation, so those that were postponed are posed again.
        let mut is_sure = false;
        while !is_sure {
            let before = solver.view().solutions_given();
            is_sure = holds(solver)?;
            if !is_sure && solver.view().solutions_given() == before {
                let [this, that] = [front, by.left.term].map(|side| solver.eval().show(call.context, side));
                let problem = self.fault(solver, inner, "may overlap");
                self.problem = Some(problem.note(format!("it is not known whether {this} can be {that}")));
                return None;
            }
        }
        Some(solver.eval().apply(by.right, rest))
    }

    fn judge<'a>(&mut self, solver: &mut Solver<'a>, Overlap { whole, results: [this, that], inner }: Overlap<'a>) {
        solver.eval().set_inert(self.mode == Confluence::Global);
        let is_settled = solver.convertible(whole.context, whole.ty, this, that) == Convertible::Yes
            || (self.mode == Confluence::Global && triangle::is_left_side(solver, whole.term));
        solver.eval().set_inert(true);
        if !is_settled {
            let [whole, this, that] = [whole.term, this, that].map(|term| solver.eval().show(whole.context, term));
            let problem = self.fault(solver, inner, "are not confluent");
            let problem = problem.note(format!("{whole} reduces both to {this} and to {that}"));
            self.problem = Some(match self.mode {
                Confluence::Local => problem,
                Confluence::Global => problem.note("a rule with that left side would settle it"),
            });
        }
    }

    fn fault(&self, solver: &Solver<'_>, inner: Source, complaint: &str) -> Box<Problem> {
        let message = format!("{} and {} {complaint}", self.outer.describe(solver), inner.describe(solver));
        Problem::error("not-confluent", solver.view().span, message)
    }
}

/// Gives a part a type that takes this elimination, and η-expands it.
fn expansion_for<'a>(solver: &mut Solver<'a>, part: Part<'a>, next: Elim) -> Option<Term> {
    let context = part.context;
    let ty = match next.field() {
        Some(field) => {
            let record = solver.view().sig.get(field).field()?.record;
            let record = solver.eval().sig.handle(record);
            let mut telescope = Telescope::new(solver.eval().type_of_def(record));
            let parameters = holes(solver, context, &mut telescope, u32::MAX);
            solver.eval().def(record, &parameters)
        }
        None => {
            let domain = solver.hole(context, Term::ANY_SORT, Usage::default());
            let inner = context.push(solver.view().arena, Binder::PLAIN, domain);
            let codomain = solver.hole(inner, Term::ANY_SORT, Usage::default());
            solver.eval().pi_over(inner, context.len(), codomain)
        }
    };
    solver.unify(context, Term::ANY_SORT, part.ty, ty).ok()?;
    Some(solver.eval().expand_once(part)).filter(|&expanded| expanded != part.term)
}
