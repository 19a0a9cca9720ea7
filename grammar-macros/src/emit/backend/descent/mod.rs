//! Recursive descent: a function for each rule, with inherited attributes as its parameters.

mod calls;
mod choices;
mod context;
mod frame;
mod guards;
mod steps;

use super::Start;
use crate::emit::actions::allow_signature;
use crate::emit::emitter::Emitter;
use crate::emit::syntax::{inline_in_release, label, local, number, numbered, unwrap};
use calls::Calls;
use context::Follow;
use frame::Frame;
use grammar_core::{NonterminalId, ll};
use grammar_syntax::plan::{DESCENT_DEPTH, Parser, Recognizer};
use grammar_syntax::scheme::Output;
use grammar_syntax::storage::Layout;
use grammar_syntax::types::TypeId;
use proc_macro2::{Ident, TokenStream};
use std::collections::BTreeSet;

struct Descent<'a, 'e> {
    emitter: &'a mut Emitter<'e>,
    parser: &'a Parser,
    plan: &'a ll::Plan,
    layout: &'a Layout,
    calls: Calls<'a>,
    receiver: Ident,
    /// Whether user code stands in the rules' functions, where attributes can borrow from each other.
    writes_in_place: bool,
    /// The functions that are needed, in the order in which that came up.
    called: Vec<Function>,
    frames: usize,
}

/// A loop with at most this many contexts gets a function for each, in which they cost nothing.
const MAX_SPECIALISED_CONTEXTS: usize = 4;
/// A head is inlined if its tokens times its callers are at most this many.
const MAX_INLINED_TOKENS: usize = 24;

/// One of the functions that a rule is written as.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Function {
    /// All of it, for one context or for any.
    Rule(NonterminalId, Option<usize>),
    /// Its first choice, inlined into its callers: most calls are for an operand or an element that
    /// is one token, and then need no frame.
    Head(NonterminalId),
    /// An arm of that choice.
    Arm(NonterminalId, usize),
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
    /// If context chooses some tokens: which of them could come after the current rule.
    follow: Option<Follow>,
}

