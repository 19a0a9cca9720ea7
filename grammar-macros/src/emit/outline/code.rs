//! The user's code, with each variable that it could use in scope.

use crate::emit::emitter::Emitter;
use crate::emit::faults::Fallibility;
use crate::emit::syntax::local;
use grammar_syntax::outline::{Function, Statement};
use grammar_syntax::rust::Token;
use grammar_syntax::scheme::{Attribute, SPAN_INPUT};
use proc_macro2::TokenStream;

impl Emitter<'_> {
    /// A method in an `impl` that is inside a function. rust-analyzer does not see that from outside,
    /// so after `self.` it offers this one method of ours, and not one for each rule.
    pub(super) fn outlined_function(&self, function: &Function) -> TokenStream {
        let header = &self.analysis.interface.header;
        let [generics, self_type, where_clause] =
            [&header.generics, &header.self_type, &header.where_clause].map(|it| self.user(it));
        let (lifetimes, receiver, span) = (self.lifetimes(), self.receiver(), local(SPAN_INPUT));
        let (result, error, runtime) = (self.ty(function.result), self.error_type(), &self.runtime);
        let (faults, before_code) =
            (Fallibility::Placed.parameter(&error), Fallibility::Placed.before_code());
        let body = self.statements(&function.body, function);
        code! {
            const _: () = {
                #[allow(warnings)]
                fn __grammar() {
                    impl #generics #self_type #where_clause {
                        fn __grammar<#lifetimes>(&mut #receiver, #span: #runtime::Span, #faults) -> ::core::result::Result<#result, #error> {
                            #before_code
                            #body
                            loop {}
                        }
                    }
                }
            };
        }
    }

    fn statements(&self, statements: &[Statement], function: &Function) -> TokenStream {
        statements.iter().map(|statement| self.statement(statement, function)).collect()
    }

    fn statement(&self, statement: &Statement, function: &Function) -> TokenStream {
        // Code from a file has no places of its own that an editor could show.
        let user = |tokens: &[Token]| match tokens.first() {
            Some(first) if self.source.file(first.loc).is_some() => TokenStream::new(),
            _ => self.user_in_rule(tokens, &function.substitutions),
        };
        let annotation = |ty: Option<_>| ty.map(|ty| self.ty(ty)).map(|ty| code!(: #ty));
        match statement {
            Statement::Variable { name, mutable, ty } => {
                let (name, ty) = (self.name(name), annotation(*ty));
                let mutable = mutable.then(|| code!(mut));
                code!(let #mutable #name #ty;)
            }
            Statement::Members(members) => {
                let value = |member: &Attribute| {
                    let ty = self.ty(member.ty);
                    code!({ let value: #ty; value })
                };
                self.bind_members(&Vec::from_iter(members), &value)
            }
            Statement::Value { tokens, ty } => {
                let (value, ty) = (user(tokens), annotation(*ty));
                let value = if value.is_empty() { code!(loop {}) } else { value };
                // Half-typed code does not disturb what is outside the braces.
                code!({ let _ #ty = #value; })
            }
            Statement::Statements(tokens) => {
                let statements = user(tokens);
                code!(#statements;)
            }
            Statement::Scope(body) => {
                let body = self.statements(body, function);
                code!({ #body })
            }
            Statement::Closure(body) => {
                let (body, error) = (self.statements(body, function), self.error_type());
                code!(__grammar::attempt::<_, #error>(|| { #body loop {} });)
            }
            Statement::Matched { pattern, body } => {
                let (carried, pattern) = (self.value_type(), user(pattern));
                let (token, body) = (local("__token"), self.statements(body, function));
                let arm = (!pattern.is_empty()).then(|| code!(#pattern => { #body }));
                code!(let #token: #carried; match #token { #arm _ => {} })
            }
            Statement::Type(tokens) => {
                let ty = self.user(tokens);
                code!(let _: #ty;)
            }
        }
    }
}
