//! The passes, in order.

use crate::ast::Definition;
use crate::header::Kind;
use crate::interface::Interface;
use crate::lower::{Lowered, lower};
use crate::outline::Outline;
use crate::plan::{self, Bnf, Evaluation, Parser, Planner};
use crate::resolve::names::Names;
use crate::resolve::tree::Symbols;
use crate::resolve::{Resolved, point_at_causes, resolve};
use crate::scheme::Action;
use crate::types::Types;
use crate::visits::Flow;
use crate::vocabulary::Vocabulary;
use grammar_core::{Diagnostic, Grammar, lexer};
use std::collections::BTreeSet;

/// All that is known of a grammar. After an error, the later parts are missing.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What each name refers to. It is there whatever the errors.
    pub names: Names,
    /// The type and its methods.
    pub interface: Interface,
    /// The types of attributes.
    pub types: Types,
    /// The tokens.
    pub vocabulary: Vocabulary,
    /// The lexer, unless it is external.
    pub lexer: Option<lexer::Automaton>,
    /// The user's code.
    pub actions: Vec<Action>,
    /// The grammar as written: with helpers, but no markers and nothing inlined.
    pub written: Option<Grammar>,
    /// If it has named attributes: how those of each alternative are computed.
    pub flows: Vec<Flow>,
    /// The parser. It is there even if it has conflicts.
    pub parser: Option<Parser>,
}

/// Whether conflicts get example sentences, which take a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Examples {
    /// They do.
    Search,
    /// They do not.
    Skip,
}

impl Analysis {
    /// Checks a grammar and plans its parser.
    ///
    /// ```
    /// use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize_file};
    ///
    /// let tokens = tokenize_file(r#"struct G; pub Sum { Sum "+" Sum, "1" }"#, grammar_core::FileId::ROOT).unwrap();
    /// let analysis = Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Search);
    /// assert!(analysis.diagnostics[0].message.contains("shift/reduce"));
    /// ```
    pub fn new(definition: &Definition, examples: Examples) -> Self {
        Self::of_resolved(definition, resolve(definition), examples)
    }

    /// The same, with the grammar's outline for an editor.
    pub fn with_outline(definition: &Definition, examples: Examples) -> (Self, Outline) {
        let mut resolved = resolve(definition);
        let outline = Outline::new(definition, &mut resolved);
        (Self::of_resolved(definition, resolved, examples), outline)
    }

    fn of_resolved(definition: &Definition, resolved: Resolved, examples: Examples) -> Self {
        let mut products = Products::new(&resolved);
        // After a syntax error, what is wrong with the rest may only be that part of it is missing.
        let mut diagnostics = match &definition.errors[..] {
            [] => resolved.diagnostics.clone(),
            errors => errors.to_vec(),
        };
        if !diagnostics.iter().any(Diagnostic::is_error) {
            let outcome = plan_parser(&resolved, examples, &mut products);
            diagnostics.extend(outcome.err().unwrap_or_default());
        }
        // A rule with parameters says the same thing once for each instance.
        let mut seen = BTreeSet::new();
        diagnostics.retain(|diagnostic| seen.insert((diagnostic.loc, diagnostic.message.clone())));
        let Resolved { names, interface, vocabulary, lexer, .. } = resolved;
        let Products { types, actions, flows, written, parser } = products;
        let mut analysis = Self {
            diagnostics,
            names,
            interface,
            types,
            vocabulary,
            lexer,
            actions,
            written,
            flows,
            parser,
        };
        if !analysis.has_errors() && !definition.header.allows_unused {
            analysis.diagnostics.extend(analysis.choice_warnings(examples));
        }
        analysis
    }

