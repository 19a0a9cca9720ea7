//! What a generated program links to. It answers requests, and judges nothing.
//!
//! Nothing here is generic, so that rustc spends its time on the parsers alone.

mod values;
pub(crate) mod wire;

pub(crate) use values::{Digest, log_line};
pub use values::{Failure, Lexeme, Log, Plain, Shared, Value, lex, moved, tildes};
pub use wire::Method;

use grammar::{Error, Node, NodeKind, Recovered, Tree};
use std::io::{BufRead, Write, stdin, stdout};
use std::panic::{self, AssertUnwindSafe};
use wire::{Answer, Request};

/// What one of a parser's methods returned.
pub enum Returned<'input> {
    /// From `parse_*`.
    Parsed(Result<Value, Error<Failure>>),
    /// From `recover_*`.
    Recovered(Recovered<Value, Failure>),
    /// From `tree_*`.
    Tree(Result<Tree<'input>, Error<Failure>>),
    /// From `annotate_*`.
    Annotated(Result<(Value, Tree<'input>), Error<Failure>>),
    /// From `prefix_*`.
    Prefix(Result<(Value, &'input str), Error<Failure>>),
    /// From `syntax_*`.
    Syntax((Tree<'input>, Vec<Error<Failure>>)),
    /// From `expected_*`.
    Expected(Vec<&'static str>),
}

/// Calls a method for the `pub` rule of this number.
pub type Parser = for<'input> fn(Log, Method, usize, &'input str) -> Returned<'input>;

/// Answers each request on standard input.
pub fn serve(parser: Parser) {
    panic::set_hook(Box::new(|_| {}));
    for line in stdin().lock().lines() {
        let request = Request::decode(&line.expect("requests are text"));
        writeln!(stdout(), "{}", answer(parser, &request).encode()).expect("answers are taken");
    }
}

fn answer(parser: Parser, request: &Request) -> Answer {
    let (log, alive_before) = (Log::new(request.mishap.clone()), values::alive());
    let call = || describe(parser(log.clone(), request.method, request.entry, &request.input));
    let answer = panic::catch_unwind(AssertUnwindSafe(call)).unwrap_or_else(|payload| {
        let literal = payload.downcast_ref::<&str>().map(|&message| message.to_owned());
        let message = literal.or_else(|| payload.downcast_ref::<String>().cloned());
        Answer { panic: message.unwrap_or_else(|| "no message".into()), ..Answer::default() }
    });
    Answer { actions: log.lines(), undropped: values::alive() - alive_before, ..answer }
}

fn describe(returned: Returned<'_>) -> Answer {
    let rest = if let Returned::Prefix(Ok((_, rest))) = returned { rest } else { "" };
    let (value, tree, errors) = match returned {
        Returned::Expected(expected) => {
            return Answer { value: expected.join(" "), ..Answer::default() };
        }
        Returned::Syntax((tree, errors)) => (None, Some(tree), errors),
        Returned::Parsed(Ok(value)) | Returned::Prefix(Ok((value, _))) => {
            (Some(value), None, Vec::new())
        }
        Returned::Recovered(recovered) => (recovered.value, None, recovered.errors),
        Returned::Tree(Ok(tree)) => (None, Some(tree), Vec::new()),
        Returned::Annotated(Ok((value, tree))) => (Some(value), Some(tree), Vec::new()),
        Returned::Parsed(Err(error))
        | Returned::Prefix(Err(error))
        | Returned::Tree(Err(error))
        | Returned::Annotated(Err(error)) => (None, None, vec![error]),
    };
    let facts = |error: &Error<_>| wire::error(error.kind(), error.span(), error.expected());
    let wording = |error: &Error<_>| {
        let repair = error.repair().map(|repair| (repair.inserted(), repair.deleted()));
        format!("{error} (incomplete: {}, repair: {repair:?})", error.is_incomplete())
    };
    Answer {
        value: value.map(|value| format!("{value:?}")).unwrap_or_default(),
        tree: tree.as_ref().map(|tree| outline(tree.root())).unwrap_or_default(),
        leaves: tree.iter().flat_map(Tree::leaves).map(|leaf| leaf.text()).collect(),
        rest: rest.into(),
        errors: errors.iter().map(facts).collect(),
        wording: errors.iter().map(wording).collect(),
        ..Answer::default()
    }
}

fn outline(node: Node<'_, '_>) -> String {
    let children = node.children().filter(|child| child.kind() != NodeKind::Skipped);
    let name = match node.name().split_once('<') {
        Some((without_parameter, _)) if node.kind() == NodeKind::Rule => without_parameter,
        _ => node.name(),
    };
    wire::node(name, node.span(), &children.map(outline).collect::<Vec<_>>())
}
