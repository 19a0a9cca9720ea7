//! What the runtime is told about a parser of a plain grammar.

use crate::analysis::pairs::enclosing_pairs;
use crate::grammar::Role;
use crate::machine::Machine;
use crate::{Grammar, TerminalId};
use grammar_tables::productions::{ProductionInfo, Productions, RuleId, RuleNames};
use grammar_tables::vocabulary::{Terminal, Vocabulary};
use grammar_tables::{AlternativeId, Description};

/// Describes a machine of `grammar`, ready to be packed or added to.
///
/// Each terminal is a literal with a value, every production makes a node of a derivation, and a tree
/// shows the rules but no helper or marker. There is no nesting limit.
pub fn describe(grammar: &Grammar, machine: Machine) -> Description {
    let terminal = |id: TerminalId| Terminal {
        name: if id == TerminalId::END { "end of input".into() } else { grammar[id].name.clone() },
        label: None,
        has_value: true,
        is_literal: true,
        fallback: None,
    };
    let terminals: Vec<_> = grammar.terminal_ids().map(terminal).collect();
    let pairs = enclosing_pairs(grammar, &terminals);
    let vocabulary = Vocabulary { terminals, error: grammar.error(), labels: Vec::new(), pairs };

    let mut productions = Productions::default();
    for nonterminal in grammar.nonterminals() {
        productions
            .rules
            .push(RuleNames { name: nonterminal.name.clone(), attributes: Vec::new() });
    }
    for (index, production) in grammar.productions().iter().enumerate() {
        let is_shown = grammar[production.lhs].role == Role::Rule;
        productions.alternative_of.push(Some(AlternativeId::new(index)));
        productions.alternatives.push(ProductionInfo {
            children: production.rhs.len(),
            rule: is_shown.then_some(RuleId(production.lhs.0)),
            ..ProductionInfo::default()
        });
    }
    Description {
        machine,
        vocabulary,
        productions,
        fields: Default::default(),
        chains: Default::default(),
        max_depth: u32::MAX,
        recovery: None,
    }
}
