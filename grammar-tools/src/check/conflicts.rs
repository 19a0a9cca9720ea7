//! The conflicts of any kind of parser, one by one.

use crate::Parser;
use grammar_core::conflict::{self, Example, Sort};
use grammar_core::lr::Automaton;
use grammar_core::machine::StateId;
use grammar_core::{Grammar, NonterminalId, ProductionId, TerminalId, ll};

/// How many conflicts get an example each. A weak construction can give a real grammar 50,000.
const MOST_EXAMPLES: usize = 1_000;

/// A cell of a parser's table that has several entries.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conflict {
    /// The cell's row.
    pub row: Row,
    /// The cell's column.
    pub token: TerminalId,
    /// What the choice is between. `None` for precedence relations.
    pub sort: Option<Sort>,
    /// The productions that could be reduced, or for `ll1` the two that could be chosen.
    pub productions: Vec<ProductionId>,
    /// A sentence that meets the conflict, if one was sought and found.
    pub example: Option<Example>,
}

/// A row of a parser's table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Row {
    /// For an LR kind.
    State(StateId),
    /// For `ll1`: the rule that has to choose.
    Nonterminal(NonterminalId),
    /// For operator precedence: the topmost terminal of the stack.
    Terminal(TerminalId),
}

/// Every conflict. If `examples` is set, the first thousand get one each.
pub fn conflicts(grammar: &Grammar, parser: &Parser<'_>, examples: bool) -> Vec<Conflict> {
    let sought = if examples { parser.conflict_count().min(MOST_EXAMPLES) } else { 0 };
    match parser {
        Parser::Lr(automaton) => bottom_up(grammar, automaton, sought),
        Parser::Pushdown(machine) => top_down(grammar, machine.conflicts(), true, sought),
        Parser::Descent(plan) => top_down(grammar, plan.conflicts(), false, sought),
        Parser::Operator(relations) => {
            let cell = |(row, token)| Conflict {
                row: Row::Terminal(row),
                token,
                sort: None,
                productions: Vec::new(),
                example: None,
            };
            relations.conflicts().into_iter().map(cell).collect()
        }
    }
}

fn bottom_up(grammar: &Grammar, automaton: &Automaton, sought: usize) -> Vec<Conflict> {
    let all = automaton.conflicts();
    let mut examples = conflict::examples_lr(grammar, automaton, &all[..sought]).into_iter();
    let each = all.iter().map(|conflict| Conflict {
        row: Row::State(conflict.state),
        token: conflict.token,
        sort: Some(conflict.into()),
        productions: conflict.reductions.clone(),
        example: examples.next().flatten(),
    });
    each.collect()
}

fn top_down(grammar: &Grammar, all: &[ll::Conflict], strict: bool, sought: usize) -> Vec<Conflict> {
    let mut examples = conflict::examples_ll(grammar, &all[..sought], strict).into_iter();
    let each = all.iter().map(|conflict| Conflict {
        row: Row::Nonterminal(grammar[conflict.ways[0].production].lhs),
        token: conflict.token,
        sort: Some(conflict.into()),
        productions: conflict.ways.map(|way| way.production).into(),
        example: examples.next().flatten(),
    });
    each.collect()
}
