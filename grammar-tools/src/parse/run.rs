//! Runs an input through the runtime, which generated parsers use too, so that the command finds
//! the same tokens, errors and repairs as they do.

use super::language::{self, forever};
use crate::parser::{self, Parser};
use crate::{GrammarError, Loaded};
use crate::{interpret, operator};
use grammar::__private::{self as runtime, END, INVALID, Input, Language, LexerTables, Token};
use grammar_core::{Diagnostic, Loc, LrKind, ProductionId, TerminalId};
use grammar_core::{lexer, pack, sets};
use std::collections::HashMap;

type Error = grammar::Error<std::convert::Infallible>;

/// A parser with its lexer, ready for input.
pub struct Runtime<'a> {
    /// Which of the grammar's start symbols it parses.
    pub entry: usize,
    loaded: &'a Loaded,
    parser: &'a Parser<'a>,
    recover: bool,
    language: Language<'static>,
    lexer: LexerTables<'static>,
    shapes: runtime::Shapes,
    /// The file's spelling of each terminal, by the runtime's.
    in_file: HashMap<&'static str, &'a str>,
}

/// What became of an input.
#[derive(Default)]
pub struct Parse {
    /// Those of the repaired input, else those up to the first invalid character. The end of the
    /// input is not among them.
    pub tokens: Vec<Token>,
    /// Whether an invalid character comes after the tokens.
    pub cut_short: bool,
    /// With recovery all of them, else the first.
    pub errors: Vec<SyntaxError>,
    /// The record of the operator-precedence parser, if that is the kind.
    pub operator: Option<operator::Trace>,
    derivation: Option<runtime::Derivation>,
}

/// A place where the input breaks the grammar.
pub struct SyntaxError {
    /// The message, with its place in the input.
    pub diagnostic: Diagnostic,
    /// Spelled as in the file.
    pub expected: Vec<String>,
    /// The tokens put in, and the texts taken out.
    pub repair: Option<(Vec<String>, Vec<String>)>,
}

impl<'a> Runtime<'a> {
    /// Prepares to parse as the start symbol `entry`, and if `recover`, to repair each error.
    pub fn new(
        loaded: &'a Loaded,
        parser: &'a Parser<'a>,
        entry: usize,
        recover: bool,
    ) -> Result<Self, GrammarError> {
        let grammar = &loaded.file.grammar;
        if let Some(error) = sets::vast_empty_derivation(grammar) {
            return Err(error.into());
        }
        let machine = match parser {
            Parser::Lr(automaton) => automaton.machine(grammar),
            Parser::Descent(plan) => plan.machine(grammar).0,
            Parser::Pushdown(_) => parser::plan(loaded)?.machine(grammar).0,
            // Relations cannot tell what could come next, so repairs are sought on LR tables.
            Parser::Operator(_) => loaded.automaton(LrKind::Ielr)?.machine(grammar),
        };
        let lexer = match &loaded.lexer {
            Some(lexer) => lexer.pack(),
            None => lexer::build(&interpret::name_lexer(&loaded.file))?.pack(),
        };
        let language = language::describe(loaded, &machine);
        let lexer = LexerTables::new(forever(lexer), &[]);
        let shapes = runtime::Shapes::new(forever(pack::shapes(&pack::Shapes::plain(grammar))));
        let terminals = language.terminals.iter().zip(&grammar.terminals);
        let in_file = terminals.map(|(known, written)| (known.name, &*written.name)).collect();
        Ok(Self { entry, loaded, parser, recover, language, lexer, shapes, in_file })
    }

