//! Slips in precedence lines, modes and types.

use crate::ast::{Atom, AtomKind, Attributes, Definition, Rule};
use crate::parse::{KEYWORDS, missing_semicolon};
use crate::resolve::names::MAIN_MODE;
use crate::resolve::tokens::Tokens;
use crate::rust::types::mentions;
use crate::rust::{Delimiter, Name, Token};
use grammar_core::Diagnostic;
use grammar_core::diagnostic::Severity;
use std::collections::BTreeSet;

/// The lines of tokens that run on into the next line for want of a `;`. Our keywords are not
/// reserved, so only now is it known that a `left` among the tokens names nothing.
pub(crate) fn run_on_lines(definition: &Definition, tokens: &Tokens<'_>) -> Vec<Diagnostic> {
    let is_keyword = |atom: &Atom| {
        matches!(&atom.kind, AtomKind::Name(name) if KEYWORDS.contains(&name.as_str()))
            && tokens.find(&atom.kind).is_none()
            && !tokens.named_in_prec.contains(&atom.kind)
    };
    let lines = definition.precedence.iter().map(|line| &line.atoms).chain([&definition.greedy]);
    let joints = lines.flat_map(|atoms| atoms.windows(3)).filter(|three| is_keyword(&three[1]));
    joints.map(|three| missing_semicolon(three[0].loc)).collect()
}

/// The modes that match nothing, and those that nothing enters.
pub(super) fn modes(definition: &Definition) -> Vec<Diagnostic> {
    let (mut filled, mut entered) = (BTreeSet::new(), BTreeSet::new());
    for item in &definition.tokens {
        filled.extend(item.modes().iter().map(|mode| &*mode.text));
        entered.extend(item.attributes.entered_mode().map(|mode| &*mode.text));
    }
    let allowed = definition.modes.iter().filter(|mode| mode.allows_unused);
    let mut done: BTreeSet<&str> =
        allowed.map(|mode| &*mode.name.text).chain([MAIN_MODE]).collect();
    let mut warnings = Vec::new();
    for Name { text, loc } in definition.modes.iter().map(|mode| &mode.name) {
        let (fault, help) = if !done.insert(text) {
            continue;
        } else if !filled.contains(&**text) {
            let help = "declare its tokens inside it, with `#[pop]` on the one that leaves it";
            ("has no tokens, so any text in it is an error", help.to_owned())
        } else if !entered.contains(&**text) {
            let help = format!("put `#[push({text})]` on the token that begins it");
            ("is never entered, so its tokens never match", help)
        } else {
            continue;
        };
        warnings
            .push(Diagnostic::warning(*loc, format!("the mode `{text}` {fault}")).with_help(help));
    }
    warnings
}

/// The lifetimes in types that nothing declares. rustc would advise declaring them on our own items.
pub(super) fn lifetimes(definition: &Definition) -> Vec<Diagnostic> {
    let header = &definition.header;
    // A file on its own may be meant for a type that declares any lifetime.
    let severity = if header.self_type.is_empty() { Severity::Warning } else { Severity::Error };
    let is_checked =
        |attributes: &Attributes| severity == Severity::Error || !attributes.allows_unused;
    let of_rules =
        definition.rules.iter().filter(|rule| is_checked(&rule.attributes)).flat_map(Rule::types);
    let of_tokens = definition
        .tokens
        .iter()
        .filter(|token| is_checked(&token.attributes))
        .flat_map(|token| &token.value_type);
    let associated = [&definition.error_type, &definition.token_type, &definition.lexer_error_type];
    let types = of_rules.chain(of_tokens).chain(associated.into_iter().flatten());
    let declared = lifetimes_in(&header.generics);
    let is_undeclared = |name: &Name| {
        !matches!(&*name.text, "input" | "static" | "_")
            && !declared.iter().any(|known| known.text == name.text)
    };
    // A `for<'a>` declares lifetimes of its own.
    let types = types.filter(|ty| !mentions(&ty.tokens, "for"));
    let error = |name: Name| {
        let message = format!("the lifetime `'{}` is not declared", name.text);
        let mut error = Diagnostic::error(name.loc, message).with_help(
            "the lifetime of the text is `'input`, as in `&'input str`; the header declares any other",
        );
        error.severity = severity;
        error
    };
    types
        .filter_map(|ty| lifetimes_in(&ty.tokens).into_iter().find(is_undeclared))
        .map(error)
        .collect()
}

/// Leaves out blocks and the input of macros, where a `'` may be anything.
fn lifetimes_in(tokens: &[Token]) -> Vec<Name> {
    let mut names = Vec::new();
    for (at, token) in tokens.iter().enumerate() {
        let follows = |punct| at > 0 && tokens[at - 1].is(punct);
        match token.inner() {
            Some(_) if follows('!') || token.group(Delimiter::Brace).is_some() => {}
            Some(inner) => names.extend(lifetimes_in(inner)),
            None => names.extend(token.name().filter(|_| follows('\''))),
        }
    }
    names
}
