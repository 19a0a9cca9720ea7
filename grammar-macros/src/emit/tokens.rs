//! Consuming a token: its scanner, its conversion, and with an external lexer its pattern.

use super::actions::{Signature, allow_signature};
use super::emitter::Emitter;
use super::faults::Fallibility;
use super::lexer::Scanner;
use super::syntax::{inline_in_release, label, local, number};
use grammar_core::TerminalId;
use grammar_syntax::rust::{Name, Token, leaf_names};
use grammar_syntax::scheme::SPAN_INPUT;
use grammar_syntax::types::TypeId;
use grammar_syntax::{Conversion, TokenInfo};
use proc_macro2::{Ident, TokenStream};
use quote::quote_spanned;

impl Emitter<'_> {
    pub fn scanner(&self, token: TerminalId) -> Scanner {
        self.lexer.as_ref().map_or(Scanner::Scanned, |lexer| lexer.scanner(token))
    }

    /// A scanner that serves all of `tokens`.
    pub fn common_scanner(&self, tokens: &[TerminalId]) -> Scanner {
        let first = self.scanner(tokens[0]);
        if tokens.iter().all(|&token| self.scanner(token) == first) { first } else { Scanner::Any }
    }

    fn taker(&self, token: TerminalId) -> Ident {
        self.private_name(&format!("take{}", token.0))
    }

    /// A statement that consumes the next token from `run`, which is known to be `token`.
    pub fn consume(
        &self,
        token: TerminalId,
        receiver: &Ident,
        run: &TokenStream,
        value: Option<&Ident>,
    ) -> TokenStream {
        let (scanner, skips) = (self.scanner(token), self.run_skip_actions(receiver, run));
        // `run` may be a test of the token, which need not be made twice.
        let run = if skips.is_some() { &code!(run) } else { run };
        let consume = match (&self.analysis.vocabulary[token].conversion, value) {
            (None, None) => code!(#run.pass(#scanner)?;),
            (None, Some(value)) => code!(let mut #value = #run.text(#scanner)?;),
            (Some(_), _) => {
                let (taker, binding) =
                    (self.taker(token), value.map(|value| code!(let mut #value =)));
                code!(#binding #receiver.#taker(#run)?;)
            }
        };
        code!(#skips #consume)
    }

    /// Writes, for each token with a conversion, the method that consumes it.
    pub fn conversions(&mut self) {
        for (index, info) in self.analysis.vocabulary.tokens.iter().enumerate() {
            if let Some(conversion) = &info.conversion {
                self.conversion(TerminalId::new(index), info, conversion);
            }
        }
    }

    fn conversion(&mut self, token: TerminalId, info: &TokenInfo, conversion: &Conversion) {
        let (ty, carried, error) =
            (self.ty(conversion.declared), self.value_type(), self.error_type());
        let mut statement =
            self.let_output(&ty, &self.user(&conversion.tokens), &conversion.tokens);
        let text = conversion.text.as_ref().map_or(local("token"), |name| self.name(name));
        if !info.pattern.is_empty() {
            let pattern = self.user(&info.pattern);
            statement = code! {
                let output = match token {
                    #pattern => { #statement #[allow(unreachable_code)] output }
                    #[allow(unreachable_patterns)]
                    _ => ::core::unreachable!(),
                };
            };
        }
        let (convert, span, runtime) =
            (self.private_name(&format!("convert{}", token.0)), local(SPAN_INPUT), &self.runtime);
        let parameters = vec![code!(#text: #carried), code!(#span: #runtime::Span)];
        let fallibility = Fallibility::of(conversion.can_fail, &conversion.tokens);
        let signature =
            Signature { name: &convert, receiver: self.receiver(), parameters, fallibility };
        let mut methods = self.user_method(&signature, &statement, &code!(output), &ty);
        let missing = match &info.missing {
            Some(expression) => {
                let name = self.private_name(&format!("missing{}", token.0));
                let statement = self.let_output(&ty, &self.user(expression), expression);
                let signature = Signature {
                    name: &name,
                    receiver: self.receiver(),
                    parameters: Vec::new(),
                    fallibility: Fallibility::Never,
                };
                methods.extend(self.user_method(&signature, &statement, &code!(output), &ty));
                code!(::core::option::Option::Some(self.#name()))
            }
            None if info.value == TypeId::UNIT => code!(::core::option::Option::Some(())),
            None => code!(::core::option::Option::None),
        };
        let (before_call, faults) = (fallibility.before_call(), fallibility.argument().into_iter());
        let converted = fallibility.check(&code!(value), &code!(|_| span));
        let (taker, scanner, lifetimes) =
            (self.taker(token), self.scanner(token), self.lifetimes());
        let (inline, allow) = (inline_in_release(), allow_signature());
        let lint_levels = self.user(&conversion.lint_levels);
        self.methods.extend(code! {
            #lint_levels
            #methods
            #inline
            #allow
            fn #taker<#lifetimes>(&mut self, run: &mut impl __grammar::Cursor<Value = #carried, Error = #error>) -> ::core::option::Option<#ty> {
                let (span, token) = run.take(#scanner)?;
                let ::core::option::Option::Some(token) = token else { run.move_on(span); return #missing };
                #before_call
                let value = self.#convert(token, span #(, #faults)*);
                run.move_on(span);
                #converted
            }
        });
    }

    /// With an external lexer: writes the function that tells which terminal a token is.
    pub fn classifier(&mut self) {
        let tokens = &self.analysis.vocabulary.tokens;
        let (mut imports, mut arms) = (TokenStream::new(), TokenStream::new());
        for (kind, info) in tokens.iter().enumerate().filter(|(_, info)| !info.pattern.is_empty()) {
            let pattern = Pattern::of(info);
            // A name that resolves to nothing would be a binding, and match every token.
            let constants = pattern.constants.iter().map(|name| self.name(name));
            imports.extend(constants.map(|name| quote_spanned!(name.span()=> use #name as _;)));
            arms.extend(self.classifying_arm(info, &pattern, kind));
        }
        let (name, lifetimes, carried, other) = (
            self.private_name("classify"),
            self.lifetimes(),
            self.value_type(),
            number(tokens.len()),
        );
        let allow = allow_signature();
        let method = code! {
            #[inline]
            #allow
            #[allow(unused_imports, unused_mut, unused_parens, unused_variables, unreachable_patterns, unreachable_code)]
            fn #name<#lifetimes>(token: &#carried) -> ::core::primitive::u16 {
                #imports
                match *token { #arms _ => #other }
            }
        };
        self.methods.extend(method);
    }

    /// An arm of a `match` on a token that is only borrowed. Bindings are moved after the guard has
    /// held, so under a guard that always leaves they have their own types, and nothing is moved.
    fn classifying_arm(&self, info: &TokenInfo, pattern: &Pattern<'_>, kind: usize) -> TokenStream {
        let (whole, kind) = (self.user(&info.pattern), number(kind));
        match pattern.guard.map(|guard| self.user(guard)) {
            _ if !pattern.binds => code!(#whole => #kind,),
            _ if info.conversion.is_none() => code!(_ if ::core::matches!(token, #whole) => #kind,),
            None => code!(#whole if return #kind => #kind,),
            Some(guard) => {
                let (unguarded, test) = (self.user(pattern.unguarded), label("test", 0));
                let leaves = code!((if #guard { break #test true } else { break #test false }));
                code!(_ if #test: { match *token { #unguarded if #leaves => true, _ => false } } => #kind,)
            }
        }
    }
}

/// The parts of an external token's pattern.
struct Pattern<'a> {
    unguarded: &'a [Token],
    guard: Option<&'a [Token]>,
    /// The names in it that are meant as constants or variants.
    constants: Vec<Name>,
    /// Whether it has other names too.
    binds: bool,
}

impl<'a> Pattern<'a> {
    fn of(info: &'a TokenInfo) -> Self {
        let mut parts = info.pattern.splitn(2, |token| token.is_word("if"));
        let (unguarded, guard) = (parts.next().unwrap_or_default(), parts.next());
        let is_constant = |name: &Name| {
            name.text.starts_with(char::is_uppercase)
                || unguarded.len() == 1 && info.conversion.is_none() && &*name.text != "_"
        };
        let (constants, bindings): (_, Vec<_>) =
            leaf_names(unguarded).into_iter().partition(is_constant);
        Self { unguarded, guard, constants, binds: !bindings.is_empty() }
    }
}
