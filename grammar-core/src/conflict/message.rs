//! Reports as diagnostics.

use super::example::Example;
use super::remedy::Offer;
use super::report::{Cause, Dialect, Explanation, Report, Sort, Way};
use super::{advice, contrast, spelling};
use crate::diagnostic::Severity;
use crate::grammar::Role;
use crate::{Diagnostic, Grammar, Item, Loc, LrKind, ProductionId, Symbol};

/// A diagnostic points at no more than this many other places.
const MOST_RELATED: usize = 4;

impl Explanation {
    /// An error for each full report, and one more that counts the rest. On `glr` there is only a
    /// warning for each ambiguity.
    pub fn diagnostics(&self, grammar: &Grammar) -> Vec<Diagnostic> {
        if self.is_generalised {
            let ambiguous = self.reports.iter().filter(|report| report.ambiguous());
            return ambiguous.map(|report| self.diagnostic(grammar, report)).collect();
        }
        let (full, rest) = self.reports.split_at(self.options.full_reports.min(self.reports.len()));
        let mut diagnostics: Vec<_> =
            full.iter().map(|report| self.diagnostic(grammar, report)).collect();
        if let Some(next) = rest.first() {
            let conflicts: usize = rest.iter().map(|report| report.conflicts.len()).sum();
            let writer = Writer { grammar, report: next };
            let more = if full.is_empty() { "" } else { " more" };
            let message = match (conflicts, rest.len()) {
                (1, _) => format!("1{more} conflict is not shown: a {}", writer.title()),
                (_, causes) => format!(
                    "{conflicts}{more} conflicts, with {causes} {}, are not shown: the next is a {}",
                    if causes == 1 { "cause" } else { "causes" },
                    writer.title()
                ),
            };
            diagnostics.push(Diagnostic::error(writer.loc(), message));
        }
        diagnostics
    }

    /// The offers that a report's diagnostic makes, each with the words of its help.
    pub fn advice<'a>(&'a self, grammar: &Grammar, report: &'a Report) -> Vec<(&'a Offer, String)> {
        advice::offers(grammar, report, self.options.dialect, self.expect.as_ref())
    }

    /// The error for one report.
    pub fn diagnostic(&self, grammar: &Grammar, report: &Report) -> Diagnostic {
        let writer = Writer { grammar, report };
        let message = format!("{}: {}", writer.title(), writer.reason());
        let mut diagnostic = Diagnostic::error(writer.loc(), message);
        diagnostic.related = writer.related();
        diagnostic.notes = writer.notes();
        diagnostic.help = advice::help(grammar, report, self.options.dialect, self.expect.as_ref());
        if self.is_generalised {
            diagnostic.severity = Severity::Warning;
            if report.ambiguous() && self.options.dialect == Dialect::Macro {
                diagnostic
                    .notes
                    .push("`glr` refuses such an input, with an `Ambiguous` error".into());
                diagnostic.help.push(
                    "or put `#[prefer]` on an alternative that only the right tree has".into(),
                );
            }
        }
        diagnostic
    }
}

impl Report {
    /// Its sort and its token, such as ``shift/reduce conflict on `else` ``.
    pub fn title(&self, grammar: &Grammar) -> String {
        Writer { grammar, report: self }.title()
    }

    /// Its cause, as a clause.
    pub fn reason(&self, grammar: &Grammar) -> String {
        Writer { grammar, report: self }.reason()
    }
}

struct Writer<'a> {
    grammar: &'a Grammar,
    report: &'a Report,
}

