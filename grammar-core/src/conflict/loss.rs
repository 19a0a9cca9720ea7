//! Looks for a sentence that a parser accepts before a remedy, and rejects after it.
//!
//! Whether there is one is undecidable. The search tries the shortest sentence on each way of each
//! conflict, then all inputs from the shortest up, then all that go on from a conflict.

use super::costs::{Cost, Queue};
use super::remedy::Loss;
use super::stacks::{Runner, Stack, Stacks};
use crate::analysis::Shortest;
use crate::interner::Interner;
use crate::lr::Conflict;
use crate::machine::StateId;
use crate::{Symbol, TerminalId};
use std::collections::VecDeque;

/// The steps for each of the three stages. Unoptimised, they take some hundredths of a second.
const STAGE_STEPS: usize = 12_000;
/// The steps for a stage while its inputs are [`SHORT`], since those are the ones that get typed.
const SHORT_STEPS: usize = 60_000;
/// How many conflicts the search sets out from.
const MOST_CONFLICTS: usize = 48;
/// How many productions the shortest derivation of a few symbols may apply.
const LONGEST: usize = 2_000;
/// A parser that cannot be followed even on an input this short has not been checked.
const SHORT: usize = 6;
/// With more stacks than this at once, a search spends its steps on the ambiguity.
const FEW_STACKS: usize = 8;

/// The beginning of an input, and where it leaves both parsers.
struct Prefix {
    tokens: Vec<TerminalId>,
    before: Stacks,
    after: Stacks,
}

struct Search<'a> {
    before: Runner<'a>,
    after: Runner<'a>,
    shortest: Shortest,
    is_unsure: bool,
}

/// The two grammars have the same terminals and entry points. `conflicts` are some of `before`'s.
pub(super) fn find<'a>(before: Runner<'a>, after: Runner<'a>, conflicts: &[&Conflict]) -> Loss {
    let (grammar, shortest) = (before.grammar, Shortest::new(before.grammar));
    let mut search = Search { before, after, shortest, is_unsure: false };
    let (mut seeds, mut lost) = (Vec::new(), Vec::new());
    for conflict in conflicts.iter().step_by(conflicts.len().div_ceil(MOST_CONFLICTS).max(1)) {
        if search.steps() < STAGE_STEPS
            && let Some(seed) = search.through(conflict)
        {
            lost.extend(search.complete(&seed));
            seeds.push(seed);
        }
    }
    let starts = (0..grammar.starts().len()).map(StateId::new);
    let roots = starts.map(|start| search.prefix(start, Vec::new())).collect();
    let lost = lost.into_iter().min_by_key(Vec::len);
    match lost
        .or_else(|| search.breadth_first(roots, SHORT_STEPS))
        .or_else(|| search.breadth_first(seeds, STAGE_STEPS))
    {
        Some(sentence) => Loss::Sentence(sentence),
        None if search.is_unsure => Loss::Unknown,
        None => Loss::Nothing,
    }
}

