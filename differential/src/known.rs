//! The shapes on which the product is known to be wrong. Whoever mends one deletes it here.

use crate::kinds::{Backend, Construction, Kind};
use crate::model::{Access, Alternative, Argument, Ending, Grammar, Item, ItemKind, Use};

/// Whether grammars may have a shape with a known fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shapes {
    /// They may not, so any difference is news.
    Sound,
    /// They may.
    All,
}

/// How a fault is kept out of a run.
enum Switch {
    /// No grammar for which this is true is generated.
    Grammar(fn(&Grammar) -> bool),
    /// The grammar is not compiled on a kind for which this is true.
    Kind(fn(&Grammar, Kind) -> bool),
}

const KNOWN_FAULTS: &[Switch] = &[
    Switch::Grammar(fails_inside_group),
    Switch::Grammar(inline_prec_is_followed),
    Switch::Grammar(argument_sees_a_later_change),
    Switch::Kind(ll1_settles_more_than_lr1),
    Switch::Kind(ll1_reopens_another_rule),
    Switch::Kind(ll1_runs_inline_action_sooner),
];

impl Shapes {
    fn switches(self) -> impl Iterator<Item = &'static Switch> {
        KNOWN_FAULTS.iter().filter(move |_| self == Self::Sound)
    }

    pub(crate) fn admit(self, grammar: &Grammar) -> bool {
        !self.switches().any(|it| matches!(it, Switch::Grammar(is_faulty) if is_faulty(grammar)))
    }

    pub(crate) fn admit_on(self, grammar: &Grammar, kind: Kind) -> bool {
        !self.switches().any(|it| matches!(it, Switch::Kind(is_faulty) if is_faulty(grammar, kind)))
    }
}

/// Code that fails inside a group or a list gets the span of that, not of the alternative.
fn fails_inside_group(grammar: &Grammar) -> bool {
    grammar.items().flat_map(Item::children).flat_map(Item::code).any(|code| code.can_fail)
}

/// The `#[prec]` of an inline rule overrides a token after it, but only if some conflict has had
/// the rule written out there.
fn inline_prec_is_followed(grammar: &Grammar) -> bool {
    let has_prec = |item: &Item| match &item.kind {
        ItemKind::Call(call) if grammar[call.rule].is_inline => {
            grammar[call.rule].alternatives.iter().any(|each| each.level.is_some())
        }
        _ => false,
    };
    let named = grammar.reachable().into_iter().map(|id| &grammar[id]).filter(|it| !it.is_inline);
    let last = named.flat_map(|rule| &rule.alternatives).filter_map(|each| each.items.last());
    grammar.items().filter(|item| has_prec(item)).count() > last.filter(|it| has_prec(it)).count()
}

/// An argument that is a bare name is read only after the arguments to its right have changed it.
fn argument_sees_a_later_change(grammar: &Grammar) -> bool {
    grammar.items().any(|item| {
        let ItemKind::Call(call) = &item.kind else { return false };
        let [Argument::PassedOn(name), Argument::Computed(code)] = &call.arguments[..] else {
            return false;
        };
        code.uses.contains(&Use { name: *name, access: Access::Change })
    })
}

/// On `ll1`, precedence and `greedy` settle what to `lr1` is a reduce/reduce conflict.
fn ll1_settles_more_than_lr1(grammar: &Grammar, kind: Kind) -> bool {
    let lr1 = Kind { construction: Construction::Lr1, backend: Backend::Deferred };
    kind.construction == Construction::Ll1
        && grammar.vocabulary.can_settle()
        && !lr1.accepts(grammar)
}

/// After a stray token, `error` reopens a rule that has ended, and on `ll1` not the same one.
fn ll1_reopens_another_rule(grammar: &Grammar, kind: Kind) -> bool {
    kind.construction == Construction::Ll1 && grammar.items().any(|it| it.kind == ItemKind::Error)
}

/// Where precedence decides whether an inline rule has ended, its action waits only on the LR kinds.
fn ll1_runs_inline_action_sooner(grammar: &Grammar, kind: Kind) -> bool {
    let ends_in_a_rule = |alternative: &Alternative| {
        let last = alternative.items.iter().rfind(|item| item.has_value()).map(|item| &item.kind);
        matches!(alternative.ending, Ending::Code(_))
            && matches!(last, Some(ItemKind::Call(_) | ItemKind::Parameter))
    };
    let inline = grammar.reachable().into_iter().map(|id| &grammar[id]).filter(|it| it.is_inline);
    kind.construction == Construction::Ll1
        && grammar.vocabulary.can_settle()
        && inline.flat_map(|rule| &rule.alternatives).any(ends_in_a_rule)
}
