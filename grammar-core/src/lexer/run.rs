//! Runs a lexer on a text.

use super::Automaton;
use grammar_tables::lexer::{LexerTables, TableLexer};
use grammar_tables::{Token, TokenKind};

/// A lexer that is ready for texts. It calls no [`extend`](super::Rule::extend) function.
///
/// ```
/// use grammar_core::lexer::{self, Lexer, Outcome, Pattern, Rule, Spec};
/// use grammar_core::{Loc, TerminalId, TokenKind};
///
/// let (word, pattern) = (TerminalId(1), Pattern::Regex("[a-z]+".into()));
/// let rules = vec![Rule::new("Word", Loc::default(), pattern, Outcome::Token(word))];
/// let lexer = Lexer::new(&lexer::build(&Spec { rules, ..Spec::default() }).unwrap());
/// let kinds: Vec<_> = lexer.tokens("ab!").map(|token| token.kind).collect();
/// assert_eq!(kinds, [word.into(), TokenKind::INVALID, TokenKind::END]);
/// ```
#[derive(Clone, Debug)]
pub struct Lexer {
    packed: Vec<u8>,
}

impl Lexer {
    /// Packs the automaton's tables.
    pub fn new(automaton: &Automaton) -> Self {
        Self { packed: automaton.pack() }
    }

    /// The tokens of `text`, of which the last is [`TokenKind::END`]. A character at which no token
    /// starts is one [`TokenKind::INVALID`].
    pub fn tokens(&self, text: &str) -> impl Iterator<Item = Token> {
        let mut cursor = TableLexer::new(&LexerTables::new(&self.packed, &[]), text);
        std::iter::successors(Some(cursor.next_token()), move |previous| {
            (previous.kind != TokenKind::END).then(|| cursor.next_token())
        })
    }
}
