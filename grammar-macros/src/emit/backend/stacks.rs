//! Semantic actions that keep their values on the heap, one stack for each type.

use crate::emit::emitter::Emitter;
use crate::emit::syntax::{local, number, numbered};
use grammar_core::machine::StateId;
use grammar_core::tables::inherited::{Caller, InheritedId, InheritedLookup, Link};
use grammar_core::{NonterminalId, TerminalId};
use grammar_syntax::plan::StackLayout;
use grammar_syntax::scheme::{Op, OpKind, Passing, Scheme, Use, Var};
use grammar_syntax::storage::{
    Alternative, CallersAttribute, InheritedLink, SemanticAction, Starts,
};
use grammar_syntax::types::TypeId;
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote_spanned;
use std::collections::{BTreeMap, BTreeSet};

/// The tuple called `stacks`.
pub struct Stacks<'a> {
    pub scheme: &'a Scheme,
    pub storage: &'a StackLayout,
    /// The static that says where inherited attributes are.
    lookup: Ident,
    /// Each type's place in the tuple, and whether its values can be taken from under others.
    types: BTreeMap<TypeId, (usize, bool)>,
    /// The places, after those, of the shelves for what is suspended between visits, by its type.
    shelves: BTreeMap<TypeId, usize>,
}

/// A semantic action, and what its parser knows about it.
pub struct ActionSite<'a> {
    pub rule: NonterminalId,
    pub alternative: &'a Alternative,
    /// How many slots lie before it.
    pub slot: usize,
    /// The values of the topmost slots, which have not been pushed.
    pub in_hand: &'a [Option<Ident>],
    /// The expression for the boundary before a symbol.
    pub boundary: &'a dyn Fn(usize) -> TokenStream,
    /// The user's `self`.
    pub receiver: Ident,
}

fn link(link: &InheritedLink) -> Link {
    let caller = |CallersAttribute { entries, param }| Caller {
        entries,
        attribute: InheritedId::new(param),
    };
    Link {
        attribute: InheritedId::new(link.param),
        cells: link.source.cells,
        caller: link.source.caller.map(caller),
        must_stay: link.is_copied,
    }
}

fn variable(var: Var) -> Ident {
    match var {
        Var::Param(index) => numbered("param", index),
        Var::Value(index) => numbered("value", index),
        Var::Boundary(index) => numbered("boundary", index),
        Var::Local(index) => numbered("local", index),
    }
}

/// The type of the value that a computation suspends or resumes.
fn shelved_type(op: &Op, alternative: &Alternative) -> Option<TypeId> {
    match op.kind {
        OpKind::Suspend => Some(alternative.type_of(op.inputs[0].var)),
        OpKind::Resume => Some(alternative.type_of(op.outputs[0])),
        _ => None,
    }
}

impl<'a> Stacks<'a> {
    /// A grammar may have two sets of stacks, which `purpose` tells apart.
    pub fn new(
        emitter: &Emitter<'_>,
        scheme: &'a Scheme,
        storage: &'a StackLayout,
        purpose: &str,
    ) -> Self {
        let mut has_holes: BTreeMap<TypeId, bool> = BTreeMap::new();
        let tokens = emitter
            .analysis
            .vocabulary
            .tokens
            .iter()
            .zip(&storage.layout.is_read)
            .filter(|token| *token.1);
        let values =
            scheme.rules.iter().map(|rule| rule.result).chain(tokens.map(|token| token.0.value));
        has_holes.extend(values.filter(|&ty| ty != TypeId::UNIT).map(|ty| (ty, false)));
        has_holes.extend(
            scheme.rules.iter().flat_map(|rule| &rule.params).map(|param| (param.ty, true)),
        );
        for (_, alternative) in storage.layout.alternatives() {
            for (_, marker) in
                alternative.semantic_actions().filter(|&(slot, _)| slot < alternative.slots.len())
            {
                marker.outputs.iter().for_each(|&output| {
                    _ = has_holes.entry(alternative.type_of(output)).or_default()
                });
                let stored =
                    marker.inputs.iter().filter(|input| !matches!(input.var, Var::Boundary(_)));
                has_holes.extend(stored.map(|input| (alternative.type_of(input.var), true)));
            }
        }
        let mut suspended = BTreeSet::new();
        for (_, alternative) in storage.layout.alternatives() {
            let ops = alternative.finish.ops.iter();
            suspended.extend(ops.filter_map(|op| shelved_type(op, alternative)));
        }
        let shelves = suspended.into_iter().zip(has_holes.len()..).collect();
        let types = has_holes
            .into_iter()
            .enumerate()
            .map(|(index, (ty, has_holes))| (ty, (index, has_holes)))
            .collect();
        let lookup = local(&format!("__GRAMMAR_{}_LOOKUP", purpose.to_uppercase()));
        Self { scheme, storage, lookup, types, shelves }
    }

