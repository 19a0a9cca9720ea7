//! Gives a bare grammar its bindings, arguments and actions, such that rustc accepts them.

use super::{Draw, signatures};
use crate::model::{
    Access, Alternative, Argument, Attribute, Binding, Call, Code, Ending, Grammar, Item, ItemKind,
    Name, RuleId, Type, Use,
};
use fastrand::Rng;

#[derive(Clone, Copy)]
pub struct Style {
    pub inherits: bool,
    /// How often an argument is computed where one could be passed on.
    pub computed_percent: u32,
    /// Whether arguments may look to the right, and change in a left-recursive call.
    pub is_deferred: bool,
}

/// What a piece of code is inside of. Each asks for more care than the one before.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Nesting {
    Alternative,
    Group,
    Option,
    List,
}

struct Variable {
    attribute: Attribute,
    may_move: bool,
}

/// Decorates one alternative.
struct Decorator<'a> {
    grammar: &'a Grammar,
    rule: RuleId,
    style: Style,
    rng: &'a mut Rng,
    last_id: &'a mut usize,
    /// The variables that are visible and have not been moved.
    scope: Vec<Variable>,
    names_taken: usize,
    /// Whether some argument looks to the right. Then only the last action moves anything.
    is_reordered: bool,
    /// The binding of the last item, while that is still to come.
    ahead: Option<Name>,
}

pub fn decorate(bare: &Grammar, style: Style, rng: &mut Rng) -> Grammar {
    let mut grammar = bare.clone();
    if style.inherits {
        signatures::add_inherited(&mut grammar, rng);
    }
    signatures::add_results(&mut grammar, rng);
    let (mut decorated, mut last_id) = (grammar.clone(), 0);
    for rule in grammar.reachable() {
        for alternative in &mut decorated[rule].alternatives {
            let inherited = grammar[rule].inherited.iter().cloned();
            let decorator = Decorator {
                grammar: &grammar,
                rule,
                style,
                rng,
                last_id: &mut last_id,
                names_taken: inherited.len(),
                scope: inherited.map(|attribute| Variable { attribute, may_move: true }).collect(),
                is_reordered: false,
                ahead: None,
            };
            decorator.alternative(alternative);
        }
    }
    decorated
}

