//! The items of a grammar, other than its rules.

use super::code::Form;
use super::printer::{Gap, Printer};
use super::sequence::Elements;
use grammar_syntax::concrete::{self, Call, Item, ItemKind};
use grammar_syntax::rust::{Delimiter, Token, find_operator, is_single_colon, loc_of, type_len};

/// A `token`, `skip`, `pattern` or `type` line: `token Name -> Type = pattern => action`.
struct Definition<'a> {
    /// The keyword and the name.
    left: &'a [Token],
    /// With its arrow.
    value_type: &'a [Token],
    equals: Option<&'a Token>,
    right: &'a [Token],
    /// That of the right side.
    form: Form,
    /// With its arrow.
    action: &'a [Token],
}

impl<'a> Definition<'a> {
    fn new(keyword: &str, head: &'a [Token]) -> Self {
        let (head, action) = head.split_at(find_operator(head, "=>").unwrap_or(head.len()));
        let (left, rest) = head.split_at(head.len().min(if keyword == "skip" { 1 } else { 2 }));
        let typed = (keyword == "token" && find_operator(rest, "->") == Some(0))
            .then(|| 2 + type_len(&rest[2..], &|token| token.is('=')));
        let (value_type, rest) = rest.split_at(typed.unwrap_or(0));
        let equals = rest.first().filter(|first| first.is('='));
        let form = if keyword == "type" { Form::Type } else { Form::Pattern };
        Self { left, value_type, equals, right: &rest[equals.iter().len()..], form, action }
    }
}

impl Printer<'_> {
    pub fn file(&mut self, items: &[Item<'_>]) {
        self.gap(Gap::Line(0));
        for item in items {
            self.item(item, 0);
            self.gap(Gap::Paragraph(0));
        }
        self.hang = 0;
        self.end_file();
    }

    pub fn macro_call(&mut self, call: &Call<'_>) {
        let outer = self.style.indent_at(self.text, call.body.range().start);
        self.base = outer + self.style.tab_spaces;
        self.block(call.body, outer, &concrete::macro_items(call.tokens), Self::item);
    }

    fn item(&mut self, item: &Item<'_>, indent: usize) {
        self.hang = indent + self.style.tab_spaces;
        for attribute in item.attributes.chunks_exact(2) {
            self.attribute(&attribute[0], &attribute[1]);
            self.gap(Gap::Line(indent));
        }
        let Some(first) = item.head.first() else { return };
        self.reach(first.loc.start);
        match (&item.kind, item.body) {
            (ItemKind::Rule(alternatives), _) => return self.rule(item, alternatives, indent),
            (ItemKind::Mode(items), Some(body)) => {
                self.words(item.head);
                self.gap(Gap::Space);
                return self.block(body.loc, indent, items, Self::item);
            }
            (ItemKind::Header, _) if first.is_word("impl") => self.code(item.head, Form::Impl),
            (ItemKind::Header, _) => self.words(item.head),
            (ItemKind::Declaration(keyword @ ("token" | "skip" | "pattern" | "type")), _) => {
                self.definition(&Definition::new(keyword, item.head));
            }
            _ => self.sequence(item.head, 1),
        }
        self.write(";");
    }

    pub fn attribute(&mut self, hash: &Token, brackets: &Token) {
        self.copy(hash.loc);
        // The two tokens of a doc comment have one place.
        if hash.loc == brackets.loc {
            return;
        }
        self.open(brackets.loc);
        let arguments = Elements::Code(Form::Argument);
        match brackets.inner().unwrap_or_default() {
            [name, list] if list.group(Delimiter::Parenthesis).is_some() => {
                let inner = list.inner().unwrap_or_default();
                self.copy(name.loc);
                // Some attributes of one argument take no comma after it.
                if arguments.split(inner).len() > 1 || name.is_word("parser") {
                    self.list(list, arguments, 1);
                } else {
                    self.open(list.loc);
                    self.code(inner, Form::Argument);
                    self.close(list.loc);
                }
            }
            other => self.code(other, Form::Argument),
        }
        self.close(brackets.loc);
    }

    /// Writes keywords and names, after any visibility.
    pub fn words(&mut self, tokens: &[Token]) {
        for (at, token) in tokens.iter().enumerate() {
            if let Some(scope) = token.inner() {
                self.open(token.loc);
                self.code(scope, Form::Argument);
                self.close(token.loc);
                continue;
            } else if at > 0 {
                self.gap(Gap::Space);
            }
            self.copy(token.loc);
        }
    }

    /// Writes ` -> Type`, if there are any `tokens`.
    pub fn value_type(&mut self, tokens: &[Token]) {
        let Some((arrow, value_type)) = tokens.split_at_checked(2) else { return };
        self.gap(Gap::Space);
        self.copy(loc_of(arrow).unwrap_or_default());
        self.gap(Gap::Space);
        match value_type {
            [named] if named.group(Delimiter::Brace).is_some() => {
                self.list(named, Elements::Named(Form::Type), 2);
            }
            _ => self.code(value_type, Form::Type),
        }
    }

    /// As for a `let`, the right side has the rest of the line, or else a line of its own if that
    /// is enough.
    fn definition(&mut self, definition: &Definition<'_>) {
        self.words(definition.left);
        self.value_type(definition.value_type);
        if let Some(equals) = definition.equals {
            self.gap(Gap::Space);
            self.copy(equals.loc);
        }
        let Some(first) = definition.right.first() else { return self.right_side(definition) };
        self.gap(Gap::Space);
        let fits = |this: &mut Self| this.attempt(1, |this| this.right_side(definition));
        let fits_next_line = |this: &mut Self| {
            this.gap(Gap::Line(this.hang));
            this.reach(first.loc.start);
            fits(this)
        };
        if !(fits(self) || definition.equals.is_some() && self.try_layout(fits_next_line)) {
            self.right_side(definition);
        }
    }

    fn right_side(&mut self, definition: &Definition<'_>) {
        let is_bound = definition.form == Form::Pattern && is_single_colon(definition.right, 1);
        let (binding, pattern) = definition.right.split_at(if is_bound { 2 } else { 0 });
        binding.iter().for_each(|token| self.copy(token.loc));
        self.code(pattern, definition.form);
        if !definition.action.is_empty() {
            self.gap(Gap::Space);
            self.action(definition.action, 1);
        }
    }
}
