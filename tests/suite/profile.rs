//! `bantam profile`: counts of η steps, the advice, and each form of output.

use serde_json::Value;

use crate::harness::{Folder, text};

const HEADER: &str = "module M where
open import Agda.Builtin.Equality
postulate A : Set
record Pair : Set where
  constructor _,_
  field fst snd : A
open Pair
record Unit : Set where
";

/// A record and a definition whose names are markup. The definition needs η.
const MARKUP: &str = "record <b>&amp'_[k] (X : Set) : Set where
  constructor box
  field get : X
<script>&lt : (b : <b>&amp'_[k] A) → b ≡ box (<b>&amp'_[k].get b) -- </pre><img src=\"x\">
<script>&lt b = refl
";

fn module(body: &str) -> Folder {
    Folder::with(&[("M.agda", &format!("{HEADER}{body}\n"))])
}

fn profile(folder: &Folder, flags: &[&str]) -> Value {
    let run = folder.run(&[&["profile", "--json", "M.agda"], flags].concat());
    assert_eq!(run.status, 0, "{}", run.stderr);
    serde_json::from_str(&run.stdout).expect("one JSON object")
}

fn rows(list: &Value) -> &[Value] {
    list.as_array().expect("a list")
}

/// The η steps of the definition `test`, as `kind=count`.
fn steps(body: &str, mode: &str) -> String {
    let profile = profile(&module(body), &["--eta", mode]);
    let test = rows(&profile["definitions"]).iter().find(|row| text(&row["name"]).ends_with("test")).expect("a test");
    let counters = test["counters"].as_object().expect("counters").iter().filter(|(_, count)| **count != 0);
    let steps = counters.filter_map(|(name, count)| Some(format!("{}={count}", name.strip_prefix("eta_")?)));
    steps.collect::<Vec<_>>().join(" ")
}

#[test]
fn a_pair_against_a_variable_is_one_step() {
    let body = "postulate p : Pair\npostulate P : Pair → Set\npostulate x : P p\ntest : P (fst p , snd p)\ntest = x";
    assert_eq!(steps(body, "lazy"), "record_comparison=1");
    assert_eq!(steps(body, "naive"), "record_comparison=1");
}

#[test]
fn a_function_takes_a_step_for_each_lambda() {
    let body =
        "postulate f : A → A → A\npostulate P : (A → A → A) → Set\npostulate x : P f\ntest : P λ a b → f a b\ntest = x";
    assert_eq!(steps(body, "lazy"), "function=2");
}

#[test]
fn only_naive_eta_expands_two_neutral_pairs() {
    let body = "postulate p : Pair\nq = p\npostulate P : Pair → Set\npostulate x : P p\ntest : P q\ntest = x";
    assert_eq!(steps(body, "lazy"), "");
    assert_eq!(steps(body, "naive"), "record_comparison=1");
}

#[test]
fn only_naive_eta_splits_a_meta_that_is_solved_whole() {
    let body = "postulate p : Pair\npostulate P : Pair → Set\npostulate x : P p\npostulate f : ∀ {q} → P q → A\ntest : A\ntest = f x";
    assert_eq!(steps(body, "lazy"), "");
    assert_eq!(steps(body, "naive"), "meta_split=1 record_comparison=1");
}

#[test]
fn two_units_are_equal_after_one_singleton_test() {
    let body = "postulate u v : Unit\npostulate P : Unit → Set\npostulate x : P u\ntest : P v\ntest = x";
    assert_eq!(steps(body, "lazy"), "singleton_test=1");
}

#[test]
fn advice_parts_the_records_that_need_eta_from_the_rest() {
    let folder = module("law : (p : Pair) → p ≡ (fst p , snd p)\nlaw p = refl");
    let advice = &profile(&folder, &["--advice"])["advice"];
    let names = |list: &str| rows(&advice[list]).iter().map(|row| text(&row["name"]).to_owned()).collect::<Vec<_>>();
    assert_eq!((names("removable"), names("needed")), (vec!["M.Unit".to_owned()], vec!["M.Pair".to_owned()]));
    assert_eq!(advice["needed"][0]["needed_at"][0]["line"], 10);
    let status = |record| folder.check(&["--no-eta", record, "M.agda"]).status;
    assert_eq!([status("M.Unit"), status("M.Pair"), status("M.Absent")], [0, 1, 2]);
}

