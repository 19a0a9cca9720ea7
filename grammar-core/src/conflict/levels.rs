//! Proposes precedence lines.

use super::custom::{self, Rank};
use super::remedy::{Level, Place, Remedy};
use super::variant::{last_token, token_choice};
use crate::grammar::{Associativity, Production, Role};
use crate::lr::order;
use crate::{Grammar, NonterminalId, ProductionId, Symbol, TerminalId};

/// The declarations after which precedence settles each choice between a production and a token.
pub(super) fn for_operators(grammar: &Grammar, choices: &[(ProductionId, TerminalId)]) -> Remedy {
    let taken: Vec<_> = choices.iter().map(|choice| choice.1).collect();
    let taken = order::distinct(&taken, &|token| token.0.into());
    let endings: Vec<_> = choices.iter().map(|choice| choice.0).collect();
    let mut proposal = Proposal { grammar, taken: &taken, inline: None, lines: Vec::new() };
    for &token in &taken {
        proposal.add_token(token, proposal.rank_after_operand(token));
    }
    for ending in order::distinct(&endings, &|production| production.0.into()) {
        proposal.add_ending(ending);
    }
    let mut levels = proposal.levels();
    // With a precedence on both sides, only an associativity can be missing.
    let mut tied = Vec::new();
    for &(production, token) in choices {
        let line = grammar[token].precedence;
        if line.is_some() && line == grammar[production].precedence && !tied.contains(&line) {
            tied.push(line);
            let tokens = grammar.terminal_ids().filter(|&t| grammar[t].precedence == line);
            let associativity = proposal.rank_after_operand(token).associativity();
            levels.push(Level::of(associativity, Place::Instead(token), tokens.collect()));
        }
    }
    Remedy::Precedence { inline: proposal.inline, levels }
}

/// How yacc is told that `tokens` win over ending a production.
pub(super) fn favour_shift(
    grammar: &Grammar,
    ending: ProductionId,
    tokens: &[TerminalId],
) -> Remedy {
    let last = |production: ProductionId| last_token(&grammar[production].rhs);
    // A line for its last token must not give other productions a precedence by accident.
    let own = last(ending).filter(|&token| {
        grammar.production_ids().all(|other| other == ending || last(other) != Some(token))
    });
    let undeclared = |token: &TerminalId| grammar[*token].precedence.is_none();
    let line: Vec<_> =
        own.iter().chain(tokens.iter().filter(|&&t| Some(t) != own)).copied().collect();
    if own.is_some() && line.iter().all(undeclared) {
        return Remedy::FavourShift(vec![Level::of(Associativity::Right, Place::First, line)]);
    }
    let loosest = |tokens| Level::of(Associativity::Unspecified, Place::First, tokens);
    let name = Some(unused_name(grammar, "LOWEST"));
    let mut levels = vec![Level { productions: vec![ending], name, ..loosest(Vec::new()) }];
    let tokens: Vec<_> = tokens.iter().copied().filter(undeclared).collect();
    levels.extend((!tokens.is_empty()).then(|| loosest(tokens)));
    Remedy::FavourShift(levels)
}

fn unused_name(grammar: &Grammar, stem: &str) -> String {
    let mut name = stem.to_string();
    while grammar.symbol(&name).is_some() {
        name.push('_');
    }
    name
}

/// The most of the declared operators, each with its level, that are in their customary order. The
/// others mean something else in this language, as `//` and `|` do in jq, and are no guide.
fn as_is_customary(mut declared: Vec<(u32, TerminalId, Rank)>) -> Vec<(u32, TerminalId, Rank)> {
    declared.sort_by_key(|&(level, _, rank)| (level, rank));
    // For each, the longest run that ends with it.
    let mut runs: Vec<Vec<(u32, TerminalId, Rank)>> = Vec::new();
    for operator in declared {
        let earlier = runs.iter().filter(|run| run[run.len() - 1].2 <= operator.2);
        let mut run = earlier.max_by_key(|run| run.len()).cloned().unwrap_or_default();
        run.push(operator);
        runs.push(run);
    }
    runs.into_iter().max_by_key(Vec::len).unwrap_or_default()
}

impl Level {
    fn of(associativity: Associativity, place: Place, tokens: Vec<TerminalId>) -> Self {
        let productions = Vec::new();
        Self { associativity, place, tokens, productions, name: None, is_customary: true }
    }
}

struct Proposal<'a> {
    grammar: &'a Grammar,
    /// The tokens that could be taken after an operand.
    taken: &'a [TerminalId],
    inline: Option<NonterminalId>,
    /// Sorted by rank.
    lines: Vec<(Rank, Level)>,
}