    /// Whether any rule has inherited attributes.
    pub fn inherits(&self) -> bool {
        !self.storage.lookup.states.is_empty()
    }

    /// Writes the static that says where they are. If states were split, `origins` has that of each.
    pub fn write_lookup(&self, emitter: &mut Emitter<'_>, origins: Option<&[StateId]>) {
        if !self.inherits() {
            return;
        }
        let states = &self.storage.lookup.states;
        let row = |state: usize| states[state].iter().map(link).collect();
        let rows: Vec<Vec<Link>> = match origins {
            Some(origins) => origins.iter().map(|origin| row(origin.index())).collect(),
            None => (0..states.len()).map(row).collect(),
        };
        let (name, bytes) = (&self.lookup, Literal::byte_string(&InheritedLookup::pack(&rows)));
        emitter.items.extend(code! {
            static #name: __grammar::InheritedLookup<'static> = __grammar::InheritedLookup::new(#bytes);
        });
    }

    /// Whether a token's value is kept for some action.
    pub fn has_value(&self, emitter: &Emitter<'_>, token: TerminalId) -> bool {
        self.storage.layout.is_read[token.index()]
            && emitter.analysis.vocabulary[token].value != TypeId::UNIT
    }

    /// A constant expression for whether no value is large.
    pub fn have_small_values(&self, emitter: &Emitter<'_>) -> TokenStream {
        let types = self.types.keys().map(|&ty| emitter.ty(ty));
        code!(true #(&& __grammar::ValueStack::<#types>::HAS_SMALL_VALUES)*)
    }

    pub fn tuple_type(&self, emitter: &Emitter<'_>) -> TokenStream {
        let stacks = self.types.iter().map(|(&ty, &(_, has_holes))| (ty, has_holes));
        let cells =
            stacks.chain(self.shelves.keys().map(|&ty| (ty, true))).map(|(ty, has_holes)| {
                let ty = emitter.ty(ty);
                if has_holes { code!(::core::option::Option<#ty>) } else { ty }
            });
        code!((#(__grammar::ValueStack<#cells>,)*))
    }

    pub fn empty_tuple(&self) -> TokenStream {
        let stacks =
            (0..self.types.len() + self.shelves.len()).map(|_| code!(__grammar::ValueStack::NEW));
        code!((#(#stacks,)*))
    }

    fn stack(&self, ty: TypeId) -> (TokenStream, bool) {
        let (index, has_holes) = self.types[&ty];
        let index = number(index);
        (code!(stacks.#index), has_holes)
    }

    pub fn push(&self, ty: TypeId, value: &Ident) -> TokenStream {
        match self.stack(ty) {
            (stack, true) => code!(#stack.push(__GrammarSome(#value));),
            (stack, false) => code!(#stack.push(#value);),
        }
    }

    /// An expression for the top value, which it removes.
    pub fn pop(&self, ty: TypeId) -> TokenStream {
        match self.stack(ty) {
            (stack, true) => code!(#stack.pop()??),
            (stack, false) => code!(#stack.pop()?),
        }
    }

    /// An `Option` of the value of the entry point `rule`, from an `Option` of the final stacks.
    pub fn result(&self, stacks: &TokenStream, rule: NonterminalId) -> TokenStream {
        let ty = self.scheme[rule].result;
        let Some(&(index, has_holes)) = self.types.get(&ty).filter(|_| ty != TypeId::UNIT) else {
            return code!(#stacks.map(|_| ()));
        };
        let (index, unwrap) = (number(index), has_holes.then(|| code!(?)));
        code!(#stacks?.#index.pop() #unwrap)
    }

    /// Has rustc check, at the user's own names, that what is passed on and then used again is `Copy`,
    /// and what is passed many times `Clone`.
    pub fn copy_checks(&self, emitter: &Emitter<'_>) -> TokenStream {
        let mut checks = TokenStream::new();
        for (_, alternative) in self.storage.layout.alternatives() {
            for argument in
                (0..alternative.slots.len()).flat_map(|slot| alternative.arguments(slot))
            {
                let Use { var, loc, next } = argument.value;
                let ty = emitter.ty(alternative.type_of(var));
                checks.extend(match (argument.passing, next, &argument.attribute) {
                    (Passing::Share | Passing::Locate, ..) | (Passing::Pass, None, _) => continue,
                    (Passing::Pass, Some(next), Some(attribute)) => {
                        let name = emitter.variable(attribute);
                        let items = emitter.gather_members(std::slice::from_ref(attribute));
                        let uses = [loc, next].map(|loc| emitter.as_written(attribute, loc));
                        code!(let _ = |#name: #ty| { #items (#(#uses),*) };)
                    }
                    _ => quote_spanned!(emitter.source.ours_at(loc)=> let _ = |value: #ty| __grammar::pass_again(&value);),
                });
            }
        }
        checks
    }

    /// Runs a marker. What it defines is pushed.
    pub fn marker(
        &self,
        emitter: &mut Emitter<'_>,
        site: &ActionSite<'_>,
        action: &SemanticAction,
    ) -> TokenStream {
        let mut code = self.compute(emitter, site, action, false);
        code.extend(
            action
                .outputs
                .iter()
                .map(|&output| self.push(site.alternative.type_of(output), &variable(output))),
        );
        code
    }

    /// Finishes a production. If it has a value, that is either the variable given, or with
    /// `onto_stack` on top of its stack.
    pub fn finish(
        &self,
        emitter: &mut Emitter<'_>,
        site: &ActionSite<'_>,
        onto_stack: bool,
    ) -> (TokenStream, Option<Ident>) {
        let (alternative, action) = (site.alternative, &site.alternative.finish);
        let (result, on_stacks) = (action.outputs.first().copied(), site.slot - site.in_hand.len());
        // A list grows where it lies, and a value that is handed on stays where it is.
        let grown = action.ops.last().filter(|op| {
            op.kind == OpKind::Push
                && result == Some(op.outputs[0])
                && op.inputs[0].var == Var::Value(0)
        });
        let stays = grown.map(|op| op.inputs[0].var).or(result).filter(|&var| {
            let is_used = action
                .ops
                .iter()
                .flat_map(|op| &op.inputs)
                .filter(|input| input.var == var)
                .count()
                > usize::from(grown.is_some());
            let is_lowest =
                alternative.stack(alternative.type_of(var), on_stacks).last() == Some(var);
            onto_stack && is_lowest && !is_used && !self.stack(alternative.type_of(var)).1
        });
        let mut code = TokenStream::new();
        for (slot, held) in alternative.slots.iter().enumerate().rev() {
            for &cell in held.cells.iter().rev().filter(|&&cell| Some(cell) != stays) {
                let (name, ty) = (variable(cell), alternative.type_of(cell));
                code.extend(
                    match slot.checked_sub(on_stacks).and_then(|index| site.in_hand[index].as_ref())
                    {
                        Some(value) => code!(let mut #name = #value;),
                        None if action.inputs.iter().any(|input| input.var == cell) => {
                            let value = self.pop(ty);
                            code!(let mut #name = #value;)
                        }
                        None => {
                            let stack = self.stack(ty).0;
                            code!(#stack.pop();)
                        }
                    },
                );
            }
        }
        if let (Some(push), Some(list)) = (grown, stays) {
            let rest = SemanticAction {
                ops: action.ops[..action.ops.len() - 1].to_vec(),
                ..action.clone()
            };
            let (computed, stack, element) = (
                self.compute(emitter, site, &rest, true),
                self.stack(alternative.type_of(list)).0,
                variable(push.inputs[1].var),
            );
            return (code!(#code #computed #stack.at(0)?.push(#element);), None);
        }
        code.extend(self.compute(emitter, site, action, true));
        match result.filter(|_| stays.is_none()) {
            Some(result) if onto_stack => (
                [code, self.push(alternative.type_of(result), &variable(result))]
                    .into_iter()
                    .collect(),
                None,
            ),
            result => (code, result.map(variable)),
        }
    }

    /// Takes an action's inputs from their cells, runs it, and puts back what is still needed. After
    /// `has_popped`, only inherited attributes are left in cells.
    fn compute(
        &self,
        emitter: &mut Emitter<'_>,
        site: &ActionSite<'_>,
        action: &SemanticAction,
        has_popped: bool,
    ) -> TokenStream {
        let (mut code, mut put_back) = (TokenStream::new(), TokenStream::new());
        for input in &action.inputs {
            let (fetch, restore) = match input.var {
                var if self.is_located(site, var) => continue,
                Var::Param(index) => self.inherited(site, input, index, has_popped),
                Var::Boundary(_) => continue,
                _ if has_popped => continue,
                var => {
                    let (name, stack) =
                        (variable(var), self.stack(site.alternative.type_of(var)).0);
                    let offset =
                        number(site.alternative.offset_of(var, site.slot).unwrap_or_default());
                    (
                        code!(let mut #name = #stack.at(#offset)?.take()?;),
                        code!(*#stack.at(#offset)? = __GrammarSome(#name);),
                    )
                }
            };
            code.extend(fetch);
            put_back.extend(input.next.map(|_| restore));
        }
        for op in &action.ops {
            let operand = |input: &Use| match input.var {
                Var::Boundary(index) => (site.boundary)(index),
                Var::Param(index) if self.is_located(site, input.var) => {
                    let question = self.question(site, index);
                    code!(states.start_of_caller(#question))
                }
                var => {
                    quote::ToTokens::into_token_stream(emitter.shown_at(&variable(var), input.loc))
                }
            };
            let shelf = shelved_type(op, site.alternative).map(|ty| number(self.shelves[&ty]));
            let shelf = shelf.map(|index| code!(&mut stacks.#index));
            let (inputs, outputs): (Vec<_>, Vec<_>) = (
                op.inputs.iter().map(operand).chain(shelf).collect(),
                op.outputs.iter().copied().map(variable).collect(),
            );
            code.extend(emitter.op(op, site.alternative, &site.receiver, &inputs, &outputs));
        }
        code!(#code #put_back)
    }

    /// Whether `var` is a start that is read from the stack of states, when an action has failed.
    fn is_located(&self, site: &ActionSite<'_>, var: Var) -> bool {
        site.alternative.type_of(var) == TypeId::START
            && self.storage.layout.starts == Starts::Located
    }

    /// The arguments with which the stack of states is asked for an inherited attribute.
    fn question(&self, site: &ActionSite<'_>, index: usize) -> TokenStream {
        let (name, lookup) = (&self.lookup, &self.storage.lookup);
        let entries = number(site.slot + lookup.gap);
        let param = number(lookup.first_param[site.rule.index()] + index);
        code!(&#name, #entries, #param)
    }

    fn inherited(
        &self,
        site: &ActionSite<'_>,
        input: &Use,
        index: usize,
        has_popped: bool,
    ) -> (TokenStream, TokenStream) {
        let (name, link, ty) =
            (variable(input.var), numbered("link", index), site.alternative.type_of(input.var));
        let own =
            number(if has_popped { 0 } else { site.alternative.stack(ty, site.slot).count() });
        let (stack, question) = (self.stack(ty).0, self.question(site, index));
        let cell = code!(#stack.at(#link.cells + #own)?);
        let mut value = code!(#cell.take());
        if self.storage.layout.copied[site.rule.index()][index] {
            let copy = code!({
                use __grammar::{Cloned as _, NotCloned as _};
                __grammar::Original(#cell.as_ref()?).again()
            });
            value = code!(if #link.must_stay { #copy } else { #value });
        }
        let fetch = code!(let #link = states.locate(#question)?; let mut #name = (#value)?;);
        (fetch, code!(if !#link.must_stay { *#cell = __GrammarSome(#name); }))
    }
}
