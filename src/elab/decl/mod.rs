//! The walk over a list of declarations.

mod body;
pub(super) mod data;
mod pragma;
mod record;
pub(super) mod rewrite;
mod sections;
mod sizes;

use rustc_hash::FxHashMap;

pub(super) use self::body::Body;
use self::data::Head;
use super::block;
use super::clauses::{function, with};
use crate::diagnostic::{Fallible, Warning};
use crate::elab::{Elab, Env, Holes, Undefined};
use crate::scope::ast::{self, Decl, DeclKind, QName, Sealing, SignatureKind};
use crate::term::builtin::{Builtin, Primitive};
use crate::term::definition::{Function, Generalizable, Kind, Origin};
use crate::term::modality::Polarity;
use crate::term::{Term, nested};
use crate::unify::{Event, Unifier};

/// What the signatures of a list leave for their definitions.
#[derive(Default)]
struct Signatures<'a> {
    heads: FxHashMap<QName, Head<'a>>,
    types: FxHashMap<QName, Term>,
}

pub(super) fn check_list<'a>(elab: &mut Elab<'a>, env: &mut Env<'a>, decls: &'a [Decl<'a>]) {
    let mut body = Body::new(elab, *env);
    body.check(elab, decls);
    *env = body.env;
    body.close(elab, env);
}

pub(super) fn first_name(decl: &Decl<'_>) -> Option<QName> {
    match decl.kind {
        DeclKind::Mutual(decls, _) => decls.iter().find_map(first_name),
        DeclKind::Signature(signature) => Some(signature.name),
        DeclKind::TypeSignature(signature) => Some(signature.name),
        DeclKind::Clauses(name, _) => Some(name),
        DeclKind::Data(data) => Some(data.name),
        DeclKind::Record(record) => Some(record.name),
        DeclKind::Unquote(unquote) => unquote.names.first().copied(),
        _ => None,
    }
}

fn enter_definition(elab: &mut Elab<'_>, name: QName) -> crate::stats::Open {
    let info = elab.source.name(name).expect("a declaration has a name of the source");
    elab.eval().stats.enter_definition(name.index, || format!("{}.{}", info.module, info.name), info.span)
}

fn check_declaration<'a>(elab: &mut Elab<'a>, env: &mut Env<'a>, signatures: &mut Signatures<'a>, decl: &'a Decl<'a>) {
    let is_top = elab.block.depth <= 1 && !matches!(decl.kind, DeclKind::Mutual(..));
    let owner = first_name(decl).filter(|_| is_top).map(|name| enter_definition(elab, name));
    if owner.is_some() {
        elab.eval().stats.note_source(decl.span, decl.sealing.is_sealed());
    }
    if is_top {
        elab.eval().reset_steps();
    }
    // A signature sees nothing abstract, and unfolds only what is around its block, so no type gives a definition away.
    let outer = elab.view().sealing();
    let sealing = match decl.kind {
        DeclKind::Signature(_) | DeclKind::TypeSignature(_) | DeclKind::Pragma(_) | DeclKind::Rewrite(_) => {
            Sealing { abstract_in: None, ..outer }
        }
        DeclKind::Mutual(..) | DeclKind::Section(..) | DeclKind::Apply(_) => outer,
        _ => decl.sealing,
    };
    let first_meta = elab.solver.meta_count();
    elab.with_sealing(sealing, |elab| {
        if let Err(problem) = elab.at(decl.span, |elab| nested!(elab.eval(), check_kind(elab, env, signatures, decl))) {
            elab.report(problem);
        }
        // A type may have just one value only to those who see through its seal.
        if elab.view().sealing().is_sealed() {
            elab.flush();
            elab.solve_singletons(first_meta);
        }
    });
    owner.into_iter().for_each(|owner| elab.eval().stats.leave(owner));
}

fn check_kind<'a>(
    elab: &mut Elab<'a>,
    env: &mut Env<'a>,
    signatures: &mut Signatures<'a>,
    decl: &'a Decl<'a>,
) -> Fallible<()> {
    match decl.kind {
        DeclKind::Mutual(decls, own) => {
            let outer = elab.block.checks;
            let termination =
                if own.termination == ast::Termination::Check { outer.termination } else { own.termination };
            let checks = ast::Checks { termination, no_positivity: own.no_positivity || outer.no_positivity, ..own };
            elab.with_checks(checks, |elab| check_mutual(elab, env, signatures, decls));
        }
        DeclKind::Signature(signature) => {
            let ty = check_signature(elab, env, signature, decl.sealing)?;
            if matches!(signature.kind, SignatureKind::Function | SignatureKind::Macro) {
                signatures.types.insert(signature.name, ty);
                if env.context.len() > 0 {
                    elab.leading_arrows.insert(signature.name, with::leading_arrows(&signature.scheme));
                }
            }
        }
        DeclKind::Clauses(name, clauses) => {
            let def = elab.eval().sig.handle(name);
            elab.reseal(def);
            let Some(ty) = signatures.types.remove(&name) else {
                elab.skip();
                return Ok(());
            };
            function::define(elab, Undefined { env: *env, sealing: decl.sealing, def, ty, clauses });
            if elab.is_macro(ast::Name { def: name, via: &[] }) {
                elab.require_macro_type(env, ty)?;
            }
        }
        DeclKind::TypeSignature(signature) => {
            signatures.heads.insert(signature.name, data::check_head(elab, env, signature, decl.sealing)?);
        }
        DeclKind::Data(declared) => data::define(elab, env, signatures.heads.remove(&declared.name), declared)?,
        DeclKind::Record(declared) => {
            if let Some(inside) = record::define(elab, env, signatures.heads.remove(&declared.name), declared)? {
                check_record_module(elab, env, inside, declared);
            }
        }
        DeclKind::Field => {}
        DeclKind::Unquote(unquote) => elab.unquote_declaration(env, unquote)?,
        DeclKind::Section(header, decls) => {
            let mut body = Body::of_module(elab, env, header)?;
            body.check(elab, decls);
            body.close(elab, env);
        }
        DeclKind::Apply(application) => elab.apply_module(env, application)?,
        DeclKind::Rewrite(proofs) => rewrite::declare(elab, env, proofs)?,
        DeclKind::Instances(instances) => env.instances = instances,
        DeclKind::Pragma(pragma) => pragma::apply(elab, env.context, pragma)?,
    }
    Ok(())
}

