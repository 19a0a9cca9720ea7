//! A grammar's tokens.

use crate::rust::{Name, Token};
use crate::types::TypeId;
use grammar_core::{Grammar, Loc, TerminalId};

/// The terminals, and what the plain grammar does not say about them.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    /// A grammar with the terminals and no rules.
    pub(crate) grammar: Grammar,
    /// Indexed by terminal.
    pub tokens: Vec<TokenInfo>,
    /// Each soft keyword, and what it is where it cannot come next.
    pub soft: Vec<(TerminalId, TerminalId)>,
    /// The functions that `#[extend]` names.
    pub extends: Vec<Vec<Token>>,
}

/// One kind of token.
#[derive(Clone, Debug)]
pub struct TokenInfo {
    /// The type of its value.
    pub value: TypeId,
    /// Whether it is named by a quoted text.
    pub is_literal: bool,
    /// Whether it is matched only where it could come next.
    pub is_contextual: bool,
    /// Its value, if that is always the same text.
    pub fixed_text: Option<String>,
    /// Its name in syntax errors.
    pub label: Option<String>,
    /// With an external lexer: the Rust pattern that it matches.
    pub pattern: Vec<Token>,
    /// What follows `=>`.
    pub conversion: Option<Conversion>,
    /// Its value when recovery inserts it.
    pub missing: Option<Vec<Token>>,
}

/// The code that turns a token into its value.
#[derive(Clone, Debug)]
pub struct Conversion {
    /// The name of the token's text.
    pub text: Option<Name>,
    /// The type of its value, as written on its line.
    pub declared: TypeId,
    /// The token's `#[allow(..)]`s.
    pub lint_levels: Vec<Token>,
    /// The expression.
    pub tokens: Vec<Token>,
    /// Where it is.
    pub loc: Loc,
    /// Whether it may use `?`.
    pub can_fail: bool,
    /// Where it first uses `span!()`.
    pub span: Option<Loc>,
}

impl TokenInfo {
    pub(crate) fn new(value: TypeId) -> Self {
        Self {
            value,
            is_literal: false,
            is_contextual: false,
            fixed_text: None,
            label: None,
            pattern: Vec::new(),
            conversion: None,
            missing: None,
        }
    }

    /// Whether it has a value when recovery inserts it.
    pub fn can_be_inserted(&self) -> bool {
        self.conversion.is_none() || self.missing.is_some() || self.value == TypeId::UNIT
    }
}

impl std::ops::Index<TerminalId> for Vocabulary {
    type Output = TokenInfo;

    fn index(&self, id: TerminalId) -> &TokenInfo {
        &self.tokens[id.index()]
    }
}
