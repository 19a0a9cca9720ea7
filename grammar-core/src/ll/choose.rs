//! Builds a [`Plan`].
//!
//! Every choice between taking a token and ending a production is settled as yacc would settle the
//! matching shift/reduce conflict. For a loop that is the production of the *caller*, which is why
//! loops have contexts; with operators alone this comes to precedence climbing.

use super::follow::Follows;
use super::plan::{Arm, Context, Node, NodeId, Plan, RulePlan, Step};
use super::settle::{Arbiter, Choice};
use super::{Conflict, ConflictSort};
use crate::analysis::cycles::is_direct_left_recursion;
use crate::grammar::Resolution;
use crate::{Grammar, Item, NonterminalId, ProductionId, Sets, Symbol, TerminalId, TerminalSet};

/// What the plain grammar does not say about its productions.
pub trait Hints {
    /// Whether two calls of one rule, after the same prefix, may be made as one.
    fn same_call(&self, _one: Item, _other: Item) -> bool {
        true
    }

    /// Whether the production's value is that of its last symbol, with nothing left to do.
    fn returns_last(&self, _production: ProductionId) -> bool {
        true
    }

    /// Whether this left-recursive production ends its loop, as a trailing separator does.
    fn ends_loop(&self, _production: ProductionId) -> bool {
        false
    }

    /// Whether the rule is written out in its callers wherever that avoids a conflict.
    fn can_inline(&self, _rule: NonterminalId) -> bool {
        false
    }

    /// Whether the production's precedence is given to it, and is not that of its last token.
    fn names_precedence(&self, _production: ProductionId) -> bool {
        false
    }
}

/// For a grammar with no attributes.
impl Hints for () {}

/// Plans a parser for a grammar that has no [`indirect_left_recursion`] or [`self_derivation`].
///
/// ```
/// use grammar_core::{Grammar, Sets, ll};
///
/// let grammar = Grammar::from_rules(&[("L", "L , x"), ("L", "x"), ("L", "x !")]);
/// assert!(ll::plan(&grammar, &Sets::new(&grammar), &()).conflicts().is_empty());
/// ```
///
/// [`indirect_left_recursion`]: crate::analysis::cycles::indirect_left_recursion
/// [`self_derivation`]: crate::analysis::cycles::self_derivation
pub fn plan(grammar: &Grammar, sets: &Sets, hints: &dyn Hints) -> Plan {
    let plan = Plan { nodes: vec![], rules: vec![], conflicts: vec![], settled: vec![] };
    let follows = &Follows::new(grammar, sets);
    let arbiter = Arbiter::new(grammar, sets, hints, follows);
    let mut planner = Planner { grammar, sets, hints, follows, arbiter, plan, pending: vec![] };
    for rule in grammar.nonterminal_ids() {
        let items = grammar[rule].productions.iter().map(|&production| Item { production, dot: 0 });
        let (loops, bases): (Vec<_>, Vec<_>) =
            items.partition(|&item| is_direct_left_recursion(grammar, item));
        let entry = planner.reserve(bases);
        let repeat = (!loops.is_empty()).then(|| planner.reserve(advanced(&loops)));
        planner.plan.rules.push(RulePlan { entry, repeat, contexts: vec![Context::default()] });
    }
    while let Some(items) = planner.pending.get_mut(planner.plan.nodes.len()).map(std::mem::take) {
        let node = planner.node(&items);
        planner.plan.nodes.push(node);
    }
    // A loop ends on every other token, even if a turn can be empty, as a trailing separator can.
    for repeat in planner.plan.rules.iter().filter_map(|rule| rule.repeat) {
        planner.plan.nodes[repeat.index()].default = None;
    }
    for node in 0..planner.plan.nodes.len() {
        for arm in 0..planner.plan.nodes[node].arms.len() {
            planner.choose_context(node, arm);
        }
    }
    planner.plan
}

struct Planner<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    hints: &'a dyn Hints,
    follows: &'a Follows,
    arbiter: Arbiter<'a>,
    plan: Plan,
    /// The items of each node, until it is built.
    pending: Vec<Vec<Item>>,
}

fn advanced(items: &[Item]) -> Vec<Item> {
    items.iter().map(|item| Item { dot: item.dot + 1, ..*item }).collect()
}

