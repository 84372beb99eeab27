//! What transports call, though no clause shows it.
//!
//! A transport runs the type that it goes along, and in a data type the types of the fields. So a type that mentions a
//! function of its own block is a way to call it. These functions give such calls the form of clauses.

use rustc_hash::FxHashSet;

use crate::eval::Eval;
use crate::kernel::components;
use crate::kernel::contents::{Contents, Sought, domains, matches_along_paths, parameter_count, target};
use crate::kernel::inline;
use crate::kernel::movers::general_mover;
use crate::kernel::mutual::{Member, Places, mentioned, places_of};
use crate::term::clause::{Clause, Pattern};
use crate::term::definition::Kind;
use crate::term::modality::Quantity;
use crate::term::name::QName;
use crate::term::{Context, Def, Node, Term};

fn constructors<'a>(eval: &Eval<'a>, former: Def) -> &'a [QName] {
    match &eval.sig.get(former).kind {
        Kind::Data(data) => data.constructors.as_deref().unwrap_or_default(),
        Kind::Record(record) => record.constructor.as_slice(),
        _ => &[],
    }
}

/// How many leading arguments no path can move: each member passes them on as they are, and no match transports.
fn fixed_parameters<'a>(eval: &mut Eval<'a>, block: &[Member<'a>]) -> usize {
    let count = block.iter().map(|member| eval.sig.get(member.def).context_len).min().unwrap_or(0);
    let (places, mut stack) = (places_of(&Vec::from_iter(block)), Vec::new());
    for member in block.iter().filter(|_| count > 0) {
        let keeps_them = |clause: &Clause<'_>| {
            (0..count)
                .all(|level| matches!(clause.patterns.get(level as usize), Some(&Pattern::Var(it)) if it == level))
        };
        if !member.clauses.iter().all(keeps_them) || matches_along_paths(eval, member, true) {
            return 0;
        }
        let ty = eval.type_of_def(member.def);
        let terms = member.clauses.iter().filter_map(|it| it.body).chain([eval.open_pis(Context::EMPTY, ty, count).1]);
        stack.extend(terms.map(|term| eval.zonk(term)));
    }
    let memo = eval.new_memo();
    while let Some(term) = stack.pop() {
        if matches!(eval.node(term), Node::Def(def, spine) if places.contains_key(&def) && eval.identity_prefix(spine) < count as usize)
        {
            return 0;
        }
        stack.extend(eval.children(term).filter(|&child| eval.first_visit(memo, child)));
    }
    count as usize
}

/// The types of a block that are defined without a match and lead back to no function through their bodies. A type that names
/// one runs what its body does, and nothing else.
fn abbreviations<'a>(eval: &mut Eval<'a>, block: &[Member<'a>]) -> Places {
    let is_plain = |member: &&Member<'a>| matches!(&member.clauses[..], [only] if only.patterns.iter().all(|it| matches!(it, Pattern::Var(_))));
    let mut plain: Vec<&Member<'a>> = block.iter().filter(is_plain).collect();
    plain.retain(|member| {
        let end = target(eval, member.clauses[0].ty);
        eval.node(end).is_sort()
    });
    let mut places = places_of(&plain);
    let graph: Vec<_> = plain.iter().map(|member| mentioned(eval, &places, member.clauses[0].body)).collect();
    for place in components::cyclic(&graph).into_iter().flatten() {
        places.remove(&plain[place].def);
    }
    places
}

/// The data types and records of a block that a path can move, as functions. Any term that names one may transport
/// along it, at arguments of which nothing is known. Its clauses are its type and those of its constructors, and the
/// same for the block's types in these.
pub(super) fn types_as_functions<'a>(eval: &mut Eval<'a>, block: &[Member<'a>]) -> Vec<Member<'a>> {
    let types: Vec<&Member<'a>> = block.iter().filter(|member| parameter_count(eval, member.def).is_some()).collect();
    if types.is_empty() || block.iter().all(|member| member.clauses.is_empty()) {
        return Vec::new();
    }
    let (places, mut contents) = (places_of(&types), Contents::new(Sought::AnyWithPaths));
    let mut parts: Vec<(Vec<Term>, Vec<usize>)> = Vec::new();
    let (abbreviations, mut unfolded) = (abbreviations(eval, block), Default::default());
    for member in &types {
        let mut own = vec![eval.type_of_def(member.def)];
        for &name in constructors(eval, member.def) {
            let constructor = eval.sig.handle(name);
            own.push(eval.type_of_def(constructor));
        }
        for ty in &mut own {
            let written = eval.zonk(*ty);
            *ty = inline::chosen(eval, &|_, def| abbreviations.contains_key(&def), &mut unfolded, written);
        }
        parts.push((own.clone(), mentioned(eval, &places, own)));
    }
    let (fixed, mut functions) = (fixed_parameters(eval, block), Vec::new());
    for (place, &member) in types.iter().enumerate() {
        // Along its indices alone, a transport is a value. A match that has to move its fields is charged for them.
        let parameters = parameter_count(eval, member.def).unwrap_or(0);
        if !domains(eval, member.def)
            .into_iter()
            .take(parameters)
            .skip(fixed)
            .any(|domain| contents.may_hold(eval, domain))
        {
            continue;
        }
        let (mut pending, mut is_seen, mut clauses) = (vec![place], vec![false; types.len()], Vec::new());
        let (span, quantity, context) = (eval.sig.get(member.def).span, Quantity::Plenty, Context::EMPTY);
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_seen[next], true) {
                let clause =
                    |&ty| Clause { span, context, patterns: Vec::new(), body: Some(ty), quantity, ty: Term::SET };
                clauses.extend(parts[next].0.iter().map(clause));
                pending.extend(&parts[next].1);
            }
        }
        functions.push(Member { clauses, ..member.clone() });
    }
    functions
}

