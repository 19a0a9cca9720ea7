//! What Python forbids and the grammar lets through. Each function finds the first fault.

use super::ast::*;
use grammar::Span;

pub struct Fault {
    pub at: Span,
    pub message: &'static str,
}

pub type Checked<T = ()> = Result<T, Fault>;

/// In an action: the value of a [`Checked`]. A fault is reported, and then the value is `$otherwise`.
macro_rules! checked {
    ($outcome:expr $(, $otherwise:expr)?) => {
        match $outcome {
            Ok(value) => value,
            Err(fault) => {
                grammar::report!(fault.at, fault.message);
                $($otherwise)?
            }
        }
    };
}
pub(super) use checked;

pub fn require(holds: bool, at: Span, message: &'static str) -> Checked {
    if holds { Ok(()) } else { Err(Fault { at, message }) }
}

fn is_single(target: &Expr<'_>) -> bool {
    matches!(target.kind, ExprKind::Name(_) | ExprKind::Attribute(_) | ExprKind::Subscript(_))
}

pub fn assigned(target: &Expr<'_>) -> Checked {
    match &target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().try_for_each(assigned),
        ExprKind::Starred(inner) => assigned(inner),
        _ => require(is_single(target), target.span, "this cannot be assigned to"),
    }
}

pub fn single(target: &Expr<'_>) -> Checked {
    let message = "the target must be one name, attribute or subscript";
    require(is_single(target), target.span, message)
}

pub fn deleted(target: &Expr<'_>) -> Checked {
    match &target.kind {
        ExprKind::Tuple(items) | ExprKind::List(items) => items.iter().try_for_each(deleted),
        _ => require(is_single(target), target.span, "this cannot be deleted"),
    }
}

pub fn arguments(arguments: &[Argument<'_>]) -> Checked {
    let (mut after_keyword, mut after_mapping) = (false, false);
    for argument in arguments {
        match argument {
            Argument::Keyword(keyword) => {
                after_keyword = true;
                after_mapping |= keyword.name.is_none();
            }
            Argument::Positional(Node { span, kind: ExprKind::Starred(_) }) => {
                require(!after_mapping, *span, "`*` cannot follow `**`")?;
            }
            Argument::Positional(Node { span, .. }) => {
                require(!after_keyword, *span, "a positional argument cannot follow a keyword")?;
            }
        }
    }
    Ok(())
}

pub fn parameters(parameters: &[Parameter<'_>]) -> Checked {
    let (mut after_default, mut after_slash, mut after_star) = (false, false, false);
    for (position, &Node { span, ref kind }) in parameters.iter().enumerate() {
        let next = parameters.get(position + 1).map(|next| &next.kind);
        match kind {
            ParameterKind::Plain { default: Some(_), .. } => after_default = true,
            ParameterKind::Plain { .. } => {
                let message = "a parameter after one with a default needs a default";
                require(after_star || !after_default, span, message)?;
            }
            ParameterKind::Slash => {
                require(position > 0 && !after_slash && !after_star, span, "`/` cannot come here")?;
                after_slash = true;
            }
            ParameterKind::Star(variable) => {
                require(!after_star, span, "`*` can come only once")?;
                let is_followed = matches!(next, Some(ParameterKind::Plain { .. }));
                let message = "a bare `*` needs a named parameter after it";
                require(variable.is_some() || is_followed, span, message)?;
                after_star = true;
            }
            ParameterKind::Keywords(_) => require(next.is_none(), span, "`**` must come last")?,
        }
    }
    Ok(())
}

pub fn handlers(handlers: &[Handler<'_>]) -> Checked {
    let message = "`except` and `except*` cannot be mixed";
    handlers
        .iter()
        .try_for_each(|it| require(it.is_group == handlers[0].is_group, it.span, message))
}

/// The parts of a pattern, apart from the patterns in it.
pub fn pattern(kind: &PatternKind<'_>) -> Checked {
    match kind {
        PatternKind::Value(path) => unlike_wildcard(path),
        PatternKind::Class { class, arguments } => {
            unlike_wildcard(class)?;
            let message = "a positional pattern cannot follow a keyword";
            let mut rest = arguments.iter().skip_while(|it| it.keyword.is_none());
            rest.try_for_each(|it| require(it.keyword.is_some(), it.pattern.span, message))
        }
        PatternKind::Mapping(entries) => {
            entries.iter().rev().skip(1).try_for_each(|entry| match entry {
                EntryPattern::Rest(name) => require(false, name.span, "`**` must come last"),
                EntryPattern::Pair { .. } => Ok(()),
            })
        }
        _ => Ok(()),
    }
}

/// Where a pattern begins, `_` is the wildcard, and so begins no dotted name.
fn unlike_wildcard(mut path: &Expr<'_>) -> Checked {
    while let ExprKind::Attribute(attribute) = &path.kind {
        path = &attribute.value.0;
    }
    require(!matches!(path.kind, ExprKind::Name("_")), path.span, "`_` is no name in a pattern")
}

/// The text of an f-string's field, up to its format.
pub fn field(code: &str, at: Span) -> Checked {
    require(!code.contains('\\'), at, "an f-string's expression cannot hold a backslash")?;
    let mut rest = code;
    while let Some(found) = rest.find(['#', '\'', '"']) {
        rest = &rest[found..];
        require(!rest.starts_with('#'), at, "an f-string's expression cannot hold a comment")?;
        let quote = super::literal::quote(rest);
        rest = rest[quote.len()..].split_once(quote).map_or("", |(_, after)| after);
    }
    Ok(())
}

/// Python 3.11 finds the end of an f-string before it looks at the fields. So they cannot hold what
/// would end it.
pub fn quoting(text: &str, quote: &str, pieces: &[Piece<'_>]) -> Checked {
    for piece in pieces {
        let Piece::Field(field) = piece else { continue };
        let mut rest = &text.as_bytes()[field.span.range()];
        while !rest.is_empty() {
            let is_end = rest.starts_with(quote.as_bytes())
                || quote.len() == 1 && matches!(rest[0], b'\n' | b'\r');
            require(
                !is_end || quote.is_empty(),
                field.span,
                "the f-string ends inside this field",
            )?;
            rest = match rest {
                [b'\\', b'\r', b'\n', after @ ..] | [b'\\', _, after @ ..] => after,
                _ => &rest[1..],
            };
        }
    }
    Ok(())
}
