//! What the user calls the vertices of a dependency graph.

use super::graph::Graphs;
use crate::ast::ItemKind;
use crate::resolve::tree::{Node, Symbols};
use crate::rust::bindings::Pattern;
use crate::scheme::{Action, Op, OpKind, Output, Scheme, Step, Var};
use crate::types::TypeId;
use grammar_core::attributes::{DependencyGraph, Occurrence, TaskId};
use grammar_core::{NonterminalId, Symbol};
use std::fmt;
use std::rc::Rc;

/// An attribute as an alternative sees it. An `item` is known by its binding, if it has one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Label {
    /// One that the rule is given.
    Inherited(Rc<str>),
    /// One that it gives. A plain value has the rule's own name.
    Synthesized(Rc<str>),
    /// One that an item with named attributes is given.
    Argument {
        /// The item.
        item: String,
        /// The attribute.
        name: Rc<str>,
    },
    /// One that such an item gives.
    Result {
        /// The item.
        item: String,
        /// The attribute.
        name: Rc<str>,
    },
    /// Any other item as it is written, which runs whole.
    Item(String),
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Inherited(name) | Self::Synthesized(name) => f.write_str(name),
            Self::Argument { item, name } => write!(f, "{item}[{name}]"),
            Self::Result { item, name } => write!(f, "{item}.{name}"),
            Self::Item(item) => f.write_str(item),
        }
    }
}

/// A production of a scheme.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Place {
    pub rule: NonterminalId,
    pub production: usize,
}

/// A scheme that is yet to be scheduled, with the rules that it was lowered from.
pub(super) struct Labels<'a> {
    pub scheme: &'a Scheme,
    pub graphs: &'a Graphs,
    pub symbols: Symbols<'a>,
    pub actions: &'a [Action],
}

impl Labels<'_> {
    pub fn graph(&self, at: Place) -> &DependencyGraph {
        &self.graphs.rules[at.rule.index()].productions[at.production]
    }

    fn steps(&self, at: Place, task: TaskId) -> &[Step] {
        let steps = self.graphs.tasks[at.rule.index()][at.production][task.index()].clone();
        &self.scheme[at.rule].productions[at.production].steps[steps]
    }

    /// The item that a task visits, in one of the user's own rules.
    fn item(&self, at: Place, task: TaskId) -> Option<&Node> {
        let index = self.steps(at, task).iter().find_map(Step::symbol)?;
        let items = &self.symbols.instances.get(at.rule.index())?.alternatives[at.production].items;
        items.iter().filter(|item| item.is_symbol()).nth(index)
    }

    /// The binding of the item that a task visits, or else the item without its arguments.
    pub fn item_name(&self, at: Place, task: TaskId) -> Option<String> {
        let item = self.item(at, task)?;
        Some(match (&item.binding, &item.kind) {
            (Some(Pattern::Name { name, .. }), _) => name.text.to_string(),
            (_, ItemKind::Leaf(leaf)) => self.scheme[leaf.symbol.nonterminal()?].name.to_string(),
            _ => self.symbols.describe(item),
        })
    }

    /// `None` for all that is in a helper, and for the computations between two attributes.
    pub fn of(&self, at: Place, occurrence: Occurrence) -> Option<Label> {
        let rule = Some(&self.scheme[at.rule]).filter(|rule| !rule.form.is_helper())?;
        let child = |task| self.graph(at).child(task);
        Some(match occurrence {
            Occurrence::Inherited(index) => Label::Inherited(rule.params[index].name.text.clone()),
            Occurrence::Synthesized(index) => Label::Synthesized(match rule.named.get(index) {
                Some(named) => named.name.text.clone(),
                None => (rule.result != TypeId::UNIT).then(|| rule.name.clone())?,
            }),
            Occurrence::Argument(task, index) => {
                let name = Some(self.parameter(child(task)?, index)).filter(|it| !it.is_empty())?;
                Label::Argument { item: self.item_name(at, task)?, name }
            }
            Occurrence::Result(task, index) => {
                let name = self.scheme[child(task)?].named[index].name.text.clone();
                Label::Result { item: self.item_name(at, task)?, name }
            }
            Occurrence::Computed(task) => Label::Item(match self.item(at, task) {
                Some(item) => self.symbols.describe(item),
                None => self.is_action_symbol(self.steps(at, task)).then(|| "{..}".into())?,
            }),
        })
    }

    /// Whether a task does no more than read a token.
    pub fn is_token(&self, at: Place, task: TaskId) -> bool {
        let kind = self.item(at, task).map(|item| &item.kind);
        matches!(kind, Some(ItemKind::Leaf(leaf)) if matches!(leaf.symbol, Symbol::Terminal(_)))
    }

    fn is_action_symbol(&self, steps: &[Step]) -> bool {
        steps.iter().any(|step| match step {
            Step::Run(Op { kind: OpKind::Action(id), .. }) => {
                matches!(self.actions[id.index()].output, Output::Lets(_))
            }
            _ => false,
        })
    }

    /// The name of an inherited attribute. A helper's has that of the first one that it is passed to.
    fn parameter(&self, rule: NonterminalId, index: usize) -> Rc<str> {
        let productions = self.scheme[rule].productions.iter();
        let passed_on =
            productions.filter(|_| self.scheme[rule].form.is_helper()).find_map(|production| {
                production.steps.iter().find_map(|step| {
                    let callee = production.symbols[step.symbol()?]
                        .nonterminal()
                        .filter(|&it| it != rule)?;
                    let at =
                        step.arguments().iter().position(|it| it.value.var == Var::Param(index))?;
                    Some(self.parameter(callee, at))
                })
            });
        passed_on.unwrap_or_else(|| self.scheme[rule].params[index].name.text.clone())
    }
}
