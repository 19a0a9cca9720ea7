//! Denny and Malloy, "The IELR(1) algorithm for generating minimal LR(1) parser tables for
//! non-LR(1) grammars with conflict resolution" (2010).
//!
//! An *inadequacy* is a token with several actions in an LALR state, whether or not precedence
//! settles it. Annotations carry each one back through the states that lead to it, and say which
//! kernel lookaheads *contribute* each action. The automaton is then built again, and two states of
//! one core are merged only if every annotation has the same outcome in both.
//!
//! The paper's `always_follows` and `follow_kernel_items` are `LookaheadGraph::always` and
//! `LookaheadGraph::inherited`, and its dominant contribution is an [`Outcome`].

use super::lookahead::LookaheadGraph;
use super::resolve::{self, Choice};
use super::state::{self, STATE_LIMIT, Split, State};
use crate::interner::Interner;
use crate::machine::StateId;
use crate::{Grammar, ProductionId, TerminalId, TerminalSet};
use std::cell::Cell;
use std::collections::VecDeque;

/// The most annotations that are carried back or compared. Real languages take a few thousand; it
/// takes a grammar that is ambiguous all over to come near.
pub(super) const STEP_LIMIT: usize = 5_000_000;
/// A smaller automaton gives up sooner, since the canonical one will be the quicker to build.
const STEPS_PER_STATE: usize = 200;

/// How the lookaheads of one state's kernel bear on an inadequacy, there or further on.
#[derive(Clone)]
struct Annotation {
    token: TerminalId,
    shift: bool,
    reductions: Vec<Contribution>,
}

/// When a reduction takes part in an inadequacy.
#[derive(Clone)]
struct Contribution {
    production: ProductionId,
    /// It takes part if one of these kernel items has the token as a lookahead. With no items
    /// listed, it always does.
    items: Vec<u32>,
}

impl Contribution {
    fn always(production: ProductionId) -> Self {
        Self { production, items: Vec::new() }
    }
}

/// What the parser ends up doing.
#[derive(PartialEq)]
enum Outcome {
    /// The token cannot come next, so it does no harm to reduce before that is noticed.
    Any,
    Shift,
    Reduce(ProductionId),
    /// By `nonassoc`. The reductions are kept apart, or merging them could count as a conflict.
    Error(Vec<ProductionId>),
}

impl Annotation {
    /// What tells it from the other annotations of all states.
    fn key(&self, state: usize) -> Vec<u32> {
        let mut key = vec![state as u32, self.token.0, self.shift.into()];
        for Contribution { production, items } in &self.reductions {
            key.extend_from_slice(&[production.0, items.len() as u32]);
            key.extend_from_slice(items);
        }
        key
    }

    /// The outcome with the reductions that always take part, and those that `chosen` picks.
    fn outcome(&self, grammar: &Grammar, chosen: &dyn Fn(ProductionId, &[u32]) -> bool) -> Outcome {
        let open = self
            .reductions
            .iter()
            .filter(|one| one.items.is_empty() || chosen(one.production, &one.items));
        let open: Vec<_> = open.map(|reduction| reduction.production).collect();
        let mut choice = Choice { shift: self.shift, reductions: open.clone(), error: false };
        choice.settle(grammar, self.token, &mut |_, _| {});
        match choice.reductions.first() {
            _ if choice.error => Outcome::Error(open),
            _ if choice.shift => Outcome::Shift,
            Some(&production) => Outcome::Reduce(production),
            None => Outcome::Any,
        }
    }

    fn outcome_with(&self, grammar: &Grammar, kernel: &[TerminalSet]) -> Outcome {
        self.outcome(grammar, &|_, items| {
            items.iter().any(|&item| kernel[item as usize].contains(self.token))
        })
    }

    /// Whether lookaheads can change the outcome: in the paper's terms, it is not split-stable. If
    /// two sets of actions have the same outcome, so has their union. It is therefore enough to try
    /// the reductions one at a time.
    fn matters(&self, grammar: &Grammar) -> bool {
        let least = self.outcome(grammar, &|_, _| false);
        self.reductions.iter().any(|Contribution { production, items }| {
            !items.is_empty() && self.outcome(grammar, &|other, _| other == *production) != least
        })
    }
}

/// The LALR automaton, as the first phases leave it.
struct Lalr<'a> {
    grammar: &'a Grammar,
    graph: &'a LookaheadGraph,
    states: &'a [State],
    lookaheads: &'a [TerminalSet],
    always: Vec<TerminalSet>,
    steps: Cell<usize>,
}

