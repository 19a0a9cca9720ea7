//! Tells soft keywords from names, beside a parser that cannot.

use super::stack::{Outcome, Stack};
use crate::language::Language;
use crate::token::Kind;

/// Follows a parse by the kinds of its tokens. It keeps a stack of states and no token.
pub struct Recogniser<'t>(Stack<'t>);

impl<'t> Recogniser<'t> {
    /// A recogniser at the start of the input. It leaves the depth limit to the parser.
    pub fn new(language: &Language<'t>, entry: usize) -> Self {
        Self(Stack::new(&Language { max_depth: u32::MAX, ..*language }, entry))
    }

    /// The kind that the next token has here: its own, unless it is a soft keyword that cannot come
    /// next.
    pub fn resolve(&mut self, kind: Kind) -> Kind {
        self.0.resolve(self.0.top(), kind)
    }

    /// Takes the next token, resolved, and tells whether it could come next. If not, nothing changes.
    pub fn feed(&mut self, kind: Kind) -> bool {
        matches!(self.0.feed(kind), Outcome::Shifted(_) | Outcome::Accepted)
    }
}
