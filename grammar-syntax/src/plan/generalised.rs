//! What is particular to `glr`, whose conflicts are no errors.

use super::{Parser, Recognizer};
use crate::analysis::{Analysis, Examples};
use grammar_core::lr::Automaton;
use grammar_core::{Diagnostic, LrKind, conflict};

impl Parser {
    /// The automaton, if the kind is `glr`.
    fn generalised(&self) -> Option<&Automaton> {
        match &self.recognizer {
            Recognizer::Lr(automaton) if automaton.kind() == LrKind::Glr => Some(automaton),
            _ => None,
        }
    }
}

impl Analysis {
    /// Whether the parser may have to read ahead, at a conflict or a soft keyword.
    pub fn looks_ahead(&self) -> bool {
        let automaton = self.parser.as_ref().and_then(Parser::generalised);
        automaton.is_some_and(|it| !it.conflicts().is_empty() || !self.vocabulary.soft.is_empty())
    }

    /// For a grammar with no errors: the ambiguities that a search finds, or on another kind than
    /// `glr`, each `#[prefer]`.
    pub(crate) fn choice_warnings(&self, examples: Examples) -> Vec<Diagnostic> {
        let (Some(parser), Some(written)) = (&self.parser, &self.written) else {
            return Vec::new();
        };
        if parser.generalised().is_none() {
            let preferred = written.productions().iter().filter(|it| it.preference > 0);
            let message = "`#[prefer]` has no effect, since only `glr` chooses between two trees";
            return preferred.map(|it| Diagnostic::warning(it.loc, message)).collect();
        }
        let how = conflict::Options::default();
        let explanation =
            (examples == Examples::Search).then(|| self.explain_conflicts(how)).flatten();
        explanation.map(|it| it.diagnostics(&parser.bnf.grammar)).unwrap_or_default()
    }
}
