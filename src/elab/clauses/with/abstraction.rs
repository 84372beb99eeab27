//! Replacing a term wherever it occurs in the normal form of another. What holds no occurrence stays folded.

use rustc_hash::FxHashMap;

use crate::eval::Eval;
use crate::term::builtin::Builtin;
use crate::term::{Context, Def, Elim, Node, Spine, Term, nested};
use crate::unify::{Convertible, Solver, Unifier};

pub(super) struct Abstraction<'a> {
    context: Context<'a>,
    /// In normal form.
    pub(super) subject: Term,
    /// The least context that a term with the subject in it needs.
    floor: u32,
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
        let subject = solver.eval().contract(subject);
        let floor = floor_of(solver, subject);
        Abstraction { context, subject, floor, ty, variable, done: FxHashMap::default() }
    }

    pub(super) fn apply(&mut self, solver: &mut Solver<'a>, term: Term) -> Term {
        // A term cannot come to mention a variable by reducing.
        if solver.view().top(term) < self.floor {
            return term;
        }
        if let Some(&known) = self.done.get(&term) {
            return known;
        }
        let reduced = solver.eval().whnf(term);
        let call =
            call_by_fields(solver.eval(), term, reduced).filter(|_| self.after_subject(solver, reduced).is_none());
        let reduced = call.unwrap_or(reduced);
        let result = nested!(solver.eval(), self.apply_reduced(solver, reduced));
        let result = if result == reduced { term } else { result };
        self.done.insert(term, result);
        result
    }

    fn apply_reduced(&mut self, solver: &mut Solver<'a>, term: Term) -> Term {
        if let Some(rest) = self.after_subject(solver, term) {
            let elims =
                rest.iter().map(|elim| elim.argument().map_or(*elim, |argument| self.apply(solver, argument).into()));
            let elims: crate::term::Elims = elims.collect();
            return solver.eval().apply(self.variable, &elims);
        }
        // A numeral is one literal, however it is written, and has no parts.
        if is_numeral(solver, self.subject) && is_numeral(solver, term) {
            return term;
        }
        let children = solver.view().children(term);
        let image = |(place, child)| match self.apply(solver, child) {
            found if found == self.variable && !self.has_subject_type(solver, term, place) => child,
            found => found,
        };
        let mut images = children.enumerate().map(image).collect::<crate::term::Terms>().into_iter();
        if images.clone().eq(solver.view().children(term)) {
            return term;
        }
        solver.eval().map_children(term, |_, child, _| images.next().unwrap_or(child))
    }

    /// A constructor does not show its parameters, so it may be found at a type that is not the subject's.
    fn has_subject_type(&self, solver: &mut Solver<'a>, parent: Term, argument: usize) -> bool {
        let node = solver.view().node(parent);
        let (Node::Con(..), Node::Var(_, spine) | Node::Def(_, spine), 0) =
            (solver.view().node(self.subject), node, solver.view().loose(parent))
        else {
            return true;
        };
        let elims = solver.view().elims(spine);
        let place = (0..elims.len()).filter(|&place| elims[place].argument().is_some()).nth(argument).unwrap_or(0);
        let function = solver.eval().extend(node.with_spine(Spine::EMPTY), &elims[..place]);
        let Ok(ty) = solver.eval().type_of_neutral(self.context, function).map(|ty| solver.eval().whnf(ty)) else {
            return true;
        };
        !matches!(solver.view().node(ty), Node::Pi(_, domain, _) if solver.convertible(self.context, Term::ANY_SORT, domain, self.ty) == Convertible::No)
    }

    /// If the term is the subject with some more eliminations, those.
    fn after_subject(&self, solver: &mut Solver<'a>, term: Term) -> Option<&'a [Elim]> {
        if term == self.subject {
            return Some(&[]);
        }
        let (node, wanted) = (solver.view().node(term), solver.view().node(self.subject));
        let (front, rest): (Term, &[Elim]) = match (node.spine(), wanted.spine()) {
            (Some(spine), Some(needed)) if node.with_spine(Spine::EMPTY) == wanted.with_spine(Spine::EMPTY) => {
                let (front, rest) = solver.view().elims(spine).split_at_checked(solver.view().elims(needed).len())?;
                let spine = solver.eval().spine(front);
                (solver.eval().intern(node.with_spine(spine)), rest)
            }
            _ => match (node, wanted) {
                (Node::Lam(..), Node::Lam(..)) | (Node::Pi(..), Node::Pi(..)) => (term, &[]),
                (Node::Nat(_), Node::Con(head, _)) | (Node::Con(head, _), Node::Nat(_))
                    if solver.view().sig.is_builtin(head, Builtin::Suc)
                        || solver.view().sig.is_builtin(head, Builtin::Zero) =>
                {
                    (term, &[])
                }
                _ => return None,
            },
        };
        let front = if solver.view().loose(front) > 0 { solver.eval().normalise(front) } else { front };
        let met_ill_typed = std::mem::take(&mut solver.eval().met_ill_typed);
        let is_equal = solver.view().loose(front) == 0 && solver.have_one_form(self.context, front, self.subject);
        // The two may have different types, and then η goes wrong.
        let has_other_type = std::mem::replace(&mut solver.eval().met_ill_typed, met_ill_typed);
        (is_equal && !has_other_type).then_some(rest)
    }
}

