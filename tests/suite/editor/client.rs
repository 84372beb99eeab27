//! A client of `bantam lsp`.

use std::collections::HashMap;
use std::io::{BufReader, Write};
use std::process::{Child, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::{fs, thread};

use serde_json::{Value, json};

use super::{NAT, PATIENCE};
use crate::harness::{Folder, bantam, text};

pub struct Client {
    pub folder: Folder,
    server: Child,
    messages: Receiver<Value>,
    /// Numbers both requests and versions.
    count: i64,
    pub texts: HashMap<String, String>,
    /// The latest diagnostics for each URI.
    published: HashMap<String, Value>,
    pub capabilities: Value,
}

fn read_message(input: &mut impl std::io::BufRead) -> Option<Value> {
    let mut header = String::new();
    input.read_line(&mut header).and_then(|_| input.read_line(&mut header)).ok()?;
    let mut body = vec![0; header.strip_prefix("Content-Length:")?.trim().parse().ok()?];
    input.read_exact(&mut body).ok()?;
    serde_json::from_slice(&body).ok()
}

/// A range as `line:start-end`.
pub fn brief(range: &Value) -> String {
    format!("{}:{}-{}", range["start"]["line"], range["start"]["character"], range["end"]["character"])
}

fn offset(text: &str, position: &Value) -> usize {
    let [line, units] = ["line", "character"].map(|field| position[field].as_u64().unwrap() as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    start + String::from_utf16(&text[start..].encode_utf16().take(units).collect::<Vec<_>>()).unwrap().len()
}

impl Client {
    /// A server that has had no message yet, in a folder that has these files and `Nat.agda`.
    pub fn spawn(files: &[(&str, &str)], flags: &[&str]) -> Client {
        let folder = Folder::with(&[&[("Nat.agda", NAT)], files].concat());
        let mut command = bantam(&folder.path(""));
        let mut server = command.arg("lsp").args(flags).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let (mut output, (sender, messages)) = (BufReader::new(server.stdout.take().unwrap()), mpsc::channel());
        thread::spawn(move || std::iter::from_fn(|| read_message(&mut output)).try_for_each(|it| sender.send(it)));
        let (texts, published) = Default::default();
        Client { folder, server, messages, count: 0, texts, published, capabilities: Value::Null }
    }

    pub fn initialized(mut self) -> Client {
        let can = json!({ "codeAction": { "disabledSupport": true }, "documentSymbol": { "hierarchicalDocumentSymbolSupport": true } });
        let params = json!({ "rootUri": self.uri(""), "capabilities": { "textDocument": can } });
        self.capabilities = self.ask("initialize", params)["capabilities"].take();
        self.notify("initialized", json!({}));
        self
    }

    pub fn start(files: &[(&str, &str)]) -> Client {
        Client::spawn(files, &[]).initialized()
    }

    /// A server that has checked `A.agda`, which exists only in the editor.
    pub fn editing(source: &str) -> Client {
        let mut client = Client::start(&[]);
        client.open("A.agda", source);
        client
    }

    pub fn uri(&self, file: &str) -> String {
        format!("file://{}/{file}", self.folder.path("").canonicalize().unwrap().display())
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn write_body(&mut self, body: &str) {
        self.write(format!("Content-Length: {}\r\n\r\n{body}", body.len()).as_bytes());
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write_body(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    /// Sends a request, and gives its identifier.
    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.count += 1;
        self.write_body(&json!({ "jsonrpc": "2.0", "id": self.count, "method": method, "params": params }).to_string());
        json!(self.count)
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.messages.recv_timeout(PATIENCE).expect("the server goes on");
            if message["method"] == "textDocument/publishDiagnostics" {
                self.published
                    .insert(text(&message["params"]["uri"]).to_owned(), message["params"]["diagnostics"].clone());
            }
            if is_wanted(&message) {
                return message;
            }
        }
    }

    pub fn response(&mut self, id: &Value) -> Value {
        self.wait_for(|message| message.get("id") == Some(id))
    }

    pub fn ask(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        let mut response = self.response(&id);
        assert_eq!(response.get("error"), None);
        response["result"].take()
    }

    /// The code of the error that a request gets.
    pub fn refusal(&mut self, method: &str, params: Value) -> Value {
        let id = self.request(method, params);
        self.response(&id)["error"]["code"].take()
    }

    pub fn open_at_once(&mut self, file: &str, source: &str) {
        self.count += 1;
        self.texts.insert(file.to_owned(), source.to_owned());
        let document = json!({ "uri": self.uri(file), "languageId": "agda", "version": self.count, "text": source });
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    fn checked(&mut self, file: &str) -> Vec<String> {
        let version = self.count;
        self.wait_for(|message| message["params"]["version"] == version);
        self.diagnostics(file)
    }

    pub fn open(&mut self, file: &str, source: &str) -> Vec<String> {
        self.open_at_once(file, source);
        self.checked(file)
    }

    pub fn open_saved(&mut self, file: &str) -> Vec<String> {
        self.open(file, &fs::read_to_string(self.folder.path(file)).unwrap())
    }

    /// Replaces a range, and waits for the diagnostics.
    pub fn change(&mut self, file: &str, range: &Value, new: &str) -> Vec<String> {
        let source = self.texts.get_mut(file).unwrap();
        source.replace_range(offset(source, &range["start"])..offset(source, &range["end"]), new);
        self.count += 1;
        let document = json!({ "uri": self.uri(file), "version": self.count });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": [{ "range": range, "text": new }] }),
        );
        self.checked(file)
    }

    pub fn replace(&mut self, file: &str, old: &str, new: &str) -> Vec<String> {
        let [start, end] =
            [format!("^{old}"), format!("{old}^")].map(|marked| self.at(file, &marked)["position"].take());
        self.change(file, &json!({ "start": start, "end": end }), new)
    }

    /// Each as `line:start-end code`.
    pub fn diagnostics(&self, file: &str) -> Vec<String> {
        let all = self.published.get(&self.uri(file)).and_then(Value::as_array).into_iter().flatten();
        all.map(|found| format!("{} {}", brief(&found["range"]), text(&found["code"]))).collect()
    }

    /// Waits for diagnostics that no message has asked for.
    pub fn await_diagnostics(&mut self, file: &str, expected: &[&str]) {
        while self.diagnostics(file) != expected {
            self.wait_for(|_| true);
        }
    }

    pub fn document(&self, file: &str) -> Value {
        json!({ "textDocument": { "uri": self.uri(file) } })
    }

    /// The parameters for the place that `^` marks in the first occurrence of `marked`.
    pub fn at(&self, file: &str, marked: &str) -> Value {
        let source = &self.texts[file];
        let before = &source[..source.find(&marked.replace('^', "")).expect(marked) + marked.find('^').unwrap()];
        let character = before.rsplit('\n').next().unwrap().encode_utf16().count();
        let position = json!({ "line": before.matches('\n').count(), "character": character });
        json!({ "textDocument": { "uri": self.uri(file) }, "position": position })
    }

    /// The lines of code in the hover at a place in `A.agda`.
    pub fn hover(&mut self, marked: &str) -> Vec<String> {
        let hover = self.ask("textDocument/hover", self.at("A.agda", marked));
        let blocks = hover["contents"]["value"].as_str().unwrap_or_default().split("```").skip(1).step_by(2);
        blocks.flat_map(|block| block.lines().skip(1)).map(str::to_owned).collect()
    }

    /// Closes the server's input, and gives its exit status.
    pub fn finish(&mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        // The end of the input lets the server remove its temporary files.
        self.server.stdin.take();
        while self.messages.recv_timeout(PATIENCE).is_ok() {}
        _ = self.server.kill();
        _ = self.server.wait();
    }
}
