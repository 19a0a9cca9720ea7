//! The input language of a grammar with no lexer of its own: its terminals' names.

use crate::read::{GrammarFile, unquote};
use grammar_core::Loc;
use grammar_core::lexer::{Outcome, Pattern, Rule, Spec};
use std::collections::HashSet;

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
    let bare = |spelling: &&String| unquote(spelling) == **spelling;
    let (mut texts, mut taken) = (vec![Vec::new(); grammar.terminals().len()], HashSet::new());
    // A name has the first claim to its text, so `a` is the token `a` even beside `'a'`.
    for round in 0..4 {
        for terminal in terminals() {
            let spellings = file.spellings[terminal.index()].iter();
            let offers: Vec<String> = match round {
                0 => spellings.take(1).filter(bare).cloned().collect(),
                1 => spellings.take(1).map(|spelling| unquote(spelling)).collect(),
                2 => spellings.map(|spelling| unquote(spelling)).collect(),
                _ => spellings.cloned().collect(),
            };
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
