//! Random tokens. There are few, so that rules compete for them.

use super::Draw;
use crate::model::{
    Associativity, Code, LayoutToken, Level, Lexer, Lookahead, Mode, ModeChange, Pattern, Skip,
    Token, TokenId, Vocabulary,
};
use fastrand::Rng;

/// Some begin alike, so that the lexer must take the longest or fall back, and some are also words.
const LITERALS: [&str; 14] =
    ["+", "*", "-", ",", ";", "(", ")", "a", "b", "++", "+-*", "pq", "p", "é"];

type Feature = fn(&mut Vocabulary, &mut Rng);

/// What a generated lexer may have, each with its chance.
const FEATURES: [(u32, Feature); 7] = [
    (20, add_mode),
    (15, add_indent),
    (25, add_context),
    (12, add_lookahead),
    (20, add_code),
    (12, add_guard),
    (15, add_skip_action),
];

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
            conversion: Some(Code { failing: super::failing(50, rng), ..Code::default() }),
            can_be_inserted: rng.percent(70),
            ..Token::new(Some("Num"), Pattern::Run('0', '9'))
        });
    }
    if lexer == Lexer::Generated {
        add_words(&mut vocabulary, rng);
        add_skips(&mut vocabulary, rng);
        for (chance, add) in FEATURES {
            if rng.percent(chance) {
                add(&mut vocabulary, rng);
            }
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
        skips.extend(rng.percent(chance).then_some(Skip {
            pattern,
            mode: Mode::Main,
            action: None,
        }));
    }
}

/// A string with holes, as in `[text{ .. }text]`.
fn add_mode(Vocabulary { tokens, skips, .. }: &mut Vocabulary, rng: &mut Rng) {
    let (main, inner, pop) = (Mode::Main, Mode::Inner, Some(ModeChange::Pop));
    let (into_hole, out_of_hole) = match rng.percent(30) {
        true => (Some(ModeChange::Switch(main)), Some(ModeChange::Switch(inner))),
        false => (Some(ModeChange::Push(main)), pop),
    };
    for (name, pattern, mode, change) in [
        (None, Pattern::Literal("["), main, Some(ModeChange::Push(inner))),
        (None, Pattern::Literal("}"), main, out_of_hole),
        (Some("Text"), Pattern::Run('a', 'z'), inner, None),
        (Some("Hole"), Pattern::Literal("{"), inner, into_hole),
        (Some("Close"), Pattern::Literal("]"), inner, pop),
    ] {
        tokens.push(Token { mode, change, ..Token::new(name, pattern) });
    }
    skips.extend(rng.bool().then_some(Skip {
        pattern: Pattern::Literal(" "),
        mode: inner,
        action: None,
    }));
}

fn add_indent(Vocabulary { tokens, skips, .. }: &mut Vocabulary, _: &mut Rng) {
    // The reference knows no lines outside the main mode.
    if tokens.iter().any(|token| matches!(token.change, Some(ModeChange::Switch(_)))) {
        return;
    }
    skips.retain(|skip| skip.pattern != Pattern::Literal("\n"));
    for bracket in ["(", ")"].map(Pattern::Literal) {
        if tokens.iter().all(|token| token.pattern != bracket) {
            tokens.push(Token::new(None, bracket));
        }
    }
    for (name, sort) in [
        ("Newline", LayoutToken::Newline),
        ("Indent", LayoutToken::Indent),
        ("Dedent", LayoutToken::Dedent),
    ] {
        tokens.push(Token::new(Some(name), Pattern::Layout(sort)));
    }
}

fn add_context(vocabulary: &mut Vocabulary, rng: &mut Rng) {
    let has_indent = vocabulary.has_indent();
    for token in &mut vocabulary.tokens {
        let is_literal = token.name.is_none() && token.soft_as.is_none();
        token.is_contextual = is_literal && rng.percent(30);
    }
    let line_break = (!has_indent).then_some(("Break", Pattern::Literal("\n")));
    for (name, pattern) in [("Tail", Pattern::Run('a', 'q'))].into_iter().chain(line_break) {
        let token = Token { is_contextual: true, ..Token::new(Some(name), pattern) };
        vocabulary.tokens.extend(rng.bool().then_some(token));
    }
}

fn add_lookahead(Vocabulary { tokens, .. }: &mut Vocabulary, rng: &mut Rng) {
    let lookahead =
        Lookahead { text: rng.pick(&[" ", "+", "p", "a"]), is_negated: rng.percent(70) };
    // The first three are plain literals.
    tokens[rng.below(3)].lookahead = Some(lookahead);
}

fn add_code(Vocabulary { tokens, .. }: &mut Vocabulary, rng: &mut Rng) {
    for (name, pattern) in [("Tildes", Pattern::Scan), ("End", Pattern::End)] {
        tokens.extend(rng.percent(70).then(|| Token::new(Some(name), pattern)));
    }
}

fn add_guard(Vocabulary { tokens, .. }: &mut Vocabulary, _: &mut Rng) {
    let word = tokens.iter().position(|token| token.name == Some("Word"));
    tokens.extend(word.map(|word| Token::new(Some("Short"), Pattern::Guard(TokenId(word)))));
}

fn add_skip_action(Vocabulary { skips, .. }: &mut Vocabulary, rng: &mut Rng) {
    let code = Code { reads_span: true, failing: super::failing(30, rng), ..Code::default() };
    skips.push(Skip { pattern: Pattern::Run('%', '%'), mode: Mode::Main, action: Some(code) });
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
