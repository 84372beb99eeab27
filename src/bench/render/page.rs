//! A history as one self-contained HTML page, with no script.

use super::chart::{self, Line};
use super::document::{Document, Table, html};
use super::{summary, units};
use crate::bench::error::{Error, Result};
use crate::bench::results::{Case, Run, count};

const STYLE: &str = "
body { font: 15px/1.45 system-ui, sans-serif; color: #1c1c1c; background: #fff; max-width: 1160px; margin: 2em auto;
  padding: 0 1em }
h2 { margin-top: 1.8em; border-bottom: 1px solid #ddd }
.wide { overflow-x: auto }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .15em .8em; text-align: left; white-space: nowrap }
tr:nth-child(even) { background: #f4f5f6 }
.figure { text-align: right }
.charts { display: flex; flex-wrap: wrap; gap: 1em 1.5em }
figure { margin: 0; width: 360px; max-width: 100% }
figcaption { font-weight: 600; overflow-wrap: anywhere }
svg { max-width: 100%; height: auto }
.key { margin-right: 1.2em; white-space: nowrap }
.key i { display: inline-block; width: 1.4em; height: .3em; margin-right: .4em; vertical-align: middle }
";

/// `runs` are oldest first. The `warnings` about lines that could not be read are shown on the page.
pub(crate) fn page(runs: &[Run], warnings: &[String]) -> Result<String> {
    let latest = runs.last().ok_or_else(|| Error::new("there is no run to report"))?;
    let mut preface = Document::default();
    preface.sentence(format!("Run {} is the latest: {}.", runs.len(), summary::provenance(latest)));
    preface.list(warnings.to_vec());
    let sections = [
        ("Trends", trends(runs)?),
        ("Scaling", scaling(latest)?),
        ("Peers", peers(runs)?),
        ("The latest run", summary::document(latest).html()),
        ("Runs", list_of_runs(runs)),
    ];
    let sections = sections.iter().filter(|(_, body)| !body.is_empty());
    let body: String = sections.map(|(title, body)| format!("<h2>{title}</h2>\n{body}")).collect();
    Ok(format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>bantam benchmarks</title>\n<style>{STYLE}</style>\n</head>\n\
         <body>\n<h1>bantam benchmarks</h1>\n{}{body}</body>\n</html>\n",
        preface.html()
    ))
}

fn key(names: &[&str]) -> String {
    let entry = |(index, name): (usize, &&str)| {
        format!("<span class=\"key\"><i style=\"background:{}\"></i>{}</span>", chart::css_colour(index), html(name))
    };
    format!("<p>{}</p>\n", names.iter().enumerate().map(entry).collect::<String>())
}

fn figure(caption: &str, svg: &str) -> String {
    format!("<figure><figcaption>{}</figcaption>\n{svg}</figure>\n", html(caption))
}

fn label(number: usize, run: &Run) -> String {
    run.commit.as_ref().map_or(format!("run {number}"), |commit| commit.chars().take(7).collect())
}

/// A library with a module that is never accepted still has a trend, which is that of the rest.
fn counted(case: &Case, counter: &str) -> Option<f64> {
    case.is_complete().then(|| count(&case.counters, counter) as f64)
}

fn trends(runs: &[Run]) -> Result<String> {
    let labels: Vec<_> = (1..).zip(runs).map(|(number, run)| label(number, run)).collect();
    let mut seen = rustc_hash::FxHashSet::default();
    let names = runs.iter().rev().flat_map(|run| &run.cases).map(|case| &case.name).filter(|name| seen.insert(*name));
    let mut figures = String::new();
    for name in names {
        let cases: Vec<_> = runs.iter().map(|run| run.cases.iter().find(|case| case.name == *name)).collect();
        let failures: Vec<_> = (0..runs.len()).filter(|run| cases[*run].is_some_and(|case| !case.passed())).collect();
        let machine = |run: usize| runs.iter().position(|other| other.machine == runs[run].machine).unwrap_or(0);
        let lines = [
            relative(&cases, |case| counted(case, "work"), |_| 0),
            relative(&cases, Case::cpu, machine),
            relative(&cases, Case::memory, machine),
            relative(&cases, |case| counted(case, "estimate"), |_| 0),
        ];
        figures += &figure(name, &chart::trend(&lines, &labels, &failures)?);
    }
    Ok(format!(
        "<p>Each figure is a percentage of its first measurement. For time and memory that is the first on the same \
         machine, and the line breaks where the machine changes. A red cross is a run in which the case failed: its \
         counters are of what was checked.</p>\n\
         {}<div class=\"charts\">\n{figures}</div>\n",
        key(&["work", "CPU time", "peak memory", "Agda, estimated"])
    ))
}

