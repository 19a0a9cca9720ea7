//! A grammar as it is written.

use crate::header::Header;
use crate::rust::bindings::Pattern;
use crate::rust::uses::Uses;
use crate::rust::{Name, Token};
use crate::scheme::Attribute;
use grammar_core::grammar::Associativity;
use grammar_core::{Diagnostic, Loc};
use std::rc::Rc;

/// A grammar that has been read, but not yet checked.
#[derive(Clone, Debug, Default)]
pub struct Definition {
    /// Its header. Change the options here to try another kind of parser.
    pub header: Header,
    /// The mistakes in its syntax. The items that have none are still read.
    pub errors: Vec<Diagnostic>,
    pub(crate) error_type: Option<Code>,
    pub(crate) token_type: Option<Code>,
    pub(crate) lexer_error_type: Option<Code>,
    pub(crate) lexer_state: Option<Code>,
    pub(crate) indent: Option<Indent>,
    pub(crate) modes: Vec<Mode>,
    pub(crate) tokens: Vec<TokenItem>,
    pub(crate) pieces: Vec<PieceItem>,
    pub(crate) soft: Vec<SoftKeyword>,
    pub(crate) precedence: Vec<PrecedenceLine>,
    pub(crate) greedy: Vec<Atom>,
    pub(crate) rules: Vec<Rule>,
    /// What could be made out of the items that have mistakes. It serves only to look up names.
    pub(crate) salvaged: Option<Box<Definition>>,
    /// Whether this is the `salvaged` of another.
    pub(crate) is_salvage: bool,
}

impl Definition {
    /// The tokens on `left`, `right`, `nonassoc`, `precedence` and `greedy` lines.
    pub(crate) fn disambiguated(&self) -> impl Iterator<Item = &Atom> {
        self.precedence.iter().flat_map(|line| &line.atoms).chain(&self.greedy)
    }

    pub(crate) fn salvaged_mut(&mut self) -> &mut Self {
        if self.is_salvage {
            return self;
        }
        self.salvaged.get_or_insert_with(|| Box::new(Self { is_salvage: true, ..Self::default() }))
    }
}

/// One `mode` block. Its tokens are among the others.
#[derive(Clone, Debug)]
pub(crate) struct Mode {
    pub name: Name,
    pub allows_unused: bool,
}

/// `indent Newline Indent Dedent outside "(" ")";`
#[derive(Clone, Debug)]
pub(crate) struct Indent {
    pub names: [Name; 3],
    /// Each opener, with its closer.
    pub outside: Vec<[Atom; 2]>,
    /// Where the keyword is.
    pub loc: Loc,
}

/// `pattern Name = r"..";`
#[derive(Clone, Debug)]
pub(crate) struct PieceItem {
    pub name: Name,
    pub pattern: Atom,
    pub allows_unused: bool,
}

/// `#[before(pattern)]` or `#[not_before(pattern)]`
#[derive(Clone, Debug)]
pub(crate) struct Lookahead {
    pub pattern: Atom,
    pub is_negated: bool,
}

/// `soft keyword as fallback;`
#[derive(Clone, Debug)]
pub(crate) struct SoftKeyword {
    pub keyword: Atom,
    pub fallback: Name,
}

/// One level of precedence.
#[derive(Clone, Debug)]
pub(crate) struct PrecedenceLine {
    pub associativity: Associativity,
    pub atoms: Vec<Atom>,
}

/// Rust that is passed on as it is: a type, a pattern or a path.
#[derive(Clone, Debug)]
pub(crate) struct Code {
    pub tokens: Vec<Token>,
    pub loc: Loc,
}

/// Rust that can use attributes: an action, an action symbol, an argument or a conversion.
#[derive(Clone, Debug)]
pub(crate) struct ActionCode {
    pub tokens: Vec<Token>,
    pub loc: Loc,
    /// Found once, and shared by the instances of a rule.
    pub uses: Rc<Uses>,
}

impl ActionCode {
    pub fn expression(Code { tokens, loc }: Code) -> Self {
        Self { uses: Uses::of_expression(&tokens).into(), tokens, loc }
    }

    pub fn statements(Code { tokens, loc }: Code) -> Self {
        Self { uses: Uses::of_statements(&tokens).into(), tokens, loc }
    }

    /// Whether it is nothing but this variable, or this `name.attribute`.
    pub fn is_variable(&self, variable: &Attribute) -> bool {
        let is =
            |token: &Token, name: &Name| token.variable().is_some_and(|it| it.text == name.text);
        match (&self.tokens[..], &variable.member) {
            ([only], None) => is(only, &variable.name),
            ([binding, dot, last], Some(member)) => {
                is(binding, &variable.name) && dot.is('.') && is(last, member)
            }
            _ => false,
        }
    }
}

/// Something that names a token or a rule.
#[derive(Clone, Debug)]
pub(crate) struct Atom {
    pub kind: AtomKind,
    pub loc: Loc,
    /// Whether it is written with `b`. Apart from that, `b"a"` is `"a"`.
    pub is_byte_string: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum AtomKind {
    Name(String),
    Literal(String),
    /// A literal that is not UTF-8.
    Bytes(Vec<u8>),
    AnyCase(String),
    Regex(String),
}

impl Atom {
    pub fn named(name: &Name) -> Self {
        Self { kind: AtomKind::Name(name.text.to_string()), loc: name.loc, is_byte_string: false }
    }
}

impl AtomKind {
    pub fn is_literal(&self) -> bool {
        matches!(self, Self::Literal(_) | Self::Bytes(_) | Self::AnyCase(_))
    }
}

impl std::fmt::Display for AtomKind {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Name(name) => f.write_str(name),
            Self::Literal(text) | Self::AnyCase(text) => write!(f, "{text:?}"),
            Self::Bytes(bytes) => write!(f, "b\"{}\"", bytes.escape_ascii()),
            Self::Regex(pattern) => write!(f, "r\"{pattern}\""),
        }
    }
}

