//! Options, groups and lists become helper rules. One whose value nobody uses builds none.

use super::Lowerer;
use super::frame::{Capture, Repeat};
use crate::ast::{ItemKind, List};
use crate::resolve::tree::{Node, Shape, Target};
use crate::scheme::{Argument, Form, OpKind, Passing, Production, Rule, Step, Use, Var};
use crate::types::TypeId;
use grammar_core::{Loc, NonterminalId, Symbol};
use std::rc::Rc;

/// A symbol, with its arguments as variables of the top frame.
#[derive(Clone)]
pub(super) struct Call {
    pub symbol: Symbol,
    pub arguments: Vec<Argument>,
}

/// Whether anything uses the value of an item.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Value {
    Wanted,
    Unwanted,
}

impl Value {
    fn of_type(ty: TypeId) -> Self {
        if ty == TypeId::UNIT { Self::Unwanted } else { Self::Wanted }
    }
}

/// Helpers with the same key are one rule.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct HelperKey {
    shape: Rc<Shape>,
    result: TypeId,
    /// The name and the type of each variable that it shares with its caller.
    shared: Vec<(Rc<str>, TypeId)>,
    /// Whether each leaf is a literal that adds nothing to a value. `("a" X)` has another value than
    /// `("a" "b")`, even where the parameter X is `"b"`.
    bare_literals: Vec<bool>,
}

fn bare_literals(node: &Node) -> Vec<bool> {
    match &node.kind {
        ItemKind::Leaf(target) => vec![target.is_bare_literal],
        _ => node.children().into_iter().flat_map(bare_literals).collect(),
    }
}

impl Lowerer<'_> {
    pub(super) fn call(&mut self, node: &Node, value: Value) -> Call {
        let ty = if value == Value::Wanted {
            self.symbols.type_of(node, self.types)
        } else {
            TypeId::UNIT
        };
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
        let shape = Shape::of(node).map(Rc::new);
        self.rules.push(Rule {
            name: self.symbols.describe(node).into(),
            loc: node.loc,
            form,
            label: None,
            params: Vec::new(),
            result: ty,
            productions: Vec::new(),
            shape: shape.clone(),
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
        rule.productions = productions;
        rule.params = captures.iter().map(|capture| capture.attribute.clone()).collect();
        let id = shape.map_or(id, |shape| {
            let shared =
                rule.params.iter().map(|param| (param.name.text.clone(), param.ty)).collect();
            let key = HelperKey { shape, result: ty, shared, bare_literals: bare_literals(node) };
            *self.known_helpers.entry(key).or_insert(id)
        });
        let arguments = captures.into_iter().map(|capture| Argument {
            value: Use::new(capture.var, node.loc),
            passing: Passing::into_helper(&capture.attribute),
            attribute: capture.attribute.if_named(),
        });
        Call { symbol: Symbol::Nonterminal(id), arguments: arguments.collect() }
    }

    fn leaf(&mut self, target: &Target) -> Call {
        let Symbol::Nonterminal(rule) = target.symbol else {
            return Call { symbol: target.symbol, arguments: Vec::new() };
        };
        let callee = &self.symbols.instances[rule.index()];
        Call { symbol: target.symbol, arguments: self.arguments(&target.arguments, callee) }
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

    /// One alternative of a group, whose value is a `ty`. If the group is optional, `option` is the
    /// type of the `Some` that the value is wrapped in.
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

    fn visit(&mut self, Call { symbol, arguments }: Call) -> usize {
        let production = self.frames.production();
        production.steps.push(Step::Visit(production.symbols.len(), arguments));
        production.symbols.push(symbol);
        production.symbols.len() - 1
    }

    /// `X* % s` is `X+ % s` or nothing, and `X+ %% s` is `X+ % s` with or without one more `s`.
    fn list_wrapper(&mut self, list: &List<Target>, ty: TypeId, loc: Loc) -> Vec<Production> {
        let may_trail = list.may_trail && list.may_be_empty;
        let inner = List { may_be_empty: false, may_trail, ..list.clone() };
        let call = self.call(&Node::new(ItemKind::List(Box::new(inner)), loc), Value::of_type(ty));
        self.visit(call.clone());
        let plain = self.finish(None, &[Var::Value(0)], ty, loc);
        let other = match call.symbol {
            Symbol::Nonterminal(inner) if !list.may_be_empty => {
                // The trailing separator is visited as the one inside the list is. That step can be
                // copied, since both helpers share the same variables.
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
        let element = self.call(&list.element, Value::of_type(ty));
        let separator =
            list.separator.as_ref().map(|separator| self.call(separator, Value::Unwanted));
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
        let share = |(index, capture): (usize, &Capture)| Argument {
            value: Use::new(Var::Param(index), loc),
            passing: Passing::into_helper(&capture.attribute),
            attribute: None,
        };
        let arguments = self.frames.stack[frame].captures.iter().enumerate().map(share).collect();
        self.visit(Call { symbol: Symbol::Nonterminal(id), arguments });
        if let Some(separator) = separator {
            self.visit(separator);
        }
        vec![first, finish(self, Some(Var::Value(0)))]
    }
}
