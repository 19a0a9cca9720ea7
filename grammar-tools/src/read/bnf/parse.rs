//! The structure of one textbook rule.

use super::scan::{RuleTokens, TextbookNotation, Token, TokenKind};
use crate::read::{is_blank, limits, straighten};
use grammar_core::{Diagnostic, Loc};

/// The empty string, wherever it stands.
pub(super) const EMPTY: [&str; 16] =
    ["ε", "ϵ", "ɛ", "є", "ԑ", "𝜀", "𝜖", "𝛆", "𝜺", "Ɛ", "ℇ", "λ", "𝜆", "\"\"", "''", "%empty"];
/// The empty string when it is a whole alternative, and else a terminal.
const EMPTY_ALONE: [&str; 10] =
    ["∈", "∊", "Є", "Λ", "epsilon", "Epsilon", "EPSILON", "eps", "\\epsilon", "\\varepsilon"];

pub(super) struct Rule {
    pub left: Vec<(String, Loc)>,
    pub alternatives: Vec<Alternative>,
}

pub(super) struct Alternative {
    pub elements: Vec<Element>,
    pub loc: Loc,
}

pub(super) enum Element {
    Symbol(String, Loc),
    Output(String),
    Group(Group),
}

pub(super) struct Group {
    /// Its normalised source text without `suffix`.
    pub body: String,
    pub suffix: Option<char>,
    pub count: Repetition,
    pub alternatives: Vec<Alternative>,
    pub loc: Loc,
    depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Repetition {
    Once,
    Optional,
    Any,
    AtLeastOnce,
}

impl Repetition {
    fn of(suffix: char) -> Self {
        match suffix {
            '?' => Self::Optional,
            '+' => Self::AtLeastOnce,
            _ => Self::Any,
        }
    }
}

impl Group {
    pub fn name(&self) -> String {
        self.body.chars().chain(self.suffix).collect()
    }
}

impl Element {
    fn name(&self) -> String {
        match self {
            Self::Symbol(name, _) => name.clone(),
            Self::Output(word) => format!("{{{word}}}"),
            Self::Group(group) => group.name(),
        }
    }

    fn depth(&self) -> usize {
        if let Self::Group(group) = self { group.depth } else { 0 }
    }
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    notation: TextbookNotation,
    /// For each bracket that opens something, the index of the one that closes it.
    closers: Vec<Option<usize>>,
}

type Parsed<T> = Result<T, Diagnostic>;

pub(super) fn rule(
    text: &str,
    RuleTokens { left, arrow, right, .. }: &RuleTokens,
    notation: TextbookNotation,
    warnings: &mut Vec<Diagnostic>,
) -> Parsed<Rule> {
    let word = |token: &Token| match &token.kind {
        TokenKind::Word(name) if !EMPTY.contains(&name.as_str()) => Ok((name.clone(), token.loc)),
        _ => Err(Diagnostic::error(token.loc, "expected a symbol on the left side of the rule")),
    };
    limits::check(left.len(), limits::MAX_NESTING, "symbols on one left side", *arrow)?;
    let left = left.iter().map(word).collect::<Parsed<_>>()?;
    if let Some(Token { kind: TokenKind::Bar, loc }) = right.first()
        && text[arrow.to(*loc).range()].contains('\n')
    {
        let warning = Diagnostic::warning(*loc, "the alternative before this `|` is empty");
        warnings.push(warning.with_help("write `ε` there if that is meant, or drop the `|`"));
    }
    let mut parser = Parser { text, tokens: right, notation, closers: vec![None; right.len()] };
    parser.pair_brackets()?;
    Ok(Rule { left, alternatives: parser.alternatives(0..right.len(), *arrow, 0)? })
}

impl Parser<'_> {
    fn pair_brackets(&mut self) -> Parsed<()> {
        let ebnf = self.notation == TextbookNotation::Ebnf;
        let unpaired = |token: &Token, problem: &str| {
            let bracket = &self.text[token.loc.range()];
            let error = Diagnostic::error(token.loc, format!("this `{bracket}` {problem}"));
            Err(error.with_help(format!("a terminal is written \"{bracket}\"")))
        };
        // One stack for each shape: in BNF a bracket may be a terminal that is never closed.
        let mut open = [Vec::new(), Vec::new(), Vec::new()];
        let shape = |bracket| match bracket {
            '{' | '}' => 0,
            '[' | ']' => 1,
            _ => 2,
        };
        for (at, token) in self.tokens.iter().enumerate() {
            match token.kind {
                TokenKind::Open(bracket) => open[shape(bracket)].push(at),
                TokenKind::Close(bracket) => {
                    let repeated = self.suffix(at).is_some();
                    let Some(start) = open[shape(bracket)].pop() else {
                        if ebnf || repeated {
                            return unpaired(token, "closes nothing");
                        }
                        continue;
                    };
                    if !ebnf && !repeated && !self.touch_their_contents(start, at) {
                        continue;
                    }
                    self.closers[start] = Some(at);
                    for stack in &mut open {
                        while let Some(inner) = stack.pop_if(|inner| *inner > start) {
                            if ebnf {
                                return unpaired(&self.tokens[inner], "is never closed");
                            }
                        }
                    }
                }
                _ => {}
            }
        }
        match open.iter().flatten().min() {
            Some(&first) if ebnf => unpaired(&self.tokens[first], "is never closed"),
            _ => Ok(()),
        }
    }

