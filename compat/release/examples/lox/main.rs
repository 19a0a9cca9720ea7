//! A tree-walking interpreter for Lox, the language of Robert Nystrom's *Crafting Interpreters*.
//!
//! ```text
//! cargo run --example lox -- examples/lox/tour.lox
//! cargo run --example lox
//! ```
//!
//! With no file it reads from a prompt. The exit status is 65 after a static error, 70 after a
//! run-time error, and 2 for bad usage or an unreadable file. The grammar is in `parser.rs`.

mod ast;
mod interpreter;
mod parser;
mod resolver;
mod session;
mod source;
mod value;

use session::Status;
use std::io::{self, ErrorKind};
use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs, thread};

fn main() -> ExitCode {
    // A call in Lox is a call in Rust, and the main thread has too little stack for deep recursion.
    let worker = thread::Builder::new().stack_size(interpreter::STACK_SIZE).spawn(run);
    match worker.and_then(|worker| worker.join().expect("the interpreter does not panic")) {
        Ok(status) => ExitCode::from(status as u8),
        Err(error) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::from(2)
        }
    }
}

fn run() -> io::Result<Status> {
    match &env::args_os().skip(1).map(PathBuf::from).collect::<Vec<_>>()[..] {
        [] => session::run_prompt(),
        [path] => {
            let name = path.display().to_string();
            let unreadable = |error| io::Error::other(format!("cannot read {name}: {error}"));
            let bytes = fs::read(path).map_err(unreadable)?;
            session::run_file(name, bytes)
        }
        _ => Err(io::Error::other("usage: lox [FILE]")),
    }
}
