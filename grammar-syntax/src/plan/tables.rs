//! What the runtime is told about a parser.

use super::{Parser, Recognizer, Translation};
use crate::header::Options;
use crate::scheme::{Relative, Site};
use grammar_core::machine::Machine;
use grammar_core::pack::{self, Shapes};
use grammar_core::sorted::Map;
use grammar_core::{ProductionId, TerminalId};
use std::rc::Rc;

/// How many entries a heap stack holds by default.
const STACK_DEPTH: u32 = 10_000;
/// How many levels of recursion a recursive-descent parser admits by default.
pub const DESCENT_DEPTH: u32 = 1_024;

impl Parser {
    /// The recognizer as tables. Its first reductions are the plain grammar's productions, but what
    /// they complete is numbered as in [`shapes`](Self::shapes), and a marker completes nothing.
    pub fn machine(&self) -> Machine {
        let mut machine = match &self.recognizer {
            Recognizer::Ll(plan) => plan.machine(&self.bnf.grammar).0,
            Recognizer::Lr(automaton) => automaton.machine(&self.bnf.grammar),
        };
        let mut numbers = (0..).map(ProductionId::new);
        for (reduction, origin) in machine.reductions.iter_mut().zip(&self.bnf.origins) {
            reduction.production = if origin.marker.is_none() { numbers.next() } else { None };
        }
        machine
    }

    /// The depth limit of that machine.
    pub fn max_depth(&self, options: &Options) -> u32 {
        if !matches!(self.translation, Some(Translation::Descent { .. })) {
            return options.max_depth.unwrap_or(STACK_DEPTH);
        }
        // The machine must admit all that the parser does, and one level can pass through every rule.
        let grammar = &self.bnf.grammar;
        let longest = |productions: &[ProductionId]| {
            productions.iter().map(|&id| grammar[id].rhs.len()).max().unwrap_or(0)
        };
        let level: usize =
            grammar.nonterminals.iter().map(|rule| 1 + longest(&rule.productions)).sum();
        options.max_depth.unwrap_or(DESCENT_DEPTH).saturating_add(1).saturating_mul(level as u32)
    }

    /// Each labelled rule's label and FIRST set.
    pub fn labels(&self) -> Vec<(Rc<str>, Vec<TerminalId>)> {
        let is_token = |&token: &TerminalId| Some(token) != self.bnf.grammar.error;
        let labelled = self.written_first.iter();
        labelled
            .map(|(label, first)| (label.clone(), first.iter().filter(is_token).collect()))
            .collect()
    }

    /// How each alternative of each rule, in turn, looks in a parse tree.
    pub fn shapes(&self) -> Shapes {
        let (mut shapes, mut known) = (Shapes::default(), Map::new());
        let mut number = |shown: &Option<(Rc<str>, Vec<Rc<str>>)>| {
            let (name, inherited) = shown.as_ref()?;
            Some(*known.entry(name.clone()).or_insert_with(|| {
                shapes.rules.push(pack::Rule {
                    name: name.to_string(),
                    inherited: inherited.iter().map(|name| name.to_string()).collect(),
                });
                pack::RuleId::new(shapes.rules.len() - 1)
            }))
        };
        for rule in &self.scheme.rules {
            let own = number(&rule.shown());
            for production in &rule.productions {
                let groups = production.groups.iter().map(|group| pack::Group {
                    parent: group.parent,
                    children: group.symbols.clone(),
                    rule: number(&group.rule),
                });
                let edges = production
                    .edges
                    .iter()
                    .map(|&[from, to]| (attribute(from), attribute(to)))
                    .collect();
                shapes.productions.push(pack::Shape {
                    children: production.symbols.len(),
                    rule: own,
                    groups: groups.collect(),
                    edges,
                });
            }
        }
        shapes
    }
}

fn attribute(site: Site) -> pack::Attribute {
    let place = match site.node {
        Relative::This => pack::Place::This,
        Relative::Child(index) => pack::Place::Child(index),
        Relative::Group(index) => pack::Place::Group(index),
    };
    pack::Attribute { place, slot: site.slot }
}
