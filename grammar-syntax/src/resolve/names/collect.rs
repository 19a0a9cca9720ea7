//! The walk over a definition that finds its declarations and resolves its references.

use super::{Declaration, DeclarationId, DeclarationKind, MAIN_MODE, Meaning, Names, Reference};
use crate::ast::{
    self, ActionCode, Alternative, Atom, AtomKind, Definition, Item, ItemKind, Rule, TokenItem,
};
use crate::resolve::computed::{Computed, Source, computed};
use crate::resolve::tokens::text_pattern;
use crate::rust::types::unqualified_names;
use crate::rust::uses::Let;
use crate::rust::{Name, Token, leaf_names};
use grammar_core::Loc;
use std::collections::BTreeMap;
use std::rc::Rc;

type ByName = BTreeMap<Rc<str>, DeclarationId>;

#[derive(Default)]
struct Collector {
    names: Names,
    has_error_token: bool,
    is_external: bool,
    modes: ByName,
    /// The names on precedence lines that are not tokens.
    levels: BTreeMap<AtomKind, DeclarationId>,
    /// Those of the current rule.
    parameters: ByName,
    /// The attributes in scope.
    scope: ByName,
    /// The bindings at or to the right of the current item, which only an argument can name.
    ahead: Vec<DeclarationId>,
    /// Each `#[prec]`, which is resolved once all tokens are known.
    precs: Vec<Atom>,
}

pub(super) fn names(definition: &Definition) -> Names {
    let parts: Vec<&Definition> =
        [definition].into_iter().chain(definition.salvaged.as_deref()).collect();
    let mut collector = Collector {
        has_error_token: definition.header.options.repairs(),
        is_external: definition.token_type.is_some(),
        ..Collector::default()
    };
    collector.declare_items(definition);
    collector.names.sound_items = collector.names.declarations.len();
    if let Some(salvaged) = &definition.salvaged {
        collector.declare_items(salvaged);
    }
    for part in &parts {
        part.tokens.iter().for_each(|token| collector.token(token));
        part.rules.iter().for_each(|rule| collector.rule(rule));
    }
    for part in &parts {
        collector.disambiguation(part);
    }
    for atom in std::mem::take(&mut collector.precs) {
        let target = collector.token_or_level(&atom.kind);
        collector.refer_to_atom(&atom, target);
    }
    let mut names = collector.names;
    names.references.sort_by_key(|reference| reference.loc);
    names
}

impl Collector {
    fn declare(&mut self, name: Rc<str>, loc: Loc, kind: DeclarationKind) -> DeclarationId {
        self.names.declarations.push(Declaration { name, kind, loc, meaning: None });
        DeclarationId::new(self.names.declarations.len() - 1)
    }

    fn declare_symbol(&mut self, atom: &Atom, kind: DeclarationKind) -> DeclarationId {
        let id = self.declare(atom.kind.to_string().into(), atom.loc, kind);
        self.names.symbols.entry(atom.kind.clone()).or_insert(id);
        id
    }

    fn bind(&mut self, name: &Name, kind: DeclarationKind) -> DeclarationId {
        let id = self.declare(name.text.clone(), name.loc, kind);
        self.scope.insert(name.text.clone(), id);
        id
    }

    fn refer(&mut self, name: &Name, target: Option<DeclarationId>) {
        self.names.references.push(Reference { name: name.text.clone(), loc: name.loc, target });
    }

    fn refer_to_atom(&mut self, atom: &Atom, target: Option<DeclarationId>) {
        self.refer(&Name { text: atom.kind.to_string().into(), loc: atom.loc }, target);
    }

    fn symbol(&self, atom: &AtomKind) -> Option<DeclarationId> {
        self.names.symbols.get(atom).copied()
    }

    fn parameter(&self, atom: &AtomKind) -> Option<DeclarationId> {
        let AtomKind::Name(name) = atom else { return None };
        self.parameters.get(name.as_str()).copied()
    }

    fn token_or_level(&self, atom: &AtomKind) -> Option<DeclarationId> {
        let token = self.symbol(atom).filter(|&id| self.names[id].kind == DeclarationKind::Token);
        token.or_else(|| self.levels.get(atom).copied())
    }

