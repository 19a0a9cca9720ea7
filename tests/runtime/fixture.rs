//! Parsers from a few lines of notation.
//!
//! A line is `A -> x y | z`, or `left`, `right` or `nonassoc` and some tokens. `Num`, `Id` and `Str`
//! have patterns, `error` is itself, and any other token is a literal. A rule whose name starts with
//! `_` is a helper.

use grammar::__private::{self as runtime, Input, LexerTables, ParserTables, TokenKind};
use grammar::{Error, ErrorKind, Tree};
use grammar_core::analysis::cycles;
use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::lexer::{self, Outcome, Pattern, Rule, Spec};
use grammar_core::machine::Machine;
use grammar_core::tables::vocabulary::Label;
use grammar_core::tables::{Description, OwnedTables};
use grammar_core::{Grammar, Loc, LrKind, Sets, Symbol, TerminalId, describe, ll, lr};

pub const SUMS: &str = "left +\n left *\n E -> E + E | E * E | ( E ) | Num";

#[derive(Clone)]
pub struct Parser {
    pub grammar: Grammar,
    pub description: Description,
    pub tables: ParserTables<'static>,
    pub lexer: LexerTables<'static>,
}

pub fn grammar(notation: &str) -> Grammar {
    let lines = || notation.lines().map(str::trim);
    let rules = lines().filter_map(|line| line.split_once(" ->"));
    let rules = rules.flat_map(|(lhs, all)| all.split(" |").map(move |rhs| (lhs, rhs)));
    let mut grammar = Grammar::from_rules(&rules.collect::<Vec<_>>());
    for (level, line) in (0..).zip(lines()) {
        let (associativity, tokens) = match line.split_once(' ') {
            Some(("left", tokens)) => (Associativity::Left, tokens),
            Some(("right", tokens)) => (Associativity::Right, tokens),
            Some(("nonassoc", tokens)) => (Associativity::NonAssoc, tokens),
            _ => continue,
        };
        for token in tokens.split(' ') {
            let terminal = terminal(&grammar, token).unwrap();
            grammar.terminal_mut(terminal).precedence = Some(Precedence { level, associativity });
        }
    }
    for production in grammar.production_ids() {
        for symbol in grammar[production].rhs.clone() {
            if let Symbol::Terminal(terminal) = symbol {
                grammar.set_precedence(production, grammar[terminal].precedence);
            }
        }
    }
    for rule in grammar.nonterminal_ids() {
        if grammar[rule].name.starts_with('_') {
            grammar.set_role(rule, Role::Helper);
        }
    }
    if let Some(error) = terminal(&grammar, "error") {
        grammar.set_error(error);
    }
    grammar
}

fn terminal(grammar: &Grammar, name: &str) -> Option<TerminalId> {
    grammar.terminal_ids().find(|&terminal| grammar[terminal].name == name)
}

/// A canonical and an LALR parser, and last a top-down one.
pub fn parsers(notation: &str) -> [Parser; 3] {
    let grammar = grammar(notation);
    let top_down = Parser::top_down(&grammar).expect("the grammar suits ll1");
    [Parser::bottom_up(&grammar, LrKind::Lr1), Parser::bottom_up(&grammar, LrKind::Lalr), top_down]
}

pub fn lalr(notation: &str) -> Parser {
    Parser::bottom_up(&grammar(notation), LrKind::Lalr)
}

fn pack(description: &Description) -> ParserTables<'static> {
    Box::leak(Box::new(OwnedTables::new(description, |name| name.leak()))).tables()
}

impl Parser {
    pub fn bottom_up(grammar: &Grammar, kind: LrKind) -> Self {
        Self::new(grammar, lr::Automaton::build(grammar, kind).unwrap().machine(grammar))
    }

    pub fn top_down(grammar: &Grammar) -> Option<Self> {
        let sets = Sets::new(grammar);
        let cycle = cycles::self_derivation(grammar, &sets);
        if cycle.or_else(|| cycles::indirect_left_recursion(grammar, &sets)).is_some() {
            return None;
        }
        let plan = ll::plan(grammar, &sets, &());
        plan.conflicts().is_empty().then(|| Self::new(grammar, plan.machine(grammar).0))
    }

