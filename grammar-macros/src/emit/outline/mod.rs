//! What rust-analyzer is given in place of a parser: the grammar's names, the user's code, and the
//! signatures of the public methods. It is never compiled.
//!
//! To complete a word, rust-analyzer expands the macro a second time with a made-up word at the
//! cursor, and looks for that at the same offset in both expansions. So nothing that is written here
//! may depend on the code that is written after it, and errors come last.

mod code;
mod names;
#[cfg(test)]
mod tests;

use super::emitter::Emitter;
use crate::source::Source;
use grammar_syntax::Analysis;
use grammar_syntax::outline::Outline;
use proc_macro2::TokenStream;

pub fn outline(analysis: &Analysis, outline: &Outline, source: &Source) -> TokenStream {
    let mut emitter = Emitter::new(analysis, source);
    // A half-typed conversion may swallow the next declaration, and so change the names. A half-typed
    // name changes the types in the rules.
    let tokens = outline.tokens.iter().map(|function| emitter.outlined_function(function));
    let names = emitter.outlined_names(&outline.symbols);
    let rules = outline.rules.iter().map(|function| emitter.outlined_function(function));
    emitter.items = code!(#(#tokens)* #names #(#rules)*);
    let public = emitter.public_methods(None);
    super::assemble(emitter, &public)
}
