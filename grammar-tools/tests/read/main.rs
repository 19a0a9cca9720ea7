//! The readers of yacc files and textbook notation.

mod decode;
mod textbook;
mod yacc;

use grammar_core::Diagnostic;
use grammar_tools::read::GrammarFile;

fn rules(file: &GrammarFile) -> Vec<String> {
    file.grammar.production_ids().map(|p| file.grammar.describe(p)).collect()
}

/// Each diagnostic as `the text that it points at: its message`.
fn located(text: &str, diagnostics: &[Diagnostic]) -> Vec<String> {
    diagnostics.iter().map(|d| format!("{}: {}", &text[d.loc.range()], d.message)).collect()
}

/// Feeds `read` every prefix of `sample`, and `sample` less each character.
fn survives_damage(sample: &str, read: impl Fn(&str) -> Result<GrammarFile, Vec<Diagnostic>>) {
    for (at, c) in sample.char_indices() {
        for text in [&sample[..at], &[&sample[..at], &sample[at + c.len_utf8()..]].concat()] {
            let diagnostics = read(text).map_or_else(|errors| errors, |file| file.warnings);
            assert!(diagnostics.iter().all(|d| text.get(d.loc.range()).is_some()), "{text}");
        }
    }
}
