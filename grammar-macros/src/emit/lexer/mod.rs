//! The lexer as code: the type `__GrammarLexer`, which implements the runtime's `CompiledLexer`.
//!
//! `peek` is inlined wherever a token is consumed. It steps over a space and looks the first byte up
//! in a table, which may name a token whose scanner will read the rest. All else is out of line,
//! where `__grammar_eager` runs the automaton.

mod first;
mod flow;
mod graph;
mod keywords;
mod layout;
mod lookahead;
mod members;
#[cfg(test)]
mod tests;

use super::syntax::{inline_in_release, number, text_type};
use first::{Lazy, Start};
use flow::Exits;
use grammar_core::TerminalId;
use grammar_core::lexer::{Automaton, ModeId, Outcome, Pattern, Rule, RuleId};
use grammar_core::tables::lexer::layers::LayerDescription;
use graph::{Graph, Wide};
use lookahead::Verdicts;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use std::collections::BTreeMap;

/// The most states that are written as code, in all scanners together.
const MAX_STATES: usize = 600;
/// The most states of a scanner that is always inlined.
const MAX_INLINED_STATES: usize = 8;
/// A lexer with more rules, apart from keywords, is [large](Writer::is_large).
const MANY_RULES: usize = 48;

/// A lexer's code.
pub struct CodeLexer {
    /// What `__GrammarLexer` needs, to stand in a block. Each name starts with `__grammar`, in some case.
    functions: TokenStream,
    /// The members of its `impl` that do not depend on the parser.
    members: TokenStream,
    /// The scanner of each lazy terminal.
    scanners: BTreeMap<TerminalId, Scanner>,
}

/// What a parser asks of its lexer. The runtime's `Lexer` explains each.
#[derive(Clone, Copy)]
pub struct Needs {
    pub tracks_spans: bool,
    pub is_repairable: bool,
    pub looks_ahead: bool,
}

/// The function that finishes a token when the parser consumes it. As tokens, it is its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Scanner {
    /// `peek` has read the whole token.
    Scanned,
    OneByte,
    /// This terminal's own.
    Own(TerminalId),
    /// The one that serves a token of any kind.
    Any,
}

impl quote::ToTokens for Scanner {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self {
            Self::Scanned => tokens.extend(code!(__grammar::lexer::scanned)),
            Self::OneByte => tokens.extend(code!(__grammar::lexer::one_byte)),
            Self::Own(terminal) => item_name("token", terminal.0).to_tokens(tokens),
            Self::Any => {
                tokens.extend(code!(<__GrammarLexer as __grammar_lexer::CompiledLexer>::finish))
            }
        }
    }
}

impl CodeLexer {
    /// Writes a lexer. Its code needs `__GRAMMAR_LEXER`, the tables of the same automaton.
    pub fn new(automaton: &Automaton, layers: &LayerDescription) -> Self {
        let graph = Graph::new(automaton);
        let has_modes = automaton.rules().iter().any(|rule| rule.push.is_some())
            || layers.scans.iter().any(|rule| rule.push.is_some());
        let has_pairs = automaton.rules().iter().any(|r| matches!(r.pattern, Pattern::Nested(..)));
        let may_overshoot =
            !graph.overshot.is_empty() || automaton.rules().iter().any(Rule::is_conditional);
        let modes = 0..if has_modes { automaton.modes() } else { 1 };
        let starts: Vec<_> = modes.map(|mode| Start::new(&graph, ModeId::new(mode))).collect();
        let text = text_type(graph.reads_bytes());
        let mut writer = Writer {
            graph: &graph,
            has_modes,
            has_state: has_modes || has_pairs || may_overshoot,
            may_overshoot,
            is_large: automaton.rules().len() > MANY_RULES + automaton.keywords().len(),
            budget: MAX_STATES,
            items: code!(
                use __grammar::lexer as __grammar_lexer;
                type __GrammarText = #text;
            ),
        };
        let lazy = starts.iter().flat_map(|start| &start.lazy);
        let scanners = lazy.map(|lazy| (lazy.terminal, writer.lazy_scanner(lazy))).collect();
        let hosts = writer.keyword_lookups();
        writer.eager_scanner(&starts, &hosts);
        let mut members = writer.members(&starts, &scanners);
        members.extend((!layers.is_empty()).then(members::for_layers));
        Self { functions: writer.items, members, scanners }
    }

