//! `bench --history`, and the page that `bantam report` makes of it.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

use crate::compare::{case, results};
use crate::harness::{Folder, Run};

fn library() -> Folder {
    Folder::with(&[("M.agda", "module M where\n")])
}

fn append(folder: &Folder, commit: &str) -> Run {
    let run = folder.run(&["bench", "M.agda", "--counters-only", "--history", "h.jsonl", "--commit", commit]);
    assert!(run.status < 2, "{run:?}");
    run
}

fn read(folder: &Folder, name: &str) -> String {
    fs::read_to_string(folder.path(name)).unwrap()
}

#[test]
fn writers_at_once_lose_nothing() {
    let folder = library();
    let commits: Vec<_> = (0..8).map(|number| number.to_string()).collect();
    std::thread::scope(|scope| {
        for commit in &commits {
            scope.spawn(|| append(&folder, commit));
        }
    });
    let commit = |line| serde_json::from_str::<Value>(line).unwrap()["commit"].as_str().unwrap().to_owned();
    let mut stored: Vec<_> = read(&folder, "h.jsonl").lines().map(commit).collect();
    stored.sort();
    assert_eq!(stored, commits);
}

#[test]
fn a_torn_line_and_a_newer_one_are_kept_and_reported() {
    let folder = library();
    append(&folder, "first");
    let before = read(&folder, "h.jsonl") + "{\"format\":9,\"runs\":[]}\n{\"format\":1,\"vers";
    folder.write("h.jsonl", &before);
    let appended = append(&folder, "second");
    assert!(read(&folder, "h.jsonl").starts_with(&format!("{before}\n")));
    let reported = folder.run(&["report", "h.jsonl"]);
    assert_eq!(reported.status, 0);
    for said in [&appended.stderr, &reported.stderr, &read(&folder, "h.html")] {
        assert!(
            said.contains("h.jsonl:2: format version 9") && said.contains("h.jsonl:3: the run is cut short"),
            "{said}"
        );
    }
    assert!(["commit first", "commit second"].iter().all(|run| read(&folder, "h.html").contains(run)));
}

#[test]
fn neither_a_history_nor_newer_results_are_overwritten() {
    let folder = library();
    append(&folder, "first");
    append(&folder, "second");
    folder.write("newer.json", "{\"format\":2}");
    for (command, file) in
        [(["bench", "M.agda"], "h.jsonl"), (["bench", "M.agda"], "newer.json"), (["report", "h.jsonl"], "h.jsonl")]
    {
        let before = read(&folder, file);
        assert_eq!(folder.run(&[command[0], command[1], "--out", file]).status, 2);
        assert_eq!(read(&folder, file), before);
    }
}

#[test]
fn a_file_without_a_run_gives_no_page() {
    for contents in ["", "words", "{\"format\":2}\n"] {
        let folder = Folder::with(&[("h.jsonl", contents)]);
        let run = folder.run(&["report", "h.jsonl"]);
        assert!(run.status == 2 && run.stderr.contains("h.jsonl") && !folder.path("h.html").exists(), "{run:?}");
    }
}

/// Three runs of a sweep with a peer, under names that look like markup.
fn report_of_sweep() -> Folder {
    let sized = |size: u64| {
        let mut case = case(&format!("<b>&\"sweep/{size}"), size * size, 0);
        case["sweep"] = json!({ "name": "<b>&\"sweep", "size": size });
        case["peers"] = json!({ "<b>peer": { "verdict": "ok", "cost": case["cost"] } });
        case
    };
    let mut run = results(&[sized(10), sized(100)]);
    run["commit"] = "<b>c".into();
    let folder = Folder::with(&[("h.jsonl", &format!("{run}\n").repeat(3))]);
    assert_eq!(folder.run(&["report", "h.jsonl"]).status, 0);
    folder
}

#[test]
fn the_page_stands_alone_and_keeps_names_as_text() {
    let page = read(&report_of_sweep(), "h.html");
    assert!(["<b>", "<script", "<link", "src=", "href="].iter().all(|markup| !page.contains(markup)));
    assert!(page.contains("work, exponent 2.00"));
}

#[test]
fn chromium_draws_every_chart() {
    if Command::new("chromium").arg("--version").output().is_err() {
        return eprintln!("skipped: chromium is not installed");
    }
    let folder = report_of_sweep();
    let probe = "<script>
        const drawn = [...document.querySelectorAll('svg')].filter(svg => svg.getBBox().width > 200).length;
        const caption = document.querySelector('figcaption').textContent;
        document.title = `${drawn} charts ${caption === '<b>&\"sweep/10'} ${document.querySelectorAll('b').length}`;
        </script>";
    folder.write("probe.html", read(&folder, "h.html") + probe);
    let mut chromium = Command::new("chromium");
    chromium.args(["--headless", "--no-sandbox", "--disable-gpu", "--disable-background-networking", "--dump-dom"]);
    chromium.arg(format!("--user-data-dir={}", folder.path("profile").display())).arg(folder.path("probe.html"));
    let run = Run::of(&mut chromium);
    // Two trends, two scaling curves and the peer's ratios.
    assert!(
        run.stdout.contains("<title>5 charts true 0</title>"),
        "{:?}",
        run.stdout.lines().find(|line| line.contains("<title>"))
    );
}
