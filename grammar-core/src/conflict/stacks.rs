//! Runs an automaton that has conflicts, on all the stacks that they allow at once.

use crate::grammar::Resolution;
use crate::interner::Interner;
use crate::lr::Automaton;
use crate::machine::StateId;
use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet, id};

/// How many stacks are followed on one token. Empty rules can make endlessly many.
const MOST_STACKS: usize = 150;
/// What a start state has below it.
const BOTTOM: u32 = u32::MAX;

id! {
    /// A stack of states. Equal stacks have one id.
    pub(super) Stack
}

/// What the parser does at a conflict.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    EveryWay,
    /// The shift, else the earliest production, as in yacc.
    FirstWay,
}

/// Where a parser can be after some input.
#[derive(Clone)]
pub(super) struct Stacks {
    /// Sorted.
    pub all: Vec<Stack>,
    /// Whether there are others, past [`MOST_STACKS`].
    pub is_cut: bool,
}

impl Stacks {
    pub fn is_rejected(&self) -> bool {
        self.all.is_empty() && !self.is_cut
    }
}

pub(super) struct Runner<'a> {
    pub grammar: &'a Grammar,
    pub automaton: &'a Automaton,
    policy: Policy,
    /// A stack's key is its top state, and the stack below that.
    stacks: Interner,
    /// How many stacks have been looked at.
    pub steps: usize,
}

impl<'a> Runner<'a> {
    pub fn new(grammar: &'a Grammar, automaton: &'a Automaton, policy: Policy) -> Self {
        Self { grammar, automaton, policy, stacks: Interner::new(), steps: 0 }
    }

    pub fn top(&self, stack: Stack) -> StateId {
        StateId(self.stacks.key(stack.index())[0])
    }

    /// Pops so many states, and follows the goto on `rule`.
    pub fn reduce(&mut self, mut stack: Stack, pop: usize, rule: NonterminalId) -> Option<Stack> {
        for _ in 0..pop {
            stack = Stack(self.stacks.key(stack.index())[1]);
        }
        self.push(stack, Symbol::Nonterminal(rule))
    }

    fn push(&mut self, stack: Stack, symbol: Symbol) -> Option<Stack> {
        let target = self.automaton[self.top(stack)].transition(symbol)?;
        Some(Stack(self.stacks.intern(&[target.0, stack.0]).number))
    }

    /// From a start state, over `input`.
    pub fn run(&mut self, start: StateId, input: &[TerminalId]) -> Stacks {
        let all = vec![Stack(self.stacks.intern(&[start.0, BOTTOM]).number)];
        self.read(Stacks { all, is_cut: false }, input)
    }

    pub fn read(&mut self, stacks: Stacks, input: &[TerminalId]) -> Stacks {
        input.iter().fold(stacks, |stacks, &token| self.advance(&stacks, token))
    }

    /// Over one token. After the end of the input, the stacks are those that accept.
    pub fn advance(&mut self, stacks: &Stacks, token: TerminalId) -> Stacks {
        let (mut reached, mut all, mut next) = (stacks.all.clone(), Vec::new(), 0);
        while next < reached.len().min(MOST_STACKS) {
            let stack = reached[next];
            next += 1;
            let (takes, reductions) = self.actions(self.top(stack), token);
            if takes {
                all.push(self.push(stack, Symbol::Terminal(token)).unwrap_or(stack));
            }
            for production in reductions {
                let production = &self.grammar[production];
                let reduced = self.reduce(stack, production.rhs.len(), production.lhs);
                reached.extend(reduced.filter(|reduced| !reached.contains(reduced)));
            }
        }
        self.steps += next + next * next / 32;
        all.sort_unstable();
        Stacks { all, is_cut: stacks.is_cut || next < reached.len() }
    }

    /// The tokens on which any of the stacks has an action.
    pub fn expected(&self, stacks: &Stacks) -> TerminalSet {
        let mut tokens = TerminalSet::new(self.grammar);
        for &stack in &stacks.all {
            let state = &self.automaton[self.top(stack)];
            state.shifts().iter().for_each(|shift| _ = tokens.insert(shift.0));
            state.reductions().iter().for_each(|reduce| _ = tokens.union_with(&reduce.lookahead));
        }
        tokens
    }

    /// Whether the token can be taken, and what can be reduced, once precedence has had its say.
    fn actions(&self, id: StateId, token: TerminalId) -> (bool, Vec<ProductionId>) {
        let state = &self.automaton[id];
        let mut takes = match token {
            TerminalId::END => state.accepts(),
            _ => state.transition(Symbol::Terminal(token)).is_some(),
        };
        let mut reductions = Vec::new();
        for reduce in state.reductions() {
            if !reduce.lookahead.contains(token) {
                continue;
            }
            match takes.then(|| self.grammar.resolve(reduce.production, token)).flatten() {
                Some(Resolution::Error) => return (false, Vec::new()),
                Some(Resolution::Shift) => continue,
                Some(Resolution::Reduce) => takes = false,
                None => {}
            }
            reductions.push(reduce.production);
        }
        if self.policy == Policy::FirstWay {
            reductions.truncate(usize::from(!takes));
        }
        (takes, reductions)
    }
}