fn check_mutual<'a>(elab: &mut Elab<'a>, env: &mut Env<'a>, signatures: &mut Signatures<'a>, decls: &'a [Decl<'a>]) {
    elab.block.depth += 1;
    if let [head, body @ Decl { kind: DeclKind::Record(declared), .. }] = decls {
        // A record alone is finished before its module, if it can be, so that each has its own errors and costs.
        check_declaration(elab, env, signatures, head);
        elab.with_sealing(body.sealing, |elab| {
            let owner = (elab.block.depth == 1).then(|| enter_definition(elab, declared.name));
            elab.eval().stats.note_source(body.span, body.sealing.is_sealed());
            let inside =
                elab.at(body.span, |elab| record::define(elab, env, signatures.heads.remove(&declared.name), declared));
            let is_open = elab.block.depth == 1 && block::must_stay_open(elab);
            elab.block.depth -= u32::from(!is_open);
            let inside = inside.map_err(|problem| elab.report(problem));
            if elab.block.depth == 0 {
                elab.block.records += 1;
                elab.at(body.span, block::finish);
                elab.eval().meter_block();
                elab.block.records -= 1;
            }
            owner.into_iter().for_each(|owner| elab.eval().stats.leave(owner));
            if let Ok(Some(inside)) = inside {
                check_record_module(elab, env, inside, declared);
            }
            elab.block.depth -= u32::from(is_open);
        });
    } else {
        for decl in decls {
            check_declaration(elab, env, signatures, decl);
        }
        elab.block.depth -= 1;
    }
}

fn check_record_module<'a>(elab: &mut Elab<'a>, env: &mut Env<'a>, mut inside: Env<'a>, declared: &'a ast::Record<'a>) {
    elab.block.records += 1;
    check_list(elab, &mut inside, declared.decls);
    elab.block.records -= 1;
    env.instances = inside.instances;
}

/// Declares a name, and returns its type in the context.
fn check_signature<'a>(
    elab: &mut Elab<'a>,
    env: &Env<'a>,
    signature: &'a ast::Signature<'a>,
    sealing: Sealing<'a>,
) -> Fallible<Term> {
    let holes = if matches!(signature.kind, SignatureKind::Variable(_)) {
        Holes::Generalize(signature.name)
    } else {
        Holes::Keep
    };
    let first_meta = elab.solver.meta_count();
    if signature.modality.polarity() != Polarity::Mixed && !matches!(signature.kind, SignatureKind::Variable(_)) {
        return Err(elab.error("wrong-modality", "a definition cannot have a polarity"));
    }
    elab.lint_plenty_on(env.stage, signature.name);
    let env = &elab.seen_under(&env.declaring(signature.modality.quantity()), signature.modality);
    let (ty, fresh) = elab.check_scheme(env, &signature.scheme, holes)?;
    elab.solver.note(Event::Signature(first_meta));
    elab.solve_levels(first_meta);
    elab.finish_sizes_of(env, signature, ty)?;
    if sealing.abstract_in.is_some() || (sealing.opaque.is_some() && !env.is_past_opaque) {
        block::freeze_signature(elab, first_meta);
    }
    let kind = match signature.kind {
        SignatureKind::Function => Kind::Function(Function::default()),
        SignatureKind::Macro => Kind::Function(Function { origin: Origin::Macro, ..Function::default() }),
        SignatureKind::Postulate | SignatureKind::Primitive => Kind::Postulate,
        SignatureKind::Variable(hiding) => Kind::Variable(Generalizable { hiding, fresh }),
    };
    elab.eval().set_sealing(sealing);
    let mut definition = elab.describe_definition(env, signature.name, "", kind);
    let relevance = definition.relevance().max(signature.modality.relevance());
    definition.modality = signature.modality.with_relevance(relevance).with_quantity(env.stage.quantity());
    if signature.kind == SignatureKind::Postulate && elab.options.polarity {
        definition.unused = pragma::unused_by_polarity(elab, env.context, ty);
    }
    let def = elab.declare(signature.name, definition, env.context, ty);
    if signature.kind == SignatureKind::Primitive {
        pragma::primitive(elab, def)?;
        if elab.options.without_k && elab.sig().is_builtin(def, Builtin::Primitive(Primitive::EraseEquality)) {
            elab.warn(Warning::WithoutKFlagPrimEraseEquality, elab.span(), "this primitive implies K");
        }
    }
    Ok(ty)
}
