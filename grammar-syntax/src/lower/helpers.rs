//! Options, groups and lists become helper rules. One whose value nobody uses builds none.
//!
//! A helper around named attributes has those too, used or not, so that it can be visited as they are.

use super::Lowerer;
use super::frame::{Capture, Repeat};
use super::sequence::Yield;
use crate::ast::{ItemKind, List};
use crate::resolve::tree::{Node, Shape, Target};
use crate::scheme::{
    Argument, Form, OpKind, PartialVisit, Passing, Production, Rule, Step, Use, Var,
};
use crate::types::TypeId;
use grammar_core::attributes::Order;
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
    /// That of an item inside a helper that `gives` this.
    fn inside(gives: &Yield) -> Self {
        if gives.types().is_empty() { Self::Unwanted } else { Self::Wanted }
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
    fn yield_of(&mut self, node: &Node, value: Value) -> Yield {
        match self.symbols.named_of(node, self.types) {
            named if !named.is_empty() => Yield::Named(named),
            _ if value == Value::Wanted => Yield::Value(self.symbols.type_of(node, self.types)),
            _ => Yield::Value(TypeId::UNIT),
        }
    }

    pub(super) fn call(&mut self, node: &Node, value: Value) -> Call {
        let gives = &self.yield_of(node, value);
        let (repeat, form) = match &node.kind {
            ItemKind::Leaf(target) => return self.leaf(target),
            ItemKind::List(list) if !list.may_be_empty && !list.may_trail => {
                (Repeat::Many, Form::List)
            }
            ItemKind::List(_) | ItemKind::Optional(_) => (Repeat::Maybe, Form::Choice),
            _ => (Repeat::Once, Form::Choice),
        };
        let (result, named) = match gives {
            Yield::Value(ty) => (*ty, Vec::new()),
            Yield::Named(named) => (TypeId::UNIT, named.clone()),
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
            result,
            named,
            visit_of: None,
            productions: Vec::new(),
            shape: shape.clone(),
        });
        self.frames.open(repeat);
        let productions = match &node.kind {
            ItemKind::Optional(inner) => self.option(inner, gives, node.loc),
            ItemKind::List(list) if form == Form::List => self.list(list, id, gives, node.loc),
            ItemKind::List(list) => self.list_wrapper(list, gives, node.loc),
            ItemKind::Group(choices) => {
                choices.iter().map(|items| self.choice(items, gives, None, node.loc)).collect()
            }
            _ => vec![self.choice(std::slice::from_ref(node), gives, None, node.loc)],
        };
        let captures = self.frames.stack.pop().map(|frame| frame.captures).unwrap_or_default();
        let rule = &mut self.rules[id.index()];
        rule.productions = productions;
        rule.params = captures.iter().map(|capture| capture.attribute.clone()).collect();
        let id = shape.map_or(id, |shape| {
            let shared =
                rule.params.iter().map(|param| (param.name.text.clone(), param.ty)).collect();
            let key = HelperKey { shape, result, shared, bare_literals: bare_literals(node) };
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

    /// Takes the top frame's production. For each thing that it `gives`, each of `parts` has a
    /// variable, and `wrap` is applied to those.
    fn finish(
        &mut self,
        wrap: Option<OpKind>,
        parts: &[&[Var]],
        gives: &Yield,
        loc: Loc,
    ) -> Production {
        let results = match wrap {
            Some(kind) => self.build_each(kind, parts, gives, loc),
            None => parts[0][..gives.types().len()].to_vec(),
        };
        Production { loc, ..gives.complete(std::mem::take(self.frames.production()), results) }
    }

    fn build_each(&mut self, kind: OpKind, parts: &[&[Var]], gives: &Yield, loc: Loc) -> Vec<Var> {
        let build = |(index, ty): (usize, TypeId)| {
            let inputs: Vec<Var> = parts.iter().map(|part| part[index]).collect();
            self.frames.build(self.frames.top(), kind, &inputs, ty, loc)
        };
        gives.types().into_iter().enumerate().map(build).collect()
    }

    /// One alternative of a group that `gives` this. If the group is optional, `option` is what that
    /// becomes inside `Some`.
    fn choice(
        &mut self,
        items: &[Node],
        gives: &Yield,
        option: Option<&Yield>,
        group: Loc,
    ) -> Production {
        let loc = items.iter().map(|item| item.loc).reduce(Loc::to).unwrap_or(group);
        let mut values = self.sequence(items, None, gives, loc);
        if option.is_some_and(|option| option.types().len() > values.len()) {
            values.push(self.frames.build(self.frames.top(), OpKind::Unit, &[], TypeId::UNIT, loc));
        }
        self.finish(option.map(|_| OpKind::Some), &[&values], option.unwrap_or(gives), loc)
    }

    fn option(&mut self, inner: &Node, gives: &Yield, loc: Loc) -> Vec<Production> {
        let within = &self.yield_of(inner, Value::inside(gives));
        let mut productions = match &inner.kind {
            ItemKind::Group(choices) => {
                choices.iter().map(|items| self.choice(items, within, Some(gives), loc)).collect()
            }
            _ => vec![self.choice(std::slice::from_ref(inner), within, Some(gives), loc)],
        };
        productions.push(self.finish(Some(OpKind::None), &[], gives, loc));
        productions
    }

    /// Adds the symbol at `index`, and the step that visits it. `results` take its named attributes.
    pub(super) fn add_visit(
        &mut self,
        Call { symbol, arguments }: Call,
        index: usize,
        results: Vec<Var>,
    ) {
        let step = match symbol.nonterminal().map_or(0, |rule| self.rules[rule.index()].named.len())
        {
            0 => Step::Visit(index, arguments),
            named => {
                let order = Rc::new(Order::whole(arguments.len(), named));
                Step::Partial(PartialVisit { symbol: index, arguments, results, order, number: 0 })
            }
        };
        let production = self.frames.production();
        production.symbols.push(symbol);
        production.steps.push(step);
    }

    /// Visits one more symbol, and gives the variables for its named attributes, or else for its value.
    fn visit(&mut self, call: Call) -> Vec<Var> {
        let named =
            call.symbol.nonterminal().map_or(&[][..], |rule| &self.rules[rule.index()].named);
        let production = self.frames.production();
        let results: Vec<Var> = named.iter().map(|it| production.new_local(it.ty)).collect();
        let index = production.symbols.len();
        self.add_visit(call, index, results.clone());
        if results.is_empty() { vec![Var::Value(index)] } else { results }
    }

    /// `X* % s` is `X+ % s` or nothing, and `X+ %% s` is `X+ % s` with or without one more `s`.
    fn list_wrapper(&mut self, list: &List<Target>, gives: &Yield, loc: Loc) -> Vec<Production> {
        let may_trail = list.may_trail && list.may_be_empty;
        let inner = List { may_be_empty: false, may_trail, ..list.clone() };
        let call =
            self.call(&Node::new(ItemKind::List(Box::new(inner)), loc), Value::inside(gives));
        let values = self.visit(call.clone());
        let plain = self.finish(None, &[&values], gives, loc);
        let other = match call.symbol {
            Symbol::Nonterminal(inner) if !list.may_be_empty => {
                // The trailing separator is visited as the one inside the list is. That step can be
                // copied, since both helpers share the same variables.
                let again = &self.rules[inner.index()].productions[1];
                let (separator, visit) = (again.symbols[1], again.steps[1].clone());
                let values = self.visit(call);
                self.frames.production().symbols.push(separator);
                self.frames.production().steps.push(visit);
                Production { ends_loop: true, ..self.finish(None, &[&values], gives, loc) }
            }
            _ => self.finish(Some(OpKind::NewList), &[], gives, loc),
        };
        vec![plain, other]
    }

    fn list(
        &mut self,
        list: &List<Target>,
        id: NonterminalId,
        gives: &Yield,
        loc: Loc,
    ) -> Vec<Production> {
        let frame = self.frames.top();
        let element = self.call(&list.element, Value::inside(gives));
        let separator =
            list.separator.as_ref().map(|separator| self.call(separator, Value::Unwanted));
        let finish = |this: &mut Self, so_far: Option<Vec<Var>>| {
            let mut values = this.visit(element.clone());
            let so_far =
                so_far.unwrap_or_else(|| this.build_each(OpKind::NewList, &[], gives, loc));
            if let [Var::Value(index)] = values[..]
                && Value::inside(gives) == Value::Wanted
            {
                values[0] = this.value(&list.element, index).0;
            }
            this.finish(Some(OpKind::Push), &[&so_far, &values], gives, loc)
        };
        let first = finish(self, None);
        let share = |(index, capture): (usize, &Capture)| Argument {
            value: Use::new(Var::Param(index), loc),
            passing: Passing::into_helper(&capture.attribute),
            attribute: None,
        };
        let arguments = self.frames.stack[frame].captures.iter().enumerate().map(share).collect();
        let so_far = self.visit(Call { symbol: Symbol::Nonterminal(id), arguments });
        if let Some(separator) = separator {
            self.add_visit(separator, 1, Vec::new());
        }
        vec![first, finish(self, Some(so_far))]
    }
}
