//! Runs an input through the runtime, which generated parsers use too, so that the command finds
//! the same tokens, errors and repairs as they do.

use super::tree::ParseTree;
use super::{derivation, syntax_error, tables};
use crate::parser::{self, Parser};
use crate::{GrammarError, Loaded, Source};
use crate::{interpret, operator};
use grammar::__private::{self as runtime, Derivation, Input, NodeId};
use grammar_core::analysis::sets;
use grammar_core::tables::OwnedTables;
use grammar_core::tables::lexer::layers::Layers;
use grammar_core::tables::lexer::{LexerTables, Text};
use grammar_core::{Diagnostic, Loc, LrKind, TerminalId, Token, TokenKind, lexer};
use std::collections::HashMap;

type Error = grammar::Error<std::convert::Infallible>;

/// A parser with its lexer, ready for input.
pub struct Runtime<'a> {
    /// Which of the grammar's start symbols it parses.
    pub entry: usize,
    loaded: &'a Loaded,
    parser: &'a Parser<'a>,
    recover: bool,
    tables: OwnedTables,
    packed_lexer: Vec<u8>,
    packed_layers: Vec<u8>,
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
    pub(super) derivation: Option<Derivation>,
    /// Another, if `glr` has accepted an ambiguous input.
    second_derivation: Option<Derivation>,
}

