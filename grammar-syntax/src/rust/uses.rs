//! Which attributes a piece of user code needs.
//!
//! A value waits on a stack until its last use, so a name that is taken for a use when it is none
//! can cause a false "use after move". Fields, paths, labels and the names that the code binds for
//! itself are therefore told apart. In doubt a name counts as a use.

use super::extent::{
    arm_len, awaits_operand, closing_bar, expression_len, is_single_colon, split_types, type_len,
};
use super::pattern::{Pattern, bound_names};
use super::token::{Delimiter, Name, Token, has_operator};
use grammar_core::Loc;
use std::rc::Rc;

/// Macros that never return from their caller. Any other might hold a `?`, as `bail!` does.
const INFALLIBLE_MACROS: &[&str] = &[
    "assert",
    "assert_eq",
    "assert_ne",
    "concat",
    "dbg",
    "debug_assert",
    "eprint",
    "eprintln",
    "format",
    "format_args",
    "matches",
    "panic",
    "print",
    "println",
    "stringify",
    "todo",
    "unimplemented",
    "unreachable",
    "vec",
    "write",
    "writeln",
];

#[derive(Default)]
pub(crate) struct Uses {
    /// The first use of each free name.
    pub names: Vec<Name>,
    /// The first `span!()`.
    pub span: Option<Loc>,
    pub can_fail: bool,
    /// The `let`s at the top level, in order.
    pub lets: Vec<Let>,
}

pub(crate) enum Let {
    Typed(Pattern, Vec<Token>),
    Untyped(Name),
}

/// Whether `span!()` starts at `at`.
pub fn is_span_macro(tokens: &[Token], at: usize) -> bool {
    matches!(&tokens[at..], [name, bang, arguments, ..]
        if name.is_word("span") && bang.is('!') && arguments.inner().is_some_and(<[Token]>::is_empty))
}

impl Uses {
    pub fn of(code: &[Token]) -> Self {
        let mut scanner =
            Scanner { uses: Self::default(), bound: Vec::new(), in_macro: false, depth: 0 };
        scanner.sequence(code, false);
        scanner.uses
    }
}

struct Scanner {
    uses: Uses,
    bound: Vec<Name>,
    in_macro: bool,
    depth: usize,
}

fn first_block(tokens: &[Token]) -> Option<usize> {
    tokens.iter().position(|token| token.group(Delimiter::Brace).is_some())
}

impl Scanner {
    /// Closures and `let`s nest without brackets, so past this depth they are read as plain code.
    const MAX_DEPTH: usize = 64;

    fn sequence(&mut self, tokens: &[Token], has_labels: bool) {
        let scope = self.bound.len();
        self.depth += 1;
        let mut at = 0;
        while at < tokens.len() {
            let binder = if self.depth < Self::MAX_DEPTH { self.binder(tokens, at) } else { None };
            at = binder.unwrap_or_else(|| self.token(tokens, at, has_labels));
        }
        self.depth -= 1;
        self.bound.truncate(scope);
    }

    /// Reads `code` with the names of `pattern` in scope.
    fn under(&mut self, pattern: &[Token], code: &[Token]) {
        let scope = self.bound.len();
        bound_names(pattern, &mut self.bound);
        self.sequence(code, false);
        self.bound.truncate(scope);
    }

    /// Reads a construct that binds names, if one starts at `at`, and gives its end.
    fn binder(&mut self, tokens: &[Token], at: usize) -> Option<usize> {
        let rest = &tokens[at + 1..];
        let in_condition = at > 0
            && (matches!(tokens[at - 1].ident(), Some("if" | "while")) || tokens[at - 1].is('&'));
        let length = match tokens[at].ident() {
            Some("let") if in_condition => {
                self.header(rest, rest.iter().position(|token| token.is('='))?)?
            }
            Some("let") => self.statement(rest),
            Some("for") => self.header(rest, rest.iter().position(|token| token.is_word("in"))?)?,
            Some("match") => {
                let block = first_block(rest)?;
                self.sequence(&rest[..block], false);
                self.arms(rest[block].inner()?);
                block + 1
            }
            None if tokens[at].is('|') && awaits_operand(tokens, at) => {
                let bar = closing_bar(tokens, at)?;
                let body = &tokens[bar + 1..][..expression_len(&tokens[bar + 1..])];
                let untyped =
                    |part: &[Token]| part[..type_len(part, |token| token.is(':'))].to_vec();
                let patterns: Vec<Token> =
                    split_types(&tokens[at + 1..bar]).into_iter().flat_map(untyped).collect();
                self.under(&patterns, body);
                bar - at + body.len()
            }
            _ => return None,
        };
        Some(at + 1 + length)
    }

