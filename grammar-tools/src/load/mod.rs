//! The one loader, which gives every tool the same view of any type of file.

mod editable;
mod embedded;
mod expectation;
mod files;
mod notation;
mod spaces;

pub(crate) use editable::{Editable, RustPart, open_for_editing};
pub(crate) use embedded::crate_root;
pub use files::ReadFile;
pub(crate) use files::identity;
pub use notation::Notation;

use crate::error::first_error;
use crate::read::{self, Encoding, GrammarFile};
use crate::source::{Purpose, ReadError};
use crate::{GrammarError, Kind, Source};
use embedded::Embedded;
use grammar_core::lr::Automaton;
use grammar_core::tables::lexer::layers::LayerDescription;
use grammar_core::{Diagnostic, Loc, LrKind, lexer};
use grammar_syntax::{Analysis, Definition, Examples};

/// A file that has been decoded, but not yet read as a grammar.
#[derive(Clone)]
pub struct Opened {
    /// The text that holds its rules.
    pub source: Source,
    /// How it is written.
    pub notation: Notation,
    /// The name that tells it from the others, if its file holds several.
    pub name: Option<String>,
    definition: Option<Definition>,
}

/// Which rules of a `grammar!` to load. Other files have only those that are written.
#[derive(Clone, Copy)]
pub enum View {
    /// As written, with a helper for each option, list and group.
    Written,
    /// As its parser has them: with markers, and with helpers inlined where that removes conflicts.
    Parser(Examples),
}

impl View {
    /// The parser's rules, with no search for examples of its conflicts.
    pub const PARSER: Self = Self::Parser(Examples::Skip);
}

/// A well-formed grammar, which may still have conflicts.
pub struct Loaded {
    /// What every `Loc` is a byte range of.
    pub source: Source,
    /// How it is written.
    pub notation: Notation,
    /// The plain grammar, with its action symbols and other side tables.
    pub file: GrammarFile,
    /// The kind that was asked for, else what the file says, else the default for its notation.
    pub kind: Kind,
    /// The file's own lexer. Without one, input is terminal names.
    pub lexer: Option<lexer::Automaton>,
    /// For a `grammar!`: all that the macro makes of it. Its warnings are in `file`, its lexer is
    /// in `lexer`, and its errors are only those that leave a grammar to look at.
    pub analysis: Option<Analysis>,
}

/// Why a file's grammars cannot be found.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum OpenError {
    /// The file that a `#[derive(Grammar)]` names cannot be read.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// A Rust file has none.
    #[error("{file} has no `grammar!` outside macros and comments")]
    NoGrammar {
        /// What messages call the file.
        file: String,
    },
    /// A Rust file has none of the wanted name.
    #[error("{file} has no grammar `{wanted}`; it has {}", .names.join(", "))]
    NoSuchGrammar {
        /// What messages call the file.
        file: String,
        /// The name that was asked for.
        wanted: String,
        /// Those of its grammars.
        names: Vec<String>,
    },
}

/// Finds the grammars of a file. There is at least one.
///
/// Only a Rust file can have several, and `wanted` then names the one to keep. The files that a
/// grammar names are read from the disk, starting at the path [`Source::name`] or at its crate.
pub fn open(
    source: Source,
    notation: Notation,
    wanted: Option<&str>,
) -> Result<Vec<Opened>, OpenError> {
    open_with(source, notation, wanted, &mut |path| Source::from_file(path, Purpose::Grammar))
}

/// The same as [`open`], with `read` as the only way to the texts of other files. If it fails for an
/// `include`, that is an error of the grammar at that place.
pub fn open_with(
    source: Source,
    notation: Notation,
    wanted: Option<&str>,
    read: &mut ReadFile<'_>,
) -> Result<Vec<Opened>, OpenError> {
    let found = match notation {
        Notation::Rust => embedded::find(&source, wanted, read)?,
        Notation::Grammar => vec![embedded::whole_file(source, read)],
        _ => return Ok(vec![Opened { source, notation, name: None, definition: None }]),
    };
    let several = found.len() > 1;
    let opened = found.into_iter().map(|Embedded { name, source, definition }| Opened {
        source,
        notation,
        name: several.then_some(name),
        definition: Some(definition),
    });
    Ok(opened.collect())
}

