//! Runs a resolved program by walking its tree.

use crate::ast::{self, Expr, Function, Link, Name, Operator, Slot, Stmt, Variable};
use crate::source::{Fault, Source};
use crate::value::{Class, Closure, Instance, Scope, Value};
use grammar::Span;
use std::collections::HashMap;
use std::io::{self, Write};
use std::mem::replace;
use std::rc::Rc;
use std::time::Instant;

/// A call is refused when this many statements and expressions are under way.
const MAX_DEPTH: usize = 50_000;

/// Enough stack for that depth and the parser's nesting limit on top, in a debug build too.
pub const STACK_SIZE: usize = 512 << 20;

/// Why execution did not reach the next statement.
pub enum Stop {
    Return(Value),
    Fault(Rc<Source>, Box<Fault>),
    Output(io::Error),
}

type Outcome<T = Value> = Result<T, Stop>;

pub struct Interpreter {
    globals: HashMap<Rc<str>, Value>,
    /// There is none at the top level.
    scope: Option<Rc<Scope>>,
    /// The text of the code that is running.
    source: Rc<Source>,
    depth: usize,
    started: Instant,
}

impl Interpreter {
    pub fn new() -> Self {
        let globals = HashMap::from([("clock".into(), Value::Clock)]);
        Self { globals, scope: None, source: Rc::default(), depth: 0, started: Instant::now() }
    }

    /// Runs a program. Its globals stay for the next one.
    pub fn run(&mut self, program: &[Stmt], source: Rc<Source>) -> Outcome<()> {
        self.source = source;
        self.execute_all(program)
    }

    fn execute_all(&mut self, statements: &[Stmt]) -> Outcome<()> {
        statements.iter().try_for_each(|statement| self.execute(statement))
    }

    fn execute_in(&mut self, scope: Rc<Scope>, statements: &[Stmt]) -> Outcome<()> {
        let outer = self.scope.replace(scope);
        let outcome = self.execute_all(statements);
        self.scope = outer;
        outcome
    }

    fn execute(&mut self, statement: &Stmt) -> Outcome<()> {
        self.depth += 1;
        let outcome = self.statement(statement);
        self.depth -= 1;
        outcome
    }

    fn evaluate(&mut self, expression: &Expr) -> Outcome {
        self.depth += 1;
        let outcome = self.expression(expression);
        self.depth -= 1;
        outcome
    }

    fn evaluate_or_nil(&mut self, expression: Option<&Expr>) -> Outcome {
        expression.map_or(Ok(Value::Nil), |expression| self.evaluate(expression))
    }

    fn statement(&mut self, statement: &Stmt) -> Outcome<()> {
        match statement {
            Stmt::Expr(effect) => _ = self.evaluate(effect)?,
            Stmt::Print(value) => {
                writeln!(io::stdout(), "{}", self.evaluate(value)?).map_err(Stop::Output)?;
            }
            Stmt::Var(name, value) => {
                let value = self.evaluate_or_nil(value.as_ref())?;
                self.define(name, value);
            }
            Stmt::Block(body) => self.execute_in(Scope::new(self.scope.clone(), vec![]), body)?,
            Stmt::If(test, then, otherwise) => {
                if self.evaluate(test)?.is_true() {
                    self.execute(then)?;
                } else if let Some(otherwise) = otherwise {
                    self.execute(otherwise)?;
                }
            }
            Stmt::While(test, body) => {
                while self.evaluate(test)?.is_true() {
                    self.execute(body)?;
                }
            }
            Stmt::Function(function) => {
                let closure = self.close(function, self.scope.clone(), false);
                self.define(&function.name, Value::Closure(closure));
            }
            Stmt::Return(_, value) => {
                return Err(Stop::Return(self.evaluate_or_nil(value.as_ref())?));
            }
            Stmt::Class(class) => self.class(class)?,
        }
        Ok(())
    }

    fn class(&mut self, class: &ast::Class) -> Outcome<()> {
        let (mut scope, mut methods) = (self.scope.clone(), HashMap::new());
        if let Some(name) = &class.superclass {
            let value = self.read(name)?;
            let Value::Class(superclass) = &value else {
                return self.fail(name.name.at, format!("cannot inherit from {}", value.sort()));
            };
            methods.clone_from(&superclass.methods);
            scope = Some(Scope::new(scope, vec![value]));
        }
        for method in &class.methods {
            let name = method.name.text.clone();
            let closure = self.close(method, scope.clone(), &*name == "init");
            methods.insert(name, closure);
        }
        let name = class.name.text.clone();
        self.define(&class.name, Value::Class(Rc::new(Class { name, methods })));
        Ok(())
    }

