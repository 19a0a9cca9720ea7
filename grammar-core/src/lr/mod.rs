//! Bottom-up parsing: the LR(0), SLR, LALR, IELR and canonical LR(1) automata.
//!
//! Every construction starts from the LR(0) states. The first three only attach lookaheads to
//! them, and the last two also split them. Productions that derive no sentence are left out.

mod canonical;
mod chains;
mod deriving;
mod digraph;
mod ielr;
mod kind;
mod lookahead;
mod lr0;
pub(crate) mod order;
mod resolve;
mod state;
mod tables;

pub use chains::{Shortened, recognizer, skip_unit_chains};
pub use deriving::skip_chains_of_tree;
pub use kind::LrKind;
pub use resolve::{Conflict, ConflictCounts, Settled};
pub use state::{Reduce, STATE_LIMIT, StartItem, State};

use crate::analysis::sets;
use crate::machine::{Action, Machine, StateId};
use crate::{Grammar, Item, ProductionId, TerminalId, TerminalSet};
use lookahead::LookaheadGraph;
use std::fmt;
use std::ops::Index;

/// An automaton would have more than [`STATE_LIMIT`] states, or IELR would take millions of steps
/// to tell which it needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooManyStates {
    /// The construction that passed the limit: `Lr0` if no kind at all can stay within it.
    pub kind: LrKind,
}

impl fmt::Display for TooManyStates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let limit = format!("automaton passes the limit of {STATE_LIMIT} states");
        match self.kind {
            LrKind::Lr1 => write!(
                f,
                "the canonical `lr1` {limit}; `ielr` makes the same decisions with far fewer"
            ),
            LrKind::Ielr | LrKind::Glr => {
                let steps = ielr::STEP_LIMIT;
                write!(
                    f,
                    "the `ielr` {limit}, or of {steps} steps to split them; `lalr` splits none"
                )
            }
            _ => write!(f, "the LR {limit}"),
        }
    }
}

impl std::error::Error for TooManyStates {}

/// The item sets of a grammar, with their transitions, lookaheads and conflicts.
///
/// State `i` is the start state of entry point `i`. As in the textbook, no state follows the end
/// of the input. States that precedence leaves unreachable are kept.
///
/// ```
/// use grammar_core::{Grammar, LrKind, lr::Automaton};
///
/// let grammar = Grammar::from_rules(&[("S", "C C"), ("C", "c C"), ("C", "d")]);
/// assert_eq!(Automaton::build(&grammar, LrKind::Lalr)?.states().len(), 7);
/// assert_eq!(Automaton::build(&grammar, LrKind::Lr1)?.states().len(), 10);
/// # Ok::<(), grammar_core::lr::TooManyStates>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    /// The construction that built it.
    kind: LrKind,
    /// The states, indexed by [`StateId`].
    states: Vec<State>,
    /// The choices that precedence and `greedy` leave open, by state and then token.
    pub(crate) conflicts: Vec<Conflict>,
    /// The choices that they decide, by state, token and production.
    pub(crate) settled: Vec<Settled>,
    /// For each nonterminal, its productions that derive a sentence.
    usable: Vec<Vec<ProductionId>>,
    /// The lookahead sets that `State::slots` name.
    sets: Vec<TerminalSet>,
}

