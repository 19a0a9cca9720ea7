//! The lexer that walks tables, for errors, recovery, trees and what generated code leaves to it.
//!
//! Falling back to a shorter match makes a plain longest-match lexer quadratic. The remedy is from
//! Reps, "Maximal-Munch Tokenization in Linear Time", TOPLAS 20(2), 1998: remember the places and
//! states from which a scan found nothing more. We remember one place in each block of the input.

use crate::token::{END, INVALID, Kind, Token};
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::{boxed::Box, vec, vec::Vec};

/// The kind of a piece of skipped text.
pub const SKIP: Kind = Kind::MAX - 1;

/// An `#[extend]` function: from the match and the rest of the input, the bytes to add.
type Extend = fn(&str, &str) -> Option<usize>;

/// The state from which nothing matches.
const DEAD: usize = 0;
/// How many bytes lie between two places at which a scan consults its memory.
const BLOCK: usize = 64;
const BYTE_ORDER_MARK: char = '\u{feff}';

/// The `index`th little-endian `u16` of a section.
#[inline(always)]
const fn number(section: &[u8], index: usize) -> usize {
    let high = section[2 * index + 1] as usize;
    section[2 * index] as usize | high << 8
}

/// The `u32` that starts at the `index`th `u16`.
#[inline(always)]
const fn long_number(section: &[u8], index: usize) -> usize {
    number(section, index) | number(section, index + 1) << 16
}

/// A stack of lexer modes, with the main mode at the bottom, and what else generated code keeps
/// between tokens.
#[derive(Clone, Debug, Default)]
pub struct Modes {
    current: u16,
    outer: Vec<u16>,
    memo: Option<Box<Memo>>,
    /// The last place of a fruitless scan in `memo`.
    horizon: usize,
}

impl Modes {
    /// Whether a scan has read past `at` in vain. Code would do so again, and the tables will not.
    #[inline]
    pub fn has_overshot(&self, at: usize) -> bool {
        at < self.horizon
    }

    /// The mode in which the next token is read.
    #[inline]
    pub fn current(&self) -> u16 {
        self.current
    }

    /// Enters a mode.
    #[inline]
    pub fn push(&mut self, mode: u16) {
        self.outer.push(core::mem::replace(&mut self.current, mode));
    }

    /// Leaves the current mode, unless it is the outermost.
    #[inline]
    pub fn pop(&mut self) {
        self.current = self.outer.pop().unwrap_or(self.current);
    }
}

/// A lexer's tables, laid out as `Automaton::pack` in `grammar-core` describes.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'t> {
    /// The numbers in a row of `states`: the winner, and a target for each class.
    width: usize,
    ascii: &'t [u8],
    wide_runs: &'t [u8],
    starts: &'t [u8],
    states: &'t [u8],
    rules: &'t [u8],
    pairs: &'t [u8],
    extends: &'t [Extend],
}

/// A `nested(open, close)` rule.
struct Pair<'t> {
    mode: usize,
    rule: usize,
    open: &'t [u8],
    close: &'t [u8],
}

/// Where a scan stood when the input ran out.
#[derive(Clone, Copy, Debug)]
enum CutShort {
    /// In this state of the automaton.
    State(usize),
    /// In this rule's nested pair or function.
    Rule(usize),
}

/// What scans leave behind for later ones. `()` keeps nothing.
trait Memory {
    /// Notes that the scan is in `state` at `at`. If an earlier one matched nothing more from
    /// there, gives the state in which that ended.
    fn visit(&mut self, _at: usize, _state: usize) -> Option<usize> {
        None
    }

    /// Notes that the scan matched nothing beyond `matched`, and ended in `state`.
    fn end_scan(&mut self, _matched: usize, _state: usize) {}

    /// Notes that a rule's opener at `at` is inside `depth` others, and tells whether it is known
    /// to stay open.
    fn open(&mut self, _rule: usize, _at: usize, _depth: usize) -> bool {
        false
    }

