//! `grammar generate`.

use crate::failure::{Failure, Outcome};
use crate::load::{self, GrammarArgs, KindArgs};
use crate::output::{self, Format, Out};
use crate::progress;
use crate::source;
use grammar_core::{Diagnostic, NonterminalId, ProductionId};
use grammar_tools::interpret;
use grammar_tools::load::Loaded;
use grammar_tools::load::Notation;
use grammar_tools::parse::Runtime;
use grammar_tools::textbook::{Cover, Gap, Generator, NoSentence, Sentence, Speller};
use grammar_tools::wording;
use grammar_tools::wording::printable;
use serde_json::json;
use std::io::Write;

/// Without `--max-tokens`, how much longer than the shortest a sentence may be.
const DEFAULT_ROOM: usize = 40;

/// Print random sentences of the language, one a line
///
/// Each is an input that `grammar parse` accepts with the same parser, so none breaks a precedence
/// declaration. With textbook notation each is a sentence of the rules, whatever their conflicts.
/// Tokens with patterns get real text. A line break in a sentence is printed as \n; JSON is exact.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  grammar generate expr.bnf --count 5 --seed 7
  grammar generate src/json.rs --max-tokens 200
  grammar generate gram.y --cover > cases.txt")]
pub struct Args {
    #[command(flatten)]
    grammar: GrammarArgs,
    #[command(flatten)]
    kind: KindArgs,
    /// How many sentences [default: 10; with --cover, at least as many as that needs]
    #[arg(long, short = 'n', value_name = "N")]
    count: Option<usize>,
    /// The same seed gives the same sentences
    #[arg(long, value_name = "S", default_value_t = 0)]
    seed: u64,
    /// The most tokens in a sentence [default: 40 more than the shortest has]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(..=1_000_000))]
    max_tokens: Option<u32>,
    /// Use every rule, passing --max-tokens only where a rule needs it; warn of any that cannot be
    #[arg(long)]
    cover: bool,
    /// The entry point [default: the first]
    #[arg(long, value_name = "RULE")]
    start: Option<String>,
    /// How to print the result
    #[arg(long, default_value = "text")]
    format: Format,
}

pub fn run(args: Args, out: &mut Out) -> Outcome {
    let loaded = args.grammar.load(args.kind.parser)?;
    let grammar = &loaded.file.grammar;
    let entry = loaded.entry(args.start.as_deref())?;
    let mut generator = generator(&args, &loaded, grammar.starts()[entry])?;

    let by_rules = matches!(loaded.notation, Notation::Bnf | Notation::Ebnf);
    let parser = (!by_rules).then(|| load::parser(&loaded)).transpose()?;
    let runtime = parser.as_ref().map(|parser| {
        source::report(&loaded.source, parser.obstacle(&loaded).as_slice())?;
        load::runtime(&loaded, parser, entry, false)
    });
    let mut writer = Writer::new(&loaded, runtime.transpose()?);

    let mut cover = Cover::default();
    if args.cover {
        let judge = &mut |sentence: &Sentence| writer.judge(sentence);
        cover = progress::during("covering the rules", || generator.cover(judge));
        source::report(&loaded.source, &warnings(&loaded, &cover.gaps))?;
    }
    let count = args.count.unwrap_or(if args.cover { 0 } else { 10 }).max(cover.sentences.len());
    let (mut covering, mut made) = (cover.sentences.into_iter(), 0);
    let sentences = (0..count).map_while(|_| {
        let sentence = covering.next().or_else(|| generator.accepted(&mut |s| writer.judge(s)))?;
        made += 1;
        Some((writer.text(&sentence)?, sentence.tokens))
    });
    match args.format {
        Format::Text => {
            for (text, _) in sentences {
                writeln!(out, "{}", printable(&text).replace('\n', "\\n"))?;
            }
        }
        Format::Json => {
            let mut head = json!({"seed": args.seed});
            if args.cover {
                head["unused"] = cover.gaps.iter().map(|gap| gap.0.0 + 1).collect();
            }
            let sentences = sentences.map(|(text, tokens)| {
                let tokens: Vec<_> = tokens.iter().map(|&token| &grammar[token].name).collect();
                json!({"text": text, "tokens": tokens})
            });
            output::json_with_list(out, &head, "sentences", sentences)?;
        }
    }
    if made < count {
        let message =
            format!("the `{}` parser rejects every sentence that was tried", loaded.kind.name());
        let note = "precedence, a settled conflict or the lexer may rule out what the rules allow";
        return Err(source::fail(
            &loaded.source,
            Diagnostic::error(loaded.loc(), message).with_note(note),
        ));
    }
    Ok(())
}

fn generator<'a>(
    args: &Args,
    loaded: &'a Loaded,
    start: NonterminalId,
) -> Result<Generator<'a>, Failure> {
    let grammar = &loaded.file.grammar;
    let within = |max_tokens| Generator::new(grammar, start, args.seed, max_tokens);
    let made = match (args.max_tokens, within(0)) {
        (Some(max_tokens), _) => within(max_tokens as usize),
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
        source::fail(&loaded.source, Diagnostic::error(grammar[start].loc, message))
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

/// Writes sentences as `grammar parse` reads them, and tries them on its parser.
struct Writer<'a> {
    speller: Option<Speller<'a>>,
    /// Without a lexer: the name to write for each terminal.
    names: Vec<String>,
    runtime: Option<Runtime<'a>>,
}

impl<'a> Writer<'a> {
    fn new(loaded: &'a Loaded, runtime: Option<Runtime<'a>>) -> Self {
        // Of `'\n'` and the line break that it stands for, the first can be seen.
        let visible = |texts: Vec<String>| {
            let hidden =
                |text: &String| text.contains(|c: char| c.is_whitespace() || c.is_control());
            texts.into_iter().min_by_key(hidden).unwrap_or_default()
        };
        let names = interpret::texts(&loaded.file).into_iter().map(visible).collect();
        Self { speller: loaded.lexer.as_ref().map(Speller::new), names, runtime }
    }

    fn text(&mut self, sentence: &Sentence) -> Option<String> {
        if let Some(speller) = &mut self.speller {
            return speller.text(sentence);
        }
        let names = sentence.tokens.iter().map(|token| &*self.names[token.index()]);
        Some(names.collect::<Vec<_>>().join(" "))
    }

    fn judge(&mut self, sentence: &Sentence) -> Option<Vec<ProductionId>> {
        let mut text = self.text(sentence)?;
        let Some(runtime) = &self.runtime else { return Some(sentence.derivation.clone()) };
        let parse = runtime.parse(&mut text);
        (parse.errors.is_empty() && parse.terminals() == sentence.tokens)
            .then(|| parse.reductions())
    }
}
