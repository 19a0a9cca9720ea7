//! Writes pieces of the source with new white space between them.
//!
//! Comments belong to no token. Each is written when the first piece after it is, so no layout can
//! lose one or move it past a token.

use super::rustfmt::Rustfmt;
use super::style::Style;
use crate::GrammarError;
use crate::source::LineEnd;
use grammar_core::{Diagnostic, Loc};
use std::borrow::Cow;

pub(super) struct Printer<'a> {
    pub text: &'a str,
    pub style: Style,
    pub rustfmt: &'a mut Rustfmt,
    /// The indentation of the grammar's items.
    pub base: usize,
    /// The indentation of a line that continues the current item or alternative.
    pub hang: usize,
    /// Whether this is an attempt to fit one line, in which no line is broken by choice.
    pub is_flat: bool,
    /// The first piece of Rust that does not parse.
    pub error: Option<Diagnostic>,
    line_end: LineEnd,
    out: String,
    state: State<'a>,
}

/// What a failed attempt must put back, apart from the output.
#[derive(Clone, Copy)]
struct State<'a> {
    /// Those still to be written.
    comments: &'a [Loc],
    gap: Gap,
    /// Whether the line ends in a `//` comment.
    is_line_closed: bool,
    /// That of the current line.
    indent: usize,
}

/// What goes before the next piece.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Gap {
    Nothing,
    Space,
    /// A new line with this indentation.
    Line(usize),
    /// The same, after a blank line if the source has one there.
    Paragraph(usize),
}

impl<'a> Printer<'a> {
    pub fn new(text: &'a str, comments: &'a [Loc], rustfmt: &'a mut Rustfmt) -> Self {
        Self {
            text,
            style: rustfmt.style(),
            rustfmt,
            base: 0,
            hang: 0,
            is_flat: false,
            error: None,
            line_end: LineEnd::of(text),
            out: String::new(),
            state: State { comments, gap: Gap::Nothing, is_line_closed: false, indent: 0 },
        }
    }

    /// The output, with a line feed for each line end.
    pub fn finish(self) -> Result<String, GrammarError> {
        self.error.map_or(Ok(self.out), |error| Err(error.into()))
    }

