//! Decides what changed between two runs, and which definitions are responsible.

mod cases;
mod growth;
mod modules;
mod shares;

use std::collections::BTreeSet;

pub(super) use self::growth::{Figure, Growth, Subject};
pub(super) use self::modules::Coverage;
use self::modules::ModulePair;
use super::results::{Case, Module, Run, Samples, Status, Verdict, count};

/// Changes below these are within what the allocator and the scheduler do to an unchanged program.
const MEMORY_FLOOR_BYTES: f64 = 16.0 * 1024.0 * 1024.0;
const TIME_FLOOR_SECONDS: f64 = 0.02;
/// Fewer runs than this say nothing about noise.
const SAMPLES_FOR_NOISE: usize = 3;

pub(crate) struct Rules {
    pub(crate) counters: Vec<String>,
    pub(crate) total: Threshold,
    pub(crate) definition: Threshold,
    pub(crate) memory: Threshold,
    pub(crate) time: Threshold,
    /// New code may cost this many times what as much of the library's costlier code does.
    pub(crate) size_factor: f64,
    pub(crate) slower_time: Level,
}

#[derive(Clone, Copy)]
pub(crate) struct Threshold {
    pub(crate) percent: f64,
    pub(crate) new_code: NewCode,
}

/// Whether the cost of added code counts as growth.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum NewCode {
    Counts,
    IsAllowedFor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Level {
    Unchanged,
    Better,
    /// Worse, but it does not fail the comparison.
    Flagged,
    Regression,
}

pub(super) enum Finding<'a> {
    Verdict {
        old: Option<Verdict>,
        new: Verdict,
    },
    /// `old` is absent for a module that was added.
    Module {
        old: Option<Status>,
        new: Status,
        module: &'a Module,
    },
    Counter {
        name: String,
        old: u64,
        new: u64,
    },
    Growth(Growth<'a>),
    Memory {
        old: f64,
        new: f64,
    },
    Time {
        old: f64,
        new: f64,
    },
}

pub(super) struct Pair<'a> {
    /// Absent for a case that was added.
    pub(super) old: Option<&'a Case>,
    pub(super) new: &'a Case,
    pub(super) findings: Vec<(Level, Finding<'a>)>,
    pub(super) coverage: Coverage,
    /// Whether any of the case's own code was compared.
    pub(super) is_compared: bool,
    /// The work and the estimate of the modules that count, before and now.
    pub(super) totals: [Option<(u64, u64)>; 2],
    /// Where a total that fails the comparison grew, most first.
    pub(super) responsible: Vec<Growth<'a>>,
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

    /// Why nothing was compared, if nothing was. Such a comparison must not pass.
    pub(crate) fn blindness(&self) -> Option<String> {
        if self.pairs.iter().any(|pair| pair.is_compared) {
            return None;
        }
        let cause = self.pairs.iter().find_map(Pair::obstacle);
        Some(cause.unwrap_or_else(|| "the runs have no case in common".to_owned()))
    }
}

impl Pair<'_> {
    pub(super) fn level(&self) -> Level {
        self.findings.iter().map(|(level, _)| *level).max().unwrap_or(Level::Unchanged)
    }

    /// Why a case that both runs have was not compared.
    fn obstacle(&self) -> Option<String> {
        let (old, new) = (self.old.filter(|_| !self.is_compared)?, self.new);
        let (failed, when) = match (old.passed(), new.passed()) {
            _ if old.outcome.verdict == new.outcome.verdict => (new, "in both runs"),
            (false, true) => (old, "in the old run"),
            _ => (new, "in the new run"),
        };
        let detail = failed.outcome.detail.as_ref().map(|detail| format!(" ({detail})")).unwrap_or_default();
        let verdict = failed.outcome.verdict;
        Some(format!(
            "{} is not comparable: it is {verdict} {when}{detail}, and both accept none of its modules",
            new.name
        ))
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
    if old.machine.is_some() || new.machine.is_some() {
        notes.extend(obstacle.map(|reason| format!("Time and memory are not comparable: {reason}.")));
    }

    let matched = cases::match_cases(old, new, &mut notes);
    let pairs: Vec<_> = matched.into_iter().map(|(old, new)| judge(old, new, rules, costs, &mut notes)).collect();
    notes.extend(pairs.iter().filter_map(Pair::obstacle).map(|obstacle| obstacle + "."));
    let mut seen = BTreeSet::new();
    notes.retain(|note| seen.insert(note.clone()));
    Comparison { pairs, notes, costs }
}

fn judge<'a>(old: Option<&'a Case>, new: &'a Case, rules: &Rules, costs: Costs, notes: &mut Vec<String>) -> Pair<'a> {
    let (findings, coverage, totals, responsible) = Default::default();
    let mut pair = Pair { old, new, findings, coverage, is_compared: false, totals, responsible };
    let verdict = Finding::Verdict { old: old.map(|case| case.outcome.verdict), new: new.outcome.verdict };
    let Some(old) = old else {
        pair.findings.extend((!new.passed()).then_some((Level::Regression, verdict)));
        return pair;
    };

    let modules = modules::pair(old, new);
    pair.findings.extend(verdict_level(old, new).map(|level| (level, verdict)));
    if new.expected == Verdict::Ok {
        pair.findings.extend(modules::changes(&modules));
    }
    pair.coverage = Coverage::of(&modules);
    // A case that is mended has been looked at, though there may be no earlier figure to hold it to.
    pair.is_compared = new.passed() && old.is_complete() || pair.coverage.compared > 0;
    let has_figures = modules.iter().any(ModulePair::is_comparable) || old.passed() && new.passed();
    if !(pair.is_compared && has_figures) {
        return pair;
    }

    if old.flags != new.flags {
        notes.push(format!("The flags changed from [{}] to [{}].", old.flags.join(" "), new.flags.join(" ")));
    }
    if new.sweep.is_some() && old.input != new.input {
        notes.push(format!("The input of {} changed from `{}` to `{}`.", new.name, old.input, new.input));
    }
    judge_counters(&mut pair, old, &modules, rules, notes);
    if costs == Costs::Comparable {
        judge_costs(&mut pair, old, rules, notes);
    }
    pair
}

