//! The runtime's errors as the command's diagnostics.

use super::SyntaxError;
use crate::Loaded;
use grammar::{Error, ErrorKind, Span};
use grammar_core::{Diagnostic, Loc};
use std::collections::HashMap;
use std::convert::Infallible;

/// `in_file` gives the file's spelling of each terminal, by the runtime's.
pub fn describe(
    error: &Error<Infallible>,
    text: &str,
    loaded: &Loaded,
    in_file: &HashMap<&'static str, &str>,
) -> SyntaxError {
    let loc = |span: Span| Loc::new(span.start, span.end);
    let mut diagnostic = Diagnostic::error(loc(error.span()), error.message().to_string());
    if let Some(opener) = error.opener() {
        diagnostic = diagnostic.with_related(loc(opener), "this is not closed");
    }
    if error.kind() == ErrorKind::InvalidToken && loaded.lexer.is_none() {
        diagnostic = diagnostic.with_note("input for this grammar is the names of its terminals");
    }
    let spelled = |names: &[&str]| names.iter().map(|name| in_file[name].into()).collect();
    let repair = error.repair().map(|repair| {
        diagnostic.notes.push(format!("recovery {repair}"));
        let deleted = repair.deleted().iter().map(|span| text[span.range()].into());
        (spelled(repair.inserted()), deleted.collect())
    });
    SyntaxError {
        diagnostic,
        expected: spelled(error.expected()),
        repair,
        is_ambiguity: error.kind() == ErrorKind::Ambiguous,
    }
}
