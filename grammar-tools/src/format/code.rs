//! The Rust in a grammar: actions, action symbols, arguments, types and patterns.

use super::printer::{Gap, Printer};
use super::rustfmt::Request;
use super::style::multiline_strings;
use super::tokenize;
use grammar_core::{Diagnostic, Loc};
use grammar_syntax::rust::{Delimiter, Token, Validity, loc_of};

/// The width of ` => `.
const ARROW: usize = 4;

/// What a piece of Rust is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Form {
    /// What follows `=>`, which is laid out as the body of a `match` arm.
    Action {
        /// The width of what stands before ` =>` on its line, without the indentation.
        lead: usize,
    },
    /// An action symbol.
    Block,
    Expression,
    /// An argument of an attribute, which is usually an expression but need not be.
    Argument,
    Type,
    /// The right side of a token, with any guard.
    Pattern,
    /// An `impl` header.
    Impl,
}

impl Form {
    /// An expression that holds `code`, and parses if `code` is of this form.
    fn in_expression(self, code: &str) -> String {
        match self {
            Self::Action { .. } | Self::Block | Self::Expression | Self::Argument => code.into(),
            Self::Type => format!("x as {code}"),
            Self::Pattern => format!("match x {{ {code} => () }}"),
            Self::Impl => format!("{{ {code} {{}} }}"),
        }
    }
}

impl Printer<'_> {
    /// Writes code that has the same layout wherever it stands.
    ///
    /// Two arguments or action symbols are one to the parser only if they have the same tokens. So
    /// their layout, which adds commas and braces, must not depend on their column.
    pub fn code(&mut self, tokens: &[Token], form: Form) {
        let Some(loc) = loc_of(tokens) else { return };
        let code = self.formatted(tokens, form, self.base + 2 * self.style.tab_spaces);
        self.put_code(loc, &code);
    }

    /// Writes an action symbol, on one line if its statements fit there.
    pub fn action_symbol(&mut self, block: &Token, reserve: usize) {
        let tokens = std::slice::from_ref(block);
        let code = self.formatted(tokens, Form::Block, self.base + 2 * self.style.tab_spaces);
        self.reach(block.loc.start);
        let fits = |line: &String| self.is_flat || self.has_room(self.style.width(line) + reserve);
        let line = self.joined(&code).filter(fits);
        self.put_code(block.loc, line.as_ref().unwrap_or(&code));
    }

    /// Writes `=>` and its code, and tells whether that is a block.
    pub fn action(&mut self, action: &[Token], reserve: usize) -> bool {
        let (arrow, tokens) = action.split_at(2);
        let Some(loc) = loc_of(tokens) else { return false };
        self.copy(arrow[0].loc.to(arrow[1].loc));
        self.gap(Gap::Space);
        self.reach(loc.start);
        let mut code = self.formatted(tokens, Form::Action { lead: 1 }, 0);
        let fits = !code.contains('\n') && self.has_room(self.style.width(&code) + reserve);
        if !fits && !self.is_flat {
            // An arm has a level of indentation at least, and needs room for its `{`.
            let indent = self.indent().max(self.style.tab_spaces);
            let column = self.column().min(self.style.max_width.saturating_sub(1));
            let lead = column.saturating_sub(indent + ARROW);
            code = self.formatted(tokens, Form::Action { lead }, indent);
        }
        self.put_code(loc, &code);
        let is_block =
            |tokens: &[Token]| matches!(tokens, [one] if one.group(Delimiter::Brace).is_some());
        code.starts_with('{') && tokenize(&code).is_ok_and(|code| is_block(&code.tokens))
    }

    /// The code as rustfmt has it at this indentation, or else as it is written.
    fn formatted(&mut self, tokens: &[Token], form: Form, indent: usize) -> String {
        let loc = loc_of(tokens).unwrap_or_default();
        let code = self.outdented(loc);
        if matches!(tokens, [word] if word.ident().or(word.literal()).is_some()) {
            return code;
        }
        match Validity::of_expression(&form.in_expression(&code)) {
            Validity::Valid => {
                let depth = indent / self.style.tab_spaces;
                return self
                    .rustfmt
                    .ask(Request { form, depth, code: code.clone() })
                    .unwrap_or(code);
            }
            Validity::Invalid(why) if form != Form::Argument => {
                let message = format!("this is not valid Rust: {why}");
                self.error.get_or_insert(Diagnostic::error(loc, message));
            }
            _ => {}
        }
        code
    }

    fn put_code(&mut self, loc: Loc, code: &str) {
        self.reach(loc.start);
        self.write(&self.style.shift(code, 0, self.indent()));
        self.skip_comments(loc.end);
    }

    /// A block on one line, if each of its statements has one line and no comment.
    fn joined(&self, block: &str) -> Option<String> {
        if !block.contains('\n') {
            return Some(block.into());
        }
        let lines = block.strip_prefix("{\n")?.strip_suffix("\n}")?.split('\n');
        let is_plain = |line: &str| self.style.indent_at(line, 0) == self.style.tab_spaces;
        let has_comment = block.contains("///") || !tokenize(block).ok()?.comments.is_empty();
        let may_join =
            !has_comment && lines.clone().all(is_plain) && multiline_strings(block).is_empty();
        may_join.then(|| format!("{{ {} }}", lines.map(str::trim).collect::<Vec<_>>().join(" ")))
    }
}