    fn new(grammar: &Grammar, machine: Machine) -> Self {
        let rule = |pattern, outcome| Rule::new("", Loc::default(), pattern, outcome);
        let skip = |pattern: &str| rule(Pattern::Regex(pattern.into()), Outcome::Skip);
        let mut rules = vec![skip(r"[ \t\r\n]+"), skip("//[^\n]*")];
        let mut description = Description { max_depth: 10_000, ..describe(grammar, machine) };
        for (id, terminal) in grammar.terminal_ids().zip(&mut description.vocabulary.terminals) {
            let pattern = match &*grammar[id].name {
                "$" | "error" => None,
                "Num" => Some(Pattern::Regex(r"[0-9]+(\.[0-9]+)?".into())),
                "Id" => Some(Pattern::Regex("[A-Za-z_][A-Za-z_0-9]*".into())),
                "Str" => Some(Pattern::Regex(r#""[^"]*""#.into())),
                text => {
                    terminal.name = format!("{text:?}");
                    Some(Pattern::Literal(text.into()))
                }
            };
            terminal.is_literal = matches!(pattern, Some(Pattern::Literal(_)));
            terminal.has_value = terminal.name != "Num";
            rules.extend(pattern.map(|pattern| rule(pattern, Outcome::Token(id))));
        }
        let lexer = lexer::build(&Spec { rules, ..Spec::default() }).unwrap().pack();
        let (tables, lexer) = (pack(&description), LexerTables::new(lexer.leak(), &[]));
        Self { grammar: grammar.clone(), description, tables, lexer }
    }

    /// Changes what the runtime is told.
    pub fn change(&mut self, change: impl FnOnce(&mut Description)) {
        change(&mut self.description);
        self.tables = pack(&self.description);
    }

    pub fn kind(&self, name: &str) -> TokenKind {
        terminal(&self.grammar, name).unwrap().into()
    }

    /// Gives rules or tokens their labels.
    pub fn label(&mut self, labels: &[(&str, &str)]) {
        for &(symbol, name) in labels {
            match self.grammar.symbol(symbol).unwrap() {
                Symbol::Terminal(terminal) => self.change(|description| {
                    description.vocabulary.terminals[terminal.index()].label = Some(name.into());
                }),
                Symbol::Nonterminal(rule) => {
                    let first = Sets::new(&self.grammar).first()[rule.index()].iter().collect();
                    let label = Label { name: name.into(), first };
                    self.change(|description| description.vocabulary.labels.push(label));
                }
            }
        }
    }

    pub fn input<'a>(&'a self, text: &'a str) -> Input<'a> {
        Input::Text { text: text.into(), lexer: &self.lexer }
    }

    pub fn error(&self, text: &str) -> Error {
        runtime::diagnose(&self.tables, 0, self.input(text))
    }

    pub fn derive(&self, text: &str) -> Result<runtime::Derivation, Error> {
        runtime::derive(&self.tables, 0, self.input(text))
    }

    pub fn tree<'i>(&self, text: &'i str) -> Result<Tree<'i>, Error> {
        Ok(runtime::tree(&self.tables, &self.derive(text)?, text, Vec::new()))
    }

    /// The errors, and the repaired tokens with what was put in between angle brackets. It checks that
    /// they are accepted and in order.
    pub fn recover(&self, text: &str) -> (Vec<Error>, Option<String>) {
        let runtime::RecoveryResult { errors, tokens: stream } =
            runtime::recover(&self.tables, 0, self.input(text));
        let Some(stream) = stream else { return (errors, None) };
        let mut stack = runtime::TrialStack::new(&self.tables, 0);
        assert!(stream.tokens().iter().all(|token| stack.feed(token.kind).is_success()), "{text}");
        assert!(stream.tokens().windows(2).all(|pair| pair[0].end <= pair[1].start), "{text}");
        assert!(
            errors
                .iter()
                .all(|error| error.repair().is_some() || error.kind() == ErrorKind::Ambiguous)
        );
        let tokens = stream.tokens().split_last().unwrap().1.iter().enumerate();
        let words = tokens.map(|(index, token)| {
            let (name, text) =
                (&self.grammar.terminals()[token.kind.index()].name, &text[token.start..token.end]);
            match stream.origin(index) {
                Some(_) => text.into(),
                None if text.is_empty() => format!("<{name}>"),
                None => format!("<{name} {text}>"),
            }
        });
        (errors, Some(words.collect::<Vec<_>>().join(" ")))
    }
}
