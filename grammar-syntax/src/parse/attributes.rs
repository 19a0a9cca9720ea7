//! `#[..]` on items and alternatives.

use super::cursor::{Cursor, Parsed};
use crate::ast::{Attributes, Lookahead};
use crate::rust::{Delimiter, Name, Token};
use crate::spelling::nearest;
use grammar_core::Diagnostic;

/// One attribute: its name, what follows the name, and all its tokens.
pub(super) struct Attribute<'a> {
    pub name: Name,
    pub rest: Cursor<'a>,
    pub tokens: &'a [Token],
}

impl Attribute<'_> {
    pub fn allows_unused(&self) -> bool {
        let lints = self.rest.rest.first().and_then(Token::inner).unwrap_or_default();
        &*self.name.text == "allow"
            && lints
                .iter()
                .any(|lint| matches!(lint.ident(), Some("unused" | "dead_code" | "warnings")))
    }
}

pub(super) fn read<'a>(cursor: &mut Cursor<'a>) -> Parsed<Vec<Attribute<'a>>> {
    let mut attributes = Vec::new();
    while cursor.sees("#") {
        let tokens = cursor.rest;
        cursor.take(1);
        let Some(mut rest) = cursor.eat_group(Delimiter::Bracket) else {
            return cursor.expected("`[`");
        };
        if let Some(fragment) = rest.eat_group(Delimiter::None) {
            rest = fragment;
        }
        attributes.push(Attribute {
            name: rest.name("an attribute's name")?,
            rest,
            tokens: &tokens[..2],
        });
    }
    Ok(attributes)
}

/// Interprets the attributes of a `place`, which admits those named in `admitted`.
pub(super) fn interpret(
    written: Vec<Attribute<'_>>,
    place: &str,
    admitted: &[&str],
) -> Parsed<Attributes> {
    let mut attributes = Attributes::default();
    for attribute in written {
        attributes.allows_unused |= attribute.allows_unused();
        let Attribute { name, mut rest, tokens } = attribute;
        let expression = |inner: &mut Cursor<'_>| inner.code(inner.rest.len(), "an expression");
        match &*name.text {
            "doc" | "allow" => {
                attributes.forwarded.extend_from_slice(tokens);
                if &*name.text == "allow" {
                    attributes.lint_levels.extend_from_slice(tokens);
                }
                continue;
            }
            other if !admitted.contains(&other) => {
                let error =
                    Diagnostic::error(name.loc, format!("`#[{other}]` cannot stand on {place}"));
                return Err(Box::new(match nearest(other, admitted.iter().copied()) {
                    Some(meant) => error.with_guess(meant),
                    None if admitted.is_empty() => error,
                    None => error.with_help(format!("it takes `{}`", admitted.join("`, `"))),
                }));
            }
            "inline" => attributes.inline = true,
            "prefer" => attributes.prefer = true,
            "label" => attributes.label = Some(rest.parenthesized(Cursor::string)?),
            "prec" => {
                attributes.prec =
                    Some(rest.parenthesized(|inner| inner.atom("a token or a precedence name"))?)
            }
            "push" => attributes.push = Some(rest.parenthesized(|inner| inner.name("a mode"))?),
            "switch" => attributes.switch = Some(rest.parenthesized(|inner| inner.name("a mode"))?),
            "pop" => attributes.pop = Some(name.loc),
            "modes" => attributes.modes.extend(rest.parenthesized(modes)?),
            "contextual" => attributes.contextual = Some(name.loc),
            word @ ("before" | "not_before") => attributes.lookaheads.push(Lookahead {
                pattern: rest.parenthesized(|inner| inner.atom("a string or a raw string"))?,
                is_negated: word == "not_before",
            }),
            "extend" => attributes.extend = Some(rest.parenthesized(expression)?),
            _ => attributes.missing = Some(rest.parenthesized(expression)?),
        }
        rest.finish()?;
    }
    check_mode_change(&attributes).map(|()| attributes)
}

fn modes(cursor: &mut Cursor<'_>) -> Parsed<Vec<Name>> {
    let mut modes = Vec::new();
    while modes.is_empty() || !cursor.is_done() {
        modes.push(cursor.name("a mode")?);
        cursor.end_element()?;
    }
    Ok(modes)
}

fn check_mode_change(attributes: &Attributes) -> Parsed<()> {
    let error = match (&attributes.push, attributes.pop, &attributes.switch) {
        (Some(mode), Some(pop), _) => {
            Diagnostic::error(pop, "a token can push a mode or pop one, but not both")
                .with_help(format!("to replace the top mode, write `#[switch({})]`", mode.text))
        }
        (Some(_), _, Some(mode)) | (_, Some(_), Some(mode)) => {
            Diagnostic::error(mode.loc, "a token that switches modes cannot also push or pop one")
        }
        _ => return Ok(()),
    };
    Err(Box::new(error))
}
