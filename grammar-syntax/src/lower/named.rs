//! Named attributes: those of an item, which code reads as `name.attribute`, and the rule's own.

use super::Lowerer;
use super::actions::{Input, Sight};
use super::frame::{Binding, BindingKind, FrameVar};
use super::sequence::Member;
use crate::ast::{ActionCode, Code, Fields, ItemKind};
use crate::resolve::tree::{Node, have_same_names};
use crate::rust::bindings::Pattern;
use crate::rust::uses::Mention;
use crate::rust::{Delimiter, Name, Token, TokenKind};
use crate::scheme::{Attribute, OpKind, Output, Var};
use crate::spelling::nearest;
use crate::types::TypeId;
use grammar_core::{Diagnostic, Loc};

/// `` `a`, `b` and `c` ``
fn listed<'a>(names: impl IntoIterator<Item = &'a Name>) -> String {
    let mut names: Vec<String> = names.into_iter().map(|name| format!("`{}`", name.text)).collect();
    let last = names.pop().unwrap_or_default();
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}

fn unknown_attribute(owner: &str, name: &Name, known: &[&Name]) -> Diagnostic {
    let error = Diagnostic::error(name.loc, format!("`{owner}` has no attribute `{}`", name.text));
    match nearest(&name.text, known.iter().map(|known| &*known.text)) {
        Some(meant) => error.with_guess(meant),
        None => error.with_help(format!("it has {}", listed(known.iter().copied()))),
    }
}

/// Code that the user could have written at `loc`.
fn implied<const N: usize>(kinds: [TokenKind; N], loc: Loc) -> ActionCode {
    ActionCode::expression(Code { tokens: kinds.map(|kind| Token { kind, loc }).into(), loc })
}

