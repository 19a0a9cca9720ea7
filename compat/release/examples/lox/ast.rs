//! The syntax tree.
//!
//! The parser limits nesting, but `1 + 1 + ...` and `a.b().c()...` are not nesting: they may go on
//! for ever. They are kept as flat chains, so that walking or dropping a tree recurses no deeper
//! than that limit.

use grammar::Span;
use std::cell::Cell;
use std::rc::Rc;

pub enum Stmt {
    Expr(Expr),
    Print(Expr),
    Var(Name, Option<Expr>),
    Block(Vec<Stmt>),
    If(Expr, Box<Stmt>, Option<Box<Stmt>>),
    While(Expr, Box<Stmt>),
    Function(Rc<Function>),
    Return(Span, Option<Expr>),
    Class(Box<Class>),
}

impl Stmt {
    /// A `for` loop, as the `while` loop that it stands for.
    pub fn for_loop(
        start: Option<Self>,
        test: Option<Expr>,
        step: Option<Expr>,
        body: Self,
    ) -> Self {
        let test = test.unwrap_or(Expr::Literal(Literal::Bool(true)));
        let body = match step {
            Some(step) => Self::Block(vec![body, Self::Expr(step)]),
            None => body,
        };
        Self::Block(start.into_iter().chain([Self::While(test, Box::new(body))]).collect())
    }
}

pub struct Function {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Vec<Stmt>,
}

pub struct Class {
    pub name: Name,
    pub superclass: Option<Variable>,
    pub methods: Vec<Rc<Function>>,
}

pub enum Expr {
    Literal(Literal),
    Variable(Variable),
    This(Variable),
    /// `super.method`
    Super(Box<Variable>, Name),
    Group(Box<Expr>),
    Not(Box<Expr>),
    Negate(Span, Box<Expr>),
    /// A first operand, and what is done to it from left to right.
    Chain(Box<Expr>, Vec<Link>),
    Assign(Box<Variable>, Box<Expr>),
    /// `object.field = value`
    Set(Box<Expr>, Name, Box<Expr>),
    /// An assignment to anything else, which the resolver reports.
    InvalidAssign(Box<Expr>, Span, Box<Expr>),
}

impl Expr {
    /// This expression as the left operand of `link`.
    pub fn then(mut self, link: Link) -> Self {
        match &mut self {
            Self::Chain(_, links) => {
                links.push(link);
                self
            }
            _ => Self::Chain(Box::new(self), vec![link]),
        }
    }

    /// `target = value`, with the `=` at `at`.
    pub fn assignment(mut target: Self, at: Span, value: Self) -> Self {
        let value = Box::new(value);
        if let Self::Chain(_, links) = &mut target
            && let Some(Link::Get(field)) = links.pop_if(|last| matches!(last, Link::Get(_)))
        {
            return Self::Set(Box::new(target), field, value);
        }
        match target {
            Self::Variable(variable) => Self::Assign(Box::new(variable), value),
            _ => Self::InvalidAssign(Box::new(target), at, value),
        }
    }
}

/// An operation whose left operand is the chain so far.
pub enum Link {
    Binary(Operator, Span, Expr),
    And(Expr),
    Or(Expr),
    Call(Span, Vec<(Span, Expr)>),
    Get(Name),
}

#[derive(Clone, Copy)]
pub enum Operator {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
}

pub enum Literal {
    Nil,
    Bool(bool),
    Number(f64),
    String(Rc<str>),
}

/// A name as written. One that recovery put in is empty.
pub struct Name {
    pub text: Rc<str>,
    pub at: Span,
}

impl Name {
    pub fn new(text: &str, at: Span) -> Self {
        Self { text: text.into(), at }
    }
}

/// A use of a variable.
pub struct Variable {
    pub name: Name,
    /// Set by the resolver. A global has none.
    pub slot: Cell<Option<Slot>>,
}

impl Variable {
    pub fn new(name: Name) -> Self {
        Self { name, slot: Cell::new(None) }
    }
}

/// Where a local variable is: how many scopes out, and which one there.
#[derive(Clone, Copy)]
pub struct Slot {
    pub hops: usize,
    pub index: usize,
}
