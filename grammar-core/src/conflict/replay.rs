//! Builds the trees that a search has found.

use super::costs::{Costs, LeadingTrees};
use super::draw::SketchStep;
use super::example::{Witness, WitnessNode, WitnessTree};
use super::search::{Move, Solution};
use crate::grammar::Role;
use crate::{Item, ProductionId, Symbol, TerminalId};
use std::collections::VecDeque;
use std::ops::Range;

/// A few rules can force a tree of any size, even for the empty string.
const MOST_NODES: usize = 100_000;

/// A node of a tree in the making. With no production, it stands for its cheapest tree.
struct Draft {
    symbol: Symbol,
    production: Option<ProductionId>,
    children: Vec<usize>,
}

struct Builder<'a> {
    costs: &'a Costs,
    /// The first is that of the conflict's item.
    drafts: Vec<Draft>,
    top: usize,
    pending: VecDeque<usize>,
}

/// One side of what was found. `None` if its tree is too large.
pub(super) fn witness(
    costs: &Costs,
    leading: &LeadingTrees,
    found: &Solution,
    side: usize,
) -> Option<Witness> {
    let item = found.seed.items[side];
    let mut builder = Builder { costs, drafts: Vec::new(), top: 0, pending: VecDeque::new() };
    let children = builder.open(item.production);
    builder.pending.extend(children.skip(item.dot));
    if found.seed.nested && side == 0 {
        let caller = found.seed.items[1];
        builder.enclose(Item { dot: caller.dot - 1, ..caller });
    }
    for &step in &found.moves {
        match step {
            Move::DeriveShortest(sides) if sides.contains(&side) => _ = builder.pending.pop_front(),
            Move::DeriveToken(sides) if sides.contains(&side) => builder.derive_token(leading)?,
            Move::Enclose(sides, item) if sides.contains(&side) => builder.enclose(item),
            Move::Expand(chosen, production) if chosen == side => {
                let front = builder.pending.pop_front()?;
                let children = builder.expand(front, production);
                children.rev().for_each(|child| builder.pending.push_front(child));
            }
            _ => {}
        }
    }
    // The drawing starts where the sides meet, or at the nearest rule above that.
    let mut drawn = builder.top;
    for &item in &found.context {
        builder.enclose(item);
        if builder.role(builder.drafts[drawn].symbol) != Some(Role::Rule) {
            drawn = builder.top;
        }
    }
    builder.walk(drawn, item.dot)
}

/// What is left to do in a walk round the tree.
enum Visit {
    Node { draft: Option<usize>, symbol: Symbol, depth: usize, drawn: bool },
    Mark(SketchStep),
}

impl Builder<'_> {
    fn role(&self, symbol: Symbol) -> Option<Role> {
        match symbol {
            Symbol::Nonterminal(rule) => Some(self.costs.grammar[rule].role),
            Symbol::Terminal(_) => None,
        }
    }

    fn add(&mut self, symbol: Symbol) {
        self.drafts.push(Draft { symbol, production: None, children: Vec::new() });
    }

    fn expand(&mut self, draft: usize, production: ProductionId) -> Range<usize> {
        let (first, costs) = (self.drafts.len(), self.costs);
        costs.grammar[production].rhs.iter().for_each(|&symbol| self.add(symbol));
        let children = first..self.drafts.len();
        self.drafts[draft].production = Some(production);
        self.drafts[draft].children = children.clone().collect();
        children
    }

    /// Makes a new top node, and returns its children.
    fn open(&mut self, production: ProductionId) -> Range<usize> {
        self.top = self.drafts.len();
        self.add(Symbol::Nonterminal(self.costs.grammar[production].lhs));
        self.expand(self.top, production)
    }

    fn enclose(&mut self, item: Item) {
        let inner = self.top;
        let children = self.open(item.production);
        self.drafts[self.top].children[item.dot] = inner;
        self.pending.extend(children.skip(item.dot + 1));
    }

    fn derive_token(&mut self, leading: &LeadingTrees) -> Option<()> {
        let mut draft = self.pending.pop_front()?;
        while let Symbol::Nonterminal(rule) = self.drafts[draft].symbol {
            let item = leading[rule.index()]?.item;
            draft = self.expand(draft, item.production).start + item.dot;
        }
        Some(())
    }

    /// Fills in the cheapest trees, and sketches what is under the draft `sketched`.
    fn walk(&self, sketched: usize, dot: usize) -> Option<Witness> {
        let costs = self.costs;
        let (mut nodes, mut sentence, mut sketch) = (Vec::new(), Vec::new(), Vec::new());
        let mut point = None;
        let symbol = self.drafts[self.top].symbol;
        let mut visits =
            vec![Visit::Node { draft: Some(self.top), symbol, depth: 0, drawn: false }];
        while let Some(visit) = visits.pop() {
            let (index, symbol, depth, drawn) = match visit {
                Visit::Node { draft, symbol, depth, drawn } => {
                    (draft, symbol, depth, drawn || draft == Some(sketched))
                }
                Visit::Mark(step) => {
                    point = point.or((step == SketchStep::Point).then_some(sentence.len()));
                    sketch.push(step);
                    continue;
                }
            };
            let rule = match symbol {
                Symbol::Terminal(TerminalId::END) => continue,
                Symbol::Nonterminal(rule) => rule,
                Symbol::Terminal(token) => {
                    nodes.push(WitnessNode { symbol, production: None, depth: depth - 1 });
                    sentence.push(token);
                    sketch.extend(drawn.then_some(SketchStep::Leaf(symbol)));
                    continue;
                }
            };
            let draft = index.map(|index| &self.drafts[index]).filter(|d| d.production.is_some());
            let production =
                draft.map_or(costs.shortest.production(rule), |draft| draft.production)?;
            if rule != costs.root {
                nodes.push(WitnessNode { symbol, production: Some(production), depth: depth - 1 });
            }
            let role = costs.grammar[rule].role;
            // An empty rule is worth showing only between the point and the token.
            let derives_empty = draft.is_none() && costs.nullable(symbol);
            match role {
                _ if !drawn => {}
                Role::Helper => {}
                Role::Rule if derives_empty && point != Some(sentence.len()) => {}
                Role::Rule if derives_empty || draft.is_some() => {
                    sketch.push(SketchStep::Open(rule));
                    visits.push(Visit::Mark(SketchStep::Close));
                }
                Role::Rule | Role::Marker => sketch.push(SketchStep::Leaf(symbol)),
            }
            let drawn = drawn && (draft.is_some() || role == Role::Helper);
            let rhs = &costs.grammar[production].rhs;
            for at in (0..=rhs.len()).rev() {
                if let Some(&symbol) = rhs.get(at) {
                    let draft = draft.map(|draft| draft.children[at]);
                    visits.push(Visit::Node { draft, symbol, depth: depth + 1, drawn });
                }
                if index == Some(0) && at == dot {
                    visits.push(Visit::Mark(SketchStep::Point));
                }
            }
            if nodes.len() > MOST_NODES {
                return None;
            }
        }
        Some(Witness { sentence, point: point?, tree: WitnessTree { nodes }, sketch })
    }
}
