//! Rules with their names resolved and their parameters filled in.

use crate::ast::{ActionCode, Fields, Item, ItemKind};
use crate::rust::{Spelling, Token, text_of};
use crate::scheme::Attribute;
use crate::types::{Substitutions, Type, TypeId, Types};
use crate::vocabulary::Vocabulary;
use grammar_core::grammar::Precedence;
use grammar_core::{Loc, Symbol};
use std::rc::Rc;

pub(crate) type Node = Item<Target>;

#[derive(Clone, Debug)]
pub(crate) struct Target {
    pub symbol: Symbol,
    pub arguments: Vec<ActionCode>,
    /// Whether it is written as a quoted text, and not through a name or a parameter. Such an item is
    /// left out of the value of an alternative that has no action.
    pub is_bare_literal: bool,
}

/// A rule, for one choice of its parameters.
#[derive(Debug)]
pub(crate) struct Instance {
    pub name: Rc<str>,
    /// The index of its rule in the definition.
    pub origin: usize,
    pub loc: Loc,
    pub is_inline: bool,
    pub lint_levels: Rc<[Token]>,
    pub label: Option<Rc<str>>,
    pub substitutions: Substitutions,
    pub inherited: Vec<Attribute>,
    /// `()` if it has named attributes.
    pub result: TypeId,
    pub named: Vec<Attribute>,
    /// The types of `inherited`, `result` and `named` once more, with the places at which this rule writes them.
    pub declared_inherited: Vec<TypeId>,
    pub declared_result: TypeId,
    pub declared_named: Vec<TypeId>,
    pub alternatives: Vec<Alternative>,
}

#[derive(Debug)]
pub(crate) struct Alternative {
    pub precedence: Option<Precedence>,
    pub is_preferred: bool,
    pub items: Vec<Node>,
    pub action: Option<ActionCode>,
    pub fields: Option<Fields>,
    pub loc: Loc,
}

/// What the symbols in a [`Node`] stand for.
#[derive(Clone, Copy)]
pub(crate) struct Symbols<'a> {
    pub vocabulary: &'a Vocabulary,
    pub instances: &'a [Instance],
}

