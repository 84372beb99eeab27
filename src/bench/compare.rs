//! Decides what changed between two runs, and which definitions are responsible.

use std::collections::{BTreeMap, BTreeSet};

use super::results::{Case, Run, Samples, Verdict, work};

/// Changes below these are within what the allocator and the scheduler do to an unchanged program.
const MEMORY_FLOOR_BYTES: f64 = 16.0 * 1024.0 * 1024.0;
const TIME_FLOOR_SECONDS: f64 = 0.02;
/// A definition pays for the imports that it is first to use, so small amounts move between neighbours.
const DEFINITION_FLOOR: u64 = 50_000;
/// Fewer runs than this say nothing about noise.
const SAMPLES_FOR_NOISE: usize = 3;

/// Thresholds are percentages.
pub(crate) struct Rules {
    pub(crate) counters: Vec<String>,
    pub(crate) counter_threshold: f64,
    pub(crate) definition_threshold: f64,
    pub(crate) memory_threshold: f64,
    pub(crate) time_threshold: f64,
    pub(crate) slower_time: Level,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Unchanged,
    Better,
    /// Worse, but it does not fail the comparison.
    Flagged,
    Regression,
}

pub(super) enum Finding {
    Verdict { old: Option<Verdict>, new: Verdict },
    Counter { name: String, old: u64, new: u64 },
    Definition(Share),
    Memory { old: f64, new: f64 },
    Time { old: f64, new: f64 },
}

/// The work of one definition, or of what a module does outside its definitions, in both runs.
#[derive(Clone)]
pub(super) struct Share {
    pub(super) name: String,
    pub(super) place: String,
    pub(super) old: Option<u64>,
    pub(super) new: u64,
}

pub(super) struct Pair<'a> {
    /// Absent for a case that was added.
    pub(super) old: Option<&'a Case>,
    pub(super) new: &'a Case,
    pub(super) findings: Vec<(Level, Finding)>,
    /// Where the work grew, most first. Only given for a regression.
    pub(super) responsible: Vec<Share>,
}

pub(crate) struct Comparison<'a> {
    pub(super) pairs: Vec<Pair<'a>>,
    /// What is not comparable, and which cases came, went or were renamed.
    pub(super) notes: Vec<String>,
    pub(super) costs: Costs,
}

/// Whether time and memory mean the same in both runs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Costs {
    Comparable,
    NotComparable,
}

impl Comparison<'_> {
    pub(crate) fn level(&self) -> Level {
        self.pairs.iter().map(Pair::level).max().unwrap_or(Level::Unchanged)
    }
}

impl Pair<'_> {
    pub(super) fn level(&self) -> Level {
        self.findings.iter().map(|(level, _)| *level).max().unwrap_or(Level::Unchanged)
    }
}

impl Share {
    pub(super) fn growth(&self) -> u64 {
        self.new.saturating_sub(self.old.unwrap_or(0))
    }
}

pub(crate) fn compare<'a>(old: &'a Run, new: &'a Run, rules: &Rules) -> Comparison<'a> {
    let mut notes = Vec::new();
    if old.version != new.version {
        notes.push(format!(
            "The runs are by different versions of bantam, {} and {}: a change may be the checker's and not the code's.",
            old.version, new.version
        ));
    }
    let obstacle = match (&old.machine, &new.machine) {
        (Some(before), Some(after)) if before == after => None,
        (Some(before), Some(after)) => Some(format!("the runs are from different machines ({before}; {after})")),
        _ => Some("a run has only counters".to_owned()),
    };
    let costs = if obstacle.is_none() { Costs::Comparable } else { Costs::NotComparable };
    notes.extend(obstacle.map(|reason| format!("Time and memory are not comparable: {reason}.")));

    let matched = match_cases(old, new, &mut notes);
    let pairs = matched.into_iter().map(|(old, new)| judge(old, new, rules, costs, &mut notes)).collect();
    let mut seen = BTreeSet::new();
    notes.retain(|note| seen.insert(note.clone()));
    Comparison { pairs, notes, costs }
}