    fn close(
        &self,
        function: &Rc<Function>,
        scope: Option<Rc<Scope>>,
        is_initializer: bool,
    ) -> Rc<Closure> {
        let (function, source) = (function.clone(), self.source.clone());
        Rc::new(Closure { function, scope, source, is_initializer })
    }

    fn expression(&mut self, expression: &Expr) -> Outcome {
        match expression {
            Expr::Literal(literal) => Ok(literal.into()),
            Expr::Variable(variable) | Expr::This(variable) => self.read(variable),
            Expr::Super(class, method) => self.inherited(class, method),
            Expr::Group(inner) => self.evaluate(inner),
            Expr::Not(operand) => Ok(Value::Bool(!self.evaluate(operand)?.is_true())),
            Expr::Negate(at, operand) => match self.evaluate(operand)? {
                Value::Number(number) => Ok(Value::Number(-number)),
                other => self.fail(*at, format!("cannot negate {}", other.sort())),
            },
            Expr::Chain(first, links) => {
                links.iter().try_fold(self.evaluate(first)?, |left, link| self.apply(left, link))
            }
            Expr::Assign(variable, value) => self.assign(variable, value),
            Expr::Set(object, field, value) => self.set(object, field, value),
            Expr::InvalidAssign(..) => unreachable!("the resolver refuses the program"),
        }
    }

    fn apply(&mut self, left: Value, link: &Link) -> Outcome {
        match link {
            Link::Binary(operator, at, right) => {
                let right = self.evaluate(right)?;
                binary(*operator, &left, &right).or_else(|message| self.fail(*at, message))
            }
            Link::And(right) if left.is_true() => self.evaluate(right),
            Link::Or(right) if !left.is_true() => self.evaluate(right),
            Link::And(_) | Link::Or(_) => Ok(left),
            Link::Call(at, arguments) => {
                let mut values = Vec::with_capacity(arguments.len());
                for (_, argument) in arguments {
                    values.push(self.evaluate(argument)?);
                }
                self.call(left, values, *at)
            }
            Link::Get(property) => self.get(&left, property),
        }
    }

    fn call(&mut self, callee: Value, arguments: Vec<Value>, at: Span) -> Outcome {
        match callee {
            Value::Closure(closure) => self.enter(&closure, arguments, at),
            Value::Class(class) => {
                let instance = Instance { class: class.clone(), fields: Default::default() };
                let this = Value::Instance(Rc::new(instance));
                match class.methods.get("init") {
                    Some(init) => self.enter(&init.bind(this), arguments, at),
                    None => self.check_arity(0, &arguments, at).map(|()| this),
                }
            }
            Value::Clock => {
                self.check_arity(0, &arguments, at)?;
                Ok(Value::Number(self.started.elapsed().as_secs_f64()))
            }
            other => self.fail(at, format!("cannot call {}", other.sort())),
        }
    }

    fn enter(&mut self, closure: &Closure, arguments: Vec<Value>, at: Span) -> Outcome {
        self.check_arity(closure.function.parameters.len(), &arguments, at)?;
        if self.depth > MAX_DEPTH {
            return self.fail(at, "stack overflow: calls are nested too deeply".into());
        }
        let caller = replace(&mut self.source, closure.source.clone());
        let scope = Scope::new(closure.scope.clone(), arguments);
        let outcome = self.execute_in(scope, &closure.function.body);
        self.source = caller;
        let result = match outcome {
            Ok(()) => Value::Nil,
            Err(Stop::Return(value)) => value,
            Err(stop) => return Err(stop),
        };
        match &closure.scope {
            Some(bound) if closure.is_initializer => Ok(bound.get(Slot { hops: 0, index: 0 })),
            _ => Ok(result),
        }
    }

    fn check_arity(&self, wanted: usize, arguments: &[Value], at: Span) -> Outcome<()> {
        let (given, plural) = (arguments.len(), if wanted == 1 { "" } else { "s" });
        if given == wanted {
            return Ok(());
        }
        self.fail(at, format!("expected {wanted} argument{plural}, found {given}"))
    }

