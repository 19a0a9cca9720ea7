//! From textbook rules to a plain grammar.

use super::parse::{Alternative, Element, Group, Repetition, Rule};
use crate::read::{GrammarFile, Output, limits, unquote};
use grammar_core::grammar::Role;
use grammar_core::{Diagnostic, Loc, NonterminalId, Symbol, TerminalId};
use std::collections::{HashMap, VecDeque};

#[derive(Default)]
struct Lowering<'a> {
    file: GrammarFile,
    rules: HashMap<&'a str, NonterminalId>,
    /// By the text that they stand for, so that `+` and `"+"` are one terminal.
    terminals: HashMap<String, TerminalId>,
    helpers: HashMap<String, NonterminalId>,
    pending: VecDeque<(NonterminalId, &'a Group, Repetition)>,
}

pub(super) fn lower(rules: &[Rule]) -> Result<GrammarFile, Diagnostic> {
    let mut lowering = Lowering::default();
    lowering.file.spellings.push(Vec::new());
    let left_sides = rules.iter().map(|rule| lowering.left_side(rule));
    let left_sides = left_sides.collect::<Result<Vec<_>, _>>()?;
    lowering.file.grammar.set_starts(left_sides.first().copied());
    for (rule, lhs) in rules.iter().zip(left_sides) {
        for alternative in &rule.alternatives {
            lowering.production(lhs, alternative, None)?;
        }
    }
    while let Some((helper, group, count)) = lowering.pending.pop_front() {
        let tail = matches!(count, Repetition::Any | Repetition::AtLeastOnce)
            .then(|| lowering.helper(group, Repetition::Any));
        for alternative in &group.alternatives {
            lowering.production(helper, alternative, tail)?;
        }
        if matches!(count, Repetition::Optional | Repetition::Any) {
            lowering.add(helper, Vec::new(), Vec::new(), group.loc)?;
        }
    }
    Ok(lowering.file)
}

impl<'a> Lowering<'a> {
    fn left_side(&mut self, rule: &'a Rule) -> Result<NonterminalId, Diagnostic> {
        let [(name, loc)] = &rule.left[..] else {
            let loc = rule.left.iter().map(|word| word.1).reduce(Loc::to).unwrap_or_default();
            let message = "several symbols on the left: this rule is not context-free";
            return Err(Diagnostic::error(loc, message).with_help(
                "only `classify` takes such rules; a name with spaces goes in `<angle brackets>`",
            ));
        };
        if unquote(name) != *name {
            return Err(Diagnostic::error(*loc, format!("the terminal {name} cannot have rules")));
        }
        let add = || self.file.grammar.add_nonterminal(name, Role::Rule, *loc);
        Ok(*self.rules.entry(name).or_insert_with(add))
    }

    fn production(
        &mut self,
        lhs: NonterminalId,
        alternative: &'a Alternative,
        tail: Option<Symbol>,
    ) -> Result<(), Diagnostic> {
        let (mut rhs, mut outputs) = (Vec::new(), Vec::new());
        for element in &alternative.elements {
            match element {
                Element::Symbol(name, loc) => rhs.extend(self.symbol(name, *loc)),
                Element::Group(group) => rhs.push(self.helper(group, group.count)),
                Element::Output(word) => {
                    outputs.push(Output { position: rhs.len(), word: word.clone() });
                }
            }
        }
        rhs.extend(tail);
        self.add(lhs, rhs, outputs, alternative.loc)
    }

    fn add(
        &mut self,
        lhs: NonterminalId,
        rhs: Vec<Symbol>,
        outputs: Vec<Output>,
        loc: Loc,
    ) -> Result<(), Diagnostic> {
        self.file.grammar.add_production(lhs, rhs, loc);
        self.file.outputs.push(outputs);
        self.file.code.push(None);
        self.file.prec.push(None);
        limits::check_growth(&self.file.grammar)
    }

    /// `None` for the traditional `<empty>`, unless it has rules of its own.
    fn symbol(&mut self, name: &str, loc: Loc) -> Option<Symbol> {
        if let Some(&rule) = self.rules.get(name) {
            return Some(Symbol::Nonterminal(rule));
        } else if matches!(name, "<empty>" | "<epsilon>") {
            return None;
        }
        let GrammarFile { grammar, spellings, end_marker, .. } = &mut self.file;
        let terminal = *self.terminals.entry(unquote(name)).or_insert_with(|| {
            spellings.push(Vec::new());
            grammar.add_terminal(name, loc)
        });
        if !spellings[terminal.index()].iter().any(|known| known == name) {
            spellings[terminal.index()].push(name.into());
        }
        if name == "$" {
            *end_marker = Some(terminal);
        }
        Some(Symbol::Terminal(terminal))
    }

    /// Groups with the same text share a helper. `{x}+` is `x`, then the helper `{x}*`.
    fn helper(&mut self, group: &'a Group, count: Repetition) -> Symbol {
        let name = if count == group.count { group.name() } else { format!("{}*", group.body) };
        Symbol::Nonterminal(*self.helpers.entry(name).or_insert_with_key(|name| {
            let helper = self.file.grammar.add_nonterminal(name, Role::Helper, group.loc);
            self.pending.push_back((helper, group, count));
            helper
        }))
    }
}
