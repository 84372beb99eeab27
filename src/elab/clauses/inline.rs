//! `INLINE` and `--auto-inline`. They change no value, but the checks see through what is inlined.

use super::lhs;

use crate::term::attribute::Induction;
use crate::term::clause::{Clause, Pattern};
use crate::term::{Def, Elim, Node, Term};
use crate::unify::{Solver, Unifier};

/// Whether `--auto-inline` takes a function: it takes nothing apart, not even a record, uses no argument twice, and
/// ignores one.
pub(crate) fn is_automatic(solver: &mut Solver<'_>, clauses: &[Clause<'_>]) -> bool {
    let [Clause { context, patterns, body: Some(body), .. }] = clauses else { return false };
    if !patterns.iter().all(|pattern| matches!(pattern, Pattern::Var(_))) {
        return false;
    }
    let body = solver.eval().zonk(*body);

    let (mut stack, mut is_used) = (vec![body], vec![false; context.len() as usize]);
    // A shared subterm with a variable ends the walk on its second visit.
    while let Some(term) = stack.pop() {
        if let Node::Var(level, _) = solver.view().node(term)
            && is_used.get_mut(level as usize).is_none_or(|is_used| std::mem::replace(is_used, true))
        {
            return false;
        }
        stack.extend(solver.view().children(term).filter(|&child| solver.view().top(child) > 0));
    }
    is_used.contains(&false)
}

/// A clause for each field, if the body, below its λs, is built by a record constructor that is marked `INLINE`.
/// A function that is itself so marked stays as it is: its callers get the constructor.
pub(crate) fn as_copatterns<'a>(solver: &mut Solver<'a>, def: Def, clause: &Clause<'a>) -> Option<Vec<Clause<'a>>> {
    let body = solver.eval().zonk(clause.body?);
    let mut core = body;
    while let Node::Lam(_, inner) = solver.view().node(core) {
        core = inner;
    }
    let Node::Con(constructor, _) = solver.view().node(core) else { return None };
    if !solver.view().sig.get(constructor).inline || solver.view().sig.get(def).inline {
        return None;
    }
    let (context, ty) = solver.eval().open_pis(clause.context, clause.ty, u32::MAX);
    let added = clause.context.len()..context.len();
    let arguments: Vec<Elim> = added.clone().map(|level| solver.eval().var(level).into()).collect();
    let body = solver.eval().apply(body, &arguments);
    let Node::Con(_, values) = solver.view().node(body) else { return None };
    let ty = solver.eval().whnf(ty);
    let found = solver.eval().as_record(ty).filter(|found| !found.record.fields.is_empty())?;
    let patterns: Vec<Pattern> = clause.patterns.iter().cloned().chain(added.map(Pattern::Var)).collect();
    let spine = lhs::values_of(solver.eval(), &patterns);
    let call = solver.eval().def(def, &spine);
    let clauses = found.record.fields.iter().zip(solver.view().elims(values)).map(|(&field, value)| {
        let field = solver.eval().sig.handle(field);
        let patterns = patterns.iter().cloned().chain([Pattern::Proj(field)]).collect();
        let ty = solver.eval().type_of_field(field, found.parameters, call);
        Clause { context, patterns, body: Some(solver.view().unwrapped(value.term())), ty, ..*clause }
    });
    Some(clauses.collect())
}

/// Whether a clause that [`as_copatterns`] has made for a field must keep its body whole. The later fields were checked
/// with that body in their types, and without η no record that is defined field by field equals it.
/// A coinductive one is taken apart anyway, or it would not be guarded.
pub(crate) fn is_relied_on<'a>(solver: &mut Solver<'a>, clause: &Clause<'a>) -> bool {
    let Some(&Pattern::Proj(field)) = clause.patterns.last() else { return false };
    let Some(info) = solver.view().sig.get(field).field() else { return false };
    let Some(constructor) = solver.view().sig.lookup(info.record).record().and_then(|it| it.constructor) else {
        return false;
    };
    let target = solver.eval().open_pis(clause.context, clause.ty, u32::MAX).1;
    let target = solver.eval().whnf(target);
    if solver
        .eval()
        .as_record(target)
        .is_none_or(|it| it.record.eta || it.record.induction == Some(Induction::Coinductive))
    {
        return false;
    }
    let constructor = solver.eval().sig.handle(constructor);
    let ty = solver.eval().type_of_def(constructor);
    let codomain =
        |&ty: &Term| if let Node::Pi(_, _, codomain) = solver.view().node(ty) { Some(codomain) } else { None };
    let own = std::iter::successors(Some(ty), codomain).nth((info.parameters + info.position) as usize);
    own.is_some_and(|ty| matches!(solver.view().node(ty), Node::Pi(binder, ..) if binder.binds))
}