fn match_cases<'a>(old: &'a Run, new: &'a Run, notes: &mut Vec<String>) -> Vec<(Option<&'a Case>, &'a Case)> {
    let named = |run: &'a Run, name: &str| run.cases.iter().find(|case| case.name == name);
    let mut removed: Vec<&Case> = old.cases.iter().filter(|case| named(new, &case.name).is_none()).collect();
    let mut pairs: Vec<_> = new.cases.iter().map(|case| (named(old, &case.name), case)).collect();
    let same_input = |a: &Case, b: &Case| a.input == b.input && a.flags == b.flags;
    for is_same_case in [same_input, is_moved] {
        for (partner, case) in pairs.iter_mut().filter(|(partner, _)| partner.is_none()) {
            *partner = removed.iter().position(|gone| is_same_case(gone, case)).map(|index| removed.remove(index));
            notes.extend(partner.map(|gone| format!("{} was renamed to {}.", gone.name, case.name)));
        }
    }
    notes.extend(pairs.iter().filter(|pair| pair.0.is_none()).map(|(_, case)| format!("{} was added.", case.name)));
    notes.extend(removed.iter().map(|case| format!("{} was removed.", case.name)));
    pairs
}

/// The same library in another folder: most of its modules have the same names.
fn is_moved(old: &Case, new: &Case) -> bool {
    fn own_modules(case: &Case) -> BTreeSet<&str> {
        case.modules.iter().map(|module| module.name.as_str()).filter(|name| !name.starts_with("Agda.")).collect()
    }
    let (before, after) = (own_modules(old), own_modules(new));
    let shared = before.intersection(&after).count();
    let same_file_name = old.input.rsplit('/').next() == new.input.rsplit('/').next();
    // Two files that import the same library share most modules too.
    let is_file = |case: &Case| case.input.contains(".agda") || case.input.contains(".lagda");
    old.sweep.is_none()
        && new.sweep.is_none()
        && old.flags == new.flags
        && (same_file_name || !is_file(old) && !is_file(new))
        && 2 * shared >= before.len().max(after.len()).max(1)
}

fn judge<'a>(old: Option<&'a Case>, new: &'a Case, rules: &Rules, costs: Costs, notes: &mut Vec<String>) -> Pair<'a> {
    let mut pair = Pair { old, new, findings: Vec::new(), responsible: Vec::new() };
    let (before, after) = (old.map(|case| case.outcome.verdict), new.outcome.verdict);
    if before.map_or(!new.passed(), |before| before != after) {
        pair.findings.push((Level::Regression, Finding::Verdict { old: before, new: after }));
        return pair;
    }
    let Some(old) = old else { return pair };
    if !old.passed() || !new.passed() {
        notes.push(format!("{} is not comparable: it is {after} in both runs, which was not expected.", new.name));
        return pair;
    }
    if old.flags != new.flags {
        notes.push(format!("The flags changed from [{}] to [{}].", old.flags.join(" "), new.flags.join(" ")));
    }
    if new.sweep.is_some() && old.input != new.input {
        notes.push(format!("The input of {} changed from `{}` to `{}`.", new.name, old.input, new.input));
    }
    for name in &rules.counters {
        let (Some(&before), Some(&after)) = (old.counters.get(name), new.counters.get(name)) else {
            notes.push(format!("The counter {name} is not comparable: a run does not have it."));
            continue;
        };
        let level = change(before as f64, after as f64, rules.counter_threshold, 0.0);
        pair.findings
            .extend(level.map(|level| (level, Finding::Counter { name: name.clone(), old: before, new: after })));
    }
    if let (Costs::Comparable, Some(before), Some(after)) = (costs, &old.outcome.cost, &new.outcome.cost) {
        let (old, new) = (&before.peak_bytes, &after.peak_bytes);
        let level = change_beyond_noise(old, new, rules.memory_threshold, MEMORY_FLOOR_BYTES);
        pair.findings.extend(level.map(|level| (level, Finding::Memory { old: old.median, new: new.median })));
        let (old, new) = (&before.cpu_seconds, &after.cpu_seconds);
        if old.samples.len().min(new.samples.len()) < SAMPLES_FOR_NOISE {
            notes.push(format!("Time is not judged: it takes {SAMPLES_FOR_NOISE} repeats to measure the noise."));
        } else if let Some(level) = change_beyond_noise(old, new, rules.time_threshold, TIME_FLOOR_SECONDS) {
            pair.findings.push((level.min(rules.slower_time), Finding::Time { old: old.median, new: new.median }));
        }
    }
    let shares = grown_shares(old, new);
    let slowed = |share: &&Share| {
        let judged = |old| change(old as f64, share.new as f64, rules.definition_threshold, DEFINITION_FLOOR as f64);
        share.old.and_then(judged) == Some(Level::Regression)
    };
    if pair.level() != Level::Regression {
        let found = shares.iter().filter(slowed).map(|share| (Level::Regression, Finding::Definition(share.clone())));
        pair.findings.extend(found);
    }
    if pair.level() == Level::Regression {
        pair.responsible = shares;
    }
    pair
}

