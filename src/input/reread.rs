//! An input as errors, recovery and the command see it, with no generated code and no values.

use super::{Lexer, RepairedTokens};
use crate::span::Span;
use alloc::string::String;
use alloc::vec::Vec;
use grammar_tables::Token;
use grammar_tables::TokenKind;
use grammar_tables::lexer::layers::LayoutKinds;
use grammar_tables::lexer::{LexerTables, TableLexer, Text};

/// Text to lex, or tokens that are ready. It can be read any number of times.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// Text.
    Text {
        /// The text.
        text: Text<'a>,
        /// Its lexer.
        lexer: &'a LexerTables<'a>,
    },
    /// What an external lexer gave.
    External {
        /// Its tokens, and its errors as invalid ones. The end of the input is not among them.
        tokens: &'a [Token],
        /// For each error, in order, its index in `tokens` and its `Debug` text.
        errors: &'a [(usize, String)],
    },
    /// What recovery made of one of those.
    Repaired {
        /// The tokens.
        tokens: &'a RepairedTokens,
        /// The text, unless the lexer is external.
        text: Option<Text<'a>>,
    },
}

impl<'a> Input<'a> {
    pub(crate) fn text(self) -> Option<Text<'a>> {
        match self {
            Self::Text { text, .. } => Some(text),
            Self::External { .. } => None,
            Self::Repaired { text, .. } => text,
        }
    }

    /// The tokens of `indent`, if the lexer has it.
    pub(crate) fn layout(self) -> Option<LayoutKinds> {
        match self {
            Self::Text { lexer, .. } => lexer.layers().layout(),
            Self::External { .. } => None,
            Self::Repaired { tokens, .. } => tokens.layout,
        }
    }

    /// Whether an offset or a token's index might not fit in 32 bits.
    pub(crate) fn is_too_large(self) -> bool {
        let size = match self {
            Self::Text { text, .. } => text.len(),
            Self::External { tokens, .. } => tokens.len(),
            Self::Repaired { tokens, .. } => tokens.tokens().len(),
        };
        u32::try_from(size).is_err()
    }
}

/// Gives the tokens of an [`Input`] in turn, invalid ones too, and then its end for ever.
pub(crate) struct Rereader<'a> {
    input: Input<'a>,
    cursor: Cursor<'a>,
}

#[allow(clippy::large_enum_variant, reason = "there is one for each parse")]
enum Cursor<'a> {
    Text(TableLexer<'a, 'a>),
    Tokens { rest: &'a [Token], end: usize },
}

impl<'a> Rereader<'a> {
    pub fn new(input: Input<'a>) -> Self {
        let over = |rest: &'a [Token]| Cursor::Tokens { rest, end: 0 };
        let cursor = match input {
            Input::Text { text, lexer } => Cursor::Text(TableLexer::new(lexer, text)),
            Input::External { tokens, .. } => over(tokens),
            Input::Repaired { tokens, .. } => over(tokens.tokens()),
        };
        Self { input, cursor }
    }

    #[inline]
    pub fn next_token(&mut self) -> Token {
        match &mut self.cursor {
            Cursor::Text(lexer) => lexer.next_token(),
            Cursor::Tokens { rest, end } => {
                let token = rest.split_off_first().copied().unwrap_or(Token::end_of_input(*end));
                *end = token.end;
                token
            }
        }
    }

    /// The lexer, unless the tokens were ready.
    #[inline]
    pub fn lexer(&mut self) -> Option<&mut TableLexer<'a, 'a>> {
        match &mut self.cursor {
            Cursor::Text(lexer) => Some(lexer),
            Cursor::Tokens { .. } => None,
        }
    }

    /// If the latest token, or text skipped before it, ran into the end of the text: the kinds that
    /// more text could make of it.
    #[inline]
    pub fn could_become(&self) -> Option<Vec<TokenKind>> {
        match &self.cursor {
            Cursor::Text(lexer) if lexer.ran_out() => Some(lexer.could_become()),
            _ => None,
        }
    }
}

impl Lexer for Rereader<'_> {
    type Value = ();

    const LOOKS_AHEAD: bool = true;
    const NEEDS_CONTEXT: bool = true;

    fn rewind(&mut self) -> usize {
        *self = Self::new(self.input);
        0
    }

    #[inline]
    fn peek(&mut self, at: usize, next: &mut Token) {
        *next = match self.lexer() {
            Some(lexer) if lexer.layers().needs_context() => Token::undecided(at),
            _ => self.next_token(),
        };
    }

    fn decide(&mut self, next: &mut Token, mut admits: impl FnMut(TokenKind) -> bool) {
        if let Some(lexer) = self.lexer() {
            *next = lexer.next_token_among(&mut admits);
        }
    }

    fn value(&mut self, _: Span) -> Option<()> {
        Some(())
    }

    fn value_at(&mut self, _: usize, _: Span) -> Option<()> {
        Some(())
    }

    fn text(&self) -> Option<Text<'_>> {
        self.input.text()
    }

    fn input(&mut self, _: Token) -> Input<'_> {
        self.input
    }
}
