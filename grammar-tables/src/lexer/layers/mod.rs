//! What lies between a lexer's patterns and its parser: `indent`, `scan`, `end()`, and the record of
//! the skips that have actions.
//!
//! The compiled lexer and the table lexer each bring their own [`Patterns`], and share all the rest.

mod blocks;
mod format;
mod marks;
mod scans;

pub use format::{LayerDescription, Layers, LayoutKinds, ScanRule, Standing};
pub(super) use marks::LayerMark;
pub use scans::{NewScanState, ScanFunction, ScanState, scan_state};

use super::Text;
use super::{Flaw, LexerState, Malformed, ModeId};
use crate::{Token, TokenKind};
use alloc::vec::Vec;
use blocks::{Blocks, Margin, Shift};
use scans::Scans;

/// A lexer's patterns, at work on a text.
pub trait Patterns {
    /// The text.
    fn text(&self) -> Text<'_>;

    /// The stack of modes, unless there is only ever one.
    fn modes(&mut self) -> Option<&mut LexerState>;

    /// The token or skip at `at`, which is before the end of the text. If it is a token, only its
    /// scanner need make sense of its end. Patterns that cannot ask may leave it [undecided](Token::undecided).
    fn piece(&mut self, at: usize, admits: &mut impl FnMut(TokenKind) -> bool) -> Token;
}

/// A match of a skip that has an action.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skipped {
    /// The index of the action.
    pub action: u16,
    /// The offset of its first byte.
    pub start: usize,
    /// The offset just past its last byte.
    pub end: usize,
}

/// How far the current line has got.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Line {
    /// Nothing of it has been read.
    #[default]
    Start,
    /// It has no token yet, and before its first must come an `Indent`, `Dedent`s or an error.
    Shifted(Margin),
    /// It has no token yet, and nothing more must come before its first.
    Aligned,
    /// It holds a token.
    Filled,
}

/// The part of a [`LayerState`] that is cheap to copy.
#[derive(Clone, Copy, Debug, Default)]
struct Progress {
    line: Line,
    open_brackets: u32,
    /// The `Dedent`s that come next.
    dedents: u32,
    /// The place of the latest empty `scan` token, and how many have stood there.
    empty_at: usize,
    empty_tokens: u32,
    /// Where `scan` functions are not asked again, since what they gave was of no use.
    muted_at: Option<usize>,
    /// Whether `end()` has been given.
    has_ended: bool,
}

/// What the layers keep between two pieces.
#[derive(Clone, Debug)]
pub struct LayerState {
    progress: Progress,
    blocks: Blocks,
    scans: Option<Scans>,
    /// The skips with actions so far, in order.
    pub skipped: Vec<Skipped>,
    /// What is wrong with the latest invalid piece, if a layer made it.
    pub(super) malformed: Option<Malformed>,
}

fn empty(kind: TokenKind, at: usize) -> Token {
    Token { kind, start: at, end: at }
}

impl LayerState {
    /// The state at the start of a text.
    pub fn new(layers: &Layers<'_>) -> Self {
        Self {
            progress: Progress::default(),
            blocks: Blocks::default(),
            scans: layers.new_scan_state.map(|new| Scans::new(new())),
            skipped: Vec::new(),
            malformed: None,
        }
    }

    /// Whether the patterns may go on by themselves, up to a piece that does not [pass](Self::passes).
    #[inline(always)]
    pub fn is_idle(&self, layers: &Layers<'_>) -> bool {
        layers.scans.is_empty() && (layers.layout().is_none() || self.progress.line == Line::Filled)
    }

    /// While [idle](Self::is_idle): takes note of a token, unless the layers may make something
    /// else of it.
    #[inline(always)]
    pub fn passes(&mut self, layers: &Layers<'_>, kind: TokenKind) -> bool {
        if layers.standing(kind) != Standing::Final {
            return false;
        }
        self.count_bracket(layers, kind);
        // Only the end of the input and what is no terminal lie outside this range.
        (1..TokenKind::LINE_BREAK.0).contains(&kind.0) && layers.skip_action(kind).is_none()
    }

    /// Tells whether a piece is a skip with an action, and if so records it.
    #[inline(always)]
    pub fn record(&mut self, layers: &Layers<'_>, Token { kind, start, end }: Token) -> bool {
        let action = layers.skip_action(kind);
        action.map(|action| self.skipped.push(Skipped { action, start, end })).is_some()
    }

    /// Takes note of a token that may be a bracket.
    #[inline(always)]
    pub fn count_bracket(&mut self, layers: &Layers<'_>, kind: TokenKind) {
        let open = &mut self.progress.open_brackets;
        if layers.layout().is_some() {
            *open = (i64::from(*open) + i64::from(layers.nesting(kind).0)).max(0) as u32;
        }
    }

