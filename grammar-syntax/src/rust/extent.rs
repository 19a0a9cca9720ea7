//! Where an expression or a type ends.
//!
//! Brackets are already matched, so most code plainly ends at the first comma. `syn` is asked about
//! the rest: code with `< >` or a closure's bars, which can hide a comma, and blocks, which need none.

use super::bridge::{Parse, Prefix, parse_outline};
use super::token::{Delimiter, Token, TokenKind, has_operator};
use syn::Expr;

/// How many commas one expression or type may hide. It bounds the work spent on a half-typed one.
const MAX_HIDDEN: usize = 256;

/// The length of the expression at the start of `tokens`. One that is half typed runs up to the next
/// `,`, `;` or `=>`.
pub fn expression_len(tokens: &[Token]) -> usize {
    let is_comma = |token: &Token| token.is(',');
    let plain = next_stop(tokens, 0, &is_comma);
    if !tokens[..plain].iter().any(|token| token.is('<') || token.is('|')) {
        return plain;
    }
    let parsed = parse_past_stops::<Expr>(tokens, &is_comma, |input| input.parse());
    // What follows an expression without a comma is a mistake in it, which rustc will report.
    parsed.map_or(plain, |expression| next_stop(tokens, expression.len, &is_comma))
}

/// The same for the body of a `match` arm, where a block, an `if` or a loop needs no comma after it.
pub(crate) fn arm_len(tokens: &[Token]) -> usize {
    let may_be_block = tokens.first().is_some_and(|first| {
        first.group(Delimiter::Brace).is_some()
            || first.is('\'')
            || matches!(
                first.ident(),
                Some("if" | "match" | "unsafe" | "const" | "loop" | "while" | "for")
            )
    });
    if may_be_block
        && let Some(Prefix { len, .. }) =
            parse_past_stops(tokens, &|token| token.is(','), Expr::parse_with_earlier_boundary_rule)
        && tokens[len - 1].group(Delimiter::Brace).is_some()
        && !continues_expression(tokens, len)
    {
        return len;
    }
    expression_len(tokens)
}

/// No alternative begins with an operator, so unlike an arm an action may be `{ a } + b`.
fn continues_expression(tokens: &[Token], at: usize) -> bool {
    match tokens.get(at).map(|token| &token.kind) {
        Some(TokenKind::Punct('#' | ',' | ';', _)) => false,
        Some(TokenKind::Punct(..)) => !has_operator(tokens, at, "=>"),
        Some(TokenKind::Ident(word)) => &**word == "as",
        _ => false,
    }
}

/// The length of the type at the start of `tokens`, which a token that `stops` is to follow.
pub fn type_len(tokens: &[Token], stops: &dyn Fn(&Token) -> bool) -> usize {
    let plain = next_stop(tokens, 0, stops);
    let counted = outside_angles(tokens, stops);
    // The stop is inside `< >`, or it is the body of a macro call.
    let is_hidden = counted > plain || tokens[..plain].last().is_some_and(|last| last.is('!'));
    let parsed =
        is_hidden.then(|| parse_past_stops::<syn::Type>(tokens, stops, |input| input.parse()));
    parsed.flatten().map_or(counted, |ty| next_stop(tokens, ty.len, stops))
}

/// The position of the first token outside `< >` that `stops`, in code that holds no expression.
pub(crate) fn outside_angles(tokens: &[Token], stops: &dyn Fn(&Token) -> bool) -> usize {
    let (mut at, mut depth) = (0, 0usize);
    while at < tokens.len() && (depth > 0 || !stops(&tokens[at])) {
        if has_operator(tokens, at, "->") {
            at += 1;
        } else if tokens[at].is('<') {
            depth += 1;
        } else if tokens[at].is('>') {
            depth = depth.saturating_sub(1);
        }
        at += 1;
    }
    at
}

/// Splits a list of types or of generic parameters at its commas, allowing one at the end.
pub(crate) fn split_types(mut tokens: &[Token]) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let (part, rest) = tokens.split_at(outside_angles(tokens, &|token| token.is(',')));
        parts.push(part);
        tokens = rest.get(1..).unwrap_or_default();
    }
    parts
}

/// Whether the token at `at` is one that no expression or type can hold outside brackets.
fn is_end(tokens: &[Token], at: usize) -> bool {
    tokens.get(at).is_none_or(|token| token.is(';') || has_operator(tokens, at, "=>"))
}

fn next_stop(tokens: &[Token], mut at: usize, stops: &dyn Fn(&Token) -> bool) -> usize {
    while !is_end(tokens, at) && !stops(&tokens[at]) {
        at += 1;
    }
    at
}

/// Shows `syn` the tokens up to the first stop, and then past twice as many each time that it fails.
/// So it never sees much more of the grammar than the code itself.
fn parse_past_stops<T>(
    tokens: &[Token],
    stops: &dyn Fn(&Token) -> bool,
    parse: Parse<T>,
) -> Option<Prefix<T>> {
    let mut end = next_stop(tokens, 0, stops);
    for hidden in 0..=MAX_HIDDEN {
        let is_last = is_end(tokens, end);
        if is_last || hidden == 0 || hidden.is_power_of_two() {
            let parsed = parse_outline(&tokens[..end], parse);
            if is_last || parsed.is_some() {
                return parsed;
            }
        }
        end = next_stop(tokens, end + 1, stops);
    }
    None
}
