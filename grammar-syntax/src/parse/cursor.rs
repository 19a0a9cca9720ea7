//! A position in a run of tokens.

use crate::ast::{Atom, AtomKind, Code};
use crate::rust::extent::type_len;
use crate::rust::literal::Quoted;
use crate::rust::types::escape_labels;
use crate::rust::{Delimiter, Name, Token, has_operator, literal, loc_of, text_of};
use grammar_core::{Diagnostic, Loc};
use std::rc::Rc;

pub(crate) type Parsed<T> = Result<T, Box<Diagnostic>>;

pub(crate) fn fail<T>(loc: Loc, message: impl Into<String>) -> Parsed<T> {
    Err(Box::new(Diagnostic::error(loc, message)))
}

pub(crate) struct Cursor<'a> {
    pub rest: &'a [Token],
    /// The last token read, or before that whatever holds the tokens.
    pub last: Loc,
    /// The parameters of the rule that the tokens are in.
    pub parameters: Option<Rc<[Name]>>,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token], around: Loc) -> Self {
        Self { rest: tokens, last: around, parameters: None }
    }

    pub fn is_done(&self) -> bool {
        self.rest.is_empty()
    }

    pub fn loc(&self) -> Loc {
        self.rest.first().map_or(self.last, |next| next.loc)
    }

    pub fn take(&mut self, count: usize) -> &'a [Token] {
        let (taken, rest) = self.rest.split_at(count);
        self.last = taken.last().map_or(self.last, |last| last.loc);
        self.rest = rest;
        taken
    }

    pub fn expected<T>(&self, what: &str) -> Parsed<T> {
        let found = match self.rest {
            [] => return fail(self.last, format!("expected {what} after this")),
            _ if self.sees("=>") => "=>".into(),
            _ => text_of(&self.rest[..1]),
        };
        let shown =
            if self.rest[0].inner().is_some() { found.chars().take(1).collect() } else { found };
        fail(self.loc(), format!("expected {what}, found `{shown}`"))
    }

    pub fn sees(&self, operator: &str) -> bool {
        has_operator(self.rest, 0, operator)
    }

    pub fn eat(&mut self, operator: &str) -> bool {
        self.sees(operator) && !self.take(operator.len()).is_empty()
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        self.rest.first().is_some_and(|next| next.is_word(word)) && !self.take(1).is_empty()
    }

    pub fn expect(&mut self, operator: &str) -> Parsed<()> {
        if self.eat(operator) { Ok(()) } else { self.expected(&format!("`{operator}`")) }
    }

    /// Reads the comma after an element of a list, unless that was the last.
    pub fn end_element(&mut self) -> Parsed<()> {
        if self.is_done() { Ok(()) } else { self.expect(",") }
    }

    pub fn finish(&self) -> Parsed<()> {
        if self.is_done() { Ok(()) } else { self.expected("nothing more") }
    }

    pub fn name(&mut self, what: &str) -> Parsed<Name> {
        let Some(name) = self.rest.first().and_then(Token::name) else {
            return self.expected(what);
        };
        self.take(1);
        Ok(name)
    }

    pub fn eat_group(&mut self, delimiter: Delimiter) -> Option<Cursor<'a>> {
        let inner = self.rest.first()?.group(delimiter)?;
        Some(Cursor { rest: inner, last: self.take(1)[0].loc, parameters: self.parameters.clone() })
    }

    /// Reads all that stands in parentheses.
    pub fn parenthesized<T>(
        &mut self,
        read: impl FnOnce(&mut Cursor<'a>) -> Parsed<T>,
    ) -> Parsed<T> {
        let Some(mut inner) = self.eat_group(Delimiter::Parenthesis) else {
            return self.expected("`(`");
        };
        let value = read(&mut inner)?;
        inner.finish().map(|()| value)
    }

    /// Reads `len` tokens of Rust, which must be at least one.
    pub fn code(&mut self, len: usize, what: &str) -> Parsed<Code> {
        let Some(loc) = loc_of(&self.rest[..len]) else { return self.expected(what) };
        Ok(Code { tokens: self.take_rust(len), loc })
    }

    pub fn take_rust(&mut self, len: usize) -> Vec<Token> {
        let tokens = self.take(len);
        escape_labels(tokens, self.parameters.as_deref().unwrap_or_default())
    }

    /// Reads a type, which a token that `stops` is to follow.
    pub fn ty(&mut self, stops: &dyn Fn(&Token) -> bool) -> Parsed<Code> {
        self.code(type_len(self.rest, stops), "a type")
    }

    pub fn variable(&mut self, what: &str) -> Parsed<Name> {
        self.name(what).map(|name| Name::of_variable(&name.text, name.loc))
    }

    pub fn atom(&mut self, what: &str) -> Parsed<Atom> {
        let loc = self.loc();
        let Some(text) = self.rest.first().and_then(Token::literal) else {
            return Ok(Atom::named(&self.name(what)?));
        };
        let is_byte_string = text.starts_with('b');
        let quoted = match literal::decode_bytes(text) {
            None => literal::decode(text),
            Some(Quoted { value, is_raw, suffix }) => match String::from_utf8(value) {
                Ok(value) => Some(Quoted { value, is_raw, suffix }),
                Err(_) if !suffix.is_empty() => {
                    return fail(loc, "bytes that are not UTF-8 have no case, and take no suffix");
                }
                Err(bytes) => {
                    self.take(1);
                    return Ok(Atom {
                        kind: AtomKind::Bytes(bytes.into_bytes()),
                        loc,
                        is_byte_string,
                    });
                }
            },
        };
        let Some(quoted) = quoted else { return self.expected(what) };
        self.take(1);
        let kind = match (quoted.is_raw, quoted.suffix) {
            (false, "") => AtomKind::Literal(quoted.value),
            (false, "i") => AtomKind::AnyCase(quoted.value),
            (true, "") => AtomKind::Regex(quoted.value),
            (true, "i") => AtomKind::Regex(format!("(?i){}", quoted.value)),
            (_, suffix) => {
                return fail(
                    loc,
                    format!("unknown suffix `{suffix}`: only `i` may touch a literal"),
                );
            }
        };
        Ok(Atom { kind, loc, is_byte_string })
    }

    pub fn string(&mut self) -> Parsed<String> {
        let Some(quoted) = self.rest.first().and_then(Token::literal).and_then(literal::decode)
        else {
            return self.expected("a string");
        };
        self.take(1);
        Ok(quoted.value)
    }

    pub fn number(&mut self) -> Parsed<u32> {
        let text = self.rest.first().and_then(Token::literal);
        let Some(number) = text.and_then(|text| text.replace('_', "").parse().ok()) else {
            return self.expected(&format!("a whole number up to {}", u32::MAX));
        };
        self.take(1);
        Ok(number)
    }

    /// Reads `pub` or `pub(crate)`, if it is there.
    pub fn visibility(&mut self) -> Vec<Token> {
        let len = match self.rest {
            [word, scope, ..] if word.is_word("pub") => {
                1 + usize::from(scope.group(Delimiter::Parenthesis).is_some())
            }
            _ => 0,
        };
        self.take(len).to_vec()
    }
}
