//! `bantam bench`: suites, failures and peers.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use serde_json::Value;

use crate::harness::{Folder, Run, text};

const GOOD: &str = "module Good where\ndata Bit : Set where\n  on : Bit\nbit : Bit\nbit = on\n";
const BAD: &str = "module Bad where\nimport Missing\n";

/// Runs `bench` with these arguments, and returns what it stored too.
fn bench(folder: &Folder, arguments: &[&str]) -> (Run, Value) {
    let run = folder.run(&[&["bench", "--out", "out.json"], arguments].concat());
    let stored = fs::read(folder.path("out.json")).unwrap_or_else(|_| panic!("{run:?}"));
    (run, serde_json::from_slice(&stored).unwrap())
}

pub fn write_script(folder: &Folder, name: &str, body: &str) {
    folder.write(name, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(folder.path(name), fs::Permissions::from_mode(0o755)).unwrap();
}

#[test]
fn a_folder_is_a_suite() {
    let folder = Folder::with(&[("my lib/Good.agda", GOOD)]);
    let (run, stored) = bench(&folder, &["my lib", "--repeats", "3", "--commit", "abc"]);
    assert_eq!(run.status, 0, "{run:?}");
    let case = &stored["cases"][0];
    assert_eq!((text(&case["name"]), text(&case["verdict"]), text(&stored["commit"])), ("my lib", "ok", "abc"));
    assert_eq!((&stored["format"], &case["lines"]), (&1.into(), &5.into()));
    assert_eq!(case["cost"]["cpu_seconds"]["samples"].as_array().unwrap().len(), 3);
    assert!(case["cost"]["peak_bytes"]["median"].as_f64().unwrap() > 1e6);
    let module = case["modules"].as_array().unwrap().iter().find(|module| module["name"] == "Good").unwrap();
    let definitions = module["definitions"].as_array().unwrap();
    let bit = definitions.iter().find(|definition| text(&definition["name"]).ends_with("bit")).unwrap();
    assert!(bit["counters"]["work"].as_u64().unwrap() > 0);
}

#[test]
fn the_built_in_suite_runs_from_any_folder_and_covers_the_corpus() {
    let folder = Folder::with(&[]);
    let (run, stored) = bench(&folder, &["--counters-only", "--filter", "corpus/"]);
    let files = fs::read_dir(crate::harness::checkout().join("corpus")).unwrap().map(|entry| entry.unwrap().path());
    let programs = files.filter(|file| file.extension().is_some_and(|extension| extension == "agda")).count();
    assert_eq!(stored["cases"].as_array().unwrap().len(), programs - 1, "all but Prelude");
    assert_eq!(run.status, 0, "{}", run.stdout);
}

#[test]
fn a_sweep_gives_the_growth_exponent() {
    let folder = Folder::with(&[("s.toml", "[[case]]\nfamily = 'library'\nsizes = [1000, 4000]\n")]);
    let (run, stored) = bench(&folder, &["s.toml", "--counters-only"]);
    assert_eq!(run.status, 0, "{run:?}");
    assert_eq!(stored["cases"][1]["name"], "library/4000");
    let row = run.stdout.lines().find(|line| line.contains("1000, 4000")).unwrap();
    let exponent: f64 = row.split_whitespace().nth(3).unwrap().parse().unwrap();
    assert!((0.7..1.3).contains(&exponent), "{row}");
}

#[test]
fn an_unexpected_verdict_has_no_time() {
    let suite = "[[case]]\nname = 'surprise'\npath = 'Bad.agda'\n[[case]]\npath = 'Bad.agda'\nexpect = 'rejected'\n";
    let folder = Folder::with(&[("sub/Bad.agda", BAD), ("sub/s.toml", suite)]);
    let (run, stored) = bench(&folder, &["sub/s.toml", "--repeats", "1", "--format", "bencher"]);
    assert_eq!(run.status, 1);
    let [surprise, foreseen] = &stored["cases"].as_array().unwrap()[..] else { panic!("{stored}") };
    assert!(surprise["verdict"] == "rejected" && surprise["cost"].is_null(), "{surprise}");
    assert!(text(&surprise["detail"]).contains("Bad.agda:2"), "{surprise}");
    assert!(foreseen["cost"].is_object(), "{foreseen}");
    assert!(run.stdout.contains("Bad.agda") && !run.stdout.contains("surprise"), "{}", run.stdout);
}

#[test]
fn a_time_out_is_recorded_as_such() {
    let folder = Folder::with(&[("s.toml", "timeout = 0.000001\n[[case]]\nfamily = 'library'\nsize = 200000\n")]);
    let (run, stored) = bench(&folder, &["s.toml"]);
    assert_eq!((run.status, text(&stored["cases"][0]["verdict"])), (1, "timed-out"));
    assert!(stored["cases"][0]["cost"].is_null());
}

#[test]
fn a_suite_may_be_saved_in_any_usual_way() {
    for suite in [
        "\u{feff}[[case]]\r\npath = 'é\u{a0}x'\r\n",
        "[[case]]\rpath\u{a0}=\u{a0}\"é\u{a0}x\" #\tit's\rexpect\u{a0}= 'ok'",
    ] {
        let folder = Folder::with(&[("é\u{a0}x/Good.agda", GOOD), ("s.toml", suite)]);
        assert_eq!(bench(&folder, &["s.toml", "--counters-only"]).1["cases"][0]["name"], "é\u{a0}x");
    }
}

#[test]
fn a_bad_suite_is_refused_at_its_line() {
    let suites: [(&[u8], &str); 9] = [
        (b"", "s.toml:1: the suite has no [[case]]"),
        (b"[[case]]\nfamily = 'church'\nsises = [1]", "s.toml:3: unknown field `sises`"),
        (b"[[case]]\nfamily = 'chapel'", "s.toml:2: unknown variant `chapel`"),
        (b"\n[[case]]\nfamily = 'church'", "s.toml:2: a `family` needs `sizes`"),
        (b"[[case]]\npath = 'Absent.agda'", "s.toml:1: cannot read"),
        (b"[[case]]\npath = '.'\ntimeout = -1", "s.toml:1: a time-out"),
        (b"[[case]]\nfamily = 'church'\nsizes = [2, 2]", "two cases are named `church/2`"),
        (b"\xff\xfe[\0[\0", "s.toml:1: the file is UTF-16"),
        (b"\n# caf\xe9", "s.toml:2: the file is not UTF-8"),
    ];
    let folder = Folder::with(&[]);
    for (suite, message) in suites {
        folder.write("s.toml", suite);
        let run = folder.run(&["bench", "s.toml"]);
        assert!(run.status == 2 && run.stderr.contains(message), "{message}: {run:?}");
    }
}

#[test]
fn agda_runs_cold_on_a_copy() {
    let folder = Folder::with(&[("lib/Good.agda", GOOD), ("lib/Good.agdai", "stale")]);
    // Stands in for Agda: it insists on a cold copy, its own flags only, and a module that imports the folder's.
    let script = r#"test -f Good.agda && test ! -e Good.agdai || exit 42
case "$*" in *--eta*) exit 42 ;; *--safe*) ;; *) exit 42 ;; esac
for last; do :; done
grep -q '^import Good$' "$last" || exit 42
echo fresh > Good.agdai"#;
    write_script(&folder, "my agda", script);
    let (_, stored) =
        bench(&folder, &["lib", "--repeats", "2", "--peer", "agda=my agda", "--", "--eta=naive", "--safe"]);
    let peer = &stored["cases"][0]["peers"]["agda"];
    assert_eq!(peer["verdict"], "ok", "{peer}");
    assert_eq!(fs::read_to_string(folder.path("lib/Good.agdai")).unwrap(), "stale");
    assert_eq!(fs::read_dir(folder.path("lib")).unwrap().count(), 2);
}

