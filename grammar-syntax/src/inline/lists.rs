//! The forms of a list that a predictive parser needs, since it must choose before it reads on.

use super::Occurrence;
use super::splice::Renumbering;
use crate::scheme::{Form, Op, OpKind, Production, Relative, Rule, Scheme, Step, Var};
use crate::types::TypeId;
use grammar_core::{Grammar, NonterminalId, Symbol};
use std::collections::{BTreeMap, BTreeSet};

impl Scheme {
    /// A predictive parser cannot tell a trailing separator from another before it has read it, so
    /// the choice moves into the list's own loop.
    pub(crate) fn fold_trailing_separators(&mut self) {
        for id in (0..self.rules.len()).map(NonterminalId::new) {
            if let [_, trailing @ Production { ends_loop: true, .. }] = &self[id].productions[..]
                && let Symbol::Nonterminal(list) = trailing.symbols[0]
            {
                let productions = self.with_trailing(list, trailing.clone(), id);
                let rule = &mut self.rules[id.index()];
                (rule.productions, rule.form) = (productions, Form::List);
            }
        }
    }

    /// The productions of `list` and then `trailing`, as those of the rule `id`.
    fn with_trailing(
        &self,
        list: NonterminalId,
        trailing: Production,
        id: NonterminalId,
    ) -> Vec<Production> {
        let mut productions = self[list].productions.clone();
        for production in &mut productions {
            production.plans.retain(|order, _| trailing.plans.contains_key(order));
        }
        productions.push(trailing);
        productions[1..].iter_mut().for_each(|turn| turn.symbols[0] = Symbol::Nonterminal(id));
        productions
    }

    fn add(&mut self, rule: Rule) -> NonterminalId {
        self.rules.push(rule);
        NonterminalId::new(self.rules.len() - 1)
    }

    fn symbol_mut(&mut self, at: Occurrence) -> &mut Symbol {
        &mut self.rules[at.rule.index()].productions[at.alternative].symbols[at.index]
    }

    /// Turns each `X+ % s s?` into `X+ %% s` and an option that reads nothing.
    pub(crate) fn absorb_optional_separators(&mut self) {
        let mut found = Vec::new();
        for (rule, written) in self.rules.iter().enumerate() {
            for (alternative, production) in written.productions.iter().enumerate() {
                for index in 1..production.symbols.len() {
                    let at = Occurrence { rule: NonterminalId::new(rule), alternative, index };
                    found.extend(self.optional_separator(production, index).map(|it| (at, it)));
                }
            }
        }
        let mut made = BTreeMap::new();
        for &(at, (list, option)) in &found {
            let [trailing, nothing] = *made.entry((list, option)).or_insert_with(|| {
                let mut trailing = self[list].productions[1].clone();
                trailing.symbols.pop();
                for steps in trailing.bodies_mut() {
                    steps.retain(|step| matches!(step.symbol(), Some(0 | 1)));
                }
                if let Some(Step::Partial(list)) = trailing.visit_to(0) {
                    trailing.named = list.results.clone();
                }
                trailing.edges.clear();
                trailing.result = trailing.result.map(|_| Var::Value(0));
                trailing.ends_loop = true;
                let productions =
                    self.with_trailing(list, trailing, NonterminalId::new(self.rules.len()));
                let empty = self[option].productions[1..].to_vec();
                [
                    self.add(Rule { productions, shape: None, ..self[list].clone() }),
                    self.add(Rule { productions: empty, shape: None, ..self[option].clone() }),
                ]
            });
            *self.symbol_mut(Occurrence { index: at.index - 1, ..at }) =
                Symbol::Nonterminal(trailing);
            *self.symbol_mut(at) = Symbol::Nonterminal(nothing);
        }
        if !found.is_empty() {
            self.prune();
        }
    }

