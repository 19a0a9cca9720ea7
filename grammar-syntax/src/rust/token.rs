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
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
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

impl Name {
    /// A variable's name in one spelling, since `r#k` is `k`, and `{type}` in a string is `r#type`.
    pub(crate) fn of_variable(text: &str, loc: Loc) -> Self {
        let bare = text.strip_prefix("r#").unwrap_or(text);
        // `gen` is reserved in some editions only, and a raw identifier is valid in all.
        let is_reserved = is_keyword(bare) || bare == "gen";
        let text =
            if is_reserved && can_be_raw(bare) { format!("r#{bare}").into() } else { bare.into() };
        Self { text, loc }
    }
}

/// Whether `r#word` is an identifier.
pub(super) fn can_be_raw(word: &str) -> bool {
    !matches!(word, "_" | "self" | "Self" | "super" | "crate")
}

impl Token {
    /// The text of an identifier.
    pub fn ident(&self) -> Option<&str> {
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

    /// An identifier as the name of a variable.
    pub(crate) fn variable(&self) -> Option<Name> {
        Some(Name::of_variable(self.ident()?, self.loc))
    }

    /// The text of a literal, as it is written.
    pub fn literal(&self) -> Option<&str> {
        if let TokenKind::Literal(text) = &self.kind { Some(text) } else { None }
    }

    /// The contents of a group with any brackets.
    pub fn inner(&self) -> Option<&[Token]> {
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

/// Where an operator first stands, outside any brackets.
pub fn find_operator(tokens: &[Token], operator: &str) -> Option<usize> {
    (0..tokens.len()).find(|&at| has_operator(tokens, at, operator))
}

/// The range that `tokens` cover.
pub fn loc_of(tokens: &[Token]) -> Option<Loc> {
    Some(tokens.first()?.loc.to(tokens.last()?.loc))
}

/// Whether the token at `at` is a `:` that is no half of a `::`.
pub fn is_single_colon(tokens: &[Token], at: usize) -> bool {
    has_operator(tokens, at, ":")
        && !has_operator(tokens, at, "::")
        && !(at > 0 && has_operator(tokens, at - 1, "::"))
}

/// Whether a word is a keyword wherever it stands, since the 2018 edition.
#[rustfmt::skip]
pub fn is_keyword(word: &str) -> bool {
    matches!(
        word,
        "_" | "abstract" | "as" | "async" | "await" | "become" | "box" | "break" | "const"
            | "continue" | "crate" | "do" | "dyn" | "else" | "enum" | "extern" | "false" | "final"
            | "fn" | "for" | "if" | "impl" | "in" | "let" | "loop" | "macro" | "match" | "mod"
            | "move" | "mut" | "override" | "priv" | "pub" | "ref" | "return" | "self" | "Self"
            | "static" | "struct" | "super" | "trait" | "true" | "try" | "type" | "typeof"
            | "unsafe" | "unsized" | "use" | "virtual" | "where" | "while" | "yield"
    )
}
