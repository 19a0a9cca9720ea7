//! `name.attribute`. For each piece of code, the binding is made a struct of the attributes that it
//! reads. So the code stands as it is written, and rustc's errors speak of `name.attribute`.

use super::emitter::Emitter;
use super::syntax::numbered;
use grammar_core::Loc;
use grammar_syntax::scheme::Attribute;
use proc_macro2::TokenStream;
use quote::{ToTokens, quote_spanned};
use std::collections::BTreeMap;

impl Emitter<'_> {
    /// A `let` for each binding that has members among `attributes`, which are in their own variables.
    pub fn gather_members(&self, attributes: &[Attribute]) -> TokenStream {
        let mut bindings = BTreeMap::<Loc, Vec<&Attribute>>::new();
        for attribute in attributes.iter().filter(|attribute| attribute.member.is_some()) {
            bindings.entry(attribute.name.loc).or_default().push(attribute);
        }
        let value = |member: &Attribute| self.variable(member).into_token_stream();
        bindings.values().map(|members| self.bind_members(members, &value)).collect()
    }

    /// The `let` for one binding, given an expression for each of its members.
    pub fn bind_members(
        &self,
        members: &[&Attribute],
        value: &dyn Fn(&Attribute) -> TokenStream,
    ) -> TokenStream {
        let name = self.name(&members[0].name);
        let mutable = members[0].mutable.then(|| quote_spanned!(name.span()=> mut));
        let fields: Vec<_> =
            members.iter().flat_map(|it| &it.member).map(|it| self.name(it)).collect();
        let types: Vec<_> = (0..fields.len()).map(|index| numbered("T", index)).collect();
        let values = members.iter().map(|member| value(member));
        code! {
            #[allow(unused_mut)]
            let #mutable #name = {
                #[allow(dead_code)]
                struct Attributes<#(#types),*> { #(#fields: #types),* }
                Attributes { #(#fields: #values),* }
            };
        }
    }

    /// An attribute as user code reads it, which errors show at `loc`.
    pub fn as_written(&self, attribute: &Attribute, loc: Loc) -> TokenStream {
        let Some(member) = &attribute.member else {
            return self.shown_at(&self.variable(attribute), loc).into_token_stream();
        };
        let (binding, mut member) =
            (self.shown_at(&self.name(&attribute.name), loc), self.name(member));
        member.set_span(binding.span().located_at(self.source.last_span(loc)));
        code!(#binding.#member)
    }
}
