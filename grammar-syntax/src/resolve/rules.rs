//! Resolves the names in rules, and makes an instance of a rule for each choice of its parameters.

use super::names::{DeclarationKind, Meaning, Names};
use super::tokens::Tokens;
use super::tree::{Alternative, Instance, Node, Shape, Symbols, Target};
use crate::ast::{self, Atom, AtomKind, Code, Definition, Item, ItemKind, List, Reference};
use crate::lower::OFFER_DEFERRED;
use crate::rust::Name;
use crate::scheme::Attribute;
use crate::spelling::nearest;
use crate::types::{Elided, Substitutions, TypeId, Types};
use grammar_core::grammar::Precedence;
use grammar_core::{Diagnostic, Loc, NonterminalId, Symbol};
use std::collections::BTreeMap;
use std::rc::Rc;

const MAX_INSTANCES: usize = 5_000;
/// How many items, counted through all nesting, the parameters of one instance may hold.
const MAX_PARAMETER_SIZE: usize = 64;
const MAX_NAME_LENGTH: usize = 2_000;
/// How many tokens the type of a parameter may take to spell.
const MAX_TYPE_SIZE: usize = 2_000;
/// Each guess at a misspelt name reads every other name, so only the first errors get one.
const MAX_GUESSES: usize = 20;

/// The name of each of a rule's parameters, and the item that it stands for.
type Parameters = Vec<(Rc<str>, Node)>;

/// Uses of one rule with parameters of the same shapes are one instance.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct InstanceKey {
    origin: usize,
    parameters: Vec<Option<Shape>>,
}

impl InstanceKey {
    fn new(origin: usize, parameters: &Parameters) -> Self {
        Self { origin, parameters: parameters.iter().map(|(_, node)| Shape::of(node)).collect() }
    }
}

pub(super) struct Resolver<'a> {
    pub definition: &'a Definition,
    pub tokens: Tokens<'a>,
    pub types: &'a mut Types,
    pub diagnostics: Vec<Diagnostic>,
    pub instances: Vec<Instance>,
    names: &'a Names,
    /// The parameters of each instance, until its alternatives are resolved.
    parameters: Vec<Parameters>,
    known_instances: BTreeMap<InstanceKey, NonterminalId>,
    /// Set once a limit is hit, since every instance after that would hit it too.
    is_exhausted: bool,
}

fn size(node: &Node) -> usize {
    1 + node.children().into_iter().map(size).sum::<usize>()
}

fn has_code(node: &Node) -> bool {
    matches!(&node.kind, ItemKind::Action(_))
        || matches!(&node.kind, ItemKind::Leaf(target) if !target.arguments.is_empty())
        || node.children().into_iter().any(has_code)
}

fn count(number: usize, noun: &str) -> String {
    match number {
        0 => format!("no {noun}s"),
        1 => format!("1 {noun}"),
        _ => format!("{number} {noun}s"),
    }
}

impl<'a> Resolver<'a> {
    pub fn run(
        definition: &'a Definition,
        names: &'a Names,
        tokens: Tokens<'a>,
        types: &'a mut Types,
    ) -> Self {
        let mut resolver = Self {
            definition,
            names,
            tokens,
            types,
            diagnostics: Vec::new(),
            instances: Vec::new(),
            parameters: Vec::new(),
            known_instances: BTreeMap::new(),
            is_exhausted: false,
        };
        for (index, rule) in definition.rules.iter().enumerate() {
            resolver.declare(index, rule);
        }
        let mut next = 0;
        while next < resolver.instances.len() {
            let parameters = std::mem::take(&mut resolver.parameters[next]);
            let written = &definition.rules[resolver.instances[next].origin].alternatives;
            let alternatives =
                written.iter().map(|written| resolver.alternative(written, &parameters)).collect();
            resolver.instances[next].alternatives = alternatives;
            next += 1;
        }
        resolver
    }

    fn error(&mut self, loc: Loc, message: String) {
        self.diagnostics.push(Diagnostic::error(loc, message));
    }

