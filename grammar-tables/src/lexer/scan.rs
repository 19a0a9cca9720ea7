//! The longest match at one place in a text. Only an `#[extend]` function sees more than bytes.

use super::conditions::{GroupId, GroupMatch};
use super::memo::{BLOCK, CutShort, Forgetful, Memo, Memory};
use super::{Admits, DfaStateId, LexerState, LexerTables, ModeId, RuleId, Text};
use crate::TokenKind;

/// A rule, and where its match ends.
#[derive(Clone, Copy)]
pub(super) struct Match {
    pub rule: RuleId,
    pub end: usize,
}

impl LexerState {
    #[inline]
    fn with_memo<T>(&mut self, scan: impl FnOnce(&mut Self, &mut Memo) -> T) -> T {
        let mut memo = self.memo.take().unwrap_or_default();
        let result = scan(self, &mut memo);
        memo.cut_short.clear();
        self.horizon = memo.horizon();
        self.memo = Some(memo);
        result
    }
}

impl LexerTables<'_> {
    /// The kind and end of the one token or skip at `start`, for a compiled lexer.
    ///
    /// A contextual token is *provisional*: it would win if all were admitted, and it has had no
    /// effect. Unless it is admitted and has none, [`piece_among`](Self::piece_among) must decide.
    #[inline(never)]
    pub fn piece_at(
        &self,
        text: Text<'_>,
        start: usize,
        state: &mut LexerState,
    ) -> (TokenKind, usize) {
        state.with_memo(|state, memo| self.scan(text, start, state, memo, None))
    }

    /// The token or skip at `start`, where `admits` tells which contextual tokens could come next.
    ///
    /// If only others match, this gives the best of them for the parser to refuse, and it changes
    /// no mode.
    #[inline(never)]
    pub fn piece_among(
        &self,
        text: Text<'_>,
        start: usize,
        state: &mut LexerState,
        admits: Admits<'_>,
    ) -> (TokenKind, usize) {
        state.with_memo(|state, memo| self.scan(text, start, state, memo, Some(admits)))
    }

    /// [`piece_at`](Self::piece_at) in a given mode, for a token that neither changes modes nor
    /// falls back far.
    #[cold]
    pub fn piece_in(&self, text: Text<'_>, start: usize, mode: ModeId) -> (TokenKind, usize) {
        self.scan(text, start, &mut LexerState::in_mode(mode), &mut Forgetful::default(), None)
    }

    /// One piece. With no `context`, a contextual token is provisional.
    #[inline]
    pub(super) fn scan(
        &self,
        text: Text<'_>,
        start: usize,
        state: &mut LexerState,
        memory: &mut impl Memory,
        context: Option<Admits<'_>>,
    ) -> (TokenKind, usize) {
        let (bytes, mode) = (text.as_bytes(), state.mode());
        if start >= bytes.len() {
            return (TokenKind::END, start);
        }
        let is_provisional = context.is_none();
        let best = match context {
            Some(admits) => self.best(bytes, start, mode, admits, memory),
            // Where a pair ends, if it does, is worth finding out only if it is admitted.
            None => self
                .contextual_opener(bytes, start, mode)
                .or_else(|| self.best(bytes, start, mode, &mut |_| true, memory)),
        };
        let Some(best) = best else {
            let refused =
                (!is_provisional).then(|| self.refused(text, start, mode, memory)).flatten();
            return refused.unwrap_or_else(|| self.invalid(bytes, start));
        };
        let rule = self.rule(best.rule);
        if is_provisional && rule.is_contextual {
            return (rule.kind, best.end);
        }
        let Some(end) = self.extended(best, text, start, memory) else {
            return self.invalid(bytes, start);
        };
        state.change(rule.pop, rule.push);
        (rule.kind, end)
    }

    fn invalid(&self, bytes: &[u8], start: usize) -> (TokenKind, usize) {
        (TokenKind::INVALID, start + self.character(&bytes[start..]).1)
    }

    /// The contextual token that would have matched where nothing that is admitted does.
    #[cold]
    fn refused(
        &self,
        text: Text<'_>,
        start: usize,
        mode: ModeId,
        memory: &mut impl Memory,
    ) -> Option<(TokenKind, usize)> {
        if !self.conditions.has_groups()
            && self.contextual_opener(text.as_bytes(), start, mode).is_none()
        {
            return None;
        }
        let best = self.best(text.as_bytes(), start, mode, &mut |_| true, memory)?;
        Some((self.rule(best.rule).kind, self.extended(best, text, start, memory)?))
    }

    /// The best match that counts.
    #[inline]
    fn best(
        &self,
        bytes: &[u8],
        start: usize,
        mode: ModeId,
        admits: Admits<'_>,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        let best = if self.conditions.has_groups() {
            let sure = self.longest::<true>(bytes, start, mode, memory);
            self.best_that_counts(bytes, sure, admits, memory)
        } else {
            self.longest::<false>(bytes, start, mode, memory)
        };
        if self.has_pairs() {
            return self.longest_with_pairs(bytes, start, mode, best, admits, memory);
        }
        best
    }

    /// The automaton's longest match without conditions. Those with any are noted in `memory`.
    #[inline]
    fn longest<const HAS_GROUPS: bool>(
        &self,
        bytes: &[u8],
        start: usize,
        mode: ModeId,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        let (mut at, mut state) = (start, self.start(mode));
        let (mut winner, mut end) = (None, start);
        let mut latest = GroupMatch { group: GroupId::EMPTY, end };
        if HAS_GROUPS {
            memory.group_matches().clear();
        }
        let known = 'scan: loop {
            let block_end = bytes.len().min((at / BLOCK + 1) * BLOCK);
            while at < block_end {
                let (class, length) = self.class_at(bytes, at);
                state = self.next(state, class);
                if state.0 == DfaStateId::DEAD.0 {
                    break 'scan false;
                }
                at += length;
                if let Some(rule) = self.sure_winner(state) {
                    (winner, end) = (Some(rule), at);
                }
                if HAS_GROUPS
                    && let group = self.conditions.group(state)
                    && !group.is_empty()
                {
                    if group != latest.group && !latest.group.is_empty() {
                        latest.add_to(memory.group_matches());
                    }
                    latest = GroupMatch { group, end: at };
                }
            }
            if at == bytes.len() {
                break false;
            } else if at > end && memory.visit(at, state) {
                break true;
            }
        };
        if HAS_GROUPS && !latest.group.is_empty() {
            latest.add_to(memory.group_matches());
        }
        let last = if known { memory.recall(at, state) } else { state };
        memory.end_scan(end, last);
        Some(Match { rule: winner?, end })
    }

    /// The end of a match after its rule's function, if it has one, has lengthened it.
    #[inline]
    fn extended(
        &self,
        found: Match,
        text: Text<'_>,
        start: usize,
        memory: &mut impl Memory,
    ) -> Option<usize> {
        let Some(function) = self.rule(found.rule).extend else { return Some(found.end) };
        let added = self.extend(function, text, start..found.end);
        if added.is_none() {
            memory.cut_short(CutShort::Rule(found.rule));
        }
        found.end.checked_add(added?).filter(|&end| text.is_char_boundary(end))
    }
}
