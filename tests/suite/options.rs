//! Agda's options: under `--safe`, and across imports.

use crate::harness::Folder;

/// The errors when a module with the first options imports one with the second.
fn importing(importer: &str, imported: &str) -> Vec<String> {
    let top = format!("{{-# OPTIONS {importer} #-}}\nmodule Top where\nimport Low\n");
    let low = format!("{{-# OPTIONS {imported} #-}}\nmodule Low where\n");
    Folder::with(&[("Top.agda", &top), ("Low.agda", &low)]).check(&["Top.agda"]).errors()
}

#[test]
fn infective_options_pass_to_importers() {
    for option in ["--guardedness", "--prop", "--rewriting", "--sized-types", "--two-level", "--guarded", "--cohesion"]
    {
        assert_eq!(importing("", option), ["Top.agda:3:8 infective-option"], "{option}");
        assert!(importing(option, option).is_empty() && importing(option, "").is_empty(), "{option}");
    }
}

#[test]
fn coinfective_options_are_asked_of_imports() {
    for option in ["--safe", "--without-K", "--level-universe", "--no-universe-polymorphism"] {
        assert_eq!(importing(option, ""), ["Top.agda:3:8 coinfective-option"], "{option}");
        assert!(importing(option, option).is_empty() && importing("", option).is_empty(), "{option}");
    }
}

#[test]
fn cubical_compatible_is_stronger_than_without_k() {
    assert!(importing("--without-K", "--cubical-compatible").is_empty());
    assert_eq!(importing("--cubical-compatible", "--without-K"), ["Top.agda:3:8 coinfective-option"]);
    assert!(importing("--cubical-compatible --with-K", "--with-K").is_empty());
}

#[test]
fn safe_forbids_unsound_options_and_pairs() {
    for options in
        ["--no-termination-check", "--allow-unsolved-metas", "--without-K --large-indices", "--cubical --with-K"]
    {
        let errors = importing(&format!("{options} --safe"), "--safe --cubical-compatible");
        assert_eq!(errors, ["Top.agda:1:1 unsafe-option"], "{options}");
    }
}

#[test]
fn safe_on_the_command_line_reaches_imports_but_excuses_builtin_types() {
    let folder = Folder::with(&[
        ("Text.agda", "import Agda.Builtin.String"),
        ("Trusting.agda", "import Agda.Builtin.TrustMe"),
        ("User.agda", "import Axiom"),
        ("Axiom.agda", "postulate A : Set"),
    ]);
    let status = |file| folder.check(&["--safe", file]).status;
    assert_eq!([status("Text.agda"), status("Trusting.agda"), status("User.agda")], [0, 1, 1]);
}

#[test]
fn builtin_modules_keep_their_own_options() {
    let folder = Folder::with(&[("M.agda", "import Agda.Builtin.Nat\nimport Agda.Builtin.List\n")]);
    assert_eq!(folder.check(&["--no-import-sorts", "--no-pattern-matching", "M.agda"]).status, 0);
    assert_eq!(folder.check(&["--no-universe-polymorphism", "M.agda"]).errors(), ["M.agda:2:8 coinfective-option"]);
}

#[test]
fn an_unknown_option_is_an_error_at_its_pragma() {
    assert_eq!(importing("--safe", "--saef"), ["Low.agda:1:1 bad-option"]);
}

#[test]
fn warnings_can_be_switched_off() {
    let folder = Folder::with(&[("W.agda", "postulate A : Set\n{-# WARNING_ON_USAGE A \"old\" #-}\nB = A\n")]);
    let warnings = |flag| folder.check(&[flag, "W.agda"]).records("diagnostic").len();
    assert_eq!([warnings("-Wall"), warnings("-Wignore"), warnings("-WnoUserWarning")], [1, 0, 0]);
}