    fn get(&self, object: &Value, property: &Name) -> Outcome {
        let Value::Instance(instance) = object else {
            return self.fail(property.at, format!("{} has no properties", object.sort()));
        };
        match instance.fields.borrow().get(&property.text) {
            Some(field) => Ok(field.clone()),
            None => self.method(&instance.class, property, object.clone()),
        }
    }

    fn set(&mut self, object: &Expr, field: &Name, value: &Expr) -> Outcome {
        let object = self.evaluate(object)?;
        let Value::Instance(instance) = &object else {
            return self.fail(field.at, format!("{} has no fields", object.sort()));
        };
        let value = self.evaluate(value)?;
        instance.fields.borrow_mut().insert(field.text.clone(), value.clone());
        Ok(value)
    }

    fn inherited(&self, class: &Variable, method: &Name) -> Outcome {
        let (Some((scope, slot)), Value::Class(class)) = (self.local(class), self.read(class)?)
        else {
            unreachable!("`super` is a local that holds a class");
        };
        // The scope of `this` is just inside that of `super`.
        self.method(&class, method, scope.get(Slot { hops: slot.hops - 1, index: 0 }))
    }

    fn method(&self, class: &Class, name: &Name, this: Value) -> Outcome {
        match class.methods.get(&name.text) {
            Some(method) => Ok(Value::Closure(method.bind(this))),
            None => self.fail(name.at, format!("`{}` has no property `{}`", class.name, name.text)),
        }
    }

    fn define(&mut self, name: &Name, value: Value) {
        match &self.scope {
            Some(scope) => scope.push(value),
            None => _ = self.globals.insert(name.text.clone(), value),
        }
    }

    fn local(&self, variable: &Variable) -> Option<(&Scope, Slot)> {
        self.scope.as_deref().zip(variable.slot.get())
    }

    fn read(&self, variable: &Variable) -> Outcome {
        if let Some((scope, slot)) = self.local(variable) {
            return Ok(scope.get(slot));
        }
        match self.globals.get(&variable.name.text) {
            Some(value) => Ok(value.clone()),
            None => self.undefined(&variable.name),
        }
    }

    fn assign(&mut self, variable: &Variable, value: &Expr) -> Outcome {
        let value = self.evaluate(value)?;
        if let Some((scope, slot)) = self.local(variable) {
            scope.set(slot, value.clone());
        } else if let Some(global) = self.globals.get_mut(&variable.name.text) {
            *global = value.clone();
        } else {
            return self.undefined(&variable.name);
        }
        Ok(value)
    }

    fn undefined(&self, name: &Name) -> Outcome {
        self.fail(name.at, format!("`{}` is not defined", name.text))
    }

    fn fail<T>(&self, at: Span, message: String) -> Outcome<T> {
        Err(Stop::Fault(self.source.clone(), Box::new(Fault { at, message })))
    }
}

fn binary(operator: Operator, left: &Value, right: &Value) -> Result<Value, String> {
    use Value::{Bool, Number};
    Ok(match (operator, left, right) {
        (Operator::Equal, ..) => Bool(left == right),
        (Operator::NotEqual, ..) => Bool(left != right),
        (Operator::Less, Number(a), Number(b)) => Bool(a < b),
        (Operator::LessOrEqual, Number(a), Number(b)) => Bool(a <= b),
        (Operator::Greater, Number(a), Number(b)) => Bool(a > b),
        (Operator::GreaterOrEqual, Number(a), Number(b)) => Bool(a >= b),
        (Operator::Add, Number(a), Number(b)) => Number(a + b),
        (Operator::Subtract, Number(a), Number(b)) => Number(a - b),
        (Operator::Multiply, Number(a), Number(b)) => Number(a * b),
        (Operator::Divide, Number(a), Number(b)) => Number(a / b),
        (Operator::Add, Value::String(a), Value::String(b)) => {
            Value::String(format!("{a}{b}").into())
        }
        (Operator::Add, ..) => {
            return Err(format!("cannot add {} to {}", right.sort(), left.sort()));
        }
        _ => return Err(format!("expected numbers, found {} and {}", left.sort(), right.sort())),
    })
}
