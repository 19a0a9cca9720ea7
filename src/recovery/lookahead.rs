//! The rest of an input, read as far as anyone has looked.

use crate::input::{Input, Rereader};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use grammar_tables::{Token, TokenKind};

/// A token that has not been parsed yet, or a run of invalid ones that touch.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    /// The token, or the first of the run.
    pub token: Token,
    /// Its index among the input's tokens.
    pub index: usize,
    /// Where the last of the run ends.
    pub end: usize,
}

pub(super) struct Lookahead<'a> {
    reader: Rereader<'a>,
    /// The index of the next token that the reader will give.
    index: usize,
    window: VecDeque<Pending>,
    /// By index, the kinds that more input could make of a token or of the text skipped before it.
    unfinished: VecDeque<(usize, Vec<TokenKind>)>,
}

impl<'a> Lookahead<'a> {
    pub fn new(input: Input<'a>) -> Self {
        let (window, unfinished) = (VecDeque::new(), VecDeque::new());
        Self { reader: Rereader::new(input), index: 0, window, unfinished }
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

    /// The kinds that more input could make of the next token, or of the text skipped before it.
    #[inline]
    pub fn could_become(&mut self) -> &[TokenKind] {
        let next = self.get(0).index;
        while self.unfinished.front().is_some_and(|&(index, _)| index < next) {
            self.unfinished.pop_front();
        }
        match self.unfinished.front() {
            Some((index, kinds)) if *index == next => kinds,
            _ => &[],
        }
    }

    /// Reads up to a token that is not invalid, so that every run in the window is whole.
    fn read(&mut self) {
        loop {
            let (index, token) = (self.index, self.reader.next_token());
            if token.kind != TokenKind::END {
                self.index += 1;
                self.unfinished.extend(self.reader.could_become().map(|kinds| (index, kinds)));
            }
            let is_invalid = token.kind == TokenKind::INVALID;
            match self.window.back_mut() {
                Some(run)
                    if is_invalid && run.token.kind == token.kind && run.end == token.start =>
                {
                    run.end = token.end;
                }
                _ => self.window.push_back(Pending { token, index, end: token.end }),
            }
            if !is_invalid {
                return;
            }
        }
    }
}
