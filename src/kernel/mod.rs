//! The second checker: plain typing and conversion of finished core terms.
//!
//! It shares only substitution and reduction with the elaborator. It trusts what is not typing: coverage, absurd
//! patterns, termination, positivity, and that a case tree selects the clauses that it was compiled from.

mod conversion;
pub(crate) mod modal;
mod sorts;
#[cfg(test)]
mod tests;
mod typing;
pub(crate) mod usage;

use rustc_hash::{FxHashMap, FxHashSet};

use self::sorts::Sort;
use crate::diagnostic::{Fallible, Problem};
use crate::eval::Eval;
use crate::scope::ast::Relevance;
use crate::term::clause::{Clause, Pattern};
use crate::term::definition::{Constructor, Kind};
use crate::term::{Binder, Context, Def, Elim, Elims, Node, Term};

/// Checks a definition's type and clauses. Solved metas are filled in first; none may be unsolved.
pub(crate) fn definition<'a>(eval: &mut Eval<'a>, def: Def, clauses: &[Clause<'a>]) -> Fallible<()> {
    let definition = eval.sig.get(def);
    let refuse = |span, Refusal(reason)| {
        Problem::error("recheck", span, format!("the second checker refuses `{}`", definition.name))
            .note(reason)
            .note("this is a fault in bantam: please report it")
    };
    eval.reset_steps();
    let mut checker = Checker { eval, known: Known::default() };
    checker.signature(def).map_err(|refusal| refuse(definition.span, refusal))?;
    clauses
        .iter()
        .try_for_each(|clause| checker.clause(def, clause).map_err(|refusal| refuse(clause.span, refusal)))?;
    modal::definition(eval, def, clauses)
}

/// Checks `context ⊢ term : ty`, where `ty` is [`Term::ANY_SORT`] for a type of any sort.
#[cfg(test)]
pub(crate) fn judgement<'a>(eval: &mut Eval<'a>, context: Context<'a>, term: Term, ty: Term) -> Fallible<()> {
    let (term, ty) = (eval.zonk(term), eval.zonk(ty));
    let mut checker = Checker { eval, known: Known::default() };
    let checked =
        checker.context(Place::TOP, context).and_then(|context| match (Place { context, ..Place::TOP }, ty) {
            (place, Term::ANY_SORT) => checker.sort_of(place, term).map(drop),
            (place, _) => checker.sort_of(place, ty).and_then(|_| checker.check(place, term, ty)),
        });
    checked.map_err(|Refusal(reason)| Problem::error("recheck", Default::default(), reason))
}

struct Refusal(String);

type Checked<T = ()> = Result<T, Refusal>;

/// Where a term stands.
#[derive(Clone, Copy)]
struct Place<'a> {
    context: Context<'a>,
    /// The least relevant definition that may be used here.
    relevance: Relevance,
}

impl Place<'_> {
    const TOP: Place<'static> = Place { context: Context::EMPTY, relevance: Relevance::Relevant };
}

/// Results by context, so that a shared node is visited once. Equal contexts are one and the same.
#[derive(Default)]
struct Known<'a> {
    contexts: FxHashMap<(usize, Relevance, Term), Context<'a>>,
    typed: FxHashSet<(usize, Relevance, Term, Term)>,
    sorts: FxHashMap<(usize, Relevance, Term), Sort>,
    equal: FxHashMap<(usize, Term, Term, Term), bool>,
}

struct Checker<'c, 'a> {
    eval: &'c mut Eval<'a>,
    known: Known<'a>,
}

