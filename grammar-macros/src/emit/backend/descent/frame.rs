//! The variables of one rule, as Rust locals.
//!
//! A value starts out under a name of ours, because alternatives that share a prefix may call it
//! differently. It takes the user's name when their code first needs it, and then stays put, so
//! that other attributes can borrow from it.

use crate::emit::emitter::Emitter;
use crate::emit::syntax::local;
use grammar_core::Loc;
use grammar_syntax::scheme::{Attribute, Naming, Use, Var};
use grammar_syntax::storage::Alternative;
use grammar_syntax::types::TypeId;
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;
use std::collections::BTreeMap;

/// A variable, in terms that all the alternatives with one prefix agree on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Key {
    Cell(usize, usize),
    Other(Var),
}

impl Key {
    pub fn of(alternative: &Alternative, var: Var) -> Self {
        alternative.cell_of(var).map_or(Self::Other(var), |(slot, cell)| Self::Cell(slot, cell))
    }
}

#[derive(Clone)]
pub struct Local {
    pub ident: Ident,
    /// Where the user's name for it is bound, if it has that name.
    binding: Option<Loc>,
    is_live: bool,
    /// Whether it is an inherited attribute that later turns of a loop need too.
    is_original: bool,
}

#[derive(Clone, Default)]
pub struct Frame {
    /// Tells this frame's names from those of the frames around it.
    id: usize,
    renamed: usize,
    locals: BTreeMap<Key, Local>,
}

impl Frame {
    pub fn new(id: usize) -> Self {
        Self { id, ..Self::default() }
    }

    pub fn name(&self, what: &str, number: usize) -> Ident {
        local(&format!("{what}{}_{number}", self.id))
    }

    /// A new name for `key`.
    pub fn define(&mut self, key: Key) -> Ident {
        self.renamed += 1;
        let ident = self.name("value", self.renamed);
        self.locals.insert(
            key,
            Local { ident: ident.clone(), binding: None, is_live: true, is_original: false },
        );
        ident
    }

    fn local(&mut self, key: Key) -> &mut Local {
        self.locals.get_mut(&key).expect("a variable is defined before it is used")
    }

    pub fn define_param(&mut self, index: usize, is_original: bool) -> Ident {
        let key = Key::Other(Var::Param(index));
        let ident = self.define(key);
        self.local(key).is_original = is_original;
        ident
    }

    /// Makes a helper's inherited attribute the caller's own local.
    pub fn share(&mut self, index: usize, caller: &Self, key: Key) {
        self.locals.insert(Key::Other(Var::Param(index)), caller.locals[&key].clone());
    }

    /// The local for a use. What it takes to get it there is added to `code`.
    pub fn read(
        &mut self,
        emitter: &Emitter<'_>,
        alternative: &Alternative,
        used: Use,
        name: Option<&Attribute>,
        code: &mut TokenStream,
    ) -> Ident {
        let key = Key::of(alternative, used.var);
        if self.locals[&key].is_original {
            let value =
                copy(emitter, &self.locals[&key].ident, alternative.type_of(used.var), used.loc);
            let (own, ty) = (self.define(key), emitter.ty(alternative.type_of(used.var)));
            code.extend(code!(let mut #own: #ty = #value;));
        }
        if let Some(attribute) =
            name.filter(|attribute| self.locals[&key].binding != Some(attribute.name.loc))
        {
            let (name, old) = (emitter.variable(attribute), self.locals[&key].ident.clone());
            let hygiene = &emitter.analysis.interface.header.hygiene;
            let is_hidden = |(other, local): (&Key, &Local)| {
                let is_alike = |loc| {
                    attribute.naming == Naming::Span || hygiene.is_same(loc, attribute.name.loc)
                };
                (*other != key
                    && local.is_live
                    && local.ident == name
                    && local.binding.is_some_and(is_alike))
                .then_some(*other)
            };
            for hidden in self.locals.iter().filter_map(is_hidden).collect::<Vec<_>>() {
                self.take_name_away(hidden, code);
            }
            let mutable = attribute.mutable.then(|| quote_spanned!(name.span()=> mut));
            code.extend(code!(#[allow(unused_mut)] let #mutable #name = #old;));
            self.locals.insert(
                key,
                Local {
                    ident: name,
                    binding: Some(attribute.name.loc),
                    is_live: true,
                    is_original: false,
                },
            );
        }
        self.local(key).is_live = used.next.is_some();
        emitter.shown_at(&self.locals[&key].ident, used.loc)
    }

    /// Moves a value that has the user's name to a name of ours, which can be assigned to.
    pub fn take_name_away(&mut self, key: Key, code: &mut TokenStream) {
        if let Some(Local { ident: old, binding: Some(_), .. }) = self.locals.get(&key).cloned() {
            let new = self.define(key);
            code.extend(code!(let mut #new = #old;));
        }
    }
}

/// Another of a value that is passed more than once. A reference is reborrowed.
pub fn copy(emitter: &Emitter<'_>, value: &Ident, ty: TypeId, loc: Loc) -> TokenStream {
    let value = emitter.shown_at(value, loc);
    if emitter.analysis.types.is_reference(ty) {
        code!(#value)
    } else {
        quote_spanned!(emitter.source.ours_at(loc)=> __grammar::pass_again(&#value))
    }
}
