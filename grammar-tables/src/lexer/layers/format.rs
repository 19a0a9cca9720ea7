//! What a grammar asks of its lexer besides patterns, packed.

use super::scans::NewScanState;
use crate::TokenKind;
use crate::lexer::ModeId;
use crate::record::{Array, Reader, Writer, packed_as, record};
use alloc::{vec, vec::Vec};

record! {
    /// The three tokens of `indent`.
    pub struct LayoutKinds {
        /// Ends a line.
        pub newline: TokenKind,
        /// Opens a block.
        pub indent: TokenKind,
        /// Closes one.
        pub dedent: TokenKind,
    }

    /// A token that a `scan` function finds.
    pub struct ScanRule {
        /// The token.
        pub kind: TokenKind,
        /// The index of the function.
        pub function: usize,
        /// The mode in which it applies, unless it does in all.
        pub mode: Option<ModeId>,
        /// See [`Rule::pop`](crate::lexer::Rule::pop).
        pub pop: bool,
        /// See [`Rule::push`](crate::lexer::Rule::push).
        pub push: Option<ModeId>,
    }
}

/// What a token adds to the count of open brackets.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Nesting(pub i8);

impl Nesting {
    const KEEPS: Self = Self(0);
    const OPENS: Self = Self(1);
    const CLOSES: Self = Self(-1);
}

packed_as!(Nesting as u8, |nesting| nesting.0 as u8, |number| Nesting(number as i8));

/// What is left to do when a compiled lexer has given a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Nothing.
    Final,
    /// It is contextual, and stands if it could come next.
    Provisional,
    /// It is contextual, and must be lexed again in any case, to change the mode or call a function.
    Unfinished,
}

packed_as!(Standing as u8, |standing| standing as u8, |number| match number {
    0 => Standing::Final,
    1 => Standing::Provisional,
    _ => Standing::Unfinished,
});

/// A table by kind that has any entries has at least this many. A test of whether it has one for a
/// token then nearly always comes out the same, and so costs next to nothing.
const LEAST_KINDS: usize = 256;

/// A table by kind, as far as the last that is listed. Later lists override earlier ones.
fn by_kind<T: Copy>(usual: T, lists: [(&[TokenKind], T); 2]) -> Vec<T> {
    let last = lists.iter().flat_map(|list| list.0).max();
    let mut table = vec![usual; last.map_or(0, |last| LEAST_KINDS.max(last.index() + 1))];
    for (kinds, value) in lists {
        kinds.iter().for_each(|kind| table[kind.index()] = value);
    }
    table
}

/// The layers over a lexer's patterns, as plain data.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LayerDescription {
    /// Whether some token is found only where it could come next.
    pub needs_context: bool,
    /// The `#[contextual]` tokens.
    pub provisional: Vec<TokenKind>,
    /// Those of them that are [`Standing::Unfinished`].
    pub unfinished: Vec<TokenKind>,
    /// The tokens of `indent`. The lexer then has a rule for [`TokenKind::LINE_BREAK`].
    pub layout: Option<LayoutKinds>,
    /// The first token of each pair that follows `outside`.
    pub openers: Vec<TokenKind>,
    /// The second.
    pub closers: Vec<TokenKind>,
    /// By ASCII byte, as far as it goes: whether neither a skip nor a line break can begin with it.
    pub token_starts: Vec<bool>,
    /// In the order in which they are asked.
    pub scans: Vec<ScanRule>,
    /// The token of `end()`.
    pub end: Option<TokenKind>,
    /// How many skips have actions. Their rules give [`TokenKind::skip_with_action`].
    pub skip_actions: u16,
    /// How many empty tokens may stand at one place.
    pub max_empty_tokens: u32,
}

/// A [`LayerDescription`], as the runtime reads it.
#[derive(Clone, Copy, Debug)]
pub struct Layers<'t> {
    needs_context: bool,
    standings: Array<'t, Standing>,
    /// One or none.
    layout: Array<'t, LayoutKinds>,
    nestings: Array<'t, Nesting>,
    token_starts: Array<'t, bool>,
    pub(in crate::lexer) scans: Array<'t, ScanRule>,
    /// One or none.
    end: Array<'t, TokenKind>,
    skip_actions: u32,
    pub(super) max_empty_tokens: u32,
    pub(super) new_scan_state: Option<NewScanState>,
}

impl LayerDescription {
    /// Whether the lexer is its plain patterns and no more.
    pub fn is_empty(&self) -> bool {
        !self.needs_context && self.layout.is_none() && self.skip_actions == 0
    }

