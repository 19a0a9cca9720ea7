//! For `annotate`: steps that record each attribute, and what each is computed from.

use crate::scheme::{
    Facet, Op, OpKind, Production, Relative, Scheme, Site, Step, Timing, Use, Var,
};
use crate::types::TypeId;
use crate::vocabulary::Vocabulary;
use grammar_core::Symbol;
use std::collections::{BTreeMap, BTreeSet};

pub(crate) fn add_notes(scheme: &mut Scheme, vocabulary: &Vocabulary) {
    for rule in &mut scheme.rules {
        for production in &mut rule.productions {
            production.edges = edges(production, rule.params.len());
            let loc = production.loc;
            let note = |var, node, facet| {
                let (kind, inputs) = (OpKind::Note(Site { node, facet }), vec![Use::new(var, loc)]);
                Step::Run(Op { kind, inputs, outputs: Vec::new(), timing: Timing::Floating, loc })
            };
            let is_shown = !rule.form.is_helper();
            let inherited = (0..rule.params.len()).filter(|_| is_shown);
            let mut steps: Vec<Step> = inherited
                .map(|index| note(Var::Param(index), Relative::This, Facet::Inherited(index)))
                .collect();
            for step in std::mem::take(&mut production.steps) {
                let converted = match step {
                    Step::Visit(index, _) => match production.symbols[index] {
                        Symbol::Terminal(token) => (vocabulary[token].conversion.is_some()
                            && vocabulary[token].value != TypeId::UNIT)
                            .then_some(index),
                        Symbol::Nonterminal(_) => None,
                    },
                    Step::Run(_) => None,
                };
                steps.push(step);
                steps.extend(converted.map(|index| {
                    note(Var::Value(index), Relative::Child(index), Facet::Synthesized)
                }));
            }
            steps.extend(
                production
                    .result
                    .filter(|_| is_shown)
                    .map(|result| note(result, Relative::This, Facet::Synthesized)),
            );
            production.steps = steps;
        }
    }
}

fn edges(production: &Production, params: usize) -> Vec<[Site; 2]> {
    let own = |facet| Site { node: Relative::This, facet };
    let mut sources: BTreeMap<Var, BTreeSet<Site>> = (0..params)
        .map(|index| (Var::Param(index), BTreeSet::from_iter([own(Facet::Inherited(index))])))
        .collect();
    let mut edges = Vec::new();
    let mut connect = |from: Option<&BTreeSet<Site>>, to: Site| {
        edges.extend(from.into_iter().flatten().map(|&from| [from, to]))
    };
    for step in &production.steps {
        match step {
            Step::Visit(index, arguments) => {
                let child = |facet| Site { node: Relative::Child(*index), facet };
                for (at, argument) in arguments.iter().enumerate() {
                    connect(sources.get(&argument.value.var), child(Facet::Inherited(at)));
                }
                sources
                    .insert(Var::Value(*index), BTreeSet::from_iter([child(Facet::Synthesized)]));
            }
            Step::Run(op) => {
                let all: BTreeSet<Site> = op
                    .inputs
                    .iter()
                    .filter_map(|input| sources.get(&input.var))
                    .flatten()
                    .copied()
                    .collect();
                sources.extend(op.outputs.iter().map(|&output| (output, all.clone())));
            }
        }
    }
    connect(production.result.and_then(|result| sources.get(&result)), own(Facet::Synthesized));
    edges
}
