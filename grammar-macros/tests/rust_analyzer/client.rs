//! As much of an editor as it takes to ask rust-analyzer about one file.

use lsp_server::{Message, Notification, Request, Response};
use serde_json::{Value, json};
use std::io::BufReader;
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};

/// Marks the cursor in the snippets that say where to ask.
const CURSOR: char = '‸';
/// The protocol's codes for a request that an edit overtook, and that is to be sent again.
const OVERTAKEN: [i32; 2] = [-32801, -32802];

pub struct Editor {
    server: Child,
    to_server: ChildStdin,
    from_server: BufReader<ChildStdout>,
    uri: String,
    /// What the file has on disk. Each edit starts from this.
    saved: String,
    text: String,
    /// Numbers both the requests and the versions of the text.
    counter: i32,
}

impl Editor {
    /// Opens `file` of the package at `root`, and waits until that is loaded.
    pub fn open(root: &Path, file: &str) -> Self {
        let program = std::env::var_os("RUST_ANALYZER").unwrap_or("rust-analyzer".into());
        let mut command = Command::new(program);
        command.current_dir(root).stdin(Stdio::piped()).stdout(Stdio::piped());
        let mut server = command.spawn().expect("rust-analyzer starts");
        let text = std::fs::read_to_string(root.join(file)).unwrap();
        let mut editor = Self {
            to_server: server.stdin.take().unwrap(),
            from_server: BufReader::new(server.stdout.take().unwrap()),
            server,
            uri: format!("file://{}", root.join(file).display()),
            saved: text.clone(),
            text,
            counter: 0,
        };
        let capabilities = json!({
            "general": {"positionEncodings": ["utf-8"]},
            "textDocument": {"diagnostic": {}},
            "experimental": {"serverStatusNotification": true},
        });
        editor.request(
            "initialize",
            json!({
                "rootUri": format!("file://{}", root.display()),
                "capabilities": capabilities,
                "initializationOptions": {"checkOnSave": false, "cachePriming": {"enable": false}},
            }),
        );
        editor.notify("initialized", json!({}));
        while !matches!(editor.receive(), Message::Notification(status) if status.params["quiescent"] == true)
        {
        }
        let document =
            json!({"uri": editor.uri, "languageId": "rust", "version": 0, "text": editor.text});
        editor.notify("textDocument/didOpen", json!({"textDocument": document}));
        editor
    }

    /// Undoes any earlier edit, then puts `new` in place of `old`.
    pub fn edit(&mut self, old: &str, new: &str) {
        assert!(self.saved.contains(old), "{old}");
        self.text = self.saved.replacen(old, &new.replace(CURSOR, ""), 1);
        self.counter += 1;
        let document = json!({"uri": self.uri, "version": self.counter});
        let change = json!({"textDocument": document, "contentChanges": [{"text": self.text}]});
        self.notify("textDocument/didChange", change);
    }

    /// Each error and warning, as the text that it is at and its message.
    pub fn diagnostics(&mut self) -> Vec<(String, String)> {
        let document = json!({"textDocument": {"uri": self.uri}});
        let report = self.request("textDocument/diagnostic", document);
        let items = list(&report["items"]).filter(|item| item["severity"].as_u64() <= Some(2));
        let message = |item: &Value| item["message"].as_str().unwrap().into();
        items.map(|item| (self.text[self.range(&item["range"])].into(), message(item))).collect()
    }

    pub fn hover(&mut self, snippet: &str) -> String {
        let hover = self.ask("hover", snippet, json!({}));
        hover["contents"]["value"].as_str().unwrap_or_default().into()
    }

    /// The lines that the name at the cursor is defined on.
    pub fn definitions(&mut self, snippet: &str) -> Vec<String> {
        let places = self.ask("definition", snippet, json!({}));
        self.lines(&places)
    }

    /// The lines that the name at the cursor is used on, one for each use.
    pub fn references(&mut self, snippet: &str) -> Vec<String> {
        let places =
            self.ask("references", snippet, json!({"context": {"includeDeclaration": false}}));
        self.lines(&places)
    }

