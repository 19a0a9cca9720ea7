//! The items of a grammar, other than its rules.

use super::attributes::{self, Attribute};
use super::boundary::{missing_semicolon, next_item};
use super::concrete::TOKEN_ATTRIBUTES;
use super::cursor::{Cursor, Parsed, fail};
use super::{GrammarFile, foreign, rules, salvage};
use crate::ast::{
    ActionCode, Atom, AtomKind, Code, Definition, Indent, Mode, PieceItem, PrecedenceLine,
    SoftKeyword, TokenItem,
};
use crate::rust::{Delimiter, Name, Token, has_operator};
use grammar_core::grammar::Associativity;

/// The words that begin a declaration.
pub const KEYWORDS: [&str; 13] = [
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "greedy",
    "soft",
    "type",
    "mode",
    "pattern",
    "indent",
    "include",
];

/// How far ahead a `;` is sought, to tell whether a keyword in a list of tokens begins an item.
const MAX_LOOKAHEAD: usize = 256;

/// Reads items to the end, or else up to and with an `include`, whose file it gives. After a mistake
/// it goes on with the next item.
pub(super) fn items(
    cursor: &mut Cursor<'_>,
    mode: Option<&Name>,
    definition: &mut Definition,
) -> Option<GrammarFile> {
    while !cursor.is_done() {
        let start = cursor.rest;
        let read = attributes::read(cursor).and_then(|written| match leading_word(cursor.rest) {
            Some("include") if mode.is_none() => include(cursor, written, definition).map(Some),
            _ => item(cursor, written, mode, definition).map(|()| None),
        });
        match read {
            Ok(None) => continue,
            Ok(included) => return included,
            Err(error) => definition.errors.push(*error),
        }
        if start[0].is(',') {
            cursor.rest = &start[1..];
            continue;
        }
        let ends_item = |token: &Token| token.is(';') || token.group(Delimiter::Brace).is_some();
        let len = start.iter().position(ends_item).map_or(start.len(), |end| end + 1);
        salvage::item(&start[..len], definition.salvaged_mut());
        cursor.rest = &start[len..];
        cursor.eat(";");
    }
    None
}

/// The first word, if it could be one of our keywords. They are not reserved: each may name a rule,
/// and is then followed by neither a name nor a literal.
pub(super) fn leading_word(tokens: &[Token]) -> Option<&str> {
    match tokens {
        [word, next, ..] if next.ident().is_some() || next.literal().is_some() => word.ident(),
        _ => None,
    }
}

fn include(
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    definition: &mut Definition,
) -> Parsed<GrammarFile> {
    attributes::interpret(written, "`include`", &[])?;
    cursor.take(1);
    let file = GrammarFile { path: cursor.string()?, loc: cursor.last };
    if !cursor.eat(";") {
        definition.errors.push(missing_semicolon(file.loc));
    }
    Ok(file)
}

fn item(
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    mode: Option<&Name>,
    definition: &mut Definition,
) -> Parsed<()> {
    let keyword = leading_word(cursor.rest).unwrap_or_default();
    match keyword {
        "token" | "skip" => {}
        _ if mode.is_some() => return cursor.expected("`token` or `skip` inside a mode"),
        "mode" => return mode_block(cursor, written, definition),
        _ if KEYWORDS.contains(&keyword) => {}
        _ => {
            return foreign::check_item(cursor)
                .and_then(|()| rules::rule(cursor, written, definition));
        }
    }
    let Some(len) = len_without_semicolon(keyword, cursor.rest) else {
        declaration(keyword, cursor, written, mode, definition)?;
        return cursor.expect(";");
    };
    let mut line = Cursor::new(cursor.take(len), cursor.last);
    let read = declaration(keyword, &mut line, written, mode, definition);
    definition.errors.push(read.map_or_else(|error| *error, |()| missing_semicolon(cursor.last)));
    Ok(())
}

/// The length of the declaration that `tokens` begin with, if the next item comes before its `;`.
fn len_without_semicolon(keyword: &str, tokens: &[Token]) -> Option<usize> {
    let len = next_item(tokens)?;
    let mut rest = tokens[len..].iter().take(MAX_LOOKAHEAD).take_while(|token| !token.is(';'));
    // In a list of tokens a keyword may be a name, which only resolution can tell.
    let may_be_name = match keyword {
        "token" | "skip" | "type" | "pattern" => false,
        "soft" => !tokens[..len].iter().any(|token| token.is_word("as")),
        _ => rest.all(|token| {
            token.literal().is_some() || token.ident().is_some_and(|word| word != "as")
        }),
    };
    (!may_be_name).then_some(len)
}

/// Reads from a keyword up to the `;`.
fn declaration(
    keyword: &str,
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    mode: Option<&Name>,
    definition: &mut Definition,
) -> Parsed<()> {
    let associativity = match keyword {
        "token" | "skip" => return token(cursor, written, mode, definition),
        "pattern" => return piece(cursor, written, definition),
        "left" => Associativity::Left,
        "right" => Associativity::Right,
        "nonassoc" => Associativity::NonAssoc,
        _ => Associativity::Unspecified,
    };
    attributes::interpret(written, &format!("`{keyword}`"), &[])?;
    cursor.take(1);
    match keyword {
        "greedy" => definition.greedy.extend(atoms(cursor)?),
        "soft" => soft(cursor, definition)?,
        "indent" => indent(cursor, definition)?,
        "type" => associated_type(cursor, definition)?,
        _ => definition.precedence.push(PrecedenceLine { associativity, atoms: atoms(cursor)? }),
    }
    Ok(())
}

