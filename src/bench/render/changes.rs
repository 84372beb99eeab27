//! A comparison as text: the outcome, each regression with its definitions, then every case.

use super::document::{Document, Table};
use super::units::{self, ABSENT, or_absent};
use crate::bench::compare::{Comparison, Costs, Finding, Level, Pair};
use crate::bench::results::Case;

const DEFINITIONS_SHOWN: usize = 10;

pub(super) fn document(comparison: &Comparison) -> Document {
    let mut document = Document::default();
    document.heading(outcome(comparison));
    let mut others = Vec::new();
    for pair in &comparison.pairs {
        let findings = pair.findings.iter().map(|(level, finding)| sentence(pair, *level, finding));
        if pair.level() == Level::Regression {
            document.list(findings.collect());
            responsible(&mut document, pair);
        } else {
            others.extend(findings);
        }
    }
    document.table(cases(comparison));
    document.list([others, comparison.notes.clone()].concat());
    document
}

fn outcome(comparison: &Comparison) -> String {
    let cases = |count: usize| if count == 1 { "1 case".to_owned() } else { format!("{count} cases") };
    let regressed = comparison.pairs.iter().filter(|pair| pair.level() == Level::Regression).count();
    let compared =
        comparison.pairs.iter().filter(|pair| pair.old.is_some_and(Case::passed) && pair.new.passed()).count();
    match (regressed, compared) {
        (0, 0) => "No case could be compared".to_owned(),
        (0, _) => format!("No regression in {}", cases(compared)),
        _ => format!("Regression in {regressed} of {}", cases(comparison.pairs.len())),
    }
}

fn sentence(pair: &Pair, level: Level, finding: &Finding) -> String {
    let moved = |what: &str, old: f64, new: f64, unit: fn(f64) -> String| {
        format!("{what} went from {} to {} ({})", unit(old), unit(new), units::change(old, new))
    };
    let what = match finding {
        Finding::Verdict { old, new } => {
            let detail = pair.new.outcome.detail.as_ref().map(|detail| format!(": {detail}")).unwrap_or_default();
            match old {
                Some(old) => format!("the verdict changed from {old} to {new}{detail}"),
                None => format!("the new case is {new}, not {}{detail}", pair.new.expected),
            }
        }
        Finding::Counter { name, old, new } => moved(name, *old as f64, *new as f64, units::count),
        Finding::Definition(share) => {
            moved(&format!("the work of {}", share.name), share.old.unwrap_or(0) as f64, share.new as f64, units::count)
        }
        Finding::Memory { old, new } => moved("peak memory", *old, *new, units::bytes),
        Finding::Time { old, new } => moved("CPU time", *old, *new, units::seconds),
    };
    let remark = if level == Level::Flagged { ", which is beyond the noise but does not gate" } else { "" };
    format!("{}: {what}{remark}", pair.new.name)
}

fn responsible(document: &mut Document, pair: &Pair) {
    let total: u64 = pair.responsible.iter().map(|share| share.growth()).sum();
    let mut table = Table::new(&["definition", "place"], ["work before", "work now", "share of growth"]);
    let notable =
        pair.responsible.iter().enumerate().filter(|(rank, share)| *rank == 0 || share.growth() >= total / 100);
    for (_, share) in notable.take(DEFINITIONS_SHOWN) {
        table.row(vec![
            share.name.clone(),
            share.place.clone(),
            share.old.map_or("new".to_owned(), |work| units::count(work as f64)),
            units::count(share.new as f64),
            format!("{:.0}%", 100.0 * share.growth() as f64 / total as f64),
        ]);
    }
    document.table(table);
}

fn cases(comparison: &Comparison) -> Table {
    type Column = (&'static str, fn(&Case) -> Option<f64>, fn(f64) -> String);
    let all: [Column; 3] = [
        ("work", Case::work, units::count),
        ("CPU", Case::cpu, units::seconds),
        ("memory", Case::memory, units::bytes),
    ];
    let columns = if comparison.costs == Costs::Comparable { &all[..] } else { &all[..1] };
    let mut table = Table::new(&["case", "status"], columns.iter().flat_map(|(name, ..)| [*name, "change"]));
    for pair in &comparison.pairs {
        let status = match pair.level() {
            Level::Regression => "REGRESSED",
            Level::Flagged => "slower",
            Level::Better => "improved",
            Level::Unchanged if pair.old.is_none() => "added",
            Level::Unchanged if !pair.new.passed() => "failing",
            Level::Unchanged => "same",
        };
        let mut row = vec![pair.new.name.clone(), status.to_owned()];
        for (_, figure, unit) in columns {
            let both = pair.old.and_then(figure).zip(figure(pair.new));
            row.push(or_absent(figure(pair.new), unit));
            row.push(both.map_or(ABSENT.to_owned(), |(old, new)| units::change(old, new)));
        }
        table.row(row);
    }
    table
}
