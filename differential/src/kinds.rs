//! The kinds of parser, and which of them accept a grammar. Only this file looks inside the product.

use crate::model::Grammar;
use grammar_syntax::plan::Recognizer;
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Construction {
    Lr1,
    Ielr,
    Lalr,
    Slr,
    Lr0,
    Ll1,
    Glr,
}

/// How the automaton is run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// As the macro chooses for a debug build.
    Default,
    /// An LR parser with at most this many states as code, and the others as tables.
    Compiled(u32),
    Table,
    /// `deferred`, always by a walk over the derivation.
    Deferred,
    /// `deferred` as users get it: in one pass over checked input, where that means the same.
    Validated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    pub construction: Construction,
    pub backend: Backend,
}

impl Kind {
    /// Of two with the same automaton, the earlier has fewer excuses.
    pub fn all() -> impl Iterator<Item = Self> {
        use Construction::{Glr, Ielr, Lalr, Ll1, Lr0, Lr1, Slr};
        [Lr1, Ielr, Lalr, Slr, Lr0, Ll1, Glr].into_iter().flat_map(|construction| {
            // With few states as code, the parse goes back and forth between code and tables.
            let compiled: &[u32] = if construction == Ll1 { &[] } else { &[1000, 4] };
            [Backend::Default, Backend::Table, Backend::Deferred, Backend::Validated]
                .into_iter()
                .chain(compiled.iter().copied().map(Backend::Compiled))
                .map(move |backend| Self { construction, backend })
        })
    }

    /// Whether the manual lets it differ from `lr1` where precedence settles a conflict.
    pub fn is_approximate(self) -> bool {
        matches!(self.construction, Construction::Lalr | Construction::Slr | Construction::Lr0)
    }

    /// How many conflicts it leaves to run time, or `None` if it refuses the grammar.
    pub fn conflicts(self, grammar: &Grammar) -> Option<usize> {
        match analyse(&self.to_string(), grammar)?.parser?.recognizer {
            Recognizer::Lr(automaton) => Some(automaton.conflicts().len()),
            Recognizer::Ll(_) => Some(0),
        }
    }
}

impl Display for Kind {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{:?}", self.construction).to_lowercase())?;
        match self.backend {
            Backend::Default => Ok(()),
            Backend::Compiled(states) => write!(f, ", __compiled_states = {states}"),
            Backend::Table => f.write_str(", table"),
            Backend::Deferred => f.write_str(", deferred, __walk"),
            Backend::Validated => f.write_str(", deferred"),
        }
    }
}

/// A text that is the same for the same automaton, or `None` if the macro refuses the grammar.
pub fn automaton(options: &str, grammar: &Grammar) -> Option<String> {
    let analysis = analyse(options, grammar)?;
    let (looks_ahead, mut machine) = (analysis.looks_ahead(), analysis.parser?.machine());
    machine.forks.take_if(|_| !looks_ahead);
    Some(format!("{machine:?}"))
}

fn analyse(options: &str, grammar: &Grammar) -> Option<Analysis> {
    let recover = if grammar.recovers { ", recover" } else { "" };
    let source = format!("#[parser({options}{recover})] struct Host; {grammar}");
    // With this warning, `glr` has said that it reads more than the grammar as written.
    let analysis = analysis(&source);
    let is_loose =
        analysis.diagnostics.iter().any(|it| it.message.contains("keeps precedence from deciding"));
    (!analysis.has_errors() && !is_loose).then_some(analysis)
}

/// What the macro makes of all that stands in its call.
pub fn analysis(source: &str) -> Analysis {
    let tokens = tokenize_file(source, Default::default()).expect("a grammar is Rust tokens");
    Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Skip)
}
