//! What a production does: it visits its symbols, and computes.

use super::{ActionId, Attribute, Site};
use crate::types::TypeId;
use grammar_core::attributes::{self, Order};
use grammar_core::{Loc, TerminalId};
use std::rc::Rc;

/// A value within one production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Var {
    /// An inherited attribute.
    Param(usize),
    /// The value of a symbol.
    Value(usize),
    /// The gap before a symbol, or after the last. It is always at hand, and never stored.
    Boundary(usize),
    /// What an [`Op`] computed.
    Local(usize),
}

/// One use of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// The variable.
    pub var: Var,
    /// Where it is used.
    pub loc: Loc,
    /// Where it is used next, once the production has been laid out.
    pub next: Option<Loc>,
}

impl Use {
    pub(crate) fn new(var: Var, loc: Loc) -> Self {
        Self { var, loc, next: None }
    }
}

/// Something that a production does.
#[derive(Clone, Debug)]
pub enum Step {
    /// Parse or evaluate the symbol at this index, with these inherited attributes.
    Visit(usize, Vec<Argument>),
    /// Make one of the visits to a symbol that has named attributes. Before a scheme is laid out,
    /// each becomes a `Visit` to a rule of its own.
    Partial(PartialVisit),
    /// Compute.
    Run(Op),
}

/// One visit to a symbol that has named attributes.
#[derive(Clone, Debug)]
pub struct PartialVisit {
    /// The index of the symbol.
    pub(crate) symbol: usize,
    /// All of its arguments, whichever visit takes them.
    pub(crate) arguments: Vec<Argument>,
    /// The variable for each of its attributes. Empty if none is wanted.
    pub(crate) results: Vec<Var>,
    /// The visits that it gets.
    pub(crate) order: Rc<Order>,
    /// Which of those this is.
    pub(crate) number: usize,
}

impl PartialVisit {
    /// The indices of the attributes that pass in this visit.
    pub(crate) fn passes(&self) -> &attributes::Visit {
        &self.order.visits[self.number]
    }

    /// The variables that this visit defines, each with the index of its attribute.
    pub(crate) fn outputs(&self) -> impl Iterator<Item = (usize, Var)> {
        self.passes().synthesized.iter().filter_map(|&at| Some((at, *self.results.get(at)?)))
    }
}

/// An inherited attribute, as its caller gives it.
#[derive(Clone, Debug)]
pub struct Argument {
    /// The value.
    pub value: Use,
    /// How it passes.
    pub passing: Passing,
    /// What the user calls it.
    pub attribute: Option<Attribute>,
}

/// How an [`Argument`] passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Passing {
    /// As in a call: moved, or copied if it is used again.
    Pass,
    /// Cloned, for a repetition or left recursion.
    Clone,
    /// A helper works on the caller's own variable.
    Share,
    /// A helper is told where its alternative starts. One pass needs no marker for that, since the
    /// stack of states has every boundary.
    Locate,
}

impl Passing {
    /// How a helper gets a variable of its caller.
    pub(crate) fn into_helper(variable: &Attribute) -> Self {
        if variable.ty == TypeId::START { Self::Locate } else { Self::Share }
    }
}

/// A computation.
#[derive(Clone, Debug)]
pub struct Op {
    /// What it computes.
    pub kind: OpKind,
    /// What it needs.
    pub inputs: Vec<Use>,
    /// What it defines.
    pub outputs: Vec<Var>,
    /// When it must run.
    pub timing: Timing,
    /// The source that it stands for.
    pub loc: Loc,
}

/// What an [`Op`] computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum OpKind {
    /// User code. If it can fail, two boundaries for the error's span follow its inputs.
    Action(ActionId),
    /// The input.
    Move,
    /// A clone of the input.
    Clone,
    /// `Some(input)` if its type is `Copy`, and else `None`.
    TryCopy,
    /// What the first input holds, or else the second.
    UnwrapOr,
    /// The text of a literal.
    Text(TerminalId),
    /// The span between two boundaries.
    Span,
    /// `Some(input)`
    Some,
    /// `None`
    None,
    /// `()`
    Unit,
    /// The value of an alternative with no action: the one input, or else a tuple of them. rustc
    /// checks it against this type, which has the place at which the rule declares it.
    Gather(TypeId),
    /// The elements of a tuple.
    Unpack,
    /// An empty `Vec`.
    NewList,
    /// The first input, with the second at its end.
    Push,
    /// The first input, with the second at its start.
    Prepend,
    /// Records the input's `Debug` text, for `annotate`.
    Note(Site),
    /// Keeps the input until the next visit to the node.
    Suspend,
    /// What the last visit to the node kept.
    Resume,
}

/// When an [`Op`] must run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Timing {
    /// It has no effect that the user could see, so it waits for the next op that must run.
    Lazy,
    /// Where it stands, unless that causes a conflict: the action of an inline rule.
    Floating,
    /// Where it stands.
    Fixed,
}

impl Step {
    /// One of our own computations, which waits until something needs it.
    pub(crate) fn lazy(kind: OpKind, inputs: &[Var], outputs: Vec<Var>, loc: Loc) -> Self {
        let inputs = inputs.iter().map(|&var| Use::new(var, loc)).collect();
        Self::Run(Op { kind, inputs, outputs, timing: Timing::Lazy, loc })
    }

    /// The variables that it reads.
    pub(crate) fn uses(&self) -> Vec<Use> {
        match self {
            Self::Visit(_, arguments) => arguments.iter().map(|argument| argument.value).collect(),
            Self::Partial(visit) => {
                visit.passes().inherited.iter().map(|&at| visit.arguments[at].value).collect()
            }
            Self::Run(op) => op.inputs.clone(),
        }
    }

    /// The variables that it defines.
    pub(crate) fn definitions(&self) -> Vec<Var> {
        match self {
            Self::Visit(index, _) => vec![Var::Value(*index)],
            Self::Partial(visit) => visit.outputs().map(|(_, var)| var).collect(),
            Self::Run(op) => op.outputs.clone(),
        }
    }

    /// The index of the symbol that it visits.
    pub(crate) fn symbol(&self) -> Option<usize> {
        match self {
            Self::Visit(symbol, _) | Self::Partial(PartialVisit { symbol, .. }) => Some(*symbol),
            Self::Run(_) => None,
        }
    }

    /// All the arguments of the symbol that it visits.
    pub(crate) fn arguments(&self) -> &[Argument] {
        match self {
            Self::Visit(_, arguments) | Self::Partial(PartialVisit { arguments, .. }) => arguments,
            Self::Run(_) => &[],
        }
    }

    /// The same, to be changed.
    pub(crate) fn arguments_mut(&mut self) -> &mut [Argument] {
        match self {
            Self::Visit(_, arguments) | Self::Partial(PartialVisit { arguments, .. }) => arguments,
            Self::Run(_) => &mut [],
        }
    }
}