impl Opened {
    /// For a `grammar!`: what has been parsed.
    pub(crate) fn definition(&self) -> Option<&Definition> {
        self.definition.as_ref()
    }

    /// The notation, if it is a textbook's.
    pub fn textbook(&self) -> Option<read::TextbookNotation> {
        match self.notation {
            Notation::Bnf => Some(read::TextbookNotation::Bnf),
            Notation::Ebnf => Some(read::TextbookNotation::Ebnf),
            _ => None,
        }
    }

    /// Reads the grammar. Without a `kind`, it is the file's own, else the default for its notation.
    pub fn load(mut self, kind: Option<Kind>, view: View) -> Result<Loaded, Box<LoadError>> {
        if let Some(definition) = self.definition.take() {
            return self.analyse(definition, kind, view);
        }
        let read = match self.textbook() {
            Some(notation) => read::textbook(&self.source.text, notation),
            None => read::yacc(&self.source.text),
        };
        let Self { source, notation, .. } = self;
        let mut file = match read {
            Ok(file) => file,
            Err(diagnostics) => return Err(LoadError::new(source, diagnostics)),
        };
        file.warnings.extend(guessed_encoding(&source, &file));
        let default = if notation == Notation::Yacc { LrKind::Lalr } else { LrKind::Ielr };
        let kind = kind.unwrap_or(Kind::Lr(file.kind.unwrap_or(default)));
        Ok(Loaded { source, notation, file, kind, lexer: None, analysis: None })
    }

    fn analyse(
        self,
        mut definition: Definition,
        kind: Option<Kind>,
        view: View,
    ) -> Result<Loaded, Box<LoadError>> {
        let Self { source, notation, .. } = self;
        let options = &mut definition.header.options;
        let kind = kind.unwrap_or(match options.kind {
            grammar_syntax::Kind::Ll1 => Kind::Ll1,
            grammar_syntax::Kind::Lr(kind) => Kind::Lr(kind),
        });
        let view = if kind == Kind::Operator { View::Written } else { view };
        options.kind = match (view, kind) {
            (View::Parser(_), Kind::Lr(kind)) => grammar_syntax::Kind::Lr(kind),
            // Where the parser is not wanted, this is the cheapest.
            _ => grammar_syntax::Kind::Ll1,
        };
        // A `deferred` grammar is shown with no markers, however it is compiled.
        options.walk = true;
        let examples = if let View::Parser(examples) = view { examples } else { Examples::Skip };
        let mut analysis = Analysis::new(&definition, examples);
        let grammar = match view {
            View::Written => analysis.written.clone(),
            View::Parser(_) => analysis.parser.as_ref().map(|parser| parser.bnf.grammar.clone()),
        };
        let Some(grammar) = grammar else {
            return Err(LoadError::new(source, analysis.diagnostics));
        };
        let mut file = GrammarFile::from(grammar);
        file.warnings =
            analysis.diagnostics.extract_if(.., |diagnostic| !diagnostic.is_error()).collect();
        file.warnings.extend(guessed_encoding(&source, &file));
        file.expect = definition.header.options.expect.map(|expect| read::Expect {
            shift_reduce: expect.shift_reduce,
            reduce_reduce: expect.reduce_reduce,
            loc: expect.loc,
        });
        if let View::Written = view {
            (analysis.parser, analysis.diagnostics) = (None, Vec::new());
        }
        Ok(Loaded {
            source,
            notation,
            file,
            kind,
            lexer: analysis.lexer.take(),
            analysis: Some(analysis),
        })
    }
}

/// Why a file gives no grammar.
#[derive(Debug, thiserror::Error)]
#[error("{}: {}", .text.name, first_error(.diagnostics))]
pub struct LoadError {
    /// What the diagnostics point into.
    pub text: Source,
    /// At least one error, and any warnings.
    pub diagnostics: Vec<Diagnostic>,
}

