//! `bantam compare --git`, and the script behind `action.yml`.

use std::fs;
use std::process::Command;

use crate::compare::{assert_says, write_library};
use crate::harness::{Folder, Run, checkout};

/// Runs a script in the folder, with git blind to the user's settings.
fn shell(folder: &Folder, script: &str) -> Run {
    let mut shell = Command::new("bash");
    shell.args(["-e", "-c", script]).current_dir(folder.path("."));
    // A test run from a git hook would otherwise commit to the checkout.
    shell.env_remove("GIT_DIR").env_remove("GIT_INDEX_FILE").env_remove("GIT_WORK_TREE");
    for role in ["AUTHOR", "COMMITTER"] {
        shell.env(format!("GIT_{role}_NAME"), "test").env(format!("GIT_{role}_EMAIL"), "test@localhost");
    }
    shell.env("GIT_CONFIG_GLOBAL", "/dev/null").env("AGDA_DIR", folder.path("agda-dir"));
    Run::of(shell.env("BANTAM", env!("CARGO_BIN_EXE_bantam")).env("ACTION", checkout().join("scripts/action")))
}

fn git(folder: &Folder, script: &str) -> String {
    let run = shell(folder, script);
    assert_eq!(run.status, 0, "{run:?}");
    run.stdout
}

/// A commit of the library for each exponent.
fn repository(exponents: &[usize]) -> Folder {
    let folder = Folder::with(&[(".gitattributes", "src export-ignore\n")]);
    git(&folder, "git init -q -b main");
    for &exponent in exponents {
        write_library(&folder, exponent);
        git(&folder, "git add .; git commit -q --allow-empty -m change");
    }
    folder
}

#[test]
fn two_revisions_are_compared_and_nothing_is_touched() {
    let folder = repository(&[2, 2, 14]);
    folder.write("src/Facts.agda", "not even Agda");
    folder.write("src/Staged.agda", "module Staged where\n");
    git(&folder, "git add src/Staged.agda");
    let state = || git(&folder, "find . -type f -exec cksum {} + | sort");
    let before = state();
    assert_says(&folder.run(&["compare", "--git", "HEAD~2", "HEAD~1", "src"]), 0, &["2 modules compared"]);
    let run = folder.run(&["compare", "--git", "HEAD~1", "src"]);
    assert_says(&run, 1, &["Facts.costly (src/Facts.agda:5)"]);
    assert!(run.stderr.contains("not committed"), "{run:?}");
    assert_says(&folder.run(&["compare", "--git", "HEAD", "src"]), 1, &["Facts was accepted, and is now rejected"]);
    assert_says(&shell(&folder, "cd src; \"$BANTAM\" compare --git main~1 main ."), 1, &["(Facts.agda:5)"]);
    assert_eq!(state(), before);
}

#[test]
fn imports_come_from_each_revision_and_its_submodules() {
    let folder = repository(&[]);
    folder.write("src/Use.agda", "module Use where\nimport Facts\n");
    folder.write("lib/Facts.agda", "module Facts where\n");
    let commit = "git -C lib add .; git -C lib commit -qm change; git add . 2>/dev/null; git commit -qm change";
    git(&folder, &format!("git -C lib init -q; {commit}; echo 'bad = ?' >> lib/Facts.agda; {commit}"));
    let compare = |head| folder.run(&["compare", "--git", "HEAD~1", head, "src", "-i", "lib", "-i", "src"]);
    assert_says(&compare("HEAD~1"), 0, &["1 module compared"]);
    assert_says(&compare("HEAD"), 1, &["Facts was accepted, and is now rejected: lib/Facts.agda:2"]);
}

#[test]
fn what_cannot_be_measured_is_explained() {
    let folder = repository(&[2]);
    for (arguments, message) in [
        (&["--git", "absent", "src"][..], "`absent` is not a commit"),
        (&["--git", "HEAD", "elsewhere"], "there is no elsewhere in commit"),
        (&["--git", "HEAD"], "BASE [HEAD] PATH"),
        (&["--git", "HEAD", "src", "--", "--no-such-flag"], "refused"),
        (&["--git", "HEAD", "src", "--history", "src/Facts.agda"], "not a history"),
        (&["one.json"], "two result files"),
    ] {
        let run = folder.run(&[&["compare"], arguments].concat());
        assert!(run.status == 2 && run.stderr.contains(message), "{message}: {run:?}");
    }
}

/// Runs the action's steps in a shallow clone, as a runner would.
fn action(folder: &Folder, event: &str) -> Run {
    let script = format!(
        "rm -rf clone; mkdir -p temp/bantam/bin; ln -sf \"$BANTAM\" temp/bantam/bin/bantam
        export RUNNER_TEMP=$PWD/temp GITHUB_OUTPUT=$PWD/temp/output GITHUB_STEP_SUMMARY=$PWD/temp/summary.md
        export INPUT_PATH=src INPUT_HISTORY=true INPUT_NAME=runs INPUT_CHECK_FLAGS=--safe {event}
        git clone -q --depth=1 \"file://$PWD\" clone; cd clone; \"$ACTION\" key; \"$ACTION\" compare"
    );
    shell(folder, &script)
}

#[test]
fn the_action_annotates_summarises_and_keeps_a_history() {
    let folder = repository(&[2, 14, 14]);
    let read = |name: &str| fs::read_to_string(folder.path("temp").join(name)).unwrap();
    assert_says(&action(&folder, "EVENT_BASE=0000000000"), 0, &["No regression"]);
    let push = action(&folder, "EVENT_BASE=$(git rev-parse HEAD~2)");
    assert_says(&push, 1, &["\n::error file=src/Facts.agda,line=5,title=bantam::"]);
    assert!(read("summary.md").contains("### Regression") && read("summary.md").contains("Facts.costly"));
    assert!(["key=", "status=0", "status=1", "page="].iter().all(|output| read("output").contains(output)));
    assert!(read("runs.jsonl").lines().count() == 2 && read("runs.html").contains("Run 2 is the latest"));
}

#[test]
fn the_action_holds_a_pull_request_to_what_it_is_merged_into() {
    let folder = repository(&[2, 14]);
    let merge = "git checkout -qb topic HEAD~1; git commit -q --allow-empty -m topic; git checkout -q main; git merge -q --no-edit topic";
    git(&folder, merge);
    let event = "EVENT_BASE=$(git rev-parse topic~1) PULL_REQUEST_HEAD=$(git rev-parse topic)";
    assert_says(&action(&folder, event), 0, &["No regression"]);
    assert_says(&action(&repository(&[2]), ""), 2, &["no parent"]);
}
