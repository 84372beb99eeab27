//! Messages on standard input and output. Input that is no message is answered with an error, and passed over.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message, Notification};
use lsp_types::notification::{LogMessage, ShowMessage};
use lsp_types::{LogMessageParams, MessageType, ShowMessageParams};
use serde_json::{Value, json};

use super::inbox::{Event, Inbox};

const LENGTH_HEADER: &str = "content-length:";

/// A client that has gone is noticed at the end of the input, so a failure to write is passed over.
pub(super) fn send(message: Message) {
    _ = message.write(&mut io::stdout().lock());
}

pub(super) fn notify<N: lsp_types::notification::Notification>(params: N::Params) {
    send(Notification::new(N::METHOD.to_owned(), params).into());
}

pub(super) fn log(message: String) {
    notify::<LogMessage>(LogMessageParams { typ: MessageType::ERROR, message });
}

pub(super) fn show(message: String) {
    notify::<ShowMessage>(ShowMessageParams { typ: MessageType::INFO, message });
}

/// The identifier may be null, which a [`Message`] cannot hold.
fn refuse(id: &Value, code: ErrorCode, message: &str) {
    let body = json!({ "jsonrpc": "2.0", "id": id, "error": { "code": code as i32, "message": message } }).to_string();
    let mut out = io::stdout().lock();
    _ = write!(out, "Content-Length: {}\r\n\r\n{body}", body.len()).and_then(|()| out.flush());
}

/// The value of the length header with which a line ends. What stands before it is the rest of a faulty message.
fn declared_length(line: &[u8]) -> Option<u32> {
    let end = String::from_utf8_lossy(&line[line.len().saturating_sub(64)..]).to_ascii_lowercase();
    end.strip_suffix('\n')?.rsplit_once(LENGTH_HEADER)?.1.trim().parse().ok()
}

/// The next body. Unlike [`Message::read`], this finds its way back to a header after a wrong length or bytes that are
/// no header, and allocates only for bytes that do arrive. `line` is what has been read of the first line.
fn next_body(input: &mut impl BufRead, mut line: Vec<u8>) -> Option<Vec<u8>> {
    let mut length = None;
    let length = loop {
        if !line.ends_with(b"\n") {
            input.read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        }
        match length {
            Some(length) if line.trim_ascii().is_empty() => break length,
            _ => length = declared_length(&std::mem::take(&mut line)).or(length),
        }
    };
    let (mut body, mut rest) = (Vec::new(), input.take(length.into()));
    // No line of JSON ends as a header does.
    while rest.limit() > 0 && declared_length(&body).is_none() {
        rest.read_until(b'\n', &mut body).ok().filter(|&count| count > 0)?;
    }
    Some(body)
}

/// Hands every message to the inbox, and then the end of the input.
pub(super) fn read_all(input: &mut impl BufRead, inbox: &Inbox) {
    let mut overrun = Vec::new();
    while let Some(body) = next_body(input, std::mem::take(&mut overrun)) {
        let Ok(value) = serde_json::from_slice::<Value>(&body) else {
            refuse(&Value::Null, ErrorCode::ParseError, "this message is not JSON");
            // If its length was too great, it ends in the start of the next header.
            overrun = body;
            continue;
        };
        let (id, is_answer) = (value["id"].clone(), value["method"].is_null() && value.get("error").is_some());
        match serde_json::from_value(value) {
            // A request whose identifier cannot be held reads as a notification.
            Ok(message) if id.is_null() || !matches!(message, Message::Notification(_)) => {
                inbox.push(Event::Message(message));
            }
            _ if is_answer => {}
            _ => refuse(&id, ErrorCode::InvalidRequest, "this is not a request, a response or a notification"),
        }
    }
    inbox.push(Event::End);
}

#[cfg(test)]
mod tests {
    use super::next_body;

    #[test]
    fn reading_resumes_at_the_next_header() {
        let mut input: &[u8] = b"noise\r\n\r\nContent-Length: x\r\n\r\n{}content-length: 2\r\nOther: y\r\n\r\n[]rest";
        assert_eq!(next_body(&mut input, Vec::new()), Some(b"[]".to_vec()));
        assert_eq!(next_body(&mut input, Vec::new()), None);
    }
}
