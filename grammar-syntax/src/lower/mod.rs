//! From resolved rules to a translation [`Scheme`].

mod actions;
mod frame;
mod helpers;
mod order;
mod sequence;

use crate::header::Options;
use crate::resolve::tree::{Alternative, Instance, Symbols};
use crate::scheme::{Action, ActionId, Form, Production, Rule, Scheme};
use crate::types::{TypeId, Types};
use frame::{Frames, Repeat};
use grammar_core::sorted::Map;
use grammar_core::{Diagnostic, NonterminalId};

pub(crate) struct Lowered {
    pub scheme: Scheme,
    pub actions: Vec<Action>,
    pub diagnostics: Vec<Diagnostic>,
}

struct Lowerer<'a> {
    symbols: Symbols<'a>,
    options: &'a Options,
    types: &'a mut Types,
    /// The instance being lowered.
    current: NonterminalId,
    frames: Frames,
    rules: Vec<Rule>,
    actions: Vec<Action>,
    diagnostics: Vec<Diagnostic>,
    /// Helpers and arguments that are spelled alike are one, so that alternatives which begin alike
    /// still do after lowering.
    known_helpers: Map<String, NonterminalId>,
    known_arguments: Map<String, ActionId>,
}

pub(crate) fn lower(
    symbols: Symbols<'_>,
    starts: Vec<NonterminalId>,
    options: &Options,
    types: &mut Types,
) -> Lowered {
    let mut lowerer = Lowerer {
        symbols,
        options,
        types,
        current: NonterminalId(0),
        frames: Frames::default(),
        rules: symbols.instances.iter().map(declare).collect(),
        actions: Vec::new(),
        diagnostics: Vec::new(),
        known_helpers: Map::new(),
        known_arguments: Map::new(),
    };
    for (index, instance) in symbols.instances.iter().enumerate() {
        lowerer.current = NonterminalId::new(index);
        lowerer.rules[index].productions =
            instance.alternatives.iter().map(|written| lowerer.alternative(written)).collect();
    }
    let Lowerer { rules, actions, diagnostics, .. } = lowerer;
    Lowered { scheme: Scheme { rules, starts }, actions, diagnostics }
}

fn declare(instance: &Instance) -> Rule {
    Rule {
        name: instance.name.clone(),
        loc: instance.loc,
        form: if instance.is_inline { Form::Inline } else { Form::Named },
        label: instance.label.clone(),
        params: instance.inherited.clone(),
        result: instance.result,
        productions: Vec::new(),
    }
}

impl<'a> Lowerer<'a> {
    fn instance(&self) -> &'a Instance {
        &self.symbols.instances[self.current.index()]
    }

    /// The current rule's result type, as it is written there.
    fn declared_result(&self) -> TypeId {
        self.instance().declared[self.instance().inherited.len()]
    }

    fn alternative(&mut self, written: &Alternative) -> Production {
        self.frames = Frames::default();
        self.frames.open(Repeat::Once);
        self.bind_inherited();
        let result = self.sequence(
            &written.items,
            written.action.as_ref(),
            self.instance().result,
            written.loc,
        );
        let production = std::mem::take(self.frames.production());
        Production { result, precedence: written.precedence, loc: written.loc, ..production }
    }
}