    /// `__GrammarLexer`, and all that it needs.
    pub fn items(&self, Needs { tracks_spans, is_repairable, looks_ahead }: Needs) -> TokenStream {
        let looks_ahead = looks_ahead.then(|| {
            code!(
                const LOOKS_AHEAD: ::core::primitive::bool = true;
            )
        });
        let Self { functions, members, .. } = self;
        code! {
            #functions

            struct __GrammarLexer;

            impl __grammar_lexer::CompiledLexer for __GrammarLexer {
                const TRACKS_SPANS: ::core::primitive::bool = #tracks_spans;
                const IS_REPAIRABLE: ::core::primitive::bool = #is_repairable;
                #looks_ahead
                #members
            }
        }
    }

    pub fn scanner(&self, terminal: TerminalId) -> Scanner {
        self.scanners.get(&terminal).copied().unwrap_or(Scanner::Scanned)
    }
}

struct Writer<'a> {
    graph: &'a Graph<'a>,
    has_modes: bool,
    /// Whether there are modes to keep, or fruitless scans to remember.
    has_state: bool,
    /// Whether a scan may read any distance past the match that wins.
    may_overshoot: bool,
    /// A large lexer has one copy of its eager scanner. Its parser mostly runs from tables, so `peek` notes
    /// the end of each one-byte token, which is quicker than telling those apart when they are consumed.
    is_large: bool,
    budget: usize,
    items: TokenStream,
}

