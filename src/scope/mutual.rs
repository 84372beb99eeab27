//! Mutual blocks: inferred from forward declarations, old-style, and interleaved.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::ast::{Checks, Termination};
use super::item::{Id, Item, ItemKind, Marks};
use crate::diagnostic::{Problem, Span};
use crate::syntax::concrete::{Decl, PragmaKind};

pub(super) fn combine(left: Checks, right: Checks, span: Span, problems: &mut Vec<Problem>) -> Checks {
    let termination = match (left.termination, right.termination) {
        (Termination::Check, either) | (either, Termination::Check) => either,
        (left, right) if left == right => left,
        (left, _) => {
            let message = "one mutual block cannot be both `TERMINATING` and `NON_TERMINATING`";
            problems.push(*Problem::error("bad-pragma", span, message));
            left
        }
    };
    let (no_positivity, no_coverage) =
        (left.no_positivity || right.no_positivity, left.no_coverage || right.no_coverage);
    Checks { termination, no_positivity, no_coverage }
}

pub(super) fn block<'a>(arena: &'a Bump, span: Span, items: &[Item<'a>], problems: &mut Vec<Problem>) -> Item<'a> {
    let members = items.iter().filter(|item| item.declares().or(item.defines()).is_some());
    let checks = members.fold(Checks::default(), |checks, item| combine(checks, item.marks.checks, span, problems));
    if checks.termination != Termination::Check && items.iter().any(|item| item.marks.has_measure) {
        let message = "a mutual block with a `MEASURE` must be checked for termination";
        problems.push(*Problem::error("bad-pragma", span, message));
    }
    let is_abstract = items.iter().all(|item| item.marks.is_abstract);
    let marks = Marks { checks, is_abstract, ..Marks::default() };
    Item { span, marks, kind: ItemKind::Mutual(arena.alloc_slice_copy(items)) }
}

/// Makes a block of each stretch from a signature to where no signature waits for its definition.
pub(super) fn infer<'a>(arena: &'a Bump, mut items: &[Item<'a>], problems: &mut Vec<Problem>) -> &'a [Item<'a>] {
    let mut grouped = bumpalo::collections::Vec::with_capacity_in(items.len(), arena);
    while let Some(first) = items.first() {
        let mut waiting = 0;
        let closes = |item: &Item<'_>| {
            waiting += i64::from(item.declares().is_some()) - i64::from(item.defines().is_some());
            waiting <= 0
        };
        let (members, rest) = items.split_at(items.iter().position(closes).map_or(items.len(), |last| last + 1));
        grouped.push(match members {
            [_] => *first,
            _ => block(arena, first.span.to(members[members.len() - 1].span), members, problems),
        });
        items = rest;
    }
    grouped.into_bump_slice()
}

fn check_member(item: &Item<'_>, problems: &mut Vec<Problem>) {
    let what = match item.kind {
        ItemKind::Mutual(_) => "another `mutual` block",
        ItemKind::Module(_) => "a module",
        ItemKind::Opaque { .. } => "an `opaque` block",
        ItemKind::Pragma(pragma) if pragma.kind == PragmaKind::Builtin => "a `BUILTIN` pragma",
        _ => return,
    };
    problems.push(*Problem::error("not-allowed-in-mutual", item.span, format!("a `mutual` block cannot hold {what}")));
}

/// The order of a `mutual` block: all that declares, then all that defines.
pub(super) fn signatures_first<'a>(mut items: Vec<Item<'a>>, problems: &mut Vec<Problem>) -> Vec<Item<'a>> {
    items.iter().for_each(|item| check_member(item, problems));
    items.sort_by_key(|item| match item.kind {
        ItemKind::Pragma(pragma) => matches!(
            pragma.kind,
            PragmaKind::Compile | PragmaKind::Inline | PragmaKind::NoInline | PragmaKind::Hint | PragmaKind::Eta
        ),
        kind => item.defines().is_some() || matches!(kind, ItemKind::Orphan(_) | ItemKind::Synonym(_)),
    });
    items
}

/// The order of an `interleaved mutual` block: each definition whole, where it begins.
pub(super) fn gather_interleaved<'a>(
    arena: &'a Bump,
    items: Vec<Item<'a>>,
    problems: &mut Vec<Problem>,
) -> Vec<Item<'a>> {
    let mut parts = FxHashMap::<Id, (Vec<Decl<'a>>, Checks)>::default();
    for item in &items {
        if let ItemKind::Clauses(name, decls) | ItemKind::TypeBody { name, body: decls, .. } = item.kind {
            let (all, checks) = parts.entry(Id::of(name)).or_default();
            all.extend(decls);
            *checks = combine(*checks, item.marks.checks, item.span, problems);
        }
    }
    let whole = |mut item: Item<'a>| {
        if let ItemKind::Clauses(name, decls) | ItemKind::TypeBody { name, body: decls, .. } = &mut item.kind {
            let (all, checks) = parts.remove(&Id::of(*name))?;
            (*decls, item.marks.checks) = (arena.alloc_slice_copy(&all), checks);
        }
        Some(item)
    };
    items.into_iter().filter_map(whole).collect()
}
