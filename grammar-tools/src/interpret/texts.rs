//! The input language of a grammar with no lexer of its own: its terminals' names.

use crate::read::{GrammarFile, unquote};
use grammar_core::Loc;
use grammar_core::lexer::{Outcome, Pattern, Rule, Spec};
use std::collections::HashSet;

/// From the spellings of a terminal, the texts that it asks for.
type Candidates = fn(&[String]) -> Vec<String>;

/// For each terminal, the texts that stand for it and for no other: first its own name, or for a
/// quoted one what the quotes hold, then its aliases, then its spellings with their quotes. The
/// end of the input and `error` have none.
///
/// ```
/// use grammar_tools::{interpret::texts, read};
///
/// let file = read::yacc(r#"%token a LE "<=" %% s: a 'a' "<=";"#).unwrap();
/// assert_eq!(texts(&file)[1..], [&["a"][..], &["LE", "<=", "\"<=\""], &["'a'"]]);
/// ```
pub fn texts(file: &GrammarFile) -> Vec<Vec<String>> {
    let grammar = &file.grammar;
    let terminals = || grammar.terminal_ids().skip(1).filter(|&t| Some(t) != grammar.error());
    let (mut texts, mut taken) = (vec![Vec::new(); grammar.terminals().len()], HashSet::new());
    // Terminals claim texts in rounds, of which the first is for unquoted names. So `a` stands for
    // the token `a`, even in a grammar that also has `'a'`.
    let rounds: [Candidates; 4] = [
        |all| all.iter().take(1).filter(|name| unquote(name) == **name).cloned().collect(),
        |all| all.iter().take(1).map(|first| unquote(first)).collect(),
        |all| all.iter().map(|alias| unquote(alias)).collect(),
        |all| all.to_vec(),
    ];
    for candidates in rounds {
        for terminal in terminals() {
            let offers = candidates(&file.spellings[terminal.index()]);
            let free = |text: &String| !text.is_empty() && taken.insert(text.clone());
            texts[terminal.index()].extend(offers.into_iter().filter(free));
        }
    }
    for terminal in terminals() {
        let mut text = grammar[terminal].name.clone();
        while texts[terminal.index()].is_empty() {
            text.push('\'');
            texts[terminal.index()].extend(taken.insert(text.clone()).then(|| text.clone()));
        }
    }
    texts
}

/// A lexer for the [`texts`] of a grammar's terminals, which skips white space. A terminal that is
/// white space itself, such as `'\n'`, wins over that.
pub fn name_lexer(file: &GrammarFile) -> Spec {
    let mut spec = Spec::default();
    for (id, texts) in file.grammar.terminal_ids().zip(texts(file)) {
        let terminal = &file.grammar[id];
        let rule = |text| Rule::new(&terminal.name, terminal.loc, text, Outcome::Token(id));
        spec.rules.extend(texts.into_iter().map(Pattern::Literal).map(rule));
    }
    let blank = Pattern::Regex(r"[\s\u{200b}\u{200e}\u{200f}\u{2060}\u{feff}\u{1a}]".into());
    spec.rules.push(Rule::new("skip", Loc::default(), blank, Outcome::Skip));
    spec
}
