//! The parser of a loaded grammar, of any kind.

use crate::interpret::Pushdown;
use crate::operator::Relations;
use crate::wording::{conflict_counts, count};
use crate::{GrammarError, Kind, Loaded};
use grammar_core::analysis::cycles;
use grammar_core::diagnostic::Severity;
use grammar_core::lr::Automaton;
use grammar_core::{Diagnostic, LrKind, Sets, ll};
use grammar_syntax::plan::Recognizer;
use std::borrow::Cow;

/// The tables of a parser. They may have conflicts.
pub enum Parser<'a> {
    /// Any LR kind.
    Lr(Cow<'a, Automaton>),
    /// `ll1` on the grammar as it is written.
    Pushdown(Pushdown<'a>),
    /// `ll1` with loops for left recursion, and shared prefixes factored out.
    Descent(Cow<'a, ll::Plan>),
    /// Operator precedence.
    Operator(Relations),
}

impl<'a> Parser<'a> {
    /// Builds a parser, conflicts and all.
    pub fn build(loaded: &'a Loaded, kind: Kind) -> Result<Self, GrammarError> {
        let grammar = &loaded.file.grammar;
        match kind {
            Kind::Lr(kind) => {
                Ok(Self::Lr(match loaded.planned().map(|planned| &planned.recognizer) {
                    Some(Recognizer::Lr(planned)) if planned.kind() == kind => {
                        Cow::Borrowed(planned)
                    }
                    _ => Cow::Owned(loaded.automaton(kind)?),
                }))
            }
            Kind::Operator => Relations::new(grammar).map(Self::Operator).map_err(|violation| {
                let message = format!("not an operator grammar: {}", violation.describe(grammar));
                Diagnostic::error(grammar[violation.production].loc, message).into()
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

    /// Whether the kind is `glr`, on which a conflict is no fault.
    pub fn is_generalised(&self) -> bool {
        matches!(self, Self::Lr(automaton) if automaton.kind() == LrKind::Glr)
    }

    /// How many conflicts precedence has left unsettled.
    pub fn conflict_count(&self) -> usize {
        match self {
            Self::Lr(automaton) => automaton.conflicts().len(),
            Self::Pushdown(machine) => machine.conflicts().len(),
            Self::Descent(plan) => plan.conflicts().len(),
            Self::Operator(relations) => relations.conflicts().len(),
        }
    }

    /// The error, in brief, if there are conflicts other than those that the file expects,
    /// or if the macro would refuse the grammar.
    pub fn fault(&self, loaded: &Loaded) -> Option<Diagnostic> {
        let other_error = || loaded.macro_errors().first().cloned();
        let conflicts = match self {
            _ if self.is_generalised() => return other_error(),
            Self::Lr(automaton) => {
                let (found, expected) = (loaded.counted(automaton), loaded.expected());
                if loaded.is_as_expected(found) {
                    return other_error();
                } else if let Some(expect) = loaded.file.expect {
                    let (expected, found) = (conflict_counts(expected), conflict_counts(found));
                    let kind = automaton.kind().name();
                    let message = format!("{expected} expected, but `{kind}` has {found}");
                    return Some(Diagnostic::error(expect.loc, message));
                }
                conflict_counts(found)
            }
            _ if self.conflict_count() == 0 => return other_error(),
            _ => count(self.conflict_count(), "conflict"),
        };
        let message = format!("with `{}` the grammar has {conflicts}", loaded.kind.name());
        Some(Diagnostic::error(loaded.loc(), message))
    }

    /// The [`fault`](Self::fault), as it bears on running the parser. For a yacc or textbook file
    /// it is only a warning if the kind is LR: as in yacc, that parser runs in spite of conflicts.
    pub fn obstacle(&self, loaded: &Loaded) -> Option<Diagnostic> {
        let mut fault = self.fault(loaded)?;
        if matches!(self, Self::Lr(_)) && loaded.is_plain() {
            fault.severity = Severity::Warning;
            fault = fault.with_note(
                "each goes to the shift, else to the earlier rule, so a sentence may be rejected",
            );
        }
        let kind = loaded.kind.name();
        Some(fault.with_help(format!("`grammar check --parser {kind}` explains conflicts")))
    }
}

/// The plan of a recursive-descent parser, or else the cycle that rules one out.
pub(crate) fn plan(loaded: &Loaded) -> Result<Cow<'_, ll::Plan>, Diagnostic> {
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
