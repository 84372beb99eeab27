//! The operations on naturals: a function may compute natively only if its clauses define that very operation.

use std::str::SplitWhitespace;

use super::{Site, make_primitive, required, types, unfit};
use crate::diagnostic::{Fallible, Problem};
use crate::term::builtin::{Builtin, Primitive};
use crate::term::modality::Hiding;
use crate::term::{Context, Def, Elims, Term};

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

pub(super) fn bind(site: &mut Site<'_, '_>, primitive: Primitive, def: Def) -> Fallible<()> {
    if site.sig.get(def).function().is_none() {
        return Err(unfit(site, def, "must be a function to be this builtin"));
    }
    let ty = types::of_primitive(site, primitive)?;
    types::check(site, def, ty)?;
    let (arguments, result) = site.open_pis(Context::EMPTY, ty, u32::MAX);
    let mut context = Context::EMPTY;
    for name in VARIABLES {
        types::assume(site, &mut context, Hiding::Visible, name, arguments.get(0).ty);
    }
    let reader = Reader { def, arity: arguments.len() };
    let mut complaint = None;
    for system in systems(primitive) {
        let mut failure = None;
        for equation in *system {
            let mut words = equation.split_whitespace();
            let (left, right) = (reader.term(site, &mut words)?, reader.term(site, &mut words)?);
            if !site.equal(context, result, left, right) {
                failure = failure.or(Some((left, right)));
            }
        }
        if failure.is_none() {
            return make_primitive(site, primitive, def);
        }
        complaint = complaint.or(failure);
    }
    let needed = complaint.map(|(left, right)| (site.show(context, left), site.show(context, right)));
    let problem = unfit(site, def, "is not defined by the equations of this builtin");
    Err(needed
        .into_iter()
        .fold(problem, |problem, (left, right)| Problem::note(problem, format!("needed: {left} = {right}"))))
}

struct Reader {
    def: Def,
    arity: u32,
}

impl Reader {
    fn term(&self, site: &mut Site<'_, '_>, words: &mut SplitWhitespace<'_>) -> Fallible<Term> {
        let word = words.find(|&word| word != "=").unwrap_or_default();
        if let Some(level) = VARIABLES.iter().position(|&variable| variable == word) {
            return Ok(site.var(level as u32));
        }
        let (head, arity) = match word {
            "0" => (required(site, Builtin::Zero)?, 0),
            "s" => (required(site, Builtin::Suc)?, 1),
            "true" => (required(site, Builtin::True)?, 0),
            "false" => (required(site, Builtin::False)?, 0),
            "+" => (required(site, Builtin::Primitive(Primitive::NatPlus))?, 2),
            _ => (self.def, self.arity),
        };
        let arguments: Elims = (0..arity).map(|_| Ok(self.term(site, words)?.into())).collect::<Fallible<_>>()?;
        let is_constructor = site.sig.get(head).constructor().is_some();
        Ok(if is_constructor { site.con(head, &arguments) } else { site.def(head, &arguments) })
    }
}
