//! What a module keeps of Bison's GLR declarations, and what it cannot.

use crate::read::GrammarFile;
use crate::{Kind, Loaded};
use grammar_core::{Diagnostic, LrKind, NonterminalId};
use std::collections::BTreeSet;

/// A warning for each declaration that means less in the module, or nothing.
pub fn warnings(loaded: &Loaded) -> Vec<Diagnostic> {
    let file = &loaded.file;
    let Some(declared) = file.glr else { return Vec::new() };
    if loaded.kind != Kind::Lr(LrKind::Glr) {
        let message =
            format!("the module is `{}`, and tries only one way at a conflict", loaded.kind.name());
        return vec![
            Diagnostic::warning(declared, message).with_help("`--parser glr` tries them all"),
        ];
    }
    let merges = file.merges.iter().map(|&loc| {
        Diagnostic::warning(loc, "`%merge` is left out: `glr` takes one tree, and never joins two")
            .with_help("an input with two trees is an error, unless `#[prefer]` settles it")
    });
    let mut warnings: Vec<_> = merges.collect();
    warnings.extend(file.grammar.nonterminal_ids().filter_map(|rule| lost_levels(file, rule)));
    warnings.sort_by_key(|warning| warning.loc);
    warnings
}

/// `#[prefer]` goes on a rule's highest `%dprec`, so it can tell just two levels apart.
fn lost_levels(file: &GrammarFile, rule: NonterminalId) -> Option<Diagnostic> {
    let ranked =
        || file.grammar[rule].productions.iter().filter_map(|&id| Some((file.dprec(id)?, id)));
    let levels: BTreeSet<u32> = ranked().map(|(level, _)| level).collect();
    let (_, lowest) = ranked().min().filter(|_| levels.len() > 2)?;
    let message = format!(
        "`{}` has {} levels of `%dprec`, and only the highest becomes `#[prefer]`",
        file.grammar[rule].name,
        levels.len()
    );
    let warning = Diagnostic::warning(file.grammar[lowest].loc, message);
    Some(warning.with_help("an input with a tree for two of the others is then an error"))
}
