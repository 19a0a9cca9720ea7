//! The passes from a specification to an automaton, and the errors between them.

use super::alphabet::{Alphabet, CharSets};
use super::automaton::{Automaton, Keyword};
use super::dfa::StateId;
use super::minimize::minimize;
use super::nfa::{MAX_NODES, Nfa};
use super::spec::{Outcome, Pattern, Rule, RuleId, Spec};
use super::subset::{Subsets, TooLarge, determinize};
use super::{overlaps, pattern};
use crate::{Diagnostic, Loc};

/// The most rules, modes, terminals or functions: each is numbered in 16 bits, with some to spare.
const MAX_NUMBER: usize = 60_000;
/// The most distinct characters and character classes in all patterns.
const MAX_SETS: usize = 2_000;

/// Builds a lexer, or tells what is wrong with each faulty rule.
///
/// ```
/// use grammar_core::lexer::{Outcome, Pattern, Rule, Spec, build};
/// use grammar_core::{Loc, TerminalId};
///
/// let token = |name, regex: &str, id| {
///     let outcome = Outcome::Token(TerminalId(id));
///     Rule::new(name, Loc::default(), Pattern::Regex(regex.into()), outcome)
/// };
/// let rules = vec![token("Word", "[a-z]+", 1), token("Hex", "[a-f]+", 2)];
/// let errors = build(&Spec { rules, ..Spec::default() }).unwrap_err();
/// assert_eq!(errors[0].message, r#"Hex can never win: "a", for one, is matched by Word"#);
/// ```
pub fn build(spec: &Spec) -> Result<Automaton, Vec<Diagnostic>> {
    check_numbers(spec)?;
    check_support(spec)?;
    let modes = spec.modes.len();
    let mut rules = spec.rules.clone();
    rules.sort_by_key(|rule| rule.pattern.rank());

    let (mut nfa, mut sets) = (Nfa::default(), CharSets::default());
    let entries = read_patterns(&rules, &mut nfa, &mut sets)?;
    let (alphabet, members) = sets.partition();
    let subsets_of = |entries: &[Option<u32>]| {
        let mut by_mode = vec![Vec::new(); modes];
        for (rule, entry) in rules.iter().zip(entries) {
            rule.modes.iter().for_each(|mode| by_mode[mode.index()].extend(*entry));
        }
        determinize(&nfa, &members, alphabet.classes(), by_mode).map_err(
            |TooLarge { limit, unit, rule }| vec![too_large(&rules[rule.index()], limit, unit)],
        )
    };
    let subsets = subsets_of(&entries)?;
    check_winners(&rules, &subsets, &alphabet)?;
    let dfa = minimize(&subsets.dfa);

    let keywords = find_keywords(&rules, &subsets);
    let mut others = entries;
    for keyword in &keywords {
        others[keyword.literal.index()] = None;
    }
    let outline =
        if keywords.is_empty() { dfa.clone() } else { minimize(&subsets_of(&others)?.dfa) };

    let runners_up = rules.iter().map(|rule| runner_up(rule, &rules, &subsets, &alphabet));
    let runners_up = runners_up.collect();
    let warnings = overlaps::find(&rules, &subsets, &alphabet);
    Ok(Automaton { modes, rules, alphabet, dfa, outline, keywords, runners_up, warnings })
}

