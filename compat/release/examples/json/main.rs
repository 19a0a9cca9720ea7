//! Reads a JSON document (RFC 8259) and prints it as compact JSON.
//!
//! ```text
//! cargo run --example json -- examples/json/sample.json
//! ```
//!
//! The exit status is 1 if the document is invalid, and 2 for bad usage or an unreadable file.

#[path = "../common/file.rs"]
mod file;
mod parser;
mod string;
mod value;

use file::Failure;
use parser::Json;
use std::process::ExitCode;

const INVALID: u8 = 1;

fn main() -> ExitCode {
    file::process_file(INVALID, |name, text, output| match Json.parse_value(text) {
        Ok(value) => Ok(writeln!(output, "{value}")?),
        Err(error) => Err(Failure::Input { status: INVALID, message: error.render(name, text) }),
    })
}
