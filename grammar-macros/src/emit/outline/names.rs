//! The grammar's own names, as the fields of structs.
//!
//! A field hides nothing of the user's, its hover reads `Sum: i64`, and in a struct's pattern only
//! its fields are completed. So each use of a name is such a pattern.

use crate::emit::emitter::Emitter;
use crate::emit::syntax::{local, numbered};
use crate::source::Source;
use grammar_syntax::outline::{Symbol, SymbolValue};
use grammar_syntax::{DeclarationId, DeclarationKind};
use proc_macro2::{Ident, TokenStream};
use std::collections::{BTreeMap, BTreeSet};

/// Names that can stand in the same places, and so are fields of one struct.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Namespace {
    Symbols,
    Modes,
    /// Two rules may give their parameters the same name.
    Parameter(DeclarationId),
}

impl Namespace {
    fn name(self) -> Ident {
        match self {
            Self::Symbols => local("__Symbols"),
            Self::Modes => local("__Modes"),
            Self::Parameter(id) => numbered("__Parameter", id.index()),
        }
    }
}

impl Emitter<'_> {
    pub(super) fn outlined_names(&self, symbols: &[Symbol]) -> TokenStream {
        let names = &self.analysis.names;
        // All that is in a file has the span of its path, which a rename must not replace.
        let is_here = |loc| self.source.file(loc).is_none();
        let mut fields = BTreeMap::from([(Namespace::Symbols, TokenStream::new())]);
        let mut declared = BTreeSet::new();
        for symbol in symbols.iter().filter(|symbol| is_here(names[symbol.declaration].loc)) {
            fields
                .entry(self.namespace(symbol.declaration))
                .or_default()
                .extend(self.field(symbol));
            declared.insert(symbol.declaration);
        }
        let generics = self.field_generics(symbols);
        let structs = fields.iter().map(|(namespace, fields)| {
            let name = namespace.name();
            code!(struct #name<#generics> { #fields })
        });
        let references =
            names.references().iter().filter(|it| is_here(it.loc) && !it.name.ends_with('"'));
        let uses = references.filter_map(|reference| {
            let namespace = match reference.target {
                Some(target) => self.namespace(*declared.get(&target)?),
                None => Namespace::Symbols,
            };
            let (owner, field) =
                (namespace.name(), self.source.ident(&reference.name, reference.loc));
            Some(code!(let #owner { #field: _, .. };))
        });
        code! {
            #[allow(warnings)]
            const _: () = {
                #(#structs)*
                fn __grammar() { #(#uses)* let __Symbols { .. }; }
            };
        }
    }

    fn namespace(&self, id: DeclarationId) -> Namespace {
        match self.analysis.names[id].kind {
            DeclarationKind::Mode => Namespace::Modes,
            DeclarationKind::Parameter => Namespace::Parameter(id),
            _ => Namespace::Symbols,
        }
    }

    fn field(&self, symbol: &Symbol) -> TokenStream {
        let declaration = &self.analysis.names[symbol.declaration];
        let name = self.source.ident(&declaration.name, declaration.loc);
        let ty = match &symbol.value {
            SymbolValue::Written(tokens) => self.user(tokens),
            SymbolValue::Implied(ty) => self.ty(*ty),
        };
        let inherited: Vec<_> = symbol.inherited.iter().map(|name| &*name.text).collect();
        let sort = match declaration.kind {
            DeclarationKind::Rule if inherited.is_empty() => "A rule.".into(),
            DeclarationKind::Rule => {
                format!("A rule, used as `{}[{}]`.", declaration.name, inherited.join(", "))
            }
            DeclarationKind::Mode => "A mode of the lexer.".into(),
            DeclarationKind::Precedence => "A level of precedence.".into(),
            DeclarationKind::Parameter => "A parameter of its rule.".into(),
            _ => String::from("A token."),
        };
        let (attributes, sort) = (self.user(&symbol.attributes), format!("\n {sort}"));
        code!(#attributes #[doc = #sort] #name: #ty,)
    }

    /// All that the type of a field may mention: `'input`, the header's generics, and the parameters
    /// of rules.
    fn field_generics(&self, symbols: &[Symbol]) -> TokenStream {
        let (header, names) = (&self.analysis.interface.header, &self.analysis.names);
        let input = (!header.declares_input()).then(|| quote::quote!('input,));
        let own =
            header.generics.get(1..header.generics.len().saturating_sub(1)).unwrap_or_default();
        let comma = own.last().filter(|last| !last.is(',')).map(|_| code!(,));
        let own = self.user(own);
        let parameters = symbols.iter().map(|symbol| &names[symbol.declaration]);
        let parameters = parameters.filter(|it| it.kind == DeclarationKind::Parameter);
        let parameters: BTreeSet<&str> = parameters.map(|it| &*it.name).collect();
        let parameters = parameters.iter().map(|name| self.source.ident(name, Source::CALL));
        code!(#input #own #comma #(#parameters,)*)
    }
}
