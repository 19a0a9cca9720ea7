//! The short sentences of a grammar, straight from the definition of a derivation.

use grammar_core::{Grammar, Symbol};
use grammar_tools::read::{GrammarFile, Output};
use std::collections::BTreeSet;

/// Sentences with their translations. Names are joined, so each should be one character.
pub type Pairs = BTreeSet<(String, String)>;

const LONGEST: usize = 4;

pub fn sentences(grammar: &Grammar) -> BTreeSet<String> {
    pairs(grammar, &[]).into_iter().map(|pair| pair.0).collect()
}

pub fn translations(file: &GrammarFile) -> Pairs {
    pairs(&file.grammar, &file.outputs)
}

fn pairs(grammar: &Grammar, outputs: &[Vec<Output>]) -> Pairs {
    let mut known = vec![Pairs::new(); grammar.nonterminals().len()];
    loop {
        let before: usize = known.iter().map(Pairs::len).sum();
        for (number, production) in grammar.productions().iter().enumerate().rev() {
            let mut made = Pairs::from([Default::default()]);
            for at in 0..=production.rhs.len() {
                for output in outputs.get(number).into_iter().flatten().filter(|o| o.position == at)
                {
                    made = joined(&made, &[(String::new(), output.word.clone())].into());
                }
                made = match production.rhs.get(at) {
                    Some(Symbol::Nonterminal(rule)) => joined(&made, &known[rule.index()]),
                    Some(&token) => {
                        joined(&made, &[(grammar.name(token).into(), String::new())].into())
                    }
                    None => made,
                };
            }
            known[production.lhs.index()].append(&mut made);
        }
        if known.iter().map(Pairs::len).sum::<usize>() == before {
            return known.swap_remove(grammar.starts()[0].index());
        }
    }
}

fn joined(heads: &Pairs, tails: &Pairs) -> Pairs {
    let mut joined = Pairs::new();
    for (input, output) in heads {
        for tail in tails {
            if input.len() + tail.0.len() <= LONGEST && output.len() + tail.1.len() <= LONGEST {
                joined.insert((input.clone() + &tail.0, output.clone() + &tail.1));
            }
        }
    }
    joined
}