/// Splits the LALR states where merging changed a decision. If none needs it they stay as they
/// are; otherwise the new ones have no lookaheads yet. `None` past either limit.
pub(super) fn split(
    grammar: &Grammar,
    graph: &LookaheadGraph,
    lookaheads: &[TerminalSet],
    states: &mut Vec<State>,
) -> Option<()> {
    let mut inadequacies = Vec::new();
    for (index, state) in states.iter().enumerate() {
        let slots = state.reductions.iter().map(|r| state.reduction_slot(grammar, r.production));
        let sets: Vec<_> = slots.map(|slot| &lookaheads[graph.node(index, slot)]).collect();
        let contested = resolve::contested(grammar, state, &sets);
        if !contested.is_empty() {
            inadequacies.push((index, contested));
        }
    }
    if inadequacies.is_empty() {
        return Some(());
    }
    let lalr = Lalr {
        grammar,
        graph,
        states,
        lookaheads,
        always: graph.always(states),
        steps: Cell::new(0),
    };
    let annotations = lalr.annotate(inadequacies)?;
    if annotations.iter().all(Vec::is_empty) {
        return Some(());
    }
    let isocores = lalr.rebuild(&annotations)?;
    if isocores.len() > states.len() {
        let cores = isocores.iter().map(|isocore| &states[isocore.core]).collect();
        let splits = isocores
            .into_iter()
            .map(|isocore| Split { slots: Vec::new(), targets: isocore.targets })
            .collect();
        let split = state::from_splits(grammar.starts().len(), cores, splits);
        if split.len() > states.len() {
            *states = split;
        }
    }
    Some(())
}

/// A state of the new automaton. States with the same LR(0) core are *isocores*.
struct Isocore {
    core: usize,
    /// The kernel's lookaheads, as far as annotations ask about them. Empty if there are none.
    kernel: Vec<TerminalSet>,
    targets: Vec<StateId>,
    queued: bool,
}

