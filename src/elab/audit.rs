//! For the property tests: the kernel types a block's metas and constraints, finished or not.

use crate::elab::Elab;
use crate::kernel;
use crate::syntax::symbol::Symbol;
use crate::term::definition::{Definition, Kind};
use crate::term::{Context, Meta, Term};
use crate::unify::{Goal, Unifier};

pub(super) fn block(elab: &mut Elab<'_>, first_meta: u32) {
    let metas: Vec<Meta> = (first_meta..elab.solver.meta_count()).map(Meta).collect();
    let (solved, unsolved): (Vec<Meta>, _) = metas.into_iter().partition(|&meta| elab.view().is_solved(meta));
    let speculation = elab.eval().begin_speculation();
    unsolved.iter().for_each(|&meta| assume(elab, meta));

    let mut claims = Vec::new();
    for meta in solved {
        let info = elab.solver.meta_info(meta);
        claims.extend(elab.view().solution(meta).map(|value| (info.context, value, info.ty)));
    }
    for constraint in elab.solver.stuck_from(0) {
        if let Goal::Equal { ty, left, right } = constraint.goal {
            claims.extend([left, right].map(|side| (constraint.context, side, ty)));
        }
    }
    for clause in elab.block.members.iter().flat_map(|member| &member.clauses) {
        claims.extend(clause.body.map(|body| (clause.context, body, clause.ty)));
    }
    // As in Agda, what is solved under a postponed equation between domains is well typed only given that equation.
    let is_conditional = std::mem::take(&mut elab.solver.has_assumed_domains) && !elab.solver.stuck_from(0).is_empty();
    for (context, term, ty) in claims {
        assert!(elab.view().top(term) <= context.len() && elab.view().loose(term) == 0, "a term is out of scope");
        if !is_conditional
            && !is_spoilt(elab, context, [term, ty])
            && let Err(problem) = kernel::judgement(elab.eval(), context, term, ty)
        {
            elab.problems.push(*problem);
        }
    }

    unsolved.iter().for_each(|&meta| elab.eval().set_solution(meta, Term::NONE));
    elab.eval().end_speculation(speculation);
}

/// Makes an unsolved meta a constant. One that stands for a type of any sort is taken to be small.
fn assume(elab: &mut Elab<'_>, meta: Meta) {
    let (info, name, symbol) =
        (elab.solver.meta_info(meta), elab.eval().sig.fresh_name(), Symbol::new(&format!("?{}", meta.0)));
    let ty = elab.eval().pi_over(info.context, 0, if info.ty == Term::ANY_SORT { Term::SET } else { info.ty });
    let def = elab.eval().sig.declare(name, Definition::new(symbol, symbol, info.span, Kind::Postulate), ty);
    let arguments = elab.eval().variables(info.context.len());
    let value = elab.eval().def(def, arguments);
    elab.eval().set_solution(meta, value);
}

/// Whether a reported error has left its mark in the terms or their context.
fn is_spoilt<'a>(elab: &mut Elab<'a>, context: Context<'a>, terms: [Term; 2]) -> bool {
    let mut stack: Vec<Term> = context.iter_back().map(|(_, variable)| variable.ty).chain(terms).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(term) = stack.pop() {
        let term = elab.eval().zonk(term);
        if seen.insert(term) {
            stack.extend(elab.view().children(term));
        }
    }
    seen.iter().any(|term| term.is_blank())
}
