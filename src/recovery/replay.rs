//! Runs an input through the tables with no actions, to find out what is wrong with it.

use super::distance::Distances;
use super::lookahead::{Fate, Lookahead, Pending};
use super::openers::Openers;
use super::stack::TrialStack;
use super::wording;
use crate::error::{Error, ErrorKind, Expected, Locator, Message, Report, Shared, SyntaxMessage};
use crate::input::{Input, RepairedTokens};
use crate::span::{Boundary, Span};
use alloc::boxed::Box;
use alloc::collections::BTreeMap;
use alloc::string::String;
use alloc::{format, vec::Vec};
use core::ops::Range;
use grammar_tables::lexer::{Flaw, Malformed};
use grammar_tables::machine::Outcome;
use grammar_tables::{ParserTables, Token, TokenKind};

/// The first error in an input that a parser has refused.
#[cold]
pub fn diagnose<E>(tables: &ParserTables<'_>, entry: usize, input: Input<'_>) -> Error<E> {
    diagnose_guarded(tables, entry, input, &[])
}

/// The same, given the tokens whose guards held, in order. No guard can be asked again.
#[cold]
pub(crate) fn diagnose_guarded<E>(
    tables: &ParserTables<'_>,
    entry: usize,
    input: Input<'_>,
    guarded: &[Token],
) -> Error<E> {
    Error::new(first_error(tables, entry, input, guarded).unwrap_or_else(|| inexplicable(input)))
}

/// The tokens of an input, up to and with its end or the first that is invalid. One that cannot come
/// next leaves the context as it was.
pub fn tokens(tables: &ParserTables<'_>, entry: usize, input: Input<'_>) -> Vec<Token> {
    let (mut replay, mut tokens) = (Replay::new(tables, entry, input), Vec::new());
    let mut has_room = true;
    loop {
        let token = replay.next().token;
        let kind = replay.stack.choose_next(token.kind);
        tokens.push(Token { kind, ..token });
        if matches!(kind, TokenKind::END | TokenKind::INVALID) {
            return tokens;
        }
        has_room = has_room && replay.stack.feed(kind) != Outcome::TooDeep;
        replay.rest.take(Fate::Shifted);
    }
}

/// For an input that a parser refused and its tables accept.
fn inexplicable(input: Input<'_>) -> Report {
    let message = Message::Fixed("the parser refused this input, though its grammar allows it");
    let end = input.text().map_or(0, |text| text.len());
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
    guarded: &[Token],
) -> Option<Report> {
    if input.is_too_large() {
        return Some(Report::too_large(input.text()));
    }
    let mut replay = Replay { guarded, ..Replay::new(tables, entry, input) };
    let outcome = replay.run(None);
    if outcome == Outcome::Accepted {
        let stretch = replay.stack.choices.ambiguities.first()?.clone();
        let span = span_of(&tokens(tables, entry, input), stretch, input);
        return Some(Report::ambiguous(span, &mut replay.locator));
    }
    let mut report = replay.report(outcome);
    // In one pass, the places of an external lexer's tokens are not kept. All kinds must agree.
    report.opener.take_if(|_| input.text().is_none());
    Some(report)
}

/// From the first of the `tokens` in `stretch` to the last, as the span of a rule would be.
pub(super) fn span_of(tokens: &[Token], stretch: Range<usize>, input: Input<'_>) -> Span {
    let is_hollow = |token: &&Token| input.layout().is_some_and(|it| it.is_hollow(token.kind));
    let last = tokens[..stretch.end].iter().rfind(|token| !is_hollow(token));
    Boundary { last_end: 0, next_start: tokens[stretch.start].start }
        .until(Boundary { last_end: last.map_or(0, |last| last.end), next_start: 0 })
}

/// A parse with no actions.
pub(super) struct Replay<'a> {
    pub stack: TrialStack<'a>,
    pub rest: Lookahead<'a>,
    /// What could come next at the latest syntax error, sorted.
    pub expected: Vec<TokenKind>,
    /// Worked out when first needed.
    pub distances: Option<Distances<'a>>,
    openers: Openers<'a>,
    /// The token that was shifted last.
    previous: Option<Token>,
    input: Input<'a>,
    /// The tokens still to come whose guards held.
    guarded: &'a [Token],
    locator: Locator<'a>,
    known_sets: BTreeMap<Vec<TokenKind>, Shared<Expected>>,
    /// Whether more input could make a token since the latest error reach to the end, and fit.
    is_unfinished: bool,
}

