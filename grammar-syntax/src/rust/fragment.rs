//! Fragments of `macro_rules!`, such as `$e`. rustc forgets that one is a single operand once a
//! procedural macro has handed it on, so some need parentheses.

use super::bridge::{Parse, parse_outline};
use super::extent::outside_angles;
use super::token::{Delimiter, Token, TokenKind, has_operator};
use syn::{Expr, Type};

/// Whether the token at `at` is a fragment with an operator that its neighbours could outbind.
pub fn needs_parentheses(tokens: &[Token], at: usize) -> bool {
    let Some(inner @ [first, ..]) = tokens[at].group(Delimiter::None) else { return false };
    let is_separator = |token: &Token| token.is(',') || token.is(';');
    let stands_alone =
        tokens[..at].last().is_none_or(is_separator) && tokens.get(at + 1).is_none_or(is_separator);
    if stands_alone || first.is('#') || first.is_word("let") {
        return false;
    }
    match whole::<Expr>(inner, |input| input.parse()) {
        Some(
            Expr::Assign(_)
            | Expr::Binary(_)
            | Expr::Break(_)
            | Expr::Cast(_)
            | Expr::Closure(_)
            | Expr::Range(_)
            | Expr::Return(_),
        ) => true,
        Some(Expr::RawAddr(_) | Expr::Reference(_) | Expr::Unary(_)) => is_postfix(tokens, at + 1),
        Some(_) => false,
        None => match whole::<Type>(inner, |input| input.parse()) {
            Some(Type::TraitObject(object)) => object.bounds.len() > 1,
            Some(Type::ImplTrait(opaque)) => opaque.bounds.len() > 1,
            Some(_) => false,
            // A pattern with alternatives, or an expression too long for `syn`, but not an item.
            None => {
                outside_angles(inner, &is_infix) < inner.len()
                    && !inner.last().is_some_and(ends_item)
            }
        },
    }
}

fn whole<T>(tokens: &[Token], parse: Parse<T>) -> Option<T> {
    parse_outline(tokens, parse)
        .filter(|parsed| parsed.len == tokens.len())
        .map(|parsed| parsed.tree)
}

/// Whether a field, a call, an index or a `?` starts at `at`. Only those outbind a prefix operator.
fn is_postfix(tokens: &[Token], at: usize) -> bool {
    match tokens.get(at).map(|token| &token.kind) {
        Some(TokenKind::Punct('.', _)) => !has_operator(tokens, at, ".."),
        Some(TokenKind::Punct('?', _)) => true,
        Some(TokenKind::Group(Delimiter::Parenthesis | Delimiter::Bracket, _)) => true,
        _ => false,
    }
}

fn is_infix(token: &Token) -> bool {
    matches!(token.kind, TokenKind::Punct('+' | '-' | '*' | '/' | '%' | '^' | '&' | '|', _))
}

fn ends_item(token: &Token) -> bool {
    token.is(';') || token.group(Delimiter::Brace).is_some()
}