    /// Declares what may be used before the line that defines it.
    fn declare_items(&mut self, definition: &Definition) {
        for mode in definition.modes.iter().map(|mode| &mode.name) {
            // A mode may have several blocks, and the first declares it.
            if let Some(&first) = self.modes.get(&mode.text) {
                self.refer(mode, Some(first));
            } else {
                let id = self.declare(mode.text.clone(), mode.loc, DeclarationKind::Mode);
                self.modes.insert(mode.text.clone(), id);
            }
        }
        for item in &definition.tokens {
            let Some(name) = &item.name else { continue };
            // A token whose line goes wrong only at its end is also among the sound items.
            if self.symbol(&name.kind).is_some_and(|id| self.names[id].loc == name.loc) {
                continue;
            }
            let id = self.declare_symbol(name, DeclarationKind::Token);
            // After `token Plus = "+";` a rule may write either.
            let is_in_main =
                item.modes().is_empty() || item.modes().iter().any(|mode| &*mode.text == MAIN_MODE);
            if is_in_main
                && item.attributes.extend.is_none()
                && let Some(alias) = text_pattern(&item.pattern)
                    .ok()
                    .and_then(|text| text.atom.map(|atom| atom.kind))
            {
                self.names.symbols.entry(alias).or_insert(id);
            }
        }
        for name in definition.indent.iter().flat_map(|indent| &indent.names) {
            self.declare_symbol(&Atom::named(name), DeclarationKind::Token);
        }
        for (index, rule) in definition.rules.iter().enumerate() {
            let id = self.declare_symbol(&Atom::named(&rule.name), DeclarationKind::Rule);
            if !definition.is_salvage {
                self.names.declarations[id.index()].meaning = Some(Meaning::Rule(index));
            }
        }
    }

    fn disambiguation(&mut self, definition: &Definition) {
        for atom in definition.precedence.iter().flat_map(|line| &line.atoms) {
            match self.token_or_level(&atom.kind) {
                Some(known) => self.refer_to_atom(atom, Some(known)),
                None => {
                    let name = atom.kind.to_string().into();
                    let id = self.declare(name, atom.loc, DeclarationKind::Precedence);
                    self.levels.insert(atom.kind.clone(), id);
                }
            }
        }
        let brackets = definition.indent.iter().flat_map(|indent| indent.outside.as_flattened());
        for atom in definition.greedy.iter().chain(brackets) {
            self.refer_to_atom(atom, self.symbol(&atom.kind));
        }
        let mut last_fallback = None;
        for soft in &definition.soft {
            self.refer_to_atom(&soft.keyword, self.symbol(&soft.keyword.kind));
            // The keywords of one line share their fallback.
            if last_fallback.replace(soft.fallback.loc) != Some(soft.fallback.loc) {
                self.refer(&soft.fallback, self.symbol(&Atom::named(&soft.fallback).kind));
            }
        }
    }

    fn token(&mut self, item: &TokenItem) {
        for mode in item.attributes.modes.iter().chain(item.attributes.entered_mode()) {
            let target = self.modes.get(&mode.text).copied();
            if target.is_some() || &*mode.text != MAIN_MODE {
                self.refer(mode, target);
            }
        }
        let computed = computed(&item.pattern).ok().flatten().filter(|_| !self.is_external);
        let mut code = Vec::from_iter(&item.conversion);
        if let Some(Computed { source: Source::Guard { base, condition }, .. }) = &computed {
            self.refer_to_atom(base, self.symbol(&base.kind));
            code.push(condition);
        }
        if code.is_empty() {
            return;
        }
        (self.scope, self.parameters) = (ByName::new(), ByName::new());
        let bindings = match (text_pattern(&item.pattern), &computed) {
            (Ok(text), _) => Vec::from_iter(text.binding),
            (Err(_), Some(computed)) => Vec::from_iter(computed.binding.clone()),
            (Err(_), None) => leaf_names(
                item.pattern.tokens.split(|token| token.is_word("if")).next().unwrap_or_default(),
            ),
        };
        for name in bindings.iter().filter(|name| !name.text.starts_with(char::is_uppercase)) {
            self.bind(&Name::of_variable(&name.text, name.loc), DeclarationKind::Binding);
        }
        code.into_iter().for_each(|code| self.code(code, &[]));
    }

