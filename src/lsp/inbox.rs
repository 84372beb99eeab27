//! The events that wait for the working thread, and the rule for which of them interrupt its work.

use std::collections::VecDeque;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use lsp_server::{ErrorCode, Message, RequestId, Response};
use serde_json::json;

use super::transport;
use crate::limits::memory;

pub(super) enum Event {
    Message(Message),
    FilesChanged,
    /// The input has ended.
    End,
    /// Nothing waits, so there is time to check.
    Idle,
}

#[derive(Default)]
enum Work {
    #[default]
    Brief,
    Checking,
    Answering(RequestId),
}

fn cancels(event: &Event, id: &RequestId) -> bool {
    matches!(event, Event::Message(Message::Notification(it)) if it.method == "$/cancelRequest" && it.params["id"] == json!(id))
}

pub(super) fn unwanted(id: RequestId, code: ErrorCode) -> Response {
    Response::new_err(id, code as i32, "the request is no longer wanted".to_owned())
}

impl Work {
    /// If the event makes this work useless: the error for a request that it ends.
    fn ended_by(&self, event: &Event) -> Option<ErrorCode> {
        let method = match event {
            Event::Message(Message::Notification(it)) => it.method.as_str(),
            Event::Message(Message::Request(it)) => it.method.as_str(),
            Event::End => "exit",
            _ => return None,
        };
        match (self, method) {
            (Work::Brief, _) => None,
            (_, "textDocument/didChange") | (Work::Checking, "textDocument/didClose" | "shutdown" | "exit") => {
                Some(ErrorCode::ContentModified)
            }
            (Work::Answering(id), _) if cancels(event, id) => Some(ErrorCode::RequestCanceled),
            _ => None,
        }
    }
}

#[derive(Default)]
struct State {
    waiting: VecDeque<Event>,
    work: Work,
    /// Once there is one, it stays until the next event is taken.
    interruption: Option<ErrorCode>,
}

#[derive(Default)]
pub(super) struct Inbox {
    state: Mutex<State>,
    arrived: Condvar,
}

impl Inbox {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn push(&self, event: Event) {
        let mut state = self.lock();
        // A request that has not been started on is answered at once, however long the work in hand takes.
        state.waiting.retain(|waiting| match waiting {
            Event::Message(Message::Request(request)) if cancels(&event, &request.id) => {
                transport::send(unwanted(request.id.clone(), ErrorCode::RequestCanceled).into());
                false
            }
            _ => true,
        });
        state.interruption = state.interruption.or(state.work.ended_by(&event));
        memory::set_interrupted(state.interruption.is_some());
        if !matches!((&event, state.waiting.back()), (Event::FilesChanged, Some(Event::FilesChanged))) {
            state.waiting.push_back(event);
        }
        self.arrived.notify_one();
    }

    /// Waits for an event, unless there is something to check meanwhile.
    pub(super) fn next(&self, has_backlog: bool) -> Event {
        let is_empty = |state: &mut State| state.waiting.is_empty() && !has_backlog;
        let mut state = self.arrived.wait_while(self.lock(), is_empty).unwrap_or_else(PoisonError::into_inner);
        let event = state.waiting.pop_front().unwrap_or(Event::Idle);
        state.work = match &event {
            Event::Idle => Work::Checking,
            Event::Message(Message::Request(request)) => Work::Answering(request.id.clone()),
            _ => Work::Brief,
        };
        state.interruption = state.waiting.iter().find_map(|later| state.work.ended_by(later));
        memory::set_interrupted(state.interruption.is_some());
        event
    }

    /// Why the work in hand has been interrupted, if it has.
    pub(super) fn interruption(&self) -> Option<ErrorCode> {
        self.lock().interruption
    }
}