impl Symbols<'_> {
    /// The indices of the items that make up the value of a sequence with no `=>`.
    pub fn valued(self, items: &[Node]) -> Vec<usize> {
        let (mut values, mut literals) = (Vec::new(), Vec::new());
        for (index, item) in items.iter().enumerate() {
            match &item.kind {
                ItemKind::Empty | ItemKind::Action(_) => {}
                ItemKind::Leaf(target)
                    if Some(target.symbol)
                        == self.vocabulary.grammar.error().map(Symbol::Terminal) => {}
                ItemKind::Leaf(target) if target.is_bare_literal => literals.push(index),
                _ => values.push(index),
            }
        }
        // `end()` stands for a literal only where it is alone, as in `(";" | End)`.
        let end = self.vocabulary.layers.end.map(|end| Symbol::Terminal(end.into()));
        if literals.len() > 1 {
            literals.retain(
                |&at| !matches!(&items[at].kind, ItemKind::Leaf(it) if Some(it.symbol) == end),
            );
        }
        if values.is_empty() && literals.len() == 1 { literals } else { values }
    }

    pub fn type_of(self, node: &Node, types: &mut Types) -> TypeId {
        let built = match &node.kind {
            ItemKind::Empty | ItemKind::Action(_) => return TypeId::UNIT,
            ItemKind::Leaf(Target { symbol: Symbol::Terminal(token), .. }) => {
                return self.vocabulary[*token].value;
            }
            ItemKind::Leaf(Target { symbol: Symbol::Nonterminal(rule), .. }) => {
                return self.instances[rule.index()].result;
            }
            ItemKind::Optional(inner) => Type::Option(self.type_of(inner, types)),
            ItemKind::List(list) => Type::Vec(self.type_of(&list.element, types)),
            ItemKind::Group(choices) => return self.type_of_sequence(&choices[0], types),
        };
        types.intern(built)
    }

    /// The type of the value of a sequence with no `=>`.
    pub fn type_of_sequence(self, items: &[Node], types: &mut Types) -> TypeId {
        let parts = self.valued(items).into_iter().map(|index| self.type_of(&items[index], types));
        match parts.collect::<Vec<_>>() {
            parts if parts.len() == 1 => parts[0],
            parts => types.intern(Type::Tuple(parts)),
        }
    }

    /// The named attributes of an item, each an `Option` or a `Vec` of its own under `?`, `*` and `+`.
    /// A group has them if each choice has the same, in the one item that is no literal.
    pub fn named_of(self, node: &Node, types: &mut Types) -> Vec<Attribute> {
        let (inner, wrap): (_, fn(TypeId) -> Type) = match &node.kind {
            ItemKind::Leaf(Target { symbol: Symbol::Nonterminal(rule), .. }) => {
                return self.instances[rule.index()].named.clone();
            }
            ItemKind::Leaf(_) | ItemKind::Empty | ItemKind::Action(_) => return Vec::new(),
            ItemKind::Group(choices) => {
                let mut each = choices.iter().map(|items| match self.valued(items)[..] {
                    [only] => self.named_of(&items[only], types),
                    _ => Vec::new(),
                });
                let first = each.next().unwrap_or_default();
                let agree = !first.is_empty() && each.all(|other| have_same_names(&first, &other));
                return if agree { first } else { Vec::new() };
            }
            ItemKind::Optional(inner) => (&**inner, Type::Option),
            ItemKind::List(list) => (&list.element, Type::Vec),
        };
        let mut named = self.named_of(inner, types);
        named.iter_mut().for_each(|attribute| attribute.ty = types.intern(wrap(attribute.ty)));
        named
    }

    /// The item as the user could have written it, without bindings. It is for messages only.
    pub fn describe(self, node: &Node) -> String {
        match &node.kind {
            ItemKind::Empty => "()".into(),
            ItemKind::Action(_) => "{..}".into(),
            ItemKind::Optional(inner) => format!("{}?", self.describe(inner)),
            ItemKind::Leaf(Target { symbol, arguments, .. }) => {
                let name = match *symbol {
                    Symbol::Terminal(token) => &*self.vocabulary.grammar[token].name,
                    Symbol::Nonterminal(rule) => &self.instances[rule.index()].name,
                };
                let arguments: Vec<String> =
                    arguments.iter().map(|code| text_of(&code.tokens)).collect();
                if arguments.is_empty() {
                    name.into()
                } else {
                    format!("{name}[{}]", arguments.join(", "))
                }
            }
            ItemKind::List(list) => {
                let mut text =
                    self.describe(&list.element) + if list.may_be_empty { "*" } else { "+" };
                if let Some(separator) = &list.separator {
                    text.extend([
                        if list.may_trail { " %% " } else { " % " },
                        &self.describe(separator),
                    ]);
                }
                text
            }
            ItemKind::Group(choices) => {
                let sequence = |items: &Vec<Node>| {
                    items.iter().map(|item| self.describe(item)).collect::<Vec<_>>().join(" ")
                };
                format!("({})", choices.iter().map(sequence).collect::<Vec<_>>().join(" | "))
            }
        }
    }
}

/// Whether two lists of named attributes have the same names, in any order.
pub(crate) fn have_same_names(one: &[Attribute], other: &[Attribute]) -> bool {
    let is_in_other = |it: &Attribute| other.iter().any(|other| other.name.text == it.name.text);
    one.len() == other.len() && one.iter().all(is_in_other)
}

/// An item apart from its place and its bindings. Items of one shape read the same input.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Shape {
    Leaf { symbol: Symbol, arguments: Vec<Spelling> },
    Optional(Box<Shape>),
    List { element: Box<Shape>, separator: Option<Box<Shape>>, may_be_empty: bool, may_trail: bool },
    Group(Vec<Vec<Shape>>),
    Empty,
}

impl Shape {
    /// `None` if the item holds an action symbol, which makes it unlike any other.
    pub fn of(node: &Node) -> Option<Self> {
        let boxed = |node: &Node| Self::of(node).map(Box::new);
        Some(match &node.kind {
            ItemKind::Action(_) => return None,
            ItemKind::Empty => Self::Empty,
            ItemKind::Optional(inner) => Self::Optional(boxed(inner)?),
            ItemKind::Leaf(target) => Self::Leaf {
                symbol: target.symbol,
                arguments: target.arguments.iter().map(|code| Spelling::of(&code.tokens)).collect(),
            },
            ItemKind::List(list) => Self::List {
                element: boxed(&list.element)?,
                separator: match &list.separator {
                    Some(separator) => Some(boxed(separator)?),
                    None => None,
                },
                may_be_empty: list.may_be_empty,
                may_trail: list.may_trail,
            },
            ItemKind::Group(choices) => {
                let sequence = |items: &Vec<Node>| items.iter().map(Self::of).collect();
                Self::Group(choices.iter().map(sequence).collect::<Option<_>>()?)
            }
        })
    }
}