impl Proposal<'_> {
    fn line(&mut self, rank: Rank) -> &mut Level {
        let at = self.lines.partition_point(|line| line.0 < rank);
        if self.lines.get(at).is_none_or(|line| line.0 != rank) {
            let level = Level::of(rank.associativity(), self.place(rank), Vec::new());
            // `^` is a power in some languages that have `&` and `|` too.
            let is_customary = !matches!(rank, Rank::Other | Rank::BitXor);
            self.lines.insert(at, (rank, Level { is_customary, ..level }));
        }
        &mut self.lines[at].1
    }

    fn has(&self, token: TerminalId) -> bool {
        self.grammar[token].precedence.is_some()
            || self.lines.iter().any(|line| line.1.tokens.contains(&token))
    }

    fn add_token(&mut self, token: TerminalId, rank: Rank) {
        if !self.has(token) {
            self.line(rank).tokens.push(token);
        }
    }

    fn rank_of_infix(&self, token: TerminalId) -> Rank {
        let terminals = self.grammar.terminals();
        let has = |name: &str| terminals.iter().any(|other| custom::bare(&other.name) == name);
        Rank::of_infix(&self.grammar[token].name, &has)
    }

    fn rank_after_operand(&self, token: TerminalId) -> Rank {
        let symbol = Symbol::Terminal(token);
        let continues = |production: &&Production| {
            production.rhs.starts_with(&[Symbol::Nonterminal(production.lhs), symbol])
        };
        let uses: Vec<_> = self.grammar.productions().iter().filter(continues).collect();
        let is_closed = |used: &&Production| matches!(used.rhs.last(), Some(Symbol::Terminal(_)));
        if !uses.is_empty() && uses.iter().all(is_closed) {
            return Rank::Postfix;
        }
        self.rank_of_infix(token)
    }

    /// Sees to it that a production which ends in an operand has a precedence.
    fn add_ending(&mut self, ending: ProductionId) {
        let (grammar, rhs) = (self.grammar, &self.grammar[ending].rhs);
        if grammar[ending].precedence.is_some() {
            return;
        }
        // Precedence reaches through a group, and through a rule once that is inlined.
        let operators =
            rhs.iter().enumerate().rev().skip(1).find_map(|(at, &symbol)| match symbol {
                Symbol::Terminal(token) => Some((at, None, vec![token])),
                Symbol::Nonterminal(rule) => {
                    let named = (grammar[rule].role == Role::Rule).then_some(rule);
                    Some((at, named, token_choice(grammar, rule)?))
                }
            });
        let Some((at, rule, tokens)) = operators.filter(|found| !found.2.is_empty()) else {
            return self.line(Rank::Application).productions.push(ending);
        };
        let rank = |this: &Self, token: TerminalId| match rhs[0] {
            _ if at == 0 => Rank::of_prefix(&grammar[token].name),
            Symbol::Terminal(_) if custom::bare(&grammar[token].name) == ")" => Rank::Prefix,
            Symbol::Terminal(_) => Rank::Tail,
            Symbol::Nonterminal(_) => this.rank_of_infix(token),
        };
        // As the minus sign does, a token may bind differently here than after an operand.
        let leads = at == 0 || rhs[0].terminal().is_some();
        let has_two_uses = leads && tokens.iter().any(|token| self.taken.contains(token));
        if has_two_uses || rule.is_some_and(|rule| *self.inline.get_or_insert(rule) != rule) {
            return self.line(rank(self, tokens[0])).productions.push(ending);
        }
        for token in tokens {
            self.add_token(token, rank(self, token));
        }
    }

    /// With a declared operator of the same rank, else before the loosest of a higher one.
    fn place(&self, rank: Rank) -> Place {
        let grammar = self.grammar;
        let declared = grammar.terminal_ids().filter_map(|token| {
            let level = grammar[token].precedence?.level;
            Some((level, token, self.rank_of_infix(token)))
        });
        let known = as_is_customary(declared.filter(|line| line.2 != Rank::Other).collect());
        let same = known.iter().find(|line| line.2 == rank).map(|line| Place::With(line.1));
        let tighter = known.iter().filter(|line| line.2 > rank).min_by_key(|line| line.0);
        same.or(tighter.map(|line| Place::Before(line.1))).unwrap_or(Place::Last)
    }

    fn levels(&mut self) -> Vec<Level> {
        let named = |(rank, mut level): (Rank, Level)| {
            let stem = || format!("{rank:?}").to_uppercase();
            level.name =
                (!level.productions.is_empty()).then(|| unused_name(self.grammar, &stem()));
            level
        };
        std::mem::take(&mut self.lines).into_iter().map(named).collect()
    }
}
