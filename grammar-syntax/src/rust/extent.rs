//! Where an expression or a type ends. Brackets are already matched, so only `< >` and the bars of
//! a closure can hide a comma.

use super::token::{Delimiter, Token, TokenKind, has_operator};

/// The length of the type at the start of `tokens`: up to the first token outside `< >` that `stops`.
pub(crate) fn type_len(tokens: &[Token], stops: impl Fn(&Token) -> bool) -> usize {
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

/// The length of the `< >` at the start of `tokens`.
pub(crate) fn angles_len(tokens: &[Token]) -> usize {
    tokens.len().min(type_len(&tokens[1..], |token| token.is('>')) + 2)
}

/// Whether an operand, rather than an operator, must come at `at`.
pub(crate) fn awaits_operand(tokens: &[Token], at: usize) -> bool {
    match at.checked_sub(1).map(|before| &tokens[before].kind) {
        None => true,
        Some(TokenKind::Punct(punct, joint)) => *punct != '?' && !(*joint && tokens[at].is(*punct)),
        Some(TokenKind::Ident(word)) => {
            matches!(&**word, "move" | "return" | "async" | "break" | "in")
        }
        Some(_) => false,
    }
}

/// The position of the bar that ends the parameters of a closure whose first bar is at `at`.
pub(crate) fn closing_bar(tokens: &[Token], at: usize) -> Option<usize> {
    tokens[at + 1..].iter().position(|token| token.is('|')).map(|length| at + 1 + length)
}

/// The length of the expression at the start of `tokens`: up to a `,`, a `;` or a `=>`.
pub(crate) fn expression_len(tokens: &[Token]) -> usize {
    let (mut at, mut in_type) = (0, false);
    while let Some(token) = tokens.get(at) {
        if token.is(',') || token.is(';') || has_operator(tokens, at, "=>") {
            break;
        }
        let returns = has_operator(tokens, at, "->");
        at = if returns {
            at + 2
        } else if token.is('<') && (in_type || awaits_operand(tokens, at)) {
            at + angles_len(&tokens[at..])
        } else if token.is('|') && awaits_operand(tokens, at) {
            closing_bar(tokens, at).unwrap_or(at) + 1
        } else {
            at + 1
        };
        in_type =
            returns || token.is_word("as") || in_type && (token.ident().is_some() || token.is(':'));
    }
    at
}

/// The same for the body of a `match` arm, where a block needs no comma after it.
pub(crate) fn arm_len(tokens: &[Token]) -> usize {
    let is_operator = |at: usize| {
        let token = tokens.get(at);
        let is_punct = token
            .is_some_and(|token| matches!(token.kind, TokenKind::Punct(punct, _) if punct != '#'));
        is_punct && !has_operator(tokens, at, "=>")
            || token.is_some_and(|token| token.is_word("as") || token.is_word("else"))
    };
    let is_block = |token: &Token| token.group(Delimiter::Brace).is_some();
    let whole = expression_len(tokens);
    let is_block_like = tokens.first().is_some_and(|first| {
        is_block(first)
            || matches!(first.ident(), Some("if" | "match" | "unsafe" | "loop" | "while" | "for"))
    });
    if !is_block_like
        || !has_operator(tokens, whole, "=>") && tokens[..whole].last().is_some_and(is_block)
    {
        return whole;
    }
    (1..whole).find(|&end| is_block(&tokens[end - 1]) && !is_operator(end)).unwrap_or(whole)
}

/// Splits a list at its commas, allowing one at the end. `len` measures an element.
pub(crate) fn split(mut tokens: &[Token], len: impl Fn(&[Token]) -> usize) -> Vec<&[Token]> {
    let mut parts = Vec::new();
    while !tokens.is_empty() {
        let (part, rest) = tokens.split_at(len(tokens));
        parts.push(part);
        tokens = rest.get(1..).unwrap_or_default();
    }
    parts
}

/// Splits a list of types, or of things that hold types, at its commas.
pub(crate) fn split_types(tokens: &[Token]) -> Vec<&[Token]> {
    split(tokens, |rest| type_len(rest, |token| token.is(',')))
}

/// Whether the token at `at` is a `:` that is no half of a `::`.
pub(crate) fn is_single_colon(tokens: &[Token], at: usize) -> bool {
    has_operator(tokens, at, ":")
        && !has_operator(tokens, at, "::")
        && !(at > 0 && has_operator(tokens, at - 1, "::"))
}

/// Whether the `macro_rules!` fragment at `at` has an operator that its neighbours could outbind.
/// rustc forgets that a fragment is one operand once a procedural macro has handed it on.
pub fn needs_parentheses(tokens: &[Token], at: usize) -> bool {
    let Some(inner @ [first, ..]) = tokens[at].group(Delimiter::None) else { return false };
    let is_statement = first.is('#')
        || inner.last().is_some_and(|last| last.is(';') || last.group(Delimiter::Brace).is_some());
    // The bound of a range pattern takes no parentheses.
    let is_bound = has_operator(tokens, at + 1, "..")
        || at >= 3 && has_operator(tokens, at - 3, "..=")
        || at >= 2 && has_operator(tokens, at - 2, "..");
    if tokens.len() == 1 || is_statement || first.is_word("let") || is_bound && inner.len() == 2 {
        return false;
    }
    let count = |angle| inner.iter().filter(|token| token.is(angle)).count();
    let is_operator = |token: &Token| match token.kind {
        TokenKind::Punct(punct, is_joint) => {
            "+-*/%^&|".contains(punct) || is_joint && "=!.".contains(punct)
        }
        _ => token.is_word("as"),
    };
    count('<') != count('>') || type_len(inner, is_operator) < inner.len()
}
