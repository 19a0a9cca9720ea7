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

    /// For a grammar with no errors: the choices that `glr` cannot make as its author may think, or
    /// on another kind, each `#[prefer]`.
    pub(crate) fn choice_warnings(&self, examples: Examples) -> Vec<Diagnostic> {
        let (Some(parser), Some(written)) = (&self.parser, &self.written) else {
            return Vec::new();
        };
        let Some(automaton) = parser.generalised() else {
            let preferred = written.productions().iter().filter(|it| it.preference > 0);
            let message = "`#[prefer]` has no effect, since only `glr` chooses between two trees";
            return preferred.map(|it| Diagnostic::warning(it.loc, message)).collect();
        };
        let mut warnings = Vec::from_iter(parser.lost_precedence(automaton, &self.vocabulary));
        if examples == Examples::Search
            && let Some(found) = self.explain_conflicts(conflict::Options::default())
        {
            warnings.extend(found.diagnostics(&parser.bnf.grammar));
        }
        warnings
    }
}
