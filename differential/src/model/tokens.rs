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
    pub is_contextual: bool,
    pub lookahead: Option<Lookahead>,
}

/// `#[before(..)]`, or if it is negated `#[not_before(..)]`.
#[derive(Clone, Copy, Debug)]
pub struct Lookahead {
    pub text: &'static str,
    pub is_negated: bool,
}

#[derive(Clone, Debug)]
pub struct Skip {
    pub pattern: Pattern,
    pub mode: Mode,
    pub action: Option<super::Code>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pattern {
    Literal(&'static str),
    Caseless(&'static str),
    /// One or more characters from the first to the second.
    Run(char, char),
    Nested(&'static str, &'static str),
    /// The probe's `scan` function.
    Scan,
    /// `end()`
    End,
    /// This other token, if it is one byte long.
    Guard(TokenId),
    Layout(LayoutToken),
}

/// The tokens of `indent`, by their names.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayoutToken {
    Newline,
    Indent,
    Dedent,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Main,
    Inner,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModeChange {
    Push(Mode),
    Switch(Mode),
    Pop,
}

/// The modes that have been entered.
#[derive(Default)]
pub struct Modes(Vec<Mode>);

impl Modes {
    pub fn current(&self) -> Mode {
        self.0.last().copied().unwrap_or(Mode::Main)
    }

    pub fn is_pushed(&self) -> bool {
        self.0.len() > 1
    }

    pub fn change(&mut self, change: Option<ModeChange>) {
        let current = self.0.pop().unwrap_or(Mode::Main);
        match change {
            Some(ModeChange::Push(mode)) => self.0.extend([current, mode]),
            Some(ModeChange::Switch(mode)) => self.0.push(mode),
            Some(ModeChange::Pop) if !self.0.is_empty() => {}
            Some(ModeChange::Pop) | None => self.0.push(current),
        }
    }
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
            is_contextual: false,
            lookahead: None,
        }
    }

    pub fn is_always_declared(&self) -> bool {
        self.name.is_some()
            || self.change.is_some()
            || self.is_contextual
            || self.lookahead.is_some()
    }

    /// Whether it adds nothing to the value of an alternative with no action, as a literal does.
    pub fn is_silent(&self) -> bool {
        self.name.is_none() || matches!(self.pattern, Pattern::End | Pattern::Layout(_))
    }

    /// Whether it is no part of any span.
    pub fn is_hollow(&self) -> bool {
        matches!(self.pattern, Pattern::Layout(LayoutToken::Indent | LayoutToken::Dedent))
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

    pub fn has_indent(&self) -> bool {
        self.tokens.iter().any(Token::is_hollow)
    }

    /// Whether it has anything that could settle a conflict.
    pub fn can_settle(&self) -> bool {
        !self.greedy.is_empty() || self.levels.iter().any(|level| !level.tokens.is_empty())
    }
}
