//! Runs an example on each of its kinds, and checks what it did.

use crate::build::{ROOT, SCRATCH, binaries};
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, process, thread};

pub const MILLION: usize = 1_000_000;

#[derive(Debug, PartialEq)]
pub struct Ran {
    /// There is none after a signal, such as that of a stack overflow.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    pub fn prints(&self, stdout: &str) {
        assert_eq!((self.status, &*self.stderr), (Some(0), ""));
        assert_eq!(self.stdout, stdout);
    }

    #[track_caller]
    pub fn fails(&self, status: i32, message: &str) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        assert!(self.stderr.contains(message), "no {message:?} in:\n{}", self.stderr);
    }
}

fn command(binary: &Path, arguments: &[&str]) -> Command {
    let mut command = Command::new(binary);
    command.current_dir(ROOT).args(arguments);
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn finish(command: &mut Command, stdin: &[u8]) -> Ran {
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = thread::scope(|scope| {
        // A program may end before it has read everything.
        scope.spawn(move || pipe.write_all(stdin));
        child.wait_with_output().unwrap()
    });
    let [stdout, stderr] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
    Ran { status: output.status.code(), stdout, stderr }
}

/// The result on each kind.
pub fn on_each_kind(example: &str, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Vec<Ran> {
    let run = |binary: &Path| finish(&mut command(binary, arguments), stdin.as_ref());
    binaries(example).iter().map(|binary| run(binary)).collect()
}

/// The result, which must be the same on every kind.
#[track_caller]
pub fn run(example: &str, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    agreed(on_each_kind(example, arguments, stdin))
}

/// The result on the kind that the example is written with.
pub fn as_written(example: &str, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Ran {
    finish(&mut command(&binaries(example)[0], arguments), stdin.as_ref())
}

/// The result when nobody reads standard output.
pub fn into_closed_pipe(example: &str, arguments: &[&str], stdin: &str) -> Ran {
    let (_, writer) = std::io::pipe().unwrap();
    finish(command(&binaries(example)[0], arguments).stdout(writer), stdin.as_bytes())
}

/// The result on each kind for a file with these contents, which messages then call `FILE`.
pub fn on_file(example: &str, contents: impl AsRef<[u8]>) -> Vec<Ran> {
    static NEXT: AtomicUsize = AtomicUsize::new(0);
    let path = format!("{SCRATCH}/{}-{}", process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
    fs::create_dir_all(SCRATCH).unwrap();
    fs::write(&path, contents).unwrap();
    let results = on_each_kind(example, &[&path], "");
    fs::remove_file(&path).unwrap();
    results
        .into_iter()
        .map(|ran| Ran { stderr: ran.stderr.replace(&path, "FILE"), ..ran })
        .collect()
}

#[track_caller]
pub fn agreed(mut results: Vec<Ran>) -> Ran {
    results.dedup();
    assert_eq!(results.len(), 1, "the kinds differ: {results:#?}");
    results.remove(0)
}

/// `1+1+...+1`
pub fn million_terms() -> String {
    "1+".repeat(MILLION - 1) + "1"
}
