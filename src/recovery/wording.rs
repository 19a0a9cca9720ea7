//! Tokens and sets of them in words. Nothing here sees a state, so every kind of parser says the same.

use crate::error::{Expected, Quoted};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::{format, vec::Vec};
use grammar_tables::lexer::{Flaw, Malformed, Text};
use grammar_tables::vocabulary::{LabelInfo, PackedVocabulary, TokenClass};
use grammar_tables::{Token, TokenKind};

/// What messages call a kind of token.
pub(super) fn word(vocabulary: &PackedVocabulary<'_>, kind: TokenKind) -> &'static str {
    let terminal = vocabulary.terminal(kind);
    terminal.label.unwrap_or(terminal.name)
}

/// What messages call a token, with its text where its name does not tell that.
pub(super) fn describe(
    vocabulary: &PackedVocabulary<'_>,
    token: Token,
    text: Option<Text<'_>>,
) -> String {
    let word = word(vocabulary, token.kind);
    match (token.kind, text.and_then(|text| text.get(token.start..token.end))) {
        (TokenKind::END, _) | (_, None) => word.into(),
        (TokenKind::INVALID, Some(text)) if matches!(text.as_bytes(), b"\n" | b"\r") => {
            "line break".into()
        }
        (TokenKind::INVALID, Some(text @ Text::Bytes(_))) => {
            format!("invalid byte {}", Quoted(text))
        }
        (TokenKind::INVALID, Some(text)) => format!("invalid character {}", Quoted(text)),
        (kind, Some(text)) if text.is_empty() || vocabulary.terminal(kind).is_literal => {
            word.into()
        }
        (_, Some(text)) => format!("{word} {}", Quoted(text)),
    }
}

/// What is wrong with a token that begins at `start` and goes wrong halfway.
pub(super) fn malformed(
    vocabulary: &PackedVocabulary<'_>,
    token: Malformed,
    start: usize,
    text: Text<'_>,
) -> String {
    let word = if token.kind == TokenKind::SKIP { "comment" } else { word(vocabulary, token.kind) };
    let noun = ["a ", "an "].iter().find_map(|article| word.strip_prefix(article)).unwrap_or(word);
    let shown = |from| Quoted(text.get(from..token.shown_end).unwrap_or(Text::Str("")));
    match token.flaw {
        Flaw::Unterminated => format!("unterminated {noun}"),
        Flaw::Incomplete => format!("incomplete {noun} {}", shown(start)),
        Flaw::WrongFollower => match text.get(token.shown_end..text.len()) {
            Some(rest) if !rest.is_empty() => {
                format!("{word} cannot stand before {}", Quoted(rest))
            }
            _ => format!("{word} cannot end the input"),
        },
        Flaw::Stray(from) => format!("invalid {} in {word}", shown(from)),
        Flaw::UnevenDedent => "this line's indentation matches no block that is open".into(),
        Flaw::MixedIndentation => {
            "this line's indentation mixes tabs and spaces otherwise than its block's does".into()
        }
        Flaw::ScanLength(length) => format!(
            "the `scan` function gave {word} a length of {length}, which is past the end of the \
             input or inside a character"
        ),
        Flaw::Endless => format!("one empty {noun} too many"),
    }
}

/// Orders a list that will be cut short: first the `leading` tokens, and last the operators.
pub(super) fn put_first(
    vocabulary: &PackedVocabulary<'_>,
    expected: &mut Expected,
    kinds: &[TokenKind],
    leading: &[TokenKind],
) {
    let rank = |&kind: &TokenKind| match vocabulary.terminal(kind).class {
        _ if leading.contains(&kind) => Rank::Leading,
        TokenClass::Close(_) | TokenClass::Semicolon | TokenClass::Comma => Rank::Delimiter,
        TokenClass::Operator => Rank::Operator,
        _ => Rank::Other,
    };
    let ranks: BTreeMap<_, _> =
        kinds.iter().map(|kind| (word(vocabulary, *kind), rank(kind))).collect();
    let mut words = BTreeSet::new();
    words.extend(
        expected.words.iter().map(|&word| (ranks.get(word).copied().unwrap_or(Rank::Label), word)),
    );
    expected.words = words.into_iter().map(|(_, word)| word).collect();
}

/// The order of a list that is cut short.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Leading,
    Label,
    Delimiter,
    Other,
    Operator,
}

/// The labels whose tokens are all among `kinds`, which are sorted. Larger ones come first.
pub(super) fn labels_within<'t>(
    vocabulary: &PackedVocabulary<'t>,
    kinds: &[TokenKind],
) -> Vec<LabelInfo<'t>> {
    let mut labels: Vec<LabelInfo<'t>> = Vec::new();
    for label in vocabulary.labels() {
        if label.first().all(|kind| kinds.binary_search(&kind).is_ok()) {
            let place = labels.partition_point(|other| other.first().len() >= label.first().len());
            labels.insert(place, label);
        }
    }
    labels
}

pub(super) fn expected(vocabulary: &PackedVocabulary<'_>, kinds: &[TokenKind]) -> Expected {
    let (mut words, mut uncovered) = (Vec::new(), kinds.to_vec());
    for label in labels_within(vocabulary, kinds) {
        let before = uncovered.len();
        uncovered.retain(|&kind| label.first().all(|first| first != kind));
        if uncovered.len() < before {
            words.push(label.name);
        }
    }
    let tokens = uncovered.iter().filter(|&&kind| kind != TokenKind::END);
    words.extend(tokens.map(|&kind| word(vocabulary, kind)));
    words.sort_unstable();
    words.dedup();
    words.extend(uncovered.contains(&TokenKind::END).then(|| word(vocabulary, TokenKind::END)));
    let mut names: Vec<_> = kinds.iter().map(|&kind| vocabulary.terminal(kind).name).collect();
    names.sort_unstable();
    Expected { names, words }
}
