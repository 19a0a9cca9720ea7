//! Parsers from a few lines of notation.
//!
//! A line is `A -> x y | z`, or `left`, `right` or `nonassoc` and some tokens. `Num`, `Id` and `Str`
//! have patterns, `error` is itself, and any other token is a literal. A rule whose name starts with
//! `_` is a helper.

use grammar::__private::{self as runtime, Input, Kind, Label, Language, LexerTables, Tables};
use grammar::{Error, Tree};
use grammar_core::grammar::{Associativity, Precedence, Role};
use grammar_core::lexer::{self, Outcome, Pattern, Rule, Spec};
use grammar_core::machine::Machine;
use grammar_core::{Grammar, Loc, LrKind, Sets, Symbol, TerminalId, cycles, ll, lr, pack};

pub const SUMS: &str = "left +\n left *\n E -> E + E | E * E | ( E ) | Num";

#[derive(Clone)]
pub struct Parser {
    pub grammar: Grammar,
    pub machine: Machine,
    pub language: Language<'static>,
    pub lexer: LexerTables<'static>,
    pub shapes: runtime::Shapes,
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
            grammar.terminals[terminal.index()].precedence =
                Some(Precedence { level, associativity });
        }
    }
    for production in &mut grammar.productions {
        for symbol in &production.rhs {
            if let Symbol::Terminal(terminal) = symbol {
                production.precedence = grammar.terminals[terminal.index()].precedence;
            }
        }
    }
    for helper in grammar.nonterminals.iter_mut().filter(|rule| rule.name.starts_with('_')) {
        helper.role = Role::Helper;
    }
    grammar.error = terminal(&grammar, "error");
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
        plan.conflicts.is_empty().then(|| Self::new(grammar, plan.machine(grammar).0))
    }

    fn new(grammar: &Grammar, machine: Machine) -> Self {
        let rule = |pattern, outcome| Rule::new("", Loc::default(), pattern, outcome);
        let skip = |pattern: &str| rule(Pattern::Regex(pattern.into()), Outcome::Skip);
        let (mut rules, mut terminals) = (vec![skip(r"[ \t\r\n]+"), skip("//[^\n]*")], Vec::new());
        for id in grammar.terminal_ids() {
            let (name, pattern) = match &*grammar[id].name {
                "$" => ("end of input", None),
                "error" => ("error", None),
                "Num" => ("Num", Some(Pattern::Regex(r"[0-9]+(\.[0-9]+)?".into()))),
                "Id" => ("Id", Some(Pattern::Regex("[A-Za-z_][A-Za-z_0-9]*".into()))),
                "Str" => ("Str", Some(Pattern::Regex(r#""[^"]*""#.into()))),
                text => (&*format!("{text:?}").leak(), Some(Pattern::Literal(text.into()))),
            };
            let literal = name.starts_with('"');
            terminals.push(runtime::Terminal {
                name,
                label: None,
                has_value: name != "Num",
                literal,
            });
            rules.extend(pattern.map(|pattern| rule(pattern, Outcome::Token(id))));
        }
        let lexer = lexer::build(&Spec { rules, ..Spec::default() }).unwrap().pack();
        let language = Language {
            tables: Tables::new(pack::tables(&machine).leak()),
            terminals: terminals.leak(),
            soft: &[],
            error: grammar.error.map(|error| error.0 as Kind),
            labels: &[],
            max_depth: 10_000,
        };
        let shapes = runtime::Shapes::new(pack::shapes(&pack::Shapes::plain(grammar)).leak());
        let lexer = LexerTables::new(lexer.leak(), &[]);
        Self { grammar: grammar.clone(), machine, language, lexer, shapes }
    }

    pub fn kind(&self, name: &str) -> Kind {
        terminal(&self.grammar, name).unwrap().0 as Kind
    }

    /// Gives rules or tokens their labels.
    pub fn label(&mut self, labels: &[(&str, &'static str)]) {
        let (mut of_rules, mut terminals) = (Vec::new(), self.language.terminals.to_vec());
        for &(symbol, name) in labels {
            match self.grammar.symbol(symbol).unwrap() {
                Symbol::Terminal(terminal) => terminals[terminal.index()].label = Some(name),
                Symbol::Nonterminal(rule) => {
                    let first = &Sets::new(&self.grammar).first[rule.index()];
                    let first: Vec<_> = first.iter().map(|token| token.0 as Kind).collect();
                    of_rules.push(Label { name, first: first.leak() });
                }
            }
        }
        (self.language.labels, self.language.terminals) = (of_rules.leak(), terminals.leak());
    }

    pub fn input<'a>(&'a self, text: &'a str) -> Input<'a> {
        Input::Text { text, lexer: &self.lexer }
    }

    pub fn error(&self, text: &str) -> Error {
        runtime::diagnose(&self.language, 0, self.input(text))
    }

    pub fn derive(&self, text: &str) -> Result<runtime::Derivation, Error> {
        runtime::derive(&self.language, &self.shapes, 0, self.input(text))
    }

    pub fn tree<'i>(&self, text: &'i str) -> Result<Tree<'i>, Error> {
        Ok(runtime::tree(&self.language, &self.shapes, &self.derive(text)?, text, Vec::new()))
    }

    /// The errors, and the mended tokens with what was put in between angle brackets. It checks that
    /// they are accepted and in order.
    pub fn mend(&self, text: &str) -> (Vec<Error>, Option<String>) {
        let runtime::Mending { errors, stream } =
            runtime::mend(&self.language, 0, self.input(text));
        let Some(stream) = stream else { return (errors, None) };
        let mended = Input::Mended { stream: &stream, text: Some(text) };
        let accepted: Result<_, Error> = runtime::derive(&self.language, &self.shapes, 0, mended);
        accepted.unwrap();
        assert!(stream.tokens().windows(2).all(|pair| pair[0].end <= pair[1].start), "{text}");
        assert!(errors.iter().all(|error| error.repair().is_some()));
        let tokens = stream.tokens().split_last().unwrap().1.iter().enumerate();
        let words = tokens.map(|(index, token)| {
            let (name, text) = (
                &self.grammar.terminals[usize::from(token.kind)].name,
                &text[token.start..token.end],
            );
            match stream.origin(index) {
                Some(_) => text.into(),
                None if text.is_empty() => format!("<{name}>"),
                None => format!("<{name} {text}>"),
            }
        });
        (errors, Some(words.collect::<Vec<_>>().join(" ")))
    }
}
