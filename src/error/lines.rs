//! Lines and columns for a program's own messages.

use super::locator::Locator;
use super::{Error, render};
use crate::span::Span;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::{self, Debug, Display};

/// How many bytes lie between two places that an index knows. They are not the starts of lines,
/// since one line may be the whole text.
const STRIDE: usize = 256;

impl Span {
    /// The line and column at which it starts in `input`, both from 1, as [`Error`] counts them.
    ///
    /// This reads `input` as far as the span. For many spans, keep a [`LineIndex`].
    #[must_use]
    pub fn line_column(self, input: &str) -> (usize, usize) {
        Locator::new(Some(input.into())).locate(self.start)
    }

    /// `message`, the line of `input` that the span starts on, and carets under the span, as in
    /// [`Error::render`].
    ///
    /// ```
    /// let rendered = grammar::Span::from(6..7).render("main.lox", "print x;", "undefined variable");
    /// assert_eq!(rendered, "\
    /// error: undefined variable
    ///  --> main.lox:1:7
    ///   |
    /// 1 | print x;
    ///   |       ^");
    /// ```
    #[must_use]
    pub fn render(self, file_name: &str, input: &str, message: impl Display) -> String {
        render::message_at(self, self.line_column(input), &message.to_string(), file_name, input)
    }
}

/// A text with an index of its lines and columns, so that showing many errors takes linear time.
///
/// It is made in one pass, and then answers in constant time, in any order.
///
/// ```
/// use grammar::{LineIndex, Span};
///
/// let lines = LineIndex::new("var a;\nprint b;");
/// let b = Span::from(13..14);
/// assert_eq!(lines.line_column(b), (2, 7));
/// assert!(lines.render(b, "main.lox", "undefined variable").contains("main.lox:2:7"));
/// ```
#[derive(Clone)]
pub struct LineIndex<'input> {
    input: &'input str,
    /// A locator that has got as far as each multiple of [`STRIDE`].
    checkpoints: Vec<Locator<'input>>,
    /// How many lines come before the text.
    lines_before: usize,
}

impl<'input> LineIndex<'input> {
    /// Indexes `input`.
    #[must_use]
    pub fn new(input: &'input str) -> Self {
        let mut locator = Locator::new(Some(input.into()));
        let checkpoint = |offset| {
            locator.locate(offset);
            locator
        };
        let checkpoints = (0..=input.len()).step_by(STRIDE).map(checkpoint).collect();
        Self { input, checkpoints, lines_before: 0 }
    }

    /// Numbers the first line `line` in place of 1, for an entry at a prompt or a part of a stream.
    #[must_use]
    pub fn starting_at_line(self, line: usize) -> Self {
        Self { lines_before: line.saturating_sub(1), ..self }
    }

    /// The same as [`Span::line_column`].
    #[must_use]
    pub fn line_column(&self, span: Span) -> (usize, usize) {
        let mut locator = self.checkpoints[span.start.min(self.input.len()) / STRIDE];
        let (line, column) = locator.locate(span.start);
        (line.saturating_add(self.lines_before), column)
    }

    /// The same as [`Span::render`].
    #[must_use]
    pub fn render(&self, span: Span, file_name: &str, message: impl Display) -> String {
        let place = self.line_column(span);
        render::message_at(span, place, &message.to_string(), file_name, self.input)
    }

    /// The same as [`Error::render`], which has to count lines if the lexer is external.
    #[must_use]
    pub fn render_error(&self, error: &Error<impl Display>, file_name: &str) -> String {
        let (message, locate) = (error.message().to_string(), |span, _| self.line_column(span));
        render::report_at(&error.0.report, &message, file_name, self.input, &locate)
    }
}

impl Debug for LineIndex<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LineIndex").field("input", &self.input).finish_non_exhaustive()
    }
}
