//! A comparison as text: the outcome, how much was looked at, each regression with its causes, then every case.

use super::document::{Document, Table};
use super::units::{self, ABSENT, or_absent};
use crate::bench::compare::{Comparison, Costs, Figure, Finding, Growth, Level, Pair, Subject};
use crate::bench::results::{Case, Status};

const DEFINITIONS_SHOWN: usize = 10;
const FINDINGS_SHOWN: usize = 30;
const NAMES_SHOWN: usize = 5;

pub(super) fn document(comparison: &Comparison) -> Document {
    let mut document = Document::default();
    document.heading(outcome(comparison));
    document.sentence(coverage(comparison));
    let (mut others, mut skipped) = (Vec::new(), Vec::new());
    for pair in &comparison.pairs {
        let (failures, rest): (Vec<_>, Vec<_>) =
            pair.findings.iter().partition(|(level, _)| *level == Level::Regression);
        let sentences = |findings: Vec<&(Level, Finding)>| {
            let named = |(level, finding): &&(Level, Finding)| {
                format!("{}: {}", pair.new.name, sentence(pair, *level, finding))
            };
            shortened(findings.iter().map(named), FINDINGS_SHOWN)
        };
        document.list(sentences(failures));
        responsible(&mut document, pair);
        others.extend(sentences(rest));
        for (reason, names) in &pair.coverage.skipped {
            let names = shortened(names.iter().cloned(), NAMES_SHOWN).join(", ");
            skipped.push(format!("Not compared, since {reason}: {names}."));
        }
    }
    document.table(cases(comparison));
    document.list([others, skipped, comparison.notes.clone()].concat());
    document
}

/// Workflow commands, which GitHub Actions shows beside the lines that they name.
pub(super) fn annotations(comparison: &Comparison) -> String {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let mut text = String::new();
    for pair in &comparison.pairs {
        for (level, finding) in pair.findings.iter().filter(|(level, _)| *level >= Level::Flagged).take(FINDINGS_SHOWN)
        {
            let (file, line) = match finding {
                Finding::Growth(Growth { subject: Subject::One(place), .. }) => (place.file, place.line),
                Finding::Module { module, .. } => {
                    (module.file.as_deref(), module.fault.as_ref().map(|fault| fault.line))
                }
                _ => (None, None),
            };
            let file = file.map(|file| data(file).replace(':', "%3A").replace(',', "%2C"));
            let place = file.map(|file| format!("file={file},line={},", line.unwrap_or(1))).unwrap_or_default();
            let severity = if *level == Level::Regression { "error" } else { "warning" };
            text += &format!("::{severity} {place}title=bantam::{}\n", data(&sentence(pair, *level, finding)));
        }
    }
    text
}

/// The first items, and how many more there are.
fn shortened(items: impl ExactSizeIterator<Item = String>, most: usize) -> Vec<String> {
    let more = items.len().saturating_sub(most);
    items.take(most).chain((more > 0).then(|| format!("and {more} more"))).collect()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", units::count(count as f64), if count == 1 { "" } else { "s" })
}

fn outcome(comparison: &Comparison) -> String {
    let regressed = comparison.pairs.iter().filter(|pair| pair.level() == Level::Regression).count();
    match (regressed, comparison.pairs.iter().filter(|pair| pair.is_compared).count()) {
        (0, 0) => "No case could be compared".to_owned(),
        (0, compared) => format!("No regression in {}", counted(compared, "case")),
        _ => format!("Regression in {regressed} of {}", counted(comparison.pairs.len(), "case")),
    }
}

fn coverage(comparison: &Comparison) -> String {
    let sum = |part: fn(&Pair) -> usize| comparison.pairs.iter().map(part).sum::<usize>();
    let in_part = sum(|pair| pair.coverage.in_part);
    let mut text = format!(
        "{} compared, {} could not be",
        counted(sum(|pair| pair.coverage.compared), "module"),
        units::count((sum(|pair| pair.coverage.skipped_count()) + in_part) as f64)
    );
    if in_part > 0 {
        text += &format!(" ({in_part} of those only import a failed module, and were compared as far as they check)");
    }
    for (count, word) in [(sum(|pair| pair.coverage.added), "new"), (sum(|pair| pair.coverage.removed), "removed")] {
        text.extend((count > 0).then(|| format!(", {} {word}", units::count(count as f64))));
    }
    text + "."
}

fn unit(figure: Figure) -> fn(f64) -> String {
    if figure == Figure::Work { units::count } else { units::microseconds }
}

fn moved(what: &str, old: f64, new: f64, unit: fn(f64) -> String) -> String {
    format!("{what} went from {} to {} ({})", unit(old), unit(new), units::change(old, new))
}

