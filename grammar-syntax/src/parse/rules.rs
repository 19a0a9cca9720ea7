//! Rules, their alternatives, and the items in those.

use super::attributes::{self, Attribute};
use super::cursor::{Cursor, Parsed, fail};
use super::foreign;
use super::named::{self, Gives};
use crate::ast::{
    ActionCode, Alternative, AtomKind, Code, Definition, Inherited, Item, ItemKind, List,
    Reference, Rule,
};
use crate::rust::bindings::Pattern;
use crate::rust::extent::{arm_len, expression_len};
use crate::rust::{Delimiter, Name, Token, is_single_colon};
use grammar_core::Diagnostic;

/// How deep groups, repetitions and parameters may nest in one item.
const MAX_DEPTH: usize = 32;
/// How many items may stand in a row.
const MAX_ITEMS: usize = 256;

pub(super) fn rule(
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    definition: &mut Definition,
) -> Parsed<()> {
    let attributes = attributes::interpret(written, "a rule", &["inline", "label"])?;
    let visibility = cursor.visibility();
    let name = cursor.name("a rule or a declaration")?;
    let parameters = parameters(cursor)?;
    let mut within = Cursor { parameters: Some(parameters.as_slice().into()), ..*cursor };
    let inherited = within.eat_group(Delimiter::Bracket).map_or(Ok(Vec::new()), inherited)?;
    let (mut result, mut named) = (None, Vec::new());
    if within.eat("->") {
        let stops = |token: &Token| token.is(';') || token.group(Delimiter::Brace).is_some();
        match named::declaration(&mut within, &mut definition.errors) {
            Some(declared) => named = declared,
            None => result = Some(within.ty(&stops)?),
        }
    }
    let gives = Gives::of(&cursor.rest[..cursor.rest.len() - within.rest.len()]);
    let Some(body) = within.eat_group(Delimiter::Brace) else {
        return foreign::no_body(&name, &within);
    };
    (cursor.rest, cursor.last) = (within.rest, within.last);
    let alternatives = alternatives(body, gives, &mut definition.errors);
    definition.rules.push(Rule {
        attributes,
        visibility,
        name,
        parameters,
        inherited,
        result,
        named,
        alternatives,
    });
    Ok(())
}

