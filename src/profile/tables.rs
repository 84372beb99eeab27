//! The tables of a report, apart from how a terminal or a page shows them.

use std::cmp::Reverse;

use super::critical::{CriticalPath, Link};
use super::eta_tables::{advice, side_by_side};
use super::model::{EtaCost, Place};
use super::{Findings, Profile};
use crate::options::flags::Flags;
use crate::stats::{Cause, Counter};

pub(super) enum Value {
    Text(String),
    Count(u64),
    Nanoseconds(u64),
    /// A part of one.
    Share(f64),
    Ratio(f64),
    /// There is no figure, for this reason.
    Missing(&'static str),
}

use Value::{Count, Missing, Nanoseconds, Text};

impl Value {
    pub(super) fn text(text: impl ToString) -> Value {
        Text(text.to_string())
    }

    pub(super) fn share(part: u64, whole: u64) -> Value {
        if whole == 0 { Missing("-") } else { Value::Share(part as f64 / whole as f64) }
    }

    pub(super) fn ratio(part: u64, whole: u64) -> Value {
        if whole == 0 { Missing("-") } else { Value::Ratio(part as f64 / whole as f64) }
    }

    /// Agda's estimated time, from microseconds.
    fn estimate(time: u64) -> Value {
        if time == 0 { Missing("-") } else { Nanoseconds(time.saturating_mul(1000)) }
    }

    pub(super) fn number(&self) -> Option<f64> {
        match *self {
            Text(_) => None,
            Count(count) | Nanoseconds(count) => Some(count as f64),
            Value::Share(number) | Value::Ratio(number) => Some(number),
            Missing(_) => Some(-1.0),
        }
    }

    pub(super) fn show(&self) -> String {
        match *self {
            Text(ref text) => text.clone(),
            Count(count) => {
                let digits = count.to_string();
                let groups: Vec<_> = digits.as_bytes().rchunks(3).rev().map(String::from_utf8_lossy).collect();
                groups.join(",")
            }
            Nanoseconds(time @ 1_000_000_000..) => format!("{:.2} s", time as f64 / 1e9),
            Nanoseconds(time @ 1_000_000..) => format!("{:.1} ms", time as f64 / 1e6),
            Nanoseconds(time) => format!("{:.0} µs", time as f64 / 1e3),
            Value::Share(share) => format!("{:.1}%", share * 100.0),
            Value::Ratio(ratio) => format!("{ratio:.1}×"),
            Missing(reason) => reason.to_owned(),
        }
    }
}

pub(super) struct Table {
    pub(super) title: &'static str,
    pub(super) columns: &'static [&'static str],
    pub(super) rows: Vec<Vec<Value>>,
    /// Sentences that follow the rows.
    pub(super) notes: Vec<String>,
}

impl Table {
    pub(super) fn new(
        title: &'static str,
        columns: &'static [&'static str],
        rows: impl Iterator<Item = Vec<Value>>,
    ) -> Table {
        Table { title, columns, rows: rows.collect(), notes: Vec::new() }
    }

    /// A table of at most `top` rows, which says how many it leaves out.
    pub(super) fn top(
        title: &'static str,
        columns: &'static [&'static str],
        mut rows: impl Iterator<Item = Vec<Value>>,
        top: usize,
    ) -> Table {
        let table = Table::new(title, columns, rows.by_ref().take(top));
        match rows.count() {
            0 => table,
            more => table.note(format!("… and {more} more")),
        }
    }

    pub(super) fn note(mut self, note: impl Into<String>) -> Table {
        self.notes.push(note.into());
        self
    }
}

/// A part of the report that one of Agda's `--profile` words asks for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Topic {
    Phases,
    Modules,
    Definitions,
    Conversion,
    Metas,
    Constraints,
    Instances,
    Sharing,
}

impl Topic {
    const COUNTED: [Topic; 5] = [Topic::Metas, Topic::Constraints, Topic::Conversion, Topic::Instances, Topic::Sharing];

    /// The topics in the `--profile` options among `flags`. Those about interface files and editors have no figures.
    pub(crate) fn asked_for(flags: &[String]) -> Vec<Topic> {
        let mut parsed = Flags::default();
        // A fault among the flags is reported when the run is loaded.
        _ = parsed.apply(flags.iter().map(String::as_str));
        let words = [
            ("internal", Topic::Phases),
            ("modules", Topic::Modules),
            ("definitions", Topic::Definitions),
            ("metas", Topic::Metas),
            ("constraints", Topic::Constraints),
            ("conversion", Topic::Conversion),
            ("instances", Topic::Instances),
            ("sharing", Topic::Sharing),
        ];
        let is_asked = |word| parsed.profile_topics.iter().any(|&asked| asked == word || asked == "all");
        words.into_iter().filter(|&(word, _)| is_asked(word)).map(|(_, topic)| topic).collect()
    }

