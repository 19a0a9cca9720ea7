//! Marks that some authors use as notation, and others as terminals. Only the file as a whole tells
//! which. Where it is plain they are read as meant, and otherwise they get a warning.

use super::parse::EMPTY;
use super::scan::{RuleTokens, Token, TokenKind};
use grammar_core::{Diagnostic, Loc};
use std::collections::HashSet;

pub(super) fn interpret(text: &str, rules: &mut [RuleTokens], warnings: &mut Vec<Diagnostic>) {
    slash_comments(text, rules, warnings);
    for mark in ['.', ';'] {
        terminators(mark, rules, warnings);
    }
    slashes_for_bars(rules, warnings);
    words_for_empty(rules, warnings);
    lost_tails(text, rules, warnings);
}

fn word(token: &Token) -> Option<&str> {
    if let TokenKind::Word(word) = &token.kind { Some(word) } else { None }
}

fn is_bar(token: &Token) -> bool {
    token.kind == TokenKind::Bar
}

fn right_sides(rules: &[RuleTokens]) -> impl Iterator<Item = &Token> {
    rules.iter().flat_map(|rule| &rule.right)
}

fn left_sides(rules: &[RuleTokens]) -> HashSet<String> {
    rules.iter().flat_map(|rule| &rule.left).filter_map(word).map(String::from).collect()
}

fn symbols(rules: &[RuleTokens]) -> HashSet<String> {
    right_sides(rules).filter_map(word).map(String::from).chain(left_sides(rules)).collect()
}

fn read_as_terminal(loc: Loc, mark: &str, otherwise: &str) -> Diagnostic {
    Diagnostic::warning(loc, format!("`{mark}` is read as a terminal"))
        .with_help(format!("{otherwise}; if it is a terminal, write `\"{mark}\"`"))
}

/// `// note` is a comment if it has a word of prose, and no `|`. In `E // T` it is an operator.
fn slash_comments(text: &str, rules: &mut [RuleTokens], warnings: &mut Vec<Diagnostic>) {
    let opens = |token: &Token| word(token).is_some_and(|word| word.starts_with("//"));
    let same_line = |a: &Token, b: &Token| !text[a.loc.to(b.loc).range()].contains('\n');
    let mut known = left_sides(rules);
    for line in rules.iter().flat_map(|rule| rule.right.chunk_by(same_line)) {
        known.extend(
            line.iter().take_while(|token| !opens(token)).filter_map(word).map(String::from),
        );
    }
    let is_prose =
        |word: &str| word.matches(char::is_alphabetic).count() > 2 && !known.contains(word);
    for rule in rules {
        let mut kept = Vec::new();
        for line in rule.right.chunk_by(same_line) {
            let (before, tail) = line.split_at(line.iter().position(opens).unwrap_or(line.len()));
            kept.extend_from_slice(before);
            if tail.iter().any(is_bar) || !tail.iter().filter_map(word).any(is_prose) {
                kept.extend_from_slice(tail);
                warnings.extend(tail.first().map(|first| {
                    read_as_terminal(
                        first.loc,
                        &text[first.loc.range()],
                        "a comment begins with `#`",
                    )
                }));
            }
        }
        rule.right = kept;
    }
}

/// A `mark` that ends each of several rules, and stands nowhere else, only ends them.
fn terminators(mark: char, rules: &mut [RuleTokens], warnings: &mut Vec<Diagnostic>) {
    // In `...` and `;;` it is part of a longer terminal.
    let has_mark = |token: &Token| {
        word(token)
            .and_then(|word| word.strip_suffix(mark))
            .is_some_and(|rest| !rest.ends_with(mark))
    };
    if !rules.iter().all(|rule| rule.right.last().is_some_and(has_mark)) {
        return;
    }
    let mut alternatives = rules.iter().flat_map(|rule| rule.right.split(is_bar));
    let ends_each_alternative = alternatives.all(|symbols| symbols.last().is_some_and(has_mark));
    let is_only_last = right_sides(rules).filter(|token| has_mark(token)).count() == rules.len();
    if is_only_last && left_sides(rules).len() > 1 {
        for rule in rules {
            let Some(Token { kind: TokenKind::Word(mut word), loc }) = rule.right.pop() else {
                continue;
            };
            word.pop();
            let loc = Loc { end: loc.end - 1, ..loc };
            rule.right
                .extend((!word.is_empty()).then_some(Token { kind: TokenKind::Word(word), loc }));
        }
    } else if !ends_each_alternative && let Some(last) = rules[0].right.last() {
        let otherwise = "if it only ends each rule, remove it there";
        warnings.push(read_as_terminal(last.loc, &mark.to_string(), otherwise));
    }
}

