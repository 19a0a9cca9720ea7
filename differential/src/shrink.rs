//! Makes a grammar smaller for as long as a parser still differs in the same way.

use crate::case::{Case, Parser};
use crate::judge::{Difference, judge};
use crate::kinds::automaton;
use crate::model::{Argument, Code, Ending, Grammar, Item, ItemKind, RuleId, Type};
use crate::program::Compiler;
use std::io;

/// The most candidates that are compiled for one difference.
const ATTEMPTS: usize = 60;

/// A case, and what is wrong in it.
pub struct Finding {
    pub case: Case,
    pub difference: Difference,
}

/// Counts the places at which a grammar could be made smaller, and picks one of them.
struct Cutter {
    places_left: usize,
    has_cut: bool,
}

pub fn shrink(mut finding: Finding, seed: u64, compiler: &Compiler) -> io::Result<Finding> {
    let Difference { parser, other, .. } = finding.difference;
    let involved = other.into_iter().chain([parser]);
    let parsers: Vec<Parser> = involved.map(|it| finding.case.parsers[it].clone()).collect();
    let (mut place, mut attempts, mut has_shrunk) = (0, 0, false);
    while attempts < ATTEMPTS {
        let Some(grammar) = smaller(&finding.case.grammar, place) else {
            if !std::mem::take(&mut has_shrunk) {
                break;
            }
            place = 0;
            continue;
        };
        place += 1;
        if !parsers.iter().all(|parser| automaton(&parser.options(), &grammar).is_some()) {
            continue;
        }
        let Some(case) = Case::new(grammar, parsers.clone(), seed) else { continue };
        attempts += 1;
        let transcripts = compiler.transcripts(std::slice::from_ref(&case))?;
        if let Some(difference) = judge(&case, &transcripts[0])
            && difference.mismatch.what == finding.difference.mismatch.what
        {
            (finding, place, has_shrunk) = (Finding { case, difference }, place - 1, true);
        }
    }
    Ok(finding)
}

/// The grammar with a cut at this place, or `None` past the last place. Large cuts come first.
fn smaller(grammar: &Grammar, place: usize) -> Option<Grammar> {
    let (mut cutter, mut smaller) =
        (Cutter { places_left: place, has_cut: false }, grammar.clone());
    let rules = grammar.reachable();
    for &rule in &rules {
        if grammar[rule].is_public && grammar.entries().len() > 1 && cutter.is_here() {
            smaller[rule].is_public = false;
        }
        if grammar[rule].alternatives.len() > 1 {
            cutter.remove_one(&mut smaller[rule].alternatives);
        }
    }
    if rules.iter().any(|&rule| has_code(grammar, rule)) && cutter.is_here() {
        rules.iter().for_each(|&rule| strip(&mut smaller, rule));
    }
    for &rule in &rules {
        for alternative in &mut smaller[rule].alternatives {
            cutter.sequence(&mut alternative.items);
            alternative.level.take_if(|_| cutter.is_here());
        }
    }
    rules.iter().for_each(|&rule| drop_lost_names(&mut smaller, rule));
    cutter.has_cut.then_some(smaller)
}

impl Cutter {
    fn is_here(&mut self) -> bool {
        let is_here = self.places_left == 0 && !self.has_cut;
        self.places_left = self.places_left.saturating_sub(1);
        self.has_cut |= is_here;
        is_here
    }

    fn remove_one<T>(&mut self, all: &mut Vec<T>) {
        all.retain(|_| !self.is_here());
    }

    fn sequence(&mut self, items: &mut Vec<Item>) {
        self.remove_one(items);
        items.iter_mut().for_each(|item| self.item(item));
    }

    fn item(&mut self, item: &mut Item) {
        match &mut item.kind {
            ItemKind::Optional(inner) if self.is_here() => item.kind = inner.kind.clone(),
            ItemKind::List(list) if self.is_here() => item.kind = list.element.kind.clone(),
            ItemKind::Group(choices) => {
                if choices.len() > 1 {
                    self.remove_one(choices);
                }
                choices.iter_mut().for_each(|items| self.sequence(items));
            }
            _ => item.children_mut().into_iter().for_each(|child| self.item(child)),
        }
    }
}

fn has_code(grammar: &Grammar, rule: RuleId) -> bool {
    !grammar[rule].inherited.is_empty() || grammar[rule].items().any(|it| it.binding.is_some())
}

/// Takes out every attribute and binding.
fn strip(grammar: &mut Grammar, rule: RuleId) {
    let rule = &mut grammar[rule];
    rule.inherited.clear();
    rule.result = if rule.is_public { Type::Value } else { Type::Unit };
    for item in rule.alternatives.iter_mut().flat_map(|each| &mut each.items) {
        item.visit(&mut |item| {
            (item.span, item.binding) = (None, None);
            match &mut item.kind {
                ItemKind::Call(call) => call.arguments.clear(),
                ItemKind::Action(_, declared) => *declared = None,
                _ => {}
            }
        });
    }
}

/// Makes code do without the names that a cut has taken. rustc turns down what is still wrong.
fn drop_lost_names(grammar: &mut Grammar, id: RuleId) {
    let before = grammar.clone();
    let rule = &mut grammar[id];
    for alternative in &mut rule.alternatives {
        let mut names: Vec<_> = rule.inherited.iter().map(|attribute| attribute.name).collect();
        for item in alternative.items.iter().flat_map(Item::descendants) {
            names.extend(item.span.iter().chain(item.binding.iter().flat_map(|it| it.names())));
            if let ItemKind::Action(_, Some(declared)) = &item.kind {
                names.push(declared.name);
            }
        }
        let forget = |code: &mut Code| code.uses.retain(|used| names.contains(&used.name));
        let mut mend_item = |item: &mut Item| match &mut item.kind {
            ItemKind::Action(code, _) => forget(code),
            ItemKind::Call(call) => call.arguments.iter_mut().for_each(|argument| match argument {
                Argument::Computed(code) => forget(code),
                Argument::PassedOn(name) if names.contains(name) => {}
                Argument::PassedOn(_) => *argument = Argument::Computed(Code::default()),
            }),
            _ => {}
        };
        alternative.items.iter_mut().for_each(|item| item.visit(&mut mend_item));
        let is_value = before.default_type(&alternative.items) == Some(Type::Value);
        match &mut alternative.ending {
            Ending::Code(code) => forget(code),
            Ending::Name(name) if names.contains(name) => {}
            Ending::Default if rule.result != Type::Value || is_value => {}
            ending => *ending = Ending::Code(Code::default()),
        }
    }
}