/// The call at which Agda stops on the way from a term to its weak-head form, if that is a record with η. It defines a
/// function by a record expression field by field, so its normal forms show no field until that is projected.
pub(super) fn call_by_fields(eval: &mut Eval<'_>, term: Term, reduced: Term) -> Option<Term> {
    let Node::Con(constructor, _) = eval.node(reduced) else { return None };
    eval.eta_record_of(constructor)?;
    let mut call = eval.resolve(term);
    while let Node::Def(def, spine) = eval.node(call) {
        let is_projected = eval.elims(spine).iter().any(|elim| elim.field().is_some());
        if !is_projected && eval.sig.get(def).function().is_some_and(|function| function.is_by_fields) {
            return Some(call);
        }
        let next = eval.unfold_once(call).ok()?;
        call = eval.resolve(next);
    }
    None
}

/// The normal form in which such calls stay. So do irrelevant arguments.
pub(super) fn normal_by_fields(eval: &mut Eval<'_>, term: Term, done: &mut FxHashMap<Term, Term>) -> Term {
    if let Some(&known) = done.get(&term) {
        return known;
    }
    let reduced = eval.whnf(term);
    let reduced = call_by_fields(eval, term, reduced).unwrap_or(reduced);
    let result = match eval.node(reduced) {
        Node::Irrelevant(_) => eval.zonk(reduced),
        _ => nested!(eval, eval.map_children(reduced, |eval, child, _| normal_by_fields(eval, child, done))),
    };
    done.insert(term, result);
    result
}

/// The least context that a term with this η-short subject in it needs.
pub(super) fn floor_of(solver: &Solver<'_>, subject: Term) -> u32 {
    // An occurrence may have other irrelevant arguments.
    let is_relevant = |&part: &Term| !matches!(solver.view().node(part), Node::Irrelevant(_));
    match solver.view().node(subject) {
        Node::Def(..) => {
            solver.view().children(subject).filter(is_relevant).map(|it| solver.view().top(it)).max().unwrap_or(0)
        }
        _ => solver.view().top(subject),
    }
}

/// The term, reduced wherever a function is passed a field of `root`. As in a normal form, that field then has its
/// arguments, and so the check of termination can see which clause it selects.
pub(super) fn with_calls_applied(
    solver: &mut Solver<'_>,
    root: Def,
    term: Term,
    done: &mut FxHashMap<Term, Term>,
) -> Term {
    if let Some(&known) = done.get(&term) {
        return known;
    }
    let is_field = |mut part| {
        while let Node::Lam(_, body) = solver.view().node(part) {
            part = body;
        }
        solver.view().head_name(part) == Some(root)
    };
    let passes_field =
        solver.view().head_name(term).is_some_and(|head| head != root) && solver.view().children(term).any(is_field);
    let reduced = if passes_field { solver.eval().whnf(term) } else { term };
    done.insert(term, term);
    let parts: crate::term::Terms = nested!(
        solver.eval(),
        solver.view().children(reduced).map(|part| with_calls_applied(solver, root, part, done)).collect()
    );
    let mut parts = parts.into_iter();
    let result = solver.eval().map_children(reduced, |_, part, _| parts.next().unwrap_or(part));
    done.insert(term, result);
    result
}

fn is_numeral(solver: &mut Solver<'_>, mut term: Term) -> bool {
    loop {
        solver.eval().step();
        term = solver.eval().whnf(term);
        match solver.view().node(term) {
            Node::Con(head, _) if solver.view().sig.is_builtin(head, Builtin::Suc) => {
                term = solver.view().children(term).next().unwrap_or(Term::UNKNOWN);
            }
            Node::Con(head, _) => return solver.view().sig.is_builtin(head, Builtin::Zero),
            node => return matches!(node, Node::Nat(_)),
        }
    }
}
