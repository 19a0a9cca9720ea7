//! A lexer's automaton and rules, packed.

use super::conditions::{Conditions, ConditionsDescription};
use super::layers::Layers;
use super::{ClassId, DfaStateId, ModeId, RuleId, Text};
use crate::TokenKind;
use crate::record::{Array, Extent, Reader, Writer, record};
use alloc::vec::Vec;
use core::ops::Range;

/// An `#[extend]` function: from the match and the rest of the input, the bytes to add.
pub type Extend<T = str> = fn(&T, &T) -> Option<usize>;

record! {
    /// What a match of one rule does.
    pub struct Rule {
        /// The token that it is, or [`TokenKind::SKIP`].
        pub kind: TokenKind,
        /// Whether it matches only where the parser admits its token.
        pub is_contextual: bool,
        /// Whether it leaves the current mode.
        pub pop: bool,
        /// The mode that it enters. With `pop`, it takes the place of the current one.
        pub push: Option<ModeId>,
        /// The index of the function that lengthens it.
        pub extend: Option<usize>,
    }

    /// Characters beyond ASCII that are all of one class, up to the start of the next run.
    pub struct WideRun {
        /// The first code point.
        pub start: u32,
        /// The class.
        pub class: ClassId,
    }

    struct PairRecord {
        mode: ModeId,
        rule: RuleId,
        open: Extent,
        close: Extent,
    }
}

/// A `nested(open, close)` rule. These are not regular, so they are matched beside the automaton.
#[derive(Clone, Copy, Debug)]
pub struct NestedPair<'t> {
    /// The mode in which it applies.
    pub mode: ModeId,
    /// Its rule.
    pub rule: RuleId,
    /// The opener, which is not empty.
    pub open: &'t [u8],
    /// The closer, which is not empty.
    pub close: &'t [u8],
}

/// A lexer, as plain data. Its states, classes and rules must each number under 65,535.
#[derive(Clone, Debug)]
pub struct LexerDescription<'a> {
    /// The class of each ASCII character.
    pub ascii: [ClassId; 128],
    /// The classes of all others, sorted.
    pub wide_runs: Vec<WideRun>,
    /// The state at the start of a token, for each mode.
    pub starts: &'a [DfaStateId],
    /// For each state, the best rule without conditions that matches if the token ends there.
    pub winners: &'a [Option<RuleId>],
    /// For each state in turn, where each class leads.
    pub targets: &'a [DfaStateId],
    /// The rules.
    pub rules: Vec<Rule>,
    /// The rules that are nested pairs.
    pub pairs: Vec<NestedPair<'a>>,
    /// The matches that may not count.
    pub conditions: ConditionsDescription<'a>,
    /// Whether each byte is a character of its own.
    pub reads_bytes: bool,
}

/// A [`LexerDescription`], as the runtime reads it. What is looked up for each character has 16 bits.
#[derive(Clone, Copy, Debug)]
pub struct LexerTables<'t> {
    pub(super) classes: usize,
    ascii: Array<'t, u16>,
    wide_runs: Array<'t, WideRun>,
    starts: Array<'t, DfaStateId>,
    winners: Array<'t, Option<RuleId>>,
    targets: Array<'t, u16>,
    rules: Array<'t, Rule>,
    pairs: Array<'t, PairRecord>,
    delimiters: Array<'t, u8>,
    pub(super) conditions: Conditions<'t>,
    pub(super) reads_bytes: bool,
    extends: &'t [Extend],
    byte_extends: &'t [Extend<[u8]>],
    layers: &'t Layers<'t>,
}

impl LexerDescription<'_> {
    /// The bytes for [`LexerTables::new`].
    pub fn pack(&self) -> Vec<u8> {
        let (mut writer, mut pairs, mut delimiters) = (Writer::default(), Vec::new(), Vec::new());
        for &NestedPair { mode, rule, open, close } in &self.pairs {
            let [open, close] =
                [open, close].map(|text| Extent::append(&mut delimiters, text.iter().copied()));
            pairs.push(PairRecord { mode, rule, open, close });
        }
        writer.number((self.targets.len() / self.winners.len()) as u32);
        writer.array(&self.ascii.map(|class| class.0 as u16));
        writer.array(&self.wide_runs);
        writer.array(self.starts);
        writer.array(self.winners);
        writer.array(&self.targets.iter().map(|state| state.0 as u16).collect::<Vec<_>>());
        writer.array(&self.rules);
        writer.array(&pairs);
        writer.array(&delimiters);
        self.conditions.write(&mut writer);
        writer.flag(self.reads_bytes);
        writer.bytes
    }
}

