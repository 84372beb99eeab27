//! Hover, definitions, references, symbols, completion, semantic tokens and the code lens.

use serde_json::{Value, json};

use super::client::{Client, brief};
use crate::harness::text;

const SOURCE: &str = "\
module A where
open import Nat using (ℕ; zero; suc; _+_; Vec)
import Nat as N
module Inner (𝔸 : Set) where
  record Box : Set where
    field size : ℕ
          items : Vec 𝔸 size
  double : ℕ → ℕ
  double zero = zero -- none
  double (suc n) = n + helper n
    where helper = λ m → N.suc m
";

/// Each as `file line:start-end`.
fn places(found: &Value) -> Vec<String> {
    let place = |it: &Value| format!("{} {}", text(&it["uri"]).rsplit('/').next().unwrap(), brief(&it["range"]));
    found.as_array().unwrap().iter().map(place).collect()
}

fn references(client: &mut Client, file: &str, marked: &str, with_declaration: bool) -> Vec<String> {
    let mut params = client.at(file, marked);
    params["context"] = json!({ "includeDeclaration": with_declaration });
    places(&client.ask("textDocument/references", params))
}

#[test]
fn hover_gives_the_types_of_names_and_variables() {
    let mut client = Client::editing(SOURCE);
    assert_eq!(client.hover("n ^+ helper"), ["_+_ : ℕ → ℕ → ℕ"]);
    assert_eq!(client.hover("^double zero"), ["double : Set → ℕ → ℕ"]);
    assert_eq!(client.hover("(suc ^n)"), ["n : ℕ"]);
    assert_eq!(client.hover("N.suc m^"), ["m : ℕ"]);
    assert_eq!(client.hover("-- n^one"), [""; 0]);
}

#[test]
fn definitions_are_found_for_every_kind_of_mention() {
    let mut client = Client::editing(SOURCE);
    for (marked, expected) in [
        ("n ^+ helper", "Nat.agda 5:0-3"),
        ("N.s^uc", "Nat.agda 3:2-5"),
        ("(^suc n)", "Nat.agda 3:2-5"),
        ("; ^Vec)", "Nat.agda 8:5-8"),
        ("import ^Nat as", "Nat.agda 0:7-10"),
        ("Vec ^𝔸", "A.agda 3:14-16"),
        ("𝔸 ^size", "A.agda 5:10-14"),
        ("+ ^helper", "A.agda 10:10-16"),
        ("^double (suc", "A.agda 7:2-8"),
    ] {
        assert_eq!(places(&client.ask("textDocument/definition", client.at("A.agda", marked))), [expected], "{marked}");
    }
}

#[test]
fn definitions_are_found_in_other_libraries_and_in_builtin_modules() {
    let files = [
        ("base/base.agda-lib", "name: base\ninclude: src"),
        ("base/src/Unit.agda", "record ⊤ : Set where\n"),
        ("app/app.agda-lib", "depend: base\ninclude: ."),
        ("app/A.agda", "open import Unit\nopen import Agda.Builtin.Bool\npostulate f : ⊤ → Bool\n"),
    ];
    let mut client = Client::start(&files);
    client.folder.write("agda-dir/libraries", client.folder.path("base/base.agda-lib").to_str().unwrap());
    assert_eq!(client.open_saved("app/A.agda"), [""; 0]);
    let found = client.ask("textDocument/definition", client.at("app/A.agda", "^⊤"));
    assert_eq!(found[0]["uri"], client.uri("base/src/Unit.agda"));
    let found = client.ask("textDocument/definition", client.at("app/A.agda", "→ ^Bool"));
    let copy = std::fs::read_to_string(text(&found[0]["uri"]).strip_prefix("file://").unwrap()).unwrap();
    assert!(
        copy.lines()
            .nth(found[0]["range"]["start"]["line"].as_u64().unwrap() as usize)
            .unwrap()
            .starts_with("data Bool")
    );
}

#[test]
fn references_are_found_in_files_that_are_not_open() {
    let mut client = Client::start(&[("B.agda", "open import Nat renaming (_+_ to plus)\ntwice = λ n → plus n n\n")]);
    client.open("A.agda", SOURCE);
    let uses = ["A.agda 1:37-40", "A.agda 9:21-22", "B.agda 0:26-29", "B.agda 0:33-37", "B.agda 1:14-18"];
    let own = ["Nat.agda 4:9-12", "Nat.agda 6:5-6", "Nat.agda 7:6-7", "Nat.agda 7:19-20"];
    assert_eq!(references(&mut client, "A.agda", "n ^+", false), [&uses[..], &own].concat());
    assert_eq!(
        references(&mut client, "A.agda", "helper ^n", true),
        ["A.agda 9:14-15", "A.agda 9:19-20", "A.agda 9:30-31"]
    );
}

