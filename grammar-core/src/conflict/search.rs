//! Grows two derivations outwards from a conflict, after Isradisaikul and Myers, "Finding
//! Counterexamples from Parsing Conflicts" (2015).
//!
//! Each side is a chain of items, of which only the outermost matters for what can come next. To
//! the left the sides must spell one stack. To the right, each has symbols still to be derived:
//! they must begin with the conflict's token, and for one sentence with two trees they must agree
//! throughout. The search is A*, with the cheapest sentence around each side as its estimate.

use super::contexts::{Contexts, Place};
use super::costs::{Cost, Costs, LeadingTrees, Queue, TOKEN};
use crate::analysis::cycles::left_corner_closure;
use crate::interner::Interner;
use crate::{Item, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// No example is longer than this.
const LONGEST: Cost = 5_000 * TOKEN;
/// Taking apart a symbol that both sides have next is seldom needed, so it is put off.
const DETOUR: Cost = 2 * TOKEN;
/// Charged for each pending symbol that can vanish. Otherwise they could pile up for free.
const CLUTTER: Cost = TOKEN / 4;

/// Which sides a move applies to.
pub(super) type Sides = &'static [usize];
const BOTH: Sides = &[0, 1];
const ONLY: [Sides; 2] = [&[0], &[1]];

#[derive(Clone, Copy)]
pub(super) enum Move {
    /// The first pending symbol gets its cheapest tree.
    Fill(Sides),
    /// It gets its cheapest tree that begins with the token.
    Lead(Sides),
    /// It is replaced by a right side.
    Expand(usize, ProductionId),
    /// The outermost production becomes the next symbol of this item.
    Wrap(Sides, Item),
}

/// Where a search begins.
#[derive(Clone, Copy)]
pub(super) struct Seed {
    pub place: Place,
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
pub(super) struct Found {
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
    waiting: bool,
    /// The cost of all that is settled.
    spent: Cost,
}

#[derive(Clone)]
struct Config {
    place: Place,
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
    configs: Vec<Config>,
    queue: Queue,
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
        let (configs, queue) = Default::default();
        Self { costs, contexts, leading, goal, configs, queue, corners, steps: 0 }
    }

    /// Takes its steps out of `budget`, and gives up when that is spent.
    pub fn run(mut self, seeds: &[Seed], budget: &mut usize) -> Option<Found> {
        for (index, seed) in seeds.iter().enumerate() {
            self.plant(index, seed);
        }
        let mut seen = Interner::new();
        loop {
            let work = std::mem::take(&mut self.contexts.work) / 16;
            *budget = budget.saturating_sub(std::mem::take(&mut self.steps) + work);
            let (_, index) = self.queue.pop().filter(|_| *budget > 0)?;
            if !seen.intern(&self.key(&self.configs[index])).1 {
                continue;
            }
            if self.has_met(&self.configs[index]) {
                return self.finish(index, seeds);
            }
            for (step, place, penalty) in self.moves(index) {
                let mut next = self.configs[index].clone();
                (next.origin, next.place) = (Some((index, step)), place);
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

    fn plant(&mut self, index: usize, seed: &Seed) {
        let waiting = self.goal.token.is_some();
        let side = |item: Item| Side {
            item,
            pending: self.rhs(item)[item.dot..].to_vec(),
            waiting,
            spent: 1,
        };
        let sides = seed.items.map(side);
        let mut config = Config { place: seed.place, sides, penalty: 0, seed: index, origin: None };
        if seed.nested {
            self.pop_stack(&mut config);
            let call = Move::Wrap(ONLY[0], config.sides[1].item);
            self.apply(&mut config, call);
        }
        self.offer(config);
    }

    /// Moves both dots back over the symbols that both items have before them.
    fn pop_stack(&mut self, config: &mut Config) {
        let [a, b] = [config.sides[0].item, config.sides[1].item];
        let shared = a.dot.min(b.dot);
        let cost = self.costs.of_all(&self.rhs(a)[a.dot - shared..a.dot]);
        config.place = self.contexts.back(config.place, shared);
        for side in &mut config.sides {
            side.item.dot -= shared;
            side.spent = side.spent.saturating_add(cost);
        }
    }

    /// Queues a configuration, unless it can lead nowhere.
    fn offer(&mut self, mut config: Config) {
        self.steps += 1 + (config.sides[0].pending.len() + config.sides[1].pending.len()) / 16;
        self.pop_stack(&mut config);
        let costs = self.costs;
        let (mut estimate, mut clutter, mut next): (Cost, Cost, Option<TerminalSet>) = (0, 0, None);
        for side in &mut config.sides {
            if !self.goal.unify && !side.waiting {
                side.spent = side.spent.saturating_add(costs.of_all(&side.pending));
                side.pending.clear();
            }
            let stack = costs.of_all(&self.rhs(side.item)[..side.item.dot]);
            let around = self.contexts.around(config.place, side.item);
            let parts = [side.spent, stack, costs.of_all(&side.pending), around.cost];
            let total = parts.into_iter().fold(0, Cost::saturating_add);
            if total > LONGEST {
                return;
            }
            estimate = if self.goal.unify { estimate.max(total) } else { estimate + total };
            if !self.goal.unify && !side.waiting {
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
                    clutter += CLUTTER;
                } else {
                    open = false;
                }
            }
            if open {
                first.union_with(&around.follow);
            }
            let viable = match (self.goal.token, &next) {
                (Some(token), _) if side.waiting => first.contains(token),
                (_, Some(other)) => !first.intersection(other).is_empty(),
                _ => true,
            };
            if !viable {
                return;
            }
            next = Some(first);
        }
        let clutter = if self.goal.unify { clutter } else { 0 };
        self.queue.push(estimate + clutter + config.penalty, self.configs.len());
        self.configs.push(config);
    }

    /// All that decides a configuration's future.
    fn key(&self, config: &Config) -> Vec<u32> {
        let mut key = vec![config.place.0];
        for side in &config.sides {
            let Item { production, dot } = side.item;
            let owner = if dot == 0 { self.lhs(side).0 } else { production.0 };
            key.extend_from_slice(&[
                owner,
                dot as u32,
                side.waiting as u32,
                side.pending.len() as u32,
            ]);
            for symbol in &side.pending {
                key.push(match symbol {
                    Symbol::Terminal(token) => token.0,
                    Symbol::Nonterminal(rule) => !rule.0,
                });
            }
        }
        key
    }

    /// Whether both sides are one nonterminal over the same input.
    fn is_level(&self, [a, b]: &[Side; 2]) -> bool {
        let whole = |side: &Side| side.item.dot == 0 && side.pending.is_empty();
        whole(a) && whole(b) && self.lhs(a) == self.lhs(b)
    }

    fn has_met(&self, Config { sides, .. }: &Config) -> bool {
        self.is_level(sides) && !sides[0].waiting && !sides[1].waiting
    }

    /// The moves that a configuration has, each with the place that it leaves and its penalty.
    fn moves(&mut self, index: usize) -> Vec<(Move, Place, Cost)> {
        let Config { place, ref sides, .. } = self.configs[index];
        let fronts = [sides[0].pending.first().copied(), sides[1].pending.first().copied()];
        let (items, waiting) =
            ([sides[0].item, sides[1].item], [sides[0].waiting, sides[1].waiting]);
        let joint = self.goal.joint || self.goal.unify && self.is_level(sides);
        let mut moves = Vec::new();
        // Which sides cannot go on without more of the tree around them.
        let hungry = match (self.goal.unify, fronts) {
            (true, [Some(a), Some(b)]) => return self.matching_moves([a, b], waiting[0], place),
            (true, _) => {
                for side in [0, 1] {
                    if fronts[side].is_some_and(|front| self.costs.nullable(front)) {
                        moves.push((Move::Fill(ONLY[side]), place, 0));
                    }
                }
                fronts.map(|front| front.is_none())
            }
            (false, [None, None]) => waiting,
            (false, [Some(front), _] | [_, Some(front)]) => {
                let side = ONLY[usize::from(fronts[0].is_none())];
                let vanish = self.costs.nullable(front).then_some((Move::Fill(side), place, 0));
                return [(Move::Lead(side), place, 0)].into_iter().chain(vanish).collect();
            }
        };
        let growing: &[Sides] = match (items[0].dot, items[1].dot, hungry) {
            _ if joint => &[BOTH],
            (0, 1.., _) | (0, 0, [true, false]) => &ONLY[..1],
            (1.., 0, _) | (0, 0, [false, true]) => &ONLY[1..],
            _ => &ONLY,
        };
        for &sides in growing {
            for &(caller, place) in &*self.contexts.callers(place, items[sides[0]]) {
                moves.push((Move::Wrap(sides, caller), place, 0));
            }
        }
        moves
    }

    /// The moves that bring the first pending symbols of both sides nearer to each other.
    fn matching_moves(
        &mut self,
        fronts: [Symbol; 2],
        waiting: bool,
        place: Place,
    ) -> Vec<(Move, Place, Cost)> {
        let mut moves = Vec::new();
        let same = fronts[0] == fronts[1];
        if same && waiting {
            moves.push((Move::Lead(BOTH), place, 0));
        }
        if same && (!waiting || self.costs.nullable(fronts[0])) {
            moves.push((Move::Fill(BOTH), place, 0));
        }
        let expand = match fronts {
            [Symbol::Nonterminal(a), Symbol::Nonterminal(b)] if !same => {
                // Keep whole what the other side may yet begin with.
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
                (Some(wanted), _) if waiting => token == wanted,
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
                        place,
                        if same { DETOUR } else { 0 },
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
    fn apply(&self, config: &mut Config, step: Move) -> Option<()> {
        let sides = match step {
            Move::Fill(sides) | Move::Lead(sides) | Move::Wrap(sides, _) => sides,
            Move::Expand(side, _) => ONLY[side],
        };
        for &side in sides {
            let side = &mut config.sides[side];
            let cost = match step {
                Move::Fill(_) => self.costs.of(side.pending.remove(0)),
                Move::Lead(_) => {
                    side.waiting = false;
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
                Move::Wrap(_, item) => {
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
    fn finish(&mut self, index: usize, seeds: &[Seed]) -> Option<Found> {
        let Config { mut place, ref sides, seed, mut origin, .. } = self.configs[index];
        let (mut moves, mut context, mut item) = (Vec::new(), Vec::new(), sides[0].item);
        while let Some((earlier, step)) = origin {
            moves.push(step);
            origin = self.configs[earlier].origin;
        }
        moves.reverse();
        let costs = self.costs;
        while costs.grammar[item.production].lhs != costs.root {
            let callers = self.contexts.callers(place, item);
            let (caller, at) = *callers.iter().min_by_key(|&&(caller, at)| {
                let outer = self.contexts.around(at, caller).cost;
                outer.saturating_add(costs.of_production(caller.production))
            })?;
            context.push(caller);
            (item, place) = (Item { dot: 0, ..caller }, self.contexts.back(at, caller.dot));
        }
        Some(Found { seed: seeds[seed], moves, context })
    }
}
