//! Tries every pattern at every place.

use crate::model::{Grammar, Lexer, Mode, ModeChange, Pattern, TokenId};
use grammar::Span;
use std::cmp::Reverse;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Found {
    Token(TokenId),
    /// A token of the external lexer that the grammar does not have.
    Stranger,
    Invalid,
    End,
}

struct Rule {
    /// `None` for a skip.
    token: Option<TokenId>,
    pattern: Pattern,
    mode: Mode,
    change: Option<ModeChange>,
}

pub struct Rules {
    lexer: Lexer,
    all: Vec<Rule>,
}

pub struct Reader<'a> {
    rules: &'a Rules,
    input: &'a str,
    at: usize,
    pushed: Vec<Mode>,
}

impl Rules {
    pub fn new(grammar: &Grammar) -> Self {
        let skips = grammar.vocabulary.skips.iter().map(|skip| Rule {
            token: None,
            pattern: skip.pattern,
            mode: skip.mode,
            change: None,
        });
        let tokens = grammar.tokens().into_iter().map(|id| Rule {
            token: Some(id),
            pattern: grammar[id].pattern,
            mode: grammar[id].mode,
            change: grammar[id].change,
        });
        Self { lexer: grammar.vocabulary.lexer, all: skips.chain(tokens).collect() }
    }

    pub fn read<'a>(&'a self, input: &'a str) -> Reader<'a> {
        Reader { rules: self, input, at: 0, pushed: Vec::new() }
    }

    /// The rule that wins at the start of `text`, and the length of its match.
    fn longest(&self, mode: Mode, text: &str) -> Option<(&Rule, usize)> {
        let rank = |rule: &Rule| match rule.pattern {
            Pattern::Literal(_) => 0,
            Pattern::Caseless(_) => 1,
            Pattern::Run(..) | Pattern::Nested(..) => 2,
        };
        (self.all.iter().filter(|rule| rule.mode == mode))
            .filter_map(|rule| Some((rule, matched(rule.pattern, text)?)))
            .min_by_key(|&(rule, length)| (Reverse(length), rank(rule)))
    }
}

fn matched(pattern: Pattern, text: &str) -> Option<usize> {
    match pattern {
        Pattern::Literal(literal) => text.starts_with(literal).then_some(literal.len()),
        Pattern::Caseless(literal) => {
            text.get(..literal.len())?.eq_ignore_ascii_case(literal).then_some(literal.len())
        }
        Pattern::Run(first, last) => {
            let rest = text.trim_start_matches(|letter| (first..=last).contains(&letter));
            Some(text.len() - rest.len()).filter(|&length| length > 0)
        }
        Pattern::Nested(open, close) => {
            let (mut rest, mut depth) = (text.strip_prefix(open)?, 1);
            while depth > 0 {
                (rest, depth) = match (rest.strip_prefix(close), rest.strip_prefix(open)) {
                    (Some(after), _) => (after, depth - 1),
                    (_, Some(after)) => (after, depth + 1),
                    _ => (&rest[rest.chars().next()?.len_utf8()..], depth),
                };
            }
            Some(text.len() - rest.len())
        }
    }
}

impl Reader<'_> {
    pub fn next(&mut self) -> (Found, Span) {
        match self.rules.lexer {
            Lexer::Generated => self.by_patterns(),
            Lexer::External => self.by_spaces(),
        }
    }

    fn advance(&mut self, length: usize) -> Span {
        self.at += length;
        Span::from(self.at - length..self.at)
    }

    fn by_patterns(&mut self) -> (Found, Span) {
        while let Some(letter) = self.input[self.at..].chars().next() {
            let mode = self.pushed.last().copied().unwrap_or(Mode::Main);
            let Some((rule, length)) = self.rules.longest(mode, &self.input[self.at..]) else {
                return (Found::Invalid, self.advance(letter.len_utf8()));
            };
            match rule.change {
                Some(ModeChange::Push(mode)) => self.pushed.push(mode),
                Some(ModeChange::Pop) => _ = self.pushed.pop(),
                None => {}
            }
            let span = self.advance(length);
            if let Some(token) = rule.token {
                return (Found::Token(token), span);
            }
        }
        (Found::End, self.advance(0))
    }

    fn by_spaces(&mut self) -> (Found, Span) {
        let rest = self.input[self.at..].trim_start_matches(' ');
        let Some(word) = rest.split(' ').next().filter(|word| !word.is_empty()) else {
            return (Found::End, self.advance(0));
        };
        self.at = self.input.len() - rest.len();
        let found = match self.rules.longest(Mode::Main, word) {
            _ if word == "?" => Found::Invalid,
            Some((&Rule { token: Some(token), .. }, length)) if length == word.len() => {
                Found::Token(token)
            }
            _ => Found::Stranger,
        };
        (found, self.advance(word.len()))
    }
}
