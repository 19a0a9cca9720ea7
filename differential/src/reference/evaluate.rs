//! Evaluates the attributes over a derivation.

use super::derivation::{Derivation, Reach};
use super::instances::Instances;
use super::lexer::Skipped;
use crate::model::{
    Access, Argument, Binding, Code, Ending, Failing, Grammar, Item, ItemKind, Lexer, List, Name,
    RuleId, TokenId, Type, valued,
};
use crate::probe::{Digest, log_line, wire};
use grammar::Span;
use std::fmt::{self, Debug, Formatter};

/// What a sentence gives if no action fails.
#[derive(Debug)]
pub struct Meaning {
    pub value: String,
    pub events: Vec<Event>,
    pub tree: String,
    /// Where its last token ends.
    pub end: usize,
}

/// One run of some code.
#[derive(Debug)]
pub struct Event {
    pub line: String,
    /// The span of the error, if the code can fail.
    pub failure: Option<Span>,
    /// Whether `recover_*` goes on after that error.
    pub is_reported: bool,
    /// Whether it ends an inline rule, so that it may wait.
    pub may_wait: bool,
}

/// A value, which prints as the real one does.
#[derive(Clone)]
enum Datum {
    Unit,
    Digest(Digest),
    Text(String),
    Span(Span),
    Option(Option<Box<Datum>>),
    Vec(Vec<Datum>),
    Tuple(Vec<Datum>),
}

impl Debug for Datum {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unit => ().fmt(f),
            Self::Digest(digest) => digest.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Span(span) => span.fmt(f),
            Self::Option(option) => option.fmt(f),
            Self::Vec(elements) => elements.fmt(f),
            Self::Tuple(parts) => {
                parts.iter().fold(&mut f.debug_tuple(""), |tuple, part| tuple.field(part)).finish()
            }
        }
    }
}

/// One use of an alternative.
struct Frame<'g> {
    /// The latest binding of a name is the one that counts.
    scope: Vec<(Name, Datum)>,
    /// The arguments that were evaluated before the options and lists that are under way.
    hoisted: Vec<(&'g Argument, Datum)>,
    /// What the alternative has read up to the code that is running.
    so_far: Reach,
}

impl Frame<'_> {
    fn knows(&self, names: &[Name]) -> bool {
        names.iter().all(|name| self.scope.iter().any(|(bound, _)| bound == name))
    }

    fn variable(&mut self, name: Name) -> &mut Datum {
        &mut self.scope.iter_mut().rfind(|(bound, _)| *bound == name).expect("a bound name").1
    }

    fn bind(&mut self, item: &Item, span: Span, value: &Datum) {
        self.scope.extend(item.span.map(|name| (name, Datum::Span(span))));
        match (&item.binding, value) {
            (Some(Binding::Tuple(names)), Datum::Tuple(parts)) => {
                self.scope.extend(names.iter().copied().zip(parts.iter().cloned()));
            }
            (Some(binding), _) => self.scope.push((binding.names()[0], value.clone())),
            (None, _) => {}
        }
    }
}

struct Evaluator<'g> {
    grammar: &'g Grammar,
    input: &'g str,
    events: Vec<Event>,
    /// The skips whose actions have yet to run.
    skipped: &'g [Skipped],
}

pub fn evaluate(
    instances: &Instances,
    entry: RuleId,
    root: &Derivation,
    skipped: &[Skipped],
    input: &str,
) -> Meaning {
    let grammar = &instances.grammar;
    let mut evaluator = Evaluator { grammar, input, events: Vec::new(), skipped };
    let arguments = vec![Datum::Digest(Digest::default()); grammar[entry].inherited.len()];
    let value = format!("{:?}", evaluator.rule(entry, arguments, root, 0));
    evaluator.skips(input.len());
    let tree = nodes(instances, &Item::call(entry, None), root, 0).concat();
    Meaning { value, events: evaluator.events, tree, end: root.reach.end }
}

