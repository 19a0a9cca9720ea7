//! The leftmost and rightmost derivations of a sentence, read off the runtime's record of its parse.

use super::Parse;
use grammar::__private::{Derivation, Recorder};
use grammar_core::tables::AlternativeId;
use grammar_core::tables::productions::PackedProductions;
use grammar_core::{Grammar, ProductionId, Symbol, Token};

/// Which nonterminal each step of a derivation replaces.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// The first, as a top-down parser does.
    Leftmost,
    /// The last: a shift-reduce parser finds this derivation backwards.
    Rightmost,
}

impl Parse {
    /// The production of each step of the derivation, unless the input is no sentence.
    pub fn productions(&self, order: Order) -> Option<Vec<ProductionId>> {
        let derivation = self.derivation.as_ref()?;
        // In the tools' tables each production is the alternative with the same number.
        let production = |id: AlternativeId| ProductionId(id.0);
        if order == Order::Rightmost {
            return Some(derivation.alternatives().rev().map(production).collect());
        }
        let (mut productions, mut pending) = (Vec::new(), vec![derivation.root()]);
        while let Some(node) = pending.pop() {
            productions.extend(derivation.alternative(node).map(production));
            pending.extend(derivation.children_backwards(node));
        }
        Some(productions)
    }
}

/// The start symbol, and then the sentential form after each of the `steps` of a derivation.
///
/// ```
/// use grammar_core::{Grammar, ProductionId};
/// use grammar_tools::parse::{Order, sentential_forms};
///
/// let grammar = Grammar::from_rules(&[("S", "A B"), ("A", "a"), ("B", "b")]);
/// let forms = sentential_forms(&grammar, &[0, 2, 1].map(ProductionId), Order::Rightmost);
/// let spell = |form: &Vec<_>| form.iter().map(|&symbol| grammar.name(symbol)).collect();
/// assert_eq!(forms.iter().map(spell).collect::<Vec<String>>(), ["S", "AB", "Ab", "ab"]);
/// ```
pub fn sentential_forms(
    grammar: &Grammar,
    steps: &[ProductionId],
    order: Order,
) -> Vec<Vec<Symbol>> {
    let Some(&first) = steps.first() else { return Vec::new() };
    let mut form = vec![Symbol::Nonterminal(grammar[first].lhs)];
    let mut forms = vec![form.clone()];
    for &production in steps {
        let is_replaceable = |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(_));
        let at = match order {
            Order::Leftmost => form.iter().position(is_replaceable),
            Order::Rightmost => form.iter().rposition(is_replaceable),
        };
        let Some(at) = at else { break };
        form.splice(at..=at, grammar[production].rhs.iter().copied());
        forms.push(form.clone());
    }
    forms
}

/// Records a parse of `tokens` that the runtime did not make, given its productions in the order of
/// their completion. The text ends at the offset `end`.
pub(super) fn record(
    grammar: &Grammar,
    productions: PackedProductions<'_>,
    reductions: &[ProductionId],
    tokens: &[Token],
    end: usize,
) -> Derivation {
    // Backwards, the reductions are the rightmost derivation. At each step of that, the tokens after
    // the nonterminal that is replaced are those that were still to be shifted.
    let (mut form, mut unshifted) = (Vec::new(), 0);
    let mut shifted_before = Vec::with_capacity(reductions.len());
    for &production in reductions.iter().rev() {
        while let Some(Symbol::Terminal(_)) = form.pop() {
            unshifted += 1;
        }
        shifted_before.push(tokens.len().saturating_sub(unshifted));
        form.extend_from_slice(&grammar[production].rhs);
    }
    let (mut recorder, mut shifted) = (Recorder::new(productions), 0);
    for (&production, &wanted) in reductions.iter().zip(shifted_before.iter().rev()) {
        tokens[shifted..wanted].iter().for_each(|&token| recorder.shift(token));
        shifted = wanted;
        recorder.reduce(production);
    }
    recorder.finish(end)
}
