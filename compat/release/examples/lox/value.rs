//! Values, and the scopes that hold them. They are reference-counted, so a cycle is never freed.

use crate::ast::{Function, Literal, Slot};
use crate::source::Source;
use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt;
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Nil,
    Bool(bool),
    Number(f64),
    String(Rc<str>),
    /// The one built-in function.
    Clock,
    Closure(Rc<Closure>),
    Class(Rc<Class>),
    Instance(Rc<Instance>),
}

impl Value {
    pub fn is_true(&self) -> bool {
        !matches!(self, Self::Nil | Self::Bool(false))
    }

    /// What sort of value this is, for messages.
    pub fn sort(&self) -> &'static str {
        match self {
            Self::Nil => "nil",
            Self::Bool(_) => "a boolean",
            Self::Number(_) => "a number",
            Self::String(_) => "a string",
            Self::Clock | Self::Closure(_) => "a function",
            Self::Class(_) => "a class",
            Self::Instance(_) => "an instance",
        }
    }
}

impl From<&Literal> for Value {
    fn from(literal: &Literal) -> Self {
        match literal {
            Literal::Nil => Self::Nil,
            Literal::Bool(truth) => Self::Bool(*truth),
            Literal::Number(number) => Self::Number(*number),
            Literal::String(text) => Self::String(text.clone()),
        }
    }
}

impl PartialEq for Value {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Nil, Self::Nil) | (Self::Clock, Self::Clock) => true,
            (Self::Bool(a), Self::Bool(b)) => a == b,
            (Self::Number(a), Self::Number(b)) => a == b,
            (Self::String(a), Self::String(b)) => a == b,
            (Self::Closure(a), Self::Closure(b)) => Rc::ptr_eq(a, b),
            (Self::Class(a), Self::Class(b)) => Rc::ptr_eq(a, b),
            (Self::Instance(a), Self::Instance(b)) => Rc::ptr_eq(a, b),
            _ => false,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Nil => f.write_str("nil"),
            Self::Bool(truth) => write!(f, "{truth}"),
            Self::Number(number) => write!(f, "{number}"),
            Self::String(text) => f.write_str(text),
            Self::Clock => f.write_str("<native fn>"),
            Self::Closure(closure) => write!(f, "<fn {}>", closure.function.name.text),
            Self::Class(class) => f.write_str(&class.name),
            Self::Instance(instance) => write!(f, "{} instance", instance.class.name),
        }
    }
}

/// A function or method, with the variables around its declaration.
#[derive(Clone)]
pub struct Closure {
    pub function: Rc<Function>,
    pub scope: Option<Rc<Scope>>,
    /// The text that the function's spans are in.
    pub source: Rc<Source>,
    pub is_initializer: bool,
}

impl Closure {
    /// This method, with `this` set.
    pub fn bind(&self, this: Value) -> Rc<Self> {
        Rc::new(Self { scope: Some(Scope::new(self.scope.clone(), vec![this])), ..self.clone() })
    }
}

pub struct Class {
    pub name: Rc<str>,
    /// Inherited methods too.
    pub methods: HashMap<Rc<str>, Rc<Closure>>,
}

pub struct Instance {
    pub class: Rc<Class>,
    pub fields: RefCell<HashMap<Rc<str>, Value>>,
}

/// The local variables of one block or call, in the order of their declarations.
pub struct Scope {
    outer: Option<Rc<Scope>>,
    values: RefCell<Vec<Value>>,
}

impl Scope {
    pub fn new(outer: Option<Rc<Self>>, values: Vec<Value>) -> Rc<Self> {
        Rc::new(Self { outer, values: RefCell::new(values) })
    }

    pub fn push(&self, value: Value) {
        self.values.borrow_mut().push(value);
    }

    /// A variable that is assigned to in its own initializer has no value yet, and needs none.
    pub fn set(&self, slot: Slot, value: Value) {
        if let Some(place) = self.holder(slot).values.borrow_mut().get_mut(slot.index) {
            *place = value;
        }
    }

    pub fn get(&self, slot: Slot) -> Value {
        self.holder(slot).values.borrow()[slot.index].clone()
    }

    fn holder(&self, slot: Slot) -> &Self {
        let mut scopes = std::iter::successors(Some(self), |scope| scope.outer.as_deref());
        scopes.nth(slot.hops).expect("the resolver counted these scopes")
    }
}

impl Drop for Scope {
    fn drop(&mut self) {
        release(self.values.take());
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        release(self.fields.take().into_values().collect());
    }
}

/// Drops values in a loop. A program can link a million objects or closures, and to drop each
/// from within the one before would overflow the stack.
fn release(mut values: Vec<Value>) {
    while let Some(value) = values.pop() {
        match value {
            Value::Instance(instance) => {
                if let Some(instance) = Rc::into_inner(instance) {
                    values.extend(instance.fields.take().into_values());
                    values.push(Value::Class(instance.class.clone()));
                }
            }
            Value::Class(class) => {
                if let Some(class) = Rc::into_inner(class) {
                    values.extend(class.methods.into_values().map(Value::Closure));
                }
            }
            Value::Closure(closure) => {
                let mut next = Rc::into_inner(closure).and_then(|closure| closure.scope);
                while let Some(mut scope) = next.and_then(Rc::into_inner) {
                    values.append(scope.values.get_mut());
                    next = scope.outer.take();
                }
            }
            _ => {}
        }
    }
}
