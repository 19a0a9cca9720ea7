//! Parsers that show their work, step by step.
//!
//! They take terminals and stop at the first that does not fit. Lexing, exact syntax errors and
//! recovery are the runtime's.

mod pushdown;
mod shift_reduce;
mod texts;

pub use pushdown::{Move, Pushdown, PushdownStep, StackSymbol};
pub use shift_reduce::{ShiftReduce, ShiftReduceStep};
pub use texts::{name_lexer, texts};
