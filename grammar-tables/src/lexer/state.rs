//! What a lexer keeps between two tokens.

use super::ModeId;
use super::memo::Memo;
use super::shared_stack::{SharedStack, StackMark};
use crate::{Token, TokenKind};
use alloc::boxed::Box;

/// A stack of modes, which begins as the main mode, and for a compiled lexer what the tables have
/// learnt about the text.
#[derive(Clone, Debug)]
pub struct LexerState {
    mode: ModeId,
    outer_modes: SharedStack<ModeId>,
    pub(super) memo: Option<Box<Memo>>,
    /// The last place of a fruitless scan in `memo`.
    pub(super) horizon: usize,
    tie: Option<Tie>,
}

/// The pieces that match the same text as a provisional token, best first.
#[derive(Clone, Copy, Debug)]
struct Tie {
    start: usize,
    end: usize,
    mode: ModeId,
    kinds: &'static [TokenKind],
}

/// A stack of modes, to which a [`LexerState`] can go back.
#[derive(Clone, Copy, Debug)]
pub(super) struct ModeMark {
    pub mode: ModeId,
    pub depth: u32,
    outer_modes: StackMark,
}

impl Default for LexerState {
    #[inline]
    fn default() -> Self {
        Self::in_mode(ModeId::MAIN)
    }
}

impl LexerState {
    #[inline]
    pub(super) fn in_mode(mode: ModeId) -> Self {
        Self { mode, outer_modes: SharedStack::default(), memo: None, horizon: 0, tie: None }
    }

    /// Whether a scan has read past `at` in vain. Compiled code would do so again, and so must leave
    /// this token to the tables, which remember.
    #[inline]
    pub fn has_overshot(&self, at: usize) -> bool {
        at < self.horizon
    }

    /// Notes the `kinds` that are next in line for the text of a provisional token, and have neither
    /// effects nor lookaheads. If one of them is admitted, nothing needs to be lexed again.
    #[inline]
    pub fn note_tie(&mut self, start: usize, end: usize, kinds: &'static [TokenKind]) {
        self.tie = Some(Tie { start, end, mode: self.mode, kinds });
    }

    /// The first of those that `stands`, if they were noted at `at`.
    #[inline]
    pub fn break_tie(&self, at: usize, stands: impl FnMut(&TokenKind) -> bool) -> Option<Token> {
        let Tie { start, end, kinds, .. } =
            self.tie.filter(|tie| tie.start == at && tie.mode == self.mode)?;
        Some(Token { kind: kinds.iter().copied().find(stands)?, start, end })
    }

    /// The mode in which the next token is read.
    #[inline]
    pub fn mode(&self) -> ModeId {
        self.mode
    }

    /// How many modes have been entered and not left.
    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.outer_modes.depth() as usize
    }

    /// Enters a mode.
    #[inline]
    pub fn push(&mut self, mode: ModeId) {
        self.outer_modes.push(core::mem::replace(&mut self.mode, mode));
    }

    /// Replaces the current mode, even the outermost.
    #[inline]
    pub fn switch(&mut self, mode: ModeId) {
        self.mode = mode;
    }

    /// Leaves the current mode, unless it is the outermost.
    #[inline]
    pub fn pop(&mut self) {
        self.mode = self.outer_modes.pop().unwrap_or(self.mode);
    }

    /// Does what a [rule](super::Rule) with these fields does.
    #[inline]
    pub(super) fn change(&mut self, pop: bool, push: Option<ModeId>) {
        match push {
            Some(mode) if pop => self.switch(mode),
            Some(mode) => self.push(mode),
            None if pop => self.pop(),
            None => {}
        }
    }

    #[inline]
    pub(super) fn mark(&mut self) -> ModeMark {
        let (mode, depth) = (self.mode, self.outer_modes.depth());
        ModeMark { mode, depth, outer_modes: self.outer_modes.mark() }
    }

    #[inline]
    pub(super) fn restore(&mut self, mark: ModeMark) {
        self.mode = mark.mode;
        self.outer_modes.restore(mark.outer_modes);
    }
}
