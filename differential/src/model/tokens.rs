//! Tokens, skips and precedence.

#[derive(Clone, Debug)]
pub struct Vocabulary {
    pub lexer: Lexer,
    pub tokens: Vec<Token>,
    pub skips: Vec<Skip>,
    /// From the loosest to the tightest.
    pub levels: Vec<Level>,
    pub greedy: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexer {
    Generated,
    /// The probe's own, which splits the text at spaces.
    External,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TokenId(pub usize);

#[derive(Clone, Debug)]
pub struct Token {
    /// A token with no name is written as its literal.
    pub name: Option<&'static str>,
    pub pattern: Pattern,
    pub mode: Mode,
    pub change: Option<ModeChange>,
    pub conversion: Option<super::Code>,
    /// Whether it has `#[missing(..)]`.
    pub can_be_inserted: bool,
    /// For a soft keyword: what it is elsewhere.
    pub soft_as: Option<TokenId>,
}

#[derive(Clone, Debug)]
pub struct Skip {
    pub pattern: Pattern,
    pub mode: Mode,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Literal(&'static str),
    Caseless(&'static str),
    /// One or more characters from the first to the second.
    Run(char, char),
    Nested(&'static str, &'static str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Main,
    Inner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(Mode),
    Pop,
}

/// One precedence line.
#[derive(Clone, Debug)]
pub struct Level {
    pub associativity: Associativity,
    pub tokens: Vec<TokenId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associativity {
    Left,
    Right,
    Nonassoc,
    /// A `precedence` line.
    Unspecified,
}

impl Token {
    pub fn new(name: Option<&'static str>, pattern: Pattern) -> Self {
        Self {
            name,
            pattern,
            mode: Mode::Main,
            change: None,
            conversion: None,
            can_be_inserted: false,
            soft_as: None,
        }
    }

    pub fn is_always_declared(&self) -> bool {
        self.name.is_some() || self.change.is_some()
    }

    /// What `expected()` and trees call it.
    pub fn label(&self) -> String {
        match self.pattern {
            Pattern::Caseless(text) if self.name.is_none() => format!("{text:?}"),
            _ => self.spelling(),
        }
    }

    /// How rules write it.
    pub fn spelling(&self) -> String {
        self.name.map_or_else(|| self.pattern.to_string(), str::to_owned)
    }
}

impl Vocabulary {
    pub fn level_of(&self, token: TokenId) -> Option<usize> {
        self.levels.iter().position(|level| level.tokens.contains(&token))
    }

    /// Whether it has anything that could settle a conflict.
    pub fn can_settle(&self) -> bool {
        !self.greedy.is_empty() || self.levels.iter().any(|level| !level.tokens.is_empty())
    }
}
