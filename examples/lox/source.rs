//! The text of a program, and messages about places in it.

use grammar::Span;
use std::io::{self, BufWriter, Write};

/// A file, or one entry at the prompt.
#[derive(Default)]
pub struct Source {
    pub name: String,
    pub first_line: usize,
    pub text: String,
}

/// Something wrong with a program.
pub struct Fault {
    pub at: Span,
    pub message: String,
}

impl Source {
    /// Prints each fault as `FILE:LINE:COLUMN: message`, in the order of the text.
    pub fn report(&self, mut faults: Vec<Fault>) {
        faults.sort_by_key(|fault| fault.at.start);
        let mut stderr = BufWriter::new(io::stderr().lock());
        let (mut offset, mut line, mut column) = (0, self.first_line, 1);
        for Fault { at, message } in faults {
            for (index, character) in self.text[offset..at.start].char_indices() {
                match character {
                    '\r' if self.text[offset + index..].starts_with("\r\n") => {}
                    '\n' | '\r' => (line, column) = (line + 1, 1),
                    '\u{feff}' => {}
                    _ => column += 1,
                }
            }
            offset = at.start;
            // If nobody reads the messages, the exit status still tells.
            _ = writeln!(stderr, "{}:{line}:{column}: {message}", self.name);
        }
    }
}