    /// Whether two brackets touch what they hold, as in `{word}` and `[x]` but not `a[i]`.
    fn touch_their_contents(&self, open: usize, close: usize) -> bool {
        let touch = |at: usize| self.tokens[at].loc.end == self.tokens[at + 1].loc.start;
        let subscript = self.tokens[open].kind == TokenKind::Open('[')
            && open > 0
            && touch(open - 1)
            && matches!(self.tokens[open - 1].kind, TokenKind::Word(_));
        close > open + 1 && touch(open) && touch(close - 1) && !subscript
    }

    fn suffix(&self, at: usize) -> Option<char> {
        if let TokenKind::Repeat(suffix) = self.tokens.get(at + 1)?.kind {
            Some(suffix)
        } else {
            None
        }
    }

    fn alternatives(
        &self,
        range: std::ops::Range<usize>,
        opening: Loc,
        depth: usize,
    ) -> Parsed<Vec<Alternative>> {
        limits::check(depth, limits::MAX_NESTING, "levels of nesting", opening)?;
        let (mut alternatives, mut at, mut opening) = (Vec::new(), range.start, opening);
        loop {
            let (start, mut elements) = (at, Vec::new());
            while at < range.end && self.tokens[at].kind != TokenKind::Bar {
                let loc = self.tokens[at].loc;
                elements.extend(self.element(&mut at, depth)?);
                let what = "symbols in one alternative";
                limits::check(elements.len(), limits::MAX_RIGHT_SIDE, what, loc)?;
            }
            if matches!(&elements[..], [Element::Symbol(name, _)] if EMPTY_ALONE.contains(&&**name))
            {
                elements.clear();
            }
            let loc = self.tokens[start..at].iter().map(|token| token.loc).reduce(Loc::to);
            alternatives.push(Alternative { elements, loc: loc.unwrap_or(opening) });
            limits::check(alternatives.len(), limits::MAX_PRODUCTIONS, "rules", opening)?;
            if at >= range.end {
                return Ok(alternatives);
            }
            opening = self.tokens[at].loc;
            at += 1;
        }
    }

