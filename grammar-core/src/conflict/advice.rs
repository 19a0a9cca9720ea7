//! Remedies, in the words of each notation.

use super::remedy::{Level, Loss, Offer, Place, Remedy};
use super::report::{Cause, Dialect, Report};
use super::spelling;
use crate::lr::ConflictCounts;
use crate::{Grammar, LrKind, NonterminalId, ProductionId, Symbol, TerminalId};

/// A line for each offer, after general advice if none is harmless.
pub(super) fn help(
    grammar: &Grammar,
    report: &Report,
    dialect: Dialect,
    expect: Option<&Offer>,
) -> Vec<String> {
    let adviser = Adviser { grammar, report, dialect };
    let mut offers = offers(grammar, report, dialect, expect);
    let mut help = Vec::from_iter(
        (!report.is_solved())
            .then(|| adviser.general())
            .map(|general| general.map_or_else(|| more_lookahead(&mut offers), String::from)),
    );
    help.extend(offers.into_iter().map(|(_, words)| words));
    help.iter_mut().skip(1).for_each(|line| line.insert_str(0, "or "));
    help
}

/// Each offer that is worth a mention, with its words.
pub(super) fn offers<'a>(
    grammar: &Grammar,
    report: &'a Report,
    dialect: Dialect,
    expect: Option<&'a Offer>,
) -> Vec<(&'a Offer, String)> {
    let adviser = Adviser { grammar, report, dialect };
    let expect = expect.filter(|_| wants_expect(report, dialect));
    report.offers.iter().chain(expect).map(|offer| (offer, adviser.offer(offer))).collect()
}

/// Whether accepting the conflicts is worth a mention.
pub(super) fn wants_expect(report: &Report, dialect: Dialect) -> bool {
    // Shifting is what yacc does anyway, and its users say so with a count.
    let is_default = matches!(report.remedies()[..], [Remedy::FavourShift(_)]);
    dialect != Dialect::Textbook
        && report.cause != Cause::Duplicate
        && (is_default || !report.is_solved())
}

/// For a conflict that only a later token can decide. It takes `glr` out of the offers, to name it first.
fn more_lookahead(offers: &mut Vec<(&Offer, String)>) -> String {
    let glr = offers.extract_if(.., |(offer, _)| offer.remedy == Remedy::Kind(LrKind::Glr)).next();
    format!(
        "one token of lookahead is not enough for these rules: {}rewrite them as \
         \"When one token is not enough\" in docs/conflicts.md shows",
        glr.map(|(_, words)| words + ", or ").unwrap_or_default()
    )
}

struct Adviser<'a> {
    grammar: &'a Grammar,
    report: &'a Report,
    dialect: Dialect,
}

