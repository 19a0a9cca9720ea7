//! The diagnostics of `grammar check`, each with the edits that would deal with it.

use super::hover::RuleSets;
use super::project::Grammar;
use super::remedy::Remedies;
use super::{Edit, Location, Project};
use crate::check::{self, Diagnosis};
use crate::load::Notation;
use crate::{Loaded, Parser};
use grammar_core::Diagnostic;
use grammar_core::diagnostic::Severity;

/// The same work as `grammar check` does.
const OPTIONS: check::Options = check::Options { examples: true, every_cause: false };

/// What a check of a project has found.
#[derive(Clone, Debug, Default)]
pub struct Checked {
    /// In all its files.
    pub problems: Vec<Problem>,
    /// Those of each grammar that is well formed, to show when it no longer is.
    pub sets: Vec<RuleSets>,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    /// Which of the two.
    pub severity: Severity,
    /// Where it is.
    pub location: Location,
    /// Its first line says what is wrong, and any others explain and advise.
    pub message: String,
    /// The other places that are involved.
    pub related: Vec<(Location, String)>,
    /// The ways to deal with it, best first.
    pub fixes: Vec<Fix>,
}

/// A change that deals with a [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    /// What it does, and what that costs.
    pub title: String,
    /// The change.
    pub edits: Vec<Edit>,
}

impl Project {
    /// Checks each grammar. That can take seconds, so between its stages it asks whether the result
    /// `is_wanted` still, and otherwise gives none.
    pub fn check(&self, is_wanted: &dyn Fn() -> bool) -> Option<Checked> {
        let mut checked = Checked::default();
        for grammar in &self.grammars {
            let earlier = checked.problems.len();
            for problem in problems(grammar, &mut checked.sets, is_wanted)? {
                // Grammars that share a file find the same mistakes in it.
                if !checked.problems[..earlier].contains(&problem) {
                    checked.problems.push(problem);
                }
            }
        }
        Some(checked)
    }
}

fn problems(
    grammar: &Grammar,
    sets: &mut Vec<RuleSets>,
    is_wanted: &dyn Fn() -> bool,
) -> Option<Vec<Problem>> {
    let plain = |all: &[Diagnostic]| Vec::from_iter(all.iter().map(|it| problem(grammar, it)));
    is_wanted().then_some(())?;
    let loaded = match grammar.opened.clone().load(None, OPTIONS.view()) {
        Ok(loaded) => loaded,
        Err(error) => return Some(plain(&error.diagnostics)),
    };
    sets.push(RuleSets::of(&loaded));
    is_wanted().then_some(())?;
    let mut diagnosis = match Parser::build(&loaded, loaded.kind) {
        Ok(parser) => {
            is_wanted().then(|| check::diagnose_with_remedies(&loaded, &parser, OPTIONS))?
        }
        Err(error) => Diagnosis { diagnostics: error.diagnostics, explanation: None },
    };
    diagnosis.diagnostics.splice(..0, loaded.file.warnings.iter().cloned());
    Some(with_remedies(grammar, &loaded, &diagnosis))
}

fn with_remedies(grammar: &Grammar, loaded: &Loaded, diagnosis: &Diagnosis) -> Vec<Problem> {
    let mut problems = Vec::from_iter(diagnosis.diagnostics.iter().map(|it| problem(grammar, it)));
    let Some(explanation) = &diagnosis.explanation else { return problems };
    let (plain, remedies) = (&loaded.file.grammar, Remedies { grammar, loaded });
    for report in
        explanation.reports.iter().filter(|it| !it.offers.is_empty() || it.example.is_some())
    {
        let (loc, title) = (explanation.diagnostic(plain, report).loc, report.title(plain));
        let is_its_own = |it: &Diagnostic| it.loc == loc && it.message.starts_with(&title);
        let Some(at) = diagnosis.diagnostics.iter().position(is_its_own) else { continue };
        problems[at].fixes.extend(explanation.advice(plain, report).into_iter().filter_map(
            |(offer, advice)| {
                Some(Fix { title: sentence(&advice), edits: remedies.edits(&offer.remedy)? })
            },
        ));
    }
    problems
}

fn sentence(advice: &str) -> String {
    let mut letters = advice.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}

fn problem(grammar: &Grammar, diagnostic: &Diagnostic) -> Problem {
    let notes = diagnostic.notes.iter().map(|note| format!("\nnote: {note}"));
    let help = diagnostic.help.iter().map(|help| format!("\nhelp: {help}"));
    let related = diagnostic.related.iter().map(|(loc, why)| (grammar.location(*loc), why.clone()));
    let replacement = diagnostic.replacement.as_ref().map(|replacement| Fix {
        title: match grammar.text(replacement.loc) {
            "" => format!("Insert `{}`", replacement.text),
            old => format!("Change `{old}` to `{}`", replacement.text),
        },
        edits: vec![grammar.replace(replacement.loc, &replacement.text)],
    });
    Problem {
        severity: diagnostic.severity,
        location: grammar.location(diagnostic.loc),
        message: [diagnostic.message.clone()].into_iter().chain(notes).chain(help).collect(),
        related: related.collect(),
        fixes: replacement.into_iter().chain(declare_token(grammar, diagnostic)).collect(),
    }
}

/// For a name in a yacc file that is neither a token nor a rule.
fn declare_token(grammar: &Grammar, diagnostic: &Diagnostic) -> Option<Fix> {
    let loc = diagnostic.loc;
    let occurrence = grammar.index.occurrence_at(loc.file, loc.range().start)?;
    let is_unknown = occurrence.loc == loc && occurrence.symbol.is_none() && diagnostic.is_error();
    let line = format!("%token {}", grammar.text(loc));
    let edits = vec![grammar.insert_before(grammar.index.rules_start?, format!("{line}\n"))];
    (grammar.notation == Notation::Yacc && is_unknown)
        .then(|| Fix { title: format!("Add `{line}`"), edits })
}
