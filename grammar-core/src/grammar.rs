//! A context-free grammar, with yacc's precedence declarations.

use crate::{Loc, id};
use std::cmp::Ordering;
use std::ops::Index;

id! {
    /// Indexes [`Grammar::terminals`].
    pub TerminalId
}
id! {
    /// Indexes [`Grammar::nonterminals`].
    pub NonterminalId
}
id! {
    /// Indexes [`Grammar::productions`].
    pub ProductionId
}

impl TerminalId {
    /// The end of the input, spelled `$`. Every grammar has it.
    pub const END: Self = Self(0);
}

/// One element of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Terminal(TerminalId),
    /// A rule.
    Nonterminal(NonterminalId),
}

/// A production, of which the symbols before `dot` have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub dot: usize,
}

/// How operators of one level group.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Associativity {
    /// `a - b - c` is `(a - b) - c`.
    Left,
    /// `a ^ b ^ c` is `a ^ (b ^ c)`.
    Right,
    /// `a < b < c` is a syntax error.
    NonAssoc,
    /// Only the level is declared, so a tie stays a conflict.
    Unspecified,
}

/// A place in the order of precedence lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Precedence {
    /// Higher levels bind tighter.
    pub level: u32,
    /// What happens on a tie.
    pub associativity: Associativity,
}

/// How a choice between taking a token and ending a production is settled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Resolution {
    /// Take the token.
    Shift,
    /// End the production.
    Reduce,
    /// Neither: the token is a syntax error there.
    Error,
}

/// A kind of token.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Terminal {
    /// As the source spells it, quotes included.
    pub name: String,
    /// Its declaration or first use.
    pub loc: Loc,
    /// Its precedence line, if it is on one.
    pub precedence: Option<Precedence>,
    /// Whether it is taken in every choice that precedence leaves open.
    pub greedy: bool,
}

/// Why a nonterminal exists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The author wrote it.
    Rule,
    /// It stands for an option, a list or a group, and is named by that source text.
    Helper,
    /// It stands for an action symbol or computed arguments, and has one empty production.
    Marker,
}

/// A rule's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Nonterminal {
    /// As the source spells it.
    pub name: String,
    /// Its definition.
    pub loc: Loc,
    /// Why it exists.
    pub role: Role,
    /// Its productions, in order.
    pub productions: Vec<ProductionId>,
}

/// One alternative of a nonterminal.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    /// The left side.
    pub lhs: NonterminalId,
    /// The right side.
    pub rhs: Vec<Symbol>,
    /// That of its last terminal, unless it names another.
    pub precedence: Option<Precedence>,
    /// The alternative, or for a marker the action, that it comes from.
    pub loc: Loc,
}

/// A context-free grammar. It is not augmented: there is no `S' -> S` among the productions.
///
/// ```
/// use grammar_core::Grammar;
///
/// let grammar = Grammar::from_rules(&[("S", "a S b"), ("S", "")]);
/// assert_eq!(grammar.describe(grammar.production_ids().next().unwrap()), "S -> a S b");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Grammar {
    /// The terminals; the first is [`TerminalId::END`].
    pub terminals: Vec<Terminal>,
    /// The nonterminals.
    pub nonterminals: Vec<Nonterminal>,
    /// The productions, in the order that settles reduce/reduce conflicts.
    pub productions: Vec<Production>,
    /// The entry points.
    pub starts: Vec<NonterminalId>,
    /// The terminal `error`, which stands for skipped input and is in no sentence.
    pub error: Option<TerminalId>,
}

impl Default for Grammar {
    fn default() -> Self {
        let (terminals, nonterminals, productions, starts) = Default::default();
        let mut grammar = Self { terminals, nonterminals, productions, starts, error: None };
        grammar.add_terminal("$", Loc::default());
        grammar
    }
}

impl Grammar {
    /// Builds a grammar from `(left side, symbols apart)` pairs. The first left side is the start
    /// symbol, and a name that is no left side is a terminal.
    pub fn from_rules(rules: &[(&str, &str)]) -> Self {
        let mut grammar = Self::default();
        let loc = Loc::default();
        let mut left_side = |name: &str| match grammar.symbol(name) {
            Some(Symbol::Nonterminal(known)) => known,
            _ => grammar.add_nonterminal(name, Role::Rule, loc),
        };
        let left_sides: Vec<_> = rules.iter().map(|rule| left_side(rule.0)).collect();
        grammar.starts.extend(left_sides.first());
        for (&lhs, (_, names)) in left_sides.iter().zip(rules) {
            let symbol = |name| {
                let known = grammar.symbol(name);
                known.unwrap_or_else(|| Symbol::Terminal(grammar.add_terminal(name, loc)))
            };
            let rhs = names.split_whitespace().map(symbol).collect();
            grammar.add_production(lhs, rhs, loc);
        }
        grammar
    }

