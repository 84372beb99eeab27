//! Finds the growth in cost that new code does not explain: of a definition, of a module, or of a whole case.

use std::cmp::Reverse;

use super::shares::{SIZE, Share, Shares};
use super::{NewCode, Rules, Threshold};
use crate::bench::results::{Module, count};
use crate::stats::Cause;

/// A definition pays for the imports that it is first to use, so small amounts of work move between neighbours.
const WORK_FLOOR: u64 = 50_000;
/// Nobody waits for less than this many microseconds of Agda's time.
const ESTIMATE_FLOOR: u64 = 500_000;
/// Old code in a case that costs less than a floor in all is held to that cost, down to this part of the floor.
const LEAST_FLOOR: u64 = 10;
/// The share of a library's definitions that cost no more for their size than its "costlier code" does.
const QUANTILE: f64 = 0.9;
/// How many of the costliest findings have their causes traced.
const TRACED: usize = 100;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::bench) enum Figure {
    Work,
    Estimate,
}

impl Figure {
    pub(in crate::bench) const ALL: [Figure; 2] = [Figure::Work, Figure::Estimate];

    pub(in crate::bench) fn counter(self) -> &'static str {
        if self == Figure::Work { "work" } else { "estimate" }
    }

    fn of(self, share: &Share<'_>) -> u64 {
        count(&share.counters, self.counter())
    }
}

#[derive(Clone)]
pub(in crate::bench) struct Place<'a> {
    pub(in crate::bench) name: String,
    pub(in crate::bench) file: Option<&'a str>,
    pub(in crate::bench) line: Option<u32>,
}

pub(in crate::bench) enum Subject<'a> {
    /// A definition, or a module.
    One(Place<'a>),
    /// These words say what.
    Together(&'static str),
}

pub(in crate::bench) struct Growth<'a> {
    pub(in crate::bench) subject: Subject<'a>,
    pub(in crate::bench) figure: Figure,
    /// Absent for new code.
    pub(in crate::bench) old: Option<u64>,
    pub(in crate::bench) new: u64,
    /// What the estimate grew by most.
    pub(in crate::bench) cause: Option<&'static str>,
    /// Whether its own source is not what it was.
    pub(in crate::bench) is_edited: bool,
    /// The changed definitions that it uses.
    pub(in crate::bench) uses: Vec<Place<'a>>,
}

type Change<'s, 'a> = (Option<&'s Share<'a>>, &'s Share<'a>);

impl std::fmt::Display for Place<'_> {
    fn fmt(&self, out: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        out.write_str(self.file.unwrap_or_default())?;
        self.line.map_or(Ok(()), |line| write!(out, ":{line}"))
    }
}

impl<'a> Growth<'a> {
    fn of(subject: Subject<'a>, figure: Figure, changes: &[Change<'_, 'a>]) -> Growth<'a> {
        let (old, new) = sums(changes, figure.counter());
        let cause = Cause::main(|counter| {
            let (old, new) = sums(changes, counter);
            new.saturating_sub(old)
        });
        Growth {
            subject,
            figure,
            old: changes.iter().any(|(old, _)| old.is_some()).then_some(old),
            new,
            cause: cause.filter(|_| figure == Figure::Estimate),
            is_edited: changes.iter().any(|(old, new)| old.is_some_and(|old| !new.has_source_of(old))),
            uses: Vec::new(),
        }
    }

    pub(in crate::bench) fn amount(&self) -> u64 {
        self.new.saturating_sub(self.old.unwrap_or(0))
    }
}

fn place<'a>(share: &Share<'a>) -> Place<'a> {
    let line = share.definition.and_then(|definition| definition.line);
    Place { name: share.name(), file: share.module.file.as_deref(), line }
}

fn sums(changes: &[Change<'_, '_>], counter: &str) -> (u64, u64) {
    changes.iter().fold((0, 0), |(before, after): (u64, u64), (old, new)| {
        let old = old.map_or(0, |old| count(&old.counters, counter));
        (before.saturating_add(old), after.saturating_add(count(&new.counters, counter)))
    })
}

/// What one figure may grow by in one case.
struct Scale {
    figure: Figure,
    /// For each expression that is added. It is infinite if the results do not count them.
    allowance: f64,
    new_floor: u64,
    old_floor: u64,
}

