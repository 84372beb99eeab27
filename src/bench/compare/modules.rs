//! Pairs the modules of two runs of a case, and judges their verdicts.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::{Finding, Level};
use crate::bench::results::{Case, Module, Status, count};

/// A module in one run. Released versions of bantam stored no status, so it may be unknown.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) module: &'a Module,
    pub(super) status: Option<Status>,
}

/// A module before and now. It has at least one side.
pub(super) struct ModulePair<'a> {
    pub(super) old: Option<Side<'a>>,
    pub(super) new: Option<Side<'a>>,
    pub(super) standing: Standing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Standing {
    Compared,
    /// It has no fault of its own, and the faults in its imports are the same in both runs.
    Blocked,
    Added,
    Removed,
    NotComparable,
}

/// How much of the case's own code was looked at.
#[derive(Default)]
pub(in crate::bench) struct Coverage {
    pub(in crate::bench) compared: usize,
    /// Compared but for what needs an import that is not accepted.
    pub(in crate::bench) in_part: usize,
    pub(in crate::bench) added: usize,
    pub(in crate::bench) removed: usize,
    /// The names of the modules that could not be compared, by the reason.
    pub(in crate::bench) skipped: BTreeMap<String, Vec<String>>,
}

impl ModulePair<'_> {
    pub(super) fn is_comparable(&self) -> bool {
        matches!(self.standing, Standing::Compared | Standing::Blocked)
    }

    fn statuses(&self) -> (Option<Status>, Option<Status>) {
        (self.old.and_then(|side| side.status), self.new.and_then(|side| side.status))
    }

    /// Whether a fault of its own has gone.
    fn has_lost_a_fault(&self) -> bool {
        let (old, new) = self.statuses();
        old.is_some_and(Status::is_fault) && old != new
    }
}

fn sides(case: &Case) -> Vec<Side<'_>> {
    let implied = case.passed().then_some(Status::Ok);
    case.modules.iter().map(|module| Side { module, status: module.status.or(implied) }).collect()
}

/// What two modules have in common if they are one, from the surest sign to the weakest.
const SIGNS: [fn(&Module) -> Option<String>; 4] = [
    |module| Some(format!("{} {}", module.name, module.file.as_ref()?)),
    |module| Some(module.name.clone()),
    |module| module.digest.clone(),
    |module| module.name.rsplit('.').next().map(str::to_owned),
];

