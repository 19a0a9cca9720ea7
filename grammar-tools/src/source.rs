//! A named text: a grammar, or an input to parse.

use crate::read::{self, DecodeError, Decoded, Encoding};
use grammar_core::tables::lexer::Text;
use grammar_core::{FileId, Loc};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;

/// The size of an input to parse, in bytes.
const MAX_INPUT_BYTES: usize = 256 << 20;

/// A decoded text. A [`Loc`] is a range of its bytes.
#[derive(Clone, Debug)]
pub struct Source {
    /// What messages call it.
    pub name: String,
    /// The text.
    pub text: String,
    /// For an input that is read as bytes: those, which `text` only shows.
    pub bytes: Option<Vec<u8>>,
    /// How its file was encoded.
    pub encoding: Encoding,
    /// The files that a grammar goes on in. Their [`FileId`]s count on from that of this text.
    pub continued: Vec<Source>,
}

/// What a text is for, which decides how large it may be and how it is decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    /// A grammar. Its line ends become `\n`.
    Grammar,
    /// A grammar to change and write back. It must be UTF-8, and keeps every byte.
    Rewrite,
    /// An input to parse. Its line ends stay as they are.
    Input,
    /// An input to parse with `#[parser(bytes)]`. It is not decoded.
    Bytes,
}

/// Why there is no text.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum ReadError {
    /// The bytes could not be had.
    #[error("cannot read {name}: {cause}")]
    Io {
        /// What messages call the text.
        name: String,
        /// What the system said.
        cause: io::Error,
    },
    /// The bytes are not text.
    #[error("cannot read {name}: {cause}")]
    Decode {
        /// What messages call the text.
        name: String,
        /// What is wrong with them.
        cause: DecodeError,
    },
    /// The text could not be written back as it was read.
    #[error("{name} is not UTF-8, as Rust and its grammars must be; save it as UTF-8")]
    NotUtf8 {
        /// What messages call the text.
        name: String,
    },
    /// There are too many bytes.
    #[error("{name} is past the limit of {} MiB", .limit >> 20)]
    TooLarge {
        /// What messages call the text.
        name: String,
        /// In bytes.
        limit: usize,
    },
}

impl Source {
    /// A text that is at hand.
    pub fn new(name: &str, text: &str) -> Self {
        Self {
            name: name.into(),
            text: text.into(),
            bytes: None,
            encoding: Encoding::Utf8,
            continued: Vec::new(),
        }
    }

    /// Bytes that are at hand.
    pub fn of_bytes(name: &str, bytes: Vec<u8>) -> Self {
        Self { text: Text::show_bytes(&bytes), bytes: Some(bytes), ..Self::new(name, "") }
    }

    /// Reads a file, and names the text by its path.
    pub fn from_file(path: &Path, purpose: Purpose) -> Result<Self, ReadError> {
        let name = path.display().to_string();
        match File::open(path) {
            Ok(file) => Self::from_reader(name, file, purpose),
            Err(cause) => Err(ReadError::Io { name, cause }),
        }
    }

    /// Reads a stream to its end, or to the limit for `purpose`.
    pub fn from_reader(
        name: String,
        reader: impl Read,
        purpose: Purpose,
    ) -> Result<Self, ReadError> {
        let limit = match purpose {
            Purpose::Grammar | Purpose::Rewrite => read::MAX_BYTES,
            Purpose::Input | Purpose::Bytes => MAX_INPUT_BYTES,
        };
        let mut bytes = Vec::new();
        if let Err(cause) = reader.take(limit as u64 + 1).read_to_end(&mut bytes) {
            return Err(ReadError::Io { name, cause });
        } else if bytes.len() > limit {
            return Err(ReadError::TooLarge { name, limit });
        }
        let decoded = match purpose {
            Purpose::Grammar => read::decode(&bytes),
            Purpose::Input => read::decode_verbatim(&bytes),
            Purpose::Rewrite => match read::decode_verbatim(&bytes) {
                Ok(Decoded { encoding: encoding @ Encoding::Utf8, .. }) => {
                    Ok(Decoded { text: String::from_utf8_lossy(&bytes).into(), encoding })
                }
                _ => return Err(ReadError::NotUtf8 { name }),
            },
            Purpose::Bytes => return Ok(Self::of_bytes(&name, bytes)),
        };
        match decoded {
            Ok(Decoded { text, encoding }) => {
                Ok(Self { name, text, bytes: None, encoding, continued: Vec::new() })
            }
            Err(cause) => Err(ReadError::Decode { name, cause }),
        }
    }

    /// The text that a place with this id is in: this one, or one that it is continued in.
    pub fn file(&self, id: FileId) -> &Self {
        id.index().checked_sub(1).and_then(|index| self.continued.get(index)).unwrap_or(self)
    }

    /// `loc`, kept within the text and to whole characters.
    pub fn range(&self, loc: Loc) -> Range<usize> {
        let floor =
            |at: usize| (0..=at.min(self.text.len())).rfind(|&at| self.text.is_char_boundary(at));
        floor(loc.range().start).unwrap_or(0)..floor(loc.range().end).unwrap_or(0)
    }
}

/// How the lines of a text end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LineEnd {
    /// A line feed.
    Lf,
    /// A carriage return and a line feed.
    CrLf,
    /// A carriage return.
    Cr,
}

impl LineEnd {
    /// That of the first line.
    pub fn of(text: &str) -> Self {
        match text.find('\n') {
            Some(at) if text[..at].ends_with('\r') => Self::CrLf,
            None if text.contains('\r') => Self::Cr,
            _ => Self::Lf,
        }
    }

    /// A piece of such a text, with a line feed for each line end.
    pub fn remove(self, text: &str) -> Cow<'_, str> {
        let line_end = if self == Self::Cr { "\r" } else { "\r\n" };
        if text.contains(line_end) { text.replace(line_end, "\n").into() } else { text.into() }
    }

    /// `text` with this line end for each line feed.
    pub fn apply(self, text: &str) -> String {
        match self {
            Self::Lf => text.into(),
            Self::CrLf => text.replace('\n', "\r\n"),
            Self::Cr => text.replace('\n', "\r"),
        }
    }
}
