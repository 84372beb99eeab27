//! Matching a left-hand side: non-linear, higher-order, and up to reduction of the subject and η.
//!
//! A variable of the rule that is applied to distinct bound variables takes a value. Any other use of one, and a
//! second such use, is an equation that is checked once all the values are known. A second use that fails for good
//! also decides a match that a meta blocks further right.

use smallvec::SmallVec;

use crate::eval::{Eval, Stuck};
use crate::term::symbol::Symbol;
use crate::term::{Context, Elim, Elims, Node, Spine, Term, nested};

type Matched = Result<(), Stuck>;

/// A part of the subject that must equal a part of the pattern.
struct Check {
    pattern: Term,
    /// The values of the pattern's loose indices.
    bound: Elims,
    subject: Term,
}

struct Matcher<'m, 'a> {
    eval: &'m mut Eval<'a>,
    /// [`Term::NONE`] for a variable that has none yet.
    values: &'m mut Elims,
    /// Values from irrelevant positions, for the variables that get no other.
    spare: Vec<(u32, Term)>,
    /// The first level that the subject does not use.
    fresh: u32,
    /// The variables for the binders that the match is under.
    bound: Elims,
    checks: Vec<Check>,
}

impl<'a> Eval<'a> {
    /// Matches two applications of one head, of which the subject has no loose index. Fills in `values`, which has a
    /// place for each variable of `telescope`, and returns the subject's eliminations past those of the pattern.
    /// The first `optional` variables need no value, since the rule does not use one that its pattern lacks.
    pub(crate) fn match_call(
        &mut self,
        pattern: Term,
        subject: Term,
        (telescope, optional): (Term, u32),
        values: &mut Elims,
    ) -> Result<&'a [Elim], Stuck> {
        let (patterns, elims) = (self.elims_of(pattern), self.elims_of(subject));
        if patterns.iter().zip(elims).any(|(this, that)| this.field() != that.field()) {
            return Err(Stuck::Rigid);
        }
        let (elims, rest) = elims.split_at_checked(patterns.len()).ok_or(Stuck::Partial)?;
        let given = values.iter().map(|value| value.term()).filter(|&value| value != Term::NONE);
        let fresh = given.map(|value| self.top(value)).fold(self.top(subject), u32::max);
        // Until the equations are checked, a part of the subject need not have the type of its pattern.
        let met_ill_typed = std::mem::take(&mut self.met_ill_typed);
        let (spare, bound, checks) = Default::default();
        let mut matcher = Matcher { eval: self, values, spare, fresh, bound, checks };
        let result = match matcher.spines(patterns, elims) {
            Ok(()) => matcher.finish(telescope, optional),
            Err(Stuck::Meta(_)) if matcher.has_conflict(telescope) => Err(Stuck::Rigid),
            stuck => stuck,
        };
        match std::mem::replace(&mut self.met_ill_typed, met_ill_typed) {
            true => Err(result.err().unwrap_or(Stuck::Rigid)),
            false => result.map(|()| rest),
        }
    }

    /// The indices that a spine consists of, if they are distinct.
    pub(super) fn distinct_indices(&self, spine: Spine) -> Option<SmallVec<[u32; 4]>> {
        let mut indices = SmallVec::new();
        for elim in self.elims(spine) {
            match self.node(self.unwrapped(elim.argument()?)) {
                Node::Bound(index, Spine::EMPTY) if !indices.contains(&index) => indices.push(index),
                _ => return None,
            }
        }
        Some(indices)
    }
}

impl Matcher<'_, '_> {
    fn spines(&mut self, patterns: &[Elim], elims: &[Elim]) -> Matched {
        if !patterns.iter().map(|elim| elim.field()).eq(elims.iter().map(|elim| elim.field())) {
            return Err(Stuck::Rigid);
        }
        let mut arguments = patterns.iter().zip(elims).filter_map(|(this, that)| this.argument().zip(that.argument()));
        arguments.try_for_each(|(pattern, subject)| self.term(pattern, subject))
    }

    fn term(&mut self, pattern: Term, subject: Term) -> Matched {
        self.eval.step();
        nested!(self.eval, self.by_form(pattern, self.eval.unwrapped(subject)))
    }

