//! Diagnostics, by the means that stable Rust gives a macro.

use crate::source::Source;
use grammar_core::{Diagnostic, Loc};
use proc_macro2::TokenStream;
use quote::quote_spanned;
use std::fmt::Write;

/// How much of a long line is shown on either side of a place, in characters.
const CONTEXT: usize = 60;

pub fn diagnostic(diagnostic: &Diagnostic, source: &Source) -> TokenStream {
    let mut text =
        diagnostic.message.clone() + &excerpt(diagnostic.loc, source).unwrap_or_default();
    let mut others = TokenStream::new();
    for (loc, message) in &diagnostic.related {
        match excerpt(*loc, source) {
            Some(excerpt) => _ = write!(text, "\n{message}{excerpt}"),
            None => others.extend(error(*loc, message, source)),
        }
    }
    for (label, lines) in [("note", &diagnostic.notes), ("help", &diagnostic.help)] {
        for line in lines {
            _ = write!(text, "\n{label}: {}", line.replace('\n', "\n      "));
        }
    }
    if diagnostic.is_error() {
        let first = error(diagnostic.loc, &text, source);
        return code!(#first #others);
    }
    // Only the use of a deprecated item makes rustc print a warning of ours.
    let used = quote_spanned!(source.span(diagnostic.loc)=> GRAMMAR_WARNING);
    code!(const _: () = { #[deprecated(note = #text)] const GRAMMAR_WARNING: () = (); #used };)
}

/// rustc underlines from the first token of the call to its last.
fn error(loc: Loc, message: &str, source: &Source) -> TokenStream {
    let start = quote_spanned!(source.span(loc)=> ::core::compile_error!);
    quote_spanned!(source.last_span(loc)=> #start { #message })
}

/// For a place in a grammar file, which rustc knows nothing of: its name, line and column, and the
/// line itself with carets.
fn excerpt(loc: Loc, source: &Source) -> Option<String> {
    let file = source.file(loc)?;
    let (before, after) = file.text.split_at_checked(loc.start as usize)?;
    let number = before.split('\n').count();
    let before: Vec<char> =
        before.rsplit('\n').next()?.trim_start_matches('\u{feff}').chars().collect();
    let after = after.lines().next().unwrap_or_default();
    let shown = |c: char| if c.is_control() { ' ' } else { c };
    let left: String =
        before[before.len().saturating_sub(CONTEXT)..].iter().copied().map(shown).collect();
    let right: String = after.chars().take(CONTEXT).map(shown).collect();
    let width = after.get(..loc.range().len()).unwrap_or(after).chars().count().clamp(1, CONTEXT);
    let (gutter, indent) = (" ".repeat(number.to_string().len()), " ".repeat(left.chars().count()));
    let place = format!("{}:{number}:{}", file.name, before.len() + 1);
    Some(format!(
        "\n{gutter}--> {place}\n{number} | {left}{right}\n{gutter} | {indent}{}",
        "^".repeat(width)
    ))
}
