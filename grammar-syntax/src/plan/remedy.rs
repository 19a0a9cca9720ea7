//! Finds the conflicts that are our doing, and what to rewrite so that they go.
//!
//! An option, a group or an inline rule starts out as a rule of its own, which keeps the grammar
//! small. It is inlined only at the occurrences that take part in a conflict, and in a choice
//! that precedence would make differently if it could see inside.

use super::bnf::Bnf;
use crate::inline::Occurrence;
use crate::scheme::Scheme;
use grammar_core::grammar::Role;
use grammar_core::lr::Automaton;
use grammar_core::machine::StateId;
use grammar_core::{Item, LrKind, NonterminalId, ProductionId, Sets, Symbol, TerminalId, ll};
use std::collections::BTreeSet;

#[derive(Default)]
pub(super) struct Remedies {
    /// A helper that builds no value conflicts with its twin that does, and is replaced by it.
    use_twin: BTreeSet<Twins>,
    /// Where to inline a rule.
    inline: BTreeSet<Occurrence>,
    /// Symbols before which the action of an inline rule runs, and after which it should.
    float: BTreeSet<Occurrence>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Twins {
    plain: NonterminalId,
    collecting: NonterminalId,
}

impl Remedies {
    /// Applies the mildest kind of remedy that there is, and tells whether anything changed.
    pub fn apply(self, scheme: &mut Scheme, limit: usize) -> bool {
        if !self.use_twin.is_empty() {
            self.use_twin
                .into_iter()
                .for_each(|twins| scheme.replace(twins.plain, twins.collecting));
        } else if !scheme.inline(self.inline.into_iter().collect(), limit)
            && self.float.into_iter().filter(|&at| scheme.float(at)).count() == 0
        {
            return false;
        }
        scheme.prune();
        true
    }
}

pub(super) struct Finder<'a> {
    pub scheme: &'a Scheme,
    pub bnf: &'a Bnf,
    pub sets: &'a Sets,
    pub found: Remedies,
}

/// A token on which the parser has two ways to go.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    token: TerminalId,
    /// If not, precedence or `greedy` settles it.
    is_conflict: bool,
}

