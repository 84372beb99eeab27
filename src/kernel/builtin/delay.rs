//! `∞`, `♯` and `♭`: three postulates that become a coinductive record, its constructor and its field.

use super::{Site, record, require_postulate, required, types, unfit};
use crate::diagnostic::Fallible;
use crate::term::attribute::Induction;
use crate::term::attribute::Occurrence;
use crate::term::builtin::Builtin;
use crate::term::definition::{Constructor, Field, Kind, Record};
use crate::term::modality::Hiding;
use crate::term::{Context, Def};

/// The level and the type.
const PARAMETERS: u32 = 2;

pub(super) fn bind(site: &mut Site<'_, '_>, builtin: Builtin, def: Def) -> Fallible<()> {
    require_postulate(site, def)?;
    if site.sig.name(def).file != site.sig.file {
        return Err(unfit(site, def, "must be declared in this file to be this builtin"));
    }
    let (levels, mut context) = (types::applied(site, Builtin::Level, &[])?, Context::EMPTY);
    let level = types::assume(site, &mut context, Hiding::Hidden, "a", levels);
    let sort = site.set(level);
    let rest = if builtin == Builtin::Delayed {
        types::function(site, &[sort], sort)
    } else {
        let ty = types::assume(site, &mut context, Hiding::Hidden, "A", sort);
        let former = required(site, Builtin::Delayed)?;
        let delayed = site.def(former, &[level.into(), ty.into()]);
        let [from, to] = if builtin == Builtin::Delay { [ty, delayed] } else { [delayed, ty] };
        types::function(site, &[from], to)
    };
    let expected = site.pi_over(context, 0, rest);
    types::check(site, def, expected)?;
    record(site, builtin, def)?;
    if builtin == Builtin::Force { make_record(site, def) } else { Ok(()) }
}

fn make_record(site: &mut Site<'_, '_>, field: Def) -> Fallible<()> {
    let (former, constructor) = (required(site, Builtin::Delayed)?, required(site, Builtin::Delay)?);
    let [owner, delay, force] = [former, constructor, field].map(|def| site.sig.name(def));
    if owner.file != force.file || delay.file != force.file {
        return Err(unfit(site, field, "must be declared in the file of INFINITY and SHARP to be this builtin"));
    }
    site.sig.update(former, |definition| {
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
    let info = Constructor::new(owner, 0, PARAMETERS, 1);
    site.sig.update(constructor, |definition| definition.kind = Kind::Constructor(info));
    // Any type may lead back to itself through `∞`, so `♭` always counts as an observation.
    let info = Field {
        record: owner,
        position: 0,
        parameters: PARAMETERS,
        hiding: Hiding::Visible,
        overlap: false,
        recursive: true,
    };
    site.sig.update(field, |definition| definition.kind = Kind::Field(info));
    site.forget_reductions();
    Ok(())
}
