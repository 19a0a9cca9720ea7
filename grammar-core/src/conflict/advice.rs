//! Remedies, in the words of each notation.

use super::report::{Cause, Dialect, Remedy, Report, Sort};
use super::{spelling, trial};
use crate::lr::ConflictCounts;
use crate::{Grammar, LrKind, NonterminalId, ProductionId, TerminalId};

/// A line for each remedy, or general advice if there is none. `counts` are an LR automaton's.
pub(super) fn help(
    grammar: &Grammar,
    report: &Report,
    dialect: Dialect,
    counts: Option<ConflictCounts>,
) -> Vec<String> {
    let adviser = Adviser { grammar, report, dialect };
    let mut help: Vec<_> = report.remedies.iter().map(|remedy| adviser.remedy(remedy)).collect();
    if help.is_empty() {
        help.push(adviser.general().into());
    }
    // Shifting is what yacc does anyway, and its users say so with a count.
    let default = dialect == Dialect::Yacc && matches!(report.remedies[..], [Remedy::Greedy(_)]);
    if default || report.remedies.is_empty() {
        help.extend(counts.and_then(|counts| adviser.expect(counts)));
    }
    help.iter_mut().skip(1).for_each(|line| line.insert_str(0, "or "));
    help
}

struct Adviser<'a> {
    grammar: &'a Grammar,
    report: &'a Report,
    dialect: Dialect,
}

