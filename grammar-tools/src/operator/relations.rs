//! The precedence relations between terminals.

use grammar_core::analysis::sets::propagate;
use grammar_core::grammar::Resolution;
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId, TerminalSet};

/// Why a grammar is not an operator grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Violation {
    /// The first production at fault.
    pub production: ProductionId,
    /// Two nonterminals that stand side by side in it, or `None` if it is empty.
    pub adjacent: Option<[NonterminalId; 2]>,
}

impl Violation {
    /// The reason, as a clause.
    pub fn describe(&self, grammar: &Grammar) -> String {
        let rule =
            format!("rule {} ({})", self.production.0 + 1, grammar.describe(self.production));
        match self.adjacent.map(|pair| pair.map(|nonterminal| &grammar[nonterminal].name)) {
            Some([left, right]) => {
                format!("{rule} has the nonterminals {left} and {right} side by side")
            }
            None => format!("{rule} is empty"),
        }
    }
}

/// Tests for an operator grammar.
///
/// ```
/// use grammar_core::Grammar;
/// use grammar_tools::operator;
///
/// let grammar = Grammar::from_rules(&[("S", "a S"), ("S", "")]);
/// let violation = operator::check(&grammar).unwrap_err();
/// assert_eq!(violation.describe(&grammar), "rule 2 (S -> ε) is empty");
/// ```
pub fn check(grammar: &Grammar) -> Result<(), Violation> {
    for production in grammar.production_ids() {
        let rhs = &grammar[production].rhs;
        let adjacent = rhs.windows(2).find_map(|pair| match *pair {
            [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] => Some([left, right]),
            _ => None,
        });
        if rhs.is_empty() || adjacent.is_some() {
            return Err(Violation { production, adjacent });
        }
    }
    Ok(())
}

/// How the topmost terminal of the stack stands to the next token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// It yields precedence: the token begins a handle.
    Less,
    /// Both belong to one handle.
    Equal,
    /// It takes precedence: it ends a handle.
    Greater,
}

impl Relation {
    /// All three.
    pub const ALL: [Self; 3] = [Self::Less, Self::Equal, Self::Greater];

    /// `<`, `=` or `>`.
    pub fn sign(self) -> &'static str {
        ["<", "=", ">"][self as usize]
    }
}

/// The table of relations of an operator grammar. A cell with several is a conflict.
#[derive(Clone, Debug)]
pub struct Relations {
    /// For each nonterminal, the terminals that can be the first terminal of a sentential form.
    pub leading: Vec<TerminalSet>,
    /// For each nonterminal, the terminals that can be the last.
    pub trailing: Vec<TerminalSet>,
    /// By row, then by relation, the columns where it holds.
    rows: Vec<[TerminalSet; 3]>,
}

impl Relations {
    /// The relations of the rules, with declared precedence settling the conflicts that it can.
    pub fn new(grammar: &Grammar) -> Result<Self, Violation> {
        let mut relations = Self::from_rules(grammar)?;
        relations.settle(grammar);
        Ok(relations)
    }

    /// The relations of the rules alone.
    pub fn from_rules(grammar: &Grammar) -> Result<Self, Violation> {
        check(grammar)?;
        let leading = outer_terminals(grammar, |rhs| [rhs.first(), rhs.get(1)]);
        let trailing = outer_terminals(grammar, |rhs| [rhs.last(), rhs.iter().nth_back(1)]);
        let empty = Relation::ALL.map(|_| TerminalSet::new(grammar));
        let mut relations =
            Self { leading, trailing, rows: vec![empty; grammar.terminals().len()] };
        for production in grammar.productions() {
            relations.relate(&production.rhs);
        }
        let end = Symbol::Terminal(TerminalId::END);
        for &start in grammar.starts() {
            relations.relate(&[end, Symbol::Nonterminal(start)]);
            relations.relate(&[Symbol::Nonterminal(start), end]);
        }
        Ok(relations)
    }

    /// Whether `relation` holds from `row` to `column`.
    pub(crate) fn holds(&self, row: TerminalId, relation: Relation, column: TerminalId) -> bool {
        self.rows[row.index()][relation as usize].contains(column)
    }

    /// The relations in one cell.
    pub fn cell(&self, row: TerminalId, column: TerminalId) -> Vec<Relation> {
        Relation::ALL.into_iter().filter(|&relation| self.holds(row, relation, column)).collect()
    }

