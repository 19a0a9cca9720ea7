//! A scheme as a plain grammar.

use crate::rust::text_of;
use crate::scheme::{Action, Op, OpKind, Output, Scheme, Timing};
use crate::storage::{Alternative, Layout, SlotKind};
use crate::vocabulary::Vocabulary;
use grammar_core::grammar::Role;
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol};
use std::collections::BTreeMap;

/// A plain grammar, whose first nonterminals are a scheme's rules and the rest its markers.
#[derive(Clone, Debug)]
pub struct Bnf {
    /// The grammar.
    pub grammar: Grammar,
    /// Indexed by production.
    pub origins: Vec<ProductionOrigin>,
}

/// What a plain production stands for.
#[derive(Clone, Copy, Debug)]
pub struct ProductionOrigin {
    /// The rule.
    pub rule: NonterminalId,
    /// Which of its alternatives.
    pub alternative: usize,
    /// For a marker's production: the marker's slot in that alternative.
    pub marker: Option<usize>,
}

impl Bnf {
    /// The alternative that a production stands for, or that its marker is in.
    pub fn alternative<'a>(&self, layout: &'a Layout, production: ProductionId) -> &'a Alternative {
        let origin = self.origins[production.index()];
        &layout.rules[origin.rule.index()][origin.alternative]
    }

    /// The productions alone.
    pub(crate) fn bare(scheme: &Scheme, vocabulary: &Vocabulary) -> Self {
        Self::new(scheme, vocabulary, None)
    }

    /// The productions, with an empty nonterminal for each marker of `layout`.
    pub(crate) fn with_markers(
        scheme: &Scheme,
        vocabulary: &Vocabulary,
        layout: &Layout,
        actions: &[Action],
    ) -> Self {
        Self::new(scheme, vocabulary, Some((layout, actions)))
    }

    fn new(scheme: &Scheme, vocabulary: &Vocabulary, layout: Option<(&Layout, &[Action])>) -> Self {
        let mut grammar = vocabulary.grammar.clone();
        for rule in &scheme.rules {
            grammar.add_nonterminal(
                &rule.name,
                if rule.form.is_helper() { Role::Helper } else { Role::Rule },
                rule.loc,
            );
        }
        grammar.set_starts(scheme.starts.iter().copied());
        let (mut origins, mut markers) = (Vec::new(), BTreeMap::new());
        for (rule, written) in scheme.rules.iter().enumerate() {
            let rule = NonterminalId::new(rule);
            for (alternative, production) in written.productions.iter().enumerate() {
                let mut rhs = production.symbols.clone();
                if let Some((layout, actions)) = layout {
                    for (slot, held) in
                        layout.rules[rule.index()][alternative].slots.iter().enumerate()
                    {
                        let SlotKind::Marker(id, action) = &held.kind else { continue };
                        let marker = *markers.entry(*id).or_insert_with(|| {
                            let cause = action
                                .ops
                                .iter()
                                .find(|op| op.timing != Timing::Lazy)
                                .unwrap_or(&action.ops[0]);
                            let name = marker_name(cause, actions);
                            let marker = grammar.add_nonterminal(&name, Role::Marker, cause.loc);
                            grammar.add_production(marker, Vec::new(), cause.loc);
                            origins.push(ProductionOrigin {
                                rule,
                                alternative,
                                marker: Some(slot),
                            });
                            marker
                        });
                        rhs.insert(slot, Symbol::Nonterminal(marker));
                    }
                }
                let id = grammar.add_production(rule, rhs, production.loc);
                grammar
                    .set_precedence(id, production.named_precedence().or(grammar[id].precedence));
                grammar.set_preference(id, production.preference);
                origins.push(ProductionOrigin { rule, alternative, marker: None });
            }
        }
        Self { grammar, origins }
    }
}

/// The code as the user wrote it, if that is short: `{ statements }`, `[argument]` or `=> action`.
fn marker_name(cause: &Op, actions: &[Action]) -> String {
    let OpKind::Action(id) = cause.kind else { return "[..]".into() };
    let action = &actions[id.index()];
    let code = Some(text_of(&action.tokens)).filter(|code| (1..=24).contains(&code.len()));
    let code = code.as_deref().unwrap_or("..");
    match (&action.output, cause.timing) {
        (Output::Lets(_), _) => format!("{{ {code} }}"),
        (_, Timing::Floating) => format!("=> {code}"),
        _ => format!("[{code}]"),
    }
}