/// In a file with no `|`, a `/` beside an `ε` shows that `/` separates alternatives.
fn slashes_for_bars(rules: &mut [RuleTokens], warnings: &mut Vec<Diagnostic>) {
    let is_slash = |token: &Token| word(token) == Some("/");
    let is_empty = |token: &Token| word(token).is_some_and(|word| EMPTY.contains(&word));
    let mut pairs = rules.iter().flat_map(|rule| rule.right.windows(2));
    let beside_empty = pairs.find(|pair| pair.iter().any(is_slash) && pair.iter().any(is_empty));
    let beside_empty = beside_empty.and_then(|pair| pair.iter().find(|token| is_slash(token)));
    let has_bars = right_sides(rules).any(is_bar);
    if beside_empty.is_some() && !has_bars {
        let tokens = rules.iter_mut().flat_map(|rule| &mut rule.right);
        return tokens
            .filter(|token| is_slash(token))
            .for_each(|token| token.kind = TokenKind::Bar);
    }
    let has_no_choice = !has_bars && left_sides(rules).len() == rules.len();
    let suspect =
        beside_empty.or_else(|| right_sides(rules).find(|token| has_no_choice && is_slash(token)));
    let otherwise = "alternatives are separated by `|`";
    warnings.extend(suspect.map(|slash| read_as_terminal(slash.loc, "/", otherwise)));
    for token in right_sides(rules) {
        let Some(joined) = word(token).filter(|word| word.contains('/')) else { continue };
        if joined.split('/').any(|part| EMPTY.contains(&part)) {
            warnings.push(read_as_terminal(token.loc, joined, otherwise));
        }
    }
}

/// `lambda` is the empty string if it has no rule, and is always a whole alternative.
fn words_for_empty(rules: &mut [RuleTokens], warnings: &mut Vec<Diagnostic>) {
    let defined = left_sides(rules);
    for name in ["lambda", "Lambda", "LAMBDA", "\\lambda", "empty"] {
        let is_it = |token: &Token| word(token) == Some(name);
        let alternatives = || rules.iter().flat_map(|rule| rule.right.split(is_bar));
        let alone = alternatives().find(|symbols| matches!(symbols, [only] if is_it(only)));
        let Some(alone) = alone.filter(|_| !defined.contains(name)) else { continue };
        if name == "empty"
            || alternatives().any(|symbols| symbols.len() > 1 && symbols.iter().any(is_it))
        {
            warnings.push(read_as_terminal(alone[0].loc, name, "the empty string is `ε`"));
            continue;
        }
        for token in rules.iter_mut().flat_map(|rule| &mut rule.right).filter(|token| is_it(token))
        {
            token.kind = TokenKind::Word(EMPTY[0].into());
        }
    }
}

/// A `#` comment that is empty, or holds only the grammar's symbols, may be the rest of its rule.
fn lost_tails(text: &str, rules: &[RuleTokens], warnings: &mut Vec<Diagnostic>) {
    let known = symbols(rules);
    for &comment in rules.iter().flat_map(|rule| &rule.comments) {
        let mut words = text[comment.range()][1..].split_whitespace();
        let is_symbol = |word: &str| known.contains(word) || word == "|" || EMPTY.contains(&word);
        // A terminal that stands only in the tail is not known, but is mostly one character.
        let is_short = |word: &str| word.chars().count() == 1;
        let is_tail = words.clone().all(|word| is_symbol(word) || is_short(word))
            && (words.clone().next().is_none() || words.any(is_symbol));
        if is_tail {
            let warning = Diagnostic::warning(
                comment,
                "`#` begins a comment, so this is no part of the rule",
            );
            warnings.push(warning.with_help("if it is a terminal, write `\"#\"`"));
        }
    }
}
