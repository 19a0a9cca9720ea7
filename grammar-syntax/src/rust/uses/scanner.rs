//! Gives `syn` as much of some code as it can read, and keeps track of the names in scope.

use super::foreign::Labels;
use super::{Let, Mention, Uses};
use crate::rust::bindings::Pattern;
use crate::rust::bridge::{Bridge, starts_with_let};
use crate::rust::extent::type_len;
use crate::rust::macros::{captured_names, is_macro_body, is_span_macro, is_standard};
use crate::rust::token::{Delimiter, Name, Token, is_keyword, is_single_colon};
use crate::rust::types::is_member;
use grammar_core::Loc;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::rc::Rc;
use syn::parse::{ParseStream, Parser};
use syn::visit::Visit;
use syn::{Block, Expr, Pat, Stmt};

#[derive(Default)]
pub(super) struct Scanner<'a> {
    pub bridge: Bridge<'a>,
    pub uses: Uses,
    pub context: Context,
    /// The names that the code has bound, innermost last.
    bound: Vec<Name>,
    /// The places of those, by name.
    bound_at: BTreeMap<Rc<str>, Vec<Loc>>,
}

/// What stands around the code that is being read.
#[derive(Clone, Copy, Default)]
pub(super) struct Context {
    /// A string there may be a format string.
    pub in_macro: bool,
    /// A `?` or a `return` there leaves only the closure or the `async` block.
    pub in_closure: bool,
    /// A `break` there stays within the action.
    pub in_loop: bool,
}

impl<'a> Scanner<'a> {
    /// Runs `read` in `context`, and then forgets the names that it bound.
    pub fn scoped(&mut self, context: Context, read: impl FnOnce(&mut Self)) {
        let (outer, scope) = (std::mem::replace(&mut self.context, context), self.bound.len());
        read(self);
        for name in self.bound.drain(scope..) {
            self.bound_at.get_mut(&name.text).and_then(Vec::pop);
        }
        self.context = outer;
    }

    pub fn bind(&mut self, name: Name) {
        self.bound_at.entry(name.text.clone()).or_default().push(name.loc);
        self.bound.push(name);
    }

    pub fn mention(&mut self, name: Name, member: Option<Name>) {
        let bound_at = self.bound_at.get(&name.text).and_then(|places| places.last().copied());
        self.uses.mentions.push(Mention { name, member, bound_at });
    }

    pub fn may_leave(&mut self) {
        self.uses.can_fail |= !self.context.in_closure;
    }

    pub fn string(&mut self, literal: &Token) {
        if let Some(text) = literal.literal().filter(|_| self.context.in_macro) {
            for name in captured_names(text) {
                self.mention(Name::of_variable(&name, literal.loc), None);
            }
        }
    }

    pub fn expression(&mut self, tokens: &'a [Token]) {
        let is_one_word = matches!(tokens, [only] if only.inner().is_none());
        let parse = |input: ParseStream<'_>| input.parse::<Expr>();
        match (!is_one_word).then(|| self.bridge.parse(tokens, parse)).flatten() {
            Some(expression) => self.visit_expr(&expression),
            None => self.unparsed(tokens),
        }
    }

    /// Reads the statements of an action symbol, whose `let`s are seen by the code after it.
    pub fn outermost_statements(&mut self, tokens: &'a [Token]) {
        let flat = open_let_fragments(tokens);
        self.statements(tokens, &mut |this, statement| {
            let scope = this.bound.len();
            this.visit_stmt(statement);
            match statement {
                Stmt::Local(local) => this.declare(local, scope, &flat),
                Stmt::Macro(call) => this.declare_in_macro(&call.mac),
                Stmt::Expr(Expr::Macro(call), _) => this.declare_in_macro(&call.mac),
                _ => {}
            }
        });
    }

    /// Hands each statement to `read`. One that is half typed does not hide the others.
    fn statements(&mut self, tokens: &'a [Token], read: &mut dyn FnMut(&mut Self, &Stmt)) {
        if let Some(all) = self.bridge.parse(tokens, Block::parse_within) {
            return all.iter().for_each(|statement| read(self, statement));
        }
        for piece in tokens.split_inclusive(|token| token.is(';')) {
            let parsed = self.bridge.parse(piece, Block::parse_within).or_else(|| {
                let (declaration, rest) = piece.split_at(let_head_len(piece));
                self.unparsed(rest);
                self.bridge.parse(declaration, let_head)
            });
            parsed.iter().flatten().for_each(|statement| read(self, statement));
        }
    }

    /// Records a `let` among `statements`, which bound the names from `scope` on.
    fn declare(&mut self, local: &syn::Local, scope: usize, statements: &[Token]) {
        if let Pat::Type(typed) = &local.pat
            && let Some(pattern) = Pattern::from_tree(&typed.pat, &self.bridge)
            && let Some(loc) = pattern.loc()
        {
            let rest = &statements[statements.partition_point(|token| token.loc.start < loc.end)..];
            let ty = rest.get(1..).unwrap_or_default();
            let ty = ty[..type_len(ty, &|token| token.is('=') || token.is(';'))].to_vec();
            let is_cfg = |attribute: &syn::Attribute| {
                let name = attribute.path().get_ident().and_then(|name| self.bridge.token(name));
                name.is_some_and(|name| name.is_word("cfg"))
            };
            let has_value = local.init.is_some() && !local.attrs.iter().any(is_cfg);
            return self.uses.lets.push(Let::Typed { pattern, ty, has_value });
        }
        self.uses.lets.extend(self.bound[scope..].iter().cloned().map(Let::Untyped));
    }

