//! The header of `grammar!`, and the struct under `#[derive(Grammar)]`.

use super::GrammarFile;
use super::attributes::{self, Attribute};
use super::boundary::{missing_semicolon, next_item};
use super::cursor::{Cursor, Parsed, fail};
use crate::header::{Expect, Header, Kind, Options};
use crate::rust::extent::{outside_angles, split_types};
use crate::rust::{Delimiter, Name, Token, TokenKind};
use crate::spelling::nearest;
use grammar_core::{Diagnostic, LrKind};

impl Options {
    /// Every word that may stand in `#[parser(..)]`.
    pub const WORDS: [&str; 19] = [
        "ll1",
        "lr0",
        "slr",
        "lalr",
        "ielr",
        "lr1",
        "glr",
        "table",
        "strict",
        "deferred",
        "recover",
        "tree",
        "annotate",
        "prefix",
        "editor",
        "bytes",
        "max_depth",
        "expect",
        "crate",
    ];
}

/// Reads `pub struct Name;` or `impl Type;`. Mistakes in the options go to `errors`, so that the
/// type still gets its methods.
pub(super) fn macro_header(
    cursor: &mut Cursor<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Parsed<Header> {
    let mut header = from_attributes(attributes::read(cursor)?, errors);
    let start = cursor.rest;
    if cursor.eat_word("impl") {
        if let Some(next) = next_item(start) {
            return Err(Box::new(missing_semicolon(start[next - 1].loc)));
        }
        header.generics = generics(cursor).to_vec();
        let self_type = cursor.ty(&|token| token.is(';') || token.is_word("where"))?;
        let path = &self_type.tokens[..outside_angles(&self_type.tokens, &|token| token.is('<'))];
        header.name = path.last().and_then(Token::ident).unwrap_or_default().into();
        (header.self_type, header.loc) = (self_type.tokens, self_type.loc);
        header.where_clause =
            cursor.take(outside_angles(cursor.rest, &|token| token.is(';'))).to_vec();
    } else {
        cursor.visibility();
        if !cursor.eat_word("struct") {
            return cursor.expected("a header, such as `pub struct Calc;` or `impl Compiler;`");
        }
        name_type(&mut header, &cursor.name("the struct's name")?);
        header.declaration = Some(start[..start.len() - cursor.rest.len()].to_vec());
    }
    cursor.expect(";")?;
    Ok(header)
}

/// Reads a type's declaration, and gives with it the path in each `#[grammar(path = "..")]`.
pub(super) fn derive_header(
    cursor: &mut Cursor<'_>,
    errors: &mut Vec<Diagnostic>,
) -> Parsed<(Header, Vec<GrammarFile>)> {
    let (files, others): (Vec<_>, Vec<_>) =
        attributes::read(cursor)?.into_iter().partition(|a| &*a.name.text == "grammar");
    let mut header = from_attributes(others, errors);
    header.attributes.clone_from(&header.lint_levels);
    cursor.visibility();
    cursor.name("`struct`")?;
    name_type(&mut header, &cursor.name("the type's name")?);
    if let [open, parameters @ .., close] = generics(cursor) {
        header.generics.push(open.clone());
        header.self_type.push(open.clone());
        for parameter in split_types(parameters) {
            let comma = Token { kind: TokenKind::Punct(',', false), loc: close.loc };
            let before = |stop| {
                &parameter[..outside_angles(parameter, &|token| token.is('=') || token.is(stop))]
            };
            header.generics.extend(before('=').iter().chain([&comma]).cloned());
            header.self_type.extend(
                before(':').iter().filter(|t| !t.is_word("const")).chain([&comma]).cloned(),
            );
        }
        header.generics.push(close.clone());
        header.self_type.push(close.clone());
    }
    cursor.eat_group(Delimiter::Parenthesis);
    let len = outside_angles(cursor.rest, &|token| {
        token.is(';') || token.group(Delimiter::Brace).is_some()
    });
    header.where_clause = cursor.take(len).to_vec();
    if files.is_empty() {
        return fail(
            header.loc,
            "`#[derive(Grammar)]` needs `#[grammar(path = \"src/name.grammar\")]`",
        );
    }
    let mut named = Vec::<GrammarFile>::new();
    for mut attribute in files {
        let file = attribute.rest.parenthesized(grammar_file)?;
        if !named.iter().any(|earlier| earlier.path == file.path) {
            named.push(file);
        }
    }
    Ok((header, named))
}

fn grammar_file(cursor: &mut Cursor<'_>) -> Parsed<GrammarFile> {
    if !cursor.eat_word("path") {
        return cursor.expected("`path`");
    }
    cursor.expect("=")?;
    Ok(GrammarFile { path: cursor.string()?, loc: cursor.last })
}

fn name_type(header: &mut Header, name: &Name) {
    header.self_type = vec![Token { kind: TokenKind::Ident(name.text.clone()), loc: name.loc }];
    (header.name, header.loc) = (name.text.to_string(), name.loc);
}

fn generics<'a>(cursor: &mut Cursor<'a>) -> &'a [Token] {
    if !cursor.sees("<") {
        return &[];
    }
    let inside = outside_angles(&cursor.rest[1..], &|token| token.is('>'));
    cursor.take(cursor.rest.len().min(inside + 2))
}

