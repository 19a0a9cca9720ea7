//! An LR parser whose busiest states are code, and whose others are left to the table driver.
//!
//! The two parts keep the same stacks, so either can hand the parse over to the other between two
//! steps. The code is one function of a bounded size, whatever the size of the grammar.

mod admission;
mod coder;
mod context;
mod flow;
mod levels;
mod reduce;
mod select;

use super::stacks::Stacks;
use super::{Start, handlers, table};
use crate::emit::actions::allow_signature;
use crate::emit::emitter::Emitter;
use coder::{Coder, Compiled};
use flow::Flow;
use grammar_core::lr::{Shortened, skip_unit_chains};
use grammar_core::machine::{CompiledStates, Machine};
use grammar_syntax::plan::{Parser, StackLayout};
use proc_macro2::{Ident, Literal, TokenStream};

/// Writes the parser, and gives the machine that it runs: `plain`, with its idle unit chains skipped.
pub fn write<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    storage: &'a StackLayout,
    plain: &Machine,
) -> (Start<'a>, Machine) {
    let stacks = Stacks::new(emitter, &parser.scheme, storage, "parse");
    let actions = table::reduction_actions(emitter, parser, &stacks);
    let Shortened { machine, origins } =
        skip_unit_chains(plain, &|id| actions[id.index()].is_empty());
    stacks.write_lookup(emitter, Some(&origins));

    let analysis = emitter.analysis;
    let is_literal = |token| analysis.vocabulary[token].is_literal;
    let flow_of =
        |budget| Flow::new(&machine, select::busiest_states(&machine, budget, &is_literal));
    let flow = flow_of(match analysis.interface.header.options.compiled_states {
        Some(forced) => forced as usize,
        None => select::budget(&machine, || {
            Coder::new(emitter, parser, &stacks, flow_of(usize::MAX)).compile().size
        }),
    });
    let states = table::new_states(emitter, &stacks);
    let parse = match flow.is_empty() {
        true => {
            let drive = table::drive(emitter, &stacks, &actions, None);
            code!(#drive?;)
        }
        false => {
            if emitter.analysis.vocabulary.layers.needs_context {
                emitter.write_chooser(None);
            }
            let compiled = Coder::new(emitter, parser, &stacks, flow).compile();
            let function = write_function(emitter, &stacks, &compiled);
            take_turns(emitter, &stacks, &actions, &function, compiled.hands_over)
        }
    };
    let run = emitter.run_type();
    (handlers::shared_start(emitter, stacks, "parse", &run, &code!(#states #parse)), machine)
}

/// The `cfg` of the builds that have the compiled states. Only an optimiser makes them pay, and a
/// debug build or an editor is quicker without them.
fn when_compiled(emitter: &Emitter<'_>) -> TokenStream {
    let is_forced = emitter.analysis.interface.header.options.compiled_states.is_some();
    if is_forced { code!(all()) } else { code!(not(debug_assertions)) }
}

/// Writes the method that holds the compiled states, and the table of the ways into it.
fn write_function(emitter: &mut Emitter<'_>, stacks: &Stacks<'_>, compiled: &Compiled) -> Ident {
    let Compiled { body, entries, .. } = compiled;
    let targets = Literal::byte_string(&CompiledStates::pack(entries));
    emitter.items.extend(code! {
        static __GRAMMAR_COMPILED: __grammar::CompiledStates<'static> = __grammar::CompiledStates::new(#targets);
    });
    let (name, allow, lifetimes) =
        (emitter.private_name("states"), allow_signature(), emitter.lifetimes());
    let (run, states, tuple) =
        (emitter.run_type(), table::states_type(stacks), stacks.tuple_type(emitter));
    let (when, outlives) = (when_compiled(emitter), &emitter.outlives);
    emitter.methods.extend(code! {
        #[cfg(#when)]
        #[inline(never)]
        #allow
        #[allow(unreachable_code, unused_labels)]
        fn #name<#lifetimes>(
            &mut self,
            run: &mut #run,
            states: &mut #states,
            stacks: &mut #tuple,
        ) -> ::core::option::Option<__grammar::Progress> #outlives {
            'hand_over: {
                let target = __GRAMMAR_COMPILED.target(__grammar::States::top(states));
                let __GrammarSome(__grammar::TargetId(mut target)) = target else { break 'hand_over };
                'dispatch: loop { #body }
            }
            __GrammarSome(__grammar::Progress::HandedOver)
        }
    });
    name
}

/// Statements that run the compiled states and the table driver in turn.
///
/// The compiled states hold many values in one frame. If some are large, the driver does it all.
fn take_turns(
    emitter: &Emitter<'_>,
    stacks: &Stacks<'_>,
    actions: &[TokenStream],
    function: &Ident,
    hands_over: bool,
) -> TokenStream {
    let (when, small) = (when_compiled(emitter), stacks.have_small_values(emitter));
    let run_code = code!(self.#function(run, states, stacks)?);
    if !hands_over {
        let drive = table::drive(emitter, stacks, actions, None);
        return code!('parse: {
            #[cfg(#when)]
            if const { #small } {
                #run_code;
                break 'parse;
            }
            #drive?;
        });
    }
    let drive = table::drive(emitter, stacks, actions, Some(code!(compiled)));
    code!(loop {
        let mut compiled = &__grammar::CompiledStates::NONE;
        #[cfg(#when)]
        if const { #small } {
            let __grammar::Progress::HandedOver = #run_code else { break };
            compiled = &__GRAMMAR_COMPILED;
        }
        let __grammar::Progress::HandedOver = #drive? else { break };
    })
}