impl Lalr<'_> {
    /// The annotations of each state.
    fn annotate(
        &self,
        inadequacies: Vec<(usize, Vec<(TerminalId, Choice)>)>,
    ) -> Option<Vec<Vec<Annotation>>> {
        let mut pending = Vec::new();
        for (index, contested) in inadequacies {
            let state = &self.states[index];
            let always_follows: Vec<_> =
                state.reductions.iter().map(|r| self.always_follows(index, r.production)).collect();
            for (token, choice) in contested {
                let mut reductions = Vec::new();
                for (reduce, always_follows) in state.reductions.iter().zip(&always_follows) {
                    let production = reduce.production;
                    if always_follows.contains(token) {
                        reductions.push(Contribution::always(production));
                    } else if choice.reductions.contains(&production) {
                        let slot = state.reduction_slot(self.grammar, production);
                        reductions.extend(
                            self.contributing_items(index, &[slot], token)
                                .map(|items| Contribution { production, items }),
                        );
                    }
                }
                pending.push((index, Annotation { token, shift: choice.shift, reductions }));
            }
        }
        let (mut annotations, mut seen) = (vec![Vec::new(); self.states.len()], Interner::new());
        while let Some((index, annotation)) = pending.pop() {
            self.spend(1)?;
            if annotation.matters(self.grammar) && seen.intern(&annotation.key(index)).is_new {
                for from in &self.states[index].predecessors {
                    pending.push((from.index(), self.carry_back(&annotation, index, from.index())));
                }
                annotations[index].push(annotation);
            }
        }
        Some(annotations)
    }

    /// Counts steps against the limit, and gives `None` past it.
    fn spend(&self, steps: usize) -> Option<()> {
        self.steps.set(self.steps.get() + steps);
        (self.steps.get() <= STEP_LIMIT.min(STEPS_PER_STATE * self.states.len().max(50)))
            .then_some(())
    }

    /// Tokens that follow a reduction wherever its production began. That covers nearly all
    /// choices between operators, and spares them an annotation for each token and state.
    fn always_follows(&self, state: usize, production: ProductionId) -> TerminalSet {
        let production = &self.grammar[production];
        let mut origins = vec![state as u32];
        for _ in &production.rhs {
            for state in std::mem::take(&mut origins) {
                for before in &self.states[state as usize].predecessors {
                    origins.push(before.0);
                }
            }
            origins.sort_unstable();
            origins.dedup();
        }
        let mut follows = origins.iter().filter_map(|&origin| {
            let slot = self.states[origin as usize].goto_slot(production.lhs)?;
            Some(&self.always[self.graph.node(origin as usize, slot)])
        });
        let mut always_follows = follows.next().expect("a production begins somewhere").clone();
        follows.for_each(|always| _ = always_follows.intersect_with(always));
        always_follows
    }

    /// The kernel items through which `token` can reach one of `slots`: an empty list if it always
    /// does, and `None` if it never can.
    fn contributing_items(
        &self,
        state: usize,
        slots: &[usize],
        token: TerminalId,
    ) -> Option<Vec<u32>> {
        let has = |sets: &[TerminalSet], slot| sets[self.graph.node(state, slot)].contains(token);
        if slots.iter().any(|&slot| has(&self.always, slot)) {
            return Some(Vec::new());
        }
        let mut items = Vec::new();
        for &slot in slots.iter().filter(|&&slot| has(self.lookaheads, slot)) {
            items.extend(self.graph.inherited(self.states, state, slot));
        }
        items.retain(|&item| has(self.lookaheads, item as usize));
        items.sort_unstable();
        items.dedup();
        (!items.is_empty()).then_some(items)
    }

    /// The slot of `from` that a kernel item of its successor `to` takes its lookaheads from.
    fn source(&self, from: usize, to: usize, item: usize) -> usize {
        let mut item = self.states[to].kernel[item];
        item.dot -= 1;
        self.states[from].slot(self.grammar, item).expect("the dot has moved from this state")
    }

    /// What an annotation of `to` asks of its predecessor `from`.
    fn carry_back(&self, annotation: &Annotation, to: usize, from: usize) -> Annotation {
        let carry = |&Contribution { production, ref items }| {
            if items.is_empty() {
                return Some(Contribution::always(production));
            }
            let slots: Vec<_> = items.iter().map(|&i| self.source(from, to, i as usize)).collect();
            Some(Contribution {
                production,
                items: self.contributing_items(from, &slots, annotation.token)?,
            })
        };
        let reductions = annotation.reductions.iter().filter_map(carry).collect();
        Annotation { reductions, ..*annotation }
    }

    /// For each kernel item of a state, the tokens that its annotations ask about.
    fn filter(&self, state: &State, annotations: &[Annotation]) -> Vec<TerminalSet> {
        if annotations.is_empty() {
            return Vec::new();
        }
        let mut filter = vec![TerminalSet::new(self.grammar); state.kernel.len()];
        for annotation in annotations {
            for &item in annotation.reductions.iter().flat_map(|reduction| &reduction.items) {
                filter[item as usize].insert(annotation.token);
            }
        }
        filter
    }

    /// The lookaheads within `filter` that `from` passes to the kernel of its successor `to`.
    fn pass_on(&self, from: &Isocore, to: usize, filter: &[TerminalSet]) -> Vec<TerminalSet> {
        let mut kernel = filter.to_vec();
        for (item, wanted) in kernel.iter_mut().enumerate().filter(|entry| !entry.1.is_empty()) {
            let slot = self.source(from.core, to, item);
            let mut passed = self.always[self.graph.node(from.core, slot)].clone();
            if !from.kernel.is_empty() {
                for source in self.graph.inherited(self.states, from.core, slot) {
                    passed.union_with(&from.kernel[source as usize]);
                }
            }
            wanted.intersect_with(&passed);
        }
        kernel
    }

    /// Builds the automaton again. Isocore `i` is the first of core `i`, and some may end up
    /// unreachable.
    fn rebuild(&self, annotations: &[Vec<Annotation>]) -> Option<Vec<Isocore>> {
        let grammar = self.grammar;
        let filters = self.states.iter().zip(annotations).map(|(s, list)| self.filter(s, list));
        let filters = &filters.collect::<Vec<_>>()[..];
        let fresh = |core: usize, kernel| Isocore {
            core,
            kernel,
            targets: self.states[core].targets(),
            queued: true,
        };
        let blank = |core: usize| vec![TerminalSet::new(grammar); filters[core].len()];
        let mut isocores: Vec<_> = (0..filters.len()).map(|c| fresh(c, blank(c))).collect();
        // For each annotated core, its isocores that a transition has reached.
        let mut reached = vec![Vec::new(); filters.len()];
        let mut queue: VecDeque<usize> = (0..filters.len()).collect();
        while let Some(from) = queue.pop_front() {
            isocores[from].queued = false;
            for (edge, core) in self.states[isocores[from].core].targets().iter().enumerate() {
                let core = core.index();
                if filters[core].is_empty() {
                    continue;
                }
                let kernel = self.pass_on(&isocores[from], core, &filters[core]);
                let agrees = |&other: &usize| {
                    let other = &isocores[other].kernel;
                    *other == kernel
                        || annotations[core].iter().all(|annotation| {
                            self.spend(1);
                            let ours = annotation.outcome_with(grammar, &kernel);
                            let theirs = annotation.outcome_with(grammar, other);
                            ours == theirs || ours == Outcome::Any || theirs == Outcome::Any
                        })
                };
                let to = reached[core].iter().copied().find(agrees).unwrap_or_else(|| {
                    let to = if reached[core].is_empty() { core } else { isocores.len() };
                    reached[core].push(to);
                    to
                });
                self.spend(1)?;
                if to == isocores.len() {
                    isocores.push(fresh(core, blank(core)));
                    queue.push_back(to);
                }
                let mut grown = false;
                for (known, passed) in isocores[to].kernel.iter_mut().zip(&kernel) {
                    grown |= known.union_with(passed);
                }
                if grown && !std::mem::replace(&mut isocores[to].queued, true) {
                    queue.push_back(to);
                }
                isocores[from].targets[edge] = StateId::new(to);
            }
            if isocores.len() > STATE_LIMIT {
                return None;
            }
        }
        Some(isocores)
    }
}