/// The nodes that an item adds to the tree. An empty one moves up to `parent_start`, to lie within its
/// parent.
fn nodes(
    instances: &Instances,
    item: &Item,
    read: &Derivation,
    parent_start: usize,
) -> Vec<String> {
    let grammar = &instances.grammar;
    let own = read.reach.span();
    let span = Span::from(own.start.max(parent_start)..own.end.max(parent_start));
    let start = if matches!(item.kind, ItemKind::Call(_)) { span.start } else { parent_start };
    let parts = match &item.kind {
        ItemKind::Token(token) => {
            return vec![wire::node(&grammar[*token].label(), own, &[])];
        }
        ItemKind::Call(call) => grammar[call.rule].alternatives[read.choice].items.iter().collect(),
        ItemKind::Group(choices) => choices[read.choice].iter().collect(),
        _ => item.children(),
    };
    let children: Vec<String> = (parts.iter().cycle().zip(&read.children))
        .flat_map(|(part, read)| nodes(instances, part, read, start))
        .collect();
    let ItemKind::Call(call) = &item.kind else { return children };
    vec![wire::node(&instances.origins[call.rule.0].to_string(), span, &children)]
}

fn arguments_in(item: &Item) -> impl Iterator<Item = &Argument> {
    item.descendants().into_iter().flat_map(|inner| match &inner.kind {
        ItemKind::Call(call) => &call.arguments[..],
        _ => &[],
    })
}

/// The names that an item uses and does not declare.
fn needs(item: &Item) -> Vec<Name> {
    let mut names: Vec<Name> = arguments_in(item).flat_map(Argument::names).collect();
    for inner in item.descendants().into_iter().rev() {
        if let ItemKind::Action(code, declared) = &inner.kind {
            names.retain(|&name| declared.as_ref().is_none_or(|it| it.name != name));
            names.extend(code.names());
        }
    }
    names
}

impl<'g> Evaluator<'g> {
    /// `before` is where the token before the rule ends.
    fn rule(&mut self, id: RuleId, given: Vec<Datum>, read: &Derivation, before: usize) -> Datum {
        let rule = &self.grammar[id];
        let alternative = &rule.alternatives[read.choice];
        let items = &alternative.items;
        let scope = rule.inherited.iter().map(|attribute| attribute.name).zip(given).collect();
        let mut frame = Frame { scope, hoisted: Vec::new(), so_far: Reach::default() };
        let mut values = vec![Datum::Unit; items.len()];
        let mut waiting: Vec<usize> = (0..items.len()).collect();
        // The leftmost item whose arguments are ready goes next.
        while let Some(next) = waiting.iter().position(|&at| frame.knows(&needs(&items[at]))) {
            let at = waiting.remove(next);
            frame.so_far = Reach::of(&read.children[..at], before);
            values[at] = self.item(&items[at], &read.children[at], &mut frame);
            frame.bind(&items[at], read.children[at].reach.span(), &values[at]);
        }
        assert!(waiting.is_empty(), "a circular definition was generated");
        frame.so_far = read.reach;
        let value = match &alternative.ending {
            Ending::Default => self.default_value(items, &values),
            Ending::Name(name) => frame.variable(*name).clone(),
            Ending::Code(code) => self.run(code, &mut frame, rule.is_inline),
        };
        if rule.result == Type::Unit { Datum::Unit } else { value }
    }

    fn default_value(&self, items: &[Item], values: &[Datum]) -> Datum {
        match valued(self.grammar, items)[..] {
            [] => Datum::Unit,
            [only] => values[only].clone(),
            ref several => Datum::Tuple(several.iter().map(|&at| values[at].clone()).collect()),
        }
    }

    fn item(&mut self, item: &'g Item, read: &Derivation, frame: &mut Frame<'g>) -> Datum {
        match &item.kind {
            ItemKind::Token(token) => {
                let span = read.token.expect("it is a token");
                frame.so_far = frame.so_far.then(read.reach);
                self.skips(span.start);
                self.token(*token, span)
            }
            ItemKind::Call(call) => {
                let given = call.arguments.iter().map(|it| self.argument(it, frame)).collect();
                let value = self.rule(call.rule, given, read, frame.so_far.end);
                frame.so_far = frame.so_far.then(read.reach);
                value
            }
            ItemKind::Action(code, declared) => {
                let value = self.run(code, frame, false);
                frame.scope.extend(declared.as_ref().map(|attribute| (attribute.name, value)));
                Datum::Unit
            }
            ItemKind::Group(choices) => {
                let (items, outer) = (&choices[read.choice], frame.scope.len());
                let parts = items.iter().zip(&read.children);
                let values: Vec<_> =
                    parts.map(|(part, read)| self.item(part, read, frame)).collect();
                frame.scope.truncate(outer);
                self.default_value(items, &values)
            }
            ItemKind::Optional(inner) => {
                let outer = self.hoist(item, frame);
                let value = read.children.first().map(|read| self.item(inner, read, frame));
                frame.hoisted.truncate(outer);
                Datum::Option(value.map(Box::new))
            }
            ItemKind::List(list) => {
                let outer = self.hoist(item, frame);
                let elements = self.list(list, read, frame);
                frame.hoisted.truncate(outer);
                Datum::Vec(elements)
            }
            ItemKind::Error | ItemKind::Parameter => unreachable!("no sentence holds it"),
        }
    }