    /// The bytes for [`Layers::new`].
    pub fn pack(&self) -> Vec<u8> {
        let standings =
            [(&*self.provisional, Standing::Provisional), (&self.unfinished, Standing::Unfinished)];
        let nestings = [(&*self.openers, Nesting::OPENS), (&self.closers, Nesting::CLOSES)];
        let mut writer = Writer::default();
        writer.flag(self.needs_context);
        writer.array(&by_kind(Standing::Final, standings));
        writer.array(self.layout.as_slice());
        writer.array(&by_kind(Nesting::KEEPS, nestings));
        writer.array(&self.token_starts);
        writer.array(&self.scans);
        writer.array(self.end.as_slice());
        writer.number(self.skip_actions.into());
        writer.number(self.max_empty_tokens);
        writer.bytes
    }
}

impl<'t> Layers<'t> {
    /// For a lexer that is its plain patterns and no more.
    pub const NONE: Self = Self::new(&[0; 33], None);

    /// Reads what [`LayerDescription::pack`] wrote. With no functions, no `scan` token is ever found.
    pub const fn new(bytes: &'t [u8], new_scan_state: Option<NewScanState>) -> Self {
        let mut reader = Reader(bytes);
        Self {
            needs_context: reader.flag(),
            standings: reader.array(),
            layout: reader.array(),
            nestings: reader.array(),
            token_starts: reader.array(),
            scans: reader.array(),
            end: reader.array(),
            skip_actions: reader.number(),
            max_empty_tokens: reader.number(),
            new_scan_state,
        }
    }

    /// See [`LayerDescription::is_empty`].
    #[inline(always)]
    pub const fn is_empty(&self) -> bool {
        !self.needs_context && !self.alters_patterns()
    }

    /// Whether the tokens are other than what the patterns match, in context if need be.
    #[inline(always)]
    pub const fn alters_patterns(&self) -> bool {
        !(self.layout.is_empty() && self.scans.is_empty() && self.end.is_empty())
            || self.has_skip_actions()
    }

    /// See [`LayerDescription::needs_context`].
    #[inline(always)]
    pub const fn needs_context(&self) -> bool {
        self.needs_context
    }

    /// What is left to do when a compiled lexer has given a token of this kind.
    #[inline(always)]
    pub fn standing(&self, kind: TokenKind) -> Standing {
        self.standings.get(kind.index()).unwrap_or(Standing::Final)
    }

    /// Whether some skip has an action.
    #[inline(always)]
    pub const fn has_skip_actions(&self) -> bool {
        self.skip_actions > 0
    }

    /// See [`LayerDescription::layout`].
    #[inline(always)]
    pub fn layout(&self) -> Option<LayoutKinds> {
        self.layout.get(0)
    }

    /// See [`LayerDescription::end`].
    #[inline(always)]
    pub fn end(&self) -> Option<TokenKind> {
        self.end.get(0)
    }

    /// The index of the action that a piece of this kind calls for.
    #[inline(always)]
    pub fn skip_action(&self, kind: TokenKind) -> Option<u16> {
        let action = TokenKind::skip_with_action(0).0.wrapping_sub(kind.0);
        (u32::from(action) < self.skip_actions).then_some(action)
    }

    /// Whether a piece of this kind is, or may turn out to be, no token.
    #[inline(always)]
    pub fn may_skip(&self, kind: TokenKind) -> bool {
        matches!(kind, TokenKind::SKIP | TokenKind::LINE_BREAK) || self.skip_action(kind).is_some()
    }

    #[inline(always)]
    pub(super) fn nesting(&self, kind: TokenKind) -> Nesting {
        self.nestings.get(kind.index()).unwrap_or(Nesting::KEEPS)
    }

    /// Whether whatever begins with this byte is a token, valid or not.
    #[inline(always)]
    pub(super) fn starts_token(&self, byte: u8) -> bool {
        self.scans.is_empty() && self.token_starts.get(byte.into()).unwrap_or(false)
    }

    /// Whether a layer may ask for context before a pattern has matched, when the text `has_ended` or not.
    #[inline(always)]
    pub fn asks_first(&self, has_ended: bool) -> bool {
        !self.scans.is_empty() || has_ended && !self.end.is_empty()
    }

    /// The rules of the `scan` functions that apply in a mode.
    #[inline]
    pub(in crate::lexer) fn scans_in(&self, mode: ModeId) -> impl Iterator<Item = ScanRule> {
        self.scans.iter().filter(move |rule| rule.mode.is_none_or(|own| own == mode))
    }
}

impl LayoutKinds {
    /// Whether a token of this kind stands for no text, and so is no part of any span.
    #[inline(always)]
    pub fn is_hollow(self, kind: TokenKind) -> bool {
        kind == self.indent || kind == self.dedent
    }
}
