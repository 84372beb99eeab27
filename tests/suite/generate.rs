//! `bantam gen`, and the programs in `corpus/`.

use crate::harness::{Folder, Run, bantam, checkout};

const ONE_FILE_FAMILIES: [&str; 42] = [
    "deep-records",
    "wide-records",
    "telescopes",
    "singleton-towers",
    "higher-order-eta",
    "hidden-arguments",
    "church",
    "postponed",
    "module-chains",
    "overloaded-constructors",
    "overloaded-fields",
    "local-opens",
    "opaque-chain",
    "operators",
    "renamings",
    "variables",
    "pattern-synonyms",
    "re-exports",
    "nested-modules",
    "instances",
    "instance-trees",
    "overloaded-literals",
    "do-chain",
    "let-chain",
    "where-chain",
    "with-chain",
    "deep-pattern",
    "long-telescope",
    "long-record",
    "indexed-enumeration",
    "mutual-block",
    "diagonal-match",
    "long-constructor",
    "copatterns",
    "pattern-lambdas",
    "rewrite-chain",
    "reasoning-chain",
    "where-relay",
    "mutual-data",
    "wide-with",
    "rewrite-rules",
    "holes",
];

fn assert_accepted_in_every_mode(folder: &Folder, path: &str) {
    for mode in ["--recheck", "--eta=naive", "--elaborate=paper"] {
        let run = folder.check(&[mode, path]);
        assert_eq!(run.status, 0, "{path} {mode}: {:?}", run.errors());
    }
}

#[test]
fn the_corpus_is_accepted() {
    for mode in ["--recheck", "--eta=naive", "--elaborate=paper"] {
        let run = Run::of(bantam(checkout()).args(["check", "--json", mode, "corpus"]));
        assert_eq!(run.status, 0, "{mode}: {:?}", run.errors());
    }
}

#[test]
fn every_family_is_accepted_under_any_file_name() {
    let folder = Folder::with(&[]);
    for family in ONE_FILE_FAMILIES {
        for (size, seed) in [("1", "0"), ("20", "7")] {
            let path = format!("{family}-size{size}.agda");
            folder.write(&path, folder.run(&["gen", family, "--size", size, "--seed", seed]).stdout);
            assert_accepted_in_every_mode(&folder, &path);
        }
    }
}

/// The built-in suite keeps to sizes that Agda finishes, which are below those at which these change their method.
#[test]
fn ten_times_the_size_is_at_most_sixteen_times_the_work() {
    let folder = Folder::with(&[]);
    for family in [
        "singleton-towers",
        "with-chain",
        "where-relay",
        "indexed-enumeration",
        "mutual-block",
        "mutual-data",
        "wide-with",
        "rewrite-rules",
    ] {
        let [small, large] = ["120", "1200"].map(|size| {
            folder.write("M.agda", folder.run(&["gen", family, "--size", size]).stdout);
            let run = folder.check(&["--stats", "M.agda"]);
            assert_eq!(run.status, 0, "{family}: {:?}", run.errors());
            run.records("module").last().unwrap()["counters"]["work"].as_u64().unwrap()
        });
        assert!(large <= 16 * small, "{family}: {small}, then {large}");
    }
}

#[test]
fn the_library_is_accepted() {
    let folder = Folder::with(&[]);
    let run = folder.run(&["gen", "library", "--size", "1500", "--out", "out"]);
    assert_eq!(run.stdout, "out/Everything.agda\n");
    assert_accepted_in_every_mode(&folder, "out");
}

#[test]
fn a_file_with_many_imports_is_accepted_on_any_number_of_threads() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run(&["gen", "imports", "--size", "80", "--out", "out"]).stdout, "out/Imports.agda\n");
    for path in ["out", "out/Imports.agda"] {
        let run = |jobs| folder.run(&["check", "--no-libraries", "--trace-imports=1", jobs, path]);
        let (alone, together) = (run("-j1"), run("-j4"));
        assert_eq!((alone.status, together.status), (0, 0), "{}", alone.stdout);
        assert_eq!(alone.stdout, together.stdout);
    }
}

#[test]
fn the_library_has_about_as_many_lines_as_asked() {
    let folder = Folder::with(&[]);
    assert_eq!(folder.run(&["gen", "library", "--size", "20000", "--out", "out"]).status, 0);
    let files = std::fs::read_dir(folder.path("out")).unwrap().map(|entry| entry.unwrap().path());
    let lengths: Vec<_> = files.map(|file| std::fs::read_to_string(file).unwrap().lines().count()).collect();
    assert!(lengths.len() > 40 && (20000..20100).contains(&lengths.iter().sum::<usize>()), "{lengths:?}");
}

#[test]
fn the_seed_alone_decides_the_program() {
    let folder = Folder::with(&[]);
    for family in ONE_FILE_FAMILIES {
        // The first line repeats the arguments.
        let body = |seed| {
            let text = folder.run(&["gen", family, "--size", "30", "--seed", seed]).stdout;
            text.split_once('\n').unwrap().1.to_owned()
        };
        assert_eq!(body("1"), body("1"));
        assert!(["2", "3", "4"].iter().any(|seed| body(seed) != body("1")), "{family}");
    }
}

#[test]
fn only_generated_files_are_replaced() {
    let folder = Folder::with(&[("mine/Everything.agda", "precious")]);
    let run = folder.run(&["gen", "library", "--size", "100", "--out", "mine"]);
    assert_eq!(run.status, 2);
    assert!(run.stderr.contains("Everything.agda exists"), "{}", run.stderr);
    assert_eq!(std::fs::read_dir(folder.path("mine")).unwrap().count(), 1);
    for size in ["3", "4"] {
        assert_eq!(folder.run(&["gen", "church", "--size", size, "--out", "mine"]).status, 0);
    }
}

#[test]
fn bad_arguments_are_wrong_usage() {
    let folder = Folder::with(&[]);
    for arguments in [["church", "--size", "0"], ["chapel", "--size", "1"], ["library", "--size", "100"]] {
        assert_eq!(folder.run(&[&["gen"], &arguments[..]].concat()).status, 2, "{arguments:?}");
    }
}
