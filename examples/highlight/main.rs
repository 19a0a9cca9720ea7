//! What an editor does with a Lox program that is being typed: colours it, and offers completions.
//!
//! ```text
//! cargo run --example highlight -- examples/highlight/broken.lox
//! cargo run --example highlight -- examples/highlight/broken.lox 136
//! ```
//!
//! The first prints the file in colour, and its syntax errors. The second lists what could be typed
//! at that byte offset. The exit status is 2 for bad usage or an unreadable file, and otherwise 0,
//! however broken the program is. The grammar is that of the `lox` example.

#[allow(dead_code, reason = "no action runs")]
#[path = "../lox/ast.rs"]
mod ast;
#[path = "../lox/parser.rs"]
mod parser;
mod style;

use parser::Parser;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{env, fs};

const USAGE: &str = "usage: highlight FILE [OFFSET]";

fn main() -> ExitCode {
    match run() {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
        _ => ExitCode::SUCCESS,
    }
}

fn run() -> io::Result<()> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let (path, offset) = match &arguments[..] {
        [path] if path != "--help" && path != "-h" => (Path::new(path), None),
        [path, offset] => (Path::new(path), Some(offset.to_string_lossy())),
        _ => return Err(io::Error::other(USAGE)),
    };
    let name = path.display().to_string();
    let text = if name == "-" { io::read_to_string(io::stdin()) } else { fs::read_to_string(path) };
    let text = text.map_err(|error| io::Error::other(format!("cannot read {name}: {error}")))?;
    let Some(offset) = offset else { return colour(&name, &text) };
    match offset.parse().ok().and_then(|offset| text.get(..offset)) {
        Some(before) => complete(before),
        None => {
            Err(io::Error::other(format!("no character of {name} starts at {offset}\n{USAGE}")))
        }
    }
}

/// The leaves of the tree are the whole text, so printing each in its style prints the file.
fn colour(name: &str, text: &str) -> io::Result<()> {
    let (tree, errors) = Parser.syntax_program(text);
    let mut stdout = BufWriter::new(io::stdout().lock());
    for (piece, style) in style::styled(&tree) {
        match style {
            Some(style) => write!(stdout, "\x1b[{}m{piece}\x1b[0m", style.code())?,
            None => write!(stdout, "{piece}")?,
        }
    }
    stdout.flush()?;
    let mut stderr = BufWriter::new(io::stderr().lock());
    errors.iter().try_for_each(|error| writeln!(stderr, "{}", error.render(name, text)))
}

/// Lists the tokens that could follow the text before the cursor.
fn complete(before: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    Parser.expected_program(before).iter().try_for_each(|token| writeln!(stdout, "{token}"))
}
