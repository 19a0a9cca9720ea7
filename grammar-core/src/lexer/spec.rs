//! What a lexer is built from.

use crate::{Loc, TerminalId, TokenKind};
pub use grammar_tables::lexer::{ModeId, RuleId};

/// The text that a rule matches.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Pattern {
    /// Exactly this text.
    Literal(String),
    /// Exactly these bytes, which are not UTF-8.
    Bytes(Vec<u8>),
    /// This text in any case. An ASCII letter matches its two ASCII forms, and any other character
    /// its simple case foldings.
    Caseless(String),
    /// A regular expression in the syntax of the `regex` crate, in which `(?&Name)` is a [`Piece`].
    /// One with a lazy repetition matches what that crate would, and any other all that it can.
    Regex(String),
    /// An opener, and everything up to the closer that balances it. One that is never closed is
    /// invalid, unless another rule matches more than the opener.
    Nested(String, String),
}

impl Pattern {
    /// Among matches of one length, the lowest rank wins.
    pub(super) fn rank(&self) -> u8 {
        match self {
            Self::Literal(_) | Self::Bytes(_) => 0,
            Self::Caseless(_) => 1,
            Self::Regex(_) | Self::Nested(..) => 2,
        }
    }

    /// The text of a literal of either sort.
    pub fn literal(&self) -> Option<&str> {
        match self {
            Self::Literal(text) | Self::Caseless(text) => Some(text),
            Self::Bytes(_) | Self::Regex(_) | Self::Nested(..) => None,
        }
    }
}

/// A named part of regular expressions.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    /// The name in `(?&Name)`.
    pub name: String,
    /// Where messages point.
    pub loc: Loc,
    /// What it matches, which may be empty. It is no nested pair.
    pub pattern: Pattern,
}

/// A condition on the text after a rule's longest match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lookahead {
    /// What that text may begin with. It is no nested pair.
    pub pattern: Pattern,
    /// Whether it must not begin so.
    pub is_negated: bool,
    /// Where messages point.
    pub loc: Loc,
}

/// What a lexer reads.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Unit {
    /// The characters of a `str`.
    #[default]
    Character,
    /// Any bytes.
    Byte,
}

/// What a match becomes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// A token. Several rules may give the same terminal.
    Token(TerminalId),
    /// Nothing that the parser sees.
    Skip,
    /// What the layers over the patterns make of a piece of this kind, which is no terminal's.
    Layered(TokenKind),
}

impl Outcome {
    /// What a lexer's patterns give for it.
    pub fn kind(self) -> TokenKind {
        match self {
            Self::Token(terminal) => terminal.into(),
            Self::Skip => TokenKind::SKIP,
            Self::Layered(kind) => kind,
        }
    }

    /// Whether it is that of a skip, with an action or without.
    pub fn is_skip(self) -> bool {
        !matches!(self, Self::Token(_) | Self::Layered(TokenKind::LINE_BREAK))
    }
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
    /// The modes in which it applies.
    pub modes: Vec<ModeId>,
    /// Whether it takes part only where the parser admits its token.
    pub is_contextual: bool,
    /// What must all hold for its longest match to count.
    pub lookaheads: Vec<Lookahead>,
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
        Self {
            name: name.into(),
            loc,
            pattern,
            outcome,
            modes: vec![ModeId::MAIN],
            is_contextual: false,
            lookaheads: Vec::new(),
            pop: false,
            push: None,
            extend: None,
        }
    }

    /// Whether there is more to do once it has won: to change the mode, to call a function, or to
    /// find the end of a contextual pair.
    pub fn has_effects(&self) -> bool {
        let is_pair = matches!(self.pattern, Pattern::Nested(..));
        self.pop || self.push.is_some() || self.extend.is_some() || self.is_contextual && is_pair
    }

    /// Whether it has no effects and does not look ahead.
    pub fn only_matches(&self) -> bool {
        !self.has_effects() && self.lookaheads.is_empty()
    }

    /// Whether a match may not count, because of the parser's context or of the text after it.
    pub fn is_conditional(&self) -> bool {
        self.is_contextual || !self.lookaheads.is_empty()
    }
}

/// A lexer's rules.
///
/// The longest match wins. On a tie an exact literal beats a caseless one, either beats any other
/// pattern, then a contextual rule beats a plain one, and then the earlier rule wins.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spec {
    /// The names of the modes, `Main` first.
    pub modes: Vec<String>,
    /// The rules of all modes, as declared.
    pub rules: Vec<Rule>,
    /// The pieces that their patterns may use.
    pub pieces: Vec<Piece>,
    /// What it reads.
    pub unit: Unit,
}

impl Default for Spec {
    /// The main mode, with no rules.
    fn default() -> Self {
        Self {
            modes: vec!["Main".into()],
            rules: Vec::new(),
            pieces: Vec::new(),
            unit: Unit::Character,
        }
    }
}
