//! Token trees, from a macro's input or from a file.

use grammar_core::Loc;
use std::rc::Rc;

/// How deep brackets may nest in a grammar, so that no pass over it can overflow the stack.
pub const MAX_NESTING: usize = 128;

/// A token, or a bracketed run of them.
#[derive(Clone, Debug)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is, brackets included.
    pub loc: Loc,
}

/// The same four kinds that procedural macros have.
#[derive(Clone, Debug)]
pub enum TokenKind {
    /// An identifier or a keyword.
    Ident(Rc<str>),
    /// One character of an operator, and whether the next token touches it.
    Punct(char, bool),
    /// A literal, as written.
    Literal(Rc<str>),
    /// Tokens in brackets.
    Group(Delimiter, Rc<[Token]>),
}

/// The brackets of a group.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Delimiter {
    /// `( )`
    Parenthesis,
    /// `[ ]`
    Bracket,
    /// `{ }`
    Brace,
    /// The invisible ones around a fragment of `macro_rules!`.
    None,
}

/// An identifier and its place.
#[derive(Clone, Debug)]
pub struct Name {
    /// As written.
    pub text: Rc<str>,
    /// Where it is.
    pub loc: Loc,
}

impl Token {
    /// The text of an identifier.
    pub(crate) fn ident(&self) -> Option<&str> {
        if let TokenKind::Ident(text) = &self.kind { Some(text) } else { None }
    }

    /// Whether it is this identifier or keyword.
    pub fn is_word(&self, word: &str) -> bool {
        matches!(&self.kind, TokenKind::Ident(text) if **text == *word)
    }

    /// Whether it is this punctuation character.
    pub fn is(&self, punct: char) -> bool {
        matches!(self.kind, TokenKind::Punct(found, _) if found == punct)
    }

    /// The contents of a group with these brackets.
    pub fn group(&self, delimiter: Delimiter) -> Option<&[Token]> {
        match &self.kind {
            TokenKind::Group(found, inner) if *found == delimiter => Some(inner),
            _ => None,
        }
    }

    pub(crate) fn name(&self) -> Option<Name> {
        let TokenKind::Ident(text) = &self.kind else { return None };
        Some(Name { text: text.clone(), loc: self.loc })
    }

    pub(crate) fn literal(&self) -> Option<&str> {
        if let TokenKind::Literal(text) = &self.kind { Some(text) } else { None }
    }

    pub(crate) fn inner(&self) -> Option<&[Token]> {
        if let TokenKind::Group(_, inner) = &self.kind { Some(inner) } else { None }
    }
}

/// Whether an operator of several characters starts at `at`.
pub(crate) fn has_operator(tokens: &[Token], at: usize, operator: &str) -> bool {
    let bytes = operator.as_bytes();
    let mut i = 0;
    while i < bytes.len() {
        match tokens.get(at + i) {
            Some(Token { kind: TokenKind::Punct(found, joint), .. })
                if *found == bytes[i] as char && (*joint || i + 1 == bytes.len()) =>
            {
                i += 1
            }
            _ => return false,
        }
    }
    true
}

/// The range that `tokens` cover.
pub(crate) fn loc_of(tokens: &[Token]) -> Option<Loc> {
    Some(tokens.first()?.loc.to(tokens.last()?.loc))
}

/// The tokens on one line, spaced the same however they were written.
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
