//! The passes from a specification to an automaton, and the errors between them.

use super::automaton::Automaton;
use super::minimize::minimize;
use super::nfa::{MAX_NODES, Nfa};
use super::pattern::{Expr, Reader};
use super::spec::{Outcome, Rule, RuleId, Spec};
use super::subset::{TooLarge, determinize};
use super::{overlaps, winners};
use crate::{Diagnostic, Loc, TokenKind};

/// The most rules, modes or functions: each is numbered in 16 bits, with some to spare.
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
    let modes = spec.modes.len();
    let mut rules = spec.rules.clone();
    rules.sort_by_key(|rule| (rule.pattern.rank(), !rule.is_contextual));

    let mut reader = Reader::new(spec);
    fail_if_any(
        spec.pieces.iter().filter_map(|piece| Some(*reader.check_piece(piece).err()?)).collect(),
    )?;
    let patterns = Patterns::read(&rules, &mut reader)?;
    let (alphabet, members) = reader.sets.partition(spec.unit);
    let subsets_from = |nfa: &Nfa, starts: Vec<Vec<u32>>| {
        determinize(&rules, nfa, &members, alphabet.classes(), starts).map_err(
            |TooLarge { limit, unit, rule }| vec![too_large(&rules[rule.index()], limit, unit)],
        )
    };
    let subsets_of = |entries: &[Option<u32>]| {
        let mut by_mode = vec![Vec::new(); modes];
        for (rule, entry) in rules.iter().zip(entries) {
            rule.modes.iter().for_each(|mode| by_mode[mode.index()].extend(*entry));
        }
        subsets_from(&patterns.rules, by_mode)
    };
    let subsets = subsets_of(&patterns.entries)?;
    fail_if_any(winners::losers(&rules, &subsets, &alphabet))?;
    let dfa = minimize(&subsets.dfa);

    let keywords = winners::keywords(&rules, &subsets);
    let mut others = patterns.entries.clone();
    for keyword in &keywords {
        others[keyword.literal.index()] = None;
    }
    let outline =
        if keywords.is_empty() { dfa.clone() } else { minimize(&subsets_of(&others)?.dfa) };
    let starts = patterns.lookahead_entries.iter().map(|&entry| vec![entry]).collect();
    let lookaheads = minimize(&subsets_from(&patterns.lookaheads, starts)?.dfa);

    let runners_up = rules.iter().map(|rule| winners::runner_up(rule, &rules, &subsets, &alphabet));
    let runners_up = runners_up.collect();
    let mut warnings = overlaps::find(&rules, &subsets, &alphabet);
    warnings.extend(reader.pieces.unused());
    Ok(Automaton {
        modes,
        rules,
        alphabet,
        dfa,
        outline,
        lookaheads,
        keywords,
        runners_up,
        warnings,
    })
}

fn fail_if_any(mut errors: Vec<Diagnostic>) -> Result<(), Vec<Diagnostic>> {
    errors.sort_by_key(|error| error.loc);
    // A fault in a piece is found again by each piece that uses it.
    errors.dedup_by(|a, b| a.loc == b.loc && a.message == b.message);
    if errors.is_empty() { Ok(()) } else { Err(errors) }
}

fn too_large(rule: &Rule, limit: usize, unit: &str) -> Diagnostic {
    let message = format!("{} takes the lexer past its limit of {limit} {unit}", rule.name);
    Diagnostic::error(rule.loc, message).with_help(
        "counted repetitions such as `{30}` are written out, and multiply where they overlap: \
         match more loosely with `*` or `+`, and check the text in the token's conversion",
    )
}

fn check_numbers(spec: &Spec) -> Result<(), Vec<Diagnostic>> {
    let fail = |loc, message| Err(vec![Diagnostic::error(loc, message)]);
    if !(1..=MAX_NUMBER).contains(&spec.modes.len()) {
        return fail(Loc::default(), format!("a lexer has from 1 to {MAX_NUMBER} modes"));
    }
    for (index, rule) in spec.rules.iter().enumerate() {
        let terminal = if let Outcome::Token(id) = rule.outcome { id.index() } else { 0 };
        if index.max(rule.extend.unwrap_or(0)) >= MAX_NUMBER || terminal >= TokenKind::SKIP.index()
        {
            return fail(rule.loc, format!("the lexer is past its limit of {MAX_NUMBER} tokens"));
        }
        if rule.modes.iter().chain(&rule.push).any(|mode| mode.index() >= spec.modes.len()) {
            return fail(rule.loc, format!("{} names a mode that does not exist", rule.name));
        }
    }
    Ok(())
}

/// The patterns, as nondeterministic automata over the same sets.
#[derive(Default)]
struct Patterns {
    rules: Nfa,
    /// The entry of each rule, unless it is a nested pair.
    entries: Vec<Option<u32>>,
    lookaheads: Nfa,
    /// The entry of each lookahead of each rule.
    lookahead_entries: Vec<u32>,
}

impl Patterns {
    fn read(rules: &[Rule], reader: &mut Reader<'_>) -> Result<Self, Vec<Diagnostic>> {
        let (mut patterns, mut errors) = (Self::default(), Vec::new());
        for (id, rule) in (0..).map(RuleId).zip(rules) {
            let expr = reader.rule(rule).unwrap_or_else(|error| {
                errors.push(*error);
                None
            });
            let lookaheads =
                rule.lookaheads.iter().map(|lookahead| reader.lookahead(rule, lookahead));
            let lookaheads: Vec<_> = lookaheads
                .filter_map(|read| read.map_err(|error| errors.push(*error)).ok())
                .collect();
            if reader.sets.len() > MAX_SETS {
                errors.push(too_large(rule, MAX_SETS, "distinct characters and classes"));
                break;
            } else if patterns.add(id, expr.as_ref(), &lookaheads).is_none() {
                errors.push(too_large(rule, MAX_NODES, "pattern elements"));
                break;
            }
        }
        fail_if_any(errors).map(|()| patterns)
    }

    /// Gives `None` if the rule is too large.
    fn add(&mut self, rule: RuleId, expr: Option<&Expr>, lookaheads: &[Expr]) -> Option<()> {
        self.entries.push(match expr {
            Some(expr) => Some(self.rules.add(rule, expr)?),
            None => None,
        });
        for lookahead in lookaheads {
            self.lookahead_entries.push(self.lookaheads.add(rule, lookahead)?);
        }
        Some(())
    }
}
