//! An interpreter for PL460, a small subset of Scheme: one or more functions, and then one call.
//!
//! ```text
//! cargo run --example scheme -- examples/scheme/tour.scm
//! ```
//!
//! To `define`, `display` and `newline` it adds `if`, `and`, `or`, and the functions in
//! `builtins.rs`. The exit status is 65 after a static error, 70 after a run-time error, and 2 for
//! bad usage or an unreadable file.

mod ast;
mod builtins;
#[path = "../common/file.rs"]
mod file;
mod interpreter;
mod parser;
mod value;

use file::Failure;
use interpreter::Stop;
use parser::Parser;
use std::io::Write;
use std::process::ExitCode;
use std::thread;

const STATIC_ERROR: u8 = 65;
const RUN_TIME_ERROR: u8 = 70;

fn main() -> ExitCode {
    // A call in Scheme is a call in Rust, and the main thread has too little stack for deep ones.
    let builder = thread::Builder::new().stack_size(interpreter::STACK_SIZE);
    let worker = builder.spawn(|| file::process_file(STATIC_ERROR, run));
    worker.expect("there is memory for the stack").join().expect("the interpreter does not panic")
}

fn run(name: &str, text: &str, output: &mut dyn Write) -> Result<(), Failure> {
    let program = Parser::default().parse_program(text).map_err(|error| Failure::Input {
        status: STATIC_ERROR,
        message: error.render(name, text),
    })?;
    interpreter::run(&program, output).map_err(|stop| match stop {
        Stop::Output(error) => Failure::Io(error),
        Stop::Fault(at, cause) => {
            let message = format!("run-time {}", at.render(name, text, cause));
            Failure::Input { status: RUN_TIME_ERROR, message }
        }
    })
}
