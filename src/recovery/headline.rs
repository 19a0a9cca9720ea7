//! Says what a repair did, in its error's message.

use super::wording::{labels_within, word};
use crate::error::{ErrorKind, Message, Report, Strategy};
use alloc::string::String;
use alloc::{format, vec::Vec};
use grammar_tables::TokenKind;
use grammar_tables::vocabulary::{PackedVocabulary, TokenClass};

/// The most tokens that a message names on each side of an edit.
pub(super) const NAMED: usize = 8;

/// The edits at one place, with no token kept between them.
#[derive(Default)]
pub(super) struct Site {
    /// The token that was kept before it, in words. The first site has none.
    pub after: Option<String>,
    pub inserted: Vec<TokenKind>,
    /// The first few deleted tokens, in words.
    pub deleted: Vec<String>,
    /// How many were deleted in all.
    pub deletions: usize,
}

impl Site {
    /// `unexpected` is what goes before the deleted tokens.
    fn describe(&self, vocabulary: &PackedVocabulary<'_>, unexpected: &str) -> String {
        let inserted: Vec<_> =
            self.inserted.iter().take(NAMED).map(|&kind| word(vocabulary, kind)).collect();
        let inserted = list(&inserted, self.inserted.len());
        let deleted: Vec<_> = self.deleted.iter().map(String::as_str).collect();
        let deleted = list(&deleted, self.deletions);
        let place = self.after.as_ref().map(|kept| format!(" after {kept}")).unwrap_or_default();
        match (self.inserted.len(), self.deletions) {
            (_, 0) => format!("missing {inserted}{place}"),
            (0, _) => format!("{unexpected}{deleted}{place}"),
            _ => format!("{unexpected}{deleted}{place}, read as {inserted}"),
        }
    }
}

/// A repair, as far as its message needs it.
pub(super) struct Change<'c> {
    /// The first is at the token at fault.
    pub sites: &'c [Site],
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
        let (Message::Syntax(message), [first, later @ ..]) = (&mut report.message, self.sites)
        else {
            return;
        };
        if strategy == Strategy::SkipAhead {
            let plural = if first.deletions == 1 { "" } else { "s" };
            message.sequel = Some(format!("skipped {} token{plural}", first.deletions));
            return;
        }
        let later =
            later.iter().map(|site| format!("also {}", site.describe(vocabulary, "unexpected ")));
        message.sequel = later.reduce(|sequel, next| format!("{sequel}; {next}"));
        if message.headline.is_some() {
            return;
        }
        let (headline, named) = match (&first.inserted[..], first.deletions) {
            (&[only], 0) => {
                let role = self.role(vocabulary, only);
                (format!("missing {role}"), Some(role))
            }
            (inserted, _) => {
                let unexpected =
                    if report.kind == ErrorKind::InvalidToken { "" } else { "unexpected " };
                (
                    first.describe(vocabulary, unexpected),
                    inserted.first().map(|&kind| word(vocabulary, kind)),
                )
            }
        };
        message.headline = Some(headline);
        message.lists_expected = named.is_none_or(|named| !message.expected.words.contains(&named));
        message.found.take_if(|_| first.deletions > 0);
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
fn list(words: &[&str], count: usize) -> String {
    match (words, count - words.len()) {
        ([first @ .., last], 0) if !first.is_empty() => format!("{} and {last}", first.join(", ")),
        (_, 0) => words.concat(),
        (_, more) => format!("{} and {more} more", words.join(", ")),
    }
}
