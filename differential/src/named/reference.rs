//! The plain definitions: evaluation on demand over a tree, and strong non-circularity by closure.

use super::generate::Tree;
use super::model::{Alternative, Code, Grammar, Item, Repeat, Variable};
use super::probe::hash;
use std::collections::{BTreeMap, BTreeSet};

/// What a parse gives.
#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub value: u64,
    /// The value of each action that ran.
    pub actions: Vec<u64>,
}

/// A piece of code in an alternative.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Site {
    Argument { item: usize, attribute: usize },
    Let(usize),
    Result(usize),
}

/// Each piece of code in an alternative.
fn sites(alternative: &Alternative) -> BTreeMap<Site, &Code> {
    let mut sites: BTreeMap<_, _> = (0..).map(Site::Result).zip(&alternative.results).collect();
    for (item, written) in alternative.items.iter().enumerate() {
        match written {
            Item::Let(code) => _ = sites.insert(Site::Let(item), code),
            Item::Call { arguments, .. } => {
                sites.extend(
                    (0..).map(|attribute| Site::Argument { item, attribute }).zip(arguments),
                );
            }
        }
    }
    sites
}

/// Computes every attribute of a tree, with its actions in sorted order. `None` if one needs itself.
pub fn evaluate(grammar: &Grammar, tree: &Tree) -> Option<Outcome> {
    let mut evaluator = Evaluator { grammar, tree, values: BTreeMap::new(), actions: Vec::new() };
    for node in 0..tree.nodes.len() {
        for site in sites(evaluator.alternative(node)).into_keys() {
            evaluator.demand(node, site)?;
        }
    }
    let value = evaluator.demand(0, Site::Result(0))?;
    evaluator.actions.sort_unstable();
    Some(Outcome { value, actions: evaluator.actions })
}

struct Evaluator<'a> {
    grammar: &'a Grammar,
    tree: &'a Tree,
    /// By node and site. `None` while it is being computed.
    values: BTreeMap<(usize, Site), Option<u64>>,
    actions: Vec<u64>,
}

impl<'a> Evaluator<'a> {
    fn alternative(&self, node: usize) -> &'a Alternative {
        let node = &self.tree.nodes[node];
        &self.grammar.rules[node.rule].alternatives[node.alternative]
    }

    fn demand(&mut self, node: usize, site: Site) -> Option<u64> {
        if let Some(&known) = self.values.get(&(node, site)) {
            return known;
        }
        self.values.insert((node, site), None);
        let rule = &self.grammar.rules[self.tree.nodes[node].rule];
        if rule.named == 0 {
            for attribute in 0..rule.inherited {
                self.read(node, Variable::Inherited(attribute))?;
            }
        }
        let code = sites(self.alternative(node))[&site];
        let inputs: Vec<u64> =
            code.inputs().iter().map(|&it| self.read(node, it)).collect::<Option<_>>()?;
        let value = match *code {
            Code::Bare(_) => inputs[0],
            Code::Act { number, .. } => {
                self.actions.push(hash(number, &inputs));
                hash(number, &inputs)
            }
        };
        self.values.insert((node, site), Some(value));
        Some(value)
    }

    fn read(&mut self, node: usize, variable: Variable) -> Option<u64> {
        match variable {
            Variable::Inherited(attribute) => {
                let (parent, item) =
                    self.tree.nodes[node].parent.expect("the root inherits nothing");
                self.demand(parent, Site::Argument { item, attribute })
            }
            Variable::Of { item, attribute } => {
                let Item::Call { repeat, .. } = self.alternative(node).items[item] else {
                    return self.demand(node, Site::Let(item));
                };
                let children = self.tree.nodes[node].children[item].iter();
                let values = children.map(|&child| self.demand(child, Site::Result(attribute)));
                let values: Vec<u64> = values.collect::<Option<_>>()?;
                Some(if repeat == Repeat::Once { values[0] } else { hash(0, &values) })
            }
        }
    }
}

/// By rule and synthesized attribute: the inherited ones that it may need.
type Needs = Vec<Vec<BTreeSet<usize>>>;

pub fn is_strongly_non_circular(grammar: &Grammar) -> bool {
    let at_first = |rule: &super::model::Rule| match rule.named {
        0 => vec![(0..rule.inherited).collect()],
        named => vec![BTreeSet::new(); named],
    };
    let mut needs: Needs = grammar.rules.iter().map(at_first).collect();
    loop {
        let before = needs.clone();
        for (index, rule) in grammar.rules.iter().enumerate() {
            for alternative in &rule.alternatives {
                for site in sites(alternative).into_keys() {
                    let (reached, inherited) = closure(alternative, site, &before);
                    if reached.contains(&site) {
                        return false;
                    } else if let Site::Result(attribute) = site {
                        needs[index][attribute].extend(inherited);
                    }
                }
            }
        }
        if needs == before {
            return true;
        }
    }
}

/// The sites and the inherited attributes that a site needs, directly or not.
fn closure(
    alternative: &Alternative,
    site: Site,
    needs: &Needs,
) -> (BTreeSet<Site>, BTreeSet<usize>) {
    let (mut reached, mut inherited, mut pending) = (BTreeSet::new(), BTreeSet::new(), vec![site]);
    while let Some(site) = pending.pop() {
        for &input in sites(alternative)[&site].inputs() {
            let next: Vec<Site> = match input {
                Variable::Inherited(attribute) => {
                    inherited.insert(attribute);
                    continue;
                }
                Variable::Of { item, attribute } => match alternative.items[item] {
                    Item::Let(_) => vec![Site::Let(item)],
                    Item::Call { rule, .. } => needs[rule][attribute]
                        .iter()
                        .map(|&attribute| Site::Argument { item, attribute })
                        .collect(),
                },
            };
            pending.extend(next.into_iter().filter(|&site| reached.insert(site)));
        }
    }
    (reached, inherited)
}