impl Search<'_> {
    fn steps(&self) -> usize {
        self.before.steps + self.after.steps
    }

    fn prefix(&mut self, start: StateId, tokens: Vec<TerminalId>) -> Prefix {
        let (before, after) = (self.before.run(start, &tokens), self.after.run(start, &tokens));
        Prefix { tokens, before, after }
    }

    /// A short input that leads to a conflict, with its token.
    fn through(&mut self, conflict: &Conflict) -> Option<Prefix> {
        let (automaton, mut state, mut path) = (self.before.automaton, conflict.state, Vec::new());
        path.extend(
            (conflict.token != TerminalId::END).then_some(Symbol::Terminal(conflict.token)),
        );
        while let Some(symbol) = automaton[state].symbol() {
            path.push(symbol);
            // States are numbered breadth first.
            state = *automaton[state].predecessors().first().filter(|&&earlier| earlier < state)?;
        }
        path.reverse();
        Some(self.prefix(state, self.derive(&path)?))
    }

    fn breadth_first(
        &mut self,
        prefixes: Vec<Prefix>,
        short_steps: usize,
    ) -> Option<Vec<TerminalId>> {
        let began = self.steps();
        let (mut queue, mut seen) = (VecDeque::from(prefixes), Interner::new());
        while let Some(prefix) = queue.pop_front() {
            let is_short = prefix.tokens.len() < SHORT;
            if self.steps() - began > if is_short { short_steps } else { STAGE_STEPS } {
                let is_crowded = |prefix: &Prefix| prefix.before.all.len() > FEW_STACKS;
                self.is_unsure |= is_short && (is_crowded(&prefix) || queue.iter().any(is_crowded));
                break;
            } else if self.is_lost(&prefix, &[]) {
                return Some(prefix.tokens);
            }
            let mut tokens = self.before.expected(&prefix.before);
            tokens.remove(TerminalId::END);
            self.before.grammar.error().into_iter().for_each(|error| tokens.remove(error));
            for token in tokens.iter() {
                let before = self.before.advance(&prefix.before, token);
                if before.all.is_empty() {
                    self.is_unsure |= is_short && before.is_cut;
                    continue;
                }
                let after = self.after.advance(&prefix.after, token);
                let mut key = vec![before.all.len() as u32];
                key.extend(before.all.iter().chain(&after.all).map(|stack| stack.0));
                if !seen.intern(&key).is_new {
                    continue;
                }
                let longer =
                    Prefix { tokens: [&prefix.tokens[..], &[token]].concat(), before, after };
                if longer.after.is_rejected()
                    && let Some(sentence) = self.complete(&longer)
                {
                    return Some(sentence);
                }
                queue.push_back(longer);
            }
        }
        None
    }

    /// Whether the prefix and `rest` are a sentence that is lost.
    fn is_lost(&mut self, prefix: &Prefix, rest: &[TerminalId]) -> bool {
        let rest = [rest, &[TerminalId::END]].concat();
        let before = self.before.read(prefix.before.clone(), &rest);
        if before.is_rejected() {
            return false;
        }
        let after = self.after.read(prefix.after.clone(), &rest);
        let is_lost = !before.all.is_empty() && after.is_rejected();
        let is_short = prefix.tokens.len() + rest.len() <= SHORT;
        self.is_unsure |= is_short && after.all.is_empty() && !is_lost;
        is_lost
    }

    /// A lost sentence, among the shortest that each stack of the prefix leads to.
    fn complete(&mut self, prefix: &Prefix) -> Option<Vec<TerminalId>> {
        prefix.before.all.iter().take(FEW_STACKS).find_map(|&stack| {
            let rest = self.ending(stack)?;
            self.is_lost(prefix, &rest).then(|| [&prefix.tokens[..], &rest].concat())
        })
    }

    /// The shortest input that takes `stack` to the end, precedence aside: Dijkstra's algorithm,
    /// in which a move finishes a kernel item.
    fn ending(&mut self, stack: Stack) -> Option<Vec<TerminalId>> {
        let (grammar, automaton) = (self.before.grammar, self.before.automaton);
        let (mut queue, mut done) = (Queue::default(), Interner::new());
        let mut reached = vec![(stack, Vec::new())];
        queue.push(0, 0);
        loop {
            let (stack, tokens) = reached[queue.pop()?.1].clone();
            let state = &automaton[self.before.top(stack)];
            if state.accepts() {
                return Some(tokens);
            } else if !done.intern(&[stack.0]).is_new {
                continue;
            }
            for item in state.kernel() {
                self.before.steps += 1;
                let production = &grammar[item.production];
                if let Some(below) = self.before.reduce(stack, item.dot, production.lhs)
                    && below != stack
                    && let Some(rest) = self.derive(&production.rhs[item.dot..])
                {
                    queue.push((tokens.len() + rest.len()) as Cost, reached.len());
                    reached.push((below, [&tokens[..], &rest].concat()));
                }
            }
        }
    }

    /// The shortest string of tokens that `symbols` derive.
    fn derive(&self, symbols: &[Symbol]) -> Option<Vec<TerminalId>> {
        let grammar = self.before.grammar;
        let (mut pending, mut tokens) = (Vec::from_iter(symbols.iter().rev().copied()), Vec::new());
        for _ in 0..LONGEST {
            match pending.pop() {
                None => return Some(tokens),
                Some(Symbol::Terminal(token)) if grammar.error() == Some(token) => return None,
                Some(Symbol::Terminal(token)) => tokens.push(token),
                Some(Symbol::Nonterminal(rule)) => {
                    pending.extend(grammar[self.shortest.production(rule)?].rhs.iter().rev());
                }
            }
        }
        None
    }
}
