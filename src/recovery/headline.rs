//! Says what a repair did, at the front of its error's message.

use super::wording::{labels_within, word};
use crate::error::{ErrorKind, Headline, Message, Report, Strategy};
use alloc::string::String;
use alloc::{format, vec::Vec};
use grammar_tables::TokenKind;
use grammar_tables::vocabulary::{PackedVocabulary, TokenClass};

/// The most tokens that a headline names on each side.
pub(super) const NAMED: usize = 8;

/// A repair, as far as its message needs it.
pub(super) struct Change<'c> {
    pub inserted: &'c [TokenKind],
    /// The first few deleted tokens, in words.
    pub deleted: &'c [String],
    /// How many were deleted in all.
    pub deletions: usize,
    /// Whether the token at fault is one of them.
    pub deletes_found: bool,
    /// The tokens on either side of the error.
    pub between: [TokenKind; 2],
    pub expected: &'c [TokenKind],
}

impl Change<'_> {
    pub fn announce(
        &self,
        vocabulary: &PackedVocabulary<'_>,
        strategy: Strategy,
        report: &mut Report,
    ) {
        let Message::Syntax(message) = &mut report.message else { return };
        if strategy == Strategy::SkipAhead {
            message.skipped = Some(self.deletions);
            return;
        }
        let inserted = || {
            let named = self.inserted.iter().take(NAMED).map(|&kind| word(vocabulary, kind));
            list(&named.collect::<Vec<_>>(), self.inserted.len(), " then ")
        };
        let deleted: Vec<_> = self.deleted.iter().map(String::as_str).collect();
        let deleted = list(&deleted, self.deletions, " ");
        let is_invalid = report.kind == ErrorKind::InvalidToken && self.deletes_found;
        let deleted = if is_invalid { deleted } else { format!("unexpected {deleted}") };
        message.headline = Some(match (self.inserted, self.deletions) {
            (&[only], 0) => Headline::Missing(self.role(vocabulary, only)),
            (_, 0) => Headline::Edits(format!("missing {}", inserted())),
            ([], _) => Headline::Edits(deleted),
            _ if self.deletes_found => {
                Headline::Edits(format!("{deleted}, read as {}", inserted()))
            }
            _ => Headline::Edits(format!("missing {}, then {deleted}", inserted())),
        });
        if self.deletes_found {
            message.found = None;
        }
    }

    /// What to call an inserted token, which may be just one of several that would have done.
    fn role(&self, vocabulary: &PackedVocabulary<'_>, kind: TokenKind) -> &'static str {
        let labels = labels_within(vocabulary, self.expected);
        if let Some(label) = labels.iter().rfind(|label| label.first().any(|first| first == kind)) {
            return label.name;
        }
        let is_operator =
            |&kind: &TokenKind| vocabulary.terminal(kind).class == TokenClass::Operator;
        let operators = self.expected.iter().filter(|kind| is_operator(kind)).count();
        let terminal = vocabulary.terminal(kind);
        match terminal.class {
            _ if terminal.label.is_some() || self.expected.len() == 1 => word(vocabulary, kind),
            TokenClass::Operator if operators > 1 => "operator",
            TokenClass::Named if self.between.iter().any(is_operator) => "operand",
            _ => terminal.name,
        }
    }
}

/// The first `words` of `count`.
fn list(words: &[&str], count: usize, between: &str) -> String {
    match count - words.len() {
        0 => words.join(between),
        more => format!("{} and {more} more", words.join(between)),
    }
}