impl Writer<'_> {
    fn token(&self) -> String {
        spelling::token(self.grammar, self.report.tokens[0])
    }

    fn title(&self) -> String {
        format!("{} conflict on {}", self.report.sort.name(), self.token())
    }

    /// The production that the error stands at: a marker to blame, or else the second way's.
    fn primary(&self) -> ProductionId {
        match (self.report.cause, self.report.ways) {
            (Cause::Marker(marker), _) => marker,
            (Cause::LeftRecursion(rule), [Some(way), _])
                if self.grammar[way.production].rhs.starts_with(&[Symbol::Nonterminal(rule)]) =>
            {
                way.production
            }
            (_, [_, Some(way)]) => way.production,
            _ => self.report.productions[0],
        }
    }

    fn loc(&self) -> Loc {
        self.grammar[self.primary()].loc
    }

    fn reason(&self) -> String {
        let rule = |rule| spelling::rule(self.grammar, rule);
        let ambiguous = self.report.ambiguous();
        let reason = match self.report.cause {
            Cause::Lookahead if ambiguous => return "the grammar is ambiguous".into(),
            Cause::Lookahead => self.dilemma(),
            Cause::Operators => "no precedence says how the operators group".into(),
            Cause::Duplicate => "two alternatives are the same".into(),
            Cause::Overlap => "two alternatives overlap".into(),
            Cause::Construction(LrKind::Lr0) => {
                "`lr0` decides without looking at the next token".into()
            }
            Cause::Construction(LrKind::Slr) => {
                "`slr` expects every token that follows a rule anywhere in the grammar".into()
            }
            Cause::Construction(kind) => {
                format!("`{}` merges states that the grammar needs kept apart", kind.name())
            }
            Cause::Marker(marker) => format!(
                "{} must be evaluated before the parser knows which alternative it is in",
                rule(self.grammar[marker].lhs)
            ),
            Cause::Arguments(callee) => {
                format!("two alternatives pass different arguments to {}", rule(callee))
            }
            Cause::LeftRecursion(recursive) => format!("{} is left-recursive", rule(recursive)),
            Cause::SharedPrefix => "two alternatives begin alike".into(),
        };
        match self.report.cause {
            _ if !ambiguous => reason,
            Cause::Operators | Cause::Duplicate | Cause::Overlap => {
                format!("{reason}, so the grammar is ambiguous")
            }
            _ => format!("{reason}, and the grammar is ambiguous"),
        }
    }

    /// What one token cannot tell.
    fn dilemma(&self) -> String {
        let lhs = |way: Way| {
            way.map(|way| spelling::rule(self.grammar, self.grammar[way.production].lhs))
        };
        let [first, second] = self.report.ways.map(|way| lhs(way).unwrap_or("the input".into()));
        let empty =
            self.report.ways[1].is_some_and(|way| self.grammar[way.production].rhs.is_empty());
        let query = match self.report.sort {
            Sort::FirstFirst | Sort::ReduceReduce if first == second => {
                format!("which alternative of {first} this is")
            }
            Sort::ReduceReduce => format!("whether this is {first} or {second}"),
            Sort::ShiftReduce if empty => format!("whether {second} comes here"),
            Sort::ShiftReduce => format!("whether {second} ends here"),
            Sort::FirstFollow if empty => format!("whether {first} is empty here"),
            Sort::FirstFirst | Sort::FirstFollow => format!("whether {first} ends here"),
        };
        format!("one token of lookahead cannot tell {query}")
    }

    /// What the parser would do on one way.
    fn action(&self, side: usize) -> String {
        let Some(Item { production, dot }) = self.report.ways[side] else {
            return "accept the input".into();
        };
        let (grammar, lhs) = (self.grammar, self.grammar[production].lhs);
        let (role, rhs) = (grammar[lhs].role, &grammar[production].rhs);
        let whole = spelling::production(grammar, production, None);
        let item = spelling::production(grammar, production, Some(dot));
        let bottom_up = self.report.sort.is_bottom_up();
        let recursive = |&p: &ProductionId| grammar[p].rhs.starts_with(&[Symbol::Nonterminal(lhs)]);
        let list = bottom_up && grammar[lhs].productions.iter().any(recursive);
        match role {
            Role::Marker => format!("evaluate {whole}"),
            _ if bottom_up && dot < rhs.len() => {
                format!("shift {} as part of {item}", self.token())
            }
            Role::Rule if bottom_up => format!("reduce by {whole}"),
            Role::Rule if dot == 0 => format!("choose {whole}"),
            Role::Rule if dot == rhs.len() => format!("end {whole}"),
            Role::Rule => format!("go on with {item}"),
            Role::Helper if list && rhs.is_empty() => format!("begin the list {whole}"),
            Role::Helper if list => format!("end an element of {whole}"),
            Role::Helper if rhs.is_empty() => format!("match nothing more for {whole}"),
            Role::Helper if dot == rhs.len() => format!("end {whole}"),
            Role::Helper => match rhs[dot] {
                Symbol::Nonterminal(next) if grammar[next].role == Role::Rule => {
                    format!("read {} as part of {whole}", spelling::rule(grammar, next))
                }
                _ => format!("read on in {whole}"),
            },
        }
    }

    fn related(&self) -> Vec<(Loc, String)> {
        let ways = self.report.ways.iter().enumerate().filter_map(|(side, way)| {
            let text = match self.report.cause {
                Cause::Duplicate => "this alternative is the same as another".into(),
                Cause::Overlap => "this alternative overlaps with another".into(),
                _ => format!("here the parser could {}", self.action(side)),
            };
            Some(((*way)?.production, text))
        });
        let unseen = self.report.example.as_ref().filter(|example| self.look_alike(example));
        let unseen = unseen.and_then(|example| contrast::alternatives(self.grammar, example));
        let others = unseen.iter().flatten().chain(&self.report.productions);
        let others = others.map(|&p| (p, "this alternative is involved too".into()));
        let mut related: Vec<(Loc, String)> = Vec::new();
        for (production, text) in ways.chain(others) {
            let loc = self.grammar[production].loc;
            let new = loc != self.loc() && related.iter().all(|other| other.0 != loc);
            if new && related.len() < MOST_RELATED {
                related.push((loc, format!("{}: {text}", self.title())));
            }
        }
        related
    }

    fn notes(&self) -> Vec<String> {
        let mut notes = match &self.report.example {
            Some(example) => self.example(example),
            None => vec![format!("the parser could {}, or {}", self.action(0), self.action(1))],
        };
        if let (Cause::Overlap, [Some(a), Some(b)]) = (self.report.cause, self.report.ways) {
            notes.push(contrast::overlap(self.grammar, [a.production, b.production]));
        }
        if let [_, others @ ..] = &self.report.tokens[..]
            && !others.is_empty()
        {
            let others = spelling::tokens(self.grammar, others);
            notes.push(format!("the same cause gives a conflict on {others}"));
        }
        notes
    }

    fn example(&self, example: &Example) -> Vec<String> {
        let [a, b] = &example.witnesses;
        let indent = |text: String| format!("    {}", text.replace('\n', "\n    "));
        let [first, second] = [a, b].map(|witness| indent(witness.text(self.grammar)));
        let seen = [a, b].map(|d| (&d.sentence[..d.point], d.sentence.get(d.point)));
        let (heading, leads) = if example.ambiguous {
            (
                format!("this input has two parse trees:\n{first}"),
                ["at •, the parser can", "or it can"],
            )
        } else {
            let heading = if seen[0] == seen[1] {
                format!("these inputs look the same up to {} after •", self.token())
            } else {
                "the parser confuses these inputs at •".into()
            };
            (
                format!("{heading}:\n{first}\n{second}"),
                ["for the first it must", "for the second it must"],
            )
        };
        let drawings = [a, b].map(|witness| indent(witness.drawing(self.grammar)));
        let way =
            |side: usize| format!("{} {}:\n{}", leads[side], self.action(side), drawings[side]);
        let mut notes = vec![heading, way(0), way(1)];
        if self.look_alike(example) {
            notes.push(contrast::trees(self.grammar, example));
        }
        notes
    }

    /// Whether the drawings are the same, and the cause does not say why.
    fn look_alike(&self, example: &Example) -> bool {
        let [a, b] = &example.witnesses;
        !matches!(self.report.cause, Cause::Duplicate | Cause::Overlap)
            && a.drawing(self.grammar) == b.drawing(self.grammar)
    }
}
