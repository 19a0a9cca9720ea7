//! Hands tokens to `syn`, and finds the way back from its trees.
//!
//! A span cannot carry a place of ours. So `syn` is shown a copy in which each identifier is a
//! number, as in `t0 + t1.t2()`, and any identifier in its tree leads back to the user's token.

use super::depth::{Reach, fits_stack};
use super::macros::is_macro_body;
use super::token::{Delimiter, Token, TokenKind, has_operator, is_keyword};
use proc_macro2::{
    self as pm, Group, Ident, Literal, Punct, Spacing, Span, TokenStream, TokenTree,
};
use syn::parse::{ParseStream, Parser};

/// One of `syn`'s parsing functions.
pub(super) type Parse<T> = fn(ParseStream<'_>) -> syn::Result<T>;

/// The tokens that the numbers in a tree stand for.
#[derive(Default)]
pub(super) struct Bridge<'a> {
    numbered: Vec<&'a Token>,
}

impl<'a> Bridge<'a> {
    /// `None` unless all of `tokens` are one `T`, which is shallow enough to be read safely.
    pub fn parse<T>(&mut self, tokens: &'a [Token], parse: Parse<T>) -> Option<T> {
        if !fits_stack(tokens, Reach::Everything) {
            return None;
        }
        parse.parse2(self.convert(tokens)).ok()
    }

    /// The token behind an identifier, unless that is a keyword.
    pub fn token(&self, ident: &Ident) -> Option<&'a Token> {
        self.token_numbered(ident.to_string().strip_prefix('t')?)
    }

    /// The token behind a string literal.
    pub fn string(&self, literal: &syn::LitStr) -> Option<&'a Token> {
        self.token_numbered(&literal.value())
    }

    /// What stands between the brackets of a macro call. `syn` has seen only a number there.
    pub fn arguments(&self, call: &syn::Macro) -> &'a [Token] {
        let Some(TokenTree::Ident(number)) = call.tokens.clone().into_iter().next() else {
            return &[];
        };
        self.token(&number).and_then(Token::inner).unwrap_or_default()
    }

    fn token_numbered(&self, digits: &str) -> Option<&'a Token> {
        self.numbered.get(digits.parse::<usize>().ok()?).copied()
    }

    fn number(&mut self, token: &'a Token) -> usize {
        self.numbered.push(token);
        self.numbered.len() - 1
    }

    fn name_for(&mut self, token: &'a Token) -> TokenTree {
        word(&format!("t{}", self.number(token)))
    }

    fn convert(&mut self, tokens: &'a [Token]) -> TokenStream {
        let mut trees = Vec::with_capacity(tokens.len());
        self.convert_into(tokens, &mut trees);
        trees.into_iter().collect()
    }

    fn convert_into(&mut self, tokens: &'a [Token], trees: &mut Vec<TokenTree>) {
        for (at, token) in tokens.iter().enumerate() {
            let tree = match &token.kind {
                TokenKind::Ident(text) if acts_as_keyword(tokens, at) => word(text),
                TokenKind::Ident(_) => self.name_for(token),
                TokenKind::Punct(character, is_joint) => punct(*character, *is_joint),
                TokenKind::Literal(text) if text.starts_with(['"', 'r']) => {
                    Literal::string(&self.number(token).to_string()).into()
                }
                TokenKind::Literal(_) => Literal::u8_unsuffixed(0).into(),
                // `syn` takes a fragment for an expression, and would miss a `let` statement.
                TokenKind::Group(Delimiter::None, inner) if starts_with_let(inner) => {
                    self.convert_into(inner, trees);
                    continue;
                }
                TokenKind::Group(delimiter, _) if is_macro_body(tokens, at) => {
                    group(*delimiter, self.name_for(token).into())
                }
                TokenKind::Group(delimiter, inner) => group(*delimiter, self.convert(inner)),
            };
            trees.push(tree);
            if awaits_member(tokens, at) {
                trees.push(word("unwritten"));
            }
        }
    }
}

/// What `syn` makes of the start of some tokens.
pub(super) struct Prefix<T> {
    pub tree: T,
    /// How many tokens that took.
    pub len: usize,
}

