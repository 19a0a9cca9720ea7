//! Grammars from short texts, and a driver for machines.

use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::machine::{Action, Machine};
use grammar_core::{Grammar, Loc, ProductionId, Symbol, TerminalId};

/// Reads `A -> x y | z ; B -> ...`. A clause such as `left + -` or `greedy e` declares, a name
/// in braces is a marker, and one that ends in `?` or `*` is a helper. `semi` stands for `;`.
/// Production `i` is at position `i + 1`.
pub fn grammar(text: &str) -> Grammar {
    let (rules, lines): (Vec<_>, Vec<_>) = text.split(';').partition(|part| part.contains("->"));
    let mut pairs = Vec::new();
    for (lhs, alternatives) in rules.iter().filter_map(|rule| rule.split_once("->")) {
        pairs.extend(alternatives.split('|').map(|rhs| (lhs.trim(), rhs)));
    }
    let mut grammar = Grammar::from_rules(&pairs);
    for (level, line) in (1..).zip(lines) {
        let (keyword, names) = line.trim().split_once(' ').unwrap();
        for token in tokens(&grammar, names) {
            let terminal = grammar.terminal_mut(token);
            let associativity = match keyword {
                "left" => Associativity::Left,
                "right" => Associativity::Right,
                "nonassoc" => Associativity::NonAssoc,
                "precedence" => Associativity::Unspecified,
                _ => {
                    terminal.greedy = true;
                    continue;
                }
            };
            terminal.precedence = Some(Precedence { level, associativity });
        }
    }
    inherit_precedence(&mut grammar);
    for id in grammar.production_ids() {
        grammar.set_loc(id, Loc::new(id.index() + 1, id.index() + 2));
    }
    for id in grammar.nonterminal_ids() {
        if grammar[id].name.starts_with('{') {
            grammar.set_role(id, Role::Marker);
        } else if grammar[id].name.ends_with(['?', '*']) {
            grammar.set_role(id, Role::Helper);
        }
    }
    grammar
}

/// Gives each production the precedence of its last terminal.
pub fn inherit_precedence(grammar: &mut Grammar) {
    for id in grammar.production_ids() {
        grammar.set_precedence(id, grammar.implied_precedence(&grammar[id].rhs));
    }
}

pub fn tokens(grammar: &Grammar, names: &str) -> Vec<TerminalId> {
    let token = |name| match grammar.symbol(name) {
        Some(Symbol::Terminal(token)) => token,
        _ => panic!("{name} is no terminal"),
    };
    names.split_whitespace().map(token).collect()
}

/// The grammar as a failing test should print it.
pub fn show(grammar: &Grammar) -> String {
    let rules: Vec<_> = grammar.production_ids().map(|id| grammar.describe(id)).collect();
    let declared = grammar.terminals().iter().filter(|t| t.greedy || t.precedence.is_some());
    let declared: Vec<_> = declared.map(|t| (&t.name, t.precedence, t.greedy)).collect();
    format!("{} from {:?} with {declared:?}", rules.join(" ; "), grammar.starts())
}

#[derive(Debug, PartialEq)]
pub enum Run {
    /// With these reductions.
    Accepted(Vec<ProductionId>),
    /// At the token with this index.
    Rejected(usize),
    /// A conflict was resolved so that the machine reduces for ever before this token.
    Stuck(usize),
}

pub fn run(machine: &Machine, entry: usize, input: &[TerminalId]) -> Run {
    let (mut stack, mut reduced, mut at) = (vec![machine.starts[entry]], Vec::new(), 0);
    let top = |stack: &[_]| {
        &machine.states[grammar_core::machine::StateId::index(stack[stack.len() - 1])]
    };
    while reduced.len() < 400 + 100 * input.len() {
        match top(&stack).action(input.get(at).copied().unwrap_or(TerminalId::END)) {
            Action::Error | Action::Fork(_) => return Run::Rejected(at),
            Action::Accept => return Run::Accepted(reduced),
            Action::Shift(state) => {
                stack.push(state);
                at += 1;
            }
            Action::Reduce(id) => {
                let reduction = machine.reductions[id.index()];
                stack.truncate(stack.len() - reduction.pop);
                stack.push(top(&stack).goto(reduction.goto).unwrap());
                reduced.extend(reduction.production);
            }
        }
    }
    Run::Stuck(at)
}