    fn symbols(&self) -> Symbols<'_> {
        Symbols { vocabulary: &self.tokens.vocabulary, instances: &self.instances }
    }

    fn declare(&mut self, index: usize, rule: &'a ast::Rule) {
        let name = &*rule.name.text;
        if let Some(first) = self.names.symbol(name).filter(|first| first.loc != rule.name.loc) {
            let error = Diagnostic::error(rule.name.loc, format!("`{name}` is defined twice"));
            return self
                .diagnostics
                .push(error.with_related(first.loc, format!("the other definition of `{name}`")));
        }
        let inherited = rule.inherited.iter().map(|inherited| &inherited.name);
        self.check_distinct(&rule.parameters.iter().chain(inherited).collect::<Vec<_>>());
        self.check_named(rule);
        if rule.parameters.is_empty() {
            self.instantiate(index, name.into(), Vec::new());
        } else if !rule.visibility.is_empty() {
            self.error(
                rule.name.loc,
                "a rule with parameters cannot be `pub`; add a `pub` rule that uses it".into(),
            );
        }
    }

    fn check_distinct(&mut self, names: &[&Name]) {
        for (at, twin) in names.iter().enumerate() {
            if names[..at].iter().any(|earlier| earlier.text == twin.text) {
                self.error(twin.loc, format!("`{}` is declared twice in this rule", twin.text));
            }
        }
    }

    fn check_named(&mut self, rule: &ast::Rule) {
        let names: Vec<_> = rule.named.iter().map(|named| &named.name).collect();
        self.check_distinct(&names);
        let Some(first) = names.first() else { return };
        if !self.definition.header.options.deferred {
            let error =
                Diagnostic::error(first.loc, "named attributes cannot be computed in one pass");
            self.diagnostics.push(error.with_help(OFFER_DEFERRED));
        }
        if !rule.visibility.is_empty() {
            let error = Diagnostic::error(
                rule.name.loc,
                "a `pub` rule has one value, and no named attributes",
            );
            self.diagnostics.push(error.with_help("add a `pub` rule that uses this one"));
        }
    }

    fn instantiate(
        &mut self,
        origin: usize,
        name: String,
        parameters: Parameters,
    ) -> NonterminalId {
        let rule = &self.definition.rules[origin];
        let symbols = Symbols { vocabulary: &self.tokens.vocabulary, instances: &self.instances };
        let types = &mut *self.types;
        let substitutions: Substitutions = parameters
            .iter()
            .map(|(name, node)| (name.clone(), symbols.type_of(node, types)))
            .collect();
        let inherited = rule.inherited.iter().map(|written| {
            let ty = types.written(&written.value_type.tokens, &substitutions, Elided::Borrowed);
            Attribute::named(&written.name, written.mutable, ty)
        });
        let inherited = inherited.collect();
        let result = rule.result.as_ref().map_or(TypeId::UNIT, |code| {
            types.written(&code.tokens, &substitutions, Elided::Input)
        });
        let declared_inherited = rule.inherited.iter().map(|written| {
            types.written_here(&written.value_type.tokens, &substitutions, Elided::Borrowed)
        });
        let declared_inherited = declared_inherited.collect();
        let declared_result = rule.result.as_ref().map_or(TypeId::UNIT, |code| {
            types.written_here(&code.tokens, &substitutions, Elided::Input)
        });
        let (mut named, mut declared_named) = (Vec::new(), Vec::new());
        for ast::Named { name, value_type: Code { tokens, .. } } in &rule.named {
            let ty = types.written(tokens, &substitutions, Elided::Input);
            named.push(Attribute::named(name, false, ty));
            declared_named.push(types.written_here(tokens, &substitutions, Elided::Input));
        }
        let id = NonterminalId::new(self.instances.len());
        self.instances.push(Instance {
            name: name.as_str().into(),
            origin,
            loc: rule.name.loc,
            is_inline: rule.attributes.inline,
            lint_levels: rule.attributes.lint_levels.as_slice().into(),
            label: rule.attributes.label.as_deref().map(Rc::from),
            substitutions,
            inherited,
            result,
            named,
            declared_inherited,
            declared_result,
            declared_named,
            alternatives: Vec::new(),
        });
        self.known_instances.insert(InstanceKey::new(origin, &parameters), id);
        self.parameters.push(parameters);
        id
    }

    fn alternative(&mut self, written: &ast::Alternative, parameters: &Parameters) -> Alternative {
        let precedence = written.prec.as_ref().and_then(|atom| self.precedence(atom, parameters));
        let items = self.sequence(&written.items, parameters);
        Alternative {
            precedence,
            is_preferred: written.is_preferred,
            items,
            action: written.action.clone(),
            fields: written.fields.clone(),
            loc: written.loc,
        }
    }

    fn precedence(&mut self, atom: &Atom, parameters: &Parameters) -> Option<Precedence> {
        let parameter = parameters
            .iter()
            .find(|(name, _)| matches!(&atom.kind, AtomKind::Name(text) if **name == **text));
        let found = match parameter.map(|(_, node)| &node.kind) {
            Some(&ItemKind::Leaf(Target { symbol: Symbol::Terminal(token), .. })) => {
                self.tokens.vocabulary.grammar[token].precedence
            }
            _ => self.tokens.precedence_of(&atom.kind),
        };
        if found.is_none() {
            self.error(
                atom.loc,
                format!(
                    "`{}` is on no `left`, `right`, `nonassoc` or `precedence` line",
                    atom.kind
                ),
            );
        }
        found
    }

    fn sequence(&mut self, items: &[Item<Reference>], parameters: &Parameters) -> Vec<Node> {
        items.iter().map(|item| self.item(item, parameters)).collect()
    }

    /// A rule that is itself a parameter gets its arguments where the parameter is used.
    fn parameter(&mut self, item: &Item<Reference>, outer: &Parameters) -> Node {
        match &item.kind {
            ItemKind::Leaf(reference) if reference.arguments.is_none() => {
                Node::new(self.reference(reference, outer).unwrap_or(ItemKind::Empty), item.loc)
            }
            _ => self.item(item, outer),
        }
    }

    fn item(&mut self, item: &Item<Reference>, parameters: &Parameters) -> Node {
        let kind = match &item.kind {
            ItemKind::Empty => ItemKind::Empty,
            ItemKind::Action(code) => ItemKind::Action(code.clone()),
            ItemKind::Optional(inner) => ItemKind::Optional(Box::new(self.item(inner, parameters))),
            ItemKind::Group(choices) => ItemKind::Group(
                choices.iter().map(|items| self.sequence(items, parameters)).collect(),
            ),
            ItemKind::List(list) => ItemKind::List(Box::new(List {
                element: self.item(&list.element, parameters),
                separator: list
                    .separator
                    .as_ref()
                    .map(|separator| self.item(separator, parameters)),
                may_be_empty: list.may_be_empty,
                may_trail: list.may_trail,
            })),
            ItemKind::Leaf(reference) => {
                let mut kind = self.reference(reference, parameters).unwrap_or(ItemKind::Empty);
                self.give_arguments(&mut kind, reference, item.loc);
                kind
            }
        };
        Item {
            kind,
            binding: item.binding.clone(),
            span_binding: item.span_binding.clone(),
            loc: item.loc,
        }
    }

    fn give_arguments(&mut self, kind: &mut ItemKind<Target>, reference: &Reference, loc: Loc) {
        let given = reference.arguments.clone().unwrap_or_default();
        let mut wanted = Vec::new();
        if let ItemKind::Leaf(Target { symbol: Symbol::Nonterminal(rule), .. }) = kind {
            wanted.extend(
                self.instances[rule.index()]
                    .inherited
                    .iter()
                    .map(|attribute| &*attribute.name.text),
            );
        }
        match kind {
            ItemKind::Empty => {}
            _ if given.len() != wanted.len() => {
                let (name, takes) =
                    (&reference.atom.kind, count(wanted.len(), "inherited attribute"));
                let error = Diagnostic::error(
                    loc,
                    format!("`{name}` takes {takes}, but is given {}", given.len()),
                );
                let form = if wanted.is_empty() {
                    name.to_string()
                } else {
                    format!("{name}[{}]", wanted.join(", "))
                };
                self.diagnostics.push(error.with_help(format!("write `{form}`")));
            }
            ItemKind::Leaf(target) => target.arguments = given,
            _ => {}
        }
    }

    fn reference(
        &mut self,
        reference: &Reference,
        parameters: &Parameters,
    ) -> Option<ItemKind<Target>> {
        let Atom { kind, loc, .. } = &reference.atom;
        let meaning = self.names.meaning(*loc);
        if let (None, AtomKind::Name(name)) = (meaning, kind)
            && !self.tokens.knows(name)
        {
            self.unknown_name(name, *loc, parameters);
            return None;
        }
        let wanted = match meaning {
            Some(Meaning::Rule(origin)) => self.definition.rules[origin].parameters.len(),
            _ => 0,
        };
        if wanted != reference.parameters.len() {
            let (takes, given) = (count(wanted, "parameter"), reference.parameters.len());
            let mut error =
                Diagnostic::error(*loc, format!("`{kind}` takes {takes}, but is given {given}"));
            if wanted == 0 {
                error = error.with_help(
                    "angle brackets do not pick an item: bind its value, as in `a:Expr`",
                );
            }
            self.diagnostics.push(error);
            return None;
        }
        let symbol = match meaning {
            Some(Meaning::Parameter(index)) => return Some(parameters[index].1.kind.clone()),
            Some(Meaning::Rule(origin)) => {
                Symbol::Nonterminal(self.instance(origin, reference, parameters)?)
            }
            None => Symbol::Terminal(self.tokens.used_in_rule(&reference.atom)?),
        };
        let is_bare_literal = kind.is_literal()
            || matches!(symbol, Symbol::Terminal(id) if self.tokens.vocabulary[id].adds_no_value);
        Some(ItemKind::Leaf(Target { symbol, arguments: Vec::new(), is_bare_literal }))
    }

    fn unknown_name(&mut self, name: &str, loc: Loc, parameters: &Parameters) {
        let declared =
            [DeclarationKind::Token, DeclarationKind::Rule].map(|kind| self.names.symbols(kind));
        let known =
            declared.into_iter().flatten().chain(parameters.iter().map(|(name, _)| &**name));
        let meant = (self.diagnostics.len() < MAX_GUESSES).then(|| nearest(name, known)).flatten();
        let error = Diagnostic::error(loc, format!("unknown rule or token `{name}`"));
        self.diagnostics.push(match meant {
            _ if name == "error" => error.with_help("`error` needs `#[parser(recover)]`"),
            Some(meant) => error.with_guess(meant),
            None => {
                error.with_help("define it as a rule or with `token`; a keyword goes in quotes")
            }
        });
    }

    fn instance(
        &mut self,
        origin: usize,
        reference: &Reference,
        outer: &Parameters,
    ) -> Option<NonterminalId> {
        let rule = &self.definition.rules[origin];
        let mut parameters = Parameters::new();
        for (name, written) in rule.parameters.iter().zip(&reference.parameters) {
            let mut node = self.parameter(written, outer);
            if let ItemKind::Leaf(target) = &mut node.kind {
                target.is_bare_literal = false;
            }
            if has_code(&node) {
                let error = Diagnostic::error(
                    written.loc,
                    "a parameter cannot hold arguments or an action symbol",
                );
                let help = format!(
                    "pass the bare rule, and give it its arguments inside `{}`: `{}[..]`",
                    rule.name.text, name.text
                );
                self.diagnostics.push(error.with_help(help));
                return None;
            }
            parameters.push((name.text.clone(), node));
        }
        if let Some(&known) = self.known_instances.get(&InstanceKey::new(origin, &parameters)) {
            return Some(known);
        }
        let described: Vec<String> =
            parameters.iter().map(|(_, node)| self.symbols().describe(node)).collect();
        let mut name = rule.name.text.to_string();
        if !described.is_empty() {
            name = format!("{name}<{}>", described.join(", "));
        }
        let symbols = Symbols { vocabulary: &self.tokens.vocabulary, instances: &self.instances };
        let is_large = name.len() > MAX_NAME_LENGTH
            || parameters.iter().any(|(_, node)| {
                let ty = symbols.type_of(node, self.types);
                size(node) > MAX_PARAMETER_SIZE || self.types.size(ty) > MAX_TYPE_SIZE
            });
        if self.is_exhausted
            || is_large
            || self.instances.len() >= MAX_INSTANCES + self.definition.rules.len()
        {
            if !std::mem::replace(&mut self.is_exhausted, true) {
                let message = format!("the parameters of `{}` grow past the limit", rule.name.text);
                let note = format!(
                    "a grammar may have {MAX_INSTANCES} instances of such rules, and a parameter {MAX_PARAMETER_SIZE} items, \
                     a spelling of {MAX_NAME_LENGTH} bytes and a type of {MAX_TYPE_SIZE} tokens"
                );
                let error = Diagnostic::error(reference.atom.loc, message).with_note(note);
                self.diagnostics.push(
                    error.with_help("a rule may call itself only with parameters that do not grow"),
                );
            }
            return None;
        }
        Some(self.instantiate(origin, name, parameters))
    }
}
