//! The lexer as code: the type `__GrammarLexer`, which implements the runtime's `Lexicon`.
//!
//! `peek` is inlined wherever a token is consumed. It steps over a space and looks the first byte up
//! in a table, which may name a token whose scanner will read the rest. All else is out of line,
//! where `__grammar_eager` runs the automaton.

mod first;
mod flow;
mod graph;
mod keywords;
mod layout;
#[cfg(test)]
mod tests;

use super::syntax::{inline_in_release, number};
use first::{Lazy, Start};
use flow::Exits;
use grammar_core::TerminalId;
use grammar_core::lexer::{Automaton, ModeId, Outcome, Pattern, RuleId};
use grammar_core::sorted::Map;
use graph::{Graph, Wide};
use proc_macro2::{Ident, Literal, Span, TokenStream};

/// The most states that are written as code, in all scanners together.
const MAX_STATES: usize = 600;
/// The most states of a scanner that is always inlined.
const MAX_INLINED_STATES: usize = 8;

/// A lexer's code.
pub struct CodeLexer {
    /// `__GrammarLexer` and what it needs, to stand in a block. Each name starts with `__grammar`,
    /// in some case.
    pub items: TokenStream,
    /// The path of the runtime's hidden module.
    private: TokenStream,
    /// The scanner of each lazy terminal, or `None` if that is one byte long.
    scanners: Map<TerminalId, Option<Ident>>,
}

