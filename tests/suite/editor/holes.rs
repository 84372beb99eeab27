//! Give, refine, case split, infer and normalise.

use serde_json::{Value, json};

use super::client::Client;
use crate::harness::text;

const HEADER: &str = "open import Nat\n";

/// The actions at the first hole of the source.
fn actions(source: &str) -> (Client, Vec<Value>) {
    let mut client = Client::editing(&format!("{HEADER}{source}"));
    let mut params = client.at("A.agda", if source.contains("{!") { "{^!" } else { "^?" });
    params["range"] = json!({ "start": params["position"], "end": params["position"] });
    params["context"] = json!({ "diagnostics": [] });
    let actions = client.ask("textDocument/codeAction", params);
    (client, actions.as_array().unwrap().clone())
}

fn titled<'a>(actions: &'a [Value], title: &str) -> &'a Value {
    actions.iter().find(|action| text(&action["title"]).starts_with(title)).unwrap_or_else(|| panic!("{actions:?}"))
}

/// The definition after an action, which must leave no fault but holes. The signature is its first line.
fn after(title: &str, signature: &str, clauses: &str) -> String {
    let (mut client, actions) = actions(&format!("{signature}\n{clauses}\n"));
    let action = titled(&actions, title);
    let edit = &action["edit"]["changes"][client.uri("A.agda")][0];
    assert!(edit.is_object(), "{action}");
    let faults = client.change("A.agda", &edit["range"], text(&edit["newText"]));
    assert!(faults.iter().all(|fault| fault.ends_with("open-hole")), "{faults:?}");
    client.texts["A.agda"][HEADER.len() + signature.len()..].trim().to_owned()
}

#[test]
fn hover_shows_the_goal_and_the_type_of_the_content() {
    let (mut client, _) = actions("f : (𝔸 : Set) → 𝔸 → Vec 𝔸 (suc zero)\nf 𝔸 a = {! zero + zero !}\n");
    assert_eq!(client.hover("{! ze^ro"), ["goal: Vec 𝔸 (suc zero)", "have: ℕ", "𝔸 : Set", "a : 𝔸"]);
}

#[test]
fn give_adds_parentheses_only_where_they_are_needed() {
    assert_eq!(after("Give", "f : ℕ → ℕ", "f n = {! suc n !}"), "f n = suc n");
    assert_eq!(after("Give", "f : ℕ → ℕ", "f n = suc {! n + ? !}"), "f n = suc (n + ?)");
    assert_eq!(after("Give", "f : ℕ → ℕ", "f n = suc {!n!}"), "f n = suc n");
    assert_eq!(after("Give", "f : ℕ → ℕ", "f n = {! λ m → suc m !}\n  n"), "f n = (λ m → suc m)\n  n");
}

#[test]
fn an_ill_typed_term_is_not_given() {
    let (_, actions) = actions("n : ℕ\nn = {! [] !}\n");
    assert_eq!(titled(&actions, "Give").get("edit"), None);
    assert!(text(&titled(&actions, "Give")["disabled"]["reason"]).contains('ℕ'));
}

#[test]
fn refine_supplies_holes_for_the_missing_arguments() {
    assert_eq!(after("Refine", "n : ℕ", "n = {! suc !}"), "n = suc ?");
    assert_eq!(after("Refine", "n : ℕ", "n = suc {! _+_ !}"), "n = suc (? + ?)");
    assert_eq!(after("Refine", "n : ℕ", "n = {! _+_ zero !}"), "n = _+_ zero ?");
}

#[test]
fn an_empty_hole_is_refined_by_its_type() {
    assert_eq!(after("Refine", "f : (m n : ℕ) → Vec ℕ n", "f n = ?"), "f n = λ n₁ → ?");
    assert_eq!(after("Refine", "v : Vec ℕ (suc zero)", "v = ?"), "v = ? ∷ ?");
    assert_eq!(after("Refine", "p : Pair ℕ ℕ", "p = ?"), "p = record { fst = ? ; snd = ? }");
}

#[test]
fn a_split_makes_a_clause_for_each_possible_constructor() {
    let split = |signature, clauses| after("Case split", signature, clauses);
    assert_eq!(split("f : ℕ → ℕ → ℕ", "f m n = {! n !}"), "f m zero = ?\nf m (suc n) = ?");
    assert_eq!(split("f : ∀ {n} → Vec ℕ (suc n) → ℕ", "f xs = {! xs !}"), "f (x ∷ xs) = ?");
    assert_eq!(split("f : ⊥ → ℕ", "f x = ?"), "f ()");
    assert_eq!(split("f : {n : ℕ} → ℕ", "f {n} = ?"), "f {zero} = ?\nf {suc n} = ?");
    assert_eq!(split("f : Pair ℕ ℕ → ℕ", "f p = ?"), "f (record { fst = fst ; snd = snd }) = ?");
}

#[test]
fn a_split_keeps_the_rest_of_the_clause_meaningful() {
    let split = |clauses| after("Case split", "f : ℕ → ℕ", clauses);
    assert_eq!(split("f n = n + ?"), "f n@zero = n + ?\nf n@(suc n₁) = n + ?");
    assert_eq!(split("f = λ { n → ? }"), "f = λ { zero → ? ; (suc n) → ? }");
    assert_eq!(split("f = λ where n → ?"), "f = λ where zero → ?\n            (suc n) → ?");
    assert_eq!(split("f n with n + n\n... | m = {! m !}"), "f n with n + n\n... | zero = ?\n... | (suc m) = ?");
    assert_eq!(split("f n with zero\n... | m = {! n !}"), "f n with zero\nf zero | m = ?\nf (suc n) | m = ?");
}

#[test]
fn a_hidden_argument_is_brought_into_scope() {
    assert_eq!(after("Bring", "f : ℕ → ∀ {n} → Vec ℕ n → ℕ", "f m xs = {! n !}"), "f m {n = n} xs = ?");
}

#[test]
fn expressions_are_inferred_and_normalised_in_the_scope_of_the_hole() {
    let (mut client, actions) = actions("id : {A : Set} → A → A\nid x = x\nf : ℕ → ℕ\nf n = {! suc zero\n  + n !}\n");
    let mut run = |title, expression: Option<&str>| {
        let mut command = titled(&actions, title)["command"].clone();
        command["arguments"][0]["expression"] = json!(expression);
        let id = client.request("workspace/executeCommand", command);
        let response = client.response(&id);
        text(response.get("result").unwrap_or(&response["error"]["message"])).to_owned()
    };
    assert_eq!(run("Normalise", None), "suc n");
    assert_eq!(run("Infer", None), "ℕ");
    assert_eq!(run("Infer", Some("n ∷ []")), "Vec ℕ (suc zero)");
    assert_eq!(run("Infer", Some("id")), "{A : Set} → A → A");
    assert!(run("Normalise", Some("nothing")).starts_with("`nothing` is not in scope"));
}
