//! The search for missing cases: it splits the most general left-hand side until a clause covers each part.

use rustc_hash::FxHashMap;

use super::matching::{Beyond, Head, Obstacles, is_exhaustive};
use super::{Function, Missing, SplitOrder};
use crate::diagnostic::{Fallible, Problem};
use crate::elab::clauses::indices::{self, Refinement, Split};
use crate::scope::ast::Hiding;
use crate::stats::Counter;
use crate::term::clause::{Clause, Pattern};
use crate::term::{Context, Def, Elims, Node, Term, nested};
use crate::unify::Solver;

/// A left-hand side that clauses must cover.
#[derive(Clone)]
struct Case<'a> {
    context: Context<'a>,
    patterns: Vec<Pattern>,
    /// The function applied to the patterns.
    call: Term,
    ty: Term,
}

/// The clauses that may cover a case, in order. Only the last can be free of obstacles.
type Candidates = Vec<(usize, Obstacles)>;

/// The ways in which a variable can be matched. Literals leave a last branch for all other values.
type Branches<'a> = Vec<(Option<Head>, Option<Refinement<'a>>)>;

/// The constructors that no clause names at a variable.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Others {
    Covered,
    Open,
}

struct Search<'s, 'a> {
    solver: &'s mut Solver<'a>,
    clauses: &'s [Clause<'a>],
    missing: Vec<Missing<'a>>,
    order: SplitOrder,
}

pub(super) fn missing<'a>(
    solver: &mut Solver<'a>,
    function: &Function<'_, 'a>,
) -> Fallible<(Vec<Missing<'a>>, SplitOrder)> {
    let first = function.clauses.first();
    if first.is_some_and(|clause| clause.patterns.iter().all(|pattern| is_exhaustive(solver, pattern))) {
        return Ok(Default::default());
    }
    let call = solver.def(function.def, &[]);
    let mut case = Case { context: Context::EMPTY, patterns: Vec::new(), call, ty: function.ty };
    case.extend(solver, function.context);
    let mut search = Search { solver, clauses: function.clauses, missing: Vec::new(), order: SplitOrder::default() };
    search.cover(case, &Vec::from_iter(0..function.clauses.len()))?;
    Ok((search.missing, search.order))
}

impl<'a> Case<'a> {
    /// Applies the call to the variables by which `context` is longer.
    fn extend(&mut self, solver: &mut Solver<'a>, context: Context<'a>) {
        let mut arguments = Elims::new();
        for (level, variable) in (self.context.len()..).zip(context.variables_from(self.context.len())) {
            let value = solver.var(level);
            arguments.push(solver.argument_for(variable.binder, value).into());
            self.patterns.push(Pattern::Var(level));
        }
        (self.context, self.call) = (context, solver.apply(self.call, &arguments));
    }
}