impl Planner<'_> {
    fn reserve(&mut self, items: Vec<Item>) -> NodeId {
        self.pending.push(items);
        NodeId::new(self.pending.len() - 1)
    }

    fn rest(&self, item: Item) -> &[Symbol] {
        &self.grammar[item.production].rhs[item.dot..]
    }

    fn rule_of(&self, item: Item) -> NonterminalId {
        self.grammar[item.production].lhs
    }

    fn can_end(&self, item: Item) -> bool {
        self.sets.all_nullable(self.rest(item))
    }

    fn beginning_with(&self, items: &[Item], token: TerminalId) -> Option<Item> {
        items
            .iter()
            .copied()
            .find(|&item| self.sets.first_of(self.grammar, self.rest(item)).contains(token))
    }

    fn follow(&self, item: Item) -> &TerminalSet {
        let follow = if self.hints.ends_loop(item.production) {
            &self.follows.outer
        } else {
            self.sets.follow()
        };
        &follow[self.rule_of(item).index()]
    }

    fn node(&mut self, items: &[Item]) -> Node {
        let mut groups: Vec<Vec<Item>> = Vec::new();
        for &item in items {
            let next = self.rest(item).first();
            let shares =
                |other: Item| self.rest(other).first() == next && self.hints.same_call(other, item);
            match groups.iter_mut().find(|group| next.is_some() && shares(group[0])) {
                Some(group) => group.push(item),
                None => groups.push(vec![item]),
            }
        }
        let arms = groups.into_iter().map(|items| self.arm(items)).collect();
        let mut node = Node { arms, default: None, reject: vec![] };
        self.find_first_first_conflicts(&node);
        self.choose_default(&mut node);
        node
    }

    fn arm(&mut self, items: Vec<Item>) -> Arm {
        let mut tokens = TerminalSet::new(self.grammar);
        for &item in &items {
            tokens.union_with(&self.sets.first_of(self.grammar, self.rest(item)));
        }
        let production = items[0].production;
        let has_loop = self.plan.rules[self.rule_of(items[0]).index()].repeat.is_some();
        let step = match self.rest(items[0]).first().copied() {
            None => {
                Step::Finish { production, repeats: has_loop && !self.hints.ends_loop(production) }
            }
            Some(Symbol::Terminal(token)) => {
                Step::Match { token, next: self.reserve(advanced(&items)) }
            }
            Some(Symbol::Nonterminal(rule)) => {
                let is_last = items.len() == 1 && self.rest(items[0]).len() == 1;
                let is_tail = is_last && !has_loop && self.hints.returns_last(production);
                Step::Call { rule, context: 0, is_tail, next: self.reserve(advanced(&items)) }
            }
        };
        Arm { items, tokens, step }
    }

    fn find_first_first_conflicts(&mut self, node: &Node) {
        if node.arms.len() < 2 {
            return;
        }
        let mut owners = vec![None; self.grammar.terminals().len()];
        for arm in &node.arms {
            for token in arm.tokens.iter() {
                let owner: &Arm = owners[token.index()].get_or_insert(arm);
                if !std::ptr::eq(owner, arm)
                    && let [Some(one), Some(other)] =
                        [owner, arm].map(|arm| self.beginning_with(&arm.items, token))
                {
                    self.plan.conflicts.push(Conflict {
                        sort: ConflictSort::FirstFirst,
                        token,
                        ways: [one, other],
                    });
                }
            }
        }
    }

    /// The arm that can end the rule takes the tokens that no other arm wants.
    fn choose_default(&mut self, node: &mut Node) {
        let ending = |(index, arm): (usize, &Arm)| {
            Some((index, *arm.items.iter().find(|&&item| self.can_end(item))?))
        };
        let endings: Vec<(usize, Item)> = node.arms.iter().enumerate().filter_map(ending).collect();
        let Some(&(default, ending)) = endings.first() else { return };
        node.default = Some(default);
        let follow = self.follow(ending).clone();
        for &(_, rival) in &endings[1..] {
            let conflict =
                |token| Conflict { sort: ConflictSort::FirstFollow, token, ways: [ending, rival] };
            self.plan.conflicts.extend(follow.iter().map(conflict));
        }
        for (_, arm) in node.arms.iter_mut().enumerate().filter(|&(index, _)| index != default) {
            for token in arm.tokens.intersection(&follow).iter() {
                let Some(taking) = self.beginning_with(&arm.items, token) else { continue };
                let resolution = self
                    .settle(taking, Choice { token, taking: &arm.items, ending, is_loop: false });
                if resolution != Resolution::Shift {
                    arm.tokens.remove(token);
                }
                if resolution == Resolution::Error {
                    node.reject.push(token);
                }
            }
        }
    }

    /// Records a choice as settled or as a conflict, with `taking` to show for its arm.
    fn settle(&mut self, taking: Item, choice: Choice<'_>) -> Resolution {
        let (resolution, Choice { token, ending, .. }) = (self.arbiter.settle(choice), choice);
        let list =
            if resolution.is_some() { &mut self.plan.settled } else { &mut self.plan.conflicts };
        list.push(Conflict { sort: ConflictSort::FirstFollow, token, ways: [taking, ending] });
        resolution.unwrap_or(Resolution::Shift)
    }

    /// Decides, for a call of a rule with a loop, which of the loop's tokens are the caller's.
    fn choose_context(&mut self, node: usize, arm: usize) {
        let call = &self.plan.nodes[node].arms[arm];
        let Step::Call { rule, is_tail, next, .. } = call.step else { return };
        let Some(repeat) = self.plan.rules[rule.index()].repeat else { return };
        let after = advanced(&call.items);
        let ending = after.iter().copied().find(|&item| self.can_end(item));
        let mut context = Context::default();
        for iteration in self.plan[repeat].arms.clone() {
            for token in iteration.tokens.iter() {
                let Some(taking) = self.beginning_with(&iteration.items, token) else { continue };
                if let Some(rival) = self.beginning_with(&after, token) {
                    // An LR parser would follow both ways at once, so `greedy` has no say.
                    let ways = [taking, rival];
                    self.plan.conflicts.push(Conflict {
                        sort: ConflictSort::FirstFollow,
                        token,
                        ways,
                    });
                } else if let Some(ending) =
                    ending.filter(|&item| self.follow(item).contains(token))
                {
                    let choice = Choice { token, taking: &iteration.items, ending, is_loop: true };
                    match self.settle(taking, choice) {
                        Resolution::Shift => {}
                        Resolution::Reduce => context.stop.push(token),
                        Resolution::Error => context.reject.push(token),
                    }
                }
            }
        }
        let contexts = &mut self.plan.rules[rule.index()].contexts;
        let known = contexts.iter().position(|known| *known == context);
        let context = known.unwrap_or_else(|| {
            contexts.push(context);
            contexts.len() - 1
        });
        self.plan.nodes[node].arms[arm].step = Step::Call { rule, context, is_tail, next };
    }
}