impl Finder<'_> {
    fn can_inline(&self, rule: NonterminalId) -> bool {
        self.scheme.rules.get(rule.index()).is_some_and(|rule| rule.form.can_inline())
    }

    fn is_marker(&self, symbol: Symbol) -> bool {
        matches!(symbol, Symbol::Nonterminal(rule) if self.bnf.grammar[rule].role == Role::Marker)
    }

    fn next_rule(&self, item: Item) -> Option<NonterminalId> {
        match self.bnf.grammar[item.production].rhs.get(item.dot) {
            Some(&Symbol::Nonterminal(rule)) => Some(rule),
            _ => None,
        }
    }

    /// Rewrites whatever can be rewritten of the symbol after the dot.
    fn rewrite(&mut self, item: Item) {
        let Some(next) = self.next_rule(item) else { return };
        let origin = self.bnf.origins[item.production.index()];
        let before = &self.bnf.grammar[item.production].rhs[..item.dot];
        let index = before.iter().filter(|&&symbol| !self.is_marker(symbol)).count();
        let at = Occurrence { rule: origin.rule, alternative: origin.alternative, index };
        if self.is_marker(Symbol::Nonterminal(next)) {
            self.found.float.insert(at);
        } else if self.can_inline(next) {
            self.found.inline.insert(at);
        } else if let Some(twin) = self.scheme.collecting_twin(next) {
            self.found.use_twin.insert(Twins { plain: next, collecting: twin });
        }
    }

    /// Whether inlining the symbol after the dot can change a choice at that symbol's end.
    fn matters(&self, item: Item, choice: Choice) -> bool {
        let (grammar, production) = (&self.bnf.grammar, &self.bnf.grammar[item.production]);
        let rest = &production.rhs[item.dot + 1..];
        // If the token can only follow the whole production, inlining moves the choice to the end of
        // that. This gains nothing where `greedy` has settled it, and would settle it there again.
        let reaches_out = choice.is_conflict
            || grammar[choice.token].precedence.is_some()
            || self.can_inline(production.lhs);
        self.sets.first_of(grammar, rest).contains(choice.token)
            || reaches_out
                && self.sets.all_nullable(rest)
                && self.sets.follow()[production.lhs.index()].contains(choice.token)
    }

    /// Brings the last token of `production` into view, since it gives the precedence.
    fn reveal_last_token(&mut self, production: ProductionId, token: TerminalId) {
        let (grammar, origin) = (&self.bnf.grammar, self.bnf.origins[production.index()]);
        if grammar[token].precedence.is_none()
            || self.scheme[origin.rule].productions[origin.alternative].precedence.is_some()
        {
            return;
        }
        let can_hold_token = |symbol: &Symbol| match *symbol {
            Symbol::Terminal(_) => true,
            Symbol::Nonterminal(rule) => self.can_inline(rule),
        };
        if let Some(dot) = grammar[production].rhs.iter().rposition(can_hold_token) {
            self.rewrite(Item { production, dot });
        }
    }

    pub fn in_cycle(&mut self, cycle: &[Item]) {
        for item in cycle {
            (0..=item.dot).for_each(|dot| self.rewrite(Item { dot, ..*item }));
        }
    }

    pub fn in_plan(&mut self, plan: &ll::Plan) {
        let grammar = &self.bnf.grammar;
        let mut endings = BTreeSet::new();
        for (conflict, is_conflict) in plan
            .conflicts()
            .iter()
            .map(|c| (c, true))
            .chain(plan.settled().iter().map(|c| (c, false)))
        {
            let [taking, ending] = conflict.ways;
            if conflict.sort == ll::ConflictSort::FirstFirst {
                self.rewrite(taking);
                self.rewrite(ending);
                continue;
            }
            if is_conflict || grammar[conflict.token].precedence.is_some() {
                self.rewrite(ending);
                self.reveal_last_token(ending.production, conflict.token);
            }
            endings.insert((
                grammar[ending.production].lhs,
                Choice { token: conflict.token, is_conflict },
            ));
        }
        let endings: Vec<_> =
            endings.into_iter().filter(|&(rule, _)| self.can_inline(rule)).collect();
        for production in grammar.production_ids() {
            for item in (0..grammar[production].rhs.len()).map(|dot| Item { production, dot }) {
                if endings.iter().any(|&(rule, choice)| {
                    self.next_rule(item) == Some(rule) && self.matters(item, choice)
                }) {
                    self.rewrite(item);
                }
            }
        }
    }

    pub fn in_automaton(&mut self, automaton: &Automaton) {
        for conflict in automaton.conflicts() {
            for &production in &conflict.reductions {
                self.at_reduction(
                    automaton,
                    conflict.state,
                    production,
                    Choice { token: conflict.token, is_conflict: true },
                );
            }
        }
        for settled in automaton.settled() {
            self.at_reduction(
                automaton,
                settled.state,
                settled.production,
                Choice { token: settled.token, is_conflict: false },
            );
        }
    }

    fn at_reduction(
        &mut self,
        automaton: &Automaton,
        state: StateId,
        production: ProductionId,
        choice: Choice,
    ) {
        self.reveal_last_token(production, choice.token);
        let reduced = &self.bnf.grammar[production];
        let is_marker = self.is_marker(Symbol::Nonterminal(reduced.lhs));
        let has_twin = || choice.is_conflict && self.scheme.collecting_twin(reduced.lhs).is_some();
        if !(is_marker || self.can_inline(reduced.lhs) || has_twin()) {
            return;
        }
        let mut callers = BTreeSet::from_iter([state]);
        for _ in &reduced.rhs {
            callers = callers
                .iter()
                .flat_map(|&state| automaton[state].predecessors().iter().copied())
                .collect();
        }
        for item in callers.into_iter().flat_map(|state| automaton.closure(state)) {
            if self.next_rule(item) == Some(reduced.lhs)
                && (automaton.kind() < LrKind::Lalr || self.matters(item, choice))
            {
                self.rewrite(item);
            }
        }
    }
}
