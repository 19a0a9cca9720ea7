//! From resolved rules to a translation [`Scheme`].

mod actions;
mod annotate;
mod frame;
mod helpers;
mod lets;
mod named;
mod order;
mod sequence;

pub(crate) use annotate::add_notes;
pub(crate) use order::OFFER_DEFERRED;

use crate::header::{Header, Options};
use crate::plan::Evaluation;
use crate::resolve::tree::{Alternative, Instance, Symbols};
use crate::rust::Hygiene;
use crate::scheme::{Action, ActionId, Form, Production, Rule, Scheme};
use crate::types::Types;
use crate::visits::{self, Flow};
use actions::ArgumentKey;
use frame::{Frames, Repeat};
use grammar_core::{Diagnostic, NonterminalId};
use helpers::HelperKey;
use sequence::Yield;
use std::collections::BTreeMap;

pub(crate) struct Lowered {
    pub scheme: Scheme,
    pub actions: Vec<Action>,
    pub flows: Vec<Flow>,
}

struct Lowerer<'a> {
    symbols: Symbols<'a>,
    options: &'a Options,
    hygiene: &'a Hygiene,
    evaluation: Evaluation,
    types: &'a mut Types,
    /// The instance being lowered.
    current: NonterminalId,
    frames: Frames,
    rules: Vec<Rule>,
    actions: Vec<Action>,
    diagnostics: Vec<Diagnostic>,
    /// Helpers and arguments that are spelled alike are one, so that alternatives which begin alike
    /// still do after lowering.
    known_helpers: BTreeMap<HelperKey, NonterminalId>,
    known_arguments: BTreeMap<ArgumentKey, ActionId>,
}

pub(crate) fn lower(
    symbols: Symbols<'_>,
    starts: &[NonterminalId],
    header: &Header,
    evaluation: Evaluation,
    types: &mut Types,
) -> Result<Lowered, Vec<Diagnostic>> {
    let mut lowerer = Lowerer {
        symbols,
        options: &header.options,
        hygiene: &header.hygiene,
        evaluation,
        types,
        current: NonterminalId(0),
        frames: Frames::default(),
        rules: symbols.instances.iter().map(declare).collect(),
        actions: Vec::new(),
        diagnostics: Vec::new(),
        known_helpers: BTreeMap::new(),
        known_arguments: BTreeMap::new(),
    };
    for (index, instance) in symbols.instances.iter().enumerate() {
        lowerer.current = NonterminalId::new(index);
        lowerer.rules[index].productions =
            instance.alternatives.iter().map(|written| lowerer.alternative(written)).collect();
    }
    let Lowerer { rules, actions, mut diagnostics, .. } = lowerer;
    let (mut scheme, mut flows) = (Scheme { rules, starts: starts.to_vec() }, Vec::new());
    if evaluation.is_deferred() || scheme.has_named() && diagnostics.is_empty() {
        match visits::schedule(&mut scheme, symbols, &actions, types) {
            Ok(found) => flows = found,
            Err(errors) => diagnostics.extend(errors),
        }
    }
    if !diagnostics.is_empty() {
        return Err(diagnostics);
    }
    scheme.prune();
    Ok(Lowered { scheme, actions, flows })
}

fn declare(instance: &Instance) -> Rule {
    Rule {
        name: instance.name.clone(),
        loc: instance.loc,
        form: if instance.is_inline { Form::Inline } else { Form::Named },
        label: instance.label.clone(),
        params: instance.inherited.clone(),
        result: instance.result,
        named: instance.named.clone(),
        visit_of: None,
        productions: Vec::new(),
        shape: None,
    }
}

impl<'a> Lowerer<'a> {
    fn instance(&self) -> &'a Instance {
        &self.symbols.instances[self.current.index()]
    }

    fn alternative(&mut self, written: &Alternative) -> Production {
        self.frames = Frames::default();
        self.frames.open(Repeat::Once);
        self.bind_inherited();
        let gives = match &self.instance().named[..] {
            [] => Yield::Value(self.instance().result),
            named => Yield::Named(named.to_vec()),
        };
        let results = self.sequence(&written.items, Some(written), &gives, written.loc);
        let production = gives.complete(std::mem::take(self.frames.production()), results);
        let preference = written.is_preferred.into();
        Production { precedence: written.precedence, preference, loc: written.loc, ..production }
    }
}
