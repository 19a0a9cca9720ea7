//! The classes that a context-free grammar is in, and why it is not in the others.

use super::left_corners::LeftCorners;
use crate::operator::{self, Relations};
use grammar_core::analysis::sets;
use grammar_core::lr::{self, Automaton};
use grammar_core::{Grammar, LrKind, NonterminalId, ProductionId, Sets, Symbol, conflict, ll};

/// A class of context-free grammars.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// Every nonterminal is used in some sentence.
    Reduced,
    /// Some nonterminal derives a string that begins with itself.
    LeftRecursive,
    /// Each rule begins with a terminal, distinct among a nonterminal's rules.
    Simple,
    /// Simple, but for ε-rules whose selection sets stay disjoint.
    QuasiSimple,
    /// The selection sets of each nonterminal's rules are disjoint.
    Ll1,
    /// No LR(0) state has a conflict.
    Lr0,
    /// None has, with FOLLOW sets for lookahead.
    Slr,
    /// None has, with exact lookaheads.
    Lalr,
    /// No canonical LR(1) state has a conflict.
    Lr1,
    /// No rule is empty, or has two nonterminals side by side.
    Operator,
    /// An operator grammar with at most one relation between any two terminals.
    OperatorPrecedence,
    /// Some sentence has two parse trees.
    Ambiguous,
}

impl Class {
    /// What a textbook calls it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reduced => "reduced",
            Self::LeftRecursive => "left-recursive",
            Self::Simple => "simple",
            Self::QuasiSimple => "quasi-simple",
            Self::Ll1 => "LL(1)",
            Self::Lr0 => "LR(0)",
            Self::Slr => "SLR(1)",
            Self::Lalr => "LALR(1)",
            Self::Lr1 => "LR(1)",
            Self::Operator => "operator",
            Self::OperatorPrecedence => "operator precedence",
            Self::Ambiguous => "ambiguous",
        }
    }
}

/// Whether a grammar is in one class.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// The class.
    pub class: Class,
    /// `None` if a bounded search could not tell.
    pub member: Option<bool>,
    /// Why not, or the evidence for a yes. Empty for a yes that needs none.
    pub reason: String,
    /// Whether the declared precedence settles every conflict that keeps the grammar out of this
    /// class, or that makes it ambiguous.
    pub settled: bool,
}

/// Judges the rules alone, without their precedence, for each [`Class`] in order.
///
/// ```
/// use grammar_core::Grammar;
/// use grammar_tools::textbook::classify;
///
/// let verdicts = classify(&Grammar::from_rules(&[("S", "a S b"), ("S", "")]));
/// let classes = verdicts.iter().filter(|verdict| verdict.member == Some(true));
/// assert_eq!(
///     classes.map(|verdict| verdict.class.name()).collect::<Vec<_>>(),
///     ["reduced", "quasi-simple", "LL(1)", "SLR(1)", "LALR(1)", "LR(1)"],
/// );
/// assert_eq!(verdicts[2].reason, "rule 2 (S -> ε) is empty");
/// ```
pub fn classify(grammar: &Grammar) -> Vec<Verdict> {
    let bare = grammar.without_precedence();
    let ll1 = ll1_fault(&bare);
    let mut verdicts = vec![
        Verdict::unless(Class::Reduced, useless(&bare)),
        left_recursion(&bare),
        Verdict::unless(Class::Simple, head_fault(&bare, false).or(ll1.clone())),
        Verdict::unless(Class::QuasiSimple, head_fault(&bare, true).or(ll1.clone())),
        Verdict::unless(Class::Ll1, ll1),
    ];
    let (bottom_up, ambiguous) = lr_classes(grammar, &bare);
    verdicts.extend(bottom_up);
    let violation = operator::check(&bare).err().map(|violation| violation.describe(&bare));
    verdicts.extend([
        Verdict::unless(Class::Operator, violation),
        operator_precedence(grammar),
        ambiguous,
    ]);
    verdicts
}

