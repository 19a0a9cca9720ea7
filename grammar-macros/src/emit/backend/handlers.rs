//! What the back ends that the runtime drives have in common: their handlers, and the method that
//! all entry points share.

use super::Start;
use super::stacks::{ActionSite, Stacks};
use crate::emit::actions::allow_signature;
use crate::emit::emitter::Emitter;
use crate::emit::syntax::{local, number};
use grammar_core::{NonterminalId, TerminalId};
use grammar_syntax::storage::{Alternative, SlotKind};
use proc_macro2::TokenStream;

/// The body of the handler for a slot of an alternative, or past the last slot for its end. It is
/// empty if there is nothing to do.
pub fn action(
    emitter: &mut Emitter<'_>,
    stacks: &Stacks<'_>,
    (rule, alternative, slot): (NonterminalId, &Alternative, usize),
    boundary: &dyn Fn(usize) -> TokenStream,
) -> TokenStream {
    let site =
        ActionSite { rule, alternative, slot, in_hand: &[], boundary, receiver: local("this") };
    match alternative.slots.get(slot).map(|slot| &slot.kind) {
        Some(SlotKind::Symbol(..)) => TokenStream::new(),
        Some(SlotKind::Marker(_, marker)) => stacks.marker(emitter, &site, marker),
        None => stacks.finish(emitter, &site, true).0,
    }
}

/// The runtime's `Handlers`: these actions, and one for each token whose consumption runs code.
pub fn handlers(
    emitter: &Emitter<'_>,
    stacks: &Stacks<'_>,
    actions: &[TokenStream],
) -> TokenStream {
    let (mut tokens, runs_skips) =
        (Vec::new(), !emitter.analysis.vocabulary.skip_actions.is_empty());
    for (index, info) in emitter.analysis.vocabulary.tokens.iter().enumerate() {
        let token = TerminalId::new(index);
        let value = stacks.has_value(emitter, token).then(|| local("value"));
        let mut body = TokenStream::new();
        if value.is_some() || info.conversion.is_some() || runs_skips {
            body = emitter.consume(token, &local("this"), &code!(run), value.as_ref());
            body.extend(value.map(|value| stacks.push(info.value, &value)));
        }
        tokens.push(body);
    }
    let (tokens, actions) = (list(&tokens), list(actions));
    code!(__grammar::Handlers { tokens: #tokens, actions: #actions })
}

fn list(bodies: &[TokenStream]) -> TokenStream {
    let used = bodies.iter().rposition(|body| !body.is_empty()).map_or(0, |last| last + 1);
    let handlers = bodies[..used].iter().map(|body| match body.is_empty() {
        true => code!(__GrammarNone),
        false => code!(__GrammarSome(|this, run, states, stacks| { #body __GrammarSome(()) })),
    });
    code!(const { &[#(#handlers),*] })
}

/// Writes the method that all entry points share. It makes the value stacks, on which `body` then
/// parses from the entry point `entry`, with a `run` of the type given.
pub fn shared_start<'a>(
    emitter: &mut Emitter<'_>,
    stacks: Stacks<'a>,
    purpose: &str,
    run: &TokenStream,
    body: &TokenStream,
) -> Start<'a> {
    let (name, allow, lifetimes) =
        (emitter.private_name(purpose), allow_signature(), emitter.lifetimes());
    let (tuple, empty) = (stacks.tuple_type(emitter), stacks.empty_tuple());
    let (checks, outlives) = (stacks.copy_checks(emitter), &emitter.outlives);
    emitter.methods.extend(code! {
        #allow
        #[allow(unused_labels)]
        fn #name<#lifetimes>(
            &mut self,
            run: &mut #run,
            entry: ::core::primitive::usize,
            inherit: &mut dyn ::core::ops::FnMut(&mut #tuple) -> ::core::option::Option<()>,
        ) -> ::core::option::Option<#tuple> #outlives {
            #checks
            let mut all: #tuple = #empty;
            let stacks = &mut all;
            inherit(stacks)?;
            #body
            __GrammarSome(all)
        }
    });
    Box::new(move |entry, arguments| {
        let (rule, entry) = (stacks.scheme.starts[entry], number(entry));
        let params = stacks.scheme[rule].params.iter();
        let pushes = params.zip(arguments).map(|(param, argument)| stacks.push(param.ty, argument));
        // The closure is not generic, so that the parser is compiled once for all entry points.
        let inherit = code!(&mut |stacks| {
            let (#(#arguments,)*) = arguments.take()?;
            #(#pushes)*
            __GrammarSome(())
        });
        let result = stacks.result(&code!(self.#name(run, #entry, #inherit)), rule);
        code!(let mut arguments = __GrammarSome((#(#arguments,)*)); #result)
    })
}
