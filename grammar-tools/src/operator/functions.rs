//! Precedence functions, as longest paths: Martin, "Boolean Matrix Methods for the Detection of
//! Simple Precedence Grammars", 1968, and Aho, Sethi and Ullman, section 4.6.

use super::relations::{Relation, Relations};
use grammar_core::{Grammar, TerminalId};
use std::collections::VecDeque;

/// Two numbers for each terminal, such that `f[a]` compares with `g[b]` as `a` relates to `b`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Functions {
    /// By terminal on the stack.
    pub f: Vec<u32>,
    /// By terminal in the input.
    pub g: Vec<u32>,
}

/// One of the numbers that are sought.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// `f` of a terminal.
    F(TerminalId),
    /// `g` of a terminal.
    G(TerminalId),
}

impl Value {
    /// Its node in the graph, where the two values of each terminal are side by side.
    fn node(self) -> usize {
        match self {
            Self::F(terminal) => 2 * terminal.index(),
            Self::G(terminal) => 2 * terminal.index() + 1,
        }
    }

    fn of_node(node: usize) -> Self {
        let terminal = TerminalId::new(node / 2);
        if node == Self::F(terminal).node() { Self::F(terminal) } else { Self::G(terminal) }
    }
}

/// A chain of comparisons by which a value would exceed itself, so that no functions exist.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    /// Each value, and whether it is greater than or equal to the next. The first follows the last.
    pub links: Vec<(Value, Relation)>,
}

impl Cycle {
    /// The chain, as `f(a) > g(b) = f(c) > g(d) > f(a)`.
    pub fn describe(&self, grammar: &Grammar) -> String {
        let name = |value| match value {
            Value::F(terminal) => format!("f({})", grammar[terminal].name),
            Value::G(terminal) => format!("g({})", grammar[terminal].name),
        };
        let links = self.links.iter().map(|link| format!("{} {} ", name(link.0), link.1.sign()));
        links.chain(self.links.first().map(|link| name(link.0))).collect()
    }
}

/// For the node of each [`Value`], those that it must exceed or equal.
type Graph = Vec<Vec<(usize, Relation)>>;

impl Functions {
    /// The least functions that fit the table.
    pub fn new(relations: &Relations) -> Result<Self, Cycle> {
        let mut graph: Graph = vec![Vec::new(); 2 * relations.terminal_count()];
        for (row, relation, column) in relations.entries() {
            let (f, g) = (Value::F(row).node(), Value::G(column).node());
            match relation {
                Relation::Less => graph[g].push((f, Relation::Greater)),
                Relation::Greater => graph[f].push((g, Relation::Greater)),
                Relation::Equal => {
                    graph[f].push((g, Relation::Equal));
                    graph[g].push((f, Relation::Equal));
                }
            }
        }
        let heights = longest_paths(&graph).map_err(|edge| shortest_cycle(&graph, edge))?;
        let (f, g) = heights.chunks(2).map(|pair| (pair[0], pair[1])).unzip();
        Ok(Self { f, g })
    }
}

/// For each node, the first of the nodes that it must equal.
fn groups(graph: &Graph) -> Vec<usize> {
    let mut group = vec![usize::MAX; graph.len()];
    for leader in 0..graph.len() {
        let mut pending = vec![leader];
        while let Some(node) = pending.pop() {
            if group[node] == usize::MAX {
                group[node] = leader;
                let equals = graph[node].iter().filter(|edge| edge.1 == Relation::Equal);
                pending.extend(equals.map(|edge| edge.0));
            }
        }
    }
    group
}

/// The length of the longest path from each node, or a strict edge that lies on a cycle.
fn longest_paths(graph: &Graph) -> Result<Vec<u32>, (usize, usize)> {
    let group = groups(graph);
    let mut edges = vec![Vec::new(); graph.len()];
    for (from, targets) in graph.iter().enumerate() {
        let strict = targets.iter().filter(|edge| edge.1 == Relation::Greater);
        edges[group[from]].extend(strict.map(|edge| (from, edge.0)));
    }
    let (mut height, mut open) = (vec![0; graph.len()], vec![false; graph.len()]);
    for root in 0..graph.len() {
        let mut path = vec![root];
        while let Some(&node) = path.last() {
            open[node] = true;
            let Some(&(from, to)) = edges[node].last() else {
                open[node] = false;
                path.pop();
                continue;
            };
            if open[group[to]] {
                return Err((from, to));
            } else if edges[group[to]].is_empty() {
                height[node] = height[node].max(height[group[to]] + 1);
                edges[node].pop();
            } else {
                path.push(group[to]);
            }
        }
    }
    Ok(group.iter().map(|&leader| height[leader]).collect())
}

fn shortest_cycle(graph: &Graph, (from, to): (usize, usize)) -> Cycle {
    let mut reached_by = vec![None; graph.len()];
    reached_by[to] = Some((from, Relation::Greater));
    let mut pending = VecDeque::from([to]);
    while let Some(node) = pending.pop_front() {
        for &(next, relation) in &graph[node] {
            if reached_by[next].is_none() {
                reached_by[next] = Some((node, relation));
                pending.push_back(next);
            }
        }
    }
    let (mut links, mut node) = (Vec::new(), from);
    while let Some((previous, relation)) = reached_by[node] {
        links.push((Value::of_node(previous), relation));
        node = previous;
        if node == from {
            break;
        }
    }
    links.reverse();
    Cycle { links }
}