    /// The text as it would be with the name at the cursor changed.
    pub fn renamed(&mut self, snippet: &str, name: &str) -> String {
        let answer = self.ask("rename", snippet, json!({"newName": name}));
        assert_eq!(list(&answer["documentChanges"]).count(), 1, "{answer}");
        let mut edits: Vec<_> = list(&answer["documentChanges"][0]["edits"]).collect();
        edits.sort_by_key(|edit| self.range(&edit["range"]).start);
        let mut text = self.text.clone();
        for edit in edits.into_iter().rev() {
            text.replace_range(self.range(&edit["range"]), edit["newText"].as_str().unwrap());
        }
        text
    }

    pub fn completions(&mut self, snippet: &str) -> Vec<String> {
        let answer = self.ask("completion", snippet, json!({}));
        // A label may go on after the name, as `push(…)` does.
        let labels = list(&answer["items"]).map(|item| item["label"].as_str().unwrap());
        labels.map(|label| label.split(['(', ' ']).next().unwrap().into()).collect()
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The processor time of the server and of its macro expander so far, where `/proc` tells it.
    pub fn cpu_seconds(&self) -> Option<f64> {
        const TICKS_PER_SECOND: f64 = 100.0;
        let (server, mut ticks) = (self.server.id().to_string(), 0.0);
        for process in std::fs::read_dir("/proc").ok()?.flatten() {
            let stat = std::fs::read_to_string(process.path().join("stat")).unwrap_or_default();
            let Some((_, after_name)) = stat.rsplit_once(") ") else { continue };
            let fields: Vec<&str> = after_name.split(' ').collect();
            let (parent, user, system) = (fields[1], fields[11], fields[12]);
            if process.file_name() == *server || parent == server {
                ticks += user.parse::<f64>().ok()? + system.parse::<f64>().ok()?;
            }
        }
        Some(ticks / TICKS_PER_SECOND)
    }

    /// Sends a request about the cursor in `snippet`, which is found in the text.
    fn ask(&mut self, method: &str, snippet: &str, mut parameters: Value) -> Value {
        let start = self.text.find(&snippet.replace(CURSOR, "")).expect(snippet);
        let before = &self.text[..start + snippet.find(CURSOR).unwrap()];
        let (line, column) =
            (before.matches('\n').count(), before.rsplit('\n').next().unwrap().len());
        parameters["textDocument"] = json!({"uri": self.uri});
        parameters["position"] = json!({"line": line, "character": column});
        self.request(&format!("textDocument/{method}"), parameters)
    }

    fn range(&self, range: &Value) -> std::ops::Range<usize> {
        let offset = |position: &Value| {
            let [line, column] =
                ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
            self.text.split_inclusive('\n').take(line).map(str::len).sum::<usize>() + column
        };
        offset(&range["start"])..offset(&range["end"])
    }

    /// The line of each place, in order. For one in another file, it is that file's name.
    fn lines(&self, places: &Value) -> Vec<String> {
        let mut places: Vec<_> = list(places).collect();
        places.sort_by_key(|place| place["range"]["start"]["line"].as_u64());
        let line = |place: &Value| match place["uri"].as_str().unwrap() {
            uri if uri != self.uri => uri.rsplit('/').next().unwrap().into(),
            _ => {
                let number = place["range"]["start"]["line"].as_u64().unwrap();
                self.text.lines().nth(number as usize).unwrap().trim().into()
            }
        };
        places.into_iter().map(line).collect()
    }

    fn request(&mut self, method: &str, parameters: Value) -> Value {
        loop {
            self.counter += 1;
            self.send(Request::new(self.counter.into(), method.into(), &parameters).into());
            let response = loop {
                if let Message::Response(response) = self.receive() {
                    break response;
                }
            };
            match response.response_result {
                Ok(result) => return result,
                Err(error) => {
                    assert!(OVERTAKEN.contains(&error.code), "{method}: {}", error.message)
                }
            }
        }
    }

    fn notify(&mut self, method: &str, parameters: Value) {
        self.send(Notification::new(method.into(), parameters).into());
    }

    fn send(&mut self, message: Message) {
        message.write(&mut self.to_server).unwrap();
    }

    fn receive(&mut self) -> Message {
        let message = Message::read(&mut self.from_server).unwrap().expect("the server runs");
        if let Message::Request(request) = &message {
            self.send(Response::new_ok(request.id.clone(), ()).into());
        }
        message
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        _ = self.server.kill();
        _ = self.server.wait();
    }
}

fn list(value: &Value) -> impl Iterator<Item = &Value> {
    value.as_array().into_iter().flatten()
}
