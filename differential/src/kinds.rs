//! The kinds of parser, and which of them accept a grammar. Only this file looks inside the product.

use crate::model::Grammar;
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};
use std::fmt::{self, Display, Formatter};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    Lr1,
    Ielr,
    Lalr,
    Slr,
    Lr0,
    Ll1,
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
        use Construction::{Ielr, Lalr, Ll1, Lr0, Lr1, Slr};
        [Lr1, Ielr, Lalr, Slr, Lr0, Ll1].into_iter().flat_map(|construction| {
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

    pub fn accepts(self, grammar: &Grammar) -> bool {
        analyse(&self.to_string(), grammar).is_some()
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
    Some(format!("{:?}", analyse(options, grammar)?.parser?.machine()))
}

fn analyse(options: &str, grammar: &Grammar) -> Option<Analysis> {
    let recover = if grammar.recovers { ", recover" } else { "" };
    let source = format!("#[parser({options}{recover})] struct Host; {grammar}");
    Some(analysis(&source)).filter(|analysis| !analysis.has_errors())
}

/// What the macro makes of all that stands in its call.
pub fn analysis(source: &str) -> Analysis {
    let tokens = tokenize_file(source, Default::default()).expect("a grammar is Rust tokens");
    Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Skip)
}
