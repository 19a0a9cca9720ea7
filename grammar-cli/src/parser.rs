//! The parser of a loaded grammar, of any kind.

use crate::failure::Outcome;
use crate::kind::Kind;
use crate::load::Loaded;
use crate::output::count;
use grammar_core::interpret::Pushdown;
use grammar_core::lr::{Automaton, ConflictCounts};
use grammar_core::operator::Relations;
use grammar_core::{Diagnostic, Sets, cycles, ll};
use grammar_syntax::plan::Recognizer;
use std::borrow::Cow;

pub enum Parser<'a> {
    Lr(Cow<'a, Automaton>),
    /// `ll1` on the grammar as it is written.
    Pushdown(Pushdown<'a>),
    /// `ll1` with loops for left recursion, and shared prefixes factored out.
    Descent(Cow<'a, ll::Plan>),
    Operator(Relations),
}

impl<'a> Parser<'a> {
    /// Builds a parser, conflicts and all, or prints why there can be none.
    pub fn build(loaded: &'a Loaded, kind: Kind) -> Outcome<Self> {
        Self::try_build(loaded, kind).map_err(|error| loaded.source.fail(error))
    }

    pub fn try_build(loaded: &'a Loaded, kind: Kind) -> Result<Self, Diagnostic> {
        let grammar = &loaded.file.grammar;
        match kind {
            Kind::Lr(kind) => {
                Ok(Self::Lr(match loaded.planned().map(|planned| &planned.recognizer) {
                    Some(Recognizer::Lr(planned)) if planned.kind == kind => Cow::Borrowed(planned),
                    _ => Cow::Owned(loaded.try_automaton(kind)?),
                }))
            }
            Kind::Operator => Relations::new(grammar).map(Self::Operator).map_err(|violation| {
                let message = format!("not an operator grammar: {}", violation.describe(grammar));
                Diagnostic::error(grammar[violation.production].loc, message)
            }),
            Kind::Ll1 => {
                let pushdown = Pushdown::new(grammar, &loaded.file.outputs);
                if loaded.is_strict() || pushdown.conflicts().is_empty() {
                    return Ok(Self::Pushdown(pushdown));
                }
                Ok(Self::Descent(plan(loaded)?))
            }
        }
    }

    pub fn conflict_count(&self) -> usize {
        match self {
            Self::Lr(automaton) => automaton.conflicts.len(),
            Self::Pushdown(machine) => machine.conflicts().len(),
            Self::Descent(plan) => plan.conflicts.len(),
            Self::Operator(relations) => relations.conflicts().len(),
        }
    }

    /// The error, in brief, if there are conflicts other than those that the file expects,
    /// or if the macro would refuse the grammar.
    pub fn fault(&self, loaded: &Loaded) -> Option<Diagnostic> {
        let other_error = || loaded.macro_errors().first().cloned();
        let conflicts = match self {
            Self::Lr(automaton) => {
                let (found, expected) = (automaton.counts(), loaded.expected());
                if found == expected {
                    return other_error();
                } else if let Some(expect) = loaded.file.expect {
                    let (expected, found) = (describe(expected), describe(found));
                    let kind = automaton.kind.name();
                    let message = format!("{expected} expected, but `{kind}` has {found}");
                    return Some(Diagnostic::error(expect.loc, message));
                }
                describe(found)
            }
            _ if self.conflict_count() == 0 => return other_error(),
            _ => count(self.conflict_count(), "conflict"),
        };
        let message = format!("with `{}` the grammar has {conflicts}", loaded.kind.name());
        Some(Diagnostic::error(loaded.loc(), message))
    }
}

/// `2 shift/reduce and 1 reduce/reduce conflicts`.
pub fn describe(ConflictCounts { shift_reduce, reduce_reduce }: ConflictCounts) -> String {
    match (shift_reduce, reduce_reduce) {
        (0, 0) => "no conflicts".into(),
        (only, 0) => count(only, "shift/reduce conflict"),
        (0, only) => count(only, "reduce/reduce conflict"),
        _ => format!("{shift_reduce} shift/reduce and {reduce_reduce} reduce/reduce conflicts"),
    }
}

/// The plan of a recursive-descent parser, or else the cycle that rules one out.
pub fn plan(loaded: &Loaded) -> Result<Cow<'_, ll::Plan>, Diagnostic> {
    if let Some(Recognizer::Ll(planned)) = loaded.planned().map(|planned| &planned.recognizer) {
        return Ok(Cow::Borrowed(planned));
    }
    let grammar = &loaded.file.grammar;
    let sets = Sets::new(grammar);
    let cycle = cycles::self_derivation(grammar, &sets);
    let Some(cycle) = cycle.or_else(|| cycles::indirect_left_recursion(grammar, &sets)) else {
        return Ok(Cow::Owned(ll::plan(grammar, &sets, &())));
    };
    let first = &grammar[cycle[0].production];
    let message =
        format!("`{}` has left recursion that no loop can replace", grammar[first.lhs].name);
    let rules: Vec<_> = cycle.iter().map(|item| grammar.describe(item.production)).collect();
    let error = Diagnostic::error(first.loc, message)
        .with_note(format!("the cycle is: {}", rules.join(", ")))
        .with_help("use an LR kind, or `grammar transform --no-left-recursion`");
    Err(error)
}
