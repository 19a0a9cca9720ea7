//! Tokens that no pattern matches: those of `scan`, `end()` and guards.

use super::tokens::Tokens;
use crate::ast::{ActionCode, Atom, AtomKind, Code, TokenItem};
use crate::header::Kind;
use crate::parse::cursor::{Cursor, Parsed, fail};
use crate::rust::{Delimiter, Name, is_single_colon};
use crate::types::TypeId;
use crate::vocabulary::{Conversion, Guard};
use grammar_core::LrKind;
use grammar_core::lexer::Outcome;
use grammar_core::tables::lexer::layers::ScanRule;
use grammar_core::{Diagnostic, Loc, TerminalId};

/// The right side of such a token.
pub(super) struct Computed {
    /// What its code calls the text.
    pub binding: Option<Name>,
    pub source: Source,
}

pub(super) enum Source {
    /// The path of the function.
    Scan(Code),
    End,
    Guard {
        base: Atom,
        condition: ActionCode,
    },
}

/// A guard whose token may be declared further on.
pub(super) struct PendingGuard {
    token: TerminalId,
    base: Atom,
    condition: Conversion,
}

/// Reads `[name:] scan(path)`, `end()` or `[name:] Token if guard`, unless this is none of them.
pub(super) fn computed(Code { tokens, loc }: &Code) -> Parsed<Option<Computed>> {
    let mut cursor = Cursor::new(tokens, *loc);
    let binding = is_single_colon(tokens, 1).then(|| cursor.take(2)[0].variable()).flatten();
    let [first, second, ..] = cursor.rest else { return Ok(None) };
    let is_call = second.group(Delimiter::Parenthesis).is_some();
    let source = if is_call && cursor.eat_word("scan") {
        Source::Scan(cursor.parenthesized(|inner| inner.code(inner.rest.len(), "a function"))?)
    } else if is_call && cursor.eat_word("end") {
        cursor.parenthesized(|_| Ok(Source::End))?
    } else if second.is_word("if") {
        if first.ident().is_none() {
            let error = Diagnostic::error(first.loc, "a guard goes on the name of another token");
            return Err(Box::new(error.with_help(
                "declare `token Ident = ..;`, and write `token TypeName = s:Ident if ..;`",
            )));
        }
        let base = cursor.atom("a token's name")?;
        cursor.take(1);
        let condition = ActionCode::expression(cursor.code(cursor.rest.len(), "a condition")?);
        Source::Guard { base, condition }
    } else {
        return Ok(None);
    };
    cursor.finish().map(|()| Some(Computed { binding, source }))
}

/// Code of `item` that is given a piece of text, which it calls `text`.
pub(super) fn on_text(item: &TokenItem, text: Option<Name>, code: &ActionCode) -> Conversion {
    Conversion {
        text,
        declared: TypeId::UNIT,
        lint_levels: item.attributes.lint_levels.clone(),
        tokens: code.tokens.clone(),
        loc: code.loc,
        can_fail: code.uses.can_fail,
        span: code.uses.span,
    }
}

/// Refuses what only a pattern can have. `has_modes` lets the token stand in modes and change them.
fn check_attributes(item: &TokenItem, what: &str, has_modes: bool) -> Parsed<()> {
    let attributes = &item.attributes;
    if let Some(loc) = attributes.contextual {
        return fail(loc, format!("{what} is always chosen by context: leave out `#[contextual]`"));
    }
    let lookahead = attributes.lookaheads.first().map(|lookahead| lookahead.pattern.loc);
    if let Some(loc) = lookahead.or(attributes.extend.as_ref().map(|code| code.loc)) {
        return fail(loc, format!("{what} has no pattern to extend, or to look past"));
    }
    let mode = item.modes().first().or(attributes.entered_mode()).map(|mode| mode.loc);
    match mode.or(attributes.pop).filter(|_| !has_modes) {
        Some(loc) => fail(loc, format!("{what} belongs to no mode, and changes none")),
        None => Ok(()),
    }
}

