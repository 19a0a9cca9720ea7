//! A translation scheme: plain productions, with the steps that compute their attributes.
//!
//! Options, lists and groups have become helper rules, and names have become variables. Every back
//! end runs these same steps in this same order, which is why all kinds of parser mean the same.

mod steps;

pub use steps::{Argument, Op, OpKind, PartialVisit, Passing, Step, Timing, Use, Var};

use crate::resolve::tree::Shape;
use crate::rust::{Name, Token};
use crate::types::{Substitutions, TypeId};
use grammar_core::analysis::cycles::components;
use grammar_core::attributes::Order;
use grammar_core::grammar::Precedence;
use grammar_core::{Loc, NonterminalId, Symbol, id};
use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

id! {
    /// Indexes the actions of a grammar.
    pub ActionId
}

/// The variable that stands for `span!()` in the generated code.
pub const SPAN_INPUT: &str = "__span";

/// A value that user code can name, or that a helper shares with its caller.
#[derive(Clone, Debug)]
pub struct Attribute {
    /// Its name, where it is bound.
    pub name: Name,
    /// If `name` is bound to an item with named attributes: which of them it is.
    pub member: Option<Name>,
    /// Whether it is bound with `mut`.
    pub mutable: bool,
    /// Its type.
    pub ty: TypeId,
    /// Whose name it is.
    pub naming: Naming,
}

/// Who names an [`Attribute`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Naming {
    /// The user.
    User,
    /// It is the value of `span!()`, and its name is [`SPAN_INPUT`].
    Span,
    /// Nobody, and its name is empty.
    Anonymous,
}

impl Attribute {
    pub(crate) fn named(name: &Name, mutable: bool, ty: TypeId) -> Self {
        Self { name: name.clone(), member: None, mutable, ty, naming: Naming::User }
    }

    /// A named attribute, as code reads it through the binding `name`.
    pub(crate) fn member_of(&self, name: &Name, mutable: bool) -> Self {
        Self { member: Some(self.name.clone()), ..Self::named(name, mutable, self.ty) }
    }

    pub(crate) fn span(loc: Loc) -> Self {
        let name = Name { text: SPAN_INPUT.into(), loc };
        Self { name, member: None, mutable: false, ty: TypeId::SPAN, naming: Naming::Span }
    }

    pub(crate) fn anonymous(ty: TypeId, loc: Loc) -> Self {
        let name = Name { text: "".into(), loc };
        Self { name, member: None, mutable: false, ty, naming: Naming::Anonymous }
    }

    /// Itself, unless it is anonymous.
    pub(crate) fn if_named(self) -> Option<Self> {
        (self.naming != Naming::Anonymous).then_some(self)
    }
}

/// A piece of user code: an action, an action symbol or an argument.
#[derive(Clone, Debug)]
pub struct Action {
    /// The code.
    pub tokens: Vec<Token>,
    /// Where it is.
    pub loc: Loc,
    /// The rule's `#[allow(..)]`s.
    pub lint_levels: Rc<[Token]>,
    /// The rule's parameters, which the code may use as types.
    pub substitutions: Substitutions,
    /// The attributes that it uses.
    pub inputs: Vec<Attribute>,
    /// What it gives.
    pub output: Output,
    /// Whether it may use `?`.
    pub can_fail: bool,
    /// Whether it may give its value by `return`.
    pub may_return_ok: bool,
    /// Whether it may end up among the steps of another rule, where other names are in scope.
    pub is_in_inline_rule: bool,
}

impl Action {
    /// Whether it must be a method of its own, since its inputs cannot be locals with the user's names.
    pub fn is_method(&self) -> bool {
        self.is_in_inline_rule || self.inputs.iter().any(|input| input.member.is_some())
    }
}

/// What an [`Action`] gives.
#[derive(Clone, Debug)]
pub enum Output {
    /// It is an expression of this type.
    Value(TypeId),
    /// It is a run of statements, with these `let`s that later code uses.
    Lets(Vec<Attribute>),
}

/// The rules of a grammar, indexed by nonterminal.
#[derive(Clone, Debug, Default)]
pub struct Scheme {
    /// The rules.
    pub rules: Vec<Rule>,
    /// The entry points.
    pub starts: Vec<NonterminalId>,
}

