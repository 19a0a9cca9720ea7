//! Whether precedence or `greedy` settles a choice between taking a token and ending a production.
//!
//! It does only where an LR(1) parser has the matching shift/reduce conflict, and settles that the
//! same way. Any other choice stays a conflict, or the two parsers would accept different languages.

use super::Hints;
use super::follow::Follows;
use crate::analysis::cycles::is_direct_left_recursion;
use crate::grammar::{Resolution, Role};
use crate::{Grammar, Item, NonterminalId, ProductionId, Sets, Symbol, TerminalId};
use std::collections::{BTreeMap, BTreeSet};

/// A token that some items can take, and before which another can end.
#[derive(Clone, Copy)]
pub(super) struct Choice<'a> {
    pub token: TerminalId,
    /// The items of one arm.
    pub taking: &'a [Item],
    pub ending: Item,
    /// Whether `taking` is a turn of the loop that `ending` has just called.
    pub is_loop: bool,
}

pub(super) struct Arbiter<'a> {
    grammar: &'a Grammar,
    sets: &'a Sets,
    hints: &'a dyn Hints,
    follows: &'a Follows,
    /// By the first item of an arm: the sets of the grammar in which that arm is closed.
    without_arm: BTreeMap<Item, Sets>,
}

impl<'a> Arbiter<'a> {
    pub fn new(
        grammar: &'a Grammar,
        sets: &'a Sets,
        hints: &'a dyn Hints,
        follows: &'a Follows,
    ) -> Self {
        Self { grammar, sets, hints, follows, without_arm: BTreeMap::new() }
    }

    /// `None` if the choice is a conflict.
    pub fn settle(&mut self, choice: Choice<'_>) -> Option<Resolution> {
        let Choice { token, taking, ending, is_loop } = choice;
        let resolution = match self.rest(ending) {
            rest if self.hints.ends_loop(ending.production) && self.is_written_out(rest) => {
                self.after_trailing_separator(ending.production, token)?
            }
            [] => self.grammar.resolve(ending.production, token)?,
            rest => self.before_empty_rules(rest, token)?,
        };
        // If the token can follow the rule in only some callers, an LR(1) parser reduces in those
        // and shifts in the others. One function serves all callers here.
        let rule = self.grammar[ending.production].lhs;
        if resolution != Resolution::Shift && !self.follows.sure[rule.index()].contains(token) {
            return None;
        }
        // If an empty rule comes before the token, an LR parser has two reductions, which nothing
        // settles. That does no harm where the choice is only how to nest, as with a dangling `else`.
        let is_sound = taking.iter().any(|&item| self.shifts(self.rest(item), token))
            || (is_loop || resolution == Resolution::Shift) && self.only_recurs(choice);
        is_sound.then_some(resolution)
    }

