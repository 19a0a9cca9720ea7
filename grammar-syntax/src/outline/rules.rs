//! The outline of the code in rules.
//!
//! Each item is taken twice over: as written it has all its code, and as resolved it has a type.

use super::{Function, Statement};
use crate::ast::{self, ActionCode, Definition, Field, Item, ItemKind, Reference};
use crate::resolve::Resolved;
use crate::resolve::tree::{Instance, Node, Symbols, Target};
use crate::rust::Name;
use crate::rust::bindings::Pattern;
use crate::types::{TypeId, Types};
use grammar_core::Symbol;
use std::collections::BTreeSet;

struct Outliner<'a> {
    symbols: Symbols<'a>,
    types: &'a mut Types,
    is_deferred: bool,
}

pub(super) fn functions(definition: &Definition, resolved: &mut Resolved) -> Vec<Function> {
    let Resolved { vocabulary, instances, types, .. } = resolved;
    let mut outliner = Outliner {
        symbols: Symbols { vocabulary, instances },
        types,
        is_deferred: definition.header.options.deferred,
    };
    let mut seen = BTreeSet::new();
    let firsts = instances.iter().filter(|instance| seen.insert(instance.origin));
    firsts.map(|instance| outliner.rule(&definition.rules[instance.origin], instance)).collect()
}

impl Outliner<'_> {
    fn rule(&mut self, rule: &ast::Rule, instance: &Instance) -> Function {
        let mut body = Vec::new();
        for (attribute, &ty) in instance.inherited.iter().zip(&instance.declared_inherited) {
            let (name, mutable) = (attribute.name.clone(), attribute.mutable);
            body.push(Statement::Variable { name, mutable, ty: Some(ty) });
        }
        for (written, resolved) in rule.alternatives.iter().zip(&instance.alternatives) {
            let mut scope = self.items(&written.items, &resolved.items, instance);
            let action = written.action.as_ref().map_or(&[][..], |action| &action.tokens);
            scope.push(Statement::value(action, Some(instance.result)));
            for Field { name, value } in written.fields.iter().flat_map(|action| &action.fields) {
                let declared = instance.named.iter().find(|it| it.name.text == name.text);
                scope.push(contained(
                    value,
                    Statement::value(&value.tokens, declared.map(|it| it.ty)),
                ));
            }
            body.push(Statement::Scope(scope));
        }
        let substitutions = instance.substitutions.clone();
        Function { result: instance.declared_result, substitutions, body }
    }

    fn items(
        &mut self,
        items: &[Item<Reference>],
        nodes: &[Node],
        rule: &Instance,
    ) -> Vec<Statement> {
        let (mut ahead, mut in_place) = (Vec::new(), Vec::new());
        let mut taken: BTreeSet<_> = rule.inherited.iter().map(|it| &it.name.text).collect();
        for (item, node) in items.iter().zip(nodes) {
            self.code(item, node, &mut in_place);
            let value = item.binding.iter().flat_map(Pattern::names);
            let names: Vec<&Name> = item.span_binding.iter().chain(value).collect();
            // With `deferred`, an argument sees the bindings to its right that none to its left hides.
            let is_seen_ahead =
                self.is_deferred && !names.iter().any(|name| taken.contains(&name.text));
            taken.extend(names.iter().map(|name| &name.text));
            self.variables(item, node, if is_seen_ahead { &mut ahead } else { &mut in_place });
        }
        ahead.append(&mut in_place);
        ahead
    }

    fn variables(&mut self, item: &Item<Reference>, node: &Node, scope: &mut Vec<Statement>) {
        if let Some(name) = item.span_binding.clone() {
            scope.push(Statement::Variable { name, mutable: false, ty: Some(TypeId::SPAN) });
        }
        let named = self.symbols.named_of(node, self.types);
        if let Some(Pattern::Name { name, mutable }) = &item.binding
            && !named.is_empty()
        {
            scope.push(Statement::Members(
                named.iter().map(|it| it.member_of(name, *mutable)).collect(),
            ));
        } else if let Some(pattern) = &item.binding {
            let ty = is_known(item, node).then(|| self.symbols.type_of(node, self.types));
            self.bind(pattern, ty, scope);
        }
    }

    fn bind(&mut self, pattern: &Pattern, ty: Option<TypeId>, scope: &mut Vec<Statement>) {
        match pattern {
            Pattern::Ignore => {}
            Pattern::Name { name, mutable } => {
                scope.push(Statement::Variable { name: name.clone(), mutable: *mutable, ty });
            }
            Pattern::Tuple(parts) => {
                for (index, part) in parts.iter().enumerate() {
                    let ty = ty.map(|tuple| self.types.field(tuple, index));
                    self.bind(part, ty, scope);
                }
            }
        }
    }

    /// Adds the action symbols and the arguments in `item`.
    fn code(&self, item: &Item<Reference>, node: &Node, scope: &mut Vec<Statement>) {
        match (&item.kind, &node.kind) {
            (ItemKind::Action(code), _) => {
                scope.push(contained(code, Statement::Statements(code.tokens.clone())));
            }
            (ItemKind::Leaf(reference), _) => self.arguments(reference, node, scope),
            (ItemKind::Group(written), ItemKind::Group(resolved)) => {
                for (items, nodes) in written.iter().zip(resolved) {
                    let mut choice = Vec::new();
                    for (item, node) in items.iter().zip(nodes) {
                        self.code(item, node, &mut choice);
                    }
                    scope.extend((!choice.is_empty()).then_some(Statement::Scope(choice)));
                }
            }
            _ => {
                for (item, node) in item.children().into_iter().zip(node.children()) {
                    self.code(item, node, scope);
                }
            }
        }
    }

    /// One value for each argument, and for each that is still to be written.
    fn arguments(&self, reference: &Reference, node: &Node, scope: &mut Vec<Statement>) {
        let given = reference.arguments.as_deref().unwrap_or_default();
        let wanted = match &node.kind {
            ItemKind::Leaf(Target { symbol: Symbol::Nonterminal(rule), .. }) => {
                &self.symbols.instances[rule.index()].inherited[..]
            }
            _ => &[],
        };
        for at in 0..given.len().max(wanted.len()) {
            let ty = wanted.get(at).map(|attribute| attribute.ty);
            scope.push(match given.get(at) {
                Some(code) => contained(code, Statement::value(&code.tokens, ty)),
                None => Statement::value(&[], ty),
            });
        }
    }
}

/// Whether all that `item` names has been found. What has not, is resolved as `()`.
fn is_known(item: &Item<Reference>, node: &Node) -> bool {
    let mut children = item.children().into_iter().zip(node.children());
    !matches!((&item.kind, &node.kind), (ItemKind::Leaf(_), ItemKind::Empty))
        && children.all(|(item, node)| is_known(item, node))
}

/// A `return` in an argument or an action symbol gives the value of that, and not of the rule.
fn contained(code: &ActionCode, statement: Statement) -> Statement {
    if code.uses.may_return_ok { Statement::Closure(vec![statement]) } else { statement }
}
