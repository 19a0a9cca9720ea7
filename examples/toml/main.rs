//! Reads a TOML 1.0 document and prints it as JSON.
//!
//! ```text
//! cargo run --example toml -- examples/toml/sample.toml
//! ```
//!
//! Tables become objects and arrays stay arrays. Any other value is `{"type": .., "value": ..}`.
//! The exit status is 1 if the document is invalid, and 2 for bad usage or an unreadable file.

mod builder;
mod datetime;
mod document;
#[path = "../common/file.rs"]
mod file;
mod json;
mod parser;
mod scalar;

use file::Failure;
use json::Json;
use std::process::ExitCode;

const INVALID: u8 = 1;

fn main() -> ExitCode {
    file::process_file(INVALID, |name, text, output| match parser::parse(text) {
        Ok(document) => Ok(writeln!(output, "{}", Json(&document))?),
        Err(error) => Err(Failure::Input { status: INVALID, message: error.render(name, text) }),
    })
}
