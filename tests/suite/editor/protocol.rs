//! The server's life cycle, its diagnostics, and what it does with bad input and stale work.

use serde_json::{Value, json};

use super::client::Client;

const NONE: [&str; 0] = [];

/// With no limit on steps, its last line would be checked for years.
const ENDLESS: &str = "\
open import Nat
{-# TERMINATING #-}
loop : ℕ → Set
loop n = loop n
x : loop zero
x = zero
";

#[test]
fn the_exit_status_says_whether_shutdown_came_first() {
    let mut client = Client::spawn(&[], &[]);
    assert_eq!(client.refusal("shutdown", Value::Null), -32002);
    let mut client = client.initialized();
    assert_eq!(client.ask("shutdown", Value::Null), Value::Null);
    assert_eq!(client.refusal("workspace/symbol", json!({ "query": "" })), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.finish(), Some(0));
    assert_eq!(Client::start(&[]).finish(), Some(1));
}

#[test]
fn bad_messages_are_refused_and_the_server_goes_on() {
    let mut client = Client::editing("open import Nat\nn = zero\n");
    client.write(b"\xff\xfe no header\r\n\r\nContent-Length: many\r\n\r\n");
    client.write_body("{ not JSON");
    assert_eq!(client.response(&Value::Null)["error"]["code"], -32700);
    for wrong_length in [1, 9, 99_999_999] {
        client.write(format!("Content-Length: {wrong_length}\r\n\r\n{{ }}").as_bytes());
        assert_eq!(client.refusal("no/such", Value::Null), -32601);
    }
    client.write_body("[1]");
    assert_eq!(client.response(&Value::Null)["error"]["code"], -32600);
    client.write_body(r#"{ "id": 1.5, "method": "shutdown" }"#);
    assert_eq!(client.response(&json!(1.5))["error"]["code"], -32600);
    assert_eq!(client.refusal("textDocument/hover", json!({ "position": -1 })), -32602);
    assert_eq!(client.refusal("workspace/executeCommand", json!({ "command": "bantam.infer" })), -32602);
    client.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    client.open_at_once("notes.txt", "no Agda");

    let mut far = client.at("A.agda", "^zero");
    far["position"] = json!({ "line": u32::MAX, "character": u32::MAX });
    assert_eq!(client.ask("textDocument/hover", far), Value::Null);
    assert_eq!(client.ask("textDocument/hover", client.at("notes.txt", "^no")), Value::Null);
    assert_eq!(client.hover("^zero"), ["zero : ℕ"]);
}

#[test]
fn the_buffer_is_checked_and_not_the_file() {
    let mut client = Client::start(&[("A.agda", "nonsense")]);
    assert_eq!(client.open("A.agda", "open import Nat\r\n𝔸 : ℕ\r\n𝔸 = zero\r\n"), NONE);
    assert_eq!(client.replace("A.agda", "zero", "suc 𝔹"), ["2:9-11 not-in-scope"]);
    assert_eq!(client.replace("A.agda", "𝔹", "?"), ["2:9-10 open-hole"]);
    assert_eq!(client.replace("A.agda", "Nat", "Nut"), ["0:12-15 module-not-found"]);
    assert_eq!(client.replace("A.agda", "Nut", "Nat"), ["2:9-10 open-hole"]);
    client.notify("textDocument/didClose", client.document("A.agda"));
    client.await_diagnostics("A.agda", &[]);
}

#[test]
fn places_are_right_in_a_literate_file() {
    let mut client = Client::start(&[]);
    let source = "# 𝔸 é\n\n```agda\nopen import Nat\n```\n𝔹 prose\n```agda\n𝔸 : ℕ\n𝔸 = Set\n```\n";
    assert_eq!(client.open("A.lagda.md", source), ["8:5-8 type-mismatch"]);
    let found = client.ask("textDocument/definition", client.at("A.lagda.md", "^𝔸 = "));
    assert_eq!(super::client::brief(&found[0]["range"]), "7:0-2");
    assert_eq!(client.ask("textDocument/completion", client.at("A.lagda.md", "pro^se")), Value::Null);
}

#[test]
fn checking_goes_on_past_faults_of_every_stage() {
    let source = "open import Nat\na : ℕ\na = Set\nb : ℕ\nb = nothing\nc : ℕ\nc = ?\n";
    let mut client = Client::editing(source);
    assert_eq!(client.diagnostics("A.agda"), ["2:4-7 type-mismatch", "4:4-11 not-in-scope", "6:4-5 open-hole"]);
    assert_eq!(
        client.replace("A.agda", "nothing", "= ="),
        ["2:4-7 type-mismatch", "4:4-5 parse-error", "6:4-5 open-hole"]
    );
    assert_eq!(client.hover("^c = "), ["c : ℕ"]);
    assert_eq!(client.replace("A.agda", "?", "lost"), ["2:4-7 type-mismatch", "4:4-5 parse-error"]);
}

#[test]
fn importers_follow_the_buffer_and_the_file_of_an_import() {
    let import = "open import Nat\nbad : ℕ\nbad = Set\none = suc zero\n";
    let mut client = Client::start(&[("B.agda", import)]);
    let found = client.open("A.agda", "open import Nat\nopen import B\nv : Vec ℕ one\nv = []\n");
    assert_eq!(found, ["3:4-6 type-mismatch", "1:12-13 failed-import"]);
    assert_eq!(client.diagnostics("B.agda"), ["2:6-9 type-mismatch"]);

    client.folder.write("B.agda", import.replace("Set", "zero"));
    client.await_diagnostics("A.agda", &["3:4-6 type-mismatch"]);
    client.await_diagnostics("B.agda", &[]);
    client.open_saved("B.agda");
    client.replace("B.agda", "suc zero", "zero");
    assert_eq!(client.diagnostics("A.agda"), NONE);
}

#[test]
fn a_faulty_library_file_is_reported_until_it_is_mended() {
    let mut client = Client::start(&[("a.agda-lib", "depend: absent")]);
    assert_eq!(client.open("A.agda", "open import Nat\n"), ["0:0-0 library"]);
    client.folder.write("a.agda-lib", "include: .");
    client.await_diagnostics("A.agda", &[]);
}

#[test]
fn an_edit_or_a_cancellation_ends_work_that_would_not_end() {
    let mut client = Client::spawn(&[], &["--max-steps=1000000000000000000"]).initialized();
    client.open_at_once("A.agda", ENDLESS);
    let hover = client.request("textDocument/hover", client.at("A.agda", "^x"));
    std::thread::sleep(std::time::Duration::from_millis(300));
    client.notify("$/cancelRequest", json!({ "id": hover }));
    assert_eq!(client.response(&hover)["error"]["code"], -32800);
    std::thread::sleep(std::time::Duration::from_millis(100));
    assert_eq!(client.replace("A.agda", "= loop n", "= ℕ"), NONE);
    assert_eq!(client.hover("^x"), ["x : loop zero"]);
}

#[test]
fn an_edit_may_arrive_at_any_moment_of_a_check() {
    let source = "open import Agda.Builtin.Sigma\nmodule M where\n  module N where\n";
    let mut client = Client::start(&[]);
    for round in 0..300 {
        let (file, pause) = (format!("{round}/A.agda"), std::time::Duration::from_micros(round % 50 * 50));
        let document = json!({ "uri": client.uri(&file), "version": 0 });
        client.open_at_once(&file, source);
        std::thread::sleep(pause);
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": format!("{source}\n") }] });
        client.notify("textDocument/didChange", change);
        std::thread::sleep(pause);
        client.notify("textDocument/didClose", client.document(&file));
    }
    let shutdown = client.request("shutdown", json!(null));
    let answer = client.wait_for(|message| message["id"] == shutdown || message["method"] == "window/logMessage");
    assert_eq!(answer["id"], shutdown, "{answer}");
}
