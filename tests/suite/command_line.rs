//! Exit statuses, output formats and arguments of `bantam check`.

use std::process::Stdio;

use crate::harness::{Folder, Run, bantam, text};

const GOOD: (&str, &str) = ("Good.agda", "module Good where\npostulate A : Set\n");
const BAD: (&str, &str) = ("Bad.agda", "module Bad where\n{- 漢字 -} import Missing\n");
const UNSUPPORTED: (&str, &str) = ("Path.agda", "module Path where\nimport Agda.Builtin.Cubical.Id\n");

fn verdicts(run: &Run) -> Vec<String> {
    let modules = run.records("module").into_iter().filter(|module| module["builtin"] == false);
    modules.map(|module| format!("{} {}", text(&module["name"]), text(&module["status"]))).collect()
}

#[test]
fn a_file_alone_means_check() {
    let run = Folder::with(&[GOOD]).run(&["Good.agda"]);
    assert_eq!((run.status, run.stdout.as_str()), (0, "ok: 1 module, 2 lines\n"));
}

#[test]
fn quiet_prints_nothing_for_an_accepted_file() {
    let run = Folder::with(&[GOOD]).run(&["-q", "Good.agda"]);
    assert_eq!((run.status, run.stdout + &run.stderr), (0, String::new()));
}

#[test]
fn the_lowest_failing_status_wins() {
    let big = format!("module Big where\n{}", "-- padding\n".repeat(20));
    let folder = Folder::with(&[GOOD, BAD, UNSUPPORTED, ("Big.agda", &big)]);
    let status = |files: &[&str]| folder.check(&[&["--max-file-size=100"], files].concat()).status;
    assert_eq!(status(&["Good.agda", "Big.agda"]), 4);
    assert_eq!(status(&["Big.agda", "Path.agda"]), 3);
    assert_eq!(status(&["."]), 1);
}

#[test]
fn wrong_usage_exits_with_2_and_says_why() {
    let folder = Folder::with(&[GOOD, ("notes.txt", ""), ("empty/notes.txt", "")]);
    for (arguments, complaint) in [
        (&["Absent.agda"][..], "cannot read Absent.agda"),
        (&["notes.txt"], "not Agda source"),
        (&["empty"], "no Agda file"),
        (&["check"], "nothing to check"),
        (&["chekc"], "similar subcommand"),
        (&["--no-such-flag", "Good.agda"], "--no-such-flag"),
        (&["--termination-depth=x", "Good.agda"], "whole number"),
        (&["-i", "absent", "Good.agda"], "cannot read absent"),
        (&["-j0", "Good.agda"], "--jobs"),
    ] {
        let run = folder.run(arguments);
        assert!(run.status == 2 && run.stderr.contains(complaint), "{arguments:?}: {run:?}");
    }
}

#[test]
fn a_failure_blocks_its_importers_and_no_others() {
    let run = Folder::with(&[GOOD, BAD, ("User.agda", "module User where\nimport Good\nimport Bad\n")]).check(&["."]);
    assert_eq!(verdicts(&run), ["Bad rejected", "Good ok", "User blocked"]);
    assert_eq!(run.errors(), ["Bad.agda:2:17 module-not-found"]);
    assert!(run.stdout.lines().last().unwrap().starts_with(r#"{"kind":"summary","status":"rejected""#));
}

#[test]
fn carets_line_up_under_wide_characters() {
    let run = Folder::with(&[BAD]).run(&["Bad.agda"]);
    let excerpt = " --> Bad.agda:2:17\n  |\n2 | {- 漢字 -} import Missing\n  |                   ^^^^^^^\n";
    assert!(run.stdout.contains(excerpt), "{}", run.stdout);
}

#[test]
fn a_long_line_is_cut_and_keeps_its_column() {
    let source = format!("module Long where\n{{- {} -}} import Missing\n", "é".repeat(50_000));
    let run = Folder::with(&[("Long.agda", &source)]).run(&["Long.agda"]);
    assert!(run.stdout.contains("Long.agda:2:50015\n") && run.stdout.len() < 2000, "{}", run.stdout);
}

#[test]
fn editors_and_github_get_one_line_for_each_error() {
    let folder = Folder::with(&[BAD]);
    let output = |format: &str| folder.run(&["-q", "--message-format", format, "Bad.agda"]).stdout;
    assert_eq!(output("short"), "Bad.agda:2:17: error[module-not-found]: cannot find the module `Missing`\n");
    let github = output("github");
    assert!(github.starts_with("::error file=Bad.agda,line=2,col=17,endColumn=23,title=module-not-found::cannot"));
    assert_eq!(github.lines().count(), 1);
}

#[test]
fn a_pipe_gets_colour_only_on_request() {
    let folder = Folder::with(&[BAD]);
    assert!(!folder.run(&["Bad.agda"]).stdout.contains('\x1b'));
    assert!(folder.run(&["--color=always", "Bad.agda"]).stdout.contains('\x1b'));
}

#[test]
fn a_closed_pipe_ends_quietly_with_the_verdict() {
    let folder = Folder::with(&[BAD]);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let run = Run::of(bantam(&folder.path("")).arg("Bad.agda").stdout(Stdio::from(writer)));
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
}

#[test]
fn output_and_counters_do_not_depend_on_the_threads() {
    let folder = Folder::with(&[BAD, UNSUPPORTED]);
    for index in 1..40 {
        let import = if index > 1 { format!("import M{}\n", index / 2) } else { String::new() };
        let body = format!("open import Agda.Builtin.Nat\nf : Nat → Nat\nf n = n + {index}\n");
        folder.write(&format!("M{index}.agda"), format!("module M{index} where\n{import}{body}"));
    }
    let output = |jobs| folder.check(&["--stats", "-j", jobs, "."]).stdout;
    assert!(output("1").contains(r#"{"name":"M9.f","line":4,"counters":{"work":"#));
    assert_eq!(output("1"), output("7"));
}

#[test]
fn scope_checking_alone_overlooks_types() {
    let folder = Folder::with(&[("T.agda", "module T where\nA : Set\nA = Set\n")]);
    assert_eq!(folder.check(&["--only-scope-checking", "T.agda"]).status, 0);
    assert_eq!(folder.check(&["T.agda"]).status, 1);
    assert_eq!(folder.check(&["--type-in-type", "T.agda"]).status, 0);
}

#[test]
fn completions_know_the_flags() {
    assert!(Folder::with(&[]).run(&["completions", "bash"]).stdout.contains("--only-scope-checking"));
}
