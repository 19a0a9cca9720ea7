//! Inlining, and the other changes to a scheme that remove conflicts but keep its language and its
//! meaning.

mod lists;
mod splice;

use crate::scheme::{Form, Op, OpKind, Production, Rule, Scheme, Step, Timing};
use crate::types::TypeId;
use grammar_core::{NonterminalId, Symbol};

/// One symbol in one production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Occurrence {
    pub rule: NonterminalId,
    pub alternative: usize,
    pub index: usize,
}

impl Production {
    /// Groups count too, or else inlining empty alternatives could go on without growth.
    fn size(&self) -> usize {
        1 + self.symbols.len().max(self.groups.len())
    }
}

impl Scheme {
    pub(crate) fn size(&self) -> usize {
        self.rules.iter().flat_map(|rule| &rule.productions).map(Production::size).sum()
    }

    fn symbols_mut(&mut self) -> impl Iterator<Item = &mut Symbol> {
        self.rules
            .iter_mut()
            .flat_map(|rule| &mut rule.productions)
            .flat_map(|production| &mut production.symbols)
    }

    /// Drops the rules that no entry point reaches, and renumbers the rest.
    pub(crate) fn prune(&mut self) {
        let (mut reached, mut pending) = (vec![false; self.rules.len()], self.starts.clone());
        while let Some(rule) = pending.pop() {
            if !std::mem::replace(&mut reached[rule.index()], true) {
                for symbol in
                    self[rule].productions.iter().flat_map(|production| &production.symbols)
                {
                    if let Symbol::Nonterminal(used) = symbol {
                        pending.push(*used);
                    }
                }
            }
        }
        let mut numbers = Vec::new();
        for (rule, reached) in std::mem::take(&mut self.rules).into_iter().zip(reached) {
            numbers.push(NonterminalId::new(self.rules.len()));
            self.rules.extend(reached.then_some(rule));
        }
        self.starts.iter_mut().for_each(|start| *start = numbers[start.index()]);
        for symbol in self.symbols_mut() {
            if let Symbol::Nonterminal(rule) = symbol {
                *rule = numbers[rule.index()];
            }
        }
    }

    /// For a helper that builds no value: the same helper with one, if the grammar has it.
    pub(crate) fn collecting_twin(&self, helper: NonterminalId) -> Option<NonterminalId> {
        let plain = &self[helper];
        let is_twin = |other: &Rule| {
            let same_params = other
                .params
                .iter()
                .map(|param| param.ty)
                .eq(plain.params.iter().map(|param| param.ty));
            other.shape == plain.shape && other.result != plain.result && same_params
        };
        let can_have_twin = plain.shape.is_some() && plain.result == TypeId::UNIT;
        can_have_twin.then(|| self.rules.iter().position(is_twin))?.map(NonterminalId::new)
    }

    pub(crate) fn replace(&mut self, old: NonterminalId, new: NonterminalId) {
        self.symbols_mut()
            .filter(|symbol| **symbol == Symbol::Nonterminal(old))
            .for_each(|symbol| *symbol = Symbol::Nonterminal(new));
    }

    /// Whether an inline rule has an action, in a scheme that is evaluated from left to right.
    pub(crate) fn can_float(&self) -> bool {
        let is_final = |step: &Step| {
            matches!(step, Step::Run(Op { kind: OpKind::Action(_), timing: Timing::Floating, .. }))
        };
        let visit =
            |step: &Step| if let Step::Visit(index, _) = step { Some(*index) } else { None };
        let productions = || self.rules.iter().flat_map(|rule| &rule.productions);
        let inline = self.rules.iter().filter(|rule| rule.form == Form::Inline);
        inline.flat_map(|rule| &rule.productions).any(|each| each.steps.iter().any(is_final))
            && productions().all(|each| each.steps.iter().filter_map(visit).is_sorted())
    }

    /// Moves the inline actions that stand before a symbol to after it, if nothing forbids that.
    pub(crate) fn float(&mut self, at: Occurrence) -> bool {
        let steps = &mut self.rules[at.rule.index()].productions[at.alternative].steps;
        let Some(visit) = steps
            .iter()
            .position(|step| matches!(step, Step::Visit(index, _) if *index == at.index))
        else {
            return false;
        };
        let gap = steps[..visit]
            .iter()
            .rposition(|step| matches!(step, Step::Visit(..)))
            .map_or(0, |before| before + 1);
        let has = |step: &Step, timing| matches!(step, Step::Run(op) if op.timing == timing);
        let defined: Vec<_> = steps[gap..visit].iter().flat_map(Step::definitions).collect();
        let can_move = steps[gap..visit].iter().any(|step| has(step, Timing::Floating))
            && !steps[gap..visit].iter().any(|step| has(step, Timing::Fixed))
            && !steps[visit].uses().iter().any(|used| defined.contains(&used.var));
        if can_move {
            steps[gap..=visit].rotate_right(1);
        }
        can_move
    }
}
