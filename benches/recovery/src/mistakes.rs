//! Seeded one-token mistakes.

use crate::parsers::tokens;
use fastrand::Rng;
use std::ops::Range;

/// One of each token of Lox.
const VOCABULARY: &str = r#"( ) { } , . ; + - * / ! != = == < <= > >= name "text" 1
    and class else false for fun if nil or print return super this true var while"#;

/// A valid program with at least one token.
pub struct Program {
    pub text: String,
    tokens: Vec<Range<usize>>,
}

impl Program {
    pub fn new(text: String) -> Option<Self> {
        let tokens = tokens(&text);
        (!tokens.is_empty()).then_some(Self { text, tokens })
    }

    /// The text with a token deleted, inserted or replaced, each as likely. It may still be valid.
    pub fn with_mistake(&self, random: &mut Rng) -> String {
        let vocabulary: Vec<&str> = VOCABULARY.split_whitespace().collect();
        let Range { start, end } = *pick(&self.tokens, random);
        let (word, end) = match random.u32(..3) {
            0 => ("", end),
            1 => (*pick(&vocabulary, random), start),
            _ => (*pick(&vocabulary, random), end),
        };
        format!("{} {word} {}", &self.text[..start], &self.text[end..])
    }
}

/// The choice is the same for every word size.
pub fn pick<'a, T>(items: &'a [T], random: &mut Rng) -> &'a T {
    &items[random.u32(..items.len() as u32) as usize]
}