    /// Where this parser may differ from the compiled one, since it runs no Rust.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let rules = self.loaded.lexer.iter().flat_map(|lexer| &lexer.rules);
        let extended = rules.filter(|rule| rule.extend.is_some());
        let message =
            "`#[extend]` functions are not run, so this token is only what its pattern matches";
        extended.map(|rule| Diagnostic::warning(rule.loc, message)).collect()
    }

    /// Parses `text`. If it lacks only a terminal that stands for its end, that is added to it.
    pub fn parse(&self, text: &mut String) -> Parse {
        if let Some(marker) = self.loaded.file.end_marker {
            let error: Error = runtime::diagnose(&self.language, self.entry, self.input(text));
            let name = self.language.terminals[marker.index()].name;
            if error.kind() == grammar::ErrorKind::UnexpectedEnd && error.expected().contains(&name)
            {
                text.extend([" ", &interpret::texts(&self.loaded.file)[marker.index()][0]]);
            }
        }
        let mut parse = Parse::default();
        let mut stream = None;
        if self.recover {
            let mending = runtime::mend(&self.language, self.entry, self.input(text));
            parse.errors = mending.errors.iter().map(|error| self.describe(error, text)).collect();
            stream = mending.stream;
        }
        let input = match &stream {
            Some(stream) => {
                parse.tokens.extend(stream.tokens().iter().filter(|token| token.kind != END));
                Input::Mended { stream, text: Some(text) }
            }
            None => {
                (parse.tokens, parse.cut_short) = self.tokens(text);
                self.input(text)
            }
        };
        let error = match self.parser {
            Parser::Operator(relations) if !parse.cut_short => {
                self.by_relations(relations, &mut parse, text)
            }
            _ => {
                let derived = runtime::derive(&self.language, &self.shapes, self.entry, input);
                derived
                    .map(|found| parse.derivation = Some(found))
                    .err()
                    .map(|e| self.describe(&e, text))
            }
        };
        if parse.errors.is_empty() {
            parse.errors.extend(error);
        }
        parse
    }

    fn input<'t>(&'t self, text: &'t str) -> Input<'t> {
        Input::Text { text, lexer: &self.lexer }
    }

    fn tokens(&self, text: &str) -> (Vec<Token>, bool) {
        let (mut lexer, mut tokens) = (runtime::Lexer::new(&self.lexer, text), Vec::new());
        let mut soft = runtime::Recogniser::new(&self.language, self.entry);
        loop {
            let mut token = lexer.next_token();
            if matches!(token.kind, END | INVALID) {
                return (tokens, token.kind == INVALID);
            } else if !self.language.soft.is_empty() {
                token.kind = soft.resolve(token.kind);
                soft.feed(token.kind);
            }
            tokens.push(token);
        }
    }

    fn by_relations(
        &self,
        relations: &operator::Relations,
        parse: &mut Parse,
        text: &str,
    ) -> Option<SyntaxError> {
        let grammar = &self.loaded.file.grammar;
        let trace =
            operator::parse(grammar, relations, grammar.starts[self.entry], &parse.terminals());
        let rejection = parse.operator.insert(trace).result.as_ref().err()?;
        let token = parse.tokens.get(rejection.position);
        let loc = token.map_or(Loc::new(text.len(), text.len()), |t| Loc::new(t.start, t.end));
        let diagnostic = Diagnostic::error(loc, rejection.describe(grammar));
        Some(SyntaxError { diagnostic, expected: Vec::new(), repair: None })
    }

    fn describe(&self, error: &Error, text: &str) -> SyntaxError {
        let span = error.span();
        let mut diagnostic =
            Diagnostic::error(Loc::new(span.start, span.end), error.message().to_string());
        if error.kind() == grammar::ErrorKind::InvalidToken && self.loaded.lexer.is_none() {
            diagnostic =
                diagnostic.with_note("input for this grammar is the names of its terminals");
        }
        let spelled = |names: &[&str]| names.iter().map(|name| self.in_file[name].into()).collect();
        let repair = error.repair().map(|repair| {
            diagnostic.notes.push(format!("recovery {repair}"));
            let deleted = repair.deleted().iter().map(|span| text[span.range()].into());
            (spelled(repair.inserted()), deleted.collect())
        });
        SyntaxError { diagnostic, expected: spelled(error.expected()), repair }
    }

    /// The tree that a `tree_*` method would give, for a `grammar!`.
    pub fn written_tree<'t>(&self, parse: &Parse, text: &'t str) -> Option<grammar::Tree<'t>> {
        let planned = self.loaded.planned()?;
        // The macro's machine numbers productions as its shapes do, with no place for markers.
        let language = language::describe(self.loaded, &planned.machine());
        let shapes = runtime::Shapes::new(forever(pack::shapes(&planned.shapes())));
        let input = Input::External { tokens: &parse.tokens, errors: &[] };
        let derivation: Result<_, Error> = runtime::derive(&language, &shapes, self.entry, input);
        Some(runtime::tree(&language, &shapes, &derivation.ok()?, text, Vec::new()))
    }
}

impl Parse {
    /// The kind of each token.
    pub fn terminals(&self) -> Vec<TerminalId> {
        self.tokens.iter().map(|token| TerminalId(token.kind.into())).collect()
    }

    /// The productions in the order of their completion. There are none without a sentence.
    pub fn reductions(&self) -> Vec<ProductionId> {
        let Some(derivation) = &self.derivation else {
            return self
                .operator
                .iter()
                .flat_map(|trace| trace.result.iter().flatten())
                .copied()
                .collect();
        };
        let (mut reductions, mut pending) = (Vec::new(), vec![derivation.root()]);
        while let Some(node) = pending.pop() {
            reductions.extend(derivation.production(node).map(ProductionId));
            pending.extend(derivation.children(node));
        }
        reductions.reverse();
        reductions
    }
}