/// A change counts when it is past both the percentage and the absolute floor.
fn change(old: f64, new: f64, percent: f64, floor: f64) -> Option<Level> {
    let distance = (new - old).abs();
    (distance > floor && distance * 100.0 > percent * old).then_some(if new > old {
        Level::Regression
    } else {
        Level::Better
    })
}

/// The samples must also not overlap, and the medians must be several spreads apart.
fn change_beyond_noise(old: &Samples, new: &Samples, percent: f64, floor: f64) -> Option<Level> {
    let apart = new.least() > old.most() || new.most() < old.least();
    change(old.median, new.median, percent, floor.max(3.0 * (old.spread + new.spread))).filter(|_| apart)
}

fn grown_shares(old: &Case, new: &Case) -> Vec<Share> {
    let has_definitions = |case: &Case| case.modules.iter().any(|module| !module.definitions.is_empty());
    // A history keeps no definitions, and then whole modules are compared.
    let depth = if has_definitions(old) && has_definitions(new) { usize::MAX } else { 0 };
    let before = shares(old, depth);
    let mut grown: Vec<Share> = shares(new, depth)
        .into_iter()
        .map(|(key, share)| Share { old: before.get(&key).map(|share| share.new), ..share })
        .filter(|share| share.growth() > 0)
        .collect();
    grown.sort_by_key(|share| std::cmp::Reverse(share.growth()));
    grown
}

/// By module and name, taking up to `depth` definitions of each module. Those that share a name, as `_` does, add up.
fn shares(case: &Case, depth: usize) -> BTreeMap<(&str, &str), Share> {
    let mut shares = BTreeMap::new();
    for module in &case.modules {
        let file = module.file.as_deref().unwrap_or_default();
        let mut rest = work(&module.counters);
        for definition in module.definitions.iter().take(depth) {
            let prefix = format!("{}.", module.name);
            let name = format!("{prefix}{}", definition.name.strip_prefix(&prefix).unwrap_or(&definition.name));
            let place = definition.line.map_or(file.to_owned(), |line| format!("{file}:{line}"));
            let key = (module.name.as_str(), definition.name.as_str());
            shares.entry(key).or_insert(Share { name, place, old: None, new: 0 }).new += work(&definition.counters);
            rest = rest.saturating_sub(work(&definition.counters));
        }
        let share = Share { name: format!("module {}", module.name), place: file.to_owned(), old: None, new: rest };
        shares.insert((module.name.as_str(), ""), share);
    }
    shares
}
