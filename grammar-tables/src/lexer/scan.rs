//! The longest match at one place in a text. Only an `#[extend]` function sees more than bytes.

use super::memo::{BLOCK, CutShort, Memory};
use super::{DfaStateId, LexerState, LexerTables, ModeId, NestedPair, RuleId};
use crate::TokenKind;

/// A rule, and where its match ends.
#[derive(Clone, Copy)]
struct Match {
    rule: RuleId,
    end: usize,
}

/// The code point and the length of the character that `bytes` start with, in UTF-8.
fn decode(bytes: &[u8]) -> (u32, usize) {
    let length = (bytes[0].leading_ones() as usize).clamp(1, bytes.len());
    let lead = u32::from(bytes[0]) & (0xff >> length);
    (bytes[1..length].iter().fold(lead, |code, &byte| code << 6 | u32::from(byte & 0x3f)), length)
}

impl LexerTables<'_> {
    /// The kind and end of the one token or skip at `start`, for a compiled lexer.
    #[inline(never)]
    pub fn piece_at(&self, text: &str, start: usize, state: &mut LexerState) -> (TokenKind, usize) {
        let mut memo = state.memo.take().unwrap_or_default();
        let piece = self.scan(text, start, state, &mut *memo);
        memo.cut_short.clear();
        state.horizon = memo.horizon();
        state.memo = Some(memo);
        piece
    }

    /// The same in a given mode, for a token that neither changes modes nor falls back far.
    #[cold]
    pub fn piece_in(&self, text: &str, start: usize, mode: ModeId) -> (TokenKind, usize) {
        self.scan(text, start, &mut LexerState::in_mode(mode), &mut ())
    }

    #[inline]
    pub(super) fn scan(
        &self,
        text: &str,
        start: usize,
        state: &mut LexerState,
        memory: &mut impl Memory,
    ) -> (TokenKind, usize) {
        let bytes = text.as_bytes();
        if start >= bytes.len() {
            return (TokenKind::END, start);
        }
        let mut best = self.longest(bytes, start, state.mode(), memory);
        if self.has_pairs() {
            best = self.longest_with_pairs(bytes, start, state.mode(), best, memory);
        }
        let Some(Match { rule, end }) =
            best.and_then(|best| self.extended(best, text, start, memory))
        else {
            return (TokenKind::INVALID, start + decode(&bytes[start..]).1);
        };
        let rule = self.rule(rule);
        match rule.push {
            Some(mode) if rule.pop => state.switch(mode),
            Some(mode) => state.push(mode),
            None if rule.pop => state.pop(),
            None => {}
        }
        (rule.kind, end)
    }

    /// The automaton's longest match.
    #[inline]
    fn longest(
        &self,
        bytes: &[u8],
        start: usize,
        mode: ModeId,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        let (mut at, mut state) = (start, self.start(mode));
        let (mut winner, mut end) = (None, start);
        'scan: loop {
            let block_end = bytes.len().min((at / BLOCK + 1) * BLOCK);
            while at < block_end {
                let (class, length) = match bytes[at] {
                    byte @ 0..0x80 => (self.ascii_class(byte), 1),
                    _ => {
                        let (code_point, length) = decode(&bytes[at..]);
                        (self.wide_class(code_point), length)
                    }
                };
                state = self.next(state, class);
                if state.0 == DfaStateId::DEAD.0 {
                    break 'scan;
                }
                at += length;
                if let Some(rule) = self.winner(state) {
                    (winner, end) = (Some(rule), at);
                }
            }
            if at == bytes.len() {
                break;
            }
            if let Some(last) = if at > end { memory.visit(at, state) } else { None } {
                state = last;
                break;
            }
        }
        memory.end_scan(end, state);
        Some(Match { rule: winner?, end })
    }

    /// Lets the nested pairs compete with the automaton's match.
    fn longest_with_pairs(
        &self,
        bytes: &[u8],
        start: usize,
        mode: ModeId,
        mut best: Option<Match>,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        let rest = &bytes[start..];
        let mut unclosed_opener_end = start;
        for pair in self.pairs().filter(|pair| pair.mode == mode && pair.open[0] == rest[0]) {
            if !rest.starts_with(pair.open) {
                if pair.open.starts_with(rest) {
                    memory.cut_short(CutShort::Rule(pair.rule));
                }
            } else if let Some(end) = pair.end(bytes, start, memory) {
                let beats =
                    |rival: Match| end > rival.end || end == rival.end && pair.rule < rival.rule;
                if best.is_none_or(beats) {
                    best = Some(Match { rule: pair.rule, end });
                }
            } else {
                memory.cut_short(CutShort::Rule(pair.rule));
                unclosed_opener_end = unclosed_opener_end.max(start + pair.open.len());
            }
        }
        // An unclosed comment must not fall back to `/` and `*`, which might even parse.
        best.filter(|best| best.end > unclosed_opener_end)
    }

    /// A match after its rule's function, if it has one, has lengthened it.
    #[inline]
    fn extended(
        &self,
        found: Match,
        text: &str,
        start: usize,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        let Some(function) = self.extend(self.rule(found.rule)) else { return Some(found) };
        let rest = &text[found.end..];
        let added = function(&text[start..found.end], rest);
        if added.is_none() {
            memory.cut_short(CutShort::Rule(found.rule));
        }
        let added = added.filter(|&added| rest.is_char_boundary(added))?;
        Some(Match { end: found.end + added, ..found })
    }
}

impl NestedPair<'_> {
    /// The end of the closer that balances the opener at `start`.
    fn end(&self, bytes: &[u8], start: usize, memory: &mut impl Memory) -> Option<usize> {
        let (opener, closer) = (self.open[0], self.close[0]);
        let (mut at, mut depth) = (start, 0);
        while at < bytes.len() {
            let byte = bytes[at];
            if byte == closer && depth > 0 && bytes[at..].starts_with(self.close) {
                at += self.close.len();
                depth -= 1;
                if depth == 0 {
                    return Some(at);
                }
            } else if byte == opener && bytes[at..].starts_with(self.open) {
                if memory.open(self.rule, at, depth) {
                    break;
                }
                at += self.open.len();
                depth += 1;
            } else {
                at += 1;
            }
        }
        memory.leave_open(self.rule, depth);
        None
    }
}
