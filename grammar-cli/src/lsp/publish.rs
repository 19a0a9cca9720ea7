//! Diagnostics and their quick fixes, as the client gets them.

use super::Server;
use super::checker::{Finished, Ticket};
use super::convert::Places;
use super::uri;
use grammar_core::diagnostic::Severity;
use grammar_tools::ide::{Fix, Problem};
use lsp_server::{Message, Notification};
use lsp_types::notification::{Notification as _, PublishDiagnostics};
use lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams, Range,
};
use serde_json::{Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::{Path, PathBuf};

/// How many errors, and how many warnings, one check shows.
const MOST_SHOWN: usize = 500;

/// A diagnostic, with the file that it is in.
pub struct Finding {
    path: PathBuf,
    diagnostic: Diagnostic,
    /// Its code actions.
    actions: Vec<Value>,
}

impl Finding {
    pub fn at_start(path: &Path, message: &str) -> Self {
        let diagnostic = Diagnostic::new_simple(Range::default(), message.into());
        Self { path: path.into(), diagnostic, actions: Vec::new() }
    }
}

pub fn findings(problems: &[Problem], places: &mut Places<'_>) -> Vec<Finding> {
    let some =
        |severity| problems.iter().filter(move |it| it.severity == severity).take(MOST_SHOWN);
    some(Severity::Error).chain(some(Severity::Warning)).map(|it| finding(it, places)).collect()
}

fn finding(problem: &Problem, places: &mut Places<'_>) -> Finding {
    let related = problem.related.iter().filter_map(|(location, why)| {
        let location = places.location(location)?;
        Some(DiagnosticRelatedInformation { location, message: why.clone() })
    });
    let related: Vec<_> = related.collect();
    let diagnostic = Diagnostic {
        severity: Some(match problem.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        source: Some("grammar".into()),
        related_information: (!related.is_empty()).then_some(related),
        ..Diagnostic::new_simple(places.range(&problem.location), problem.message.clone())
    };
    let action = |Fix { title, edits }: &Fix| {
        let edit = places.workspace_edit(edits);
        json!({"title": title, "kind": "quickfix", "diagnostics": [diagnostic], "edit": edit})
    };
    let actions = problem.fixes.iter().map(action).collect();
    Finding { path: problem.location.path.clone(), diagnostic, actions }
}

/// By document: its last check.
#[derive(Default)]
pub struct Published(BTreeMap<PathBuf, Check>);

#[derive(Default)]
struct Check {
    ticket: Ticket,
    findings: Vec<Finding>,
}

impl Server<'_> {
    pub fn finish_check(&mut self, finished: Finished) -> io::Result<()> {
        let Finished { path, ticket, findings, sets, files } = finished;
        let is_current = self.checker.is_current(&path, ticket);
        let Some(document) = self.documents.get_mut(&path).filter(|_| is_current) else {
            return Ok(());
        };
        document.files = files;
        if !sets.is_empty() {
            document.sets = sets;
        }
        self.replace(&path, Check { ticket, findings })
    }

    /// Takes back what was found for a document that is being closed.
    pub fn withdraw(&mut self, path: &Path) -> io::Result<()> {
        self.replace(path, Check::default())?;
        self.published.0.remove(path);
        Ok(())
    }

    /// An open file shows what its own check finds. Any other shows what all the checks find in it.
    fn replace(&mut self, path: &Path, check: Check) -> io::Result<()> {
        let checks = &mut self.published.0;
        let old = checks.insert(path.into(), check).unwrap_or_default();
        let files = old.findings.iter().chain(&checks[path].findings).map(|finding| &*finding.path);
        let closed = files.filter(|&file| !self.documents.contains_key(file));
        for file in closed.chain([path]).collect::<BTreeSet<_>>() {
            let open = self.documents.get(file);
            let sources = checks.iter().filter(|(checked, _)| open.is_none() || *checked == file);
            let mut diagnostics = Vec::new();
            for finding in sources.flat_map(|(_, check)| &check.findings) {
                if finding.path == file && !diagnostics.contains(&finding.diagnostic) {
                    diagnostics.push(finding.diagnostic.clone());
                }
            }
            let uri = open.map(|open| open.spelling.uri.clone()).or_else(|| uri::from_path(file));
            let Some(uri) = uri else { continue };
            let params = PublishDiagnosticsParams::new(uri, diagnostics, open.map(|it| it.version));
            Message::from(Notification::new(PublishDiagnostics::METHOD.into(), params))
                .write(self.out)?;
        }
        Ok(())
    }

    /// The fixes for the diagnostics on the lines of `range`. Those of an older text would garble it.
    pub fn quick_fixes(&self, path: &Path, range: Range) -> Vec<&Value> {
        let check =
            self.published.0.get(path).filter(|it| self.checker.is_current(path, it.ticket));
        let is_here = |finding: &&Finding| {
            let Range { start, end } = finding.diagnostic.range;
            finding.path == path && start.line <= range.end.line && range.start.line <= end.line
        };
        let findings = check.into_iter().flat_map(|check| &check.findings);
        findings.filter(is_here).flat_map(|finding| &finding.actions).collect()
    }
}
