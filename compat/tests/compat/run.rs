//! Runs an example, and checks what it did.

use std::io::Write;
use std::process::{Command, Stdio};
use std::thread;

pub struct Ran {
    /// There is none after a signal, such as that of a stack overflow.
    status: Option<i32>,
    stdout: String,
    stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stdout, &*self.stderr), (Some(0), stdout, ""));
    }

    /// `messages` are parts of standard error, in order.
    #[track_caller]
    pub fn exits(&self, status: i32, stdout: &str, messages: &[&str]) {
        assert_eq!((self.status, &*self.stdout), (Some(status), stdout), "{}", self.stderr);
        let mut rest = &*self.stderr;
        for message in messages {
            let found = rest.split_once(message);
            rest = found.unwrap_or_else(|| panic!("no {message:?} in:\n{}", self.stderr)).1;
        }
    }
}

/// Paths in `arguments` are relative to the release's examples.
pub fn run(binary: &str, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    let mut child = Command::new(binary)
        .current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/release/examples"))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let (mut pipe, stdin) = (child.stdin.take().unwrap(), stdin.as_ref());
    let output = thread::scope(|scope| {
        // A program may end before it has read everything.
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
    Ran { status: output.status.code(), stdout, stderr }
}
