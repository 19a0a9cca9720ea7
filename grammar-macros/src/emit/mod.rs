//! Writes a grammar as Rust tokens.
//!
//! All of it stands in one `const _` block, so that the user's namespace gains nothing. Our items
//! begin with `__grammar`, our locals are hygienic, and our paths are absolute.

mod actions;
mod descent;
mod driven;
mod emitter;
mod lexer;
mod methods;
mod shift_reduce;
#[cfg(test)]
mod snapshots;
mod stacks;
mod syntax;
mod tables;
mod tokens;

use crate::source::Source;
use emitter::Emitter;
use grammar_syntax::Analysis;
use grammar_syntax::plan::{Parser, Translation};
use grammar_syntax::scheme::ActionId;
use lexer::CodeLexer;
use methods::{Drive, Engine};
use proc_macro2::TokenStream;
use syntax::local;

pub fn grammar(analysis: &Analysis, source: &Source) -> TokenStream {
    let mut emitter = Emitter::new(analysis, source);
    let header = &analysis.interface.header;
    let mut items = TokenStream::new();
    let engine = analysis
        .parser
        .as_ref()
        .filter(|_| !analysis.has_errors())
        .and_then(|parser| engine(&mut emitter, parser, &mut items));
    // Code that no parser runs is still checked, and an editor can still complete in it.
    if analysis.written.is_some() {
        emitter.conversions();
        for (index, action) in analysis.actions.iter().enumerate() {
            if !emitter.is_written[index] && !action.tokens.is_empty() {
                emitter.action_method(ActionId::new(index), &vec![None; action.inputs.len()]);
            }
        }
    }
    let public = emitter.public_methods(engine.as_ref());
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
    let (Emitter { runtime, methods, .. }, allow) = (emitter, actions::allow_signature());
    code! {
        #declaration
        #conditions
        const _: () = {
            use #runtime::__private as __grammar;
            #[allow(unused_imports)]
            use __grammar::{Cursor as _, Driver as _};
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

fn engine<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    items: &mut TokenStream,
) -> Option<Engine<'a>> {
    let machine = parser.machine();
    items.extend(emitter.statics(parser, &machine));
    emitter.lexer =
        emitter.analysis.lexer.as_ref().map(|automaton| {
            CodeLexer::new(automaton, &emitter.runtime, &local("__GRAMMAR_LEXER"))
        });
    match &emitter.lexer {
        Some(lexer) => items.extend(lexer.items.clone()),
        None => emitter.classifier(),
    }
    let mut with_items = |(more, start)| {
        items.extend::<TokenStream>(more);
        start
    };
    let (parse, start) = match parser.translation.as_ref()? {
        Translation::Descent { layout, checks_first } => {
            let parse = if *checks_first {
                Drive::Checked
            } else {
                Drive::OnePass { spans: layout.uses_boundaries() }
            };
            (parse, descent::parser(emitter, parser, layout))
        }
        Translation::OnePass(stacked) => {
            let as_code = shift_reduce::parser(emitter, parser, stacked, &machine);
            let start =
                as_code.unwrap_or_else(|| with_items(driven::pushdown(emitter, parser, stacked)));
            (Drive::OnePass { spans: stacked.layout.uses_boundaries() }, start)
        }
        Translation::Deferred(stacked) => {
            (Drive::Deferred, with_items(driven::walk(emitter, parser, stacked, "evaluate")))
        }
    };
    let annotate = parser
        .annotation
        .as_ref()
        .map(|stacked| with_items(driven::walk(emitter, parser, stacked, "annotate")));
    let engine = Engine { parse, start, annotate };
    items.extend(emitter.lexer.as_ref().map(|_| emitter.text_functions(&engine)));
    Some(engine)
}
