//! Whether a clause covers a case, and if that is undecided, what must be split.

use smallvec::SmallVec;

use crate::scope::ast::QName;
use crate::term::clause::Pattern;
use crate::term::{Def, Node, Spine, Term, nested};
use crate::unify::Solver;

/// A constructor, or else a literal.
pub(super) type Head = (Option<Def>, Term);

pub(super) fn head(pattern: &Pattern) -> Head {
    match pattern {
        Pattern::Con(constructor, _) => (Some(*constructor), Term::NONE),
        Pattern::Literal(literal) => (None, *literal),
        _ => (None, Term::NONE),
    }
}

/// The fields that a constructor of a record with η takes.
pub(super) fn eta_fields<'a>(solver: &Solver<'a>, constructor: Def) -> Option<&'a [QName]> {
    let record = solver.sig.lookup(solver.sig.get(constructor).constructor()?.owner).record()?;
    record.eta.then_some(&record.fields)
}

/// Whether matching has to look at the spine.
pub(crate) fn is_refutable(solver: &Solver<'_>, pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Var(_) | Pattern::Absurd(_) | Pattern::Dot(_) => false,
        Pattern::Literal(_) | Pattern::Proj(_) => true,
        Pattern::Con(constructor, parts) => {
            eta_fields(solver, *constructor).is_none()
                || crate::stack::grow(|| parts.iter().any(|part| is_refutable(solver, part)))
        }
    }
}

/// Whether every value matches, as with `refl`: each constructor is the only one of its type.
pub(super) fn is_exhaustive(solver: &Solver<'_>, pattern: &Pattern) -> bool {
    let Pattern::Con(constructor, parts) = pattern else { return !is_refutable(solver, pattern) };
    let Some(owner) = solver.sig.get(*constructor).constructor().map(|info| solver.sig.lookup(info.owner)) else {
        return false;
    };
    owner.data().is_none_or(|data| data.constructors.as_ref().is_some_and(|all| all.len() == 1))
        && crate::stack::grow(|| parts.iter().all(|part| is_exhaustive(solver, part)))
}

/// What stands between a clause and a case that it may cover.
#[derive(Default)]
pub(super) struct Obstacles {
    /// Variables of the case from left to right, each with what the clause wants there.
    pub(super) variables: SmallVec<[(u32, Head, *const Pattern); 4]>,
    /// The clause goes on where the case ends.
    pub(super) beyond: Option<Beyond>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Beyond {
    Argument,
    Field(Def),
}

impl Obstacles {
    /// There are none to name if the clause and the case exclude each other.
    pub(super) fn between(solver: &mut Solver<'_>, clause: &[Pattern], case: &[Pattern]) -> Option<Obstacles> {
        let mut obstacles = Obstacles::default();
        if case.iter().skip(clause.len()).any(|pattern| matches!(pattern, Pattern::Proj(_)))
            || !clause.iter().zip(case).all(|(wanted, given)| obstacles.may_match(solver, wanted, given))
        {
            return None;
        }
        let extra = clause.get(case.len()..).unwrap_or_default();
        obstacles.beyond = match extra.first() {
            Some(Pattern::Proj(field)) => Some(Beyond::Field(*field)),
            _ => extra.iter().any(|pattern| is_refutable(solver, pattern)).then_some(Beyond::Argument),
        };
        Some(obstacles)
    }

    pub(super) fn is_empty(&self) -> bool {
        self.variables.is_empty() && self.beyond.is_none()
    }

    pub(super) fn wanted_at(&self, level: u32) -> Option<Head> {
        self.variables.iter().find(|variable| variable.0 == level).map(|variable| variable.1)
    }

    fn may_match(&mut self, solver: &mut Solver<'_>, wanted: &Pattern, given: &Pattern) -> bool {
        match (wanted, given) {
            (Pattern::Proj(this), Pattern::Proj(that)) => this == that,
            (Pattern::Proj(_), _) | (_, Pattern::Proj(_)) => false,
            (Pattern::Var(_) | Pattern::Absurd(_) | Pattern::Dot(_), _) => true,
            (Pattern::Con(this, parts), Pattern::Con(that, others)) => {
                this == that
                    && nested!(solver, parts.iter().zip(others).all(|(part, it)| self.may_match(solver, part, it)))
            }
            (Pattern::Literal(this), Pattern::Literal(that)) => this == that,
            (_, Pattern::Var(level)) => {
                if is_refutable(solver, wanted) {
                    self.variables.push((*level, head(wanted), wanted));
                }
                true
            }
            (_, Pattern::Dot(value)) => self.may_match_value(solver, wanted, *value),
            _ => false,
        }
    }

    fn may_match_value(&mut self, solver: &mut Solver<'_>, wanted: &Pattern, value: Term) -> bool {
        if !is_refutable(solver, wanted) {
            return true;
        }
        let value = solver.strip_irrelevant(value);
        let value = solver.whnf(value);
        let value = solver.literal_as_constructor(value);
        match (wanted, solver.node(value)) {
            (_, Node::Var(level, Spine::EMPTY)) => self.may_match(solver, wanted, &Pattern::Var(level)),
            (Pattern::Literal(literal), _) => *literal == value,
            (Pattern::Con(this, parts), Node::Con(that, arguments)) if *this == that => {
                let mut pairs = parts.iter().zip(solver.elims(arguments));
                nested!(solver, pairs.all(|(part, argument)| self.may_match_value(solver, part, argument.term())))
            }
            _ => false,
        }
    }
}
