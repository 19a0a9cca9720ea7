//! One HTML page about a grammar: compact data, and a script that draws the part that is looked at.

mod attributes;
pub(crate) mod classes;
mod conflicts;
pub(crate) mod data;
mod machine;
mod moves;
mod numbering;
pub(crate) mod page;

use crate::parse::Runtime;
use crate::{GrammarError, Loaded, Parser, Source};
use grammar_core::Diagnostic;
use page::Page;
use serde_json::Value;

/// How many causes of conflict get a search for an example. The others are listed without one.
const EXPLAINED_CAUSES: usize = 200;

/// All that the page shows about one grammar.
pub struct Report<'a> {
    loaded: &'a Loaded,
    parser: &'a Parser<'a>,
    data: Value,
}

impl<'a> Report<'a> {
    /// Describes the rules, the sets, the classes, the parser's tables and its conflicts.
    pub fn new(loaded: &'a Loaded, parser: &'a Parser<'a>) -> Self {
        let mut data = data::describe(loaded, parser, EXPLAINED_CAUSES);
        data["classes"] = classes::describe(loaded);
        Self { loaded, parser, data }
    }

    /// Adds a parse of `input` as the start symbol with index `entry`, to be stepped through. If
    /// the parser cannot run, the page says so instead. Returns the [runtime's
    /// warnings](Runtime::warnings).
    pub fn add_parse(
        &mut self,
        entry: usize,
        mut input: Source,
    ) -> Result<Vec<Diagnostic>, GrammarError> {
        let parse = RecordedParse::new(self.loaded, self.parser, entry, &mut input)?;
        self.data["parse"] = parse.data;
        Ok(parse.warnings)
    }

    /// The conflicts in a few words, as the page's heading has them.
    pub fn verdict(&self) -> String {
        data::verdict(self.parser, self.parser.fault(self.loaded).is_none())
    }

    /// What the page's script reads.
    pub fn data(&self) -> &Value {
        &self.data
    }

    /// The whole page.
    pub fn html(&self) -> String {
        Page::REPORT.html(&self.data)
    }
}

/// A parse for the page to step through.
pub(crate) struct RecordedParse {
    /// What `page/parse.js` reads.
    pub data: Value,
    /// The runtime's, at places in the grammar.
    pub warnings: Vec<Diagnostic>,
    /// At places in the input.
    pub errors: Vec<Diagnostic>,
}

impl RecordedParse {
    pub fn new(
        loaded: &Loaded,
        parser: &Parser<'_>,
        entry: usize,
        input: &mut Source,
    ) -> Result<Self, GrammarError> {
        if !matches!(parser, Parser::Lr(_)) && parser.conflict_count() > 0 {
            let kind = loaded.kind.name();
            return Ok(Self::none(&format!(
                "The {kind} parser cannot run while it has conflicts."
            )));
        }
        let runtime = Runtime::new(loaded, parser, entry, false)?;
        let parse = runtime.parse_source(input);
        let mut data = moves::record(loaded, parser, entry, &parse, &input.text);
        if let Some(second) = runtime.second_tree(&parse, &input.text) {
            let both = runtime.tree(&parse, &input.text).into_iter().chain([second]);
            data["trees"] = both.map(|tree| moves::whole_tree(&tree)).collect();
        }
        Ok(Self {
            data,
            warnings: runtime.warnings(),
            errors: parse
                .errors
                .iter()
                .map(|error| loaded.advise(&error.diagnostic, input))
                .collect(),
        })
    }

    /// In place of a parse, the reason that there is none.
    pub fn none(why: &str) -> Self {
        Self { data: moves::none(why), warnings: Vec::new(), errors: Vec::new() }
    }
}
