//! A grammar as its author writes it, as plain data.

mod code;
mod source;
mod tokens;
mod types;

pub use code::{Access, Argument, Attribute, Binding, Code, Ending, Failing, Name, Use};
pub use tokens::{
    Associativity, LayoutToken, Level, Lexer, Lookahead, Mode, ModeChange, Modes, Pattern, Skip,
    Token, TokenId, Vocabulary,
};
pub use types::{Type, valued};

use std::ops::{Index, IndexMut};

/// Rules that no `pub` rule reaches are no part of it, so an edit need not tidy up after itself.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub vocabulary: Vocabulary,
    pub rules: Vec<Rule>,
    pub recovers: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct RuleId(pub usize);

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    pub is_public: bool,
    pub is_inline: bool,
    pub has_parameter: bool,
    pub inherited: Vec<Attribute>,
    pub result: Type,
    pub alternatives: Vec<Alternative>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Alternative {
    /// The level that its `#[prec]` names.
    pub level: Option<usize>,
    pub is_preferred: bool,
    pub items: Vec<Item>,
    pub ending: Ending,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Item {
    /// The name before `@`.
    pub span: Option<Name>,
    pub binding: Option<Binding>,
    pub kind: ItemKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ItemKind {
    Token(TokenId),
    Error,
    Call(Call),
    /// The `X` of `Rule<X>`.
    Parameter,
    Optional(Box<Item>),
    List(Box<List>),
    Group(Vec<Vec<Item>>),
    /// An action symbol, with its `let`.
    Action(Code, Option<Attribute>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    pub rule: RuleId,
    pub parameter: Option<Box<Item>>,
    pub arguments: Vec<Argument>,
    /// Whether it is written `X[..]`, in a rule whose parameter is always this rule.
    pub is_through_parameter: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct List {
    pub element: Item,
    pub separator: Option<Item>,
    pub may_be_empty: bool,
    pub may_trail: bool,
}

impl From<ItemKind> for Item {
    fn from(kind: ItemKind) -> Self {
        Self { span: None, binding: None, kind }
    }
}

impl From<Vec<Item>> for Alternative {
    fn from(items: Vec<Item>) -> Self {
        Self { items, ..Self::default() }
    }
}

impl Item {
    pub fn call(rule: RuleId, parameter: Option<Item>) -> Self {
        let parameter = parameter.map(Box::new);
        ItemKind::Call(Call { rule, parameter, arguments: Vec::new(), is_through_parameter: false })
            .into()
    }

    pub fn calls(&self, rule: RuleId) -> bool {
        matches!(&self.kind, ItemKind::Call(call) if call.rule == rule)
    }

    pub fn has_value(&self) -> bool {
        !matches!(self.kind, ItemKind::Action(..) | ItemKind::Error)
    }

    pub fn children(&self) -> Vec<&Item> {
        match &self.kind {
            ItemKind::Call(call) => call.parameter.as_deref().into_iter().collect(),
            ItemKind::Optional(inner) => vec![inner],
            ItemKind::List(list) => [&list.element].into_iter().chain(&list.separator).collect(),
            ItemKind::Group(choices) => choices.iter().flatten().collect(),
            _ => Vec::new(),
        }
    }

    pub fn children_mut(&mut self) -> Vec<&mut Item> {
        match &mut self.kind {
            ItemKind::Call(call) => call.parameter.as_deref_mut().into_iter().collect(),
            ItemKind::Optional(inner) => vec![inner],
            ItemKind::List(list) => {
                [&mut list.element].into_iter().chain(&mut list.separator).collect()
            }
            ItemKind::Group(choices) => choices.iter_mut().flatten().collect(),
            _ => Vec::new(),
        }
    }

    /// Changes every item inside it, and then itself.
    pub fn visit(&mut self, change: &mut dyn FnMut(&mut Item)) {
        self.children_mut().into_iter().for_each(|child| child.visit(change));
        change(self);
    }

    /// Itself and every item inside it, as they stand in the text.
    pub fn descendants(&self) -> Vec<&Item> {
        [self].into_iter().chain(self.children().into_iter().flat_map(Item::descendants)).collect()
    }
}

impl Rule {
    /// Every item in it, at any depth.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.alternatives.iter().flat_map(|each| &each.items).flat_map(Item::descendants)
    }
}

impl Grammar {
    pub fn entries(&self) -> Vec<RuleId> {
        (0..self.rules.len()).map(RuleId).filter(|&rule| self[rule].is_public).collect()
    }

    /// The rules that count, in order.
    pub fn reachable(&self) -> Vec<RuleId> {
        let (mut reached, mut pending) = (Vec::new(), self.entries());
        while let Some(rule) = pending.pop() {
            if !reached.contains(&rule) {
                reached.push(rule);
                pending.extend(self[rule].items().filter_map(|item| match &item.kind {
                    ItemKind::Call(call) => Some(call.rule),
                    _ => None,
                }));
            }
        }
        reached.sort();
        reached
    }

    /// Every item of the rules that count.
    pub fn items(&self) -> impl Iterator<Item = &Item> {
        self.reachable().into_iter().flat_map(|rule| self[rule].items())
    }

    /// The tokens that exist: those that a rule names, and those that are always declared.
    pub fn tokens(&self) -> Vec<TokenId> {
        let items: Vec<&Item> = self.items().collect();
        let exists = |&token: &TokenId| {
            let is_bracket = matches!(self[token].pattern, Pattern::Literal("(" | ")"));
            self[token].is_always_declared()
                || is_bracket && self.vocabulary.has_indent()
                || items.iter().any(|item| item.kind == ItemKind::Token(token))
        };
        (0..self.vocabulary.tokens.len()).map(TokenId).filter(exists).collect()
    }
}

impl Index<RuleId> for Grammar {
    type Output = Rule;

    fn index(&self, rule: RuleId) -> &Rule {
        &self.rules[rule.0]
    }
}

impl IndexMut<RuleId> for Grammar {
    fn index_mut(&mut self, rule: RuleId) -> &mut Rule {
        &mut self.rules[rule.0]
    }
}

impl Index<TokenId> for Grammar {
    type Output = Token;

    fn index(&self, token: TokenId) -> &Token {
        &self.vocabulary.tokens[token.0]
    }
}
