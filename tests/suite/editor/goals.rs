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
