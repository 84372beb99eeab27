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
fn a_long_chain_of_withs() {
    let tests = |range: std::ops::Range<usize>| -> String {
        range.map(|at| format!("... | true = {at}\n... | false with x == {}\n", at + 1)).collect()
    };
    let head = format!("open import Agda.Builtin.Bool\nf : Nat → Nat\nf x with x == 0\n{}", tests(0..30));
    // A variable in the middle stays in scope, and a line that spells its patterns out needs them all.
    let named =
        format!("{head}... | b with x == 30\n{}... | _ with b\n... | true = 7\n... | false = 8", tests(30..3000));
    accepts(&format!("{named}\n_ : f 45 + f 5000 ≡ 53\n_ = refl"));
    accepts(&format!("{head}f y {}| _ = y\n_ : f 45 ≡ 45\n_ = refl", "| false ".repeat(30)));
}

#[test]
fn a_large_family_needs_each_constructor_whose_index_may_fit() {
    let codes = numbered(20, |at| format!("  c{at} : Code\n"));
    let fixed = numbered(20, |at| format!("  k{at} : Known c{at} {at}\n"));
    let family = format!(
        "data Code : Set where\n{codes}data Known : Code → Nat → Set where\n{fixed}  any : ∀ {{c n}} → Known c (suc n)\n\
         f : Known c3 3 → Nat\n"
    );
    accepts(&format!("{family}f k3 = 0\nf any = 1"));
    for clause in ["f k3 = 0", "f any = 1"] {
        assert!(check(&format!("{family}{clause}"), &[]).errors()[0].ends_with("missing-cases"));
    }
}

#[test]
fn a_large_ring_of_calls_must_descend_somewhere() {
    let ring = |last: &str| {
        let (types, calls) = (
            numbered(151, |at| format!("f{at} : Nat → Nat\n")),
            numbered(150, |at| format!("f{at} n = f{} n\n", at + 1)),
        );
        check(&format!("{types}{calls}f150 zero = 0\nf150 (suc n) = f0 {last}"), &[])
    };
    assert_eq!(ring("n").status, 0);
    assert!(ring("(suc n)").errors()[0].ends_with("termination"));
}

#[test]
fn a_large_block_of_functions_keeps_a_negative_argument() {
    let relays = numbered(150, |at| format!("  F{0} : Set → Set\n  F{0} X = F{at} X\n", at + 1));
    let with = |body: &str| {
        let block = format!("mutual\n  F0 : Set → Set\n  F0 X = {body}\n{relays}");
        check(&format!("{block}data D : Set where\n  c : F150 D → D"), &[])
    };
    assert_eq!(with("Nat → X").status, 0);
    assert!(with("X → Nat").errors()[0].ends_with("positivity"));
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
fn matching_on_large_numbers_leaves_none_in_the_store() {
    let body = "double : Nat → Nat\ndouble zero = 0\ndouble (suc n) = 2 * suc n\n\
        power : Nat → Nat\npower zero = 1\npower (suc n) = double (power n)\n\
        _ : power 40000 - 4 * power 39998 ≡ 0\n_ = refl";
    let run = check(body, &["--max-memory=60M"]);
    assert_eq!((run.status, run.errors()), (0, vec![]));
}

#[test]
fn memory_that_runs_out_before_the_types_names_the_definition() {
    let body = format!("xs : List Nat\nxs = {}[]", "0 ∷ ".repeat(400_000));
    for limit in ["--max-memory=24M", "--max-memory=100M"] {
        stops(&body, &[limit], "the definition of `xs`");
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
fn a_string_that_grows_at_either_end_is_not_copied() {
    let grow = "grow : Nat → String\ngrow 0 = \"·\"\n\
        grow (suc n) = primStringAppend \"(α\" (primStringAppend (grow n) \"β)\")";
    // Both sides extend one string, and only the first can do so in place.
    let fork =
        "fork : String → String\nfork s = primStringAppend (primStringAppend s \"a\") (primStringAppend s \"b\")";
    let wrap = "wrap : Nat → String\nwrap 0 = fork (grow 30000)\nwrap (suc n) = wrap n";
    let grown = format!("{}·{}", "(α".repeat(30000), "β)".repeat(30000));
    let claim = |last: &str| {
        let claim = format!("_ : wrap 2000 ≡ \"{grown}a{grown}{last}\"\n_ = refl");
        check(&format!("open import Agda.Builtin.String\n{grow}\n{fork}\n{wrap}\n{claim}"), &["--max-steps=2000000"])
    };
    assert_eq!(["b", "a"].map(|last| claim(last).status), [0, 1]);
}

#[test]
fn a_list_whose_every_tail_is_costly_is_compared_without_the_store() {
    let functions = "down : Nat → List Nat\ndown 0 = []\ndown (suc n) = n ∷ down n\n\
        bump : List Nat → List Nat\nbump [] = []\nbump (x ∷ xs) = x + 1 ∷ bump xs\n\
        times : Nat → List Nat → List Nat\ntimes 0 xs = xs\ntimes (suc n) xs = bump (times n xs)";
    let claim = |last: usize| {
        let list = numbered(399, |at| format!("{} ∷ ", 1399 - at));
        let claim = format!("_ : times 1000 (down 400) ≡ {list}{last} ∷ []\n_ = refl");
        check(&format!("{functions}\n{claim}"), &["--stats"])
    };
    let (right, wrong) = (claim(1000), claim(1001));
    assert_eq!((right.status, wrong.status), (0, 1));
    assert!(right.records("summary")[0]["counters"]["nodes"].as_u64().unwrap() < 200_000);
}

#[test]
fn large_numbers_on_the_way_are_not_kept_and_are_told_apart() {
    let power = "power : Nat → Nat → Nat\npower b 0 = 1\npower b (suc n) = b * power b n";
    let pred = "pred : Nat → Nat\npred 0 = 0\npred (suc n) = n";
    let claim = |more| format!("{power}\n{pred}\n_ : power 65536 5000 ≡ pred (power 256 10000 + {more})\n_ = refl");
    assert_eq!([1, 2].map(|more| check(&claim(more), &["--max-memory=60M"]).status), [0, 1]);
}
