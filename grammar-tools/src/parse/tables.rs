//! What the runtime is told about a loaded grammar.

use crate::Loaded;
use crate::read::GrammarFile;
use grammar_core::grammar::Role;
use grammar_core::machine::Machine;
use grammar_core::tables::productions::{Group, ProductionInfo, Productions, RuleId, RuleNames};
use grammar_core::tables::{AlternativeId, Description};
use grammar_core::{Grammar, Symbol, describe};
use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

/// Errors and trees hand out names for good. Each is kept once, however often its grammar is loaded.
pub fn intern(name: String) -> &'static str {
    static NAMES: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut names = NAMES.lock().unwrap_or_else(PoisonError::into_inner);
    names.get(&*name).copied().unwrap_or_else(|| {
        let name = &*name.leak();
        names.insert(name);
        name
    })
}

/// Describes a machine of the loaded grammar as the macro would, if it is a `grammar!`. Each
/// production makes a node of a derivation, and is the alternative with the same number.
pub fn description(loaded: &Loaded, machine: Machine) -> Description {
    let mut description = match loaded.planned().zip(loaded.analysis.as_ref()) {
        Some((planned, analysis)) => {
            let options = &analysis.interface.header.options;
            let mut description = planned.describe(machine, &analysis.vocabulary, options);
            record_markers(&loaded.file.grammar, &mut description.productions);
            description
        }
        None => {
            let mut description = describe(&loaded.file.grammar, machine);
            add_action_symbols(&loaded.file, &mut description.productions);
            description
        }
    };
    for terminal in &mut description.vocabulary.terminals {
        // With no lexer of its own, the input is the names of the terminals.
        terminal.is_literal |= loaded.lexer.is_none();
        // Bare punctuation is quoted, to stand out in a message.
        if !terminal
            .name
            .starts_with(|first: char| first.is_alphanumeric() || "_'\"".contains(first))
        {
            terminal.name = format!("\"{}\"", terminal.name);
        }
    }
    description
}

/// A generated parser leaves markers out of a derivation. Here they are hidden nodes, since they are
/// among the steps that are shown.
fn record_markers(grammar: &Grammar, productions: &mut Productions) {
    let is_marker =
        |symbol| matches!(symbol, Symbol::Nonterminal(rule) if grammar[rule].role == Role::Marker);
    let mut alternatives = Vec::new();
    for (production, alternative) in
        grammar.productions().iter().zip(&mut productions.alternative_of)
    {
        let Some(old) = alternative.replace(AlternativeId::new(alternatives.len())) else {
            alternatives.push(ProductionInfo::default());
            continue;
        };
        let (info, children) = (&productions.alternatives[old.index()], production.rhs.len());
        let places: Vec<usize> =
            (0..children).filter(|&at| !is_marker(production.rhs[at])).chain([children]).collect();
        let moved =
            |group: &Group| Group { start: places[group.start], end: places[group.end], ..*group };
        let groups = info.groups.iter().map(moved).collect();
        alternatives.push(ProductionInfo { children, rule: info.rule, groups, edges: Vec::new() });
    }
    productions.alternatives = alternatives;
}

/// Makes each action symbol an empty node of a tree, with a rule of its own. These rules follow the
/// grammar's nonterminals, in the order of the file's outputs.
fn add_action_symbols(file: &GrammarFile, productions: &mut Productions) {
    for (outputs, alternative) in file.outputs.iter().zip(&mut productions.alternatives) {
        for output in outputs {
            let (at, rule) = (output.position, Some(RuleId::new(productions.rules.len())));
            alternative.groups.push(Group { parent: None, start: at, end: at, rule });
            let name = format!("{{{}}}", output.word);
            productions.rules.push(RuleNames { name, attributes: Vec::new() });
        }
    }
}
