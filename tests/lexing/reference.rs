//! The meaning of a specification, with no automaton: try every rule, and take the best.

use crate::random::extend;
use grammar_core::lexer::{ModeId, Outcome, Pattern, Spec};
use grammar_core::{Token, TokenKind};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::cmp::Reverse;
use std::collections::BTreeSet;

pub struct Reference<'s> {
    spec: &'s Spec,
    /// The expression of each regular rule.
    regexes: Vec<Option<Hir>>,
}

/// Where the matches that start at any of `starts` end.
fn ends(hir: &Hir, text: &str, starts: BTreeSet<usize>) -> BTreeSet<usize> {
    let step = |length: &dyn Fn(&str) -> Option<usize>| {
        starts.iter().filter_map(|&at| Some(at + length(&text[at..])?)).collect()
    };
    match hir.kind() {
        HirKind::Literal(literal) => {
            step(&|rest| rest.as_bytes().starts_with(&literal.0).then_some(literal.0.len()))
        }
        HirKind::Class(Class::Unicode(class)) => step(&|rest| {
            let first = rest.chars().next()?;
            class.iter().any(|r| (r.start()..=r.end()).contains(&first)).then(|| first.len_utf8())
        }),
        HirKind::Capture(group) => ends(&group.sub, text, starts),
        HirKind::Concat(parts) => parts.iter().fold(starts, |at, part| ends(part, text, at)),
        HirKind::Alternation(parts) => {
            parts.iter().flat_map(|part| ends(part, text, starts.clone())).collect()
        }
        HirKind::Repetition(repeat) => {
            let mut all = (0..repeat.min).fold(starts, |at, _| ends(&repeat.sub, text, at));
            let (mut fresh, mut count) = (all.clone(), repeat.min);
            while !fresh.is_empty() && repeat.max != Some(count) {
                fresh = ends(&repeat.sub, text, fresh);
                fresh.retain(|&end| all.insert(end));
                count += 1;
            }
            all
        }
        other => unreachable!("no random pattern has {other:?}"),
    }
}

fn balanced(text: &str, open: &str, close: &str) -> Option<usize> {
    let mut rest = text.strip_prefix(open)?;
    while !rest.starts_with(close) {
        let step = match rest.starts_with(open) {
            true => balanced(rest, open, close)?,
            false => rest.chars().next()?.len_utf8(),
        };
        rest = &rest[step..];
    }
    Some(text.len() - rest.len() + close.len())
}

impl<'s> Reference<'s> {
    pub fn new(spec: &'s Spec) -> Self {
        let regexes = spec.rules.iter().map(|rule| {
            let source = match &rule.pattern {
                Pattern::Literal(text) => regex_syntax::escape(text),
                Pattern::Caseless(text) => format!("(?i){}", regex_syntax::escape(text)),
                Pattern::Regex(source) => source.clone(),
                Pattern::Bytes(_) | Pattern::Nested(..) => return None,
            };
            Some(regex_syntax::parse(&source).unwrap())
        });
        Self { spec, regexes: regexes.collect() }
    }

    /// The winning rule and its length.
    fn best(&self, rest: &str, mode: ModeId) -> Option<(usize, usize)> {
        let mut unclosed_opener = 0;
        let mut matches = Vec::new();
        for (index, rule) in
            self.spec.rules.iter().enumerate().filter(|(_, r)| r.modes.contains(&mode))
        {
            let len = match (&rule.pattern, &self.regexes[index]) {
                (Pattern::Nested(open, close), _) => balanced(rest, open, close).or_else(|| {
                    if rest.starts_with(open) {
                        unclosed_opener = unclosed_opener.max(open.len());
                    }
                    None
                }),
                (_, regex) => ends(regex.as_ref().unwrap(), rest, [0].into()).pop_last(),
            };
            let exact = matches!(rule.pattern, Pattern::Literal(_));
            let literal = rule.pattern.literal().is_some();
            matches.extend(len.map(|len| (len, exact, literal, Reverse(index))));
        }
        let (len, _, _, Reverse(index)) = matches.into_iter().max()?;
        (len > unclosed_opener).then_some((index, len))
    }

    pub fn pieces(&self, text: &str) -> Vec<Token> {
        let (mut pieces, mut modes, mut start) = (Vec::new(), vec![ModeId::MAIN], 0);
        while let Some(first) = text[start..].chars().next() {
            let rest = &text[start..];
            let found = self.best(rest, *modes.last().unwrap()).and_then(|(index, mut len)| {
                let rule = &self.spec.rules[index];
                if rule.extend.is_some() {
                    len += extend(&rest[..len], &rest[len..])?;
                }
                rest.get(..len)?;
                if rule.pop && (modes.len() > 1 || rule.push.is_some()) {
                    modes.pop();
                }
                modes.extend(rule.push);
                Some((
                    if let Outcome::Token(id) = rule.outcome { id.into() } else { TokenKind::SKIP },
                    len,
                ))
            });
            let (kind, len) = found.unwrap_or((TokenKind::INVALID, first.len_utf8()));
            pieces.push(Token { kind, start, end: start + len });
            start += len;
        }
        pieces
    }
}
