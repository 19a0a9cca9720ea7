//! Which reader a file is for.

use grammar_core::conflict::Dialect;
use std::path::Path;

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Notation {
    #[value(alias = "rs")]
    Rust,
    Grammar,
    #[value(alias = "y", alias = "yy", alias = "ypp", alias = "y++", alias = "bison")]
    Yacc,
    Bnf,
    Ebnf,
}

impl Notation {
    /// By the file's extension, else by the look of its text.
    pub fn of(path: &Path, text: &str) -> Self {
        let extension = path.extension().and_then(|extension| extension.to_str());
        let named = extension.and_then(|name| clap::ValueEnum::from_str(name, true).ok());
        named.unwrap_or_else(|| Self::guess(text))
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
