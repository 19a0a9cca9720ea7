//! Seeded grammars and inputs. `GRAMMAR_SEEDS=N` multiplies the number of cases by N.

use crate::support::inherit_precedence;
use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::{Grammar, Loc, NonterminalId, Symbol, TerminalId};

/// SplitMix64.
pub struct Random(u64);

pub fn seeds(count: u64) -> impl Iterator<Item = Random> {
    let factor = std::env::var("GRAMMAR_SEEDS").map_or(1, |text| text.parse().unwrap());
    (0..count * factor).map(Random)
}

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        (mixed ^ mixed >> 31) as usize % bound
    }

    fn token(&mut self, grammar: &Grammar) -> TerminalId {
        TerminalId::new(1 + self.below(grammar.terminals().len() - 1))
    }

    /// Useless, nullable and cyclic rules all turn up, and some grammars have two entry points.
    pub fn grammar(&mut self) -> Grammar {
        let mut grammar = Grammar::default();
        for name in &["a", "b", "c", "d", "e"][..2 + self.below(4)] {
            grammar.add_terminal(name, Loc::default());
        }
        let rules = 1 + self.below(5);
        for name in &["S", "A", "B", "C", "D"][..rules] {
            grammar.add_nonterminal(name, Role::Rule, Loc::default());
        }
        let entries = if rules > 1 && self.below(4) == 0 { 2 } else { 1 };
        grammar.set_starts((0..entries).map(NonterminalId));
        for lhs in grammar.nonterminal_ids() {
            for _ in 0..1 + self.below(3) {
                let len = [0, 1, 1, 2, 2, 3, 3, 4][self.below(8)];
                let symbol = |_| match self.below(5) {
                    0 | 1 => Symbol::Nonterminal(NonterminalId::new(self.below(rules))),
                    _ => Symbol::Terminal(self.token(&grammar)),
                };
                let rhs = (0..len).map(symbol).collect();
                let at = grammar.productions().len();
                grammar.add_production(lhs, rhs, Loc::new(at, at + 1));
            }
        }
        grammar
    }

    /// Puts most tokens on a precedence line, and makes a few greedy.
    pub fn declare(&mut self, grammar: &mut Grammar) {
        use Associativity::{Left, NonAssoc, Right, Unspecified};
        let lines = [(); 3].map(|()| [Left, Left, Right, NonAssoc, Unspecified][self.below(5)]);
        for terminal in grammar.terminal_ids().skip(1) {
            let terminal = grammar.terminal_mut(terminal);
            let level = self.below(4);
            let line = |&associativity| Precedence { level: level as u32, associativity };
            terminal.precedence = lines.get(level).map(line);
            terminal.greedy = self.below(6) == 0;
        }
        inherit_precedence(grammar);
    }

    /// A sentence, a sentence cut short, or one with a token changed.
    pub fn input(&mut self, grammar: &Grammar, start: NonterminalId) -> Vec<TerminalId> {
        let (mut pending, mut input) = (vec![Symbol::Nonterminal(start)], Vec::new());
        for _ in 0..30 {
            match pending.pop() {
                Some(Symbol::Terminal(token)) => input.push(token),
                Some(Symbol::Nonterminal(rule)) => {
                    let choices = &grammar[rule].productions;
                    pending.extend(grammar[choices[self.below(choices.len())]].rhs.iter().rev());
                }
                None => break,
            }
        }
        if self.below(3) == 0 {
            let at = self.below(input.len() + 1);
            let end = input.len().min(at + self.below(2));
            input.splice(at..end, [self.token(grammar)]);
        }
        input
    }
}
