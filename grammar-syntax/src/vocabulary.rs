//! A grammar's tokens.

use crate::rust::{Name, Token};
use crate::types::TypeId;
use grammar_core::tables::lexer::layers::LayerDescription;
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
    /// What lies over the lexer's patterns.
    pub layers: LayerDescription,
    /// The functions that `scan` names.
    pub scan_functions: Vec<Vec<Token>>,
    /// From `type LexerState`.
    pub lexer_state: Option<Vec<Token>>,
    /// The actions of skips.
    pub skip_actions: Vec<Conversion>,
    /// The guarded tokens, in the order declared.
    pub guards: Vec<Guard>,
    /// All of which a parser is asked whether they could come next, in order: the soft keywords,
    /// the [contextual](TokenInfo::is_contextual) tokens, and the guarded ones with their bases.
    pub chosen_by_context: Vec<TerminalId>,
}

/// `token TypeName = s:Ident if condition;`
#[derive(Clone, Debug)]
pub struct Guard {
    /// What a token is if the condition holds.
    pub token: TerminalId,
    /// What the lexer gives.
    pub base: TerminalId,
    /// The condition.
    pub condition: Conversion,
}

impl Vocabulary {
    /// Whether a guard tells `token` from another.
    pub fn is_guarded(&self, token: TerminalId) -> bool {
        self.guards.iter().any(|guard| guard.token == token)
    }
}

/// One kind of token.
#[derive(Clone, Debug)]
pub struct TokenInfo {
    /// The type of its value.
    pub value: TypeId,
    /// Whether it is named by a quoted text.
    pub is_literal: bool,
    /// Whether it is one of `indent`'s or `end()`, which like literals add nothing to a value.
    pub adds_no_value: bool,
    /// Whether it is found only where it could come next: by `#[contextual]`, `scan` or `end()`.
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

/// Code that is given a piece of text: a token's conversion or guard, or the action of a skip.
#[derive(Clone, Debug)]
pub struct Conversion {
    /// The name of the token's text.
    pub text: Option<Name>,
    /// The type of its value, as written on its line, if it is a conversion.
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
            adds_no_value: false,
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
