//! Slips in the items of an alternative.

use super::commas;
use crate::ast::{ActionCode, ItemKind};
use crate::resolve::tree::{Alternative, Instance, Node, Symbols};
use crate::rust::{Delimiter, Token, has_operator, text_of};
use crate::types::{TypeId, Types};
use grammar_core::Diagnostic;

/// How many copies of an item a message writes out.
const MOST_COPIES: usize = 8;

pub(super) fn find(rule: &Instance, symbols: Symbols<'_>, types: &mut Types) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for alternative in &rule.alternatives {
        let before = found.len();
        counted_repetitions(&alternative.items, symbols, &mut found);
        if found.len() == before && rule.named.is_empty() {
            found.extend(block_for_action(rule, alternative, symbols, types));
        }
        found.extend(commas::swallowed_alternative(alternative, symbols));
        let is_bound = |item: &&Node| item.binding.as_ref().is_some_and(|p| !p.names().is_empty());
        for item in alternative.items.iter().filter(is_bound) {
            discarded_choices(item, symbols, types, &mut found);
        }
    }
    found
}

/// The bounds in `{4}`, `{2,4}`, `{2,}` or `{,4}`.
struct Count {
    least: usize,
    most: Option<usize>,
}

impl Count {
    fn read(tokens: &[Token]) -> Option<Self> {
        let number = |token: &Token| token.literal()?.parse().ok();
        let (least, most) = match tokens {
            [only] => (number(only)?, number(only)),
            [least, comma] if comma.is(',') => (number(least)?, None),
            [comma, most] if comma.is(',') => (0, Some(number(most)?)),
            [least, comma, most] if comma.is(',') => (number(least)?, Some(number(most)?)),
            _ => return None,
        };
        Some(Self { least, most })
    }

    /// The same in our notation, if that is short. Options nest, so that they do not conflict.
    fn written_out(&self, item: &str) -> Option<String> {
        let longest = self.most.unwrap_or(self.least);
        if longest > MOST_COPIES || longest < self.least || self.most == Some(0) {
            return None;
        }
        let mut items = vec![item.to_owned(); self.least];
        items.extend(match self.most {
            None => Some(format!("{item}*")),
            Some(most) => (self.least..most).fold(None, |inner, _| {
                Some(inner.map_or(format!("{item}?"), |inner| format!("({item} {inner})?")))
            }),
        });
        Some(items.join(" "))
    }
}

fn counted_repetitions(items: &[Node], symbols: Symbols<'_>, found: &mut Vec<Diagnostic>) {
    for pair in items.windows(2).filter(|pair| pair[0].is_symbol()) {
        let ItemKind::Action(code) = &pair[1].kind else { continue };
        let Some(count) = Count::read(&code.tokens) else { continue };
        let (item, block) = (symbols.describe(&pair[0]), text_of(&code.tokens));
        let message = format!("there is no counted repetition: `{{{block}}}` is a block of Rust");
        let written_out = count.written_out(&item).map(|items| format!("`{items}`, or "));
        let help = format!(
            "write {}`{item}+` and check its length in the action; in a token's pattern, counts work",
            written_out.unwrap_or_default()
        );
        found.push(match code.tokens.len() {
            1 => Diagnostic::warning(code.loc, message)
                .with_help(help)
                .with_help(format!("if it is the alternative's value, write `=> {block}`")),
            // With a comma it is not even Rust.
            _ => Diagnostic::error(code.loc, message).with_help(help),
        });
    }
    let mut pending: Vec<&Node> = items.iter().collect();
    while let Some(item) = pending.pop() {
        match &item.kind {
            ItemKind::Group(choices) => {
                choices.iter().for_each(|items| counted_repetitions(items, symbols, found));
            }
            _ => pending.extend(item.children()),
        }
    }
}

/// `{ a + b }` at the end of an alternative, for `=> a + b`.
fn block_for_action(
    rule: &Instance,
    alternative: &Alternative,
    symbols: Symbols<'_>,
    types: &mut Types,
) -> Option<Diagnostic> {
    let (None, ItemKind::Action(code)) = (&alternative.action, &alternative.items.last()?.kind)
    else {
        return None;
    };
    let tail = code.tokens.rsplit(|token| token.is(';')).next()?;
    let last = tail.last().filter(|_| !assigns(tail))?;
    // A call or a block may well yield `()`, and is suspect only if the items give no value either.
    let may_be_unit = last.is('?')
        || last.inner().is_some()
        || ["return", "break", "continue"].iter().any(|word| tail[0].is_word(word));
    if may_be_unit
        && (rule.result == TypeId::UNIT
            || symbols.type_of_sequence(&alternative.items, types) == rule.result)
    {
        return None;
    }
    let message = "this block is an action symbol, so its value is not the alternative's";
    Some(
        Diagnostic::warning(code.loc, message).with_help(format!("write `=> {}`", as_action(code))),
    )
}

fn assigns(tokens: &[Token]) -> bool {
    (1..tokens.len()).any(|at| {
        let compares =
            |start| ["==", "!=", "<=", ">="].iter().any(|op| has_operator(tokens, start, op));
        let shifts = at > 1 && ["<<=", ">>="].iter().any(|op| has_operator(tokens, at - 2, op));
        tokens[at].is('=') && (shifts || !compares(at) && !compares(at - 1))
    })
}

fn as_action(code: &ActionCode) -> String {
    let is_long = code.tokens.iter().any(|t| t.is(';') || t.group(Delimiter::Brace).is_some());
    if is_long { "{ .. }".into() } else { text_of(&code.tokens) }
}

/// A group has the type of its first choice. If that is `()`, the values of the others are dropped.
fn discarded_choices(
    item: &Node,
    symbols: Symbols<'_>,
    types: &mut Types,
    found: &mut Vec<Diagnostic>,
) {
    let choices = match &item.kind {
        ItemKind::Group(choices) => choices,
        ItemKind::Optional(inner) => return discarded_choices(inner, symbols, types, found),
        ItemKind::List(list) => return discarded_choices(&list.element, symbols, types, found),
        _ => return,
    };
    let mut values =
        choices.iter().flat_map(|items| symbols.valued(items).into_iter().map(|at| &items[at]));
    if symbols.type_of(item, types) != TypeId::UNIT {
        return values.for_each(|value| discarded_choices(value, symbols, types, found));
    }
    if let Some(lost) = values.find(|value| symbols.type_of(value, types) != TypeId::UNIT) {
        let message = format!(
            "the value of `{}` is discarded, since this group's first choice yields `()`",
            symbols.describe(lost)
        );
        let help =
            "make the group a rule, with an action for each choice; for `(() | x)`, write `x?`";
        found.push(Diagnostic::warning(item.loc, message).with_help(help));
    }
}
