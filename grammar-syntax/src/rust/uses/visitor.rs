//! Rust's rules of scope, over `syn`'s trees.

use super::scanner::{Context, Scanner};
use crate::rust::token::{Name, Token};
use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::visit::{self, Visit};

impl Scanner<'_> {
    fn mention_ident(&mut self, ident: &Ident) {
        if let Some(name) = self.bridge.token(ident).and_then(Token::variable) {
            self.mention(name, None);
        }
    }

    /// The variable that an expression is, if it is no more than that.
    fn variable(&self, expression: &syn::Expr) -> Option<Name> {
        match expression {
            syn::Expr::Group(fragment) => self.variable(&fragment.expr),
            syn::Expr::Path(syn::ExprPath { qself: None, path, .. }) => {
                self.bridge.token(path.get_ident()?)?.variable()
            }
            _ => None,
        }
    }

    fn in_loop(&self) -> Context {
        Context { in_loop: true, ..self.context }
    }

    fn in_closure(&self) -> Context {
        Context { in_closure: true, ..self.context }
    }

    /// A `break` with no loop of its own must not reach one of the parser's. Code that can fail is
    /// always a function or a closure, so rustc refuses it there.
    fn jump(&mut self, label: Option<&syn::Lifetime>) {
        if label.is_none() && !self.context.in_loop {
            self.may_leave();
        }
    }
}

impl Visit<'_> for Scanner<'_> {
    fn visit_expr_path(&mut self, path: &syn::ExprPath) {
        if let Some(ident) = path.path.get_ident().filter(|_| path.qself.is_none()) {
            self.mention_ident(ident);
        }
    }

    fn visit_expr_field(&mut self, field: &syn::ExprField) {
        match (self.variable(&field.base), &field.member) {
            (Some(name), syn::Member::Named(member)) => {
                self.mention(name, self.bridge.token(member).and_then(Token::variable));
            }
            _ => self.visit_expr(&field.base),
        }
    }

    fn visit_lit_str(&mut self, literal: &syn::LitStr) {
        if self.context.in_macro
            && let Some(token) = self.bridge.string(literal)
        {
            self.string(token);
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        self.macro_call(self.macro_name(call), self.bridge.arguments(call));
    }

    /// Syntax that `syn` passes over without a tree.
    fn visit_token_stream(&mut self, tokens: &TokenStream) {
        for tree in tokens.clone() {
            match tree {
                TokenTree::Ident(ident) => self.mention_ident(&ident),
                TokenTree::Group(group) => self.visit_token_stream(&group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
    }

    fn visit_pat_ident(&mut self, pattern: &syn::PatIdent) {
        // Only Rust's naming conventions tell a binding from a constant or a variant.
        if let Some(name) = self.bridge.token(&pattern.ident).and_then(Token::variable)
            && !name.text.starts_with(char::is_uppercase)
        {
            self.bind(name);
        }
        visit::visit_pat_ident(self, pattern);
    }

    fn visit_block(&mut self, block: &syn::Block) {
        self.scoped(self.context, |this| visit::visit_block(this, block));
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(init) = &local.init {
            self.visit_local_init(init);
        }
        self.visit_pat(&local.pat);
    }

    fn visit_expr_let(&mut self, test: &syn::ExprLet) {
        self.visit_expr(&test.expr);
        self.visit_pat(&test.pat);
    }

    fn visit_expr_if(&mut self, choice: &syn::ExprIf) {
        self.scoped(self.context, |this| {
            this.visit_expr(&choice.cond);
            this.visit_block(&choice.then_branch);
        });
        if let Some((_, otherwise)) = &choice.else_branch {
            self.visit_expr(otherwise);
        }
    }

    fn visit_arm(&mut self, arm: &syn::Arm) {
        self.scoped(self.context, |this| visit::visit_arm(this, arm));
    }

    fn visit_expr_while(&mut self, repeat: &syn::ExprWhile) {
        self.scoped(self.in_loop(), |this| visit::visit_expr_while(this, repeat));
    }

    fn visit_expr_loop(&mut self, repeat: &syn::ExprLoop) {
        self.scoped(self.in_loop(), |this| this.visit_block(&repeat.body));
    }

    fn visit_expr_for_loop(&mut self, repeat: &syn::ExprForLoop) {
        self.visit_expr(&repeat.expr);
        self.scoped(self.in_loop(), |this| {
            this.visit_pat(&repeat.pat);
            this.visit_block(&repeat.body);
        });
    }

    fn visit_expr_closure(&mut self, closure: &syn::ExprClosure) {
        self.scoped(self.in_closure(), |this| visit::visit_expr_closure(this, closure));
    }

    fn visit_expr_async(&mut self, future: &syn::ExprAsync) {
        self.scoped(self.in_closure(), |this| this.visit_block(&future.block));
    }

    fn visit_expr_try(&mut self, attempt: &syn::ExprTry) {
        self.may_leave();
        self.visit_expr(&attempt.expr);
    }

    fn visit_expr_return(&mut self, exit: &syn::ExprReturn) {
        self.may_leave();
        let is_err = if let Some(syn::Expr::Call(call)) = exit.expr.as_deref()
            && let syn::Expr::Path(function) = &*call.func
            && let Some(name) = function.path.get_ident().and_then(|name| self.bridge.token(name))
        {
            name.is_word("Err")
        } else {
            false
        };
        self.uses.may_return_ok |= !is_err && !self.context.in_closure;
        visit::visit_expr_return(self, exit);
    }

    fn visit_expr_break(&mut self, exit: &syn::ExprBreak) {
        self.jump(exit.label.as_ref());
        visit::visit_expr_break(self, exit);
    }

    fn visit_expr_continue(&mut self, exit: &syn::ExprContinue) {
        self.jump(exit.label.as_ref());
    }

    /// Of all items, only a macro can see the variables around it.
    fn visit_item(&mut self, item: &syn::Item) {
        self.uses.has_items = true;
        if let syn::Item::Macro(definition) = item {
            self.visit_macro(&definition.mac);
        }
    }

    fn visit_attribute(&mut self, _: &syn::Attribute) {}

    fn visit_type(&mut self, _: &syn::Type) {}
}
