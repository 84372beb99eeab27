//! Each Agda file in `tests/succeed`, `tests/fail` and `tests/unsupported` is a test.
//!
//! - `-- error: CODE` marks each line on which an error starts; several codes may follow, separated by spaces.
//! - `-- flags: …` on a line of its own adds to the command line.
//! - A file in a folder named `Aux` is only there to be imported. Any other subfolder is a group, and the root for
//!   its files' imports.

use std::fs;
use std::path::{Path, PathBuf};

use crate::harness::{Run, bantam, checkout, text};

fn cases(folder: &Path) -> Vec<PathBuf> {
    let mut found = Vec::new();
    for path in fs::read_dir(folder).expect("a folder of cases").map(|entry| entry.expect("an entry").path()) {
        let name = path.file_name().expect("a name").to_string_lossy();
        if path.is_dir() && name != "Aux" {
            found.extend(cases(&path));
        } else if name.ends_with(".agda") || name.contains(".lagda") {
            found.push(path);
        }
    }
    found.sort();
    found
}

/// Runs every case in `tests/FOLDER`, and fails with all those that `judge` has something to say about.
fn for_each_case(folder: &str, flags: &[&str], judge: impl Fn(&Path, &str, &Run) -> Option<String>) {
    let cases = cases(&checkout().join("tests").join(folder));
    assert!(!cases.is_empty(), "tests/{folder} has no case");
    let mut failures = Vec::new();
    for case in &cases {
        let source = fs::read_to_string(case).expect("a case is UTF-8");
        let own_flags =
            source.lines().filter_map(|line| line.strip_prefix("-- flags:")).flat_map(str::split_whitespace);
        let mut command = bantam(checkout());
        let run = Run::of(command.args(["check", "--json", "--no-libraries"]).args(flags).args(own_flags).arg(case));
        if let Some(complaint) = judge(case, &source, &run) {
            let diagnostics = run.records("diagnostic");
            let lines = diagnostics
                .iter()
                .map(|at| format!("\n    {} {}: {}", at["line"], text(&at["code"]), text(&at["message"])));
            failures.push(format!("{}: {complaint}{}{}", case.display(), lines.collect::<String>(), run.stderr));
        }
    }
    assert!(failures.is_empty(), "{} of {} cases failed:\n{}", failures.len(), cases.len(), failures.join("\n"));
}

fn expect_status(folder: &str, flags: &[&str], status: i32) {
    for_each_case(folder, flags, |_, _, run| (run.status != status).then(|| format!("exit status {}", run.status)));
}

fn marked_errors(source: &str) -> Vec<(u64, String)> {
    let marks = source.lines().zip(1..).filter_map(|(line, number)| Some((line.split_once("-- error:")?.1, number)));
    marks.flat_map(|(codes, number)| codes.split_whitespace().map(move |code| (number, code.to_owned()))).collect()
}

#[test]
fn accepted_cases_pass_the_second_checker() {
    expect_status("succeed", &[], 0);
}

#[test]
fn accepted_cases_pass_under_the_papers_elaboration() {
    expect_status("succeed", &["--elaborate=paper"], 0);
}

#[test]
fn accepted_cases_pass_under_naive_eta() {
    // Under a budget, lazy η would stand in wherever naive η failed.
    expect_status("succeed", &["--eta=naive", "--eta-budget=1000000000"], 0);
}

#[test]
fn accepted_cases_pass_without_caches() {
    expect_status("succeed", &["--no-whnf-cache", "--no-lazy-unfolding"], 0);
}

#[test]
fn rejected_cases_give_exactly_the_marked_errors() {
    for_each_case("fail", &[], |case, source, run| {
        let errors = run.records("diagnostic").into_iter().filter(|record| record["severity"] == "error");
        // An error in another file has no line here, so it matches no mark.
        let line =
            |at: &serde_json::Value| at["line"].as_u64().filter(|_| case.ends_with(text(&at["file"]))).unwrap_or(0);
        let mut found: Vec<_> = errors.map(|at| (line(&at), text(&at["code"]).to_owned())).collect();
        let mut marked = marked_errors(source);
        found.sort();
        marked.sort();
        (run.status != 1 || found != marked).then(|| format!("exit status {}, expected {marked:?}", run.status))
    });
}

#[test]
fn rejected_cases_stay_rejected_in_the_other_modes() {
    expect_status("fail", &["--elaborate=paper"], 1);
    expect_status("fail", &["--eta=naive", "--no-whnf-cache", "--no-lazy-unfolding"], 1);
}

#[test]
fn unsupported_cases_say_so() {
    expect_status("unsupported", &[], 3);
}