/// A rule of the user's, or a helper.
#[derive(Clone, Debug)]
pub struct Rule {
    /// Its name; for a helper, the source text that it stands for.
    pub name: Rc<str>,
    /// Where it is written.
    pub loc: Loc,
    /// Where it comes from.
    pub form: Form,
    /// Its name in syntax errors.
    pub label: Option<Rc<str>>,
    /// Its inherited attributes. A helper's are the variables that it shares with its caller.
    pub params: Vec<Attribute>,
    /// The type of its value.
    pub result: TypeId,
    /// Its named attributes. It then has no value, until its visits are made into rules.
    pub named: Vec<Attribute>,
    /// If it stands for one of several visits to a rule: that rule, whose productions it has.
    pub visit_of: Option<NonterminalId>,
    /// Its productions.
    pub productions: Vec<Production>,
    /// For a helper with no action symbol: the item that it stands for.
    pub(crate) shape: Option<Rc<Shape>>,
}

/// Where a [`Rule`] comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// The user wrote it.
    Named,
    /// The user wrote it, with `#[inline]`.
    Inline,
    /// An option or a group.
    Choice,
    /// A list `L`, whose productions are exactly `X` and `L sep? X`. On `ll1`, one that allows a
    /// trailing separator has `L sep` too.
    List,
    /// A list with something inlined in it.
    Loop,
}

impl Form {
    /// Whether the user gave it no name.
    pub fn is_helper(self) -> bool {
        !matches!(self, Self::Named | Self::Inline)
    }

    /// Whether its alternatives may be inlined where it is used.
    pub(crate) fn can_inline(self) -> bool {
        matches!(self, Self::Inline | Self::Choice)
    }
}

/// One alternative.
#[derive(Clone, Debug, Default)]
pub struct Production {
    /// The right side.
    pub symbols: Vec<Symbol>,
    /// Symbols that are visited more than once come again after the right side, once for each visit.
    /// For each of those, the index of the symbol that it repeats.
    pub revisited: Vec<usize>,
    /// The visits to its symbols, and the computations among them.
    pub steps: Vec<Step>,
    /// Until they are scheduled: the runs of steps that are not to be parted.
    pub(crate) units: Vec<Range<usize>>,
    /// What becomes of `steps` in a rule with named attributes: those of each visit, for each order
    /// in which the rule is visited.
    pub(crate) plans: BTreeMap<Rc<Order>, Vec<Vec<Step>>>,
    /// The variable for each named attribute.
    pub(crate) named: Vec<Var>,
    /// The type of each [`Var::Local`].
    pub locals: Vec<TypeId>,
    /// Its value, unless that is `()`.
    pub result: Option<Var>,
    /// From its own `#[prec]`.
    pub precedence: Option<Precedence>,
    /// How many alternatives with `#[prefer]` it stands for, those that were inlined in it too.
    pub preference: u32,
    /// Whether it is a trailing separator, after which its list cannot go on.
    pub ends_loop: bool,
    /// The rules that were inlined in it, outermost first.
    pub groups: Vec<Group>,
    /// For `annotate`: pairs of an attribute and one that is computed from it.
    pub edges: Vec<[Site; 2]>,
    /// For a tree: the items that have names.
    pub bound_items: Vec<BoundItem>,
    /// Where it is written.
    pub loc: Loc,
}

/// An item with a binding.
#[derive(Clone, Debug)]
pub struct BoundItem {
    /// The symbol or the group that stands for it.
    pub item: Relative,
    /// The names of its span and of its value.
    pub names: Rc<[Rc<str>]>,
}

/// An attribute of a node in the parse tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    /// The node.
    pub node: Relative,
    /// Which of its attributes.
    pub facet: Facet,
}

/// One of the attributes of a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Facet {
    /// Its value.
    Synthesized,
    /// The inherited attribute with this index.
    Inherited(usize),
    /// A named attribute. These are numbered after the inherited ones.
    Named(usize),
}

/// A node of the parse tree, seen from a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Relative {
    /// The left side.
    This,
    /// A symbol.
    Child(usize),
    /// A rule that was inlined.
    Group(usize),
}

/// A rule that was inlined, so that the parse tree can show it all the same.
#[derive(Clone, Debug)]
pub struct Group {
    /// The group that holds it.
    pub parent: Option<usize>,
    /// The symbols that it covers.
    pub symbols: Range<usize>,
    /// `None` for a helper.
    pub rule: Option<ShownRule>,
    /// From the `#[prec]` of its alternative.
    pub precedence: Option<Precedence>,
}