    /// A piece of the source, with a line feed for each line end.
    pub fn source(&self, loc: Loc) -> Cow<'a, str> {
        self.line_end.remove(&self.text[loc.range()])
    }

    /// The same, with its other lines placed as if the first had no indentation.
    pub fn outdented(&self, loc: Loc) -> String {
        let piece = self.source(loc);
        if !piece.contains('\n') {
            return piece.into();
        }
        self.style.shift(&piece, self.style.indent_at(self.text, loc.range().start), 0)
    }

    pub fn gap(&mut self, gap: Gap) {
        self.state.gap = gap;
    }

    pub fn indent(&self) -> usize {
        self.state.indent
    }

    pub fn column(&self) -> usize {
        self.style.width(self.out.rsplit('\n').next().unwrap_or_default())
    }

    /// Whether `more` columns fit on the current line.
    pub fn has_room(&self, more: usize) -> bool {
        self.column() + more <= self.style.max_width
    }

    /// Writes a piece of the source.
    pub fn copy(&mut self, loc: Loc) {
        self.reach(loc.start);
        let piece = self.source(loc);
        self.write(&piece);
        self.state.is_line_closed = piece.starts_with("//");
    }

    /// Writes the opening bracket of the group at `loc`.
    pub fn open(&mut self, group: Loc) {
        self.copy(Loc { end: group.start + 1, ..group });
    }

    /// Writes its closing bracket.
    pub fn close(&mut self, group: Loc) {
        self.copy(Loc { start: group.end - 1, ..group });
    }

    /// Writes text right after the last piece, ahead of any comment.
    pub fn write(&mut self, text: &str) {
        self.out += text;
        if text.contains('\n') {
            self.state.indent = self.style.indent_at(&self.out, self.out.len());
        }
    }

    /// Writes the comments before `position`, and then the gap that the piece there needs.
    pub fn reach(&mut self, position: u32) {
        self.comments_before(position);
        self.write_gap(position);
    }

    /// Writes on one line what `print` writes, if that leaves `reserve` columns free. Otherwise
    /// nothing is written.
    pub fn attempt(&mut self, reserve: usize, print: impl FnOnce(&mut Self)) -> bool {
        let (len, state) = (self.out.len(), self.state);
        let was_flat = std::mem::replace(&mut self.is_flat, true);
        print(self);
        self.is_flat = was_flat;
        let fits = !self.out[len..].contains('\n') && self.has_room(reserve);
        if !fits {
            self.rewind(len, state);
        }
        fits
    }

    /// Keeps what `print` writes only if it returns true.
    pub fn try_layout(&mut self, print: impl FnOnce(&mut Self) -> bool) -> bool {
        let (len, state) = (self.out.len(), self.state);
        let is_kept = print(self);
        if !is_kept {
            self.rewind(len, state);
        }
        is_kept
    }

    fn rewind(&mut self, len: usize, state: State<'a>) {
        self.out.truncate(len);
        self.state = state;
    }

    pub fn has_comment_before(&self, position: u32) -> bool {
        self.state.comments.first().is_some_and(|comment| comment.start < position)
    }

    /// Passes over the comments before `position`, which were written with the code around them.
    pub fn skip_comments(&mut self, position: u32) {
        while self.has_comment_before(position) {
            self.state.comments = &self.state.comments[1..];
        }
    }

    pub fn comments_before(&mut self, position: u32) {
        while self.has_comment_before(position) {
            self.comment(self.state.comments[0]);
            self.state.comments = &self.state.comments[1..];
        }
    }

    /// A comment after code stays on that line, and any other begins a line.
    fn comment(&mut self, loc: Loc) {
        let (source, gap) = (self.source(loc), self.state.gap);
        let begins_line =
            self.out.is_empty() || self.state.is_line_closed || self.breaks_before(loc.start) > 0;
        let after = self.text[loc.range().end..].trim_start_matches([' ', '\t']);
        let (before_comment, after_comment) = match gap {
            Gap::Line(indent) | Gap::Paragraph(indent) => (gap, Gap::Paragraph(indent)),
            Gap::Nothing | Gap::Space => (Gap::Line(self.hang), Gap::Line(self.hang)),
        };
        if begins_line {
            self.gap(before_comment);
            self.write_gap(loc.start);
            self.gap(if after.starts_with(['\n', '\r']) { after_comment } else { Gap::Space });
        } else {
            let is_block = source.starts_with("/*");
            if !(is_block && self.out.ends_with(['(', '['])) {
                self.write(" ");
            }
            if gap == Gap::Nothing && !after.trim_start().starts_with([')', ']', ',', ';']) {
                self.gap(Gap::Space);
            }
        }
        self.write(self.style.shift(&self.outdented(loc), 0, self.indent()).trim_end());
        self.state.is_line_closed = source.starts_with("//");
        // What follows a line comment begins a line, wherever the source ends.
        if begins_line && self.state.is_line_closed {
            self.gap(after_comment);
        }
    }

    fn write_gap(&mut self, position: u32) {
        let gap = std::mem::replace(&mut self.state.gap, Gap::Nothing);
        let indent = match gap {
            Gap::Line(indent) | Gap::Paragraph(indent) => indent,
            _ if self.state.is_line_closed => self.hang,
            Gap::Space => return self.write(" "),
            Gap::Nothing => return,
        };
        if !self.out.is_empty() {
            let has_blank_line =
                matches!(gap, Gap::Paragraph(_)) && self.breaks_before(position) > 1;
            self.write(if has_blank_line { "\n\n" } else { "\n" });
        }
        self.write(&self.style.indentation(indent));
        (self.state.indent, self.state.is_line_closed) = (indent, false);
    }

    /// How many lines end in the white space just before `position`.
    fn breaks_before(&self, position: u32) -> usize {
        let before = &self.text[..position as usize];
        self.line_end.remove(&before[before.trim_end().len()..]).matches('\n').count()
    }

    /// Ends the last line, unless there is none.
    pub fn end_file(&mut self) {
        self.comments_before(u32::MAX);
        if !self.out.is_empty() {
            self.write("\n");
        }
    }

    /// Writes the group at `loc` with each of `parts` on lines of its own, one level in from `outer`.
    pub fn block<T>(
        &mut self,
        loc: Loc,
        outer: usize,
        parts: &[T],
        mut print: impl FnMut(&mut Self, &T, usize),
    ) {
        let (inner, hang) = (outer + self.style.tab_spaces, self.hang);
        self.open(loc);
        let is_empty = parts.is_empty() && !self.has_comment_before(loc.end);
        self.gap(Gap::Line(inner));
        for part in parts {
            print(self, part, inner);
            self.gap(Gap::Paragraph(inner));
        }
        self.hang = inner;
        self.comments_before(loc.end);
        self.gap(if is_empty { Gap::Nothing } else { Gap::Line(outer) });
        self.close(loc);
        self.hang = hang;
    }
}
