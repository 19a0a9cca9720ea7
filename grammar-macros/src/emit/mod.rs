//! Writes a grammar as Rust tokens.
//!
//! All of it stands in one `const _` block, so that the user's namespace gains nothing. Our items
//! begin with `__grammar`, our locals are hygienic, and our paths are absolute.

mod actions;
mod backend;
mod emitter;
mod faults;
mod layers;
mod lexer;
mod members;
mod methods;
mod outline;
#[cfg(test)]
mod size;
#[cfg(test)]
mod snapshots;
mod syntax;
mod tables;
mod tokens;

pub use outline::outline;

use crate::source::Source;
use backend::Written;
use emitter::Emitter;
use grammar_syntax::Analysis;
use grammar_syntax::plan::Parser;
use grammar_syntax::scheme::ActionId;
use lexer::{CodeLexer, Needs};
use proc_macro2::TokenStream;

pub fn grammar(analysis: &Analysis, source: &Source) -> TokenStream {
    let mut emitter = Emitter::new(analysis, source);
    if analysis.written.is_some() {
        emitter.write_skip_actions();
        emitter.write_guards();
    }
    let written = analysis
        .parser
        .as_ref()
        .filter(|_| !analysis.has_errors())
        .and_then(|parser| write_parser(&mut emitter, parser));
    // Code that no parser runs is still checked.
    if analysis.written.is_some() {
        emitter.conversions();
        for (index, action) in analysis.actions.iter().enumerate() {
            if !emitter.is_written[index] && !action.tokens.is_empty() {
                emitter.action_method(ActionId::new(index), &vec![None; action.inputs.len()]);
            }
        }
    }
    let public = emitter.public_methods(written.as_ref());
    assemble(emitter, &public)
}

/// The type, and one block with all that `emitter` has written and the `public` methods.
fn assemble(emitter: Emitter<'_>, public: &TokenStream) -> TokenStream {
    let header = &emitter.analysis.interface.header;
    let attributes = emitter.user(&header.attributes);
    let (declaration, attributes) = match &header.declaration {
        Some(declaration) => {
            let declaration = emitter.user(declaration);
            (code!(#attributes #declaration;), emitter.user(&header.lint_levels))
        }
        None => (TokenStream::new(), attributes),
    };
    let [conditions, generics, self_type, where_clause] =
        [&header.conditions, &header.generics, &header.self_type, &header.where_clause]
            .map(|tokens| emitter.user(tokens));
    let (Emitter { runtime, items, methods, .. }, allow) = (emitter, actions::allow_signature());
    code! {
        #declaration
        #conditions
        const _: () = {
            use #runtime::__private as __grammar;
            #[allow(unused_imports)]
            use __grammar::Cursor as _;
            #[allow(unused_imports)]
            use ::core::option::Option::{None as __GrammarNone, Some as __GrammarSome};
            #items
            #attributes
            #allow
            #[allow(clippy::elidable_lifetime_names, clippy::needless_lifetimes, clippy::needless_question_mark)]
            impl #generics #self_type #where_clause { #public }
            #attributes
            impl #generics #self_type #where_clause { #methods }
        };
    }
}

/// Writes the lexer, the back end and the tables.
fn write_parser<'a>(emitter: &mut Emitter<'_>, parser: &'a Parser) -> Option<Written<'a>> {
    let (backend, machine) = (parser.backend.as_ref()?, parser.machine());
    let Analysis { lexer, vocabulary, .. } = emitter.analysis;
    emitter.lexer = lexer.as_ref().map(|lexer| CodeLexer::new(lexer, &vocabulary.layers));
    if emitter.lexer.is_none() {
        emitter.classifier();
    }
    let mut written = backend::write(emitter, parser, backend, &machine);
    let is_repairable = emitter.analysis.interface.header.options.recover;
    let layers = emitter.layers();
    let needs = Needs {
        tracks_spans: written.tracks_spans,
        is_repairable,
        looks_ahead: emitter.analysis.looks_ahead(),
    };
    let lexer = emitter.lexer.as_ref().map(|lexer| lexer.items(needs));
    let (lexer_tables, tables) =
        (emitter.lexer_tables(), emitter.parser_tables(parser, machine, &mut written));
    emitter.items.extend(code!(#layers #lexer_tables #lexer #tables));
    Some(written)
}
