//! Lines and columns.

use crate::span::Span;
use grammar_tables::lexer::{BYTE_ORDER_MARK, Text};

/// Finds lines and columns, in linear time overall if the offsets come in order. A line ends in LF,
/// CRLF or CR.
#[derive(Clone, Copy)]
pub(crate) struct Locator<'i> {
    text: Option<Text<'i>>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'i> Locator<'i> {
    pub fn new(text: Option<Text<'i>>) -> Self {
        Self { text, offset: 0, line: 1, column: 1 }
    }

    /// The part of a span that is in the text, and does not split a character.
    pub fn clamp(&self, span: Span) -> Span {
        let Some(text) = self.text else { return span };
        Span { start: floor(text, span.start), end: floor(text, span.end.max(span.start)) }
    }

    /// The line and column of `offset`, or zeros if there is no text.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let Some(text) = self.text else { return (0, 0) };
        let (bytes, offset) = (text.as_bytes(), floor(text, offset));
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        if self.offset == 0 && offset > 0 && text.chars_from(0).next() == Some('\u{feff}') {
            self.offset = BYTE_ORDER_MARK.len();
        }
        let mut line_start = self.offset;
        for (at, &byte) in (self.offset..).zip(&bytes[self.offset..offset]) {
            if byte == b'\n' || (byte == b'\r' && bytes.get(at + 1) != Some(&b'\n')) {
                (self.line, self.column, line_start) = (self.line + 1, 1, at + 1);
            }
        }
        self.column += match text {
            Text::Str(text) => text[line_start..offset].chars().count(),
            Text::Bytes(_) => offset - line_start,
        };
        self.offset = offset;
        let inside_crlf = bytes[..offset].ends_with(b"\r") && bytes[offset..].starts_with(b"\n");
        (self.line, self.column - usize::from(inside_crlf))
    }
}

/// The last character boundary of `text` that is not after `offset`.
pub(super) fn floor(text: Text<'_>, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
