//! The one choice of back end.

use super::refine::Recognizer;
use super::stack_layout::StackLayout;
use super::{Evaluation, Parser, Planner, faults};
use crate::header::Options;
use crate::storage::{Layout, Notes};
use grammar_core::Diagnostic;

/// The form that the generated parser takes.
#[derive(Clone, Debug)]
pub enum Backend {
    /// Recursive descent, with the attributes in its frames.
    Descent(Layout),
    /// An LR parser whose busiest states are code and whose others are tables, with the attributes on heap stacks.
    Ascent(StackLayout),
    /// The runtime's driver over LL or LR tables, with the attributes on heap stacks.
    Table(StackLayout),
    /// The tables record a derivation, and a walk over that computes the attributes.
    Deferred(StackLayout),
}

/// When a parser that runs in one pass finds a syntax error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Validation {
    /// As it goes, after the actions to the left of the error have run.
    WhileParsing,
    /// In a pass of its own, so that no action runs unless the input parses, as `deferred` promises.
    BeforeActions,
}

impl Validation {
    /// The one that the options call for.
    pub fn of(options: &Options) -> Self {
        if options.deferred { Self::BeforeActions } else { Self::WhileParsing }
    }
}

impl Planner<'_> {
    /// Chooses the back end of a parser that has no conflicts. `layout` is that of its markers, which
    /// a deferred parser has none of.
    pub fn choose_backend(
        &self,
        parser: &Parser,
        layout: Option<Layout>,
    ) -> Result<Backend, Box<Diagnostic>> {
        let Parser { scheme, bnf, recognizer, .. } = parser;
        let Some(layout) = layout else {
            return StackLayout::deferred(parser.walked(), self.vocabulary, Notes::Drop)
                .map(Backend::Deferred);
        };
        let is_top_down = matches!(recognizer, Recognizer::Ll(_));
        // Recursive descent has a lower nesting limit than `deferred` promises.
        let is_table =
            self.options.table || is_top_down && self.evaluation == Evaluation::ValidatedOnePass;
        if is_top_down && !is_table {
            faults::in_descent(scheme)?;
            return Ok(Backend::Descent(layout));
        }
        let stacks = StackLayout::one_pass(scheme, layout, bnf, recognizer)?;
        Ok(if is_table { Backend::Table(stacks) } else { Backend::Ascent(stacks) })
    }
}
