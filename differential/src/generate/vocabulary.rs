//! Random tokens. There are few, so that rules compete for them.

use super::Draw;
use crate::model::{
    Associativity, Code, Level, Lexer, Mode, ModeChange, Pattern, Skip, Token, TokenId, Vocabulary,
};
use fastrand::Rng;

/// Some begin alike, so that the lexer must take the longest or fall back, and some are also words.
const LITERALS: [&str; 14] =
    ["+", "*", "-", ",", ";", "(", ")", "a", "b", "++", "+-*", "pq", "p", "é"];

pub fn generate(rng: &mut Rng) -> Vocabulary {
    let lexer = if rng.percent(15) { Lexer::External } else { Lexer::Generated };
    let mut vocabulary = Vocabulary {
        lexer,
        tokens: Vec::new(),
        skips: Vec::new(),
        levels: Vec::new(),
        greedy: Vec::new(),
    };
    let mut literals = LITERALS.to_vec();
    for _ in 0..rng.u32(3..9) {
        let text = literals.remove(rng.below(literals.len()));
        vocabulary.tokens.push(Token::new(None, Pattern::Literal(text)));
    }
    if rng.percent(70) {
        vocabulary.tokens.push(Token {
            conversion: Some(Code { can_fail: rng.bool(), ..Code::default() }),
            can_be_inserted: rng.percent(70),
            ..Token::new(Some("Num"), Pattern::Run('0', '9'))
        });
    }
    if lexer == Lexer::Generated {
        add_words(&mut vocabulary, rng);
        add_skips(&mut vocabulary, rng);
        if rng.percent(20) {
            add_mode(&mut vocabulary, rng);
        }
    }
    if rng.percent(55) {
        add_precedence(&mut vocabulary, rng);
    }
    vocabulary
}

fn add_words(Vocabulary { tokens, .. }: &mut Vocabulary, rng: &mut Rng) {
    if rng.percent(15) {
        tokens.push(Token::new(None, Pattern::Caseless("st")));
    }
    if rng.percent(50) {
        let word = TokenId(tokens.len());
        tokens.push(Token::new(Some("Word"), Pattern::Run('p', 'z')));
        for text in ["r", "uv"].into_iter().filter(|_| rng.percent(40)) {
            tokens.push(Token { soft_as: Some(word), ..Token::new(None, Pattern::Literal(text)) });
        }
    }
}

fn add_skips(Vocabulary { skips, .. }: &mut Vocabulary, rng: &mut Rng) {
    let spaces = rng.pick(&[Pattern::Literal(" "), Pattern::Run(' ', ' ')]);
    for (chance, pattern) in
        [(92, spaces), (15, Pattern::Literal("\n")), (15, Pattern::Nested("<#", "#>"))]
    {
        skips.extend(rng.percent(chance).then_some(Skip { pattern, mode: Mode::Main }));
    }
}

/// A string with holes, as in `[text{ .. }text]`.
fn add_mode(Vocabulary { tokens, skips, .. }: &mut Vocabulary, rng: &mut Rng) {
    let (main, inner, pop) = (Mode::Main, Mode::Inner, Some(ModeChange::Pop));
    for (name, pattern, mode, change) in [
        (None, Pattern::Literal("["), main, Some(ModeChange::Push(inner))),
        (None, Pattern::Literal("}"), main, pop),
        (Some("Text"), Pattern::Run('a', 'z'), inner, None),
        (Some("Hole"), Pattern::Literal("{"), inner, Some(ModeChange::Push(main))),
        (Some("Close"), Pattern::Literal("]"), inner, pop),
    ] {
        tokens.push(Token { mode, change, ..Token::new(name, pattern) });
    }
    skips.extend(rng.bool().then_some(Skip { pattern: Pattern::Literal(" "), mode: inner }));
}

fn add_precedence(vocabulary: &mut Vocabulary, rng: &mut Rng) {
    for _ in 0..rng.u32(..4) {
        let associativity = rng.weighted(&[
            (4, Associativity::Left),
            (3, Associativity::Right),
            (1, Associativity::Nonassoc),
            (1, Associativity::Unspecified),
        ]);
        vocabulary.levels.push(Level { associativity, tokens: Vec::new() });
    }
    for token in (0..vocabulary.tokens.len()).map(TokenId) {
        if !vocabulary.levels.is_empty() && rng.percent(50) {
            let level = rng.below(vocabulary.levels.len());
            vocabulary.levels[level].tokens.push(token);
        }
        vocabulary.greedy.extend(rng.percent(15).then_some(token));
    }
}
