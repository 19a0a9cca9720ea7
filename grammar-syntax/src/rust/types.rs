//! What a type leaves out, and where it names a rule's parameter.

use super::bridge::Bridge;
use super::macros::is_macro_body;
use super::token::{Delimiter, Name, Token, TokenKind, has_operator, is_single_colon};
use grammar_core::Loc;
use std::collections::BTreeSet;
use syn::visit::Visit;

/// Whether `word` is anywhere in `tokens`.
pub(crate) fn mentions(tokens: &[Token], word: &str) -> bool {
    tokens.iter().any(|token| {
        token.is_word(word) || token.inner().is_some_and(|inner| mentions(inner, word))
    })
}

/// Whether a type has a `_` that leaves a part of it to inference.
pub(crate) fn has_placeholder(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(at, token)| match token.inner() {
        Some(inner) => has_placeholder(inner),
        None => token.is_word("_") && !is_lifetime(tokens, at) && !is_single_colon(tokens, at + 1),
    })
}

/// The place of an `impl` in a type, outside the calls of macros.
pub(crate) fn find_impl(tokens: &[Token]) -> Option<Loc> {
    tokens.iter().enumerate().find_map(|(at, token)| match token.inner() {
        Some(_) if is_macro_body(tokens, at) => None,
        Some(inner) => find_impl(inner),
        None => token.is_word("impl").then_some(token.loc),
    })
}

/// Whether a type names one of the standard library's types that borrow text, with no lifetime.
/// Nothing shows whether another path hides one, and allowing for it everywhere would slow each build.
pub(crate) fn hides_lifetime(tokens: &[Token]) -> bool {
    tokens.iter().enumerate().any(|(at, token)| {
        let has_lifetime = has_operator(tokens, at + 1, "<") && has_operator(tokens, at + 2, "'");
        let borrows = matches!(
            token.ident(),
            Some("Cow" | "Chars" | "CharIndices" | "Lines" | "Split" | "SplitWhitespace")
        );
        borrows && !has_lifetime || token.inner().is_some_and(hides_lifetime)
    })
}

fn is_lifetime(tokens: &[Token], at: usize) -> bool {
    at > 0 && tokens[at - 1].is('\'')
}

/// Gives `name` to the lifetime of each `&` and `'_`, except in the signature of an `fn` or an `Fn`,
/// where Rust's own rules of elision hold.
pub(crate) fn name_lifetimes(tokens: &[Token], name: &str) -> Vec<Token> {
    let mut in_signatures = BTreeSet::new();
    if ["fn", "Fn", "FnMut", "FnOnce", "AsyncFn", "AsyncFnMut", "AsyncFnOnce"]
        .iter()
        .any(|word| mentions(tokens, word))
    {
        // With every lifetime spelled, each is an identifier that leads back to its place.
        let spelled = fill_lifetimes(tokens, name, &BTreeSet::new());
        let mut finder = SignatureLifetimes::default();
        if let Some(ty) = finder.bridge.parse::<syn::Type>(&spelled, |input| input.parse()) {
            finder.visit_type(&ty);
        }
        in_signatures = finder.found;
    }
    fill_lifetimes(tokens, name, &in_signatures)
}

fn fill_lifetimes(tokens: &[Token], name: &str, except: &BTreeSet<Loc>) -> Vec<Token> {
    let mut filled = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let here = |kind| Token { kind, loc: token.loc };
        match &token.kind {
            // The length of an array is an expression, in which `&` is an operator.
            TokenKind::Punct(';', _) => {
                filled.extend_from_slice(&tokens[at..]);
                break;
            }
            TokenKind::Group(delimiter, inner) if *delimiter != Delimiter::Brace => {
                filled.push(here(TokenKind::Group(
                    *delimiter,
                    fill_lifetimes(inner, name, except).into(),
                )));
            }
            _ if except.contains(&token.loc) => filled.push(token.clone()),
            TokenKind::Punct('&', _) if !has_operator(tokens, at + 1, "'") => {
                filled.push(here(TokenKind::Punct('&', false)));
                filled.push(here(TokenKind::Punct('\'', true)));
                filled.push(here(TokenKind::Ident(name.into())));
            }
            _ if token.is_word("_") && is_lifetime(tokens, at) => {
                filled.push(here(TokenKind::Ident(name.into())));
            }
            _ => filled.push(token.clone()),
        }
    }
    filled
}

/// Finds the places of the lifetimes in the signatures within a type.
#[derive(Default)]
struct SignatureLifetimes<'a> {
    bridge: Bridge<'a>,
    signatures_open: usize,
    found: BTreeSet<Loc>,
}

impl Visit<'_> for SignatureLifetimes<'_> {
    fn visit_lifetime(&mut self, lifetime: &syn::Lifetime) {
        if self.signatures_open > 0 {
            self.found.extend(self.bridge.token(&lifetime.ident).map(|token| token.loc));
        }
    }

    fn visit_type_fn_ptr(&mut self, signature: &syn::TypeFnPtr) {
        self.signatures_open += 1;
        syn::visit::visit_type_fn_ptr(self, signature);
        self.signatures_open -= 1;
    }

    fn visit_parenthesized_generic_arguments(
        &mut self,
        signature: &syn::ParenthesizedGenericArguments,
    ) {
        self.signatures_open += 1;
        syn::visit::visit_parenthesized_generic_arguments(self, signature);
        self.signatures_open -= 1;
    }
}

/// A copy of `tokens` in which a label that is spelled like one of `parameters` is a raw identifier.
/// rustc reads `Iterator<r#Item = Item>` the same, and only the second is then replaced by a type.
pub(crate) fn escape_labels(tokens: &[Token], parameters: &[Name]) -> Vec<Token> {
    if parameters.is_empty() {
        return tokens.to_vec();
    }
    let escape = |(at, token): (usize, &Token)| {
        let kind = match &token.kind {
            TokenKind::Group(delimiter, inner) => {
                TokenKind::Group(*delimiter, escape_labels(inner, parameters).into())
            }
            TokenKind::Ident(word)
                if parameters.iter().any(|name| name.text == *word)
                    && !word.starts_with("r#")
                    && is_label(tokens, at) =>
            {
                TokenKind::Ident(format!("r#{word}").into())
            }
            other => other.clone(),
        };
        Token { kind, loc: token.loc }
    };
    tokens.iter().enumerate().map(escape).collect()
}

/// Whether the identifier at `at` names a field or an associated type, before a `:` or a `=`.
fn is_label(tokens: &[Token], at: usize) -> bool {
    let opens = |before: &Token| before.is('<') || before.is(',') || before.is_word("type");
    tokens[..at].last().is_none_or(opens)
        && (is_single_colon(tokens, at + 1) || has_operator(tokens, at + 1, "="))
}

/// Each identifier in `tokens` that could name a rule's parameter: no member, and no lifetime.
pub(crate) fn unqualified_names(tokens: &[Token], names: &mut Vec<Name>) {
    for (at, token) in tokens.iter().enumerate() {
        if let Some(inner) = token.inner() {
            unqualified_names(inner, names);
        } else if !is_member(tokens, at) && !is_lifetime(tokens, at) {
            names.extend(token.name());
        }
    }
}

/// Whether the token at `at` follows a `.` or a `::`.
pub(super) fn is_member(tokens: &[Token], at: usize) -> bool {
    let follows = |operator| at >= 2 && has_operator(tokens, at - 2, operator);
    at > 0 && tokens[at - 1].is('.') && !follows("..") || follows("::")
}