    fn by_form(&mut self, pattern: Term, subject: Term) -> Matched {
        match self.eval.node(pattern) {
            Node::Irrelevant(inner) => self.irrelevant(inner, subject),
            Node::Point(at, ..) => return self.by_form(at, subject),
            Node::Var(level, spine) if let Some(indices) = self.eval.distinct_indices(spine) => {
                let value = self.abstracted(&indices, subject)?;
                match self.values[level as usize].term() {
                    Term::NONE => self.values[level as usize] = value.into(),
                    known if known == value => {}
                    _ => self.checks.push(Check { pattern: self.eval.var(level), bound: Elims::new(), subject: value }),
                }
            }
            Node::Nat(_) | Node::Constant(_) => return self.eval.alike(pattern, subject, None),
            Node::Var(..) | Node::Meta(..) | Node::Max(..) | Node::Plus(..) => {
                self.checks.push(Check { pattern, bound: self.bound.clone(), subject });
            }
            Node::Lam(_, body) => {
                return self.under_binder(|matcher, variable| {
                    let subject = matcher.eval.apply_to(subject, variable);
                    matcher.term(body, subject)
                });
            }
            _ => return self.rigid(pattern, subject),
        }
        Ok(())
    }

    /// Anything matches in an irrelevant position, and a variable there may take its value from it.
    fn irrelevant(&mut self, pattern: Term, subject: Term) {
        if let Node::Var(level, spine) = self.eval.node(pattern)
            && let Some(indices) = self.eval.distinct_indices(spine)
            && let Ok(value) = self.abstracted(&indices, subject)
        {
            self.spare.push((level, value));
        }
    }

    fn under_binder(&mut self, work: impl FnOnce(&mut Self, Term) -> Matched) -> Matched {
        let variable = self.eval.var(self.fresh + self.bound.len() as u32);
        self.bound.push(variable.into());
        let result = work(self, variable);
        self.bound.pop();
        result
    }

