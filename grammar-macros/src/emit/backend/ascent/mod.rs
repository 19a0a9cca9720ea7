//! An LR parser whose busiest states are code, and whose others are left to the table driver.
//!
//! The two parts keep the same stacks, so either can hand the parse over to the other between two
//! steps. The code is one function of a bounded size, whatever the size of the grammar.

mod coder;
mod flow;
mod reduce;
mod select;

use super::stacks::Stacks;
use super::{Start, handlers, table};
use crate::emit::actions::allow_signature;
use crate::emit::emitter::Emitter;
use crate::emit::syntax::number;
use coder::{Coder, Compiled};
use flow::Flow;
use grammar_core::lr::{Shortened, skip_unit_chains};
use grammar_core::machine::Machine;
use grammar_syntax::plan::{Parser, StackLayout};
use proc_macro2::{Ident, TokenStream};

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

    let mut body = table::new_states(&stacks);
    let forced = emitter.analysis.interface.header.options.compiled_states;
    let budget = forced.map_or(select::MAX_STATES, |states| states as usize);
    let flow = Flow::new(&machine, select::compiled_states(&machine, budget));
    if flow.is_empty() {
        let drive = table::drive(emitter, &stacks, &actions, &code!(|_| false));
        body.extend(code!(#drive?;));
    } else {
        let compiled = Coder::new(emitter, parser, &stacks, flow).compile();
        let function = write_function(emitter, &stacks, &compiled);
        body.extend(take_turns(emitter, &stacks, &actions, &function, compiled.hands_over));
    }
    let run = emitter.run_type();
    (handlers::shared_start(emitter, stacks, "parse", &run, &body), machine)
}

/// Writes the method that holds the compiled states, and the function that finds one in it.
fn write_function(emitter: &mut Emitter<'_>, stacks: &Stacks<'_>, compiled: &Compiled) -> Ident {
    let Compiled { body, entries, .. } = compiled;
    let arms = entries.iter().map(|&(state, target)| {
        let (state, target) = (number(state.index()), number(target));
        code!(#state => __GrammarSome(#target),)
    });
    emitter.items.extend(code! {
        #[inline(always)]
        fn __grammar_target(state: ::core::primitive::u32) -> ::core::option::Option<::core::primitive::u16> {
            match state { #(#arms)* _ => __GrammarNone }
        }
    });
    let (name, allow, lifetimes) =
        (emitter.private_name("states"), allow_signature(), emitter.lifetimes());
    let (run, states, tuple) =
        (emitter.run_type(), table::states_type(stacks), stacks.tuple_type(emitter));
    let outlives = &emitter.outlives;
    emitter.methods.extend(code! {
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
                let __GrammarSome(mut target) = __grammar_target(states.top_number()) else { break 'hand_over };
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
    let (small, compiled) =
        (stacks.have_small_values(emitter), code!(self.#function(run, states, stacks)));
    if !hands_over {
        let drive = table::drive(emitter, stacks, actions, &code!(|_| false));
        return code!(if const { #small } { #compiled?; } else { #drive?; });
    }
    let drive = table::drive(
        emitter,
        stacks,
        actions,
        &code!(|state| small && __grammar_target(state).is_some()),
    );
    code! {
        let small = const { #small };
        while (!small || #compiled? == __grammar::Progress::HandedOver)
            && #drive? == __grammar::Progress::HandedOver {}
    }
}
