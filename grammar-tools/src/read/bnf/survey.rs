//! Where the symbols of a textbook file stand, whatever its mistakes.

use super::habits;
use super::parse::{self, Alternative, EMPTY, Element};
use super::scan::{RuleTokens, TextbookNotation, Token, TokenKind, scan_past_errors};
use crate::read::limits;
use grammar_core::Loc;

#[derive(Default)]
pub(crate) struct Survey {
    pub rules: Vec<SurveyedRule>,
    pub comments: Vec<Loc>,
}

pub(crate) struct SurveyedRule {
    /// Its left side, if that is one symbol.
    pub left: Option<(String, Loc)>,
    /// Its other symbols.
    pub uses: Vec<(String, Loc)>,
    pub loc: Loc,
}

pub(crate) fn survey(text: &str, notation: TextbookNotation) -> Survey {
    if text.len() > limits::MAX_TEXTBOOK_BYTES {
        return Survey::default();
    }
    let mut scanned = scan_past_errors(text, notation, &mut Vec::new());
    if notation == TextbookNotation::Bnf && !scanned.rules.is_empty() {
        habits::interpret(text, &mut scanned.rules, &mut Vec::new());
    }
    let rules = scanned.rules.iter().map(|tokens| rule(text, tokens, notation)).collect();
    Survey { rules, comments: scanned.comments }
}

fn rule(text: &str, tokens: &RuleTokens, notation: TextbookNotation) -> SurveyedRule {
    let mut uses = words(&tokens.left);
    let left = uses.pop_if(|_| tokens.left.len() == 1);
    match parse::rule(text, tokens, notation, &mut Vec::new()) {
        Ok(parsed) => add_symbols(&parsed.alternatives, &mut uses),
        Err(_) => uses.extend(words(&tokens.right)),
    }
    let all = tokens.left.iter().chain(&tokens.right);
    SurveyedRule { left, uses, loc: all.fold(tokens.arrow, |loc, token| loc.to(token.loc)) }
}

fn words(tokens: &[Token]) -> Vec<(String, Loc)> {
    let word = |token: &Token| match &token.kind {
        TokenKind::Word(word) if !EMPTY.contains(&word.as_str()) => Some((word.clone(), token.loc)),
        _ => None,
    };
    tokens.iter().filter_map(word).collect()
}

fn add_symbols(alternatives: &[Alternative], symbols: &mut Vec<(String, Loc)>) {
    for element in alternatives.iter().flat_map(|alternative| &alternative.elements) {
        match element {
            Element::Symbol(name, loc) => symbols.push((name.clone(), *loc)),
            Element::Group(group) => add_symbols(&group.alternatives, symbols),
            Element::Output(_) => {}
        }
    }
}
