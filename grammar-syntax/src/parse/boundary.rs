//! Where a declaration ends, even if its `;` is missing.

use super::declarations::{KEYWORDS, leading_word};
use crate::rust::{Delimiter, Token, TokenKind, has_operator};
use grammar_core::{Diagnostic, Loc};

/// The words of Rust that an operand or a block can follow.
const CONNECTIVES: [&str; 24] = [
    "as", "async", "box", "break", "const", "dyn", "else", "extern", "for", "if", "impl", "in",
    "let", "loop", "match", "move", "mut", "ref", "return", "static", "unsafe", "where", "while",
    "yield",
];

pub(crate) fn missing_semicolon(after: Loc) -> Diagnostic {
    Diagnostic::error(after, "expected `;` after this")
        .with_help("end the declaration with `;`: a line break does not end it")
        .with_replacement(Loc { start: after.end, ..after }, ";")
}

/// Where another item begins, if that is before the first `;`. `tokens` begin with a keyword.
///
/// In Rust one operand never follows another, so this finds nothing in a sound pattern, type or
/// expression.
pub(super) fn next_item(tokens: &[Token]) -> Option<usize> {
    (2..tokens.len()).take_while(|&at| !tokens[at - 1].is(';')).find(|&at| {
        let (before, rest) = tokens.split_at(at);
        let declares = leading_word(rest).is_some_and(|word| KEYWORDS.contains(&word))
            || rest[0].is_word("pub");
        // A `>` may close a type, but it may also compare, or be half of an arrow.
        let may_end_type = before[at - 1].is('>')
            && !["=>", "->"].iter().any(|arrow| has_operator(before, at - 2, arrow));
        if ends_operand(before) {
            declares || rest[0].is('#') || begins_rule(rest)
        } else {
            may_end_type && declares && !rest.get(1).is_some_and(is_connective)
        }
    })
}

/// Whether the last of `tokens` can be the last of an expression, a pattern or a type.
pub(crate) fn ends_operand(tokens: &[Token]) -> bool {
    let Some((last, before)) = tokens.split_last() else { return false };
    let follows = |punct| before.last().is_some_and(|token| token.is(punct));
    match &last.kind {
        TokenKind::Ident(_) => !is_connective(last) && !follows('\''),
        TokenKind::Punct(punct, _) => *punct == '?',
        TokenKind::Group(..) => !follows('#'),
        TokenKind::Literal(_) => true,
    }
}

fn is_connective(token: &Token) -> bool {
    token.ident().is_some_and(|word| CONNECTIVES.contains(&word))
}

fn begins_rule(tokens: &[Token]) -> bool {
    let [name, next, ..] = tokens else { return false };
    let opens = |delimiter| next.group(delimiter).is_some();
    name.ident().is_some()
        && !is_connective(name)
        && (opens(Delimiter::Brace)
            || opens(Delimiter::Bracket)
            || next.is('<')
            || has_operator(tokens, 1, "->"))
}
