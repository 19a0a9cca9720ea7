//! The rest of an input, read as far as anyone has looked.
//!
//! Most lexers give the same tokens whatever the parser does, and those wait in a window. One with
//! layers does not. Then the window holds only the next token, and each trial lexes for itself.

use super::stack::TrialStack;
use crate::input::{Input, Lexer as _, Rereader};
use crate::parser::Head;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use grammar_tables::lexer::layers::Skipped;
use grammar_tables::lexer::{Bookmark, Malformed, TableLexer};
use grammar_tables::vocabulary::PackedVocabulary;
use grammar_tables::{Token, TokenKind};

/// How many bytes may be lexed again in other modes: some in advance, and some for each one passed.
const REREAD_IN_ADVANCE: usize = 1 << 20;
const REREAD_PER_BYTE: usize = 16;
/// Where each trial lexes for itself, only what a token has beyond this length counts. For such
/// tokens there is this much more in advance, by the length of the text.
const LONG_TOKEN: usize = 1 << 10;
const REREAD_OF_WHOLE: usize = 32;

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

    /// For an invalid token that `lexer` has just given: takes in all of what it was meant to be.
    fn pass_malformed(
        &mut self,
        lexer: &mut TableLexer<'_, '_>,
        vocabulary: &PackedVocabulary<'_>,
    ) {
        self.malformed =
            lexer.pass_malformed(self.token, |kind| vocabulary.terminal(kind).is_literal);
        self.token.end = self.malformed.map_or(self.token.end, |it| it.shown_end);
        self.end = lexer.offset();
    }
}

/// A place that a trial has come to.
#[derive(Clone, Copy)]
pub(super) struct Place {
    /// How many tokens it has kept or deleted.
    pub ahead: usize,
    /// The lexer's place, if it lexes for itself.
    bookmark: Option<Bookmark>,
}

impl Place {
    /// How many modes have been entered and not left, if it lexes for itself.
    pub fn depth(self) -> u32 {
        self.bookmark.map_or(0, Bookmark::depth)
    }
}

/// What becomes of a token that is taken.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Shifted,
    /// It is part of an `error`, and still opens or closes what it would have.
    Swallowed,
    /// The rest is read as if it were not there.
    Deleted,
}

impl Fate {
    /// Tells `lexer` what has become of its latest token, which it read from `before`.
    fn tell(self, lexer: &mut TableLexer<'_, '_>, token: Token, before: Bookmark) {
        match self {
            Self::Shifted => {}
            Self::Swallowed => lexer.withhold(token),
            Self::Deleted => lexer.delete(token, before),
        }
    }
}