    /// The list before the symbol at `index`, and that symbol, if it is the list's separator as an
    /// option, and nothing could tell which of the two has read it.
    fn optional_separator(
        &self,
        production: &Production,
        index: usize,
    ) -> Option<(NonterminalId, NonterminalId)> {
        let (list, option) = (
            production.symbols[index - 1].nonterminal()?,
            production.symbols[index].nonterminal()?,
        );
        let ([_, turn], [some, none]) =
            (&self[list].productions[..], &self[option].productions[..])
        else {
            return None;
        };
        let is_separator = self[list].form == Form::List
            && self[option].form == Form::Choice
            && self[option].result == TypeId::UNIT
            && matches!(turn.symbols[..], [_, separator, _] if some.symbols == [separator])
            && some.steps.len() == 1
            && [some.steps.first(), turn.visit_to(1)]
                .iter()
                .all(|step| matches!(step, Some(Step::Visit(_, given)) if given.is_empty()))
            && none.steps.is_empty();
        let is_seen = || {
            let is_in_turn = production
                .steps
                .windows(2)
                .any(|pair| pair[0].symbol() == Some(index - 1) && pair[1].symbol() == Some(index));
            // Among several visits the two may be far apart, which does not matter for a token.
            let has_visits = !production.plans.is_empty() || !turn.plans.is_empty();
            !(if has_visits { turn.symbols[1].terminal().is_some() } else { is_in_turn })
                || production
                    .bodies()
                    .flatten()
                    .flat_map(Step::uses)
                    .any(|it| it.var == Var::Boundary(index))
                || production.groups.iter().any(|group| {
                    group.rule.is_some()
                        && [group.symbols.start, group.symbols.end].contains(&index)
                })
        };
        (is_separator && !is_seen()).then_some((list, option))
    }

    /// Turns a list `X+ % s` into the choice of `X` and `X s X+ % s`, which can be inlined and factored.
    /// It does not if that would show the caller a token with a precedence, which `tokens` have.
    pub(crate) fn peel(&mut self, at: Occurrence, tokens: &Grammar) -> bool {
        let Some(list) = self.symbol_mut(at).nonterminal() else { return false };
        if self[list].form != Form::List || self.has_precedence(list, tokens) {
            return false;
        }
        let [first, turn, trailing @ ..] = &self[list].productions[..] else { return false };
        let mut productions = vec![first.clone(), reversed(turn)];
        for trailing in trailing {
            let mut alone = first.clone();
            alone.symbols.push(trailing.symbols[1]);
            for (steps, more) in alone.bodies_mut().zip(trailing.bodies()) {
                steps.extend(more.iter().filter(|step| step.symbol() == Some(1)).cloned());
            }
            productions.push(alone);
        }
        let peeled =
            self.add(Rule { productions, form: Form::Choice, shape: None, ..self[list].clone() });
        *self.symbol_mut(at) = Symbol::Nonterminal(peeled);
        true
    }

    /// Whether inlining could bring a precedence out of `rule`.
    fn has_precedence(&self, rule: NonterminalId, tokens: &Grammar) -> bool {
        let (mut pending, mut seen) = (vec![rule], BTreeSet::new());
        while let Some(rule) = pending.pop() {
            for production in &self[rule].productions {
                let mut terminals =
                    production.symbols.iter().filter_map(|symbol| symbol.terminal());
                if production.named_precedence().is_some()
                    || terminals.any(|token| tokens[token].precedence.is_some())
                {
                    return true;
                }
                let callees = production.symbols.iter().filter_map(|symbol| symbol.nonterminal());
                pending.extend(callees.filter(|&it| self[it].form.can_inline() && seen.insert(it)));
            }
        }
        false
    }
}

/// `X sep? L`, from the turn `L sep? X` of a list.
fn reversed(turn: &Production) -> Production {
    let last = turn.symbols.len() - 1;
    let symbol = |index: usize| last - index;
    let mirror = Renumbering {
        symbol: &symbol,
        var: &|var| if let Var::Value(index) = var { Var::Value(symbol(index)) } else { var },
        node: &|node| {
            if let Relative::Child(at) = node { Relative::Child(symbol(at)) } else { node }
        },
    };
    let mut reversed = Production {
        symbols: turn.symbols.iter().rev().copied().collect(),
        edges: turn.edges.iter().map(|edge| edge.map(|site| mirror.site(site))).collect(),
        ..turn.clone()
    };
    for steps in reversed.bodies_mut() {
        for step in steps.iter_mut() {
            *step = mirror.step(step);
            if let Step::Run(Op { kind: kind @ OpKind::Push, .. }) = step {
                *kind = OpKind::Prepend;
            }
        }
        steps.sort_by_key(|step| match step {
            Step::Run(Op { kind: OpKind::Note(site), .. }) => {
                if let Relative::Child(index) = site.node { index } else { last }
            }
            _ => step.symbol().unwrap_or(last + 1),
        });
    }
    reversed
}
