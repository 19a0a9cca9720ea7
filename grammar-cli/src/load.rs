//! The one loader, which gives every subcommand the same view of any type of file.

use crate::failure::{Failure, Outcome};
use crate::kind::Kind;
use crate::notation::Notation;
use crate::progress;
use crate::source::Source;
use grammar_core::lr::{Automaton, ConflictCounts};
use grammar_core::read::{self, Encoding, GrammarFile};
use grammar_core::{Diagnostic, Loc, LrKind, lexer};
use std::path::PathBuf;

/// The arguments that name a grammar.
#[derive(clap::Args)]
pub struct GrammarArgs {
    /// The grammar: a .rs, .grammar, .y, .yy, .bnf or .ebnf file, or - for standard input
    #[arg(value_hint = clap::ValueHint::FilePath)]
    pub file: PathBuf,
    /// How the grammar is written [default: by its extension, else by its look]
    #[arg(long)]
    notation: Option<Notation>,
    /// Which grammar of a .rs file that holds several, by the type in its header
    #[arg(long, value_name = "NAME")]
    grammar: Option<String>,
}

/// The argument of subcommands that build a parser.
#[derive(clap::Args)]
pub struct KindArgs {
    /// The kind of parser [default: what the file says, else lalr for yacc and ielr for the rest]
    #[arg(long, value_name = "KIND")]
    pub parser: Option<Kind>,
}

/// A file that has been decoded, but not yet read as a grammar.
pub struct Opened {
    pub source: Source,
    pub notation: Notation,
}

/// A well-formed grammar, which may still have conflicts.
pub struct Loaded {
    /// What every `Loc` is a byte range of.
    pub source: Source,
    pub notation: Notation,
    /// The plain grammar, with its action symbols and other side tables.
    pub file: GrammarFile,
    /// `--parser`, else what the file says, else the default for its notation.
    pub kind: Kind,
    /// The file's own lexer. Without one, input is terminal names.
    pub lexer: Option<lexer::Automaton>,
}

impl GrammarArgs {
    pub fn open(&self) -> Outcome<Opened> {
        let source = Source::grammar(&self.file)?;
        let notation = self.notation.unwrap_or_else(|| Notation::of(&self.file, &source.text));
        if self.grammar.is_some() && notation != Notation::Rust {
            return Err(Failure::Usage("--grammar is for a .rs file".into()));
        }
        Ok(Opened { source, notation })
    }

    /// Reads the grammar, and prints its warnings and errors.
    pub fn load(&self, kind: Option<Kind>) -> Outcome<Loaded> {
        self.open()?.load(kind)
    }
}

impl Opened {
    /// The notation, if it is a textbook's.
    pub fn textbook(&self) -> Option<read::Notation> {
        match self.notation {
            Notation::Bnf => Some(read::Notation::Bnf),
            Notation::Ebnf => Some(read::Notation::Ebnf),
            _ => None,
        }
    }

    /// Reads the grammar, and prints its warnings and errors.
    pub fn load(self, kind: Option<Kind>) -> Outcome<Loaded> {
        let loaded = self.read(kind).map_err(|refusal| refusal.report())?;
        loaded.source.report(&loaded.file.warnings)?;
        Ok(loaded)
    }

    /// Reads the grammar, and prints nothing.
    pub fn read(self, kind: Option<Kind>) -> Result<Loaded, Box<Refusal>> {
        let read = match self.textbook() {
            Some(notation) => read::textbook(&self.source.text, notation),
            None => read::yacc(&self.source.text),
        };
        let Self { source, notation } = self;
        let mut file = match read {
            Ok(file) => file,
            Err(diagnostics) => return Err(Box::new(Refusal { source, diagnostics })),
        };
        file.warnings.extend(guessed_encoding(&source, &file));
        let default = if notation == Notation::Yacc { LrKind::Lalr } else { LrKind::Ielr };
        let kind = kind.unwrap_or(Kind::Lr(file.kind.unwrap_or(default)));
        Ok(Loaded { source, notation, file, kind, lexer: None })
    }
}

/// Why a file gives no grammar.
pub struct Refusal {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
}

impl Refusal {
    pub fn report(&self) -> Failure {
        self.source.report(&self.diagnostics).err().unwrap_or(Failure::Reported)
    }
}

/// A guess at the encoding matters only where it shows in a symbol.
fn guessed_encoding(source: &Source, file: &GrammarFile) -> Option<Diagnostic> {
    let terminals = file.grammar.terminals.iter().map(|t| (&t.name, t.loc));
    let mut symbols = terminals.chain(file.grammar.nonterminals.iter().map(|n| (&n.name, n.loc)));
    let (name, loc) = symbols.find(|s| source.encoding == Encoding::Latin1 && !s.0.is_ascii())?;
    let message = format!("the file is not UTF-8, so `{name}` is read as Latin-1");
    Some(Diagnostic::warning(loc, message).with_help("if that is wrong, save the file as UTF-8"))
}

impl Loaded {
    /// Whether it is a yacc or textbook file, rather than a `grammar!`.
    pub fn is_plain(&self) -> bool {
        !matches!(self.notation, Notation::Rust | Notation::Grammar)
    }

    /// Whether `ll1` takes the grammar only as it is written.
    pub fn is_strict(&self) -> bool {
        matches!(self.notation, Notation::Bnf | Notation::Ebnf)
    }

    /// The conflicts that the file expects of an LR kind.
    pub fn expected(&self) -> ConflictCounts {
        let read::Expect { shift_reduce, reduce_reduce, .. } = self.file.expect.unwrap_or_default();
        ConflictCounts { shift_reduce, reduce_reduce }
    }

    /// Where to point when the grammar as a whole is at fault.
    pub fn loc(&self) -> Loc {
        let grammar = &self.file.grammar;
        grammar.starts.first().map_or(Loc::default(), |&start| grammar[start].loc)
    }

    /// Builds an LR automaton, or prints why that cannot be done.
    pub fn automaton(&self, kind: LrKind) -> Outcome<Automaton> {
        self.try_automaton(kind).map_err(|error| self.source.fail(error))
    }

    pub fn try_automaton(&self, kind: LrKind) -> Result<Automaton, Diagnostic> {
        let doing = format!("building the {} automaton", kind.name());
        progress::during(&doing, || Automaton::build(&self.file.grammar, kind))
            .map_err(|error| Diagnostic::error(self.loc(), error.to_string()))
    }
}
