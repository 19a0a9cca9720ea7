//! The lexer: the scanner's tokens, with indentation and the soft keywords.

use super::scanner::Scanner;
use super::token::{LexError, Token};
use std::cmp::Ordering;
use std::ops::Range;

pub type Spanned<'a> = (Result<Token<'a>, LexError>, Range<usize>);

/// `Newline`, `Indent` and `Dedent` are empty, and lie at the end of the token before them. So a
/// statement's span ends with its last visible token.
pub struct Lexer<'a> {
    scanner: Scanner<'a>,
    place: Place,
    /// The innermost open block, and those around it.
    block: Block,
    outer_blocks: Vec<Block>,
    /// Whether the latest line is the head of a `match` statement.
    after_match: bool,
    last_end: usize,
}

#[derive(Clone, Copy)]
enum Place {
    InLine,
    /// Before the first token of a line that is indented so far.
    LineStart {
        indentation: usize,
    },
}

#[derive(Clone, Copy)]
struct Block {
    indentation: usize,
    holds_cases: bool,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut scanner = Scanner::new(text);
        Self {
            place: Place::LineStart { indentation: scanner.next_line() },
            scanner,
            block: Block { indentation: 0, holds_cases: false },
            outer_blocks: Vec::new(),
            after_match: false,
            last_end: 0,
        }
    }

    fn invisible(&self, token: Result<Token<'a>, LexError>) -> Spanned<'a> {
        (token, self.last_end..self.last_end)
    }

    #[inline]
    fn in_line(&mut self) -> Spanned<'a> {
        let (token, span) = self.scanner.token();
        if let Ok(Token::Newline) = token {
            self.place = Place::LineStart { indentation: self.scanner.next_line() };
            return self.invisible(token);
        }
        self.last_end = span.end;
        (token, span)
    }

    fn line_start(&mut self, indentation: usize) -> Option<Spanned<'a>> {
        match indentation.cmp(&self.block.indentation) {
            Ordering::Greater => {
                self.outer_blocks.push(self.block);
                self.block = Block { indentation, holds_cases: self.after_match };
                Some(self.invisible(Ok(Token::Indent)))
            }
            Ordering::Less if indentation > self.outer_blocks.last()?.indentation => {
                self.block.indentation = indentation;
                Some(self.invisible(Err(LexError::UnmatchedIndentation)))
            }
            Ordering::Less => {
                self.block = self.outer_blocks.pop()?;
                Some(self.invisible(Ok(Token::Dedent)))
            }
            Ordering::Equal if self.scanner.is_at_end() => None,
            Ordering::Equal => Some(self.first_token()),
        }
    }

    fn first_token(&mut self) -> Spanned<'a> {
        self.place = Place::InLine;
        let (token, span) = self.in_line();
        let token = match token {
            Ok(Token::Name("match")) if line_ends_with_colon(self.scanner) => Ok(Token::Match),
            Ok(Token::Name("case")) if self.block.holds_cases => Ok(Token::Case),
            other => other,
        };
        self.after_match = matches!(token, Ok(Token::Match));
        (token, span)
    }
}

impl<'a> Iterator for Lexer<'a> {
    type Item = Spanned<'a>;

    #[inline]
    fn next(&mut self) -> Option<Spanned<'a>> {
        match self.place {
            Place::InLine => Some(self.in_line()),
            Place::LineStart { indentation } => self.line_start(indentation),
        }
    }
}

/// Of the lines that begin with a name, only the head of a `match` statement does.
fn line_ends_with_colon(mut ahead: Scanner<'_>) -> bool {
    let mut after_colon = false;
    loop {
        match ahead.token().0 {
            Ok(Token::Newline) => return after_colon,
            token => after_colon = token == Ok(Token::Colon),
        }
    }
}
