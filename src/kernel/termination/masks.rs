//! Without K, a value of a type that is not evidently inductive may be isomorphic to a part of itself.
//!
//! A match on an indexed family carries the other arguments along a path, and univalence lets that change their size.
//! It cannot where a type is inductive before the match, and so are the types that it holds.

use std::cell::OnceCell;
use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::order::Shape;
use crate::eval::Eval;
use crate::term::Elim;
use crate::term::clause::Pattern;
use crate::term::definition::Kind;
use crate::term::{Context, Elims, Node, Term, nested};

/// How deep the types that a type holds are followed.
const DEPTH: u32 = 3;

/// The types of a function's arguments and of its result, before any match.
pub(super) struct Masks {
    arguments: Vec<(Term, bool)>,
    result: (Term, bool),
    have_paths: Vec<OnceCell<bool>>,
}

/// What a type gives in the end, in weak-head form and with loose indices.
fn target(eval: &mut Eval<'_>, mut ty: Term) -> Term {
    loop {
        ty = eval.whnf(ty);
        match eval.node(ty) {
            Node::Pi(_, _, codomain) | Node::Lam(_, codomain) => ty = codomain,
            _ if let Some(path) = eval.as_path(ty) => ty = eval.under_line(path.family),
            _ => return ty,
        }
    }
}

fn is_inductive(eval: &mut Eval<'_>, ty: Term) -> bool {
    let ty = target(eval, ty);
    match eval.node(ty) {
        Node::Def(def, _) => {
            eval.as_sizes(ty).is_some() || matches!(eval.sig.get(def).kind, Kind::Data(_) | Kind::Record(_))
        }
        node => node == Node::Error,
    }
}

fn is_indexed(eval: &Eval<'_>, constructor: crate::term::Def) -> bool {
    let owner = eval.sig.get(constructor).constructor().map(|it| eval.sig.lookup(it.owner));
    owner.and_then(|owner| owner.data()).is_some_and(|data| data.indices > 0)
}

fn matches_family(eval: &Eval<'_>, pattern: &Pattern) -> bool {
    let Pattern::Con(constructor, parts) = pattern else { return false };
    is_indexed(eval, *constructor) || crate::stack::grow(|| parts.iter().any(|part| matches_family(eval, part)))
}

fn value_of(eval: &mut Eval<'_>, pattern: &Pattern) -> Term {
    match pattern {
        Pattern::Var(level) | Pattern::Absurd(level) => eval.var(*level),
        Pattern::Dot(term) | Pattern::Literal(term) => *term,
        Pattern::Con(constructor, parts) => {
            let parts: Elims = nested!(eval, parts.iter().map(|part| value_of(eval, part).into()).collect());
            eval.con(*constructor, &parts)
        }
        Pattern::Proj(_) => Term::ERROR,
    }
}

/// The types of the arguments of a type's constructors, with loose indices, but for the type itself.
fn parts_of(eval: &mut Eval<'_>, ty: Term) -> Vec<Term> {
    let Node::Def(def, arguments) = eval.node(ty) else { return Vec::new() };
    let constructors = match &eval.sig.get(def).kind {
        Kind::Data(data) => data.constructors.as_deref().unwrap_or_default(),
        Kind::Record(record) => record.constructor.as_slice(),
        _ => &[],
    };
    let mut parts = Vec::new();
    let count = eval.sig.get(def).data().map_or(usize::MAX, |data| data.parameters as usize);
    let is_itself = |eval: &Eval<'_>, part: Term| {
        let mut parameters = eval.elims_of(part).iter().zip(eval.elims(arguments)).take(count);
        eval.head_name(part) == Some(def) && parameters.all(|(this, that)| this == that || eval.top(this.term()) == 0)
    };
    for &name in constructors {
        let constructor = eval.sig.handle(name);
        let mut rest = eval.type_of_constructor(constructor, arguments);
        while let Node::Pi(_, part, later) = eval.node(rest) {
            parts.extend(Some(part).filter(|&part| !is_itself(eval, part)));
            rest = later;
        }
    }
    parts
}