pub(super) fn pair<'a>(old: &'a Case, new: &'a Case) -> Vec<ModulePair<'a>> {
    let (before, after) = (sides(old), sides(new));
    let signs = SIGNS.map(|sign| move |side: &Side<'_>| sign(side.module));
    let partners = partners(&before, &after, &signs);
    let mut is_taken = vec![false; before.len()];
    partners.iter().flatten().for_each(|&index| is_taken[index] = true);

    let kept = after.iter().zip(partners).map(|(side, partner)| (partner.map(|index| before[index]), Some(*side)));
    let gone = before.iter().zip(is_taken).filter(|(_, is_taken)| !is_taken).map(|(side, _)| (Some(*side), None));
    let mut pairs: Vec<_> =
        kept.chain(gone).map(|(old, new)| ModulePair { old, new, standing: Standing::NotComparable }).collect();

    let is_steady = |pair: &ModulePair<'_>| pair.statuses().0 == pair.statuses().1;
    let has_same_faults = pairs.iter().all(|pair| {
        let (old, new) = pair.statuses();
        is_steady(pair) || !old.into_iter().chain(new).any(Status::is_fault)
    });
    let was_checked = |side: Option<Side<'_>>| side.is_some_and(|side| count(&side.module.counters, "work") > 0);
    for pair in &mut pairs {
        pair.standing = match pair.statuses() {
            (Some(Status::Ok), Some(Status::Ok)) => Standing::Compared,
            // A run that was cut short has not listed every module.
            (_, Some(Status::Ok)) if pair.old.is_none() && old.is_complete() => Standing::Added,
            (Some(Status::Ok), _) if pair.new.is_none() && new.is_complete() => Standing::Removed,
            (Some(Status::Blocked), Some(Status::Blocked))
                if has_same_faults && was_checked(pair.old) && was_checked(pair.new) =>
            {
                Standing::Blocked
            }
            _ if old.passed() && new.passed() && is_steady(pair) => Standing::Compared,
            _ => Standing::NotComparable,
        };
    }
    if !old.is_complete() {
        pairs.retain(|pair| pair.old.is_some() || pair.statuses().1 == Some(Status::Ok));
    }
    pairs
}

/// For each new thing, the old one with the same sign. The signs are tried in turn on those that are left.
pub(super) fn partners<T>(old: &[T], new: &[T], signs: &[impl Fn(&T) -> Option<String>]) -> Vec<Option<usize>> {
    let (mut partners, mut is_taken) = (vec![None; new.len()], vec![false; old.len()]);
    for sign in signs {
        let mut free: FxHashMap<String, Vec<usize>> = FxHashMap::default();
        for index in (0..old.len()).rev().filter(|&index| !is_taken[index]) {
            sign(&old[index]).into_iter().for_each(|sign| free.entry(sign).or_default().push(index));
        }
        for (thing, partner) in new.iter().zip(&mut partners).filter(|(_, partner)| partner.is_none()) {
            *partner = sign(thing).and_then(|sign| free.get_mut(&sign)?.pop());
            partner.iter().for_each(|&index| is_taken[index] = true);
        }
    }
    partners
}

/// The modules whose verdict is worse or better. Of those that are merely blocked, only the cause is named if it can be.
pub(super) fn changes<'a>(pairs: &[ModulePair<'a>]) -> Vec<(Level, Finding<'a>)> {
    // Mending a module lets its importers be checked further, which may show faults that they had all along.
    let is_any_mended = pairs.iter().any(ModulePair::has_lost_a_fault);
    let mut findings = Vec::new();
    let mut blocked = Vec::new();
    for pair in pairs {
        let (Some(side), (old, Some(new))) = (pair.new, pair.statuses()) else { continue };
        let finding = Finding::Module { old, new, module: side.module };
        let was_checked = pair.old.is_some_and(|old| count(&old.module.counters, "work") > 0);
        match (old, new) {
            (Some(Status::Ok), Status::Blocked) => blocked.push((Level::Regression, finding)),
            (Some(Status::Ok), _) if new.is_fault() => findings.push((Level::Regression, finding)),
            (Some(Status::Blocked), Status::Rejected | Status::Limit) if was_checked && !is_any_mended => {
                findings.push((Level::Regression, finding));
            }
            (None, Status::Rejected | Status::Limit) if pair.old.is_none() && !side.module.dependency => {
                findings.push((Level::Regression, finding));
            }
            (Some(old), Status::Ok | Status::Blocked) if old.is_fault() => findings.push((Level::Better, finding)),
            _ => {}
        }
    }
    if findings.iter().all(|(level, _)| *level != Level::Regression) {
        findings.extend(blocked);
    }
    findings
}

/// A counter's sums, before and now, over the modules that have figures in the runs that they are in.
pub(super) fn totals(pairs: &[ModulePair<'_>], counter: &str) -> (u64, u64) {
    let of = |side: Option<Side<'_>>| side.map_or(0, |side| count(&side.module.counters, counter));
    let counted = pairs.iter().filter(|pair| pair.standing != Standing::NotComparable);
    counted.fold((0, 0), |(old, new), pair| (of(pair.old).saturating_add(old), of(pair.new).saturating_add(new)))
}

impl Coverage {
    pub(super) fn of(pairs: &[ModulePair<'_>]) -> Coverage {
        let mut coverage = Coverage::default();
        for pair in pairs {
            let Some(module) = pair.new.or(pair.old).map(|side| side.module).filter(|module| module.is_own()) else {
                continue;
            };
            match pair.standing {
                Standing::Compared => coverage.compared += 1,
                Standing::Blocked => coverage.in_part += 1,
                Standing::Added => coverage.added += 1,
                Standing::Removed => coverage.removed += 1,
                Standing::NotComparable if pair.new.is_none() && pair.statuses().0 != Some(Status::Ok) => {
                    coverage.removed += 1;
                }
                Standing::NotComparable => {
                    let reason = match pair.statuses() {
                        (Some(old), Some(new)) if old == new => format!("{new} in both runs"),
                        (Some(old), Some(Status::Ok)) => format!("{old} before"),
                        (_, Some(new)) if new != Status::Ok => format!("{new} now"),
                        _ => "without a verdict in one of the runs".to_owned(),
                    };
                    coverage.skipped.entry(reason).or_default().push(module.name.clone());
                }
            }
        }
        coverage
    }

    pub(in crate::bench) fn skipped_count(&self) -> usize {
        self.skipped.values().map(Vec::len).sum()
    }
}
