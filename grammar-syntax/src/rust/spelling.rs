//! Code apart from its place: to compare, and to show.

use super::fragment::needs_parentheses;
use super::token::{Delimiter, Token, TokenKind, has_operator};
use grammar_core::Loc;
use std::rc::Rc;

/// Two pieces of code with the same spelling mean the same, if their names do.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Spelling(Vec<Part>);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Part {
    /// An identifier or a literal.
    Word(Rc<str>),
    Punct(char),
    Open(Delimiter),
    Close,
    /// `line!` or `column!`, whose value is its place.
    Position(Loc),
}

impl Spelling {
    pub fn of(tokens: &[Token]) -> Self {
        let mut spelling = Self(Vec::new());
        spelling.add(tokens);
        spelling
    }

    fn add(&mut self, tokens: &[Token]) {
        for (at, token) in tokens.iter().enumerate() {
            match &token.kind {
                TokenKind::Ident(word)
                    if matches!(&**word, "line" | "column")
                        && has_operator(tokens, at + 1, "!")
                        && !has_operator(tokens, at + 1, "!=") =>
                {
                    self.0.push(Part::Position(token.loc));
                }
                TokenKind::Ident(word) | TokenKind::Literal(word) => {
                    self.0.push(Part::Word(word.clone()))
                }
                TokenKind::Punct(punct, _) => self.0.push(Part::Punct(*punct)),
                TokenKind::Group(Delimiter::None, inner) if !needs_parentheses(tokens, at) => {
                    self.add(inner)
                }
                TokenKind::Group(delimiter, inner) => {
                    self.0.push(Part::Open(*delimiter));
                    self.add(inner);
                    self.0.push(Part::Close);
                }
            }
        }
    }
}

/// The tokens on one line, for a message.
pub(crate) fn text_of(tokens: &[Token]) -> String {
    let mut text = String::new();
    let mut glued = true;
    let is_macro_call = |bang: usize| {
        let name = bang.checked_sub(1).and_then(|before| tokens[before].ident());
        name.is_some_and(|name| !matches!(name, "if" | "while"))
            && tokens.get(bang + 1).is_some_and(|next| next.inner().is_some())
    };
    for (at, token) in tokens.iter().enumerate() {
        let hugs = match &token.kind {
            TokenKind::Punct('!', _) => is_macro_call(at),
            TokenKind::Punct(punct, _) => ",;.:?".contains(*punct),
            TokenKind::Group(delimiter, _) => {
                *delimiter != Delimiter::Brace
                    && text.ends_with(|last: char| last.is_alphanumeric())
            }
            _ => false,
        };
        if !glued && !hugs {
            text.push(' ');
        }
        glued = false;
        match &token.kind {
            TokenKind::Ident(word) | TokenKind::Literal(word) => text.push_str(word),
            TokenKind::Punct(punct, _) => {
                text.push(*punct);
                glued = "'.".contains(*punct) || text.ends_with("::") || *punct == '!' && hugs;
            }
            TokenKind::Group(delimiter, inner) => {
                let (open, close) = match delimiter {
                    Delimiter::Parenthesis => ("(", ")"),
                    Delimiter::Bracket => ("[", "]"),
                    Delimiter::Brace => ("{ ", " }"),
                    Delimiter::None => ("", ""),
                };
                text.extend([open, &text_of(inner), close]);
            }
        }
    }
    text
}