impl<'a> Replay<'a> {
    pub fn new(tables: &'a ParserTables<'a>, entry: usize, input: Input<'a>) -> Self {
        let stack = TrialStack::new(tables, entry);
        Self {
            openers: Openers::new(&stack, input.text()),
            stack,
            distances: None,
            previous: None,
            rest: Lookahead::new(input, &tables.vocabulary),
            expected: Vec::new(),
            input,
            guarded: &[],
            locator: Locator::new(input.text()),
            known_sets: BTreeMap::new(),
            is_unfinished: false,
        }
    }

    /// The next token of the input.
    #[inline]
    pub fn next(&mut self) -> Pending {
        self.rest.next(&mut self.stack)
    }

    /// Feeds tokens, copying them to `repaired`, up to the first that is not shifted.
    pub fn run(&mut self, mut repaired: Option<&mut RepairedTokens>) -> Outcome {
        loop {
            let (Pending { token, index, malformed, .. }, top) = (self.next(), self.stack.top());
            if self.rest.is_open_end(token) {
                return Outcome::Accepted;
            } else if malformed.is_some_and(|malformed| malformed.flaw == Flaw::Endless) {
                return Outcome::TooDeep;
            }
            for &kind in self.rest.could_become() {
                let kind = self.stack.choose(top, kind);
                self.is_unfinished |= kind == TokenKind::SKIP || self.stack.admits(top, kind);
            }
            let mut kind = self.stack.choose(top, token.kind);
            if let Some((first, later)) = self.guarded.split_first()
                && (first.start, first.end) == (token.start, token.end)
            {
                (kind, self.guarded) = (first.kind, later);
            }
            let outcome = self.feed(Token { kind, ..token });
            if let Some(repaired) = repaired.as_mut().filter(|_| outcome.is_success()) {
                repaired.push(Token { kind, ..token }, Some(index));
            }
            if outcome.is_success() {
                self.rest.take(Fate::Shifted);
            }
            let Outcome::Shifted(_) = outcome else { return outcome };
        }
    }

    /// Gives the real stack a token.
    #[inline]
    pub fn feed(&mut self, token: Token) -> Outcome {
        let outcome = self.stack.feed(token.kind);
        if let Outcome::Shifted(_) = outcome {
            self.openers.note(&self.stack, token);
            self.previous = Some(token);
        }
        outcome
    }

    /// The error for the next token, at which a run stopped.
    pub fn report(&mut self, outcome: Outcome) -> Report {
        let Pending { token: Token { start, end, .. }, malformed, .. } = self.next();
        let span = Span { start, end };
        match outcome {
            _ if self.stack.speculation.budget().is_exhausted() => {
                Report::too_many_choices(span, &mut self.locator)
            }
            Outcome::TooDeep if malformed.is_some_and(|it| it.flaw == Flaw::Endless) => {
                let message = Message::Fixed("too many empty tokens stand at this place");
                Report::new(ErrorKind::TooDeep, span, message, &mut self.locator)
            }
            Outcome::TooDeep => Report::too_deep(span, &mut self.locator),
            Outcome::Loops => {
                let message = Message::Fixed("the grammar loops here without reading any input");
                Report::new(ErrorKind::TooDeep, span, message, &mut self.locator)
            }
            _ => self.syntax_error(span),
        }
    }

    /// Sets `expected` to what could come next.
    pub fn find_expected(&mut self) {
        let (vocabulary, top) = (&self.stack.tables.vocabulary, self.stack.top());
        self.expected.clear();
        for kind in vocabulary.kinds() {
            if Some(kind) != vocabulary.error() && self.stack.admits(top, kind) {
                self.expected.push(kind);
            }
        }
    }