    /// Notes that the outermost `depth` openers stay open.
    fn leave_open(&mut self, _rule: usize, _depth: usize) {}

    /// Notes that more input could have changed the match.
    fn cut_short(&mut self, _place: CutShort) {}
}

impl Memory for () {}

#[derive(Clone, Debug, Default)]
struct Memo {
    /// The places and states that the current scan has visited.
    trail: Vec<(usize, usize)>,
    /// For each place and state from which nothing more matches, the state in which a scan ends.
    fruitless: BTreeMap<(usize, usize), usize>,
    /// The openers around the current place, outermost first.
    openers: Vec<usize>,
    /// The places and rules of openers that are never closed.
    unclosed: BTreeSet<(usize, usize)>,
    cut_short: Vec<CutShort>,
}

impl Memory for Memo {
    fn visit(&mut self, at: usize, state: usize) -> Option<usize> {
        self.trail.push((at, state));
        self.fruitless.get(&(at, state)).copied()
    }

    #[inline]
    fn end_scan(&mut self, matched: usize, state: usize) {
        while let Some(place) = self.trail.pop() {
            if place.0 > matched {
                self.fruitless.insert(place, state);
            }
        }
        if state != DEAD {
            self.cut_short(CutShort::State(state));
        }
    }

    fn open(&mut self, rule: usize, at: usize, depth: usize) -> bool {
        self.openers.truncate(depth);
        self.openers.push(at);
        self.unclosed.contains(&(at, rule))
    }

    fn leave_open(&mut self, rule: usize, depth: usize) {
        self.unclosed.extend(self.openers[..depth].iter().map(|&at| (at, rule)));
    }

    fn cut_short(&mut self, place: CutShort) {
        self.cut_short.push(place);
    }
}

impl<'t> LexerTables<'t> {
    /// Reads packed tables, whose rules call `extends` by number. A rule whose function is
    /// missing keeps its match as it is.
    ///
    /// # Panics
    ///
    /// Here or later, if the bytes are not from `Automaton::pack`.
    pub const fn new(packed: &'t [u8], extends: &'t [Extend]) -> Self {
        let (header, rest) = packed.split_at(12);
        let width = 1 + number(header, 0);
        let (ascii, rest) = rest.split_at(2 * 128);
        let (wide_runs, rest) = rest.split_at(6 * long_number(header, 4));
        let (starts, rest) = rest.split_at(2 * number(header, 2));
        let (states, rest) = rest.split_at(2 * width * number(header, 1));
        let (rules, pairs) = rest.split_at(8 * number(header, 3));
        Self { width, ascii, wide_runs, starts, states, rules, pairs, extends }
    }

    /// The kind and end of the one token or skip at `start`, for generated code.
    #[inline(never)]
    pub fn piece_at(&self, input: &str, start: usize, modes: &mut Modes) -> (Kind, usize) {
        let mut memo = modes.memo.take().unwrap_or_default();
        let piece = self.scan(input, start, modes, &mut *memo);
        memo.cut_short.clear();
        modes.horizon = memo.fruitless.last_key_value().map_or(0, |(place, _)| place.0);
        modes.memo = Some(memo);
        piece
    }

    /// The same in a given mode, for a token that neither changes modes nor falls back far.
    #[cold]
    pub fn piece_in(&self, input: &str, start: usize, mode: u16) -> (Kind, usize) {
        self.scan(input, start, &mut Modes { current: mode, ..Modes::default() }, &mut ())
    }

    #[inline]
    fn scan(
        &self,
        input: &str,
        start: usize,
        modes: &mut Modes,
        memory: &mut impl Memory,
    ) -> (Kind, usize) {
        if start >= input.len() {
            return (END, start);
        }
        let mode = usize::from(modes.current);
        let mut best = self.longest(input, start, mode, memory);
        if !self.pairs.is_empty() {
            best = self.longest_with_pairs(input.as_bytes(), start, mode, best, memory);
        }
        let found = best
            .and_then(|(rule, end)| Some((rule, self.extend(rule, input, start, end, memory)?)));
        let Some((rule, end)) = found else {
            return (INVALID, start + input[start..].chars().next().map_or(1, char::len_utf8));
        };
        if number(self.rules, 4 * rule + 1) != 0 {
            modes.pop();
        }
        if let Some(mode) = number(self.rules, 4 * rule + 2).checked_sub(1) {
            modes.push(mode as u16);
        }
        (self.kind(rule), end)
    }

