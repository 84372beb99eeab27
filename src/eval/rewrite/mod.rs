//! Rewrite rules, which reduction tries where a function's clauses do not apply, and on postulates and constructors.
//!
//! A left-hand side is an ordinary term over the rule's variables. Matching sees no context, so what it finds holds
//! in every context and can be cached. The price is that it does not know the types of the subject's variables.

mod equal;
mod form;
mod index;
mod matching;
mod parts;

pub(crate) use form::{Equation, Flaw};
pub(crate) use parts::Part;

use super::matching::is_irrefutable;
use super::{Eval, Stuck};
use crate::term::builtin::Primitive;
use crate::term::clause::Tree;
use crate::term::definition::Progress;
use crate::term::name::QName;
use crate::term::rules::Rule;
use crate::term::symbol::Symbol;
use crate::term::{Def, Elim, Elims, Node, Spine, Term};

/// What restricts the use of rules for a while.
#[derive(Default)]
pub(super) struct Restrictions {
    /// Rules of a module that is being checked, by holder, each with the values of that module's parameters.
    parameters: Vec<(QName, Spine)>,
    /// Only abbreviations unfold, so that left-hand sides can be compared as they are written.
    pub(super) is_inert: bool,
}

impl Stuck {
    /// Why a term is stuck if two ways forward are, for these reasons.
    pub(super) fn or(self, other: Stuck) -> Stuck {
        match (self, other) {
            // A generalised variable is never solved, and is older than the holes around it.
            (Stuck::Meta(this), Stuck::Meta(that)) => Stuck::Meta(this.max(that)),
            (meta @ Stuck::Meta(_), _) | (_, meta @ Stuck::Meta(_)) => meta,
            (Stuck::Pending, _) | (_, Stuck::Pending) => Stuck::Pending,
            (Stuck::Partial, _) | (_, Stuck::Partial) => Stuck::Partial,
            (Stuck::Rigid, Stuck::Rigid) => Stuck::Rigid,
        }
    }
}

impl<'a> Eval<'a> {
    #[inline(always)]
    pub(crate) fn has_rules(&self, head: Def) -> bool {
        !self.sig.rules.is_empty() && self.sig.rules.shelf(self.sig.name(head)).is_some()
    }

    pub(crate) fn is_matchable(&self, def: Def) -> bool {
        self.sig.rules.matchable.contains(&self.sig.name(def))
    }

    /// Inside its module a rule is about the module's parameters alone, as in Agda. That is never needed for
    /// soundness, since the rule is proved for all their values. Returns the restrictions that held before.
    pub(crate) fn fix_rule_parameters(&mut self, parameters: Vec<(QName, Spine)>) -> Vec<(QName, Spine)> {
        if parameters != self.restrictions.parameters {
            self.forget_reductions();
        }
        std::mem::replace(&mut self.restrictions.parameters, parameters)
    }

    /// Switches all reduction off but that of abbreviations, or on again. Returns the setting that held before.
    pub(crate) fn set_inert(&mut self, is_inert: bool) -> bool {
        self.forget_reductions();
        std::mem::replace(&mut self.restrictions.is_inert, is_inert)
    }

    /// One step by a clause, or else by the first rule that matches.
    #[cold]
    pub(super) fn unfold_or_rewrite(&mut self, head: Def, spine: Spine) -> Result<Term, Stuck> {
        let (name, definition) = (self.sig.name(head), self.sig.get(head));
        if self.restrictions.is_inert && !self.is_abbreviation(head) {
            return Err(Stuck::Rigid);
        }
        let mut stuck = match self.unfold_by_clauses(head, spine) {
            Err(stuck) if definition.function().is_none_or(|it| it.progress != Progress::Diverging) => stuck,
            result => return result,
        };
        let node = if definition.constructor().is_some() { Node::Con(head, spine) } else { Node::Def(head, spine) };
        let term = self.intern(node);
        for number in self.candidates(name, spine).into_iter().rev() {
            match self.rewrite_by(self.sig.rules.all()[number as usize], term) {
                Ok(result) => return Ok(result),
                Err(reason) => stuck = stuck.or(reason),
            }
        }
        Err(stuck)
    }

    fn is_abbreviation(&self, def: Def) -> bool {
        let Some(function) = self.sig.get(def).function().filter(|_| !self.has_rules(def)) else { return false };
        let body = function.tree.as_deref().map(|tree| if let Tree::Intro(_, rest) = tree { rest } else { tree });
        body.is_some_and(is_irrefutable) || function.primitive.is_some_and(Primitive::is_on_levels)
    }

    fn rewrite_by(&mut self, rule: Rule, term: Term) -> Result<Term, Stuck> {
        let holder = self.sig.handle(rule.holder);
        let [left, right] = [Rule::LEFT, Rule::RIGHT].map(|side| self.body(holder, side));
        let fixed = self.restrictions.parameters.iter().find(|&&(known, _)| known == rule.holder);
        let fixed = fixed.map_or(&[][..], |&(_, values)| self.elims(values));
        self.step();
        let (term, telescope) = (self.zonk(term), self.type_of_def(holder));
        // Loose indices become fresh levels for the while.
        let first = fixed.iter().map(|value| self.top(value.term())).fold(self.top(term), u32::max);
        let count = self.loose(term);
        let variables = &self.variables(first + count)[first as usize..];
        let subject = self.instantiate_all(term, variables);

        let mut values = Elims::from_slice(fixed);
        values.resize(rule.variables as usize, Term::NONE.into());
        let rest = self.match_call(left, subject, (telescope, rule.parameters), &mut values)?;
        let right = self.zonk(right);
        let result = self.substitute(right, &values);
        let result = self.apply(result, rest);

        let result = self.close_lambdas(first, &vec![Symbol::UNDERSCORE; count as usize], result);
        Ok((0..count).fold(result, |term, _| if let Node::Lam(_, body) = self.node(term) { body } else { term }))
    }

    /// The eliminations of an application.
    pub(crate) fn elims_of(&self, term: Term) -> &'a [Elim] {
        self.elims(self.node(term).spine().unwrap_or(Spine::EMPTY))
    }

    /// The definition or constructor at the head of an application.
    pub(crate) fn head_name(&self, term: Term) -> Option<Def> {
        match self.node(term) {
            Node::Def(def, _) | Node::Con(def, _) => Some(def),
            _ => None,
        }
    }
}
