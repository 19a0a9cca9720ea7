//! Where each computation runs, and where each value waits until its last use.
//!
//! A production becomes a row of *slots*: its symbols, and a marker wherever something must be
//! computed before the next symbol. Each slot holds some values, its *cells*. A parser with a heap
//! stack keeps one stack for each type, so a cell is found by counting those of its type above it.

mod inherited;
mod liveness;
mod markers;
mod model;
mod slots;

pub use inherited::{AttributeLocation, CallersAttribute, InheritedLink, InheritedLookup};
pub(crate) use inherited::{SlotPosition, StateView};
pub(crate) use liveness::Notes;
pub use model::{Alternative, Layout, MarkerId, SemanticAction, Slot, SlotKind, Starts};

use crate::scheme::{Scheme, Var};
use crate::types::TypeId;
use crate::vocabulary::Vocabulary;
use grammar_core::Symbol;

impl Layout {
    pub(crate) fn new(
        scheme: &Scheme,
        vocabulary: &Vocabulary,
        notes: Notes,
        starts: Starts,
    ) -> Self {
        let live = liveness::analyze(scheme, notes);
        let mut is_read = vec![false; vocabulary.tokens.len()];
        for (rule, productions) in scheme.rules.iter().zip(&live.steps) {
            for (production, steps) in rule.productions.iter().zip(productions) {
                for var in steps
                    .iter()
                    .flat_map(|step| step.uses())
                    .map(|used| used.var)
                    .chain(production.result)
                {
                    if let Var::Value(index) = var
                        && let Symbol::Terminal(token) = production.symbols[index]
                    {
                        is_read[token.index()] = true;
                    }
                }
            }
        }
        let value_type = |symbol: Symbol| match symbol {
            Symbol::Terminal(token) if is_read[token.index()] => vocabulary[token].value,
            Symbol::Terminal(_) => TypeId::UNIT,
            Symbol::Nonterminal(rule) => scheme[rule].result,
        };
        let mut rules = Vec::new();
        for (rule, steps) in scheme.rules.iter().zip(live.steps) {
            let alternatives = rule.productions.iter().zip(steps).map(|(production, steps)| {
                let params = rule.params.iter().map(|param| param.ty).collect();
                let values = production.symbols.iter().map(|&symbol| value_type(symbol)).collect();
                let mut alternative = Alternative {
                    slots: Vec::new(),
                    finish: SemanticAction::default(),
                    params,
                    values,
                    locals: production.locals.clone(),
                };
                slots::fill(&mut alternative, production, steps, starts);
                alternative
            });
            rules.push(alternatives.collect());
        }
        let mut layout = Self { rules, copied: live.copied, is_read, starts };
        markers::identify(&mut layout);
        layout
    }
}
