//! Computations: our own, written in place, and the user's, each written once as a method.

use super::emitter::Emitter;
use super::faults::Fallibility;
use super::syntax::{local, number, numbered};
use crate::source::Source;
use grammar_core::Loc;
use grammar_core::tables::productions::{self, Occurrence, Owner};
use grammar_syntax::rust::Token;
use grammar_syntax::scheme::{Action, ActionId, Attribute, Op, OpKind, Output};
use grammar_syntax::storage::Alternative;
use grammar_syntax::types::Type;
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

/// Lints about signatures that are ours, though the names and types in them are the user's.
pub fn allow_signature() -> TokenStream {
    code! {
        #[allow(
            dead_code, unused_braces, unused_lifetimes, single_use_lifetimes,
            unknown_lints, mismatched_lifetime_syntaxes,
            clippy::boxed_local, clippy::diverging_sub_expression,
            clippy::needless_pass_by_value, clippy::ptr_arg,
            clippy::too_many_arguments, clippy::trivially_copy_pass_by_ref, clippy::type_complexity,
            clippy::unnecessary_wraps, clippy::unused_self, clippy::extra_unused_lifetimes
        )]
    }
}

impl Emitter<'_> {
    /// Statements that compute `outputs`. Each input is a place that can be assigned to, or for a
    /// boundary an expression. The shelf of a suspended value comes last. `receiver` is `self`.
    pub fn op(
        &mut self,
        op: &Op,
        alternative: &Alternative,
        receiver: &Ident,
        inputs: &[TokenStream],
        outputs: &[Ident],
    ) -> TokenStream {
        let span = self.source.ours_at(op.loc);
        let first = inputs.first();
        let value = match op.kind {
            OpKind::Action(id) => return self.call_action(id, op, receiver, inputs, outputs),
            OpKind::Unpack => return quote_spanned!(span=> let (#(mut #outputs,)*) = #first;),
            OpKind::Push => {
                let (list, element) = (&outputs[0], &inputs[1]);
                return code!(let mut #list = #first; #list.push(#element););
            }
            OpKind::Prepend => {
                let (list, element) = (&outputs[0], &inputs[1]);
                return code!(let mut #list = #first; #list.insert(0, #element););
            }
            OpKind::Note(site) => {
                let Occurrence { owner, attribute } = site.into();
                let owner = match owner {
                    Owner::This => code!(This),
                    Owner::Child(index) => with_index("Child", index),
                    Owner::Group(index) => with_index("Group", index),
                };
                let attribute = match attribute {
                    productions::Attribute::Inherited(index) => with_index("Inherited", index),
                    productions::Attribute::Named(index) => with_index("Named", index),
                    productions::Attribute::Synthesized => code!(Synthesized),
                };
                let site = code!(__grammar::Owner::#owner, __grammar::Attribute::#attribute);
                return quote_spanned!(span=> run.note(#site, &#first););
            }
            OpKind::Suspend => return code!(run.suspend(#(#inputs),*);),
            OpKind::Resume => code!(run.resume(#first)?),
            OpKind::Move => code!(#first),
            OpKind::Clone => quote_spanned!(span=> __grammar::pass_again(&#first)),
            OpKind::TryCopy => code!({
                use __grammar::{Copied as _, NotCopied as _};
                __grammar::Original(&#first).copied()
            }),
            OpKind::UnwrapOr => code!(::core::option::Option::unwrap_or(#(#inputs),*)),
            OpKind::Text(token) => {
                let text = self.analysis.vocabulary[token].fixed_text.as_deref();
                match self.analysis.interface.header.options.bytes {
                    true => code!(::core::primitive::str::as_bytes(#text)),
                    false => code!(#text),
                }
            }
            OpKind::Span => span_between(inputs),
            OpKind::Some => code!(::core::option::Option::Some(#first)),
            OpKind::None => code!(::core::option::Option::None),
            OpKind::Unit => code!(()),
            OpKind::Gather(_) if inputs.len() == 1 => code!(#first),
            OpKind::Gather(_) => quote_spanned!(span=> (#(#inputs,)*)),
            OpKind::NewList => code!(__grammar::Vec::new()),
        };
        let ty =
            if let OpKind::Gather(ty) = op.kind { ty } else { alternative.type_of(op.outputs[0]) };
        let (output, ty) = (&outputs[0], self.ty(ty));
        code!(let mut #output: #ty = #value;)
    }

    fn call_action(
        &mut self,
        id: ActionId,
        op: &Op,
        receiver: &Ident,
        inputs: &[TokenStream],
        outputs: &[Ident],
    ) -> TokenStream {
        let action = &self.analysis.actions[id.index()];
        if action.tokens.is_empty() {
            return TokenStream::new();
        }
        let (arguments, site) = inputs.split_at(action.inputs.len());
        let kept: Vec<Option<Loc>> =
            op.inputs[..arguments.len()].iter().map(|input| input.next).collect();
        let method = self.action_method(id, &kept);
        let faults = fallibility(action).argument();
        let passed = arguments.iter().chain(&faults);
        let call = checked(action, code!(#receiver.#method(#(#passed),*)), site);
        let places: Vec<_> = arguments
            .iter()
            .zip(&kept)
            .filter(|(_, next)| next.is_some())
            .map(|(place, _)| place)
            .collect();
        let pattern = output_pattern(action, outputs);
        if places.is_empty() {
            return code!(let #pattern = #call;);
        }
        let returned: Vec<_> = (0..places.len()).map(|index| numbered("kept", index)).collect();
        code!(let (#pattern, #(#returned),*) = #call; #(#places = #returned;)*)
    }

    /// The method for an action that hands back each input with a later use. If the action has
    /// moved it, rustc's error shows at that use.
    pub fn action_method(&mut self, id: ActionId, kept: &[Option<Loc>]) -> Ident {
        let key = (id, kept.iter().map(Option::is_some).collect::<Vec<_>>());
        if let Some(known) = self.action_methods.get(&key) {
            return known.clone();
        }
        let action = &self.analysis.actions[id.index()];
        let name = self.private_name(&format!("action{}", self.action_methods.len()));
        self.action_methods.insert(key, name.clone());
        let inferred = std::mem::replace(&mut self.infers_borrows, false);
        let (mut statement, mut ty) = self.action_statement(id);
        let mut value = code!(output);
        let kept: Vec<_> = action
            .inputs
            .iter()
            .zip(kept)
            .filter_map(|(input, next)| Some((input, (*next)?)))
            .collect();
        if !kept.is_empty() {
            // A `return` must give the action's value, and not all that the method hands back.
            if action.may_return_ok {
                let attempt = self.attempt(&statement);
                statement = code!(let output = #attempt?;);
            }
            let names = kept.iter().map(|(input, next)| self.as_written(input, *next));
            let types = kept.iter().map(|(input, _)| self.ty(input.ty));
            (value, ty) = (code!((output, #(#names),*)), code!((#ty, #(#types),*)));
        }
        let items = self.gather_members(&action.inputs);
        let parameters: Vec<_> = action.inputs.iter().map(|input| self.parameter(input)).collect();
        let shares_variables = action.inputs.iter().any(|input| input.mutable)
            || matches!(action.output, Output::Lets(_));
        let allow = shares_variables.then(|| code!(#[allow(unused_mut)]));
        let signature = Signature {
            name: &name,
            receiver: self.receiver(),
            parameters,
            fallibility: fallibility(action),
        };
        let method = self.user_method(&signature, &code!(#items #statement), &value, &ty);
        let lint_levels = self.user(&action.lint_levels);
        self.methods.extend(code!(#allow #lint_levels #method));
        self.infers_borrows = inferred;
        name
    }

    /// A method that runs the user's code in `statement`, then gives `value`, of type `ty`.
    pub fn user_method(
        &self,
        signature: &Signature<'_>,
        statement: &TokenStream,
        value: &TokenStream,
        ty: &TokenStream,
    ) -> TokenStream {
        let Signature { name, receiver, parameters, fallibility } = signature;
        let (allow, lifetimes, error) = (allow_signature(), self.lifetimes(), self.error_type());
        let outlives = &self.outlives;
        let (faults, before_code) = (fallibility.parameter(&error), fallibility.before_code());
        let parameters = parameters.iter().chain(&faults);
        let (value, ty) = match *fallibility != Fallibility::Never {
            true => (
                code!(::core::result::Result::Ok(#value)),
                code!(::core::result::Result<#ty, #error>),
            ),
            false => (value.clone(), ty.clone()),
        };
        code! {
            #[inline]
            #allow
            fn #name<#lifetimes>(&mut #receiver, #(#parameters),*) -> #ty #outlives {
                #before_code
                #statement
                #[allow(unreachable_code)]
                return #value;
            }
        }
    }

    /// `let output: T = expression;`. If the expression is cut short, the error shows at its end.
    pub fn let_output(
        &self,
        ty: &TokenStream,
        expression: &TokenStream,
        written: &[Token],
    ) -> TokenStream {
        let loc = written.last().map_or(Source::CALL, |last| last.loc);
        let end = quote_spanned!(self.source.last_span(loc)=> ;);
        // rustc reads `x.` as `x`, whose type is not worth a second error.
        if matches!(written, [.., before, last] if last.is('.') && !before.is('.')) {
            return code!(let _ = #expression #end let output: #ty = ::core::option::Option::None.unwrap(););
        }
        code!(let output: #ty = #expression #end)
    }

    /// A statement that runs an action and binds `output`, and the type of that.
    fn action_statement(&mut self, id: ActionId) -> (TokenStream, TokenStream) {
        self.is_written[id.index()] = true;
        let action = &self.analysis.actions[id.index()];
        let user = self.user_in_rule(&action.tokens, &action.substitutions);
        let (expression, ty) = match &action.output {
            Output::Value(ty) => (user, self.ty(*ty)),
            Output::Lets(lets) => {
                let last = action.tokens.last().filter(|last| !last.is(';'));
                let end = last.map(|last| quote_spanned!(self.source.ours_at(last.loc)=> ;));
                let (names, types) = (
                    lets.iter().map(|bound| self.handed_out(bound)),
                    lets.iter().map(|bound| self.ty(bound.ty)),
                );
                (
                    code!({ #user #end #[allow(unreachable_code)] (#(#names,)*) }),
                    code!((#(#types,)*)),
                )
            }
        };
        let written = if let Output::Value(_) = action.output { &action.tokens[..] } else { &[] };
        (self.let_output(&ty, &expression, written), ty)
    }

    /// An expression for a `let` that outlives its action.
    fn handed_out(&self, bound: &Attribute) -> TokenStream {
        let name = self.variable(bound);
        let Type::Guard(ty) = self.analysis.types[bound.ty] else { return code!(#name) };
        let ty = self.ty(ty);
        code!({
            use __grammar::{Kept as _, NotKept as _};
            __grammar::Keeper::<fn(#ty)>::NEW.keep(#name)
        })
    }

    /// An action in place, where its inputs already have the user's names.
    pub fn action_in_place(
        &mut self,
        id: ActionId,
        site: &[TokenStream],
        outputs: &[Ident],
    ) -> TokenStream {
        let action = &self.analysis.actions[id.index()];
        let ((statement, _), output) = (self.action_statement(id), local("output"));
        let (pattern, lint_levels) =
            (output_pattern(action, outputs), self.user(&action.lint_levels));
        let statement = code!(#lint_levels #statement);
        if !action.can_fail {
            return code!(#[allow(unused_mut)] #statement let #pattern = #output;);
        }
        let before_code = fallibility(action).before_code();
        let attempt = self.attempt(&code!(#before_code #[allow(unused_mut)] #statement));
        let value = checked(action, attempt, site);
        code!(let #pattern = #value;)
    }

    /// A `Result` of the `output` that `statement` binds, unless that leaves early.
    fn attempt(&self, statement: &TokenStream) -> TokenStream {
        let error = self.error_type();
        code!(__grammar::attempt::<_, #error>(|| { #statement ::core::result::Result::Ok(output) }))
    }

    /// `mut name: Type`
    pub fn parameter(&self, attribute: &Attribute) -> TokenStream {
        let (name, ty) = (self.variable(attribute), self.ty(attribute.ty));
        let mutable = attribute.mutable.then(|| quote_spanned!(name.span()=> mut));
        code!(#mutable #name: #ty)
    }
}

/// The head of a method that holds user code.
pub struct Signature<'a> {
    pub name: &'a Ident,
    pub receiver: Ident,
    pub parameters: Vec<TokenStream>,
    pub fallibility: Fallibility,
}

fn with_index(variant: &str, index: usize) -> TokenStream {
    let (variant, index) = (local(variant), number(index));
    code!(#variant(#index))
}

fn span_between(boundaries: &[TokenStream]) -> TokenStream {
    code!(__grammar::Boundary::until(#(#boundaries),*))
}

fn fallibility(action: &Action) -> Fallibility {
    Fallibility::of(action.can_fail, &action.tokens)
}

fn checked(action: &Action, result: TokenStream, site: &[TokenStream]) -> TokenStream {
    if !action.can_fail {
        return result;
    }
    let (fallibility, span) = (fallibility(action), span_between(site));
    let before_call = fallibility.before_call();
    let check = fallibility.check(&code!(result), &code!(|run| #span));
    code!({ #before_call let result = #result; #check? })
}

fn output_pattern(action: &Action, outputs: &[Ident]) -> TokenStream {
    match (&action.output, outputs) {
        (Output::Value(_), [value]) => code!(mut #value),
        _ => code!((#(mut #outputs,)*)),
    }
}
