//! Makes out the names in an item that has a mistake, so that an editor can still look them up.
//! Nothing here reports an error, and nothing that it finds reaches a parser.

use super::cursor::Cursor;
use super::declarations::leading_word;
use super::named::Gives;
use super::{attributes, rules};
use crate::ast::{Attributes, Code, Definition, Rule, TokenItem};
use crate::rust::{Delimiter, Token};
use grammar_core::Loc;

/// How many tokens the head of a rule may have, where its start must be guessed.
const MAX_HEAD: usize = 32;

/// Adds what `tokens` declare to `salvaged`. They end at the first `;` or `{ }` of a broken item, so
/// after a declaration that lacks its `;` they hold the next item too.
pub(super) fn item(tokens: &[Token], salvaged: &mut Definition) {
    let mut cursor = Cursor::new(tokens, Loc::default());
    _ = attributes::read(&mut cursor);
    let tokens = cursor.rest;
    for at in (0..tokens.len()).filter(|&at| leading_word(&tokens[at..]) == Some("token")) {
        salvaged.tokens.extend(token_name(&tokens[at + 1..]));
    }
    let Some(body) = tokens.last().and_then(|last| last.group(Delimiter::Brace)) else { return };
    match leading_word(tokens) {
        None | Some("pub") => salvaged.rules.extend(rule(tokens, body)),
        Some(_) => rule_at_end(tokens, salvaged),
    }
}

fn token_name(tokens: &[Token]) -> Option<TokenItem> {
    let name = Cursor::new(tokens, Loc::default()).atom("a name").ok()?;
    Some(TokenItem {
        attributes: Attributes::default(),
        pattern: Code { tokens: Vec::new(), loc: name.loc },
        name: Some(name),
        mode: None,
        value_type: None,
        conversion: None,
    })
}

/// A rule whose head has a mistake somewhere after its name.
fn rule(tokens: &[Token], body: &[Token]) -> Option<Rule> {
    let mut head = Cursor::new(tokens, Loc::default());
    let visibility = head.visibility();
    let name = head.name("a name").ok()?;
    let parameters = rules::parameters(&mut head).unwrap_or_default();
    let inherited = head.eat_group(Delimiter::Bracket).and_then(|list| rules::inherited(list).ok());
    Some(Rule {
        attributes: Attributes::default(),
        visibility,
        parameters,
        inherited: inherited.unwrap_or_default(),
        result: None,
        named: Vec::new(),
        alternatives: rules::alternatives(
            Cursor::new(body, name.loc),
            Gives::Value,
            &mut Vec::new(),
        ),
        name,
    })
}

/// Adds the longest sound rule that `tokens` end with.
fn rule_at_end(tokens: &[Token], salvaged: &mut Definition) {
    for start in tokens.len().saturating_sub(MAX_HEAD).max(1)..tokens.len() {
        let mut cursor = Cursor::new(&tokens[start..], Loc::default());
        if rules::rule(&mut cursor, Vec::new(), salvaged).is_ok() {
            return;
        }
    }
}
