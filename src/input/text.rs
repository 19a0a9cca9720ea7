//! Tokens from a text, found by the grammar's own lexer.

use super::layered::{Layered, relex, stands};
use super::{Input, Lexer};
use crate::lexer::{CompiledLexer, Scanner};
use crate::span::Span;
use alloc::vec::Vec;
use grammar_tables::lexer::layers::{Layers, Skipped, Standing};
use grammar_tables::lexer::{BYTE_ORDER_MARK, Slice, Text};
use grammar_tables::{Token, TokenKind};

/// A text, which the compiled lexer `C` reads on demand.
pub struct TextLexer<'input, C: CompiledLexer> {
    pub(crate) text: &'input C::Text,
    state: C::State,
    /// Set when the first token is read, if the layers do more than ask for context.
    layered: Option<Layered>,
    /// Otherwise, the kind that an undecided token has if every contextual token could come next.
    provisional: TokenKind,
}

impl<'input, C: CompiledLexer> TextLexer<'input, C> {
    /// Pairs a text with its lexer.
    #[inline]
    pub fn new(text: &'input C::Text) -> Self {
        Self { text, state: C::State::default(), layered: None, provisional: TokenKind::END }
    }

    /// [`Lexer::decide`], where the provisional token does not stand.
    #[inline(never)]
    fn reconsider(&mut self, next: &mut Token, mut admits: impl FnMut(TokenKind) -> bool) {
        let (text, state) = (self.text, &mut self.state);
        if const { C::LAYERS.alters_patterns() }
            && let Some(layered) = &mut self.layered
        {
            return layered.read::<C>(text, state, next, &mut admits);
        }
        loop {
            *next = relex::<C>(text, next.start, state, &mut admits);
            if next.kind != TokenKind::SKIP {
                return;
            }
            C::peek(text, next.end, state, next);
            if stands::<C>(next.kind, &mut admits) {
                return;
            }
        }
    }
}

impl<'input, C: CompiledLexer> Lexer for TextLexer<'input, C> {
    type Value = &'input C::Text;

    const TRACKS_SPANS: bool = C::TRACKS_SPANS;
    const IS_REPAIRABLE: bool = C::IS_REPAIRABLE;
    const LOOKS_AHEAD: bool = C::LOOKS_AHEAD;
    const ANY_TOKEN: Scanner = C::finish;
    const LAYERS: &'static Layers<'static> = C::LAYERS;

    #[inline]
    fn rewind(&mut self) -> usize {
        self.state = C::State::default();
        if const { C::LAYERS.alters_patterns() } {
            self.layered = Some(Layered::new(C::LAYERS));
        }
        let has_mark =
            C::Text::SKIPS_BYTE_ORDER_MARK && self.text.as_bytes().starts_with(BYTE_ORDER_MARK);
        if has_mark { BYTE_ORDER_MARK.len() } else { 0 }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn peek(&mut self, at: usize, next: &mut Token) {
        if const { C::LAYERS.alters_patterns() }
            && let Some(layered) = &mut self.layered
        {
            return layered.peek::<C>(self.text, at, &mut self.state, next);
        }
        C::peek(self.text, at, &mut self.state, next);
        if const { C::LAYERS.needs_context() } && C::LAYERS.standing(next.kind) != Standing::Final {
            self.provisional = core::mem::replace(&mut next.kind, TokenKind::UNDECIDED);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn decide(&mut self, next: &mut Token, mut admits: impl FnMut(TokenKind) -> bool) {
        if const { !C::LAYERS.alters_patterns() } && stands::<C>(self.provisional, &mut admits) {
            next.kind = self.provisional;
        } else {
            self.reconsider(next, admits);
        }
    }

    #[inline(always)]
    fn take_skipped(&mut self, until: usize) -> Option<Skipped> {
        self.layered.as_mut()?.take_skipped(until)
    }

    fn replace_skipped(&mut self, skipped: Vec<Skipped>) {
        if let Some(layered) = &mut self.layered {
            layered.replace_skipped(skipped);
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn finish(&self, token: Token, scanner: Scanner) -> Option<usize> {
        scanner(self.text.as_bytes(), token)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value(&mut self, Span { start, end }: Span) -> Option<&'input C::Text> {
        self.text.lexeme(start, end)
    }

    #[inline]
    fn value_at(&mut self, _: usize, span: Span) -> Option<&'input C::Text> {
        self.value(span)
    }

    #[inline]
    fn text(&self) -> Option<Text<'_>> {
        Some(self.text.into())
    }

    #[inline]
    fn input(&mut self, _: Token) -> Input<'_> {
        Input::Text { text: self.text.into(), lexer: C::tables() }
    }
}