impl LoadError {
    fn new(source: Source, mut diagnostics: Vec<Diagnostic>) -> Box<Self> {
        let garbled = |error: &&mut Diagnostic| {
            let file = source.file(error.loc.file);
            file.encoding == Encoding::Latin1
                && file.text.get(error.loc.range()).is_some_and(|at| !at.is_ascii())
        };
        for error in diagnostics.iter_mut().filter(garbled) {
            error.notes.push("the file is not UTF-8, and was read as Latin-1".into());
        }
        Box::new(Self { text: source, diagnostics })
    }
}

/// A guess at the encoding matters only where it shows in a symbol.
fn guessed_encoding(source: &Source, file: &GrammarFile) -> Option<Diagnostic> {
    let terminals = file.grammar.terminals().iter().map(|t| (&t.name, t.loc));
    let mut symbols = terminals.chain(file.grammar.nonterminals().iter().map(|n| (&n.name, n.loc)));
    let (name, loc) =
        symbols.find(|s| source.file(s.1.file).encoding == Encoding::Latin1 && !s.0.is_ascii())?;
    let message = format!("the file is not UTF-8, so `{name}` is read as Latin-1");
    Some(Diagnostic::warning(loc, message).with_help("if that is wrong, save the file as UTF-8"))
}

impl Loaded {
    /// Whether it has `#[parser(bytes)]`.
    pub fn reads_bytes(&self) -> bool {
        self.analysis.as_ref().is_some_and(|analysis| analysis.interface.header.options.bytes)
    }

    /// What lies over the patterns of its lexer.
    pub(crate) fn layers(&self) -> LayerDescription {
        self.analysis
            .as_ref()
            .map(|analysis| analysis.vocabulary.layers.clone())
            .unwrap_or_default()
    }

    /// Whether it is a yacc or textbook file, rather than a `grammar!`.
    pub fn is_plain(&self) -> bool {
        self.analysis.is_none()
    }

    /// The parser that the macro plans, conflicts and all.
    pub fn planned(&self) -> Option<&grammar_syntax::plan::Parser> {
        self.analysis.as_ref()?.parser.as_ref()
    }

    /// The errors that the macro reports for that parser.
    pub fn macro_errors(&self) -> &[Diagnostic] {
        self.analysis.as_ref().map_or(&[], |analysis| &analysis.diagnostics)
    }

    /// Whether `ll1` means the textbook's table, with no loops and no factoring.
    ///
    /// For a `strict` `grammar!` that is so only if the macro refuses it. One that it accepts may
    /// have lists, whose helpers are left-recursive and are parsed by loops.
    pub fn is_strict(&self) -> bool {
        match &self.analysis {
            Some(analysis) => analysis.interface.header.options.strict && analysis.has_errors(),
            None => self.notation != Notation::Yacc,
        }
    }

    /// Where to point when the grammar as a whole is at fault.
    pub fn loc(&self) -> Loc {
        let grammar = &self.file.grammar;
        grammar.starts().first().map_or(Loc::default(), |&start| grammar[start].loc)
    }

    /// The index among the grammar's start symbols of the one called `name`, or else of the first.
    pub fn entry(&self, name: Option<&str>) -> Result<usize, UnknownEntry> {
        let Some(name) = name else { return Ok(0) };
        let grammar = &self.file.grammar;
        let names = grammar.starts().iter().map(|&start| &grammar[start].name);
        let unknown =
            || UnknownEntry { name: name.into(), known: names.clone().cloned().collect() };
        names.clone().position(|known| known == name).ok_or_else(unknown)
    }

    /// Builds an LR automaton, unless it would have too many states.
    pub fn automaton(&self, kind: LrKind) -> Result<Automaton, GrammarError> {
        Automaton::build(&self.file.grammar, kind).map_err(|error| self.error(error))
    }

    /// An error of the grammar as a whole.
    pub(crate) fn error(&self, message: impl ToString) -> GrammarError {
        Diagnostic::error(self.loc(), message.to_string()).into()
    }
}

/// A name that is not that of a start symbol.
#[derive(Clone, Debug, thiserror::Error)]
#[error("`{name}` is not an entry point; there is {}", .known.join(", "))]
pub struct UnknownEntry {
    name: String,
    known: Vec<String>,
}
