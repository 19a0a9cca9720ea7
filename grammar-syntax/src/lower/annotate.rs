//! For `annotate`: steps that record each attribute, and what each is computed from.

use crate::scheme::{
    Facet, Op, OpKind, Production, Relative, Scheme, Site, Step, Timing, Use, Var,
};
use crate::types::TypeId;
use crate::vocabulary::Vocabulary;
use grammar_core::{Loc, Symbol};
use std::collections::{BTreeMap, BTreeSet};

/// A variable that holds one of the production's own attributes.
type Own = (Var, Facet);

pub(crate) fn add_notes(scheme: &mut Scheme, vocabulary: &Vocabulary) {
    let is_converted = |symbol: Symbol| {
        let info = symbol.terminal().map(|token| &vocabulary[token]);
        info.is_some_and(|info| info.conversion.is_some() && info.value != TypeId::UNIT)
    };
    for rule in &mut scheme.rules {
        let (params, is_shown) = (rule.params.len(), !rule.form.is_helper());
        let inherited: Vec<Own> =
            (0..params).map(|at| (Var::Param(at), Facet::Inherited(at))).collect();
        for production in &mut rule.productions {
            let named =
                production.named.iter().zip(params..).map(|(&var, at)| (var, Facet::Named(at)));
            let value = production.result.map(|var| (var, Facet::Synthesized));
            let synthesized: Vec<Own> = named.chain(value).collect();
            production.edges = edges(production, &inherited, &synthesized);

            let Production { symbols, steps, plans, loc, .. } = production;
            let own = |(var, facet): Own| is_shown.then(|| note(var, Relative::This, facet, *loc));
            let add = |steps: &mut Vec<Step>, first: Vec<Own>, last: Vec<Own>| {
                for step in std::mem::replace(steps, first.into_iter().filter_map(own).collect()) {
                    let converted = step.symbol().filter(|&index| is_converted(symbols[index]));
                    steps.push(step);
                    steps.extend(converted.map(|index| {
                        note(Var::Value(index), Relative::Child(index), Facet::Synthesized, *loc)
                    }));
                }
                steps.extend(last.into_iter().filter_map(own));
            };
            let pick = |all: &[Own], indices: &[usize]| indices.iter().map(|&at| all[at]).collect();
            for (order, bodies) in plans {
                for (visit, steps) in order.visits.iter().zip(bodies) {
                    add(
                        steps,
                        pick(&inherited, &visit.inherited),
                        pick(&synthesized, &visit.synthesized),
                    );
                }
            }
            if rule.named.is_empty() {
                add(steps, inherited.clone(), synthesized);
            }
        }
    }
}

fn note(var: Var, node: Relative, facet: Facet, loc: Loc) -> Step {
    let (kind, inputs) = (OpKind::Note(Site { node, facet }), vec![Use::new(var, loc)]);
    Step::Run(Op { kind, inputs, outputs: Vec::new(), timing: Timing::Floating, loc })
}

fn edges(production: &Production, inherited: &[Own], synthesized: &[Own]) -> Vec<[Site; 2]> {
    let own = |facet| Site { node: Relative::This, facet };
    let mut sources: BTreeMap<Var, BTreeSet<Site>> =
        inherited.iter().map(|&(var, facet)| (var, BTreeSet::from([own(facet)]))).collect();
    let mut edges = Vec::new();
    let mut connect = |from: Option<&BTreeSet<Site>>, to: Site| {
        edges.extend(from.into_iter().flatten().map(|&from| [from, to]))
    };
    // Every plan has the same steps, and so the same edges.
    let planned = production.plans.values().take(1).flatten().flatten();
    for step in production.steps.iter().chain(planned) {
        let child = |index, facet| Site { node: Relative::Child(index), facet };
        match step {
            Step::Visit(index, arguments) => {
                for (at, argument) in arguments.iter().enumerate() {
                    connect(sources.get(&argument.value.var), child(*index, Facet::Inherited(at)));
                }
                sources.insert(
                    Var::Value(*index),
                    BTreeSet::from([child(*index, Facet::Synthesized)]),
                );
            }
            Step::Partial(visit) => {
                for (&at, used) in visit.passes().inherited.iter().zip(step.uses()) {
                    connect(sources.get(&used.var), child(visit.symbol, Facet::Inherited(at)));
                }
                for (at, var) in visit.outputs() {
                    let facet = Facet::Named(visit.arguments.len() + at);
                    sources.insert(var, BTreeSet::from([child(visit.symbol, facet)]));
                }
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
    synthesized.iter().for_each(|(var, facet)| connect(sources.get(var), own(*facet)));
    edges
}