impl Scale {
    fn new(shares: &Shares<'_>, figure: Figure, rules: &Rules) -> Scale {
        let rates = |shares: &[Share<'_>], is_wanted: fn(&Share<'_>) -> bool| {
            let sized = shares.iter().filter(|share| share.size > 0 && is_wanted(share));
            sized.map(|share| figure.of(share) as f64 / share.size as f64).collect::<Vec<_>>()
        };
        let mut known = rates(&shares.old, |share| share.definition.is_some() && !share.module.dependency);
        if known.is_empty() {
            known = rates(&shares.old, |_| true);
        }
        known.sort_by(f64::total_cmp);
        let rate = known.get((known.len().saturating_sub(1) as f64 * QUANTILE) as usize).copied().unwrap_or(0.0);
        // The least rates are those of plain first-order code, for a library that has too little to learn from.
        let (floor, least_rate) = if figure == Figure::Work { (WORK_FLOOR, 50.0) } else { (ESTIMATE_FLOOR, 700.0) };
        let has_sizes = shares.new.iter().any(|share| share.size > 0);
        let total = shares.old.iter().map(|share| figure.of(share)).fold(0, u64::saturating_add);
        Scale {
            figure,
            allowance: if has_sizes { rules.size_factor * rate.max(least_rate) } else { f64::INFINITY },
            new_floor: floor,
            old_floor: total.clamp(floor / LEAST_FLOOR, floor),
        }
    }

    /// Whether these shares together have grown past the threshold. `size` is their size before and now.
    fn is_exceeded(&self, changes: &[Change<'_, '_>], size: (u64, u64), threshold: Threshold) -> bool {
        let (old, new) = sums(changes, self.figure.counter());
        let is_old = changes.iter().all(|(old, new)| old.is_some_and(|old| old.group == new.group));
        let is_strict = threshold.new_code == NewCode::Counts;
        let allowed = match size.1.saturating_sub(size.0) {
            _ if is_strict && is_old => 0.0,
            0 if is_old || self.allowance.is_finite() => 0.0,
            added => added.max(1) as f64 * self.allowance,
        };
        let floor = if is_old && !is_strict { self.old_floor } else { self.new_floor };
        let growth = new.saturating_sub(old);
        threshold.percent.is_finite()
            && growth > floor
            && growth as f64 > threshold.percent / 100.0 * old as f64 + allowed
    }
}

/// The growth that fails the comparison, the costliest first. What is reported of a part is not reported again of
/// the whole, nor for a second figure.
pub(super) fn find<'a>(shares: &Shares<'a>, figures: &[Figure], rules: &Rules) -> Vec<Growth<'a>> {
    let scales: Vec<_> = figures.iter().rev().map(|&figure| Scale::new(shares, figure, rules)).collect();
    let exceeded = |changes: &[Change<'_, 'a>], size, threshold| {
        scales.iter().find(|scale| scale.is_exceeded(changes, size, threshold)).map(|scale| scale.figure)
    };

    let (mut singles, mut others) = (Vec::new(), Vec::new());
    for change @ (old, new) in shares.pairs() {
        match exceeded(&[change], (old.map_or(0, |old| old.size), new.size), rules.definition) {
            Some(figure) => singles.push((new, Growth::of(Subject::One(place(new)), figure, &[change]))),
            None => others.push(change),
        }
    }
    singles.sort_by_key(|(_, growth)| (growth.figure == Figure::Work, Reverse(growth.amount())));
    for (share, growth) in singles.iter_mut().take(TRACED) {
        growth.uses = shares.changed_uses(share).into_iter().map(place).collect();
    }
    let mut found: Vec<_> = singles.into_iter().map(|(_, growth)| growth).collect();

    // Many small steps add up, also where a threshold was given that is for single definitions.
    let threshold = Threshold { new_code: NewCode::IsAllowedFor, ..rules.definition };
    let mut rest = Vec::new();
    for module in others.chunk_by(|this, that| this.1.group == that.1.group) {
        match exceeded(module, sums(module, SIZE), threshold).filter(|_| module.len() > 1) {
            Some(figure) => {
                let Module { name, file, .. } = module[0].1.module;
                let whole = Place { name: format!("the definitions of {name}"), file: file.as_deref(), line: None };
                found.push(Growth::of(Subject::One(whole), figure, module));
            }
            None => rest.extend_from_slice(module),
        }
    }

    if rules.total.new_code == NewCode::IsAllowedFor {
        let is_unchanged = |(old, new): &Change<'_, 'a>| old.is_some_and(|old| new.has_source_of(old));
        let unchanged: Vec<_> = rest.iter().copied().filter(is_unchanged).collect();
        let groups = [("the unchanged definitions", unchanged), ("all definitions", rest)];
        found.extend(groups.iter().find_map(|(words, changes)| {
            let figure = exceeded(changes, sums(changes, SIZE), rules.total)?;
            Some(Growth::of(Subject::Together(words), figure, changes))
        }));
    }
    found
}

/// Every share in which the figure grew, most first.
pub(super) fn responsible<'a>(shares: &Shares<'a>, figure: Figure) -> Vec<Growth<'a>> {
    let grown = shares.pairs().filter(|(old, new)| figure.of(new) > old.map_or(0, |old| figure.of(old)));
    let mut grown: Vec<_> = grown.map(|change| Growth::of(Subject::One(place(change.1)), figure, &[change])).collect();
    grown.sort_by_key(|growth| Reverse(growth.amount()));
    grown
}