    /// Whether brackets are open or a mode is pushed, so that there are no lines.
    #[inline(always)]
    fn is_nested(&self, patterns: &mut impl Patterns) -> bool {
        self.progress.open_brackets > 0 || patterns.modes().is_some_and(|modes| modes.depth() > 0)
    }

    /// While [idle](Self::is_idle): takes note of a line break, and gives the `Newline` that it is, if any.
    #[inline(always)]
    pub fn break_line(
        &mut self,
        layers: &Layers<'_>,
        patterns: &mut impl Patterns,
    ) -> Option<TokenKind> {
        let kinds = layers.layout().filter(|_| !self.is_nested(patterns))?;
        self.progress.line = Line::Start;
        Some(kinds.newline)
    }

    /// Does what [`piece`](Self::piece) would from `at` up to a line's first token, if no pattern need be
    /// tried for that. An empty [`TokenKind::SKIP`] tells where to go on.
    #[inline(always)]
    pub fn open_line(
        &mut self,
        layers: &Layers<'_>,
        patterns: &mut impl Patterns,
        mut at: usize,
    ) -> Option<Token> {
        let kinds = layers.layout().filter(|_| !self.is_nested(patterns))?;
        if let Some(dedent) = self.next_dedent(kinds, at) {
            return Some(dedent);
        }
        let bytes = patterns.text().as_bytes();
        let is_at_token = |at| bytes.get(at).is_some_and(|&byte| layers.starts_token(byte));
        match self.progress.line {
            Line::Start => {
                let margin = Margin::measure(bytes, at);
                at = Some(margin.end).filter(|&end| is_at_token(end))?;
                if !self.blocks.is_aligned(bytes, margin) {
                    return Some(self.announce(bytes, margin, kinds, at));
                }
            }
            Line::Aligned if is_at_token(at) => {}
            _ => return None,
        }
        self.progress.line = Line::Filled;
        Some(empty(TokenKind::SKIP, at))
    }

    #[inline(always)]
    fn next_dedent(&mut self, kinds: LayoutKinds, at: usize) -> Option<Token> {
        self.progress.dedents = self.progress.dedents.checked_sub(1)?;
        Some(empty(kinds.dedent, at))
    }

