//! The errors of lookup: ambiguous names, and unknown ones with the near names that are in scope.

use super::env::Target;
use super::resolver::{FOLLOW_ON, Resolver};
use crate::diagnostic::{Problem, Span};
use crate::syntax::concrete::Path;
use crate::syntax::symbol::Symbol;

/// Searching the whole scope is worth it only for the errors that someone will read.
const MOST_SUGGESTED: usize = 20;

fn nearest(wanted: &str, candidates: impl Iterator<Item = Symbol>) -> Option<String> {
    let length = wanted.chars().count();
    let tolerance = (length / 3).min(3);
    let distance = |text: &str| match text.trim_matches('_') {
        bare if bare == wanted || text.eq_ignore_ascii_case(wanted) => 0,
        _ if length > 100 || text.chars().count().abs_diff(length) > tolerance => usize::MAX,
        _ => strsim::osa_distance(wanted, text),
    };
    let scored = candidates.map(Symbol::text).filter(|text| text != wanted).map(|text| (distance(&text), text));
    let mut near: Vec<_> = scored.filter(|(distance, _)| *distance <= tolerance).collect();
    near.sort();
    near.dedup();
    let quoted: Vec<_> = near.iter().take(3).map(|(_, text)| format!("`{text}`")).collect();
    (!quoted.is_empty()).then(|| format!("did you mean {}?", quoted.join(" or ")))
}

impl<'a> Resolver<'a, '_> {
    #[cold]
    pub(super) fn unknown_name(&self, path: &Path<'a>) -> Box<Problem> {
        let modules = self.modules_at(path.modules);
        let is_follow_on = self.env.is_incomplete || modules.iter().any(|module| module.contents.is_incomplete);
        let code = if is_follow_on { FOLLOW_ON } else { "not-in-scope" };
        let mut problem = Problem::error(code, path.span, format!("`{path}` is not in scope"));
        if is_follow_on || self.problems.len() >= MOST_SUGGESTED {
            return problem;
        }
        problem.notes.extend(if path.modules.is_empty() {
            let opened = self.env.opened.iter().flat_map(|module| module.contents.names.all()).map(|item| item.symbol);
            nearest(path.word.text, self.env.bound_after(0).map(|bound| bound.symbol).chain(opened))
        } else if modules.is_empty() {
            let qualifier: Vec<_> = path.modules.iter().map(|word| word.text).collect();
            Some(format!("no module `{}` is in scope", qualifier.join(".")))
        } else {
            nearest(
                path.word.text,
                modules.iter().flat_map(|module| module.contents.names.all()).map(|item| item.symbol),
            )
        });
        problem
    }

    #[cold]
    pub(super) fn unknown_module(&self, path: &Path<'a>) -> Box<Problem> {
        let outer = self.modules_at(path.modules);
        let is_follow_on = self.env.is_incomplete || outer.iter().any(|module| module.contents.is_incomplete);
        let code = if is_follow_on { FOLLOW_ON } else { "no-such-module" };
        let mut problem = Problem::error(code, path.span, format!("no module `{path}` is in scope"));
        if self.problems.len() < MOST_SUGGESTED {
            let nested = outer.iter().flat_map(|module| module.contents.modules.as_declared()).map(|it| it.symbol);
            let bound = self.env.words.iter().filter(|word| self.env.modules(path.modules, word).next().is_some());
            problem.notes.extend(nearest(path.word.text, nested.chain(bound.map(|word| word.symbol))));
        }
        problem
    }

    #[cold]
    pub(super) fn ambiguous(&self, span: Span, name: &dyn std::fmt::Display, targets: &[Target]) -> Box<Problem> {
        let mut problem = Problem::error("ambiguous-name", span, format!("`{name}` is ambiguous"));
        for target in targets.iter().rev().take(8) {
            problem.notes.push(format!("it could be {}", self.describe(*target)));
        }
        problem.notes.dedup();
        problem
    }

    pub(super) fn describe(&self, target: Target) -> String {
        let Target::Name(held, _) = target else { return "a bound variable".to_owned() };
        let entry = self.env.entry(held);
        let applied = if entry.via.is_empty() { "" } else { ", through a module application" };
        format!("a definition of module {}{applied}", entry.def.home)
    }
}
