//! Two alternatives that have become one, for want of a comma.

use crate::ast::ItemKind;
use crate::parse::ends_operand;
use crate::resolve::tree::{Alternative, Node, Symbols};
use crate::rust::{Token, has_operator};
use grammar_core::analysis::sets;
use grammar_core::{Diagnostic, Grammar, Loc, Symbol};

const HELP: &str = "alternatives are separated by `,`";

/// An action that runs on into the next alternative, as `=> a * b | Num` and `=> a Num` do.
pub(super) fn swallowed_alternative(
    alternative: &Alternative,
    symbols: Symbols<'_>,
) -> Option<Diagnostic> {
    let tokens = &alternative.action.as_ref()?.tokens[..];
    let is_item = |at: usize| {
        let is_rust = has_operator(tokens, at + 1, "::")
            || tokens
                .get(at + 1)
                .is_some_and(|next| next.is('.') || next.is('!') || next.inner().is_some());
        !is_rust && tokens.get(at).is_some_and(|token| names_symbol(token, symbols))
    };
    for at in 0..tokens.len() {
        let (follows_operand, is_bar) = (ends_operand(&tokens[..at]), tokens[at].is('|'));
        if is_bar && !follows_operand || tokens[at].is_word("let") {
            // The bars of a closure or a pattern would pass for operators.
            return None;
        } else if follows_operand && is_item(at + usize::from(is_bar)) {
            let loc = tokens[at].loc.to(tokens[tokens.len() - 1].loc);
            let message = "this is read as part of the action, and not as another alternative";
            return Some(Diagnostic::warning(loc, message).with_help(HELP));
        }
    }
    None
}

fn names_symbol(token: &Token, symbols: Symbols<'_>) -> bool {
    let Some(word) = token.ident() else {
        return token.literal().is_some_and(|text| text.starts_with('"'));
    };
    symbols.instances.iter().any(|rule| *rule.name == *word)
        || symbols.vocabulary.grammar.terminals().iter().any(|token| token.name == word)
}

/// Adds, to the error of each rule that derives nothing, the place where a comma would mend it.
pub(crate) fn point_at_causes(
    mut errors: Vec<Diagnostic>,
    symbols: Symbols<'_>,
    written: &Grammar,
) -> Vec<Diagnostic> {
    let productive = sets::productive(written);
    for (rule, _) in symbols.instances.iter().zip(&productive).filter(|(_, ends)| !**ends) {
        let Some(error) = errors.iter_mut().find(|error| error.loc == rule.loc) else { continue };
        let swallowed =
            rule.alternatives.iter().find_map(|each| swallowed_alternative(each, symbols));
        let cause = swallowed.map(|warning| (warning.loc, warning.message)).or_else(|| {
            let mut alternatives = rule.alternatives.iter();
            let after = alternatives.find_map(|each| joint(&each.items, symbols, &productive))?;
            Some((after, "is a `,` missing after this?".into()))
        });
        if let Some(cause) = cause {
            error.related.push(cause);
            error.help.insert(0, HELP.into());
        }
    }
    errors
}

/// The item after which a comma would look natural, and would leave an alternative that can end.
fn joint(items: &[Node], symbols: Symbols<'_>, productive: &[bool]) -> Option<Loc> {
    let can_end = |items: &[Node]| items.iter().all(|item| can_end(item, productive));
    let is_literal =
        |item: &Node| matches!(&item.kind, ItemKind::Leaf(leaf) if leaf.is_bare_literal);
    let is_one_of =
        |item: &Node, brackets| is_literal(item) && symbols.describe(item).contains(brackets);
    let is_natural = |&at: &usize| {
        let (before, after) = items.split_at(at);
        let (last, first) = (&before[at - 1], &after[0]);
        let ends = !is_literal(last) || is_one_of(last, [')', ']', '}']);
        let begins = !is_literal(first) || is_one_of(first, ['(', '[', '{']);
        let closes = is_one_of(last, [')', ']', '}']);
        (closes || ends && begins) && (can_end(before) || at > 1 && can_end(after))
    };
    (1..items.len()).find(is_natural).map(|at| items[at - 1].loc)
}

fn can_end(item: &Node, productive: &[bool]) -> bool {
    match &item.kind {
        ItemKind::Leaf(leaf) => match leaf.symbol {
            Symbol::Nonterminal(rule) => productive[rule.index()],
            Symbol::Terminal(_) => true,
        },
        ItemKind::List(list) => list.may_be_empty || can_end(&list.element, productive),
        ItemKind::Group(choices) => {
            choices.iter().any(|items| items.iter().all(|item| can_end(item, productive)))
        }
        ItemKind::Optional(_) | ItemKind::Empty | ItemKind::Action(_) => true,
    }
}