#[test]
fn another_bantam_is_a_peer_and_finds_the_imports() {
    let folder = Folder::with(&[("a/Use.agda", "module Use where\nimport Good\n"), ("b/Good.agda", GOOD)]);
    let peer = format!("old='{}' check -j1", env!("CARGO_BIN_EXE_bantam"));
    let (run, stored) = bench(&folder, &["a/Use.agda", "-i", "a", "-i", "b", "--repeats", "1", "--peer", &peer]);
    assert_eq!(run.status, 0, "{run:?}");
    assert!(stored["cases"][0]["peers"]["old"]["cost"].is_object());
    assert!(run.stdout.contains("Beside old") && run.stdout.contains('×'), "{}", run.stdout);
}

#[test]
fn a_peer_that_disagrees_fails_the_run() {
    let folder = Folder::with(&[("Good.agda", GOOD)]);
    let (run, stored) = bench(&folder, &["Good.agda", "--repeats", "1", "--peer", "strict=grep -q absent {path}"]);
    assert!(run.status == 1 && run.stdout.contains("DISAGREES"), "{run:?}");
    assert!(stored["cases"][0]["peers"]["strict"]["cost"].is_null());
}

#[test]
fn a_peer_that_hangs_is_stopped() {
    let folder = Folder::with(&[("Good.agda", GOOD)]);
    let arguments = ["Good.agda", "--repeats", "1", "--timeout", "1", "--peer", "slow=sh -c 'sleep 600; :' {path}"];
    assert_eq!(bench(&folder, &arguments).1["cases"][0]["peers"]["slow"]["verdict"], "timed-out");
}

#[test]
fn bad_arguments_are_refused_before_measuring() {
    let folder = Folder::with(&[("Good.agda", GOOD)]);
    for (arguments, message) in [
        (["--peer", "agda=./absent"], "cannot find the program"),
        (["--peer", "coq"], "NAME=COMMAND"),
        (["--out", "absent/out.json"], "cannot write"),
        (["--out", "Good.agda"], "would overwrite"),
        (["--history", "Good.agda"], "not a history"),
        (["--filter", "nothing"], "no case"),
    ] {
        let run = folder.run(&[&["bench", "Good.agda"], &arguments[..]].concat());
        assert!(run.status == 2 && run.stderr.contains(message) && run.stdout.is_empty(), "{message}: {run:?}");
    }
    assert_eq!(fs::read_to_string(folder.path("Good.agda")).unwrap(), GOOD);
}
