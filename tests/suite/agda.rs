//! The command lines that libraries' Makefiles give to Agda.

use std::fs;

use crate::harness::Folder;

fn library() -> Folder {
    Folder::with(&[
        ("own.agda-lib", "name: own\ninclude: src\n"),
        ("src/A.agda", "module A where\nopen import Agda.Builtin.Nat\n"),
        ("src/B.agda", "module B where\nimport A\n"),
        ("Everything.agda", "module Everything where\nimport A\nimport B\n"),
    ])
}

fn status(folder: &Folder, line: &str) -> i32 {
    folder.run(&line.split(' ').collect::<Vec<_>>()).status
}

#[test]
fn checking_steps_work_unedited() {
    let folder = library();
    for line in [
        "--auto-inline -Werror +RTS -M6G -H3.5G -A128M -RTS -i . -i src/ Everything.agda",
        "+RTS -s -RTS -v profile:7 -i. -isrc Everything.agda",
        "-W error -WnoUnsupportedIndexedMatch +RTS -M32G -RTS --build-library",
        "-j src/B.agda --warning=error --transliterate --ignore-all-interfaces +RTS -A16M -qb0",
        "--html-dir=out --css Agda.css --ghc-flag -O2 --only-scope-checking --colour=never src/B.agda",
        "--setup",
    ] {
        assert_eq!(status(&folder, line), 0, "{line}");
    }
}

#[test]
fn output_that_is_not_made_is_refused() {
    let folder = library();
    for flag in ["--html", "--latex", "--compile", "-c", "--js", "--vim", "--interaction", "--emacs-mode=locate"] {
        let run = folder.run(&[flag, "src/A.agda"]);
        assert!(run.status == 3 && run.stdout.is_empty() && run.stderr.contains("does not provide"), "{run:?}");
    }
}

#[test]
fn faulty_command_lines_are_usage_errors() {
    let folder = library();
    for line in [
        "--build-library src/A.agda",
        "+RTS -Mlots -RTS src/A.agda",
        "--dependency-graph=src/A.agda src/B.agda",
        "--dependency-graph=g.dot --dependency-graph-include=other src/B.agda",
    ] {
        assert_eq!(status(&folder, line), 2, "{line}");
    }
}

#[test]
fn questions_are_answered() {
    let folder = library();
    assert_eq!(folder.run(&["--numeric-version"]).stdout, "2.8.0\n");
    assert!(folder.run(&["--print-agda-app-dir"]).stdout.ends_with("agda-dir\n"));
    assert!(folder.run(&["-Werror", "--version"]).stdout.starts_with("bantam "));
    assert!(folder.run(&["--help=warning"]).stdout.contains("UnreachableClauses"));
    assert!(folder.run(&["-WnoSuchThing", "src/A.agda"]).stderr.contains("there is no warning `SuchThing`"));
}

#[test]
fn imports_are_traced() {
    let stdout = library().run(&["--trace-imports", "src/B.agda"]).stdout;
    assert!(stdout.starts_with("Checking A (src/A.agda).\nFinished A.\nChecking B (src/B.agda).\n"), "{stdout}");
}

#[test]
fn the_dependency_graph_has_no_implied_import() {
    let folder = library();
    assert_eq!(status(&folder, "-i. --dependency-graph=g.dot --dependency-graph-include=own Everything.agda"), 0);
    let nodes = "   m0[label=\"A\"];\n   m1[label=\"B\"];\n   m2[label=\"Everything\"];\n";
    let expected = format!("digraph dependencies {{\n{nodes}   m1 -> m0;\n   m2 -> m1;\n}}\n");
    assert_eq!(fs::read_to_string(folder.path("g.dot")).unwrap(), expected);
}
