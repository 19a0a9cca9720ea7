//! Writes a Rust module with a `grammar!` for the same automaton as a loaded grammar.

mod glr;
mod module;
mod names;

pub use names::{InvalidTypeName, TypeName};

use crate::{GrammarError, Kind, Loaded};
use grammar_core::lr::Automaton;
use grammar_core::{Diagnostic, FileId, Grammar, LrKind, ProductionId, Symbol, TerminalId};
use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};

/// A module, and how it falls short of its grammar. The diagnostics point into that grammar.
#[derive(Clone, Debug)]
pub struct Conversion {
    /// The Rust text.
    pub module: String,
    /// Where the module reads an input in another way.
    pub warnings: Vec<Diagnostic>,
    /// Why the module will not compile as it stands.
    pub error: Option<Diagnostic>,
}

/// Why there is no module.
#[derive(Clone, Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ConvertError {
    /// The macro cannot build this kind of parser.
    #[error("`grammar!` has no `{}` kind", .0.name())]
    UnsupportedKind(Kind),
    /// The automaton cannot be built.
    #[error(transparent)]
    Grammar(#[from] GrammarError),
}

/// Converts a grammar for its [kind](Loaded::kind). The parser's type is called `name`.
pub fn convert(loaded: &Loaded, name: &TypeName) -> Result<Conversion, ConvertError> {
    let mut file = loaded.file.clone();
    let gained = give_implied_precedence(&mut file.grammar);
    if loaded.kind != Kind::Lr(LrKind::Glr) {
        file.grammar.production_ids().for_each(|id| file.grammar.set_preference(id, 0));
    }
    let grammar = &file.grammar;
    let (mut options, mut warnings) = (vec![loaded.kind.name().to_string()], glr::warnings(loaded));
    match loaded.kind {
        Kind::Operator => return Err(ConvertError::UnsupportedKind(loaded.kind)),
        Kind::Ll1 => {}
        Kind::Lr(kind) => {
            let automaton = Automaton::build(grammar, kind).map_err(|e| loaded.error(e))?;
            if kind != LrKind::Glr {
                warnings.extend(changed_winners(grammar, &automaton));
                options.extend(expect(&automaton));
            }
            warnings.extend(newly_settled(grammar, &automaton, &gained));
        }
    }
    options.extend(grammar.error().map(|_| "recover".into()));
    // With no lookahead, the marker is what tells the parser to stop.
    let implied_end = file
        .end_marker
        .filter(|&marker| loaded.kind != Kind::Lr(LrKind::Lr0) && only_ends_input(grammar, marker));
    let module =
        module::write(&loaded.source, &file, name.as_str(), &options.join(", "), implied_end);
    Ok(Conversion { error: compile_error(loaded, &module), module, warnings })
}

/// Yacc takes some grammars that `grammar!` does not, such as one with a rule that derives itself,
/// and `ll1` has no way to expect a conflict.
fn compile_error(loaded: &Loaded, module: &str) -> Option<Diagnostic> {
    let definition = Definition::find_all(&tokenize_file(module, FileId::ROOT).ok()?).pop()?;
    let analysis = Analysis::new(&definition, Examples::Skip);
    let first = analysis.diagnostics.into_iter().find(Diagnostic::is_error)?;
    let error =
        Diagnostic::error(loaded.loc(), format!("the module will not compile: {}", first.message));
    Some(error.with_help("`grammar check` on the module tells more"))
}

/// Whether every sentence has `marker` at its end and nowhere else, because the start rules put it
/// there. A parse method reads to the end of its input anyway, so the module can do without it.
fn only_ends_input(grammar: &Grammar, marker: TerminalId) -> bool {
    let is_start = |rule| grammar.starts().contains(&rule);
    let is_plain = |symbol: &Symbol| match *symbol {
        Symbol::Terminal(terminal) => terminal != marker,
        Symbol::Nonterminal(rule) => !is_start(rule),
    };
    grammar[marker].precedence.is_none()
        && grammar.productions().iter().all(|production| match is_start(production.lhs) {
            true => production
                .rhs
                .strip_suffix(&[Symbol::Terminal(marker)])
                .is_some_and(|rest| rest.iter().all(is_plain)),
            false => production.rhs.iter().all(is_plain),
        })
}

/// The option `expect(..)`, if conflicts are left.
fn expect(automaton: &Automaton) -> Option<String> {
    let counts = automaton.counts();
    let counts = [("shift_reduce", counts.shift_reduce), ("reduce_reduce", counts.reduce_reduce)];
    let left = counts.iter().filter(|count| count.1 > 0).map(|(sort, n)| format!("{sort} = {n}"));
    let left: Vec<String> = left.collect();
    (!left.is_empty()).then(|| format!("expect({})", left.join(", ")))
}

/// A reduce/reduce conflict goes to the earlier rule. Yacc may scatter the alternatives of a rule
/// over the file, and `grammar!` has them together, so another may come to be the earlier.
fn changed_winners(grammar: &Grammar, automaton: &Automaton) -> Vec<Diagnostic> {
    let order = module::rule_order(grammar);
    let gathered = |&production: &ProductionId| (order[production.index()], production);
    let mut changed = std::collections::BTreeSet::new();
    for conflict in automaton.conflicts().iter().filter(|conflict| !conflict.shift) {
        let winner = conflict.reductions.iter().copied().min_by_key(gathered);
        changed.extend(winner.map(|new| (conflict.reductions[0], new)).filter(|p| p.0 != p.1));
    }
    let warning = |(old, new): (ProductionId, ProductionId)| {
        let message = "this alternative wins a reduce/reduce conflict, but loses it in the module";
        Diagnostic::warning(grammar[old].loc, message)
            .with_related(grammar[new].loc, "this one wins there, since its rule begins earlier")
            .with_help("in the module, move the first one's rule above the other's")
    };
    changed.into_iter().map(warning).collect()
}

/// In Bison a rule may go without the precedence of its last token. `grammar!` cannot say that,
/// so this gives it that precedence. Returns the productions that gained one.
fn give_implied_precedence(grammar: &mut Grammar) -> Vec<ProductionId> {
    let mut gained = Vec::new();
    for id in grammar.production_ids() {
        if let (None, Some(implied)) =
            (grammar[id].precedence, grammar.implied_precedence(&grammar[id].rhs))
        {
            grammar.set_precedence(id, Some(implied));
            gained.push(id);
        }
    }
    gained
}

/// A warning for each production whose `gained` precedence settles a conflict that it had.
fn newly_settled(
    grammar: &Grammar,
    automaton: &Automaton,
    gained: &[ProductionId],
) -> Vec<Diagnostic> {
    let message = "in the module this alternative has the precedence of its last token, which settles a conflict";
    let settles =
        |&&id: &&ProductionId| automaton.settled().iter().any(|choice| choice.production == id);
    gained.iter().filter(settles).map(|&id| Diagnostic::warning(grammar[id].loc, message)).collect()
}