#[test]
fn symbols_are_nested_in_a_document_and_searched_in_the_workspace() {
    fn outline(symbols: &Value) -> String {
        let one = |it: &Value| text(&it["name"]).to_owned() + &it.get("children").map_or(String::new(), outline);
        format!("({})", symbols.as_array().unwrap().iter().map(one).collect::<Vec<_>>().join(" "))
    }
    let mut client = Client::start(&[("Far/B.agda", "module Far.B where\npostulate doubled : Set\n")]);
    client.open("A.agda", SOURCE);
    let symbols = client.ask("textDocument/documentSymbol", client.document("A.agda"));
    assert_eq!(outline(&symbols), "(Inner(Box(size items) double(helper)))");
    let found = client.ask("workspace/symbol", json!({ "query": "double" }));
    let found = Value::from_iter(found.as_array().unwrap().iter().map(|symbol| symbol["location"].clone()));
    assert_eq!(places(&found), ["A.agda 7:2-8", "B.agda 1:10-17"]);
}

#[test]
fn completion_offers_what_is_in_scope_there() {
    let source = "open import Nat hiding (suc)\nimport Nat as N\nf : ℕ → ℕ\nf size = s\ng = N.su\nh = λ sum → {!su!}\nsuper = ℕ\n";
    let mut client = Client::editing(source);
    let mut labels = |marked| {
        let list = client.ask("textDocument/completion", client.at("A.agda", marked));
        list["items"].as_array().unwrap().iter().map(|item| text(&item["label"]).to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(labels("= s^"), ["size", "Set"]);
    assert_eq!(labels("N.su^"), ["suc"]);
    assert_eq!(labels("{!su^!}"), ["sum"]);
    assert!(labels("f size = ^s").contains(&"_∷_".to_owned()), "a name that the file does not mention");
}

#[test]
fn tokens_are_coloured_by_what_they_refer_to() {
    let mut client = Client::editing("open import Nat\n{- a\n b -}\n𝔸 : ℕ → ℕ\n𝔸 n = suc n + n\n");
    let data = client.ask("textDocument/semanticTokens/full", client.document("A.agda"))["data"].take();
    let data: Vec<usize> = serde_json::from_value(data).unwrap();
    let legend = &client.capabilities["semanticTokensProvider"]["legend"]["tokenTypes"];
    let (mut line, mut column, mut found) = (0, 0, Vec::new());
    for token in data.chunks(5) {
        (line, column) = (line + token[0], token[1] + if token[0] == 0 { column } else { 0 });
        let units: Vec<u16> = client.texts["A.agda"].lines().nth(line).unwrap().encode_utf16().collect();
        found.push(format!(
            "{}/{}",
            String::from_utf16(&units[column..column + token[2]]).unwrap(),
            text(&legend[token[3]])
        ));
    }
    let expected = "open/keyword import/keyword Nat/namespace {- a/comment b -}/comment \
        𝔸/function :/operator ℕ/type →/operator ℕ/type \
        𝔸/function n/variable =/operator suc/enumMember n/variable +/function n/variable";
    assert_eq!(found.join(" "), expected);
}

#[test]
fn only_a_costly_definition_has_a_lens() {
    let source = "\
open import Nat
open import Agda.Builtin.Equality
power : ℕ → ℕ
power zero = suc zero
power (suc n) = power n + power n
four = suc (suc (suc (suc zero)))
costly : power (four + four) ≡ power (four + four) + zero
costly = refl
open-goal : ℕ
open-goal = ?
";
    let mut client = Client::editing(source);
    let lenses = client.ask("textDocument/codeLens", client.document("A.agda"));
    assert_eq!((lenses.as_array().unwrap().len(), brief(&lenses[0]["range"])), (1, "6:0-6".to_owned()));
    assert!(
        ["work", "η", "Agda about"].iter().all(|part| text(&lenses[0]["command"]["title"]).contains(part)),
        "{lenses}"
    );
}
