//! Reads a whole text from the tables, a token at a time.

mod malformed;
mod modes;

pub use malformed::{Flaw, Malformed};
pub use modes::Bookmark;

use super::memo::{CutShort, Memo};
use super::{Admits, BYTE_ORDER_MARK, DfaStateId, LexerState, LexerTables, Rule};
use crate::{Token, TokenKind};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{vec, vec::Vec};

/// A cursor over a text, which reads it in linear time whatever it holds.
///
/// Where nothing matches it gives one character as [`TokenKind::INVALID`], and goes on after that.
/// At the end it gives an empty [`TokenKind::END`], as often as it is asked.
#[derive(Clone, Debug)]
pub struct TableLexer<'t, 'input> {
    tables: LexerTables<'t>,
    text: &'input str,
    at: usize,
    state: LexerState,
    memo: Memo,
    /// The mode before each change of it, by which the lexer can go back.
    changes: Vec<modes::Level>,
    /// What [`Self::kinds_after`] gave for the states in which scans have failed.
    prospects: BTreeMap<DfaStateId, Vec<TokenKind>>,
}

impl<'t, 'input> TableLexer<'t, 'input> {
    /// A cursor at the start of `text`.
    pub fn new(tables: &LexerTables<'t>, text: &'input str) -> Self {
        Self {
            tables: *tables,
            text,
            at: 0,
            state: LexerState::default(),
            memo: Memo::default(),
            changes: Vec::new(),
            prospects: BTreeMap::new(),
        }
    }

    /// The next token, after any skipped text, with every contextual token admitted.
    pub fn next_token(&mut self) -> Token {
        self.next_token_among(&mut |_| true)
    }

    /// The same where `admits` tells which contextual tokens could come next.
    pub fn next_token_among(&mut self, admits: Admits<'_>) -> Token {
        self.memo.cut_short.clear();
        loop {
            let piece = self.advance(admits);
            if piece.kind != TokenKind::SKIP {
                return piece;
            }
        }
    }

    /// The next token, or the next match of a skip rule as [`TokenKind::SKIP`]. A leading byte-order
    /// mark is skipped text too, so the pieces make up the whole text.
    pub fn next_piece(&mut self) -> Token {
        self.next_piece_among(&mut |_| true)
    }

    /// The same where `admits` tells which contextual tokens could come next.
    pub fn next_piece_among(&mut self, admits: Admits<'_>) -> Token {
        self.memo.cut_short.clear();
        self.advance(admits)
    }

    /// Passes over a piece that is known to end at `end`. It is lexed only if it could change the mode.
    pub fn pass(&mut self, end: usize) {
        if self.tables.has_modes() {
            self.next_piece();
        }
        self.at = end;
    }

    /// Where the next piece starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.at
    }

    fn advance(&mut self, admits: Admits<'_>) -> Token {
        let (start, level) = (self.at, self.level());
        let (kind, end) = if start == 0
            && !self.tables.reads_bytes
            && self.text.as_bytes().starts_with(BYTE_ORDER_MARK)
        {
            (TokenKind::SKIP, BYTE_ORDER_MARK.len())
        } else {
            self.tables.scan(self.text, start, &mut self.state, &mut self.memo, Some(admits))
        };
        self.note_change_from(level);
        self.at = end;
        Token { kind, start, end }
    }

    /// Whether a scan for the latest token or piece, or for text skipped on the way to it, ran
    /// into the end of the text. A function that gave `None` counts as having done so.
    #[inline]
    pub fn ran_out(&self) -> bool {
        !self.memo.cut_short.is_empty()
    }

    /// The kinds, sorted and [`TokenKind::SKIP`] among them, that more text could have made of the
    /// scans that [ran out](Self::ran_out).
    ///
    /// That need not be the last token: `1.` may be `1` and an invalid `.`, and then it is the scan
    /// of `1` that could have become a fraction.
    #[cold]
    pub fn could_become(&self) -> Vec<TokenKind> {
        let mut kinds = Vec::new();
        for &place in &self.memo.cut_short {
            match place {
                CutShort::State(state) => kinds.extend(self.kinds_after(state)),
                CutShort::Rule(rule) | CutShort::Lookahead(rule) => {
                    kinds.push(self.tables.rule(rule).kind)
                }
            }
        }
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }

    /// The kinds that win one or more characters after `state`.
    fn kinds_after(&self, state: DfaStateId) -> Vec<TokenKind> {
        self.rules_after(state).iter().map(|rule| rule.kind).collect()
    }

    /// The rules that do, in order.
    fn rules_after(&self, state: DfaStateId) -> Vec<Rule> {
        let (tables, mut rules) = (&self.tables, BTreeSet::new());
        let (mut seen, mut pending) = (vec![false; tables.state_count()], vec![state]);
        while let Some(state) = pending.pop() {
            for target in tables.classes().map(|class| tables.next(state, class)) {
                if !core::mem::replace(&mut seen[target.index()], true) {
                    pending.push(target);
                    rules.extend(tables.contenders(target));
                }
            }
        }
        rules.into_iter().map(|rule| tables.rule(rule)).collect()
    }
}
