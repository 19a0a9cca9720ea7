//! The language server: the protocol around [`grammar_tools::ide`].
//!
//! One thread reads messages, and [`checker`]'s threads find diagnostics. The main thread answers
//! requests, which need only names and so never wait for an automaton, and does all the writing.

mod capabilities;
mod checker;
mod convert;
mod document;
mod publish;
mod requests;
mod transport;
mod uri;

use crate::failure::{Failure, Outcome};
use crate::output::Out;
use capabilities::Client;
use checker::{Checker, Finished};
use document::Document;
use grammar_tools::ide::Workspace;
use lsp_server::{ErrorCode, Message, Notification, Request, RequestId, Response};
use lsp_types::notification::{self as notices, Notification as _};
use lsp_types::request::{self, Request as _};
use serde_json::{Value, json};
use std::collections::{BTreeMap, VecDeque};
use std::io;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::{self, Sender};
use transport::Malformed;

/// What the client is told after a panic, whose message goes to standard error.
const FAULT: &str = "the grammar server has a fault; its log says more";

/// What wakes the main thread.
enum Event {
    Received(Result<Message, Malformed>),
    Checked(Box<Finished>),
    EndOfInput,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Phase {
    Starting,
    Running,
    ShutDown,
}

struct Server<'a> {
    out: &'a mut Out,
    phase: Phase,
    client: Client,
    workspace: Workspace,
    /// By the workspace's spelling of their paths.
    documents: BTreeMap<PathBuf, Document>,
    checker: Checker,
    published: publish::Published,
    /// The events that have arrived, and are still to be handled.
    queue: VecDeque<Event>,
}

/// Why a request has no result.
struct Refusal {
    code: ErrorCode,
    message: String,
}

impl Refusal {
    fn new(code: ErrorCode, message: impl ToString) -> Self {
        Self { code, message: message.to_string() }
    }
}

/// Serves one client, until it says `exit` or its input ends.
pub fn serve(out: &mut Out) -> Outcome {
    let (sender, events) = mpsc::channel();
    let mut server = Server::new(out, sender.clone());
    // It is never joined: it may be waiting for input that will not come.
    std::thread::spawn(move || {
        let mut input = io::stdin().lock();
        while let Some(message) = transport::read(&mut input) {
            _ = sender.send(Event::Received(message));
        }
        _ = sender.send(Event::EndOfInput);
    });
    loop {
        server.queue.extend(events.try_iter());
        match server.queue.pop_front().or_else(|| events.recv().ok()) {
            Some(Event::Received(Ok(Message::Request(request)))) => server.answer(request)?,
            Some(Event::Received(Ok(Message::Notification(notification)))) => {
                if notification.method == notices::Exit::METHOD {
                    break;
                }
                server.heed(notification)?;
            }
            Some(Event::Received(Ok(Message::Response(_)))) => {}
            Some(Event::Received(Err(malformed))) => malformed.answer(server.out)?,
            Some(Event::Checked(finished)) => server.finish_check(*finished)?,
            Some(Event::EndOfInput) | None => break,
        }
    }
    // The protocol asks for status 1 without a `shutdown`.
    if server.phase == Phase::ShutDown { Ok(()) } else { Err(Failure::Reported) }
}

impl<'a> Server<'a> {
    fn new(out: &'a mut Out, events: Sender<Event>) -> Self {
        Self {
            out,
            phase: Phase::Starting,
            client: Client::default(),
            workspace: Workspace::default(),
            documents: BTreeMap::new(),
            checker: Checker::start(move |finished| {
                _ = events.send(Event::Checked(Box::new(finished)))
            }),
            published: publish::Published::default(),
            queue: VecDeque::new(),
        }
    }

    fn answer(&mut self, Request { id, method, params }: Request) -> io::Result<()> {
        let result = match (self.phase, &*method) {
            (Phase::Starting, request::Initialize::METHOD) => {
                self.client = Client::new(&params);
                (self.workspace, self.phase) =
                    (Workspace::new(&self.client.folders), Phase::Running);
                Ok(capabilities::of_server(&self.client))
            }
            (Phase::Starting, _) => {
                Err(Refusal::new(ErrorCode::ServerNotInitialized, "`initialize` comes first"))
            }
            (Phase::ShutDown, _) | (_, request::Initialize::METHOD) => {
                Err(Refusal::new(ErrorCode::InvalidRequest, "it is too late for this request"))
            }
            (_, request::Shutdown::METHOD) => {
                self.phase = Phase::ShutDown;
                Ok(Value::Null)
            }
            _ => match self.staleness(&id, &method, &params) {
                Some(refusal) => Err(refusal),
                None => catch_unwind(AssertUnwindSafe(|| self.handle(&method, params)))
                    .unwrap_or_else(|_| Err(Refusal::new(ErrorCode::InternalError, FAULT))),
            },
        };
        Message::from(match result {
            Ok(value) => Response::new_ok(id, value),
            Err(Refusal { code, message }) => Response::new_err(id, code as i32, message),
        })
        .write(self.out)
    }

    /// Whether a message that is already waiting makes a request pointless.
    fn staleness(&self, id: &RequestId, method: &str, params: &Value) -> Option<Refusal> {
        let document = |params: &Value| params.pointer("/textDocument/uri").cloned();
        self.queue.iter().find_map(|event| {
            let Event::Received(Ok(Message::Notification(later))) = event else { return None };
            match &*later.method {
                notices::Cancel::METHOD if later.params["id"] == json!(id) => {
                    Some(Refusal::new(ErrorCode::RequestCanceled, "the request was cancelled"))
                }
                // Clients ask for these on each keystroke, and ask again after this answer.
                notices::DidChangeTextDocument::METHOD
                    if method == request::SemanticTokensFullRequest::METHOD
                        && document(&later.params) == document(params) =>
                {
                    Some(Refusal::new(ErrorCode::ContentModified, "the text has changed"))
                }
                _ => None,
            }
        })
    }

    /// A notification has no answer, so one that makes no sense is passed over.
    fn heed(&mut self, Notification { method, params }: Notification) -> io::Result<()> {
        use serde_json::from_value;
        match &*method {
            _ if self.phase != Phase::Running => {}
            notices::DidOpenTextDocument::METHOD => _ = from_value(params).map(|it| self.open(it)),
            notices::DidChangeTextDocument::METHOD => {
                _ = from_value(params).map(|it| self.change(it))
            }
            notices::DidCloseTextDocument::METHOD => {
                return from_value(params).map_or(Ok(()), |it| self.close(it));
            }
            notices::DidChangeWatchedFiles::METHOD => self.disk_changed(),
            _ => {}
        }
        Ok(())
    }
}
