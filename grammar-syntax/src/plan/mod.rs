//! From a scheme to a parser of one kind.

mod backend;
mod bnf;
mod conflicts;
mod faults;
mod generalised;
mod lost_precedence;
mod recovery;
mod refine;
mod remedy;
mod stack_layout;
mod tables;
mod trial;
mod validated;

pub use backend::{Backend, Validation};
pub use bnf::{Bnf, ProductionOrigin};
pub(crate) use faults::check_rules;
pub use refine::Recognizer;
pub use stack_layout::StackLayout;
pub use tables::DESCENT_DEPTH;
pub(crate) use tables::STACK_DEPTH;

use crate::header::{Kind, Options};
use crate::lower::add_notes;
use crate::scheme::{Action, Scheme};
use crate::storage::Notes;
use crate::vocabulary::Vocabulary;
use grammar_core::{Diagnostic, Grammar, Sets, TerminalSet};
use std::rc::Rc;

/// Everything that it takes to emit a parser.
#[derive(Clone, Debug)]
pub struct Parser {
    /// The rules, with as much inlined as conflicts call for.
    pub scheme: Scheme,
    /// The plain grammar that the recognizer is built from.
    pub bnf: Bnf,
    /// What decides the parse.
    pub recognizer: Recognizer,
    /// The form of the generated code. `None` if there are conflicts.
    pub backend: Option<Backend>,
    /// For `annotate`: the walk that records attributes.
    pub annotation: Option<StackLayout>,
    /// If a walk has named attributes: `scheme` with a rule for each visit.
    pub(crate) visits: Option<Scheme>,
    /// The parser on which recovery runs, if that is another.
    pub(crate) recovery: Option<Box<Parser>>,
    /// Each labelled rule's FIRST set, taken before any rule was inlined.
    written_first: Vec<(Rc<str>, TerminalSet)>,
}

impl Parser {
    /// The rules that a walk evaluates.
    pub fn walked(&self) -> &Scheme {
        self.visits.as_ref().unwrap_or(&self.scheme)
    }
}

/// When attributes are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Evaluation {
    /// While parsing.
    OnePass,
    /// While parsing the input a second time, once it is known to be valid. As in a walk, they
    /// are kept on the heap.
    ValidatedOnePass,
    /// The same by recursive descent, so that they can borrow from each other.
    ValidatedDescent,
    /// In a walk over the derivation.
    Deferred,
}

impl Evaluation {
    pub fn is_deferred(self) -> bool {
        self == Self::Deferred
    }
}

/// What the passes over a scheme share.
pub(crate) struct Planner<'a> {
    pub vocabulary: &'a Vocabulary,
    pub actions: &'a [Action],
    pub options: &'a Options,
    pub evaluation: Evaluation,
}

impl Planner<'_> {
    /// Makes the changes to a scheme that the options ask for.
    pub fn apply_options(&self, mut scheme: Scheme) -> Scheme {
        if self.options.annotate {
            add_notes(&mut scheme, self.vocabulary);
        }
        if self.options.kind == Kind::Ll1 {
            scheme.fold_trailing_separators();
            scheme.prune();
        }
        scheme
    }

    /// The layout of the walk that `annotate` makes, if that option is on.
    pub fn lay_out_annotation(
        &self,
        scheme: &Scheme,
    ) -> Result<Option<StackLayout>, Box<Diagnostic>> {
        let walk = || StackLayout::deferred(scheme, self.vocabulary, Notes::Keep);
        self.options.annotate.then(walk).transpose()
    }
}

/// The label and the FIRST set of each rule that has a label.
pub(crate) fn labelled_first_sets(
    scheme: &Scheme,
    written: &Grammar,
) -> Vec<(Rc<str>, TerminalSet)> {
    if scheme.rules.iter().all(|rule| rule.label.is_none()) {
        return Vec::new();
    }
    let sets = Sets::new(written);
    let sets = scheme.rules.iter().zip(sets.first());
    sets.filter_map(|(rule, first)| Some((rule.label.clone()?, first.clone()))).collect()
}