    fn rule(&mut self, rule: &Rule) {
        (self.scope, self.parameters) = (ByName::new(), ByName::new());
        for (index, name) in rule.parameters.iter().enumerate() {
            let id = self.declare(name.text.clone(), name.loc, DeclarationKind::Parameter);
            self.names.declarations[id.index()].meaning = Some(Meaning::Parameter(index));
            self.parameters.entry(name.text.clone()).or_insert(id);
        }
        for inherited in &rule.inherited {
            self.bind(&inherited.name, DeclarationKind::Inherited);
        }
        rule.types().for_each(|ty| self.parameters_as_types(&ty.tokens));
        let inherited = self.scope.clone();
        for alternative in &rule.alternatives {
            self.scope.clone_from(&inherited);
            self.alternative(alternative);
        }
    }

    fn alternative(&mut self, alternative: &Alternative) {
        if let Some(atom) = &alternative.prec {
            match self.parameter(&atom.kind) {
                Some(parameter) => self.refer_to_atom(atom, Some(parameter)),
                None => self.precs.push(atom.clone()),
            }
        }
        self.ahead.clear();
        for name in alternative.items.iter().flat_map(bindings) {
            let id = self.declare(name.text.clone(), name.loc, DeclarationKind::Binding);
            self.ahead.push(id);
        }
        for item in &alternative.items {
            self.item(item);
            for id in self.ahead.drain(..bindings(item).len()) {
                self.scope.insert(self.names[id].name.clone(), id);
            }
        }
        if let Some(action) = &alternative.action {
            self.code(action, &[]);
        }
        if let Some(action) = &alternative.fields {
            action.fields.iter().for_each(|field| self.code(&field.value, &[]));
            if let Some(base) = &action.base {
                self.refer(base, self.scope.get(&base.text).copied());
            }
        }
    }

    fn item(&mut self, item: &Item<ast::Reference>) {
        match &item.kind {
            ItemKind::Leaf(reference) => self.leaf(reference),
            ItemKind::Action(code) => self.code(code, &[]),
            ItemKind::Group(choices) => {
                for items in choices {
                    // A `let` is seen to the end of its choice.
                    let outer = self.scope.clone();
                    items.iter().for_each(|item| self.item(item));
                    self.scope = outer;
                }
            }
            _ => item.children().into_iter().for_each(|child| self.item(child)),
        }
    }

    fn leaf(&mut self, reference: &ast::Reference) {
        let atom = &reference.atom;
        match (self.parameter(&atom.kind).or_else(|| self.symbol(&atom.kind)), &atom.kind) {
            (None, AtomKind::Name(name)) if name == "error" && self.has_error_token => {}
            (target @ Some(_), _) | (target, AtomKind::Name(_)) => self.refer_to_atom(atom, target),
            (None, _) => _ = self.declare_symbol(atom, DeclarationKind::Token),
        }
        reference.parameters.iter().for_each(|parameter| self.item(parameter));
        for argument in reference.arguments.iter().flatten() {
            self.code(argument, &self.ahead.clone());
        }
    }

    /// Resolves the names in `code`, in the scope or else in `ahead`, and declares its `let`s.
    fn code(&mut self, code: &ActionCode, ahead: &[DeclarationId]) {
        self.parameters_as_types(&code.tokens);
        let mut lets = BTreeMap::new();
        for declaration in &code.uses.lets {
            let names = match declaration {
                Let::Typed { pattern, .. } => pattern.names(),
                Let::Untyped(name) => vec![name],
                Let::InMacro(_) => continue,
            };
            for name in names {
                lets.insert(
                    name.loc,
                    self.declare(name.text.clone(), name.loc, DeclarationKind::Binding),
                );
            }
        }
        for mention in &code.uses.mentions {
            let text = &mention.name.text;
            let to_the_right = || ahead.iter().find(|&&id| self.names[id].name == *text);
            let target = match mention.bound_at {
                Some(loc) => lets.get(&loc),
                None => self.scope.get(text).or_else(to_the_right),
            };
            if let Some(&target) = target {
                self.refer(&mention.name, Some(target));
            }
        }
        for id in lets.into_values() {
            self.scope.insert(self.names[id].name.clone(), id);
        }
    }

    fn parameters_as_types(&mut self, tokens: &[Token]) {
        if self.parameters.is_empty() {
            return;
        }
        let mut candidates = Vec::new();
        unqualified_names(tokens, &mut candidates);
        for name in candidates {
            if let Some(&parameter) = self.parameters.get(&name.text) {
                self.refer(&name, Some(parameter));
            }
        }
    }
}

/// The names that an item gives its span and its value.
fn bindings(item: &Item<ast::Reference>) -> Vec<&Name> {
    item.span_binding
        .iter()
        .chain(item.binding.iter().flat_map(|pattern| pattern.names()))
        .collect()
}
