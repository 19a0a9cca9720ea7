//! An assembler whose labels may be used before they are defined, and a stack machine to run its code.
//!
//! ```text
//! $ cargo run --example assembler -- examples/assembler/factorials.asm
//! 1
//! 2
//! 6
//! 24
//! 120
//! ```
//!
//! A line holds labels (`name:`), then an instruction or `data`, then a comment (`; ..`), and each may
//! be left out. `machine.rs` lists the instructions. The exit status is 65 if the program does not
//! assemble, 70 if it fails while running, and 2 for bad usage or an unreadable file.

mod assemble;
#[path = "../common/file.rs"]
mod file;
mod machine;

use assemble::Assembler;
use file::Failure;
use machine::{Machine, Stop};
use std::process::ExitCode;

const STATIC_ERROR: u8 = 65;
const RUN_TIME_ERROR: u8 = 70;

fn main() -> ExitCode {
    file::process_file(STATIC_ERROR, |name, text, output| {
        let program = Assembler.parse_program(text).map_err(|error| Failure::Input {
            status: STATIC_ERROR,
            message: error.render(name, text),
        })?;
        Machine::new(program).run(output).map_err(|stop| match stop {
            Stop::Output(error) => Failure::Io(error),
            Stop::Fault { at, message } => Failure::Input {
                status: RUN_TIME_ERROR,
                message: format!("run-time {}", at.render(name, text, message)),
            },
        })
    })
}
