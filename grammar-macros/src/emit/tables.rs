//! The statics that the runtime reads. Tables are byte strings, which rustc handles in one step.

use super::backend::{Strategy, Written};
use super::emitter::Emitter;
use grammar_core::lr;
use grammar_core::machine::Machine;
use grammar_core::tables::fields::Fields;
use grammar_core::tables::productions::Productions;
use grammar_core::tables::vocabulary::Terminal;
use grammar_core::tables::{Description, PackedParser};
use grammar_syntax::plan::{Parser, Recognizer};
use grammar_syntax::rust::Token;
use proc_macro2::{Literal, TokenStream};

fn parser_tables(description: &Description) -> TokenStream {
    let PackedParser { bytes, names } = description.pack();
    let bytes = Literal::byte_string(&bytes);
    code!(__grammar::ParserTables::new(#bytes, &[#(#names),*]))
}

impl Emitter<'_> {
    /// A path that may begin with `Self`, for use in a static.
    pub fn outside_impl(&self, path: &[Token]) -> TokenStream {
        match path {
            [first, rest @ ..] if first.is_word("Self") => {
                let (ty, rest) =
                    (self.user(&self.analysis.interface.header.self_type), self.user(rest));
                code!(<#ty> #rest)
            }
            _ => self.user(path),
        }
    }

    /// `__GRAMMAR_LEXER`, unless the lexer is external.
    pub fn lexer_tables(&self) -> Option<TokenStream> {
        let bytes = Literal::byte_string(&self.analysis.lexer.as_ref()?.pack());
        let extends = self.analysis.vocabulary.extends.iter().map(|path| self.outside_impl(path));
        let new =
            if self.analysis.interface.header.options.bytes { code!(of_bytes) } else { code!(new) };
        let has_layers = !self.analysis.vocabulary.layers.is_empty();
        let layers = has_layers.then(|| code!(.with_layers(__GRAMMAR_LAYERS)));
        Some(code! {
            static __GRAMMAR_LEXER: __grammar::LexerTables<'static> =
                __grammar::LexerTables::#new(#bytes, &[#(#extends),*]) #layers;
        })
    }

    /// The three statics of tables, as the runtime's `EntryPoint` describes them.
    /// `plain` is the recognizer's machine.
    pub fn parser_tables(
        &self,
        parser: &Parser,
        plain: Machine,
        written: &mut Written<'_>,
    ) -> TokenStream {
        let options = &self.analysis.interface.header.options;
        let recognizing = self.recognizing_tables(parser, &plain, written.strategy);
        let mut description = parser.describe(plain, &self.analysis.vocabulary, options);
        if self.analysis.lexer.is_none() {
            description.vocabulary.terminals.push(Terminal {
                name: "a token that the grammar does not have".into(),
                label: None,
                has_value: false,
                is_literal: true,
                fallback: None,
            });
        }
        let mut derives = options.has_trees();
        let fields = if derives { parser.scheme.fields() } else { Fields::default() };
        let mut deriving = code!(
            use __GRAMMAR_TABLES as __GRAMMAR_DERIVING;
        );
        if let Some(machine) = written.machine.take().filter(|own| *own != description.machine) {
            if std::mem::take(&mut derives) {
                let mut full =
                    Description { fields: fields.clone(), recovery: None, ..description.clone() };
                // Attributes are noted on the records of a derivation, so they need them all.
                if !options.annotate && matches!(parser.recognizer, Recognizer::Lr(_)) {
                    lr::skip_chains_of_tree(&parser.bnf.grammar, &mut full);
                }
                let tables = parser_tables(&full);
                deriving =
                    code!(static __GRAMMAR_DERIVING: __grammar::ParserTables<'static> = #tables;);
            }
            description.machine = machine;
        }
        if derives {
            description.fields = fields;
        } else if written.strategy != Strategy::Walk {
            description.productions = Productions::default();
        }
        let tables = parser_tables(&description);
        code!(static __GRAMMAR_TABLES: __grammar::ParserTables<'static> = #tables; #deriving #recognizing)
    }

    /// A parser that checks its input first gets a machine for that alone, unless it is to be small.
    fn recognizing_tables(
        &self,
        parser: &Parser,
        plain: &Machine,
        strategy: Strategy,
    ) -> TokenStream {
        let options = &self.analysis.interface.header.options;
        let checks = strategy != Strategy::Walk && (options.recover || options.deferred);
        let (machine, limit) = match &parser.recognizer {
            _ if !checks || options.table => (None, None),
            Recognizer::Lr(_) => (Some(lr::recognizer(plain)), None),
            // Only the parser itself knows what is too deep, and `deferred` must know before it starts.
            Recognizer::Ll(_) => (
                parser
                    .bottom_up_machine()
                    .filter(|_| !options.deferred)
                    .map(|it| lr::recognizer(&it)),
                Some(code!(max_depth: ::core::primitive::u32::MAX,)),
            ),
        };
        let Some(bytes) = machine.map(|machine| Literal::byte_string(&machine.pack())) else {
            return code!(
                use __GRAMMAR_TABLES as __GRAMMAR_RECOGNIZING;
            );
        };
        code! {
            static __GRAMMAR_RECOGNIZING: __grammar::ParserTables<'static> =
                __grammar::ParserTables { machine: __grammar::PackedMachine::new(#bytes), #limit ..__GRAMMAR_TABLES };
        }
    }
}
