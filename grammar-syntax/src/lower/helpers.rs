//! Options, groups and lists become helper rules. One whose value nobody uses builds none.

use super::Lowerer;
use super::frame::Repeat;
use crate::ast::{ItemKind, List};
use crate::resolve::tree::{Node, Target, children};
use crate::scheme::{Argument, Form, OpKind, Passing, Production, Rule, Step, Use, Var};
use crate::types::TypeId;
use grammar_core::{Loc, NonterminalId, Symbol};

/// A symbol, with its arguments as variables of the top frame.
type Call = (Symbol, Vec<Argument>);

fn has_action_symbol(node: &Node) -> bool {
    matches!(node.kind, ItemKind::Action(_)) || children(node).into_iter().any(has_action_symbol)
}

/// Spells which literals are bare, since `("a" X)` has another value where X is a parameter.
fn bare_literals(node: &Node) -> String {
    let is_bare = matches!(&node.kind, ItemKind::Leaf(target) if target.is_bare_literal);
    children(node).into_iter().map(bare_literals).collect::<String>()
        + if is_bare { "b" } else { "-" }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, node: &Node, is_wanted: bool) -> Call {
        let ty = if is_wanted { self.symbols.type_of(node, self.types) } else { TypeId::UNIT };
        let (repeat, form) = match &node.kind {
            ItemKind::Leaf(target) => return self.leaf(target),
            ItemKind::List(list) if !list.may_be_empty && !list.may_trail => {
                (Repeat::Many, Form::List)
            }
            ItemKind::List(_) | ItemKind::Optional(_) => (Repeat::Maybe, Form::Choice),
            _ => (Repeat::Once, Form::Choice),
        };
        // The id is taken first, because a list refers to itself.
        let id = NonterminalId::new(self.rules.len());
        let name = self.symbols.describe(node);
        let (params, productions) = Default::default();
        self.rules.push(Rule {
            name: name.as_str().into(),
            loc: node.loc,
            form,
            label: None,
            params,
            result: ty,
            productions,
        });
        self.frames.open(repeat);
        let productions = match &node.kind {
            ItemKind::Optional(inner) => self.option(inner, ty, node.loc),
            ItemKind::List(list) if form == Form::List => self.list(list, id, ty, node.loc),
            ItemKind::List(list) => self.list_wrapper(list, ty, node.loc),
            ItemKind::Group(choices) => {
                choices.iter().map(|items| self.choice(items, ty, None, node.loc)).collect()
            }
            _ => vec![self.choice(std::slice::from_ref(node), ty, None, node.loc)],
        };
        let captures = self.frames.stack.pop().map(|frame| frame.captures).unwrap_or_default();
        let rule = &mut self.rules[id.index()];
        (rule.productions, rule.params) =
            (productions, captures.iter().map(|capture| capture.1.clone()).collect());
        let shared: Vec<_> = rule.params.iter().map(|param| (&param.name.text, param.ty)).collect();
        let spelling = format!("{name} {:?}", (ty, shared, bare_literals(node)));
        let id = if has_action_symbol(node) {
            id
        } else {
            *self.known_helpers.entry(spelling).or_insert(id)
        };
        let arguments = captures.into_iter().map(|(var, attribute)| Argument {
            value: Use::new(var, node.loc),
            mode: Passing::Share,
            attribute: (!attribute.name.text.is_empty()).then_some(attribute),
        });
        (Symbol::Nonterminal(id), arguments.collect())
    }

    fn leaf(&mut self, target: &Target) -> Call {
        let Symbol::Nonterminal(rule) = target.symbol else { return (target.symbol, Vec::new()) };
        let callee = &self.symbols.instances[rule.index()];
        let given = target.arguments.iter().zip(&callee.inherited).zip(&callee.declared);
        let arguments =
            given.map(|((code, attribute), &declared)| self.argument(code, attribute.ty, declared));
        (target.symbol, arguments.collect())
    }

    /// Takes the top frame's production, with `wrap` applied to `parts` as its value.
    fn finish(&mut self, wrap: Option<OpKind>, parts: &[Var], ty: TypeId, loc: Loc) -> Production {
        let result = match wrap {
            _ if ty == TypeId::UNIT => None,
            Some(kind) => Some(self.frames.build(self.frames.top(), kind, parts, ty, loc)),
            None => parts.first().copied(),
        };
        Production { result, loc, ..std::mem::take(self.frames.production()) }
    }

    /// One alternative of a group, whose value is a `ty`, or with `option` is wrapped in that type.
    fn choice(
        &mut self,
        items: &[Node],
        ty: TypeId,
        option: Option<TypeId>,
        group: Loc,
    ) -> Production {
        let loc = items.iter().map(|item| item.loc).reduce(Loc::to).unwrap_or(group);
        let mut value = self.sequence(items, None, ty, loc);
        if option.is_some_and(|option| option != TypeId::UNIT) && value.is_none() {
            value =
                Some(self.frames.build(self.frames.top(), OpKind::Unit, &[], TypeId::UNIT, loc));
        }
        self.finish(option.map(|_| OpKind::Some), value.as_slice(), option.unwrap_or(ty), loc)
    }

    fn option(&mut self, inner: &Node, ty: TypeId, loc: Loc) -> Vec<Production> {
        let inner_type =
            if ty == TypeId::UNIT { ty } else { self.symbols.type_of(inner, self.types) };
        let mut productions = match &inner.kind {
            ItemKind::Group(choices) => {
                choices.iter().map(|items| self.choice(items, inner_type, Some(ty), loc)).collect()
            }
            _ => vec![self.choice(std::slice::from_ref(inner), inner_type, Some(ty), loc)],
        };
        productions.push(self.finish(Some(OpKind::None), &[], ty, loc));
        productions
    }

    fn visit(&mut self, (symbol, arguments): Call) -> usize {
        let production = self.frames.production();
        production.steps.push(Step::Visit(production.symbols.len(), arguments));
        production.symbols.push(symbol);
        production.symbols.len() - 1
    }

    /// `X* % s` is `X+ % s` or nothing, and `X+ %% s` is `X+ % s` with or without one more `s`.
    fn list_wrapper(&mut self, list: &List<Target>, ty: TypeId, loc: Loc) -> Vec<Production> {
        let may_trail = list.may_trail && list.may_be_empty;
        let inner = List { may_be_empty: false, may_trail, ..list.clone() };
        let call = self.call(&Node::new(ItemKind::List(Box::new(inner)), loc), ty != TypeId::UNIT);
        self.visit(call.clone());
        let plain = self.finish(None, &[Var::Value(0)], ty, loc);
        let other = match call.0 {
            Symbol::Nonterminal(inner) if !list.may_be_empty => {
                // Both helpers share the same variables, so the list's own visit serves here too.
                let again = &self.rules[inner.index()].productions[1];
                let (separator, visit) = (again.symbols[1], again.steps[1].clone());
                self.visit(call);
                self.frames.production().symbols.push(separator);
                self.frames.production().steps.push(visit);
                Production { ends_loop: true, ..self.finish(None, &[Var::Value(0)], ty, loc) }
            }
            _ => self.finish(Some(OpKind::NewList), &[], ty, loc),
        };
        vec![plain, other]
    }

    fn list(
        &mut self,
        list: &List<Target>,
        id: NonterminalId,
        ty: TypeId,
        loc: Loc,
    ) -> Vec<Production> {
        let (frame, is_wanted) = (self.frames.top(), ty != TypeId::UNIT);
        let element = self.call(&list.element, is_wanted);
        let separator = list.separator.as_ref().map(|separator| self.call(separator, false));
        let finish = |this: &mut Self, so_far: Option<Var>| {
            let index = this.visit(element.clone());
            if !is_wanted {
                return this.finish(None, &[], ty, loc);
            }
            let so_far =
                so_far.unwrap_or_else(|| this.frames.build(frame, OpKind::NewList, &[], ty, loc));
            let value = this.value(&list.element, index).0;
            this.finish(Some(OpKind::Push), &[so_far, value], ty, loc)
        };
        let first = finish(self, None);
        let share = |index| Argument {
            value: Use::new(Var::Param(index), loc),
            mode: Passing::Share,
            attribute: None,
        };
        self.visit((
            Symbol::Nonterminal(id),
            (0..self.frames.stack[frame].captures.len()).map(share).collect(),
        ));
        if let Some(separator) = separator {
            self.visit(separator);
        }
        vec![first, finish(self, Some(Var::Value(0)))]
    }
}
