//! What the runtime is told about a loaded grammar.

use crate::Loaded;
use grammar::__private::{Kind, Label, Language, Tables, Terminal};
use grammar_core::machine::Machine;
use grammar_core::{TerminalId, pack};

/// The runtime is made for tables that are compiled in, so it wants them for good.
pub fn forever<T>(items: Vec<T>) -> &'static [T] {
    items.leak()
}

fn kind(terminal: TerminalId) -> Kind {
    terminal.0 as Kind
}

pub fn describe(loaded: &Loaded, machine: &Machine) -> Language<'static> {
    let grammar = &loaded.file.grammar;
    let soft = loaded.analysis.iter().flat_map(|analysis| &analysis.vocabulary.soft);
    let labels = loaded.planned().into_iter().flat_map(|planned| planned.labels());
    let labels = labels.map(|(name, first)| Label {
        name: name.to_string().leak(),
        first: forever(first.into_iter().map(kind).collect()),
    });
    let options = loaded.analysis.as_ref().map(|analysis| &analysis.interface.header.options);
    let max_depth =
        loaded.planned().zip(options).map(|(planned, options)| planned.max_depth(options));
    Language {
        tables: Tables::new(forever(pack::tables(machine))),
        terminals: forever(grammar.terminal_ids().map(|id| terminal(loaded, id)).collect()),
        soft: forever(soft.map(|&(keyword, otherwise)| (kind(keyword), kind(otherwise))).collect()),
        error: grammar.error.map(kind),
        labels: forever(labels.collect()),
        max_depth: max_depth.unwrap_or(u32::MAX),
    }
}

/// Bare punctuation is quoted, to stand out in a message.
fn terminal(loaded: &Loaded, id: TerminalId) -> Terminal {
    let name = &loaded.file.grammar[id].name;
    let name = match name.chars().next() {
        _ if id == TerminalId::END => "end of input".into(),
        Some(first) if first.is_alphanumeric() || "_'\"".contains(first) => name.clone(),
        _ => format!("\"{name}\""),
    };
    let token = loaded.analysis.as_ref().map(|analysis| &analysis.vocabulary[id]);
    Terminal {
        name: name.leak(),
        label: token.and_then(|token| Some(&*token.label.clone()?.leak())),
        has_value: token.is_none_or(|token| token.can_be_inserted()),
        literal: loaded.lexer.is_none() || token.is_some_and(|token| token.is_literal),
    }
}