    fn list(&mut self, list: &'g List, read: &Derivation, frame: &mut Frame<'g>) -> Vec<Datum> {
        let mut elements = Vec::new();
        for (index, read) in read.children.iter().enumerate() {
            match &list.separator {
                Some(separator) if index % 2 == 1 => _ = self.item(separator, read, frame),
                _ => elements.push(self.item(&list.element, read, frame)),
            }
        }
        elements
    }

    /// Evaluates the arguments in an option or a list whose names are all bound outside it. Gives
    /// the number of those that were hoisted before.
    fn hoist(&mut self, item: &'g Item, frame: &mut Frame<'g>) -> usize {
        let outer = frame.hoisted.len();
        for argument in arguments_in(item) {
            if frame.knows(&argument.names()) {
                let value = self.argument(argument, frame);
                frame.hoisted.push((argument, value));
            }
        }
        outer
    }

    fn argument(&mut self, argument: &Argument, frame: &mut Frame<'g>) -> Datum {
        match (frame.hoisted.iter().find(|(known, _)| std::ptr::eq(*known, argument)), argument) {
            (Some((_, value)), _) => value.clone(),
            (None, Argument::PassedOn(name)) => frame.variable(*name).clone(),
            (None, Argument::Computed(code)) => self.run(code, frame, false),
        }
    }

    /// Runs those that end by `until`. They keep their order, even if tokens are visited in another.
    fn skips(&mut self, until: usize) {
        while let [Skipped { skip, span }, ref later @ ..] = *self.skipped
            && span.end <= until
        {
            self.skipped = later;
            if let Some(code) = &self.grammar.vocabulary.skips[skip].action {
                self.log(code, &[&&self.input[span.range()], &span], span, false);
            }
        }
    }

    fn token(&mut self, token: TokenId, span: Span) -> Datum {
        let text = &self.input[span.range()];
        match (&self.grammar[token].conversion, self.grammar.vocabulary.lexer) {
            (None, Lexer::Generated) => Datum::Text(text.to_owned()),
            (None, Lexer::External) => Datum::Unit,
            (Some(code), Lexer::Generated) => self.log(code, &[&text], span, false),
            (Some(code), Lexer::External) => self.log(code, &[&Digest::of(text)], span, false),
        }
    }

    fn run(&mut self, code: &Code, frame: &mut Frame<'g>, may_wait: bool) -> Datum {
        let mut seen = Vec::new();
        for used in &code.uses {
            let variable = frame.variable(used.name);
            if let (Access::Change, Datum::Digest(digest)) = (used.access, &mut *variable) {
                *digest = digest.changed();
            }
            seen.push(variable.clone());
        }
        seen.extend(code.reads_span.then_some(Datum::Span(frame.so_far.span())));
        let seen: Vec<&dyn Debug> = seen.iter().map(|datum| datum as &dyn Debug).collect();
        self.log(code, &seen, frame.so_far.span(), may_wait)
    }

    fn log(&mut self, code: &Code, seen: &[&dyn Debug], span: Span, may_wait: bool) -> Datum {
        let line = log_line(code.id, seen);
        let digest = Digest::of(&line);
        let failure =
            code.failing.map(|it| if it == Failing::Question { span } else { Span::default() });
        self.events.push(Event {
            line,
            failure,
            is_reported: code.failing == Some(Failing::Report),
            may_wait,
        });
        Datum::Digest(digest)
    }
}