/// Between two unexpected verdicts the modules decide, unless the run no longer comes to its end.
fn verdict_level(old: &Case, new: &Case) -> Option<Level> {
    match (old.passed(), new.passed()) {
        _ if old.outcome.verdict == new.outcome.verdict => None,
        (true, _) => Some(Level::Regression),
        (false, true) => Some(Level::Better),
        (false, false) => (!new.is_complete() || new.expected != Verdict::Ok).then_some(Level::Regression),
    }
}

fn judge_counters<'a>(
    pair: &mut Pair<'a>,
    old: &'a Case,
    modules: &[ModulePair<'a>],
    rules: &Rules,
    notes: &mut Vec<String>,
) {
    let new = pair.new;
    let totals = |name: &str| {
        let whole = old.counters.get(name).copied().zip(new.counters.get(name).copied())?;
        Some(if old.passed() && new.passed() { whole } else { modules::totals(modules, name) })
    };
    let has = |case: &Case, figure: Figure| count(&case.counters, figure.counter()) > 0;
    pair.totals = Figure::ALL.map(|figure| totals(figure.counter()).filter(|_| has(old, figure) && has(new, figure)));
    if has(old, Figure::Estimate) != has(new, Figure::Estimate) {
        notes.push("Agda's cost is not compared: only one run has an estimate of it.".to_owned());
    }
    let figures: Vec<_> = Figure::ALL.into_iter().filter(|&figure| pair.totals[figure as usize].is_some()).collect();
    let shares = shares::Shares::new(old, new, modules);

    let judges_totals = rules.total.new_code == NewCode::Counts || old.lines == new.lines && shares.is_same_code();
    for name in rules.counters.iter().filter(|_| judges_totals) {
        let Some((before, after)) = totals(name) else {
            notes.push(format!("The counter {name} is not comparable: a run does not have it."));
            continue;
        };
        let level = change(before as f64, after as f64, rules.total.percent, 0.0);
        if level == Some(Level::Regression) {
            let figure = Figure::ALL.into_iter().find(|figure| figure.counter() == name);
            pair.responsible = growth::responsible(&shares, figure.unwrap_or(Figure::Work));
        }
        pair.findings
            .extend(level.map(|level| (level, Finding::Counter { name: name.clone(), old: before, new: after })));
    }

    let found = growth::find(&shares, &figures, rules);
    if let Some(group) = found.iter().find(|growth| matches!(growth.subject, Subject::Together(_))) {
        pair.responsible = growth::responsible(&shares, group.figure);
    }
    pair.findings.extend(found.into_iter().map(|growth| (Level::Regression, Finding::Growth(growth))));
}

fn judge_costs(pair: &mut Pair<'_>, old: &Case, rules: &Rules, notes: &mut Vec<String>) {
    let (Some(before), Some(after)) = (&old.outcome.cost, &pair.new.outcome.cost) else { return };
    let more_lines = (pair.new.lines as f64 / old.lines.max(1) as f64).max(1.0);
    let percent = |threshold: Threshold| match threshold.new_code {
        NewCode::Counts => threshold.percent,
        NewCode::IsAllowedFor => (100.0 + threshold.percent) * more_lines - 100.0,
    };

    let (old, new) = (&before.peak_bytes, &after.peak_bytes);
    let level = change_beyond_noise(old, new, percent(rules.memory), MEMORY_FLOOR_BYTES);
    pair.findings.extend(level.map(|level| (level, Finding::Memory { old: old.median, new: new.median })));

    let (old, new) = (&before.cpu_seconds, &after.cpu_seconds);
    if old.samples.len().min(new.samples.len()) < SAMPLES_FOR_NOISE {
        notes.push(format!("Time is not judged: it takes {SAMPLES_FOR_NOISE} repeats to measure the noise."));
    } else if let Some(level) = change_beyond_noise(old, new, percent(rules.time), TIME_FLOOR_SECONDS) {
        pair.findings.push((level.min(rules.slower_time), Finding::Time { old: old.median, new: new.median }));
    }
}

/// A change counts when it is past both the percentage and the absolute floor.
fn change(old: f64, new: f64, percent: f64, floor: f64) -> Option<Level> {
    let distance = (new - old).abs();
    let level = if new > old { Level::Regression } else { Level::Better };
    (distance > floor && distance * 100.0 > percent * old).then_some(level)
}

/// The samples must also not overlap, and the medians must be several spreads apart.
fn change_beyond_noise(old: &Samples, new: &Samples, percent: f64, floor: f64) -> Option<Level> {
    let apart = new.least() > old.most() || new.most() < old.least();
    change(old.median, new.median, percent, floor.max(3.0 * (old.spread + new.spread))).filter(|_| apart)
}
