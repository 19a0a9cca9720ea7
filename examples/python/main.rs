//! Parses Python 3.11.
//!
//! ```text
//! cargo run --example python -- FILE            each statement, expression and pattern, with its place
//! cargo run --example python -- --values FILE   each of them with its value, those in f-strings too
//! cargo run --example python -- --tree FILE     the concrete syntax tree
//! cargo run --example python -- --check FILE..  only the errors
//! ```
//!
//! A place is the line and column of a start and of an end, counted as CPython's `ast` counts them.
//! `-` is standard input. The exit status is 1 if a file is invalid, and 2 for bad usage or an
//! unreadable file.

mod encoding;
#[path = "../common/input.rs"]
mod input;
mod listing;
#[expect(dead_code, reason = "the tree holds more than is printed")]
mod syntax;
mod walk;

use grammar::LineIndex;
use std::env;
use std::ffi::OsString;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

const USAGE: &str = "usage: python [--values | --tree] FILE\n       python --check FILE..";

#[derive(Clone, Copy)]
enum Output {
    Places,
    Values,
    Tree,
    Nothing,
}

/// From the best to the worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Valid = 0,
    Invalid = 1,
    Trouble = 2,
}

fn main() -> ExitCode {
    let arguments: Vec<OsString> = env::args_os().skip(1).collect();
    let is_option =
        |argument: &OsString| argument != "-" && argument.as_encoded_bytes().starts_with(b"-");
    let (output, paths) = match &arguments[..] {
        [option, paths @ ..] if option == "--check" && !paths.is_empty() => {
            (Output::Nothing, paths)
        }
        [option, _] if option == "--values" => (Output::Values, &arguments[1..]),
        [option, _] if option == "--tree" => (Output::Tree, &arguments[1..]),
        [path] if !is_option(path) => (Output::Places, &arguments[..]),
        _ => {
            complain(USAGE);
            return ExitCode::from(Status::Trouble as u8);
        }
    };
    let worst = paths.iter().map(|path| process(Path::new(path), output)).max();
    ExitCode::from(worst.unwrap_or(Status::Valid) as u8)
}

fn process(path: &Path, output: Output) -> Status {
    let name = path.display().to_string();
    let bytes = match input::read(path) {
        Ok(bytes) => bytes,
        Err(error) => {
            complain(&format!("cannot read {name}: {error}"));
            return Status::Trouble;
        }
    };
    let text = match encoding::decode(&bytes) {
        Ok(text) => text,
        Err(fault) => {
            complain(&format!("error: {name} {fault}"));
            return Status::Invalid;
        }
    };
    // Recovery reads a text twice, so it is kept for those that need it.
    let Ok(module) = syntax::parse(&text) else {
        let lines = LineIndex::new(&text);
        for error in syntax::recover(&text).errors {
            complain(&lines.render_error(&error, &name));
        }
        return Status::Invalid;
    };
    let mut stdout = BufWriter::new(io::stdout().lock());
    let written = match output {
        Output::Places => listing::places(&module, &text, &mut stdout),
        Output::Values => listing::values(&module, &mut stdout),
        Output::Tree => {
            syntax::concrete_tree(&text).iter().try_for_each(|tree| writeln!(stdout, "{tree}"))
        }
        Output::Nothing => Ok(()),
    };
    match written.and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            complain(&error.to_string());
            Status::Trouble
        }
        _ => Status::Valid,
    }
}

fn complain(message: &str) {
    _ = writeln!(io::stderr(), "{message}");
}
