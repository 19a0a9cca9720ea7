//! Nested pairs, which are not regular, and so are matched beside the automaton.

use super::memo::{CutShort, Memory, Opener};
use super::scan::Match;
use super::{Admits, LexerTables, ModeId, NestedPair};

impl LexerTables<'_> {
    /// Lets the nested pairs compete with the automaton's match.
    pub(super) fn longest_with_pairs(
        &self,
        bytes: &[u8],
        start: usize,
        mode: ModeId,
        mut best: Option<Match>,
        admits: Admits<'_>,
        memory: &mut impl Memory,
    ) -> Option<Match> {
        let rest = &bytes[start..];
        let mut unclosed_opener_end = start;
        for pair in self.pairs().filter(|pair| pair.mode == mode && pair.open[0] == rest[0]) {
            let is_open = rest.starts_with(pair.open);
            if !(is_open || pair.open.starts_with(rest)) || !self.is_admitted(pair.rule, admits) {
                continue;
            }
            let may_fail = self.conditions.lookaheads(pair.rule).next().is_some();
            if !is_open {
                memory.cut_short(CutShort::Rule(pair.rule));
            } else if let Some(end) = pair.end(bytes, start, may_fail, memory) {
                let found = Match { rule: pair.rule, end };
                let beats =
                    |rival: Match| end > rival.end || end == rival.end && pair.rule < rival.rule;
                if best.is_none_or(beats) && self.lookaheads_hold(bytes, found, memory) {
                    best = Some(found);
                }
            } else {
                memory.cut_short(CutShort::Rule(pair.rule));
                unclosed_opener_end = unclosed_opener_end.max(start + pair.open.len());
            }
        }
        // An unclosed comment must not fall back to `/` and `*`, which might even parse.
        best.filter(|best| best.end > unclosed_opener_end)
    }

    /// The opener of a contextual pair at `start`.
    pub(super) fn contextual_opener(
        &self,
        bytes: &[u8],
        start: usize,
        mode: ModeId,
    ) -> Option<Match> {
        let mut pairs =
            self.pairs().filter(|pair| pair.mode == mode && pair.open[0] == bytes[start]);
        let pair = pairs.find(|pair| {
            self.rule(pair.rule).is_contextual && bytes[start..].starts_with(pair.open)
        })?;
        Some(Match { rule: pair.rule, end: start + pair.open.len() })
    }
}

impl NestedPair<'_> {
    /// The end of the closer that balances the opener at `start`. If the match `may_fail` even so,
    /// the openers inside it will be tried next, and so their ends are remembered.
    fn end(
        &self,
        bytes: &[u8],
        start: usize,
        may_fail: bool,
        memory: &mut impl Memory,
    ) -> Option<usize> {
        let (opener, closer) = (self.open[0], self.close[0]);
        let (mut at, mut depth) = (start, 0);
        while at < bytes.len() {
            let byte = bytes[at];
            if byte == closer && depth > 0 && bytes[at..].starts_with(self.close) {
                at += self.close.len();
                depth -= 1;
                if may_fail {
                    memory.close(self.rule, depth, at);
                }
            } else if byte == opener && bytes[at..].starts_with(self.open) {
                match memory.open(self.rule, at, depth) {
                    Some(Opener::Unclosed) => break,
                    Some(Opener::ClosedAt(end)) => at = end,
                    None => (at, depth) = (at + self.open.len(), depth + 1),
                }
            } else {
                at += 1;
            }
            if depth == 0 {
                return Some(at);
            }
        }
        memory.leave_open(self.rule, depth);
        None
    }
}