/// A figure over the runs, as a percentage of the first one in the same `group` of comparable runs.
fn relative(cases: &[Option<&Case>], figure: fn(&Case) -> Option<f64>, group: impl Fn(usize) -> usize) -> Line {
    let mut firsts = rustc_hash::FxHashMap::default();
    let mut pieces = Line::new();
    let mut previous = None;
    for (run, case) in cases.iter().enumerate() {
        let value = case.and_then(figure).filter(|value| *value > 0.0);
        let current = value.map(|_| group(run));
        if current != previous {
            pieces.push(Vec::new());
        }
        previous = current;
        if let (Some(value), Some(piece)) = (value, pieces.last_mut()) {
            piece.push((run as f64, 100.0 * value / *firsts.entry(current).or_insert(value)));
        }
    }
    pieces
}

fn scaling(run: &Run) -> Result<String> {
    let peers = run.peer_names();
    let positive = |mut points: Vec<(f64, f64)>| {
        points.retain(|(size, cost)| *size > 0.0 && *cost > 0.0);
        vec![points]
    };
    let mut figures = String::new();
    for series in run.sweeps() {
        let mut times = vec![positive(series.points(Case::cpu))];
        times.extend(peers.iter().map(|peer| positive(series.points(|case| case.peers.get(*peer)?.cpu()))));
        if let Some(exponent) = series.exponent(Case::work) {
            let caption = format!("{}: work, exponent {exponent:.2}", series.name);
            figures += &figure(&caption, &chart::scaling(&[positive(series.points(Case::work))], units::count)?);
        }
        if let Some(exponent) = series.exponent(Case::cpu) {
            let caption = format!("{}: CPU time, exponent {exponent:.2}", series.name);
            figures += &figure(&caption, &chart::scaling(&times, units::seconds)?);
        }
    }
    if figures.is_empty() {
        return Ok(figures);
    }
    let key = key(&[&["bantam"], &peers[..]].concat());
    Ok(format!(
        "<p>Cost against size in the latest run, on logarithmic axes.</p>\n{key}<div class=\"charts\">\n{figures}</div>\n"
    ))
}

/// Peers are slow and may not be in every run, so each is shown from the last run that has it.
fn peers(runs: &[Run]) -> Result<String> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut text = String::new();
    for (index, run) in runs.iter().enumerate().rev() {
        for peer in run.peer_names().into_iter().filter(|peer| seen.insert(*peer)) {
            let ratios = run.cases.iter().filter_map(|case| Some((case.name.as_str(), case.ratio(peer)?)));
            let bars: Vec<_> = ratios.filter(|(_, ratio)| *ratio > 0.0).collect();
            if !bars.is_empty() {
                let caption = html(&format!("The CPU time of {peer} over bantam's, in run {}.", index + 1));
                text += &format!("<p>{caption}</p>\n{}", chart::ratios(&bars)?);
            }
        }
    }
    Ok(text)
}

fn list_of_runs(runs: &[Run]) -> String {
    let mut table = Table::new(&["run", "measured with"], ["cases", "failed"]);
    for (index, run) in runs.iter().enumerate().rev() {
        let failed = run.cases.iter().filter(|case| !case.passed()).count();
        table.row(vec![
            (index + 1).to_string(),
            summary::provenance(run),
            run.cases.len().to_string(),
            failed.to_string(),
        ]);
    }
    let mut document = Document::default();
    document.table(table);
    document.html()
}
