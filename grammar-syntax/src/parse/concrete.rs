//! A grammar's tokens, cut into items and alternatives, for the tools that edit its text.
//!
//! A [`Definition`](crate::Definition) keeps what a grammar means. This keeps every token, whatever
//! mistakes there are among them.

pub use super::declarations::KEYWORDS;

use super::boundary::next_item;
use super::cursor::Cursor;
use super::declarations::leading_word;
use super::named::Gives;
use super::rules;
use crate::rust::extent::type_len;
use crate::rust::{Delimiter, Token, find_operator, has_operator, loc_of};
use grammar_core::Loc;

/// The attributes that a token may have.
pub const TOKEN_ATTRIBUTES: [&str; 10] = [
    "label",
    "missing",
    "contextual",
    "push",
    "pop",
    "switch",
    "modes",
    "extend",
    "before",
    "not_before",
];

/// A call of `grammar!` in a Rust file.
#[derive(Clone, Copy, Debug)]
pub struct Call<'a> {
    /// Where the word `grammar` is.
    pub name: Loc,
    /// The attributes on the call.
    pub attributes: &'a [Token],
    /// Where its brackets are, with all between them.
    pub body: Loc,
    /// The tokens between them.
    pub tokens: &'a [Token],
}

/// A header, a declaration, a mode or a rule.
#[derive(Clone, Debug)]
pub struct Item<'a> {
    /// Its attributes and doc comments, two tokens for each.
    pub attributes: &'a [Token],
    /// What follows those, up to a `;` or the body.
    pub head: &'a [Token],
    /// The braces of a rule or a mode.
    pub body: Option<&'a Token>,
    /// What it is.
    pub kind: ItemKind<'a>,
    /// All of it.
    pub loc: Loc,
}

impl<'a> Item<'a> {
    /// For a rule that has them: what stands in the braces of `-> { name: Type, .. }`.
    pub fn named_attributes(&self) -> Option<&'a [Token]> {
        self.head
            .last()?
            .inner()
            .filter(|_| self.body.is_some() && Gives::of(self.head) == Gives::Named)
    }
}

/// What an [`Item`] is.
#[derive(Clone, Debug)]
pub enum ItemKind<'a> {
    /// The first item of a `grammar!`.
    Header,
    /// A line that begins with this keyword.
    Declaration(&'a str),
    /// A `mode`, with the items in it.
    Mode(Vec<Item<'a>>),
    /// A rule, or anything that is nothing else.
    Rule(Vec<Alternative<'a>>),
}

/// An alternative of a rule.
#[derive(Clone, Copy, Debug)]
pub struct Alternative<'a> {
    /// Its attributes, two tokens for each.
    pub attributes: &'a [Token],
    /// Its items.
    pub items: &'a [Token],
    /// The `=>` and its code, or nothing.
    pub action: &'a [Token],
    /// All of it, with its comma.
    pub loc: Loc,
}

/// Every `grammar!` in the tokens of a Rust file, apart from those in `macro_rules!`.
pub fn macro_calls(tokens: &[Token]) -> Vec<Call<'_>> {
    let mut found = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let Some(inner) = token.inner() else { continue };
        let follows_macro = |name, gap| {
            at >= gap && tokens[at - gap].is_word(name) && has_operator(tokens, at - gap + 1, "!")
        };
        if follows_macro("grammar", 2) {
            let in_path = |token: &&Token| token.is(':') || token.ident().is_some();
            let path = at - 2 - tokens[..at - 2].iter().rev().take_while(in_path).count();
            let attributes = &tokens[attributes_before(tokens, path)..path];
            let name = tokens[at - 2].loc;
            found.push(Call { name, attributes, body: token.loc, tokens: inner });
        } else if !follows_macro("macro_rules", 3) {
            found.extend(macro_calls(inner));
        }
    }
    found
}

/// The header in the tokens of a `grammar!` or a derive, and then the other items.
pub fn macro_items(mut tokens: &[Token]) -> Vec<Item<'_>> {
    let mut start = tokens[attributes_len(tokens)..].iter().take(3);
    let has_header = start.any(|it| matches!(it.ident(), Some("struct" | "enum" | "impl")));
    let header = has_header.then(|| take_item(&mut tokens, Some(ItemKind::Header)));
    header.into_iter().chain(items(tokens)).collect()
}

