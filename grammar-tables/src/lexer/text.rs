//! What a lexer reads: a `str`, or with `#[parser(bytes)]` any bytes.

use alloc::string::String;
use core::ops::Range;

/// An input, for code that is compiled once for both sorts.
#[derive(Clone, Copy, Debug)]
pub enum Text<'a> {
    /// Characters.
    Str(&'a str),
    /// Bytes, each of which counts as a character.
    Bytes(&'a [u8]),
}

impl<'a> Text<'a> {
    /// Its bytes.
    #[inline(always)]
    pub fn as_bytes(self) -> &'a [u8] {
        match self {
            Self::Str(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    /// How many bytes it has.
    #[inline(always)]
    pub fn len(self) -> usize {
        self.as_bytes().len()
    }

    /// Whether it has none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// Whether a character begins at `at`, or the text ends there.
    #[inline]
    pub fn is_char_boundary(self, at: usize) -> bool {
        match self {
            Self::Str(text) => text.is_char_boundary(at),
            Self::Bytes(bytes) => at <= bytes.len(),
        }
    }

    /// The part between two boundaries.
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        match self {
            Self::Str(text) => text.get(range).map(Self::Str),
            Self::Bytes(bytes) => bytes.get(range).map(Self::Bytes),
        }
    }

    /// The characters from the boundary `at`. A byte is the character with its number.
    pub fn chars_from(self, at: usize) -> impl Iterator<Item = char> {
        let (text, bytes) = match self {
            Self::Str(text) => (text.get(at..), None),
            Self::Bytes(bytes) => (None, bytes.get(at..)),
        };
        text.unwrap_or_default()
            .chars()
            .chain(bytes.unwrap_or_default().iter().map(|&byte| byte.into()))
    }

    /// How many bytes one of those takes.
    pub fn width(self, character: char) -> usize {
        match self {
            Self::Str(_) => character.len_utf8(),
            Self::Bytes(_) => 1,
        }
    }

    /// The bytes as a string to show, in which every offset stays: each beyond ASCII is a `?`.
    pub fn show_bytes(bytes: &[u8]) -> String {
        bytes.iter().map(|&byte| if byte.is_ascii() { byte.into() } else { '?' }).collect()
    }
}

impl<'a, T: Slice + ?Sized> From<&'a T> for Text<'a> {
    #[inline(always)]
    fn from(text: &'a T) -> Self {
        text.as_text()
    }
}

impl<'a> From<&'a String> for Text<'a> {
    fn from(text: &'a String) -> Self {
        Self::Str(text)
    }
}

/// `str` or `[u8]`, for code that is compiled for each grammar.
pub trait Slice: 'static {
    /// Whether a byte-order mark at the start is skipped.
    const SKIPS_BYTE_ORDER_MARK: bool;

    /// Its bytes.
    fn as_bytes(&self) -> &[u8];

    /// It, as either sort.
    fn as_text(&self) -> Text<'_>;

    /// The way back, for a text of this sort.
    fn from_text(text: Text<'_>) -> Option<&Self>;

    /// The text of a token.
    fn lexeme(&self, start: usize, end: usize) -> Option<&Self>;
}

impl Slice for str {
    const SKIPS_BYTE_ORDER_MARK: bool = true;

    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        str::as_bytes(self)
    }

    #[inline(always)]
    fn as_text(&self) -> Text<'_> {
        Text::Str(self)
    }

    #[inline]
    fn from_text(text: Text<'_>) -> Option<&Self> {
        if let Text::Str(text) = text { Some(text) } else { None }
    }

    /// The usual case is tested in a form that repeats the scanner's own tests, so that most of it
    /// folds away.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn lexeme(&self, start: usize, end: usize) -> Option<&Self> {
        #[cold]
        #[inline(never)]
        fn last_lexeme(text: &str, start: usize, end: usize) -> Option<&str> {
            text.get(start..end)
        }
        if start < end
            && end < self.len()
            && self.is_char_boundary(start)
            && self.is_char_boundary(end)
        {
            return self.get(start..end);
        }
        last_lexeme(self, start, end)
    }
}

impl Slice for [u8] {
    const SKIPS_BYTE_ORDER_MARK: bool = false;

    #[inline(always)]
    fn as_bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn as_text(&self) -> Text<'_> {
        Text::Bytes(self)
    }

    #[inline]
    fn from_text(text: Text<'_>) -> Option<&Self> {
        if let Text::Bytes(bytes) = text { Some(bytes) } else { None }
    }

    #[inline(always)]
    fn lexeme(&self, start: usize, end: usize) -> Option<&Self> {
        self.get(start..end)
    }
}