    /// Records the names that the macro of a statement may declare again, as `bump!(k)` may `k`.
    fn declare_in_macro(&mut self, call: &syn::Macro) {
        let arguments = self.bridge.arguments(call);
        let only_prints = arguments.first().is_some_and(|first| first.literal().is_some());
        if only_prints || self.macro_name(call).and_then(Token::ident).is_some_and(is_standard) {
            return;
        }
        for argument in arguments.split(|token| token.is(',') || token.is(':') || token.is('=')) {
            if let [only] = argument
                && let Some(name) = only.variable()
                && self.bound_at.get(&name.text).is_none_or(Vec::is_empty)
            {
                self.uses.lets.push(Let::InMacro(name));
            }
        }
    }

    pub fn macro_name(&self, call: &syn::Macro) -> Option<&'a Token> {
        self.bridge.token(&call.path.segments.last()?.ident)
    }

    pub fn macro_call(&mut self, name: Option<&Token>, arguments: &'a [Token]) {
        let word = name.and_then(Token::ident).unwrap_or_default();
        if word == "span" && arguments.is_empty() {
            self.uses.span = self.uses.span.or(name.map(|name| name.loc));
            return;
        }
        if !is_standard(word) {
            self.may_leave();
        }
        self.scoped(Context { in_macro: true, ..self.context }, |this| {
            if word == "matches"
                && let Some(test) = this.bridge.parse(arguments, PatternTest::parse)
            {
                this.visit_expr(&test.value);
                this.visit_pat(&test.pattern);
                test.guard.iter().for_each(|guard| this.visit_expr(guard));
            } else if let Some(expressions) = this.bridge.parse(arguments, expression_list) {
                expressions.iter().for_each(|expression| this.visit_expr(expression));
            } else {
                this.foreign_syntax(arguments, Labels::Absent);
            }
        });
    }

    /// Reads code that is half typed or very deep. Its blocks may still be readable.
    fn unparsed(&mut self, tokens: &'a [Token]) {
        for (at, token) in tokens.iter().enumerate() {
            match token.inner() {
                Some(inner) if is_macro_body(tokens, at) => {
                    self.macro_call(Some(&tokens[at - 2]), inner)
                }
                Some(inner) if token.group(Delimiter::Brace).is_some() => {
                    self.scoped(self.context, |this| {
                        this.statements(inner, &mut |this, statement| this.visit_stmt(statement));
                    });
                }
                Some(inner) => self.unparsed(inner),
                None if is_member(tokens, at) => self.may_leave_at(token),
                None => self.lone_token(tokens, at),
            }
        }
    }

    fn may_leave_at(&mut self, token: &Token) {
        if token.is('?') || token.is_word("return") {
            self.may_leave();
        }
    }

    /// Reads a token that is no group, and that is a use if it is a name.
    pub fn lone_token(&mut self, tokens: &[Token], at: usize) {
        let token = &tokens[at];
        self.may_leave_at(token);
        self.string(token);
        let is_lifetime = at > 0 && tokens[at - 1].is('\'');
        if let Some(name) = token.variable()
            && !(is_lifetime || is_span_macro(tokens, at) || token.ident().is_some_and(is_keyword))
        {
            let member = tokens.get(at + 2).filter(|_| tokens[at + 1].is('.'));
            self.mention(name, member.and_then(Token::variable));
        }
    }
}

/// The tokens, with the contents of each `$statement` that is a `let` in its place.
fn open_let_fragments(tokens: &[Token]) -> Vec<Token> {
    let mut flat = Vec::new();
    for token in tokens {
        match token.group(Delimiter::None) {
            Some(inner) if starts_with_let(inner) => flat.extend_from_slice(inner),
            _ => flat.push(token.clone()),
        }
    }
    flat
}

/// The length of `let pattern: Type` or `let pattern` at the start of a statement, or 0.
fn let_head_len(statement: &[Token]) -> usize {
    if !starts_with_let(statement) {
        return 0;
    }
    let is_end = |token: &Token| token.is('=') || token.is(';');
    let first_end = statement.iter().position(is_end).unwrap_or(statement.len());
    match (0..first_end).find(|&at| is_single_colon(statement, at)) {
        Some(colon) => colon + 1 + type_len(&statement[colon + 1..], &is_end),
        None => first_end,
    }
}

/// Parses the head of a `let` as a whole statement.
fn let_head(input: ParseStream<'_>) -> syn::Result<Vec<Stmt>> {
    let mut tokens: TokenStream = input.parse()?;
    tokens.extend([TokenTree::from(Punct::new(';', Spacing::Alone))]);
    Block::parse_within.parse2(tokens)
}

/// Expressions with `,` or `;` between them, as most macros take.
pub(super) fn expression_list(input: ParseStream<'_>) -> syn::Result<Vec<Expr>> {
    let mut expressions = Vec::new();
    while !input.is_empty() {
        expressions.push(input.parse()?);
        if !input.is_empty() && input.parse::<Option<syn::Token![;]>>()?.is_none() {
            input.parse::<syn::Token![,]>()?;
        }
    }
    Ok(expressions)
}

/// The arguments of `matches!`.
struct PatternTest {
    value: Expr,
    pattern: Pat,
    guard: Option<Expr>,
}

impl PatternTest {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let value = input.parse()?;
        input.parse::<syn::Token![,]>()?;
        let pattern = Pat::parse_multi_with_leading_vert(input)?;
        let guard = input.parse::<Option<syn::Token![if]>>()?.map(|_| input.parse()).transpose()?;
        input.parse::<Option<syn::Token![,]>>()?;
        Ok(Self { value, pattern, guard })
    }
}