impl Tokens<'_> {
    /// Takes in the right side of `item`, which has declared the terminal `id`.
    pub(super) fn computed_token(
        &mut self,
        item: &TokenItem,
        id: TerminalId,
        Computed { binding, source }: Computed,
    ) -> Parsed<()> {
        let info = &mut self.vocabulary.tokens[id.index()];
        info.conversion.iter_mut().for_each(|conversion| conversion.text.clone_from(&binding));
        info.is_contextual = !matches!(source, Source::Guard { .. });
        match source {
            Source::Scan(function) => self.scan_token(item, id, function),
            Source::End => self.end_token(item, id),
            Source::Guard { base, condition } => {
                check_attributes(item, "a guarded token", false)?;
                self.check_one_pass(condition.loc)?;
                let condition = on_text(item, binding, &condition);
                self.guards.push(PendingGuard { token: id, base, condition });
                Ok(())
            }
        }
    }

    fn scan_token(&mut self, item: &TokenItem, id: TerminalId, function: Code) -> Parsed<()> {
        check_attributes(item, "a `scan` token", true)?;
        let (pop, push) = self.mode_change(item)?;
        let (kind, index) = (id.into(), self.vocabulary.scan_functions.len());
        let modes = match item.modes() {
            [] => vec![None],
            _ => self.modes(item)?.into_iter().map(Some).collect(),
        };
        self.vocabulary.scan_functions.push(function.tokens);
        let rule = |mode| ScanRule { kind, function: index, mode, pop, push };
        self.vocabulary.layers.scans.extend(modes.into_iter().map(rule));
        Ok(())
    }

    fn end_token(&mut self, item: &TokenItem, id: TerminalId) -> Parsed<()> {
        check_attributes(item, "`end()`", false)?;
        if let Some(conversion) = &item.conversion {
            return fail(conversion.loc, "`end()` has no text to convert");
        }
        self.vocabulary.tokens[id.index()].adds_no_value = true;
        let Some(first) = self.vocabulary.layers.end.replace(id.into()) else { return Ok(()) };
        let first = &self.vocabulary.grammar[TerminalId::from(first)];
        let error = Diagnostic::error(item.pattern.loc, "only one token can be `end()`");
        Err(Box::new(error.with_related(first.loc, format!("`{}` already is", first.name))))
    }

    fn check_one_pass(&self, guard: Loc) -> Parsed<()> {
        let options = &self.definition.header.options;
        let others = [
            ("deferred", options.deferred, "runs no action until the input has been parsed"),
            (
                "glr",
                options.kind == Kind::Lr(LrKind::Glr),
                "reads ahead before earlier actions have run",
            ),
            ("recover", options.recover, "checks and repairs the input before any action runs"),
            ("tree", options.tree, "parses with no actions"),
            ("editor", options.editor, "parses with no actions"),
            ("annotate", options.annotate, "runs no action until the input has been parsed"),
        ];
        let Some((option, _, reason)) = others.into_iter().find(|other| other.1) else {
            return Ok(());
        };
        let error = Diagnostic::error(guard, format!("a guarded token cannot go with `{option}`"));
        Err(Box::new(error.with_note(format!(
            "a guard reads what earlier actions have written, and `{option}` {reason}"
        ))))
    }

    /// Finds the token that each guard is on, once all are declared.
    pub(super) fn resolve_guards(&mut self) {
        for PendingGuard { token, base, condition } in std::mem::take(&mut self.guards) {
            match self.guarded_base(&base) {
                Ok(base) => self.vocabulary.guards.push(Guard { token, base, condition }),
                Err(error) => self.diagnostics.push(*error),
            }
        }
    }

    fn guarded_base(&self, base: &Atom) -> Parsed<TerminalId> {
        let id = self.named_token(base)?;
        let has_pattern = self.spec.rules.iter().any(|rule| rule.outcome == Outcome::Token(id));
        if !has_pattern || self.vocabulary[id].is_contextual {
            let message = format!(
                "a guard must be on a token that a pattern matches in every context, and `{}` is not one",
                base.kind
            );
            return fail(base.loc, message);
        }
        Ok(id)
    }

    /// The token that a declaration names.
    pub(super) fn named_token(&self, atom: &Atom) -> Parsed<TerminalId> {
        let is_rule = |name: &str| self.definition.rules.iter().any(|it| &*it.name.text == name);
        match (self.find(&atom.kind), &atom.kind) {
            (Some(id), _) => Ok(id),
            (None, AtomKind::Name(name)) if is_rule(name) => {
                fail(atom.loc, format!("`{name}` is a rule, and only a token can stand here"))
            }
            (None, kind) => fail(atom.loc, format!("unknown token `{kind}`")),
        }
    }
}
