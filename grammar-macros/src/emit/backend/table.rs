//! The table-driven parser: the runtime steps through the states, and generated code only handles values.

use super::stacks::Stacks;
use super::{Start, handlers};
use crate::emit::emitter::Emitter;
use crate::emit::syntax::number;
use grammar_syntax::plan::{Parser, StackLayout};
use proc_macro2::TokenStream;

pub fn write<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    storage: &'a StackLayout,
) -> Start<'a> {
    let stacks = Stacks::new(emitter, &parser.scheme, storage, "parse");
    stacks.write_lookup(emitter, None);
    let actions = reduction_actions(emitter, parser, &stacks);
    let (states, drive) = (new_states(emitter, &stacks), drive(emitter, &stacks, &actions, None));
    let run = emitter.run_type();
    handlers::shared_start(emitter, stacks, "parse", &run, &code!(#states #drive?;))
}

/// The body of the handler for each production of the plain grammar.
pub fn reduction_actions(
    emitter: &mut Emitter<'_>,
    parser: &Parser,
    stacks: &Stacks<'_>,
) -> Vec<TokenStream> {
    let mut actions = Vec::new();
    for origin in &parser.bnf.origins {
        let alternative = &stacks.storage.layout.rules[origin.rule.index()][origin.alternative];
        let slot = origin.marker.unwrap_or(alternative.slots.len());
        let boundary = |symbol| stacked_boundary(slot - alternative.slot_at(symbol, slot));
        actions.push(handlers::action(
            emitter,
            stacks,
            (origin.rule, alternative, slot),
            &boundary,
        ));
    }
    actions
}

/// The boundary that lies `depth` entries below the top of `states`.
pub fn stacked_boundary(depth: usize) -> TokenStream {
    let (is_top, depth) = (depth == 0, number(depth));
    if is_top { code!(run.boundary()) } else { code!(states.mark(#depth)) }
}

/// The type of the stack of states.
pub fn states_type(stacks: &Stacks<'_>) -> TokenStream {
    let mark = if stacks.storage.layout.uses_boundaries() {
        code!(__grammar::Boundary)
    } else {
        code!(())
    };
    code!(__grammar::Stack<'static, #mark>)
}

/// Statements that make that stack, and settle the first token.
pub fn new_states(emitter: &Emitter<'_>, stacks: &Stacks<'_>) -> TokenStream {
    let (ty, needs_context) =
        (states_type(stacks), emitter.analysis.vocabulary.layers.needs_context);
    let choose = needs_context.then(|| code!(run.choose_by_stack(&__GRAMMAR_TABLES, states);));
    code!(let states = &mut <#ty>::new(&__GRAMMAR_TABLES, entry, __grammar::Mark::at(run.boundary())); #choose)
}

/// An expression that parses from the tables, up to a state that is among the `compiled`.
pub fn drive(
    emitter: &Emitter<'_>,
    stacks: &Stacks<'_>,
    actions: &[TokenStream],
    compiled: Option<TokenStream>,
) -> TokenStream {
    let compiled = compiled.unwrap_or_else(|| code!(&__grammar::CompiledStates::NONE));
    let handlers = handlers::handlers(emitter, stacks, actions);
    let arguments =
        code!(&__GRAMMAR_TABLES, (&mut *self, &mut *states, &mut *stacks), #compiled, #handlers);
    match &emitter.guards[..] {
        [] => code!(run.drive(#arguments)),
        guards => code!(run.drive_guarded(#arguments, &[#(#guards),*])),
    }
}
