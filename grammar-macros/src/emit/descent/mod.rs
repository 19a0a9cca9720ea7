//! Recursive descent: a function for each rule, with inherited attributes as its parameters.

mod calls;
mod choices;
mod frame;
mod steps;

use super::actions::allow_signature;
use super::driven::Start;
use super::emitter::{Emitter, label, number, numbered};
use calls::Calls;
use frame::Frame;
use grammar_core::{NonterminalId, ll};
use grammar_syntax::layout::Layout;
use grammar_syntax::plan::{DESCENT_DEPTH, Parser, Recognizer};
use grammar_syntax::scheme::Output;
use proc_macro2::{Ident, TokenStream};

struct Descent<'a, 'e> {
    emitter: &'a mut Emitter<'e>,
    parser: &'a Parser,
    plan: &'a ll::Plan,
    layout: &'a Layout,
    calls: Calls<'a>,
    receiver: Ident,
    /// Whether user code stands in the rules' functions, where attributes can borrow from each other.
    writes_in_place: bool,
    /// The rules that need a function, in the order in which that came up.
    called: Vec<NonterminalId>,
    frames: usize,
}

/// Where in a function we are.
#[derive(Clone)]
struct Scope {
    function: NonterminalId,
    frame: Frame,
    /// Whether the value being computed is the function's.
    in_tail: bool,
    is_helper: bool,
    /// Whether this is part of an inline rule, whose code cannot stand in place.
    is_foreign: bool,
    /// The number of the loop that a trailing separator leaves.
    exit: Option<usize>,
}

pub fn parser(emitter: &mut Emitter<'_>, parser: &Parser, layout: &Layout) -> Start<'static> {
    let Recognizer::Ll(plan) = &parser.recognizer else {
        unreachable!("only `ll1` is planned as descent")
    };
    let (analysis, starts) = (emitter.analysis, &parser.scheme.starts);
    let has_lets = analysis.actions.iter().any(|action| matches!(action.output, Output::Lets(_)));
    let writes_in_place =
        has_lets || parser.scheme.rules.iter().any(|rule| !rule.params.is_empty());
    let receiver = emitter.receiver(analysis.actions.iter().map(|action| &action.tokens[..]));
    let calls = Calls::new(parser, plan, layout, &analysis.types);
    emitter.infers_borrows = true;
    let mut descent = Descent {
        emitter,
        parser,
        plan,
        layout,
        calls,
        receiver,
        writes_in_place,
        called: Vec::new(),
        frames: 0,
    };
    let entries: Vec<_> = starts
        .iter()
        .map(|&rule| (descent.function(rule), plan.rules[rule.index()].contexts.len() > 1))
        .collect();
    let mut done = 0;
    while let Some(&rule) = descent.called.get(done) {
        descent.write_function(rule);
        done += 1;
    }
    emitter.infers_borrows = false;
    let depth = analysis.interface.header.options.max_depth.unwrap_or(DESCENT_DEPTH);
    Box::new(move |entry, arguments| {
        let (function, has_context) = &entries[entry];
        let context = has_context.then(|| number(0)).into_iter();
        code! {
            run.start_descent(#depth);
            let value = self.#function(run, #depth, #(#context,)* #(#arguments),*)?;
            run.finish(value)
        }
    })
}

impl Descent<'_, '_> {
    /// The name of a rule's function, which will be written if it has not been.
    fn function(&mut self, rule: NonterminalId) -> Ident {
        if !self.called.contains(&rule) {
            self.called.push(rule);
        }
        let readable: String =
            self.parser.scheme[rule].name.chars().take_while(char::is_ascii_alphanumeric).collect();
        self.emitter.private_name(&format!("rule{}{}", rule.0, readable.to_lowercase()))
    }

    /// The names and types of a rule's inherited attributes, and an expression that parses it.
    fn body(
        &mut self,
        rule: NonterminalId,
        function: NonterminalId,
    ) -> (Vec<Ident>, Vec<TokenStream>, TokenStream) {
        self.frames += 1;
        let (mut frame, has_loop) =
            (Frame::new(self.frames), self.plan.rules[rule.index()].repeat.is_some());
        let copied = self.layout.copied[rule.index()].iter().enumerate();
        let names = copied
            .map(|(index, &is_copied)| frame.define_param(index, has_loop && is_copied))
            .collect();
        let types =
            self.parser.scheme[rule].params.iter().map(|param| self.emitter.ty(param.ty)).collect();
        (
            names,
            types,
            self.rule(
                rule,
                None,
                Scope {
                    function,
                    frame,
                    in_tail: true,
                    is_helper: false,
                    is_foreign: false,
                    exit: None,
                },
            ),
        )
    }

    fn write_function(&mut self, rule: NonterminalId) {
        let members = self.calls.loop_of(rule);
        let (names, types, body) =
            if members.is_empty() { self.body(rule, rule) } else { self.tail_loop(rule, &members) };
        let (name, receiver, emitter) = (self.function(rule), &self.receiver, &mut *self.emitter);
        let context = (self.plan.rules[rule.index()].contexts.len() > 1)
            .then(|| code!(context: ::core::primitive::u32,));
        let (allow, lifetimes, run, result) = (
            allow_signature(),
            emitter.lifetimes(),
            emitter.run_type(),
            emitter.ty(self.parser.scheme[rule].result),
        );
        emitter.methods.extend(code! {
            #[inline]
            #allow
            #[allow(unreachable_code, unreachable_patterns)]
            fn #name<#lifetimes>(
                &mut #receiver,
                run: &mut #run,
                depth: ::core::primitive::u32,
                #context
                #(mut #names: #types),*
            ) -> ::core::option::Option<#result> {
                ::core::option::Option::Some(#body)
            }
        });
    }

    /// Rules that call each other last become one loop, so that a list written that way is not nesting.
    fn tail_loop(
        &mut self,
        rule: NonterminalId,
        members: &[NonterminalId],
    ) -> (Vec<Ident>, Vec<TokenStream>, TokenStream) {
        let variants: Vec<_> =
            members.iter().map(|member| numbered("Rule", member.index())).collect();
        let (mut arms, mut own) = (TokenStream::new(), Default::default());
        for (&member, variant) in members.iter().zip(&variants) {
            let (names, types, body) = self.body(member, rule);
            arms.extend(code!(__GrammarNext::#variant(arguments) => {
                let (#(mut #names,)*): (#(#types,)*) = arguments;
                #body
            }));
            if member == rule {
                own = (names, types);
            }
        }
        let ((names, types), first, again): ((Vec<Ident>, _), _, _) =
            (own, numbered("Rule", rule.index()), label("again", 0));
        let body = code!({
            enum __GrammarNext<#(#variants),*> { #(#variants(#variants)),* }
            let mut next = __GrammarNext::#first((#(#names,)*));
            #again: loop {
                break match next { #arms };
            }
        });
        (names, types, body)
    }
}