/// Where a lexer with layers stands.
struct Relexing {
    /// After the latest token that was taken or inserted.
    here: Bookmark,
    /// After the token in the window.
    after: Bookmark,
    /// The skips with actions before that token.
    skips: Vec<Skipped>,
    /// By [`Place::ahead`], the kind that the latest trial found there.
    kinds: Vec<TokenKind>,
    /// How many bytes of long tokens trials have lexed, and how many they may from the start.
    spent: usize,
    advance: usize,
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
    relexing: Option<Relexing>,
    /// The skips with actions before the tokens that have been taken.
    pub skipped: Vec<Skipped>,
    /// The length of the text, if more is to follow it. A parse then succeeds by getting there.
    pub open_end: Option<usize>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: Input<'a>, vocabulary: &'a PackedVocabulary<'a>) -> Self {
        let mut reader = Rereader::new(input);
        let relexing = reader.lexer().filter(|lexer| !lexer.layers().is_empty()).map(|lexer| {
            let here = lexer.bookmark();
            let length = input.text().map_or(0, |text| text.len());
            let advance = length.saturating_mul(REREAD_OF_WHOLE).saturating_add(REREAD_IN_ADVANCE);
            Relexing { here, after: here, skips: Vec::new(), kinds: Vec::new(), spent: 0, advance }
        });
        Self {
            reader,
            vocabulary,
            index: 0,
            window: VecDeque::new(),
            unfinished: VecDeque::new(),
            discarded: 0,
            relexing,
            skipped: Vec::new(),
            open_end: None,
        }
    }

    /// Whether a token is there only because the text ends, and that is an [open end](Self::open_end).
    #[inline]
    pub fn is_open_end(&self, token: Token) -> bool {
        self.open_end == Some(token.start)
    }

    /// Whether each trial lexes for itself.
    pub fn is_relexed(&self) -> bool {
        self.relexing.is_some()
    }

    /// Whether trials have lexed all that keeps the work linear. A token may reach to the end of the
    /// text in a context that a trial makes up, so they must then keep to the real one.
    #[inline]
    pub fn is_overspent(&self) -> bool {
        self.relexing.as_ref().is_some_and(|Relexing { here, spent, advance, .. }| {
            *spent > here.offset.saturating_mul(REREAD_PER_BYTE).saturating_add(*advance)
        })
    }

    /// Whether this is the kind of a `Dedent`.
    #[inline]
    pub fn is_dedent(&mut self, kind: TokenKind) -> bool {
        let layout = self.reader.lexer().and_then(|lexer| lexer.layers().layout());
        layout.is_some_and(|layout| layout.dedent == kind)
    }

    /// Whether a trial has found `token` in the text that was skipped before the next token.
    #[inline]
    pub fn is_in_gap(&self, token: Token) -> bool {
        self.is_relexed() && self.window.front().is_some_and(|next| token.start < next.token.start)
    }

    /// The next token, where it follows what is on the real stack.
    #[inline]
    pub fn next(&mut self, stack: &mut TrialStack<'_>) -> Pending {
        if self.window.is_empty()
            && let Some((relexing, lexer)) = self.relexing.as_mut().zip(self.reader.lexer())
        {
            let (index, top) = (self.index, stack.top());
            let mut unfinished = None;
            let next = lex(lexer, relexing.here, (stack, top), |lexer| {
                unfinished = lexer.ran_out().then(|| (index, lexer.could_become()));
            });
            (relexing.after, relexing.skips) = (lexer.bookmark(), lexer.skipped().to_vec());
            self.unfinished.clear();
            self.unfinished.extend(unfinished.filter(|_| next.token.kind != TokenKind::END));
            self.window.push_back(Pending { index, ..next });
        }
        self.get(0)
    }

    /// The token that is `ahead` places after the next. If the rest [is relexed](Self::is_relexed),
    /// it must be the one that [`next`](Self::next) has given.
    #[inline]
    pub fn get(&mut self, ahead: usize) -> Pending {
        while self.window.len() <= ahead {
            self.read();
        }
        self.window[ahead]
    }

    /// The place before the next token.
    pub fn start(&self) -> Place {
        Place { ahead: 0, bookmark: self.relexing.as_ref().map(|relexing| relexing.here) }
    }

    /// Moves a trial's `place` past the token there, which follows the stack at `head`. Gives that
    /// token, and how many bytes were lexed for it.
    #[inline]
    pub fn pass(
        &mut self,
        place: &mut Place,
        fate: Fate,
        context: (&mut TrialStack<'_>, Head),
    ) -> (Token, usize) {
        let ahead = place.ahead;
        place.ahead += 1;
        let (Some(bookmark), Some(relexing), Some(lexer)) =
            (&mut place.bookmark, &mut self.relexing, self.reader.lexer())
        else {
            let waiting = self.window.get(ahead).map(|pending| pending.token);
            return (waiting.unwrap_or_else(|| self.get(ahead).token), 0);
        };
        let (before, token) = (*bookmark, lex(lexer, *bookmark, context, |_| {}).token);
        fate.tell(lexer, token, before);
        *bookmark = lexer.bookmark();
        relexing.kinds.resize(relexing.kinds.len().max(ahead + 1), TokenKind::END);
        relexing.kinds[ahead] = token.kind;
        let bytes = bookmark.offset - before.offset;
        relexing.spent = relexing.spent.saturating_add(bytes.saturating_sub(LONG_TOKEN));
        (token, bytes)
    }

    /// Changes a trial's `place` as a token of this kind would.
    #[inline]
    pub fn pass_inserted(&mut self, place: &mut Place, kind: TokenKind) {
        if let Some((bookmark, lexer)) = place.bookmark.as_mut().zip(self.reader.lexer()) {
            lexer.go_to(*bookmark);
            lexer.insert(kind);
            *bookmark = lexer.bookmark();
        }
    }

    /// How many modes are open at a trial's `place`, if it is in one that the edits so far have entered.
    pub fn entered_mode(&self, place: Place) -> Option<u32> {
        let (before, after) = (self.start().bookmark?, place.bookmark?);
        (after.depth() > before.depth() && after.mode() != before.mode()).then(|| after.depth())
    }

    /// Whether a line ends between two places of a trial that lexes for itself.
    pub fn has_line_break(&self, from: Place, to: Place) -> bool {
        let (Some(from), Some(to), Some(text)) = (from.bookmark, to.bookmark, self.reader.text())
        else {
            return false;
        };
        text.as_bytes()[from.offset..to.offset].iter().any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    /// The kind of the token `ahead` places after the next, as the latest trial to get there saw it.
    pub fn kind_seen(&mut self, ahead: usize) -> TokenKind {
        match &self.relexing {
            Some(relexing) => relexing.kinds[ahead],
            None => self.get(ahead).token.kind,
        }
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
        lexer.go_to(bookmark);
    }

    /// Reads all from the next token on in the mode around that of its `bookmark`.
    pub fn leave_mode(&mut self, mut bookmark: Bookmark) {
        // What was skipped stays skipped, so that errors stay in order.
        bookmark.offset = self.get(0).token.start;
        self.go_back(0, bookmark);
        let Some(lexer) = self.reader.lexer() else { return };
        lexer.leave_mode();
        if let Some(relexing) = &mut self.relexing {
            self.skipped.append(&mut relexing.skips);
            relexing.here = lexer.bookmark();
        }
    }

    /// The kinds of token that leave the mode of `bookmark`, if that was pushed.
    pub fn kinds_that_leave(&mut self, bookmark: Bookmark) -> Vec<TokenKind> {
        let (mode, lexer) = (bookmark.mode(), self.reader.lexer());
        let Some(lexer) = lexer.filter(|_| bookmark.depth() > 0) else { return Vec::new() };
        lexer.kinds_that_leave(mode)
    }

    /// Moves past the token that [`next`](Self::next) has given.
    #[inline]
    pub fn take(&mut self, fate: Fate) {
        if let Some(next) = self.window.pop_front()
            && let Some((relexing, lexer)) = self.relexing.as_mut().zip(self.reader.lexer())
        {
            lexer.go_to(relexing.after);
            fate.tell(lexer, next.token, relexing.here);
            relexing.here = lexer.bookmark();
            lexer.commit_to(relexing.here);
            self.skipped.append(&mut relexing.skips);
            self.index += 1;
        }
    }

    /// Takes note of a token that has been shifted, and is not in the input.
    pub fn insert(&mut self, kind: TokenKind) {
        let mut place = self.start();
        self.pass_inserted(&mut place, kind);
        if let Some((relexing, here)) = self.relexing.as_mut().zip(place.bookmark) {
            relexing.here = here;
            self.window.clear();
        }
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
                next.pass_malformed(lexer, self.vocabulary);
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

/// Lexes from `from` the token, or the run of invalid ones, that follows the stack at `head`.
/// `inspect` sees the lexer just after the first.
fn lex(
    lexer: &mut TableLexer<'_, '_>,
    from: Bookmark,
    (stack, head): (&mut TrialStack<'_>, Head),
    inspect: impl FnOnce(&TableLexer<'_, '_>),
) -> Pending {
    let (vocabulary, mut inspect) = (&stack.tables.vocabulary, Some(inspect));
    let mut read = |lexer: &mut TableLexer<'_, '_>| {
        let token = lexer.next_token_among(&mut |kind| stack.admits(head, kind));
        inspect.take().into_iter().for_each(|inspect| inspect(lexer));
        let mut next =
            Pending { token, index: 0, end: token.end, bookmark: Some(from), malformed: None };
        if token.kind == TokenKind::INVALID {
            next.pass_malformed(lexer, vocabulary);
        }
        next
    };
    lexer.go_to(from);
    lexer.forget_skipped_after(0);
    let mut first = read(lexer);
    while first.is_stray() {
        let (after, skips) = (lexer.bookmark(), lexer.skipped().len());
        let next = read(lexer);
        if !next.is_stray() || next.token.start != first.end {
            lexer.go_to(after);
            lexer.forget_skipped_after(skips);
            break;
        }
        first.end = next.end;
    }
    first
}
