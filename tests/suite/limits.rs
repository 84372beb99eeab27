//! Large inputs below the limits are checked; those past one end with status 4, the place and the flag.

use crate::harness::{Folder, Run};

const HEADER: &str =
    "module M where\nopen import Agda.Builtin.Nat\nopen import Agda.Builtin.List\nopen import Agda.Builtin.Equality\n";

fn check(body: &str, flags: &[&str]) -> Run {
    Folder::with(&[("M.agda", &format!("{HEADER}{body}\n"))]).check(&[flags, &["M.agda"]].concat())
}

fn accepts(body: &str) {
    let run = check(body, &[]);
    assert_eq!((run.status, run.errors()), (0, vec![]));
}

fn stops(body: &str, flags: &[&str], flag: &str) {
    let run = check(body, flags);
    assert_eq!(run.status, 4, "{:?}", run.errors());
    assert!(run.errors()[0].starts_with("M.agda:") && run.stdout.contains(flag), "{}", run.stdout);
}

fn numbered(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(line).collect()
}

#[test]
fn a_long_list() {
    accepts(&format!("xs : List Nat\nxs = {}[]", "0 ∷ ".repeat(100_000)));
}

#[test]
fn deep_brackets() {
    accepts(&format!("n : Nat\nn = {}zero{}", "(suc ".repeat(10_000), ")".repeat(10_000)));
}

#[test]
fn deep_binders() {
    accepts(&format!(
        "f : {}Nat\nf = {}x0",
        "Nat → ".repeat(10_000),
        numbered(10_000, |index| format!("λ x{index} → "))
    ));
}

#[test]
fn many_clauses() {
    let constructors = numbered(5000, |index| format!("  c{index} : D\n"));
    accepts(&format!(
        "data D : Set where\n{constructors}f : D → Nat\n{}",
        numbered(5000, |at| format!("f c{at} = {at}\n"))
    ));
}

#[test]
fn a_wide_record() {
    let fields = numbered(1000, |index| format!("  field f{index} : Nat\n"));
    accepts(&format!("record R : Set where\n  constructor r\n{fields}v : R\nv = r{}", " 1".repeat(1000)));
}

#[test]
fn a_long_literal() {
    accepts(&format!("_ : {} + 1 ≡ 1{}\n_ = refl", "9".repeat(10_000), "0".repeat(10_000)));
}

#[test]
fn a_long_chain_of_imports() {
    let folder = Folder::with(&[("M0.agda", "postulate A0 : Set")]);
    for index in 1..5000 {
        folder.write(&format!("M{index}.agda"), format!("open import M{0}\nA{index} = A{0}\n", index - 1));
    }
    assert!(folder.run(&["M4999.agda"]).stdout.starts_with("ok: 5000 modules"));
}

#[test]
fn a_file_past_its_size() {
    stops("", &["--max-file-size=10"], "--max-file-size");
}

#[test]
fn syntax_past_its_depth() {
    stops(&format!("n = {}0{}", "(".repeat(500), ")".repeat(500)), &["--max-nesting=200"], "--max-nesting");
}

#[test]
fn a_loop_past_its_steps() {
    let body = "{-# TERMINATING #-}\nloop : Nat → Nat\nloop n = loop n\n_ : loop 0 ≡ 0\n_ = refl";
    stops(body, &["--max-steps=100000"], "--max-steps");
}

#[test]
fn a_loop_that_grows_past_its_memory() {
    for step in ["loop (suc n)", "loop n + 1"] {
        let body = format!("{{-# TERMINATING #-}}\nloop : Nat → Nat\nloop n = {step}\n_ : loop 0 ≡ 0\n_ = refl");
        stops(&body, &["--max-nodes=100000"], "--max-nodes");
    }
}

#[test]
fn a_number_that_is_squared_for_ever() {
    let function = "{-# TERMINATING #-}\nloop : Nat → Nat\nloop 0 = 0\nloop (suc n) = loop (n * n)";
    stops(&format!("{function}\n_ : loop 3 ≡ 0\n_ = refl"), &["--max-steps=100000"], "--max-steps");
}

#[test]
fn a_long_computation_keeps_only_what_it_needs() {
    let count = "count : Nat → Nat\ncount 0 = 0\ncount (suc n) = count n";
    let run = check(&format!("{count}\nnone = 0\n_ : count 300000 ≡ count none\n_ = refl"), &["--max-nodes=20000"]);
    assert_eq!((run.status, run.errors()), (0, vec![]));
}

#[test]
fn a_store_past_its_size() {
    let body = format!("xs : List Nat\nxs = {}[]", numbered(50_000, |index| format!("{index} ∷ ")));
    stops(&body, &["--max-nodes=10000"], "--max-nodes");
}

const GROWING: &str = "{-# TERMINATING #-}\nloop : Nat → Nat\nloop n = loop n + 1\nbig : loop 0 ≡ 0\nbig = refl";

