//! The uses in a macro call whose syntax is its own, such as `json!` or `quote!`.
//!
//! Whatever in it is Rust is read as Rust. Among the rest a name is a use, unless it stands where a
//! field, a label or a part of a path does. After `#` or `$` it always is one.

use super::scanner::{Scanner, expression_list};
use crate::rust::extent::arm_len;
use crate::rust::macros::is_macro_body;
use crate::rust::token::{Delimiter, Token, has_operator, is_single_colon};
use crate::rust::types::is_member;
use syn::parse::ParseStream;
use syn::visit::Visit;
use syn::{Block, Expr};

/// Whether `name:` names a field, as it does in the braces of a struct.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Labels {
    Present,
    Absent,
}

impl<'a> Scanner<'a> {
    pub(super) fn foreign_syntax(&mut self, tokens: &'a [Token], labels: Labels) {
        // `syn` is shown no token twice, so that the time stays linear.
        let (mut at, mut tried) = (0, 0);
        while let Some(token) = tokens.get(at) {
            if at >= tried && may_bind(tokens, at) {
                tried = at + arm_len(&tokens[at..]).max(1);
                let parse = |input: ParseStream<'_>| input.parse::<Expr>();
                if let Some(expression) = self.bridge.parse(&tokens[at..tried], parse) {
                    self.visit_expr(&expression);
                    at = tried;
                    continue;
                }
            }
            match token.inner() {
                Some(inner) => self.foreign_group(tokens, at, inner),
                None if is_no_variable(tokens, at, labels) => {}
                None => self.lone_token(tokens, at),
            }
            at += 1;
        }
    }

    fn foreign_group(&mut self, tokens: &'a [Token], at: usize, inner: &'a [Token]) {
        let is_block = tokens[at].group(Delimiter::Brace).is_some();
        if is_macro_body(tokens, at) {
            self.macro_call(Some(&tokens[at - 2]), inner);
        } else if let Some(expressions) = self.bridge.parse(inner, expression_list) {
            expressions.iter().for_each(|expression| self.visit_expr(expression));
        } else if is_block && let Some(statements) = self.bridge.parse(inner, Block::parse_within) {
            self.scoped(self.context, |this| statements.iter().for_each(|it| this.visit_stmt(it)));
        } else {
            let is_struct = is_block && at > 0 && tokens[at - 1].ident().is_some();
            self.foreign_syntax(inner, if is_struct { Labels::Present } else { Labels::Absent });
        }
    }
}

/// Whether an expression that binds names may start at `at`.
fn may_bind(tokens: &[Token], at: usize) -> bool {
    tokens[at].is('|')
        || matches!(tokens[at].ident(), Some("for" | "if" | "match" | "move" | "while"))
}

fn is_no_variable(tokens: &[Token], at: usize, labels: Labels) -> bool {
    let is_interpolated = at > 0 && (tokens[at - 1].is('#') || tokens[at - 1].is('$'));
    let is_label = labels == Labels::Present && is_single_colon(tokens, at + 1);
    tokens[at].ident().is_some()
        && !is_interpolated
        && (is_member(tokens, at) || has_operator(tokens, at + 1, "::") || is_label)
}
