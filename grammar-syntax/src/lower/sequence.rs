//! A run of items, with their bindings and the value of the whole.

use super::Lowerer;
use super::frame::{Binding, BindingKind, FrameVar, lazy};
use super::helpers::{Call, Value};
use crate::ast::{ActionCode, ItemKind};
use crate::resolve::tree::{Node, Target};
use crate::rust::bindings::Pattern;
use crate::scheme::{Attribute, OpKind, Step, Var};
use crate::types::{Type, TypeId};
use grammar_core::{Diagnostic, Loc, Symbol};

/// What an item makes known, worked out ahead so that an argument can name it from the left.
#[derive(Default)]
struct Declared {
    /// Its place among the production's symbols.
    index: usize,
    value: Option<(Var, TypeId)>,
    bindings: Vec<Binding>,
    /// What follows its visit.
    steps: Vec<Step>,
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

    /// Lowers the whole right side of the top frame, and gives its value as a `ty`.
    pub(super) fn sequence(
        &mut self,
        items: &[Node],
        action: Option<&ActionCode>,
        ty: TypeId,
        loc: Loc,
    ) -> Option<Var> {
        let (scope, is_outermost) = (self.frames.scope.len(), self.frames.top() == 0);
        let valued = if action.is_none() && ty != TypeId::UNIT {
            self.symbols.valued(items)
        } else {
            Vec::new()
        };
        let mut index = 0;
        let mut declared = Vec::new();
        for (at, item) in items.iter().enumerate() {
            declared.push(self.declare(item, index, valued.contains(&at)));
            index += usize::from(item.is_symbol());
        }
        let mut units = vec![std::mem::take(&mut self.frames.production().steps)];
        for (at, item) in items.iter().enumerate() {
            if is_outermost {
                self.frames.ahead =
                    declared[at..].iter().flat_map(|item| item.bindings.clone()).collect();
            }
            match &item.kind {
                ItemKind::Empty => {}
                ItemKind::Action(code) => self.action_symbol(code),
                _ => {
                    let value = declared[at].value.map_or(Value::Unwanted, |_| Value::Wanted);
                    let Call { symbol, arguments } = self.call(item, value);
                    let production = self.frames.production();
                    production.symbols.push(symbol);
                    production.steps.push(Step::Visit(declared[at].index, arguments));
                }
            }
            self.frames.scope.append(&mut declared[at].bindings);
            let mut unit = std::mem::take(&mut self.frames.production().steps);
            unit.append(&mut declared[at].steps);
            units.push(unit);
        }
        self.frames.production().steps = match is_outermost {
            true => self.order(units, items),
            false => units.concat(),
        };
        let result = match action {
            Some(code) => self.final_action(code, ty),
            None if ty == TypeId::UNIT => None,
            None => {
                let parts: Vec<_> = valued.iter().filter_map(|&at| declared[at].value).collect();
                let loc = if let [only] = valued[..] { items[only].loc } else { loc };
                Some(self.default_value(&parts, ty, loc))
            }
        };
        self.release_guards(scope);
        self.drop_unused_lets();
        self.frames.scope.truncate(scope);
        result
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
        if is_valued || !matches!(item.binding, None | Some(Pattern::Ignore)) {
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
                production.steps.push(lazy(OpKind::Unpack, &[var], fields.clone(), loc));
                for ((part, field), ty) in parts.iter().zip(fields).zip(types) {
                    self.bind(part, field, ty, bindings);
                }
            }
        }
    }
}