/// Whether a type holds a universe or a higher type, along whose paths other types can change.
fn has_paths(eval: &mut Eval<'_>, ty: Term) -> bool {
    // The parts of one type are read once, at whichever arguments it is met first.
    let (mut queue, mut seen) = (VecDeque::from([(ty, DEPTH)]), FxHashSet::default());
    while let Some((ty, depth)) = queue.pop_front() {
        let ty = target(eval, ty);
        let head = eval.head_name(ty);
        if matches!(eval.node(ty), Node::Universe(..) | Node::Omega(..)) || head.is_some_and(|def| eval.is_higher(def))
        {
            return true;
        }
        if depth > 0 && seen.insert(head) {
            queue.extend(parts_of(eval, ty).into_iter().map(|part| (part, depth - 1)));
        }
    }
    false
}

/// Whether a type holds one that is inductive only once the arguments have these values. For a result, only a record
/// counts, since only copatterns guard.
fn is_revealed(eval: &mut Eval<'_>, ty: Term, (values, is_result): (&Elims, bool), depth: u32) -> bool {
    if eval.substitute(ty, values) == ty {
        return false;
    }
    let ty = target(eval, ty);
    if !is_inductive(eval, ty) {
        let actual = eval.substitute(ty, values);
        let actual = target(eval, actual);
        return if is_result { eval.as_record(actual).is_some() } else { is_inductive(eval, actual) };
    }
    depth > 0
        && eval.top(ty) > 0
        && parts_of(eval, ty).into_iter().any(|part| is_revealed(eval, part, (values, is_result), depth - 1))
}

/// In a constructor, a part that follows a type or a point of a higher one may be a value of it.
fn mask_dependents(eval: &mut Eval<'_>, shape: &mut Shape<'_>) {
    let Shape::Con(constructor, parts) = shape else { return };
    let (mut ty, mut may_move) = (eval.type_of_def(*constructor), false);
    let mut fields = Vec::new();
    while let Node::Pi(_, field, later) = eval.node(ty) {
        fields.push(field);
        ty = later;
    }
    let fields = &fields[fields.len().saturating_sub(parts.len())..];
    for (part, &field) in parts.iter_mut().zip(fields) {
        if may_move && eval.loose(field) > 0 {
            *part = Shape::Masked;
        }
        may_move |= match *part {
            Shape::Value([_, value]) => is_inductive(eval, value),
            Shape::Masked => !is_indexed(eval, *constructor),
            _ => false,
        };
        nested!(eval, mask_dependents(eval, part));
    }
}

impl Masks {
    pub(super) fn new(eval: &mut Eval<'_>, function: crate::term::Def) -> Masks {
        let ty = eval.type_of_def(function);
        let (context, _, result) = eval.open_paths(Context::EMPTY, ty, u32::MAX);
        let arguments = context.variables_from(0).into_iter().map(|it| (it.ty, is_inductive(eval, it.ty))).collect();
        let have_paths = vec![OnceCell::new(); context.len() as usize];
        Masks { arguments, have_paths, result: (result, is_inductive(eval, result)) }
    }

    /// Masks what a clause may not measure. Says whether the constructors of its result guard.
    pub(super) fn apply<'a>(
        &self,
        eval: &mut Eval<'a>,
        (context, patterns): (Context<'a>, &[Pattern]),
        shapes: &mut [Shape<'a>],
    ) -> bool {
        let values = patterns.iter().any(|pattern| matches_family(eval, pattern)).then(|| {
            let arguments = patterns.iter().take_while(|pattern| !matches!(pattern, Pattern::Proj(_)));
            let value = |((level, pattern), &(ty, _)): ((u32, &Pattern), &(Term, bool))| {
                let moves = !matches!(pattern, Pattern::Var(_))
                    && *self.have_paths[level as usize].get_or_init(|| has_paths(eval, ty));
                Elim::from(if moves { value_of(eval, pattern) } else { eval.var(level) })
            };
            (0..).zip(arguments).zip(&self.arguments).map(value).collect::<Elims>()
        });
        let keeps_size = |eval: &mut Eval<'a>, (ty, is_inductive): (Term, bool), is_result| {
            is_inductive && !values.as_ref().is_some_and(|values| is_revealed(eval, ty, (values, is_result), DEPTH))
        };
        for (place, shape) in shapes.iter_mut().enumerate() {
            let is_size = matches!(*shape, Shape::Var(level, []) if eval.as_sizes(context.get(level).ty).is_some());
            if matches!(shape, Shape::Proj(_)) || is_size {
                continue;
            }
            if !self.arguments.get(place).is_some_and(|&argument| keeps_size(eval, argument, false)) {
                *shape = Shape::Masked;
            } else if values.is_some() {
                mask_dependents(eval, shape);
            }
        }
        keeps_size(eval, self.result, true)
    }
}
