//! A run of items, with their bindings and the value of the whole.

use super::Lowerer;
use super::frame::{Binding, BindingKind, FrameVar};
use super::helpers::Value;
use crate::ast::ItemKind;
use crate::resolve::tree::{Alternative, Node, Target};
use crate::rust::bindings::Pattern;
use crate::scheme::{Attribute, BoundItem, OpKind, Production, Relative, Step, Var};
use crate::types::{Type, TypeId};
use grammar_core::{Diagnostic, Loc, Symbol};
use std::rc::Rc;

/// What a rule or a helper gives.
pub(super) enum Yield {
    Value(TypeId),
    Named(Vec<Attribute>),
}

impl Yield {
    /// The type of each thing that it gives. A `()` counts as nothing.
    pub fn types(&self) -> Vec<TypeId> {
        match self {
            Self::Value(ty) => Vec::from_iter((*ty != TypeId::UNIT).then_some(*ty)),
            Self::Named(named) => named.iter().map(|attribute| attribute.ty).collect(),
        }
    }

    /// `production`, with a result for each of those.
    pub fn complete(&self, production: Production, results: Vec<Var>) -> Production {
        match self {
            Self::Value(_) => Production { result: results.first().copied(), ..production },
            Self::Named(_) => Production { named: results, ..production },
        }
    }
}

/// An attribute of an item, and the variable that receives it.
pub(super) struct Member {
    pub attribute: Attribute,
    pub var: Var,
}

/// What an item makes known, worked out ahead so that an argument can name it from the left.
#[derive(Default)]
struct Declared {
    /// Its place among the production's symbols.
    index: usize,
    value: Option<(Var, TypeId)>,
    /// In place of `value`, if it has named attributes.
    members: Vec<Member>,
    bindings: Vec<Binding>,
    /// What follows its visit.
    steps: Vec<Step>,
}

/// The names that an item is bound to, if it has any and is a symbol: the one at `index`.
fn bound_item(item: &Node, index: usize) -> Option<BoundItem> {
    let names = item.span_binding.iter().chain(item.binding.iter().flat_map(Pattern::names));
    let names: Rc<[Rc<str>]> = names.map(|name| name.text.clone()).collect();
    (item.is_symbol() && !names.is_empty())
        .then_some(BoundItem { item: Relative::Child(index), names })
}

