//! Tries every pattern at every place.

use super::lines::{Layout, Lines};
use crate::model::{Grammar, Lexer, Mode, Modes, Pattern, Token, TokenId};
use crate::probe::tildes;
use grammar::Span;
use std::cmp::Reverse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Token(TokenId),
    /// A token of the external lexer that the grammar does not have.
    Stranger,
    Invalid,
    End,
}

/// A match of the skip with this index.
#[derive(Clone, Copy, Debug)]
pub struct Skipped {
    pub skip: usize,
    pub span: Span,
}

#[derive(Clone, Copy)]
enum Piece {
    Token(TokenId),
    Skip(usize),
}

/// Tells whether a token could come next.
pub type Admits<'a> = &'a mut dyn FnMut(TokenId) -> bool;

pub struct Reader<'a> {
    grammar: &'a Grammar,
    /// Those that exist.
    tokens: &'a [TokenId],
    input: &'a str,
    at: usize,
    modes: Modes,
    lines: Option<Lines>,
    /// The state of the `scan` function.
    scans: usize,
    has_ended: bool,
    /// The skips that have been read.
    pub skipped: Vec<Skipped>,
}

fn matched(pattern: Pattern, text: &str) -> Option<usize> {
    match pattern {
        Pattern::Literal(literal) => text.starts_with(literal).then_some(literal.len()),
        Pattern::Caseless(literal) => {
            text.get(..literal.len())?.eq_ignore_ascii_case(literal).then_some(literal.len())
        }
        Pattern::Run(first, last) => {
            let rest = text.trim_start_matches(|letter| (first..=last).contains(&letter));
            Some(text.len() - rest.len()).filter(|&length| length > 0)
        }
        Pattern::Nested(open, close) => {
            let (mut rest, mut depth) = (text.strip_prefix(open)?, 1);
            while depth > 0 {
                (rest, depth) = match (rest.strip_prefix(close), rest.strip_prefix(open)) {
                    (Some(after), _) => (after, depth - 1),
                    (_, Some(after)) => (after, depth + 1),
                    _ => (&rest[rest.chars().next()?.len_utf8()..], depth),
                };
            }
            Some(text.len() - rest.len())
        }
        Pattern::Scan | Pattern::End | Pattern::Guard(_) | Pattern::Layout(_) => None,
    }
}

impl<'a> Reader<'a> {
    pub fn new(grammar: &'a Grammar, tokens: &'a [TokenId], input: &'a str) -> Self {
        let (modes, lines) =
            (Modes::default(), grammar.vocabulary.has_indent().then(Lines::default));
        Self {
            grammar,
            tokens,
            input,
            at: 0,
            modes,
            lines,
            scans: 0,
            has_ended: false,
            skipped: Vec::new(),
        }
    }

    pub fn next(&mut self, admits: Admits<'_>) -> (Found, Span) {
        match self.grammar.vocabulary.lexer {
            Lexer::Generated => self.by_patterns(admits),
            Lexer::External => self.by_spaces(),
        }
    }

    pub fn length(&self) -> usize {
        self.input.len()
    }

    /// The token with a guard on `base` that holds for the text at `span`.
    pub fn guarded(&self, base: TokenId, span: Span) -> Option<TokenId> {
        self.with(Pattern::Guard(base)).filter(|_| span.range().len() == 1)
    }

    fn with(&self, pattern: Pattern) -> Option<TokenId> {
        self.tokens.iter().copied().find(|&token| self.grammar[token].pattern == pattern)
    }

    fn advance(&mut self, length: usize) -> Span {
        self.at += length;
        Span::from(self.at - length..self.at)
    }