    /// `PATTERN = VALUE { BODY }`, or the same with `in`.
    fn header(&mut self, tokens: &[Token], separator: usize) -> Option<usize> {
        let block = separator + first_block(&tokens[separator..])?;
        self.sequence(&tokens[separator + 1..block], false);
        self.under(&tokens[..separator], &tokens[block..=block]);
        Some(block + 1)
    }

    /// What follows `let`, up to the `;`.
    fn statement(&mut self, tokens: &[Token]) -> usize {
        let tokens =
            &tokens[..tokens.iter().position(|token| token.is(';')).unwrap_or(tokens.len())];
        let (declaration, value) = tokens.split_at(type_len(tokens, |token| token.is('=')));
        let colon = (0..declaration.len()).find(|&at| is_single_colon(declaration, at));
        let pattern = &declaration[..colon.unwrap_or(declaration.len())];
        self.sequence(value, false);
        let scope = self.bound.len();
        bound_names(pattern, &mut self.bound);
        if self.depth == 1 {
            match (colon, Pattern::parse(pattern)) {
                (Some(colon), Some(pattern)) => {
                    self.uses.lets.push(Let::Typed(pattern, declaration[colon + 1..].to_vec()))
                }
                _ => self.uses.lets.extend(self.bound[scope..].iter().cloned().map(Let::Untyped)),
            }
        }
        tokens.len()
    }

    fn arms(&mut self, mut tokens: &[Token]) {
        while let Some(arrow) = (0..tokens.len()).find(|&at| has_operator(tokens, at, "=>")) {
            let guard =
                tokens[..arrow].iter().position(|token| token.is_word("if")).unwrap_or(arrow);
            let rest = &tokens[arrow + 2..];
            let length =
                if first_block(&rest[..rest.len().min(1)]).is_some() { 1 } else { arm_len(rest) };
            let is_chained = rest.get(length).is_some_and(|next| next.is('.') || next.is('?'));
            let end = arrow + 2 + if is_chained { expression_len(rest) } else { length };
            self.under(&tokens[..guard], &tokens[guard..end]);
            tokens = &tokens[end..];
        }
        self.sequence(tokens, false);
    }

    fn token(&mut self, tokens: &[Token], at: usize, has_labels: bool) -> usize {
        let (token, before) = (&tokens[at], at.checked_sub(1).map(|before| &tokens[before]));
        if is_span_macro(tokens, at) {
            self.uses.span.get_or_insert(token.loc);
            return at + 3;
        }
        if let [name, bang, arguments, ..] = &tokens[at..]
            && let (Some(name), true, Some(arguments)) =
                (name.ident(), bang.is('!'), arguments.inner())
        {
            self.uses.can_fail |=
                !INFALLIBLE_MACROS.contains(&name) && !matches!(name, "if" | "while");
            let was_in_macro = std::mem::replace(&mut self.in_macro, true);
            self.sequence(arguments, false);
            self.in_macro = was_in_macro;
            return at + 3;
        }
        self.uses.can_fail |= token.is('?') || token.is_word("return");
        if let Some(inner) = token.inner() {
            let is_struct = token.group(Delimiter::Brace).is_some()
                && before.is_some_and(|name| name.ident().is_some());
            self.sequence(inner, is_struct);
        } else if let Some(literal) = token.literal().filter(|_| self.in_macro) {
            self.format_string(literal, token.loc);
        } else if let Some(name) = token.name() {
            let after = |operator| at >= 2 && has_operator(tokens, at - 2, operator);
            let is_member = before.is_some_and(|dot| dot.is('.') && !after("..") || dot.is('\''))
                || after("::");
            if !(is_member
                || has_operator(tokens, at + 1, "::")
                || has_labels && is_single_colon(tokens, at + 1))
            {
                self.mention(name);
            }
        }
        at + 1
    }

    /// Finds `{name}`, `{name:..}` and `{:name$}`.
    fn format_string(&mut self, literal: &str, loc: Loc) {
        for hole in literal.replace("{{", "").split('{').skip(1) {
            let Some((hole, _)) = hole.split_once('}') else { continue };
            let (value, format) = hole.split_once(':').unwrap_or((hole, ""));
            let counts = format.split_inclusive('$').filter_map(|part| part.strip_suffix('$'));
            let counts = counts
                .filter_map(|part| part.rsplit(|c: char| !c.is_alphanumeric() && c != '_').next());
            for word in counts.map(|count| count.trim_start_matches('0')).chain([value.trim()]) {
                self.mention(Name { text: Rc::from(word), loc });
            }
        }
    }

    fn mention(&mut self, name: Name) {
        let is_it = |known: &Name| known.text == name.text;
        if !self.bound.iter().any(is_it) && !self.uses.names.iter().any(is_it) {
            self.uses.names.push(name);
        }
    }
}
