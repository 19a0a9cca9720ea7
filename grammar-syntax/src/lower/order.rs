//! The order in which an alternative's items are evaluated.

use super::Lowerer;
use crate::ast::ItemKind;
use crate::resolve::tree::{Node, Target};
use crate::scheme::{Step, Timing, Var};
use grammar_core::{Diagnostic, Loc, Symbol};
use std::collections::BTreeMap;

const OFFER: &str = "add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing";

impl Lowerer<'_> {
    /// Joins `units` of steps into one run. The first unit copies the `mut` inherited attributes, and
    /// each of the others belongs to one of `items`.
    pub(super) fn order(&mut self, mut units: Vec<Vec<Step>>, items: &[Node]) -> Vec<Step> {
        if self.evaluation.is_deferred() {
            return self.by_dependency(units, items);
        }
        let first = items.iter().position(Node::is_symbol);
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
        let changed = call
            .arguments
            .iter()
            .zip(inherited)
            .find(|(code, attribute)| !code.is_variable(&attribute.name));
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
        let needs = dependencies(&units);
        let (mut done, mut steps) = (vec![false; units.len()], Vec::new());
        while let Some(ready) = (0..units.len())
            .find(|&unit| !done[unit] && needs[unit].iter().all(|need| done[need.on]))
        {
            done[ready] = true;
            steps.append(&mut units[ready]);
        }
        if let Some(cycle) = find_cycle(&needs, &done) {
            self.report_cycle(&cycle, items);
        }
        steps.extend(units.concat());
        steps
    }

    fn report_cycle(&mut self, cycle: &[Dependency], items: &[Node]) {
        let name = |unit: usize| format!("`{}`", self.symbols.describe(&items[unit - 1]));
        let needed: Vec<String> = cycle.iter().map(|need| name(need.on)).collect();
        let note = format!(
            "the cycle: {} needs the result of {}",
            name(cycle[0].of),
            needed.join(", which needs the result of ")
        );
        let error = Diagnostic::error(
            cycle[0].loc,
            "circular definition: this attribute depends on itself",
        );
        self.diagnostics.push(error.with_note(note));
    }
}

/// At `loc`, the unit `of` uses a value that the unit `on` defines.
#[derive(Clone, Copy)]
struct Dependency {
    of: usize,
    on: usize,
    loc: Loc,
}

/// What each unit must wait for. One that uses a value before it defines it waits for itself.
fn dependencies(units: &[Vec<Step>]) -> Vec<Vec<Dependency>> {
    let mut definers = BTreeMap::new();
    for (unit, steps) in units.iter().enumerate() {
        for (at, step) in steps.iter().enumerate() {
            definers.extend(step.definitions().into_iter().map(|var| (var, (unit, at))));
        }
    }
    let mut needs = vec![Vec::new(); units.len()];
    for (unit, steps) in units.iter().enumerate() {
        for (at, step) in steps.iter().enumerate() {
            for used in step.uses() {
                if let Some(&(definer, defined_at)) = definers.get(&used.var)
                    && (definer != unit || defined_at >= at)
                {
                    needs[unit].push(Dependency { of: unit, on: definer, loc: used.loc });
                }
            }
        }
    }
    needs
}

/// Follows unmet needs from the first unit that is not done, until a unit comes again.
fn find_cycle(needs: &[Vec<Dependency>], done: &[bool]) -> Option<Vec<Dependency>> {
    let mut unit = done.iter().position(|done| !done)?;
    let mut walk: Vec<Dependency> = Vec::new();
    loop {
        if let Some(first) = walk.iter().position(|need| need.of == unit) {
            return Some(walk.split_off(first));
        }
        let need = *needs[unit].iter().find(|need| !done[need.on])?;
        walk.push(need);
        unit = need.on;
    }
}