    fn rest(&self, item: Item) -> &'a [Symbol] {
        &self.grammar[item.production].rhs[item.dot..]
    }

    /// Whether an LR parser need not reduce a rule: it is inlined, or a marker that can be deferred.
    fn is_transparent(&self, rule: NonterminalId) -> bool {
        self.grammar[rule].role == Role::Marker || self.hints.can_inline(rule)
    }

    /// Whether `symbols` can be empty with no reduction.
    fn is_written_out(&self, symbols: &[Symbol]) -> bool {
        self.sets.all_nullable(symbols) && self.first_empty_rule(symbols).is_none()
    }

    /// The production that is reduced first when nullable `symbols` derive nothing.
    fn first_empty_rule(&self, symbols: &[Symbol]) -> Option<ProductionId> {
        let mut pending: Vec<Visit> = symbols.iter().rev().map(|&it| Visit::Enter(it)).collect();
        let mut seen = BTreeSet::new();
        while let Some(visit) = pending.pop() {
            match visit {
                Visit::Reduce(production) => return Some(production),
                Visit::Enter(Symbol::Nonterminal(rule)) if seen.insert(rule) => {
                    let mut productions = self.grammar[rule].productions.iter().copied();
                    let empty =
                        productions.find(|&id| self.sets.all_nullable(&self.grammar[id].rhs))?;
                    pending.extend((!self.is_transparent(rule)).then_some(Visit::Reduce(empty)));
                    pending
                        .extend(self.grammar[empty].rhs.iter().rev().map(|&it| Visit::Enter(it)));
                }
                Visit::Enter(_) => {}
            }
        }
        None
    }

    /// Whether an LR parser that stands before `symbols` can shift `token`, with no reduction first.
    fn shifts(&self, symbols: &'a [Symbol], token: TerminalId) -> bool {
        let (mut pending, mut seen) = (vec![symbols], BTreeSet::new());
        while let Some(symbols) = pending.pop() {
            match symbols {
                [Symbol::Terminal(first), ..] if *first == token => return true,
                [Symbol::Nonterminal(rule), rest @ ..] => {
                    if self.is_written_out(&symbols[..1]) {
                        pending.push(rest);
                    }
                    if self.sets.first()[rule.index()].contains(token) && seen.insert(*rule) {
                        let productions = self.grammar[*rule].productions.iter();
                        pending.extend(productions.map(|&id| &self.grammar[id].rhs[..]));
                    }
                }
                _ => {}
            }
        }
        false
    }

    /// Where `rest` must be found empty first, only `greedy` settles the choice, and only if the
    /// precedence of that empty rule does not overrule it.
    fn before_empty_rules(&self, rest: &[Symbol], token: TerminalId) -> Option<Resolution> {
        let by_precedence =
            self.first_empty_rule(rest).and_then(|empty| self.grammar.by_precedence(empty, token));
        let takes =
            self.grammar[token].greedy && by_precedence.is_none_or(|it| it == Resolution::Shift);
        takes.then_some(Resolution::Shift)
    }

    /// To an LR parser a trailing separator belongs to the list's caller, and ends nothing by itself.
    /// So the choice is settled in each caller, and all must agree.
    fn after_trailing_separator(
        &self,
        trailing: ProductionId,
        token: TerminalId,
    ) -> Option<Resolution> {
        let grammar = self.grammar;
        let mut resolutions = BTreeSet::new();
        let first = Ended { rule: grammar[trailing].lhs, ranked_by: trailing };
        let (mut pending, mut seen) = (vec![first], BTreeSet::new());
        while let Some(ended) = pending.pop() {
            if !seen.insert(ended) {
                continue;
            }
            for call in self.calls_of(ended.rule) {
                let (caller, rest) = (grammar[call.production].lhs, &self.rest(call)[1..]);
                let begins_rest = self.sets.first_of(grammar, rest).contains(token);
                let follows_caller = self.sets.all_nullable(rest)
                    && self.sets.follow()[caller.index()].contains(token);
                let is_ranked = self.hints.names_precedence(ended.ranked_by)
                    || grammar[ended.ranked_by].rhs.iter().any(|it| it.terminal().is_some());
                let ranked_by = match is_ranked && !self.hints.names_precedence(call.production) {
                    true => ended.ranked_by,
                    false => call.production,
                };
                if !begins_rest && !follows_caller {
                    continue;
                } else if self.shifts(rest, token) {
                    return None;
                } else if !self.is_written_out(rest) {
                    resolutions.insert(self.before_empty_rules(rest, token)?);
                } else if self.is_transparent(caller) {
                    pending.push(Ended { rule: caller, ranked_by });
                } else {
                    resolutions.insert(grammar.resolve(ranked_by, token)?);
                }
            }
        }
        match resolutions.len() {
            0 => grammar.resolve(trailing, token),
            1 => resolutions.pop_first(),
            _ => None,
        }
    }

    /// The items that stand before `rule`, apart from those that begin its own loop.
    fn calls_of(&self, rule: NonterminalId) -> impl Iterator<Item = Item> {
        let grammar = self.grammar;
        let items = |production: ProductionId| {
            (0..grammar[production].rhs.len()).map(move |dot| Item { production, dot })
        };
        grammar.production_ids().flat_map(items).filter(move |&item| {
            grammar[item.production].rhs[item.dot] == Symbol::Nonterminal(rule)
                && !is_direct_left_recursion(grammar, item)
        })
    }

    /// Whether all that could take the token after the ending is the same arm again, further out.
    fn only_recurs(&mut self, Choice { token, taking, ending, .. }: Choice<'_>) -> bool {
        let grammar = self.grammar;
        let sets = self.without_arm.entry(taking[0]).or_insert_with(|| {
            let mut closed = grammar.without_productions();
            for production in grammar.production_ids() {
                let mut rhs = grammar[production].rhs.clone();
                if let Some(item) = taking.iter().find(|item| item.production == production) {
                    rhs.insert(item.dot, Symbol::Terminal(TerminalId::END));
                }
                closed.add_production(grammar[production].lhs, rhs, grammar[production].loc);
            }
            Sets::new(&closed)
        });
        !sets.follow()[grammar[ending.production].lhs.index()].contains(token)
    }
}

/// A step of a walk over an empty derivation.
enum Visit {
    Enter(Symbol),
    Reduce(ProductionId),
}

/// A rule that ends in a trailing separator, and the production whose precedence it then has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Ended {
    rule: NonterminalId,
    ranked_by: ProductionId,
}
