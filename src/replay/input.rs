//! The tokens that a replay reads.

use crate::lexer::{Lexer, LexerTables};
use crate::token::{END, INVALID, Kind, Token};
use alloc::collections::VecDeque;
use alloc::string::String;
use alloc::vec::Vec;

/// Text to lex, or tokens that are ready.
#[derive(Clone, Copy, Debug)]
pub enum Input<'a> {
    /// Text.
    Text {
        /// The text.
        text: &'a str,
        /// Its lexer.
        lexer: &'a LexerTables<'a>,
    },
    /// What an external lexer gave.
    External {
        /// Its tokens, and its errors as [`INVALID`]. The end of the input is not among them.
        tokens: &'a [Token],
        /// For each error, in order, its index in `tokens` and its `Debug` text.
        errors: &'a [(usize, String)],
    },
    /// What recovery made of one of those.
    Mended {
        /// The tokens.
        stream: &'a Mended,
        /// The text, unless the lexer is external.
        text: Option<&'a str>,
    },
}

impl<'a> Input<'a> {
    pub(crate) fn text(self) -> Option<&'a str> {
        match self {
            Self::Text { text, .. } => Some(text),
            Self::External { .. } => None,
            Self::Mended { text, .. } => text,
        }
    }

    /// Whether an offset or a token's index might not fit in 32 bits.
    pub(crate) fn is_too_large(self) -> bool {
        let size = match self {
            Self::Text { text, .. } => text.len(),
            Self::External { tokens, .. } => tokens.len(),
            Self::Mended { stream, .. } => stream.tokens.len(),
        };
        u32::try_from(size).is_err()
    }
}

/// A stream of tokens that the machine accepts, with its soft keywords resolved.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Mended {
    pub(crate) tokens: Vec<Token>,
    /// For each token its index in the input, or [`Self::INSERTED`].
    pub(crate) origins: Vec<u32>,
}

impl Mended {
    pub(crate) const INSERTED: u32 = u32::MAX;

    /// The tokens of an input that needed no mending.
    pub(crate) fn unchanged(tokens: Vec<Token>) -> Self {
        Self { origins: (0..tokens.len() as u32).collect(), tokens }
    }

    /// The tokens, the last of which is the end of the input. An inserted one is empty, at the end
    /// of the token before it. An `error` spans all that it replaces.
    #[inline]
    pub fn tokens(&self) -> &[Token] {
        &self.tokens
    }

    /// Where the token at `index` was among the input's tokens, invalid ones included. These only
    /// ever go up. An inserted token or an `error` has none.
    #[inline]
    pub fn origin(&self, index: usize) -> Option<usize> {
        let origin = self.origins[index];
        (origin != Self::INSERTED).then_some(origin as usize)
    }
}

#[allow(clippy::large_enum_variant, reason = "there is one for each parse")]
enum Supply<'a> {
    Lexer(Lexer<'a, 'a>),
    Ready(&'a [Token]),
}

/// Gives an input's tokens in turn, and then its end for ever.
pub(crate) struct Reader<'a> {
    supply: Supply<'a>,
    /// The index of the next token.
    pub index: usize,
    /// By index, the kinds that more input could make of a token or of the text skipped before it.
    pub unfinished: VecDeque<(usize, Vec<Kind>)>,
}

impl<'a> Reader<'a> {
    pub fn new(input: Input<'a>) -> Self {
        let supply = match input {
            Input::Text { text, lexer } => Supply::Lexer(Lexer::new(lexer, text)),
            Input::External { tokens, .. } => Supply::Ready(tokens),
            Input::Mended { stream, .. } => Supply::Ready(&stream.tokens),
        };
        Self { supply, index: 0, unfinished: VecDeque::new() }
    }

    pub fn next(&mut self) -> Token {
        let token = match &mut self.supply {
            Supply::Ready(tokens) => tokens.get(self.index).copied().unwrap_or_else(|| {
                let end = tokens.last().map_or(0, |last| last.end);
                Token { kind: END, start: end, end }
            }),
            Supply::Lexer(lexer) => {
                let token = lexer.next_token();
                if lexer.ran_out() && token.kind != END {
                    self.unfinished.push_back((self.index, lexer.could_become()));
                }
                token
            }
        };
        self.index += usize::from(token.kind != END);
        token
    }
}

/// A token that has not been parsed yet, or a run of invalid ones that touch.
#[derive(Clone, Copy)]
pub(crate) struct Pending {
    /// The token, or the first of the run.
    pub token: Token,
    pub index: usize,
    /// Where the last of the run ends.
    pub end: usize,
}

/// The rest of an input, read as far as anyone has looked.
pub(crate) struct Lookahead<'a> {
    pub reader: Reader<'a>,
    window: VecDeque<Pending>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: Input<'a>) -> Self {
        Self { reader: Reader::new(input), window: VecDeque::new() }
    }

    /// The token that is `ahead` places after the next.
    #[inline]
    pub fn get(&mut self, ahead: usize) -> Pending {
        while self.window.len() <= ahead {
            self.read();
        }
        self.window[ahead]
    }

    pub fn take(&mut self) -> Pending {
        let next = self.get(0);
        self.window.pop_front();
        next
    }

    /// Reads up to a token that is not invalid, so that every run in the window is whole.
    fn read(&mut self) {
        loop {
            let (index, token) = (self.reader.index, self.reader.next());
            match self.window.back_mut() {
                Some(run)
                    if (run.token.kind, token.kind, run.end) == (INVALID, INVALID, token.start) =>
                {
                    run.end = token.end;
                }
                _ => self.window.push_back(Pending { token, index, end: token.end }),
            }
            if token.kind != INVALID {
                return;
            }
        }
    }
}
