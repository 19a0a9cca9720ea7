//! Lexer automata: from literals and regular expressions to a minimal automaton.
//!
//! [`build()`] reads each pattern, joins them in one nondeterministic automaton, splits Unicode
//! into the classes that the patterns tell apart, makes the automaton deterministic, refuses the
//! rules that never win, and minimises. Nested pairs are not regular: they are matched beside the
//! automaton, and compete with it by length. A [`Lexer`] runs the result.

mod alphabet;
mod automaton;
mod build;
mod dfa;
mod minimize;
mod nfa;
mod overlaps;
mod pattern;
mod pieces;
mod run;
mod spec;
mod subset;
#[cfg(test)]
mod tests;
mod winners;

pub use alphabet::{Alphabet, ClassId};
pub use automaton::{Automaton, Keyword};
pub use build::build;
pub use dfa::{Dfa, StateId};
pub use pieces::piece_uses;
pub use run::Lexer;
pub use spec::{Lookahead, ModeId, Outcome, Pattern, Piece, Rule, RuleId, Spec, Unit};
