//! The items of an alternative, and lists with commas.

use super::code::Form;
use super::printer::{Gap, Printer};
use grammar_syntax::rust::{Delimiter, Token, expression_len, is_single_colon, type_len};

/// What stands between two tokens of a sequence.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Joint {
    Nothing,
    Space,
    /// A space, or the end of a line that is full.
    Break,
}

impl Joint {
    fn between(left: &Token, right: &Token) -> Self {
        let is_among = |token: &Token, puncts: &str| puncts.chars().any(|punct| token.is(punct));
        let is_suffix = is_among(right, "?*+:,<>") || right.group(Delimiter::Bracket).is_some();
        if is_suffix || is_among(left, ":<") || left.is('%') && right.is('%') {
            Self::Nothing
        } else if is_among(left, "@%|,") || is_among(right, "@%") || left.is_word("mut") {
            Self::Space
        } else {
            Self::Break
        }
    }
}

/// What a list with commas holds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Elements {
    /// Code of this form.
    Code(Form),
    /// A name, and then `:` and code of this form, unless the name stands for itself.
    Named(Form),
}

impl Elements {
    pub fn split(self, mut tokens: &[Token]) -> Vec<&[Token]> {
        let mut elements = Vec::new();
        while !tokens.is_empty() {
            let (_, value) = self.name_and_value(tokens);
            let len = match self {
                Self::Named(Form::Type) => type_len(value, &|token| token.is(',')),
                _ => expression_len(value),
            };
            let end = tokens.len() - value.len() + len;
            let end = tokens.get(end).filter(|next| next.is(',')).map_or(tokens.len(), |_| end);
            elements.push(&tokens[..end]);
            tokens = tokens.get(end + 1..).unwrap_or_default();
        }
        elements
    }

    /// The name has its colon.
    fn name_and_value(self, tokens: &[Token]) -> (&[Token], &[Token]) {
        let name = 1 + usize::from(tokens.first().is_some_and(|first| first.is_word("mut")));
        let is_named = matches!(self, Self::Named(_)) && is_single_colon(tokens, name);
        tokens.split_at(if is_named { name + 1 } else { 0 })
    }
}

/// The runs of tokens within which no line may end.
pub(super) fn words(tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    tokens.chunk_by(|left, right| Joint::between(left, right) != Joint::Break)
}

fn is_action_symbol(word: &[Token]) -> bool {
    matches!(word, [block] if block.group(Delimiter::Brace).is_some())
}

impl Printer<'_> {
    /// Writes items, so that `reserve` columns stay free after the last. If they do not fit one
    /// line, each line is filled, or ends with an action symbol.
    pub fn sequence(&mut self, tokens: &[Token], reserve: usize) {
        let Some(first) = tokens.first() else { return };
        self.reach(first.loc.start);
        if !self.is_flat && self.attempt(reserve, |this| this.sequence(tokens, reserve)) {
            return;
        }
        let words: Vec<_> = words(tokens).collect();
        for (index, word) in words.iter().enumerate() {
            let reserve = if index + 1 == words.len() { reserve } else { 0 };
            if index > 0 {
                self.gap(Gap::Space);
                let ends_line = is_action_symbol(words[index - 1]) && !word[0].is('|');
                let stays =
                    self.is_flat || is_action_symbol(word) && !ends_line && self.has_room(2);
                if !stays && !ends_line && self.attempt(reserve, |this| this.word(word, reserve)) {
                    continue;
                } else if !stays {
                    self.gap(Gap::Line(self.hang));
                }
            }
            self.word(word, reserve);
        }
    }

    /// Writes tokens between which no line may end.
    fn word(&mut self, tokens: &[Token], reserve: usize) {
        for (at, token) in tokens.iter().enumerate() {
            if at > 0 && Joint::between(&tokens[at - 1], token) == Joint::Space {
                self.gap(Gap::Space);
            }
            let reserve = reserve + tokens.len() - 1 - at;
            if let Some(inner) = token.group(Delimiter::Parenthesis) {
                self.open(token.loc);
                self.sequence(inner, reserve + 1);
                self.close(token.loc);
            } else if token.group(Delimiter::Bracket).is_some() {
                self.list(token, Elements::Code(Form::Expression), reserve);
            } else if token.group(Delimiter::Brace).is_some() {
                self.action_symbol(token, reserve);
            } else {
                self.copy(token.loc);
            }
        }
    }

    /// Writes a list in brackets: on one line, or else with a line for each element.
    pub fn list(&mut self, group: &Token, sort: Elements, reserve: usize) {
        let elements = sort.split(group.inner().unwrap_or_default());
        let is_padded = group.group(Delimiter::Brace).is_some() && !elements.is_empty();
        let padding = if is_padded { Gap::Space } else { Gap::Nothing };
        let flat = |this: &mut Self| {
            this.open(group.loc);
            this.gap(padding);
            for (index, element) in elements.iter().enumerate() {
                if index > 0 {
                    this.write(",");
                    this.gap(Gap::Space);
                }
                this.element(element, sort);
            }
            this.gap(padding);
            this.close(group.loc);
        };
        self.reach(group.loc.start);
        if self.is_flat {
            flat(self);
        } else if !self.attempt(reserve, flat) {
            self.block(group.loc, self.indent(), &elements, |this, element, indent| {
                this.hang = indent + this.style.tab_spaces;
                this.element(element, sort);
                // As in a struct literal, nothing follows `..others`.
                let is_base = sort != Elements::Code(Form::Expression)
                    && element.first().is_some_and(|first| first.is('.'));
                this.write(if is_base { "" } else { "," });
            });
        }
    }

    fn element(&mut self, tokens: &[Token], sort: Elements) {
        let (name, value) = sort.name_and_value(tokens);
        if !name.is_empty() {
            self.word(name, 0);
            self.gap(Gap::Space);
        }
        let (Elements::Code(form) | Elements::Named(form)) = sort;
        self.code(value, form);
    }
}
