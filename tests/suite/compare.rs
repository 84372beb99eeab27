//! `bantam compare`, on results written here and on real ones.

use serde_json::{Value, json};

use crate::harness::{Folder, Run};

fn samples(values: [f64; 3]) -> Value {
    json!({ "median": values[1], "spread": (values[1] - values[0]).min(values[2] - values[1]), "samples": values })
}

/// A case with two definitions, `steady` and `_<|*_`, that take this much work.
pub fn case(name: &str, steady: u64, varying: u64) -> Value {
    let counters = |work: u64| json!({ "work": work, "nodes": 10 });
    json!({
        "name": name, "input": name, "expected": "ok", "verdict": "ok", "lines": 10,
        "counters": counters(steady + varying),
        "cost": {
            "cpu_seconds": samples([0.99, 1.0, 1.01]),
            "wall_seconds": samples([0.99, 1.0, 1.01]),
            "peak_bytes": samples([1e8; 3]),
        },
        "modules": [{
            "name": format!("In{}", name.len()), "file": "M.agda", "counters": counters(steady + varying),
            "definitions": [
                { "name": "steady", "line": 3, "counters": counters(steady) },
                { "name": "_<|*_", "line": 7, "counters": counters(varying) },
            ],
        }],
    })
}

pub fn results(cases: &[Value]) -> Value {
    let machine = json!({ "processor": "abacus", "cores": 2, "system": "linux x86_64", "build": "release" });
    json!({ "format": 1, "version": "0.1.0", "machine": machine, "cases": cases })
}

fn plain() -> Value {
    results(&[case("lib", 1000, 1000)])
}

fn changed(pointer: &str, value: Value) -> Value {
    let mut results = plain();
    *results.pointer_mut(pointer).unwrap() = value;
    results
}

fn compare(old: &Value, new: &Value, flags: &[&str]) -> Run {
    let folder = Folder::with(&[("old.json", &format!("{old:#}")), ("new.json", &new.to_string())]);
    folder.run(&[&["compare", "old.json", "new.json"], flags].concat())
}

#[track_caller]
pub fn assert_says(run: &Run, status: i32, phrases: &[&str]) {
    assert!(run.status == status && phrases.iter().all(|phrase| run.stdout.contains(phrase)), "{run:#?}");
}

#[test]
fn counters_gate_at_the_threshold_and_name_the_definition() {
    let new = results(&[case("lib", 1000, 1200)]);
    let run = compare(&plain(), &new, &[]);
    assert_says(&run, 1, &["+10.0%", "In3._<|*_", "M.agda:7"]);
    assert!(!run.stdout.contains("steady"));
    assert_says(&compare(&plain(), &new, &["--threshold", "10%"]), 0, &["No regression"]);
    assert_says(&compare(&plain(), &new, &["--counters", "nodes"]), 0, &[]);
    assert_says(&compare(&new, &plain(), &[]), 0, &["improved"]);
}

#[test]
fn one_slow_definition_is_not_lost_in_a_large_library() {
    let [old, new] = [1000, 200_000].map(|work| results(&[case("lib", 100_000_000, work)]));
    assert_says(&compare(&old, &new, &[]), 1, &["the work of In3._<|*_"]);
}

#[test]
fn a_changed_verdict_gates_and_is_never_an_improvement() {
    let mut new = results(&[case("lib", 1, 1)]);
    new["cases"][0]["verdict"] = "timed-out".into();
    new["cases"][0]["cost"] = Value::Null;
    let run = compare(&plain(), &new, &[]);
    assert_says(&run, 1, &["from ok to timed-out"]);
    assert!(!run.stdout.contains("improved"));
    assert_says(&compare(&new, &new, &[]), 2, &["No case could be compared", "not comparable"]);
    assert_says(&compare(&new, &plain(), &[]), 2, &["timed-out in the old run"]);
    assert_says(&compare(&results(&[]), &new, &[]), 1, &["the new case is timed-out"]);
}

#[test]
fn memory_gates_at_its_threshold() {
    let new = changed("/cases/0/cost/peak_bytes", samples([2e8; 3]));
    assert_says(&compare(&plain(), &new, &[]), 1, &["peak memory"]);
    assert_says(&compare(&plain(), &new, &["--memory-threshold", "150"]), 0, &[]);
}

#[test]
fn time_is_flagged_beyond_the_noise_and_gates_on_request() {
    let slow = changed("/cases/0/cost/cpu_seconds", samples([1.9, 2.0, 2.1]));
    assert_says(&compare(&plain(), &slow, &[]), 0, &["CPU time went from 1.00 s to 2.00 s"]);
    assert_says(&compare(&plain(), &slow, &["--gate-time"]), 1, &["CPU time went"]);
    let noisy = changed("/cases/0/cost/cpu_seconds", samples([1.0, 2.0, 3.0]));
    assert_says(&compare(&plain(), &noisy, &["--gate-time"]), 0, &["same"]);
}

