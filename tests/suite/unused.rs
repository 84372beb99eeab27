//! Unused imports: what is reported, and what `--remove-unused-imports` makes of a file.

use std::fs;

use crate::harness::Folder;

const LIB: &str = "module Lib where
postulate A B : Set
postulate a b : A
postulate _+_ : A → A → A
data D : Set where c : D
record R : Set where field x : A
module Inner where postulate i : A
";

const CLASS: &str = "module Class where
postulate C : Set
postulate instance k : C
";

fn folder(body: &str) -> Folder {
    Folder::with(&[("Lib.agda", LIB), ("Class.agda", CLASS), ("M.agda", body)])
}

fn tidied(folder: &Folder, file: &str) -> String {
    let run = folder.run(&["--remove-unused-imports", "-Werror", file]);
    assert_eq!(run.status, 0, "{run:?}");
    fs::read_to_string(folder.path(file)).unwrap()
}

fn becomes(before: &str, after: &str) {
    assert_eq!(tidied(&folder(before), "M.agda"), after);
}

/// Nothing is reported, so nothing is removed.
fn stays(text: &str) {
    let run = folder(text).check(&["-WUnusedImports", "-Werror", "M.agda"]);
    assert_eq!((run.status, run.errors()), (0, vec![]), "{text}");
}

#[test]
fn the_warning_is_off_until_it_is_named() {
    let folder = folder("open import Lib using (A; B)\nimport Class\nX = A\n");
    assert_eq!(folder.check(&["-Wall", "-WnoUnknownFixityInMixfixDecl", "-Werror", "M.agda"]).status, 0);
    let run = folder.check(&["-WUnusedImports", "-Werror", "M.agda"]);
    assert_eq!(run.errors(), ["M.agda:1:27 unused-imports", "M.agda:2:1 unused-imports"]);
}

#[test]
fn every_way_of_naming_counts() {
    stays("open import Lib using (a; _+_)\nz = a + a\n");
    stays("open import Lib using (D; c)\nf : D → D\nf c = D.c\n");
    stays("open import Lib using (R; module Inner)\nopen Inner\nf = R.x\nj = i\n");
    stays("import Lib as L\nopen import Lib using ()\nX = L.A\nY = Lib.B\n");
    stays("open import Lib using (A) public\nX = Set\n");
    stays("import Lib\nopen import Class\n");
}

#[test]
fn a_variable_of_the_same_name_is_no_use() {
    becomes("open import Lib using (A; a)\nf : A → A\nf a = a\n", "open import Lib using (A)\nf : A → A\nf a = a\n");
}

#[test]
fn instances_count_if_search_picks_them() {
    let it = "it : {X : Set} {{x : X}} → X\nit {{x}} = x\n";
    let folder = folder(&format!("open import Types\nopen import Class using ()\n{it}v : C\nv = it\n"));
    folder.write("Types.agda", "open import Class using (C) public\n");
    assert!(tidied(&folder, "M.agda").contains("open import Class"));
    becomes(&format!("open import Class\n{it}"), it);
}

#[test]
fn builtins_count_if_they_are_asked_for() {
    stays("open import Agda.Builtin.String\ns = \"text\"\n");
    let number = "instance\n  n : Number C\n  n = record { Constraint = λ _ → C ; fromNat = λ _ → k }";
    stays(&format!(
        "open import Agda.Builtin.FromNat using (Number; fromNat)\nopen import Class\n{number}\nf : C\nf = 1\n"
    ));
    becomes("import Agda.Builtin.Nat\nimport Agda.Builtin.List\nn = 1\n", "import Agda.Builtin.Nat\nn = 1\n");
}

#[test]
fn rewrite_rules_count() {
    let rule = "{-# OPTIONS --rewriting #-}\nopen import Lib\nopen import Agda.Builtin.Equality\n\
        import Agda.Builtin.Equality.Rewrite\npostulate rule : a ≡ b\n{-# REWRITE rule #-}\n";
    let folder = folder("{-# OPTIONS --rewriting #-}\nimport Rule\nX = Set\n");
    folder.write("Rule.agda", rule);
    assert_eq!(folder.check(&["-WUnusedImports", "-Werror", "M.agda"]).errors(), [""; 0]);
}

#[test]
fn lists_keep_their_layout_and_comments() {
    let with_uses = |directive: &str| format!("open import Lib\n  {directive}\nX = A\ny = b\n");
    for (before, after) in [
        ("using (B; A; a; b; D)", "using (A; b)"),
        ("using ( B\n        ; A\n        ; b\n        ; a\n        )", "using ( A\n        ; b\n        )"),
        ("using (A; b) renaming (a to z; module Inner to I)", "using (A; b)"),
        ("using (A; -- types\n    a; -- terms\n    b)", "using (A; -- types\n    -- terms\n    b)"),
    ] {
        becomes(&with_uses(before), &with_uses(after));
    }
}

#[test]
fn emptied_blocks_go_and_so_does_what_only_they_needed() {
    becomes("import Lib\nX = Set\n  where\n    open Lib.Inner\nY = Set\n", "X = Set\nY = Set\n");
    becomes("X = Set\n\nimport Lib\nimport Class\n\nY = Set\n", "X = Set\n\nY = Set\n");
    becomes("module _ where\nmodule N where\n  import Lib\nX = Set\n", "module _ where\nmodule N where\nX = Set\n");
}

#[test]
fn prose_marks_and_line_ends_are_kept() {
    let text = |import: &str| format!("\u{feff}# É\r\n```agda\r\n{import}X = Set\r\n```\r\nimport Lib\r\n");
    let folder = Folder::with(&[("Lib.agda", LIB), ("M.lagda.md", &text("import Lib\r\n"))]);
    assert_eq!(tidied(&folder, "M.lagda.md"), text(""));
}

#[test]
fn no_file_changes_unless_the_result_checks() {
    let provider = "import Agda.Builtin.Nat\nX = Set\n";
    let folder = Folder::with(&[("P.agda", provider), ("Q.agda", "open import P\nY = X\nn = 1\n")]);
    let run = folder.run(&["--remove-unused-imports", "."]);
    assert!(run.status == 0 && run.stderr.contains("P.agda keeps unused imports"), "{run:?}");
    folder.write("Q.agda", "faulty");
    assert_eq!(folder.run(&["--remove-unused-imports", "."]).status, 1);
    assert_eq!(fs::read_to_string(folder.path("P.agda")).unwrap(), provider);
}

#[test]
fn only_named_files_are_edited() {
    let folder =
        Folder::with(&[("Lib.agda", LIB), ("P.agda", "import Lib\nX = Set\n"), ("Q.agda", "import P\nY = P.X\n")]);
    tidied(&folder, "Q.agda");
    assert!(fs::read_to_string(folder.path("P.agda")).unwrap().starts_with("import Lib"));
}
