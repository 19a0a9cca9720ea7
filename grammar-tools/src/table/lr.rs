//! The item sets and the ACTION table of an LR automaton.

use crate::wording;
use grammar_core::lr::{Automaton, StartItem};
use grammar_core::machine::{Action, StateId};
use grammar_core::{Grammar, LrKind, ProductionId, TerminalId};
use std::collections::BTreeMap;
use std::fmt;

/// Which items of a state to list.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Items {
    /// The closure, with every item's lookaheads.
    All,
    /// The kernel and the empty rules, with lookaheads where an item is complete.
    Kernel,
}

impl Items {
    /// All of them, unless the grammar is too large for that to be read.
    pub fn for_grammar(grammar: &Grammar) -> Self {
        if grammar.productions().len() <= 200 { Self::All } else { Self::Kernel }
    }
}

/// An item of a state.
#[derive(Clone, Debug)]
pub struct ItemLine<'a> {
    /// As `A -> x • y`.
    pub item: String,
    /// The names of its lookaheads, if the construction gives items any and they were asked for.
    pub lookahead: Option<Vec<&'a str>>,
}

/// An entry of the ACTION table. It displays as `s4`, `r2`, `acc` or `err`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LrAction {
    /// Take the token, and go to this state.
    Shift(StateId),
    /// Reduce by this production.
    Reduce(ProductionId),
    /// The input is a sentence.
    Accept,
    /// `nonassoc` forbids the token.
    Error,
}

impl fmt::Display for LrAction {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Shift(target) => write!(f, "s{}", target.index()),
            Self::Reduce(production) => write!(f, "r{}", production.index() + 1),
            Self::Accept => f.write_str("acc"),
            Self::Error => f.write_str("err"),
        }
    }
}

/// An automaton, read a state at a time: the whole table of a real language is too large to hold.
#[derive(Clone, Copy, Debug)]
pub struct LrTable<'a> {
    /// The grammar.
    pub grammar: &'a Grammar,
    /// An automaton that was built from it.
    pub automaton: &'a Automaton,
    /// Which items to list.
    pub items: Items,
}

impl<'a> LrTable<'a> {
    /// The items of a state, with that of the augmented production `S' -> S` first.
    pub fn items(&self, state: StateId) -> Vec<ItemLine<'a>> {
        let Self { grammar, automaton, items } = *self;
        let looks_ahead = automaton.kind() >= LrKind::Lalr;
        let start = automaton[state].start_item().map(|item| ItemLine {
            item: self.start_item(item),
            lookahead: looks_ahead.then(|| vec!["$"]),
        });
        let others = automaton.closure(state).into_iter().filter_map(|item| {
            let complete = item.dot == grammar[item.production].rhs.len();
            let in_full = items == Items::All || complete;
            let set = automaton.lookahead(grammar, state, item).filter(|_| looks_ahead && in_full);
            (in_full || item.dot > 0).then(|| ItemLine {
                item: wording::item(grammar, item),
                lookahead: set.map(|set| wording::names(grammar, set.iter())),
            })
        });
        start.into_iter().chain(others).collect()
    }

    fn start_item(&self, StartItem { start, read }: StartItem) -> String {
        let name = &self.grammar[start].name;
        let mut augmented = format!("{name}'");
        while self.grammar.symbol(&augmented).is_some() {
            augmented.push('\'');
        }
        if read {
            format!("{augmented} -> {name} •")
        } else {
            format!("{augmented} -> • {name}")
        }
    }

    /// A row of ACTION. A cell with a conflict has several entries, and yacc takes the first.
    pub fn actions(&self, state: StateId) -> BTreeMap<TerminalId, Vec<LrAction>> {
        let cell = |action| match action {
            Action::Shift(target) => vec![LrAction::Shift(target)],
            Action::Reduce(id) => vec![LrAction::Reduce(ProductionId::new(id.index()))],
            Action::Accept => vec![LrAction::Accept],
            Action::Error | Action::Fork(_) => vec![LrAction::Error],
        };
        let row = self.automaton.actions(state).into_iter();
        let mut row: BTreeMap<_, _> = row.map(|(token, action)| (token, cell(action))).collect();
        let conflicts = self.automaton.conflicts();
        let from = conflicts.partition_point(|conflict| conflict.state < state);
        for conflict in conflicts[from..].iter().take_while(|conflict| conflict.state == state) {
            let cell = row.entry(conflict.token).or_default();
            let winner = cell.first().copied();
            let reductions = conflict.reductions.iter().copied().map(LrAction::Reduce);
            cell.extend(reductions.filter(|&reduction| Some(reduction) != winner));
        }
        row
    }
}
