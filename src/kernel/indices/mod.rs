//! Splitting a variable on a constructor, which unifies the indices of their types.
//!
//! Each rule replaces a telescope of equations by an equivalent one. So a refinement is a most general unifier: every
//! call whose argument is built by the constructor is an instance of it, and there is no such call if the equations
//! are absurd. The elaborator runs the same rules on terms with metas, with a [`Judge`] of its own.

mod equations;
mod modal;
mod refinement;
mod rules;
mod sieve;

use std::ops::DerefMut;

pub(crate) use equations::Equations;
use equations::{Outcome, Setting};
use refinement::Applied;
pub(crate) use refinement::Refinement;
pub(crate) use sieve::Sieve;

use crate::eval::Eval;
use crate::term::attribute::Induction;
use crate::term::clause::Pattern;
use crate::term::definition::Kind;
use crate::term::modality::{Modality, Quantity, Relevance};
use crate::term::name::QName;
use crate::term::{Binder, Context, Def, Elim, Node, Spine, Term, nested};

/// The questions that the rules ask about terms.
pub(crate) trait Judge<'a>: DerefMut<Target = Eval<'a>> {
    /// Whether `context ⊢ left = right : ty` holds as things stand.
    fn are_equal(&mut self, context: Context<'a>, ty: Term, left: Term, right: Term) -> bool;

    /// The variable that a term of this type is equal to, up to η.
    fn as_variable(&mut self, context: Context<'a>, ty: Term, term: Term) -> Option<u32>;

    /// Whether η makes all values of the type equal.
    fn has_one_value(&mut self, context: Context<'a>, ty: Term) -> bool;

    /// Whether `term : ty` may be put for a variable that stands in a position of this relevance.
    fn is_usable(&mut self, context: Context<'a>, position: Relevance, term: Term, ty: Term) -> bool;

    /// Whether a term is what a reported error has left, so that nothing more is to be said about it.
    fn excuses(&self, term: Term) -> bool;

    /// Told of each type that is shown to be empty.
    fn note_empty(&mut self, _former: Def) {}

    /// Told of each record whose η rule is used.
    fn note_eta(&mut self, _record: Def) {}
}

pub(crate) enum Split<'a> {
    Refined(Refinement<'a>),
    /// The indices conflict, or form a cycle.
    Impossible,
    /// No rule applies to these equations.
    Stuck(Equations<'a>),
    NotData,
}

/// The variable's type must reduce to the data or record type of the constructor.
/// `quantity` is that of the right-hand side.
pub(crate) fn split<'a>(
    judge: &mut impl Judge<'a>,
    (context, quantity): (Context<'a>, Quantity),
    level: u32,
    constructor: Def,
) -> Split<'a> {
    let variable = context.get(level);
    let ty = judge.whnf(variable.ty);
    let Node::Def(owner, arguments) = judge.node(ty) else { return Split::NotData };
    if judge.sig.get(owner).data().is_none_or(|data| data.indices == 0) {
        return Split::Refined(Refinement::expand(judge, context, level, constructor, arguments));
    }
    let applied = Applied::new(judge, context.prefix(level), constructor, arguments, variable.binder.modality);
    let Some((family, indices)) = family_of(judge, owner, arguments, applied.ty) else { return Split::NotData };
    let has_k = !judge.options.without_k || judge.is_strict(context, ty);
    let setting = Setting { has_k, quantity, cohesion: variable.binder.modality.cohesion() };
    let mut equations = Equations::new(judge, applied.context, (0, setting), family, indices);
    let forced =
        judge.sig.get(constructor).constructor().filter(|_| judge.options.erasure).map_or(&[][..], |it| &it.forced);
    equations.forced = (level..).zip(forced).filter_map(|(level, &is_forced)| is_forced.then_some(level)).collect();
    match equations.unify(judge) {
        Outcome::Absurd => Split::Impossible,
        Outcome::Stuck => Split::Stuck(equations),
        Outcome::Unified => {
            let mut refinement = equations.refinement;
            let value = judge.substitute(applied.value, &refinement.values);
            let parts = refinement.patterns.split_off(level as usize);
            refinement.values.truncate(level as usize);
            refinement.note_constructor(judge, variable.binder.modality, constructor);
            refinement.define(value, Pattern::Con(constructor, parts));
            refinement.keep_rest(judge, context);
            Split::Refined(refinement)
        }
    }
}

pub(crate) fn split_literal<'a>(
    eval: &mut Eval<'a>,
    context: Context<'a>,
    level: u32,
    literal: Term,
) -> Refinement<'a> {
    let mut refinement = Refinement::identity(eval, context.prefix(level));
    refinement.define(literal, Pattern::Literal(literal));
    refinement.keep_rest(eval, context);
    refinement
}

/// Two lists of indices.
type Indices<'a> = (&'a [Elim], &'a [Elim]);

/// For an indexed type with these arguments: its type after the parameters, its indices, and those of `target`.
fn family_of<'a>(eval: &mut Eval<'a>, data: Def, arguments: Spine, target: Term) -> Option<(Term, Indices<'a>)> {
    let count = eval.sig.get(data).data().filter(|data| data.indices > 0)?.parameters as usize;
    let (parameters, indices) = eval.elims(arguments).split_at_checked(count)?;
    let target = eval.whnf(target);
    let others = eval
        .elims_of(target)
        .get(count..)
        .filter(|it| eval.head_name(target) == Some(data) && it.len() == indices.len())?;
    let parameters = eval.spine(parameters);
    Some((eval.type_of_instance(data, parameters), (indices, others)))
}

/// The constructors of a type in weak-head form, if its values can be taken apart here.
pub(crate) fn constructors_of<'a>(eval: &Eval<'a>, ty: Term) -> Option<&'a [QName]> {
    let Node::Def(def, _) = eval.node(ty) else { return None };
    let constructors = match &eval.sig.get(def).kind {
        Kind::Data(data) => data.constructors.as_deref()?,
        Kind::Record(record) if record.induction != Some(Induction::Coinductive) => {
            std::slice::from_ref(record.constructor.as_ref()?)
        }
        _ => return None,
    };
    eval.is_transparent(def).then_some(constructors)
}

