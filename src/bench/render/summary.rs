//! One run as tables: its cases, its peers and the growth of its sweeps.

use super::document::{Document, Table};
use super::units::{self, ABSENT, or_absent};
use crate::bench::results::{Case, Run, Samples};

pub(super) fn document(run: &Run) -> Document {
    let mut document = Document::default();
    document.sentence(provenance(run));
    document.table(cases(run));
    let failed = run.cases.iter().filter(|case| !case.passed());
    document.list(failed.map(failure).collect());
    for name in run.peer_names() {
        peer(&mut document, run, name);
    }
    if !run.sweeps().is_empty() {
        document.heading("Growth: the exponent k in cost ∝ size^k");
        document.table(growth(run));
    }
    document
}

pub(super) fn provenance(run: &Run) -> String {
    let commit = run.commit.as_ref().map(|commit| format!(", commit {commit}")).unwrap_or_default();
    let machine = run.machine.as_ref().map_or("counters only".to_owned(), ToString::to_string);
    format!("bantam {}{commit}; {machine}", run.version)
}

fn failure(case: &Case) -> String {
    let detail = case.outcome.detail.as_ref().map(|detail| format!(": {detail}")).unwrap_or_default();
    format!("{} is {}, not {}{detail}", case.name, case.outcome.verdict, case.expected)
}

fn time(samples: &Samples) -> String {
    if samples.samples.len() < 2 || samples.median == 0.0 {
        return units::seconds(samples.median);
    }
    format!("{} ±{:.0}%", units::seconds(samples.median), 100.0 * samples.spread / samples.median)
}

fn cases(run: &Run) -> Table {
    let costs: &[&str] = if run.machine.is_some() { &["CPU", "wall", "memory", "lines/s"] } else { &[] };
    let mut table = Table::new(&["case", "verdict"], ["lines", "work"].iter().chain(costs).copied());
    for case in &run.cases {
        let verdict = case.outcome.verdict;
        let mut row = vec![
            case.name.clone(),
            if case.passed() { verdict.to_string() } else { format!("FAILED: {verdict}") },
            units::count(case.lines as f64),
            or_absent(case.work(), units::count),
        ];
        if let Some(cost) = &case.outcome.cost {
            row.extend([time(&cost.cpu_seconds), time(&cost.wall_seconds), units::bytes(cost.peak_bytes.median)]);
            row.push(or_absent(case.lines_per_second.map(|lines| lines as f64), units::count));
        }
        row.resize(4 + costs.len(), ABSENT.to_owned());
        table.row(row);
    }
    table
}

fn peer(document: &mut Document, run: &Run, name: &str) {
    document.heading(format!("Beside {name}: its figures, and their ratio to bantam's"));
    let mut table = Table::new(&["case", "verdict"], ["CPU", "CPU ratio", "memory", "memory ratio"]);
    let mut remarks = Vec::new();
    for case in &run.cases {
        let Some(outcome) = case.peers.get(name) else { continue };
        let memory = outcome.cost.as_ref().map(|cost| cost.peak_bytes.median);
        let verdict = outcome.verdict;
        table.row(vec![
            case.name.clone(),
            if case.is_contradicted_by(outcome) { format!("DISAGREES: {verdict}") } else { verdict.to_string() },
            outcome.cost.as_ref().map_or(ABSENT.to_owned(), |cost| time(&cost.cpu_seconds)),
            or_absent(case.ratio(name), units::times),
            or_absent(memory, units::bytes),
            or_absent(memory.zip(case.memory()).map(|(theirs, ours)| theirs / ours), units::times),
        ]);
        remarks.extend(outcome.detail.as_ref().map(|detail| format!("{}: {detail}", case.name)));
    }
    document.table(table);
    document.list(remarks);
}

fn growth(run: &Run) -> Table {
    let peers = run.peer_names();
    let figures = ["work", "CPU", "memory"].map(String::from).into_iter();
    let mut table = Table::new(&["sweep", "sizes"], figures.chain(peers.iter().map(|peer| format!("{peer} CPU"))));
    for series in run.sweeps() {
        let sizes: Vec<_> = series.cases.iter().map(|(size, _)| size.to_string()).collect();
        let ours = [Case::work, Case::cpu, Case::memory].map(|figure| series.exponent(figure));
        let theirs = peers.iter().map(|peer| series.exponent(|case| case.peers.get(*peer)?.cpu()));
        let exponents = ours.into_iter().chain(theirs).map(|exponent| or_absent(exponent, |k| format!("{k:.2}")));
        table.row([series.name.to_owned(), sizes.join(", ")].into_iter().chain(exponents).collect());
    }
    table
}
