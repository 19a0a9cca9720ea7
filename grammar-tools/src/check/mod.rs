//! What is wrong with a grammar for its kind of parser.

mod conflicts;
mod explain;

pub use conflicts::{Conflict, Row, conflicts};
pub use explain::explain;

use crate::load::View;
use crate::operator::{Relation, Relations};
use crate::wording::{self, count};
use crate::{Loaded, Parser};
use grammar_core::analysis::sets;
use grammar_core::conflict::Dialect;
use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::{Diagnostic, Grammar, Symbol, TerminalId, conflict};
use grammar_syntax::Examples;

/// How much work goes into explaining conflicts.
#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether to search for example sentences.
    pub examples: bool,
    /// Whether every cause is explained in full, and not only the first few.
    pub every_cause: bool,
}

impl Options {
    /// How to load a grammar that is to be checked with these options.
    pub fn view(self) -> View {
        View::Parser(if self.examples { Examples::Search } else { Examples::Skip })
    }
}

/// The errors and warnings that loading has not given already: useless rules, and conflicts by
/// their cause. For a `grammar!` they are the macro's own.
pub fn diagnose(loaded: &Loaded, parser: &Parser<'_>, options: Options) -> Vec<Diagnostic> {
    diagnosis(loaded, parser, options).diagnostics
}

/// Diagnostics, with the remedies behind their help.
pub(crate) struct Diagnosis {
    pub diagnostics: Vec<Diagnostic>,
    /// `None` if no conflict has been explained.
    pub explanation: Option<conflict::Explanation>,
}

/// The same as [`diagnose`]. The macro keeps only the words of its remedies, so they are found again.
pub(crate) fn diagnose_with_remedies(
    loaded: &Loaded,
    parser: &Parser<'_>,
    options: Options,
) -> Diagnosis {
    let mut found = diagnosis(loaded, parser, options);
    let has_reports = !found.diagnostics.is_empty() || parser.is_generalised();
    if loaded.planned().is_some() && parser.conflict_count() > 0 && has_reports {
        let how = conflict::Options { examples: options.examples, ..Default::default() };
        found.explanation = found.explanation.or_else(|| explain(loaded, parser, how));
    }
    found
}

fn diagnosis(loaded: &Loaded, parser: &Parser<'_>, options: Options) -> Diagnosis {
    let grammar = &loaded.file.grammar;
    // The macro tells of only the first few causes, so to have them all is to explain them afresh.
    let in_full = options.every_cause && parser.conflict_count() > 0 && !parser.is_generalised();
    if loaded.planned().is_some() && !in_full {
        return Diagnosis { diagnostics: loaded.macro_errors().to_vec(), explanation: None };
    }
    let mut diagnostics =
        if loaded.planned().is_some() { Vec::new() } else { useless_rules(grammar) };
    let fault = parser.fault(loaded);
    if fault.is_none() && !parser.is_generalised() {
        return Diagnosis { diagnostics, explanation: None };
    }
    let usual = conflict::Options::default();
    let full_reports = if options.every_cause { usize::MAX } else { usual.full_reports };
    let options = conflict::Options { examples: options.examples, full_reports, ..usual };
    let explanation = explain(loaded, parser, options);
    diagnostics.extend(explanation.iter().flat_map(|explained| explained.diagnostics(grammar)));
    match parser {
        Parser::Lr(_) => diagnostics.extend(loaded.file.expect.and(fault)),
        Parser::Operator(relations) => diagnostics.extend(relation_conflicts(loaded, relations)),
        Parser::Pushdown(_) | Parser::Descent(_) => {}
    }
    Diagnosis { diagnostics, explanation }
}

/// The textbook reader keeps such rules, for `classify` and `transform` to work on.
fn useless_rules(grammar: &Grammar) -> Vec<Diagnostic> {
    let (productive, reachable) = (sets::productive(grammar), sets::reachable(grammar));
    let rules = grammar.nonterminals().iter().enumerate().filter(|rule| rule.1.role == Role::Rule);
    let diagnostics =
        rules.filter_map(|(index, rule)| match (productive[index], reachable[index]) {
            (_, false) => {
                Some(Diagnostic::warning(rule.loc, format!("`{}` is never reached", rule.name)))
            }
            (false, _) => {
                Some(Diagnostic::error(rule.loc, format!("`{}` derives no sentence", rule.name)))
            }
            _ => None,
        });
    diagnostics.collect()
}

/// An error for each row of the table of relations that has a conflict.
fn relation_conflicts(loaded: &Loaded, relations: &Relations) -> Vec<Diagnostic> {
    let grammar = &loaded.file.grammar;
    let left_with_precedence = conflicts_with_precedence(grammar);
    let error = |cells: &[(TerminalId, TerminalId)]| {
        let row = cells[0].0;
        let user = grammar.productions().iter().find(|p| p.rhs.contains(&Symbol::Terminal(row)));
        let (name, loc) = (&grammar[row].name, user.map_or(grammar[row].loc, |user| user.loc));
        let columns = wording::names(grammar, cells.iter().map(|cell| cell.1)).join(" ");
        let mut error = Diagnostic::error(
            loc,
            format!("precedence conflict: `{name}` has several relations to {columns}"),
        );
        error.notes.extend(cells.iter().take(5).map(|&(_, column)| {
            let relation = |r: Relation| format!("{name} {} {}", r.sign(), grammar[column].name);
            relations.cell(row, column).into_iter().map(relation).collect::<Vec<_>>().join(" and ")
        }));
        let is_about_operators = cells.iter().any(|cell| !left_with_precedence.contains(cell));
        error.with_help(match loaded.notation.dialect() {
            _ if !is_about_operators => {
                "no precedence settles this: change the rules, or use an LR kind"
            }
            Dialect::Textbook => "give each level of precedence a rule of its own",
            _ => "declare the operators' precedence, or give each level a rule of its own",
        })
    };
    relations.conflicts().chunk_by(|a, b| a.0 == b.0).map(error).collect()
}

/// The cells that still have several relations once every token has a precedence.
fn conflicts_with_precedence(grammar: &Grammar) -> Vec<(TerminalId, TerminalId)> {
    let mut declared = grammar.clone();
    let line = Some(Precedence { level: 0, associativity: Associativity::Left });
    grammar.terminal_ids().skip(1).for_each(|token| declared.terminal_mut(token).precedence = line);
    grammar.production_ids().for_each(|production| declared.set_precedence(production, line));
    Relations::new(&declared).map(|relations| relations.conflicts()).unwrap_or_default()
}

/// One line, such as `lalr: 6 rules, 12 states, no conflicts`.
pub fn summary(loaded: &Loaded, parser: &Parser<'_>) -> String {
    let rules = count(loaded.file.grammar.productions().len(), "rule");
    let conflicts = match parser {
        Parser::Lr(automaton) => {
            let expected = !automaton.conflicts().is_empty()
                && loaded.is_as_expected(loaded.counted(automaton));
            let (states, conflicts) = (
                count(automaton.states().len(), "state"),
                wording::conflict_counts(automaton.counts()),
            );
            match parser.is_generalised() && !automaton.conflicts().is_empty() {
                true => format!("{states}, {conflicts}, left to run time"),
                false => {
                    format!("{states}, {conflicts}{}", if expected { ", as expected" } else { "" })
                }
            }
        }
        _ if parser.conflict_count() == 0 => "no conflicts".into(),
        _ => count(parser.conflict_count(), "conflict"),
    };
    format!("{}: {rules}, {conflicts}", loaded.kind.name())
}
