//! Lines and columns.

/// Finds lines and columns, in linear time overall if the offsets come in order. A line ends in LF,
/// CRLF or CR.
pub(crate) struct Locator<'i> {
    text: Option<&'i str>,
    offset: usize,
    line: usize,
    column: usize,
}

impl<'i> Locator<'i> {
    pub fn new(text: Option<&'i str>) -> Self {
        Self { text, offset: 0, line: 1, column: 1 }
    }

    /// The line and column of `offset`, or zeros if there is no text.
    pub fn locate(&mut self, offset: usize) -> (usize, usize) {
        let Some(text) = self.text else { return (0, 0) };
        let offset = floor(text, offset);
        if offset < self.offset {
            *self = Self::new(self.text);
        }
        let mut passed = &text[self.offset..offset];
        if self.offset == 0 {
            passed = passed.strip_prefix('\u{feff}').unwrap_or(passed);
        }
        let base = offset - passed.len();
        let mut line_start = 0;
        for (index, &byte) in passed.as_bytes().iter().enumerate() {
            if byte == b'\n'
                || (byte == b'\r' && text.as_bytes().get(base + index + 1) != Some(&b'\n'))
            {
                (self.line, self.column, line_start) = (self.line + 1, 1, index + 1);
            }
        }
        passed = &passed[line_start..];
        self.column += passed.chars().count();
        self.offset = offset;
        let inside_crlf = text[..offset].ends_with('\r') && text[offset..].starts_with('\n');
        (self.line, self.column - usize::from(inside_crlf))
    }
}

/// The last character boundary of `text` that is not after `offset`.
pub(super) fn floor(text: &str, offset: usize) -> usize {
    let mut offset = offset.min(text.len());
    while !text.is_char_boundary(offset) {
        offset -= 1;
    }
    offset
}
