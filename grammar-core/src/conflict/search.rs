//! Grows two derivations outwards from a conflict, after Isradisaikul and Myers, "Finding
//! Counterexamples from Parsing Conflicts" (2015).
//!
//! There is a *side* for each way of the conflict. A side is a chain of items, each nested in the
//! next, and only the outermost matters for what can come next. Before their dots, both sides must
//! have the same symbols, since those are the parser's stack. After their dots, each has *pending*
//! symbols, which are still to be derived. They must derive the conflict's token first, and in a
//! unifying example they must derive the same tokens throughout.
//!
//! The search is A*, with the cheapest sentence around each side as its estimate.

use super::contexts::{Contexts, StateSet};
use super::costs::{Cost, Costs, LeadingTrees, Queue, TOKEN};
use crate::analysis::cycles::left_corner_closure;
use crate::interner::Interner;
use crate::{Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// No example is longer than this.
const LONGEST: Cost = 5_000 * TOKEN;
/// Taking apart a symbol that both sides have next is seldom needed, so it is put off.
const DETOUR_PENALTY: Cost = 2 * TOKEN;
/// Charged for each pending symbol that is nullable. Otherwise they could pile up for free.
const NULLABLE_PENALTY: Cost = TOKEN / 4;

/// Which sides a move applies to.
pub(super) type Sides = &'static [usize];
const BOTH: Sides = &[0, 1];
const ONLY: [Sides; 2] = [&[0], &[1]];

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// The first pending symbol gets its cheapest tree.
    DeriveShortest(Sides),
    /// It gets its cheapest tree that begins with the conflict's token.
    DeriveToken(Sides),
    /// It is replaced by a right side.
    Expand(usize, ProductionId),
    /// The outermost production becomes the next symbol of this item.
    Enclose(Sides, Item),
}

/// Where a search begins.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub state_set: StateSet,
    pub items: [Item; 2],
    /// Whether the first item is a left-recursive loop inside the call that the second has made.
    pub nested: bool,
}

/// What a search looks for.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The token that must come next, if any must.
    pub token: Option<TerminalId>,
    /// Whether both sides must derive one sentence, and not only one prefix.
    pub unify: bool,
    /// Whether they must have the same productions open, as in a top-down parser.
    pub joint: bool,
}

/// How to build both trees.
pub(super) struct Solution {
    pub seed: Seed,
    /// The moves up to the production in which the sides meet.
    pub moves: Vec<Move>,
    /// The items around that, from the inside out.
    pub context: Vec<Item>,
}

#[derive(Clone)]
struct Side {
    /// The outermost item, with its dot moved back over what both sides have on the stack.
    item: Item,
    pending: Vec<Symbol>,
    /// Whether the token has yet to be derived.
    awaits_token: bool,
    /// The cost of all that is settled.
    spent: Cost,
}

#[derive(Clone)]
struct Configuration {
    state_set: StateSet,
    sides: [Side; 2],
    penalty: Cost,
    /// The index of its seed.
    seed: usize,
    /// The configuration that it came from, and how.
    origin: Option<(usize, Move)>,
}

pub(super) struct Search<'a, 'b> {
    costs: &'a Costs,
    contexts: &'a mut Contexts<'b>,
    leading: &'a LeadingTrees,
    goal: Goal,
    configs: Vec<Configuration>,
    queue: Queue,
    /// By nonterminal, on demand: the nonterminals that it can begin with.
    corners: Vec<Option<Vec<bool>>>,
    steps: usize,
}

impl<'a, 'b> Search<'a, 'b> {
    pub fn new(
        costs: &'a Costs,
        contexts: &'a mut Contexts<'b>,
        leading: &'a LeadingTrees,
        goal: Goal,
    ) -> Self {
        let corners = vec![None; if goal.unify { costs.grammar.nonterminals().len() } else { 0 }];
        Self {
            costs,
            contexts,
            leading,
            goal,
            configs: Vec::new(),
            queue: Queue::default(),
            corners,
            steps: 0,
        }
    }