impl Automaton {
    /// Runs one construction.
    pub fn build(grammar: &Grammar, kind: LrKind) -> Result<Self, TooManyStates> {
        let usable = usable_productions(grammar);
        let mut states =
            lr0::states(grammar, &usable).ok_or(TooManyStates { kind: LrKind::Lr0 })?;
        let too_many = TooManyStates { kind };
        let sets = if kind == LrKind::Lr0 {
            lookahead::none(grammar, &mut states)
        } else {
            let graph = LookaheadGraph::new(grammar, &usable, &states);
            match kind {
                LrKind::Lr0 | LrKind::Lalr => graph.lalr(&mut states),
                LrKind::Slr => graph.slr(grammar, &mut states),
                LrKind::Lr1 => canonical::split(grammar, &graph, &mut states).ok_or(too_many)?,
                LrKind::Ielr | LrKind::Glr => {
                    let lalr = graph.lalr(&mut states);
                    let cores = states.len();
                    if ielr::split(grammar, &graph, &lalr, &mut states).is_none() {
                        // Annotations can multiply where a grammar is ambiguous all over.
                        canonical::split(grammar, &graph, &mut states).ok_or(too_many)?
                    } else if states.len() == cores {
                        lalr
                    } else {
                        LookaheadGraph::new(grammar, &usable, &states).lalr(&mut states)
                    }
                }
            }
        };
        lookahead::attach(grammar, &sets, &mut states);
        let (conflicts, settled) = resolve::all(grammar, &mut states);
        Ok(Self { kind, states, conflicts, settled, usable, sets })
    }

    /// The construction that built it.
    #[inline(always)]
    pub fn kind(&self) -> LrKind {
        self.kind
    }

    /// The states, indexed by [`StateId`].
    #[inline(always)]
    pub fn states(&self) -> &[State] {
        &self.states
    }

    /// The choices that precedence and `greedy` leave open, by state and then token.
    #[inline(always)]
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// The choices that they decide, by state, token and production.
    #[inline(always)]
    pub fn settled(&self) -> &[Settled] {
        &self.settled
    }

    /// The id of every state.
    pub fn state_ids(&self) -> impl Iterator<Item = StateId> + use<> {
        (0..self.states.len()).map(StateId::new)
    }

    /// The kernel items of a state, then those that its closure adds, in the order of the grammar.
    pub fn closure(&self, state: StateId) -> Vec<Item> {
        let mut added = Vec::new();
        for (nonterminal, _) in &self[state].gotos {
            let productions = &self.usable[nonterminal.index()];
            added.extend(productions.iter().map(|&production| Item { production, dot: 0 }));
        }
        [&self[state].kernel[..], &order::sorted(&added, &order::of_item)].concat()
    }

    /// The tokens that may follow an item's production, as far as this construction can tell.
    /// `None` if the item is not in the state's closure.
    pub fn lookahead(&self, grammar: &Grammar, state: StateId, item: Item) -> Option<&TerminalSet> {
        let slot = self[state].slot(grammar, item)?;
        Some(&self.sets[self[state].slots[slot] as usize])
    }

    /// The tokens that may follow the nonterminal of one of a state's gotos.
    pub(crate) fn follow(&self, state: StateId, goto: usize) -> &TerminalSet {
        &self.sets[self[state].slots[self[state].kernel.len() + goto] as usize]
    }

    /// How many conflicts are left, as Bison counts them.
    pub fn counts(&self) -> ConflictCounts {
        ConflictCounts::of(&self.conflicts)
    }

    /// One row of the textbook's ACTION table, sorted, with no default reduction. Conflicts are
    /// resolved as in yacc, and an `Error` entry comes from `nonassoc`.
    pub fn actions(&self, state: StateId) -> Vec<(TerminalId, Action)> {
        tables::actions(&self[state], None)
    }

    /// The parser, with default reductions. A conflict that is left goes to the shift, else to the
    /// earlier production, as in yacc. For `Glr` it is a fork instead.
    pub fn machine(&self, grammar: &Grammar) -> Machine {
        match self.kind {
            LrKind::Glr => tables::generalised(grammar, &self.states, &self.conflicts),
            _ => tables::machine(grammar, &self.states, &|_| true),
        }
    }
}

impl Index<StateId> for Automaton {
    type Output = State;

    #[inline(always)]
    fn index(&self, id: StateId) -> &State {
        &self.states[id.index()]
    }
}

fn usable_productions(grammar: &Grammar) -> Vec<Vec<ProductionId>> {
    let productive = sets::productive_productions(grammar);
    let mut usable = vec![Vec::new(); grammar.nonterminals().len()];
    for id in grammar.production_ids() {
        if productive[id.index()] {
            usable[grammar[id].lhs.index()].push(id);
        }
    }
    usable
}