impl Decorator<'_> {
    fn alternative(mut self, Alternative { items, ending, .. }: &mut Alternative) {
        let result = &self.grammar[self.rule].result;
        let is_default = match result {
            Type::Unit => self.rng.percent(40),
            Type::Value if self.grammar.default_type(items) != Some(Type::Value) => false,
            Type::Value => self.rng.percent(50),
            _ => true,
        };
        let last_is_valued = items.last().is_some_and(|last| self.bindable_type(last).is_some());
        self.is_reordered = self.style.is_deferred && last_is_valued && self.rng.percent(60);
        self.ahead = self.is_reordered.then(|| self.fresh_name());
        let count = items.len();
        for (at, item) in items.iter_mut().enumerate() {
            let reserved = if at + 1 == count { self.ahead.take() } else { None };
            match &mut item.kind {
                ItemKind::Call(call) if at == 0 && call.rule == self.rule => {
                    self.left_recursion(call);
                }
                _ if reserved.is_some() => self.last_item(item),
                _ => self.item(item, Nesting::Alternative),
            }
            self.bind(item, reserved, !is_default);
        }
        self.is_reordered = false;
        let whole = self.scope.iter().rfind(|it| it.may_move && it.attribute.ty == Type::Value);
        *ending = match whole {
            _ if is_default => Ending::Default,
            Some(whole) if *result == Type::Value && self.rng.percent(10) => {
                Ending::Name(whole.attribute.name)
            }
            _ => Ending::Code(self.code(90, true)),
        };
    }

    /// Others may wait for this item, so it sees only the inherited attributes.
    fn last_item(&mut self, item: &mut Item) {
        let inherited = self.grammar[self.rule].inherited.len();
        let (seen, hidden) = self.scope.drain(..).partition(|it| it.attribute.name.0 < inherited);
        self.scope = seen;
        self.item(item, Nesting::Alternative);
        self.scope.extend::<Vec<_>>(hidden);
    }

    fn fresh_name(&mut self) -> Name {
        self.names_taken += 1;
        Name(self.names_taken - 1)
    }

    /// Now and then a name hides an earlier one.
    fn name(&mut self, nesting: Nesting) -> Name {
        let may_hide = nesting == Nesting::Alternative && !self.is_reordered;
        if may_hide && !self.scope.is_empty() && self.rng.percent(7) {
            self.scope.remove(self.rng.below(self.scope.len())).attribute.name
        } else {
            self.fresh_name()
        }
    }

    fn declare(&mut self, name: Name, ty: Type, is_mutable: bool, may_move: bool) {
        self.scope.push(Variable { attribute: Attribute { name, ty, is_mutable }, may_move });
    }

    fn bindable_type(&self, item: &Item) -> Option<Type> {
        self.grammar.type_of(item).filter(|_| item.has_value())
    }

    fn bind(&mut self, item: &mut Item, reserved: Option<Name>, may_move: bool) {
        if !matches!(item.kind, ItemKind::Action(..)) && self.rng.percent(15) {
            let name = self.fresh_name();
            item.span = Some(name);
            self.declare(name, Type::Span, false, true);
        }
        let Some(ty) = self.bindable_type(item) else { return };
        let chance = if matches!(ty, Type::Text | Type::Unit) { 30 } else { 85 };
        item.binding = match ty {
            _ if reserved.is_none() && !self.rng.percent(chance) => None,
            Type::Tuple(parts) if reserved.is_none() && may_move && self.rng.bool() => {
                let declare = |part| {
                    let name = self.fresh_name();
                    self.declare(name, part, false, true);
                    name
                };
                Some(Binding::Tuple(parts.into_iter().map(declare).collect()))
            }
            _ => {
                let name = match reserved {
                    Some(name) => name,
                    None if item.span.is_some() => self.fresh_name(),
                    None => self.name(Nesting::Alternative),
                };
                let is_mutable = ty.is_digest() && may_move && self.rng.percent(20);
                self.declare(name, ty, is_mutable, may_move);
                Some(Binding::Whole { name, is_mutable })
            }
        };
    }

    fn item(&mut self, item: &mut Item, nesting: Nesting) {
        match &mut item.kind {
            ItemKind::Token(_) | ItemKind::Error | ItemKind::Parameter => {}
            ItemKind::Call(call) => self.arguments(call, nesting),
            ItemKind::Optional(inner) => self.item(inner, nesting.max(Nesting::Option)),
            ItemKind::List(_) => {
                item.children_mut().into_iter().for_each(|part| self.item(part, Nesting::List));
            }
            ItemKind::Group(choices) => {
                for items in choices {
                    let outer = self.names_taken;
                    items.iter_mut().for_each(|part| self.item(part, nesting.max(Nesting::Group)));
                    self.scope.retain(|variable| variable.attribute.name.0 < outer);
                }
            }
            ItemKind::Action(code, declared) => {
                *code = self.code(55, nesting < Nesting::List);
                *declared = self.rng.percent(60).then(|| {
                    let ty = self.rng.pick(&[Type::Value, Type::Shared, Type::Plain]);
                    let (name, is_mutable) = (self.name(nesting), self.rng.percent(30));
                    self.declare(name, ty.clone(), is_mutable, true);
                    Attribute { name, ty, is_mutable }
                });
            }
        }
    }

    /// The attributes are cloned for such a call, so they stay in scope.
    fn left_recursion(&mut self, call: &mut Call) {
        if self.style.is_deferred && self.rng.bool() {
            return self.arguments(call, Nesting::Alternative);
        }
        let inherited = self.grammar[call.rule].inherited.iter();
        call.arguments = inherited.map(|attribute| Argument::PassedOn(attribute.name)).collect();
        // In `R<X>`, `R<"a">` is an ordinary call for any other `X`, and moves them.
        if call.parameter.as_ref().is_some_and(|item| item.kind != ItemKind::Parameter) {
            self.scope.retain(|it| it.attribute.ty == Type::Plain);
        }
    }

    fn arguments(&mut self, call: &mut Call, nesting: Nesting) {
        for (index, wanted) in self.grammar[call.rule].inherited.iter().enumerate() {
            let argument = match self.passable(wanted, nesting) {
                Some(name) if !self.rng.percent(self.style.computed_percent) => {
                    self.scope.retain(|it| it.attribute.name != name || wanted.ty == Type::Plain);
                    Argument::PassedOn(name)
                }
                _ => {
                    let mut code = self.code(50, nesting < Nesting::Option);
                    // Arguments that are spelled alike let alternatives begin alike. A request
                    // to fail names a line of the log, so only code that can fail may write it.
                    let failing = code.failing.map_or(0, |failing| 1 + failing as usize);
                    code.id = 1000 + 20 * call.rule.0 + 4 * index + failing;
                    let ahead = self.ahead.filter(|_| self.rng.percent(70));
                    code.uses.extend(ahead.map(|name| Use { name, access: Access::Borrow }));
                    Argument::Computed(code)
                }
            };
            call.arguments.push(argument);
        }
    }

    /// A variable that could be passed on as `wanted`, most often the one of the same name.
    fn passable(&mut self, wanted: &Attribute, nesting: Nesting) -> Option<Name> {
        let fits = |Variable { attribute, may_move }: &&Variable| {
            // A `mut` variable is moved before the option or list, where code may still want it.
            let moves_early = attribute.is_mutable && nesting >= Nesting::Option;
            let can_go = *may_move && !self.is_reordered && !moves_early;
            attribute.ty == wanted.ty && (attribute.ty == Type::Plain || can_go)
        };
        let names: Vec<Name> = self.scope.iter().filter(fits).map(|it| it.attribute.name).collect();
        if names.contains(&wanted.name) && self.rng.percent(75) {
            return Some(wanted.name);
        }
        (!names.is_empty()).then(|| self.rng.pick(&names))
    }

    /// Code that uses each variable with this chance.
    fn code(&mut self, percent: u32, may_move: bool) -> Code {
        let mut uses = Vec::new();
        for variable in &self.scope {
            let can_move = may_move && variable.may_move && !self.is_reordered;
            let access = match self.rng.below(3) {
                0 | 1 if variable.attribute.is_mutable => Access::Change,
                0 if can_move && self.rng.percent(percent) => Access::Move,
                _ => Access::Borrow,
            };
            let name = variable.attribute.name;
            uses.extend(self.rng.percent(percent).then_some(Use { name, access }));
        }
        let is_moved = |name| uses.contains(&Use { name, access: Access::Move });
        self.scope.retain(|variable| !is_moved(variable.attribute.name));
        *self.last_id += 1;
        Code {
            id: *self.last_id,
            uses,
            reads_span: self.rng.percent(25),
            failing: super::failing(25, self.rng),
        }
    }
}
