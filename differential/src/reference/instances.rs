//! Replaces each use of a rule with a parameter by a copy of the rule.

use crate::model::{Grammar, Item, ItemKind, RuleId};

/// Past this many rules, parameters are taken to grow for ever.
const MOST_RULES: usize = 60;

pub struct Instances {
    /// No rule that counts has a parameter. The copies follow the rules as written.
    pub grammar: Grammar,
    /// For each rule, the one that it is a copy of, or itself.
    pub origins: Vec<RuleId>,
    /// For each rule, the parameter that it was copied for.
    parameters: Vec<Option<Item>>,
}

impl Instances {
    pub fn new(written: &Grammar) -> Option<Self> {
        let count = written.rules.len();
        let mut instances = Self {
            grammar: written.clone(),
            origins: (0..count).map(RuleId).collect(),
            parameters: vec![None; count],
        };
        for id in (0..MOST_RULES).map(RuleId) {
            let Some(mut rule) = instances.grammar.rules.get(id.0).cloned() else {
                return Some(instances);
            };
            let parameter = instances.parameters[id.0].clone();
            if rule.has_parameter == parameter.is_some() {
                for item in rule.alternatives.iter_mut().flat_map(|each| &mut each.items) {
                    instances.fill(item, parameter.as_ref());
                }
                instances.grammar[id] = rule;
            }
        }
        None
    }

    fn fill(&mut self, item: &mut Item, parameter: Option<&Item>) {
        if let ItemKind::Call(call) = &mut item.kind
            && let Some(mut given) = call.parameter.take()
        {
            match parameter {
                Some(parameter) if given.kind == ItemKind::Parameter => *given = parameter.clone(),
                _ => self.fill(&mut given, parameter),
            }
            call.rule = self.instance(call.rule, *given);
        } else if let (ItemKind::Parameter, Some(parameter)) = (&item.kind, parameter) {
            // As a group, so that a literal is no longer bare.
            item.kind = ItemKind::Group(vec![vec![parameter.clone()]]);
        } else {
            item.children_mut().into_iter().for_each(|child| self.fill(child, parameter));
        }
    }

    fn instance(&mut self, rule: RuleId, parameter: Item) -> RuleId {
        let parameter = Some(parameter);
        let is_it = |&id: &usize| self.origins[id] == rule && self.parameters[id] == parameter;
        RuleId((0..self.origins.len()).find(is_it).unwrap_or_else(|| {
            self.grammar.rules.push(self.grammar[rule].clone());
            self.origins.push(rule);
            self.parameters.push(parameter);
            self.origins.len() - 1
        }))
    }
}
