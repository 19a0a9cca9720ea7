//! Random sentences of a loaded grammar, as text that its parser accepts.

use crate::load::Notation;
use crate::parse::{Order, Runtime};
use crate::textbook::{Gap, Generator, NoSentence, Sentence, Speller};
use crate::{GrammarError, Loaded, Source, interpret, wording};
use grammar_core::{Diagnostic, Grammar, NonterminalId, ProductionId, TerminalId};
use std::collections::VecDeque;

/// With no limit given, how many tokens longer than the shortest a sentence may be.
const DEFAULT_ROOM: usize = 40;

/// Whether the rules alone may allow more than the file means, so that sentences should be
/// [filtered](Sentences::filter_by). Textbook notation has no precedence and no lexer.
pub fn needs_parser(loaded: &Loaded) -> bool {
    !matches!(loaded.notation, Notation::Bnf | Notation::Ebnf)
}

/// Makes sentences: the same ones, in the same order, for the same seed.
pub struct Sentences<'a> {
    loaded: &'a Loaded,
    generator: Generator<'a>,
    writer: Writer<'a>,
    /// Those of a cover that have yet to be given out.
    covering: VecDeque<Sentence>,
}

/// A sentence.
#[derive(Clone, Debug)]
pub struct Generated {
    /// As an input to parse. Bytes that are not UTF-8 are escaped.
    pub text: String,
    /// With `#[parser(bytes)]`, the input as it is.
    pub bytes: Option<Vec<u8>>,
    /// Its tokens.
    pub tokens: Vec<TerminalId>,
}

/// How far sentences could be made to use every production.
#[derive(Clone, Debug, Default)]
pub struct Coverage {
    /// How many sentences it took.
    pub sentences: usize,
    /// The productions that none of them uses.
    pub unused: Vec<ProductionId>,
    /// Why not, with a warning for each reason.
    pub warnings: Vec<Diagnostic>,
}

impl<'a> Sentences<'a> {
    /// Prepares to make sentences of the start symbol with index `entry`.
    pub fn new(
        loaded: &'a Loaded,
        entry: usize,
        seed: u64,
        max_tokens: Option<usize>,
    ) -> Result<Self, GrammarError> {
        let grammar = &loaded.file.grammar;
        let generator = generator(grammar, grammar.starts()[entry], seed, max_tokens)?;
        Ok(Self { loaded, generator, writer: Writer::new(loaded), covering: VecDeque::new() })
    }

    /// From now on, makes only sentences that `runtime` accepts.
    pub fn filter_by(&mut self, runtime: Runtime<'a>) {
        self.writer.runtime = Some(runtime);
    }

    /// Finds sentences that between them use every production that can be used. They are the next
    /// that [`make`](Self::make) gives.
    pub fn cover(&mut self) -> Coverage {
        let cover = self.generator.cover(&mut |sentence| self.writer.judge(sentence));
        self.covering = cover.sentences.into();
        Coverage {
            sentences: self.covering.len(),
            unused: cover.gaps.iter().map(|&(production, _)| production).collect(),
            warnings: warnings(self.loaded, &cover.gaps),
        }
    }

    /// The next sentence, unless the parser rejects each of many attempts.
    pub fn make(&mut self) -> Result<Generated, GrammarError> {
        let random = || self.generator.accepted(&mut |sentence| self.writer.judge(sentence));
        if let Some(sentence) = self.covering.pop_front().or_else(random)
            && let Some(Source { text, bytes, .. }) = self.writer.input(&sentence)
        {
            let escaped = |bytes: &[u8]| {
                str::from_utf8(bytes)
                    .map_or_else(|_| bytes.escape_ascii().to_string(), String::from)
            };
            let text = bytes.as_deref().map_or(text, escaped);
            return Ok(Generated { text, bytes, tokens: sentence.tokens });
        }
        let kind = self.loaded.kind.name();
        let message = format!("the `{kind}` parser rejects every sentence that was tried");
        let note = "precedence, a settled conflict or the lexer may rule out what the rules allow";
        Err(Diagnostic::error(self.loaded.loc(), message).with_note(note).into())
    }
}