impl Verdict {
    fn new(class: Class, member: Option<bool>, reason: impl Into<String>) -> Self {
        Self { class, member, reason: reason.into(), settled: false }
    }

    fn unless(class: Class, fault: Option<String>) -> Self {
        Self::new(class, Some(fault.is_none()), fault.unwrap_or_default())
    }
}

fn rule(grammar: &Grammar, production: ProductionId) -> String {
    format!("rule {} ({})", production.0 + 1, grammar.describe(production))
}

fn and_others(count: usize, what: &str) -> String {
    match count {
        0 | 1 => String::new(),
        2 => format!(", and 1 more {what}"),
        _ => format!(", and {} more {what}s", count - 1),
    }
}

fn useless(grammar: &Grammar) -> Option<String> {
    let productive = sets::productive(grammar);
    let reachable = sets::productively_reachable(grammar);
    let clause = |faulty: &dyn Fn(usize) -> bool, one: &str, several: &str| {
        let found = grammar.nonterminal_ids().filter(|nonterminal| faulty(nonterminal.index()));
        let names: Vec<&str> = found.map(|nonterminal| &*grammar[nonterminal].name).collect();
        match names.len() {
            0 => None,
            1 => Some(format!("{} {one}", names[0])),
            2..=8 => Some(format!("{} {several}", names.join(", "))),
            all => Some(format!("{} and {} more {several}", names[..6].join(", "), all - 6)),
        }
    };
    let clauses = [
        clause(&|at| !productive[at], "derives no sentence", "derive no sentence"),
        clause(&|at| productive[at] && !reachable[at], "is unreachable", "are unreachable"),
    ];
    clauses.into_iter().flatten().reduce(|first, second| format!("{first}; {second}"))
}

fn left_recursion(grammar: &Grammar) -> Verdict {
    let corners = LeftCorners::new(grammar);
    let groups = corners.groups();
    let Some(&first) = groups.iter().flatten().next() else {
        let reason = "no nonterminal derives a string that begins with itself";
        return Verdict::new(Class::LeftRecursive, Some(false), reason);
    };
    let cycle: Vec<_> = corners.cycle(first).into_iter().map(|step| rule(grammar, step)).collect();
    let name = &grammar[NonterminalId::new(first)].name;
    let others = and_others(groups.iter().map(Vec::len).sum(), "nonterminal");
    Verdict::new(
        Class::LeftRecursive,
        Some(true),
        format!("{name}, by {}{others}", cycle.join(", then ")),
    )
}

/// The first rule that does not begin with a terminal.
fn head_fault(grammar: &Grammar, empty_allowed: bool) -> Option<String> {
    grammar.production_ids().find_map(|production| {
        let fault = match grammar[production].rhs.first() {
            Some(Symbol::Nonterminal(_)) => "begins with a nonterminal",
            None if !empty_allowed => "is empty",
            _ => return None,
        };
        Some(format!("{} {fault}", rule(grammar, production)))
    })
}

fn ll1_fault(grammar: &Grammar) -> Option<String> {
    let table = ll::Table::new(grammar, &Sets::new(grammar));
    let conflicts = table.conflicts();
    let ll::Conflict { sort, token, ways } = *conflicts.first()?;
    let [first, second] = ways.map(|way| rule(grammar, way.production));
    let (token, others) = (&grammar[token].name, and_others(conflicts.len(), "conflict"));
    Some(match sort {
        ll::ConflictSort::FirstFirst => {
            format!("{first} and {second} can both begin with `{token}`{others}")
        }
        ll::ConflictSort::FirstFollow => {
            let lhs = &grammar[grammar[ways[0].production].lhs].name;
            format!(
                "{first} and {second} are both selected by `{token}`, which can follow {lhs}{others}"
            )
        }
    })
}