/// A rule as the parse tree shows it.
#[derive(Clone, Debug)]
pub struct ShownRule {
    /// Its name.
    pub name: Rc<str>,
    /// The names of its inherited attributes, and then its named ones.
    pub attributes: Vec<Rc<str>>,
}

impl Production {
    pub(crate) fn new_local(&mut self, ty: TypeId) -> Var {
        self.locals.push(ty);
        Var::Local(self.locals.len() - 1)
    }

    /// How many children its node has.
    pub fn children(&self) -> usize {
        self.symbols.len() - self.revisited.len()
    }

    /// The child that the symbol at `index` stands for.
    pub fn child(&self, index: usize) -> usize {
        index.checked_sub(self.children()).map_or(index, |again| self.revisited[again])
    }

    /// Its `steps`, and those of each visit in its `plans`.
    pub(crate) fn bodies(&self) -> impl Iterator<Item = &Vec<Step>> {
        [&self.steps].into_iter().chain(self.plans.values().flatten())
    }

    /// The same, to be changed.
    pub(crate) fn bodies_mut(&mut self) -> impl Iterator<Item = &mut Vec<Step>> {
        [&mut self.steps].into_iter().chain(self.plans.values_mut().flatten())
    }

    /// The first step that visits the symbol at `index`.
    pub(crate) fn visit_to(&self, index: usize) -> Option<&Step> {
        self.bodies().flatten().find(|step| step.symbol() == Some(index))
    }

    /// Its own `#[prec]`, or else that of the last inlined rule which has one, if no token follows
    /// that rule. So it does not depend on how much has been inlined, or in which order.
    pub(crate) fn named_precedence(&self) -> Option<Precedence> {
        let last_token = self.symbols.iter().rposition(|symbol| symbol.terminal().is_some());
        let is_overruled = |group: &Group| {
            let mut around = std::iter::successors(group.parent, |&at| self.groups[at].parent);
            last_token.is_some_and(|at| at >= group.symbols.end)
                || around.any(|at| self.groups[at].precedence.is_some())
        };
        let counts = |group: &&Group| group.precedence.is_some() && !is_overruled(group);
        self.precedence.or_else(|| self.groups.iter().rfind(counts)?.precedence)
    }

    /// Whether nothing is left to do after the last symbol but hand its value, or its attributes, on.
    pub(crate) fn returns_last(&self) -> bool {
        if !self.named.is_empty() {
            let last = self.symbols.len().checked_sub(1).and_then(|last| self.visit_to(last));
            return matches!(last, Some(Step::Partial(visit)) if visit.results == self.named);
        }
        let does_work = |step: &&Step| match step {
            Step::Visit(..) | Step::Partial(_) => true,
            Step::Run(op) => op.timing != Timing::Lazy && !matches!(op.kind, OpKind::Note(_)),
        };
        let Some(&Step::Visit(index, _)) = self.steps.iter().rfind(does_work) else { return false };
        index + 1 == self.symbols.len()
            && self.result.is_none_or(|result| result == Var::Value(index))
    }
}

impl Rule {
    /// `None` for a helper, which the parse tree leaves out.
    pub(crate) fn shown(&self) -> Option<ShownRule> {
        let names = self.params.iter().chain(&self.named).map(|it| it.name.text.clone());
        (!self.form.is_helper())
            .then(|| ShownRule { name: self.name.clone(), attributes: names.collect() })
    }
}

impl Scheme {
    /// Whether any rule has named attributes.
    pub(crate) fn has_named(&self) -> bool {
        self.rules.iter().any(|rule| !rule.named.is_empty())
    }

    /// A number for each rule, which is the same for rules that can begin with each other.
    pub(crate) fn left_cycles(&self) -> Vec<usize> {
        let first = |each: &Production| Some(each.symbols.first()?.nonterminal()?.index());
        let firsts = |rule: &Rule| rule.productions.iter().filter_map(first).collect();
        components(&self.rules.iter().map(firsts).collect::<Vec<_>>())
    }
}

impl std::ops::Index<NonterminalId> for Scheme {
    type Output = Rule;

    fn index(&self, id: NonterminalId) -> &Rule {
        &self.rules[id.index()]
    }
}
