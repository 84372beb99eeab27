//! Replacing a term wherever it occurs in the normal form of another. What holds no occurrence stays folded.

use rustc_hash::FxHashMap;

use crate::term::builtin::Builtin;
use crate::term::{Context, Elim, Node, Spine, Term, nested};
use crate::unify::{Convertible, Solver};

pub(super) struct Abstraction<'a> {
    context: Context<'a>,
    /// In normal form.
    subject: Term,
    ty: Term,
    variable: Term,
    done: FxHashMap<Term, Term>,
}

impl<'a> Abstraction<'a> {
    pub(super) fn new(
        solver: &mut Solver<'a>,
        context: Context<'a>,
        subject: Term,
        ty: Term,
        variable: Term,
    ) -> Abstraction<'a> {
        Abstraction { context, subject: solver.contract(subject), ty, variable, done: FxHashMap::default() }
    }

    pub(super) fn apply(&mut self, solver: &mut Solver<'a>, term: Term) -> Term {
        // A term cannot come to mention a variable by reducing.
        if solver.top(term) < solver.top(self.subject) {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let reduced = solver.whnf(term);
        let result = nested!(solver, self.apply_reduced(solver, reduced));
        let result = if result == reduced { term } else { result };
        self.done.insert(term, result);
        result
    }

    fn apply_reduced(&mut self, solver: &mut Solver<'a>, term: Term) -> Term {
        if let Some(rest) = self.after_subject(solver, term) {
            let elims =
                rest.iter().map(|elim| elim.argument().map_or(*elim, |argument| self.apply(solver, argument).into()));
            let elims: crate::term::Elims = elims.collect();
            return solver.apply(self.variable, &elims);
        }
        // A numeral is one literal, however it is written, and has no parts.
        if is_numeral(solver, self.subject) && is_numeral(solver, term) {
            return term;
        }
        let children = solver.children(term);
        let image = |(place, child)| match self.apply(solver, child) {
            found if found == self.variable && !self.has_subject_type(solver, term, place) => child,
            found => found,
        };
        let mut images = children.enumerate().map(image).collect::<crate::term::Terms>().into_iter();
        if images.clone().eq(solver.children(term)) {
            return term;
        }
        solver.map_children(term, |_, child, _| images.next().unwrap_or(child))
    }

    /// A constructor does not show its parameters, so it may be found at a type that is not the subject's.
    fn has_subject_type(&self, solver: &mut Solver<'a>, parent: Term, argument: usize) -> bool {
        let node = solver.node(parent);
        let (Node::Con(..), Node::Var(_, spine) | Node::Def(_, spine), 0) =
            (solver.node(self.subject), node, solver.loose(parent))
        else {
            return true;
        };
        let elims = solver.elims(spine);
        let place = (0..elims.len()).filter(|&place| elims[place].argument().is_some()).nth(argument).unwrap_or(0);
        let function = solver.extend(node.with_spine(Spine::EMPTY), &elims[..place]);
        let Ok(ty) = solver.type_of_neutral(self.context, function).map(|ty| solver.whnf(ty)) else { return true };
        !matches!(solver.node(ty), Node::Pi(_, domain, _) if solver.convertible(self.context, Term::ANY_SORT, domain, self.ty) == Convertible::No)
    }

    /// If the term is the subject with some more eliminations, those.
    fn after_subject(&self, solver: &mut Solver<'a>, term: Term) -> Option<&'a [Elim]> {
        if term == self.subject {
            return Some(&[]);
        }
        let (node, wanted) = (solver.node(term), solver.node(self.subject));
        let (front, rest): (Term, &[Elim]) = match (node.spine(), wanted.spine()) {
            (Some(spine), Some(needed)) if node.with_spine(Spine::EMPTY) == wanted.with_spine(Spine::EMPTY) => {
                let (front, rest) = solver.elims(spine).split_at_checked(solver.elims(needed).len())?;
                let spine = solver.spine(front);
                (solver.intern(node.with_spine(spine)), rest)
            }
            _ => match (node, wanted) {
                (Node::Lam(..), Node::Lam(..)) | (Node::Pi(..), Node::Pi(..)) => (term, &[]),
                (Node::Nat(_), Node::Con(head, _)) | (Node::Con(head, _), Node::Nat(_))
                    if solver.sig.is_builtin(head, Builtin::Suc) || solver.sig.is_builtin(head, Builtin::Zero) =>
                {
                    (term, &[])
                }
                _ => return None,
            },
        };
        let front = if solver.loose(front) > 0 { solver.normalise(front) } else { front };
        // The type given is no singleton, so that only what computes to the subject is taken for it.
        let met_ill_typed = std::mem::take(&mut solver.met_ill_typed);
        let is_equal = solver.loose(front) == 0
            && solver.convertible(self.context, Term::SET, front, self.subject) == Convertible::Yes;
        // The two may have different types, and then η goes wrong.
        let has_other_type = std::mem::replace(&mut solver.met_ill_typed, met_ill_typed);
        (is_equal && !has_other_type).then_some(rest)
    }
}

fn is_numeral(solver: &mut Solver<'_>, mut term: Term) -> bool {
    loop {
        solver.step();
        term = solver.whnf(term);
        match solver.node(term) {
            Node::Con(head, _) if solver.sig.is_builtin(head, Builtin::Suc) => {
                term = solver.children(term).next().unwrap_or(Term::ERROR);
            }
            Node::Con(head, _) => return solver.sig.is_builtin(head, Builtin::Zero),
            node => return matches!(node, Node::Nat(_)),
        }
    }
}
