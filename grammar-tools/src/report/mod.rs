//! One HTML page about a grammar: compact data, and a script that draws the part that is looked at.

mod conflicts;
mod data;
mod machine;
mod moves;
mod numbering;

use crate::parse::Runtime;
use crate::{GrammarError, Loaded, Parser};
use grammar_core::Diagnostic;
use serde_json::Value;

const PAGE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");
/// In the order in which they run. While it loads, a script may use only those before it.
const SCRIPTS: [&str; 10] = [
    include_str!("page/dom.js"),
    include_str!("page/model.js"),
    include_str!("page/railroad.js"),
    include_str!("page/tree.js"),
    include_str!("page/rules.js"),
    include_str!("page/lr.js"),
    include_str!("page/automaton.js"),
    include_str!("page/conflicts.js"),
    include_str!("page/parse.js"),
    include_str!("page/main.js"),
];

/// All that the page shows about one grammar.
pub struct Report<'a> {
    loaded: &'a Loaded,
    parser: &'a Parser<'a>,
    data: Value,
}

impl<'a> Report<'a> {
    /// Describes the rules, the sets, the parser's tables and its conflicts.
    pub fn new(loaded: &'a Loaded, parser: &'a Parser<'a>) -> Self {
        Self { loaded, parser, data: data::describe(loaded, parser) }
    }

    /// Adds a parse of `input` as the start symbol with index `entry`, to be stepped through. If
    /// the parser cannot run, the page says so instead. Returns the [runtime's
    /// warnings](Runtime::warnings).
    pub fn add_parse(
        &mut self,
        entry: usize,
        mut input: crate::Source,
    ) -> Result<Vec<Diagnostic>, GrammarError> {
        let Self { loaded, parser, .. } = *self;
        if !matches!(parser, Parser::Lr(_)) && parser.conflict_count() > 0 {
            let why =
                format!("The {} parser cannot run while it has conflicts.", loaded.kind.name());
            self.data["parse"] = moves::none(&why);
            return Ok(Vec::new());
        }
        let runtime = Runtime::new(loaded, parser, entry, false)?;
        let parse = runtime.parse_source(&mut input);
        self.data["parse"] = moves::record(loaded, parser, entry, &parse, &input.text);
        Ok(runtime.warnings())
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
        // With no `<`, nothing in the data can end its script element or open a comment.
        let data = self.data.to_string().replace('<', "\\u003c");
        // The data goes in last, so that nothing in it is taken for one of these markers.
        PAGE.replace("/*STYLE*/", STYLE)
            .replace("/*SCRIPT*/", &SCRIPTS.join("\n"))
            .replacen("/*DATA*/", &data, 1)
    }
}
