//! Files as people save them, literate files, and folders.

use crate::harness::Folder;

const FAULTY: &str = "-- a\ttab\nmodule M where\npostulate\n  Å : Set\nimport Missing\n";

#[test]
fn marks_line_ends_and_spaces_change_no_verdict_and_no_place() {
    let folder = Folder::with(&[]);
    let variants: [fn(&str) -> String; 6] = [
        str::to_owned,
        |text| format!("\u{feff}{text}"),
        |text| text.replace('\n', "\r\n"),
        |text| text.replace('\n', "\r"),
        |text| text.trim_end().to_owned(),
        |text| text.replace(' ', "\u{a0}"),
    ];
    for variant in variants {
        folder.write("my café/M.agda", variant(FAULTY));
        assert_eq!(folder.check(&["my café"]).errors(), ["my café/M.agda:5:8 module-not-found"]);
        folder.write("my café/M.agda", variant(&FAULTY.replace("Missing", "Agda.Primitive")));
        assert_eq!(folder.check(&["my café"]).status, 0);
    }
}

#[test]
fn two_braces_at_the_end_of_a_line_open_no_instance_argument() {
    let source = "postulate\n  A : Set\n  a : A\n  f : {{A}} → A\nb = f {{\n  a }}\n";
    let folder = Folder::with(&[("Ends.agda", source), ("GoesOn.agda", &source.replace("{{\n", "{{ \n"))]);
    assert_eq!(folder.check(&["."]).errors(), ["Ends.agda:5:8 invalid-expression"]);
}

#[test]
fn an_empty_file_is_a_module() {
    assert_eq!(Folder::with(&[("Empty.agda", "")]).check(&["Empty.agda"]).status, 0);
}

#[test]
fn other_encodings_are_refused_with_the_cure() {
    let folder = Folder::with(&[]);
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    for (bytes, error) in [
        (utf16("\u{feff}module M where\n"), "M.agda:1:1 encoding"),
        (utf16("module M where\n"), "M.agda:1:1 encoding"),
        (b"module M where\n-- caf\xE9\n".to_vec(), "M.agda:2:7 encoding"),
    ] {
        folder.write("M.agda", bytes);
        let run = folder.check(&["M.agda"]);
        assert_eq!(run.errors(), [error]);
        assert!(run.status == 1 && run.stdout.contains("save it as UTF-8"));
    }
}

#[test]
fn every_literate_form_has_true_line_numbers() {
    for (extension, open, close) in [
        ("lagda", "\\begin{code}", "\\end{code}"),
        ("lagda.tex", "\\begin{code}[hide]", "\\end{code}"),
        ("lagda.md", "```agda", "```"),
        ("lagda.typ", "```", "```"),
        ("lagda.rst", "::", "More."),
        ("lagda.org", "#+begin_src agda2", "#+end_src"),
    ] {
        let file = format!("L.{extension}");
        let text = format!("import Prose\t(é\n{open}\n  module L where\n{close}\n{open}\n  import Missing\n{close}\n");
        let folder = Folder::with(&[(&file, &text.replace('\n', "\r\n")), ("U.agda", "module U where\nimport L\n")]);
        assert_eq!(folder.check(&["U.agda"]).errors(), [format!("{file}:6:10 module-not-found")]);
        folder.write("Missing.agda", "");
        assert_eq!(folder.check(&["U.agda"]).status, 0, "{file}");
    }
}

#[test]
#[cfg(unix)]
fn a_folder_is_checked_without_build_output_hidden_files_or_link_cycles() {
    let folder =
        Folder::with(&[("src/A/B.agda", "module A.B where"), ("src/_build/X.agda", "("), ("src/.git/X.agda", "(")]);
    for (target, link) in [("..", "src/A/up"), ("A", "src/0alias"), ("nowhere", "src/Dangling.agda"), ("..", "src/out")]
    {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    let entries = || std::fs::read_dir(folder.path("src/A")).unwrap().count();
    let before = entries();
    assert_eq!(folder.run(&["src"]).stdout, "ok: 1 module, 1 line\n");
    assert_eq!(entries(), before);
}

#[test]
fn a_modules_name_must_lead_to_its_file() {
    let folder = Folder::with(&[
        ("Wrong.agda", "\nmodule Other where\n"),
        ("User.agda", "module User where\nimport Wrong\n"),
        ("A/B.agda", "module B where\n"),
        ("Outer.agda", "module Outer where\nimport A.B\n"),
    ]);
    assert_eq!(folder.check(&["Wrong.agda"]).errors(), ["Wrong.agda:2:8 module-name"]);
    assert_eq!(folder.check(&["User.agda"]).errors(), ["User.agda:2:8 module-name"]);
    assert_eq!(folder.check(&["-i", ".", "A/B.agda"]).errors(), ["A/B.agda:1:8 module-name"]);
    assert_eq!(folder.check(&["Outer.agda"]).errors(), ["Outer.agda:2:8 module-name"]);
    assert_eq!(folder.check(&["A/B.agda", "Outer.agda"]).errors(), ["Outer.agda:2:8 module-name"]);
}

#[test]
fn a_file_without_a_header_needs_a_name_fit_for_a_module() {
    for file in ["1.agda", "where.agda", "a b.agda", "a.b.agda", "a__b.agda"] {
        assert_eq!(Folder::with(&[(file, "")]).check(&[file]).errors(), [format!("{file}:1:1 module-name")]);
    }
}

#[test]
fn without_an_include_path_a_file_supplies_its_own_root() {
    let folder = Folder::with(&[("x/A/B.agda", "module A.B where\nimport C\n"), ("x/C.agda", "module C where\n")]);
    assert_eq!(folder.run(&["x/A/B.agda"]).stdout, "ok: 2 modules, 3 lines\n");
}

#[test]
fn two_files_for_one_name_are_ambiguous() {
    let folder = Folder::with(&[("U.agda", "import M"), ("M.agda", ""), ("M.lagda.md", "")]);
    assert_eq!(folder.check(&["U.agda"]).errors(), ["U.agda:1:8 ambiguous-module-file"]);
}

#[test]
fn ambiguity_and_absence_are_seen_late_in_a_long_run() {
    let imports: String = (0..100).map(|index| format!("import M{index}\n")).collect();
    let folder = Folder::with(&[("U.agda", &(imports + "import No.Such")), ("M99.lagda", "")]);
    (0..100).for_each(|index| folder.write(&format!("M{index}.agda"), ""));
    assert_eq!(
        folder.check(&["U.agda"]).errors(),
        ["U.agda:100:8 ambiguous-module-file", "U.agda:101:8 module-not-found"]
    );
}

#[test]
fn a_cycle_of_imports_is_named() {
    let folder = Folder::with(&[("A.agda", "import B"), ("B.agda", "import C"), ("C.agda", "\nimport B")]);
    let run = folder.check(&["A.agda"]);
    assert_eq!(run.errors(), ["C.agda:2:8 cyclic-import"]);
    assert!(run.stdout.contains("B → C → B"));
}