impl Adviser<'_> {
    fn remedy(&self, remedy: &Remedy) -> String {
        let is_macro = self.dialect == Dialect::Macro;
        match remedy {
            Remedy::Precedence { inline, tokens, productions } => {
                self.precedence(*inline, tokens, productions)
            }
            Remedy::Greedy(tokens) => self.greedy(tokens),
            Remedy::Inline(rules) => {
                format!("{}, so that the parser can decide later", self.inline(rules))
            }
            Remedy::Deferred if is_macro => {
                "add `deferred` to `#[parser(..)]`, to run the actions after the parse".into()
            }
            Remedy::Deferred => {
                "move the action past the token that tells the alternatives apart".into()
            }
            Remedy::Kind(kind) => self.kind(*kind),
            Remedy::Rewrite => match (self.report.cause, is_macro) {
                (Cause::SharedPrefix, true) => {
                    "drop `strict`, and `ll1` factors the shared prefix out"
                }
                (_, true) => "drop `strict`, and `ll1` turns the left recursion into a loop",
                (Cause::SharedPrefix, false) => {
                    "factor the shared prefix out, as `grammar transform --left-factor` does"
                }
                (_, false) => {
                    "remove the left recursion, as `grammar transform --no-left-recursion` does"
                }
            }
            .into(),
        }
    }

    fn names(&self, tokens: &[TerminalId]) -> String {
        tokens.iter().map(|&token| &*self.grammar[token].name).collect::<Vec<_>>().join(" ")
    }

    fn inline(&self, rules: &[NonterminalId]) -> String {
        let rules =
            spelling::list(rules.iter().map(|&rule| spelling::rule(self.grammar, rule)).collect());
        match self.dialect {
            Dialect::Macro => format!("put `#[inline]` on {rules}"),
            _ => format!("write the alternatives of {rules} out at each use"),
        }
    }

    fn precedence(
        &self,
        inline: Option<NonterminalId>,
        tokens: &[TerminalId],
        productions: &[ProductionId],
    ) -> String {
        let (sigil, end, prec) = match self.dialect {
            Dialect::Macro => ("", ";", "#[prec(..)]"),
            Dialect::Yacc => ("%", "", "%prec"),
            Dialect::Textbook => {
                return "give each level of precedence a rule of its own, as in `E -> E + T | T`"
                    .into();
            }
        };
        let mut steps = Vec::new();
        steps.extend(inline.map(|rule| {
            format!("{}, so that precedence reaches its tokens", self.inline(&[rule]))
        }));
        if !productions.is_empty() {
            let named = productions.iter().map(|&p| spelling::production(self.grammar, p, None));
            steps.push(format!(
                "give {} a precedence with `{prec}`",
                spelling::list(named.collect())
            ));
        }
        if !tokens.is_empty() {
            let line = |&token| format!("`{sigil}left {}{end}`", self.names(&[token]));
            let tied = tokens.iter().all(|&token| self.grammar[token].precedence.is_some());
            let order = match tied {
                true => format!(" in place of `{sigil}precedence`"),
                false => "; later lines bind tighter".into(),
            };
            let lines = spelling::list(tokens.iter().map(line).collect());
            steps.push(format!("declare {lines} (or `{sigil}right`, or `{sigil}nonassoc`){order}"));
        }
        steps.join(", and ")
    }

    fn greedy(&self, tokens: &[TerminalId]) -> String {
        let grammar = self.grammar;
        let taken = match tokens {
            [token] => spelling::token(grammar, *token),
            _ => "these tokens".into(),
        };
        let step = match (self.dialect, self.report.ways[1]) {
            (Dialect::Macro, _) => format!("declare `greedy {};`", self.names(tokens)),
            (Dialect::Yacc, Some(way)) => self.outrank(way.production, tokens),
            _ => {
                let next = if tokens.len() == 1 { "it" } else { "them" };
                format!("rewrite the rules so that the inner one cannot end just before {next}")
            }
        };
        format!("to always take {taken}, as in the first tree, {step}")
    }

    /// How yacc is told that `tokens` win over ending a production.
    fn outrank(&self, ending: ProductionId, tokens: &[TerminalId]) -> String {
        let grammar = self.grammar;
        let last = |production: ProductionId| trial::last_token(&grammar[production].rhs);
        // A line for its last token must not give other productions a precedence by accident.
        let own = last(ending).filter(|&token| {
            grammar.production_ids().all(|other| other == ending || last(other) != Some(token))
        });
        let line: Vec<_> =
            own.iter().chain(tokens.iter().filter(|&&t| Some(t) != own)).copied().collect();
        if own.is_some() && line.iter().all(|&token| grammar[token].precedence.is_none()) {
            return format!("declare `%right {}`", self.names(&line));
        }
        let (ending, tokens) =
            (spelling::production(grammar, ending, None), spelling::tokens(grammar, tokens));
        format!("give {ending} a `%prec` that binds less tightly than {tokens}")
    }

    fn kind(&self, kind: LrKind) -> String {
        let name = kind.name();
        let spelled = match self.dialect {
            Dialect::Macro => format!("`#[parser({name})]`"),
            Dialect::Yacc if kind == LrKind::Ielr => {
                "`--parser ielr` (in Bison, `%define lr.type ielr`)".into()
            }
            Dialect::Yacc | Dialect::Textbook => format!("`--parser {name}`"),
        };
        format!("use {spelled}, which does not have this conflict")
    }

    fn general(&self) -> &'static str {
        match self.report.cause {
            Cause::Duplicate => "remove one of them",
            Cause::LeftRecursion(_) => {
                "rewrite the rule so that it calls itself either directly as its first item, or only after a token"
            }
            _ if self.report.ambiguous() => {
                "change the rules so that only one of the two trees is possible"
            }
            _ if self.report.sort == Sort::FirstFirst => {
                "move what the alternatives begin with into one place, and choose after it"
            }
            _ => {
                "let one rule read what both ways share, so that the choice comes at the token that tells them apart"
            }
        }
    }

    fn expect(&self, counts: ConflictCounts) -> Option<String> {
        let keys = match self.dialect {
            _ if self.report.cause == Cause::Duplicate => return None,
            Dialect::Macro => ["shift_reduce = ", "reduce_reduce = "],
            Dialect::Yacc => ["%expect ", "%expect-rr "],
            Dialect::Textbook => return None,
        };
        let figures = keys.iter().zip([counts.shift_reduce, counts.reduce_reduce]);
        let figures: Vec<_> =
            figures.filter(|f| f.1 > 0).map(|(key, n)| format!("{key}{n}")).collect();
        let spelled = match self.dialect {
            Dialect::Macro => format!("`expect({})` in `#[parser(..)]`", figures.join(", ")),
            _ => format!("`{}`", figures.join("` and `")),
        };
        let loss = if self.report.ambiguous() { "" } else { ", which may reject valid input" };
        Some(format!("accept the first way in every conflict with {spelled}{loss}"))
    }
}