impl<'a> Search<'_, 'a> {
    fn candidates(&mut self, patterns: &[Pattern], clauses: &[usize]) -> Candidates {
        let mut candidates = Candidates::new();
        for &clause in clauses {
            self.solver.step();
            self.solver.stats.count(Counter::CheckSteps);
            let obstacles = Obstacles::between(self.solver, &self.clauses[clause].patterns, patterns);
            candidates.extend(obstacles.map(|obstacles| (clause, obstacles)));
            if candidates.last().is_some_and(|(_, obstacles)| obstacles.is_empty()) {
                break;
            }
        }
        candidates
    }

    fn is_covered_by_first(&mut self, patterns: &[Pattern], clauses: &[usize]) -> bool {
        let first = self.candidates(patterns, &clauses[..clauses.len().min(1)]);
        first.first().is_some_and(|(_, obstacles)| obstacles.is_empty())
    }

    fn cover(&mut self, mut case: Case<'a>, clauses: &[usize]) -> Fallible<()> {
        let (context, ty) = self.solver.open_pis(case.context, case.ty, u32::MAX);
        case.extend(self.solver, context);
        case.ty = ty;
        let candidates = self.candidates(&case.patterns, clauses);
        let Some((_, first)) = candidates.first() else {
            let empty =
                self.solver.options.infer_absurd_clauses.then(|| indices::empty_variable(self.solver, case.context));
            self.report(case, empty.flatten());
            return Ok(());
        };
        if first.is_empty() {
            return Ok(());
        }
        let all_project = candidates.iter().all(|(_, obstacles)| matches!(obstacles.beyond, Some(Beyond::Field(_))));
        if all_project && let Some(result) = nested!(self.solver, self.split_result(&case, &candidates)) {
            return result;
        }
        let (level, branches) = self.choose_variable(&case, &candidates)?;
        for &(.., pattern) in first.variables.iter().take_while(|variable| variable.0 != level) {
            *self.order.0.entry(pattern).or_default() += 1;
        }
        let (mut groups, mut indifferent) = (FxHashMap::<Head, Vec<usize>>::default(), Vec::new());
        for (clause, obstacles) in &candidates {
            obstacles.wanted_at(level).map_or(&mut indifferent, |head| groups.entry(head).or_default()).push(*clause);
        }
        for (head, refinement) in branches {
            let mut clauses = head.and_then(|head| groups.remove(&head)).unwrap_or_default();
            clauses.extend(&indifferent);
            clauses.sort();
            let Some(refinement) = refinement else {
                nested!(self.solver, self.cover(case.clone(), &clauses))?;
                continue;
            };
            let patterns = Vec::from_iter(case.patterns.iter().map(|it| refinement.pattern(self.solver, it)));
            if !self.is_covered_by_first(&patterns, &clauses) {
                let [call, ty] = [case.call, case.ty].map(|term| self.solver.substitute(term, &refinement.values));
                nested!(self.solver, self.cover(Case { context: refinement.context, patterns, call, ty }, &clauses))?;
            }
        }
        Ok(())
    }

    fn report(&mut self, case: Case<'a>, empty: Option<u32>) {
        let Case { context, mut patterns, call, ty } = case;
        empty.into_iter().for_each(|level| Pattern::mark_absurd(&mut patterns, level));
        let text = empty.is_none().then(|| self.solver.show(context, call));
        self.missing
            .push(Missing { clause: Clause { span: self.solver.span, context, patterns, body: None, ty }, text });
    }

    /// Covers each field of the result, if it is a record.
    fn split_result(&mut self, case: &Case<'a>, candidates: &Candidates) -> Option<Fallible<()>> {
        let ty = self.solver.whnf(case.ty);
        let found = self.solver.as_record(ty)?;
        Some(found.record.fields.iter().try_for_each(|&field| {
            let field = self.solver.sig.handle(field);
            let wanting = candidates.iter().filter(|(_, obstacles)| obstacles.beyond == Some(Beyond::Field(field)));
            let clauses: Vec<usize> = wanting.map(|&(clause, _)| clause).collect();
            let mut patterns = case.patterns.clone();
            patterns.push(Pattern::Proj(field));
            if self.is_covered_by_first(&patterns, &clauses) {
                return Ok(());
            }
            let ty = self.solver.type_of_field(field, found.parameters, case.call);
            let case = Case { context: case.context, patterns, call: self.solver.project(case.call, field), ty };
            let is_instance = self.solver.sig.get(field).field().is_some_and(|info| info.hiding == Hiding::Instance);
            if clauses.is_empty() && is_instance {
                self.report(case, None);
                return Ok(());
            }
            self.cover(case, &clauses)
        }))
    }

    /// The first variable in the first clause's way that can be split. One that every clause matches on is passed
    /// over if they leave out a possible constructor, since another split may rule it out.
    fn choose_variable(&mut self, case: &Case<'a>, candidates: &Candidates) -> Fallible<(u32, Branches<'a>)> {
        let variables = &candidates[0].1.variables;
        let (mut incomplete, mut failure) = (None, None);
        for (place, &(level, ..)) in variables.iter().enumerate() {
            let wanted: Vec<Head> = candidates.iter().filter_map(|(_, obstacles)| obstacles.wanted_at(level)).collect();
            let rest = candidates.iter().find(|(_, obstacles)| obstacles.wanted_at(level).is_none());
            let others = if rest.is_some_and(|(_, it)| it.is_empty()) { Others::Covered } else { Others::Open };
            match self.branches(case.context, level, &wanted, others) {
                Ok(branches) => {
                    let is_forced = place + 1 == variables.len() || wanted.len() < candidates.len();
                    if is_forced || self.is_complete(case.context, &branches, wanted) {
                        return Ok((level, branches));
                    }
                    incomplete = incomplete.or(Some((level, branches)));
                }
                Err(problem) => failure = Some(problem),
            }
        }
        incomplete.ok_or_else(|| {
            failure.unwrap_or_else(|| {
                let message = "cannot split the result into fields, since not every clause has a copattern";
                Problem::error("split-result", self.solver.span, message)
            })
        })
    }

    fn is_complete(&mut self, context: Context<'a>, branches: &Branches<'a>, wanted: Vec<Head>) -> bool {
        let wanted: rustc_hash::FxHashSet<Head> = wanted.into_iter().collect();
        branches.iter().all(|(head, refinement)| {
            head.is_some_and(|head| wanted.contains(&head))
                || indices::empty_variable(self.solver, refinement.as_ref().map_or(context, |it| it.context)).is_some()
        })
    }

    fn branches(
        &mut self,
        context: Context<'a>,
        level: u32,
        wanted: &[Head],
        others: Others,
    ) -> Fallible<Branches<'a>> {
        let ty = self.solver.whnf(context.get(level).ty);
        let mut branches = Branches::new();
        if ty == Term::ERROR {
            return Ok(branches);
        }
        if wanted.iter().all(|head| head.0.is_none()) {
            let mut literals: Vec<Term> = wanted.iter().map(|head| head.1).collect();
            literals.sort_unstable();
            literals.dedup();
            for literal in literals {
                if self.solver.type_of_literal(literal) != Some(ty) {
                    return Err(indices::not_data(self.solver, context, ty));
                }
                let refinement = indices::split_literal(self.solver, context, level, literal);
                branches.push((Some((None, literal)), Some(refinement)));
            }
            branches.push((None, None));
            return Ok(branches);
        }
        let Some(constructors) = indices::constructors_of(self.solver, ty) else {
            return Err(indices::not_data(self.solver, context, ty));
        };
        let mut heads: Vec<Def> = wanted.iter().filter_map(|head| head.0).collect();
        // Without indices no split can fail, so the constructors that a catch-all takes need no look.
        let is_simple = |constructor: &Def| {
            let owner = self.solver.sig.get(*constructor).constructor().map(|info| info.owner);
            matches!(self.solver.node(ty), Node::Def(def, _) if Some(self.solver.sig.name(def)) == owner
                && self.solver.sig.get(def).data().is_some_and(|data| data.indices == 0))
        };
        if others == Others::Covered && heads.iter().all(is_simple) {
            heads.sort_by_key(|&head| self.solver.sig.get(head).constructor().map(|info| info.position));
            heads.dedup();
        } else {
            heads = constructors.iter().map(|&constructor| self.solver.sig.handle(constructor)).collect();
        }
        for constructor in heads {
            // A clause has matched here, so its left-hand side has been found to respect relevance.
            match indices::split_at_any_relevance(self.solver, context, level, constructor) {
                Split::Refined(refinement) => branches.push((Some((Some(constructor), Term::NONE)), Some(refinement))),
                Split::Impossible => {}
                Split::Stuck(problem) => return Err(problem),
            }
        }
        Ok(branches)
    }
}