fn mode_block(
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    definition: &mut Definition,
) -> Parsed<()> {
    let allows_unused = attributes::interpret(written, "`mode`", &[])?.allows_unused;
    cursor.take(1);
    let name = cursor.name("the mode's name")?;
    let Some(mut body) = cursor.eat_group(Delimiter::Brace) else {
        return cursor.expected("`{`");
    };
    items(&mut body, Some(&name), definition);
    definition.modes.push(Mode { name, allows_unused });
    Ok(())
}

fn piece(
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    definition: &mut Definition,
) -> Parsed<()> {
    let allows_unused = attributes::interpret(written, "`pattern`", &[])?.allows_unused;
    cursor.take(1);
    let name = cursor.name("the pattern's name")?;
    cursor.expect("=")?;
    let pattern = cursor.atom("a string or a raw string")?;
    definition.pieces.push(PieceItem { name, pattern, allows_unused });
    Ok(())
}

fn atoms(cursor: &mut Cursor<'_>) -> Parsed<Vec<Atom>> {
    let mut atoms = vec![cursor.atom("a token")?];
    while cursor.rest.first().is_some_and(|next| !next.is(';') && !next.is_word("as")) {
        atoms.push(cursor.atom("a token or `;`")?);
    }
    Ok(atoms)
}

fn soft(cursor: &mut Cursor<'_>, definition: &mut Definition) -> Parsed<()> {
    let keywords = atoms(cursor)?;
    if !cursor.eat_word("as") {
        return cursor.expected("`as`");
    }
    let fallback = cursor.name("a token's name")?;
    definition.soft.extend(
        keywords.into_iter().map(|keyword| SoftKeyword { keyword, fallback: fallback.clone() }),
    );
    Ok(())
}

fn indent(cursor: &mut Cursor<'_>, definition: &mut Definition) -> Parsed<()> {
    let loc = cursor.last;
    if definition.indent.is_some() {
        return fail(loc, "`indent` is declared twice");
    }
    let names = [
        cursor.name("a name for the token that ends a line")?,
        cursor.name("a name for the token that opens a block")?,
        cursor.name("a name for the token that closes a block")?,
    ];
    let indent = definition.indent.insert(Indent { names, outside: Vec::new(), loc });
    if cursor.is_done() || cursor.sees(";") {
        return Ok(());
    } else if !cursor.eat_word("outside") {
        return cursor.expected("`outside` or `;`");
    }
    let brackets = atoms(cursor)?;
    let (pairs, unpaired) = brackets.as_chunks();
    indent.outside = pairs.to_vec();
    match unpaired {
        [opener, ..] => fail(opener.loc, format!("{} needs a closing token after it", opener.kind)),
        [] => Ok(()),
    }
}

fn associated_type(cursor: &mut Cursor<'_>, definition: &mut Definition) -> Parsed<()> {
    let slot = if cursor.eat_word("Error") {
        &mut definition.error_type
    } else if cursor.eat_word("Token") {
        &mut definition.token_type
    } else if cursor.eat_word("LexerError") {
        &mut definition.lexer_error_type
    } else if cursor.eat_word("LexerState") {
        &mut definition.lexer_state
    } else {
        return cursor.expected("`Error`, `Token`, `LexerError` or `LexerState`");
    };
    if slot.is_some() {
        return fail(cursor.last, "this type is defined twice");
    }
    cursor.expect("=")?;
    *slot = Some(cursor.ty(&|token| token.is(';'))?);
    Ok(())
}

fn token(
    cursor: &mut Cursor<'_>,
    written: Vec<Attribute<'_>>,
    mode: Option<&Name>,
    definition: &mut Definition,
) -> Parsed<()> {
    let is_skip = cursor.take(1)[0].is_word("skip");
    let attributes = match is_skip {
        true => attributes::interpret(
            written,
            "`skip`",
            &["push", "pop", "switch", "modes", "extend", "before", "not_before"],
        )?,
        false => attributes::interpret(written, "a token", &TOKEN_ATTRIBUTES)?,
    };
    if let (Some(_), Some(listed)) = (mode, attributes.modes.first()) {
        return fail(listed.loc, "`#[modes]` goes on a token or `skip` outside any `mode`");
    }
    let start = cursor.rest;
    let name = if is_skip { None } else { Some(cursor.atom("the token's name")?) };
    let mut value_type = None;
    if !is_skip && cursor.eat("->") {
        value_type = Some(cursor.ty(&|token| token.is('=') || token.is(';'))?);
    }
    let to_semicolon =
        |tokens: &[Token]| tokens.iter().position(|token| token.is(';')).unwrap_or(tokens.len());
    let pattern = match &name {
        Some(Atom { kind: AtomKind::Regex(_), loc, .. }) => {
            return fail(*loc, "a token's name cannot be a pattern");
        }
        Some(Atom { kind, loc, .. })
            if kind.is_literal() && (cursor.sees(";") || cursor.is_done()) =>
        {
            Code { tokens: start[..1].to_vec(), loc: *loc }
        }
        _ => {
            if !is_skip {
                cursor.expect("=")?;
            }
            let end = to_semicolon(cursor.rest);
            cursor.code(
                (0..end).find(|&at| has_operator(cursor.rest, at, "=>")).unwrap_or(end),
                "a pattern",
            )?
        }
    };
    let mut conversion = None;
    if cursor.eat("=>") {
        conversion =
            Some(ActionCode::expression(cursor.code(to_semicolon(cursor.rest), "an expression")?));
    }
    definition.tokens.push(TokenItem {
        attributes,
        name,
        mode: mode.cloned(),
        value_type,
        pattern,
        conversion,
    });
    Ok(())
}