/// Reads a rule's body. After a mistake it goes on, but reports no more, since it may have lost step.
pub(super) fn alternatives(
    mut body: Cursor<'_>,
    gives: Gives,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Alternative> {
    let (mut alternatives, mut first_error) = (Vec::new(), None);
    while !body.is_done() {
        let mut read = Alternative {
            prec: None,
            is_preferred: false,
            items: Vec::new(),
            action: None,
            fields: None,
            loc: body.loc(),
        };
        if let Err(error) = alternative(&mut body, gives, &mut read) {
            first_error.get_or_insert(*error);
            skip_mistake(&mut body, &mut read);
        }
        alternatives.push(read);
    }
    errors.extend(first_error);
    alternatives
}

/// Moves past the next comma, and adds to `broken` what can be read on the way.
fn skip_mistake(cursor: &mut Cursor<'_>, broken: &mut Alternative) {
    while !cursor.is_done() && !cursor.eat(",") {
        let before = cursor.rest.len();
        if cursor.eat("=>") {
            // Where a comma is missing, the first action is the one that is being typed.
            let next = action(cursor).ok();
            broken.action = broken.action.take().or(next);
            cursor.eat(",");
            return;
        } else if broken.items.len() < MAX_ITEMS
            && let Ok(item) = bound_item(cursor, 0)
        {
            broken.items.push(item);
        } else if cursor.rest.len() == before {
            cursor.take(1);
        }
    }
}

pub(super) fn parameters(cursor: &mut Cursor<'_>) -> Parsed<Vec<Name>> {
    let mut names = Vec::new();
    if cursor.eat("<") {
        while !cursor.eat(">") {
            names.push(cursor.name("a parameter's name")?);
            if !cursor.sees(">") {
                cursor.expect(",")?;
            }
        }
    }
    Ok(names)
}

pub(super) fn inherited(mut cursor: Cursor<'_>) -> Parsed<Vec<Inherited>> {
    let mut attributes = Vec::new();
    while !cursor.is_done() {
        let mutable = cursor.eat_word("mut");
        let name = cursor.variable("an inherited attribute's name")?;
        cursor.expect(":")?;
        let value_type = cursor.ty(&|token| token.is(','))?;
        attributes.push(Inherited { name, mutable, value_type });
        cursor.end_element()?;
    }
    Ok(attributes)
}

/// Fills in `read`, which after a mistake holds what came before that.
fn alternative(cursor: &mut Cursor<'_>, gives: Gives, read: &mut Alternative) -> Parsed<()> {
    let attributes =
        attributes::interpret(attributes::read(cursor)?, "an alternative", &["prec", "prefer"])?;
    (read.prec, read.is_preferred) = (attributes.prec, attributes.prefer);
    let start = cursor.loc();
    add_sequence(cursor, 0, &mut read.items)?;
    read.loc = start.to(if read.items.is_empty() { start } else { cursor.last });
    if !cursor.eat("=>") {
        if cursor.sees("|") {
            return fail(
                cursor.loc(),
                "alternatives are separated by `,`; a choice with `|` goes in parentheses",
            );
        } else if read.items.is_empty() {
            return cursor.expected("an alternative (the empty one is `()`)");
        }
        return cursor.end_element();
    }
    if gives == Gives::Named {
        named::action(cursor, &mut read.fields)?;
        read.loc = if read.items.is_empty() { start.to(cursor.last) } else { read.loc };
        cursor.eat(",");
        return Ok(());
    }
    let action = read.action.insert(action(cursor)?);
    if read.items.is_empty() {
        read.loc = start.to(action.loc);
    }
    let ends_in_block =
        action.tokens.last().is_some_and(|last| last.group(Delimiter::Brace).is_some());
    if cursor.sees("=>") && !ends_in_block {
        return fail(
            cursor.loc(),
            "an alternative has one `=>`; is a `,` missing after the action before it?",
        );
    } else if !cursor.eat(",") && !ends_in_block {
        cursor.end_element()?;
    }
    Ok(())
}

fn action(cursor: &mut Cursor<'_>) -> Parsed<ActionCode> {
    if cursor.sees("?") {
        return fail(cursor.loc(), "write `=>` for `=>?`: any action may fail, with `?`");
    }
    let code = cursor.code(arm_len(cursor.rest), "an expression")?;
    foreign::check_action(&code.tokens).map(|()| ActionCode::expression(code))
}

fn sequence(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Vec<Item<Reference>>> {
    let mut items = Vec::new();
    add_sequence(cursor, depth, &mut items).map(|()| items)
}

fn add_sequence(
    cursor: &mut Cursor<'_>,
    depth: usize,
    items: &mut Vec<Item<Reference>>,
) -> Parsed<()> {
    while !(cursor.is_done() || cursor.sees(",") || cursor.sees("|") || cursor.sees("=>")) {
        if items.len() == MAX_ITEMS {
            return fail(
                cursor.loc(),
                format!("an alternative has more items than the limit of {MAX_ITEMS}"),
            );
        }
        items.push(bound_item(cursor, depth)?);
    }
    Ok(())
}

fn bound_item(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Item<Reference>> {
    let start = cursor.loc();
    let (mut span_binding, mut binding) = (None, None);
    if cursor.rest.get(1).is_some_and(|second| second.is('@')) {
        span_binding = Some(cursor.variable("a name for the span")?);
        cursor.take(1);
    }
    let len = 1 + usize::from(cursor.rest.first().is_some_and(|first| first.is_word("mut")));
    if is_single_colon(cursor.rest, len) {
        let loc = cursor.loc();
        let Some(pattern) = Pattern::parse(cursor.take(len)) else {
            return fail(loc, "a binding is a name, `mut name`, `_`, or a tuple of those");
        };
        binding = Some(pattern);
        cursor.take(1);
    }
    let item = item(cursor, depth)?;
    let is_bound = binding.is_some() || span_binding.is_some();
    match item.kind {
        _ if is_bound && depth > 0 => {
            fail(start, "a group holds no bindings; bind the whole group, or make it a rule")
        }
        ItemKind::Action(_) if is_bound => {
            fail(start, "an action symbol has no value to bind; use a `let` with a type inside it")
        }
        _ => Ok(Item { binding, span_binding, ..item }),
    }
}

fn item(cursor: &mut Cursor<'_>, mut depth: usize) -> Parsed<Item<Reference>> {
    let mut item = primary(cursor, depth)?;
    while let Some(operator) = ["?", "*", "+"].into_iter().find(|operator| cursor.eat(operator)) {
        depth = deeper(cursor, depth)?;
        let start = item.loc;
        let kind = match item.kind {
            ItemKind::Action(_) | ItemKind::Empty => {
                return fail(cursor.last, format!("`{operator}` needs an item that reads input"));
            }
            _ if operator == "?" => ItemKind::Optional(Box::new(item)),
            _ => {
                // From the body of a `macro_rules!`, the halves of `%%` come apart.
                let is_separated = cursor.eat("%");
                let may_trail = is_separated && cursor.eat("%");
                let separator = if is_separated { Some(primary(cursor, depth)?) } else { None };
                if let Some(Item { kind: ItemKind::Action(_) | ItemKind::Empty, loc, .. }) =
                    separator
                {
                    return fail(loc, "a separator must read input");
                }
                ItemKind::List(Box::new(List {
                    element: item,
                    separator,
                    may_be_empty: operator == "*",
                    may_trail,
                }))
            }
        };
        item = Item::new(kind, start.to(cursor.last));
    }
    Ok(item)
}

fn deeper(cursor: &Cursor<'_>, depth: usize) -> Parsed<usize> {
    match depth {
        MAX_DEPTH => fail(cursor.last, format!("items nest deeper than the limit of {MAX_DEPTH}")),
        _ => Ok(depth + 1),
    }
}

fn primary(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Item<Reference>> {
    let start = cursor.loc();
    let kind = if let Some(mut block) = cursor.eat_group(Delimiter::Brace) {
        let tokens = block.take_rust(block.rest.len());
        foreign::check_action(&tokens)?;
        ItemKind::Action(ActionCode::statements(Code { tokens, loc: start }))
    } else if let Some(mut inner) = cursor.eat_group(Delimiter::Parenthesis) {
        let depth = deeper(cursor, depth)?;
        let mut choices = vec![sequence(&mut inner, depth)?];
        while inner.eat("|") {
            choices.push(sequence(&mut inner, depth)?);
        }
        if !inner.is_done() {
            return inner.expected("an item or `|`");
        }
        if choices.len() == 1 && choices[0].is_empty() {
            ItemKind::Empty
        } else {
            ItemKind::Group(choices)
        }
    } else {
        ItemKind::Leaf(reference(cursor, depth)?)
    };
    Ok(Item::new(kind, start.to(cursor.last)))
}

fn reference(cursor: &mut Cursor<'_>, depth: usize) -> Parsed<Reference> {
    let atom =
        foreign::in_alternative(cursor.atom("a token, a rule, a group or an action"), cursor)?;
    let (mut parameters, mut arguments) = (Vec::new(), None);
    if matches!(atom.kind, AtomKind::Name(_)) && cursor.eat("<") {
        while !cursor.eat(">") {
            parameters.push(item(cursor, deeper(cursor, depth)?)?);
            if !cursor.sees(">") {
                foreign::in_alternative(cursor.expect(","), cursor)?;
            }
        }
    }
    if let Some(mut inner) = cursor.eat_group(Delimiter::Bracket) {
        let list = arguments.insert(Vec::new());
        while !inner.is_done() {
            list.push(ActionCode::expression(
                inner.code(expression_len(inner.rest), "an argument")?,
            ));
            inner.end_element()?;
        }
    }
    Ok(Reference { atom, parameters, arguments })
}
