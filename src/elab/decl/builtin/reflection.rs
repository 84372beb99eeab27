//! The builtins of reflection: each is checked against its row in [`Reflected`]'s table, at the lowest universe.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use super::{record, require_postulate, types, unfit};
use crate::diagnostic::Fallible;
use crate::scope::ast::Hiding;
use crate::term::builtin::Builtin;
use crate::term::reflected::{Demand, Reflected};
use crate::term::symbol::Symbol;
use crate::term::{Context, Def, Family, Node, Term};
use crate::unify::Solver;

pub(super) fn bind(solver: &mut Solver<'_>, builtin: Reflected, def: Def) -> Fallible<()> {
    let own = solver.type_of_def(def);
    match builtin.demand() {
        Demand::Typed(text) => {
            // Literals are distinct, and are all that inhabits their types, only if nothing else can.
            if matches!(builtin, Reflected::Name | Reflected::Meta | Reflected::Tc) {
                require_postulate(solver, def)?;
            }
            let expected = read_all(solver, text)?.1[0];
            types::check_instance(solver, Context::EMPTY, def, own, expected)?;
        }
        Demand::Constructor(owner, text) => {
            let takes_type = matches!(owner, Reflected::Arg | Reflected::Abs);
            let (context, mut parts) =
                read_all(solver, &format!("{text} {owner:?} {}", if takes_type { "A" } else { "" }))?;
            let target = parts.pop().unwrap_or(Term::ERROR);
            let former = solver.whnf(target);
            let home = solver.sig.get(def).constructor().map(|constructor| constructor.owner);
            if !matches!(solver.node(former), Node::Def(former, _) if Some(solver.sig.name(former)) == home) {
                return Err(unfit(solver, def, &format!("must be a constructor of BUILTIN {}", owner.pragma())));
            }
            if Reflected::ALL.iter().any(|&other| other != builtin && solver.sig.is_builtin(def, other.into())) {
                return Err(unfit(solver, def, "cannot be two constructors of the type"));
            }
            let (expected, parameters) =
                (types::function(solver, &parts, target), types::parameters_of(solver, target));
            let actual = solver.type_of_constructor(def, parameters);
            types::check_instance(solver, context, def, actual, expected)?;
        }
        Demand::Operation(text) => {
            require_postulate(solver, def)?;
            let (context, mut parts) = read_all(solver, text)?;
            let result = types::applied(solver, Reflected::Tc.into(), parts.pop().as_slice())?;
            let expected = types::function(solver, &parts, result);
            let expected = solver.pi_over(context, 0, expected);
            types::check_instance(solver, Context::EMPTY, def, own, expected)?;
        }
    }
    record(solver, builtin.into(), def)
}

/// The type that a text in the table's notation stands for. It mentions no type variable.
pub(crate) fn type_named(solver: &mut Solver<'_>, text: &str) -> Fallible<Term> {
    read(solver, &mut text.split_whitespace().peekable())
}

/// The types of a text, and the context of the type variables that they mention.
fn read_all<'a>(solver: &mut Solver<'a>, text: &str) -> Fallible<(Context<'a>, Vec<Term>)> {
    let mut context = Context::EMPTY;
    let large = solver.intern(Node::Omega(Family::Set, 0));
    for (variable, sort) in [("A", Term::SET), ("B", Term::SET), ("Large", large)] {
        if text.split_whitespace().any(|word| word == variable) {
            types::assume(solver, &mut context, Hiding::Hidden, variable, sort);
        }
    }
    let (mut words, mut parts) = (text.split_whitespace().peekable(), Vec::new());
    while words.peek().is_some() {
        parts.push(read(solver, &mut words)?);
    }
    Ok((context, parts))
}

fn read(solver: &mut Solver<'_>, words: &mut Peekable<SplitWhitespace<'_>>) -> Fallible<Term> {
    let word = words.next().unwrap_or_default();
    let (builtin, arguments) = match word {
        "Set" => return Ok(Term::SET),
        "A" | "Large" => return Ok(solver.var(0)),
        "B" => return Ok(solver.var(1)),
        "Telescope" => return type_named(solver, "List Pair String Arg Term"),
        "→" => {
            let (domain, codomain) = (read(solver, words)?, read(solver, words)?);
            return Ok(types::function(solver, &[domain], codomain));
        }
        "Pair" => {
            let (first, second) = (read(solver, words)?, read(solver, words)?);
            (Builtin::Sigma, vec![first, solver.lam(Symbol::UNDERSCORE, second)])
        }
        "List" => (Builtin::List, vec![read(solver, words)?]),
        "Bool" => (Builtin::Bool, vec![]),
        "Char" => (Builtin::Char, vec![]),
        "Float" => (Builtin::Float, vec![]),
        "Nat" => (Builtin::Natural, vec![]),
        "String" => (Builtin::String, vec![]),
        "Unit" => (Builtin::Unit, vec![]),
        "Word" => (Builtin::Word, vec![]),
        _ => match Reflected::named(word) {
            Some(former @ (Reflected::Arg | Reflected::Abs | Reflected::Tc)) => {
                (former.into(), vec![read(solver, words)?])
            }
            Some(former) => (former.into(), vec![]),
            None => unreachable!("the table of reflection has no type `{word}`"),
        },
    };
    types::applied(solver, builtin, &arguments)
}