/// The four LR classes, and ambiguity, which only a conflict in the last leaves open.
fn lr_classes(declared: &Grammar, bare: &Grammar) -> (Vec<Verdict>, Verdict) {
    // IELR has a conflict exactly when the canonical automaton has one.
    let kinds = [
        (Class::Lr0, LrKind::Lr0),
        (Class::Slr, LrKind::Slr),
        (Class::Lalr, LrKind::Lalr),
        (Class::Lr1, LrKind::Ielr),
    ];
    let (mut verdicts, mut last) = (Vec::new(), None::<Automaton>);
    for (class, kind) in kinds {
        // Splitting states never mends a shift/reduce conflict.
        let decides = |weaker: &Automaton| {
            weaker.conflicts().is_empty()
                || kind == LrKind::Ielr && weaker.counts().shift_reduce > 0
        };
        let built = last.take().filter(decides).map_or_else(|| Automaton::build(bare, kind), Ok);
        let automaton = match built {
            Ok(automaton) => last.insert(automaton),
            Err(too_many) => {
                verdicts.push(Verdict::new(class, None, too_many.to_string()));
                continue;
            }
        };
        let shown = automaton.conflicts().iter().min_by_key(|conflict| !conflict.shift);
        let fault = shown.map(|conflict| match class {
            Class::Lr1 => lr_fault(bare, conflict),
            _ => {
                let (state, others) =
                    (conflict.state.0, and_others(automaton.conflicts().len(), "conflict"));
                format!("in state {state}, {}{others}", lr_fault(bare, conflict))
            }
        });
        let settled = fault.is_some()
            && declared != bare
            && Automaton::build(declared, kind).is_ok_and(|built| built.conflicts().is_empty());
        verdicts.push(Verdict { settled, ..Verdict::unless(class, fault) });
    }
    let settled = verdicts.last().is_some_and(|lr1| lr1.settled);
    (verdicts, Verdict { settled, ..ambiguity(bare, last.as_ref()) })
}

fn lr_fault(grammar: &Grammar, conflict: &lr::Conflict) -> String {
    let shift =
        if conflict.token == grammar_core::TerminalId::END { "accepting" } else { "shifting" };
    let reductions =
        conflict.reductions.iter().map(|&by| format!("reducing by {}", rule(grammar, by)));
    let ways: Vec<_> = conflict.shift.then(|| shift.into()).into_iter().chain(reductions).collect();
    format!("`{}` allows both {} and {}", grammar[conflict.token].name, ways[0], ways[1])
}

fn ambiguity(grammar: &Grammar, automaton: Option<&Automaton>) -> Verdict {
    if automaton.is_some_and(|automaton| automaton.conflicts().is_empty()) {
        return Verdict::new(Class::Ambiguous, Some(false), "an LR(1) grammar never is");
    }
    let Some(example) = conflict::ambiguity(grammar) else {
        return Verdict::new(Class::Ambiguous, None, "no sentence with two trees was found");
    };
    let tokens: Vec<&str> = example.sentence().iter().map(|&token| &*grammar[token].name).collect();
    let sentence = if tokens.is_empty() { "ε".into() } else { tokens.join(" ") };
    Verdict::new(Class::Ambiguous, Some(true), format!("two trees for `{sentence}`"))
}

fn operator_precedence(grammar: &Grammar) -> Verdict {
    let class = Class::OperatorPrecedence;
    let Ok(relations) = Relations::from_rules(grammar) else {
        return Verdict::new(class, Some(false), "it is not an operator grammar");
    };
    let conflicts = relations.conflicts();
    let fault = conflicts.first().map(|&(a, b)| {
        let spell = |relation: &operator::Relation| {
            format!("`{} {} {}`", grammar[a].name, relation.sign(), grammar[b].name)
        };
        let cell: Vec<_> = relations.cell(a, b).iter().map(spell).collect();
        format!("both {} and {} hold{}", cell[0], cell[1], and_others(conflicts.len(), "conflict"))
    });
    let settled =
        fault.is_some() && Relations::new(grammar).is_ok_and(|r| r.conflicts().is_empty());
    Verdict { settled, ..Verdict::unless(class, fault) }
}
