//! Puts the page together. A report and a live page differ only in how they come by their data.

use serde_json::Value;

const TEMPLATE: &str = include_str!("page/index.html");
const STYLE: &str = include_str!("page/style.css");
/// The scripts that know no grammar.
const LIBRARY: [&str; 3] =
    [include_str!("page/dom.js"), include_str!("page/tree.js"), include_str!("page/graph.js")];
/// The body of `showReport`, in order. While it loads, a script may use only those before it.
const REPORT: [&str; 10] = [
    include_str!("page/model.js"),
    include_str!("page/railroad.js"),
    include_str!("page/rules.js"),
    include_str!("page/attributes.js"),
    include_str!("page/classes.js"),
    include_str!("page/lr.js"),
    include_str!("page/automaton.js"),
    include_str!("page/conflicts.js"),
    include_str!("page/parse.js"),
    include_str!("page/main.js"),
];

/// Where a page gets its data.
pub struct Page {
    /// What it may connect to, in the words of a content security policy.
    connects_to: &'static str,
    style: &'static str,
    /// The script that calls `showReport`.
    start: &'static str,
}

impl Page {
    /// It holds all its data.
    pub const REPORT: Self =
        Self { connects_to: "'none'", style: "", start: "showReport(embedded);" };

    /// It holds its first settings, and asks its server for the rest.
    pub const LIVE: Self = Self {
        connects_to: "'self'",
        style: include_str!("page/live.css"),
        start: concat!(include_str!("page/editor.js"), include_str!("page/live.js")),
    };

    pub fn html(&self, embedded: &Value) -> String {
        // With no `<`, nothing in the data can end its script element or open a comment.
        let embedded = embedded.to_string().replace('<', "\\u003c");
        // The data goes in last, so that nothing in it is taken for one of these markers.
        TEMPLATE
            .replace("/*CONNECT*/", self.connects_to)
            .replace("/*STYLE*/", &[STYLE, self.style].concat())
            .replace("/*LIBRARY*/", &LIBRARY.join("\n"))
            .replace("/*REPORT*/", &REPORT.join("\n"))
            .replace("/*START*/", self.start)
            .replacen("/*DATA*/", &embedded, 1)
    }
}
