//! The dependency graph of a production.
//!
//! D. E. Knuth, "Semantics of Context-Free Languages", Mathematical Systems Theory 2, 1968.

use crate::{Loc, NonterminalId, id};
use std::collections::BTreeMap;

id! {
    /// Numbers the tasks of a production. Of those that are ready, the lowest goes first.
    pub TaskId
}

/// A nonterminal of an attribute grammar. Its attributes of each sort are numbered from 0.
#[derive(Clone, Debug)]
pub struct Rule {
    /// How many attributes it is given.
    pub inherited: usize,
    /// How many it gives.
    pub synthesized: usize,
    /// The graph of each production.
    pub productions: Vec<DependencyGraph>,
}

/// Something that a production must do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Task {
    /// Run in one piece, once all that it needs is ready. A child that is never entered twice can
    /// be such a task too.
    Compute,
    /// Visit a child of this rule, as often as its attributes call for.
    Visit(NonterminalId),
}

/// An attribute, as one production sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Occurrence {
    /// An inherited attribute of the left side.
    Inherited(usize),
    /// An inherited attribute of the child of a [`Task::Visit`].
    Argument(TaskId, usize),
    /// A synthesized attribute of such a child.
    Result(TaskId, usize),
    /// All that a [`Task::Compute`] defines.
    Computed(TaskId),
    /// A synthesized attribute of the left side.
    Synthesized(usize),
}

/// An edge of a [`DependencyGraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dependency {
    /// The attribute that must wait.
    pub of: Occurrence,
    /// The one that it waits for.
    pub on: Occurrence,
    /// Where the one uses the other.
    pub loc: Loc,
}

/// The tasks of a production, and what each attribute that it defines is computed from.
#[derive(Clone, Debug, Default)]
pub struct DependencyGraph {
    tasks: Vec<Task>,
    dependencies: BTreeMap<Occurrence, Vec<Dependency>>,
}

impl DependencyGraph {
    /// Adds a task, which yields to those that were added before it.
    pub fn add_task(&mut self, task: Task) -> TaskId {
        self.tasks.push(task);
        TaskId::new(self.tasks.len() - 1)
    }

    /// Records that `of` needs `on`.
    pub fn add(&mut self, of: Occurrence, on: Occurrence, loc: Loc) {
        self.dependencies.entry(of).or_default().push(Dependency { of, on, loc });
    }

    /// The tasks, in order.
    pub fn tasks(&self) -> impl Iterator<Item = (TaskId, Task)> {
        self.tasks.iter().enumerate().map(|(index, &task)| (TaskId::new(index), task))
    }

    /// The rule of the child that a task visits, if it does.
    pub fn child(&self, task: TaskId) -> Option<NonterminalId> {
        match self.tasks[task.index()] {
            Task::Compute => None,
            Task::Visit(rule) => Some(rule),
        }
    }

    /// What an attribute needs directly. For those that the parent or a child defines, that is nothing.
    pub fn dependencies(&self, of: Occurrence) -> &[Dependency] {
        self.dependencies.get(&of).map_or(&[], Vec::as_slice)
    }
}