impl<'a> Checker<'_, 'a> {
    fn refuse<T>(&mut self, context: Context<'a>, term: Term, complaint: &str) -> Checked<T> {
        Err(Refusal(format!("`{}` {complaint}", self.eval.show(context, term))))
    }

    /// The context with one more variable, and that variable.
    fn assume(&mut self, context: Context<'a>, binder: Binder, ty: Term) -> (Context<'a>, Term) {
        let known = self.known.contexts.entry((context.identity(), binder.relevance(), ty));
        (*known.or_insert_with(|| context.push(self.eval.arena, binder, ty)), self.eval.var(context.len()))
    }

    /// The part of the context that the terms can see.
    fn needed(&self, context: Context<'a>, terms: &[Term]) -> Context<'a> {
        context.prefix(terms.iter().map(|&term| self.eval.top(term)).max().unwrap_or(0))
    }

    /// The place inside an argument of this relevance, where variables that are no less relevant may be used.
    fn under(&mut self, place: Place<'a>, relevance: Relevance) -> Place<'a> {
        let mut context = place.context;
        if relevance != Relevance::Relevant && context.restricted() > 0 {
            context = Context::EMPTY;
            for mut variable in place.context.variables_from(0) {
                if variable.binder.relevance() <= relevance {
                    variable.binder = variable.binder.with_relevance(Relevance::Relevant);
                }
                context = self.assume(context, variable.binder, variable.ty).0;
            }
        }
        Place { context, relevance: place.relevance.max(relevance) }
    }

    fn signature(&mut self, def: Def) -> Checked {
        let ty = self.type_of_def(def);
        // A type that is only stated proves nothing, so it may mention irrelevant definitions.
        let place = self.under(Place::TOP, Relevance::Irrelevant);
        self.sort_of(place, ty)?;
        match &self.eval.sig.get(def).kind {
            Kind::Data(_) | Kind::Record(_) => {
                let (context, target) = self.eval.open_pis(Context::EMPTY, ty, u32::MAX);
                self.as_sort(context, target).map(drop)
            }
            Kind::Constructor(constructor) => self.constructor(place, constructor, ty),
            _ => Ok(()),
        }
    }

    /// A constructor builds its owner at the owner's own parameters, from arguments that fit in its sort.
    fn constructor(&mut self, place: Place<'a>, constructor: &Constructor, ty: Term) -> Checked {
        let (written, target) = self.eval.open_pis(Context::EMPTY, ty, u32::MAX);
        let context = self.context(place, written)?;
        let (target, owner) = (self.eval.whnf(target), self.eval.sig.handle(constructor.owner));
        let parameters = self.eval.variables(constructor.parameters);
        let owner_type = self.type_of_def(owner);
        let uniform = self.eval.def(owner, parameters);
        let prefix = match self.eval.node(target) {
            Node::Def(head, spine) if head == owner => self.eval.elims(spine).get(..parameters.len()),
            _ => None,
        };
        let (prefix, rest) =
            (prefix.map(|prefix| self.eval.def(owner, prefix)), self.eval.type_at(owner_type, parameters));
        if !prefix.is_some_and(|prefix| self.equal(context, rest, prefix, uniform)) {
            return self.refuse(context, target, "is not the constructor's own type at its parameters");
        }
        if self.eval.sig.get(owner).no_universe_check {
            return Ok(());
        }
        let place = self.under(Place { context, ..place }, Relevance::Irrelevant);
        let limit = self.sort_of(place, target)?;
        for (position, argument) in context.variables_from(constructor.parameters).into_iter().enumerate() {
            let sort = self.sort_of(place, argument.ty)?;
            if constructor.forced.get(position) != Some(&true) && !self.fits(context, sort, limit) {
                return self.refuse(context, argument.ty, "is too large for the constructor's type");
            }
        }
        Ok(())
    }

    /// Checks each type of a context in the context before it.
    fn context(&mut self, place: Place<'a>, written: Context<'a>) -> Checked<Context<'a>> {
        written.variables_from(0).into_iter().try_fold(Context::EMPTY, |context, variable| {
            let ty = self.eval.zonk(variable.ty);
            let place = self.under(Place { context, ..place }, Relevance::Irrelevant);
            self.sort_of(place, ty)?;
            Ok(self.assume(context, variable.binder, ty).0)
        })
    }

    /// The left-hand side, read as a term, has the clause's type, and so has the body.
    fn clause(&mut self, def: Def, clause: &Clause<'a>) -> Checked {
        let place = Place { context: self.context(Place::TOP, clause.context)?, ..Place::TOP };
        let elims: Elims = clause.patterns.iter().map(|pattern| self.pattern(pattern)).collect();
        let (left, ty) = (self.eval.def(def, &elims), self.eval.zonk(clause.ty));
        let anywhere = self.under(place, Relevance::Irrelevant);
        self.sort_of(anywhere, ty)?;
        self.check(anywhere, left, ty)?;
        let Some(body) = clause.body else { return Ok(()) };
        let defined = elims.iter().filter_map(|elim| elim.field()).chain([def]);
        let relevance = defined.map(|def| self.eval.sig.get(def).relevance()).max().unwrap_or_default();
        let (place, body) = (self.under(place, relevance), self.eval.zonk(body));
        self.check(place, body, ty)
    }

    fn pattern(&mut self, pattern: &Pattern) -> Elim {
        match pattern {
            Pattern::Var(level) | Pattern::Absurd(level) => self.eval.var(*level).into(),
            Pattern::Dot(term) | Pattern::Literal(term) => self.eval.zonk(*term).into(),
            Pattern::Proj(field) => Elim::project(*field),
            Pattern::Con(constructor, patterns) => {
                let arguments: Elims =
                    patterns.iter().map(|pattern| crate::stack::grow(|| self.pattern(pattern))).collect();
                self.eval.con(*constructor, &arguments).into()
            }
        }
    }

    fn type_of_def(&mut self, def: Def) -> Term {
        let ty = self.eval.type_of_def(def);
        self.eval.zonk(ty)
    }
}
