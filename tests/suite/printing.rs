//! Terms in messages read as the user wrote them.

use crate::harness::{Folder, text};

const HEADER: &str = "module M where
open import Agda.Primitive
open import Agda.Builtin.Bool
open import Agda.Builtin.Equality
open import Agda.Builtin.List
open import Agda.Builtin.Nat
open import Agda.Builtin.Sigma
postulate
  Show : ∀ {a} {A : Set a} → A → Set
  if_then_else_ : Bool → Nat → Nat → Nat
  ⟦_⟧ : Nat → Nat
  hidden : {n : Nat} → Nat
Reflexive : (Nat → Nat → Set) → Set
Reflexive R = ∀ {x} → R x x
postulate reflexive : Reflexive _≡_
";

/// The notes of the only error.
fn notes(body: &str) -> Vec<String> {
    let run = Folder::with(&[("M.agda", &format!("{HEADER}{body}\n"))]).check(&["M.agda"]);
    let [error] = &run.records("diagnostic")[..] else { panic!("{}", run.stdout) };
    error["notes"].as_array().expect("a list").iter().map(|note| text(note).to_owned()).collect()
}

fn shown(term: &str) -> String {
    let body =
        format!("module _ (a : Level) (x y : Nat) (p : Σ Nat λ n → n ≡ 1) where\n  t : Show ({term})\n  t = Set");
    notes(&body)[0].strip_prefix("expected: Show ").expect("the expected type").to_owned()
}

#[test]
fn what_is_written_plainly_comes_back_unchanged() {
    for term in [
        "(x + y) * x + (y + 2) ∷ x - y - x ∷ []",
        "if x == y then x + y else ⟦ x + y ⟧",
        "fst p + 1",
        "{A : Set (lsuc a)} (z : A) → .A → (A → A) → z ≡ z",
        "_+_ 1",
    ] {
        assert_eq!(shown(term), format!("({term})"));
    }
}

#[test]
fn arguments_are_hidden_also_behind_a_definition() {
    assert_eq!(shown("reflexive {x}"), "reflexive");
}

#[test]
fn successors_of_a_numeral_are_a_numeral() {
    assert_eq!(shown("suc (suc zero) + suc 4"), "(2 + 5)");
}

#[test]
fn module_parameters_are_left_out_inside_the_module() {
    let notes = notes("module _ (n : Nat) where\n  postulate f : Nat → Nat\n  t : Show (f 1)\n  t = Set");
    assert_eq!(notes[0], "expected: Show (f 1)");
}

#[test]
fn a_shadowed_variable_gets_a_name_of_its_own() {
    assert_eq!(notes("t : (m n : Nat) → m ≡ n\nt = λ x x → refl")[0], "expected: x₁ ≡ x");
}

#[test]
fn types_that_would_look_alike_show_their_hidden_arguments() {
    let notes = notes("t : Show (hidden {1}) → Show (hidden {2})\nt s = s");
    assert!(notes[0].ends_with("(hidden {2})") && notes[1].ends_with("(hidden {1})"), "{notes:?}");
}

#[test]
fn a_huge_term_is_cut_off() {
    let doublings: String = (0..80).map(|index| format!("let v{} = v{index} + v{index} in ", index + 1)).collect();
    let text = shown(&format!("let v0 = x in {doublings}v80"));
    assert!(text.contains('…') && text.len() < 1000, "{text}");
}