#[test]
fn the_comparison_says_where_naive_eta_passed_a_limit_or_its_budget() {
    let record = |index: usize| format!("record R{index} : Set where\n  field l r : R{}\n", index - 1);
    let tower: String = (1..25).map(record).collect();
    let uses =
        "postulate r : R24\npostulate P : R24 → Set\npostulate x : P r\npostulate f : ∀ {q} → P q → A\ntest = f x";
    let folder = module(&format!("R0 = A\n{tower}{uses}"));
    let run = folder.run(&["profile", "--compare-eta", "--max-steps=20000", "M.agda"]);
    assert!(run.status == 0 && run.stdout.contains("Naive η passed a limit in M"), "{run:?}");
    let run = folder.run(&["profile", "--compare-eta", "--max-steps=20000", "--eta-budget=2000", "M.agda"]);
    assert!(run.stdout.contains("past --eta-budget: 1.") && !run.stdout.contains("passed a limit"), "{run:?}");
}

#[test]
fn naive_eta_that_is_cut_short_leaves_the_verdict_to_lazy_eta() {
    let long = format!("test = {}a{}", "id (".repeat(200), ")".repeat(200));
    for (last, status) in [("", 0), ("\nwrong : A\nwrong = Set", 1)] {
        let folder = module(&format!("postulate a : A\nid : {{B : Set}} → B → B\nid x = x\n{long}{last}"));
        let run = folder.check(&["--eta=naive", "--eta-budget=2", "--stats", "M.agda"]);
        assert_eq!(run.status, status, "{run:?}");
        assert!(run.records("summary")[0]["counters"]["past_eta_budget"].as_u64() > Some(0), "{run:?}");
    }
}

#[test]
fn stacks_weighted_by_steps_are_the_same_on_every_run() {
    let folder = module(MARKUP);
    let folded = |jobs| folder.run(&["profile", "--folded", "--weight=steps", "-j", jobs, "M.agda"]).stdout;
    assert!(
        folded("1").contains("<script>&lt (line 12);unify;η record comparison (M.<b>&amp'_[k]) "),
        "{}",
        folded("1")
    );
    assert_eq!(folded("1"), folded("4"));
}

#[test]
fn names_stay_text_in_a_flame_graph() {
    let folder = module(MARKUP);
    folder.run(&["profile", "--flamegraph", "f.svg", "--weight=steps", "M.agda"]);
    let svg = std::fs::read_to_string(folder.path("f.svg")).unwrap();
    assert!(svg.contains("&lt;script&gt;&amp;lt (line 12)") && !svg.contains("<b>"));
}

#[test]
fn a_report_never_replaces_source() {
    let folder = module("");
    let run = folder.run(&["profile", "--html", "M.agda", "."]);
    assert_eq!(run.status, 2);
    assert!(std::fs::read_to_string(folder.path("M.agda")).unwrap().starts_with(HEADER));
}

#[test]
fn agdas_profile_options_print_their_tables() {
    let folder = module("");
    for (topic, part) in [
        ("modules", "lines  module"),
        ("definitions", "M.agda:4"),
        ("conversion", "singleton test"),
        ("metas", "metas solved"),
        ("constraints", "constraints woken"),
    ] {
        assert!(folder.run(&[&format!("--profile={topic}"), "M.agda"]).stdout.contains(part), "{topic}");
    }
}

#[test]
fn advice_speaks_for_the_modules_that_are_accepted() {
    let folder = module("law : (p : Pair) → p ≡ (fst p , snd p)\nlaw p = refl");
    folder.write("Broken.agda", "module Broken where\nimport M\nrecord Own : Set where\nbad : Set\nbad = Set\n");
    let run = folder.run(&["profile", "--json", "--advice", "Broken.agda"]);
    let advice = &serde_json::from_str::<Value>(&run.stdout).unwrap()["advice"];
    let removable: Vec<_> = rows(&advice["removable"]).iter().map(|row| text(&row["name"])).collect();
    assert_eq!((run.status, removable, advice["modules_left_out"].as_u64()), (1, vec!["M.Unit"], Some(1)));
}

