//! Lets recovery read a part of the text again, as it would be read after a repair.

use super::TableLexer;
use crate::lexer::layers::LayerMark;
use crate::lexer::state::ModeMark;
use crate::lexer::{ModeId, Rule};
use crate::{Token, TokenKind};
use alloc::vec::Vec;

/// A place at which a lexer has been, with its state there. It can go to any, in any order.
#[derive(Clone, Copy, Debug)]
pub struct Bookmark {
    /// Where the lexer goes on. It may be moved to the end of any later token.
    pub offset: usize,
    modes: ModeMark,
    layers: LayerMark,
}

impl Bookmark {
    /// The mode.
    pub fn mode(self) -> ModeId {
        self.modes.mode
    }

    /// How many modes have been entered and not left.
    pub fn depth(self) -> u32 {
        self.modes.depth
    }
}

impl TableLexer<'_, '_> {
    /// Where the lexer is.
    #[inline]
    pub fn bookmark(&mut self) -> Bookmark {
        Bookmark { offset: self.at, modes: self.state.mark(), layers: self.layers.mark() }
    }

    /// Goes to where it has been.
    #[inline]
    pub fn go_to(&mut self, bookmark: Bookmark) {
        self.at = bookmark.offset;
        self.state.restore(bookmark.modes);
        self.layers.restore(bookmark.layers);
    }

    /// The same, never to go to an older bookmark again.
    pub fn commit_to(&mut self, bookmark: Bookmark) {
        self.go_to(bookmark);
        self.layers.forget_before(bookmark.layers);
    }

    /// Changes the mode and the open brackets as a token of this kind would.
    pub fn insert(&mut self, kind: TokenKind) {
        self.layers.insert(self.tables.layers(), kind);
        if !self.tables.has_modes() {
            return;
        }
        let mode = self.state.mode();
        let scan = self.layers().scans_in(mode).find(|rule| rule.kind == kind);
        let change = scan.map(|rule| (rule.pop, rule.push)).or_else(|| {
            let rule = self.rules_of(mode).iter().find(|rule| rule.kind == kind)?;
            Some((rule.pop, rule.push))
        });
        change.into_iter().for_each(|(pop, push)| self.state.change(pop, push));
    }

    /// Takes note that the parser never gets the latest token.
    pub fn withhold(&mut self, token: Token) {
        self.layers.withhold(self.tables.layers(), token);
    }

    /// The same, and goes on as if that token, which was read from `before`, were not in the text.
    pub fn delete(&mut self, token: Token, before: Bookmark) {
        self.withhold(token);
        self.state.restore(before.modes);
        self.layers.undo_token(before.layers);
    }

    /// Leaves the current mode, as if a token had.
    pub fn leave_mode(&mut self) {
        self.state.pop();
    }

    /// The kinds of token that leave a mode.
    pub fn kinds_that_leave(&mut self, mode: ModeId) -> Vec<TokenKind> {
        let layers = self.layers();
        let leaving = self.rules_of(mode).iter().filter(|rule| rule.pop && rule.push.is_none());
        leaving.map(|rule| rule.kind).filter(|&kind| !layers.may_skip(kind)).collect()
    }

    fn rules_of(&mut self, mode: ModeId) -> &[Rule] {
        if !self.rules_by_mode.contains_key(&mode) {
            self.rules_by_mode.insert(mode, self.rules_after(self.tables.start(mode)));
        }
        &self.rules_by_mode[&mode]
    }
}
