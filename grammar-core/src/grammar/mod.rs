//! A context-free grammar, with yacc's precedence declarations.

mod precedence;
mod terminal_set;

pub use precedence::{Associativity, Precedence, Resolution};
pub use terminal_set::TerminalSet;

use crate::{Loc, id};
use std::ops::Index;

pub use grammar_tables::{ProductionId, TerminalId};

id! {
    /// Indexes [`Grammar::nonterminals`].
    pub NonterminalId
}

/// One element of a right side.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    /// A token.
    Terminal(TerminalId),
    /// A rule.
    Nonterminal(NonterminalId),
}

impl Symbol {
    /// The terminal, if it is one.
    pub fn terminal(self) -> Option<TerminalId> {
        if let Self::Terminal(terminal) = self { Some(terminal) } else { None }
    }

    /// The nonterminal, if it is one.
    pub fn nonterminal(self) -> Option<NonterminalId> {
        if let Self::Nonterminal(nonterminal) = self { Some(nonterminal) } else { None }
    }
}

/// A production, of which the symbols before `dot` have been read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Item {
    /// The production.
    pub production: ProductionId,
    /// How many of its symbols have been read.
    pub dot: usize,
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
    /// How much each use of it counts when `glr` chooses between two trees.
    pub preference: u32,
    /// The alternative, or for a marker the action, that it comes from.
    pub loc: Loc,
}

/// A context-free grammar. It is not augmented: there is no `S' -> S` among the productions.
///
/// Symbols and productions can only be added, so an id stays valid, and every id that the grammar
/// holds is one of its own. A method that is given any other id panics.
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
    terminals: Vec<Terminal>,
    /// The nonterminals.
    pub(crate) nonterminals: Vec<Nonterminal>,
    /// The productions, in the order that settles reduce/reduce conflicts.
    productions: Vec<Production>,
    /// The entry points.
    pub(crate) starts: Vec<NonterminalId>,
    /// The terminal `error`, which stands for skipped input and is in no sentence.
    pub(crate) error: Option<TerminalId>,
}

impl Default for Grammar {
    /// A grammar with no symbol but the end of the input.
    fn default() -> Self {
        let mut grammar = Self {
            terminals: Vec::new(),
            nonterminals: Vec::new(),
            productions: Vec::new(),
            starts: Vec::new(),
            error: None,
        };
        grammar.add_terminal("$", Loc::default());
        grammar
    }
}

impl Grammar {
    /// Builds a grammar from `(left side, right side)` pairs, with spaces between the symbols. The
    /// first left side is the start symbol, and a name that is no left side is a terminal.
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
        rhs.iter().for_each(|&symbol| self.check(symbol));
        let precedence = self.implied_precedence(&rhs);
        let id = ProductionId::new(self.productions.len());
        self.productions.push(Production { lhs, rhs, precedence, preference: 0, loc });
        self.nonterminals[lhs.index()].productions.push(id);
        id
    }

    /// Adds an entry point.
    pub fn add_start(&mut self, start: NonterminalId) {
        self.check(Symbol::Nonterminal(start));
        self.starts.push(start);
    }

    /// Replaces the entry points.
    pub fn set_starts(&mut self, starts: impl IntoIterator<Item = NonterminalId>) {
        self.starts.clear();
        starts.into_iter().for_each(|start| self.add_start(start));
    }

    /// Names the terminal that stands for skipped input.
    pub fn set_error(&mut self, terminal: TerminalId) {
        self.check(Symbol::Terminal(terminal));
        self.error = Some(terminal);
    }

    /// A terminal, to be changed. Productions that were added keep the precedence that they have.
    pub fn terminal_mut(&mut self, terminal: TerminalId) -> &mut Terminal {
        &mut self.terminals[terminal.index()]
    }

    /// Changes why a nonterminal exists.
    pub fn set_role(&mut self, nonterminal: NonterminalId, role: Role) {
        self.nonterminals[nonterminal.index()].role = role;
    }

    /// Overrides the precedence that a production has from its last terminal, as `%prec` does.
    pub fn set_precedence(&mut self, production: ProductionId, precedence: Option<Precedence>) {
        self.productions[production.index()].precedence = precedence;
    }

    /// Sets a production's [preference](Production::preference).
    pub fn set_preference(&mut self, production: ProductionId, preference: u32) {
        self.productions[production.index()].preference = preference;
    }

    /// Changes where messages about a production point.
    pub fn set_loc(&mut self, production: ProductionId, loc: Loc) {
        self.productions[production.index()].loc = loc;
    }

    /// A grammar with the same symbols and entry points, to which other productions can be added.
    pub fn without_productions(&self) -> Self {
        let bare = |old: &Nonterminal| Nonterminal { productions: Vec::new(), ..old.clone() };
        Self {
            terminals: self.terminals.clone(),
            nonterminals: self.nonterminals.iter().map(bare).collect(),
            productions: Vec::new(),
            starts: self.starts.clone(),
            error: self.error,
        }
    }

    fn check(&self, symbol: Symbol) {
        let known = match symbol {
            Symbol::Terminal(terminal) => terminal.index() < self.terminals.len(),
            Symbol::Nonterminal(nonterminal) => nonterminal.index() < self.nonterminals.len(),
        };
        assert!(known, "{symbol:?} is not a symbol of this grammar");
    }

    /// The terminals; the first is [`TerminalId::END`].
    #[inline(always)]
    pub fn terminals(&self) -> &[Terminal] {
        &self.terminals
    }

    /// The nonterminals.
    #[inline(always)]
    pub fn nonterminals(&self) -> &[Nonterminal] {
        &self.nonterminals
    }

    /// The productions, in the order that settles reduce/reduce conflicts.
    #[inline(always)]
    pub fn productions(&self) -> &[Production] {
        &self.productions
    }

    /// The entry points.
    #[inline(always)]
    pub fn starts(&self) -> &[NonterminalId] {
        &self.starts
    }

    /// The terminal `error`, which stands for skipped input and is in no sentence.
    #[inline(always)]
    pub fn error(&self) -> Option<TerminalId> {
        self.error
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    #[should_panic(expected = "is not a symbol of this grammar")]
    fn a_production_cannot_have_a_symbol_of_another_grammar() {
        let mut grammar = Grammar::from_rules(&[("S", "a")]);
        let foreign = Symbol::Terminal(TerminalId(2));
        grammar.add_production(NonterminalId(0), vec![foreign], Loc::default());
    }
}