pub fn write(emitter: &mut Emitter<'_>, parser: &Parser, layout: &Layout) -> Start<'static> {
    let Recognizer::Ll(plan) = &parser.recognizer else {
        unreachable!("only `ll1` is planned as descent")
    };
    let (analysis, starts) = (emitter.analysis, &parser.scheme.starts);
    let has_lets = analysis.actions.iter().any(|action| matches!(action.output, Output::Lets(_)));
    let writes_in_place =
        has_lets || parser.scheme.rules.iter().any(|rule| !rule.params.is_empty());
    let receiver = emitter.receiver();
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
    let await_guards = descent.write_guards();
    descent.emitter.write_chooser(await_guards.as_ref());
    descent.write_descend();
    let nothing_follows =
        descent.emitter.context_set_type().map(|_| code!(__grammar::ContextSet::EMPTY,));
    let entry = |&rule| (descent.rule_function(rule, 0), descent.choose_first(rule));
    let entries: Vec<_> = starts.iter().map(entry).collect();
    let mut done = 0;
    while let Some(&function) = descent.called.get(done) {
        descent.write_function(function);
        done += 1;
    }
    emitter.infers_borrows = false;
    let depth = analysis.interface.header.options.max_depth.unwrap_or(DESCENT_DEPTH);
    Box::new(move |entry, arguments| {
        let ((function, context), choose) = &entries[entry];
        code! {
            run.start_descent(#depth);
            #choose
            let value = self.#function(run, #depth, #context #nothing_follows #(#arguments),*)?;
            run.finish(value)
        }
    })
}

impl Function {
    fn rule(self) -> NonterminalId {
        let (Self::Rule(rule, _) | Self::Head(rule) | Self::Arm(rule, _)) = self;
        rule
    }
}

impl Descent<'_, '_> {
    /// Writes the function that counts a level of nesting, in the way that suits the sizes of values.
    fn write_descend(&mut self) {
        let emitter = &mut *self.emitter;
        let results = self.parser.scheme.rules.iter().map(|rule| rule.result);
        let tokens = emitter.analysis.vocabulary.tokens.iter().map(|token| token.value);
        let types: BTreeSet<TypeId> = results.chain(tokens).collect();
        let types = types.into_iter().map(|ty| emitter.ty(ty));
        let (name, lifetimes, run) =
            (emitter.private_name("descend"), emitter.lifetimes(), emitter.run_type());
        let (inline, allow) = (inline_in_release(), allow_signature());
        let method = code! {
            #inline
            #allow
            fn #name<#lifetimes>(run: &mut #run, depth: ::core::primitive::u32) -> ::core::option::Option<::core::primitive::u32> {
                if const { #(__grammar::ValueStack::<#types>::HAS_SMALL_VALUES)&&* } {
                    run.descend(depth)
                } else {
                    run.descend_with_large_values(depth)
                }
            }
        };
        emitter.methods.extend(method);
    }

    /// The name of a function, which will be written if it has not been.
    fn name(&mut self, function: Function) -> Ident {
        let index = self.called.iter().position(|&known| known == function).unwrap_or_else(|| {
            self.called.push(function);
            self.called.len() - 1
        });
        let rule = &self.parser.scheme[function.rule()];
        let readable: String = rule.name.chars().take_while(char::is_ascii_alphanumeric).collect();
        self.emitter.private_name(&format!("rule{index}{}", readable.to_lowercase()))
    }

    /// The function that parses `rule` in a context, and the argument for that if it takes one.
    fn rule_function(
        &mut self,
        rule: NonterminalId,
        context: usize,
    ) -> (Ident, Option<TokenStream>) {
        let plan = &self.plan.rules()[rule.index()];
        let mut tokens = plan
            .repeat
            .iter()
            .flat_map(|&repeat| &self.plan[repeat].arms)
            .flat_map(|arm| arm.tokens.iter());
        let never_loops = tokens.all(|token| plan.contexts[context].stop.contains(&token));
        let is_split = self.is_split(rule);
        if is_split && never_loops {
            (self.name(Function::Head(rule)), None)
        } else if plan.contexts.len() == 1
            || is_split && plan.contexts.len() <= MAX_SPECIALISED_CONTEXTS
        {
            (self.name(Function::Rule(rule, Some(context))), None)
        } else {
            let context = number(context);
            (self.name(Function::Rule(rule, None)), Some(code!(#context,)))
        }
    }

    fn call_part(&mut self, function: Function, scope: &Scope) -> TokenStream {
        let (name, receiver) = (self.name(function), &self.receiver);
        let follow = scope.follow.as_ref().map(Follow::after_turn);
        unwrap(&code!(#receiver.#name(run, depth, #follow)))
    }

    /// Whether a rule has a [`Function::Head`].
    fn is_split(&self, rule: NonterminalId) -> bool {
        let (written, arms) =
            (&self.parser.scheme[rule], &self.plan[self.plan.rules()[rule.index()].entry].arms);
        if self.writes_in_place
            || written.form.is_helper()
            || arms.len() < 2
            || !self.calls.loop_of(rule).is_empty()
        {
            return false;
        }
        let leaves = arms.iter().filter(|&arm| self.calls.made_from([arm]).is_empty());
        let items = leaves.flat_map(|arm| &arm.items);
        let tokens: usize =
            items.map(|item| self.parser.bnf.grammar[item.production].rhs.len()).sum();
        (1..=MAX_INLINED_TOKENS).contains(&(tokens * self.calls.sites[rule.index()]))
    }

    fn scope(&mut self, function: NonterminalId) -> Scope {
        self.frames += 1;
        Scope {
            function,
            frame: Frame::new(self.frames),
            in_tail: true,
            is_helper: false,
            is_foreign: false,
            exit: None,
            follow: self.emitter.context_set_type().map(|_| Follow::new(local("follow"))),
        }
    }

    /// The names and types of a rule's inherited attributes, and an expression that parses it.
    fn body(
        &mut self,
        rule: NonterminalId,
        context: Option<usize>,
        mut scope: Scope,
    ) -> (Vec<Ident>, Vec<TokenStream>, TokenStream) {
        let has_loop = self.plan.rules()[rule.index()].repeat.is_some();
        let copied = self.layout.copied[rule.index()].iter().enumerate();
        let names = copied
            .map(|(index, &is_copied)| scope.frame.define_param(index, has_loop && is_copied))
            .collect();
        let types =
            self.parser.scheme[rule].params.iter().map(|param| self.emitter.ty(param.ty)).collect();
        (names, types, self.rule(rule, context, scope))
    }

    fn write_function(&mut self, function: Function) {
        let rule = function.rule();
        let (members, scope) = (self.calls.loop_of(rule), self.scope(rule));
        let (names, types, body) = match function {
            Function::Rule(_, context) if members.is_empty() => self.body(rule, context, scope),
            Function::Rule(..) => self.tail_loop(rule, &members),
            Function::Head(_) => (Vec::new(), Vec::new(), self.head(rule, &scope)),
            Function::Arm(_, index) => (Vec::new(), Vec::new(), self.first_arm(rule, index, scope)),
        };
        let inline = match function {
            Function::Head(_) => inline_in_release(),
            Function::Rule(_, Some(1..)) if self.has_few_turns(rule) => inline_in_release(),
            Function::Arm(..) => code!(#[inline(never)]),
            Function::Rule(..) => code!(#[inline]),
        };
        let context = matches!(function, Function::Rule(_, None))
            .then(|| code!(context: ::core::primitive::u32,));
        let follow = self.emitter.context_set_type().map(|set| code!(follow: #set,));
        let (name, receiver, emitter) = (self.name(function), &self.receiver, &mut *self.emitter);
        let (allow, lifetimes, run) = (allow_signature(), emitter.lifetimes(), emitter.run_type());
        let result = emitter.ty(self.parser.scheme[rule].result);
        emitter.methods.extend(code! {
            #inline
            #allow
            #[allow(unreachable_code, unreachable_patterns)]
            #[allow(clippy::needless_question_mark, clippy::question_mark, clippy::unused_unit)]
            fn #name<#lifetimes>(
                &mut #receiver,
                run: &mut #run,
                depth: ::core::primitive::u32,
                #context
                #follow
                #(mut #names: #types),*
            ) -> ::core::option::Option<#result> {
                ::core::option::Option::Some({ #body })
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
        let (mut arms, mut own) = (TokenStream::new(), (Vec::new(), Vec::new()));
        for (&member, variant) in members.iter().zip(&variants) {
            let scope = self.scope(rule);
            let (names, types, body) = self.body(member, None, scope);
            arms.extend(code!(__GrammarNext::#variant(arguments) => {
                let (#(mut #names,)*): (#(#types,)*) = arguments;
                #body
            }));
            if member == rule {
                own = (names, types);
            }
        }
        let ((names, types), first, again) =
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
