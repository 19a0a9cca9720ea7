//! What the one byte after a match tells of its rule's lookaheads. The tables look further.

use super::flow::pattern;
use super::graph::{ByteSet, Graph, Wide};
use grammar_core::lexer::{RuleId, StateId};
use proc_macro2::TokenStream;

/// Some of the things that can follow a match.
#[derive(Clone, Copy)]
pub struct Followers {
    ascii: ByteSet,
    /// Any other byte, and the end of the text.
    others: bool,
}

impl Followers {
    /// The test of whether one of them stands at `end`, unless there are none.
    pub fn test(self, end: &TokenStream) -> Option<TokenStream> {
        let ascii = (self.ascii != 0).then(|| pattern(self.ascii));
        let patterns: Vec<_> =
            ascii.into_iter().chain(self.others.then(|| code!(0x80..))).collect();
        (!patterns.is_empty())
            .then(|| code!(::core::matches!(__grammar_lexer::byte(bytes, #end), #(#patterns)|*)))
    }
}

/// The followers that settle whether a rule's match counts.
pub struct Verdicts {
    pub counts: Followers,
    pub fails: Followers,
}

impl Verdicts {
    pub fn new(graph: &Graph, rule: RuleId) -> Self {
        let dfa = graph.automaton.lookahead_dfa();
        let mut counts = Followers { ascii: ByteSet::MAX, others: true };
        let mut fails = Followers { ascii: 0, others: false };
        for lookahead in graph.automaton.lookaheads().filter(|each| each.rule == rule) {
            let edges = graph.edges_in(dfa, lookahead.start);
            let mut found = Followers { ascii: 0, others: false };
            let mut absent =
                Followers { ascii: ByteSet::MAX, others: edges.wide == Wide::To(StateId::DEAD) };
            for (bytes, target) in edges.ascii {
                absent.ascii &= !bytes;
                found.ascii |= dfa.winner(target).map_or(0, |_| bytes);
            }
            let (good, bad) = if lookahead.is_negated { (absent, found) } else { (found, absent) };
            counts = Followers {
                ascii: counts.ascii & good.ascii,
                others: counts.others && good.others,
            };
            fails =
                Followers { ascii: fails.ascii | bad.ascii, others: fails.others || bad.others };
        }
        Self { counts, fails }
    }
}
