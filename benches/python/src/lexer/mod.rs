//! The lexer: the scanner's tokens, with indentation and the decisions that need a look ahead.

mod scanner;
mod token;

use scanner::Scanner;
use std::cmp::Ordering;
use std::ops::Range;
pub use token::{LexError, Token};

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
    AfterWith,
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
        match token {
            Ok(Token::Newline) => {
                self.place = Place::LineStart { indentation: self.scanner.next_line() };
                return self.invisible(token);
            }
            Ok(Token::With) => self.place = Place::AfterWith,
            _ => {}
        }
        self.last_end = span.end;
        (token, span)
    }

    fn after_with(&mut self) -> Spanned<'a> {
        self.place = Place::InLine;
        match self.in_line() {
            (Ok(Token::OpenParen), span) if brackets_hold_items(self.scanner) => {
                (Ok(Token::OpenItems), span)
            }
            other => other,
        }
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
            Place::AfterWith => Some(self.after_with()),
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

/// Whether the bracket just opened after `with` holds all its items, and is no expression.
fn brackets_hold_items(mut ahead: Scanner<'_>) -> bool {
    let inside = ahead.depth();
    let mut previous = Token::OpenParen;
    let mut in_lambda_head = false;
    loop {
        let depth = ahead.depth();
        let Ok(token) = ahead.token().0 else { return false };
        match (previous, token) {
            (_, Token::Newline) => return false,
            _ if depth > inside => {}
            (_, Token::Lambda) => in_lambda_head = true,
            (_, Token::Colon) => in_lambda_head = false,
            (Token::OpenParen | Token::Comma, Token::Star) if !in_lambda_head => return false,
            (Token::OpenParen, Token::CloseParen) => return false,
            (_, Token::For | Token::Yield | Token::ColonEqual) => return false,
            _ if ahead.depth() < inside => return ahead.token().0 == Ok(Token::Colon),
            _ => {}
        }
        previous = token;
    }
}
