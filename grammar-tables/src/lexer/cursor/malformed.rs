//! Tells a token that went wrong halfway from a character at which none starts.

use super::TableLexer;
use crate::lexer::memo::CutShort;
use crate::lexer::{DfaStateId, LexerTables, RuleId};
use crate::{Token, TokenKind};

/// How many characters after a mistake the quote that ends a short literal is looked for.
const NEAR: usize = 16;

/// A token that begins well, and does not match.
#[derive(Clone, Copy, Debug)]
pub struct Malformed {
    /// What it would have been. It may be [`TokenKind::SKIP`].
    pub kind: TokenKind,
    /// What is wrong with it.
    pub flaw: Flaw,
    /// The end of the text that shows that.
    pub shown_end: usize,
}

/// What is wrong with a [`Malformed`] token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// Its line or the input ends before its closing delimiter.
    Unterminated,
    /// It is whole, but what follows it is not what its lookahead asks for.
    WrongFollower,
    /// It stops short, as `0x` does.
    Incomplete,
    /// The text from this offset on, such as an escape, cannot be in it.
    Stray(usize),
    /// Its line is indented less than the block before, and more than the one around that.
    UnevenDedent,
    /// Its line has a tab where the block before has a space, or the other way round.
    MixedIndentation,
    /// Its `scan` function gave this length, which is out of range or splits a character.
    ScanLength(usize),
    /// It is one empty token too many at its place.
    Endless,
}

/// A run of the automaton, which may be taken up again where it failed.
struct Scan {
    at: usize,
    state: DfaStateId,
    /// The latest state that takes any number of spaces, as the inside of a string or a comment does.
    body: Option<DfaStateId>,
    /// Where the scan last was in that state.
    left_body: usize,
}

fn is_line_break(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

impl<'t> TableLexer<'t, '_> {
    /// If `invalid`, the latest token, is the start of a malformed one, passes over the rest of that.
    /// The start of a token that `is_literal` does not count.
    ///
    /// All that this reads is passed over, short of a literal's length, so lexing stays linear.
    #[cold]
    pub fn pass_malformed(
        &mut self,
        invalid: Token,
        is_literal: impl Fn(TokenKind) -> bool,
    ) -> Option<Malformed> {
        if invalid.start == invalid.end {
            return self.layers.malformed;
        } else if let Some(kind) = self.left_open(invalid.start) {
            self.at = self.text.len();
            return Some(Malformed { kind, flaw: Flaw::Unterminated, shown_end: invalid.end });
        }
        let (start, state) = (invalid.start, self.tables.start(self.state.mode()));
        let mut scan = Scan { at: start, state, body: None, left_body: start };
        let stray = self.run(&mut scan, LexerTables::sure_winner);
        if scan.at == start {
            return None;
        }
        let looks_ahead = |&rule: &RuleId| self.tables.conditions.lookaheads(rule).next().is_some();
        if let Some(rule) = self.tables.winner(scan.state).filter(looks_ahead) {
            self.at = scan.at;
            let kind = self.shown_kind(self.tables.rule(rule));
            return Some(Malformed { kind, flaw: Flaw::WrongFollower, shown_end: scan.at });
        }
        let quote = self.text.as_bytes()[start..scan.at].iter().find(|c| matches!(c, b'"' | b'\''));
        let is_delimited = scan.body.is_some() || quote.is_some();
        let kinds = self.prospects_of(scan.state);
        let kind = *kinds.iter().find(|&&kind| !is_literal(kind))?;
        let is_unclear = kinds.iter().any(|&kind| is_literal(kind))
            || (kind == TokenKind::SKIP && scan.at == invalid.end);
        if is_unclear && !is_delimited {
            return None;
        }
        self.at = scan.at;
        let Some(stray) = stray.filter(|&stray| is_delimited && !is_line_break(stray)) else {
            let flaw = if is_delimited { Flaw::Unterminated } else { Flaw::Incomplete };
            return Some(Malformed { kind, flaw, shown_end: scan.at });
        };
        let flaw = Flaw::Stray(if scan.body.is_some() { scan.left_body } else { scan.at });
        let shown_end = scan.at + self.text.width(stray);
        self.at = match scan.body {
            Some(body) => self.end_of_body(scan, body),
            None => {
                let near =
                    self.text.chars_from(scan.at).take(NEAR).take_while(|&c| !is_line_break(c));
                let near =
                    &self.text.as_bytes()[scan.at..][..near.map(|c| self.text.width(c)).sum()];
                let closer = near.iter().position(|byte| Some(byte) == quote);
                closer.map_or(shown_end, |offset| scan.at + offset + 1)
            }
        };
        Some(Malformed { kind, flaw, shown_end: shown_end.min(self.at) })
    }

    /// The kind of the nested pair or extended token that begins at `start` and never ends.
    fn left_open(&self, start: usize) -> Option<TokenKind> {
        let &CutShort::Rule(rule) = self.memo.cut_short.last()? else { return None };
        let rest = &self.text.as_bytes()[start..];
        let has_begun =
            self.tables.pairs().all(|pair| pair.rule != rule || rest.starts_with(pair.open));
        has_begun.then(|| self.shown_kind(self.tables.rule(rule)))
    }

    fn prospects_of(&mut self, state: DfaStateId) -> &[TokenKind] {
        if !self.prospects.contains_key(&state) {
            self.prospects.insert(state, self.kinds_after(state));
        }
        &self.prospects[&state]
    }

    /// Goes on until there is a `winner` or the text ends, or up to a character that fails, which it gives.
    fn run(
        &self,
        scan: &mut Scan,
        winner: fn(&LexerTables<'t>, DfaStateId) -> Option<RuleId>,
    ) -> Option<char> {
        let tables = &self.tables;
        for character in self.text.chars_from(scan.at) {
            let class = match character.is_ascii() {
                true => tables.ascii_class(character as u8),
                false => tables.wide_class(character.into()),
            };
            let state = tables.next(scan.state, class);
            if state == DfaStateId::DEAD {
                return Some(character);
            }
            (scan.state, scan.at) = (state, scan.at + self.text.width(character));
            if winner(tables, state).is_some() {
                break;
            } else if tables.next(state, tables.ascii_class(b' ')) == state {
                (scan.body, scan.left_body) = (Some(state), scan.at);
            }
        }
        None
    }

    /// Where a string ends if what is wrong in it is ignored, or else where its line does.
    fn end_of_body(&self, mut scan: Scan, body: DfaStateId) -> usize {
        loop {
            (scan.state, scan.body) = (scan.body.unwrap_or(body), None);
            let resumed = scan.at;
            match self.run(&mut scan, LexerTables::winner) {
                Some(stray) if is_line_break(stray) => return scan.at,
                Some(stray) if scan.at == resumed => scan.at += self.text.width(stray),
                Some(_) => {}
                None => return scan.at,
            }
        }
    }
}
