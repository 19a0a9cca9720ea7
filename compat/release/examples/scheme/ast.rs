//! The syntax tree. It borrows its names and strings from the text.

use crate::value::Value;
use grammar::Span;
use std::collections::HashMap;

pub struct Program<'a> {
    pub functions: HashMap<&'a str, Function<'a>>,
    pub main: Call<'a>,
}

pub struct Function<'a> {
    pub arity: usize,
    pub body: Vec<Expr<'a>>,
}

pub enum Expr<'a> {
    Literal(Value<'a>),
    /// A parameter of the function that this is in, by position.
    Parameter(usize),
    Call(Call<'a>),
    Display(Box<Expr<'a>>),
    Newline,
    If(Box<Expr<'a>>, Box<Expr<'a>>, Option<Box<Expr<'a>>>),
    And(Vec<Expr<'a>>),
    Or(Vec<Expr<'a>>),
}

pub struct Call<'a> {
    pub at: Span,
    pub name: &'a str,
    pub arguments: Vec<Expr<'a>>,
}