impl Adviser<'_> {
    fn offer(&self, Offer { remedy, loss }: &Offer) -> String {
        // Two sentences that part after a conflict cannot both be on its first way.
        let is_suspect = matches!(remedy, Remedy::Expect(_)) && !self.report.ambiguous();
        let caveat = match loss {
            Loss::Sentence(lost) if lost.is_empty() => {
                "; the parser then rejects the empty input".into()
            }
            Loss::Sentence(lost) => format!("; the parser then rejects `{}`", self.names(lost)),
            Loss::Nothing if !is_suspect => String::new(),
            Loss::Nothing | Loss::Unknown => "; the parser may then reject valid input".into(),
        };
        self.remedy(remedy) + &caveat
    }

    fn remedy(&self, remedy: &Remedy) -> String {
        let is_macro = self.dialect == Dialect::Macro;
        match remedy {
            Remedy::Precedence { inline, levels } => self.precedence(*inline, levels),
            Remedy::Greedy(tokens) if is_macro => {
                self.to_take(&format!("declare `greedy {};`", self.names(tokens)))
            }
            Remedy::Greedy(tokens) => self.to_take(&format!(
                "rewrite the rules so that the inner one cannot end just before {}",
                if tokens.len() == 1 { "it" } else { "them" }
            )),
            Remedy::FavourShift(levels) => self.to_take(&self.declare(levels)),
            Remedy::Inline(rules) => {
                format!("{}, so that the parser can decide later", self.inline(rules))
            }
            Remedy::NonEmpty { list, dropped } => format!(
                "write {} in {}, so that its list cannot be empty",
                spelling::rule(self.grammar, *list),
                self.which(dropped)
            ),
            Remedy::Remove(dropped) if self.report.cause == Cause::Duplicate => {
                let first =
                    self.report.ways[0].is_some_and(|way| dropped.contains(&way.production));
                if first { "remove the other one" } else { "remove this one" }.into()
            }
            Remedy::Remove(dropped) => {
                format!("remove {}, which adds nothing", self.which(dropped))
            }
            Remedy::Deferred if is_macro => {
                "add `deferred` to `#[parser(..)]`, to run the actions after the parse".into()
            }
            Remedy::Deferred => "move the action to the end of its alternative".into(),
            Remedy::Kind(kind) => self.kind(*kind),
            Remedy::Rewrite if self.report.cause == Cause::SharedPrefix => {
                "drop `strict`, and `ll1` factors the shared prefix out".into()
            }
            Remedy::Rewrite => {
                "drop `strict`, and `ll1` turns the left recursion into a loop".into()
            }
            Remedy::Transform { left_recursion: false, .. } => {
                "factor the shared prefix out, as `grammar transform --left-factor` does".into()
            }
            Remedy::Transform { left_factor: false, .. } => {
                "remove the left recursion, as `grammar transform --no-left-recursion` does".into()
            }
            Remedy::Transform { .. } => {
                "rewrite the rules as `grammar transform --no-left-recursion --left-factor` does"
                    .into()
            }
            Remedy::Expect(counts) => self.expect(*counts),
        }
    }

    fn names(&self, tokens: &[TerminalId]) -> String {
        let names = tokens.iter().map(|&token| self.grammar.name(Symbol::Terminal(token)));
        names.collect::<Vec<_>>().join(" ")
    }

    /// One of two alternatives that overlap. The error stands at the second.
    fn which(&self, productions: &[ProductionId]) -> &'static str {
        let is_here = self.report.ways[1].is_some_and(|way| productions.contains(&way.production));
        if is_here { "this alternative" } else { "the other alternative" }
    }

    fn inline(&self, rules: &[NonterminalId]) -> String {
        let rules = rules.iter().map(|&rule| spelling::rule(self.grammar, rule));
        let rules = spelling::whole_list(rules.collect());
        match self.dialect {
            Dialect::Macro => format!("put `#[inline]` on {rules}"),
            _ => format!("write the alternatives of {rules} out at each use"),
        }
    }

    fn precedence(&self, inline: Option<NonterminalId>, levels: &[Level]) -> String {
        let mut steps = Vec::new();
        steps.extend(inline.map(|rule| {
            format!("{}, so that precedence reaches its tokens", self.inline(&[rule]))
        }));
        if self.dialect == Dialect::Textbook {
            steps.push(self.layers(levels));
            return steps.join(", and ");
        }
        steps.extend((!levels.is_empty()).then(|| self.declare(levels)));
        let guessed = levels.iter().filter(|level| !level.is_customary);
        let guessed: Vec<_> = guessed.flat_map(|level| level.tokens.iter().copied()).collect();
        let is_new = |level: &Level| !matches!(level.place, Place::With(_) | Place::Instead(_));
        let mut text = steps.join(", and ");
        if levels.iter().any(is_new) {
            text += "; one line is one level, and later lines bind tighter";
        }
        if !guessed.is_empty() {
            let guessed = spelling::tokens(self.grammar, &guessed);
            text += &format!("; the level and the grouping of {guessed} are a guess");
        }
        text
    }

    /// Plain BNF has no declarations, so its rules must say the same.
    fn layers(&self, levels: &[Level]) -> String {
        let layer = |level: &Level| {
            let tokens =
                (!level.tokens.is_empty()).then(|| format!("`{}`", self.names(&level.tokens)));
            let forms =
                level.productions.iter().map(|&p| spelling::production(self.grammar, p, None));
            spelling::whole_list(tokens.into_iter().chain(forms).collect())
        };
        let advice = "give each level of precedence a rule of its own, as in `E -> E + T | T`";
        if levels.len() < 2 || levels.iter().any(|level| !level.is_customary) {
            return advice.into();
        }
        let layers: Vec<_> = levels.iter().map(layer).collect();
        format!("{advice}: loosest {}", layers.join(", then "))
    }

    fn declare(&self, levels: &[Level]) -> String {
        let is_yacc = self.dialect == Dialect::Yacc;
        let has_lines = self.grammar.terminals().iter().any(|token| token.precedence.is_some());
        let line_of = |token| format!("the line of {}", spelling::token(self.grammar, token));
        let mut steps = Vec::new();
        for run in levels.chunk_by(|a, b| a.place == b.place) {
            let lines: Vec<_> = run.iter().map(|level| self.line(level)).collect();
            let lines = lines.join(" then ");
            steps.push(match run[0].place {
                Place::First | Place::Last if !has_lines => format!("declare {lines}"),
                Place::First => format!("declare {lines} before the other precedence lines"),
                Place::Last => format!("declare {lines} after the other precedence lines"),
                Place::Before(token) => format!("declare {lines} before {}", line_of(token)),
                Place::With(token) => {
                    format!("add `{}` to {}", self.members(&run[0]), line_of(token))
                }
                Place::Instead(_) if is_yacc => {
                    format!("declare {lines} in place of `%precedence`")
                }
                Place::Instead(_) => format!("declare {lines} in place of `precedence`"),
            });
        }
        for level in levels {
            let Some(name) = &level.name else { continue };
            let named =
                level.productions.iter().map(|&p| spelling::production(self.grammar, p, None));
            let named = spelling::whole_list(named.collect());
            steps.push(match is_yacc {
                true => format!("put `%prec {name}` on {named}"),
                false => format!("put `#[prec({name})]` on {named}"),
            });
        }
        steps.join(", and ")
    }

    fn members(&self, level: &Level) -> String {
        format!("{} {}", self.names(&level.tokens), level.name.as_deref().unwrap_or(""))
            .trim()
            .into()
    }

    fn line(&self, level: &Level) -> String {
        let keyword = level.associativity.keyword();
        match self.dialect {
            Dialect::Yacc => format!("`%{keyword} {}`", self.members(level)),
            _ => format!("`{keyword} {};`", self.members(level)),
        }
    }

    fn to_take(&self, step: &str) -> String {
        let taken = match self.report.tokens[..] {
            [token] => spelling::token(self.grammar, token),
            _ => "these tokens".into(),
        };
        format!("to always take {taken}, as in the first tree, {step}")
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
        match kind {
            LrKind::Glr => format!("use {spelled}, which reads ahead until only one way is left"),
            _ => format!("use {spelled}, which does not have this conflict"),
        }
    }

    /// What has to be done, where no change is known that does it without loss. `None` if it is
    /// only to look further ahead.
    fn general(&self) -> Option<&'static str> {
        Some(match self.report.cause {
            Cause::Duplicate | Cause::Overlap => {
                "change one of them, so that no input matches both"
            }
            Cause::LeftRecursion(_) if !self.report.ambiguous() => {
                "rewrite the rule so that it calls itself only after a token"
            }
            _ if self.report.ambiguous() => {
                "change the rules so that only one of the two trees is possible"
            }
            Cause::Operators => "change the rules so that the operators can group in only one way",
            _ => return None,
        })
    }

    fn expect(&self, counts: ConflictCounts) -> String {
        let keys = match self.dialect {
            Dialect::Macro => ["shift_reduce = ", "reduce_reduce = "],
            _ => ["%expect ", "%expect-rr "],
        };
        let figures = keys.iter().zip([counts.shift_reduce, counts.reduce_reduce]);
        let figures: Vec<_> =
            figures.filter(|f| f.1 > 0).map(|(key, n)| format!("{key}{n}")).collect();
        let spelled = match self.dialect {
            Dialect::Macro => format!("`expect({})` in `#[parser(..)]`", figures.join(", ")),
            _ => format!("`{}`", figures.join("` and `")),
        };
        format!("accept the first way in every conflict with {spelled}")
    }
}
