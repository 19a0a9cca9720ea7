//! The statics that the runtime reads. Tables are byte strings, which rustc handles in one step.

use super::emitter::Emitter;
use super::syntax::number;
use grammar_core::machine::Machine;
use grammar_core::pack;
use grammar_syntax::layout::Links;
use grammar_syntax::plan::{Parser, Translation};
use grammar_syntax::rust::Token;
use proc_macro2::{Literal, TokenStream};

/// `u32`s as a byte string.
pub fn words(words: &[usize]) -> Literal {
    Literal::byte_string(
        &words.iter().flat_map(|&word| (word as u32).to_le_bytes()).collect::<Vec<u8>>(),
    )
}

/// In the format of the runtime's `Links`.
pub fn links(links: &Links) -> TokenStream {
    let (mut offsets, mut rows) = (Vec::new(), Vec::new());
    for row in links.states.iter().chain([&Vec::new()]) {
        offsets.push(4 * (links.states.len() + 1 + rows.len()));
        for link in row {
            let (entries, param) = link.source.caller.unwrap_or_default();
            rows.extend([
                link.param,
                link.source.cells,
                entries,
                2 * param + usize::from(link.is_copied),
            ]);
        }
    }
    let bytes = words(&[offsets, rows].concat());
    code!(__grammar::Links(#bytes))
}

fn optional(value: Option<impl quote::ToTokens>) -> TokenStream {
    value.map_or_else(
        || code!(::core::option::Option::None),
        |value| code!(::core::option::Option::Some(#value)),
    )
}

impl Emitter<'_> {
    /// A path that may begin with `Self`, for use in a static.
    fn outside_impl(&self, path: &[Token]) -> TokenStream {
        match path {
            [first, rest @ ..] if first.is_word("Self") => {
                let (ty, rest) =
                    (self.user(&self.analysis.interface.header.self_type), self.user(rest));
                code!(<#ty> #rest)
            }
            _ => self.user(path),
        }
    }

    pub fn statics(&self, parser: &Parser, machine: &Machine) -> TokenStream {
        let (vocabulary, options, grammar) = (
            &self.analysis.vocabulary,
            &self.analysis.interface.header.options,
            &parser.bnf.grammar,
        );
        let mut terminals = Vec::new();
        for (index, (terminal, info)) in
            grammar.terminals.iter().zip(&vocabulary.tokens).enumerate()
        {
            let name = if index == 0 { "end of input" } else { &terminal.name };
            let (label, has_value, literal) =
                (optional(info.label.as_ref()), info.can_be_inserted(), info.is_literal);
            terminals.push(code!(__grammar::Terminal::new(#name, #label, #has_value, #literal)));
        }
        let lexer = match &self.analysis.lexer {
            Some(automaton) => {
                let (bytes, extends) = (
                    Literal::byte_string(&automaton.pack()),
                    vocabulary.extends.iter().map(|function| self.outside_impl(function)),
                );
                code!(static __GRAMMAR_LEXER: __grammar::LexerTables<'static> = __grammar::LexerTables::new(#bytes, &[#(#extends),*]);)
            }
            None => {
                terminals.push(code!(__grammar::Terminal::new(
                    "a token that the grammar does not have",
                    ::core::option::Option::None,
                    false,
                    true
                )));
                TokenStream::new()
            }
        };
        let soft = vocabulary
            .soft
            .iter()
            .map(|(keyword, other)| [keyword, other].map(|kind| number(kind.index())))
            .map(|[keyword, other]| code!((#keyword, #other)));
        let labels = parser.labels().into_iter().map(|(name, first)| {
            let (name, first) = (&*name, first.iter().map(|token| number(token.index())));
            code!(__grammar::Label { name: #name, first: &[#(#first),*] })
        });
        let (tables, error) = (
            Literal::byte_string(&pack::tables(machine)),
            optional(grammar.error.map(|error| number(error.index()))),
        );
        let max_depth = parser.max_depth(options);
        let is_one_pass = matches!(
            parser.translation,
            Some(Translation::OnePass(_) | Translation::Descent { checks_first: false, .. })
        );
        let shapes = if is_one_pass && !options.tree && !options.annotate {
            Vec::new()
        } else {
            pack::shapes(&parser.shapes())
        };
        let shapes = Literal::byte_string(&shapes);
        code! {
            #lexer
            const __GRAMMAR_SHAPES: __grammar::Shapes = __grammar::Shapes::new(#shapes);
            static __GRAMMAR_LANGUAGE: __grammar::Language<'static> = __grammar::Language {
                tables: __grammar::Tables::new(#tables),
                terminals: &[#(#terminals),*],
                soft: &[#(#soft),*],
                error: #error,
                labels: &[#(#labels),*],
                max_depth: #max_depth,
            };
        }
    }
}
