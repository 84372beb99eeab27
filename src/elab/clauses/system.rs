//! Systems: functions whose clauses each hold on a face.

use crate::diagnostic::{Fallible, Problem};
use crate::elab::Elab;
use crate::eval::Agreement;
use crate::term::clause::{Clause, Pattern, Side, Tree};
use crate::term::cube::Cube;
use crate::term::{Context, Def, Elims, Term};
use crate::unify::Goal;

/// The tree of a system whose proof of `IsOne` is the argument at `proof`. Its clauses must cover that proof's extent,
/// and agree where they overlap.
pub(super) fn build<'a>(
    elab: &mut Elab<'a>,
    def: Def,
    proof: u32,
    clauses: &[(Clause<'a>, Option<u32>)],
) -> Fallible<Tree> {
    let ty = elab.eval().type_of_def(def);
    let (context, ty) = elab.eval().open_pis(Context::EMPTY, ty, proof + 1);
    let (mut sides, mut values, mut covered) = (Vec::new(), Vec::<(Term, Term)>::new(), elab.eval().end(false));
    for (clause, body) in clauses {
        let side = side_of(elab, def, proof, clause, *body)?;
        let ends: Vec<(Term, bool)> = side.ends.iter().map(|&(slot, end)| (elab.eval().var(slot), end)).collect();
        let (face, Tree::Leaf { body, slots }) = (elab.eval().meet_of(&ends), &side.tree) else { continue };
        let variables: Elims = slots.iter().map(|&slot| elab.eval().var(slot).into()).collect();
        let value = elab.eval().body(def, *body);
        values.push((face, elab.eval().substitute(value, &variables)));
        covered = elab.eval().cube(Cube::Max, &[covered, face]);
        sides.push(side);
    }
    let extent = elab.eval().as_extent(context.get(proof).ty).filter(|_| context.len() == proof + 1);
    let extent =
        extent.ok_or_else(|| elab.error("bad-system", "the clauses of a system must have one partial type"))?;
    if !(elab.eval().entails(extent, covered) && elab.eval().entails(covered, extent)) {
        let goal = Goal::Equal { ty: elab.eval().cube(Cube::Interval, &[]), left: extent, right: covered };
        elab.require(context, goal).map_err(|mut problem| {
            (problem.code, problem.message) = ("bad-system", "these faces are not those of the type".to_owned());
            problem
        })?;
    }
    for (place, &(face, value)) in values.iter().enumerate() {
        for &(other_face, other) in &values[..place] {
            let overlap = elab.eval().cube(Cube::Min, &[face, other_face]);
            let agreement = elab.eval().agreement_on(overlap, Agreement { ty, sides: [other, value] });
            elab.require_agreement(context, agreement, "two sides of this system differ where they overlap");
        }
    }
    Ok(Tree::Intro(proof + 1, Tree::System(proof, sides.into()).into()))
}

/// The patterns after the proof become λs.
fn side_of<'a>(elab: &mut Elab<'a>, def: Def, proof: u32, clause: &Clause<'a>, body: Option<u32>) -> Fallible<Side> {
    let refusal = || Problem::error("bad-system", clause.span, "a clause of a system can match only on its face");
    let (own, later) = clause.patterns.split_at_checked(proof as usize + 1).ok_or_else(refusal)?;
    let (mut ends, mut slots) = (Vec::new(), Vec::new());
    for (slot, pattern) in (0..).zip(own) {
        match *pattern {
            Pattern::Var(level) if level as usize == slots.len() => slots.push(slot),
            Pattern::Literal(end) if let Some(end) = elab.view().as_end(end) => ends.push((slot, end)),
            Pattern::Dot(_) if slot == proof => {}
            _ => return Err(refusal()),
        }
    }
    let mut body = body.filter(|_| later.iter().all(|it| matches!(it, Pattern::Var(_)))).ok_or_else(refusal)?;
    if !later.is_empty() {
        let open = elab.eval().body(def, body);
        let function = elab.eval().lambda_over(clause.context, slots.len() as u32, open);
        body = elab.eval().sig.add_body(def, function);
    }
    Ok(Side { ends: ends.into(), tree: Tree::Leaf { body, slots: slots.into() } })
}
