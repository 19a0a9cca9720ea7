//! Lets recovery take the layers back to an earlier place, and tell them of its edits.

use super::scans::ScanMark;
use super::{LayerState, Layers, Line, Progress};
use crate::lexer::shared_stack::StackMark;
use crate::{Token, TokenKind};

/// A [`LayerState`] at some place.
#[derive(Clone, Copy, Debug)]
pub(in crate::lexer) struct LayerMark {
    progress: Progress,
    blocks: StackMark,
    scans: ScanMark,
}

impl LayerState {
    pub(in crate::lexer) fn mark(&mut self) -> LayerMark {
        let scans = self.scans.as_mut().map(|scans| scans.mark()).unwrap_or_default();
        LayerMark { progress: self.progress, blocks: self.blocks.mark(), scans }
    }

    pub(in crate::lexer) fn restore(&mut self, mark: LayerMark) {
        self.progress = mark.progress;
        self.blocks.restore(mark.blocks);
        self.scans.iter_mut().for_each(|scans| scans.restore(mark.scans));
    }

    /// Drops what only an earlier mark could need.
    pub(in crate::lexer) fn forget_before(&mut self, mark: LayerMark) {
        self.scans.iter_mut().for_each(|scans| scans.forget_before(mark.scans));
    }

    /// Takes note of a token that is not in the text.
    pub(in crate::lexer) fn insert(&mut self, layers: &Layers<'_>, kind: TokenKind) {
        self.count_bracket(layers, kind);
    }

    /// Takes note that the parser never gets the latest token.
    pub(in crate::lexer) fn withhold(&mut self, layers: &Layers<'_>, token: Token) {
        if layers.layout().is_some_and(|kinds| kinds.indent == token.kind) {
            self.blocks.silence();
        } else if token.start == token.end && layers.scans.iter().any(|it| it.kind == token.kind) {
            self.progress.muted_at = Some(token.end);
        }
    }

    /// Takes back what the latest token, which came after `before`, did to its line and to brackets.
    pub(in crate::lexer) fn undo_token(&mut self, before: LayerMark) {
        self.progress.open_brackets = before.progress.open_brackets;
        if self.progress.line == Line::Filled && before.progress.line != Line::Filled {
            self.progress.line = Line::Aligned;
        }
    }
}
