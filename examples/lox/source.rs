//! The text of a program, and messages about places in it.

use grammar::{LineIndex, Span};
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
    /// Prints each fault with its line and a caret, in the order of the text. `stage` goes before
    /// the word "error".
    pub fn report(&self, stage: &str, mut faults: Vec<Fault>) {
        faults.sort_by_key(|fault| fault.at.start);
        let lines = LineIndex::new(&self.text).starting_at_line(self.first_line);
        let mut stderr = BufWriter::new(io::stderr().lock());
        for Fault { at, message } in faults {
            // If nobody reads the messages, the exit status still tells.
            _ = writeln!(stderr, "{stage}{}", lines.render(at, &self.name, message));
        }
    }
}
