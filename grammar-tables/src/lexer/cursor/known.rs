//! Passes again over a text whose tokens are known, to find the pieces of what was skipped.

use super::TableLexer;
use crate::Token;
use crate::lexer::{DfaStateId, LexerTables};
use alloc::vec::Vec;

/// A cursor that lexes as little as it can. Of a lexer's state, it keeps up only the modes.
pub struct KnownText<'t, 'input> {
    lexer: TableLexer<'t, 'input>,
    /// By kind, as far as any can: whether a token can change the mode.
    changes_mode: Vec<bool>,
    skips_change_mode: bool,
    /// How far [`Self::plain_skip`] has read. It reads no text twice.
    horizon: usize,
}

impl<'t, 'input> KnownText<'t, 'input> {
    /// Takes over from a lexer that is at the start of its text.
    pub fn new(lexer: TableLexer<'t, 'input>) -> Self {
        let (layers, mut changes_mode, mut skips_change_mode) = (lexer.layers(), Vec::new(), false);
        let rules = lexer.tables.rules().map(|rule| (rule.kind, rule.pop, rule.push));
        let scans = layers.scans.iter().map(|rule| (rule.kind, rule.pop, rule.push));
        for (kind, ..) in rules.chain(scans).filter(|&(_, pop, push)| pop || push.is_some()) {
            if layers.may_skip(kind) {
                skips_change_mode = true;
            } else {
                changes_mode.resize(changes_mode.len().max(kind.index() + 1), false);
                changes_mode[kind.index()] = true;
            }
        }
        // A byte-order mark, which stands at 0, is no match of the automaton's.
        Self { lexer, changes_mode, skips_change_mode, horizon: 1 }
    }

    /// Passes over the next token and the skipped text before it. `boundary` is told each offset at
    /// which one piece of that text ends and another starts.
    #[inline]
    pub fn pass(&mut self, token: Token, mut boundary: impl FnMut(usize)) {
        let undivided = usize::from(!self.skips_change_mode);
        while self.lexer.at + undivided < token.start {
            match self.plain_skip() {
                Some(end) => self.lexer.at = end.min(token.start),
                None => _ = self.lexer.pass_skipped(token.start),
            }
            if self.lexer.at < token.start {
                boundary(self.lexer.at);
            }
        }
        if self.changes_mode.get(token.kind.index()) == Some(&true) {
            self.lexer.pass(token);
        }
        self.lexer.at = token.end;
    }

    /// The end of the next piece, if the automaton stops right at a match that calls for nothing more.
    #[inline]
    fn plain_skip(&mut self) -> Option<usize> {
        let TableLexer { ref tables, text, ref state, at: start, .. } = self.lexer;
        if start < self.horizon {
            return None;
        }
        let (end, last) = run_out(tables, text.as_bytes(), start, tables.start(state.mode()));
        self.horizon = end;
        let rule = tables.rule(tables.sure_winner(last)?);
        let bytes = &text.as_bytes()[start..];
        let has_rival = tables.has_pairs() && tables.pairs().any(|it| bytes.starts_with(it.open))
            || tables.conditions.has_groups() && !tables.conditions.group(last).is_empty();
        (!has_rival && rule.extend.is_none() && !rule.pop && rule.push.is_none()).then_some(end)
    }
}

/// Where the automaton can go no further, and its state there.
#[inline]
fn run_out(
    tables: &LexerTables<'_>,
    bytes: &[u8],
    mut at: usize,
    mut state: DfaStateId,
) -> (usize, DfaStateId) {
    while at < bytes.len() {
        let (class, length) = tables.class_at(bytes, at);
        let next = tables.next(state, class);
        if next == DfaStateId::DEAD {
            break;
        }
        (at, state) = (at + length, next);
        // Most of a comment stays in one state. No step of this loop waits for the one before.
        while at < bytes.len()
            && bytes[at].is_ascii()
            && tables.next(state, tables.ascii_class(bytes[at])) == state
        {
            at += 1;
        }
    }
    (at, state)
}
