//! What Python forbids and the grammar lets through. Each function hands back what it accepts.

use crate::ast::*;
use std::fmt;

/// Why an action refused its input.
#[derive(Debug, PartialEq)]
pub struct Invalid(pub &'static str);

impl fmt::Display for Invalid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.0)
    }
}

pub type Checked<T> = Result<T, Invalid>;

fn require(holds: bool, otherwise: &'static str) -> Checked<()> {
    if holds { Ok(()) } else { Err(Invalid(otherwise)) }
}

fn is_single(target: &Expr<'_>) -> bool {
    matches!(
        target.kind,
        ExprKind::Name(_) | ExprKind::Attribute { .. } | ExprKind::Subscript { .. }
    )
}

fn is_assignable(target: &Expr<'_>) -> bool {
    match &target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().all(is_assignable),
        ExprKind::Starred(inner) => is_assignable(inner),
        _ => is_single(target),
    }
}

fn is_deletable(target: &Expr<'_>) -> bool {
    match &target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().all(is_deletable),
        _ => is_single(target),
    }
}

pub fn target(target: Expr<'_>) -> Checked<Expr<'_>> {
    require(is_assignable(&target), "this cannot be assigned to")?;
    Ok(target)
}

pub fn single_target(target: Expr<'_>) -> Checked<Expr<'_>> {
    require(is_single(&target), "the target must be a name, an attribute or a subscript")?;
    Ok(target)
}

pub fn deleted(target: Expr<'_>) -> Checked<Expr<'_>> {
    require(is_deletable(&target), "this cannot be deleted")?;
    Ok(target)
}

pub fn unstarred(value: Expr<'_>) -> Checked<Expr<'_>> {
    require(!matches!(value.kind, ExprKind::Starred(_)), "a starred value needs a comma after it")?;
    Ok(value)
}

pub fn arguments(arguments: Vec<Argument<'_>>) -> Checked<Vec<Argument<'_>>> {
    let (mut after_keyword, mut after_mapping) = (false, false);
    for argument in &arguments {
        match argument {
            Argument::Keyword(keyword) => {
                after_keyword = true;
                after_mapping |= keyword.kind.name.is_none();
            }
            Argument::Positional(value) if matches!(value.kind, ExprKind::Starred(_)) => {
                require(!after_mapping, "`*` cannot follow `**`")?;
            }
            Argument::Positional(_) => {
                require(!after_keyword, "a positional argument cannot follow a keyword")?
            }
        }
    }
    Ok(arguments)
}

pub fn parameters(parameters: Vec<Boxed<Parameter<'_>>>) -> Checked<Vec<Boxed<Parameter<'_>>>> {
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (position, parameter) in parameters.iter().enumerate() {
        let next = parameters.get(position + 1).map(|next| &next.kind);
        match &parameter.kind {
            Parameter::Plain { default: Some(_), .. } => after_default = true,
            Parameter::Plain { .. } => {
                require(
                    after_star || !after_default,
                    "a parameter after one with a default needs a default",
                )?;
            }
            Parameter::Slash => {
                require(position > 0 && !after_slash && !after_star, "`/` cannot come here")?;
                after_slash = true;
            }
            Parameter::Star(variable) => {
                require(!after_star, "`*` can come only once")?;
                let is_followed = matches!(next, Some(Parameter::Plain { .. }));
                require(variable.is_some() || is_followed, "a bare `*` needs a name after it")?;
                after_star = true;
            }
            Parameter::Keywords(_) => require(next.is_none(), "`**` must come last")?,
        }
    }
    Ok(parameters)
}

pub fn handlers(handlers: Vec<Boxed<Handler<'_>>>) -> Checked<Vec<Boxed<Handler<'_>>>> {
    let are_alike = handlers.windows(2).all(|pair| pair[0].kind.is_group == pair[1].kind.is_group);
    require(are_alike, "`except` and `except*` cannot be mixed")?;
    Ok(handlers)
}

pub fn capture(name: Identifier<'_>) -> Checked<Identifier<'_>> {
    require(name.name != "_", "`_` cannot be bound")?;
    Ok(name)
}

pub fn imaginary(part: Expr<'_>) -> Checked<Expr<'_>> {
    require(
        matches!(part.kind, ExprKind::Number(Number::Imaginary(_))),
        "this must be an imaginary number",
    )?;
    Ok(part)
}

pub fn entry_patterns(entries: Vec<EntryPattern<'_>>) -> Checked<Vec<EntryPattern<'_>>> {
    let mut before_last = entries.iter().rev().skip(1);
    require(
        before_last.all(|entry| matches!(entry, EntryPattern::Pair { .. })),
        "`**` must come last",
    )?;
    Ok(entries)
}

pub fn argument_patterns(arguments: Vec<ArgumentPattern<'_>>) -> Checked<Vec<ArgumentPattern<'_>>> {
    let keywords_are_last = arguments.is_sorted_by_key(|argument| argument.keyword.is_some());
    require(keywords_are_last, "a positional pattern cannot follow a keyword")?;
    Ok(arguments)
}