/// Why a type is not evidently empty.
pub(crate) enum Doubt<'a> {
    /// The metas of this term stand in the way.
    Blocked(Term),
    NotData,
    Constructor(Def),
    /// It is undecided whether the constructor builds this type.
    Stuck(Def, Term, Box<Equations<'a>>),
}

/// The last variable of the context whose type is empty.
pub(crate) fn empty_variable<'a>(judge: &mut impl Judge<'a>, context: Context<'a>) -> Option<u32> {
    context.iter_back().find(|&(level, it)| refute(judge, context.prefix(level), it.ty).is_ok()).map(|(level, _)| level)
}

/// Shows a type to be empty: no constructor can build it, or it is a record with a field of an empty type.
pub(crate) fn refute<'a>(judge: &mut impl Judge<'a>, context: Context<'a>, ty: Term) -> Result<(), Doubt<'a>> {
    refute_inside(judge, context, ty, &[])
}

/// `around` are the recursive records that the type is a field of, which are not opened again.
fn refute_inside<'a>(
    judge: &mut impl Judge<'a>,
    context: Context<'a>,
    ty: Term,
    around: &[Def],
) -> Result<(), Doubt<'a>> {
    judge.step();
    let reduced = judge.reduce(ty);
    if reduced.blocker().is_some() {
        return Err(Doubt::Blocked(reduced.term));
    }
    let ty = reduced.term;
    if judge.excuses(ty) {
        return Ok(());
    }
    if let Some(found) = judge.as_record(ty).filter(|found| found.record.eta && !around.contains(&found.def)) {
        let around = [around, found.record.recursive.then_some(found.def).as_slice()].concat();
        let fields = Applied::new(judge, context, found.constructor, found.parameters, Modality::PLAIN).context;
        let mut doubt = Doubt::Constructor(found.constructor);
        for level in context.len()..fields.len() {
            match nested!(judge, refute_inside(judge, fields.prefix(level), fields.get(level).ty, &around)) {
                Ok(()) => {
                    judge.note_empty(found.def);
                    return Ok(());
                }
                Err(Doubt::Blocked(term)) => doubt = Doubt::Blocked(term),
                Err(Doubt::Stuck(_, ty, _)) if let Some(term) = blocker_of(judge, ty) => doubt = Doubt::Blocked(term),
                Err(_) => {}
            }
        }
        return Err(doubt);
    }
    if judge.as_extent(ty).is_some_and(|extent| judge.faces(extent).is_ok_and(|faces| faces.is_empty())) {
        return Ok(());
    }
    if let Some(term) = judge.as_extent(ty).and_then(|extent| blocker_of(judge, extent)) {
        return Err(Doubt::Blocked(term));
    }
    let constructors = constructors_of(judge, ty).ok_or(Doubt::NotData)?;
    let inner = context.push(judge.arena, Binder::PLAIN, ty);
    for &constructor in constructors {
        let constructor = judge.sig.handle(constructor);
        match split(judge, (inner, Quantity::Erased), context.len(), constructor) {
            Split::Impossible => {}
            Split::Refined(_) => return Err(Doubt::Constructor(constructor)),
            Split::Stuck(equations) => return Err(Doubt::Stuck(constructor, ty, equations.into())),
            Split::NotData => return Err(Doubt::NotData),
        }
    }
    if let Some(former) = judge.head_name(ty) {
        judge.note_empty(former);
    }
    Ok(())
}

/// For a type that cannot be split: a term with the metas whose solution may change that.
pub(crate) fn blocker_of(eval: &mut Eval<'_>, ty: Term) -> Option<Term> {
    let normal = eval.normalise(ty);
    eval.has_meta(normal).then_some(normal)
}
