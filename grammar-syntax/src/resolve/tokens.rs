//! Gives every token its terminal, and gathers the lexer's rules.

use super::computed::{PendingGuard, computed, on_text};
use crate::ast::{Atom, AtomKind, Code, Definition, PieceItem, PrecedenceLine, TokenItem};
use crate::parse::cursor::{Cursor, Parsed, fail};
use crate::plan::STACK_DEPTH;
use crate::rust::{Name, is_single_colon};
use crate::spelling::nearest;
use crate::types::{Elided, Substitutions, TypeId, Types};
use crate::vocabulary::{Conversion, TokenInfo, Vocabulary};
use grammar_core::grammar::Precedence;
use grammar_core::lexer::{self, ModeId, Outcome, Pattern};
use grammar_core::{Diagnostic, TerminalId, TokenKind};
use std::collections::{BTreeMap, BTreeSet};

/// Their kinds must stay clear of the terminals that a lexer can have.
const MAX_SKIP_ACTIONS: u16 = 1_000;

pub(super) struct Tokens<'a> {
    pub(super) definition: &'a Definition,
    pub vocabulary: Vocabulary,
    pub spec: lexer::Spec,
    pub diagnostics: Vec<Diagnostic>,
    /// The tokens with a `token` line and no `#[allow(unused)]`.
    pub declared: Vec<TerminalId>,
    pub(super) guards: Vec<PendingGuard>,
    terminals: BTreeMap<AtomKind, TerminalId>,
    precedence: BTreeMap<&'a AtomKind, Precedence>,
    /// The names that some `#[prec]` uses.
    pub named_in_prec: BTreeSet<AtomKind>,
}

fn pattern_of(atom: &AtomKind) -> Option<Pattern> {
    match atom.clone() {
        AtomKind::Name(_) => None,
        AtomKind::Literal(text) => Some(Pattern::Literal(text)),
        AtomKind::Bytes(bytes) => Some(Pattern::Bytes(bytes)),
        AtomKind::AnyCase(text) => Some(Pattern::Caseless(text)),
        AtomKind::Regex(pattern) => Some(Pattern::Regex(pattern)),
    }
}

impl<'a> Tokens<'a> {
    pub fn declare(definition: &'a Definition, types: &mut Types) -> Self {
        let mut tokens = Self {
            definition,
            vocabulary: Vocabulary::default(),
            spec: lexer::Spec::default(),
            diagnostics: Vec::new(),
            declared: Vec::new(),
            guards: Vec::new(),
            terminals: BTreeMap::new(),
            precedence: BTreeMap::new(),
            named_in_prec: BTreeSet::new(),
        };
        tokens.vocabulary.tokens.push(TokenInfo::new(TypeId::UNIT));
        for (level, PrecedenceLine { associativity, atoms }) in
            definition.precedence.iter().enumerate()
        {
            for atom in atoms {
                let precedence = Precedence { level: level as u32, associativity: *associativity };
                if tokens.precedence.insert(&atom.kind, precedence).is_some() {
                    tokens.diagnostics.push(Diagnostic::error(
                        atom.loc,
                        format!("`{}` is given a precedence twice", atom.kind),
                    ));
                }
            }
        }
        for mode in definition.modes.iter().map(|mode| &mode.name) {
            if !tokens.spec.modes.iter().any(|known| **known == *mode.text) {
                tokens.spec.modes.push(mode.text.to_string());
            }
        }
        if definition.header.options.bytes {
            tokens.spec.unit = lexer::Unit::Byte;
        }
        for piece in &definition.pieces {
            if let Err(error) = tokens.piece(piece) {
                tokens.diagnostics.push(*error);
            }
        }
        for item in &definition.tokens {
            if let Err(error) = tokens.item(item, types) {
                tokens.diagnostics.push(*error);
            }
        }
        if let Some(Err(error)) = definition.indent.as_ref().map(|it| tokens.declare_indent(it)) {
            tokens.diagnostics.push(*error);
        }
        tokens
    }

    /// Does what must wait until the rules have brought in their literals.
    pub fn finish(&mut self) {
        let definition = self.definition;
        self.resolve_guards();
        definition.indent.iter().for_each(|indent| self.finish_indent(indent));
        if let Some(state) = definition.lexer_state.as_ref().filter(|_| self.is_external()) {
            let message = "`LexerState` is for `scan` functions, and an external lexer has none";
            self.diagnostics.push(Diagnostic::error(state.loc, message));
        }
        let Vocabulary { tokens, layers, lexer_state, .. } = &mut self.vocabulary;
        *lexer_state = definition.lexer_state.as_ref().map(|state| state.tokens.clone());
        layers.needs_context = tokens.iter().any(|token| token.is_contextual);
        layers.max_empty_tokens = definition.header.options.max_depth.unwrap_or(STACK_DEPTH);
        for rule in self.spec.rules.iter().filter(|rule| rule.is_contextual) {
            layers.provisional.push(rule.outcome.kind());
            layers.unfinished.extend(rule.has_effects().then(|| rule.outcome.kind()));
        }
    }

