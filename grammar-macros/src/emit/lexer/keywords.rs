//! The literals that are looked up in a hash table rather than matched a byte at a time.

use super::graph::{ByteSet, Graph, Wide, cuts};
use grammar_core::TokenKind;
use grammar_core::lexer::{Automaton, ModeId, Outcome, Pattern, RuleId, StateId};
use grammar_core::tables::lexer::keywords::{Case, Keywords};
use proc_macro2::{Literal, TokenStream};

/// Fewer reserved words than this are quicker as states.
const MIN_RESERVED_WORDS: usize = 40;

fn lookup(keywords: &[(Vec<u8>, TokenKind)], case: Case, otherwise: &TokenStream) -> TokenStream {
    let table = Literal::byte_string(&Keywords::pack(keywords, case));
    code!(const { __grammar_lexer::Keywords::new(#table) }.kind(bytes, start, end, #otherwise))
}

/// An expression for the kind of `bytes[start..end]`, which `host` has matched: that of one of its
/// keywords, or else `kind`. An exact keyword overrules a caseless one.
pub fn of_host(automaton: &Automaton, host: RuleId, mut kind: TokenStream) -> TokenStream {
    let (mut caseless, mut exact) = (Vec::new(), Vec::new());
    for keyword in automaton.keywords().iter().filter(|keyword| keyword.host == host) {
        let rule = &automaton.rules()[keyword.literal.index()];
        let Outcome::Token(terminal) = rule.outcome else { continue };
        match &rule.pattern {
            Pattern::Caseless(text) => {
                caseless.push((text.to_ascii_lowercase().into(), terminal.into()))
            }
            Pattern::Literal(text) => exact.push((text.clone().into(), terminal.into())),
            Pattern::Bytes(_) | Pattern::Regex(_) | Pattern::Nested(..) => {}
        }
    }
    for (keywords, case) in [(caseless, Case::Any), (exact, Case::Exact)] {
        if !keywords.is_empty() {
            kind = lookup(&keywords, case, &kind);
        }
    }
    kind
}

/// A mode's literals of letters, digits and `_` that no pattern for names matches, if it has many.
///
/// Where the whole run of such characters is one of them, that is the longest match.
pub struct ReservedWords {
    pub rules: Vec<RuleId>,
    words: Vec<(Vec<u8>, TokenKind)>,
}

fn word_bytes() -> ByteSet {
    let members = (0..128u8).filter(|&byte| byte.is_ascii_alphanumeric() || byte == b'_');
    members.fold(0, |set, byte| set | 1 << byte)
}

impl ReservedWords {
    pub fn new(graph: &Graph, mode: ModeId) -> Option<Self> {
        let (automaton, word_bytes) = (graph.automaton, word_bytes());
        let mut found = Self { rules: Vec::new(), words: Vec::new() };
        for (id, rule) in (0..).map(RuleId).zip(automaton.rules()) {
            let (Pattern::Literal(text), Outcome::Token(terminal)) = (&rule.pattern, rule.outcome)
            else {
                continue;
            };
            let is_word = text.bytes().all(|byte| byte.is_ascii() && word_bytes >> byte & 1 == 1);
            if !is_word || !rule.modes.contains(&mode) || !rule.only_matches() {
                continue;
            }
            let step =
                |state, character| graph.dfa.next(state, automaton.alphabet().class(character));
            let last = text.chars().fold(graph.dfa.start(mode), step);
            if graph.dfa.winner(last) != Some(id) {
                continue;
            }
            let edges = graph.edges(last);
            if edges.wide == Wide::To(StateId::DEAD)
                && edges.ascii.iter().all(|edge| edge.0 & !word_bytes == 0)
            {
                found.rules.push(id);
                found.words.push((text.clone().into(), terminal.into()));
            }
        }
        (found.words.len() >= MIN_RESERVED_WORDS).then_some(found)
    }

    /// A statement that returns the word at `start`, if there is one.
    pub fn shortcut(&self) -> TokenStream {
        let (cuts, invalid) =
            (Literal::byte_string(&cuts(word_bytes())), code!(__grammar::TokenKind::INVALID));
        let kind = lookup(&self.words, Case::Exact, &invalid);
        code!({
            let end = __grammar_lexer::run(bytes, start, #cuts, false);
            let kind = if end > start { #kind } else { #invalid };
            if kind != #invalid {
                return (kind, end);
            }
        })
    }
}
