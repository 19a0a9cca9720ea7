//! Ways in which a nonterminal comes back to itself without reading a token.

use crate::{Grammar, Item, NonterminalId, Sets, Symbol};

/// A chain of items, each with its dot before the next one's left side, that ends where it began.
pub type Cycle = Vec<Item>;

/// Finds a nonterminal that derives itself and nothing else, which gives some sentence infinitely
/// many trees.
pub fn self_derivation(grammar: &Grammar, sets: &Sets) -> Option<Cycle> {
    find(grammar, sets, |item| sets.all_nullable(&grammar[item.production].rhs[item.dot + 1..]))
}

/// Finds left recursion that no loop can replace: through other rules, or behind an empty prefix.
pub fn indirect_left_recursion(grammar: &Grammar, sets: &Sets) -> Option<Cycle> {
    find(grammar, sets, |item| !is_direct_left_recursion(grammar, item))
}

/// Whether `item` stands at the start of a production that begins with its own left side.
pub fn is_direct_left_recursion(grammar: &Grammar, item: Item) -> bool {
    let production = &grammar[item.production];
    item.dot == 0 && production.rhs.first() == Some(&Symbol::Nonterminal(production.lhs))
}

/// For each nonterminal, the items of its productions with only nullable symbols before the dot and
/// a nonterminal after it, with that nonterminal's index.
pub fn left_corners(grammar: &Grammar, sets: &Sets) -> Vec<Vec<(Item, usize)>> {
    let mut corners = vec![Vec::new(); grammar.nonterminals().len()];
    for production in grammar.production_ids() {
        for (dot, &symbol) in grammar[production].rhs.iter().enumerate() {
            let Symbol::Nonterminal(corner) = symbol else { break };
            corners[grammar[production].lhs.index()]
                .push((Item { production, dot }, corner.index()));
            if !sets.nullable()[corner.index()] {
                break;
            }
        }
    }
    corners
}

/// For each nonterminal, whether something that `rule` derives in one step or more begins with it.
pub(crate) fn left_corner_closure(
    grammar: &Grammar,
    sets: &Sets,
    rule: NonterminalId,
) -> Vec<bool> {
    let (mut corners, mut pending) = (vec![false; grammar.nonterminals().len()], vec![rule]);
    while let Some(rule) = pending.pop() {
        for &production in &grammar[rule].productions {
            for &symbol in &grammar[production].rhs {
                let Symbol::Nonterminal(corner) = symbol else { break };
                if !std::mem::replace(&mut corners[corner.index()], true) {
                    pending.push(corner);
                }
                if !sets.nullable()[corner.index()] {
                    break;
                }
            }
        }
    }
    corners
}

fn find(grammar: &Grammar, sets: &Sets, counts: impl Fn(Item) -> bool) -> Option<Cycle> {
    let mut edges = left_corners(grammar, sets);
    edges.iter_mut().for_each(|edges| edges.retain(|edge| counts(edge.0)));
    let successors: Vec<Vec<usize>> =
        edges.iter().map(|out| out.iter().map(|e| e.1).collect()).collect();
    let component = components(&successors);
    let within = |from: usize| edges[from].iter().find(|edge| component[edge.1] == component[from]);
    let mut node = (0..edges.len()).find(|&node| within(node).is_some())?;
    // Any walk that stays inside a component runs into itself.
    let (mut walk, mut position) = (Vec::new(), vec![None; edges.len()]);
    loop {
        if let Some(first) = position[node].replace(walk.len()) {
            return Some(walk.split_off(first));
        }
        let &(item, next) = within(node)?;
        walk.push(item);
        node = next;
    }
}

/// Numbers the strongly connected components of a graph, without recursion (Tarjan, 1972).
pub fn components(successors: &[Vec<usize>]) -> Vec<usize> {
    const NONE: usize = usize::MAX;
    let count = successors.len();
    let (mut component, mut order, mut low) =
        (vec![NONE; count], vec![NONE; count], vec![0; count]);
    let (mut open, mut visited) = (Vec::new(), 0);
    for root in 0..count {
        let mut path = if order[root] == NONE { vec![(root, 0)] } else { continue };
        while let Some((node, edge)) = path.pop() {
            if edge == 0 {
                (order[node], low[node]) = (visited, visited);
                visited += 1;
                open.push(node);
            }
            if let Some(&next) = successors[node].get(edge) {
                path.push((node, edge + 1));
                if order[next] == NONE {
                    path.push((next, 0));
                } else if component[next] == NONE {
                    low[node] = low[node].min(order[next]);
                }
            } else if low[node] == order[node] {
                while let Some(member) = open.pop() {
                    component[member] = node;
                    if member == node {
                        break;
                    }
                }
            } else if let Some(&(parent, _)) = path.last() {
                low[parent] = low[parent].min(low[node]);
            }
        }
    }
    component
}
