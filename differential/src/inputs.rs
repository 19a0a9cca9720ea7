//! The texts on which a grammar is tried.

use crate::generate::Draw;
use crate::model::{Grammar, LayoutToken, Lexer, Mode, Modes, Pattern, RuleId, TokenId};
use crate::reference::{Flat, Manner, Reading, Reference, Symbol};
use fastrand::Rng;
use grammar::ErrorKind;
use std::collections::VecDeque;

const SHORT_STRINGS: usize = 120;
const SENTENCES: usize = 30;
const MOST_TOKENS: usize = 40;

pub struct Input {
    pub entry: RuleId,
    pub text: String,
}

/// Shorter ones come first, so that the first difference is a small one.
pub fn inputs(grammar: &Grammar, reference: &mut Reference, rng: &mut Rng) -> Vec<Input> {
    let (entries, tokens) = (grammar.entries(), grammar.tokens());
    let mut inputs = Vec::new();
    for &entry in &entries {
        let mut texts =
            short_strings(grammar, reference, entry, SHORT_STRINGS / entries.len(), rng);
        let deriver = Deriver::new(reference.flat());
        for round in 0..SENTENCES / entries.len() {
            let mut words = Vec::new();
            deriver.derive(Symbol::Nonterminal(entry.0), 2 + round % 6, &mut words, rng);
            texts.push(write(grammar, &words, rng));
            for _ in 0..rng.u32(1..3) {
                mutate(&mut words, &tokens, rng);
            }
            texts.push(write(grammar, &words, rng));
        }
        texts.sort_by(|one, other| (one.len(), one).cmp(&(other.len(), other)));
        texts.dedup();
        inputs.extend(texts.into_iter().map(|text| Input { entry, text }));
    }
    inputs
}

/// A token, or `None` for text that is no token.
type Word = Option<TokenId>;

/// All strings, by length. One that has an error before its end is not made any longer.
fn short_strings(
    grammar: &Grammar,
    reference: &mut Reference,
    entry: RuleId,
    count: usize,
    rng: &mut Rng,
) -> Vec<String> {
    let tokens = grammar.tokens();
    let (mut texts, mut pending) = (Vec::new(), VecDeque::from([Vec::new()]));
    while texts.len() < count
        && let Some(words) = pending.pop_front()
    {
        let text = write(grammar, &words, rng);
        match reference.read(entry, &text, Manner::default()) {
            Reading::Invalid(error) if error.kind != ErrorKind::UnexpectedEnd => {}
            _ => pending.extend(tokens.iter().map(|&next| [&words[..], &[Some(next)]].concat())),
        }
        texts.push(text);
    }
    texts
}

struct Deriver<'a> {
    flat: &'a Flat,
    /// For each nonterminal, the height of its lowest tree.
    heights: Vec<usize>,
}

impl<'a> Deriver<'a> {
    fn new(flat: &'a Flat) -> Self {
        let mut deriver = Self { flat, heights: vec![usize::MAX; flat.nonterminals] };
        for _ in 0..flat.nonterminals {
            for production in &flat.productions {
                let height = deriver.height(&production.body.symbols);
                deriver.heights[production.head] = deriver.heights[production.head].min(height);
            }
        }
        deriver
    }

    fn height(&self, symbols: &[Symbol]) -> usize {
        let heights = symbols.iter().filter_map(|symbol| match *symbol {
            Symbol::Nonterminal(head) => Some(self.heights[head]),
            Symbol::Token(_) | Symbol::Error => None,
        });
        heights.max().unwrap_or(0).saturating_add(1)
    }

    /// With no fuel left, it takes the quickest way out.
    fn derive(&self, symbol: Symbol, fuel: usize, words: &mut Vec<Word>, rng: &mut Rng) {
        let head = match symbol {
            Symbol::Token(token) => return words.push(Some(token)),
            Symbol::Error => return words.push(None),
            Symbol::Nonterminal(head) if self.heights[head] == usize::MAX => return,
            Symbol::Nonterminal(head) => head,
        };
        let is_free = fuel > 0 && words.len() < MOST_TOKENS;
        let bodies: Vec<&[Symbol]> = (self.flat.productions.iter())
            .filter(|production| production.head == head)
            .map(|production| &production.body.symbols[..])
            .filter(|symbols| is_free || self.height(symbols) == self.heights[head])
            .collect();
        for &symbol in rng.pick(&bodies) {
            self.derive(symbol, fuel.saturating_sub(1), words, rng);
        }
    }
}

fn mutate(words: &mut Vec<Word>, tokens: &[TokenId], rng: &mut Rng) {
    let at = rng.below(words.len() + 1);
    let removed = at..words.len().min(at + rng.weighted(&[(3, 0), (5, 1), (1, words.len())]));
    let word = (!tokens.is_empty() && rng.percent(85)).then(|| rng.pick(tokens));
    words.splice(removed, rng.percent(65).then_some(word));
}

/// Words may run together. That does no harm, since the reference reads the text too.
fn write(grammar: &Grammar, words: &[Word], rng: &mut Rng) -> String {
    let (mut text, mut modes, mut margin) = (String::new(), Modes::default(), 0usize);
    for (index, word) in words.iter().enumerate() {
        let token = word.map(|token| &grammar[token]);
        match token.map(|token| token.pattern) {
            Some(Pattern::Layout(LayoutToken::Newline)) => text += rng.pick(&["\n", "\n", "\n \n"]),
            Some(Pattern::Layout(LayoutToken::Indent)) => margin += 2,
            Some(Pattern::Layout(LayoutToken::Dedent)) => {
                margin = margin.saturating_sub(if rng.percent(90) { 2 } else { 1 })
            }
            pattern => {
                text += &match grammar.vocabulary.has_indent()
                    && (text.is_empty() || text.ends_with('\n'))
                {
                    true => " ".repeat(margin),
                    false => gap(grammar, modes.current(), if index == 0 { 15 } else { 85 }, rng),
                };
                text += &pattern.map_or(rng.pick(&["?", "€"]).to_owned(), |it| sample(it, rng));
            }
        }
        modes.change(token.and_then(|token| token.change));
    }
    text + &gap(grammar, modes.current(), 15, rng)
}

fn gap(grammar: &Grammar, mode: Mode, percent: u32, rng: &mut Rng) -> String {
    if grammar.vocabulary.lexer == Lexer::External {
        return rng.pick(&[" ", " ", "  "]).to_owned();
    }
    let skips: Vec<_> = grammar.vocabulary.skips.iter().filter(|skip| skip.mode == mode).collect();
    if skips.is_empty() || !rng.percent(percent) {
        return String::new();
    }
    sample(rng.pick(&skips).pattern, rng)
}

fn sample(pattern: Pattern, rng: &mut Rng) -> String {
    match pattern {
        Pattern::Literal(text) => text.to_owned(),
        Pattern::Caseless(text) => rng.pick(&[text.to_owned(), text.to_uppercase()]),
        Pattern::Run(first, last) => (0..rng.u32(1..3)).map(|_| rng.char(first..=last)).collect(),
        Pattern::Nested(open, close) if rng.percent(25) => format!("{open}{open}a{close}{close}"),
        Pattern::Nested(open, close) => format!("{open}{close}"),
        Pattern::Scan => rng.pick(&["~", "~", "~~"]).to_owned(),
        Pattern::Guard(_) => rng.char('p'..='z').into(),
        Pattern::End | Pattern::Layout(_) => String::new(),
    }
}
