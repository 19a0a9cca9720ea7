//! Rewrites a loaded grammar as plain BNF for the same language.

use crate::read::{self, TextbookNotation};
use crate::textbook::{Scheme, TransformError};
use crate::wording::printable;
use crate::{GrammarError, Loaded};
use grammar_core::{Diagnostic, Loc};

/// What to do, in the order of the fields. Options, lists and groups become rules in any case.
#[derive(Clone, Copy, Debug, Default)]
pub struct Rewritings {
    /// Drop the unproductive rules, and then the unreachable ones.
    pub reduce: bool,
    /// Remove direct and indirect left recursion, and cycles.
    pub remove_left_recursion: bool,
    /// Factor out the prefixes that a rule's alternatives share.
    pub left_factor: bool,
}

/// A rewritten grammar.
#[derive(Clone, Debug)]
pub struct Transformed {
    /// Its rules.
    pub scheme: Scheme,
    /// The same in textbook notation, which is known to read back.
    pub text: String,
    /// What the original said that this notation cannot.
    pub warnings: Vec<Diagnostic>,
}

/// Rewrites a grammar that was loaded [as it is written](crate::load::View::Written).
pub fn transform(loaded: &Loaded, rewritings: Rewritings) -> Result<Transformed, GrammarError> {
    let scheme = rewrite(rewritings, loaded).map_err(|cause| {
        let mut error = Diagnostic::from(cause);
        if error.loc == Loc::default() {
            error.loc = loaded.loc();
        }
        error
    })?;
    let text = printable(&scheme.to_string());
    if let Err(causes) = read::textbook(&text, TextbookNotation::Bnf) {
        let mut error = Diagnostic::error(loaded.loc(), "the result could not be read back");
        error.notes.extend(causes.into_iter().map(|cause| cause.message));
        return Err(error.into());
    }
    Ok(Transformed { scheme, text, warnings: losses(loaded) })
}

fn rewrite(rewritings: Rewritings, loaded: &Loaded) -> Result<Scheme, TransformError> {
    let mut scheme = Scheme::with_outputs(&loaded.file.grammar, &loaded.file.outputs);
    if rewritings.reduce {
        scheme = scheme.reduced()?;
    }
    if rewritings.remove_left_recursion {
        scheme = scheme.without_left_recursion()?;
    }
    Ok(if rewritings.left_factor { scheme.left_factored() } else { scheme })
}

/// What the file says about its language that textbook notation cannot.
fn losses(loaded: &Loaded) -> Vec<Diagnostic> {
    let grammar = &loaded.file.grammar;
    let ranked =
        grammar.terminals().iter().find(|token| token.precedence.is_some() || token.greedy);
    let precedence = ranked.map(|token| {
        Diagnostic::warning(token.loc, "textbook notation has no precedence, so it is left out")
            .with_note("the result has all the sentences of the rules, and may be ambiguous")
    });
    let entry = grammar.starts().get(1).map(|&second| {
        let (first, second) = (&grammar[grammar.starts()[0]].name, &grammar[second]);
        Diagnostic::warning(
            second.loc,
            format!("textbook notation has one start symbol: `{first}`"),
        )
    });
    precedence.into_iter().chain(entry).collect()
}
