//! A parse in terms of the grammar as written.

use super::flat::{GO_ON, STOP};
use crate::model::{Grammar, Item, ItemKind, RuleId};
use grammar::Span;
use std::slice::Iter;

/// What one item read.
#[derive(Debug)]
pub struct Derivation {
    pub reach: Reach,
    /// If it is a token.
    pub token: Option<Span>,
    /// Which alternative of a rule, or choice of a group.
    pub choice: usize,
    /// One for each item of that. In a list, elements and separators take turns.
    pub children: Vec<Derivation>,
}

/// Where some tokens are.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// The start of the first, if there is one.
    first: Option<usize>,
    /// The end of the last so far in the input that is part of a span.
    pub end: usize,
}

impl Reach {
    /// That of `parts`, which come after a token that ends at `before`.
    pub fn of(parts: &[Derivation], before: usize) -> Self {
        parts.iter().fold(Self { first: None, end: before }, |so_far, part| so_far.then(part.reach))
    }

    pub fn then(self, next: Self) -> Self {
        Self { first: self.first.or(next.first), end: next.end }
    }

    /// With no token, it is empty and stands at the end of the token before.
    pub fn span(self) -> Span {
        Span { start: self.first.map_or(self.end, |first| first.min(self.end)), end: self.end }
    }
}

/// Gives the derivation, and how often it uses an alternative with `#[prefer]`.
pub fn derive(
    grammar: &Grammar,
    entry: RuleId,
    choices: &[usize],
    tokens: &[Span],
) -> (Derivation, usize) {
    let mut walk = Walk {
        grammar,
        choices: choices.iter(),
        tokens: tokens.iter(),
        last_end: 0,
        preference: 0,
    };
    (walk.item(&Item::call(entry, None)), walk.preference)
}

struct Walk<'a> {
    grammar: &'a Grammar,
    choices: Iter<'a, usize>,
    tokens: Iter<'a, Span>,
    last_end: usize,
    preference: usize,
}

impl Walk<'_> {
    fn choose(&mut self) -> usize {
        *self.choices.next().expect("the parse made this choice")
    }

    fn sequence(&mut self, items: &[Item]) -> Vec<Derivation> {
        items.iter().map(|item| self.item(item)).collect()
    }

    fn item(&mut self, item: &Item) -> Derivation {
        let (before, mut choice, mut children) = (self.last_end, 0, Vec::new());
        match &item.kind {
            ItemKind::Token(id) => {
                let token = *self.tokens.next().expect("the parse read this token");
                if !self.grammar[*id].is_hollow() {
                    self.last_end = token.end;
                }
                let reach = Reach { first: Some(token.start), end: self.last_end };
                return Derivation { reach, token: Some(token), choice, children };
            }
            ItemKind::Call(call) => {
                choice = self.choose();
                let alternative = &self.grammar[call.rule].alternatives[choice];
                self.preference += usize::from(alternative.is_preferred);
                children = self.sequence(&alternative.items);
            }
            ItemKind::Group(choices) => {
                choice = self.choose();
                children = self.sequence(&choices[choice]);
            }
            ItemKind::Optional(inner) => {
                children.extend((self.choose() == GO_ON).then(|| self.item(inner)));
            }
            ItemKind::List(list) => loop {
                let next = self.choose();
                if next != STOP && !children.is_empty() {
                    children.extend(self.sequence(list.separator.as_slice()));
                }
                if next != GO_ON {
                    break;
                }
                children.push(self.item(&list.element));
            },
            ItemKind::Action(..) | ItemKind::Error | ItemKind::Parameter => {}
        }
        Derivation { reach: Reach::of(&children, before), token: None, choice, children }
    }
}
