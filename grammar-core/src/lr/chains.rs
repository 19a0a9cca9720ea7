//! Skips chains of unit reductions that do nothing.
//!
//! In a grammar with a rule for each level of precedence, every operand is reduced through all the
//! levels. After Anderson, Eve and Horning, "Efficient LR(1) Parsers" (1973), a state instead
//! reduces straight to the rule at which the chain would end. That depends on the state below, so a
//! state is split into one variant for each way in which its predecessors end its chains.

use crate::TerminalId;
use crate::machine::{Action, GotoId, Machine, Reduction, ReductionId, State, StateId};
use std::collections::BTreeMap;

/// A longer chain is skipped in several steps, which bounds the recursion.
const MAX_CHAIN: usize = 64;
/// The most actions of a state whose shifts are joined to the reductions after them.
const MAX_FUSED_ROW: usize = 100;

/// A machine that accepts the same sentences as another, in fewer steps.
#[derive(Clone, Debug)]
pub struct Shortened {
    /// The machine. Its first states and reductions are the other's, and a chain is one silent reduction.
    pub machine: Machine,
    /// For each state, the state of the other machine that it is a variant of.
    pub origins: Vec<StateId>,
}

/// For each token, the column in which a state's chain ends. `None` is for a token that starts none.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
struct ChainEnds {
    /// Sorted, and only those that differ from the default.
    by_token: Vec<(TerminalId, Option<GotoId>)>,
    default: Option<GotoId>,
}

impl ChainEnds {
    fn get(&self, token: TerminalId) -> Option<GotoId> {
        let found = self.by_token.binary_search_by_key(&token.0, |entry| entry.0.0);
        found.map_or(self.default, |index| self.by_token[index].1)
    }
}

crate::id! {
    /// Indexes `Skipper::ends`. The first is that of a state that starts no chain.
    EndsId
}

/// What a goto leads to once chains are skipped.
#[derive(Clone, Copy)]
struct Target {
    state: StateId,
    ends: EndsId,
}

struct Skipper<'a> {
    machine: &'a Machine,
    /// By reduction: its column, if it is a unit reduction that may be skipped.
    units: Vec<Option<GotoId>>,
    /// By state: the columns of those that it makes.
    unit_columns: Vec<Vec<GotoId>>,
    ends: Vec<ChainEnds>,
    ends_ids: BTreeMap<ChainEnds, EndsId>,
    /// By a state, and how the chains go on after each of its unit reductions.
    targets: BTreeMap<(StateId, Vec<EndsId>), Target>,
    /// The new states, each with its origin.
    variants: Vec<(StateId, State)>,
    reductions: Vec<Reduction>,
    jumps: BTreeMap<GotoId, ReductionId>,
}

/// Skips the reductions of one symbol that are `idle`, adding at most as many states as there are.
pub fn skip_unit_chains(machine: &Machine, idle: &dyn Fn(ReductionId) -> bool) -> Shortened {
    let mut skipper = Skipper::new(machine, idle);
    let mut states = machine.states.clone();
    for (state, old) in states.iter_mut().zip(&machine.states) {
        let mut known = vec![None; old.gotos.len()];
        for (column, to) in &mut state.gotos {
            *to = skipper.follow(old, *column, &mut known, MAX_CHAIN).state;
        }
    }
    // After a goto, a chain of one step is a jump too, since the stepper makes both in one.
    let mut follows_goto = vec![false; states.len()];
    machine
        .states
        .iter()
        .flat_map(|it| &it.gotos)
        .for_each(|goto| follows_goto[goto.1.index()] = true);
    for (state, _) in states.iter_mut().zip(follows_goto).filter(|it| it.1) {
        let actions =
            state.actions.iter_mut().map(|(_, action)| action).chain([&mut state.default]);
        for action in actions {
            *action = skipper.unit(*action).map_or(*action, |column| skipper.jump(column));
        }
    }
    let mut origins: Vec<StateId> = (0..states.len()).map(StateId::new).collect();
    for (origin, variant) in skipper.variants {
        states.push(State { gotos: states[origin.index()].gotos.clone(), ..variant });
        origins.push(origin);
    }
    let (reductions, starts) = (skipper.reductions, machine.starts.clone());
    Shortened {
        machine: Machine { states, reductions, starts, forks: machine.forks.clone() },
        origins,
    }
}

/// A machine that only tells whether an input is a sentence, in fewer steps still. It skips every
/// unit reduction, and so shifts a token that is a rule by itself straight to that rule's goto.
pub fn recognizer(machine: &Machine) -> Machine {
    let short = skip_unit_chains(machine, &|_| true).machine;
    let unit_of = |to: StateId| match &short.states[to.index()] {
        State { actions, default: Action::Reduce(id), .. } if actions.is_empty() => {
            Some(short.reductions[id.index()]).filter(|it| is_plain_unit(&short, *id, it))
        }
        _ => None,
    };
    let mut states = short.states.clone();
    // Equal rows are packed once, and long ones must stay equal.
    for state in states.iter_mut().filter(|state| state.actions.len() <= MAX_FUSED_ROW) {
        for index in 0..state.actions.len() {
            if let Action::Shift(to) = state.actions[index].1
                && let Some(after) = unit_of(to).and_then(|unit| state.goto(unit.goto))
            {
                state.actions[index].1 = Action::Shift(after);
            }
        }
    }
    Machine { states, ..short }
}