fn fail_if_any(mut errors: Vec<Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    errors.sort_by_key(|error| error.loc);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn too_large(rule: &Rule, limit: usize, unit: &str) -> Diagnostic {
    let message = format!("{} takes the lexer past its limit of {limit} {unit}", rule.name);
    Diagnostic::error(rule.loc, message).with_help(
        "counted repetitions such as `{30}` are written out, and multiply where they overlap: \
         match more loosely with `*` or `+`, and check the text in the token's conversion",
    )
}

fn check_support(spec: &Spec) -> Result<(), Vec<Diagnostic>> {
    let mut rules = spec.rules.iter();
    let rule = rules.find(|rule| rule.is_conditional() || spec.unit == super::Unit::Byte);
    let Some(loc) = rule.map(|rule| rule.loc).or(spec.pieces.first().map(|piece| piece.loc)) else {
        return Ok(());
    };
    let message = "`pattern`, `bytes`, lookahead and contextual tokens are not supported yet";
    Err(vec![Diagnostic::error(loc, message)])
}

fn check_numbers(spec: &Spec) -> Result<(), Vec<Diagnostic>> {
    let fail = |loc, message| Err(vec![Diagnostic::error(loc, message)]);
    if !(1..=MAX_NUMBER).contains(&spec.modes.len()) {
        return fail(Loc::default(), format!("a lexer has from 1 to {MAX_NUMBER} modes"));
    }
    for (index, rule) in spec.rules.iter().enumerate() {
        let terminal = if let Outcome::Token(id) = rule.outcome { id.index() } else { 0 };
        if index.max(terminal).max(rule.extend.unwrap_or(0)) >= MAX_NUMBER {
            return fail(rule.loc, format!("the lexer is past its limit of {MAX_NUMBER} tokens"));
        }
        if rule.modes.iter().chain(&rule.push).any(|mode| mode.index() >= spec.modes.len()) {
            return fail(rule.loc, format!("{} names a mode that does not exist", rule.name));
        }
    }
    Ok(())
}

/// Adds the regular rules to `nfa`, and gives the entry of each.
fn read_patterns(
    rules: &[Rule],
    nfa: &mut Nfa,
    sets: &mut CharSets,
) -> Result<Vec<Option<u32>>, Vec<Diagnostic>> {
    let (mut entries, mut errors) = (Vec::new(), Vec::new());
    for (id, rule) in rules.iter().enumerate() {
        match pattern::read(rule, sets) {
            Err(error) => errors.push(*error),
            Ok(None) => entries.push(None),
            Ok(Some(_)) if sets.len() > MAX_SETS => {
                errors.push(too_large(rule, MAX_SETS, "distinct characters and classes"));
                break;
            }
            Ok(Some(expr)) => match nfa.add(RuleId::new(id), &expr) {
                Some(entry) => entries.push(Some(entry)),
                None => {
                    errors.push(too_large(rule, MAX_NODES, "pattern elements"));
                    break;
                }
            },
        }
    }
    fail_if_any(errors).map(|()| entries)
}

/// Refuses the rules that win on no text.
fn check_winners(
    rules: &[Rule],
    subsets: &Subsets,
    alphabet: &Alphabet,
) -> Result<(), Vec<Diagnostic>> {
    let mut wins = vec![false; rules.len()];
    let mut first_loss = vec![None; rules.len()];
    for (state, matches) in subsets.matches.iter().enumerate() {
        let Some((winner, losers)) = matches.split_first() else { continue };
        wins[winner.index()] = true;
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
            };
            if let Some(winner) = rules[..id].iter().find(same) {
                errors.push(never_wins(rule, winner, &format!("{open}{close}")));
            }
        } else if let Some((state, winner)) = first_loss[id] {
            let text: String =
                subsets.path_to(state).iter().map(|&c| alphabet.example(c)).collect();
            errors.push(never_wins(rule, &rules[winner], &text));
        } else {
            let message = format!("the pattern of {} matches no text at all", rule.name);
            errors.push(Diagnostic::error(rule.loc, message));
        }
    }
    fail_if_any(errors)
}

fn never_wins(rule: &Rule, winner: &Rule, text: &str) -> Diagnostic {
    let (name, rival) = (&rule.name, &winner.name);
    let help = if rule.pattern == winner.pattern {
        "both have the same pattern: remove one".into()
    } else if rule.pattern.rank() == winner.pattern.rank() {
        format!("on a tie the earlier pattern wins: declare {name} before {rival}, or remove it")
    } else {
        format!("on a tie an exact literal wins, then a caseless one: remove {name} or {rival}")
    };
    let message = format!("{name} can never win: {text:?}, for one, is matched by {rival}");
    Diagnostic::error(rule.loc, message)
        .with_related(winner.loc, format!("{rival} wins over {name} on {text:?}"))
        .with_help(help)
}

/// The literals that a lexer can look up after it has matched an identifier: wherever one wins,
/// the same regular expression comes second.
fn find_keywords(rules: &[Rule], subsets: &Subsets) -> Vec<Keyword> {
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
    let plain = |rule: &Rule| rule.only_matches() && rule.outcome != Outcome::Skip;
    let keywords = rules.iter().zip(hosts).enumerate().filter_map(|(id, (rule, host))| {
        let host = host??;
        let hosting = &rules[host.index()];
        let fits = rule.pattern.literal()?.is_ascii() && hosting.pattern.literal().is_none();
        (fits && plain(rule) && plain(hosting)).then(|| Keyword { literal: RuleId::new(id), host })
    });
    keywords.collect()
}

/// The best rule with another outcome that matches the whole text of a literal.
fn runner_up(
    rule: &Rule,
    rules: &[Rule],
    subsets: &Subsets,
    alphabet: &Alphabet,
) -> Option<RuleId> {
    let mut state = subsets.dfa.start(*rule.modes.first()?);
    for character in rule.pattern.literal()?.chars() {
        state = subsets.dfa.next(state, alphabet.class(character));
    }
    let mut matches = subsets.matches[state.index()].iter().copied();
    matches.find(|other| rules[other.index()].outcome != rule.outcome)
}