    /// What wins at the start of `text`, and the length of its match.
    fn longest(&self, text: &str, admits: Admits<'_>) -> Option<(Piece, usize)> {
        let (grammar, mode) = (self.grammar, self.modes.current());
        let skips =
            grammar.vocabulary.skips.iter().enumerate().filter(|(_, skip)| skip.mode == mode);
        let skips = skips.filter_map(|(index, skip)| {
            Some((Piece::Skip(index), skip.pattern, false, matched(skip.pattern, text)?))
        });
        let tokens = self.tokens.iter().filter_map(|&id| {
            let &Token { pattern, is_contextual, lookahead, .. } = &grammar[id];
            let length = matched(pattern, text).filter(|_| grammar[id].mode == mode)?;
            let fits =
                lookahead.is_none_or(|it| text[length..].starts_with(it.text) != it.is_negated);
            (fits && (!is_contextual || admits(id))).then_some((
                Piece::Token(id),
                pattern,
                is_contextual,
                length,
            ))
        });
        let rank = |pattern| match pattern {
            Pattern::Literal(_) => 0,
            Pattern::Caseless(_) => 1,
            _ => 2,
        };
        let best = skips.chain(tokens).min_by_key(|&(_, pattern, is_contextual, length)| {
            (Reverse(length), rank(pattern), !is_contextual)
        });
        best.map(|(piece, .., length)| (piece, length))
    }

    /// The length of a token at the start of `text` that only its lookahead refuses. An error shows it whole.
    fn refused_length(&self, text: &str) -> Option<usize> {
        let tokens = self.tokens.iter().map(|&id| &self.grammar[id]);
        tokens
            .filter(|it| it.lookahead.is_some() && it.mode == self.modes.current())
            .find_map(|it| matched(it.pattern, text))
    }

    fn by_patterns(&mut self, admits: Admits<'_>) -> (Found, Span) {
        loop {
            let rest = &self.input[self.at..];
            let is_main = self.modes.current() == Mode::Main;
            if let Some(lines) = self.lines.as_mut().filter(|_| is_main)
                && let Some((layout, length)) = lines.read(rest, self.modes.is_pushed())
            {
                let span = self.advance(length);
                let Some(layout) = layout else { continue };
                return (self.layout(layout), span);
            }
            let Some(letter) = rest.chars().next() else {
                let end = self.with(Pattern::End).filter(|&end| !self.has_ended && admits(end));
                self.has_ended = true;
                return (end.map_or(Found::End, Found::Token), self.advance(0));
            };
            let (mut scans, scan) = (self.scans, self.with(Pattern::Scan).filter(|&it| admits(it)));
            let scanned = scan
                .and_then(|it| Some((Piece::Token(it), tildes(&mut scans, self.input, self.at)?)));
            // A contextual token that cannot come is still named, if nothing else matches.
            let best = scanned
                .or_else(|| self.longest(rest, admits))
                .or_else(|| self.longest(rest, &mut |_| true));
            let (found, length) = match best {
                Some((Piece::Skip(skip), length)) => {
                    let span = self.advance(length);
                    self.skipped.push(Skipped { skip, span });
                    continue;
                }
                Some((Piece::Token(token), length)) => (Found::Token(token), length),
                None => (Found::Invalid, self.refused_length(rest).unwrap_or(letter.len_utf8())),
            };
            if let Some(layout) =
                self.lines.as_mut().and_then(|lines| lines.before_token(&rest[..length]))
            {
                return (self.layout(layout), self.advance(0));
            }
            if let Found::Token(token) = found {
                self.modes.change(self.grammar[token].change);
            }
            self.scans = scans;
            return (found, self.advance(length));
        }
    }

    fn layout(&self, layout: Layout) -> Found {
        let Layout::Token(sort) = layout else { return Found::Invalid };
        Found::Token(self.with(Pattern::Layout(sort)).expect("`indent` declares all three"))
    }

    fn by_spaces(&mut self) -> (Found, Span) {
        let rest = self.input[self.at..].trim_start_matches(' ');
        let Some(word) = rest.split(' ').next().filter(|word| !word.is_empty()) else {
            return (Found::End, self.advance(0));
        };
        self.at = self.input.len() - rest.len();
        let found = match self.longest(word, &mut |_| true) {
            _ if word == "?" => Found::Invalid,
            Some((Piece::Token(token), length)) if length == word.len() => Found::Token(token),
            _ => Found::Stranger,
        };
        (found, self.advance(word.len()))
    }
}
