//! Says what a repair did, at the front of its error's message.

use crate::error::{ErrorKind, Report, Strategy};
use crate::language::Language;
use crate::token::Kind;
use alloc::string::String;
use alloc::{format, vec::Vec};

/// The most tokens that a headline names on each side.
pub(super) const NAMED: usize = 8;

/// A repair, as far as its message needs it.
pub(super) struct Change<'c> {
    pub inserted: &'c [Kind],
    /// The first few deleted tokens, in words, and how many there are in all.
    pub deleted: (&'c [String], usize),
    /// Whether the token at fault is one of them.
    pub deletes_found: bool,
    /// The tokens on either side of the error.
    pub between: [Kind; 2],
    pub expected: &'c [Kind],
}

impl Change<'_> {
    pub fn announce(&self, language: &Language<'_>, strategy: Strategy, report: &mut Report) {
        let (deleted, count) = self.deleted;
        let inserted = || {
            let words: Vec<_> =
                self.inserted.iter().take(NAMED).map(|&k| language.word(k)).collect();
            list(&words, self.inserted.len(), " then ")
        };
        if strategy == Strategy::SkipAhead {
            let plural = if count == 1 { "" } else { "s" };
            report.after += &format!("; skipped {count} token{plural}");
            return;
        }
        let deleted = list(&deleted.iter().map(String::as_str).collect::<Vec<_>>(), count, " ");
        let is_invalid = report.kind == ErrorKind::InvalidToken && self.deletes_found;
        let deleted = if is_invalid { deleted } else { format!("unexpected {deleted}") };
        report.before = match (self.inserted, count) {
            (&[only], 0) => format!("missing {}: ", self.role(language, only)),
            (_, 0) => format!("missing {}: ", inserted()),
            ([], _) => format!("{deleted}: "),
            _ if self.deletes_found => format!("{deleted}, read as {}: ", inserted()),
            _ => format!("missing {}, then {deleted}: ", inserted()),
        };
        if self.deletes_found {
            report.after = String::new();
        }
    }

    /// What to call an inserted token, which may be just one of several that would have done.
    fn role(&self, language: &Language<'_>, kind: Kind) -> &'static str {
        let labels = language.labels_within(self.expected);
        if let Some(label) = labels.iter().rfind(|label| label.first.contains(&kind)) {
            return label.name;
        }
        let is_operator = |kind: &Kind| {
            let name = language.spelling(*kind);
            !name.is_empty() && name.chars().all(|c| "+-*/%^&|<>=!~".contains(c))
        };
        let terminal = &language.terminals[usize::from(kind)];
        if terminal.label.is_some() || self.expected.len() == 1 {
            language.word(kind)
        } else if is_operator(&kind) {
            let choices = self.expected.iter().filter(|kind| is_operator(kind)).count();
            if choices > 1 { "operator" } else { terminal.name }
        } else if (!terminal.literal || terminal.name.starts_with(char::is_alphanumeric))
            && self.between.iter().any(is_operator)
        {
            "operand"
        } else {
            terminal.name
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