fn sentence(pair: &Pair, level: Level, finding: &Finding) -> String {
    let what = match finding {
        Finding::Verdict { old, new } => {
            let detail = pair.new.outcome.detail.as_ref().map(|detail| format!(": {detail}")).unwrap_or_default();
            match old {
                Some(old) => format!("the verdict changed from {old} to {new}{detail}"),
                None => format!("the new case is {new}, not {}{detail}", pair.new.expected),
            }
        }
        Finding::Module { old, new, module } => {
            let file = module.file.as_deref().unwrap_or_default();
            let fault = module.fault.as_ref().map(|fault| format!(": {file}:{}: {}", fault.line, fault.message));
            let (name, fault) = (&module.name, fault.unwrap_or_default());
            match old {
                None => format!("the new module {name} is {new}{fault}"),
                Some(_) if level == Level::Better => format!("{name} is mended"),
                Some(Status::Ok) => format!("{name} was accepted, and is now {new}{fault}"),
                Some(_) => format!("{name} had no fault of its own, and is now {new}{fault}"),
            }
        }
        Finding::Counter { name, old, new } => moved(name, *old as f64, *new as f64, units::count),
        Finding::Growth(growth) => grown(growth),
        Finding::Memory { old, new } => moved("peak memory", *old, *new, units::bytes),
        Finding::Time { old, new } => moved("CPU time", *old, *new, units::seconds),
    };
    if level == Level::Flagged { what + ", which is beyond the noise but does not gate" } else { what }
}

fn grown(growth: &Growth) -> String {
    let subject = match &growth.subject {
        Subject::One(place) if place.file.is_some() => format!("{} ({place})", place.name),
        Subject::One(place) => place.name.clone(),
        Subject::Together(words) => format!("{words} together"),
    };
    let (what, unit) =
        (if growth.figure == Figure::Work { "the work of" } else { "Agda's estimated time on" }, unit(growth.figure));
    let mut text = match growth.old {
        Some(old) => moved(&format!("{what} {subject}"), old as f64, growth.new as f64, unit),
        None => {
            format!("{what} {subject}, which is new, is {}: far more than its size explains", unit(growth.new as f64))
        }
    };
    text.extend(growth.cause.map(|cause| format!(". Most of that is {cause}")));
    if growth.is_edited && matches!(growth.subject, Subject::One(_)) {
        text += ". It was edited";
    }
    if !growth.uses.is_empty() {
        let names = shortened(growth.uses.iter().map(|used| format!("{} ({used})", used.name)), NAMES_SHOWN);
        text += &format!(". Changed definitions that it uses: {}", names.join(", "));
    }
    text + "."
}

fn responsible(document: &mut Document, pair: &Pair) {
    let Some(figure) = pair.responsible.first().map(|growth| growth.figure) else { return };
    let total: f64 = pair.responsible.iter().map(|growth| growth.amount() as f64).sum();
    let (name, unit) = (figure.counter(), unit(figure));
    let figures = [format!("{name} before"), format!("{name} now"), "share of growth".to_owned()];
    let mut table = Table::new(&["definition", "place"], figures);
    for (rank, growth) in pair.responsible.iter().enumerate().take(DEFINITIONS_SHOWN) {
        let share = 100.0 * growth.amount() as f64 / total;
        if let (Subject::One(place), true) = (&growth.subject, rank == 0 || share >= 1.0) {
            let old = growth.old.map_or("new".to_owned(), |old| unit(old as f64));
            table.row(vec![
                place.name.clone(),
                place.to_string(),
                old,
                unit(growth.new as f64),
                format!("{share:.0}%"),
            ]);
        }
    }
    document.table(table);
}

fn cases(comparison: &Comparison) -> Table {
    type Column = (&'static str, fn(&Pair) -> (Option<f64>, Option<f64>), fn(f64) -> String);
    fn total(pair: &Pair, figure: Figure, whole: fn(&Case) -> Option<f64>) -> (Option<f64>, Option<f64>) {
        pair.totals[figure as usize].map_or((None, whole(pair.new)), |(old, new)| (Some(old as f64), Some(new as f64)))
    }
    let all: [Column; 4] = [
        ("work", |pair| total(pair, Figure::Work, Case::work), units::count),
        ("Agda, estimated", |pair| total(pair, Figure::Estimate, Case::estimate), units::microseconds),
        ("CPU", |pair| (pair.old.and_then(Case::cpu), pair.new.cpu()), units::seconds),
        ("memory", |pair| (pair.old.and_then(Case::memory), pair.new.memory()), units::bytes),
    ];
    let mut columns = all[..if comparison.costs == Costs::Comparable { 4 } else { 2 }].to_vec();
    columns.retain(|(_, figures, _)| comparison.pairs.iter().any(|pair| figures(pair).1.is_some()));
    let mut table = Table::new(&["case", "status"], columns.iter().flat_map(|(name, ..)| [*name, "change"]));
    for pair in &comparison.pairs {
        let status = match pair.level() {
            Level::Regression => "REGRESSED",
            Level::Flagged => "slower",
            Level::Better => "improved",
            Level::Unchanged if pair.old.is_none() => "added",
            Level::Unchanged if !pair.is_compared => "failing",
            Level::Unchanged if pair.totals.iter().flatten().all(|(old, new)| old == new) => "same",
            Level::Unchanged => "passes",
        };
        let mut row = vec![pair.new.name.clone(), status.to_owned()];
        for (_, figures, unit) in &columns {
            let (old, new) = figures(pair);
            row.push(or_absent(new, unit));
            row.push(old.zip(new).map_or(ABSENT.to_owned(), |(old, new)| units::change(old, new)));
        }
        table.row(row);
    }
    table
}
