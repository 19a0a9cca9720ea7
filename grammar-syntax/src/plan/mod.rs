//! From a scheme to a parser of one kind.

mod bnf;
mod faults;
mod refine;
mod remedy;
mod tables;
mod translation;

pub use bnf::{Bnf, Origin};
pub use refine::Recognizer;
pub use tables::DESCENT_DEPTH;
pub use translation::{Stacked, Translation};

use crate::header::{Kind, Options};
use crate::layout::{Layout, Notes};
use crate::rewrite::add_notes;
use crate::scheme::{Action, Scheme};
use crate::vocabulary::Vocabulary;
use grammar_core::{Diagnostic, Grammar, Sets, TerminalSet};
use refine::{Refined, refine};
use std::rc::Rc;

/// Everything that it takes to emit a parser.
#[derive(Clone, Debug)]
pub struct Parser {
    /// The rules, with as much written out as conflicts call for.
    pub scheme: Scheme,
    /// The plain grammar that the recognizer is built from.
    pub bnf: Bnf,
    /// What decides the parse.
    pub recognizer: Recognizer,
    /// How values are computed. `None` if there are conflicts.
    pub translation: Option<Translation>,
    /// For `annotate`: the walk that records attributes.
    pub annotation: Option<Stacked>,
    /// Each labelled rule's FIRST set, taken before any rule was written out.
    written_first: Vec<(Rc<str>, TerminalSet)>,
}

/// What a parser is planned from.
pub(crate) struct Planner<'a> {
    pub vocabulary: &'a Vocabulary,
    pub actions: &'a [Action],
    pub options: &'a Options,
    pub examples: bool,
}

impl Planner<'_> {
    /// Gives the grammar as written, and a parser unless none can be begun.
    pub fn plan(
        &self,
        mut scheme: Scheme,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> (Grammar, Option<Parser>) {
        let Self { vocabulary, options, .. } = *self;
        scheme.prune();
        let written = Bnf::new(&scheme, vocabulary, None).grammar;
        let faults = faults::in_rules(&scheme, &written);
        if !faults.is_empty() {
            diagnostics.extend(faults);
            return (written, None);
        }
        let written_first = labelled_first_sets(&scheme, &written);
        if options.annotate {
            add_notes(&mut scheme, vocabulary);
        }
        if options.kind == Kind::Ll1 {
            scheme.fold_trailing_separators();
            scheme.prune();
        }
        // One pass may have to put off an inline rule's action, and a walk must do the same.
        if options.deferred && scheme.can_float() {
            let one_pass = refine(scheme.clone(), vocabulary, options.kind, Some(self.actions));
            if one_pass.is_clean(options) {
                scheme = one_pass.scheme;
            }
        }
        let refined = refine(
            scheme.clone(),
            vocabulary,
            options.kind,
            (!options.deferred).then_some(self.actions),
        );
        let is_clean = refined.is_clean(options);
        if !is_clean {
            let has_markers = refined.bnf.origins.iter().any(|origin| origin.marker.is_some());
            let has_attributes = !options.deferred
                && (has_markers || scheme.rules.iter().any(|rule| !rule.params.is_empty()));
            let bare_is_clean =
                has_attributes && refine(scheme, vocabulary, options.kind, None).is_clean(options);
            diagnostics.extend(refined.explain(options, self.examples, bare_is_clean));
        }
        let Refined { scheme, layout, bnf, recognizer: Ok(recognizer), .. } = refined else {
            return (written, None);
        };
        let mut parser =
            Parser { scheme, bnf, recognizer, translation: None, annotation: None, written_first };
        if is_clean && let Err(error) = self.translate(&mut parser, layout) {
            diagnostics.push(*error);
        }
        (written, Some(parser))
    }

    fn translate(
        &self,
        parser: &mut Parser,
        layout: Option<Layout>,
    ) -> Result<(), Box<Diagnostic>> {
        let Self { vocabulary, options, .. } = *self;
        if options.annotate {
            parser.annotation = Some(Stacked::deferred(&parser.scheme, vocabulary, Notes::Keep)?);
        }
        parser.translation = Some(match layout {
            None => {
                Translation::Deferred(Stacked::deferred(&parser.scheme, vocabulary, Notes::Drop)?)
            }
            Some(layout) if options.kind == Kind::Ll1 && !options.table => {
                faults::in_descent(&parser.scheme)?;
                Translation::Descent { layout, checks_first: false }
            }
            Some(layout) => Translation::OnePass(Stacked::one_pass(
                &parser.scheme,
                layout,
                &parser.bnf,
                &parser.recognizer,
            )?),
        });
        Ok(())
    }
}

fn labelled_first_sets(scheme: &Scheme, written: &Grammar) -> Vec<(Rc<str>, TerminalSet)> {
    if scheme.rules.iter().all(|rule| rule.label.is_none()) {
        return Vec::new();
    }
    let sets = scheme.rules.iter().zip(Sets::new(written).first);
    sets.filter_map(|(rule, first)| Some((rule.label.clone()?, first))).collect()
}
