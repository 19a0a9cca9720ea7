//! Earley's recogniser, as plain as it can be.

use grammar_core::analysis::sets;
use grammar_core::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// `Ok` for a sentence, else the index of the first token that no sentence has there.
pub fn recognise(
    grammar: &Grammar,
    start: NonterminalId,
    input: &[TerminalId],
) -> Result<(), usize> {
    let (productive, nullable) = (sets::productive(grammar), sets::nullable(grammar));
    let unproductive =
        |symbol: &Symbol| matches!(symbol, Symbol::Nonterminal(n) if !productive[n.index()]);
    let predict = |rule: NonterminalId, at: usize| -> Vec<(ProductionId, usize, usize)> {
        let usable =
            grammar[rule].productions.iter().filter(|&&p| !grammar[p].rhs.iter().any(unproductive));
        usable.map(|&production| (production, 0, at)).collect()
    };
    let past = |items: &[(ProductionId, usize, usize)], symbol: Symbol| -> Vec<_> {
        let waiting = items.iter().filter(|&&(p, dot, _)| grammar[p].rhs.get(dot) == Some(&symbol));
        waiting.map(|&(production, dot, origin)| (production, dot + 1, origin)).collect()
    };
    let mut chart = vec![predict(start, 0)];
    for at in 0..=input.len() {
        let mut next = 0;
        while let Some(&(production, dot, origin)) = chart[at].get(next) {
            next += 1;
            let found = match grammar[production].rhs.get(dot) {
                None => past(&chart[origin], Symbol::Nonterminal(grammar[production].lhs)),
                Some(&Symbol::Nonterminal(rule)) => {
                    let skip = nullable[rule.index()].then_some((production, dot + 1, origin));
                    predict(rule, at).into_iter().chain(skip).collect()
                }
                Some(Symbol::Terminal(_)) => continue,
            };
            for item in found {
                if !chart[at].contains(&item) {
                    chart[at].push(item);
                }
            }
        }
        if let Some(&token) = input.get(at) {
            chart.push(past(&chart[at], Symbol::Terminal(token)));
            if chart[at + 1].is_empty() {
                return Err(at);
            }
        }
    }
    let whole = |&(p, dot, origin): &(ProductionId, usize, usize)| {
        origin == 0 && grammar[p].lhs == start && dot == grammar[p].rhs.len()
    };
    if chart[input.len()].iter().any(whole) { Ok(()) } else { Err(input.len()) }
}
