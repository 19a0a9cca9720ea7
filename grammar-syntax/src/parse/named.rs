//! Named attributes: how a rule declares them, and how an action gives them.

use super::cursor::{Cursor, Parsed, fail};
use super::foreign;
use crate::ast::{ActionCode, Field, Fields, Named};
use crate::rust::extent::expression_len;
use crate::rust::{Delimiter, Token, has_operator, is_single_colon};
use grammar_core::Diagnostic;

/// How many named attributes a rule may have.
const MAX_NAMED: usize = 64;

/// What a rule gives, which tells how its actions are written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gives {
    Value,
    Named,
}

impl Gives {
    /// That of the rule with these tokens before its body.
    pub fn of(head: &[Token]) -> Self {
        let is_named = head.last().is_some_and(|last| last.group(Delimiter::Brace).is_some())
            && head.len().checked_sub(3).is_some_and(|arrow| has_operator(head, arrow, "->"));
        if is_named { Self::Named } else { Self::Value }
    }
}

/// Reads `{ name: Type, .. }`, if that comes next and the rule's alternatives after it. A mistake
/// goes to `errors`, so that those are still read.
pub(super) fn declaration(
    cursor: &mut Cursor<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Option<Vec<Named>> {
    cursor.rest.get(1)?.group(Delimiter::Brace)?;
    let (mut list, mut named) = (cursor.eat_group(Delimiter::Brace)?, Vec::new());
    errors.extend(add_declared(&mut list, &mut named).err().map(|error| *error));
    Some(named)
}

fn add_declared(list: &mut Cursor<'_>, named: &mut Vec<Named>) -> Parsed<()> {
    if list.is_done() {
        return fail(list.last, "name at least one attribute here, or leave out `-> {}`");
    }
    while !list.is_done() {
        let name = list.variable("an attribute's name")?;
        if named.len() == MAX_NAMED {
            return fail(
                name.loc,
                format!("a rule has more attributes than the limit of {MAX_NAMED}"),
            );
        }
        list.expect(":")?;
        named.push(Named { name, value_type: list.ty(&|token| token.is(','))? });
        list.end_element()?;
    }
    Ok(())
}

/// Reads what follows `=>` into `read`, which after a mistake holds what came before that.
pub(super) fn action(cursor: &mut Cursor<'_>, read: &mut Option<Fields>) -> Parsed<()> {
    let outcome = match cursor.eat_group(Delimiter::Brace) {
        Some(mut list) => {
            let fields = Fields { fields: Vec::new(), base: None, loc: list.last };
            add_fields(&mut list, read.insert(fields))
        }
        None => cursor.expected("an expression for each attribute, in `{ }`"),
    };
    let help =
        "write `=> { name: expression, .. }`; statements go in an action symbol before the `=>`";
    outcome.map_err(|error| Box::new(error.with_help(help)))
}

fn add_fields(list: &mut Cursor<'_>, read: &mut Fields) -> Parsed<()> {
    while !list.is_done() {
        if list.eat("..") {
            read.base = Some(list.variable("a binding to take the other attributes from")?);
            return list.finish();
        }
        let is_shorthand = list.rest.get(1).is_none_or(|next| next.is(','));
        let Some(name) =
            list.rest[0].variable().filter(|_| is_shorthand || is_single_colon(list.rest, 1))
        else {
            return list.expected("an attribute's name and `:`");
        };
        if !is_shorthand {
            list.take(2);
        }
        let code = list.code(expression_len(list.rest), "an expression")?;
        foreign::check_action(&code.tokens)?;
        read.fields.push(Field { name, value: ActionCode::expression(code) });
        list.end_element()?;
    }
    Ok(())
}
