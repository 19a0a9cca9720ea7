//! What a lexer is built from.

use crate::{Loc, TerminalId};
pub use grammar_tables::lexer::{ModeId, RuleId};

/// The text that a rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Exactly this text.
    Literal(String),
    /// This text in any case. An ASCII letter matches its two ASCII forms, and any other character
    /// its simple case foldings.
    Caseless(String),
    /// A regular expression in the syntax of the `regex` crate.
    Regex(String),
    /// An opener, and everything up to the closer that balances it. One that is never closed is
    /// invalid, unless another rule matches more than the opener.
    Nested(String, String),
}

impl Pattern {
    /// Among matches of one length, the lowest rank wins.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Literal(_) => 0,
            Self::Caseless(_) => 1,
            Self::Regex(_) | Self::Nested(..) => 2,
        }
    }

    /// The text of a literal of either sort.
    pub fn literal(&self) -> Option<&str> {
        match self {
            Self::Literal(text) | Self::Caseless(text) => Some(text),
            Self::Regex(_) | Self::Nested(..) => None,
        }
    }
}

/// What a match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A token. Several rules may give the same terminal.
    Token(TerminalId),
    /// Nothing that the parser sees.
    Skip,
}

/// One `token` or `skip`, or a literal that needs no declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    /// What messages call it: `Ident`, `"+"` or `skip`.
    pub name: String,
    /// Where messages point.
    pub loc: Loc,
    /// What it matches.
    pub pattern: Pattern,
    /// What a match becomes.
    pub outcome: Outcome,
    /// The mode in which it applies.
    pub mode: ModeId,
    /// Whether a match leaves the current mode. The outermost is left only for another.
    pub pop: bool,
    /// The mode that a match enters. With `pop`, it takes the place of the current one.
    pub push: Option<ModeId>,
    /// The number of the function that lengthens a match, once that has won.
    pub extend: Option<usize>,
}

impl Rule {
    /// A rule of the main mode that only matches.
    pub fn new(name: impl Into<String>, loc: Loc, pattern: Pattern, outcome: Outcome) -> Self {
        let (name, mode) = (name.into(), ModeId::MAIN);
        Self { name, loc, pattern, outcome, mode, pop: false, push: None, extend: None }
    }

    /// Whether it neither changes the mode nor calls a function.
    pub fn only_matches(&self) -> bool {
        !self.pop && self.push.is_none() && self.extend.is_none()
    }
}

/// A lexer's rules.
///
/// The longest match wins. On a tie an exact literal beats a caseless one, either beats any other
/// pattern, and then the earlier rule wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    /// The names of the modes, `Main` first.
    pub modes: Vec<String>,
    /// The rules of all modes, as declared.
    pub rules: Vec<Rule>,
}

impl Default for Spec {
    /// The main mode, with no rules.
    fn default() -> Self {
        Self { modes: vec!["Main".into()], rules: Vec::new() }
    }
}
