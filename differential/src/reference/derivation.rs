//! A parse in terms of the grammar as written.

use super::flat::{GO_ON, STOP};
use crate::model::{Grammar, Item, ItemKind, RuleId};
use grammar::Span;
use std::slice::Iter;

/// What one item read.
#[derive(Debug)]
pub struct Derivation {
    pub span: Span,
    /// Which alternative of a rule, or choice of a group.
    pub choice: usize,
    /// One for each item of that. In a list, elements and separators take turns.
    pub children: Vec<Derivation>,
}

/// From the first token in `parts` to the last. If there is none, it is empty and stands at `before`.
pub fn span_of(parts: &[Derivation], before: usize) -> Span {
    let mut read = parts.iter().map(|part| part.span).filter(|span| span.start < span.end);
    let first = read.next().unwrap_or(Span::from(before..before));
    Span { start: first.start, end: read.next_back().unwrap_or(first).end }
}

pub fn derive(grammar: &Grammar, entry: RuleId, choices: &[usize], tokens: &[Span]) -> Derivation {
    let mut walk = Walk { grammar, choices: choices.iter(), tokens: tokens.iter(), last_end: 0 };
    walk.item(&Item::call(entry, None))
}

struct Walk<'a> {
    grammar: &'a Grammar,
    choices: Iter<'a, usize>,
    tokens: Iter<'a, Span>,
    last_end: usize,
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
            ItemKind::Token(_) => {
                let span = *self.tokens.next().expect("the parse read this token");
                self.last_end = span.end;
                return Derivation { span, choice, children };
            }
            ItemKind::Call(call) => {
                choice = self.choose();
                children = self.sequence(&self.grammar[call.rule].alternatives[choice].items);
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
        Derivation { span: span_of(&children, before), choice, children }
    }
}
