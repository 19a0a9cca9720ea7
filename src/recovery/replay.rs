//! Runs an input through the tables with no actions, to find out what is wrong with it.

use super::lookahead::{Lookahead, Pending};
use super::stack::TrialStack;
use super::wording;
use crate::error::{Error, ErrorKind, Expected, Locator, Message, Report, Shared, SyntaxMessage};
use crate::input::{Input, RepairedTokens};
use crate::span::Span;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{format, vec::Vec};
use grammar_tables::machine::Outcome;
use grammar_tables::{ParserTables, Token, TokenKind};

/// The first error in an input that a parser has refused.
#[cold]
pub fn diagnose<E>(tables: &ParserTables<'_>, entry: usize, input: Input<'_>) -> Error<E> {
    Error::new(first_error(tables, entry, input).unwrap_or_else(|| inexplicable(input)))
}

/// For an input that a parser refused and its tables accept.
fn inexplicable(input: Input<'_>) -> Report {
    let message = Message::Fixed("the parser refused this input, though its grammar allows it");
    let end = input.text().map_or(0, str::len);
    Report::new(
        ErrorKind::UnexpectedEnd,
        (end..end).into(),
        message,
        &mut Locator::new(input.text()),
    )
}

pub(crate) fn first_error(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
) -> Option<Report> {
    if input.is_too_large() {
        return Some(Report::too_large(input.text()));
    }
    let mut replay = Replay::new(tables, entry, input);
    let outcome = replay.run(None);
    (outcome != Outcome::Accepted).then(|| replay.report(outcome))
}

/// A parse with no actions.
pub(super) struct Replay<'a> {
    pub stack: TrialStack<'a>,
    pub rest: Lookahead<'a>,
    /// What could come next at the latest syntax error, sorted.
    pub expected: Vec<TokenKind>,
    input: Input<'a>,
    locator: Locator<'a>,
    known_sets: BTreeMap<Vec<TokenKind>, Shared<Expected>>,
    /// Whether more input could make a token since the latest error reach to the end, and fit.
    is_unfinished: bool,
}

impl<'a> Replay<'a> {
    pub fn new(tables: &'a ParserTables<'a>, entry: usize, input: Input<'a>) -> Self {
        Self {
            stack: TrialStack::new(tables, entry),
            rest: Lookahead::new(input),
            expected: Vec::new(),
            input,
            locator: Locator::new(input.text()),
            known_sets: BTreeMap::new(),
            is_unfinished: false,
        }
    }

    /// Feeds tokens, copying them to `repaired`, up to the first that is not shifted.
    pub fn run(&mut self, mut repaired: Option<&mut RepairedTokens>) -> Outcome {
        loop {
            let (Pending { token, index, .. }, top) = (self.rest.get(0), self.stack.top());
            for &kind in self.rest.could_become() {
                let kind = self.stack.choose(top, kind);
                self.is_unfinished |= kind == TokenKind::SKIP || self.stack.admits(top, kind);
            }
            let kind = self.stack.choose(top, token.kind);
            let outcome = self.stack.feed(kind);
            if let Some(repaired) = repaired.as_mut().filter(|_| outcome.is_success()) {
                repaired.push(Token { kind, ..token }, Some(index));
            }
            let Outcome::Shifted(_) = outcome else { return outcome };
            self.rest.take();
        }
    }

    /// The error for the next token, at which a run stopped.
    pub fn report(&mut self, outcome: Outcome) -> Report {
        let Token { start, end, .. } = self.rest.get(0).token;
        let span = Span { start, end };
        match outcome {
            Outcome::TooDeep => Report::too_deep(span, &mut self.locator),
            Outcome::Loops => {
                let message = Message::Fixed("the grammar loops here without reading any input");
                Report::new(ErrorKind::TooDeep, span, message, &mut self.locator)
            }
            _ => self.syntax_error(span),
        }
    }

    fn syntax_error(&mut self, span: Span) -> Report {
        let (vocabulary, top) = (&self.stack.tables.vocabulary, self.stack.top());
        self.expected.clear();
        for kind in vocabulary.kinds() {
            if Some(kind) != vocabulary.error() && self.stack.admits(top, kind) {
                self.expected.push(kind);
            }
        }
        let expected = self.known_sets.get(&self.expected).cloned().unwrap_or_else(|| {
            let expected = Shared::new(wording::expected(vocabulary, &self.expected));
            self.known_sets.insert(self.expected.clone(), expected.clone());
            expected
        });
        let found = self.rest.get(0);
        let kind = match found.token.kind {
            TokenKind::END => ErrorKind::UnexpectedEnd,
            TokenKind::INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let could_go_on = kind == ErrorKind::UnexpectedEnd && !self.expected.is_empty();
        let found = Some(self.describe(found));
        let message =
            Message::Syntax(SyntaxMessage { headline: None, expected, found, skipped: None });
        Report {
            incomplete: core::mem::take(&mut self.is_unfinished) || could_go_on,
            ..Report::new(kind, span, message, &mut self.locator)
        }
    }

    /// What messages call a token of the input.
    pub fn describe(&self, found: Pending) -> String {
        let words =
            wording::describe(&self.stack.tables.vocabulary, found.token, self.input.text());
        let Input::External { errors, .. } = self.input else { return words };
        match errors.binary_search_by_key(&found.index, |&(index, _)| index) {
            Ok(place) => format!("{words} ({})", errors[place].1),
            Err(_) => words,
        }
    }
}
