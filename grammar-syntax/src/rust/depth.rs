//! Keeps code that is too deep away from `syn`, which recurses without a limit.
//!
//! Code nests without brackets too, as in `- - x` or `|a| |b| c`, and `a + b + c` is a tree as deep
//! as it is long. So this estimates, from above, the stack that a debug build needs to parse, visit
//! and drop the tree. All figures are in KiB.

use super::token::{Delimiter, Token, TokenKind, has_operator, is_keyword};

/// Half of what a spawned thread has by default.
const BUDGET: usize = 1024;
/// For a pair of brackets.
const BRACKETS: usize = 32;
/// For a keyword or an operator that the parser may call itself after.
const RECURSION: usize = 16;
/// For one that may begin a type within a type, whose parser has the largest frames.
const TYPE_RECURSION: usize = 40;
/// For a `<`, until it is closed.
const GENERICS: usize = 64;
/// For an operator that the parser reads in a loop, and that deepens only the tree.
const CHAIN: usize = 2;

/// Operators that group to the left where they follow an operand. Longer ones come first.
const CHAINING: [&str; 17] =
    [".", "::", "?", "&&", "||", "==", "!=", "<=", ">=", "+", "-", "*", "/", "%", "^", "&", "|"];

/// Which tokens `syn` is to see.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Everything,
    /// Those outside brackets.
    Outline,
}

pub(super) fn fits_stack(tokens: &[Token], reach: Reach) -> bool {
    stack_needed(tokens, reach) <= BUDGET
}

/// A stretch of tokens that may all be one expression, type or pattern.
#[derive(Default)]
struct Stretch {
    /// For its own operators and keywords.
    own: usize,
    /// For the deepest of its groups.
    deepest_group: usize,
    follows_operand: bool,
    /// A comma inside `< >`, or between the bars of a closure, does not end it.
    open_angles: usize,
    is_between_bars: bool,
}

fn stack_needed(tokens: &[Token], reach: Reach) -> usize {
    let (mut most, mut stretch, mut at) = (0, Stretch::default(), 0);
    while let Some(token) = tokens.get(at) {
        if stretch.ends_at(tokens, at) {
            stretch = Stretch::default();
        }
        let mut len = 1;
        match &token.kind {
            TokenKind::Punct(',' | ';', _) => stretch.follows_operand = false,
            TokenKind::Punct(..) => len = stretch.add_operator(tokens, at),
            TokenKind::Ident(word) if nests(word) => {
                let begins_type = matches!(&**word, "dyn" | "impl" | "fn");
                stretch.own += if begins_type { TYPE_RECURSION } else { RECURSION };
                stretch.follows_operand = false;
            }
            TokenKind::Ident(_) | TokenKind::Literal(_) => stretch.follows_operand = true,
            TokenKind::Group(delimiter, inner) => {
                let inside =
                    if reach == Reach::Everything { stack_needed(inner, reach) } else { 0 };
                stretch.deepest_group = stretch.deepest_group.max(BRACKETS + inside);
                // `syn` looks through a fragment, so that its operators may join the stretch.
                stretch.own += if *delimiter == Delimiter::None { CHAIN + inside } else { CHAIN };
                stretch.follows_operand = !(at > 0 && tokens[at - 1].is('#'));
            }
        }
        most = most.max(stretch.own + stretch.deepest_group);
        at += len;
    }
    most
}

fn nests(word: &str) -> bool {
    is_keyword(word) && !matches!(word, "self" | "Self" | "true" | "false" | "_" | "else")
}

impl Stretch {
    fn ends_at(&self, tokens: &[Token], at: usize) -> bool {
        match &tokens[at].kind {
            TokenKind::Punct(';', _) => true,
            TokenKind::Punct(',', _) => self.open_angles == 0 && !self.is_between_bars,
            TokenKind::Punct('=', _) => has_operator(tokens, at, "=>"),
            // After a block, most words begin the next statement.
            TokenKind::Ident(word) => {
                at > 0
                    && tokens[at - 1].group(Delimiter::Brace).is_some()
                    && !matches!(&**word, "else" | "as" | "in")
            }
            _ => false,
        }
    }

    /// Counts the operator at `at`, and gives its length.
    fn add_operator(&mut self, tokens: &[Token], at: usize) -> usize {
        let token = &tokens[at];
        let follows_operand = std::mem::replace(&mut self.follows_operand, token.is('?'));
        if token.is('|') && (self.is_between_bars || !follows_operand) {
            self.is_between_bars = !self.is_between_bars;
        } else if has_operator(tokens, at, "->") {
            self.own += TYPE_RECURSION;
            return 2;
        } else if token.is('>') && self.open_angles > 0 {
            self.open_angles -= 1;
            self.own -= GENERICS - CHAIN;
            return 1;
        } else if follows_operand
            && let Some(operator) = CHAINING.iter().find(|known| has_operator(tokens, at, known))
        {
            self.own += CHAIN;
            return operator.len();
        } else if token.is('<') {
            self.open_angles += 1;
        }
        self.own += match token.kind {
            TokenKind::Punct('<', _) => GENERICS,
            TokenKind::Punct('&' | '*', _) => TYPE_RECURSION,
            _ => RECURSION,
        };
        1
    }
}
