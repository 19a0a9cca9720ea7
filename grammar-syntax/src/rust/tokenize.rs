//! Splits a file into tokens. `proc_macro2` could, but inside a macro it gives no byte offsets, and
//! it does not say what is wrong with a text.

use super::token::{Delimiter, MAX_NESTING, Token, TokenKind, can_be_raw};
use grammar_core::diagnostic::FileId;
use grammar_core::{Diagnostic, Loc};
use unicode_ident::{is_xid_continue, is_xid_start};

const PUNCTUATION: &str = "=<>!~+-*/%^&|@.,;:#$?";
const MAX_BYTES: usize = 16 << 20;
/// Each unclosed string is searched to the end of the text, so only so many errors are passed over.
const MAX_ERRORS: usize = 32;

/// The token trees of Rust source text. Their places are byte offsets in `file`.
///
/// # Errors
///
/// At the first thing that is not a token, and at a bracket without its partner.
pub fn tokenize_file(text: &str, file: FileId) -> Result<Vec<Token>, Diagnostic> {
    let Tokenized { tokens, first_error, .. } = tokenize_past_errors(text, file);
    first_error.map_or(Ok(tokens), Err)
}

/// As many tokens as can be made out in a text.
#[derive(Clone, Debug, Default)]
pub struct Tokenized {
    /// The token trees.
    pub tokens: Vec<Token>,
    /// Where the comments are, in order. A `///` comment is an attribute, and is among the tokens.
    pub comments: Vec<Loc>,
    /// What [`tokenize_file`] would fail with.
    pub first_error: Option<Diagnostic>,
}

/// Passes over what is no token, and closes the brackets that are left open.
pub fn tokenize_past_errors(text: &str, file: FileId) -> Tokenized {
    if text.len() > MAX_BYTES {
        let message = "the file is larger than the limit of 16 MiB";
        let error = Diagnostic::error(Loc::in_file(file, 0, 0), message);
        return Tokenized { first_error: Some(error), ..Tokenized::default() };
    }
    let at = if text.starts_with('\u{feff}') { 3 } else { 0 };
    let (tokens, comments, open) = (Vec::new(), Vec::new(), Vec::new());
    let mut lexer = Lexer { text, file, at, start: at, tokens, comments, open };
    let mut errors = Vec::new();
    while let Some(first) = lexer.rest().chars().next().filter(|_| errors.len() < MAX_ERRORS) {
        lexer.start = lexer.at;
        if let Err(error) = lexer.token(first) {
            errors.push(error);
            lexer.at = lexer.start + first.len_utf8();
        }
    }
    while let Some(open) = lexer.open.last() {
        errors.push(Diagnostic::error(open.loc, "this bracket is never closed"));
        lexer.close_group();
    }
    Tokenized {
        tokens: lexer.tokens,
        comments: lexer.comments,
        first_error: errors.into_iter().next(),
    }
}

struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    /// Where the current token begins.
    start: usize,
    at: usize,
    /// The tokens so far within the innermost open bracket.
    tokens: Vec<Token>,
    comments: Vec<Loc>,
    open: Vec<OpenBracket>,
}

struct OpenBracket {
    delimiter: Delimiter,
    loc: Loc,
    tokens_before: Vec<Token>,
}

fn starts_word(c: char) -> bool {
    is_xid_start(c) || c == '_'
}

