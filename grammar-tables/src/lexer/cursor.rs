//! Reads a whole text from the tables, a token at a time.

mod bookmark;
mod known;
mod malformed;

pub use bookmark::Bookmark;
pub use known::KnownText;
pub use malformed::{Flaw, Malformed};

use super::layers::{LayerState, Layers, Patterns, Skipped};
use super::memo::{CutShort, Memo};
use super::{Admits, BYTE_ORDER_MARK, DfaStateId, LexerState, LexerTables, ModeId, Rule, Text};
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
    text: Text<'input>,
    at: usize,
    state: LexerState,
    memo: Memo,
    layers: LayerState,
    /// The rules of the modes that have been asked about.
    rules_by_mode: BTreeMap<ModeId, Vec<Rule>>,
    /// What [`Self::kinds_after`] gave for the states in which scans have failed.
    prospects: BTreeMap<DfaStateId, Vec<TokenKind>>,
}

/// The parts of a [`TableLexer`] that match patterns.
struct TablePatterns<'a> {
    tables: &'a LexerTables<'a>,
    text: Text<'a>,
    state: &'a mut LexerState,
    memo: &'a mut Memo,
}

impl Patterns for TablePatterns<'_> {
    fn text(&self) -> Text<'_> {
        self.text
    }

    fn modes(&mut self) -> Option<&mut LexerState> {
        Some(self.state)
    }

    #[inline]
    fn piece(&mut self, start: usize, admits: &mut impl FnMut(TokenKind) -> bool) -> Token {
        let (kind, end) = self.tables.scan(self.text, start, self.state, self.memo, Some(admits));
        Token { kind, start, end }
    }
}

impl<'t, 'input> TableLexer<'t, 'input> {
    /// A cursor at the start of `text`.
    pub fn new(tables: &LexerTables<'t>, text: impl Into<Text<'input>>) -> Self {
        Self {
            tables: *tables,
            text: text.into(),
            at: 0,
            state: LexerState::default(),
            memo: Memo::default(),
            layers: LayerState::new(tables.layers()),
            rules_by_mode: BTreeMap::new(),
            prospects: BTreeMap::new(),
        }
    }

    /// What lies over its patterns.
    #[inline]
    pub fn layers(&self) -> &'t Layers<'t> {
        self.tables.layers()
    }

    /// The next token, after any skipped text, as if any could come next.
    pub fn next_token(&mut self) -> Token {
        self.next_token_among(&mut |_| true)
    }

    /// The same where `admits` tells which tokens could come next.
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

    /// The same where `admits` tells which tokens could come next.
    pub fn next_piece_among(&mut self, admits: Admits<'_>) -> Token {
        self.memo.cut_short.clear();
        self.advance(admits)
    }

    /// The skips with actions that have been read and not forgotten, even if the lexer has gone back.
    #[inline]
    pub fn skipped(&self) -> &[Skipped] {
        &self.layers.skipped
    }

    /// Forgets all but the first `count` of those.
    pub fn forget_skipped_after(&mut self, count: usize) {
        self.layers.skipped.truncate(count);
    }

    /// Passes over one piece of what is known to be skipped text, up to `limit`, and gives its end.
    /// Of the state, this and [`pass`](Self::pass) keep up only the modes.
    pub fn pass_skipped(&mut self, limit: usize) -> usize {
        let start = self.at;
        self.memo.cut_short.clear();
        self.at = match self.byte_order_mark() {
            Some(mark) => mark.end,
            None if start + 1 == limit && !self.tables.has_modes() => limit,
            None => self.patterns().0.piece(start, &mut |_| false).end.min(limit),
        };
        self.at
    }

    /// Passes over a token that is known. It is lexed only if it could change the mode.
    pub fn pass(&mut self, token: Token) {
        if self.tables.has_modes() {
            let mode = self.state.mode();
            let scan = self.layers().scans_in(mode).find(|rule| rule.kind == token.kind);
            match scan {
                Some(rule) => self.state.change(rule.pop, rule.push),
                None if token.start == token.end => {}
                None => _ = self.patterns().0.piece(token.start, &mut |kind| kind == token.kind),
            }
            self.memo.cut_short.clear();
        }
        self.at = token.end;
    }

    /// Passes over the text up to `offset` without reading it.
    pub fn jump_to(&mut self, offset: usize) {
        self.at = offset;
    }

    /// Goes on in a longer or shorter start of the same text. What it has learnt of the text before
    /// the old end stays, so it should pass that end before it is given more.
    pub fn replace_text(&mut self, text: impl Into<Text<'input>>) {
        self.text = text.into();
    }

    /// Where the next piece starts.
    #[inline]
    pub fn offset(&self) -> usize {
        self.at
    }

    #[inline]
    fn patterns(&mut self) -> (TablePatterns<'_>, &mut LayerState) {
        let Self { tables, text, state, memo, layers, .. } = self;
        (TablePatterns { tables, text: *text, state, memo }, layers)
    }

    #[inline]
    fn byte_order_mark(&self) -> Option<Token> {
        (self.at == 0
            && !self.tables.reads_bytes
            && self.text.as_bytes().starts_with(BYTE_ORDER_MARK))
        .then_some(Token { kind: TokenKind::SKIP, start: 0, end: BYTE_ORDER_MARK.len() })
    }

    fn advance(&mut self, admits: Admits<'_>) -> Token {
        let (layers, at, mark) = (self.layers(), self.at, self.byte_order_mark());
        let ((mut patterns, state), admits) = (self.patterns(), &mut |kind| admits(kind));
        let piece = match mark {
            Some(mark) => mark,
            None if layers.alters_patterns() => state.piece(layers, &mut patterns, at, admits),
            None => patterns.piece(at, admits),
        };
        self.at = piece.end;
        piece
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
                    kinds.push(self.shown_kind(self.tables.rule(rule)))
                }
            }
        }
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }

    /// The kinds that win one or more characters after `state`.
    fn kinds_after(&self, state: DfaStateId) -> Vec<TokenKind> {
        self.rules_after(state).iter().map(|&rule| self.shown_kind(rule)).collect()
    }

    /// What a parser would see of a rule's match.
    fn shown_kind(&self, rule: Rule) -> TokenKind {
        if self.layers().may_skip(rule.kind) { TokenKind::SKIP } else { rule.kind }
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
