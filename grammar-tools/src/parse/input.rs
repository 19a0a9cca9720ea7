//! Readies a text for the lexer.

use crate::read::{Encoding, is_blank, straighten};
use crate::{Loaded, Source, interpret};
use grammar_core::{Diagnostic, Loc};
use std::collections::HashSet;

/// Tidies an input that consists of terminal names. One for a grammar's own lexer stays as it is.
pub fn prepare_input(loaded: &Loaded, input: &mut Source) {
    if loaded.lexer.is_none() {
        input.text = plain_names(loaded, &input.text);
    }
}

/// A warning at the first character of an input that rests on a guess at its encoding.
pub fn guessed_encoding(input: &Source) -> Option<Diagnostic> {
    if input.encoding != Encoding::Latin1 {
        return None;
    }
    let (at, c) = input.text.char_indices().find(|(_, c)| !c.is_ascii())?;
    let message = "the input is not UTF-8, and is read as Latin-1";
    Some(Diagnostic::warning(Loc::new(at, at + c.len_utf8()), message))
}

/// Terminal names get the same allowances as the grammar that they are from: any line ends and
/// typography, `ε` for no input, and a final `$`. What a terminal has a use for stays as it is.
fn plain_names(loaded: &Loaded, text: &str) -> String {
    let texts = interpret::texts(&loaded.file);
    let used: HashSet<char> = texts.iter().flatten().flat_map(|text| text.chars()).collect();
    let mut text: String =
        text.chars().map(|c| if used.contains(&c) { c } else { straighten(c) }).collect();
    if !used.contains(&'\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    let padding = |c| is_blank(c) && !used.contains(&c);
    let mut kept = text.trim_end_matches(padding);
    if !used.contains(&'$') {
        kept = kept.strip_suffix('$').unwrap_or(kept).trim_end_matches(padding);
    }
    let empty = ['ε', 'λ']
        .iter()
        .any(|c| !used.contains(c) && kept.trim_start_matches(padding) == c.to_string());
    if empty { String::new() } else { kept.into() }
}
