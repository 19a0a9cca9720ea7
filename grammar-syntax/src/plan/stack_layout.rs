//! The layout for heap stacks, and what each state knows of the calls in progress.

use super::bnf::Bnf;
use super::refine::Recognizer;
use crate::scheme::Scheme;
use crate::storage::{InheritedLookup, Layout, Notes, SlotPosition, Starts, StateView};
use crate::vocabulary::Vocabulary;
use grammar_core::{Diagnostic, Item, NonterminalId, ll};

/// An LR state is directly below the handles of the rules that it calls.
const LR_GAP: usize = 0;
/// In a pushdown parser or a walk, a call pushes one entry before the rule's first symbol.
const CALL_GAP: usize = 1;

/// A layout for heap stacks.
#[derive(Clone, Debug)]
pub struct StackLayout {
    /// The steps and cells.
    pub layout: Layout,
    /// Where inherited attributes are.
    pub lookup: InheritedLookup,
}

impl StackLayout {
    /// Its states are those of the recognizer's machine.
    pub(super) fn one_pass(
        scheme: &Scheme,
        layout: Layout,
        bnf: &Bnf,
        recognizer: &Recognizer,
    ) -> Result<Self, Box<Diagnostic>> {
        let position = |item: Item| {
            let origin = bnf.origins[item.production.index()];
            origin.marker.is_none().then_some(SlotPosition {
                rule: origin.rule,
                alternative: origin.alternative,
                slot: item.dot,
            })
        };
        let lookup = match recognizer {
            Recognizer::Lr(automaton) => InheritedLookup::new(scheme, &layout, LR_GAP, &|| {
                let view = |state| StateView {
                    positions: automaton.closure(state).into_iter().filter_map(position).collect(),
                    start: scheme.starts.get(state.index()).copied(),
                    loops: Vec::new(),
                    predecessors: automaton[state]
                        .predecessors()
                        .iter()
                        .map(|state| state.index())
                        .collect(),
                };
                automaton.state_ids().map(view).collect()
            }),
            Recognizer::Ll(plan) => InheritedLookup::new(scheme, &layout, CALL_GAP, &|| {
                let (machine, nodes) = plan.machine(&bnf.grammar);
                let mut views = vec![StateView::default(); nodes.len()];
                let loops = |rule: NonterminalId| {
                    let turns = plan.rules()[rule.index()]
                        .repeat
                        .iter()
                        .flat_map(|&repeat| &plan[repeat].arms);
                    turns
                        .flat_map(|arm| &arm.items)
                        .filter_map(|&item| position(Item { dot: 0, ..item }))
                };
                for (view, node) in views.iter_mut().zip(nodes) {
                    for arm in node.iter().flat_map(|&node| &plan[node].arms) {
                        if let ll::Step::Call { rule, .. } = arm.step {
                            view.positions.extend(arm.items.iter().copied().filter_map(position));
                            view.loops.extend(loops(rule));
                        }
                    }
                }
                for (state, &rule) in machine.starts.iter().zip(&scheme.starts) {
                    views[state.index()] = StateView {
                        start: Some(rule),
                        loops: loops(rule).collect(),
                        ..StateView::default()
                    };
                }
                views
            }),
        };
        Ok(Self { lookup: lookup?, layout })
    }

    /// Its states are the slots and the end of each alternative in turn, then the entry points.
    pub(super) fn deferred(
        scheme: &Scheme,
        vocabulary: &Vocabulary,
        notes: Notes,
    ) -> Result<Self, Box<Diagnostic>> {
        let layout = Layout::new(scheme, vocabulary, notes, Starts::Stored);
        let lookup = InheritedLookup::new(scheme, &layout, CALL_GAP, &|| {
            let mut views = Vec::new();
            for (rule, alternatives) in layout.rules.iter().enumerate() {
                for (alternative, laid_out) in alternatives.iter().enumerate() {
                    let position =
                        |slot| SlotPosition { rule: NonterminalId::new(rule), alternative, slot };
                    views.extend((0..=laid_out.slots.len()).map(|slot| StateView {
                        positions: vec![position(slot)],
                        ..StateView::default()
                    }));
                }
            }
            views.extend(
                scheme
                    .starts
                    .iter()
                    .map(|&rule| StateView { start: Some(rule), ..StateView::default() }),
            );
            views
        });
        Ok(Self { lookup: lookup?, layout })
    }
}
