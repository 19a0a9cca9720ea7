//! How the page refers to things. A symbol is a number, terminals first, and so is a set of terminals.

use grammar_core::{Grammar, Symbol, TerminalSet};
use std::collections::HashMap;

pub fn number(grammar: &Grammar, symbol: Symbol) -> usize {
    match symbol {
        Symbol::Terminal(terminal) => terminal.index(),
        Symbol::Nonterminal(nonterminal) => grammar.terminals().len() + nonterminal.index(),
    }
}

/// The distinct sets, each written once: a large automaton has few for its many items.
#[derive(Default)]
pub struct SetPool {
    numbers: HashMap<TerminalSet, usize>,
    written: Vec<String>,
}

impl SetPool {
    pub fn number(&mut self, set: &TerminalSet) -> usize {
        if let Some(&known) = self.numbers.get(set) {
            return known;
        }
        let mut digits = Vec::new();
        for terminal in set.iter() {
            digits.resize(terminal.index() / 4 + 1, 0);
            digits[terminal.index() / 4] |= 1 << (terminal.0 % 4);
        }
        self.numbers.insert(set.clone(), self.written.len());
        self.written
            .push(digits.into_iter().filter_map(|digit| char::from_digit(digit, 16)).collect());
        self.written.len() - 1
    }

    /// The sets in the order of their numbers, each as hexadecimal digits, lowest terminals first.
    pub fn finish(self) -> Vec<String> {
        self.written
    }
}
