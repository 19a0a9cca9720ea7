//! Which reader a file is for.

use grammar_core::conflict::Dialect;
use std::path::Path;

/// A way to write a grammar.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// A Rust file, with `grammar!` or `#[derive(Grammar)]` in it.
    Rust,
    /// The items of a `grammar!`, in a file of their own.
    Grammar,
    /// A yacc or Bison file.
    Yacc,
    /// A textbook's rules, in which brackets are terminals.
    Bnf,
    /// A textbook's rules, with groups, options and repetitions.
    Ebnf,
}

impl Notation {
    /// Every notation.
    pub const ALL: [Self; 5] = [Self::Rust, Self::Grammar, Self::Yacc, Self::Bnf, Self::Ebnf];

    /// Its name, and then its other names. Each also serves as a file's extension.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Rust => &["rust", "rs"],
            Self::Grammar => &["grammar"],
            Self::Yacc => &["yacc", "y", "yy", "ypp", "y++", "bison"],
            Self::Bnf => &["bnf"],
            Self::Ebnf => &["ebnf"],
        }
    }

    /// By the file's extension, else by the look of its text.
    pub fn of(path: &Path, text: &str) -> Self {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        Self::named(&extension).unwrap_or_else(|| Self::guess(text))
    }

    /// The one that has `word` among its [names](Self::names), in either case.
    pub fn named(word: &str) -> Option<Self> {
        let has_name = |one: &Self| one.names().iter().any(|name| word.eq_ignore_ascii_case(name));
        Self::ALL.into_iter().find(has_name)
    }

    /// The syntax in which a conflict's remedies are spelled.
    pub fn dialect(self) -> Dialect {
        match self {
            Self::Rust | Self::Grammar => Dialect::Macro,
            Self::Yacc => Dialect::Yacc,
            Self::Bnf | Self::Ebnf => Dialect::Textbook,
        }
    }

    fn guess(text: &str) -> Self {
        let lines = || text.lines().map(str::trim).filter(|line| !line.starts_with('#'));
        let arrows = lines().any(|line| ["->", "→", "::="].iter().any(|a| line.contains(a)));
        let public_rule = |line: &str| line.split("; ").any(|item| item.starts_with("pub "));
        if lines().any(|line| line.starts_with('%') && line.contains("%%")) {
            Self::Yacc
        } else if text.contains("grammar!") || text.contains("#[grammar(") {
            Self::Rust
        } else if lines().any(public_rule) && text.contains('{') {
            Self::Grammar
        } else if !arrows && text.contains(['"', '\'']) {
            Self::Ebnf
        } else {
            Self::Bnf
        }
    }
}
