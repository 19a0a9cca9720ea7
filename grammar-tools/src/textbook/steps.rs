//! Selection sets in twelve steps: Lewis, Rosenkrantz and Stearns, "Compiler Design Theory", 1976.
//!
//! This is the method to follow on paper. [`Sets`](grammar_core::Sets) gets the same answers faster.

use super::relation::BinaryRelation;
use grammar_core::analysis::sets;
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// The result of each step. Relations are over the positions in [`symbols`](Self::symbols).
/// Below, `ν` is a nullable string.
///
/// ```
/// use grammar_core::Grammar;
/// use grammar_tools::textbook::Steps;
///
/// let grammar = Grammar::from_rules(&[("S", "A B c"), ("A", "b A"), ("A", ""), ("B", "c")]);
/// let steps = Steps::new(&grammar).unwrap();
/// let name = |at: usize| grammar.name(steps.symbols[at]);
/// let pairs = steps.followed_directly_by.pairs().map(|(x, y)| (name(x), name(y)));
/// assert_eq!(pairs.collect::<Vec<_>>(), [("A", "B"), ("B", "c")]);
/// ```
#[derive(Clone, Debug)]
pub struct Steps {
    /// The nonterminals, then the terminals without `$`.
    pub symbols: Vec<Symbol>,
    /// Step 1: the productions that derive the empty string.
    pub nullable_rules: Vec<ProductionId>,
    /// Step 1: for each nonterminal, whether it does.
    pub nullable: Vec<bool>,
    /// Step 2: `A` and `X`, for a rule `A -> ν X β`.
    pub begins_directly_with: BinaryRelation,
    /// Step 3: the reflexive transitive closure of that.
    pub begins_with: BinaryRelation,
    /// Step 4: for each of `symbols`, the terminals that it begins with.
    pub first: Vec<TerminalSet>,
    /// Step 5: First of each right side.
    pub first_of_rule: Vec<TerminalSet>,
    /// Step 6: the nonterminal `B` and `X`, for a rule `A -> α B ν X γ`.
    pub followed_directly_by: BinaryRelation,
    /// Step 7: `X` and `A`, for a rule `A -> α X ν`.
    pub direct_end_of: BinaryRelation,
    /// Step 8: the reflexive transitive closure of that.
    pub end_of: BinaryRelation,
    /// Step 9: the composition of steps 8, 6 and 3.
    pub followed_by: BinaryRelation,
    /// Step 10: the nonterminals that are the end of a start symbol, and so are followed by `$`.
    pub followed_by_end: Vec<NonterminalId>,
    /// Step 11: for each nonterminal, the terminals that it is followed by.
    pub follow: Vec<TerminalSet>,
    /// Step 12: the selection set of each production.
    pub select: Vec<TerminalSet>,
}

impl Steps {
    /// The most symbols that a grammar may have: the relations grow with the square of this.
    pub const MAX_SYMBOLS: usize = 4000;

    /// Takes the steps, unless the grammar has more than [`MAX_SYMBOLS`](Self::MAX_SYMBOLS).
    pub fn new(grammar: &Grammar) -> Option<Self> {
        let terminals = grammar.terminal_ids().skip(1).map(Symbol::Terminal);
        let symbols: Vec<_> =
            grammar.nonterminal_ids().map(Symbol::Nonterminal).chain(terminals).collect();
        if symbols.len() > Self::MAX_SYMBOLS {
            return None;
        }
        let at = |symbol: &Symbol| match symbol {
            Symbol::Nonterminal(nonterminal) => nonterminal.index(),
            Symbol::Terminal(terminal) => grammar.nonterminals().len() + terminal.index() - 1,
        };
        let terminals_among = |members: &mut dyn Iterator<Item = usize>| {
            let mut set = TerminalSet::new(grammar);
            for member in members {
                if let Symbol::Terminal(terminal) = symbols[member] {
                    set.insert(terminal);
                }
            }
            set
        };

        let nullable = sets::nullable(grammar);
        let is_not_nullable =
            |symbol: &Symbol| !nullable.get(at(symbol)).is_some_and(|&empty| empty);
        let mut nullable_rules: Vec<_> = grammar.production_ids().collect();
        nullable_rules.retain(|&rule| !grammar[rule].rhs.iter().any(is_not_nullable));
        // The symbols of a string that have only nullable ones before them.
        let exposed = |string: &[Symbol]| -> Vec<usize> {
            let count =
                string.iter().position(is_not_nullable).map_or(string.len(), |first| first + 1);
            string[..count].iter().map(at).collect()
        };

        let [mut begins_directly_with, mut followed_directly_by, mut direct_end_of] =
            [(); 3].map(|()| BinaryRelation::from_pairs(symbols.len(), []));
        for rule in grammar.productions() {
            let (lhs, rhs) = (rule.lhs.index(), &rule.rhs);
            exposed(rhs).into_iter().for_each(|first| begins_directly_with.insert(lhs, first));
            for (position, symbol) in rhs.iter().enumerate() {
                if let Symbol::Nonterminal(_) = symbol {
                    for next in exposed(&rhs[position + 1..]) {
                        followed_directly_by.insert(at(symbol), next);
                    }
                }
            }
            let last_not_nullable = rhs.iter().rposition(is_not_nullable).unwrap_or(0);
            rhs[last_not_nullable..].iter().for_each(|last| direct_end_of.insert(at(last), lhs));
        }

        let begins_with = begins_directly_with.closure();
        let first =
            (0..symbols.len()).map(|x| terminals_among(&mut begins_with.image(x))).collect();
        let first_of_rule = grammar.productions().iter().map(|rule| {
            terminals_among(&mut exposed(&rule.rhs).into_iter().flat_map(|x| begins_with.image(x)))
        });
        let first_of_rule: Vec<_> = first_of_rule.collect();

        let end_of = direct_end_of.closure();
        let followed_by = end_of.then(&followed_directly_by).then(&begins_with);
        let mut followed_by_end: Vec<_> = grammar.nonterminal_ids().collect();
        followed_by_end.retain(|a| {
            grammar.starts().iter().any(|start| end_of.contains(a.index(), start.index()))
        });
        let follow =
            grammar.nonterminal_ids().map(|a| terminals_among(&mut followed_by.image(a.index())));
        let mut follow: Vec<_> = follow.collect();
        followed_by_end.iter().for_each(|a| _ = follow[a.index()].insert(TerminalId::END));

        let mut select = first_of_rule.clone();
        for &rule in &nullable_rules {
            select[rule.index()].union_with(&follow[grammar[rule].lhs.index()]);
        }
        Some(Self {
            symbols,
            nullable_rules,
            nullable,
            begins_directly_with,
            begins_with,
            first,
            first_of_rule,
            followed_directly_by,
            direct_end_of,
            end_of,
            followed_by,
            followed_by_end,
            follow,
            select,
        })
    }
}