#[test]
fn another_machine_or_version_is_pointed_out() {
    let mut new = changed("/cases/0/cost/peak_bytes", samples([9e8; 3]));
    new["machine"]["processor"] = "slide rule".into();
    new["version"] = "0.2.0".into();
    assert_says(&compare(&plain(), &new, &[]), 0, &["Time and memory are not comparable", "0.1.0 and 0.2.0"]);
    new["cases"][0]["counters"]["work"] = 9000.into();
    assert_says(&compare(&plain(), &new, &[]), 1, &["work went"]);
}

#[test]
fn cases_may_be_added_removed_and_renamed() {
    let old = results(&[case("base", 1000, 1000), case("gone", 1, 1), case("x", 1, 1)]);
    let mut renamed = case("other name", 1, 1);
    renamed["input"] = "gone".into();
    let new = results(&[case("head", 1000, 5000), renamed, case("fresh", 1, 1)]);
    let phrases = ["base was renamed to head", "gone was renamed to other name", "fresh was added", "x was removed"];
    assert_says(&compare(&old, &new, &[]), 1, &phrases);
}

#[test]
fn each_format_has_its_shape() {
    let new = results(&[case("lib", 1000, 2000)]);
    let output = |format| compare(&plain(), &new, &["--format", format]);
    assert_says(&output("markdown"), 1, &["### Regression", r"| In3.\_\<\|\*\_ | M.agda:7 | 1,000 | 2,000 | 100% |"]);
    let parsed = |format| serde_json::from_str::<Value>(&output(format).stdout).unwrap();
    let entries = parsed("github-action-benchmark");
    assert_eq!(entries[0], json!({ "name": "lib work", "unit": "steps", "value": 3000, "extra": "10 lines" }));
    assert_eq!(entries[1], json!({ "name": "lib cpu-time", "unit": "ms", "value": 1000.0, "range": "± 10" }));
    assert_eq!(
        parsed("bencher")["lib"]["cpu-time"],
        json!({ "value": 1000.0, "lower_value": 990.0, "upper_value": 1010.0 })
    );
}

#[test]
fn unreadable_results_are_explained() {
    for (new, message) in [(json!({ "format": 2 }), "format version 2 is newer"), (json!({ "a": 1 }), "not a result")] {
        let run = compare(&plain(), &new, &[]);
        assert!(run.status == 2 && run.stderr.contains(message), "{run:?}");
    }
}

/// A library in which `costly` computes 2^n in unary.
pub fn write_library(folder: &Folder, exponent: usize) {
    let numbers = "module Numbers where\ndata N : Set where\n  z : N\n  s : N → N\n\
        double : N → N\ndouble z = z\ndouble (s n) = s (s (double n))\n\
        last : N → N\nlast z = z\nlast (s n) = last n\ndata IsZero : N → Set where\n  yes : IsZero z\n";
    let power = format!("{}(s z){}", "(double ".repeat(exponent), ")".repeat(exponent));
    folder.write("src/Numbers.agda", numbers);
    folder.write(
        "src/Facts.agda",
        format!(
            "module Facts where\nopen import Numbers\ncheap : IsZero (last (s z))\ncheap = yes\n\
             costly : IsZero (last {power})\ncostly = yes\n"
        ),
    );
}

fn measure(folder: &Folder, out: &str) {
    let run = folder.run(&["bench", "src", "--repeats", "3", "--out", out]);
    assert_eq!(run.status, 0, "{run:?}");
}

#[test]
fn a_definition_made_costly_is_named() {
    let folder = Folder::with(&[]);
    for (exponent, out) in [(2, "old.json"), (13, "new.json")] {
        write_library(&folder, exponent);
        measure(&folder, out);
    }
    let run = folder.run(&["compare", "old.json", "new.json"]);
    assert_says(&run, 1, &["Facts.costly", "src/Facts.agda:5"]);
    assert!(!run.stdout.contains("cheap"), "{}", run.stdout);
}

#[test]
fn twenty_comparisons_on_a_busy_machine_raise_no_alarm() {
    let folder = Folder::with(&[]);
    write_library(&folder, 10);
    measure(&folder, "old.json");
    // The twenty run at once, and are each other's load.
    std::thread::scope(|scope| {
        for out in (0..20).map(|number| format!("new{number}.json")) {
            let folder = &folder;
            scope.spawn(move || {
                measure(folder, &out);
                assert_says(&folder.run(&["compare", "old.json", &out, "--threshold", "0"]), 0, &["No regression"]);
            });
        }
    });
}
