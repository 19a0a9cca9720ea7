//! What the fuzz targets share.

mod generate;

pub use generate::grammar_from;

use grammar_core::analysis::cycles;
use grammar_core::conflict::{self, Dialect, Options};
use grammar_core::{Diagnostic, FileId, LrKind, Sets, ll, lr};
use grammar_syntax::rust::tokenize_file;
use grammar_syntax::{Analysis, Definition, Examples};
use grammar_tools::read::GrammarFile;

/// Takes the text of a `grammar!` as far as the macro does before it emits code.
pub fn check_macro(text: &str) {
    match tokenize_file(text, FileId::ROOT) {
        Ok(tokens) => analyse(&Definition::from_macro(&tokens, Default::default()), &[text]),
        Err(error) => check_places(&[error], &[text]),
    }
}

/// The same for the items of a `.grammar` file, under a derive with these options.
pub fn check_items(options: &str, items: &str) {
    let derive = format!(r#"#[grammar(path = "g")] #[parser({options})] struct G;"#);
    let tokens = tokenize_file(&derive, FileId::ROOT).unwrap();
    let (mut definition, _) = Definition::from_derive(&tokens, Default::default()).unwrap();
    definition.add_file(items, FileId::new(1));
    analyse(&definition, &[&derive, items]);
}

fn analyse(definition: &Definition, files: &[&str]) {
    let analysis = Analysis::new(definition, Examples::Search);
    check_places(&analysis.diagnostics, files);
    if analysis.has_errors() {
        return;
    }
    let parser = analysis.parser.as_ref().expect("neither an error nor a parser");
    assert!(parser.backend.is_some(), "neither an error nor a back end");
    parser.describe(parser.machine(), &analysis.vocabulary, &definition.header.options).pack();
    if let Some(lexer) = &analysis.lexer {
        lexer.pack();
    }
}

/// Builds a parser from what a reader gave, and explains its conflicts. The text's length chooses
/// the kind, so that seeds are plain grammar files.
pub fn check_file(read: Result<GrammarFile, Vec<Diagnostic>>, text: &str, dialect: Dialect) {
    let file = match read {
        Ok(file) => file,
        Err(errors) => {
            assert!(errors.iter().any(Diagnostic::is_error), "refused without an error");
            return check_places(&errors, &[text]);
        }
    };
    check_places(&file.warnings, &[text]);
    let (grammar, options) = (&file.grammar, Options { dialect, ..Options::default() });
    let explanation = if let Some(&kind) = LrKind::ALL.get(text.len() % 7) {
        let Ok(automaton) = lr::Automaton::build(grammar, kind) else { return };
        automaton.machine(grammar).pack();
        conflict::explain_lr(grammar, &automaton, &options)
    } else {
        let (sets, strict) = (Sets::new(grammar), text.len() % 7 == 5);
        let conflicts = if strict {
            ll::Table::new(grammar, &sets).conflicts().to_vec()
        } else if cycles::indirect_left_recursion(grammar, &sets).is_none() {
            ll::plan(grammar, &sets, &()).conflicts().to_vec()
        } else {
            return;
        };
        conflict::explain_ll(grammar, &conflicts, &Options { strict, ..options })
    };
    check_places(&explanation.diagnostics(grammar), &[text]);
}

/// `files` has the text of each [`FileId`].
fn check_places(diagnostics: &[Diagnostic], files: &[&str]) {
    for diagnostic in diagnostics {
        let related = diagnostic.related.iter().map(|(loc, _)| loc);
        for loc in related.chain([&diagnostic.loc]) {
            let place = files.get(loc.file.index()).and_then(|text| text.get(loc.range()));
            assert!(place.is_some(), "not a place in its file: {diagnostic:?}");
        }
    }
}
