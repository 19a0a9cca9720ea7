//! The error of any work that a grammar itself rules out.

use grammar_core::Diagnostic;

/// A fault of a grammar, at places in its [`Source`](crate::Source). It displays as its first error.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", first_error(.diagnostics))]
pub struct GrammarError {
    /// At least one error, and any warnings that were found with it.
    pub diagnostics: Vec<Diagnostic>,
}

impl From<Diagnostic> for GrammarError {
    fn from(error: Diagnostic) -> Self {
        Self { diagnostics: vec![error] }
    }
}

impl From<Vec<Diagnostic>> for GrammarError {
    fn from(diagnostics: Vec<Diagnostic>) -> Self {
        Self { diagnostics }
    }
}

pub(crate) fn first_error(diagnostics: &[Diagnostic]) -> &str {
    let first = diagnostics.iter().find(|diagnostic| diagnostic.is_error());
    first.map_or("the grammar has errors", |error| &error.message)
}