impl CodeLexer {
    /// Writes a lexer. `runtime` is the path of the runtime crate, and `tables` names a `static`
    /// `LexerTables` of the same automaton.
    pub fn new(automaton: &Automaton, runtime: &TokenStream, tables: &Ident) -> Self {
        let graph = Graph::new(automaton);
        let has_modes = automaton.rules.iter().any(|rule| rule.push.is_some());
        let has_pairs = automaton.rules.iter().any(|r| matches!(r.pattern, Pattern::Nested(..)));
        let modes = 0..if has_modes { automaton.modes } else { 1 };
        let starts: Vec<_> = modes.map(|mode| Start::new(&graph, ModeId::new(mode))).collect();
        let private = code!(#runtime::__private);
        let mut writer = Writer {
            graph: &graph,
            private: &private,
            tables,
            has_modes,
            has_state: has_modes || has_pairs || !graph.overshot.is_empty(),
            budget: MAX_STATES,
            items: code!(use #private::scan as __grammar_scan;),
        };
        let lazy = starts.iter().flat_map(|start| &start.lazy);
        let scanners = lazy.map(|lazy| (lazy.terminal, writer.lazy_scanner(lazy))).collect();
        let hosts = writer.keyword_lookups();
        writer.eager_scanner(&starts, &hosts);
        writer.lexicon(&starts, &scanners);
        Self { items: writer.items, private, scanners }
    }

    /// The path of the function that finishes a token of this terminal, for `Source::pass` and
    /// `Source::take`. `Lexicon::finish` does so for a token of any kind.
    pub fn scanner(&self, terminal: TerminalId) -> TokenStream {
        let private = &self.private;
        match self.scanners.get(&terminal) {
            Some(Some(name)) => code!(#name),
            Some(None) => code!(#private::scan::one_byte),
            None => code!(#private::scan::scanned),
        }
    }
}

struct Writer<'a> {
    graph: &'a Graph<'a>,
    private: &'a TokenStream,
    tables: &'a Ident,
    has_modes: bool,
    /// Whether there are modes to keep, or fruitless scans to remember.
    has_state: bool,
    budget: usize,
    items: TokenStream,
}

fn item_name(purpose: &str, number: u32) -> Ident {
    Ident::new(&format!("__grammar_{purpose}_{number}"), Span::mixed_site())
}

impl Writer<'_> {
    fn modes_type(&self) -> TokenStream {
        let private = self.private;
        if self.has_state { code!(#private::Modes) } else { code!(()) }
    }

    /// Writes the scanner of a lazy terminal, unless it is one byte long.
    fn lazy_scanner(&mut self, lazy: &Lazy) -> Option<Ident> {
        let Self { graph, private, tables, .. } = *self;
        let is_final = |&(_, target): &(_, _)| graph.edges(target).is_empty();
        if lazy.edges.wide != Wide::Mixed && lazy.edges.ascii.iter().all(is_final) {
            return None;
        }
        let mode = number(lazy.mode.index());
        let exits = Exits {
            accept: &|_, end| Some(code!(return ::core::option::Option::Some(#end))),
            reject: Some(code!(return ::core::option::Option::None)),
            tables: code!(__grammar_scan::valid(#tables.piece_in(input, start, #mode))),
        };
        let before = self.budget;
        let body = flow::scanner(graph, &lazy.edges, true, exits, &mut self.budget);
        let is_small = before - self.budget <= MAX_INLINED_STATES;
        let inline = if is_small { inline_in_release() } else { code!(#[inline]) };
        let name = item_name("token", lazy.terminal.0);
        self.items.extend(code! {
            #inline
            fn #name(
                input: &::core::primitive::str,
                #private::Token { start, .. }: #private::Token,
            ) -> ::core::option::Option<::core::primitive::usize> {
                #body
            }
        });
        Some(name)
    }

    /// Writes, for each rule that has keywords, the function that gives the kind of its match.
    fn keyword_lookups(&mut self) -> Map<RuleId, Ident> {
        let (automaton, private, inline) =
            (self.graph.automaton, self.private, inline_in_release());
        let mut hosts = Map::new();
        for keyword in &automaton.keywords {
            hosts.entry(keyword.host).or_insert_with(|| {
                let name = item_name("keyword", keyword.host.0);
                let mut kind = self.kind(keyword.host);
                for table in keywords::tables(automaton, keyword.host) {
                    kind = code!(#table.kind(bytes, start, end, #kind));
                }
                self.items.extend(code! {
                    #inline
                    fn #name(
                        bytes: &[::core::primitive::u8],
                        start: ::core::primitive::usize,
                        end: ::core::primitive::usize,
                    ) -> (#private::Kind, ::core::primitive::usize) {
                        (#kind, end)
                    }
                });
                name
            });
        }
        hosts
    }

    fn kind(&self, rule: RuleId) -> TokenStream {
        let private = self.private;
        match self.graph.automaton.rules[rule.index()].outcome {
            Outcome::Token(terminal) => {
                quote::ToTokens::into_token_stream(number(terminal.index()))
            }
            Outcome::Skip => code!(#private::SKIP),
        }
    }

    /// The code that returns a match from `__grammar_eager`. The tables call the functions.
    fn accept(&self, id: RuleId, end: TokenStream, lookup: Option<&Ident>) -> Option<TokenStream> {
        if let Some(lookup) = lookup {
            return Some(code!(return #lookup(bytes, start, #end)));
        }
        let rule = &self.graph.automaton.rules[id.index()];
        let pop = (rule.pop && self.has_modes).then(|| code!(modes.pop();));
        let push = rule.push.map(|mode| number(mode.index())).map(|to| code!(modes.push(#to);));
        let kind = self.kind(id);
        rule.extend.is_none().then(|| code!(#pop #push return (#kind, #end)))
    }

    fn eager_scanner(&mut self, starts: &[Start], hosts: &Map<RuleId, Ident>) {
        let Self { graph, private, tables, mut budget, .. } = *self;
        let ask_tables = match self.has_state {
            true => code!(#tables.piece_at(input, start, modes)),
            false => code!(#tables.piece_in(input, start, 0)),
        };
        let mut bodies = Vec::new();
        for start in starts {
            if start.eager.is_empty() || budget == 0 {
                bodies.push(ask_tables.clone());
                continue;
            }
            let accept = &|rule, end| self.accept(rule, end, hosts.get(&rule));
            let exits = Exits { accept, reject: None, tables: ask_tables.clone() };
            let body = flow::scanner(graph, &start.eager, false, exits, &mut budget);
            let openers = start.openers.iter().map(|open| Literal::byte_string(open.as_bytes()));
            bodies.push(code! {
                #(if __grammar_scan::has(input.as_bytes(), start, #openers) {
                    return #ask_tables;
                })*
                #body
            });
        }
        let (last, numbers) = (bodies.pop(), (0..bodies.len()).map(number));
        let body = match self.has_modes {
            true => code!(match modes.current() { #(#numbers => { #bodies })* _ => { #last } }),
            false => code!(#last),
        };
        let stay_linear = (!graph.overshot.is_empty())
            .then(|| code!(if modes.has_overshot(start) { return #ask_tables; }));
        let modes = if self.has_state { code!(modes) } else { code!(_) };
        let modes_type = self.modes_type();
        self.items.extend(code! {
            #[inline]
            fn __grammar_eager(
                input: &::core::primitive::str,
                start: ::core::primitive::usize,
                #modes: &mut #modes_type,
            ) -> (#private::Kind, ::core::primitive::usize) {
                #stay_linear
                #body
            }
        });
    }

    fn lexicon(&mut self, starts: &[Start], scanners: &Map<TerminalId, Option<Ident>>) {
        let (private, modes_type, inline) = (self.private, self.modes_type(), inline_in_release());
        let first_bytes = starts.iter().map(|start| Literal::byte_string(&start.table));
        let mode = match self.has_modes {
            true => code!(modes.current() as ::core::primitive::usize),
            false => code!(0),
        };
        let only_skips = self.graph.automaton.rules.iter().all(|rule| match rule.outcome {
            Outcome::Token(terminal) => scanners.contains_key(&terminal),
            Outcome::Skip => true,
        });
        let mut kinds =
            starts.iter().flat_map(|start| start.table).filter(|&entry| entry < first::BLANK);
        let sets_end = kinds.any(|kind| !scanners.contains_key(&TerminalId(kind.into())));
        let traits =
            code!(__grammar_scan::Traits { sets_end: #sets_end, rest_only_skips: #only_skips });
        let one_byte: Vec<_> = scanners
            .iter()
            .filter(|entry| entry.1.is_none())
            .map(|entry| number(entry.0.index()))
            .collect();
        let one_byte = (!one_byte.is_empty())
            .then(|| code!(#(#one_byte)|* => __grammar_scan::one_byte(input, token),));
        let arms = scanners.iter().filter_map(|(terminal, scanner)| {
            let (kind, scanner) = (number(terminal.index()), scanner.as_ref()?);
            Some(code!(#kind => #scanner(input, token),))
        });
        self.items.extend(code! {
            #inline
            fn __grammar_first_bytes(modes: &#modes_type) -> &'static [::core::primitive::u8; 256] {
                &(const { &[#(*#first_bytes),*] })[#mode]
            }

            #[inline(never)]
            fn __grammar_further(
                input: &::core::primitive::str,
                at: ::core::primitive::usize,
                modes: &mut #modes_type,
                next: &mut #private::Token,
            ) {
                *next = __grammar_scan::peek_further(input, at, modes, __grammar_first_bytes, __grammar_eager);
            }

            struct __GrammarLexer;

            impl #private::Lexicon for __GrammarLexer {
                type Modes = #modes_type;

                #inline
                fn peek(
                    input: &::core::primitive::str,
                    at: ::core::primitive::usize,
                    modes: &mut Self::Modes,
                    next: &mut #private::Token,
                ) {
                    let first_bytes = __grammar_first_bytes(modes);
                    __grammar_scan::peek(input.as_bytes(), at, first_bytes, #traits, next, |at, next| __grammar_further(input, at, modes, next));
                }

                #inline
                fn finish(
                    input: &::core::primitive::str,
                    token: #private::Token,
                ) -> ::core::option::Option<::core::primitive::usize> {
                    match token.kind {
                        #(#arms)*
                        #one_byte
                        #private::INVALID => ::core::option::Option::None,
                        _ => __grammar_scan::scanned(input, token),
                    }
                }
            }
        });
    }
}
