//! The grammar, and the functions with which its actions build nodes.

use crate::ast::*;
use crate::check::{self, Invalid};
use crate::lexer::{Lexer, Token};
use crate::literal;
use grammar::Span;

#[derive(grammar::Grammar)]
#[grammar(path = "src/python.grammar")]
#[cfg_attr(feature = "recover", parser(recover))]
struct Python;

pub fn parse(text: &str) -> Result<Suite<'_>, grammar::Error<Invalid>> {
    Python.parse_module(Lexer::new(text))
}

#[cfg(feature = "recover")]
pub fn recover(text: &str) -> grammar::Recovered<Suite<'_>, Invalid> {
    Python.recover_module(Lexer::new(text))
}

fn node<Kind>(span: Span, kind: Kind) -> Boxed<Kind> {
    Box::new(Node { span, kind })
}

fn pushed<T>(mut items: Vec<T>, last: T) -> Vec<T> {
    items.push(last);
    items
}

fn unary(span: Span, operator: UnaryOperator, operand: Expr<'_>) -> Expr<'_> {
    node(span, ExprKind::UnaryOp { operator, operand })
}

fn binary<'a>(span: Span, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
    node(span, ExprKind::BinOp { left, operator, right })
}

/// `a[*b]` means `a[*b,]`.
fn subscript<'a>(span: Span, value: Expr<'a>, mut index: Expr<'a>) -> Expr<'a> {
    if let ExprKind::Starred(_) = index.kind {
        index = node(index.span, ExprKind::Tuple(vec![index]));
    }
    node(span, ExprKind::Subscript { value, index })
}

/// As in CPython, the decorators stay outside the definition's span.
fn decorated<'a>(decorators: Vec<Expr<'a>>, mut definition: Stmt<'a>) -> Stmt<'a> {
    match &mut definition.kind {
        StmtKind::FunctionDef(function) => function.decorators = decorators,
        StmtKind::ClassDef(class) => class.decorators = decorators,
        _ => unreachable!("a definition is a function or a class"),
    }
    definition
}

/// The name that a pattern binds.
fn captured(name: Identifier<'_>) -> Option<Identifier<'_>> {
    check::capture(name).ok()
}
