//! The passes, in order.

use crate::ast::{Code, Definition};
use crate::header::{Kind, Options};
use crate::interface::Interface;
use crate::lower::lower;
use crate::plan::{Parser, Planner, Translation};
use crate::resolve::tree::Symbols;
use crate::resolve::{Resolved, resolve};
use crate::scheme::Action;
use crate::types::{Substitutions, Types};
use crate::vocabulary::Vocabulary;
use grammar_core::{Diagnostic, Grammar, lexer};

/// All that is known of a grammar. After an error, the later parts are missing.
#[derive(Clone, Debug)]
pub struct Analysis {
    /// The errors and warnings.
    pub diagnostics: Vec<Diagnostic>,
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
    /// The grammar as written: with helpers, but no markers and nothing written out.
    pub written: Option<Grammar>,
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
    /// use grammar_syntax::{Analysis, Definition, Examples, rust::tokenize};
    ///
    /// let tokens = tokenize(r#"struct G; pub Sum { Sum "+" Sum, "1" }"#, 0).unwrap();
    /// let analysis = Analysis::new(&Definition::from_macro(&tokens, Default::default()), Examples::Search);
    /// assert!(analysis.diagnostics[0].message.contains("shift/reduce"));
    /// ```
    pub fn new(definition: &Definition, examples: Examples) -> Self {
        let mut types = Types::default();
        let mut declared = |code: &Option<Code>| {
            Some(types.written(&code.as_ref()?.tokens, &Substitutions::default(), "input"))
        };
        let (error_type, token_type) =
            (declared(&definition.error_type), declared(&definition.token_type));
        let Resolved { vocabulary, instances, entries, starts, lexer, diagnostics } =
            resolve(definition, &mut types);
        let interface =
            Interface { header: definition.header.clone(), entries, error_type, token_type };
        let mut analysis = Self {
            diagnostics,
            interface,
            types,
            vocabulary,
            lexer,
            actions: Vec::new(),
            written: None,
            parser: None,
        };
        if !definition.errors.is_empty() {
            // What is wrong with the rest may only be that part of it is missing.
            analysis.diagnostics.clone_from(&definition.errors);
            return analysis;
        }
        let attempt = |options: &Options, examples| {
            let mut attempt = analysis.clone();
            let lowered = lower(
                Symbols { vocabulary: &analysis.vocabulary, instances: &instances },
                starts.clone(),
                options,
                &mut attempt.types,
            );
            if !analysis.has_errors() {
                attempt.diagnostics.extend(lowered.diagnostics);
            }
            attempt.actions = lowered.actions;
            if !attempt.has_errors() {
                let planner = Planner {
                    vocabulary: &attempt.vocabulary,
                    actions: &attempt.actions,
                    options,
                    examples,
                };
                let (written, parser) = planner.plan(lowered.scheme, &mut attempt.diagnostics);
                (attempt.written, attempt.parser) = (Some(written), parser);
            }
            attempt
        };
        let options = &definition.header.options;
        let borrows = instances
            .iter()
            .flat_map(|rule| &rule.inherited)
            .any(|param| analysis.types.can_borrow(param.ty));
        // Only frames let one attribute borrow from another. If one pass will do, it runs the same
        // actions in the same order as a walk over the derivation would.
        if options.deferred && options.kind == Kind::Ll1 && !options.table && borrows {
            let mut one_pass = attempt(&Options { deferred: false, ..options.clone() }, false);
            if let Some(Parser {
                translation: Some(Translation::Descent { checks_first, .. }),
                ..
            }) = &mut one_pass.parser
            {
                *checks_first = true;
                return one_pass;
            }
        }
        let mut analysis = attempt(options, examples == Examples::Search);
        // A rule with parameters says the same thing once for each instance.
        let mut seen = grammar_core::sorted::Set::new();
        analysis
            .diagnostics
            .retain(|diagnostic| seen.insert((diagnostic.loc, diagnostic.message.clone())));
        analysis
    }

    /// Whether no parser can be emitted.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }
}
