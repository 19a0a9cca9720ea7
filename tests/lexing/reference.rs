//! The meaning of a specification, with no automaton: try every rule, and take the best.

use crate::random::extend;
use grammar_core::lexer::{ModeId, Outcome, Pattern, Rule, Spec};
use grammar_core::{Token, TokenKind};
use regex_automata::nfa::thompson::pikevm::PikeVM;
use regex_automata::{Anchored, Input};
use regex_syntax::hir::{Class, Hir, HirKind};
use std::cmp::Reverse;
use std::collections::BTreeSet;

pub struct Reference<'s> {
    spec: &'s Spec,
    /// The expression of each regular rule.
    regexes: Vec<Option<Regular>>,
    lookaheads: Vec<Vec<Regular>>,
}

enum Regular {
    Longest(Hir),
    /// A pattern with a lazy repetition, in the hands of the `regex` crate's engine.
    Preferred(PikeVM),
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

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repeat) if !repeat.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

impl Regular {
    fn new(pattern: &Pattern) -> Option<Self> {
        let source = match pattern {
            Pattern::Literal(text) => regex_syntax::escape(text),
            Pattern::Caseless(text) => format!("(?i){}", regex_syntax::escape(text)),
            Pattern::Regex(source) => source.clone(),
            Pattern::Bytes(_) | Pattern::Nested(..) => return None,
        };
        let hir = regex_syntax::parse(&source).unwrap();
        Some(if is_lazy(&hir) {
            Self::Preferred(PikeVM::new(&source).unwrap())
        } else {
            Self::Longest(hir)
        })
    }

    /// The length of its match at the start of `text`.
    fn length(&self, text: &str) -> Option<usize> {
        match self {
            Self::Longest(hir) => ends(hir, text, [0].into()).pop_last(),
            Self::Preferred(regex) => {
                let input = Input::new(text).anchored(Anchored::Yes);
                Some(regex.find(&mut regex.create_cache(), input)?.end())
            }
        }
    }
}

impl<'s> Reference<'s> {
    pub fn new(spec: &'s Spec) -> Self {
        let regexes = spec.rules.iter().map(|rule| Regular::new(&rule.pattern)).collect();
        let lookaheads = spec.rules.iter().map(|rule| {
            rule.lookaheads
                .iter()
                .map(|lookahead| Regular::new(&lookahead.pattern).unwrap())
                .collect()
        });
        Self { spec, regexes, lookaheads: lookaheads.collect() }
    }

    /// The winning rule and its length.
    fn best(
        &self,
        rest: &str,
        mode: ModeId,
        admits: &dyn Fn(TokenKind) -> bool,
    ) -> Option<(&Rule, usize)> {
        let mut unclosed_opener = 0;
        let mut matches = Vec::new();
        for (index, rule) in self.spec.rules.iter().enumerate() {
            if !rule.modes.contains(&mode) || rule.is_contextual && !admits(kind_of(rule)) {
                continue;
            }
            let len = match (&rule.pattern, &self.regexes[index]) {
                (Pattern::Nested(open, close), _) => balanced(rest, open, close).or_else(|| {
                    if rest.starts_with(open) {
                        unclosed_opener = unclosed_opener.max(open.len());
                    }
                    None
                }),
                (_, regex) => regex.as_ref().unwrap().length(rest),
            };
            let len = len.filter(|&len| {
                let mut lookaheads = rule.lookaheads.iter().zip(&self.lookaheads[index]);
                lookaheads
                    .all(|(each, regex)| regex.length(&rest[len..]).is_none() == each.is_negated)
            });
            let exact = matches!(rule.pattern, Pattern::Literal(_));
            let literal = rule.pattern.literal().is_some();
            matches
                .extend(len.map(|len| (len, exact, literal, rule.is_contextual, Reverse(index))));
        }
        let (len, .., Reverse(index)) = matches.into_iter().max()?;
        (len > unclosed_opener).then_some((&self.spec.rules[index], len))
    }

    /// The pieces of `text`, where `admits` tells which contextual tokens could come after some pieces.
    pub fn pieces(&self, text: &str, admits: impl Fn(&[Token], TokenKind) -> bool) -> Vec<Token> {
        let (mut pieces, mut modes, mut start) = (Vec::new(), vec![ModeId::MAIN], 0);
        while let Some(first) = text[start..].chars().next() {
            let (rest, mode) = (&text[start..], *modes.last().unwrap());
            let admitted = self.best(rest, mode, &|kind| admits(&pieces, kind));
            let best = admitted.or_else(|| self.best(rest, mode, &|_| true));
            let found = best.and_then(|(rule, mut len)| {
                if rule.extend.is_some() {
                    len += extend(&rest[..len], &rest[len..])?;
                }
                rest.get(..len)?;
                if admitted.is_some() {
                    if rule.pop && (modes.len() > 1 || rule.push.is_some()) {
                        modes.pop();
                    }
                    modes.extend(rule.push);
                }
                Some((kind_of(rule), len))
            });
            let (kind, len) = found.unwrap_or((TokenKind::INVALID, first.len_utf8()));
            pieces.push(Token { kind, start, end: start + len });
            start += len;
        }
        pieces
    }
}

fn kind_of(rule: &Rule) -> TokenKind {
    if let Outcome::Token(id) = rule.outcome { id.into() } else { TokenKind::SKIP }
}
