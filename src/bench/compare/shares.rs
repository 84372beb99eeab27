//! Splits a case's cost into shares, and finds each one's earlier self, wherever it stood and whatever its name was.
//!
//! A share is a definition, or what a module does outside its definitions.

use std::borrow::Cow;
use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use super::modules::{ModulePair, Standing, partners};
use crate::bench::results::{Case, Counts, Definition, Module, count};

/// The counter that stands for the size of code. Unlike lines, it does not depend on layout or comments.
pub(super) const SIZE: &str = "expressions";

pub(super) struct Share<'a> {
    pub(super) module: &'a Module,
    /// The place of its module among the pairs.
    pub(super) group: usize,
    pub(super) definition: Option<&'a Definition>,
    pub(super) counters: Cow<'a, Counts>,
    /// That of the whole module for what is outside its definitions, since that grows with them.
    pub(super) size: u64,
}

pub(super) struct Shares<'a> {
    pub(super) old: Vec<Share<'a>>,
    pub(super) new: Vec<Share<'a>>,
    /// For each new share, the place of its earlier self.
    partners: Vec<Option<usize>>,
    /// Every definition of the new run, as [`Definition::uses`] numbers them, with its place among the new shares.
    numbered: Vec<(&'a Definition, Option<usize>)>,
}

impl<'a> Share<'a> {
    pub(super) fn name(&self) -> String {
        match self.local_name() {
            Some(local) => format!("{}.{local}", self.module.name),
            None => format!("module {}", self.module.name),
        }
    }

    fn local_name(&self) -> Option<&'a str> {
        let name = &self.definition?.name;
        Some(name.strip_prefix(&self.module.name).and_then(|rest| rest.strip_prefix('.')).unwrap_or(name))
    }

    fn digest(&self) -> Option<&'a str> {
        self.definition?.digest.as_deref()
    }

    /// Without digests, as in the results of released versions, the size has to tell.
    pub(super) fn has_source_of(&self, old: &Share<'_>) -> bool {
        match (self.definition, self.digest(), old.digest()) {
            (_, Some(this), Some(that)) => this == that,
            (None, ..) => self.size == old.size && count(&self.counters, SIZE) == count(&old.counters, SIZE),
            _ => self.size == old.size,
        }
    }
}

/// What two shares have in common if they are one, from the surest sign to the weakest.
const SIGNS: [fn(&Share<'_>) -> Option<String>; 6] = [
    |share| Some(format!("{} {} {}", share.group, share.local_name()?, share.digest()?)),
    |share| Some(format!("{} {}", share.group, share.local_name().unwrap_or_default())),
    |share| Some(format!("{} {}", share.local_name()?.rsplit('.').next()?, share.digest()?)),
    |share| share.digest().map(str::to_owned),
    |share| share.local_name()?.rsplit('.').next().filter(|name| *name != "_").map(str::to_owned),
    // Renamed, together with a name that it uses.
    |share| share.digest().map(|_| format!("{} {} {}", share.group, share.size, count(&share.counters, "metas"))),
];

fn add_shares<'a>(shares: &mut Vec<Share<'a>>, group: usize, module: &'a Module, definitions: &'a [Definition]) {
    let mut rest = module.counters.clone();
    for definition in definitions {
        for (name, total) in &mut rest {
            *total = total.saturating_sub(count(&definition.counters, name));
        }
        let (counters, size) = (Cow::Borrowed(&definition.counters), count(&definition.counters, SIZE));
        shares.push(Share { module, group, definition: Some(definition), counters, size });
    }
    let size = count(&module.counters, SIZE);
    shares.push(Share { module, group, definition: None, counters: Cow::Owned(rest), size });
}

impl<'a> Shares<'a> {
    pub(super) fn new(old_case: &'a Case, new_case: &'a Case, modules: &[ModulePair<'a>]) -> Shares<'a> {
        // A history keeps no definitions, and then whole modules are compared.
        let has_definitions = |case: &Case| case.modules.iter().any(|module| !module.definitions.is_empty());
        let is_detailed = has_definitions(old_case) && has_definitions(new_case);
        let (mut old, mut new) = (Vec::new(), Vec::new());
        for (group, pair) in modules.iter().enumerate().filter(|(_, pair)| pair.standing != Standing::NotComparable) {
            for (shares, side) in [(&mut old, pair.old), (&mut new, pair.new)] {
                // A library's authors do not answer for the cost of what they begin to import.
                let Some(side) = side.filter(|side| pair.is_comparable() || side.module.is_own()) else { continue };
                add_shares(shares, group, side.module, if is_detailed { &side.module.definitions } else { &[] });
            }
        }
        let places: FxHashMap<*const Definition, usize> =
            new.iter().enumerate().filter_map(|(place, share)| Some((share.definition? as *const _, place))).collect();
        let all = new_case.modules.iter().flat_map(|module| &module.definitions);
        let numbered = all.map(|definition| (definition, places.get(&(definition as *const _)).copied())).collect();
        Shares { partners: partners(&old, &new, &SIGNS), old, new, numbered }
    }

    /// Each new share, with its earlier self.
    pub(super) fn pairs(&self) -> impl Iterator<Item = (Option<&Share<'a>>, &Share<'a>)> + Clone {
        self.partners.iter().map(|partner| partner.map(|place| &self.old[place])).zip(&self.new)
    }

    /// Whether nothing was added, removed, moved or edited.
    pub(super) fn is_same_code(&self) -> bool {
        let is_same = |old: &Share<'_>, new: &Share<'_>| {
            old.group == new.group && new.has_source_of(old) && old.module.digest == new.module.digest
        };
        self.old.len() == self.new.len() && self.pairs().all(|(old, new)| old.is_some_and(|old| is_same(old, new)))
    }

    /// The edited and the new definitions that a share uses, directly or through others, the nearest first.
    pub(super) fn changed_uses(&self, share: &Share<'a>) -> Vec<&Share<'a>> {
        let mut waiting: VecDeque<u32> = share.definition.iter().flat_map(|own| &own.uses).copied().collect();
        let (mut seen, mut changed) = (FxHashSet::default(), Vec::new());
        while let Some(number) = waiting.pop_front() {
            let Some(&(used, place)) = self.numbered.get(number as usize).filter(|_| seen.insert(number)) else {
                continue;
            };
            let is_changed = |&place: &usize| {
                self.partners[place].is_none_or(|partner| !self.new[place].has_source_of(&self.old[partner]))
            };
            changed.extend(place.filter(is_changed).map(|place| &self.new[place]));
            waiting.extend(&used.uses);
        }
        changed.retain(|other| !std::ptr::eq(*other, share));
        changed
    }
}