/// A place where the input breaks the grammar.
pub struct SyntaxError {
    /// The message, with its place in the input.
    pub diagnostic: Diagnostic,
    /// Spelled as in the file.
    pub expected: Vec<String>,
    /// The tokens put in, and the texts taken out.
    pub repair: Option<(Vec<String>, Vec<String>)>,
    /// Whether the fault is that the input has two trees there.
    pub is_ambiguity: bool,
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
        let packed_lexer = match &loaded.lexer {
            Some(lexer) => lexer.pack(),
            None => lexer::build(&interpret::name_lexer(&loaded.file))?.pack(),
        };
        let description = tables::description(loaded, machine);
        let tables = OwnedTables::new(&description, tables::intern);
        let vocabulary = tables.tables().vocabulary;
        let names = vocabulary.kinds().map(|kind| vocabulary.terminal(kind).name);
        let in_file = names.zip(grammar.terminals().iter().map(|written| &*written.name)).collect();
        let packed_layers = loaded.layers().pack();
        Ok(Self { entry, loaded, parser, recover, tables, packed_lexer, packed_layers, in_file })
    }

    /// Where this parser may differ from the compiled one, since it runs no Rust.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let rules = self.loaded.lexer.iter().flat_map(|lexer| lexer.rules());
        let extended = rules.filter(|rule| rule.extend.is_some());
        let message =
            "`#[extend]` functions are not run, so this token is only what its pattern matches";
        let mut warnings: Vec<_> =
            extended.map(|rule| Diagnostic::warning(rule.loc, message)).collect();
        let mut never_found = |token: TerminalId, code: &str| {
            let token = &self.loaded.file.grammar[token];
            let message = format!("{code} are not run, so `{}` is never found", token.name);
            warnings.push(Diagnostic::warning(token.loc, message));
        };
        for alike in self.loaded.layers().scans.chunk_by(|one, other| one.kind == other.kind) {
            never_found(alike[0].kind.into(), "`scan` functions");
        }
        let guards = self.loaded.analysis.iter().flat_map(|analysis| &analysis.vocabulary.guards);
        guards.for_each(|guard| never_found(guard.token, "guards"));
        warnings
    }

    /// Parses `text`. If it lacks only a terminal that stands for its end, that is added to it.
    pub fn parse(&self, text: &mut String) -> Parse {
        let (tables, layers) = (&self.tables.tables(), &Layers::new(&self.packed_layers, None));
        let lexer = &LexerTables::new(&self.packed_lexer, &[]).with_layers(layers);
        if let Some(marker) = self.loaded.file.end_marker {
            let error: Error =
                runtime::diagnose(tables, self.entry, Input::Text { text: Text::Str(text), lexer });
            let name = tables.vocabulary.terminal(marker.into()).name;
            if error.kind() == grammar::ErrorKind::UnexpectedEnd && error.expected().contains(&name)
            {
                text.extend([" ", &interpret::texts(&self.loaded.file)[marker.index()][0]]);
            }
        }
        self.run(Text::Str(text), text)
    }

    /// The same for an input that may be bytes.
    pub fn parse_source(&self, input: &mut Source) -> Parse {
        match &input.bytes {
            Some(bytes) => self.run(Text::Bytes(bytes), &input.text),
            None => self.parse(&mut input.text),
        }
    }

    /// Parses `text`. Messages take their excerpts from `shown`, which has the same offsets.
    fn run(&self, text: Text<'_>, shown: &str) -> Parse {
        let (tables, layers) = (&self.tables.tables(), &Layers::new(&self.packed_layers, None));
        let lexer = &LexerTables::new(&self.packed_lexer, &[]).with_layers(layers);
        let mut parse = Parse::default();
        let mut stream = None;
        if self.recover {
            let recovery = runtime::recover(tables, self.entry, Input::Text { text, lexer });
            let is_error = |error: &&Error| {
                error.kind() != grammar::ErrorKind::Ambiguous || !self.loaded.is_plain()
            };
            let errors = recovery.errors.iter().filter(is_error);
            parse.errors = errors.map(|error| self.describe(error, shown)).collect();
            stream = recovery.tokens;
        }
        let input = match &stream {
            Some(stream) => {
                parse
                    .tokens
                    .extend(stream.tokens().iter().filter(|token| token.kind != TokenKind::END));
                Input::Repaired { tokens: stream, text: Some(text) }
            }
            None => {
                (parse.tokens, parse.cut_short) = self.tokens(lexer, text);
                Input::Text { text, lexer }
            }
        };
        let error = match self.parser {
            Parser::Operator(relations) if !parse.cut_short => {
                self.by_relations(relations, &mut parse, shown)
            }
            _ => match self.derive(input) {
                Ok((derivation, second)) => {
                    // Only now is it known how `glr` has read each soft keyword.
                    for (index, token) in (0..).zip(&mut parse.tokens) {
                        *token =
                            derivation.leaf(NodeId::Token(index)).map_or(*token, |leaf| leaf.token);
                    }
                    (parse.derivation, parse.second_derivation) = (Some(derivation), second);
                    None
                }
                Err(error) => Some(self.describe(&error, shown)),
            },
        };
        if parse.errors.is_empty() {
            parse.errors.extend(error);
        }
        parse
    }

    /// A textbook or yacc grammar only says what its sentences are, so one with two trees is accepted.
    fn derive(&self, input: Input<'_>) -> Result<(Derivation, Option<Derivation>), Error> {
        let tables = &self.tables.tables();
        match self.loaded.is_plain() {
            true => runtime::derive_ambiguous(tables, self.entry, input),
            false => Ok((runtime::derive(tables, self.entry, input)?, None)),
        }
    }

    /// The tokens up to the end or an invalid character, and whether it is that.
    fn tokens(&self, lexer: &LexerTables<'_>, text: Text<'_>) -> (Vec<Token>, bool) {
        let input = Input::Text { text, lexer };
        let mut tokens = runtime::tokens(&self.tables.tables(), self.entry, input);
        let last = tokens.pop();
        (tokens, last.is_some_and(|last| last.kind == TokenKind::INVALID))
    }

    fn by_relations(
        &self,
        relations: &operator::Relations,
        parse: &mut Parse,
        text: &str,
    ) -> Option<SyntaxError> {
        let grammar = &self.loaded.file.grammar;
        let trace =
            operator::parse(grammar, relations, grammar.starts()[self.entry], &parse.terminals());
        parse.derivation = trace.result.as_ref().ok().map(|reductions| {
            let productions = self.tables.tables().productions;
            derivation::record(grammar, productions, reductions, &parse.tokens, text.len())
        });
        let rejection = parse.operator.insert(trace).result.as_ref().err()?;
        let token = parse.tokens.get(rejection.position);
        let loc = token.map_or(Loc::new(text.len(), text.len()), |t| Loc::new(t.start, t.end));
        let diagnostic = Diagnostic::error(loc, rejection.describe(grammar));
        Some(SyntaxError { diagnostic, expected: Vec::new(), repair: None, is_ambiguity: false })
    }

    fn describe(&self, error: &Error, text: &str) -> SyntaxError {
        syntax_error::describe(error, text, self.loaded, &self.in_file)
    }

    /// The tree of a parse of `text`, unless that is no sentence. For a `grammar!` it is the one that
    /// a `tree_*` method would give.
    pub fn tree<'t>(&'t self, parse: &Parse, text: &'t str) -> Option<ParseTree<'t>> {
        Some(self.tree_of(parse.derivation.as_ref()?, text))
    }

    /// Another tree, if the input [is ambiguous](Parse::is_ambiguous).
    pub fn second_tree<'t>(&'t self, parse: &Parse, text: &'t str) -> Option<ParseTree<'t>> {
        Some(self.tree_of(parse.second_derivation.as_ref()?, text))
    }

    fn tree_of<'t>(&'t self, derivation: &Derivation, text: &'t str) -> ParseTree<'t> {
        ParseTree::new(
            self.loaded,
            runtime::tree(&self.tables.tables(), derivation, text, Vec::new()),
        )
    }
}

impl Parse {
    /// Whether `glr` has accepted an input that has more than one tree.
    pub fn is_ambiguous(&self) -> bool {
        self.second_derivation.is_some()
    }

    /// The kind of each token.
    pub fn terminals(&self) -> Vec<TerminalId> {
        self.tokens.iter().map(|token| token.kind.into()).collect()
    }
}