/// The attributes of an item. Each kind of item admits only some.
#[derive(Clone, Debug, Default)]
pub(crate) struct Attributes {
    /// Doc comments and lint levels, as written.
    pub forwarded: Vec<Token>,
    /// The lint levels alone.
    pub lint_levels: Vec<Token>,
    pub allows_unused: bool,
    pub inline: bool,
    pub label: Option<String>,
    pub prec: Option<Atom>,
    pub prefer: bool,
    pub push: Option<Name>,
    pub pop: Option<Loc>,
    pub switch: Option<Name>,
    pub modes: Vec<Name>,
    pub contextual: Option<Loc>,
    pub lookaheads: Vec<Lookahead>,
    pub extend: Option<Code>,
    pub missing: Option<Code>,
}

impl Attributes {
    /// The mode in `#[push]` or `#[switch]`.
    pub fn entered_mode(&self) -> Option<&Name> {
        self.push.as_ref().or(self.switch.as_ref())
    }
}

/// A `token` or `skip` line.
#[derive(Clone, Debug)]
pub(crate) struct TokenItem {
    pub attributes: Attributes,
    /// `None` for `skip`.
    pub name: Option<Atom>,
    pub mode: Option<Name>,
    pub value_type: Option<Code>,
    /// A string, a regular expression, `scan(..)` or the like, or with `type Token` a Rust pattern.
    pub pattern: Code,
    /// What follows `=>`: on a `skip`, its action.
    pub conversion: Option<ActionCode>,
}

impl TokenItem {
    /// The modes that its block or its `#[modes]` puts it in.
    pub fn modes(&self) -> &[Name] {
        if self.mode.is_some() { self.mode.as_slice() } else { &self.attributes.modes }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub attributes: Attributes,
    /// Empty unless the rule is an entry point.
    pub visibility: Vec<Token>,
    pub name: Name,
    pub parameters: Vec<Name>,
    pub inherited: Vec<Inherited>,
    pub result: Option<Code>,
    /// From `-> { name: Type, .. }`, which stands in place of `result`.
    pub named: Vec<Named>,
    pub alternatives: Vec<Alternative>,
}

impl Rule {
    /// The types of its attributes.
    pub fn types(&self) -> impl Iterator<Item = &Code> {
        let inherited = self.inherited.iter().map(|inherited| &inherited.value_type);
        inherited.chain(&self.result).chain(self.named.iter().map(|named| &named.value_type))
    }
}

/// A synthesized attribute that has a name.
#[derive(Clone, Debug)]
pub(crate) struct Named {
    pub name: Name,
    pub value_type: Code,
}

/// The action of a rule with named attributes, which is written as the inside of a struct literal.
#[derive(Clone, Debug)]
pub(crate) struct Fields {
    pub fields: Vec<Field>,
    /// The binding in `..name`.
    pub base: Option<Name>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub(crate) struct Field {
    pub name: Name,
    pub value: ActionCode,
}

#[derive(Clone, Debug)]
pub(crate) struct Inherited {
    pub name: Name,
    pub mutable: bool,
    pub value_type: Code,
}

#[derive(Clone, Debug)]
pub(crate) struct Alternative {
    pub prec: Option<Atom>,
    pub is_preferred: bool,
    pub items: Vec<Item<Reference>>,
    pub action: Option<ActionCode>,
    /// In place of `action`, if the rule has named attributes.
    pub fields: Option<Fields>,
    pub loc: Loc,
}

/// A use of a token, a rule or a parameter.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub atom: Atom,
    pub parameters: Vec<Item<Reference>>,
    pub arguments: Option<Vec<ActionCode>>,
}

/// An element of an alternative, whose leaves are names as written or what they resolve to.
#[derive(Clone, Debug)]
pub(crate) struct Item<Leaf> {
    pub kind: ItemKind<Leaf>,
    pub binding: Option<Pattern>,
    pub span_binding: Option<Name>,
    pub loc: Loc,
}

#[derive(Clone, Debug)]
pub(crate) enum ItemKind<Leaf> {
    Leaf(Leaf),
    Optional(Box<Item<Leaf>>),
    List(Box<List<Leaf>>),
    Group(Vec<Vec<Item<Leaf>>>),
    Empty,
    Action(ActionCode),
}

#[derive(Clone, Debug)]
pub(crate) struct List<Leaf> {
    pub element: Item<Leaf>,
    pub separator: Option<Item<Leaf>>,
    pub may_be_empty: bool,
    pub may_trail: bool,
}

impl<Leaf> Item<Leaf> {
    pub fn new(kind: ItemKind<Leaf>, loc: Loc) -> Self {
        Self { kind, binding: None, span_binding: None, loc }
    }

    /// The items directly inside it.
    pub fn children(&self) -> Vec<&Self> {
        match &self.kind {
            ItemKind::Optional(inner) => vec![inner],
            ItemKind::List(list) => [&list.element].into_iter().chain(&list.separator).collect(),
            ItemKind::Group(choices) => choices.iter().flatten().collect(),
            ItemKind::Leaf(_) | ItemKind::Empty | ItemKind::Action(_) => Vec::new(),
        }
    }

    /// Whether it becomes a symbol of a production.
    pub fn is_symbol(&self) -> bool {
        !matches!(self.kind, ItemKind::Empty | ItemKind::Action(_))
    }
}
