//! Requests and answers, one to a line. ASCII's separators divide a line, and no input holds one.

use grammar::{ErrorKind, Span};

const FIELD: &str = "\x1e";
const ELEMENT: &str = "\x1f";
const LINE_BREAK: &str = "\x1d";

/// A method of a parser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    /// `parse_*`
    Parse,
    /// `recover_*`
    Recover,
    /// `tree_*`
    Tree,
    /// `annotate_*`
    Annotate,
    /// `prefix_*`
    Prefix,
    /// `syntax_*`
    Syntax,
    /// `expected_*`
    Expected,
}

impl Method {
    pub(crate) const ALL: [Self; 7] = [
        Self::Parse,
        Self::Recover,
        Self::Tree,
        Self::Annotate,
        Self::Prefix,
        Self::Syntax,
        Self::Expected,
    ];

    /// How its name begins.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Recover => "recover",
            Self::Tree => "tree",
            Self::Annotate => "annotate",
            Self::Prefix => "prefix",
            Self::Syntax => "syntax",
            Self::Expected => "expected",
        }
    }

    /// The option that asks for it.
    pub(crate) fn option(self) -> Option<&'static str> {
        match self {
            Self::Parse | Self::Expected => None,
            Self::Syntax => Some("editor"),
            _ => Some(self.name()),
        }
    }

    pub(crate) fn runs_actions(self) -> bool {
        !matches!(self, Self::Tree | Self::Syntax | Self::Expected)
    }
}

/// What is to go wrong, at the first action that logs this line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mishap {
    Failure(String),
    Panic(String),
}

impl Mishap {
    pub const PANIC_MESSAGE: &str = "as requested";
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Request {
    pub method: Method,
    /// The number of the `pub` rule.
    pub entry: usize,
    pub input: String,
    pub mishap: Option<Mishap>,
}

/// All that one call showed. What it did not give is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    pub value: String,
    pub tree: String,
    /// The text of all the tree's leaves.
    pub leaves: String,
    /// What `prefix_*` has left.
    pub rest: String,
    pub errors: Vec<String>,
    /// Messages and repairs, which the manual leaves open but all kinds must share.
    pub wording: Vec<String>,
    pub actions: Vec<String>,
    pub panic: String,
    pub undropped: isize,
}

/// An element of [`Answer::errors`].
pub fn error(kind: ErrorKind, span: Span, expected: &[&str]) -> String {
    format!("{kind:?} at {:?}, expected [{}]", span.range(), expected.join(" "))
}

/// A node in [`Answer::tree`].
pub fn node(name: &str, span: Span, children: &[String]) -> String {
    match children {
        // Where these stand in a tree is left open.
        [] if matches!(name, "Indent" | "Dedent") => name.into(),
        [] => format!("{name}@{:?}", span.range()),
        _ => format!("{name}@{:?}({})", span.range(), children.join(" ")),
    }
}

fn line(fields: &[&str]) -> String {
    fields.join(FIELD).replace('\n', LINE_BREAK)
}

fn fields<const N: usize>(line: &str) -> [String; N] {
    let fields: Vec<_> = line.split(FIELD).map(|field| field.replace(LINE_BREAK, "\n")).collect();
    fields.try_into().expect("a line has all its fields")
}

impl Request {
    pub fn encode(&self) -> String {
        let (failure, panic) = match &self.mishap {
            Some(Mishap::Failure(at)) => (&**at, ""),
            Some(Mishap::Panic(at)) => ("", &**at),
            None => ("", ""),
        };
        line(&[self.method.name(), &self.entry.to_string(), &self.input, failure, panic])
    }

    pub fn decode(line: &str) -> Self {
        let [method, entry, input, failure, panic] = fields(line);
        let given = |at: String| (!at.is_empty()).then_some(at);
        Self {
            method: Method::ALL.into_iter().find(|it| it.name() == method).expect("a method"),
            entry: entry.parse().expect("a rule's number"),
            input,
            mishap: given(failure).map(Mishap::Failure).or(given(panic).map(Mishap::Panic)),
        }
    }
}

impl Answer {
    pub fn encode(&self) -> String {
        let [errors, wording, actions] =
            [&self.errors, &self.wording, &self.actions].map(|list| list.join(ELEMENT));
        let Self { value, tree, leaves, rest, panic, undropped, .. } = self;
        line(&[
            value,
            tree,
            leaves,
            rest,
            &errors,
            &wording,
            &actions,
            panic,
            &undropped.to_string(),
        ])
    }

    pub fn decode(line: &str) -> Self {
        let [value, tree, leaves, rest, errors, wording, actions, panic, undropped] = fields(line);
        let [errors, wording, actions] = [errors, wording, actions]
            .map(|list| list.split_terminator(ELEMENT).map(str::to_owned).collect());
        let undropped = undropped.parse().expect("a count");
        Self { value, tree, leaves, rest, errors, wording, actions, panic, undropped }
    }
}
