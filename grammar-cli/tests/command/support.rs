//! Runs the command in a scratch directory.

use std::process::{Command, Output, Stdio};

pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        let status = output.status.code().unwrap();
        Self { status, stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Run {
    /// All that the user sees, for a snapshot.
    pub fn shown(&self) -> String {
        format!("{}{}[exit {}]", self.stderr, self.stdout, self.status)
    }

    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|_| panic!("{}", self.shown()))
    }
}

pub fn command() -> Command {
    Command::new(env!("CARGO_BIN_EXE_grammar"))
}

/// Runs `grammar ARGS` among `files`. The one named `-` is its standard input.
pub fn run_among(files: &[(&str, &[u8])], args: &[&str]) -> Run {
    let directory = tempfile::tempdir().unwrap();
    for (name, bytes) in files {
        let path = directory.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, bytes).unwrap();
    }
    let stdin = std::fs::File::open(directory.path().join("-")).map_or(Stdio::null(), Stdio::from);
    command().args(args).current_dir(&directory).stdin(stdin).output().unwrap().into()
}

/// Runs `grammar SUBCOMMAND NAME OPTIONS` on a file with that name and text.
pub fn run(subcommand: &str, (name, text): (&str, &str), options: &[&str]) -> Run {
    run_among(&[(name, text.as_bytes())], &[&[subcommand, name], options].concat())
}
