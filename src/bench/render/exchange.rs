//! A run in the JSON of two benchmark trackers. Cases that failed are left out: there they would look fast.

use serde_json::{Map, Value, json};

use crate::bench::results::{Case, Run, Samples, work};

/// A measure's name and unit, its samples, and the factor from the stored unit to that one.
type Measure<'a> = (&'static str, &'static str, &'a Samples, f64);

fn measures(case: &Case) -> Vec<Measure<'_>> {
    let Some(cost) = &case.outcome.cost else { return Vec::new() };
    vec![
        ("cpu-time", "ms", &cost.cpu_seconds, 1e3),
        ("wall-time", "ms", &cost.wall_seconds, 1e3),
        ("peak-memory", "MiB", &cost.peak_bytes, 1.0 / (1024.0 * 1024.0)),
    ]
}

fn scaled(value: f64, factor: f64) -> f64 {
    (value * factor * 1e3).round() / 1e3
}

pub(super) fn github_action_benchmark(run: &Run) -> Value {
    let mut entries = Vec::new();
    for case in run.cases.iter().filter(|case| case.passed()) {
        let (name, extra) = (format!("{} work", case.name), format!("{} lines", case.lines));
        entries.push(json!({ "name": name, "unit": "steps", "value": work(&case.counters), "extra": extra }));
        entries.extend(measures(case).into_iter().map(|(measure, unit, samples, factor)| {
            json!({
                "name": format!("{} {measure}", case.name),
                "unit": unit,
                "value": scaled(samples.median, factor),
                "range": format!("± {}", scaled(samples.spread, factor)),
            })
        }));
    }
    entries.into()
}

pub(super) fn bencher(run: &Run) -> Value {
    let benchmark = |case: &Case| {
        let mut figures = Map::from_iter([("work".to_owned(), json!({ "value": work(&case.counters) }))]);
        for (measure, _, samples, factor) in measures(case) {
            let [value, lower, upper] = [samples.median, samples.least(), samples.most()].map(|x| scaled(x, factor));
            figures.insert(measure.to_owned(), json!({ "value": value, "lower_value": lower, "upper_value": upper }));
        }
        (case.name.clone(), figures)
    };
    run.cases.iter().filter(|case| case.passed()).map(benchmark).collect()
}
