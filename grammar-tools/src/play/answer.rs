//! The answers about one draft.

use super::disk::Unloadable;
use super::question::Topic;
use crate::report::{RecordedParse, classes, data};
use crate::{GrammarError, Loaded, Parser, Source, check, parse};
use grammar_core::Diagnostic;
use serde_json::{Value, json};

/// How many causes of conflict get a search for an example. A report has more time, and more.
const EXPLAINED_CAUSES: usize = 20;
const MOST_DIAGNOSTICS: usize = 100;

/// As much as could be made of a draft.
pub enum Subject<'a> {
    Unloadable(&'a Unloadable),
    NoParser(&'a Loaded, GrammarError),
    Ready(&'a Loaded, Box<Parser<'a>>),
}

impl<'a> Subject<'a> {
    pub fn new(loaded: &'a Result<Loaded, Unloadable>) -> Self {
        match loaded {
            Err(why) => Self::Unloadable(why),
            Ok(loaded) => match Parser::build(loaded, loaded.kind) {
                Ok(parser) => Self::Ready(loaded, Box::new(parser)),
                Err(error) => Self::NoParser(loaded, error),
            },
        }
    }

    pub fn answer(&self, topic: &Topic) -> Value {
        let diagnostics = match self {
            Self::Unloadable(Unloadable::Open(error)) => {
                json!([{"severity": "error", "message": error.to_string(), "notes": [], "help": []}])
            }
            Self::Unloadable(Unloadable::Load(error)) => placed(&error.text, &error.diagnostics),
            Self::NoParser(loaded, error) => placed(&loaded.source, &error.diagnostics),
            Self::Ready(loaded, parser) => {
                return match topic {
                    Topic::Grammar => grammar(loaded, parser),
                    Topic::Classes => json!({"classes": classes::describe(loaded)}),
                    Topic::Parse { start, input } => parse(loaded, parser, start.as_deref(), input),
                };
            }
        };
        json!({"diagnostics": diagnostics})
    }
}

fn grammar(loaded: &Loaded, parser: &Parser<'_>) -> Value {
    let options = check::Options { examples: false, every_cause: false };
    let mut diagnostics = check::diagnose(loaded, parser, options);
    if parser.conflict_count() > 0 {
        // The report has the causes and the remedies, with examples.
        diagnostics.iter_mut().for_each(|it| (it.notes, it.help) = Default::default());
    }
    diagnostics.extend_from_slice(&loaded.file.warnings);
    let mut answer = json!({"diagnostics": placed(&loaded.source, &diagnostics)});
    answer["report"] = data::describe(loaded, parser, EXPLAINED_CAUSES);
    answer
}

fn parse(loaded: &Loaded, parser: &Parser<'_>, start: Option<&str>, text: &str) -> Value {
    let mut input = match loaded.reads_bytes() {
        true => Source::of_bytes("<input>", text.into()),
        false => Source::new("<input>", text),
    };
    parse::prepare_input(loaded, &mut input);
    // An edit may have taken the chosen entry point away.
    let entry = loaded.entry(start).unwrap_or_default();
    let parse = RecordedParse::new(loaded, parser, entry, &mut input)
        .unwrap_or_else(|error| RecordedParse::none(&error.to_string()));
    let mut answer = json!({
        "diagnostics": placed(&loaded.source, &parse.warnings),
        "errors": placed(&Source::new("<input>", text), &parse.errors),
    });
    answer["parse"] = parse.data;
    answer
}

/// Diagnostics, errors first, with offsets in UTF-16 as a browser counts them.
fn placed(source: &Source, diagnostics: &[Diagnostic]) -> Value {
    let mut sorted: Vec<_> = diagnostics.iter().collect();
    sorted.sort_by_key(|diagnostic| !diagnostic.is_error());
    let each = sorted.into_iter().take(MOST_DIAGNOSTICS).map(|diagnostic| {
        let file = source.file(diagnostic.loc.file);
        let range = file.range(diagnostic.loc);
        let before = &file.text[..range.start];
        json!({
            "severity": if diagnostic.is_error() { "error" } else { "warning" },
            "message": diagnostic.message,
            "notes": diagnostic.notes,
            "help": diagnostic.help,
            "file": file.name,
            "line": before.matches('\n').count() + 1,
            "column": before.chars().rev().take_while(|&c| c != '\n').count() + 1,
            "start": before.encode_utf16().count(),
            "end": file.text[..range.end].encode_utf16().count(),
        })
    });
    each.collect()
}
