//! Splits a line into tokens. A scanner is cheap to copy, so as to look ahead.

use super::lexer::Spanned;
use super::token::{LexError, Token};
use crate::ast::Operator;
use unicode_ident::{is_xid_continue, is_xid_start};

const TAB_STOP: usize = 8;
const FORM_FEED: u8 = 0x0c;

static IS_IN_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub struct Scanner<'a> {
    text: &'a str,
    at: usize,
    /// How many brackets are open. Inside them, a line break is white space.
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            at: text.len() - text.strip_prefix('\u{feff}').unwrap_or(text).len(),
            depth: 0,
        }
    }

    pub fn is_at_end(&self) -> bool {
        self.at == self.text.len()
    }

    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let is_next = self.peek() == Some(byte);
        self.at += usize::from(is_next);
        is_next
    }

    fn eat_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.at += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn eat_comment(&mut self) {
        self.eat_while(|byte| byte != b'\n' && byte != b'\r');
    }

    /// Goes to the first token of the next line that has one, and gives its indentation.
    pub fn next_line(&mut self) -> usize {
        let mut column = 0;
        loop {
            match self.peek() {
                Some(b' ') => column += 1,
                Some(b'\t') => column += TAB_STOP - column % TAB_STOP,
                Some(b'\n' | b'\r' | FORM_FEED) => column = 0,
                Some(b'#') => {
                    self.eat_comment();
                    continue;
                }
                Some(_) => return column,
                None => return 0,
            }
            self.at += 1;
        }
    }

    /// The next token. The end of the text is a `Newline`.
    pub fn token(&mut self) -> Spanned<'a> {
        loop {
            let start = self.at;
            let Some(first) = self.peek() else { return (Ok(Token::Newline), start..start) };
            self.at += 1;
            let token = match first {
                b' ' | b'\t' | FORM_FEED => continue,
                b'\n' | b'\r' if self.depth > 0 => {
                    self.eat_while(|byte| byte == b' ');
                    continue;
                }
                b'\n' | b'\r' => Ok(Token::Newline),
                b'#' => {
                    self.eat_comment();
                    continue;
                }
                b'\\' if self.eat(b'\r') | self.eat(b'\n') => continue,
                b'a'..=b'z' | b'A'..=b'Z' | b'_' => self.word(start),
                b'\'' | b'"' => self.string(start, first),
                b'0'..=b'9' => Ok(self.number(start)),
                b'.' if self.peek().is_some_and(|byte| byte.is_ascii_digit()) => {
                    Ok(self.number(start))
                }
                0x80.. => self.unicode_name(start),
                _ => self.punctuation(first),
            };
            return (token, start..self.at);
        }
    }

    fn word(&mut self, start: usize) -> Result<Token<'a>, LexError> {
        self.eat_while(|byte| IS_IN_WORD[usize::from(byte)]);
        let word = &self.text[start..self.at];
        match self.peek() {
            Some(quote @ (b'\'' | b'"')) if is_string_prefix(word) => {
                self.at += 1;
                self.string(start, quote)
            }
            Some(0x80..) => self.unicode_name(start),
            _ => Ok(Token::from_word(word)),
        }
    }

    #[cold]
    fn unicode_name(&mut self, start: usize) -> Result<Token<'a>, LexError> {
        let rest = &self.text[start..];
        if !rest.starts_with(|first| first == '_' || is_xid_start(first)) {
            self.at = start + rest.chars().next().map_or(0, char::len_utf8);
            return Err(LexError::InvalidCharacter);
        }
        self.at = start + rest.find(|next| !is_xid_continue(next)).unwrap_or(rest.len());
        Ok(Token::from_word(&self.text[start..self.at]))
    }

    /// The rest of a string, after its first quote.
    fn string(&mut self, start: usize, quote: u8) -> Result<Token<'a>, LexError> {
        let is_template =
            self.text.as_bytes()[start..self.at].iter().any(|byte| matches!(byte, b'f' | b'F'));
        let is_long = self.rest().starts_with(&[quote; 2]);
        let closer: &[u8] = if is_long { &[quote; 3] } else { &[quote] };
        self.at += closer.len() - 1;
        loop {
            self.eat_while(|byte| byte != quote && byte != b'\\' && (is_long || byte != b'\n'));
            match self.rest() {
                [b'\\', b'\r', b'\n', ..] => self.at += 3,
                [b'\\', _, ..] => self.at += 2,
                [] | [b'\n', ..] => return Err(LexError::UnterminatedString),
                rest if !is_long && rest[0] == quote || rest.starts_with(closer) => break,
                _ => self.at += 1,
            }
        }
        self.at += closer.len();
        let written = &self.text[start..self.at];
        Ok(if is_template { Token::Template(written) } else { Token::String(written) })
    }

    fn number(&mut self, start: usize) -> Token<'a> {
        let is_digit = |byte: u8| byte.is_ascii_digit() || byte == b'_';
        self.at = start;
        match self.rest() {
            [b'0', b'x' | b'X', ..] => {
                self.at += 2;
                self.eat_while(|byte| byte.is_ascii_hexdigit() || byte == b'_');
            }
            [b'0', b'o' | b'O' | b'b' | b'B', b'0'..=b'9' | b'_', ..] => {
                self.at += 2;
                self.eat_while(is_digit);
            }
            _ => {
                self.eat_while(is_digit);
                let whole_end = self.at;
                if self.eat(b'.') {
                    self.eat_while(is_digit);
                }
                if let [b'e' | b'E', b'0'..=b'9', ..]
                | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] = self.rest()
                {
                    self.at += 2;
                    self.eat_while(is_digit);
                }
                if self.eat(b'j') || self.eat(b'J') {
                    return Token::Imaginary(&self.text[start..self.at]);
                } else if self.at > whole_end {
                    return Token::Float(&self.text[start..self.at]);
                }
            }
        }
        Token::Integer(&self.text[start..self.at])
    }

    fn punctuation(&mut self, first: u8) -> Result<Token<'a>, LexError> {
        Ok(match first {
            b'(' => self.open(Token::OpenParen),
            b'[' => self.open(Token::OpenBracket),
            b'{' => self.open(Token::OpenBrace),
            b')' => self.close(Token::CloseParen),
            b']' => self.close(Token::CloseBracket),
            b'}' => self.close(Token::CloseBrace),
            b',' => Token::Comma,
            b';' => Token::Semicolon,
            b'~' => Token::Tilde,
            b'.' if self.rest().starts_with(b"..") => {
                self.at += 2;
                Token::Ellipsis
            }
            b'.' => Token::Dot,
            b':' => self.unless_equal(Token::Colon, Token::ColonEqual),
            b'=' => self.unless_equal(Token::Equal, Token::EqualEqual),
            b'!' if self.eat(b'=') => Token::BangEqual,
            b'<' if self.eat(b'<') => self.operator(Token::LessLess, Operator::ShiftLeft),
            b'<' => self.unless_equal(Token::Less, Token::LessEqual),
            b'>' if self.eat(b'>') => self.operator(Token::GreaterGreater, Operator::ShiftRight),
            b'>' => self.unless_equal(Token::Greater, Token::GreaterEqual),
            b'+' => self.operator(Token::Plus, Operator::Add),
            b'-' if self.eat(b'>') => Token::Arrow,
            b'-' => self.operator(Token::Minus, Operator::Subtract),
            b'*' if self.eat(b'*') => self.operator(Token::StarStar, Operator::Power),
            b'*' => self.operator(Token::Star, Operator::Multiply),
            b'/' if self.eat(b'/') => self.operator(Token::SlashSlash, Operator::FloorDivide),
            b'/' => self.operator(Token::Slash, Operator::Divide),
            b'%' => self.operator(Token::Percent, Operator::Modulo),
            b'@' => self.operator(Token::At, Operator::MatrixMultiply),
            b'&' => self.operator(Token::Ampersand, Operator::BitAnd),
            b'|' => self.operator(Token::Bar, Operator::BitOr),
            b'^' => self.operator(Token::Caret, Operator::BitXor),
            _ => return Err(LexError::InvalidCharacter),
        })
    }

    fn open(&mut self, bracket: Token<'a>) -> Token<'a> {
        self.depth += 1;
        bracket
    }

    fn close(&mut self, bracket: Token<'a>) -> Token<'a> {
        self.depth = self.depth.saturating_sub(1);
        bracket
    }

    fn unless_equal(&mut self, alone: Token<'a>, with_equal: Token<'a>) -> Token<'a> {
        if self.eat(b'=') { with_equal } else { alone }
    }

    fn operator(&mut self, alone: Token<'a>, operator: Operator) -> Token<'a> {
        self.unless_equal(alone, Token::Augmented(operator))
    }
}

fn is_string_prefix(word: &str) -> bool {
    ["r", "b", "f", "u", "rb", "br", "rf", "fr"]
        .iter()
        .any(|prefix| word.eq_ignore_ascii_case(prefix))
}
