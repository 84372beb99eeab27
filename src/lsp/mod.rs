//! The language server: its life cycle, and which function answers which message.
//!
//! One thread reads messages and one does all the work, in their order. When no message waits, it checks what has
//! changed and publishes the diagnostics. A message that makes the work in hand useless interrupts it.

mod actions;
mod completion;
mod diagnostics;
mod hole;
mod hover;
mod inbox;
mod lens;
mod navigation;
mod split;
mod text;
mod tokens;
mod transport;
mod workspace;

use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use lsp_types::{notification as notified, request as asked};
use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use self::inbox::{Event, Inbox};
use self::workspace::Workspace;
use crate::driver::Config;

/// Why a request has no result.
#[derive(Debug)]
struct Refusal(ErrorCode, String);

type Reply<T> = Result<T, Refusal>;

impl Refusal {
    fn failed(message: impl Into<String>) -> Refusal {
        Refusal(ErrorCode::RequestFailed, message.into())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Stage {
    Starting,
    Serving,
    ShutDown,
}

struct Server {
    stage: Stage,
    inbox: Arc<Inbox>,
    workspace: Workspace,
    published: diagnostics::Published,
}

/// Serves on standard input and output, and tells whether the client ended the session in order.
pub(crate) fn serve(config: Config) -> io::Result<bool> {
    let inbox = Arc::new(Inbox::default());
    let (for_reader, for_watcher) = (inbox.clone(), inbox.clone());
    std::thread::Builder::new().spawn(move || transport::read_all(&mut io::stdin().lock(), &for_reader))?;
    let workspace = Workspace::new(config, move || for_watcher.push(Event::FilesChanged));
    let mut server = Server { stage: Stage::Starting, inbox, workspace, published: Default::default() };
    loop {
        match server.inbox.next(server.stage == Stage::Serving && server.workspace.is_unreported) {
            Event::Idle => server.in_background(Server::report),
            Event::FilesChanged => server.workspace.reload(),
            Event::Message(Message::Request(request)) => server.answer(request),
            Event::Message(Message::Notification(it)) if it.method != "exit" => {
                server.in_background(|server| server.take_notice(it));
            }
            Event::Message(Message::Response(_)) => {}
            Event::Message(Message::Notification(_)) | Event::End => return Ok(server.stage == Stage::ShutDown),
        }
    }
}

fn parse<P: DeserializeOwned>(params: Value) -> Reply<P> {
    serde_json::from_value(params)
        .map_err(|cause| Refusal(ErrorCode::InvalidParams, format!("bad parameters: {cause}")))
}

fn call<P: DeserializeOwned, R: Serialize>(
    workspace: &mut Workspace,
    params: Value,
    handler: fn(&mut Workspace, P) -> Reply<R>,
) -> Reply<Value> {
    Ok(json!(handler(workspace, parse(params)?)?))
}

fn capabilities() -> Value {
    json!({
        "positionEncoding": "utf-16",
        "textDocumentSync": { "openClose": true, "change": lsp_types::TextDocumentSyncKind::INCREMENTAL, "save": true },
        "hoverProvider": true,
        "definitionProvider": true,
        "referencesProvider": true,
        "documentSymbolProvider": true,
        "workspaceSymbolProvider": true,
        "completionProvider": { "triggerCharacters": ["."] },
        "semanticTokensProvider": { "legend": tokens::legend(), "full": true },
        "codeActionProvider": true,
        "codeLensProvider": {},
        "executeCommandProvider": { "commands": actions::COMMANDS },
    })
}

impl Server {
    /// Runs `work`. After a panic nothing that was checked is trusted, though the documents are kept.
    fn guarded<T>(&mut self, work: impl FnOnce(&mut Server) -> Reply<T>) -> Reply<T> {
        catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|_| {
            self.workspace.forget_results();
            Err(Refusal(ErrorCode::InternalError, "internal error: this is a fault in bantam; please report it".into()))
        })
    }

    /// Runs work that no request waits for, so that only the log can tell of its failure.
    fn in_background(&mut self, work: impl FnOnce(&mut Server) -> Reply<()>) {
        if let Err(Refusal(_, message)) = self.guarded(work) {
            transport::log(message);
        }
    }

    fn report(&mut self) -> Reply<()> {
        // It is cleared first, so that a check that panics is not tried for ever.
        self.workspace.is_unreported = false;
        match self.workspace.check() {
            Ok(()) => {
                self.published.update(&self.workspace);
                self.workspace.watch();
            }
            Err(_) => self.workspace.is_unreported = true,
        }
        Ok(())
    }

    fn answer(&mut self, Request { id, method, params }: Request) {
        let reply = self.guarded(|server| server.dispatch(&method, params));
        // A probe that was interrupted has a wrong result.
        let response = match self.inbox.interruption().filter(|_| !matches!(&*method, "initialize" | "shutdown")) {
            Some(code) => inbox::unwanted(id, code),
            None => match reply {
                Ok(result) => Response::new_ok(id, result),
                Err(Refusal(code, message)) => Response::new_err(id, code as i32, message),
            },
        };
        transport::send(response.into());
    }

    fn dispatch(&mut self, method: &str, params: Value) -> Reply<Value> {
        use asked::Request as _;
        let workspace = &mut self.workspace;
        match (self.stage, method) {
            (Stage::Starting, asked::Initialize::METHOD) => {
                workspace.initialize(&params);
                self.stage = Stage::Serving;
                let about = json!({ "name": "bantam", "version": env!("CARGO_PKG_VERSION") });
                Ok(json!({ "capabilities": capabilities(), "serverInfo": about }))
            }
            (Stage::Starting, _) => {
                Err(Refusal(ErrorCode::ServerNotInitialized, "`initialize` must come first".into()))
            }
            (Stage::ShutDown, _) => Err(Refusal(ErrorCode::InvalidRequest, "the server has been shut down".into())),
            (_, asked::Initialize::METHOD) => Err(Refusal(ErrorCode::InvalidRequest, "already initialized".into())),
            (_, asked::Shutdown::METHOD) => {
                self.stage = Stage::ShutDown;
                Ok(Value::Null)
            }
            (_, asked::HoverRequest::METHOD) => call(workspace, params, hover::hover),
            (_, asked::GotoDefinition::METHOD) => call(workspace, params, navigation::definition),
            (_, asked::References::METHOD) => call(workspace, params, navigation::references),
            (_, asked::DocumentSymbolRequest::METHOD) => call(workspace, params, navigation::document_symbols),
            (_, asked::WorkspaceSymbolRequest::METHOD) => call(workspace, params, navigation::workspace_symbols),
            (_, asked::Completion::METHOD) => call(workspace, params, completion::complete),
            (_, asked::SemanticTokensFullRequest::METHOD) => call(workspace, params, tokens::all),
            (_, asked::CodeActionRequest::METHOD) => call(workspace, params, actions::offer),
            (_, asked::ExecuteCommand::METHOD) => call(workspace, params, actions::execute),
            (_, asked::CodeLensRequest::METHOD) => call(workspace, params, lens::costs),
            _ => Err(Refusal(ErrorCode::MethodNotFound, format!("`{method}` is not supported"))),
        }
    }

    fn take_notice(&mut self, Notification { method, params }: Notification) -> Reply<()> {
        use notified::Notification as _;
        match method.as_str() {
            _ if self.stage != Stage::Serving => {}
            notified::DidOpenTextDocument::METHOD => self.workspace.open(parse(params)?),
            notified::DidChangeTextDocument::METHOD => self.workspace.change(parse(params)?),
            notified::DidCloseTextDocument::METHOD => self.workspace.close(parse(params)?),
            notified::DidSaveTextDocument::METHOD | notified::DidChangeWatchedFiles::METHOD => self.workspace.reload(),
            _ => {}
        }
        Ok(())
    }
}
