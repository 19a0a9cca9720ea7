//! Which rules win where: those that never do, and the literals that win over a pattern.

use super::alphabet::Alphabet;
use super::automaton::Keyword;
use super::dfa::StateId;
use super::spec::{Outcome, Pattern, Rule, RuleId};
use super::subset::Subsets;
use crate::Diagnostic;

/// An error for each rule that wins on no text, in no context.
pub(super) fn losers(rules: &[Rule], subsets: &Subsets, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let mut wins = vec![false; rules.len()];
    let mut first_loss = vec![None; rules.len()];
    for (state, matches) in subsets.matches.iter().enumerate() {
        let (contenders, losers) = matches.split_at(subsets.dfa.contenders[state].len());
        let Some(winner) = contenders.last() else { continue };
        contenders.iter().for_each(|contender| wins[contender.index()] = true);
        for loser in losers {
            first_loss[loser.index()].get_or_insert((StateId::new(state), winner.index()));
        }
    }
    let mut errors = Vec::new();
    for (id, rule) in rules.iter().enumerate().filter(|&(id, _)| !wins[id]) {
        if let Pattern::Nested(open, close) = &rule.pattern {
            let same = |other: &&Rule| {
                rule.modes.iter().all(|mode| other.modes.contains(mode))
                    && other.pattern == rule.pattern
                    && !other.is_conditional()
            };
            if let Some(winner) = rules[..id].iter().find(same) {
                errors.push(never_wins(rule, winner, &format!("{:?}", format!("{open}{close}"))));
            }
        } else if let Some((state, winner)) = first_loss[id] {
            let text: String =
                subsets.path_to(state).iter().map(|&c| alphabet.example(c)).collect();
            errors.push(never_wins(rule, &rules[winner], &alphabet.quote(&text)));
        } else {
            let message = format!("the pattern of {} matches no text at all", rule.name);
            errors.push(Diagnostic::error(rule.loc, message));
        }
    }
    errors
}

fn never_wins(rule: &Rule, winner: &Rule, text: &str) -> Diagnostic {
    let (name, rival) = (&rule.name, &winner.name);
    let help = if rule.pattern == winner.pattern {
        match rule.lookaheads.is_empty() {
            true => "both have the same pattern: remove one".into(),
            false => format!("on a tie the earlier wins: declare {name} before {rival}"),
        }
    } else if rule.pattern.rank() == winner.pattern.rank() {
        format!("on a tie the earlier pattern wins: declare {name} before {rival}, or remove it")
    } else {
        format!("on a tie an exact literal wins, then a caseless one: remove {name} or {rival}")
    };
    let message = format!("{name} can never win: {text}, for one, is matched by {rival}");
    Diagnostic::error(rule.loc, message)
        .with_related(winner.loc, format!("{rival} wins over {name} on {text}"))
        .with_help(help)
}

/// The literals that a lexer can look up after it has matched an identifier: wherever one wins,
/// the same regular expression comes second.
pub(super) fn keywords(rules: &[Rule], subsets: &Subsets) -> Vec<Keyword> {
    // By rule: `None` until it wins somewhere, and then the runner-up of all its wins, if any.
    let mut hosts = vec![None; rules.len()];
    for matches in &subsets.matches {
        let Some(winner) = matches.first() else { continue };
        let second = matches.get(1).copied();
        let host = hosts[winner.index()].get_or_insert(second);
        if *host != second {
            *host = None;
        }
    }
    // Where a literal wins only if another fails, its host is not asked.
    for fallback in subsets.dfa.contenders.iter().flat_map(|contenders| contenders.iter().skip(1)) {
        hosts[fallback.index()] = Some(None);
    }
    let plain = |rule: &Rule| rule.only_matches() && matches!(rule.outcome, Outcome::Token(_));
    let keywords = rules.iter().zip(hosts).enumerate().filter_map(|(id, (rule, host))| {
        let host = host??;
        let hosting = &rules[host.index()];
        let fits = rule.pattern.literal()?.is_ascii() && hosting.pattern.literal().is_none();
        let shares_modes = rule.modes.iter().all(|mode| hosting.modes.contains(mode))
            && hosting.modes.iter().all(|mode| rule.modes.contains(mode));
        (fits && shares_modes && plain(rule) && plain(hosting))
            .then(|| Keyword { literal: RuleId::new(id), host })
    });
    keywords.collect()
}

/// The best rule with another outcome that matches the whole text of a literal.
pub(super) fn runner_up(
    rule: &Rule,
    rules: &[Rule],
    subsets: &Subsets,
    alphabet: &Alphabet,
) -> Option<RuleId> {
    let mut state = subsets.dfa.start(*rule.modes.first()?);
    for character in alphabet.characters(rule.pattern.literal()?) {
        state = subsets.dfa.next(state, alphabet.class(character));
    }
    let mut matches = subsets.matches[state.index()].iter().copied();
    matches.find(|other| rules[other.index()].outcome != rule.outcome)
}