impl<'t> LexerTables<'t> {
    /// Reads what [`LexerDescription::pack`] wrote. Its rules call `extends` by index, and one whose
    /// function is missing keeps its match as it is.
    pub const fn new(bytes: &'t [u8], extends: &'t [Extend]) -> Self {
        let mut reader = Reader(bytes);
        Self {
            classes: reader.number() as usize,
            ascii: reader.array(),
            wide_runs: reader.array(),
            starts: reader.array(),
            winners: reader.array(),
            targets: reader.array(),
            rules: reader.array(),
            pairs: reader.array(),
            delimiters: reader.array(),
            conditions: Conditions::read(&mut reader),
            reads_bytes: reader.flag(),
            extends,
            byte_extends: &[],
            layers: &Layers::NONE,
        }
    }

    /// The same for a lexer of bytes, whose rules call these functions.
    pub const fn of_bytes(bytes: &'t [u8], extends: &'t [Extend<[u8]>]) -> Self {
        Self { byte_extends: extends, ..Self::new(bytes, &[]) }
    }

    /// The same patterns, under `layers`.
    #[must_use]
    pub const fn with_layers(self, layers: &'t Layers<'t>) -> Self {
        Self { layers, ..self }
    }

    /// What lies over the patterns.
    #[inline(always)]
    pub const fn layers(&self) -> &'t Layers<'t> {
        self.layers
    }

    pub(super) fn has_modes(&self) -> bool {
        self.starts.len() > 1
    }

    pub(super) fn state_count(&self) -> usize {
        self.winners.len()
    }

    pub(super) fn classes(&self) -> impl Iterator<Item = ClassId> {
        (0..self.classes).map(ClassId::new)
    }

    #[inline(always)]
    pub(super) fn ascii_class(&self, byte: u8) -> ClassId {
        ClassId(self.ascii.at(byte as usize) as u32)
    }

    /// The class and the length of the character at `at`.
    #[inline(always)]
    pub(super) fn class_at(&self, bytes: &[u8], at: usize) -> (ClassId, usize) {
        match bytes[at] {
            byte @ 0..0x80 => (self.ascii_class(byte), 1),
            _ => {
                let (code_point, length) = self.character(&bytes[at..]);
                (self.wide_class(code_point), length)
            }
        }
    }

    /// The code and the length of the character that `bytes` start with.
    pub(super) fn character(&self, bytes: &[u8]) -> (u32, usize) {
        if self.reads_bytes {
            return (bytes[0].into(), 1);
        }
        let length = (bytes[0].leading_ones() as usize).clamp(1, bytes.len());
        let lead = u32::from(bytes[0]) & (0xff >> length);
        (
            bytes[1..length].iter().fold(lead, |code, &byte| code << 6 | u32::from(byte & 0x3f)),
            length,
        )
    }

    pub(super) fn wide_class(&self, code_point: u32) -> ClassId {
        let (mut run, mut count) = (0, self.wide_runs.len());
        while count > 1 {
            let half = count / 2;
            if self.wide_runs.at(run + half).start <= code_point {
                run += half;
            }
            count -= half;
        }
        self.wide_runs.at(run).class
    }

    #[inline(always)]
    pub(super) fn start(&self, mode: ModeId) -> DfaStateId {
        self.starts.at(mode.index())
    }

    #[inline(always)]
    pub(super) fn next(&self, state: DfaStateId, class: ClassId) -> DfaStateId {
        DfaStateId(self.targets.at(state.index() * self.classes + class.index()) as u32)
    }

    /// The best rule without conditions that matches in `state`.
    #[inline(always)]
    pub(super) fn sure_winner(&self, state: DfaStateId) -> Option<RuleId> {
        self.winners.at(state.index())
    }

    /// The rules that can win in `state`, best first.
    pub(super) fn contenders(&self, state: DfaStateId) -> impl Iterator<Item = RuleId> {
        self.conditions.rules(self.conditions.group(state)).chain(self.sure_winner(state))
    }

    /// The rule that wins in `state` if all conditions hold.
    pub(super) fn winner(&self, state: DfaStateId) -> Option<RuleId> {
        self.contenders(state).next()
    }

    pub(super) fn rules(&self) -> impl Iterator<Item = Rule> {
        self.rules.iter()
    }

    #[inline(always)]
    pub(super) fn rule(&self, id: RuleId) -> Rule {
        self.rules.at(id.index())
    }

    #[inline]
    pub(super) fn extend(
        &self,
        function: usize,
        text: Text<'_>,
        matched: Range<usize>,
    ) -> Option<usize> {
        let end = matched.end;
        match text {
            Text::Str(text) => self
                .extends
                .get(function)
                .map_or(Some(0), |extend| extend(&text[matched], &text[end..])),
            Text::Bytes(bytes) => self
                .byte_extends
                .get(function)
                .map_or(Some(0), |extend| extend(&bytes[matched], &bytes[end..])),
        }
    }

    #[inline]
    pub(super) fn has_pairs(&self) -> bool {
        !self.pairs.is_empty()
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = NestedPair<'t>> {
        let text = |extent| self.delimiters.slice(extent).as_bytes();
        self.pairs.iter().map(move |PairRecord { mode, rule, open, close }| NestedPair {
            mode,
            rule,
            open: text(open),
            close: text(close),
        })
    }
}
