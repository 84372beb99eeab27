//! `.agda-lib` files, and the `libraries` and `defaults` files.

use crate::harness::{Folder, Run, bantam};

/// Two versions of a library `base`, each with a module that the other lacks, and `extra`, which needs the older.
fn installation() -> Folder {
    Folder::with(&[
        (
            "agda-dir/libraries",
            "-- installed\r\n$AGDA_DIR/../old/b.agda-lib\r\n${AGDA_DIR}/../new/b.agda-lib\r\nextra/e.agda-lib\r\n",
        ),
        ("old/b.agda-lib", "name: base-1.9\ninclude: .\n"),
        ("old/Old.agda", "module Old where\n"),
        ("new/b.agda-lib", "\u{feff}name: base-1.10\r\ninclude: my\\ src\r\nflags: --type-in-type"),
        ("new/my src/New.agda", "module New where\nU : Set\nU = Set\n"),
        ("extra/e.agda-lib", "name: extra\ndepend: base-1.9\ninclude: .\n"),
        ("extra/Extra.agda", "module Extra where\nimport Old\n"),
        ("UsesNew.agda", "import New"),
        ("UsesExtra.agda", "import Extra"),
    ])
}

#[test]
fn a_name_without_a_version_means_the_highest() {
    let folder = installation();
    assert_eq!(folder.check(&["-i.", "-l", "base", "UsesNew.agda"]).status, 0);
    assert_eq!(
        folder.check(&["-i.", "-l", "base-1.9", "UsesNew.agda"]).errors(),
        ["UsesNew.agda:1:8 module-not-found"]
    );
}

#[test]
fn defaults_apply_outside_a_library_with_their_dependencies() {
    let folder = installation();
    folder.write("agda-dir/defaults", "extra\n");
    assert_eq!(folder.check(&["UsesExtra.agda"]).status, 0);
    assert_eq!(folder.check(&["--no-default-libraries", "UsesExtra.agda"]).status, 1);
    assert_eq!(folder.check(&["--no-libraries", "UsesExtra.agda"]).status, 1);
}

#[test]
fn a_bare_check_takes_the_whole_library_and_flags_stay_in_their_own() {
    let folder = installation();
    folder.write("app/app.agda-lib", "include: src\ndepend: base\n");
    folder.write("app/src/A/Fine.agda", "module A.Fine where\nimport New\n");
    folder.write("app/src/Large.agda", "module Large where\nU : Set\nU = Set\n");
    folder.write("app/Outside.agda", "(");
    let run = Run::of(bantam(&folder.path("")).current_dir(folder.path("app/src/A")).args(["check", "--json"]));
    let verdicts: Vec<_> =
        run.records("module").iter().map(|module| format!("{} {}", module["name"], module["status"])).collect();
    assert_eq!(verdicts[1..], [r#""New" "ok""#, r#""A.Fine" "ok""#, r#""Large" "rejected""#]);
}

#[test]
fn another_list_of_libraries_can_be_named() {
    let folder = installation();
    folder.write("list", "old/b.agda-lib\ngone.agda-lib\n");
    let run = folder.run(&["--library-file=list", "-l", "extra", "UsesExtra.agda"]);
    assert_eq!(run.status, 2);
    for part in ["`extra` is not installed", "installed: base-1.9", "cannot read gone.agda-lib"] {
        assert!(run.stderr.contains(part), "{}", run.stderr);
    }
}

#[test]
fn faults_in_a_library_file_have_a_place() {
    let folder = Folder::with(&[("M.agda", ""), ("m.agda-lib", "name: m\nflags: --saef\n")]);
    let run = folder.run(&["M.agda"]);
    assert!(run.status == 2 && run.stderr.contains("m.agda-lib:2:1: there is no option `--saef`"), "{run:?}");
    folder.write("m.agda-lib", "name: m\nincludes: .\n");
    let run = folder.run(&["M.agda"]);
    assert!(run.status == 0 && run.stdout.contains("warning[lib-unknown-field]"), "{run:?}");
}
