//! Rules and their alternatives.

use super::code::Form;
use super::printer::{Gap, Printer};
use super::sequence::{Elements, words};
use grammar_syntax::concrete::{Alternative, Item};
use grammar_syntax::rust::{Delimiter, Token, find_operator};

/// The width of ` => {`.
const ACTION_OPENING: usize = 5;

/// What a rule's actions give.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Yield {
    Value,
    NamedAttributes,
}

impl Printer<'_> {
    /// A rule has one line if it fits there, and has one alternative or only lone items.
    pub fn rule(&mut self, rule: &Item<'_>, alternatives: &[Alternative<'_>], indent: usize) {
        let Item { head, body: Some(body), .. } = *rule else { return };
        let (name, value_type) = head.split_at(find_operator(head, "->").unwrap_or(head.len()));
        let gives =
            if rule.named_attributes().is_some() { Yield::NamedAttributes } else { Yield::Value };
        if !self.attempt(2, |this| this.head(name, value_type, gives)) {
            self.head(name, value_type, gives);
        }
        self.gap(Gap::Space);
        let one_line = |this: &mut Self| {
            this.open(body.loc);
            for (index, alternative) in alternatives.iter().enumerate() {
                this.write(if index > 0 { "," } else { "" });
                this.gap(Gap::Space);
                this.alternative(alternative, gives);
            }
            this.gap(Gap::Space);
            this.close(body.loc);
        };
        let is_simple = alternatives.len() == 1 || alternatives.iter().all(is_one_item);
        if !(is_simple && !alternatives.is_empty() && self.attempt(0, one_line)) {
            self.block(body.loc, indent, alternatives, |this, alternative, indent| {
                this.hang = indent + this.style.tab_spaces;
                let ends_in_block = this.alternative(alternative, gives);
                this.write(if ends_in_block { "" } else { "," });
            });
        }
    }

    fn head(&mut self, name: &[Token], value_type: &[Token], gives: Yield) {
        let inherited = name.last().filter(|last| last.group(Delimiter::Bracket).is_some());
        let name = &name[..name.len() - inherited.iter().len()];
        let parameters = name.iter().position(|token| token.is('<')).unwrap_or(name.len());
        self.words(&name[..parameters]);
        self.sequence(&name[parameters..], 0);
        if let Some(list) = inherited {
            // As a function's parameters do, they get lines of their own if the head is too long.
            // Named attributes get theirs first.
            let reserve =
                if gives == Yield::NamedAttributes { ACTION_OPENING } else { self.style.max_width };
            self.list(list, Elements::Named(Form::Type), reserve);
        }
        self.value_type(value_type);
    }

    /// Tells whether it ends in a block, and so needs no comma.
    fn alternative(&mut self, alternative: &Alternative<'_>, gives: Yield) -> bool {
        let Alternative { attributes, items, action, loc } = *alternative;
        self.reach(loc.start);
        let indent = self.indent();
        for attribute in attributes.chunks_exact(2) {
            self.attribute(&attribute[0], &attribute[1]);
            let is_doc_comment = attribute[0].loc == attribute[1].loc;
            self.gap(if is_doc_comment { Gap::Line(indent) } else { Gap::Space });
        }
        self.sequence(items, if action.is_empty() { 1 } else { ACTION_OPENING });
        if !items.is_empty() && !action.is_empty() {
            self.gap(Gap::Space);
        }
        match action {
            [] => false,
            [first, second, named]
                if gives == Yield::NamedAttributes && named.group(Delimiter::Brace).is_some() =>
            {
                self.copy(first.loc.to(second.loc));
                self.gap(Gap::Space);
                self.list(named, Elements::Named(Form::Expression), 1);
                false
            }
            _ => self.action(action, 1),
        }
    }
}

fn is_one_item(alternative: &Alternative<'_>) -> bool {
    alternative.attributes.is_empty()
        && alternative.action.is_empty()
        && words(alternative.items).count() == 1
}