    fn counters(self, profile: &Profile) -> Vec<(&'static str, Value)> {
        use Counter::*;
        let of = |counter| profile.counters.of(counter);
        match self {
            Topic::Phases | Topic::Modules | Topic::Definitions => Vec::new(),
            Topic::Metas => {
                vec![
                    ("metas", Count(of(Metas))),
                    ("metas solved", Count(of(MetasSolved))),
                    ("prunings", Count(of(Prunings))),
                ]
            }
            Topic::Constraints => {
                vec![("constraints postponed", Count(of(Postponed))), ("constraints woken", Count(of(Woken)))]
            }
            Topic::Instances => vec![("instance candidates", Count(of(InstanceCandidates)))],
            Topic::Conversion => vec![
                ("comparisons", Count(of(Comparisons))),
                ("comparison cache hit rate", Value::share(of(ComparisonHits), of(Comparisons))),
                ("weak head forms", Count(of(Whnf))),
                ("weak head cache hit rate", Value::share(of(WhnfHits), of(Whnf))),
                ("reductions", Count(of(Reductions))),
            ],
            Topic::Sharing => vec![
                ("nodes made", Count(of(Nodes))),
                ("sharing (requests per node)", Value::ratio(of(Interned), of(Nodes))),
            ],
        }
    }
}

pub(super) fn for_topics(profile: &Profile, topics: &[Topic], top: usize) -> Vec<Table> {
    let mut tables = Vec::from_iter(topics.iter().filter_map(|topic| match topic {
        Topic::Phases => Some(phases(profile)),
        Topic::Modules => Some(modules(profile, top)),
        Topic::Definitions => Some(definitions(profile, top)),
        Topic::Conversion => Some(eta_kinds(profile)),
        _ => None,
    }));
    tables.extend(Some(counters(profile, topics)).filter(|table| !table.rows.is_empty()));
    tables
}

pub(super) fn all(findings: &Findings, top: usize) -> Vec<Table> {
    let profile = &findings.profile;
    let mut tables = vec![phases(profile), modules(profile, top), definitions(profile, top)];
    tables.extend((profile.counters.estimate() > 0).then(|| costliest_for_agda(profile, top)));
    tables.extend(critical_paths(profile, top));
    tables.push(eta_kinds(profile));
    let mut records = records(profile, top);
    let unused = profile.records.iter().filter(|record| record.needed_at.is_empty() && !record.builtin).count();
    if findings.advice.is_none() && unused > 0 {
        records = records
            .note(format!("Records whose η rule nothing relied on: {unused}. `--advice` ranks and confirms them."));
    }
    tables.extend([records, counters(profile, &Topic::COUNTED)]);
    tables.extend(findings.comparison.iter().flat_map(|comparison| side_by_side(comparison, top)));
    tables.extend(findings.advice.iter().flat_map(|found| advice(found, top)));
    tables
}

/// The report in a sentence.
pub(super) fn headline(profile: &Profile) -> String {
    let share = |part| Value::share(part, profile.time_ns).show();
    format!(
        "{} of processor time with {} η, {} of it attributed. η steps take {}, and the work that they cause {}.",
        Nanoseconds(profile.time_ns).show(),
        profile.eta_mode,
        share(profile.attributed_ns().min(profile.time_ns)),
        share(profile.eta.step_ns),
        share(profile.eta.caused_ns),
    )
}

fn phases(profile: &Profile) -> Table {
    let mut phases: Vec<_> =
        profile.phases.iter().filter(|phase| phase.name != "recheck" || phase.time_ns > 0).collect();
    phases.sort_by_key(|phase| Reverse(phase.time_ns));
    let rows = phases.into_iter().map(|phase| {
        vec![
            Nanoseconds(phase.time_ns),
            Value::share(phase.time_ns, profile.time_ns),
            Count(phase.work),
            Value::text(phase.name),
        ]
    });
    Table::new("Phases", &["time", "share", "work", "phase"], rows)
}

fn modules(profile: &Profile, top: usize) -> Table {
    let rows = profile.modules.iter().map(|module| {
        vec![
            Nanoseconds(module.time_ns),
            Value::share(module.time_ns, profile.time_ns),
            Value::share(module.eta.time(), module.time_ns),
            Count(module.counters.work()),
            Value::estimate(module.counters.estimate()),
            Count(module.lines.into()),
            Value::text(&module.name),
        ]
    });
    Table::top("Modules", &["time", "share", "η", "work", "Agda", "lines", "module"], rows, top)
}

