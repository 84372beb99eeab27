//! `check` shows the goal and the context of each hole.

use serde_json::json;

use super::NAT;
use crate::harness::{Folder, text};

fn folder(source: &str) -> Folder {
    Folder::with(&[("Nat.agda", NAT), ("A.agda", source)])
}

/// The notes of each hole, joined.
fn goals(source: &str) -> Vec<String> {
    let mut holes = folder(source).check(&["A.agda"]).records("diagnostic");
    holes.retain(|found| found["code"] == "open-hole");
    let notes = holes.iter().map(|hole| hole["notes"].as_array().unwrap().iter().map(text).collect::<Vec<_>>());
    notes.map(|notes| notes.join(", ")).collect()
}

#[test]
fn a_goal_is_in_the_text_and_in_a_record() {
    let folder = folder("open import Nat\nf : ∀ {n} → Vec ℕ n → Vec ℕ (suc n)\nf xs = let m = zero in {! xs !}\n");
    let run = folder.run(&["A.agda"]);
    assert_eq!(run.status, 1);
    assert!(["goal: Vec ℕ (suc n)", "n : ℕ  (not in scope)", "m : ℕ = zero"].iter().all(|it| run.stdout.contains(it)));
    let context = json!([
        { "name": "n", "type": "ℕ", "in_scope": false },
        { "name": "xs", "type": "Vec ℕ n", "in_scope": true },
        { "name": "m", "type": "ℕ", "value": "zero", "in_scope": true },
    ]);
    let expected = json!({
        "kind": "goal", "file": "A.agda", "line": 3, "column": 24, "end_line": 3, "end_column": 32,
        "type": "Vec ℕ (suc n)", "context": context,
    });
    assert_eq!(folder.check(&["A.agda"]).records("goal"), [expected]);
}

#[test]
fn a_goal_has_what_is_solved_later_in_its_block() {
    let source = "open import Nat\npostulate k : ∀ {A : Set} → A → A → ℕ\nn = k ? zero\n";
    assert_eq!(goals(source), ["goal: ℕ"]);
}

#[test]
fn names_are_renamed_or_qualified_as_the_scope_has_them() {
    let source = "\
open import Agda.Primitive renaming (Set to UU; lsuc to next)
import Nat as N
open N using (zero) renaming (ℕ to Number)
f : (l : Level) → UU (next l)
f l = ?
g : (n : Number) → N.Vec Number (n N.+ zero)
g zero = ?
g (N.suc Number) = ?
";
    let expected = [
        "goal: UU (next l), l : Level",
        "goal: N.Vec Number (zero N.+ zero)",
        "goal: N.Vec N.ℕ (N.suc Number N.+ zero), Number : N.ℕ",
    ];
    assert_eq!(goals(source), expected);
}

#[test]
fn names_from_an_applied_module_leave_out_its_arguments() {
    let source = "\
record Magma : Set₁ where
  field
    Carrier : Set
    _∙_ : Carrier → Carrier → Carrier
  square : Carrier → Carrier
  square x = x ∙ x
module _ (M N : Magma) (P : {A : Set} → A → Set) where
  open Magma M
  f : (x : Carrier) (y : Magma.Carrier N) → P (square x ∙ x) → P (Magma._∙_ N y y)
  f x y p = ?
";
    let context = "x : Carrier, y : Magma.Carrier N, p : P (square x ∙ x)";
    assert_eq!(
        goals(source),
        [format!("goal: P (Magma._∙_ N y y), M : Magma, N : Magma, P : {{A : Set}} → A → Set, {context}")]
    );
}

#[test]
fn a_shadowed_variable_gets_another_name() {
    let source = "open import Nat\nf : (n : ℕ) → ℕ → Vec ℕ n\nf n = λ n → ?\n";
    assert_eq!(goals(source), ["goal: Vec ℕ n₁, n₁ : ℕ  (not in scope), n : ℕ"]);
}

#[test]
fn an_error_in_the_same_definition_hides_no_goal() {
    assert_eq!(goals("open import Nat\nf : ℕ → ℕ\nf zero = Set\nf (suc n) = ?\n"), ["goal: ℕ, n : ℕ"]);
}

#[test]
fn a_hole_that_is_allowed_is_a_warning() {
    let run = folder("open import Nat\nn : ℕ\nn = ?\n").check(&["--allow-unsolved-metas", "A.agda"]);
    assert_eq!((run.status, run.records("goal").len()), (0, 1));
    assert_eq!(run.records("diagnostic")[0]["severity"], "warning");
}

const CUBICAL: &str = "\
{-# OPTIONS --cubical #-}
open import Agda.Primitive.Cubical renaming (primHComp to hcomp)
open import Agda.Builtin.Cubical.Path
open import Agda.Builtin.Cubical.Sub
postulate
  A : Set
  a b : A
  f g : A → A
  p q : a ≡ b
";

fn boundaries(body: &str) -> Vec<String> {
    let sides = |goal: String| goal.split(", boundary: ").skip(1).collect::<Vec<_>>().join("; ");
    goals(&format!("{CUBICAL}{body}\n")).into_iter().map(sides).collect()
}

#[test]
fn a_boundary_is_in_the_text_and_in_the_record() {
    let folder = folder(&format!("{CUBICAL}r : a ≡ b\nr i = ?\n"));
    assert!(folder.run(&["A.agda"]).stdout.contains("= boundary: i = i0 ⊢ a\n"));
    let side = |end, value| json!({ "face": [{ "variable": "i", "end": end }], "value": value });
    assert_eq!(folder.check(&["A.agda"]).records("goal")[0]["boundary"], json!([side("i0", "a"), side("i1", "b")]));
}

#[test]
fn a_square_has_four_sides_under_lambdas_as_in_a_clause() {
    for definition in ["s i j = ?", "s = λ i j → ?", "s i = λ j → ?"] {
        let expected = "i = i0 ⊢ p j; i = i1 ⊢ q j; j = i0 ⊢ a; j = i1 ⊢ b, i : I, j : I";
        assert_eq!(boundaries(&format!("s : p ≡ q\n{definition}")), [expected], "{definition}");
    }
}

#[test]
fn a_partial_element_gives_a_boundary() {
    let base = "r : I → A\nr i = hcomp (λ j → λ { (i = i1) → p j }) ?";
    assert_eq!(boundaries(base), ["i = i1 ⊢ a, i : I"]);
    assert_eq!(boundaries("r : (i : I) → Sub A i (λ _ → b)\nr i = inS ?"), ["i = i1 ⊢ b, i : I"]);
}

#[test]
fn a_hole_under_a_function_has_no_boundary() {
    assert_eq!(boundaries("postulate h : I → A → A\nr : I → A\nr i = h i ?"), [""]);
}