#[test]
fn a_run_past_its_memory_names_the_definition() {
    for flags in [&["--max-memory=24M"][..], &["+RTS", "-M24m", "-RTS"]] {
        stops(GROWING, flags, "--max-memory");
        stops(GROWING, flags, r#"["the limit is 24M","in the definition of `big`"]"#);
    }
}

#[test]
fn a_module_past_the_memory_costs_its_neighbours_nothing() {
    let folder = Folder::with(&[("M.agda", &format!("{HEADER}{GROWING}"))]);
    for index in 0..6 {
        let header = HEADER.replace("module M", &format!("module N{index}"));
        folder.write(&format!("N{index}.agda"), format!("{header}xs : List Nat\nxs = {}[]", "0 ∷ ".repeat(2000)));
    }
    let run = folder.check(&["--max-memory=24M", "-j3", "."]);
    let failed: Vec<_> = run.records("module").into_iter().filter(|module| module["status"] != "ok").collect();
    assert_eq!((run.status, failed.len(), &failed[0]["name"]), (4, 1, &"M".into()));
}

fn under_ulimit(limit: &str, body: &str, flags: &[&str]) -> Run {
    let folder = Folder::with(&[("M.agda", &format!("{HEADER}{body}"))]);
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &format!(r#"ulimit {limit} && exec "$0" --no-libraries "$@""#), env!("CARGO_BIN_EXE_bantam")]);
    Run::of(shell.args(flags).arg(folder.path("M.agda")))
}

#[test]
fn ulimit_sets_the_default_for_memory() {
    let run = under_ulimit("-d 614400", GROWING, &[]);
    assert!(run.status == 4 && run.stdout.contains("the limit is 200M"), "{run:?}");
}

fn deep_sum() -> String {
    format!("n = {}0{}", "(1 + ".repeat(1_500_000), ")".repeat(1_500_000))
}

#[test]
fn the_allocator_leaves_the_address_space_to_the_check() {
    let run = under_ulimit("-v 1536000", &deep_sum(), &[]);
    assert!(run.status == 4 && run.stdout.contains("the limit is 500M"), "{run:?}");
}

#[test]
fn a_stack_that_the_system_refuses_is_a_limit() {
    let run = under_ulimit("-v 400000", &deep_sum(), &["--max-memory=8G"]);
    assert!(run.status == 4 && run.stderr.contains("M.agda: error[limit]: the system has no more"), "{run:?}");
}

const CLASS: &str = "postulate C : Nat → Set\nit : {A : Set} {{a : A}} → A\nit {{a}} = a\n";

#[test]
fn a_tree_of_instances_costs_as_much_as_its_dag() {
    let instances = "postulate instance\n  z : C 0\n  s : ∀ {n} → {{C n}} → {{C n}} → C (suc n)";
    accepts(&format!("{CLASS}{instances}\nt : C 200\nt = it"));
}

#[test]
fn an_instance_search_that_branches_for_ever_has_one_error() {
    let instances = "postulate instance step : ∀ {n} → {{C (suc n)}} → {{C (suc (suc n))}} → C n";
    for flags in [&[][..], &["--backtracking-instance-search"]] {
        let run = check(&format!("{CLASS}{instances}\nt : C 0\nt = it"), flags);
        assert_eq!((run.status, run.errors()), (1, vec!["M.agda:10:5 instance-depth".to_owned()]));
    }
}

#[test]
fn long_strings_on_the_way_are_not_kept() {
    let repeat = "repeat : Nat → String\nrepeat 0 = \"\"\nrepeat (suc n) = primStringAppend \"aβ\" (repeat n)";
    let count = "count : Nat → String → Nat\ncount 0 _ = 0\ncount (suc n) s with primStringUncons s\n\
        ... | just ('β' , rest) = suc (count n rest)\n... | just (_ , rest) = count n rest\n... | nothing = 0";
    let imports =
        ["String", "Char", "Maybe", "Sigma"].map(|name| format!("open import Agda.Builtin.{name}\n")).concat();
    let body = format!("{imports}{repeat}\n{count}\n_ : count 99999 (repeat 8000) ≡ 8000\n_ = refl");
    let run = check(&body, &["--max-memory=60M"]);
    assert_eq!((run.status, run.errors()), (0, vec![]));
}

#[test]
fn large_numbers_on_the_way_are_not_kept_and_are_told_apart() {
    let power = "power : Nat → Nat → Nat\npower b 0 = 1\npower b (suc n) = b * power b n";
    let pred = "pred : Nat → Nat\npred 0 = 0\npred (suc n) = n";
    let claim = |more| format!("{power}\n{pred}\n_ : power 65536 5000 ≡ pred (power 256 10000 + {more})\n_ = refl");
    assert_eq!([1, 2].map(|more| check(&claim(more), &["--max-memory=60M"]).status), [0, 1]);
}
