//! The shape of the code. What it does is tested through the macro.

use super::{CodeLexer, Scanner};
use grammar_core::lexer::{Outcome, Pattern, Rule, Spec, build};
use grammar_core::{Loc, TerminalId};
use proc_macro2::{TokenStream, TokenTree};

/// The literals and then the regular expressions are the terminals from 1.
fn lexer(literals: &[&str], regexes: &[&str]) -> CodeLexer {
    let literals = literals.iter().map(|&text| Pattern::Literal(text.into()));
    let patterns = literals.chain(regexes.iter().map(|&source| Pattern::Regex(source.into())));
    let rules = patterns.zip(1..).map(|(pattern, id)| {
        Rule::new("", Loc::default(), pattern, Outcome::Token(TerminalId(id)))
    });
    let automaton = build(&Spec { rules: rules.collect(), ..Spec::default() }).unwrap();
    CodeLexer::new(&automaton, &Default::default())
}

fn size(tokens: TokenStream) -> usize {
    let size = |tree| if let TokenTree::Group(group) = tree { 1 + size(group.stream()) } else { 1 };
    tokens.into_iter().map(size).sum()
}

#[test]
fn a_terminal_is_lazy_only_if_every_first_byte_decides_it() {
    let lexer = lexer(&["(", "&&", "<", "<=", "-", "if"], &["-?[0-9]+", "[a-z]+", "'[^']*'"]);
    let scanner = |id| lexer.scanner(TerminalId(id));
    assert_eq!(
        [1, 2, 9].map(scanner),
        [Scanner::OneByte, Scanner::Own(TerminalId(2)), Scanner::Own(TerminalId(9))]
    );
    assert_eq!([3, 4, 5, 6, 7, 8].map(scanner), [Scanner::Scanned; 6]);
}

#[test]
fn keywords_add_no_tokens() {
    let words: Vec<_> = (0..500).map(|number| format!("k{}", number * 7919)).collect();
    let words: Vec<_> = words.iter().map(String::as_str).collect();
    let [few, many] = [1, 500].map(|count| size(lexer(&words[..count], &[r"\w+"]).functions));
    assert_eq!(few, many);
}

#[test]
fn a_large_automaton_is_mostly_left_to_the_tables() {
    for regex in ["(a|b)*a(a|b){10}", "[a-z]{0,2048}x", "(ab?c?){1,500}d"] {
        assert!(size(lexer(&[], &[regex]).functions) < 40_000, "{regex}");
    }
}