fn mode_id(mode: ModeId) -> TokenStream {
    let mode = number(mode.index());
    code!(__grammar_lexer::ModeId(#mode))
}

fn item_name(purpose: &str, number: u32) -> Ident {
    Ident::new(&format!("__grammar_{purpose}_{number}"), Span::mixed_site())
}

impl Writer<'_> {
    fn state_type(&self) -> TokenStream {
        if self.has_state { code!(__grammar::LexerState) } else { code!(()) }
    }

    /// Writes the scanner of a lazy terminal, unless it is one byte long.
    fn lazy_scanner(&mut self, lazy: &Lazy) -> Scanner {
        let graph = self.graph;
        let is_final = |&(_, target): &(_, _)| graph.edges(target).is_empty();
        if lazy.edges.wide != Wide::Mixed && lazy.edges.ascii.iter().all(is_final) {
            return Scanner::OneByte;
        }
        let mode = mode_id(lazy.mode);
        let exits = Exits {
            accept: &|_, end| Some(code!(return ::core::option::Option::Some(#end))),
            reject: Some(code!(return ::core::option::Option::None)),
            tables: code!(__grammar_lexer::valid(__GRAMMAR_LEXER.piece_in(__grammar_lexer::Text::Bytes(bytes), start, #mode))),
        };
        let before = self.budget;
        let body = flow::scanner(graph, &lazy.edges, true, exits, &mut self.budget);
        let is_small = before - self.budget <= MAX_INLINED_STATES;
        let inline = if is_small { inline_in_release() } else { code!(#[inline]) };
        let name = Scanner::Own(lazy.terminal);
        self.items.extend(code! {
            #inline
            fn #name(
                bytes: &[::core::primitive::u8],
                __grammar::Token { start, .. }: __grammar::Token,
            ) -> ::core::option::Option<::core::primitive::usize> {
                #body
            }
        });
        name
    }

    /// Writes, for each rule that has keywords, the function that gives the kind of its match.
    fn keyword_lookups(&mut self) -> BTreeMap<RuleId, Ident> {
        let (automaton, inline) = (self.graph.automaton, inline_in_release());
        let mut hosts = BTreeMap::new();
        for keyword in automaton.keywords() {
            hosts.entry(keyword.host).or_insert_with(|| {
                let name = item_name("keyword", keyword.host.0);
                let kind = keywords::of_host(automaton, keyword.host, self.kind(keyword.host));
                self.items.extend(code! {
                    #inline
                    fn #name(
                        bytes: &[::core::primitive::u8],
                        start: ::core::primitive::usize,
                        end: ::core::primitive::usize,
                    ) -> (__grammar::TokenKind, ::core::primitive::usize) {
                        (#kind, end)
                    }
                });
                name
            });
        }
        hosts
    }

    fn kind(&self, rule: RuleId) -> TokenStream {
        match self.graph.automaton.rules()[rule.index()].outcome {
            Outcome::Skip => code!(__grammar::TokenKind::SKIP),
            outcome => {
                let kind = number(outcome.kind().index());
                code!(__grammar::TokenKind(#kind))
            }
        }
    }

    /// The code that returns the match of the first of the `contenders` whose lookaheads hold.
    fn accept_first(
        &self,
        contenders: &[RuleId],
        end: TokenStream,
        hosts: &BTreeMap<RuleId, Ident>,
    ) -> Option<TokenStream> {
        let (&id, others) = contenders.split_first()?;
        let tie = self.note_tie(contenders, &end);
        let accept = self.accept(id, end.clone(), hosts.get(&id)).map(|accept| code!(#tie #accept));
        if self.graph.automaton.rules()[id.index()].lookaheads.is_empty() {
            return accept;
        }
        let Verdicts { counts, fails } = Verdicts::new(self.graph, id);
        let own = counts.test(&end).zip(accept);
        let other = fails.test(&end).zip(self.accept_first(others, end, hosts));
        let cases = own.into_iter().chain(other).map(|(test, then)| code!(if #test { #then; }));
        let tables = self.ask_tables();
        Some(code!(#(#cases)* return #tables))
    }

    /// The statement that notes what else a match is, should its contextual token not be admitted.
    fn note_tie(&self, contenders: &[RuleId], end: &TokenStream) -> Option<TokenStream> {
        let (automaton, (&first, others)) = (self.graph.automaton, contenders.split_first()?);
        let rule = |id: RuleId| &automaton.rules()[id.index()];
        let mut keywords = automaton.keywords().iter().filter(|keyword| keyword.host == first);
        let next_in_line = if keywords.any(|keyword| rule(keyword.literal).is_contextual) {
            contenders
        } else if rule(first).is_contextual && rule(first).only_matches() {
            others
        } else {
            return None;
        };
        let kinds = next_in_line.iter().take_while(|&&id| rule(id).only_matches());
        let kinds: Vec<_> = kinds.map(|&id| self.kind(id)).collect();
        (!kinds.is_empty()).then(|| code!(state.note_tie(start, #end, &[#(#kinds),*]);))
    }

    fn ask_tables(&self) -> TokenStream {
        match self.has_state {
            true => {
                code!(__GRAMMAR_LEXER.piece_at(__grammar_lexer::Slice::as_text(text), start, state))
            }
            false => {
                code!(__GRAMMAR_LEXER.piece_in(
                    __grammar_lexer::Slice::as_text(text),
                    start,
                    __grammar_lexer::ModeId::MAIN
                ))
            }
        }
    }

    /// The code that returns a match from `__grammar_eager`. The tables call the functions, and a
    /// contextual token has no effect until the parser has admitted it.
    fn accept(&self, id: RuleId, end: TokenStream, lookup: Option<&Ident>) -> Option<TokenStream> {
        if let Some(lookup) = lookup {
            return Some(code!(return #lookup(bytes, start, #end)));
        }
        let rule = &self.graph.automaton.rules()[id.index()];
        let kind = self.kind(id);
        if rule.is_contextual {
            return Some(code!(return (#kind, #end)));
        }
        let change = match rule.push.map(mode_id) {
            Some(to) if rule.pop => Some(code!(state.switch(#to);)),
            Some(to) => Some(code!(state.push(#to);)),
            None => (rule.pop && self.has_modes).then(|| code!(state.pop();)),
        };
        rule.extend.is_none().then(|| code!(#change return (#kind, #end)))
    }

    fn eager_scanner(&mut self, starts: &[Start], hosts: &BTreeMap<RuleId, Ident>) {
        let Self { graph, mut budget, .. } = *self;
        let ask_tables = self.ask_tables();
        let mut bodies = Vec::new();
        for start in starts {
            if start.reserved.is_none() && (start.eager.is_empty() || budget == 0) {
                bodies.push(ask_tables.clone());
                continue;
            }
            let accept = &|contenders: &[RuleId], end| self.accept_first(contenders, end, hosts);
            let exits = Exits { accept, reject: None, tables: ask_tables.clone() };
            let body = flow::scanner(graph, &start.eager, false, exits, &mut budget);
            let shortcut = start.reserved.as_ref().map(keywords::ReservedWords::shortcut);
            let openers = start.openers.iter().map(|open| Literal::byte_string(open.as_bytes()));
            bodies.push(code! {
                #(if __grammar_lexer::has(bytes, start, #openers) {
                    return #ask_tables;
                })*
                #shortcut
                #body
            });
        }
        let (last, numbers) = (bodies.pop(), (0..bodies.len()).map(number));
        let body = match self.has_modes {
            true => code!(match state.mode().0 { #(#numbers => { #bodies })* _ => { #last } }),
            false => code!(#last),
        };
        let stay_linear =
            self.may_overshoot.then(|| code!(if state.has_overshot(start) { return #ask_tables; }));
        let state = if self.has_state { code!(state) } else { code!(_) };
        let state_type = self.state_type();
        let inline = if self.is_large { code!(#[inline(never)]) } else { code!(#[inline]) };
        self.items.extend(code! {
            #inline
            fn __grammar_eager(
                text: &__GrammarText,
                start: ::core::primitive::usize,
                #state: &mut #state_type,
            ) -> (__grammar::TokenKind, ::core::primitive::usize) {
                let bytes = __grammar_lexer::Slice::as_bytes(text);
                #stay_linear
                #body
            }
        });
    }
}
