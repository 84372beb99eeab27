//! Naive and lazy η side by side.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::model::{EtaCost, Place, Profile};
use crate::stats::Counter;

/// What one mode spent on a run or a definition.
#[derive(Clone, Copy, Serialize)]
pub(super) struct Side {
    pub(super) time_ns: u64,
    pub(super) work: u64,
    pub(super) eta: EtaCost,
}

#[derive(Serialize)]
pub(super) struct DefinitionPair {
    pub(super) name: String,
    #[serde(flatten)]
    pub(super) place: Place,
    /// `None` if naive η stopped before it.
    pub(super) naive: Option<Side>,
    pub(super) lazy: Side,
}

#[derive(Serialize)]
pub(super) struct RecordPair {
    pub(super) name: String,
    pub(super) naive: Option<EtaCost>,
    pub(super) lazy: EtaCost,
}

/// A module whose verdict depends on the mode.
#[derive(Serialize)]
pub(super) struct Difference {
    pub(super) module: String,
    pub(super) naive: &'static str,
    pub(super) lazy: &'static str,
}

/// Definitions and records are in order of falling naive time.
#[derive(Serialize)]
pub(crate) struct Comparison {
    pub(super) naive: Side,
    pub(super) lazy: Side,
    pub(super) differences: Vec<Difference>,
    /// The definitions in which naive η spent its budget, so that its figures are lower bounds.
    pub(super) past_budget: usize,
    pub(super) records: Vec<RecordPair>,
    pub(super) definitions: Vec<DefinitionPair>,
}

impl Comparison {
    /// Both are profiles of one graph.
    pub(crate) fn new(naive: &Profile, lazy: &Profile) -> Comparison {
        let whole = |run: &Profile| Side { time_ns: run.time_ns, work: run.counters.work(), eta: run.eta };
        Comparison {
            naive: whole(naive),
            lazy: whole(lazy),
            differences: differences(naive, lazy),
            past_budget: naive.definitions.iter().filter(|row| row.counters.of(Counter::PastEtaBudget) > 0).count(),
            records: records(naive, lazy),
            definitions: definitions(naive, lazy),
        }
    }

    /// Whether both modes checked the same modules, to the same verdicts.
    pub(crate) fn is_complete(&self) -> bool {
        self.differences.is_empty()
    }
}

fn differences(naive: &Profile, lazy: &Profile) -> Vec<Difference> {
    let verdicts: FxHashMap<_, _> = naive.modules.iter().map(|module| (&module.file, module.status)).collect();
    let pairs = lazy.modules.iter().filter_map(|module| Some((module, *verdicts.get(&module.file)?)));
    let mut found: Vec<_> = pairs
        .filter(|(module, naive)| module.status != *naive)
        .map(|(module, naive)| Difference { module: module.name.clone(), naive, lazy: module.status })
        .collect();
    found.sort_by(|a, b| a.module.cmp(&b.module));
    found
}

fn records(naive: &Profile, lazy: &Profile) -> Vec<RecordPair> {
    let costs: FxHashMap<_, _> = naive.records.iter().map(|record| (record.key, record.eta)).collect();
    let pairs = lazy.records.iter().map(|record| RecordPair {
        name: record.name.clone(),
        naive: costs.get(&record.key).copied(),
        lazy: record.eta,
    });
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_by_key(|pair| Reverse(pair.naive.map(|cost| cost.time())));
    pairs
}

fn definitions(naive: &Profile, lazy: &Profile) -> Vec<DefinitionPair> {
    let side =
        |row: &super::model::DefinitionRow| Side { time_ns: row.time_ns, work: row.counters.work(), eta: row.eta };
    let sides: FxHashMap<_, _> = naive.definitions.iter().map(|row| (row.key, side(row))).collect();
    let pairs = lazy.definitions.iter().map(|row| DefinitionPair {
        name: row.name.clone(),
        place: row.place.clone(),
        naive: sides.get(&row.key).copied(),
        lazy: side(row),
    });
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_by_key(|pair| Reverse(pair.naive.map(|side| side.time_ns)));
    pairs
}
