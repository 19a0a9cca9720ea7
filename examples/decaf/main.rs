//! A one-pass compiler from a subset of Decaf to three-address atoms, and a machine to run them.
//!
//! ```text
//! cargo run --example decaf -- examples/decaf/factorial.decaf
//! ```
//!
//! It prints the atoms, an empty line, and the final value of each variable. Variables need no
//! declaration: they are 64-bit integers that start at 0. The exit status is 65 if the program does
//! not compile, 70 if it fails while running, and 2 for bad usage or an unreadable file.

mod atom;
#[path = "../common/file.rs"]
mod file;
mod machine;
mod program;
mod translate;

use file::Failure;
use program::Program;
use std::process::ExitCode;

const STATIC_ERROR: u8 = 65;
const RUN_TIME_ERROR: u8 = 70;

fn main() -> ExitCode {
    file::process_file(STATIC_ERROR, |name, text, output| {
        let mut program = Program::default();
        program.parse_statements(text).map_err(|error| Failure::Input {
            status: STATIC_ERROR,
            message: error.render(name, text),
        })?;
        for atom in &program.atoms {
            writeln!(output, "{atom}")?;
        }
        writeln!(output)?;
        output.flush()?;

        let values = machine::run(&program).map_err(|fault| Failure::Input {
            status: RUN_TIME_ERROR,
            message: format!("run-time {}", fault.at.render(name, text, fault.message)),
        })?;
        for (variable, &cell) in &program.variables {
            writeln!(output, "{variable} = {}", values[cell])?;
        }
        Ok(())
    })
}
