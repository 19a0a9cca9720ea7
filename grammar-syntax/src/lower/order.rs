//! The order in which an alternative's items are evaluated.

use super::Lowerer;
use crate::ast::ItemKind;
use crate::resolve::tree::{Node, Target};
use crate::scheme::{Step, Timing, Var};
use grammar_core::{Diagnostic, Symbol};
use std::collections::BTreeMap;

const OFFER: &str = "add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing";

impl Lowerer<'_> {
    /// Joins `units`: the steps that come first, and then those of each item.
    pub(super) fn order(&mut self, mut units: Vec<Vec<Step>>, items: &[Node]) -> Vec<Step> {
        if self.evaluation.is_deferred() {
            return self.by_dependency(units, items);
        }
        let first = items
            .iter()
            .position(|item| !matches!(item.kind, ItemKind::Empty | ItemKind::Action(_)));
        if let Some(first) = first
            && let ItemKind::Leaf(target) = &items[first].kind
            && target.symbol == Symbol::Nonterminal(self.current)
        {
            self.check_left_recursion(&units[1..=first + 1], target);
            // The copies of `mut` attributes are made after the call, which takes the originals.
            units[..=first + 1].rotate_left(1);
            for step in &mut units[first] {
                if let Step::Visit(_, arguments) = step {
                    arguments
                        .iter_mut()
                        .enumerate()
                        .for_each(|(index, argument)| argument.value.var = Var::Param(index));
                }
            }
        }
        units.concat()
    }

    /// One pass cannot know how deep the recursion will go, so it can do nothing on the way down.
    fn check_left_recursion(&mut self, units: &[Vec<Step>], call: &Target) {
        let (name, inherited) = (&self.instance().name, &self.instance().inherited);
        let changed = call.arguments.iter().zip(inherited).find(|(code, attribute)| !matches!(&code.tokens[..], [only] if only.is_word(&attribute.name.text)));
        let early = units.iter().flatten().find_map(|step| match step {
            Step::Run(op) if op.timing != Timing::Lazy => Some(op.loc),
            _ => None,
        });
        let error = match (changed, early) {
            (Some((code, attribute)), _) => {
                let message = format!(
                    "in one pass, the left-recursive call of `{name}` must pass `{}` on unchanged",
                    attribute.name.text
                );
                Diagnostic::error(code.loc, message)
            }
            (None, Some(loc)) => Diagnostic::error(
                loc,
                format!(
                    "conflict: in one pass, no action can run before the left-recursive call of `{name}`"
                ),
            ),
            (None, None) => return,
        };
        self.diagnostics.push(
            error
                .with_note("the parser cannot know yet how often the rule will call itself")
                .with_help(OFFER),
        );
    }

    /// Takes the leftmost unit whose inputs are ready, again and again.
    fn by_dependency(&mut self, mut units: Vec<Vec<Step>>, items: &[Node]) -> Vec<Step> {
        let mut definers = BTreeMap::new();
        for (unit, steps) in units.iter().enumerate() {
            for (at, step) in steps.iter().enumerate() {
                definers.extend(step.definitions().into_iter().map(|var| (var, (unit, at))));
            }
        }
        let mut needs = vec![Vec::new(); units.len()];
        for (unit, steps) in units.iter().enumerate() {
            for (at, step) in steps.iter().enumerate() {
                let defined = step
                    .uses()
                    .into_iter()
                    .filter_map(|used| Some((*definers.get(&used.var)?, used.loc)));
                needs[unit].extend(
                    defined
                        .filter(|&(by, _)| by.0 != unit || by.1 >= at)
                        .map(|(by, loc)| (by.0, loc)),
                );
            }
        }
        let (mut done, mut steps) = (vec![false; units.len()], Vec::new());
        while let Some(ready) = (0..units.len())
            .find(|&unit| !done[unit] && needs[unit].iter().all(|need| done[need.0]))
        {
            done[ready] = true;
            steps.append(&mut units[ready]);
        }
        let mut walk = Vec::new();
        let mut next = done.iter().position(|done| !done);
        while let Some(unit) = next {
            if let Some(first) = walk.iter().position(|&(seen, _)| seen == unit) {
                let name = |&(unit, _): &(usize, _)| {
                    format!("`{}`", self.symbols.describe(&items[unit - 1]))
                };
                let chain: Vec<String> =
                    walk[first..].iter().chain([&walk[first]]).map(name).collect();
                let error = Diagnostic::error(
                    walk[first].1,
                    "circular definition: this attribute depends on itself",
                );
                let note = format!(
                    "the cycle: {} needs the result of {}",
                    chain[0],
                    chain[1..].join(", which needs the result of ")
                );
                self.diagnostics.push(error.with_note(note));
                break;
            }
            let need = needs[unit].iter().find(|need| !done[need.0]);
            walk.extend(need.map(|need| (unit, need.1)));
            next = need.map(|need| need.0);
        }
        steps.extend(units.concat());
        steps
    }
}
