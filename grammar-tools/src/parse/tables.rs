//! What the runtime is told about a loaded grammar.

use crate::Loaded;
use grammar_core::describe;
use grammar_core::machine::Machine;
use grammar_core::tables::Description;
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

/// Describes a machine of the loaded grammar as the macro would, if it is a `grammar!`.
pub fn description(loaded: &Loaded, machine: Machine) -> Description {
    let mut description = match loaded.planned().zip(loaded.analysis.as_ref()) {
        Some((planned, analysis)) => {
            planned.describe(machine, &analysis.vocabulary, &analysis.interface.header.options)
        }
        None => describe(&loaded.file.grammar, machine),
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
