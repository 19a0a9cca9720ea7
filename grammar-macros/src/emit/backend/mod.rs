//! The back ends. Each writes its private methods, and tells the public ones how to start it.

mod ascent;
mod deferred;
mod descent;
mod handlers;
mod stacks;
mod table;

use super::emitter::Emitter;
use grammar_core::machine::Machine;
use grammar_syntax::plan::{Backend, Parser, Validation};
use proc_macro2::{Ident, TokenStream};

/// Writes the code for the entry point with an index and these arguments, in terms of `self` and `run`.
pub type Start<'a> = Box<dyn Fn(usize, &[Ident]) -> TokenStream + 'a>;

/// A parser that has been written.
pub struct Written<'a> {
    pub strategy: Strategy,
    pub start: Start<'a>,
    /// The walk that records attributes, for `annotate_*`.
    pub annotate: Option<Start<'a>>,
    /// Whether any of its code asks where the last token ended.
    pub tracks_spans: bool,
    /// The machine that it runs, if that is not the recognizer's own.
    pub machine: Option<Machine>,
}

/// How the runtime's `EntryPoint` goes over an input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strategy {
    OnePass(Validation),
    /// It records a derivation, and then walks that.
    Walk,
}

/// Writes `parser`, whose recognizer is `machine`, on the back end that was chosen for it.
pub fn write<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    backend: &'a Backend,
    machine: &Machine,
) -> Written<'a> {
    let one_pass = Strategy::OnePass(Validation::of(&emitter.analysis.interface.header.options));
    let (strategy, layout, start, machine) = match backend {
        Backend::Descent(layout) => {
            (one_pass, layout, descent::write(emitter, parser, layout), None)
        }
        Backend::Ascent(stacks) => {
            let (start, machine) = ascent::write(emitter, parser, stacks, machine);
            (one_pass, &stacks.layout, start, Some(machine))
        }
        Backend::Table(stacks) => {
            (one_pass, &stacks.layout, table::write(emitter, parser, stacks), None)
        }
        Backend::Deferred(stacks) => {
            let walk = deferred::write(emitter, parser, stacks, "evaluate");
            let machine = walk.machine(parser, machine);
            (Strategy::Walk, &stacks.layout, walk.start, Some(machine))
        }
    };
    let annotation = parser.annotation.as_ref();
    let annotate =
        annotation.map(|stacks| deferred::write(emitter, parser, stacks, "annotate").start);
    let tracks_spans = strategy != Strategy::Walk && layout.uses_boundaries();
    Written { strategy, start, annotate, tracks_spans, machine }
}
