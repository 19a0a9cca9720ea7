//! What is known about the macro calls in an action.

use super::token::{Delimiter, Token, is_keyword};

/// Whether a macro is one of those in `std` that declare nothing and never return from their
/// caller. Any other might hold a `let`, or a `?` as `bail!` does.
pub(super) fn is_standard(name: &str) -> bool {
    matches!(
        name,
        "assert"
            | "assert_eq"
            | "assert_ne"
            | "concat"
            | "dbg"
            | "debug_assert"
            | "eprint"
            | "eprintln"
            | "format"
            | "format_args"
            | "matches"
            | "panic"
            | "print"
            | "println"
            | "stringify"
            | "todo"
            | "unimplemented"
            | "unreachable"
            | "vec"
            | "write"
            | "writeln"
    )
}

/// Whether some code calls a macro that could expand to anything, `grammar::fail!` for one.
pub fn calls_unknown_macro(code: &[Token]) -> bool {
    let is_known = |at: usize| code[at].ident().is_some_and(is_standard) || is_span_macro(code, at);
    code.iter().enumerate().any(|(at, token)| {
        token.inner().is_some_and(|inner| {
            is_macro_body(code, at) && !is_known(at - 2) || calls_unknown_macro(inner)
        })
    })
}

/// Whether `span!()` starts at `at`.
pub fn is_span_macro(tokens: &[Token], at: usize) -> bool {
    matches!(&tokens[at..], [name, bang, arguments, ..]
        if name.is_word("span") && bang.is('!') && arguments.inner().is_some_and(<[Token]>::is_empty))
}

/// Whether the token at `at` holds the arguments of a macro call, or the rules of a `macro_rules!`.
pub(super) fn is_macro_body(tokens: &[Token], at: usize) -> bool {
    if tokens[at].inner().is_none() || tokens[at].group(Delimiter::None).is_some() {
        return false;
    }
    match &tokens[..at] {
        // `break 'label !(x)`
        [.., quote, _, bang] if quote.is('\'') && bang.is('!') => false,
        [.., name, bang] if bang.is('!') => match name.ident() {
            Some(word) => !is_keyword(word),
            None => name.group(Delimiter::None).is_some(),
        },
        [.., keyword, bang, _] => keyword.is_word("macro_rules") && bang.is('!'),
        _ => false,
    }
}

/// The names that a literal captures if it is a format string: `{name}`, `{name:..}` and `{:name$}`.
pub(super) fn captured_names(literal: &str) -> Vec<String> {
    let mut names = Vec::new();
    for hole in literal.replace("{{", "").split('{').skip(1) {
        let Some((hole, _)) = hole.split_once('}') else { continue };
        let (value, format) = hole.split_once(':').unwrap_or((hole, ""));
        for before_dollar in format.split_inclusive('$').filter_map(|part| part.strip_suffix('$')) {
            let count = before_dollar.rsplit(|c| !unicode_ident::is_xid_continue(c)).next();
            // A leading zero is the flag for padding.
            names.extend(count.map(|count| count.trim_start_matches('0').to_owned()));
        }
        names.push(value.trim().to_owned());
    }
    names.retain(|name| !name.is_empty());
    names
}
