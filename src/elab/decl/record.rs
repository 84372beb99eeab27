//! Record types: the constructor, the projections, and the context of the record's module.

use super::data::{Head, constructor_parameters, erased_from, indices_and_sort, reopen, seal_as_type};
use crate::diagnostic::{Fallible, Problem, Warning};
use crate::elab::{Elab, Env};
use crate::scope::ast::{self, Hiding, Induction};
use crate::syntax::symbol::Symbol;
use crate::term::definition::{Constructor, Field, Kind, Record};
use crate::term::modality::Quantity;
use crate::term::{Binder, Elims};
use crate::unify::Goal;

/// Returns the environment of the record's module, unless an earlier error has spoilt the record.
pub(super) fn define<'a>(
    elab: &mut Elab<'a>,
    outer: &Env<'a>,
    head: Option<Head<'a>>,
    declared: &'a ast::Record<'a>,
) -> Fallible<Option<Env<'a>>> {
    let Some(head) = head else {
        elab.skip();
        return Ok(None);
    };
    let head = reopen(elab, outer, head, declared.parameters)?;
    let (indexed, sort) = indices_and_sort(elab, &head)?;
    let parameters = head.env.context.len();
    if indexed.len() > parameters {
        return Err(elab.type_error(head.env.context, "indexed-record", "a record cannot have indices", head.ty));
    }
    let is_coinductive = declared.induction == Some(Induction::Coinductive);
    let eta = declared.eta.filter(|&eta| !(eta && is_coinductive));
    if eta != declared.eta {
        elab.report(Problem::warning(
            Warning::CoinductiveEtaRecord,
            elab.span(),
            "`eta-equality` is ignored in a coinductive record",
        ));
    }
    let mut fields = head.env;
    fields.stage = fields.stage.under(Quantity::Erased);
    elab.bind_telescope(&mut fields, declared.telescope)?;
    elab.flush();
    let variables = fields.context.variables_from(parameters);
    let named = elab.source.name(declared.constructor).filter(|_| declared.has_named_constructor);
    let place = named.map_or(elab.span(), |constructor| constructor.span);
    for (level, variable) in (parameters..).zip(&variables).filter(|_| !declared.no_universe_check) {
        let goal = Goal::TypeFits(variable.ty, sort);
        if let Err(problem) = elab.at(place, |elab| elab.require(fields.context.prefix(level), goal)) {
            elab.report(problem);
        }
    }
    elab.eval().sig.update(head.def, |definition| definition.no_universe_check = declared.no_universe_check);
    let record = Record {
        parameters,
        constructor: Some(declared.constructor),
        fields: declared.fields.iter().map(|field| field.name).collect(),
        eta: eta == Some(true) || elab.options.relaxed.eta_for_all_records,
        eta_is_declared: eta.is_some(),
        induction: declared.induction,
        pattern: declared.pattern && !is_coinductive,
        recursive: false,
        unguarded: false,
    };
    elab.eval().sig.update(head.def, |definition| definition.kind = Kind::Record(record));
    let sealing = seal_as_type(elab, elab.view().sealing());
    let own = elab.eval().variables(parameters);
    let ty = elab.eval().def(head.def, own);
    let info = Constructor::new(declared.name, 0, parameters, variables.len() as u32);
    let mut definition = elab.describe_definition(outer, declared.constructor, "", Kind::Constructor(info));
    definition.modality = head.env.stage.quantity().into();
    let whole = elab.eval().pi_over(fields.context, parameters, ty);
    elab.declare(
        declared.constructor,
        definition,
        constructor_parameters(elab, &head, outer.context.len(), elab.options.erasure),
        whole,
    );

    let mut inside = head.env;
    inside.context = constructor_parameters(elab, &head, 0, elab.options.erase_record_parameters);
    // The module of a record whose values are all equal can be applied to an irrelevant one.
    let relevance = variables
        .iter()
        .map(|field| field.binder.relevance())
        .min()
        .filter(|_| !is_coinductive && declared.eta != Some(false));
    let binder = Binder::new(Hiding::Visible, relevance.unwrap_or_default(), Symbol::new("r"));
    let projecting = if elab.options.erasure { erased_from(elab, inside.context, 0) } else { inside.context };
    let projecting = projecting.push(elab.arena, binder, ty);
    let value = inside.assume(elab.eval(), binder, ty);
    elab.enter_section(&mut inside, declared.section);
    let mut values = Elims::from_slice(own);
    for (position, (field, variable)) in (0..).zip(declared.fields.iter().zip(variables)) {
        let info = Field {
            record: declared.name,
            position,
            parameters,
            hiding: variable.binder.hiding,
            overlap: field.overlap,
            recursive: false,
        };
        let mut definition = elab.describe_definition(&inside, field.name, "", Kind::Field(info));
        definition.modality = variable.binder.modality.compose(inside.stage.quantity().into());
        let field_type = elab.eval().zonk(variable.ty);
        let field_type = elab.eval().substitute(field_type, &values);
        let def = elab.declare(field.name, definition, projecting, field_type);
        values.push(elab.eval().project(value, def).into());
    }
    elab.eval().set_sealing(sealing);
    Ok(Some(inside))
}