    /// The rule and end of the automaton's longest match.
    #[inline]
    fn longest(
        &self,
        input: &str,
        start: usize,
        mode: usize,
        memory: &mut impl Memory,
    ) -> Option<(usize, usize)> {
        let bytes = input.as_bytes();
        let (mut at, mut state) = (start, number(self.starts, mode));
        let (mut winner, mut end) = (0, start);
        'scan: loop {
            let block_end = bytes.len().min((at / BLOCK + 1) * BLOCK);
            while at < block_end {
                let (class, len) = match bytes[at] {
                    byte @ 0..0x80 => (number(self.ascii, byte as usize), 1),
                    _ => self.wide_class(&input[at..]),
                };
                state = number(self.states, state * self.width + 1 + class);
                if state == DEAD {
                    break 'scan;
                }
                at += len;
                match number(self.states, state * self.width) {
                    0 => {}
                    rule => (winner, end) = (rule, at),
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
        Some((winner.checked_sub(1)?, end))
    }

    /// The class and length of the first character of `text`, which is beyond ASCII.
    fn wide_class(&self, text: &str) -> (usize, usize) {
        let character = text.chars().next().unwrap_or_default();
        let (mut run, mut count) = (0, self.wide_runs.len() / 6);
        while count > 1 {
            let half = count / 2;
            if long_number(self.wide_runs, 3 * (run + half)) <= character as usize {
                run += half;
            }
            count -= half;
        }
        (number(self.wide_runs, 3 * run + 2), character.len_utf8())
    }

    /// Lets the nested pairs compete with the automaton's match.
    fn longest_with_pairs(
        &self,
        bytes: &[u8],
        start: usize,
        mode: usize,
        mut best: Option<(usize, usize)>,
        memory: &mut impl Memory,
    ) -> Option<(usize, usize)> {
        let rest = &bytes[start..];
        let mut unclosed_opener_end = start;
        for pair in self.pairs().filter(|pair| pair.mode == mode && pair.open[0] == rest[0]) {
            if !rest.starts_with(pair.open) {
                if pair.open.starts_with(rest) {
                    memory.cut_short(CutShort::Rule(pair.rule));
                }
            } else if let Some(end) = pair.end(bytes, start, memory) {
                if best.is_none_or(|(rule, rival)| (end, rule) > (rival, pair.rule)) {
                    best = Some((pair.rule, end));
                }
            } else {
                memory.cut_short(CutShort::Rule(pair.rule));
                unclosed_opener_end = unclosed_opener_end.max(start + pair.open.len());
            }
        }
        // An unclosed comment must not fall back to `/` and `*`, which might even parse.
        best.filter(|&(_, end)| end > unclosed_opener_end)
    }

    fn pairs(&self) -> impl Iterator<Item = Pair<'t>> {
        let mut rest = self.pairs;
        core::iter::from_fn(move || {
            let (header, texts) = rest.split_at_checked(12)?;
            let (open, texts) = texts.split_at(long_number(header, 2));
            let (close, texts) = texts.split_at(long_number(header, 4));
            rest = texts;
            Some(Pair { mode: number(header, 0), rule: number(header, 1), open, close })
        })
    }

    /// The end of a match after the rule's function, if it has one, has lengthened it.
    #[inline]
    fn extend(
        &self,
        rule: usize,
        input: &str,
        start: usize,
        end: usize,
        memory: &mut impl Memory,
    ) -> Option<usize> {
        let function = number(self.rules, 4 * rule + 3).checked_sub(1);
        let Some(function) = function.and_then(|index| self.extends.get(index)) else {
            return Some(end);
        };
        let rest = &input[end..];
        let added = function(&input[start..end], rest);
        if added.is_none() {
            memory.cut_short(CutShort::Rule(rule));
        }
        added.filter(|&added| rest.is_char_boundary(added)).map(|added| end + added)
    }

    #[inline]
    fn kind(&self, rule: usize) -> Kind {
        number(self.rules, 4 * rule) as Kind
    }

    /// Adds the kinds that win one or more characters after `state`.
    fn kinds_after(&self, state: usize, kinds: &mut Vec<Kind>) {
        let mut seen = vec![false; self.states.len() / (2 * self.width)];
        let mut pending = vec![state];
        while let Some(state) = pending.pop() {
            for column in 1..self.width {
                let target = number(self.states, state * self.width + column);
                if !core::mem::replace(&mut seen[target], true) {
                    pending.push(target);
                    let winner = number(self.states, target * self.width).checked_sub(1);
                    kinds.extend(winner.map(|rule| self.kind(rule)));
                }
            }
        }
    }
}

impl Pair<'_> {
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

/// A cursor over an input, which reads it in linear time whatever it holds.
///
/// Where nothing matches it gives one character as [`INVALID`], and goes on after that. At the end
/// it gives an empty [`END`], as often as it is asked.
#[derive(Clone, Debug)]
pub struct Lexer<'t, 'i> {
    tables: LexerTables<'t>,
    input: &'i str,
    at: usize,
    modes: Modes,
    memo: Memo,
}

impl<'t, 'i> Lexer<'t, 'i> {
    /// A cursor at the start of `input`.
    pub fn new(tables: &LexerTables<'t>, input: &'i str) -> Self {
        Self { tables: *tables, input, at: 0, modes: Modes::default(), memo: Memo::default() }
    }