    /// Adds a terminal with no precedence.
    pub fn add_terminal(&mut self, name: &str, loc: Loc) -> TerminalId {
        self.terminals.push(Terminal { name: name.into(), loc, precedence: None, greedy: false });
        TerminalId::new(self.terminals.len() - 1)
    }

    /// Adds a nonterminal with no productions.
    pub fn add_nonterminal(&mut self, name: &str, role: Role, loc: Loc) -> NonterminalId {
        self.nonterminals.push(Nonterminal { name: name.into(), loc, role, productions: vec![] });
        NonterminalId::new(self.nonterminals.len() - 1)
    }

    /// Adds a production, with the precedence that its last terminal has at this point.
    pub fn add_production(
        &mut self,
        lhs: NonterminalId,
        rhs: Vec<Symbol>,
        loc: Loc,
    ) -> ProductionId {
        let last_terminal = rhs.iter().rev().find_map(|symbol| match *symbol {
            Symbol::Terminal(terminal) => Some(terminal),
            Symbol::Nonterminal(_) => None,
        });
        let precedence = last_terminal.and_then(|terminal| self[terminal].precedence);
        let id = ProductionId::new(self.productions.len());
        self.productions.push(Production { lhs, rhs, precedence, loc });
        self.nonterminals[lhs.index()].productions.push(id);
        id
    }

    /// The id of every terminal, the end of the input first.
    pub fn terminal_ids(&self) -> impl Iterator<Item = TerminalId> + use<> {
        (0..self.terminals.len()).map(TerminalId::new)
    }

    /// The id of every nonterminal.
    pub fn nonterminal_ids(&self) -> impl Iterator<Item = NonterminalId> + use<> {
        (0..self.nonterminals.len()).map(NonterminalId::new)
    }

    /// The id of every production.
    pub fn production_ids(&self) -> impl Iterator<Item = ProductionId> + use<> {
        (0..self.productions.len()).map(ProductionId::new)
    }

    /// Looks a symbol up by name, in linear time.
    pub fn symbol(&self, name: &str) -> Option<Symbol> {
        let terminals = self.terminal_ids().skip(1).map(Symbol::Terminal);
        let mut symbols = self.nonterminal_ids().map(Symbol::Nonterminal).chain(terminals);
        symbols.find(|&symbol| self.name(symbol) == name)
    }

    /// A symbol as the source spells it.
    pub fn name(&self, symbol: Symbol) -> &str {
        match symbol {
            Symbol::Terminal(terminal) => &self[terminal].name,
            Symbol::Nonterminal(nonterminal) => &self[nonterminal].name,
        }
    }

    /// A production as `A -> x y`, or `A -> ε`.
    pub fn describe(&self, production: ProductionId) -> String {
        let Production { lhs, rhs, .. } = &self[production];
        let names: Vec<&str> = rhs.iter().map(|&symbol| self.name(symbol)).collect();
        let right = if names.is_empty() { "ε".into() } else { names.join(" ") };
        format!("{} -> {right}", self[*lhs].name)
    }

    /// What the precedence lines say about ending `production` when `token` could be taken.
    pub fn by_precedence(&self, production: ProductionId, token: TerminalId) -> Option<Resolution> {
        let (ending, taking) = (self[production].precedence?, self[token].precedence?);
        match (taking.level.cmp(&ending.level), taking.associativity) {
            (Ordering::Greater, _) | (Ordering::Equal, Associativity::Right) => {
                Some(Resolution::Shift)
            }
            (Ordering::Less, _) | (Ordering::Equal, Associativity::Left) => {
                Some(Resolution::Reduce)
            }
            (Ordering::Equal, Associativity::NonAssoc) => Some(Resolution::Error),
            (Ordering::Equal, Associativity::Unspecified) => None,
        }
    }

    /// Settles that choice by precedence, else by `greedy`. A marker ends no rule, so `greedy` has
    /// no say about it.
    pub fn resolve(&self, production: ProductionId, token: TerminalId) -> Option<Resolution> {
        let is_greedy = self[token].greedy && self[self[production].lhs].role != Role::Marker;
        self.by_precedence(production, token).or(is_greedy.then_some(Resolution::Shift))
    }
}

macro_rules! index_by {
    ($($id:ty => $table:ident: $entry:ty,)*) => {$(
        impl Index<$id> for Grammar {
            type Output = $entry;

            #[inline(always)]
            fn index(&self, id: $id) -> &$entry {
                &self.$table[id.index()]
            }
        }
    )*};
}

index_by! {
    TerminalId => terminals: Terminal,
    NonterminalId => nonterminals: Nonterminal,
    ProductionId => productions: Production,
}