/// The items of a `.grammar` file.
///
/// ```
/// use grammar_syntax::concrete::{ItemKind, items};
///
/// let text = r#"skip " "; pub Sum -> u32 { a:Sum "+" => { a + 1 } "0" => 0 }"#;
/// let tokens = grammar_syntax::rust::tokenize_file(text, Default::default()).unwrap();
/// let ItemKind::Rule(alternatives) = &items(&tokens)[1].kind else { panic!() };
/// assert_eq!(&text[alternatives[1].loc.range()], r#""0" => 0"#);
/// ```
pub fn items(mut tokens: &[Token]) -> Vec<Item<'_>> {
    std::iter::from_fn(|| (!tokens.is_empty()).then(|| take_item(&mut tokens, None))).collect()
}

/// Takes one item off `tokens`, which are not empty. Its kind may be `known`.
fn take_item<'a>(tokens: &mut &'a [Token], known: Option<ItemKind<'a>>) -> Item<'a> {
    let (attributes, rest) = tokens.split_at(attributes_len(tokens));
    let keyword = leading_word(rest).filter(|word| KEYWORDS.contains(word));
    let line = known.or(keyword.filter(|&word| word != "mode").map(ItemKind::Declaration));
    let (head, after) = rest.split_at(if line.is_some() { line_len(rest) } else { head_len(rest) });
    let end = after.first().filter(|end| end.is(';') || line.is_none());
    let body = end.filter(|end| !end.is(';'));
    let inner = body.and_then(Token::inner).unwrap_or_default();
    let kind = line.unwrap_or_else(|| match keyword {
        Some(_) => ItemKind::Mode(items(inner)),
        None => ItemKind::Rule(alternatives(inner, Gives::of(head))),
    });
    let (whole, others) = tokens.split_at(attributes.len() + head.len() + end.iter().len());
    *tokens = others;
    Item { attributes, head, body, kind, loc: loc_of(whole).unwrap_or_default() }
}

/// The length of a declaration without its `;`, which may be missing.
fn line_len(tokens: &[Token]) -> usize {
    let semicolon = || tokens.iter().position(|token| token.is(';'));
    // In `left token "+";` the keyword is a name.
    let is_list = |line: &[Token]| line.iter().all(|it| it.ident().or(it.literal()).is_some());
    match next_item(tokens) {
        Some(next) => semicolon().filter(|&end| is_list(&tokens[..end])).unwrap_or(next),
        None => semicolon().unwrap_or(tokens.len()),
    }
}

/// How many tokens come before a body, or else before a `;`.
fn head_len(tokens: &[Token]) -> usize {
    let ends = |token: &Token| token.is(';') || token.group(Delimiter::Brace).is_some();
    let plain = tokens.iter().position(ends).unwrap_or(tokens.len());
    let Some(arrow) = find_operator(&tokens[..plain], "->") else { return plain };
    let is_body = |at: usize| tokens.get(at).is_some_and(|it| it.group(Delimiter::Brace).is_some());
    // Named attributes are declared in braces, and a type may have some too.
    let after_type = if plain == arrow + 2 {
        plain + 1
    } else {
        arrow + 2 + type_len(&tokens[arrow + 2..], &ends)
    };
    if is_body(plain) && is_body(after_type) { after_type } else { plain }
}

fn alternatives(body: &[Token], gives: Gives) -> Vec<Alternative<'_>> {
    let read = rules::alternatives(Cursor::new(body, Loc::default()), gives, &mut Vec::new());
    let first_token = |loc: Loc| body.partition_point(|token| token.loc.start < loc.start);
    let mut bounds: Vec<usize> =
        read.iter().map(|one| attributes_before(body, first_token(one.loc))).collect();
    bounds.push(body.len());
    bounds.windows(2).filter_map(|pair| alternative(body.get(pair[0]..pair[1])?)).collect()
}

fn alternative(tokens: &[Token]) -> Option<Alternative<'_>> {
    let loc = loc_of(tokens)?;
    let tokens = &tokens[..tokens.len() - usize::from(tokens.last()?.is(','))];
    let (attributes, rest) = tokens.split_at(attributes_len(tokens));
    let (items, action) = rest.split_at(find_operator(rest, "=>").unwrap_or(rest.len()));
    Some(Alternative { attributes, items, action, loc })
}

fn is_attribute(pair: &[Token]) -> bool {
    pair[0].is('#') && pair[1].group(Delimiter::Bracket).is_some()
}

fn attributes_len(tokens: &[Token]) -> usize {
    2 * tokens.chunks_exact(2).take_while(|pair| is_attribute(pair)).count()
}

/// Where the attributes of the token at `at` begin.
fn attributes_before(tokens: &[Token], at: usize) -> usize {
    at - 2 * tokens[..at].rchunks_exact(2).take_while(|pair| is_attribute(pair)).count()
}
