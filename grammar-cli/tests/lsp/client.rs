//! A client that waits for each answer.

use lsp_server::{Message, Notification, Request, Response, ResponseError};
use serde_json::{Value, json};
use std::collections::VecDeque;
use std::io::{BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;
use tempfile::TempDir;

/// Only so that a server that hangs fails its test.
const PATIENCE: Duration = Duration::from_secs(300);

pub struct Client {
    server: Child,
    /// An `Err` is a response with no id, which `lsp-server` cannot read.
    received: Receiver<Result<Message, String>>,
    /// The diagnostics that came while something else was awaited.
    published: VecDeque<Value>,
    pub unreadable: Vec<String>,
    pub folder: TempDir,
    last_id: i32,
}

impl Client {
    /// Starts the server, and says nothing to it.
    pub fn start() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_grammar"));
        let mut server =
            command.arg("lsp").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut output = BufReader::new(server.stdout.take().unwrap());
        let (sender, received) = mpsc::channel();
        std::thread::spawn(move || {
            while let Some(message) = Message::read(&mut output).transpose() {
                _ = sender.send(message.map_err(|error| error.to_string()));
            }
        });
        let folder = tempfile::Builder::new().prefix("é ").tempdir().unwrap();
        Self {
            server,
            received,
            published: VecDeque::new(),
            unreadable: Vec::new(),
            folder,
            last_id: 0,
        }
    }

    pub fn ready() -> Self {
        let mut client = Self::start();
        client.request("initialize", json!({"capabilities": {}})).unwrap();
        client.notify("initialized", json!({}));
        client
    }

    pub fn uri(&self, name: &str) -> String {
        let path = self.folder.path().canonicalize().unwrap().join(name);
        format!("file://{}", path.display()).replace("é ", "%C3%A9%20")
    }

    pub fn write(&mut self, bytes: &[u8]) {
        self.server.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.write(&frame(Notification::new(method.into(), params)));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Result<Value, ResponseError> {
        self.last_id += 1;
        self.write(&frame(Request::new(self.last_id.into(), method.into(), params)));
        let response = self.response();
        assert_eq!(response.id, self.last_id.into());
        response.response_result
    }

    pub fn response(&mut self) -> Response {
        loop {
            if let Some(response) = self.receive() {
                return response;
            }
        }
    }

    fn receive(&mut self) -> Option<Response> {
        match self.received.recv_timeout(PATIENCE).unwrap() {
            Ok(Message::Response(response)) => return Some(response),
            Ok(Message::Notification(notification)) => {
                self.published.push_back(notification.params)
            }
            Ok(request) => panic!("{request:?}"),
            Err(text) => self.unreadable.push(text),
        }
        None
    }

    /// Asks about a line and a column of a file, with `more` parameters.
    pub fn ask(
        &mut self,
        method: &str,
        name: &str,
        [line, column]: [u32; 2],
        mut more: Value,
    ) -> Value {
        more["textDocument"] = json!({"uri": self.uri(name)});
        more["position"] = json!({"line": line, "character": column});
        self.request(&format!("textDocument/{method}"), more).unwrap()
    }

    pub fn open(&mut self, name: &str, text: &str) {
        let item = json!({"uri": self.uri(name), "languageId": "", "version": 0, "text": text});
        self.notify("textDocument/didOpen", json!({"textDocument": item}));
    }

    pub fn change(&mut self, name: &str, version: i32, changes: Value) {
        let document = json!({"uri": self.uri(name), "version": version});
        self.notify(
            "textDocument/didChange",
            json!({"textDocument": document, "contentChanges": changes}),
        );
    }

    /// The next that is published for a file.
    pub fn publication(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        loop {
            if let Some(at) = self.published.iter().position(|params| params["uri"] == uri) {
                return self.published.remove(at).unwrap();
            }
            assert!(self.receive().is_none());
        }
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        self.publication(name)["diagnostics"].as_array().unwrap().clone()
    }

    /// Ends the server's input, and gives its exit status.
    pub fn status(mut self) -> Option<i32> {
        self.server.wait().unwrap().code()
    }
}

impl Drop for Client {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

pub fn frame(message: impl Into<Message>) -> Vec<u8> {
    let mut bytes = Vec::new();
    message.into().write(&mut bytes).unwrap();
    bytes
}

pub fn range(start: [u32; 2], end: [u32; 2]) -> Value {
    let position = |[line, character]: [u32; 2]| json!({"line": line, "character": character});
    json!({"start": position(start), "end": position(end)})
}
