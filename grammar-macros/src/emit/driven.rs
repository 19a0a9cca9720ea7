//! Back ends in which the runtime drives, and generated code only handles values: the table-driven
//! parser, and the walk over a derivation.

use super::actions::allow_signature;
use super::emitter::Emitter;
use super::methods::Start;
use super::stacks::{Place, Stacks};
use super::syntax::{local, number};
use super::tables;
use grammar_core::{NonterminalId, TerminalId};
use grammar_syntax::layout::{Alternative, SlotKind};
use grammar_syntax::plan::{Parser, Stacked};
use grammar_syntax::types::TypeId;
use proc_macro2::{Ident, Literal, TokenStream};

/// rustc's time, and a debug frame's size, grow faster than a function does.
const HOOKS_PER_FUNCTION: usize = 48;

/// The hooks that do anything, by number.
type Hooks = Vec<(usize, TokenStream)>;

fn hook(
    emitter: &mut Emitter<'_>,
    stacks: &Stacks<'_>,
    rule: NonterminalId,
    alternative: &Alternative,
    slot: usize,
    position: &dyn Fn(usize) -> usize,
) -> TokenStream {
    let boundary = &|index| {
        let position = number(position(index));
        code!(run.boundary(#position))
    };
    let place = Place { rule, alternative, slot, in_hand: &[], boundary };
    match alternative.slots.get(slot).map(|slot| &slot.kind) {
        Some(SlotKind::Symbol(..)) => TokenStream::new(),
        Some(SlotKind::Marker(_, marker)) => stacks.marker(emitter, &place, marker),
        None => stacks.finish(emitter, &place, true).0,
    }
}

/// The table-driven parser. Its hooks are numbered as the machine's reductions.
pub fn pushdown<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    stacked: &'a Stacked,
) -> (TokenStream, Start<'a>) {
    let stacks = Stacks::new(emitter, &parser.scheme, stacked);
    let mut hooks = Hooks::new();
    let mut has_hook = Vec::new();
    for (id, origin) in parser.bnf.origins.iter().enumerate() {
        let alternative = &stacked.layout.rules[origin.rule.index()][origin.alternative];
        let slot = origin.marker.unwrap_or(alternative.slots.len());
        let code = hook(emitter, &stacks, origin.rule, alternative, slot, &|index| {
            slot - alternative.slot_at(index, slot)
        });
        has_hook.push(u8::from(!code.is_empty()));
        hooks.extend((!code.is_empty()).then_some((id, code)));
    }
    let (has_hook, links, spans) = (
        Literal::byte_string(&has_hook),
        tables::links(&stacked.links),
        stacked.layout.uses_boundaries(),
    );
    let items = code! {
        const __GRAMMAR_HOOKS: &[::core::primitive::u8] = #has_hook;
        const __GRAMMAR_LINKS: __grammar::Links = #links;
    };
    let (value, error) = (emitter.value_type(), emitter.error_type());
    let drive = drive(
        emitter,
        &stacks,
        "drive",
        &code!(impl __grammar::Driver<Value = #value, Error = #error>),
        hooks,
    );
    let driver = code!(&mut __grammar::Pushdown::<_, _, #spans>::new(run, &__GRAMMAR_LANGUAGE, entry, __GRAMMAR_HOOKS, __GRAMMAR_LINKS));
    let run = emitter.run_type();
    (items, start(emitter, stacks, &drive, &run, &driver))
}

/// The walk over a derivation, in the format of the runtime's `Walk`.
pub fn walk<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    stacked: &'a Stacked,
    purpose: &str,
) -> (TokenStream, Start<'a>) {
    let stacks = Stacks::new(emitter, &parser.scheme, stacked);
    let (mut hooks, mut starts, mut steps) = (Hooks::new(), Vec::new(), Vec::new());
    for (rule, alternative) in stacked.layout.alternatives() {
        starts.push(steps.len());
        for slot in 0..=alternative.slots.len() {
            let code = hook(emitter, &stacks, rule, alternative, slot, &|index| index);
            let step = match alternative.slots.get(slot).map(|slot| &slot.kind) {
                None => 0,
                Some(SlotKind::Marker(..)) => 1,
                Some(SlotKind::Symbol(_, index, _)) => 2 + index,
            };
            steps.push(2 * step + usize::from(!code.is_empty()));
            hooks.extend((!code.is_empty()).then_some((steps.len() - 1, code)));
        }
    }
    let (first_entry, links) = (steps.len(), tables::links(&stacked.links));
    let (program, name) = (
        tables::words(&[vec![starts.len()], starts, steps].concat()),
        local(&format!("__GRAMMAR_{}", purpose.to_uppercase())),
    );
    let items =
        code!(const #name: (&[::core::primitive::u8], __grammar::Links) = (#program, #links););
    let (value, error) = (emitter.value_type(), emitter.error_type());
    let walk = code!(__grammar::Walk<'_, impl __grammar::Supply<Value = #value>, #error>);
    let (drive, first_entry) =
        (drive(emitter, &stacks, purpose, &walk, hooks), number(first_entry));
    (
        items,
        start(
            emitter,
            stacks,
            &drive,
            &walk,
            &code!(run.start(#name.0, #name.1, #first_entry + entry)),
        ),
    )
}

/// Writes the method that all entry points share. It makes a `driver` from `run` and `entry`.
fn start<'a>(
    emitter: &mut Emitter<'_>,
    stacks: Stacks<'a>,
    drive: &Ident,
    run: &TokenStream,
    driver: &TokenStream,
) -> Start<'a> {
    let (name, allow, lifetimes, tuple) = (
        local(&format!("{drive}_from")),
        allow_signature(),
        emitter.lifetimes(),
        stacks.tuple_type(emitter),
    );
    let (empty, outlives) = (stacks.empty_tuple(), &emitter.outlives);
    emitter.methods.extend(code! {
        #allow
        fn #name<#lifetimes>(
            &mut self,
            run: &mut #run,
            entry: ::core::primitive::usize,
            inherit: impl ::core::ops::FnOnce(&mut #tuple),
        ) -> ::core::option::Option<#tuple> #outlives {
            let mut stacks = #empty;
            inherit(&mut stacks);
            self.#drive(#driver, &mut stacks)?;
            ::core::option::Option::Some(stacks)
        }
    });
    Box::new(move |entry, arguments| {
        let (rule, entry) = (stacks.scheme.starts[entry], number(entry));
        let pushes = stacks.scheme[rule]
            .params
            .iter()
            .zip(arguments)
            .map(|(param, argument)| stacks.push(param.ty, argument));
        stacks.result(&code!(self.#name(run, #entry, |stacks| { #(#pushes)* })), rule)
    })
}

/// Writes the loop that serves a driver's events, and gives its name.
fn drive(
    emitter: &mut Emitter<'_>,
    stacks: &Stacks<'_>,
    purpose: &str,
    driver: &TokenStream,
    hooks: Hooks,
) -> Ident {
    let (name, lifetimes, allow, tuple) = (
        emitter.private_name(purpose),
        emitter.lifetimes(),
        allow_signature(),
        stacks.tuple_type(emitter),
    );
    let outlives = emitter.outlives.clone();
    let signature = |name: &Ident, extra: TokenStream| code!(#allow fn #name<#lifetimes>(&mut self, run: &mut #driver, stacks: &mut #tuple, #extra) -> ::core::option::Option<()> #outlives);
    let mut dispatch = TokenStream::new();
    for (index, chunk) in hooks.chunks(HOOKS_PER_FUNCTION).enumerate() {
        let part = emitter.private_name(&format!("{purpose}{index}"));
        let (numbers, bodies): (Vec<_>, Vec<_>) =
            chunk.iter().map(|(id, body)| (number(*id), body)).unzip();
        let (head, first, last) = (
            signature(&part, code!(hook: ::core::primitive::u32)),
            numbers.first(),
            numbers.last(),
        );
        emitter.methods.extend(code! {
            #[inline]
            #head {
                match hook { #(#numbers => { #bodies })* _ => {} }
                ::core::option::Option::Some(())
            }
        });
        dispatch.extend(
            code!(__grammar::Event::Hook(hook @ #first..=#last) => self.#part(run, stacks, hook)?,),
        );
    }
    for (index, info) in emitter.analysis.vocabulary.tokens.iter().enumerate() {
        let value = (stacks.stacked.layout.is_read[index] && info.value != TypeId::UNIT)
            .then(|| local("value"));
        if value.is_some() || info.conversion.is_some() {
            let consume = emitter.consume(
                TerminalId::new(index),
                &local("self"),
                &code!(run),
                value.as_ref(),
            );
            let (kind, push) = (number(index), value.map(|value| stacks.push(info.value, &value)));
            dispatch.extend(code!(__grammar::Event::Token(#kind) => { #consume #push }));
        }
    }
    let (head, scanner, checks) =
        (signature(&name, TokenStream::new()), emitter.any_scanner(), stacks.copy_checks(emitter));
    emitter.methods.extend(code! {
        #head {
            #checks
            loop {
                match __grammar::Driver::next(run)? {
                    #dispatch
                    __grammar::Event::Token(_) => run.pass(#scanner)?,
                    _ => return ::core::option::Option::Some(()),
                }
            }
        }
    });
    name
}