/// Parses a `T` at the start of `tokens`, without looking into brackets. What is in those cannot
/// change where it ends, and may be long, deep or half typed.
pub(super) fn parse_outline<T>(tokens: &[Token], parse: Parse<T>) -> Option<Prefix<T>> {
    if !fits_stack(tokens, Reach::Outline) {
        return None;
    }
    // For each tree, the index of the token that it stands for or follows.
    let (mut trees, mut origins) = (Vec::new(), Vec::new());
    for (at, token) in tokens.iter().enumerate() {
        trees.push(match &token.kind {
            TokenKind::Ident(text) if acts_as_keyword(tokens, at) => word(text),
            TokenKind::Ident(_) | TokenKind::Group(Delimiter::None, _) => word("name"),
            TokenKind::Punct(character, is_joint) => punct(*character, *is_joint),
            TokenKind::Literal(text) if text.starts_with('"') => Literal::string("").into(),
            TokenKind::Literal(_) => Literal::u8_unsuffixed(0).into(),
            TokenKind::Group(Delimiter::Bracket, _) => {
                group(Delimiter::Bracket, word("name").into())
            }
            TokenKind::Group(delimiter, _) => group(*delimiter, TokenStream::new()),
        });
        if awaits_member(tokens, at) || awaits_operand(tokens, at) {
            trees.push(word("unwritten"));
        }
        origins.resize(trees.len(), at);
    }
    let parse_prefix = |input: ParseStream<'_>| {
        let tree = parse(input)?;
        let unread = input.parse::<TokenStream>()?.into_iter().count();
        let len = origins.get(origins.len() - unread).copied().unwrap_or(tokens.len());
        Ok(Prefix { tree, len })
    };
    parse_prefix.parse2(trees.into_iter().collect()).ok()
}

pub(super) fn starts_with_let(tokens: &[Token]) -> bool {
    tokens.first().is_some_and(|first| first.is_word("let"))
}

/// Whether the identifier at `at` is a keyword there. Some words are one only before certain others.
fn acts_as_keyword(tokens: &[Token], at: usize) -> bool {
    if at > 0 && tokens[at - 1].is('\'') {
        return false;
    }
    let next = || tokens.get(at + 1).and_then(Token::ident);
    match tokens[at].ident().unwrap_or_default() {
        "raw" => matches!(next(), Some("const" | "mut")),
        "safe" => matches!(next(), Some("fn" | "static")),
        "union" => next().is_some_and(|name| !is_keyword(name)),
        "macro_rules" => has_operator(tokens, at + 1, "!"),
        word => is_keyword(word),
    }
}

/// Whether the token at `at` ends a `.` or a `::` after which the user has yet to type a name.
fn awaits_member(tokens: &[Token], at: usize) -> bool {
    let is_access = match tokens[at].kind {
        TokenKind::Punct('.', _) => at > 0 && !tokens[at - 1].is('.'),
        TokenKind::Punct(':', _) => at > 0 && tokens[at - 1].is(':'),
        _ => false,
    };
    is_access && tokens.get(at + 1).is_none_or(|next| next.is(',') || next.is(';'))
}

/// Whether the token at `at` ends an operator after which the user has yet to type an operand.
fn awaits_operand(tokens: &[Token], at: usize) -> bool {
    matches!(
        tokens[at].kind,
        TokenKind::Punct('+' | '-' | '*' | '/' | '%' | '&' | '|' | '^' | '=', _)
    ) && tokens.get(at + 1).is_none_or(|next| next.is(','))
}

fn word(text: &str) -> TokenTree {
    Ident::new(text, Span::call_site()).into()
}

fn punct(character: char, is_joint: bool) -> TokenTree {
    Punct::new(character, if is_joint { Spacing::Joint } else { Spacing::Alone }).into()
}

fn group(delimiter: Delimiter, inner: TokenStream) -> TokenTree {
    let delimiter = match delimiter {
        Delimiter::Parenthesis => pm::Delimiter::Parenthesis,
        Delimiter::Bracket => pm::Delimiter::Bracket,
        Delimiter::Brace => pm::Delimiter::Brace,
        Delimiter::None => pm::Delimiter::None,
    };
    Group::new(delimiter, inner).into()
}