    /// Reads one element with its suffixes, or something that adds nothing, such as `ε`.
    fn element(&self, at: &mut usize, depth: usize) -> Parsed<Option<Element>> {
        let (Token { kind, loc }, ebnf) =
            (&self.tokens[*at], self.notation == TextbookNotation::Ebnf);
        let mut element = match (kind, self.closers[*at]) {
            (&TokenKind::Open(bracket), Some(close)) => {
                self.bracketed(bracket, at, close, depth)?
            }
            (TokenKind::Word(word), _) if EMPTY.contains(&word.as_str()) || ebnf && word == "," => {
                *at += 1;
                return Ok(None);
            }
            (TokenKind::Word(word), _) if !ebnf || is_ebnf_symbol(word) => {
                Element::Symbol(word.clone(), *loc)
            }
            (TokenKind::Open(c) | TokenKind::Close(c), _) => Element::Symbol(c.to_string(), *loc),
            _ => return Err(self.unquoted(*loc)),
        };
        while let Some(suffix) = self.suffix(*at) {
            *at += 1;
            let (body, depth, loc) =
                (element.name(), element.depth() + 1, loc.to(self.tokens[*at].loc));
            limits::check(depth, limits::MAX_NESTING, "levels of nesting", loc)?;
            let alternatives = vec![Alternative { elements: vec![element], loc }];
            let (count, suffix) = (Repetition::of(suffix), Some(suffix));
            element = Element::Group(Group { body, suffix, count, alternatives, loc, depth });
        }
        *at += 1;
        Ok(Some(element))
    }

    /// Leaves `at` on the last token that it takes.
    fn bracketed(&self, open: char, at: &mut usize, close: usize, depth: usize) -> Parsed<Element> {
        let (start, ebnf) = (*at, self.notation == TextbookNotation::Ebnf);
        let (opening, closing) = (self.tokens[start].loc, self.tokens[close].loc);
        let suffix = self.suffix(close).filter(|_| open != '[');
        *at = close + usize::from(suffix.is_some());
        if open == '{' && suffix.is_none() && !ebnf {
            let inside = self.text[opening.end as usize..closing.start as usize].split(is_blank);
            let words: Vec<&str> = inside.filter(|word| !word.is_empty()).collect();
            return Ok(Element::Output(words.join(" ").chars().map(straighten).collect()));
        }
        let alternatives = self.alternatives(start + 1..close, opening, depth + 1)?;
        let spell = |alternative: &Alternative| match &alternative.elements[..] {
            [] => "ε".into(),
            elements => elements.iter().map(Element::name).collect::<Vec<_>>().join(" "),
        };
        let inside = alternatives.iter().map(spell).collect::<Vec<_>>().join(" | ");
        let (count, close) = match open {
            '[' => (Repetition::Optional, ']'),
            '{' => (Repetition::Any, '}'),
            _ => (Repetition::Once, ')'),
        };
        let space = if ebnf { " " } else { "" };
        let elements = alternatives.iter().flat_map(|alternative| &alternative.elements);
        Ok(Element::Group(Group {
            body: format!("{open}{space}{inside}{space}{close}"),
            suffix,
            count: suffix.map_or(count, Repetition::of),
            loc: opening.to(self.tokens[*at].loc),
            depth: elements.map(Element::depth).max().unwrap_or(0) + 1,
            alternatives,
        }))
    }

    fn unquoted(&self, loc: Loc) -> Diagnostic {
        let found = &self.text[loc.range()];
        let help = match found.chars().map(straighten).next() {
            Some('.' | '…') => "there are no ranges: write each alternative out".into(),
            Some('"' | '\'') => "this quote is not closed on its line".into(),
            _ => format!("in EBNF a terminal is quoted: \"{found}\""),
        };
        Diagnostic::error(loc, format!("expected a symbol, found `{found}`")).with_help(help)
    }
}

/// Anything but a lone mark of punctuation.
fn is_ebnf_symbol(word: &str) -> bool {
    word.chars().nth(1).is_some() || word.chars().all(|c| c.is_alphanumeric() || "_$∈∊".contains(c))
}