    pub(super) fn is_external(&self) -> bool {
        self.definition.token_type.is_some()
    }

    fn check_byte_string(&mut self, atom: &Atom) {
        if atom.is_byte_string && !self.definition.header.options.bytes {
            let error = Diagnostic::error(atom.loc, "a byte string needs `#[parser(bytes)]`");
            self.diagnostics
                .push(error.with_help("without it the input is a `&str`: leave out the `b`"));
        }
    }

    /// The pattern of a piece or a lookahead.
    fn regular_pattern(&mut self, atom: &Atom, place: &str) -> Parsed<Pattern> {
        if self.is_external() {
            return fail(atom.loc, format!("{place} needs text, and an external lexer gives none"));
        }
        self.check_byte_string(atom);
        pattern_of(&atom.kind).ok_or_else(|| {
            let message = format!("{place} takes a string or a raw string, not a name");
            let help = format!("a `pattern` is used as `r\"(?&{})\"`", atom.kind);
            Box::new(Diagnostic::error(atom.loc, message).with_help(help))
        })
    }

    fn piece(&mut self, PieceItem { name, pattern, .. }: &PieceItem) -> Parsed<()> {
        if let Some(first) = self.spec.pieces.iter().find(|piece| *piece.name == *name.text) {
            let error = Diagnostic::error(
                name.loc,
                format!("the pattern `{}` is defined twice", name.text),
            );
            return Err(Box::new(error.with_related(first.loc, "the other definition")));
        }
        let (loc, pattern) = (pattern.loc, self.regular_pattern(pattern, "`pattern`")?);
        self.spec.pieces.push(lexer::Piece { name: name.text.to_string(), loc, pattern });
        Ok(())
    }

    fn lookaheads(&mut self, item: &TokenItem) -> Parsed<Vec<lexer::Lookahead>> {
        let lookaheads = item.attributes.lookaheads.iter().map(|written| {
            let place = if written.is_negated { "`#[not_before]`" } else { "`#[before]`" };
            let pattern = self.regular_pattern(&written.pattern, place)?;
            Ok(lexer::Lookahead {
                pattern,
                is_negated: written.is_negated,
                loc: written.pattern.loc,
            })
        });
        lookaheads.collect()
    }

    pub fn find(&self, atom: &AtomKind) -> Option<TerminalId> {
        self.terminals.get(atom).copied()
    }

    pub fn knows(&self, name: &str) -> bool {
        self.find(&AtomKind::Name(name.into())).is_some()
            || name == "error" && self.definition.header.options.repairs()
    }

    /// The precedence that `#[prec(atom)]` stands for.
    pub fn precedence_of(&mut self, atom: &AtomKind) -> Option<Precedence> {
        self.named_in_prec.insert(atom.clone());
        let of_token = self.find(atom).and_then(|token| self.vocabulary.grammar[token].precedence);
        self.precedence.get(atom).copied().or(of_token)
    }

    /// Refuses a name that a token already has.
    pub(super) fn check_new(&self, name: &Atom) -> Parsed<()> {
        let Some(first) = self.find(&name.kind) else { return Ok(()) };
        let error = Diagnostic::error(name.loc, format!("`{}` is defined twice", name.kind));
        Err(Box::new(error.with_related(
            self.vocabulary.grammar[first].loc,
            format!("the other definition of `{}`", name.kind),
        )))
    }

    pub(super) fn add(&mut self, atom: &Atom, value: TypeId) -> TerminalId {
        let id = self.vocabulary.grammar.add_terminal(&atom.kind.to_string(), atom.loc);
        let is_literal = atom.kind.is_literal();
        self.vocabulary.tokens.push(TokenInfo { is_literal, ..TokenInfo::new(value) });
        self.spell(&atom.kind, id);
        id
    }

    /// Makes `atom` one of the ways to write the terminal `id`.
    fn spell(&mut self, atom: &AtomKind, id: TerminalId) {
        self.terminals.insert(atom.clone(), id);
        let terminal = self.vocabulary.grammar.terminal_mut(id);
        terminal.precedence = terminal.precedence.or(self.precedence.get(atom).copied());
        terminal.greedy |= self.definition.greedy.iter().any(|greedy| greedy.kind == *atom);
    }