fn from_attributes(attributes: Vec<Attribute<'_>>, errors: &mut Vec<Diagnostic>) -> Header {
    let mut header = Header::default();
    for mut attribute in attributes {
        header.allows_unused |= attribute.allows_unused();
        if matches!(&*attribute.name.text, "allow" | "warn" | "deny") {
            header.lint_levels.extend_from_slice(attribute.tokens);
        } else if &*attribute.name.text == "cfg" {
            header.conditions.extend_from_slice(attribute.tokens);
        }
        if &*attribute.name.text != "parser" {
            header.attributes.extend_from_slice(attribute.tokens);
        } else if let Err(error) =
            attribute.rest.parenthesized(|inner| options(inner, &mut header.options))
        {
            errors.push(*error);
        }
    }
    header
}

fn options(cursor: &mut Cursor<'_>, options: &mut Options) -> Parsed<()> {
    let (mut has_kind, mut needs_ll1) = (false, None);
    while !cursor.is_done() {
        let word = cursor.name("a kind of parser or an option")?;
        let mut kinds =
            LrKind::ALL.into_iter().chain([LrKind::Glr]).map(Kind::Lr).chain([Kind::Ll1]);
        if let Some(kind) = kinds.find(|kind| kind.name() == &*word.text) {
            if std::mem::replace(&mut has_kind, true) {
                return fail(
                    word.loc,
                    format!("the kind of parser is already `{}`", options.kind.name()),
                );
            }
            options.kind = kind;
        } else {
            option(&word, cursor, options)?;
        }
        if &*word.text == "strict" {
            needs_ll1 = Some(word);
        }
        cursor.end_element()?;
    }
    match (options.kind, needs_ll1, options.expect) {
        (Kind::Lr(_), Some(word), _) => fail(word.loc, format!("`{}` goes with `ll1`", word.text)),
        (Kind::Ll1, _, Some(expect)) => {
            fail(expect.loc, "`expect` goes with an LR kind; on `ll1`, use `greedy`")
        }
        (Kind::Lr(LrKind::Glr), _, Some(expect)) => {
            fail(expect.loc, "`expect` does not go with `glr`, which tries every way at a conflict")
        }
        _ => Ok(()),
    }
}

fn option(word: &Name, cursor: &mut Cursor<'_>, options: &mut Options) -> Parsed<()> {
    match &*word.text {
        "table" => options.table = true,
        "strict" => options.strict = true,
        "deferred" => options.deferred = true,
        "recover" => options.recover = true,
        "tree" => options.tree = true,
        "annotate" => options.annotate = true,
        "prefix" => options.prefix = true,
        "editor" => options.editor = true,
        "bytes" => options.bytes = true,
        "max_depth" => {
            cursor.expect("=")?;
            options.max_depth = Some(cursor.number()?);
            if options.max_depth == Some(0) {
                return fail(cursor.last, "`max_depth` must be at least 1");
            }
        }
        "__compiled_states" => {
            cursor.expect("=")?;
            options.compiled_states = Some(cursor.number()?);
        }
        "__walk" => options.walk = true,
        "__no_walk" => options.walk = false,
        "expect" => {
            options.expect = Some(Expect { loc: word.loc, ..cursor.parenthesized(counts)? })
        }
        "crate" => {
            cursor.expect("=")?;
            options.runtime = Some(
                cursor.code(outside_angles(cursor.rest, &|token| token.is(',')), "a path")?.tokens,
            );
        }
        other => {
            let meant = if other == "clr" { Some("lr1") } else { nearest(other, Options::WORDS) };
            let error = Diagnostic::error(word.loc, format!("unknown option `{other}`"));
            return Err(Box::new(match meant {
                Some(meant) => error.with_guess(meant),
                None => {
                    error.with_help(format!("the choices are `{}`", Options::WORDS.join("`, `")))
                }
            }));
        }
    }
    Ok(())
}

fn counts(cursor: &mut Cursor<'_>) -> Parsed<Expect> {
    let mut expect = Expect::default();
    while !cursor.is_done() {
        let count = if cursor.eat_word("shift_reduce") {
            &mut expect.shift_reduce
        } else if cursor.eat_word("reduce_reduce") {
            &mut expect.reduce_reduce
        } else {
            return cursor.expected("`shift_reduce` or `reduce_reduce`");
        };
        cursor.expect("=")?;
        *count = cursor.number()? as usize;
        cursor.end_element()?;
    }
    Ok(expect)
}