    fn syntax_error(&mut self, span: Span) -> Report {
        self.find_expected();
        let mut found = self.next();
        if found.token.kind != TokenKind::INVALID
            && self.input.text().is_some_and(|text| found.token.start == text.len())
        {
            // It was made up for want of more input.
            found.token.kind = TokenKind::END;
        }
        let kind = match found.token.kind {
            TokenKind::END => ErrorKind::UnexpectedEnd,
            TokenKind::INVALID => ErrorKind::InvalidToken,
            _ => ErrorKind::UnexpectedToken,
        };
        let could_go_on = kind == ErrorKind::UnexpectedEnd && !self.expected.is_empty();
        let message = Message::Syntax(self.message(found));
        let opener = self.openers.unclosed(&mut self.stack, &self.expected, found.token.kind);
        // A line break that a pushed mode has no token for most likely follows an unclosed bracket.
        let opener = opener.or_else(|| {
            self.is_line_break_in_mode(found)
                .then(|| self.openers.unclosed(&mut self.stack, &self.expected, TokenKind::END))?
        });
        Report {
            incomplete: core::mem::take(&mut self.is_unfinished) || could_go_on,
            opener: opener.map(Box::new),
            ..Report::new(kind, span, message, &mut self.locator)
        }
    }

    /// Whether a token is a line break that is invalid in a pushed mode.
    pub fn is_line_break_in_mode(&self, found: Pending) -> bool {
        found.token.kind == TokenKind::INVALID
            && found.bookmark.is_some_and(|bookmark| bookmark.depth() > 0)
            && self.input.text().is_some_and(|text| {
                matches!(text.chars_from(found.token.start).next(), Some('\n' | '\r'))
            })
    }

    fn message(&mut self, found: Pending) -> SyntaxMessage {
        let mut message = SyntaxMessage {
            headline: None,
            expected: self.expected_in_words(),
            lists_expected: !self.expected.is_empty(),
            found: Some(self.describe(found)),
            is_malformed: found.malformed.is_some(),
            sequel: None,
        };
        if let Some(previous) = self.previous.filter(|_| self.expected.is_empty()) {
            let previous =
                wording::describe(&self.stack.tables.vocabulary, previous, self.input.text());
            message.headline = Some(format!("the {previous} before this is not allowed there"));
            message.found = None;
        } else if let Some(Malformed { kind, .. }) = found.malformed {
            message.headline = message.found.take();
            message.lists_expected &= kind != TokenKind::SKIP && !self.expected.contains(&kind);
        }
        message
    }

    fn expected_in_words(&mut self) -> Shared<Expected> {
        if let Some(known) = self.known_sets.get(&self.expected) {
            return known.clone();
        }
        let vocabulary = &self.stack.tables.vocabulary;
        let mut expected = wording::expected(vocabulary, &self.expected);
        if expected.is_shortened() {
            let leading = self.leading();
            wording::put_first(vocabulary, &mut expected, &self.expected, &leading);
        }
        self.known_sets.entry(self.expected.clone()).or_insert(Shared::new(expected)).clone()
    }

    /// The expected tokens that lead on: those that begin a shortest way to complete the input.
    fn leading(&mut self) -> Vec<TokenKind> {
        let (tables, top) = (self.stack.tables, self.stack.top());
        let distances = self.distances.get_or_insert_with(|| Distances::new(tables));
        let after = |&kind: &TokenKind| {
            let head = self.stack.attempt(top, kind).shifted();
            (kind, head.map(|head| distances.from(&mut self.stack, head)))
        };
        let all: Vec<_> = self.expected.iter().map(after).collect();
        self.stack.forget_after(top);
        let least = all.iter().map(|&(_, distance)| distance).min();
        all.into_iter().filter(|&(_, distance)| Some(distance) == least).map(|it| it.0).collect()
    }

    /// What messages call a token of the input.
    pub fn describe(&self, found: Pending) -> String {
        if let Some((token, text)) = found.malformed.zip(self.input.text()) {
            return wording::malformed(
                &self.stack.tables.vocabulary,
                token,
                found.token.start,
                text,
            );
        }
        let words =
            wording::describe(&self.stack.tables.vocabulary, found.token, self.input.text());
        let Input::External { errors, .. } = self.input else { return words };
        match errors.binary_search_by_key(&found.index, |&(index, _)| index) {
            Ok(place) => format!("{words} ({})", errors[place].1),
            Err(_) => words,
        }
    }
}
