//! A finished parse: its two derivations, and its translation.

use super::pushdown::{StackSymbol, translation};
use crate::read::Output;
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol};

/// Which nonterminal each step of a derivation replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first, as a top-down parser does.
    Leftmost,
    /// The last: a shift-reduce parser finds this derivation backwards.
    Rightmost,
}

/// A parse tree without its tokens. Nothing here recurses, so it may be of any depth.
///
/// ```
/// use grammar_tools::interpret::{Derivation, Order};
/// use grammar_core::{Grammar, ProductionId};
///
/// let grammar = Grammar::from_rules(&[("S", "A B"), ("A", "a"), ("B", "b")]);
/// let derivation = Derivation::new(&grammar, [1, 2, 0].map(ProductionId).into()).unwrap();
/// assert_eq!(derivation.productions(Order::Leftmost), [0, 1, 2].map(ProductionId));
/// assert_eq!(derivation.productions(Order::Rightmost), [0, 2, 1].map(ProductionId));
/// ```
#[derive(Clone, Debug)]
pub struct Derivation<'a> {
    grammar: &'a Grammar,
    /// Children come before their parent.
    nodes: Vec<ProductionId>,
    /// For each node, where the nodes below it begin.
    first: Vec<usize>,
}

impl<'a> Derivation<'a> {
    /// From productions in the order in which a parser completes them, if they make one tree.
    pub fn new(grammar: &'a Grammar, reductions: Vec<ProductionId>) -> Option<Self> {
        let (mut first, mut roots) = (Vec::with_capacity(reductions.len()), Vec::<usize>::new());
        for (node, &production) in reductions.iter().enumerate() {
            let mut begins = node;
            for &symbol in grammar[production].rhs.iter().rev() {
                if let Symbol::Nonterminal(rule) = symbol {
                    begins = first[roots.pop().filter(|&c| grammar[reductions[c]].lhs == rule)?];
                }
            }
            first.push(begins);
            roots.push(node);
        }
        (roots.len() == 1).then_some(Self { grammar, nodes: reductions, first })
    }

    /// The nodes just below `node`, last first.
    fn children(&self, node: usize) -> impl Iterator<Item = usize> {
        let before = move |at: usize| (at > self.first[node]).then(|| at - 1);
        std::iter::successors(before(node), move |&child| before(self.first[child]))
    }

    /// The production of each step.
    pub fn productions(&self, order: Order) -> Vec<ProductionId> {
        if order == Order::Rightmost {
            return self.nodes.iter().rev().copied().collect();
        }
        let (mut productions, mut pending) = (Vec::new(), vec![self.nodes.len() - 1]);
        while let Some(node) = pending.pop() {
            productions.push(self.nodes[node]);
            pending.extend(self.children(node));
        }
        productions
    }

    /// Each step's production, with the sentential form after it.
    pub fn forms(&self, order: Order) -> impl Iterator<Item = (ProductionId, Vec<Symbol>)> {
        let mut form = vec![Symbol::Nonterminal(self.root())];
        self.productions(order).into_iter().filter_map(move |production| {
            let replaceable = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(_));
            let at = match order {
                Order::Leftmost => form.iter().position(replaceable),
                Order::Rightmost => form.iter().rposition(replaceable),
            }?;
            form.splice(at..=at, self.grammar[production].rhs.iter().copied());
            Some((production, form.clone()))
        })
    }

    /// The tree in pre-order, each node with its depth. Action symbols are leaves among the
    /// terminals, so their words, in this order, are the translation of the sentence.
    pub fn outline<'o>(&self, outputs: &'o [Vec<Output>]) -> Vec<(usize, StackSymbol<'o>)> {
        let mut productions = self.productions(Order::Leftmost).into_iter();
        let root = StackSymbol::Symbol(Symbol::Nonterminal(self.root()));
        let (mut nodes, mut pending) = (Vec::new(), vec![(0, root)]);
        while let Some((depth, node)) = pending.pop() {
            nodes.push((depth, node));
            if let StackSymbol::Symbol(Symbol::Nonterminal(_)) = node
                && let Some(production) = productions.next()
            {
                let children = translation(self.grammar, outputs, production);
                pending.extend(children.into_iter().rev().map(|child| (depth + 1, child)));
            }
        }
        nodes
    }

    /// The nonterminal that derives the sentence.
    pub fn root(&self) -> NonterminalId {
        self.grammar[self.nodes[self.nodes.len() - 1]].lhs
    }
}
