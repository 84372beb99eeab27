//! Which records could be declared `no-eta-equality`: guessed from a profile, and confirmed by checking again.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;

use super::model::{EtaCost, Place, Profile, RecordRow};
use crate::diagnostic::Severity;
use crate::driver::{ModuleReport, Report, Status};

/// The most runs spent on confirming advice. One is enough unless a guess is wrong.
const TRIALS: usize = 32;

#[derive(Serialize)]
pub(super) struct Entry {
    pub(super) name: String,
    #[serde(flatten)]
    pub(super) place: Place,
    /// What by-the-book η costs on the record.
    pub(super) naive: EtaCost,
    pub(super) needed_at: Vec<Place>,
}

/// Each list is in order of falling naive work.
#[derive(Default, Serialize)]
pub(crate) struct Advice {
    /// The code was accepted with η off for all of these at once.
    pub(super) removable: Vec<Entry>,
    pub(super) needed: Vec<Entry>,
    /// No use of their η rule was seen, but the trials ran out.
    pub(super) unconfirmed: Vec<Entry>,
    /// The modules that are not accepted. The advice says nothing of their records, or of what they need.
    pub(super) modules_left_out: usize,
}

fn rank(entries: &mut [Entry]) {
    entries.sort_by_cached_key(|entry| (Reverse(entry.naive.work + entry.naive.steps), entry.name.clone()));
}

impl Advice {
    /// `check` makes the run of `lazy` again with η off for the records named. It must accept the same modules.
    pub(crate) fn new(naive: &Profile, lazy: &Profile, mut check: impl FnMut(Vec<String>) -> Report) -> Advice {
        let costs: FxHashMap<_, _> = naive.records.iter().map(|record| (record.key, record.eta)).collect();
        let accepted = lazy.modules.iter().filter(|module| module.status == Status::Ok.name());
        let accepted: FxHashSet<&str> = accepted.map(|module| module.file.as_str()).collect();
        let is_advised = |record: &&RecordRow| !record.builtin && accepted.contains(record.place.file.as_str());
        let entries = lazy.records.iter().filter(is_advised).map(|record| Entry {
            name: record.name.clone(),
            place: record.place.clone(),
            naive: costs.get(&record.key).copied().unwrap_or_default(),
            needed_at: record.needed_at.clone(),
        });
        let (mut guesses, needed): (Vec<_>, _) = entries.partition(|entry| entry.needed_at.is_empty());
        rank(&mut guesses);
        let mut advice = Advice { needed, modules_left_out: lazy.modules.len() - accepted.len(), ..Advice::default() };

        // A group that fails is halved, and the costlier half is tried first.
        let mut groups = Vec::from_iter((!guesses.is_empty()).then_some(guesses));
        for _ in 0..TRIALS {
            let Some(mut group) = groups.pop() else { break };
            let report = check(advice.removable.iter().chain(&group).map(|entry| entry.name.clone()).collect());
            let is_lost =
                |module: &&ModuleReport| module.status != Status::Ok && accepted.contains(module.file.as_str());
            let lost = report.modules.iter().find(is_lost);
            match &mut group[..] {
                _ if lost.is_none() => advice.removable.extend(group),
                [only] => {
                    let fault = lost
                        .iter()
                        .flat_map(|module| &module.diagnostics)
                        .find(|diagnostic| diagnostic.severity == Severity::Error);
                    only.needed_at
                        .extend(fault.map(|fault| Place { file: fault.file.clone(), line: fault.start.line }));
                    advice.needed.extend(group);
                }
                _ => groups.extend([group.split_off(group.len() / 2), group]),
            }
        }
        advice.unconfirmed = groups.into_iter().rev().flatten().collect();
        rank(&mut advice.needed);
        advice
    }
}
