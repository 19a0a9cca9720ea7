//! The tokens that enclose something, by which an error can show what was left open.

use crate::grammar::{Production, Role};
use crate::{Grammar, Symbol, TerminalId};
use grammar_tables::vocabulary::{Pair, Terminal, TokenClass};
use std::collections::BTreeSet;

/// How the sentences of a rule end.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Ending {
    Unknown,
    Always(TerminalId),
    Varies,
}

/// The pairs of `grammar`, whose terminals are spelled as in `terminals`.
///
/// Brackets of one sort are a pair. So are the first and the last token of an alternative that has a
/// rule between them, unless the last one merely ends statements, as `;` does.
pub fn enclosing_pairs(grammar: &Grammar, terminals: &[Terminal]) -> Vec<Pair> {
    let classes: Vec<TokenClass> = terminals.iter().map(TokenClass::of).collect();
    let finder = Finder {
        grammar,
        can_close: closers(grammar, &classes),
        endings: endings(grammar),
        classes,
    };
    let (mut pairs, mut has_other_use) = (finder.brackets(), vec![false; terminals.len()]);
    for production in grammar.productions() {
        let closer = finder.closer(production);
        if let (Some(&Symbol::Terminal(opener)), Some(closer)) = (production.rhs.first(), closer)
            && !finder.is_closed_inside(opener, production)
        {
            pairs.insert([opener, closer]);
        }
        for token in production.rhs.iter().filter_map(|symbol| symbol.terminal()) {
            has_other_use[token.index()] |=
                closer.is_none() && !finder.is_closed_inside(token, production);
        }
    }
    let pair = |[opener, closer]: [TerminalId; 2]| Pair {
        opener: opener.into(),
        closer: closer.into(),
        always_opens: !has_other_use[opener.index()]
            || matches!(finder.classes[opener.index()], TokenClass::Open(_)),
    };
    pairs.into_iter().map(pair).collect()
}

/// Its tables are by terminal, or by nonterminal.
struct Finder<'g> {
    grammar: &'g Grammar,
    classes: Vec<TokenClass>,
    can_close: Vec<bool>,
    endings: Vec<Ending>,
}

impl Finder<'_> {
    fn brackets(&self) -> BTreeSet<[TerminalId; 2]> {
        let mut pairs = BTreeSet::new();
        for opener in self.grammar.terminal_ids() {
            if let TokenClass::Open(_) = self.classes[opener.index()] {
                let closers =
                    self.grammar.terminal_ids().filter(|&it| self.are_brackets(opener, it));
                pairs.extend(closers.map(|closer| [opener, closer]));
            }
        }
        pairs
    }

    fn are_brackets(&self, opener: TerminalId, closer: TerminalId) -> bool {
        let classes = (self.classes[opener.index()], self.classes[closer.index()]);
        matches!(classes, (TokenClass::Open(open), TokenClass::Close(close)) if open == close)
    }

    fn is_closed_inside(&self, opener: TerminalId, production: &Production) -> bool {
        production
            .rhs
            .iter()
            .any(|it| it.terminal().is_some_and(|it| self.are_brackets(opener, it)))
    }

    /// The token that closes a whole production, and not just a bracket in it.
    fn closer(&self, production: &Production) -> Option<TerminalId> {
        let has_rule = |symbols: &[Symbol]| symbols.iter().any(|it| it.nonterminal().is_some());
        let [_, inside @ .., last] = &production.rhs[..] else { return None };
        let closer = match *last {
            Symbol::Terminal(closer) => {
                let mut tokens = inside.iter().filter_map(|symbol| symbol.terminal());
                (has_rule(inside) && !tokens.any(|it| self.are_brackets(it, closer)))
                    .then_some(closer)?
            }
            Symbol::Nonterminal(tail) => {
                let Ending::Always(closer) = self.endings[tail.index()] else { return None };
                let mut ways = self.grammar[tail].productions.iter();
                let encloses = has_rule(inside) || ways.any(|&id| has_rule(&self.grammar[id].rhs));
                let is_bracket = matches!(self.classes[closer.index()], TokenClass::Close(_));
                (encloses && !is_bracket && self.grammar[production.lhs].role == Role::Rule)
                    .then_some(closer)?
            }
        };
        self.can_close[closer.index()].then_some(closer)
    }
}

/// By terminal, whether it might close a pair.
fn closers(grammar: &Grammar, classes: &[TokenClass]) -> Vec<bool> {
    let separates = |class| matches!(class, TokenClass::Semicolon | TokenClass::Comma);
    let mut can_close: Vec<bool> = classes.iter().map(|&class| !separates(class)).collect();
    grammar.error().into_iter().for_each(|error| can_close[error.index()] = false);
    for rule in grammar.nonterminals() {
        let (mut after_token, mut after_rule) = (BTreeSet::new(), BTreeSet::new());
        for &id in &rule.productions {
            let symbols = &grammar[id].rhs;
            for (index, symbol) in symbols.iter().enumerate() {
                let Symbol::Terminal(token) = *symbol else { continue };
                let is_last = index > 0 && index == symbols.len() - 1;
                match symbols[0] {
                    // A name or a number stands in other places too.
                    _ if !is_last => {
                        can_close[token.index()] &= classes[token.index()] != TokenClass::Named
                    }
                    Symbol::Terminal(_) => _ = after_token.insert(token),
                    Symbol::Nonterminal(_) => _ = after_rule.insert(token),
                }
            }
        }
        // What ends both `"print" Expr` and a bare `Expr` is a terminator.
        for token in after_token.intersection(&after_rule) {
            can_close[token.index()] &= matches!(classes[token.index()], TokenClass::Close(_));
        }
    }
    can_close
}

/// By nonterminal. Helpers are not looked into, since the kinds of parser rewrite them differently.
fn endings(grammar: &Grammar) -> Vec<Ending> {
    let count = grammar.nonterminals().len();
    let (mut endings, mut users, mut pending) =
        (vec![Ending::Unknown; count], vec![Vec::new(); count], Vec::new());
    for Production { lhs, rhs, .. } in grammar.productions() {
        match (grammar[*lhs].role, rhs.last()) {
            (Role::Rule, Some(&Symbol::Terminal(last))) => {
                pending.push((*lhs, Ending::Always(last)))
            }
            (Role::Rule, Some(&Symbol::Nonterminal(last))) => users[last.index()].push(*lhs),
            _ => pending.push((*lhs, Ending::Varies)),
        }
    }
    while let Some((rule, ending)) = pending.pop() {
        let known = endings[rule.index()];
        if known != ending && known != Ending::Varies {
            let ending = if known == Ending::Unknown { ending } else { Ending::Varies };
            endings[rule.index()] = ending;
            pending.extend(users[rule.index()].iter().map(|&user| (user, ending)));
        }
    }
    endings
}
