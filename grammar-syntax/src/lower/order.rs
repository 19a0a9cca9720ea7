//! The order in which an alternative's items are evaluated in one pass.

use super::Lowerer;
use crate::ast::ItemKind;
use crate::resolve::tree::{Node, Target};
use crate::scheme::{Step, Timing, Var};
use grammar_core::{Diagnostic, Symbol};

pub(crate) const OFFER_DEFERRED: &str =
    "add `deferred` to `#[parser(..)]`, to evaluate attributes after parsing";

impl Lowerer<'_> {
    /// Joins `units` of steps into the one run that one pass makes. The first unit copies the `mut`
    /// inherited attributes, and each of the others belongs to one of `items`.
    pub(super) fn order(&mut self, mut units: Vec<Vec<Step>>, items: &[Node]) -> Vec<Step> {
        let first = items.iter().position(Node::is_symbol);
        if let Some(first) = first
            && let ItemKind::Leaf(target) = &items[first].kind
            && target.symbol == Symbol::Nonterminal(self.current)
        {
            self.check_left_recursion(&units[1..=first + 1], target);
            // The copies of `mut` attributes are made after the call, which takes the originals.
            units[..=first + 1].rotate_left(1);
            for step in &mut units[first] {
                let arguments = step.arguments_mut().iter_mut().enumerate();
                arguments.for_each(|(index, argument)| argument.value.var = Var::Param(index));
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
            .find(|(code, attribute)| !code.is_variable(attribute));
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
                .with_help(OFFER_DEFERRED),
        );
    }
}