    /// The token at `at`, or the skipped text there as [`TokenKind::SKIP`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn piece(
        &mut self,
        layers: &Layers<'_>,
        patterns: &mut impl Patterns,
        at: usize,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) -> Token {
        let is_nested = self.is_nested(patterns);
        let piece = match layers.layout() {
            Some(kinds) if !is_nested => self.piece_of_line(layers, kinds, patterns, at, admits),
            _ => self.piece_of_text(layers, patterns, at, at, admits),
        };
        match piece.kind {
            TokenKind::END => self.end(layers, at, admits),
            TokenKind::UNDECIDED => piece,
            _ if self.record(layers, piece) || layers.may_skip(piece.kind) => {
                Token { kind: TokenKind::SKIP, ..piece }
            }
            kind => {
                self.count_bracket(layers, kind);
                if is_nested {
                    self.progress.line = Line::Filled;
                }
                piece
            }
        }
    }

    /// The next piece, where indentation counts.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piece_of_line(
        &mut self,
        layers: &Layers<'_>,
        kinds: LayoutKinds,
        patterns: &mut impl Patterns,
        at: usize,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) -> Token {
        if let Some(dedent) = self.next_dedent(kinds, at) {
            return dedent;
        }
        let (is_start, mut margin_end) = (self.progress.line == Line::Start, at);
        if is_start {
            let bytes = patterns.text().as_bytes();
            let margin = Margin::measure(bytes, at);
            let is_aligned = self.blocks.is_aligned(bytes, margin);
            self.progress.line = if is_aligned { Line::Aligned } else { Line::Shifted(margin) };
            margin_end = margin.end;
        }
        let is_shifted = matches!(self.progress.line, Line::Shifted(_));
        let modes = patterns.modes().filter(|_| is_shifted).map(|modes| modes.mark());
        let piece = self.piece_of_text(layers, patterns, at, margin_end, admits);
        let (bytes, line) = (patterns.text().as_bytes(), &mut self.progress.line);
        match (piece.kind, *line) {
            (TokenKind::LINE_BREAK, before) => {
                *line = Line::Start;
                if before == Line::Filled { Token { kind: kinds.newline, ..piece } } else { piece }
            }
            (TokenKind::UNDECIDED, _) => {
                if is_start {
                    *line = Line::Start;
                }
                piece
            }
            (TokenKind::END, Line::Filled) => {
                *line = Line::Aligned;
                empty(kinds.newline, at)
            }
            (TokenKind::END, _) => {
                *line = Line::Aligned;
                let Some(more) = self.blocks.close_to(0).checked_sub(1) else { return piece };
                self.progress.dedents = more;
                empty(kinds.dedent, at)
            }
            (kind, _) if layers.may_skip(kind) => {
                let is_line_break = |byte: &u8| matches!(byte, b'\n' | b'\r');
                if is_start
                    && piece.end > margin_end
                    && bytes[at..piece.end].iter().any(is_line_break)
                {
                    *line = Line::Start;
                }
                piece
            }
            // A token that is made up at the end is on no line.
            _ if at == bytes.len() => piece,
            (_, Line::Shifted(margin)) => {
                // The token is read again, in the context that the tokens before it leave.
                patterns.modes().zip(modes).into_iter().for_each(|(now, then)| now.restore(then));
                self.announce(patterns.text().as_bytes(), margin, kinds, at)
            }
            _ => {
                *line = Line::Filled;
                piece
            }
        }
    }

    /// The first of the pieces that stand for a shift of the margin.
    #[inline]
    fn announce(&mut self, bytes: &[u8], margin: Margin, kinds: LayoutKinds, at: usize) -> Token {
        self.progress.line = Line::Aligned;
        let shift = self.blocks.shift(bytes, margin);
        let Shift::Closes { dedents, flaw } = shift else { return empty(kinds.indent, at) };
        self.progress.dedents = dedents;
        match flaw {
            Some(flaw) => self.invalid(TokenKind::SKIP, flaw, at),
            None => self.next_dedent(kinds, at).unwrap_or(empty(TokenKind::SKIP, at)),
        }
    }

    /// What a `scan` function finds, or else the indentation up to `margin_end`, or else a pattern.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn piece_of_text(
        &mut self,
        layers: &Layers<'_>,
        patterns: &mut impl Patterns,
        at: usize,
        margin_end: usize,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) -> Token {
        if !layers.scans.is_empty()
            && let Some(token) = self.scan(layers, patterns, at, admits)
        {
            token
        } else if at < margin_end {
            Token { kind: TokenKind::SKIP, start: at, end: margin_end }
        } else if at < patterns.text().len() {
            patterns.piece(at, admits)
        } else {
            Token::end_of_input(at)
        }
    }

    fn scan(
        &mut self,
        layers: &Layers<'_>,
        patterns: &mut impl Patterns,
        at: usize,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) -> Option<Token> {
        let is_nested = self.is_nested(patterns);
        let scans = self.scans.as_mut().filter(|_| self.progress.muted_at != Some(at))?;
        let mode = patterns.modes().map_or(ModeId::MAIN, |modes| modes.mode());
        let text = patterns.text();
        let comes_again =
            matches!(self.progress.line, Line::Shifted(_)) && !is_nested && at < text.len();
        let mut admitted = layers.scans_in(mode).filter(|rule| admits(rule.kind));
        let (rule, length) = admitted.find_map(|rule| match comes_again {
            true => Some((rule, scans.try_out(rule.function, text, at)?)),
            false => Some((rule, scans.ask(rule.function, text, at)?)),
        })?;
        if comes_again {
            return Some(empty(rule.kind, at));
        }
        let end = at.checked_add(length).filter(|&end| text.is_char_boundary(end));
        let flaw = match end {
            None => Flaw::ScanLength(length),
            Some(end) if end == at && self.count_empty_token(at) > layers.max_empty_tokens => {
                Flaw::Endless
            }
            Some(end) => {
                patterns.modes().into_iter().for_each(|modes| modes.change(rule.pop, rule.push));
                return Some(Token { kind: rule.kind, start: at, end });
            }
        };
        self.progress.muted_at = Some(at);
        Some(self.invalid(rule.kind, flaw, at))
    }

    /// How many empty tokens stand at `at`, with one more.
    fn count_empty_token(&mut self, at: usize) -> u32 {
        let Progress { empty_at, empty_tokens, .. } = &mut self.progress;
        let before = if core::mem::replace(empty_at, at) == at { *empty_tokens } else { 0 };
        *empty_tokens = before.saturating_add(1);
        *empty_tokens
    }

    #[cold]
    fn invalid(&mut self, kind: TokenKind, flaw: Flaw, at: usize) -> Token {
        self.malformed = Some(Malformed { kind, flaw, shown_end: at });
        empty(TokenKind::INVALID, at)
    }

    fn end(
        &mut self,
        layers: &Layers<'_>,
        at: usize,
        admits: &mut impl FnMut(TokenKind) -> bool,
    ) -> Token {
        let end = layers.end().filter(|&end| !self.progress.has_ended && admits(end));
        self.progress.has_ended |= end.is_some();
        empty(end.unwrap_or(TokenKind::END), at)
    }
}
