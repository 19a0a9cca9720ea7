//! The one diagnostic type, which the macro and the command each show in their own way.

crate::id! {
    /// Tells apart the texts that one grammar is read from. Whoever reads them numbers them.
    #[derive(Default)]
    pub FileId
}

impl FileId {
    /// Where reading began: the macro's own tokens, or the file that a tool was given.
    pub const ROOT: Self = Self(0);
}

/// A range of a grammar's source: bytes of a file, or token numbers of a macro's input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Loc {
    /// The text that it is in.
    pub file: FileId,
    /// The first position.
    pub start: u32,
    /// One past the last position.
    pub end: u32,
}

impl Loc {
    /// The range `start..end` of [`FileId::ROOT`].
    pub const fn new(start: usize, end: usize) -> Self {
        Self::in_file(FileId::ROOT, start, end)
    }

    /// The range `start..end` of `file`.
    pub const fn in_file(file: FileId, start: usize, end: usize) -> Self {
        Self { file, start: start as u32, end: end as u32 }
    }

    /// The smallest range that covers both. No range covers two files, so then it is `self`.
    pub fn to(self, other: Self) -> Self {
        if self.file != other.file {
            return self;
        }
        Self { start: self.start.min(other.start), end: self.end.max(other.end), ..self }
    }

    /// The range, for slicing.
    pub fn range(self) -> std::ops::Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// Whether a diagnostic stops the build.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No parser can be built.
    Error,
    /// The parser works, but the grammar probably is not what was meant.
    Warning,
}

/// Something to tell a grammar's author.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stops the build.
    pub severity: Severity,
    /// One line that says what is wrong.
    pub message: String,
    /// Where it is wrong.
    pub loc: Loc,
    /// Other places involved, each with a line that reads well on its own.
    pub related: Vec<(Loc, String)>,
    /// Explanations, which may span several lines.
    pub notes: Vec<String>,
    /// What to do about it.
    pub help: Vec<String>,
    /// The same as an edit, where one piece of text plainly does it.
    pub replacement: Option<Box<Replacement>>,
}

/// New text for a place, which an editor can put in.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Replacement {
    /// What goes. It is empty for an insertion.
    pub loc: Loc,
    /// What comes.
    pub text: String,
}

impl Diagnostic {
    /// An error at `loc`.
    pub fn error(loc: Loc, message: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            message: message.into(),
            loc,
            related: Vec::new(),
            notes: Vec::new(),
            help: Vec::new(),
            replacement: None,
        }
    }

    /// A warning at `loc`.
    pub fn warning(loc: Loc, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(loc, message) }
    }

    /// Adds another place that is involved.
    pub fn with_related(mut self, loc: Loc, message: impl Into<String>) -> Self {
        self.related.push((loc, message.into()));
        self
    }

    /// Adds an explanation.
    pub fn with_note(mut self, note: impl Into<String>) -> Self {
        self.notes.push(note.into());
        self
    }

    /// Adds a remedy.
    pub fn with_help(mut self, help: impl Into<String>) -> Self {
        self.help.push(help.into());
        self
    }

    /// Adds the edit that the help describes.
    pub fn with_replacement(mut self, loc: Loc, text: impl Into<String>) -> Self {
        self.replacement = Some(Box::new(Replacement { loc, text: text.into() }));
        self
    }

    /// Asks whether the word at its place is a misspelling of `meant`.
    pub fn with_guess(self, meant: &str) -> Self {
        let loc = self.loc;
        self.with_help(format!("did you mean `{meant}`?")).with_replacement(loc, meant)
    }

    /// Whether it stops the build.
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}