    /// The subject as a function of the bound variables with these indices. It may depend on no other.
    fn abstracted(&mut self, indices: &[u32], mut subject: Term) -> Result<Term, Stuck> {
        let (fresh, count) = (self.fresh, self.bound.len() as u32);
        if count == 0 {
            return Ok(subject);
        }
        let escapes = |eval: &mut Eval<'_>, term: Term| {
            let mut found = false;
            eval.visit_levels([term], fresh, &mut |level| found |= !indices.contains(&(fresh + count - 1 - level)));
            found
        };
        if escapes(self.eval, subject) {
            subject = self.eval.normalise(subject);
            if escapes(self.eval, subject) {
                return Err(self.eval.metas_of(subject).last().map_or(Stuck::Rigid, |&meta| Stuck::Meta(meta)));
            }
        }
        let mut renaming = Elims::from_slice(self.eval.variables(fresh + count));
        for (level, index) in (fresh..).zip(indices) {
            renaming[(fresh + count - 1 - index) as usize] = self.eval.var(level).into();
        }
        let body = self.eval.substitute(subject, &renaming);
        Ok(self.eval.close_lambdas(fresh, &vec![Symbol::UNDERSCORE; indices.len()], body))
    }

    /// A pattern that starts with a name, a bound variable, a Π or a sort.
    fn rigid(&mut self, pattern: Term, subject: Term) -> Matched {
        let reduced = self.eval.reduce(subject);
        let subject = self.eval.literal_as_constructor(reduced.term);
        let (wanted, found) = (self.eval.node(pattern), self.eval.node(subject));
        let is_same_head = match wanted {
            Node::Bound(index, _) => {
                let variable = self.bound[self.bound.len() - 1 - index as usize].term();
                self.eval.node(variable) == found.with_spine(Spine::EMPTY)
            }
            _ => self.eval.is_same_former(pattern, subject),
        };
        let result = match (wanted, found) {
            (Node::Pi(binder, domain, codomain), Node::Pi(_, given, rest)) if is_same_head => {
                self.term(domain, given)?;
                let codomain = if binder.binds { codomain } else { self.eval.shift(codomain, 1) };
                self.under_binder(|matcher, variable| {
                    let rest = matcher.eval.instantiate(rest, variable);
                    matcher.term(codomain, rest)
                })
            }
            _ if is_same_head && wanted.spine().is_some() => {
                self.spines(self.eval.elims_of(pattern), self.eval.elims_of(subject))
            }
            _ if is_same_head => {
                let mut parts = self.eval.children(pattern).zip(self.eval.children(subject));
                parts.try_for_each(|(pattern, subject)| self.term(pattern, subject))
            }
            (_, Node::Lam(..)) if wanted.spine().is_some() => {
                let (function, index) = (self.eval.shift(pattern, 1), self.eval.bound(0));
                let body = self.eval.apply_to(function, index);
                let expanded = self.eval.lam(Symbol::UNDERSCORE, body);
                self.term(expanded, subject)
            }
            _ => match self.eval.fields_to_compare(pattern, subject) {
                Some(fields) => fields.into_iter().try_for_each(|(pattern, subject)| self.term(pattern, subject)),
                None => Err(Stuck::Rigid),
            },
        };
        result.map_err(|stuck| if reduced.stuck == Stuck::Partial { stuck } else { stuck.or(reduced.stuck) })
    }

    /// The levels of a Π's parts have no place of their own in a pattern, so they are read from those parts.
    fn find_levels(&mut self, telescope: Term) {
        let (context, _) = self.eval.open_pis(Context::EMPTY, telescope, self.values.len() as u32);
        for family in 0..context.len() {
            let value = self.values[family as usize].term();
            if let Some((arity, level)) = self.eval.level_of_family(context, family)
                && value != Term::NONE
                && self.values[level as usize].term() == Term::NONE
            {
                let arguments = &self.eval.variables(self.fresh + arity)[self.fresh as usize..];
                let ty = self.eval.apply(value, arguments);
                let found = self.level_of_type(ty).filter(|&found| self.eval.top(found) <= self.fresh);
                self.values[level as usize] = found.unwrap_or(Term::NONE).into();
            }
        }
    }

    /// The level of a type's sort, unless only the type of a variable would tell.
    fn level_of_type(&mut self, ty: Term) -> Option<Term> {
        self.eval.step();
        let sort = match self.eval.node(ty) {
            _ if self.eval.options.type_in_type => return Some(Term::LEVEL_ZERO),
            Node::Universe(_, level) => return Some(self.eval.level_plus(level, 1)),
            Node::Pi(_, domain, codomain) => {
                let [this, that] = [domain, codomain].map(|part| nested!(self.eval, self.level_of_type(part)));
                return Some(self.eval.level_max(0, [this?, that?])).filter(|&level| self.eval.loose(level) == 0);
            }
            _ => self.eval.type_of_neutral(Context::EMPTY, ty).ok()?,
        };
        let sort = self.eval.whnf(sort);
        if let Node::Universe(_, level) = self.eval.node(sort) { Some(level) } else { None }
    }

    /// As in Agda, a rule applies only if each of its own variables has got a value.
    fn finish(&mut self, telescope: Term, optional: u32) -> Matched {
        for (level, value) in std::mem::take(&mut self.spare) {
            if self.values[level as usize].term() == Term::NONE {
                self.values[level as usize] = value.into();
            }
        }
        if self.values.contains(&Term::NONE.into()) {
            self.find_levels(telescope);
        }
        let missing = self.values.iter_mut().take(optional as usize).filter(|value| value.term() == Term::NONE);
        missing.for_each(|value| *value = Term::UNKNOWN.into());
        if self.values.contains(&Term::NONE.into()) {
            return Err(Stuck::Rigid);
        }
        for Check { pattern, bound, subject } in std::mem::take(&mut self.checks) {
            let expected = self.eval.substitute(pattern, self.values);
            let expected = self.eval.instantiate_all(expected, &bound);
            let ty = self.eval.as_var(pattern).and_then(|level| self.type_of_variable(telescope, level));
            self.eval.alike(expected, subject, ty)?;
        }
        Ok(())
    }

    /// Whether a variable has met two values so far that no solution of a meta makes equal.
    fn has_conflict(&mut self, telescope: Term) -> bool {
        self.values.iter_mut().filter(|value| value.term() == Term::NONE).for_each(|it| *it = Term::UNKNOWN.into());
        std::mem::take(&mut self.checks).into_iter().any(|Check { pattern, subject, .. }| {
            self.eval.as_var(pattern).is_some_and(|level| {
                let (value, ty) = (self.values[level as usize].term(), self.type_of_variable(telescope, level));
                value != Term::UNKNOWN && self.eval.alike(value, subject, ty) == Err(Stuck::Rigid)
            })
        })
    }

    fn type_of_variable(&mut self, telescope: Term, level: u32) -> Option<Term> {
        let rest = self.eval.type_at(telescope, &self.values[..level as usize]);
        if let Node::Pi(_, domain, _) = self.eval.node(rest) { Some(domain) } else { None }
    }
}
