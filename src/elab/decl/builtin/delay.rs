//! `∞`, `♯` and `♭`: three postulates that become a coinductive record, its constructor and its field.

use super::{record, require_postulate, required, types, unfit};
use crate::diagnostic::Fallible;
use crate::scope::ast::{Hiding, Induction, Occurrence};
use crate::term::builtin::Builtin;
use crate::term::definition::{Constructor, Field, Kind, Record};
use crate::term::{Context, Def};
use crate::unify::Solver;

/// The level and the type.
const PARAMETERS: u32 = 2;

pub(super) fn bind(solver: &mut Solver<'_>, builtin: Builtin, def: Def) -> Fallible<()> {
    require_postulate(solver, def)?;
    if solver.sig.name(def).file != solver.sig.file {
        return Err(unfit(solver, def, "must be declared in this file to be this builtin"));
    }
    let (levels, mut context) = (types::applied(solver, Builtin::Level, &[])?, Context::EMPTY);
    let level = types::assume(solver, &mut context, Hiding::Hidden, "a", levels);
    let sort = solver.set(level);
    let rest = if builtin == Builtin::Delayed {
        types::function(solver, &[sort], sort)
    } else {
        let ty = types::assume(solver, &mut context, Hiding::Hidden, "A", sort);
        let former = required(solver, Builtin::Delayed)?;
        let delayed = solver.def(former, &[level.into(), ty.into()]);
        let [from, to] = if builtin == Builtin::Delay { [ty, delayed] } else { [delayed, ty] };
        types::function(solver, &[from], to)
    };
    let expected = solver.pi_over(context, 0, rest);
    types::check(solver, def, expected)?;
    record(solver, builtin, def)?;
    if builtin == Builtin::Force { make_record(solver, def) } else { Ok(()) }
}

fn make_record(solver: &mut Solver<'_>, field: Def) -> Fallible<()> {
    let (former, constructor) = (required(solver, Builtin::Delayed)?, required(solver, Builtin::Delay)?);
    let [owner, delay, force] = [former, constructor, field].map(|def| solver.sig.name(def));
    if owner.file != force.file || delay.file != force.file {
        return Err(unfit(solver, field, "must be declared in the file of INFINITY and SHARP to be this builtin"));
    }
    solver.sig.update(former, |definition| {
        definition.occurrences = vec![Occurrence::Unused, Occurrence::Guarded];
        definition.unused.clear();
        definition.kind = Kind::Record(Record {
            parameters: PARAMETERS,
            constructor: Some(delay),
            fields: vec![force],
            eta: false,
            eta_is_declared: true,
            induction: Some(Induction::Coinductive),
            pattern: false,
            recursive: false,
            unguarded: false,
        });
    });
    let info =
        Constructor { owner, position: 0, parameters: PARAMETERS, arity: 1, forced: Vec::new(), is_large: false };
    solver.sig.update(constructor, |definition| definition.kind = Kind::Constructor(info));
    // Any type may lead back to itself through `∞`, so `♭` always counts as an observation.
    let info = Field {
        record: owner,
        position: 0,
        parameters: PARAMETERS,
        hiding: Hiding::Visible,
        overlap: false,
        recursive: true,
    };
    solver.sig.update(field, |definition| definition.kind = Kind::Field(info));
    solver.forget_reductions();
    Ok(())
}