    /// The terminal for a name, a literal or a pattern in a rule. The last two need no declaration.
    pub fn used_in_rule(&mut self, atom: &Atom) -> Option<TerminalId> {
        self.check_byte_string(atom);
        if let Some(known) = self.find(&atom.kind) {
            return Some(known);
        }
        let Some(pattern) = pattern_of(&atom.kind) else {
            let error = self.add(atom, TypeId::UNIT);
            self.vocabulary.grammar.set_error(error);
            return self.vocabulary.grammar.error();
        };
        if self.is_external() {
            let error = Diagnostic::error(
                atom.loc,
                format!("with an external lexer, {} needs a declaration", atom.kind),
            );
            self.diagnostics.push(error.with_help(format!("add `token {} = Pattern;`", atom.kind)));
            return Some(self.add(atom, TypeId::UNIT));
        }
        let id = self.add(atom, TypeId::TEXT);
        if let Pattern::Literal(text) = &pattern {
            self.vocabulary.tokens[id.index()].fixed_text = Some(text.clone());
        }
        self.spec.rules.push(lexer::Rule::new(
            atom.kind.to_string(),
            atom.loc,
            pattern,
            Outcome::Token(id),
        ));
        Some(id)
    }

    fn item(&mut self, item: &TokenItem, types: &mut Types) -> Parsed<()> {
        let Some(name) = &item.name else {
            if self.is_external() {
                return fail(
                    item.pattern.loc,
                    "`skip` needs text, and an external lexer gives none",
                );
            }
            return self.lexer_rule(item, None);
        };
        let plain = if self.is_external() { TypeId::UNIT } else { TypeId::TEXT };
        let value = item.value_type.as_ref().map_or(plain, |code| {
            types.written(&code.tokens, &Substitutions::default(), Elided::Input)
        });
        let id = match self.find(&name.kind) {
            // A literal may be declared once in each mode.
            Some(id)
                if !item.modes().is_empty()
                    && self.vocabulary[id].is_literal
                    && item.conversion.is_none() =>
            {
                if self.vocabulary[id].is_contextual != item.attributes.contextual.is_some() {
                    let message = format!(
                        "{} must be `#[contextual]` in all its modes or in none",
                        name.kind
                    );
                    return fail(name.loc, message);
                }
                return self.lexer_rule(item, Some(id));
            }
            _ => self.check_new(name).map(|()| self.add(name, value))?,
        };
        self.declared.extend((!item.attributes.allows_unused).then_some(id));
        let info = &mut self.vocabulary.tokens[id.index()];
        info.is_contextual = item.attributes.contextual.is_some();
        info.label = item.attributes.label.clone();
        info.missing = item.attributes.missing.as_ref().map(|code| code.tokens.clone());
        info.conversion = item.conversion.as_ref().map(|code| Conversion {
            text: None,
            lint_levels: item.attributes.lint_levels.clone(),
            declared: item.value_type.as_ref().map_or(value, |code| {
                types.written_here(&code.tokens, &Substitutions::default(), Elided::Input)
            }),
            tokens: code.tokens.clone(),
            loc: code.loc,
            can_fail: code.uses.can_fail,
            span: code.uses.span,
        });
        match (&item.value_type, &item.conversion) {
            (Some(written), None) if value != plain => {
                return fail(
                    written.loc,
                    "a token with a type needs a conversion, as in `-> i64 = s:r\"[0-9]+\" => s.parse()?`",
                );
            }
            (None, Some(conversion)) => {
                return fail(
                    conversion.loc,
                    "a token with a conversion needs a type: add `-> Type` after its name",
                );
            }
            _ => {}
        }
        if !self.is_external() {
            return match computed(&item.pattern)? {
                Some(computed) => self.computed_token(item, id, computed),
                None => self.lexer_rule(item, Some(id)),
            };
        }
        self.vocabulary.tokens[id.index()].pattern = item.pattern.tokens.clone();
        let attributes = &item.attributes;
        if let Some(loc) = attributes.contextual {
            return fail(loc, "`#[contextual]` needs text, and an external lexer gives none");
        }
        self.lookaheads(item)?;
        let modes = item
            .modes()
            .first()
            .or(attributes.entered_mode())
            .map(|mode| mode.loc)
            .or(attributes.pop);
        match modes.or(attributes.extend.as_ref().map(|code| code.loc)) {
            Some(loc) => {
                fail(loc, "modes and `#[extend]` need text, and an external lexer gives none")
            }
            None => Ok(()),
        }
    }

    fn mode(&self, name: &Name) -> Parsed<ModeId> {
        let modes = &self.spec.modes;
        modes.iter().position(|mode| **mode == *name.text).map(ModeId::new).ok_or_else(|| {
            let error = Diagnostic::error(name.loc, format!("unknown mode `{}`", name.text));
            let meant = nearest(&name.text, modes.iter().map(String::as_str));
            Box::new(match meant {
                Some(meant) => error.with_guess(meant),
                None => error.with_help("declare it with `mode Name { .. }`"),
            })
        })
    }