fn generator(
    grammar: &Grammar,
    start: NonterminalId,
    seed: u64,
    max_tokens: Option<usize>,
) -> Result<Generator<'_>, Diagnostic> {
    let within = |max_tokens| Generator::new(grammar, start, seed, max_tokens);
    let made = match (max_tokens, within(0)) {
        (Some(max_tokens), _) => within(max_tokens),
        (None, Err(NoSentence::TooLong(least))) => within(least + DEFAULT_ROOM),
        (None, _) => within(DEFAULT_ROOM),
    };
    made.map_err(|why| {
        let name = &grammar[start].name;
        let message = match why {
            NoSentence::Empty => format!("`{name}` derives no sentence"),
            NoSentence::TooLong(least) => {
                format!("the shortest `{name}` has {least} tokens, which is past --max-tokens")
            }
            NoSentence::TooDeep => {
                format!("the shortest `{name}` takes over a million steps to derive")
            }
        };
        Diagnostic::error(grammar[start].loc, message)
    })
}

fn warnings(loaded: &Loaded, gaps: &[(ProductionId, Gap)]) -> Vec<Diagnostic> {
    let grammar = &loaded.file.grammar;
    let mut gaps = gaps.to_vec();
    gaps.sort_by_key(|gap| gap.1);
    let warning = |alike: &[(ProductionId, Gap)]| {
        let (first, gap) = alike[0];
        let reason = match gap {
            Gap::Unproductive if grammar.error().is_some() => {
                "nothing can be derived without `error`"
            }
            Gap::Unproductive => "nothing can be derived",
            Gap::Unreachable => "no sentence of the entry point has a place",
            Gap::TooDeep => "a sentence would take over a million steps",
            Gap::NotParsed => "the parser rejected each sentence tried, or took other rules",
        };
        let listed =
            alike.iter().map(|gap| format!("{}. {}", gap.0.0 + 1, grammar.describe(gap.0)));
        let message = format!("{} not used: {reason}", wording::count(alike.len(), "rule"));
        Diagnostic::warning(grammar[first].loc, message)
            .with_note(listed.collect::<Vec<_>>().join("\n"))
    };
    gaps.chunk_by(|a, b| a.1 == b.1).map(warning).collect()
}

/// Writes sentences as text, and tries them on the parser.
struct Writer<'a> {
    speller: Option<Speller<'a>>,
    /// Without a lexer: the name to write for each terminal.
    names: Vec<String>,
    reads_bytes: bool,
    runtime: Option<Runtime<'a>>,
}

impl<'a> Writer<'a> {
    fn new(loaded: &'a Loaded) -> Self {
        // Of `'\n'` and the line break that it stands for, the first can be seen.
        let visible = |texts: Vec<String>| {
            let hidden =
                |text: &String| text.contains(|c: char| c.is_whitespace() || c.is_control());
            texts.into_iter().min_by_key(hidden).unwrap_or_default()
        };
        let names = interpret::texts(&loaded.file).into_iter().map(visible).collect();
        Self {
            speller: loaded
                .lexer
                .as_ref()
                .map(|lexer| Speller::new(lexer).with_layers(loaded.layers())),
            names,
            reads_bytes: loaded.reads_bytes(),
            runtime: None,
        }
    }

    fn input(&mut self, sentence: &Sentence) -> Option<Source> {
        if let Some(speller) = &mut self.speller {
            return Some(match self.reads_bytes {
                true => Source::of_bytes("", speller.bytes(sentence)?),
                false => Source::new("", &speller.text(sentence)?),
            });
        }
        let names = sentence.tokens.iter().map(|token| &*self.names[token.index()]);
        Some(Source::new("", &names.collect::<Vec<_>>().join(" ")))
    }

    /// The productions by which the sentence parses, or `None` if it does not.
    fn judge(&mut self, sentence: &Sentence) -> Option<Vec<ProductionId>> {
        let mut input = self.input(sentence)?;
        let Some(runtime) = &self.runtime else { return Some(sentence.derivation.clone()) };
        let parse = runtime.parse_source(&mut input);
        let is_same = parse.errors.is_empty() && parse.terminals() == sentence.tokens;
        parse.productions(Order::Rightmost).filter(|_| is_same)
    }
}