    /// Whether no parser can be emitted.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}

/// What the passes have made so far. It outlasts an error, for the tools that show a faulty grammar.
struct Products {
    types: Types,
    actions: Vec<Action>,
    flows: Vec<Flow>,
    written: Option<Grammar>,
    parser: Option<Parser>,
}

impl Products {
    fn new(resolved: &Resolved) -> Self {
        Self {
            types: resolved.types.clone(),
            actions: Vec::new(),
            flows: Vec::new(),
            written: None,
            parser: None,
        }
    }
}

/// Runs the passes for the evaluation that the options ask for. A `deferred` grammar runs in one pass
/// if that means the same, which is faster and needs no derivation.
fn plan_parser(
    resolved: &Resolved,
    examples: Examples,
    products: &mut Products,
) -> Result<(), Vec<Diagnostic>> {
    if !resolved.interface.header.options.deferred {
        return run_passes(resolved, Evaluation::OnePass, examples, products);
    }
    if let Some(evaluation) = validated_evaluation(resolved) {
        if run_passes(resolved, evaluation, Examples::Skip, products).is_ok() {
            return Ok(());
        }
        *products = Products::new(resolved);
    }
    run_passes(resolved, Evaluation::Deferred, examples, products)
}

/// The passes from resolved names to a back end. The first that finds errors is the last to run.
fn run_passes(
    resolved: &Resolved,
    evaluation: Evaluation,
    examples: Examples,
    products: &mut Products,
) -> Result<(), Vec<Diagnostic>> {
    let Resolved { interface, vocabulary, instances, starts, .. } = resolved;
    let (symbols, options) = (Symbols { vocabulary, instances }, &interface.header.options);

    let Lowered { scheme, actions, flows } =
        lower(symbols, starts, &interface.header, evaluation, &mut products.types)?;
    (products.actions, products.flows) = (actions, flows);
    let written = products.written.insert(Bnf::bare(&scheme, vocabulary).grammar);
    plan::check_rules(&scheme, written)
        .map_err(|errors| point_at_causes(errors, symbols, written))?;
    let written_first = plan::labelled_first_sets(&scheme, written);

    let planner = Planner { vocabulary, actions: &products.actions, options, evaluation };
    let for_recovery = planner.needs_recovery_parser(written).then(|| scheme.clone());
    let scheme = planner.apply_options(scheme);
    let mut scheme = planner.match_one_pass_order(scheme);
    // One pass visits each node once, so the rules for the visits are those of the grammar.
    let has_named = scheme.has_named();
    if has_named && !evaluation.is_deferred() {
        scheme = scheme.split_visits(vocabulary, &mut products.types);
    }
    let mut refined = match evaluation {
        Evaluation::OnePass | Evaluation::Deferred => planner.build_recognizer(&scheme),
        Evaluation::ValidatedOnePass | Evaluation::ValidatedDescent => {
            planner.build_stand_in(&scheme).ok_or_else(Vec::new)?
        }
    };
    let conflicts = planner.explain_conflicts(&refined, &scheme, examples);

    let layout = refined.layout.take();
    products.parser = refined.into_parser(written_first);
    let Some(parser) = products.parser.as_mut().filter(|_| conflicts.is_empty()) else {
        return Err(conflicts);
    };
    parser.recovery = for_recovery.and_then(|scheme| planner.recovery_parser(&scheme, parser));
    if has_named && evaluation.is_deferred() {
        parser.visits = Some(parser.scheme.split_visits(vocabulary, &mut products.types));
    }
    parser.annotation =
        planner.lay_out_annotation(parser.walked()).map_err(|error| vec![*error])?;
    parser.backend = Some(planner.choose_backend(parser, layout).map_err(|error| vec![*error])?);
    Ok(())
}

/// The one pass to try for a `deferred` grammar. Only in the frames of recursive descent can one
/// attribute borrow from another, so a grammar that may need that goes there.
fn validated_evaluation(resolved: &Resolved) -> Option<Evaluation> {
    let options = &resolved.interface.header.options;
    let mut inherited = resolved.instances.iter().flat_map(|rule| &rule.inherited);
    let borrows = inherited.any(|attribute| resolved.types.can_borrow(attribute.ty));
    if borrows && options.kind == Kind::Ll1 && !options.table {
        return Some(Evaluation::ValidatedDescent);
    }
    (!options.walk).then_some(Evaluation::ValidatedOnePass)
}
