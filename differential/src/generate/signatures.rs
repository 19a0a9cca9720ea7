//! The inherited attributes and the type of each rule.

use super::Draw;
use crate::model::{Attribute, Call, Grammar, Item, ItemKind, Name, RuleId, Type};
use fastrand::Rng;

/// Whether `rule` is called somewhere inside an item for which `is_holder` is true.
fn is_called_in(grammar: &Grammar, rule: RuleId, is_holder: impl Fn(&ItemKind) -> bool) -> bool {
    let holders = grammar.items().filter(|item| is_holder(&item.kind));
    holders.flat_map(Item::children).flat_map(Item::descendants).any(|item| item.calls(rule))
}

/// Rules mostly agree on their attributes, so that these can be passed on.
pub fn add_inherited(grammar: &mut Grammar, rng: &mut Rng) {
    for rule in grammar.reachable() {
        call_through_parameter(grammar, rule);
    }
    let draw_type = |rng: &mut Rng| rng.pick(&[Type::Value, Type::Shared, Type::Plain]);
    let usual: Vec<Type> = (0..rng.u32(1..3)).map(|_| draw_type(rng)).collect();
    for id in grammar.reachable() {
        let gets_no_arguments = is_called_in(grammar, id, |kind| match kind {
            ItemKind::Call(call) => grammar[call.rule].items().any(is_parameter),
            _ => false,
        });
        if gets_no_arguments || rng.percent(15) {
            continue;
        }
        // Through groups and inline rules, any recursive call could turn out to be left-recursive.
        let needs_clone = is_called_in(grammar, id, |kind| matches!(kind, ItemKind::List(_)))
            || is_recursive(grammar, id);
        let count = if rng.percent(80) { usual.len() } else { 1 };
        let attribute = |(index, ty): (usize, &Type)| Attribute {
            name: Name(index),
            ty: if needs_clone && *ty == Type::Value { Type::Shared } else { ty.clone() },
            is_mutable: rng.percent(20),
        };
        grammar[id].inherited = usual[..count].iter().enumerate().map(attribute).collect();
    }
}

fn is_parameter(item: &Item) -> bool {
    item.kind == ItemKind::Parameter
}

/// Where a rule's parameter is always one other rule, makes it a call, which can take arguments.
fn call_through_parameter(grammar: &mut Grammar, rule: RuleId) -> Option<()> {
    let mut given = grammar.items().filter(|item| item.calls(rule)).flat_map(Item::children);
    let first = given.next()?;
    let ItemKind::Call(call @ Call { parameter: None, .. }) = &first.kind else { return None };
    let calls = grammar[rule].items().filter(|item| matches!(item.kind, ItemKind::Call(_)));
    let hands_it_on = calls.flat_map(Item::descendants).any(is_parameter);
    (given.all(|other| other == first) && !hands_it_on).then_some(())?;
    let call = Call { is_through_parameter: true, ..call.clone() };
    drop(given);
    for item in grammar[rule].alternatives.iter_mut().flat_map(|each| &mut each.items) {
        item.visit(&mut |item| {
            if is_parameter(item) {
                item.kind = ItemKind::Call(call.clone());
            }
        });
    }
    Some(())
}

fn is_recursive(grammar: &Grammar, rule: RuleId) -> bool {
    let mut from_here = grammar.clone();
    for (index, other) in from_here.rules.iter_mut().enumerate() {
        other.is_public = index == rule.0;
    }
    from_here.items().any(|item| item.calls(rule))
}

/// Later rules go first, since a rule may take the type of what it calls.
pub fn add_results(grammar: &mut Grammar, rng: &mut Rng) {
    for id in grammar.reachable().into_iter().rev() {
        let rule = &grammar[id];
        let is_settled =
            |item: &Item| !matches!(&item.kind, ItemKind::Call(call) if call.rule <= id);
        let mut types = rule.alternatives.iter().map(|each| grammar.default_type(&each.items));
        let first = types.next().flatten();
        let common = first.filter(|first| types.all(|other| other.as_ref() == Some(first)));
        grammar[id].result = match common {
            _ if rule.is_public => Type::Value,
            Some(ty) if rule.items().all(is_settled) && rng.percent(40) => ty,
            _ if rng.percent(15) => Type::Unit,
            _ => Type::Value,
        };
    }
}
