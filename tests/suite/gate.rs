//! `bantam compare` on a library that changes: module by module, definition by definition, and by Agda's estimated cost.

use serde_json::Value;

use crate::compare::assert_says;
use crate::harness::{Folder, Run};

const NUMBERS: &str = "data N : Set where
  z : N
  s : N → N
double : N → N
double z = z
double (s n) = s (s (double n))
last : N → N
last z = z
last (s n) = last n
data IsZero : N → Set where
  yes : IsZero z";

const BROKEN: &str = "bad : Set\nbad = Set";
const UNSUPPORTED: &str = "import Agda.Builtin.Cubical.Id";

/// A module's name, and its text after the header.
type Module<'a> = (&'a str, &'a str);

/// 2 to this power, in unary.
fn power(exponent: usize) -> String {
    format!("{}(s z){}", "(double ".repeat(exponent), ")".repeat(exponent))
}

fn fact(name: &str, number: &str) -> String {
    format!("{name} : IsZero (last {number})\n{name} = yes\n")
}

fn measure(modules: &[Module<'_>]) -> Value {
    let folder = Folder::with(&[]);
    for (name, text) in [("Numbers", NUMBERS)].iter().chain(modules) {
        let import = if *name == "Numbers" { "" } else { "open import Numbers" };
        folder
            .write(&format!("src/{}.agda", name.replace('.', "/")), format!("module {name} where\n{import}\n{text}\n"));
    }
    let run = folder.run(&["bench", "src", "--counters-only", "--out", "run.json"]);
    assert!(run.status < 2, "{run:?}");
    serde_json::from_slice(&std::fs::read(folder.path("run.json")).unwrap()).unwrap()
}

fn compare_results(old: &Value, new: &Value, flags: &[&str]) -> Run {
    let folder = Folder::with(&[("old.json", &old.to_string()), ("new.json", &new.to_string())]);
    folder.run(&[&["compare", "old.json", "new.json"], flags].concat())
}

fn compare(old: &[Module<'_>], new: &[Module<'_>]) -> Run {
    compare_results(&measure(old), &measure(new), &[])
}

#[test]
fn modules_that_fail_in_both_runs_are_counted_and_hide_nothing() {
    let with = |text| [("Broken", BROKEN), ("Exotic", UNSUPPORTED), ("Facts", text)];
    let (cheap, costly) = (fact("f", &power(2)), fact("f", &power(14)));
    let phrases =
        ["2 modules compared, 2 could not be", "rejected in both runs: Broken", "unsupported in both runs: Exotic"];
    assert_says(&compare(&with(&cheap), &with(&cheap)), 0, &phrases);
    assert_says(&compare(&with(&cheap), &with(&costly)), 1, &["Facts.f (src/Facts.agda:3)", "It was edited"]);
    assert_says(
        &compare(&with(&cheap), &with(BROKEN)),
        1,
        &["Facts was accepted, and is now rejected: src/Facts.agda:4"],
    );
}

#[test]
fn the_importers_of_a_failed_module_are_compared_as_far_as_they_check() {
    let with = |text: &str| measure(&[("Broken", BROKEN), ("Facts", &format!("import Broken\n{text}"))]);
    let old = with(&fact("f", "z"));
    assert_says(&compare_results(&old, &with(&fact("f", &power(14))), &[]), 1, &["Facts.f", "as far as they check"]);
    assert_says(&compare_results(&old, &with(BROKEN), &[]), 1, &["Facts had no fault of its own, and is now rejected"]);
}

#[test]
fn mending_passes_whatever_it_brings_to_light() {
    let importer = format!("import A\n{}", fact("f", &power(14)));
    assert_says(&compare(&[("A", BROKEN), ("B", &importer)], &[("A", ""), ("B", &importer)]), 0, &["A is mended"]);
    assert_says(&compare(&[("A", BROKEN), ("C", UNSUPPORTED)], &[("A", ""), ("C", UNSUPPORTED)]), 0, &["A is mended"]);
}

#[test]
fn a_new_broken_module_fails_and_a_moved_one_does_not() {
    let other = "wrong : N\nwrong = N";
    assert_says(&compare(&[("A", BROKEN)], &[("A", BROKEN), ("B", other)]), 1, &["the new module B is rejected"]);
    assert_says(&compare(&[("A", BROKEN)], &[("Old.Attic", BROKEN)]), 0, &["rejected in both runs: Old.Attic"]);
}

#[test]
fn nothing_compared_is_no_pass_even_if_a_dependency_checks() {
    let folder = Folder::with(&[
        ("lib/Good.agda", "module Good where\n"),
        ("src/A.agda", &format!("module A where\nimport Good\n{BROKEN}\n")),
    ]);
    folder.run(&["bench", "src", "-i", "lib", "-i", "src", "--counters-only", "--out", "run.json"]);
    let run = folder.run(&["compare", "run.json", "run.json"]);
    assert_says(&run, 2, &["0 modules compared, 1 could not be"]);
    assert!(run.stderr.contains("nothing could be compared") && run.stderr.contains("src/A.agda:4"), "{run:?}");
}

#[test]
fn ordinary_new_code_passes_unless_a_threshold_is_given() {
    let many: String = (0..300).map(|number| fact(&format!("f{number}"), &power(number % 4))).collect();
    let (old, new) = (measure(&[]), measure(&[("Facts", &many)]));
    assert_says(&compare_results(&old, &new, &[]), 0, &["1 module compared, 0 could not be, 1 new"]);
    assert_says(&compare_results(&old, &new, &["--threshold", "5"]), 1, &["work went from"]);
}

#[test]
fn a_costly_definition_may_be_moved_and_renamed_but_not_added() {
    let (costly, renamed) = (fact("f", &power(15)), fact("g", &power(15)));
    let old = measure(&[("A", &costly), ("B", "")]);
    for new in [[("Moved.Away", &*costly), ("B", "")], [("A", ""), ("B", &costly)], [("A", ""), ("C", &renamed)]] {
        assert_says(&compare_results(&old, &measure(&new), &[]), 0, &["No regression"]);
    }
    let (empty, added) = (measure(&[("B", "")]), measure(&[("B", &costly)]));
    assert_says(&compare_results(&empty, &added, &[]), 1, &["B.f (src/B.agda:3), which is new", "its size explains"]);
    assert_says(&compare_results(&empty, &added, &["--size-factor", "inf"]), 0, &[]);
}

#[test]
fn the_changed_definitions_behind_a_regression_are_named() {
    let with = |exponent| {
        let base = format!(
            "input : N\ninput = {}\nother : N\nother = {}\nsteady : N\nsteady = s input",
            power(exponent),
            power(exponent)
        );
        measure(&[("Base", &base), ("Facts", &format!("open import Base\n{}", fact("f", "steady")))])
    };
    let run = compare_results(&with(1), &with(14), &[]);
    assert_says(
        &run,
        1,
        &["Facts.f (src/Facts.agda:4)", "Changed definitions that it uses: Base.input (src/Base.agda:3)."],
    );
    assert!(!run.stdout.contains("It was edited"), "{}", run.stdout);
}

#[test]
fn results_without_statuses_digests_or_estimates_still_compare() {
    fn strip(value: &mut Value) {
        match value {
            Value::Array(items) => items.iter_mut().for_each(strip),
            Value::Object(fields) => {
                fields.retain(|key, _| !["status", "digest", "uses", "dependency", "estimate"].contains(&key.as_str()));
                fields.values_mut().for_each(strip);
            }
            _ => {}
        }
    }
    let mut old = measure(&[("A", &fact("f", "z"))]);
    strip(&mut old);
    let grown = measure(&[("A", &fact("f", "z")), ("B", &fact("g", "(s z)"))]);
    assert_says(&compare_results(&old, &grown, &[]), 0, &["2 modules compared", "only one run has an estimate"]);
    assert_says(&compare_results(&old, &measure(&[("A", &fact("f", &power(14)))]), &[]), 1, &["A.f"]);
    assert_says(&compare_results(&old, &measure(&[("A", BROKEN)]), &[]), 1, &["A was accepted"]);
}

fn large_module() -> String {
    let definitions: String = (0..2000).map(|number| format!("  d{number} : A → A\n  d{number} x = x\n")).collect();
    format!("module M (A : Set) where\n{definitions}")
}

#[test]
fn copies_by_module_application_fail_wherever_they_stand() {
    let (large, twenty) = (large_module(), |line: fn(usize) -> String| (0..20).map(line).collect::<String>());
    let with = |text: &str| measure(&[("Large", &large), ("Use", &format!("open import Large\n{text}"))]);
    let old = with("");
    let named = twenty(|number| format!("module M{number} = M N\n"));
    let local = twenty(|number| format!("f{number} : N\nf{number} = d0 z where open M N\n"));
    for text in [named, local] {
        assert_says(&compare_results(&old, &with(&text), &[]), 1, &["(src/Use.agda", "copies by module application"]);
    }
    let selective = twenty(|number| format!("open M N using (d{number})\n"));
    assert_says(&compare_results(&old, &with(&selective), &[]), 0, &[]);
}

#[test]
fn inferred_arguments_in_long_module_parameters_fail() {
    let base = "open import Agda.Primitive public\npostulate\n  \
                _∘_ : ∀ {a b c} {A : Set a} {B : Set b} {C : Set c} → (B → C) → (A → B) → A → C\n  \
                _~_ : ∀ {a b} {A : Set a} {B : Set b} → (A → B) → (A → B) → Set (a ⊔ b)";
    let with = |count: usize| {
        let maps: String =
            (0..14).map(|at| format!("{{l{at} : Level}} {{A{at} : Set l{at}}} (f{at} : A{at} → A{at}) ")).collect();
        let laws: String = (0..count).map(|at| format!("(h{at} : (f{at} ∘ f{at}) ~ (f{at} ∘ f{at})) ")).collect();
        let lemma = format!("open import Base\nmodule _ {maps}{laws}where\n  lemma : N\n  lemma = z");
        measure(&[("Base", base), ("Cube", &lemma)])
    };
    let phrases = ["Cube.lemma (parameters) (src/Cube.agda:4)", "module's parameters"];
    assert_says(&compare_results(&with(0), &with(11), &[]), 1, &phrases);
}

#[test]
fn the_estimate_sees_trees_and_is_the_same_on_any_number_of_threads() {
    let estimate = |depth: usize, jobs| {
        let ids = "id ".repeat(depth);
        let text = format!("module M where\nid : {{A : Set}} → A → A\nid x = x\nf : {{A : Set}} → A → A\nf = {ids}\n");
        let summary = Folder::with(&[("M.agda", &text)]).check(&["--stats", "-j", jobs, "M.agda"]).records("summary");
        ["work", "estimate"].map(|name| summary[0]["counters"][name].as_u64().unwrap())
    };
    let (short, long) = (estimate(12, "1"), estimate(24, "1"));
    assert!(long[0] < 3 * short[0] && long[1] > 100 * short[1], "{short:?} {long:?}");
    assert_eq!(estimate(24, "4"), long);
    // The tree has 2^200 nodes, which no counter holds.
    assert!(estimate(200, "1")[1] >= long[1]);
}

#[test]
fn the_estimate_unfolds_no_more_than_agda_does() {
    let unfolded = |option: &str, left: &str, right: &str| {
        let twice = |level: usize| format!("f{0} : R → A\nf{0} r = both (f{level} r) (f{level} r)\n", level + 1);
        let text = format!(
            "{{-# OPTIONS {option} #-}}\nopen import Agda.Builtin.Equality\npostulate A : Set\n\
             record R : Set where\n  constructor pack\n  field content : A\n\
             postulate\n  both : A → A → A\n  f0 : R → A\n  r : R\nsame : R → R\nsame x = x\n{}\
             test : f20 {left} ≡ f20 {right}\ntest = refl\n",
            String::from_iter((0..20).map(twice))
        );
        let run = Folder::with(&[("M.agda", &text)]).check(&["--stats", "M.agda"]);
        assert_eq!(run.status, 0, "{run:?}");
        run.records("summary")[0]["counters"]["agda_unfolded"].as_u64().unwrap()
    };
    assert!(unfolded("--with-K", "(same r)", "r") > 1 << 14);
    assert!(unfolded("--lossy-unification", "(same r)", "r") < 100);
    // The first path to the meta solves it, and Agda contracts the record.
    assert!(unfolded("--with-K", "_", "r") < 200);
    assert!(unfolded("--with-K", "(pack (R.content r))", "r") < 100);
}