/// Whether a reduction is of one symbol, and has no say in which of two trees is taken.
fn is_plain_unit(machine: &Machine, id: ReductionId, reduction: &Reduction) -> bool {
    reduction.pop == 1 && machine.forks.as_ref().is_none_or(|it| it.merit(id).preference == 0)
}

impl<'a> Skipper<'a> {
    fn new(machine: &'a Machine, idle: &dyn Fn(ReductionId) -> bool) -> Self {
        let unit = |(id, reduction): (usize, &Reduction)| {
            let id = ReductionId::new(id);
            (is_plain_unit(machine, id, reduction) && idle(id)).then_some(reduction.goto)
        };
        let mut skipper = Self {
            machine,
            units: machine.reductions.iter().enumerate().map(unit).collect(),
            unit_columns: Vec::new(),
            ends: vec![ChainEnds::default()],
            ends_ids: BTreeMap::new(),
            targets: BTreeMap::new(),
            variants: Vec::new(),
            reductions: machine.reductions.clone(),
            jumps: BTreeMap::new(),
        };
        for state in &machine.states {
            let mut columns = Vec::from_iter(skipper.unit(state.default));
            for &(_, action) in &state.actions {
                if let Some(column) = skipper.unit(action)
                    && !columns.contains(&column)
                {
                    columns.push(column);
                }
            }
            skipper.unit_columns.push(columns);
        }
        skipper
    }

    #[inline(always)]
    fn unit(&self, action: Action) -> Option<GotoId> {
        if let Action::Reduce(id) = action { self.units[id.index()] } else { None }
    }

    /// Where the goto of `below` in `column` leads. `known` has the answers for its other gotos.
    fn follow(
        &mut self,
        below: &State,
        column: GotoId,
        known: &mut [Option<Target>],
        depth_left: usize,
    ) -> Target {
        let found = below.gotos.binary_search_by_key(&column.0, |goto| goto.0.0);
        let index = found.expect("a state that predicts a unit rule has a goto for it");
        let state = below.gotos[index].1;
        if let Some(target) = known[index] {
            return target;
        } else if depth_left == 0 || self.unit_columns[state.index()].is_empty() {
            return Target { state, ends: EndsId(0) };
        }
        let columns = self.unit_columns[state.index()].clone();
        let next: Vec<Target> =
            columns.iter().map(|&next| self.follow(below, next, known, depth_left - 1)).collect();
        let key = (state, next.iter().map(|target| target.ends).collect::<Vec<_>>());
        let mut target = self.targets.get(&key).copied().unwrap_or_else(|| {
            let target = self.split(state, &key.1);
            self.targets.insert(key, target);
            target
        });
        // A state that does nothing but start a chain need not be entered at all.
        if self.machine.states[state.index()].actions.is_empty() {
            target.state = next[0].state;
        }
        known[index] = Some(target);
        target
    }

    /// The variant of a state whose chains go on as `next` says, for each of its unit columns.
    fn split(&mut self, id: StateId, next: &[EndsId]) -> Target {
        let state = &self.machine.states[id.index()];
        let ends = self.chain_ends(id, next);
        let is_needed = !state.actions.is_empty() && next.iter().any(|&ends| ends != EndsId(0));
        let mut variant = id;
        if is_needed && self.variants.len() < self.machine.states.len() {
            variant = StateId::new(self.machine.states.len() + self.variants.len());
            let row = self.row(state, &ends);
            self.variants.push((id, row));
        }
        let all = &mut self.ends;
        let ends = *self.ends_ids.entry(ends).or_insert_with_key(|ends| {
            all.push(ends.clone());
            EndsId::new(all.len() - 1)
        });
        Target { state: variant, ends }
    }

    fn chain_ends(&self, id: StateId, next: &[EndsId]) -> ChainEnds {
        let state = &self.machine.states[id.index()];
        let after = |column: GotoId| {
            let index = self.unit_columns[id.index()].iter().position(|&unit| unit == column);
            &self.ends[index.map_or(0, |index| next[index].index())]
        };
        let by_default = self.unit(state.default);
        let default = by_default.map(|column| after(column).default.unwrap_or(column));
        let later = by_default.iter().flat_map(|&column| &after(column).by_token);
        let mut tokens: Vec<u32> = later.map(|entry| entry.0.0).collect();
        tokens.extend(state.actions.iter().map(|entry| entry.0.0));
        tokens.sort_unstable();
        tokens.dedup();
        let mut by_token = Vec::new();
        for token in tokens.into_iter().map(TerminalId) {
            let first = self.unit(state.action(token));
            let end = first.map(|column| after(column).get(token).unwrap_or(column));
            if end != default {
                by_token.push((token, end));
            }
        }
        ChainEnds { by_token, default }
    }

    /// A state's actions, with one jump for each chain. It has no gotos yet.
    fn row(&mut self, state: &State, ends: &ChainEnds) -> State {
        let mut actions = state.actions.clone();
        actions.retain(|&(_, action)| self.unit(action).is_none());
        for &(token, end) in &ends.by_token {
            actions.extend(end.map(|column| (token, self.jump(column))));
        }
        actions.sort_unstable_by_key(|entry| entry.0.0);
        let default = ends.default.map_or(state.default, |column| self.jump(column));
        State { actions, default, gotos: Vec::new() }
    }

    fn jump(&mut self, goto: GotoId) -> Action {
        Action::Reduce(*self.jumps.entry(goto).or_insert_with(|| {
            self.reductions.push(Reduction { pop: 1, goto, production: None, refund: 0 });
            ReductionId::new(self.reductions.len() - 1)
        }))
    }
}