    /// Every entry of the table, row by row.
    pub fn entries(&self) -> impl Iterator<Item = (TerminalId, Relation, TerminalId)> {
        self.rows.iter().enumerate().flat_map(|(row, sets)| {
            Relation::ALL.into_iter().zip(sets).flat_map(move |(relation, columns)| {
                columns.iter().map(move |column| (TerminalId::new(row), relation, column))
            })
        })
    }

    /// The cells with several relations. An operator-precedence grammar has none.
    pub fn conflicts(&self) -> Vec<(TerminalId, TerminalId)> {
        let mut conflicts = Vec::new();
        for (row, [less, equal, greater]) in self.rows.iter().enumerate() {
            let mut several = less.intersection(equal);
            several.union_with(&less.intersection(greater));
            several.union_with(&equal.intersection(greater));
            conflicts.extend(several.iter().map(|column| (TerminalId::new(row), column)));
        }
        conflicts
    }

    pub(super) fn terminal_count(&self) -> usize {
        self.rows.len()
    }

    fn relate(&mut self, symbols: &[Symbol]) {
        use Symbol::{Nonterminal, Terminal};
        for at in 0..symbols.len() {
            match symbols[at..] {
                [Terminal(a), Terminal(b), ..] | [Terminal(a), Nonterminal(_), Terminal(b), ..] => {
                    self.rows[a.index()][Relation::Equal as usize].insert(b);
                }
                [Nonterminal(left), Terminal(b), ..] => {
                    for a in self.trailing[left.index()].iter() {
                        self.rows[a.index()][Relation::Greater as usize].insert(b);
                    }
                }
                _ => {}
            }
            if let [Terminal(a), Nonterminal(right), ..] = symbols[at..] {
                let leading = &self.leading[right.index()];
                self.rows[a.index()][Relation::Less as usize].union_with(leading);
            }
        }
    }

    /// The table cannot tell which production a terminal ends, so a cell is settled only if all of
    /// them agree. A `-` that is both unary and binary therefore stays in conflict.
    fn settle(&mut self, grammar: &Grammar) {
        let mut ended_by = vec![Vec::new(); grammar.terminals().len()];
        // What must be shifted after a terminal in the middle of a production, such as a bracket.
        let mut enclosed = vec![TerminalSet::new(grammar); grammar.terminals().len()];
        for production in grammar.production_ids() {
            let rhs = &grammar[production].rhs;
            if let Some(Symbol::Terminal(last)) =
                rhs.iter().rfind(|symbol| matches!(symbol, Symbol::Terminal(_)))
            {
                ended_by[last.index()].push(production);
            }
            for window in rhs.windows(3) {
                if let [Symbol::Terminal(open), Symbol::Nonterminal(inner), _] = *window {
                    enclosed[open.index()].union_with(&self.leading[inner.index()]);
                }
            }
        }
        for (row, column) in self.conflicts() {
            let mut verdicts = ended_by[row.index()].iter().map(|&p| grammar.resolve(p, column));
            let Some(verdict) = verdicts.next().flatten() else { continue };
            if verdicts.any(|other| other != Some(verdict))
                || !self.holds(row, Relation::Greater, column)
                || verdict != Resolution::Shift && enclosed[row.index()].contains(column)
            {
                continue;
            }
            let losers = match verdict {
                Resolution::Shift => &[Relation::Greater][..],
                Resolution::Reduce => &[Relation::Less, Relation::Equal],
                Resolution::Error => &Relation::ALL,
            };
            for &loser in losers {
                self.rows[row.index()][loser as usize].remove(column);
            }
        }
    }
}

/// Leading or trailing terminals, given the outermost two symbols of a right side.
fn outer_terminals(
    grammar: &Grammar,
    outermost: fn(&[Symbol]) -> [Option<&Symbol>; 2],
) -> Vec<TerminalSet> {
    let mut sets = vec![TerminalSet::new(grammar); grammar.nonterminals().len()];
    let mut supersets = vec![Vec::new(); grammar.nonterminals().len()];
    for production in grammar.productions() {
        for &symbol in outermost(&production.rhs).into_iter().flatten() {
            match symbol {
                Symbol::Nonterminal(outer) => supersets[outer.index()].push(production.lhs),
                Symbol::Terminal(terminal) => {
                    sets[production.lhs.index()].insert(terminal);
                    break;
                }
            }
        }
    }
    propagate(&mut sets, &supersets);
    sets
}