    /// The next token, after any skipped text.
    pub fn next_token(&mut self) -> Token {
        self.memo.cut_short.clear();
        loop {
            let piece = self.advance();
            if piece.kind != SKIP {
                return piece;
            }
        }
    }

    /// The next token, or the next match of a skip rule as [`SKIP`]. A leading byte-order mark is
    /// skipped text too, so the pieces make up the whole input.
    pub fn next_piece(&mut self) -> Token {
        self.memo.cut_short.clear();
        self.advance()
    }

    /// Passes over a token that is known to end at `end`. It is lexed only if it could change the mode.
    pub(crate) fn pass(&mut self, end: usize) {
        if self.tables.starts.len() > 2 {
            self.next_piece();
        }
        self.at = end;
    }

    /// Where the next piece starts.
    pub(crate) fn offset(&self) -> usize {
        self.at
    }

    fn advance(&mut self) -> Token {
        let start = self.at;
        let (kind, end) = if start == 0 && self.input.starts_with(BYTE_ORDER_MARK) {
            (SKIP, BYTE_ORDER_MARK.len_utf8())
        } else {
            self.tables.scan(self.input, start, &mut self.modes, &mut self.memo)
        };
        self.at = end;
        Token { kind, start, end }
    }

    /// Whether a scan for the latest token or piece, or for text skipped on the way to it, ran
    /// into the end of the input. A function that gave `None` counts as having done so.
    #[inline]
    pub fn ran_out(&self) -> bool {
        !self.memo.cut_short.is_empty()
    }

    /// The kinds, sorted and [`SKIP`] among them, that more input could have made of the scans
    /// that [ran out](Self::ran_out).
    ///
    /// That need not be the last token: `1.` may be `1` and an invalid `.`, and then it is the scan
    /// of `1` that could have become a fraction.
    #[cold]
    pub fn could_become(&self) -> Vec<Kind> {
        let mut kinds = Vec::new();
        for &place in &self.memo.cut_short {
            match place {
                CutShort::State(state) => self.tables.kinds_after(state, &mut kinds),
                CutShort::Rule(rule) => kinds.push(self.tables.kind(rule)),
            }
        }
        kinds.sort_unstable();
        kinds.dedup();
        kinds
    }
}
