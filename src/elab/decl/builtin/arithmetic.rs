//! The operations on naturals: a function may compute natively only if its clauses define that very operation.

use std::str::SplitWhitespace;

use super::{make_primitive, required, types, unfit};
use crate::diagnostic::{Fallible, Problem};
use crate::scope::ast::Hiding;
use crate::term::builtin::{Builtin, Primitive};
use crate::term::{Context, Def, Elims, Term};
use crate::unify::{Convertible, Solver};

const VARIABLES: [&str; 4] = ["k", "m", "n", "j"];

/// The systems of equations of which the function `f` must satisfy one, by definition. They are in prefix notation.
fn systems(primitive: Primitive) -> &'static [&'static [&'static str]] {
    match primitive {
        Primitive::NatPlus => &[&["f 0 m = m", "f s n m = s f n m"], &["f n 0 = n", "f n s m = s f n m"]],
        Primitive::NatMinus => &[&["f 0 0 = 0", "f 0 s m = 0", "f s n 0 = s n", "f s n s m = f n m"]],
        Primitive::NatTimes => &[
            &["f 0 m = 0", "f s n m = + m f n m"],
            &["f 0 m = 0", "f s n m = + f n m m"],
            &["f n 0 = 0", "f n s m = + n f n m"],
            &["f n 0 = 0", "f n s m = + f n m n"],
        ],
        Primitive::NatDivSucAux => &[&["f k m 0 j = k", "f k m s n 0 = f s k m n m", "f k m s n s j = f k m n j"]],
        Primitive::NatModSucAux => &[&["f k m 0 j = k", "f k m s n 0 = f 0 m n m", "f k m s n s j = f s k m n j"]],
        Primitive::NatEquality => &[&["f 0 0 = true", "f 0 s m = false", "f s n 0 = false", "f s n s m = f n m"]],
        Primitive::NatLess => &[&["f n 0 = false", "f 0 s m = true", "f s n s m = f n m"]],
        _ => &[],
    }
}

pub(super) fn bind(solver: &mut Solver<'_>, primitive: Primitive, def: Def) -> Fallible<()> {
    if solver.sig.get(def).function().is_none() {
        return Err(unfit(solver, def, "must be a function to be this builtin"));
    }
    let ty = types::of_primitive(solver, primitive)?;
    types::check(solver, def, ty)?;
    let (arguments, result) = solver.open_pis(Context::EMPTY, ty, u32::MAX);
    let mut context = Context::EMPTY;
    for name in VARIABLES {
        types::assume(solver, &mut context, Hiding::Visible, name, arguments.get(0).ty);
    }
    let reader = Reader { def, arity: arguments.len() };
    let mut complaint = None;
    for system in systems(primitive) {
        let mut failure = None;
        for equation in *system {
            let mut words = equation.split_whitespace();
            let (left, right) = (reader.term(solver, &mut words)?, reader.term(solver, &mut words)?);
            if solver.convertible(context, result, left, right) != Convertible::Yes {
                failure = failure.or(Some((left, right)));
            }
        }
        if failure.is_none() {
            return make_primitive(solver, primitive, def);
        }
        complaint = complaint.or(failure);
    }
    let needed = complaint.map(|(left, right)| (solver.show(context, left), solver.show(context, right)));
    let problem = unfit(solver, def, "is not defined by the equations of this builtin");
    Err(needed
        .into_iter()
        .fold(problem, |problem, (left, right)| Problem::note(problem, format!("needed: {left} = {right}"))))
}

struct Reader {
    def: Def,
    arity: u32,
}

impl Reader {
    fn term(&self, solver: &mut Solver<'_>, words: &mut SplitWhitespace<'_>) -> Fallible<Term> {
        let word = words.find(|&word| word != "=").unwrap_or_default();
        if let Some(level) = VARIABLES.iter().position(|&variable| variable == word) {
            return Ok(solver.var(level as u32));
        }
        let (head, arity) = match word {
            "0" => (required(solver, Builtin::Zero)?, 0),
            "s" => (required(solver, Builtin::Suc)?, 1),
            "true" => (required(solver, Builtin::True)?, 0),
            "false" => (required(solver, Builtin::False)?, 0),
            "+" => (required(solver, Builtin::Primitive(Primitive::NatPlus))?, 2),
            _ => (self.def, self.arity),
        };
        let arguments: Elims = (0..arity).map(|_| Ok(self.term(solver, words)?.into())).collect::<Fallible<_>>()?;
        let is_constructor = solver.sig.get(head).constructor().is_some();
        Ok(if is_constructor { solver.con(head, &arguments) } else { solver.def(head, &arguments) })
    }
}