/// The types that a function may run, its own first. It is empty if the function runs none.
///
/// A match on a family carries the other arguments and the result along a path, in the function's type and in those of
/// the constructors and fields that it has matched on, unless that match is general.
pub(super) fn types_run_by<'a>(eval: &mut Eval<'a>, block: &Places, member: &Member<'a>) -> Vec<Term> {
    let mut owners = vec![member.def];
    let has_bare_path = eval.sig.has_interval() && add_sources_of_bare_paths(eval, block, member, &mut owners);
    if !has_bare_path && !matches_along_paths(eval, member, true) {
        return Vec::new();
    }
    let skipped = general_mover(eval, member).filter(|_| !has_bare_path);
    let arguments = member.clauses.iter().flat_map(|clause| clause.patterns.iter().enumerate());
    let mut patterns: Vec<&Pattern> = arguments.filter(|it| Some(it.0) != skipped).map(|it| it.1).collect();
    while let Some(pattern) = patterns.pop() {
        match pattern {
            Pattern::Con(owner, parts) => {
                owners.push(*owner);
                patterns.extend(parts);
            }
            Pattern::Proj(owner) => owners.push(*owner),
            _ => {}
        }
    }
    for &former in member.unseen.refuted.iter().chain(&member.unseen.computed) {
        owners.extend(constructors(eval, former).iter().map(|&name| eval.sig.handle(name)));
    }
    let mut seen = FxHashSet::default();
    owners.retain(|&owner| block.contains_key(&owner) && seen.insert(owner));
    owners.into_iter().map(|owner| eval.type_of_def(owner)).collect()
}

/// Whether the ends of a path constructor name a parameter of its type, which no application of it shows.
pub(super) fn hides_parameters(eval: &mut Eval<'_>, constructor: Def) -> bool {
    let Some(info) = eval.sig.get(constructor).constructor().filter(|it| it.is_path && it.parameters > 0) else {
        return false;
    };
    let ty = eval.type_of_def(constructor);
    let (_, arguments, _) = eval.open_paths(Context::EMPTY, ty, u32::MAX);
    let points: Vec<Term> =
        arguments.iter().map(|it| it.term()).filter(|&it| matches!(eval.node(it), Node::Point(..))).collect();
    let mut names_one = false;
    eval.visit_levels(points, 0, &mut |level| names_one |= level < info.parameters);
    names_one
}

/// Where such a constructor lacks a point, its ends are in no term: they come of the type that is expected there. An older
/// definition gets all that it knows of the block from its arguments. Anywhere else, that type is made of the function's
/// own and of those of the members that it mentions. Adds these, and says whether they are needed.
fn add_sources_of_bare_paths<'a>(
    eval: &mut Eval<'a>,
    block: &Places,
    member: &Member<'a>,
    owners: &mut Vec<Def>,
) -> bool {
    let bodies = member.clauses.iter().filter_map(|it| it.body);
    let mut stack: Vec<(Term, bool)> = bodies.map(|body| (eval.zonk(body), true)).collect();
    let (mut seen, mut members, mut is_found) = (FxHashSet::default(), Vec::new(), false);
    while let Some((term, mut is_hidden)) = stack.pop() {
        match eval.node(term) {
            Node::Def(def, _) => is_hidden = block.contains_key(&def),
            Node::Var(..) | Node::Bound(..) => is_hidden = true,
            Node::Con(def, spine) => {
                let is_bare =
                    eval.sig.get(def).constructor().is_some_and(|it| eval.elims(spine).len() < it.arity as usize);
                is_found |= is_hidden && is_bare && hides_parameters(eval, def);
                is_hidden |= block.contains_key(&def);
            }
            _ => {}
        }
        members.extend(eval.head_name(term).filter(|head| block.contains_key(head)));
        let parts = eval.children(term).filter(|&part| eval.as_var(part).is_none());
        stack.extend(parts.map(|part| (part, is_hidden)).filter(|&item| seen.insert(item)));
    }
    owners.extend(members.into_iter().filter(|_| is_found));
    is_found
}
