//! The examples of the paper, each with its outcome, in both modes of elaboration.

use crate::harness::{Folder, Run};

/// Neither `Bool` nor `Nat` tells the argument of `BoolOrNat`, so that an equation with it is stuck as in the paper.
const PRELUDE: &str = "\
open import Agda.Builtin.Bool
open import Agda.Builtin.Nat
open import Agda.Builtin.Equality
data _×_ (A B : Set) : Set where _,_ : A → B → A × B
BoolOrNat : Nat → Set
BoolOrNat 0 = Bool; BoolOrNat 1 = Nat
BoolOrNat 2 = Bool; BoolOrNat _ = Nat
postulate add : Nat → Nat → Nat
";

/// The runs of `body`, which starts on line 9, with its trace.
fn runs(body: &str) -> [Run; 2] {
    let folder = Folder::with(&[("Example.agda", &format!("{PRELUDE}{body}"))]);
    ["--elaborate=eager", "--elaborate=paper"]
        .map(|mode| folder.check(&[mode, "--recheck", "-d", "elaborate", "Example.agda"]))
}

/// The lines of one part of the trace of the last block.
fn traced(run: &Run, part: &str) -> Vec<String> {
    let text = crate::harness::text(&run.records("trace")[0]["text"]).to_owned();
    let block = text.rsplit("elaborating ").next().unwrap();
    let lines = block.lines().skip_while(|line| !line.starts_with(&format!("  {part}:"))).skip(1);
    lines.take_while(|line| line.starts_with("    ")).map(|line| line.trim().to_owned()).collect()
}

#[test]
fn true_is_a_boolean() {
    let [eager, paper] = runs("test : Bool\ntest = true\n");
    assert_eq!((eager.status, paper.status), (0, 0));
    assert_eq!(traced(&eager, "constraints"), [""; 0]);
    assert_eq!(traced(&paper, "constraints").pop().unwrap().replace(char::is_numeric, ""), "· ⊢ true : Bool = _ : _");
    assert!(traced(&paper, "solution").contains(&"test = true".to_owned()));
}

#[test]
fn a_partial_application_is_no_number() {
    for run in runs("test : Nat → Nat\ntest x = add x\n") {
        assert_eq!(run.errors(), ["Example.agda:10:10 type-mismatch"]);
    }
}

#[test]
fn a_stuck_component_leaves_its_sibling_elaborated() {
    for run in runs("test : BoolOrNat _ × Nat\ntest = true , 0\n") {
        assert_eq!(run.errors(), ["Example.agda:9:18 unsolved-meta"]);
        let solution = traced(&run, "solution").pop().unwrap();
        let stand_in = solution.strip_prefix("test = _").and_then(|rest| rest.strip_suffix(" , 0"));
        assert!(stand_in.is_some_and(|number| number.parse::<u32>().is_ok()), "{solution}");
        let stuck = traced(&run, "stuck");
        assert!(stuck.len() == 1 && stuck[0].starts_with("· ⊢ Bool : Set = BoolOrNat _"), "{stuck:?}");
    }
}

#[test]
fn a_sibling_unblocks_a_stuck_component() {
    for run in runs("test : let α : Nat; α = _ in BoolOrNat α × (α ≡ 0)\ntest = true , refl\n") {
        assert_eq!(run.status, 0, "{run:?}");
        assert_eq!(traced(&run, "solution").pop().unwrap(), "test = true , refl");
    }
}

#[test]
fn an_ill_typed_argument_never_enters_a_type() {
    let body = "\
test : let α : Nat; α = _ in (α ≡ 0) × (((x : BoolOrNat α) → BoolOrNat (1 + x)) → Nat)
test = refl , λ g → g true
";
    for run in runs(body) {
        assert_eq!(run.errors(), ["Example.agda:9:77 type-mismatch"]);
        assert!(!run.stderr.contains("1 + true") && !run.stdout.contains("1 + true"), "{run:?}");
    }
}

#[test]
fn the_head_of_a_vector_infers_its_length() {
    let body = "\
data Vec (A : Set) : Nat → Set where
  [] : Vec A 0
  _∷_ : ∀ {n} → A → Vec A n → Vec A (suc n)
head : (A : Set) (n : Nat) → Vec A (suc n) → A
head _ _ (x ∷ _) = x
test : Vec Bool 3 → Bool
test xs = head _ _ xs
";
    for run in runs(body) {
        assert_eq!(run.status, 0, "{run:?}");
        assert_eq!(traced(&run, "solution").pop().unwrap(), "test = head Bool 2 xs");
    }
}
