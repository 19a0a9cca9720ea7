//! The rest of an input, read as far as anyone has looked.

use crate::input::{Input, Rereader};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec::Vec;
use grammar_tables::lexer::{Bookmark, Malformed, ModeId};
use grammar_tables::vocabulary::PackedVocabulary;
use grammar_tables::{Token, TokenKind};

/// How many bytes may be lexed again in other modes: some in advance, and some for each one passed.
const REREAD_IN_ADVANCE: usize = 1 << 20;
const REREAD_PER_BYTE: usize = 16;

/// A token that has not been parsed yet, or a run of invalid ones that touch.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    /// The token, or the first of the run.
    pub token: Token,
    /// Its index among the input's tokens.
    pub index: usize,
    /// Where the last of the run ends.
    pub end: usize,
    /// The lexer's place at the end of the token before, unless it is external.
    pub bookmark: Option<Bookmark>,
    /// For an invalid token, what it was meant to be. Such a one is never part of a run.
    pub malformed: Option<Malformed>,
}

impl Pending {
    /// Whether it is text at which no token starts.
    fn is_stray(&self) -> bool {
        self.token.kind == TokenKind::INVALID && self.malformed.is_none()
    }
}

pub(super) struct Lookahead<'a> {
    reader: Rereader<'a>,
    vocabulary: &'a PackedVocabulary<'a>,
    /// The index of the next token that the reader will give.
    index: usize,
    window: VecDeque<Pending>,
    /// By index, the kinds that more input could make of a token or of the text skipped before it.
    unfinished: VecDeque<(usize, Vec<TokenKind>)>,
    /// How many bytes were lexed in vain.
    discarded: usize,
    /// The kinds that leave each mode that has been asked about.
    leavers: BTreeMap<ModeId, Vec<TokenKind>>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: Input<'a>, vocabulary: &'a PackedVocabulary<'a>) -> Self {
        let (window, unfinished) = (VecDeque::new(), VecDeque::new());
        Self {
            reader: Rereader::new(input),
            vocabulary,
            index: 0,
            window,
            unfinished,
            discarded: 0,
            leavers: BTreeMap::new(),
        }
    }

    /// The token that is `ahead` places after the next.
    #[inline]
    pub fn get(&mut self, ahead: usize) -> Pending {
        while self.window.len() <= ahead {
            self.read();
        }
        self.window[ahead]
    }

    /// The kind of that token.
    #[inline]
    pub fn kind(&mut self, ahead: usize) -> TokenKind {
        self.window.get(ahead).map(|it| it.token.kind).unwrap_or_else(|| self.get(ahead).token.kind)
    }

    /// The next token's bookmark, if lexing again from there keeps the work linear.
    pub fn bookmark(&mut self) -> Option<Bookmark> {
        let bookmark = self.get(0).bookmark?;
        let allowed =
            bookmark.offset.saturating_mul(REREAD_PER_BYTE).saturating_add(REREAD_IN_ADVANCE);
        (self.discarded < allowed).then_some(bookmark)
    }

    /// Forgets all but the next `kept` tokens, and goes on from `bookmark`.
    pub fn go_back(&mut self, kept: usize, bookmark: Bookmark) {
        self.index = self.window.get(kept).map_or(self.index, |first| first.index);
        self.window.truncate(kept);
        self.unfinished.retain(|&(index, _)| index < self.index);
        let Some(lexer) = self.reader.lexer() else { return };
        self.discarded =
            self.discarded.saturating_add(lexer.offset().saturating_sub(bookmark.offset));
        lexer.go_back(bookmark);
    }

    /// Reads all from the next token on in the mode around that of its `bookmark`.
    pub fn leave_mode(&mut self, mut bookmark: Bookmark) {
        // What was skipped stays skipped, so that errors stay in order.
        bookmark.offset = self.get(0).token.start;
        self.go_back(0, bookmark);
        self.reader.lexer().into_iter().for_each(|lexer| lexer.leave_mode());
    }

    /// The kinds of token that leave the mode of `bookmark`, if that was pushed.
    pub fn kinds_that_leave(&mut self, bookmark: Bookmark) -> Vec<TokenKind> {
        let (mode, lexer) = (bookmark.mode(), self.reader.lexer());
        let Some(lexer) = lexer.filter(|_| bookmark.depth() > 0) else { return Vec::new() };
        self.leavers.entry(mode).or_insert_with(|| lexer.kinds_that_leave(mode)).clone()
    }

    pub fn take(&mut self) -> Pending {
        let next = self.get(0);
        self.window.pop_front();
        next
    }

    /// The kinds that more input could make of the next token, or of the text skipped before it.
    #[inline]
    pub fn could_become(&mut self) -> &[TokenKind] {
        let next = self.get(0).index;
        while self.unfinished.front().is_some_and(|&(index, _)| index < next) {
            self.unfinished.pop_front();
        }
        match self.unfinished.front() {
            Some((index, kinds)) if *index == next => kinds,
            _ => &[],
        }
    }

    /// Reads up to a token that is not invalid, so that every run in the window is whole.
    fn read(&mut self) {
        loop {
            let bookmark = self.reader.lexer().map(|lexer| lexer.bookmark());
            let (index, token) = (self.index, self.reader.next_token());
            if token.kind != TokenKind::END {
                self.index += 1;
                self.unfinished.extend(self.reader.could_become().map(|kinds| (index, kinds)));
            }
            let is_invalid = token.kind == TokenKind::INVALID;
            let mut next = Pending { token, index, end: token.end, bookmark, malformed: None };
            if is_invalid && let Some(lexer) = self.reader.lexer() {
                next.malformed =
                    lexer.pass_malformed(token, |kind| self.vocabulary.terminal(kind).is_literal);
                next.token.end = next.malformed.map_or(token.end, |it| it.shown_end);
                next.end = lexer.offset();
            }
            match self.window.back_mut() {
                Some(run) if run.is_stray() && next.is_stray() && run.end == token.start => {
                    run.end = token.end
                }
                _ => self.window.push_back(next),
            }
            if !is_invalid {
                return;
            }
        }
    }
}