#[test]
fn the_critical_path_follows_the_costlier_import() {
    let long: String = (0..100).map(|number| format!("postulate P{number} : Set → Set\n")).collect();
    let folder = module("import Short\nimport Long");
    folder.write("Short.agda", "module Short where\nimport Base\n");
    folder.write("Long.agda", format!("module Long where\nimport Base\n{long}"));
    folder.write("Base.agda", "module Base where\n");
    let profile = profile(&folder, &[]);
    let chain: Vec<_> =
        rows(&profile["critical_path"]["by_estimate"]).iter().map(|link| text(&link["module"])).collect();
    assert_eq!(chain, ["Agda.Primitive", "Base", "Long", "M"]);
}

/// Goes from a folder down to source by the list, then there again by search.
const WALK: &str = r##"<script>
const follow = (text) => [...document.querySelectorAll("#list a")].find((a) => a.textContent.startsWith(text)).click();
const seen = [document.querySelectorAll("#frames > g").length < 1000];
for (const step of ["F7.*", "F7.Module107 ", "costly107 "]) follow(step);
seen.push(document.querySelector("#place").textContent, document.querySelector("#excerpt").textContent.includes("id id"));
document.querySelector("#path a").click();
document.querySelector("#query").value = "MODULE2499 costly";
document.querySelector("#query").dispatchEvent(new Event("input"));
seen.push(document.querySelector("#caption").textContent);
follow("F9.");
document.title = [...seen, document.querySelector("#place").textContent].join(" ");
</script>"##;

#[test]
fn a_page_of_many_modules_is_small_and_leads_to_source() {
    let folder = Folder::with(&[]);
    let padding = "x".repeat(200);
    for number in 0..2500 {
        let (path, ids) =
            (format!("F{}/Module{number}", number % 10), "id ".repeat(if number == 107 { 16 } else { 2 }));
        let cheap: String = (0..8).map(|at| format!("postulate P{at}{padding} : Set\n")).collect();
        let body = format!(
            "id : {{A : Set}} → A → A\nid x = x\ncostly{number} : {{A : Set}} → A → A\ncostly{number} = {ids}\n{cheap}"
        );
        folder.write(&format!("{path}.agda"), format!("module {} where\n{body}", path.replace('/', ".")));
    }
    assert_eq!(
        folder.run(&["profile", "-q", "--html", "p.html", "--flamegraph", "f.svg", "--weight=steps", "."]).status,
        0
    );
    let size = |name| folder.path(name).metadata().unwrap().len();
    assert!(size("p.html") < 5_000_000 && size("f.svg") < 200_000, "{} {}", size("p.html"), size("f.svg"));
    if let Some(title) = folder.title_in_chromium("p.html", WALK) {
        assert!(title.starts_with("true F7/Module107.agda:4 true Found: 1. F9/Module2499.agda:4"), "{title}");
    }
}

/// Clicks through the page, and leaves what it saw in the title.
const PROBE: &str = r##"<script>
const table = [...document.querySelectorAll("section")].find((s) => s.firstChild.textContent === "Definitions");
const work = () => [...table.querySelectorAll("tbody tr")].map((row) => Number(row.cells[3].dataset.key));
const isSorted = (list) => list.length > 2 && list.every((value, at) => at === 0 || list[at - 1] <= value);
table.querySelectorAll("th")[3].click();
const falls = isSorted(work().reverse());
table.querySelectorAll("th")[3].click();
const frame = [...document.querySelectorAll("#frames > g")].find((g) => g.textContent.includes("(line 12)"));
const width = () => frame.querySelector("rect").getBoundingClientRect().width;
const before = width();
frame.dispatchEvent(new Event("click"));
document.title = [
  "sorts:" + (falls && isSorted(work())),
  "zooms:" + (width() > before),
  "text:" + table.textContent.includes("<script>&lt"),
  "source:" + document.querySelector("#source").textContent.includes('</pre><img src="x">'),
  "images:" + document.images.length,
].join(" ");
</script>"##;

#[test]
fn the_page_sorts_zooms_and_keeps_names_as_text() {
    let folder = module(MARKUP);
    assert_eq!(folder.run(&["profile", "--html", "p.html", "--weight=steps", "M.agda"]).status, 0);
    if let Some(title) = folder.title_in_chromium("p.html", PROBE) {
        assert_eq!(title, "sorts:true zooms:true text:true source:true images:0");
    }
}