impl<'a> Lexer<'a> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn loc(&self) -> Loc {
        Loc::in_file(self.file, self.start, self.at)
    }

    fn skip_while(&mut self, test: fn(char) -> bool) {
        self.at = self.text.len() - self.rest().trim_start_matches(test).len();
    }

    fn push(&mut self, kind: TokenKind) {
        self.tokens.push(Token { kind, loc: self.loc() });
    }

    fn fail(&self, message: &str) -> Diagnostic {
        let first = self.text[self.start..].chars().next().map_or(0, char::len_utf8);
        Diagnostic::error(Loc::in_file(self.file, self.start, self.start + first), message)
    }

    fn token(&mut self, first: char) -> Result<(), Diagnostic> {
        let rest = self.rest();
        match first {
            _ if first.is_whitespace() => self.skip_while(char::is_whitespace),
            '/' if rest.starts_with("//") => self.line_comment(),
            '/' if rest.starts_with("/*") => self.block_comment()?,
            '(' => self.open(Delimiter::Parenthesis)?,
            '[' => self.open(Delimiter::Bracket)?,
            '{' => self.open(Delimiter::Brace)?,
            ')' => self.close(Delimiter::Parenthesis)?,
            ']' => self.close(Delimiter::Bracket)?,
            '}' => self.close(Delimiter::Brace)?,
            '"' => self.quoted(b'"')?,
            '\'' if rest[1..].starts_with(starts_word) && rest.chars().nth(2) != Some('\'') => {
                self.at += 1;
                self.push(TokenKind::Punct('\'', true));
            }
            '\'' => self.quoted(b'\'')?,
            '0'..='9' => self.number(),
            _ if starts_word(first) => self.word()?,
            _ if PUNCTUATION.contains(first) => {
                self.at += 1;
                let rest = self.rest();
                let is_comment = rest.starts_with("//") || rest.starts_with("/*");
                let joint = !is_comment && rest.starts_with(|next| PUNCTUATION.contains(next));
                self.push(TokenKind::Punct(first, joint));
            }
            '“' | '”' | '„' | '‘' | '’' => {
                return Err(self.fail("this is a typographic quote; write a plain `\"` instead"));
            }
            _ => return Err(self.fail(&format!("the character {first:?} cannot stand here"))),
        }
        Ok(())
    }

    fn line_comment(&mut self) {
        self.skip_while(|c| c != '\n' && c != '\r');
        let comment = &self.text[self.start..self.at];
        if let Some(doc) = comment.strip_prefix("///").filter(|doc| !doc.starts_with('/')) {
            let words = [
                TokenKind::Ident("doc".into()),
                TokenKind::Punct('=', false),
                TokenKind::Literal(format!("{doc:?}").into()),
            ];
            let attribute = words.map(|kind| Token { kind, loc: self.loc() });
            self.push(TokenKind::Punct('#', false));
            self.push(TokenKind::Group(Delimiter::Bracket, attribute.into()));
        } else {
            self.comments.push(self.loc());
        }
    }

    fn block_comment(&mut self) -> Result<(), Diagnostic> {
        let mut depth = 0usize;
        loop {
            match self.text.as_bytes()[self.at..] {
                [b'/', b'*', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                [b'*', b'/', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                [] => return Err(self.fail("this comment is never closed")),
                _ => self.at += 1,
            }
            if depth == 0 {
                self.comments.push(self.loc());
                return Ok(());
            }
        }
    }

    fn open(&mut self, delimiter: Delimiter) -> Result<(), Diagnostic> {
        if self.open.len() == MAX_NESTING {
            return Err(self.fail(&format!("brackets nest deeper than the limit of {MAX_NESTING}")));
        }
        self.at += 1;
        let tokens_before = std::mem::take(&mut self.tokens);
        self.open.push(OpenBracket { delimiter, loc: self.loc(), tokens_before });
        Ok(())
    }

    fn close(&mut self, delimiter: Delimiter) -> Result<(), Diagnostic> {
        self.at += 1;
        let innermost = self.open.last().ok_or_else(|| self.fail("this bracket closes nothing"))?;
        let error = (innermost.delimiter != delimiter).then(|| {
            self.fail("this is the wrong closing bracket")
                .with_related(innermost.loc, "this bracket is still open")
        });
        if let Some(partner) = self.open.iter().rposition(|open| open.delimiter == delimiter) {
            while self.open.len() > partner {
                self.close_group();
            }
        }
        error.map_or(Ok(()), Err)
    }

    fn close_group(&mut self) {
        if let Some(OpenBracket { delimiter, loc, tokens_before }) = self.open.pop() {
            let inner = std::mem::replace(&mut self.tokens, tokens_before);
            let kind = TokenKind::Group(delimiter, inner.into());
            self.tokens.push(Token { kind, loc: loc.to(self.loc()) });
        }
    }

    fn word(&mut self) -> Result<(), Diagnostic> {
        self.skip_while(is_xid_continue);
        let (word, rest) = (&self.text[self.start..self.at], self.rest());
        let after_hashes = rest.trim_start_matches('#');
        match word {
            "b" | "c" if rest.starts_with('"') => return self.quoted(b'"'),
            "b" if rest.starts_with('\'') => return self.quoted(b'\''),
            "r" | "br" | "cr" if after_hashes.starts_with('"') => {
                let close = format!("\"{}", &rest[..rest.len() - after_hashes.len()]);
                let length = after_hashes[1..]
                    .find(&close)
                    .ok_or_else(|| self.fail("this string is never closed"))?;
                self.at += length + 2 * close.len();
                self.finish_literal();
                return Ok(());
            }
            "r" if rest.strip_prefix('#').is_some_and(|raw| raw.starts_with(starts_word)) => {
                self.at += 1;
                self.skip_while(is_xid_continue);
                let bare = &self.text[self.start + 2..self.at];
                if !can_be_raw(bare) {
                    return Err(self.fail(&format!("`{bare}` cannot be a raw identifier")));
                }
            }
            _ => {}
        }
        self.push(TokenKind::Ident(self.text[self.start..self.at].into()));
        Ok(())
    }

    fn quoted(&mut self, quote: u8) -> Result<(), Diagnostic> {
        let bytes = self.text.as_bytes();
        self.at += 1;
        while bytes.get(self.at) != Some(&quote) {
            self.at += match bytes.get(self.at) {
                Some(b'\\') => 2,
                Some(_) => 1,
                None => return Err(self.fail("this quote is never closed")),
            };
        }
        self.at += 1;
        self.finish_literal();
        Ok(())
    }

    fn number(&mut self) {
        self.skip_while(is_xid_continue);
        let ends_number = |c| c == '.' || starts_word(c);
        if self.rest().strip_prefix('.').is_some_and(|fraction| !fraction.starts_with(ends_number))
        {
            self.at += 1;
            self.skip_while(is_xid_continue);
        }
        let digits = &self.text[self.start..self.at];
        if digits.ends_with(['e', 'E'])
            && !digits.starts_with("0x")
            && self.rest().starts_with(['+', '-'])
        {
            let mantissa = &digits[..digits.len() - 1];
            self.at += usize::from(!mantissa.contains(char::is_alphabetic));
        }
        self.finish_literal();
    }

    fn finish_literal(&mut self) {
        self.skip_while(is_xid_continue);
        // As in Rust, a line break inside a string is the same on every system.
        self.push(TokenKind::Literal(self.text[self.start..self.at].replace("\r\n", "\n").into()));
    }
}
