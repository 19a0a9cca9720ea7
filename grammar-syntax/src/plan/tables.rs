//! What the runtime is told about a parser.

use super::{Backend, Parser, Recognizer};
use crate::header::Options;
use crate::scheme::{Facet, Relative, ShownRule, Site};
use crate::vocabulary::Vocabulary;
use grammar_core::analysis::pairs::enclosing_pairs;
use grammar_core::grammar::Role;
use grammar_core::machine::Machine;
use grammar_core::tables::productions::{
    Attribute, Edge, Group, Occurrence, Owner, ProductionInfo, Productions, RuleId, RuleNames,
};
use grammar_core::tables::vocabulary::Label;
use grammar_core::tables::{AlternativeId, Description, RecoveryMachine};
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, describe};
use std::collections::BTreeMap;
use std::rc::Rc;

/// How many entries a heap stack holds by default.
pub(crate) const STACK_DEPTH: u32 = 10_000;
/// How many levels of recursion a recursive-descent parser admits by default.
pub const DESCENT_DEPTH: u32 = 1_024;

impl Parser {
    /// The recognizer as tables. Its first reductions are the plain grammar's productions.
    pub fn machine(&self) -> Machine {
        match &self.recognizer {
            Recognizer::Ll(plan) => plan.machine(&self.bnf.grammar).0,
            Recognizer::Lr(automaton) => automaton.machine(&self.bnf.grammar),
        }
    }

    /// All that the runtime needs, given a machine of this parser's plain grammar.
    pub fn describe(
        &self,
        machine: Machine,
        vocabulary: &Vocabulary,
        options: &Options,
    ) -> Description {
        let mut description = describe(&self.bnf.grammar, machine);
        let terminals = &mut description.vocabulary.terminals;
        for (terminal, token) in terminals.iter_mut().zip(&vocabulary.tokens) {
            terminal.label.clone_from(&token.label);
            terminal.has_value = token.can_be_inserted();
            terminal.is_literal = token.is_literal;
        }
        for &(keyword, fallback) in &vocabulary.soft {
            terminals[keyword.index()].fallback = Some(fallback);
        }
        description.vocabulary.pairs = enclosing_pairs(&self.without_inlining(), terminals);
        description.vocabulary.labels = self.labels();
        Description {
            productions: self.productions(),
            max_depth: self.max_depth(options),
            recovery: self.recovery_machine(options),
            ..description
        }
    }

    /// See [`Description::recovery`]. It skips no unit chain, so that its stack shows every rule.
    fn recovery_machine(&self, options: &Options) -> Option<RecoveryMachine> {
        self.bnf.grammar.error()?;
        let parser = self.recovery.as_deref().unwrap_or(self);
        let max_depth = match (&self.recognizer, &parser.recognizer) {
            // An LR stack grows with a list that `ll1` reads in a loop. The parser itself finds what is too deep.
            (Recognizer::Ll(_), Recognizer::Lr(_)) => u32::MAX,
            _ => self.max_depth(options),
        };
        Some(RecoveryMachine { machine: parser.machine(), max_depth })
    }

    /// The depth limit of the machine.
    fn max_depth(&self, options: &Options) -> u32 {
        if !matches!(self.backend, Some(Backend::Descent { .. })) {
            return options.max_depth.unwrap_or(STACK_DEPTH);
        }
        // The machine must admit all that the parser does, and one level can pass through every rule.
        let grammar = &self.bnf.grammar;
        let longest = |productions: &[ProductionId]| {
            productions.iter().map(|&id| grammar[id].rhs.len()).max().unwrap_or(0)
        };
        let level: usize =
            grammar.nonterminals().iter().map(|rule| 1 + longest(&rule.productions)).sum();
        options.max_depth.unwrap_or(DESCENT_DEPTH).saturating_add(1).saturating_mul(level as u32)
    }

    /// The grammar with no markers, and with a rule again for all that was inlined. How much was
    /// depends on the kind of parser, and messages must not.
    fn without_inlining(&self) -> Grammar {
        let mut grammar = self.bnf.grammar.without_productions();
        let mut named = BTreeMap::new();
        for (index, rule) in self.scheme.rules.iter().enumerate() {
            for production in &rule.productions {
                let (mut symbols, loc) = (production.symbols.clone(), production.loc);
                // By place in `symbols`, the first written symbol that it stands for.
                let mut starts: Vec<usize> = (0..symbols.len()).collect();
                for group in production.groups.iter().rev() {
                    let inlined = match &group.rule {
                        Some(ShownRule { name, .. }) => *named
                            .entry(name)
                            .or_insert_with(|| grammar.add_nonterminal(name, Role::Rule, loc)),
                        None => grammar.add_nonterminal("", Role::Helper, loc),
                    };
                    let [start, end] = [group.symbols.start, group.symbols.end]
                        .map(|at| starts.partition_point(|&it| it < at));
                    let inside =
                        symbols.splice(start..end, [Symbol::Nonterminal(inlined)]).collect();
                    starts.splice(start..end, [group.symbols.start]);
                    grammar.add_production(inlined, inside, loc);
                }
                grammar.add_production(NonterminalId::new(index), symbols, loc);
            }
        }
        grammar
    }

    fn labels(&self) -> Vec<Label> {
        let is_token = |&token: &TerminalId| Some(token) != self.bnf.grammar.error();
        let labelled = self.written_first.iter();
        let label = |(name, first): &(Rc<str>, grammar_core::TerminalSet)| Label {
            name: name.to_string(),
            first: first.iter().filter(is_token).collect(),
        };
        labelled.map(label).collect()
    }

    /// The alternatives are those of each rule of the scheme, in turn.
    fn productions(&self) -> Productions {
        let (mut rules, mut known) = (Vec::new(), BTreeMap::new());
        let mut number = |shown: &Option<ShownRule>| {
            let ShownRule { name, attributes } = shown.as_ref()?;
            Some(*known.entry(name.clone()).or_insert_with(|| {
                let attributes = attributes.iter().map(|name| name.to_string()).collect();
                rules.push(RuleNames { name: name.to_string(), attributes });
                RuleId::new(rules.len() - 1)
            }))
        };
        let mut alternatives = Vec::new();
        for rule in &self.scheme.rules {
            let own = number(&rule.shown());
            for production in &rule.productions {
                let groups = production.groups.iter().map(|group| Group {
                    parent: group.parent,
                    start: group.symbols.start,
                    end: group.symbols.end,
                    rule: number(&group.rule),
                });
                let edges = production.edges.iter();
                alternatives.push(ProductionInfo {
                    children: production.symbols.len(),
                    rule: own,
                    groups: groups.collect(),
                    edges: edges
                        .map(|&[from, to]| Edge { from: from.into(), to: to.into() })
                        .collect(),
                });
            }
        }
        let mut ids = (0..).map(AlternativeId::new);
        let origins = self.bnf.origins.iter();
        let alternative_of =
            origins.map(|origin| origin.marker.map_or_else(|| ids.next(), |_| None));
        Productions { rules, alternative_of: alternative_of.collect(), alternatives }
    }
}

impl From<Site> for Occurrence {
    fn from(site: Site) -> Self {
        let owner = match site.node {
            Relative::This => Owner::This,
            Relative::Child(index) => Owner::Child(index),
            Relative::Group(index) => Owner::Group(index),
        };
        let attribute = match site.facet {
            Facet::Synthesized => Attribute::Synthesized,
            Facet::Inherited(index) => Attribute::Inherited(index),
            Facet::Named(index) => Attribute::Named(index),
        };
        Self { owner, attribute }
    }
}
