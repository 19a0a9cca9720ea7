//! Lets recovery read a part of the text again, in another mode.

use super::TableLexer;
use crate::TokenKind;
use crate::lexer::{LexerState, ModeId};
use alloc::vec::Vec;
use core::cmp::Ordering;

/// The top of the stack of modes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Level {
    mode: ModeId,
    depth: u32,
}

/// A place in a pushed mode or outside any, to which a lexer can go back.
#[derive(Clone, Copy, Debug)]
pub struct Bookmark {
    /// Where the lexer goes on. It may be moved to the end of any later token.
    pub offset: usize,
    changes: u32,
    level: Level,
}

impl Bookmark {
    /// The mode.
    pub fn mode(self) -> ModeId {
        self.level.mode
    }

    /// How many modes have been entered and not left.
    pub fn depth(self) -> u32 {
        self.level.depth
    }
}

impl TableLexer<'_, '_> {
    #[inline]
    pub(super) fn level(&self) -> Level {
        Level { mode: self.state.mode(), depth: self.state.depth() as u32 }
    }

    #[inline]
    pub(super) fn note_change_from(&mut self, before: Level) {
        if self.level() != before {
            self.changes.push(before);
        }
    }

    /// Where the lexer is.
    #[inline]
    pub fn bookmark(&self) -> Bookmark {
        Bookmark { offset: self.at, changes: self.changes.len() as u32, level: self.level() }
    }

    /// Goes back to where it has been, undoing the changes of mode since.
    pub fn go_back(&mut self, bookmark: Bookmark) {
        self.at = bookmark.offset;
        for Level { mode, depth } in self.changes.drain(bookmark.changes as usize..).rev() {
            match self.state.depth().cmp(&(depth as usize)) {
                Ordering::Greater => self.state.pop(),
                Ordering::Less => self.state.push(mode),
                Ordering::Equal if depth == 0 => self.state = LexerState::in_mode(mode),
                Ordering::Equal => {
                    self.state.pop();
                    self.state.push(mode);
                }
            }
        }
    }

    /// Leaves the current mode, as if a token had.
    pub fn leave_mode(&mut self) {
        let before = self.level();
        self.state.pop();
        self.note_change_from(before);
    }

    /// The kinds of token that leave a mode.
    pub fn kinds_that_leave(&self, mode: ModeId) -> Vec<TokenKind> {
        let rules = self.rules_after(self.tables.start(mode)).into_iter();
        let kinds = rules.filter(|rule| rule.pop && rule.push.is_none()).map(|rule| rule.kind);
        kinds.filter(|&kind| kind != TokenKind::SKIP).collect()
    }
}
