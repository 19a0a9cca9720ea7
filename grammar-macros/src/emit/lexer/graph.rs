//! The automaton as code sees it: ASCII bytes, and all other characters as one.

use grammar_core::lexer::{Automaton, ClassId, Dfa, RuleId, StateId, Unit};

/// A set of ASCII bytes, a bit for each.
pub type ByteSet = u128;

/// What the characters beyond ASCII do in a state.
#[derive(Clone, Copy, PartialEq)]
pub enum Wide {
    /// They all lead to this state, which may be the dead one.
    To(StateId),
    /// They differ, which is left to the tables.
    Mixed,
}

/// The ways out of a state.
#[derive(Clone)]
pub struct Edges {
    /// One entry for each live target.
    pub ascii: Vec<(ByteSet, StateId)>,
    pub wide: Wide,
}

impl Edges {
    /// Each live target, perhaps twice.
    pub fn targets(&self) -> Vec<StateId> {
        let mut targets: Vec<_> = self.ascii.iter().map(|edge| edge.1).collect();
        match self.wide {
            Wide::To(StateId::DEAD) | Wide::Mixed => {}
            Wide::To(target) => targets.push(target),
        }
        targets
    }

    pub fn is_empty(&self) -> bool {
        self.ascii.is_empty() && self.wide == Wide::To(StateId::DEAD)
    }
}

/// The automaton without its keywords.
pub struct Graph<'a> {
    pub automaton: &'a Automaton,
    pub dfa: &'a Dfa,
    /// The classes with ASCII members, and those members.
    ascii: Vec<(ClassId, ByteSet)>,
    /// The classes with other members.
    wide: Vec<ClassId>,
    /// The rules to which a scan may fall back from any distance.
    pub overshot: Vec<RuleId>,
}

impl<'a> Graph<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        let alphabet = automaton.alphabet();
        // Classes are numbered in the order of their first members.
        let mut ascii: Vec<(ClassId, ByteSet)> = Vec::new();
        for byte in 0..128u8 {
            let class = alphabet.class(byte.into());
            match ascii.get_mut(class.index()) {
                Some(entry) => entry.1 |= 1 << byte,
                None => ascii.push((class, 1 << byte)),
            }
        }
        let mut is_wide = vec![false; alphabet.classes()];
        for run in alphabet.wide_runs() {
            is_wide[run.1.index()] = true;
        }
        let wide = (0..is_wide.len()).filter(|&class| is_wide[class]).map(ClassId::new).collect();
        let dfa = automaton.outline();
        Self { automaton, dfa, ascii, wide, overshot: overshot_rules(dfa) }
    }

    pub fn reads_bytes(&self) -> bool {
        self.automaton.alphabet().unit() == Unit::Byte
    }

    pub fn edges(&self, state: StateId) -> Edges {
        self.edges_in(self.dfa, state)
    }

    /// The same in any automaton over this alphabet.
    pub fn edges_in(&self, dfa: &Dfa, state: StateId) -> Edges {
        let row = dfa.row(state);
        let mut ascii: Vec<(ByteSet, StateId)> = Vec::new();
        for &(class, bytes) in &self.ascii {
            let target = row[class.index()];
            if target != StateId::DEAD {
                match ascii.iter_mut().find(|edge| edge.1 == target) {
                    Some(edge) => edge.0 |= bytes,
                    None => ascii.push((bytes, target)),
                }
            }
        }
        let first = row[self.wide[0].index()];
        let alike = self.wide.iter().all(|class| row[class.index()] == first);
        Edges { ascii, wide: if alike { Wide::To(first) } else { Wide::Mixed } }
    }

    /// Where the characters beyond ASCII lead from `state`.
    pub fn wide_targets(&self, state: StateId) -> Vec<StateId> {
        self.wide.iter().map(|&class| self.dfa.next(state, class)).collect()
    }

    /// The rules that can win in any of `states` or after it, sorted.
    pub fn winners_from(&self, mut states: Vec<StateId>) -> Vec<RuleId> {
        let mut seen = vec![false; self.dfa.states()];
        let mut winners = Vec::<RuleId>::new();
        while let Some(state) = states.pop() {
            winners.extend(self.dfa.contenders(state));
            for &target in self.dfa.row(state) {
                if !std::mem::replace(&mut seen[target.index()], true) {
                    states.push(target);
                }
            }
        }
        winners.sort_unstable();
        winners.dedup();
        winners
    }
}

/// The rules after whose match a scan can go round a cycle in which nothing matches.
fn overshot_rules(dfa: &Dfa) -> Vec<RuleId> {
    let states = (0..dfa.states()).map(StateId::new);
    let is_open = |state: StateId| state != StateId::DEAD && dfa.winner(state).is_none();
    // Edges into open states are taken away once those have none left. The rest lead to cycles.
    let mut edges_left = vec![0; dfa.states()];
    let mut sources = vec![Vec::new(); dfa.states()];
    for state in states.clone() {
        for &target in dfa.row(state) {
            if is_open(target) {
                edges_left[state.index()] += 1;
                sources[target.index()].push(state);
            }
        }
    }
    let mut ended: Vec<_> = states.clone().filter(|state| edges_left[state.index()] == 0).collect();
    while let Some(state) = ended.pop() {
        for &source in &sources[state.index()] {
            edges_left[source.index()] -= 1;
            if edges_left[source.index()] == 0 {
                ended.push(source);
            }
        }
    }
    let before_cycles = states.filter(|state| edges_left[state.index()] > 0);
    before_cycles.flat_map(|state| dfa.contenders(state)).copied().collect()
}

/// The bytes at which membership of `set` changes, counting from outside it.
pub fn cuts(set: ByteSet) -> Vec<u8> {
    members(set ^ (set << 1))
}

/// The bytes of `set`, in order.
pub fn members(mut set: ByteSet) -> Vec<u8> {
    let mut bytes = Vec::new();
    while set != 0 {
        bytes.push(set.trailing_zeros() as u8);
        set &= set - 1;
    }
    bytes
}
