//! Binds each use of a local variable to its slot, and finds the static errors that are not syntax.

use crate::ast::{Class, Expr, Function, Link, Name, Slot, Stmt, Variable};
use crate::source::Fault;
use grammar::Span;
use std::collections::HashMap;
use std::mem::replace;

/// The most parameters of a function, and arguments of a call.
const MAX_ARITY: usize = 255;

/// Resolves a program. It may run only if there is no fault.
pub fn resolve(program: &[Stmt]) -> Vec<Fault> {
    let mut resolver = Resolver::default();
    resolver.statements(program);
    resolver.faults
}

#[derive(Default)]
struct Resolver<'a> {
    /// The local scopes, outermost first, as the interpreter will make them.
    scopes: Vec<HashMap<&'a str, Local>>,
    function: InFunction,
    class: InClass,
    faults: Vec<Fault>,
}

struct Local {
    index: usize,
    has_value: bool,
}

#[derive(Clone, Copy, Default)]
enum InFunction {
    #[default]
    No,
    Ordinary,
    Initializer,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum InClass {
    #[default]
    No,
    Base,
    Derived,
}

impl<'a> Resolver<'a> {
    fn statements(&mut self, statements: &'a [Stmt]) {
        for statement in statements {
            self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Stmt) {
        match statement {
            Stmt::Expr(value) | Stmt::Print(value) => self.expression(value),
            Stmt::Var(name, value) => {
                self.declare(name, false);
                if let Some(value) = value {
                    self.expression(value);
                }
                if let Some(local) = self.scopes.last_mut().and_then(|s| s.get_mut(&*name.text)) {
                    local.has_value = true;
                }
            }
            Stmt::Block(body) => {
                self.scopes.push(HashMap::new());
                self.statements(body);
                self.scopes.pop();
            }
            Stmt::If(test, then, otherwise) => {
                self.expression(test);
                self.statement(then);
                if let Some(otherwise) = otherwise {
                    self.statement(otherwise);
                }
            }
            Stmt::While(test, body) => {
                self.expression(test);
                self.statement(body);
            }
            Stmt::Function(function) => {
                self.declare(&function.name, true);
                self.function(function, InFunction::Ordinary);
            }
            Stmt::Return(at, value) => {
                match (self.function, value) {
                    (InFunction::No, _) => self.fault(*at, "`return` is outside any function"),
                    (InFunction::Initializer, Some(_)) => {
                        self.fault(*at, "`init` cannot return a value");
                    }
                    _ => {}
                }
                if let Some(value) = value {
                    self.expression(value);
                }
            }
            Stmt::Class(class) => self.class(class),
        }
    }

    fn function(&mut self, function: &'a Function, kind: InFunction) {
        if let Some(extra) = function.parameters.get(MAX_ARITY) {
            self.fault(extra.at, format!("a function has at most {MAX_ARITY} parameters"));
        }
        let outer = replace(&mut self.function, kind);
        self.scopes.push(HashMap::new());
        for parameter in &function.parameters {
            self.declare(parameter, true);
        }
        self.statements(&function.body);
        self.scopes.pop();
        self.function = outer;
    }

    fn class(&mut self, class: &'a Class) {
        self.declare(&class.name, true);
        let (outer, depth) = (replace(&mut self.class, InClass::Base), self.scopes.len());
        if let Some(superclass) = &class.superclass {
            if superclass.name.text == class.name.text && !class.name.text.is_empty() {
                self.fault(superclass.name.at, "a class cannot be its own superclass");
            }
            self.read(superclass);
            self.class = InClass::Derived;
            self.open_scope_of("super");
        }
        self.open_scope_of("this");
        for method in &class.methods {
            match &*method.name.text {
                "init" => self.function(method, InFunction::Initializer),
                _ => self.function(method, InFunction::Ordinary),
            }
        }
        self.scopes.truncate(depth);
        self.class = outer;
    }

    fn expression(&mut self, expression: &Expr) {
        match expression {
            Expr::Literal(_) => {}
            Expr::Variable(variable) => self.read(variable),
            Expr::This(this) => match self.class {
                InClass::No => self.fault(this.name.at, "`this` is outside any class"),
                _ => self.read(this),
            },
            Expr::Super(class, _) => match self.class {
                InClass::No => self.fault(class.name.at, "`super` is outside any class"),
                InClass::Base => self.fault(class.name.at, "this class has no superclass"),
                InClass::Derived => self.read(class),
            },
            Expr::Group(inner) | Expr::Not(inner) | Expr::Negate(_, inner) => {
                self.expression(inner);
            }
            Expr::Chain(first, links) => {
                self.expression(first);
                for link in links {
                    self.link(link);
                }
            }
            Expr::Assign(variable, value) => {
                self.expression(value);
                self.bind(variable);
            }
            Expr::Set(object, _, value) => {
                self.expression(object);
                self.expression(value);
            }
            Expr::InvalidAssign(target, at, value) => {
                self.fault(*at, "only a variable or a field can be assigned to");
                self.expression(target);
                self.expression(value);
            }
        }
    }

    fn link(&mut self, link: &Link) {
        match link {
            Link::Binary(_, _, right) | Link::And(right) | Link::Or(right) => {
                self.expression(right);
            }
            Link::Call(_, arguments) => {
                if let Some((at, _)) = arguments.get(MAX_ARITY) {
                    self.fault(*at, format!("a call has at most {MAX_ARITY} arguments"));
                }
                for (_, argument) in arguments {
                    self.expression(argument);
                }
            }
            Link::Get(_) => {}
        }
    }

    fn open_scope_of(&mut self, keyword: &'a str) {
        self.scopes.push(HashMap::from([(keyword, Local { index: 0, has_value: true })]));
    }

    fn declare(&mut self, name: &'a Name, has_value: bool) {
        // A name that recovery put in must not cause a second error.
        let Some(scope) = self.scopes.last_mut().filter(|_| !name.text.is_empty()) else { return };
        if scope.insert(&name.text, Local { index: scope.len(), has_value }).is_some() {
            self.fault(name.at, format!("`{}` is already declared in this scope", name.text));
        }
    }

    fn read(&mut self, variable: &Variable) {
        let Name { text, at } = &variable.name;
        let local = self.scopes.last().and_then(|scope| scope.get(&**text));
        if local.is_some_and(|local| !local.has_value) {
            self.fault(*at, format!("`{text}` is read in its own initializer"));
        }
        self.bind(variable);
    }

    fn bind(&self, variable: &Variable) {
        let slot = self.scopes.iter().rev().enumerate().find_map(|(hops, scope)| {
            scope.get(&*variable.name.text).map(|local| Slot { hops, index: local.index })
        });
        variable.slot.set(slot);
    }

    fn fault(&mut self, at: Span, message: impl Into<String>) {
        self.faults.push(Fault { at, message: message.into() });
    }
}