    /// Takes its steps out of `budget`, and gives up when that is spent.
    pub fn run(mut self, seeds: &[Seed], budget: &mut usize) -> Option<Solution> {
        for (index, seed) in seeds.iter().enumerate() {
            self.add_seed(index, seed);
        }
        let mut seen = Interner::new();
        loop {
            let work = std::mem::take(&mut self.contexts.work) / 16;
            *budget = budget.saturating_sub(std::mem::take(&mut self.steps) + work);
            let (_, index) = self.queue.pop().filter(|_| *budget > 0)?;
            if !seen.intern(&self.key(&self.configs[index])).is_new {
                continue;
            }
            if self.has_met(&self.configs[index]) {
                return self.finish(index, seeds);
            }
            for (step, state_set, penalty) in self.moves(index) {
                let mut next = self.configs[index].clone();
                (next.origin, next.state_set) = (Some((index, step)), state_set);
                next.penalty += penalty;
                if self.apply(&mut next, step).is_some() {
                    self.offer(next);
                }
            }
        }
    }

    fn rhs(&self, item: Item) -> &'a [Symbol] {
        &self.costs.grammar[item.production].rhs
    }

    fn lhs(&self, side: &Side) -> NonterminalId {
        self.costs.grammar[side.item.production].lhs
    }

    fn add_seed(&mut self, index: usize, seed: &Seed) {
        let awaits_token = self.goal.token.is_some();
        let side = |item: Item| Side {
            item,
            pending: self.rhs(item)[item.dot..].to_vec(),
            awaits_token,
            spent: 1,
        };
        let sides = seed.items.map(side);
        let mut config = Configuration {
            state_set: seed.state_set,
            sides,
            penalty: 0,
            seed: index,
            origin: None,
        };
        if seed.nested {
            self.pop_stack(&mut config);
            let call = Move::Enclose(ONLY[0], config.sides[1].item);
            self.apply(&mut config, call);
        }
        self.offer(config);
    }

    /// Moves both dots back over the symbols that both items have before them.
    fn pop_stack(&mut self, config: &mut Configuration) {
        let [a, b] = [config.sides[0].item, config.sides[1].item];
        let shared = a.dot.min(b.dot);
        let cost = self.costs.of_all(&self.rhs(a)[a.dot - shared..a.dot]);
        config.state_set = self.contexts.back(config.state_set, shared);
        for side in &mut config.sides {
            side.item.dot -= shared;
            side.spent = side.spent.saturating_add(cost);
        }
    }

    /// Queues a configuration, unless it can lead nowhere.
    fn offer(&mut self, mut config: Configuration) {
        self.steps += 1 + (config.sides[0].pending.len() + config.sides[1].pending.len()) / 16;
        self.pop_stack(&mut config);
        let costs = self.costs;
        let (mut estimate, mut nullable_penalty, mut next): (Cost, Cost, Option<TerminalSet>) =
            (0, 0, None);
        for side in &mut config.sides {
            if !self.goal.unify && !side.awaits_token {
                side.spent = side.spent.saturating_add(costs.of_all(&side.pending));
                side.pending.clear();
            }
            let stack = costs.of_all(&self.rhs(side.item)[..side.item.dot]);
            let around = self.contexts.around(config.state_set, side.item);
            let parts = [side.spent, stack, costs.of_all(&side.pending), around.cost];
            let total = parts.into_iter().fold(0, Cost::saturating_add);
            if total > LONGEST {
                return;
            }
            estimate = if self.goal.unify { estimate.max(total) } else { estimate + total };
            if !self.goal.unify && !side.awaits_token {
                continue;
            }
            let (mut first, mut open) = (TerminalSet::new(&costs.grammar), true);
            for &symbol in &side.pending {
                match symbol {
                    _ if !open => false,
                    Symbol::Terminal(token) => first.insert(token),
                    Symbol::Nonterminal(rule) => {
                        first.union_with(&costs.sets.first()[rule.index()])
                    }
                };
                if costs.nullable(symbol) {
                    nullable_penalty += NULLABLE_PENALTY;
                } else {
                    open = false;
                }
            }
            if open {
                first.union_with(&around.follow);
            }
            let viable = match (self.goal.token, &next) {
                (Some(token), _) if side.awaits_token => first.contains(token),
                (_, Some(other)) => !first.intersection(other).is_empty(),
                _ => true,
            };
            if !viable {
                return;
            }
            next = Some(first);
        }
        let nullable_penalty = if self.goal.unify { nullable_penalty } else { 0 };
        self.queue.push(estimate + nullable_penalty + config.penalty, self.configs.len());
        self.configs.push(config);
    }

    /// All that decides a configuration's future, so that the search visits each only once.
    fn key(&self, config: &Configuration) -> Vec<u32> {
        let mut key = vec![config.state_set.0];
        for side in &config.sides {
            let Item { production, dot } = side.item;
            // Before its first symbol, it no longer matters which production of a rule this is.
            let owner = if dot == 0 { self.lhs(side).0 } else { production.0 };
            key.extend_from_slice(&[
                owner,
                dot as u32,
                side.awaits_token as u32,
                side.pending.len() as u32,
            ]);
            for symbol in &side.pending {
                // Nonterminals count down from the top, so that none has the number of a terminal.
                key.push(match symbol {
                    Symbol::Terminal(token) => token.0,
                    Symbol::Nonterminal(rule) => u32::MAX - rule.0,
                });
            }
        }
        key
    }

    /// Whether both sides are one nonterminal over the same input.
    fn is_unified(&self, [a, b]: &[Side; 2]) -> bool {
        let whole = |side: &Side| side.item.dot == 0 && side.pending.is_empty();
        whole(a) && whole(b) && self.lhs(a) == self.lhs(b)
    }

    fn has_met(&self, Configuration { sides, .. }: &Configuration) -> bool {
        self.is_unified(sides) && !sides[0].awaits_token && !sides[1].awaits_token
    }

    /// The moves that a configuration has, each with the states that it leads to and its penalty.
    fn moves(&mut self, index: usize) -> Vec<(Move, StateSet, Cost)> {
        let Configuration { state_set, ref sides, .. } = self.configs[index];
        let fronts = [sides[0].pending.first().copied(), sides[1].pending.first().copied()];
        let (items, awaits_token) =
            ([sides[0].item, sides[1].item], [sides[0].awaits_token, sides[1].awaits_token]);
        let joint = self.goal.joint || self.goal.unify && self.is_unified(sides);
        let mut moves = Vec::new();
        // Which sides cannot go on without more of the tree around them.
        let needs_context = match (self.goal.unify, fronts) {
            (true, [Some(a), Some(b)]) => {
                return self.matching_moves([a, b], awaits_token[0], state_set);
            }
            (true, _) => {
                for side in [0, 1] {
                    if fronts[side].is_some_and(|front| self.costs.nullable(front)) {
                        moves.push((Move::DeriveShortest(ONLY[side]), state_set, 0));
                    }
                }
                fronts.map(|front| front.is_none())
            }
            (false, [None, None]) => awaits_token,
            (false, [Some(front), _] | [_, Some(front)]) => {
                let side = ONLY[usize::from(fronts[0].is_none())];
                let vanish = self.costs.nullable(front).then_some((
                    Move::DeriveShortest(side),
                    state_set,
                    0,
                ));
                return [(Move::DeriveToken(side), state_set, 0)]
                    .into_iter()
                    .chain(vanish)
                    .collect();
            }
        };
        let growing: &[Sides] = match (items[0].dot, items[1].dot, needs_context) {
            _ if joint => &[BOTH],
            (0, 1.., _) | (0, 0, [true, false]) => &ONLY[..1],
            (1.., 0, _) | (0, 0, [false, true]) => &ONLY[1..],
            _ => &ONLY,
        };
        for &sides in growing {
            for &(caller, state_set) in &*self.contexts.callers(state_set, items[sides[0]]) {
                moves.push((Move::Enclose(sides, caller), state_set, 0));
            }
        }
        moves
    }

    /// The moves that bring the first pending symbols of both sides nearer to each other.
    fn matching_moves(
        &mut self,
        fronts: [Symbol; 2],
        awaits_token: bool,
        state_set: StateSet,
    ) -> Vec<(Move, StateSet, Cost)> {
        let mut moves = Vec::new();
        let same = fronts[0] == fronts[1];
        if same && awaits_token {
            moves.push((Move::DeriveToken(BOTH), state_set, 0));
        }
        if same && (!awaits_token || self.costs.nullable(fronts[0])) {
            moves.push((Move::DeriveShortest(BOTH), state_set, 0));
        }
        let expand = match fronts {
            [Symbol::Nonterminal(a), Symbol::Nonterminal(b)] if !same => {
                // If one symbol can begin with the other, expand only the outer one.
                let inside = [self.begins(b, a), self.begins(a, b)];
                [!inside[0] || inside[1], inside[0]]
            }
            _ => [true, true],
        };
        let grammar = &self.costs.grammar;
        for side in [0, 1] {
            let (true, Symbol::Nonterminal(rule)) = (expand[side], fronts[side]) else { continue };
            let other = fronts[1 - side];
            let fits = |token: TerminalId| match (self.goal.token, other) {
                (Some(wanted), _) if awaits_token => token == wanted,
                (_, Symbol::Terminal(wanted)) => token == wanted,
                (_, Symbol::Nonterminal(rule)) => {
                    self.costs.nullable(other)
                        || self.costs.sets.first()[rule.index()].contains(token)
                }
            };
            self.steps += grammar[rule].productions.len() / 16;
            for &production in &grammar[rule].productions {
                if !matches!(grammar[production].rhs[..], [Symbol::Terminal(token), ..] if !fits(token))
                {
                    moves.push((
                        Move::Expand(side, production),
                        state_set,
                        if same { DETOUR_PENALTY } else { 0 },
                    ));
                }
            }
        }
        moves
    }

    fn begins(&mut self, rule: NonterminalId, with: NonterminalId) -> bool {
        let Costs { grammar, sets, .. } = self.costs;
        let corners = &mut self.corners[rule.index()];
        corners.get_or_insert_with(|| left_corner_closure(grammar, sets, rule))[with.index()]
    }

    /// `None` if the move cannot be made.
    fn apply(&self, config: &mut Configuration, step: Move) -> Option<()> {
        let sides = match step {
            Move::DeriveShortest(sides) | Move::DeriveToken(sides) | Move::Enclose(sides, _) => {
                sides
            }
            Move::Expand(side, _) => ONLY[side],
        };
        for &side in sides {
            let side = &mut config.sides[side];
            let cost = match step {
                Move::DeriveShortest(_) => self.costs.of(side.pending.remove(0)),
                Move::DeriveToken(_) => {
                    side.awaits_token = false;
                    match side.pending.remove(0) {
                        Symbol::Nonterminal(rule) => self.leading[rule.index()]?.cost,
                        token => self.costs.of(token),
                    }
                }
                Move::Expand(_, production) => {
                    let rhs = &self.costs.grammar[production].rhs;
                    side.pending = [rhs, &side.pending[1..]].concat();
                    1
                }
                Move::Enclose(_, item) => {
                    side.item = item;
                    side.pending.extend_from_slice(&self.rhs(item)[item.dot + 1..]);
                    1
                }
            };
            side.spent = side.spent.saturating_add(cost);
        }
        Some(())
    }

    /// Collects the moves to a configuration, and the cheapest way from it to an entry point.
    fn finish(&mut self, index: usize, seeds: &[Seed]) -> Option<Solution> {
        let Configuration { mut state_set, ref sides, seed, mut origin, .. } = self.configs[index];
        let (mut moves, mut context, mut item) = (Vec::new(), Vec::new(), sides[0].item);
        while let Some((earlier, step)) = origin {
            moves.push(step);
            origin = self.configs[earlier].origin;
        }
        moves.reverse();
        let costs = self.costs;
        while costs.grammar[item.production].lhs != costs.root {
            let callers = self.contexts.callers(state_set, item);
            let (caller, at) = *callers.iter().min_by_key(|&&(caller, at)| {
                let outer = self.contexts.around(at, caller).cost;
                outer.saturating_add(costs.of_production(caller.production))
            })?;
            context.push(caller);
            (item, state_set) = (Item { dot: 0, ..caller }, self.contexts.back(at, caller.dot));
        }
        Some(Solution { seed: seeds[seed], moves, context })
    }
}
