//! Tokens and sets of them in words. Nothing here sees a state, so every kind of parser says the same.

use crate::error::{Expected, Quoted};
use crate::language::{Label, Language};
use crate::token::{END, INVALID, Kind, Token};
use alloc::string::String;
use alloc::{format, vec::Vec};

/// The most choices that a message lists.
const LISTED: usize = 24;

impl Language<'_> {
    /// What messages call a kind of token.
    pub(crate) fn word(&self, kind: Kind) -> &'static str {
        let terminal = self.terminals.get(usize::from(kind));
        terminal.map_or("invalid token", |terminal| terminal.label.unwrap_or(terminal.name))
    }

    /// The name of a kind of token without its quotes.
    pub(crate) fn spelling(&self, kind: Kind) -> &'static str {
        let terminal = self.terminals.get(usize::from(kind));
        terminal.map_or("", |terminal| terminal.name.trim_matches(['"', '\'']))
    }

    /// What messages call a token, with its text where its name does not tell that.
    pub(crate) fn describe(&self, token: Token, text: Option<&str>) -> String {
        let word = self.word(token.kind);
        match text.and_then(|text| text.get(token.start..token.end)) {
            Some(text) if token.kind == INVALID => format!("invalid character {}", Quoted(text)),
            Some(text) if token.kind != END && !self.terminals[usize::from(token.kind)].literal => {
                format!("{word} {}", Quoted(text))
            }
            _ => word.into(),
        }
    }

    /// The labels whose tokens are all among `kinds`, which are sorted. Larger ones come first.
    pub(crate) fn labels_within(&self, kinds: &[Kind]) -> Vec<Label<'_>> {
        let mut labels: Vec<Label<'_>> = Vec::new();
        for label in self.labels {
            if label.first.iter().all(|kind| kinds.binary_search(kind).is_ok()) {
                let place = labels.partition_point(|other| other.first.len() >= label.first.len());
                labels.insert(place, *label);
            }
        }
        labels
    }

    pub(crate) fn expected(&self, kinds: &[Kind]) -> Expected {
        let (mut words, mut uncovered) = (Vec::new(), kinds.to_vec());
        for label in self.labels_within(kinds) {
            let before = uncovered.len();
            uncovered.retain(|kind| !label.first.contains(kind));
            if uncovered.len() < before {
                words.push(label.name);
            }
        }
        words.extend(uncovered.iter().filter(|&&kind| kind != END).map(|&kind| self.word(kind)));
        words.sort_unstable();
        words.dedup();
        words.extend(uncovered.contains(&END).then(|| self.word(END)));
        let phrase = match words.split_last() {
            None => "expected no token at all".into(),
            Some((only, [])) => format!("expected {only}"),
            Some((last, rest)) if rest.len() < LISTED => {
                format!("expected {} or {last}", rest.join(", "))
            }
            Some(_) => {
                let (listed, others) = words.split_at(LISTED / 2);
                format!("expected {} or one of {} others", listed.join(", "), others.len())
            }
        };
        let mut names: Vec<_> =
            kinds.iter().map(|&kind| self.terminals[usize::from(kind)].name).collect();
        names.sort_unstable();
        Expected { names, phrase }
    }
}
