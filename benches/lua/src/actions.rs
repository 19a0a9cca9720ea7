//! What the grammar's actions and tokens call.

use crate::ast::*;
use grammar::Span;

type Checked<T> = Result<T, &'static str>;

/// The length of the rest of a long string, after an opener such as `[==[`.
pub fn long_bracket(opener: &str, rest: &str) -> Option<usize> {
    let level = &opener[1..opener.len() - 1];
    let closes = |&at: &usize| {
        rest[at + 1..].strip_prefix(level).is_some_and(|after| after.starts_with(']'))
    };
    rest.match_indices(']').map(|(at, _)| at).find(closes).map(|at| at + opener.len())
}

/// The length of the rest of a comment, after `--`.
pub fn comment(_dashes: &str, rest: &str) -> Option<usize> {
    let after_opener =
        rest.strip_prefix('[').and_then(|after| after.trim_start_matches('=').strip_prefix('['));
    match after_opener {
        Some(body) => {
            let opener = &rest[..rest.len() - body.len()];
            Some(opener.len() + long_bracket(opener, body)?)
        }
        None => Some(rest.find('\n').unwrap_or(rest.len())),
    }
}

pub fn node<Kind>(span: Span, kind: Kind) -> Box<Node<Kind>> {
    Box::new(Node { span, kind })
}

pub fn binary<'a>(span: Span, left: Expr<'a>, operator: Operator, right: Expr<'a>) -> Expr<'a> {
    node(span, ExprKind::Binary(left, operator, right))
}

pub fn prepended<T>(first: T, mut rest: Vec<T>) -> Vec<T> {
    rest.insert(0, first);
    rest
}

pub fn call_statement(call: Expr<'_>) -> Checked<StmtKind<'_>> {
    match call.kind {
        ExprKind::Call { .. } => Ok(StmtKind::Call(call)),
        _ => Err("of the expressions, only a call is a statement"),
    }
}

pub fn assignment<'a>(
    first: Expr<'a>,
    rest: Vec<Expr<'a>>,
    values: Vec<Expr<'a>>,
) -> Checked<StmtKind<'a>> {
    let targets = prepended(first, rest);
    let is_place = |target: &Expr<'_>| {
        matches!(
            target.kind,
            ExprKind::Variable(_) | ExprKind::Member { .. } | ExprKind::Index { .. }
        )
    };
    if !targets.iter().all(is_place) {
        return Err("this cannot be assigned to");
    }
    Ok(StmtKind::Assign { targets, values })
}

pub fn function<'a>(
    span: Span,
    mut parameters: Vec<&'a str>,
    body: Block<'a>,
) -> Checked<Box<Function<'a>>> {
    let is_variadic = parameters.pop_if(|last| *last == "...").is_some();
    if parameters.contains(&"...") {
        return Err("`...` must come last");
    }
    Ok(Box::new(Function { span, parameters, is_variadic, body }))
}

pub fn named_field<'a>(name: &Expr<'a>, value: Expr<'a>) -> Checked<Field<'a>> {
    match name.kind {
        ExprKind::Variable(name) => Ok(Field::Named { name, value }),
        _ => Err("a key that is not a name needs square brackets"),
    }
}