    /// Whether a match leaves the current mode, and the one that it enters.
    pub(super) fn mode_change(&self, item: &TokenItem) -> Parsed<(bool, Option<ModeId>)> {
        let attributes = &item.attributes;
        let push = attributes.entered_mode().map(|mode| self.mode(mode)).transpose()?;
        Ok((attributes.pop.is_some() || attributes.switch.is_some(), push))
    }

    /// What a match of a `skip` line becomes, whose action calls the text `binding`.
    fn skip_outcome(&mut self, item: &TokenItem, binding: Option<Name>) -> Parsed<Outcome> {
        let Some(action) = &item.conversion else { return Ok(Outcome::Skip) };
        let index = self.vocabulary.layers.skip_actions;
        if index == MAX_SKIP_ACTIONS {
            return fail(action.loc, format!("at most {MAX_SKIP_ACTIONS} skips can have actions"));
        }
        self.vocabulary.layers.skip_actions += 1;
        self.vocabulary.skip_actions.push(on_text(item, binding, action));
        Ok(Outcome::Layered(TokenKind::skip_with_action(index)))
    }

    pub(super) fn modes(&self, item: &TokenItem) -> Parsed<Vec<ModeId>> {
        let mut modes = Vec::new();
        for name in item.modes() {
            let mode = self.mode(name)?;
            if modes.contains(&mode) {
                return fail(name.loc, format!("the mode `{}` is listed twice", name.text));
            }
            modes.push(mode);
        }
        Ok(if modes.is_empty() { vec![ModeId::MAIN] } else { modes })
    }

    fn lexer_rule(&mut self, item: &TokenItem, id: Option<TerminalId>) -> Parsed<()> {
        let TextPattern { binding, atom, pattern } = text_pattern(&item.pattern)?;
        atom.iter().for_each(|atom| self.check_byte_string(atom));
        let modes = self.modes(item)?;
        let lookaheads = self.lookaheads(item)?;
        let (pop, push) = self.mode_change(item)?;
        let outcome = match id {
            Some(id) => Outcome::Token(id),
            None => self.skip_outcome(item, binding.clone())?,
        };
        let extend = item.attributes.extend.as_ref().map(|function| {
            self.vocabulary.extends.push(function.tokens.clone());
            self.vocabulary.extends.len() - 1
        });
        if let Some(id) = id {
            let is_first = !self.spec.rules.iter().any(|rule| rule.outcome == Outcome::Token(id));
            let info = &mut self.vocabulary.tokens[id.index()];
            info.fixed_text = match (&mut info.conversion, &pattern) {
                (Some(conversion), _) => {
                    conversion.text = binding;
                    None
                }
                (None, Pattern::Literal(text)) if extend.is_none() && is_first => {
                    Some(text.clone())
                }
                _ => None,
            };
            // After `token Plus = "+";` a rule may write either.
            if let Some(atom) = atom.map(|atom| atom.kind).filter(|atom| {
                modes.contains(&ModeId::MAIN) && extend.is_none() && self.find(atom).is_none()
            }) {
                self.spell(&atom, id);
            }
        }
        let name = item.name.as_ref().map_or("skip".into(), |name| name.kind.to_string());
        let rule = lexer::Rule::new(name, item.pattern.loc, pattern, outcome);
        self.spec.rules.push(lexer::Rule {
            modes,
            is_contextual: item.attributes.contextual.is_some(),
            lookaheads,
            push,
            extend,
            pop,
            ..rule
        });
        Ok(())
    }
}

/// The right side of a token whose text the grammar's own lexer reads.
pub(super) struct TextPattern {
    /// What the conversion calls the text.
    pub binding: Option<Name>,
    /// How a rule could write the same pattern, unless it is `nested`.
    pub atom: Option<Atom>,
    pub pattern: Pattern,
}

/// Reads `[name:] "text"`, `[name:] r"pattern"` or `[name:] nested("(", ")")`.
pub(super) fn text_pattern(Code { tokens, loc }: &Code) -> Parsed<TextPattern> {
    const WHAT: &str = "a string, a raw string or `nested(..)`";
    let mut cursor = Cursor::new(tokens, *loc);
    let binding = is_single_colon(tokens, 1).then(|| cursor.take(2)[0].variable()).flatten();
    let read = if cursor.eat_word("nested") {
        let pattern = cursor.parenthesized(|inner| {
            let open = inner.string()?;
            inner.expect(",")?;
            Ok(Pattern::Nested(open, inner.string()?))
        })?;
        TextPattern { binding, atom: None, pattern }
    } else {
        let atom = cursor.atom(WHAT)?;
        let Some(pattern) = pattern_of(&atom.kind) else {
            return fail(*loc, format!("expected {WHAT}; a Rust pattern needs `type Token = ..;`"));
        };
        TextPattern { binding, atom: Some(atom), pattern }
    };
    cursor.finish().map(|()| read)
}
