//! The one loader, which gives every subcommand the same view of any type of file.

use crate::embedded::{self, Embedded};
use crate::failure::{Failure, Outcome};
use crate::kind::Kind;
use crate::notation::Notation;
use crate::progress;
use crate::source::Source;
use grammar_core::lr::{Automaton, ConflictCounts};
use grammar_core::read::{self, Encoding, GrammarFile};
use grammar_core::{Diagnostic, Loc, LrKind, lexer};
use grammar_syntax::{Analysis, Definition, Examples};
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
    /// What `--grammar` calls it, if its file holds several.
    pub name: Option<String>,
    definition: Option<Definition>,
}

/// Which rules of a `grammar!` to load. Other files have only those that are written.
#[derive(Clone, Copy)]
pub enum View {
    /// As written, with a helper for each option, list and group.
    Written,
    /// As its parser has them: with markers, and with helpers written out where conflicts ask it.
    Parser(Examples),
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
    /// For a `grammar!`: all that the macro makes of it. Its warnings are in `file`, its lexer is
    /// in `lexer`, and its errors are only those that leave a grammar to look at.
    pub analysis: Option<Analysis>,
}

impl GrammarArgs {
    /// Each grammar of the file, or only the one that `--grammar` names. There is at least one.
    pub fn open_all(&self) -> Outcome<Vec<Opened>> {
        let source = Source::grammar(&self.file)?;
        let notation = self.notation.unwrap_or_else(|| Notation::of(&self.file, &source.text));
        if notation == Notation::Rust {
            let found = embedded::find(&source, &self.file, self.grammar.as_deref())?;
            let several = found.len() > 1;
            let opened = found.into_iter().map(|Embedded { name, source, definition }| Opened {
                source,
                notation,
                name: several.then_some(name),
                definition: Some(definition),
            });
            return Ok(opened.collect());
        } else if self.grammar.is_some() {
            return Err(Failure::Usage("--grammar is for a .rs file".into()));
        }
        let items = || embedded::with_items(Definition::default(), &source.text);
        let definition = (notation == Notation::Grammar).then(items);
        Ok(vec![Opened { source, notation, name: None, definition }])
    }

    pub fn open(&self) -> Outcome<Opened> {
        let mut all = self.open_all()?;
        let names: Vec<&str> = all.iter().filter_map(|opened| opened.name.as_deref()).collect();
        if names.is_empty() {
            return Ok(all.swap_remove(0));
        }
        let (file, names) = (self.file.display(), names.join(", "));
        Err(Failure::Usage(format!(
            "{file} has several grammars; choose one with --grammar: {names}"
        )))
    }

    /// Reads the grammar of a parser, and prints its warnings and errors.
    pub fn load(&self, kind: Option<Kind>) -> Outcome<Loaded> {
        self.open()?.load(kind, View::Parser(Examples::Skip))
    }

    /// Reads the grammar as it is written, and prints its warnings and errors.
    pub fn load_written(&self) -> Outcome<Loaded> {
        self.open()?.load(None, View::Written)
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
    pub fn load(self, kind: Option<Kind>, view: View) -> Outcome<Loaded> {
        let loaded = self.read(kind, view).map_err(|refusal| refusal.report())?;
        loaded.source.report(&loaded.file.warnings)?;
        Ok(loaded)
    }

    /// Reads the grammar, and prints nothing.
    pub fn read(mut self, kind: Option<Kind>, view: View) -> Result<Loaded, Box<Refusal>> {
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
            Err(diagnostics) => return Err(Refusal::new(source, diagnostics)),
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
    ) -> Result<Loaded, Box<Refusal>> {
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
        let examples = if let View::Parser(examples) = view { examples } else { Examples::Skip };
        let mut analysis =
            progress::during("analysing the grammar", || Analysis::new(&definition, examples));
        let grammar = match view {
            View::Written => analysis.written.clone(),
            View::Parser(_) => analysis.parser.as_ref().map(|parser| parser.bnf.grammar.clone()),
        };
        let Some(grammar) = grammar else {
            return Err(Refusal::new(source, analysis.diagnostics));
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
pub struct Refusal {
    pub source: Source,
    pub diagnostics: Vec<Diagnostic>,
}

impl Refusal {
    fn new(source: Source, mut diagnostics: Vec<Diagnostic>) -> Box<Self> {
        let garbled = |error: &&mut Diagnostic| {
            source.text.get(error.loc.range()).is_some_and(|at| !at.is_ascii())
        };
        for error in
            diagnostics.iter_mut().filter(garbled).filter(|_| source.encoding == Encoding::Latin1)
        {
            error.notes.push("the file is not UTF-8, and was read as Latin-1".into());
        }
        Box::new(Self { source, diagnostics })
    }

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

    /// Whether `ll1` is judged by the textbook's table. A `strict` `grammar!` that has no errors is
    /// not, since its lists are loops all the same.
    pub fn is_strict(&self) -> bool {
        match &self.analysis {
            Some(analysis) => analysis.interface.header.options.strict && analysis.has_errors(),
            None => self.notation != Notation::Yacc,
        }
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
