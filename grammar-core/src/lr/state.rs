//! One state of an LR automaton.

use crate::machine::{Action, StateId};
use crate::{Grammar, Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// The most states that an automaton may have. The canonical automaton of Ruby fits.
pub const STATE_LIMIT: usize = 200_000;

/// `S' -> • S` or `S' -> S •`, whose production is not in the grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StartItem {
    /// The entry point, `S`.
    pub start: NonterminalId,
    /// Whether the dot stands after it.
    pub read: bool,
}

/// A production that is complete in a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reduce {
    /// The production.
    pub production: ProductionId,
    /// The tokens that call for it, before any conflict is settled.
    pub lookahead: TerminalSet,
}

/// A set of items. Its transitions and lookaheads are as built, before any conflict is settled.
#[derive(Clone, Debug, Default)]
pub struct State {
    /// The symbol on every transition into it. A start state has none.
    pub(super) symbol: Option<Symbol>,
    pub(super) start_item: Option<StartItem>,
    pub(super) kernel: Vec<Item>,
    /// The transitions on terminals, sorted.
    pub(super) shifts: Vec<(TerminalId, StateId)>,
    /// The transitions on nonterminals, sorted.
    pub(super) gotos: Vec<(NonterminalId, StateId)>,
    /// The states with a transition into it, sorted.
    pub(super) predecessors: Vec<StateId>,
    pub(super) reductions: Vec<Reduce>,
    /// For each slot, which of the automaton's lookahead sets it has.
    ///
    /// A *slot* is something that has lookaheads: each kernel item, and then each goto. All the
    /// items that the closure adds for one nonterminal have the same ones, in the slot of its goto.
    pub(super) slots: Vec<u32>,
    /// The action for each token that had several, sorted.
    pub(super) decided: Vec<(TerminalId, Action)>,
}

impl State {
    /// The symbol on every transition into it. A start state has none.
    #[inline(always)]
    pub fn symbol(&self) -> Option<Symbol> {
        self.symbol
    }

    /// The kernel item that belongs to an entry point, if there is one.
    #[inline(always)]
    pub fn start_item(&self) -> Option<StartItem> {
        self.start_item
    }

    /// The other kernel items, sorted.
    #[inline(always)]
    pub fn kernel(&self) -> &[Item] {
        &self.kernel
    }

    /// The transitions on terminals, sorted.
    #[inline(always)]
    pub fn shifts(&self) -> &[(TerminalId, StateId)] {
        &self.shifts
    }

    /// The transitions on nonterminals, sorted.
    #[inline(always)]
    pub fn gotos(&self) -> &[(NonterminalId, StateId)] {
        &self.gotos
    }

    /// The states with a transition into it, sorted.
    #[inline(always)]
    pub fn predecessors(&self) -> &[StateId] {
        &self.predecessors
    }

    /// The complete items, sorted by production.
    #[inline(always)]
    pub fn reductions(&self) -> &[Reduce] {
        &self.reductions
    }

    /// Whether the end of the input is accepted here. In a conflict that counts as a shift.
    pub fn accepts(&self) -> bool {
        matches!(self.start_item, Some(StartItem { read: true, .. }))
    }

    /// Where `symbol` leads.
    pub fn transition(&self, symbol: Symbol) -> Option<StateId> {
        match symbol {
            Symbol::Terminal(token) => {
                let found = self.shifts.binary_search_by_key(&token, |shift| shift.0);
                found.ok().map(|index| self.shifts[index].1)
            }
            Symbol::Nonterminal(rule) => {
                self.goto_slot(rule).map(|slot| self.gotos[slot - self.kernel.len()].1)
            }
        }
    }

    /// The shifts, then the gotos.
    pub fn transitions(&self) -> impl Iterator<Item = (Symbol, StateId)> + '_ {
        let shifts = self.shifts.iter().map(|&(token, to)| (Symbol::Terminal(token), to));
        shifts.chain(self.gotos.iter().map(|&(rule, to)| (Symbol::Nonterminal(rule), to)))
    }

    /// Whether `token` is shifted, or accepted.
    pub(super) fn takes(&self, token: TerminalId) -> bool {
        self.transition(Symbol::Terminal(token)).is_some()
            || token == TerminalId::END && self.accepts()
    }

    /// Where each transition leads, in the order of [`Self::transitions`].
    pub(super) fn targets(&self) -> Vec<StateId> {
        let mut targets = Vec::with_capacity(self.shifts.len() + self.gotos.len());
        for shift in &self.shifts {
            targets.push(shift.1);
        }
        for goto in &self.gotos {
            targets.push(goto.1);
        }
        targets
    }

    /// A state with the same items, whose transitions lead to `targets`.
    fn isocore(&self, targets: &[StateId]) -> Self {
        let (mut shifts, mut gotos) = (self.shifts.clone(), self.gotos.clone());
        let mut next = 0;
        for shift in &mut shifts {
            shift.1 = targets[next];
            next += 1;
        }
        for goto in &mut gotos {
            goto.1 = targets[next];
            next += 1;
        }
        let (kernel, reductions) = (self.kernel.clone(), self.reductions.clone());
        let Self { symbol, start_item, .. } = *self;
        Self { symbol, start_item, kernel, shifts, gotos, reductions, ..Self::default() }
    }

    pub(super) fn slot_count(&self) -> usize {
        self.kernel.len() + self.gotos.len()
    }

    pub(super) fn goto_slot(&self, rule: NonterminalId) -> Option<usize> {
        let found = self.gotos.binary_search_by_key(&rule.0, |goto| goto.0.0);
        found.ok().map(|index| self.kernel.len() + index)
    }

    pub(super) fn slot(&self, grammar: &Grammar, item: Item) -> Option<usize> {
        match item.dot {
            0 => self.goto_slot(grammar[item.production].lhs),
            _ => self.kernel.binary_search(&item).ok(),
        }
    }

    /// The slot of the complete item of one of its reductions.
    pub(super) fn reduction_slot(&self, grammar: &Grammar, production: ProductionId) -> usize {
        let item = Item { production, dot: grammar[production].rhs.len() };
        self.slot(grammar, item).expect("a reduction is an item of its state")
    }
}

/// Fills in every state's predecessors.
pub(super) fn link_predecessors(states: &mut [State]) {
    for from in 0..states.len() {
        for to in &states[from].targets() {
            states[to.index()].predecessors.push(StateId::new(from));
        }
    }
}

/// What one state of a split automaton does not share with the others of its LR(0) core.
#[derive(Clone, Default)]
pub(super) struct Split {
    pub slots: Vec<u32>,
    /// In the order of [`State::transitions`].
    pub targets: Vec<StateId>,
}

/// Makes the states of a split automaton. They are numbered breadth first from the start states,
/// and those that are not reached are dropped.
pub(super) fn from_splits(
    start_states: usize,
    cores: Vec<&State>,
    mut splits: Vec<Split>,
) -> Vec<State> {
    let mut order: Vec<usize> = (0..start_states).collect();
    let renumbered = &mut vec![None; cores.len()][..];
    let mut states = Vec::with_capacity(cores.len());
    while let Some(&old) = order.get(states.len()) {
        let Split { slots, mut targets } = std::mem::take(&mut splits[old]);
        for target in &mut targets {
            let old = target.index();
            *target = *renumbered[old].get_or_insert_with(|| {
                order.push(old);
                StateId::new(order.len() - 1)
            });
        }
        states.push(State { slots, ..cores[old].isocore(&targets) });
    }
    link_predecessors(&mut states);
    states
}
