//! Headless Chromium, driven by its DevTools protocol over a pair of pipes.

use serde_json::{Value, json};
use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdin, ChildStdout, Command, Stdio};
use std::time::Duration;
use tempfile::TempDir;

/// The arguments that start Chromium with no window, no network of its own, and an empty profile.
pub fn arguments(directory: &Path) -> Vec<String> {
    let flags = "--headless --disable-gpu --disable-quic --no-first-run \
        --disable-background-networking --disable-component-update --disable-sync";
    let mut arguments: Vec<String> = flags.split(' ').map(String::from).collect();
    // Chromium refuses to start as root with its sandbox on.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&directory.metadata().unwrap()) == 0 {
        arguments.push("--no-sandbox".into());
    }
    arguments.push(format!("--user-data-dir={}", directory.join("profile").display()));
    arguments
}

pub struct Browser {
    process: Child,
    commands: ChildStdin,
    replies: BufReader<ChildStdout>,
    /// Says which tab a command is for.
    session: Option<Value>,
    _directory: TempDir,
}

impl Browser {
    pub fn open(url: &str) -> Self {
        let directory = tempfile::tempdir().unwrap();
        // Chromium wants the pipes as descriptors 3 and 4.
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"exec chromium --remote-debugging-pipe "$@" 3<&0 4>&1 >&2"#, "sh"]);
        shell.args(arguments(directory.path())).arg("--window-size=1440,1000");
        let mut process = shell
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::null())
            .spawn()
            .unwrap();
        let (commands, replies) = (process.stdin.take().unwrap(), process.stdout.take().unwrap());
        let replies = BufReader::new(replies);
        let mut browser = Self { process, commands, replies, session: None, _directory: directory };
        let tab = browser.call("Target.createTarget", json!({"url": "about:blank"}));
        let attach = json!({"targetId": tab["targetId"], "flatten": true});
        browser.session = Some(browser.call("Target.attachToTarget", attach)["sessionId"].take());
        browser.call("Runtime.enable", json!({}));
        browser.call("Page.navigate", json!({"url": url}));
        browser
    }

    /// Runs a command. An exception that the page has thrown meanwhile fails the test.
    fn call(&mut self, method: &str, parameters: Value) -> Value {
        let mut command = json!({"id": 1, "method": method, "params": parameters});
        self.session.iter().for_each(|session| command["sessionId"] = session.clone());
        write!(self.commands, "{command}\0").unwrap();
        loop {
            let mut bytes = Vec::new();
            self.replies.read_until(0, &mut bytes).unwrap();
            bytes.pop().expect("Chromium runs");
            let mut message: Value = serde_json::from_slice(&bytes).unwrap();
            let is_failure =
                message["method"] == "Runtime.exceptionThrown" || message["error"].is_object();
            assert!(!is_failure, "{method}: {message}");
            if message["id"] == 1 {
                return message["result"].take();
            }
        }
    }

    fn evaluate(&mut self, script: &str) -> Value {
        let parameters = json!({"expression": script, "returnByValue": true});
        self.call("Runtime.evaluate", parameters)["result"]["value"].take()
    }

    /// The text of each element that `selector` finds, with `|` between them.
    pub fn text(&mut self, selector: &str) -> String {
        let all = format!("[...document.querySelectorAll({})]", json!(selector));
        let text = self.evaluate(&format!("{all}.map(it => it.value || it.textContent).join('|')"));
        text.as_str().unwrap_or_default().into()
    }

    /// Waits until that [text](Self::text) has `wanted` in it.
    #[track_caller]
    pub fn sees(&mut self, selector: &str, wanted: &str) {
        for _ in 0..600 {
            if self.text(selector).contains(wanted) {
                return;
            }
            std::thread::sleep(Duration::from_millis(50));
        }
        panic!("`{selector}` has no `{wanted}`, but `{}`", self.text(selector));
    }

    /// Clicks with the mouse, so on whatever lies on top in the middle of the element.
    pub fn click(&mut self, selector: &str) {
        let middle = self.evaluate(&format!(
            "{{ const it = document.querySelector({});
                it.scrollIntoView({{block: 'center', inline: 'center'}});
                const box = it.getBoundingClientRect();
                [box.x + box.width / 2, box.y + box.height / 2] }}",
            json!(selector)
        ));
        assert!(middle.is_array(), "there is no `{selector}`");
        for event in ["mousePressed", "mouseReleased"] {
            let (x, y) = (&middle[0], &middle[1]);
            let click = json!({"type": event, "x": x, "y": y, "button": "left", "clickCount": 1});
            self.call("Input.dispatchMouseEvent", click);
        }
    }

    /// Types over all the text in the field with this label.
    pub fn fill(&mut self, label: &str, text: &str) {
        self.click(&format!("[aria-label='{label}']"));
        self.evaluate("document.activeElement.select()");
        self.call("Input.insertText", json!({"text": text}));
    }

    /// Picks an option from the menu with this label.
    pub fn choose(&mut self, label: &str, option: &str) {
        let chosen = self.evaluate(&format!(
            "{{ const menu = document.querySelector(\"[aria-label='{label}']\");
                menu.value = '{option}'; menu.dispatchEvent(new Event('change')); menu.value }}"
        ));
        assert_eq!(chosen, option);
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        _ = write!(self.commands, "{}\0", json!({"id": 1, "method": "Browser.close"}));
        _ = self.process.wait();
    }
}