impl Lowerer<'_> {
    pub(super) fn bind_inherited(&mut self) {
        for (index, attribute) in self.instance().inherited.iter().enumerate() {
            let mut var = Var::Param(index);
            // The caller may still hold the original, so a `mut` attribute is the rule's own copy.
            if attribute.mutable {
                var = self.frames.build(0, OpKind::Move, &[var], attribute.ty, attribute.name.loc);
            }
            let place = FrameVar { frame: 0, var };
            self.frames.scope.push(Binding {
                attribute: attribute.clone(),
                place,
                kind: BindingKind::Inherited,
            });
        }
    }

    /// Lowers the whole right side of the top frame, and gives a variable for each thing that it
    /// `gives`. Only an alternative that the user has `written` can have an action.
    pub(super) fn sequence(
        &mut self,
        items: &[Node],
        written: Option<&Alternative>,
        gives: &Yield,
        loc: Loc,
    ) -> Vec<Var> {
        let scope = self.frames.scope.len();
        let action = written.and_then(|written| written.action.as_ref());
        let fields = written.and_then(|written| written.fields.as_ref());
        let valued = if action.is_none() && fields.is_none() && !gives.types().is_empty() {
            self.symbols.valued(items)
        } else {
            Vec::new()
        };
        let declared = self.items(items, &valued, gives);
        let results = match (gives, action, fields) {
            (Yield::Named(_), _, Some(fields)) => self.fields(fields),
            (Yield::Named(named), ..) => {
                let only = if let [only] = valued[..] { Some(only) } else { None };
                let members = only.map_or(&[][..], |only| &declared[only].members);
                self.hand_on(members, named, only.map_or(loc, |only| items[only].loc))
            }
            (&Yield::Value(ty), Some(code), _) => Vec::from_iter(self.final_action(code, ty)),
            (&Yield::Value(TypeId::UNIT), ..) => Vec::new(),
            (&Yield::Value(ty), ..) => {
                for &at in valued.iter().filter(|&&at| !declared[at].members.is_empty()) {
                    self.refuse_as_value(&items[at]);
                }
                let parts: Vec<_> = valued.iter().filter_map(|&at| declared[at].value).collect();
                let loc = if let [only] = valued[..] { items[only].loc } else { loc };
                vec![self.default_value(&parts, ty, loc)]
            }
        };
        self.release_guards(scope);
        self.drop_unused_lets();
        self.frames.scope.truncate(scope);
        results
    }

    /// Adds the steps of `items`, of which those at the indices `valued` make up the value.
    fn items(&mut self, items: &[Node], valued: &[usize], gives: &Yield) -> Vec<Declared> {
        let (mut declared, mut index, is_outermost) = (Vec::new(), 0, self.frames.top() == 0);
        for (at, item) in items.iter().enumerate() {
            declared.push(self.declare(item, index, valued.contains(&at)));
            self.frames.production().bound_items.extend(bound_item(item, index));
            index += usize::from(item.is_symbol());
        }
        let mut units = vec![std::mem::take(&mut self.frames.production().steps)];
        let (mut start, mut unparted) = (units[0].len(), Vec::new());
        for (at, item) in items.iter().enumerate() {
            if is_outermost {
                self.frames.ahead =
                    declared[at..].iter().flat_map(|item| item.bindings.clone()).collect();
            }
            let Declared { index, value, members, bindings, steps } = &mut declared[at];
            match &item.kind {
                ItemKind::Empty => {}
                ItemKind::Action(code) => self.action_symbol(code),
                _ => {
                    let call = self.call(item, value.map_or(Value::Unwanted, |_| Value::Wanted));
                    self.add_visit(call, *index, members.iter().map(|it| it.var).collect());
                }
            }
            self.frames.scope.append(bindings);
            let mut unit = std::mem::take(&mut self.frames.production().steps);
            // An item with one value runs whole, with its arguments. A named attribute that uses
            // only the item's span does not wait for that.
            if !matches!(unit.last(), Some(Step::Partial(_))) {
                let after = if let Yield::Value(_) = gives { steps.len() } else { 0 };
                unparted.push(start..start + unit.len() + after);
            }
            unit.append(steps);
            start += unit.len();
            units.push(unit);
        }
        if is_outermost && !self.evaluation.is_deferred() {
            self.frames.production().steps = self.order(units, items);
        } else {
            let production = self.frames.production();
            (production.steps, production.units) = (units.concat(), unparted);
        }
        declared
    }

    fn default_value(&mut self, parts: &[(Var, TypeId)], ty: TypeId, loc: Loc) -> Var {
        let frame = self.frames.top();
        if let [(only, found)] = *parts
            && found == ty
        {
            return only;
        }
        let kind = OpKind::Gather(if frame == 0 { self.instance().declared_result } else { ty });
        self.frames.build(
            frame,
            kind,
            &parts.iter().map(|part| part.0).collect::<Vec<_>>(),
            ty,
            loc,
        )
    }

    fn declare(&mut self, item: &Node, index: usize, is_valued: bool) -> Declared {
        let mut declared = Declared { index, ..Declared::default() };
        let outer = std::mem::take(&mut self.frames.production().steps);
        if let Some(name) = &item.span_binding {
            let end = index + usize::from(!matches!(item.kind, ItemKind::Empty));
            let var = self.frames.build(
                0,
                OpKind::Span,
                &[Var::Boundary(index), Var::Boundary(end)],
                TypeId::SPAN,
                name.loc,
            );
            let pattern = Pattern::Name { name: name.clone(), mutable: false };
            self.bind(&pattern, var, TypeId::SPAN, &mut declared.bindings);
        }
        let is_wanted = is_valued || !matches!(item.binding, None | Some(Pattern::Ignore));
        if is_wanted {
            declared.members = self.members(item);
            self.bind_members(item, &declared.members, &mut declared.bindings);
        }
        if is_wanted && declared.members.is_empty() {
            let (var, ty) = self.value(item, index);
            declared.value = Some((var, ty));
            if let Some(pattern) = &item.binding {
                self.bind(pattern, var, ty, &mut declared.bindings);
            }
        }
        declared.steps = std::mem::replace(&mut self.frames.production().steps, outer);
        declared
    }

    /// The variable for the value of `item`, the symbol at `index` in the top frame.
    pub(super) fn value(&mut self, item: &Node, index: usize) -> (Var, TypeId) {
        let ty = self.symbols.type_of(item, self.types);
        let constant = match item.kind {
            _ if ty == TypeId::UNIT => OpKind::Unit,
            // With recovery a literal may have been inserted, and then it has no text.
            ItemKind::Leaf(Target { symbol: Symbol::Terminal(token), .. })
                if self.symbols.vocabulary[token].fixed_text.is_some() && !self.options.recover =>
            {
                OpKind::Text(token)
            }
            _ => return (Var::Value(index), ty),
        };
        (self.frames.build(self.frames.top(), constant, &[], ty, item.loc), ty)
    }

    fn bind(&mut self, pattern: &Pattern, var: Var, ty: TypeId, bindings: &mut Vec<Binding>) {
        match pattern {
            Pattern::Ignore => {}
            Pattern::Name { name, mutable } => {
                let attribute = Attribute::named(name, *mutable, ty);
                bindings.push(Binding {
                    attribute,
                    place: FrameVar { frame: 0, var },
                    kind: BindingKind::Item,
                });
            }
            Pattern::Tuple(parts) => {
                let loc = pattern.loc().unwrap_or_default();
                let fits = match &self.types[ty] {
                    Type::Tuple(fields) => fields.len() == parts.len(),
                    other => matches!(
                        other,
                        Type::Written(..) | Type::Field(..) | Type::OfInput(_) | Type::Opaque(_)
                    ),
                };
                if !fits && pattern.loc().is_some() {
                    let message = format!(
                        "this binds a tuple of {}, but the item's value is not one",
                        parts.len()
                    );
                    self.diagnostics.push(Diagnostic::error(loc, message));
                }
                let types: Vec<TypeId> =
                    (0..parts.len()).map(|index| self.types.field(ty, index)).collect();
                let production = self.frames.production();
                let fields: Vec<Var> = types.iter().map(|&ty| production.new_local(ty)).collect();
                production.steps.push(Step::lazy(OpKind::Unpack, &[var], fields.clone(), loc));
                for ((part, field), ty) in parts.iter().zip(fields).zip(types) {
                    self.bind(part, field, ty, bindings);
                }
            }
        }
    }
}
