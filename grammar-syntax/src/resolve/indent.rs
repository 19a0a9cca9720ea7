//! The `indent` declaration.

use super::tokens::Tokens;
use crate::ast::{Atom, AtomKind, Indent};
use crate::parse::cursor::{Parsed, fail};
use crate::types::TypeId;
use grammar_core::lexer::{self, Automaton, Lexer, ModeId, Outcome, Pattern, Rule, Spec, StateId};
use grammar_core::tables::lexer::layers::LayoutKinds;
use grammar_core::{Diagnostic, TerminalId, TokenKind};

const LINE_BREAKS: [&str; 3] = ["\n", "\r\n", "\r"];

impl Tokens<'_> {
    /// Declares the three tokens.
    pub(super) fn declare_indent(&mut self, indent: &Indent) -> Parsed<()> {
        let mut kinds = [TokenKind::END; 3];
        for (kind, name) in kinds.iter_mut().zip(&indent.names) {
            let atom = Atom::named(name);
            self.check_new(&atom)?;
            let id = self.add(&atom, TypeId::TEXT);
            self.vocabulary.tokens[id.index()].adds_no_value = true;
            *kind = id.into();
        }
        if self.is_external() {
            return fail(indent.loc, "`indent` needs text, and an external lexer gives none");
        }
        let [newline, indent, dedent] = kinds;
        self.vocabulary.layers.layout = Some(LayoutKinds { newline, indent, dedent });
        Ok(())
    }

    /// Adds the brackets and the rule for line breaks, which comes after all others and so loses ties.
    pub(super) fn finish_indent(&mut self, indent: &Indent) {
        if self.vocabulary.layers.layout.is_none() {
            return;
        }
        for pair in &indent.outside {
            if let Err(error) = self.bracket_pair(pair) {
                self.diagnostics.push(*error);
            }
        }
        let mut token_starts: Vec<_> =
            (0..128).map(|byte| !matches!(byte, b'\n' | b'\r')).collect();
        for skip in self.spec.rules.iter().filter(|rule| rule.outcome.is_skip()) {
            let Some(automaton) = alone(&self.spec, skip) else {
                token_starts.clear();
                continue;
            };
            self.diagnostics.extend(check_skip(&automaton, skip, indent));
            for (byte, starts_token) in (0..).zip(&mut token_starts) {
                *starts_token &= !can_begin_with(&automaton, byte);
            }
        }
        self.vocabulary.layers.token_starts = token_starts;
        let (pattern, outcome) =
            (Pattern::Regex(r"\r\n|\n|\r".into()), Outcome::Layered(TokenKind::LINE_BREAK));
        self.spec.rules.push(Rule::new(&*indent.names[0].text, indent.loc, pattern, outcome));
    }

    fn bracket_pair(&mut self, [opener, closer]: &[Atom; 2]) -> Parsed<()> {
        let (opens, closes) = (self.bracket(opener)?.into(), self.bracket(closer)?.into());
        let layers = &mut self.vocabulary.layers;
        layers.openers.push(opens);
        layers.closers.push(closes);
        let both =
            [(opener, layers.closers.contains(&opens)), (closer, layers.openers.contains(&closes))];
        match both.into_iter().rfind(|both| both.1) {
            Some((atom, _)) => fail(atom.loc, format!("{} cannot both open and close", atom.kind)),
            None => Ok(()),
        }
    }

    fn bracket(&mut self, atom: &Atom) -> Parsed<TerminalId> {
        if !matches!(atom.kind, AtomKind::Name(_)) {
            self.used_in_rule(atom);
        }
        let id = self.named_token(atom)?;
        if self.vocabulary[id].adds_no_value || self.vocabulary.is_guarded(id) {
            return fail(atom.loc, format!("`{}` cannot be a bracket", atom.kind));
        }
        Ok(id)
    }
}

/// The automaton for which a skip's pattern is the only token.
fn alone(spec: &Spec, skip: &Rule) -> Option<Automaton> {
    let rule = Rule::new("", skip.loc, skip.pattern.clone(), Outcome::Token(TerminalId(1)));
    let spec =
        Spec { rules: vec![rule], pieces: spec.pieces.clone(), unit: spec.unit, ..Spec::default() };
    lexer::build(&spec).ok()
}

fn can_begin_with(alone: &Automaton, byte: u8) -> bool {
    if let Pattern::Nested(open, _) = &alone.rules()[0].pattern {
        return open.as_bytes().first() == Some(&byte);
    }
    let dfa = alone.outline();
    dfa.next(dfa.start(ModeId::MAIN), alone.alphabet().class(byte.into())) != StateId::DEAD
}

/// The error for a skip that would leave `indent` no line break.
fn check_skip(alone: &Automaton, skip: &Rule, indent: &Indent) -> Option<Diagnostic> {
    skip.modes.contains(&ModeId::MAIN).then_some(())?;
    let lexer = Lexer::new(alone);
    let matches = |text: &&str| {
        lexer
            .tokens(text)
            .next()
            .is_some_and(|it| it.kind != TokenKind::INVALID && it.end == text.len())
    };
    let matched = LINE_BREAKS.into_iter().find(matches)?;
    let error =
        Diagnostic::error(skip.loc, format!("this skip matches the line break {matched:?}"));
    Some(error.with_related(indent.loc, "`indent` needs to see line breaks").with_help(
        r#"skip only what stays within a line, as `skip r"[ \t]+";` does: `indent` passes over blank lines itself"#,
    ))
}