impl Lowerer<'_> {
    /// A variable of the top frame for each named attribute of an item whose value is wanted.
    pub(super) fn members(&mut self, item: &Node) -> Vec<Member> {
        let named = self.symbols.named_of(item, self.types);
        if named.is_empty() && self.frames.top() == 0 {
            self.check_group(item);
        }
        let production = self.frames.production();
        let member =
            |attribute: Attribute| Member { var: production.new_local(attribute.ty), attribute };
        named.into_iter().map(member).collect()
    }

    /// Refuses the named attributes inside an item that has none of its own.
    fn check_group(&mut self, item: &Node) {
        let inner: Vec<&Node> = match &item.kind {
            ItemKind::Optional(inner) => vec![inner],
            ItemKind::List(list) => vec![&list.element],
            ItemKind::Group(choices) => {
                let valued = |items| self.symbols.valued(items);
                choices
                    .iter()
                    .flat_map(|items| valued(items).into_iter().map(|at| &items[at]))
                    .collect()
            }
            _ => return,
        };
        match inner.iter().find(|inner| !self.symbols.named_of(inner, self.types).is_empty()) {
            None => inner.into_iter().for_each(|inner| self.check_group(inner)),
            Some(inner) => {
                let name = self.symbols.describe(inner);
                let message = format!(
                    "the named attributes of `{name}` cannot be part of this group's value"
                );
                let note = "a group has named attributes if each choice is one item with the same ones, beside literals";
                let error = Diagnostic::error(inner.loc, message).with_note(note);
                self.diagnostics.push(error.with_help("make the group a rule"));
            }
        }
    }

    /// Refuses an item with named attributes as the value of an alternative that has no action.
    pub(super) fn refuse_as_value(&mut self, item: &Node) {
        if self.frames.top() == 0 {
            let (name, rule) = (self.symbols.describe(item), &self.instance().name);
            let message = format!("`{name}` has named attributes, and `{rule}` needs one value");
            let help = "bind the item, and give the value after `=>`";
            self.diagnostics.push(Diagnostic::error(item.loc, message).with_help(help));
        }
    }

    /// Binds each of `members` under the item's one name.
    pub(super) fn bind_members(
        &mut self,
        item: &Node,
        members: &[Member],
        bindings: &mut Vec<Binding>,
    ) {
        match &item.binding {
            Some(Pattern::Name { name, mutable }) => {
                bindings.extend(members.iter().map(|Member { attribute, var }| Binding {
                    attribute: attribute.member_of(name, *mutable),
                    place: FrameVar { frame: 0, var: *var },
                    kind: BindingKind::Item,
                }));
            }
            Some(tuple @ Pattern::Tuple(_)) if !members.is_empty() => {
                let message = "this binds a tuple, but the item has named attributes";
                let error = Diagnostic::error(tuple.loc().unwrap_or(item.loc), message);
                self.diagnostics.push(error.with_help("bind one name, and write `name.attribute`"));
            }
            _ => {}
        }
    }

    /// What a mention reads: `binding` itself, or else the attribute of the same item that it names.
    pub(super) fn member(&mut self, binding: Binding, mention: &Mention) -> Option<Binding> {
        let Attribute { name, member: Some(_), .. } = &binding.attribute else {
            return Some(binding);
        };
        let all = self.frames.scope.iter().chain(&self.frames.ahead);
        let (mut known, mut meant) = (Vec::<&Name>::new(), None);
        for other in all.filter(|other| other.attribute.name.loc == name.loc) {
            let member = other.attribute.member.as_ref()?;
            if mention.member.as_ref().is_some_and(|written| written.text == member.text) {
                meant = Some(other.clone());
            } else if known.iter().all(|known| known.text != member.text) {
                known.push(member);
            }
        }
        let error = match &mention.member {
            _ if meant.is_some() => return meant,
            Some(written) => unknown_attribute(&name.text, written, &known),
            None => {
                let (name, first) = (&name.text, &known[0].text);
                let message = format!("`{name}` has named attributes, and is no value itself");
                let help = format!("use one at a time, as in `{name}.{first}`");
                Diagnostic::error(mention.name.loc, message).with_help(help)
            }
        };
        self.diagnostics.push(error);
        None
    }

    /// The attributes `named`, of a run of items with no action. They are `members`, of the item at `loc`.
    pub(super) fn hand_on(
        &mut self,
        members: &[Member],
        named: &[Attribute],
        loc: Loc,
    ) -> Vec<Var> {
        let (frame, rule) = (self.frames.top(), self.instance());
        let found: Vec<_> = members.iter().map(|member| member.attribute.clone()).collect();
        if !have_same_names(named, &found) {
            let wanted = listed(named.iter().map(|attribute| &attribute.name));
            let each: Vec<_> = named.iter().map(|it| format!("{}: ..", it.name.text)).collect();
            let error = Diagnostic::error(loc, format!("this alternative must give {wanted}"))
                .with_note(
                    "only one item with the same attributes, beside literals, needs no action",
                );
            self.diagnostics.push(error.with_help(format!("add `=> {{ {} }}`", each.join(", "))));
        }
        let is_read = self.frames.scope.iter().any(|binding| binding.attribute.member.is_some());
        let mut results = Vec::new();
        for (index, Attribute { name, ty, .. }) in named.iter().enumerate() {
            results.push(match members.iter().find(|it| it.attribute.name.text == name.text) {
                None => self.frames.production().new_local(*ty),
                Some(member) if member.attribute.ty == *ty && !is_read => member.var,
                // A result has a variable of its own, since it may leave before other code has run.
                Some(member) => {
                    let kind =
                        OpKind::Gather(if frame == 0 { rule.declared_named[index] } else { *ty });
                    self.frames.build(frame, kind, &[member.var], *ty, loc)
                }
            });
        }
        results
    }

    /// The rule's attributes in the order declared, each from an action of its own.
    pub(super) fn fields(&mut self, action: &Fields) -> Vec<Var> {
        self.check_fields(action);
        let (rule, mut results) = (self.instance(), Vec::new());
        for (Attribute { name, ty, .. }, &declared) in rule.named.iter().zip(&rule.declared_named) {
            let written = action.fields.iter().find(|field| field.name.text == name.text);
            let of_base = |base: &Name| {
                let [binding, member] = [base, name].map(|it| TokenKind::Ident(it.text.clone()));
                implied([binding, TokenKind::Punct('.', false), member], base.loc)
            };
            let code = written.map(|field| field.value.clone());
            let result = self.frames.production().new_local(*ty);
            if let Some(code) = code.or_else(|| action.base.as_ref().map(of_base)) {
                let bound = self.inputs(&code, Sight::Left);
                self.compute(&code, bound, declared, vec![result]);
            }
            results.push(result);
        }
        // In an attribute's own action they would be dependencies that the user never wrote.
        let unused = self.unused_bindings();
        if !unused.is_empty() {
            let unit = implied([TokenKind::Group(Delimiter::Parenthesis, [].into())], action.loc);
            self.compute(&unit, unused, TypeId::UNIT, Vec::new());
        }
        results
    }

    fn compute(&mut self, code: &ActionCode, bound: Vec<Input>, ty: TypeId, outputs: Vec<Var>) {
        let start = self.frames.production().steps.len();
        let (action, reads) = self.action(code, bound, Output::Value(ty), 0);
        let kind = OpKind::Action(self.add_action(action));
        self.run(0, kind, reads, outputs, code.loc);
        let production = self.frames.production();
        production.units.push(start..production.steps.len());
    }

    fn check_fields(&mut self, Fields { fields, base, loc }: &Fields) {
        let rule = self.instance();
        let mut missing: Vec<&Name> = rule.named.iter().map(|attribute| &attribute.name).collect();
        let (declared, errors) = (missing.clone(), self.diagnostics.len());
        for name in fields.iter().map(|field| &field.name) {
            if let Some(at) = missing.iter().position(|missing| missing.text == name.text) {
                missing.remove(at);
            } else if declared.iter().any(|declared| declared.text == name.text) {
                let message = format!("`{}` is given twice in this action", name.text);
                self.diagnostics.push(Diagnostic::error(name.loc, message));
            } else {
                self.diagnostics.push(unknown_attribute(&rule.name, name, &declared));
            }
        }
        let has_members = |base| {
            let found = self.nearest(base, Sight::Left, &|_| true);
            found.is_some_and(|(binding, _)| binding.attribute.member.is_some())
        };
        // After a misspelling, the attribute that was meant is not worth a second error.
        let error = match base {
            None if !missing.is_empty() && self.diagnostics.len() == errors => {
                let message = format!("this action does not give {}", listed(missing));
                let note = format!("`{}` has {}", rule.name, listed(declared));
                Diagnostic::error(*loc, message).with_note(note)
            }
            Some(base) if !has_members(base) => {
                let message =
                    format!("`{}` is not bound to an item with named attributes", base.text);
                Diagnostic::error(base.loc, message)
            }
            _ => return,
        };
        self.diagnostics.push(error);
    }
}
