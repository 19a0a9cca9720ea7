//! Whether two grammars are equal up to a renaming of symbols.
//!
//! That is as hard as graph isomorphism, so the method is the usual one for graphs: colour symbols
//! by how they are used, and guess only among those of one colour. McKay, "Practical Graph
//! Isomorphism", 1981.

use grammar_core::{Grammar, Symbol, TerminalId};
use std::collections::HashMap;
use std::hash::Hash;

/// How many occurrences of symbols the search may look at.
const BUDGET: usize = 20_000_000;

/// The answer of [`isomorphism`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Isomorphism {
    /// Each symbol of the first grammar, with the symbol of the second that it becomes.
    Renaming(Vec<(Symbol, Symbol)>),
    /// No renaming exists.
    Different,
    /// The search ran out of steps.
    Undecided,
}

/// Looks for a renaming of terminals and nonterminals that turns the rules and start symbols of
/// `left` into those of `right`. The order of rules, and precedence, play no part.
///
/// ```
/// use grammar_core::Grammar;
/// use grammar_tools::textbook::{Isomorphism, isomorphism};
///
/// let pairs = Grammar::from_rules(&[("S", "a S b"), ("S", "")]);
/// let brackets = Grammar::from_rules(&[("P", ""), ("P", "( P )")]);
/// let Isomorphism::Renaming(renaming) = isomorphism(&pairs, &brackets) else { panic!() };
/// let names = renaming.iter().map(|&(old, new)| (pairs.name(old), brackets.name(new)));
/// assert_eq!(names.collect::<Vec<_>>(), [("S", "P"), ("$", "$"), ("a", "("), ("b", ")")]);
///
/// let list = Grammar::from_rules(&[("S", "a b S"), ("S", "")]);
/// assert_eq!(isomorphism(&pairs, &list), Isomorphism::Different);
/// ```
pub fn isomorphism(left: &Grammar, right: &Grammar) -> Isomorphism {
    let sizes = |g: &Grammar| (g.terminals().len(), g.nonterminals().len(), g.productions().len());
    if sizes(left) != sizes(right) {
        return Isomorphism::Different;
    }
    let nonterminals = left.nonterminal_ids().map(Symbol::Nonterminal);
    let symbols: Vec<_> = nonterminals.chain(left.terminal_ids().map(Symbol::Terminal)).collect();
    let half = symbols.len();
    let mut search = Search { rules: Vec::new(), half, spent: 0 };
    let colours = numbered([left, right].into_iter().flat_map(|grammar| {
        symbols.iter().map(move |&symbol| match symbol {
            Symbol::Nonterminal(n) => {
                Colour::Nonterminal { entry: grammar.starts().iter().position(|&start| start == n) }
            }
            Symbol::Terminal(TerminalId::END) => Colour::End,
            Symbol::Terminal(t) if grammar.error() == Some(t) => Colour::Error,
            Symbol::Terminal(_) => Colour::Terminal,
        })
    }));
    search.add_rules(left, 0);
    search.add_rules(right, half);

    let mut guesses = Vec::new();
    let mut attempt = colours;
    while search.spent < BUDGET {
        if let Some(colours) = search.refine(attempt) {
            let partner = in_order(&colours, half);
            if search.preserves_rules(&partner) {
                let pairs = (0..half).map(|at| (symbols[at], symbols[partner[at] - half]));
                return Isomorphism::Renaming(pairs.collect());
            }
            let mut members = vec![0; 2 * half];
            colours.iter().for_each(|&colour| members[colour] += 1);
            if let Some(open) = (0..half).find(|&symbol| members[colours[symbol]] > 2) {
                let partners = (half..2 * half).rev().filter(|&at| colours[at] == colours[open]);
                let partners = partners.collect();
                guesses.push(Guess { colours, open, partners });
            }
        }
        attempt = loop {
            let Some(Guess { colours, open, partners }) = guesses.last_mut() else {
                return if search.spent < BUDGET {
                    Isomorphism::Different
                } else {
                    Isomorphism::Undecided
                };
            };
            if let Some(partner) = partners.pop() {
                break numbered(
                    (0..2 * half).map(|at| (colours[at], at == *open || at == partner)),
                );
            }
            guesses.pop();
        };
    }
    Isomorphism::Undecided
}

/// What is known of a symbol before any rule is looked at.
#[derive(PartialEq, Eq, Hash)]
enum Colour {
    Nonterminal { entry: Option<usize> },
    Terminal,
    End,
    Error,
}

/// A point to backtrack to.
struct Guess {
    colours: Vec<usize>,
    /// A symbol of the first grammar that shares its colour with another.
    open: usize,
    /// The symbols of the second that it has yet to be tried as.
    partners: Vec<usize>,
}

/// Both grammars at once: symbols from `half` on are those of the second.
struct Search {
    /// Each is its left side, then its right side.
    rules: Vec<Vec<usize>>,
    half: usize,
    spent: usize,
}

impl Search {
    fn add_rules(&mut self, grammar: &Grammar, base: usize) {
        self.rules.extend(grammar.productions().iter().map(|production| {
            let rhs = production.rhs.iter().map(|symbol| match symbol {
                Symbol::Nonterminal(nonterminal) => nonterminal.index(),
                Symbol::Terminal(terminal) => grammar.nonterminals().len() + terminal.index(),
            });
            std::iter::once(production.lhs.index()).chain(rhs).map(|at| base + at).collect()
        }));
    }

    /// Splits colours until they are stable, or gives up when the two halves differ.
    fn refine(&mut self, mut colours: Vec<usize>) -> Option<Vec<usize>> {
        while self.spent < BUDGET {
            let painted =
                |rule: &Vec<usize>| rule.iter().map(|&at| colours[at]).collect::<Vec<_>>();
            let shapes = numbered(self.rules.iter().map(painted));
            let mut uses = vec![Vec::new(); colours.len()];
            for (rule, shape) in self.rules.iter().zip(shapes) {
                rule.iter().enumerate().for_each(|(place, &at)| uses[at].push((shape, place)));
                self.spent += rule.len();
            }
            self.spent += colours.len();
            uses.iter_mut().for_each(|uses| uses.sort_unstable());
            let finer = numbered(colours.iter().zip(uses));
            let (left, right) = finer.split_at(self.half);
            if sorted(left.to_vec()) != sorted(right.to_vec()) {
                return None;
            } else if finer == colours {
                return Some(finer);
            }
            colours = finer;
        }
        None
    }

    fn preserves_rules(&self, partner: &[usize]) -> bool {
        let (left, right) = self.rules.split_at(self.rules.len() / 2);
        let renamed = left.iter().map(|rule| rule.iter().map(|&at| partner[at]).collect());
        sorted::<Vec<usize>>(renamed.collect()) == sorted(right.to_vec())
    }
}

/// Pairs the symbols of each colour in the order that they come, which is often right already.
fn in_order(colours: &[usize], half: usize) -> Vec<usize> {
    let by_colour =
        |range: std::ops::Range<usize>| sorted(range.map(|at| (colours[at], at)).collect());
    let mut partner = vec![0; half];
    for (left, right) in by_colour(0..half).into_iter().zip(by_colour(half..2 * half)) {
        partner[left.1] = right.1;
    }
    partner
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort_unstable();
    items
}

/// Numbers the distinct keys by first appearance.
fn numbered<K: Hash + Eq>(keys: impl Iterator<Item = K>) -> Vec<usize> {
    let mut numbers = HashMap::new();
    keys.map(|key| {
        let fresh = numbers.len();
        *numbers.entry(key).or_insert(fresh)
    })
    .collect()
}
