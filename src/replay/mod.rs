//! Runs an input through the tables with no actions, to find out what is wrong with it.

mod input;
mod recogniser;
mod stack;
mod wording;

pub use input::{Input, Mended};
pub(crate) use input::{Lookahead, Pending, Reader};
pub use recogniser::Recogniser;
pub(crate) use stack::{Head, Outcome, Stack};

use crate::error::{Error, ErrorKind, Expected, Locator, Report, Shared};
use crate::language::Language;
use crate::lexer::SKIP;
use crate::span::Span;
use crate::token::{END, INVALID, Kind, Token};
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{format, vec::Vec};

/// The first error in an input that a parser has refused.
#[cold]
pub fn diagnose<E>(language: &Language<'_>, entry: usize, input: Input<'_>) -> Error<E> {
    Error::new(first_error(language, entry, input))
}

pub(crate) fn first_error(language: &Language<'_>, entry: usize, input: Input<'_>) -> Report {
    if input.is_too_large() {
        return Report::too_large(input.text());
    }
    let mut replay = Replay::new(language, entry, input);
    match replay.run(None) {
        Outcome::Accepted => replay.inexplicable(),
        outcome => replay.report(outcome),
    }
}

/// A parse with no actions.
pub(crate) struct Replay<'a> {
    pub stack: Stack<'a>,
    pub rest: Lookahead<'a>,
    pub input: Input<'a>,
    /// What could come next at the latest syntax error, sorted.
    pub expected: Vec<Kind>,
    locator: Locator<'a>,
    known_sets: BTreeMap<Vec<Kind>, Shared<Expected>>,
    /// Whether more input could make a token since the latest error reach to the end, and fit.
    unfinished: bool,
}

impl<'a> Replay<'a> {
    pub fn new(language: &Language<'a>, entry: usize, input: Input<'a>) -> Self {
        let (stack, rest) = (Stack::new(language, entry), Lookahead::new(input));
        let (expected, known_sets, unfinished) = Default::default();
        let locator = Locator::new(input.text());
        Self { stack, rest, input, expected, locator, known_sets, unfinished }
    }

    /// Feeds tokens, copying them to `stream`, up to the first that is not shifted.
    pub fn run(&mut self, mut stream: Option<&mut Mended>) -> Outcome {
        loop {
            let Pending { token, index, .. } = self.rest.get(0);
            if !self.rest.reader.unfinished.is_empty() {
                self.note_unfinished(index);
            }
            let kind = self.stack.resolve(self.stack.top(), token.kind);
            let outcome = self.stack.feed(kind);
            if let (Outcome::Shifted(_) | Outcome::Accepted, Some(stream)) = (outcome, &mut stream)
            {
                stream.tokens.push(Token { kind, ..token });
                stream.origins.push(index as u32);
            }
            let Outcome::Shifted(_) = outcome else { return outcome };
            self.rest.take();
        }
    }

    fn note_unfinished(&mut self, next: usize) {
        let queue = &mut self.rest.reader.unfinished;
        while queue.front().is_some_and(|front| front.0 < next) {
            queue.pop_front();
        }
        let Some((_, kinds)) = queue.front().filter(|front| front.0 == next) else { return };
        let top = self.stack.top();
        self.unfinished |= kinds.iter().any(|&kind| {
            let kind = self.stack.resolve(top, kind);
            kind == SKIP || self.stack.admits(top, kind)
        });
    }

    /// The error for the next token, at which a run stopped.
    pub fn report(&mut self, outcome: Outcome) -> Report {
        let span = self.next_span();
        match outcome {
            Outcome::TooDeep => Report::too_deep(span, &mut self.locator),
            Outcome::Loops => {
                let message = "the grammar loops here without reading any input".into();
                Report::new(ErrorKind::TooDeep, span, message, &mut self.locator)
            }
            _ => self.syntax_error(span),
        }
    }

    /// For an input that a parser refused and its tables accept.
    fn inexplicable(&mut self) -> Report {
        let message = "the parser refused this input, though its grammar allows it".into();
        Report::new(ErrorKind::UnexpectedEnd, self.next_span(), message, &mut self.locator)
    }

    fn next_span(&mut self) -> Span {
        let Token { start, end, .. } = self.rest.get(0).token;
        Span { start, end }
    }

    fn syntax_error(&mut self, span: Span) -> Report {
        let (language, top) = (self.stack.language, self.stack.top());
        self.expected.clear();
        for kind in 0..language.terminals.len() as Kind {
            if Some(kind) != language.error && self.stack.admits(top, kind) {
                self.expected.push(kind);
            }
        }
        let expected = self.known_sets.get(&self.expected).cloned().unwrap_or_else(|| {
            let expected = Shared::new(language.expected(&self.expected));
            self.known_sets.insert(self.expected.clone(), expected.clone());
            expected
        });
        let found = self.rest.get(0);
        let kind = match found.token.kind {
            END => ErrorKind::UnexpectedEnd,
            INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let could_go_on = kind == ErrorKind::UnexpectedEnd && !self.expected.is_empty();
        Report {
            incomplete: core::mem::take(&mut self.unfinished) || could_go_on,
            expected: Some(expected),
            after: format!(", found {}", self.describe(found)),
            ..Report::new(kind, span, String::new(), &mut self.locator)
        }
    }

    /// What messages call a token of the input.
    pub fn describe(&self, found: Pending) -> String {
        let words = self.stack.language.describe(found.token, self.input.text());
        let Input::External { errors, .. } = self.input else { return words };
        match errors.binary_search_by_key(&found.index, |error| error.0) {
            Ok(place) => format!("{words} ({})", errors[place].1),
            Err(_) => words,
        }
    }
}