fn definitions(profile: &Profile, top: usize) -> Table {
    let rows = profile.definitions.iter().map(|definition| {
        vec![
            Nanoseconds(definition.time_ns),
            Value::share(definition.time_ns, profile.time_ns),
            Value::share(definition.eta.time(), definition.time_ns),
            Count(definition.counters.work()),
            Value::estimate(definition.counters.estimate()),
            Count(definition.counters.of(Counter::Metas)),
            Value::text(&definition.name),
            Value::text(&definition.place),
        ]
    });
    Table::top("Definitions", &["time", "share", "η", "work", "Agda", "metas", "definition", "place"], rows, top)
}

fn costliest_for_agda(profile: &Profile, top: usize) -> Table {
    let mut definitions: Vec<_> = profile.definitions.iter().collect();
    definitions.sort_by_key(|definition| (Reverse(definition.counters.estimate()), definition.key));
    let rows = definitions.into_iter().map(|definition| {
        let cause = Cause::main(|counter| definition.counters.get(counter).unwrap_or(0));
        vec![
            Value::estimate(definition.counters.estimate()),
            Value::share(definition.counters.estimate(), profile.counters.estimate()),
            Nanoseconds(definition.time_ns),
            Value::text(&definition.name),
            Value::text(&definition.place),
            Value::text(cause.unwrap_or_default()),
        ]
    });
    let columns = &["Agda", "share", "our time", "definition", "place", "mostly"];
    let whole = Value::estimate(profile.counters.estimate()).show();
    Table::top("Costliest for Agda", columns, rows, top).note(format!("Agda's times are estimates. In all: {whole}."))
}

/// The costliest links of each chain, in the order of checking.
fn critical_paths(profile: &Profile, top: usize) -> Vec<Table> {
    let table = |title, chain: &[Link], cost: fn(&Link) -> u64, whole: u64, unit: fn(u64) -> Value| {
        let mut links: Vec<_> = (1..).zip(chain).collect();
        links.sort_by_key(|(_, link)| Reverse(cost(link)));
        links[..top.min(chain.len())].sort_by_key(|(step, _)| *step);
        let rows = links.into_iter().map(|(step, link)| {
            vec![Count(step), Nanoseconds(link.time_ns), Value::estimate(link.estimate), Value::text(&link.module)]
        });
        let length = chain.iter().map(cost).fold(0, u64::saturating_add);
        let (length, share) = (unit(length).show(), Value::share(length, whole).show());
        let note =
            format!("The longest chain of imports takes {length}, {share} of all. More processors cannot shorten it.");
        (chain.len() > 1).then(|| Table::top(title, &["step", "time", "Agda", "module"], rows, top).note(note))
    };
    let CriticalPath { by_time, by_estimate } = &profile.critical_path;
    let ours = table("Critical path", by_time, |link| link.time_ns, profile.time_ns, Nanoseconds);
    let agdas = table(
        "Critical path for Agda",
        by_estimate,
        |link| link.estimate,
        profile.counters.estimate(),
        Value::estimate,
    );
    ours.into_iter().chain(agdas).collect()
}

fn eta_row(cost: &EtaCost, labels: impl IntoIterator<Item = Value>) -> Vec<Value> {
    let own = [Count(cost.steps), Count(cost.step_nodes), Nanoseconds(cost.step_ns)];
    own.into_iter().chain([Count(cost.caused_nodes), Nanoseconds(cost.caused_ns)]).chain(labels).collect()
}

fn eta_kinds(profile: &Profile) -> Table {
    let rows = profile.eta_kinds.iter().map(|row| eta_row(&row.eta, [Value::text(row.kind)]));
    Table::new("η by kind", &["steps", "nodes", "time", "caused nodes", "caused time", "kind"], rows)
}

fn records(profile: &Profile, top: usize) -> Table {
    let touched = profile.records.iter().filter(|record| record.eta.steps + record.eta.time() > 0);
    let rows = touched
        .map(|record| eta_row(&record.eta, [Value::text(&record.name), places(record.needed_at.iter().take(1))]));
    let columns = &["steps", "nodes", "time", "caused nodes", "caused time", "record", "first relied on at"];
    Table::top("η by record", columns, rows, top)
}

pub(super) fn places<'a>(places: impl Iterator<Item = &'a Place>) -> Value {
    Text(places.map(Place::to_string).collect::<Vec<_>>().join(", "))
}

fn counters(profile: &Profile, topics: &[Topic]) -> Table {
    let rows = topics.iter().flat_map(|topic| topic.counters(profile));
    Table::new("Counters", &["value", "counter"], rows.map(|(name, value)| vec![value, Value::text(name)]))
}
