//! The parser on which recovery runs, where a grammar has `error` alternatives.
//!
//! Which of those are open is read off a stack. What a stack shows depends on the kind of parser, on
//! what it has inlined and on its markers. So every kind hands that question to the same automaton:
//! that of `ielr`, for the rules without their actions. Any kind can then read the repaired tokens.

use super::{Backend, Evaluation, Parser, Planner, Recognizer};
use crate::header::{Kind, Options};
use crate::scheme::Scheme;
use grammar_core::machine::Machine;
use grammar_core::{Grammar, LrKind};

impl Parser {
    /// For recursive descent with `recover`: an LR machine of its language. That checks an input in
    /// far fewer steps than LL tables do.
    pub fn bottom_up_machine(&self) -> Option<Machine> {
        let is_descent = matches!(self.backend, Some(Backend::Descent(_)));
        self.recovery.as_ref().filter(|_| is_descent).map(|parser| parser.machine())
    }
}

impl Planner<'_> {
    /// Whether to look for that parser, for `error` alternatives or for [`Parser::bottom_up_machine`].
    pub fn needs_recovery_parser(&self, written: &Grammar) -> bool {
        let Options { kind, recover, table, .. } = *self.options;
        written.error().is_some() || kind == Kind::Ll1 && recover && !table
    }

    /// That parser for `scheme` as it was lowered. It is `None` where `own` is that parser, and where
    /// it could accept another language than `own` does.
    pub fn recovery_parser(&self, scheme: &Scheme, own: &Parser) -> Option<Box<Parser>> {
        let has_markers = own.bnf.origins.iter().any(|origin| origin.marker.is_some());
        let kind = match &own.recognizer {
            _ if self.options.expect.is_some() => return None,
            Recognizer::Ll(_) => LrKind::Ielr,
            Recognizer::Lr(automaton) => match automaton.kind() {
                LrKind::Lr1 => LrKind::Ielr,
                kind @ (LrKind::Ielr | LrKind::Glr) => {
                    (has_markers || scheme.can_float() || scheme.has_named()).then_some(kind)?
                }
                _ => automaton.settled().is_empty().then_some(LrKind::Ielr)?,
            },
        };
        let options = &Options { kind: Kind::Lr(kind), ..self.options.clone() };
        let planner = Planner { options, evaluation: Evaluation::Deferred, ..*self };
        let refined = planner.build_recognizer(scheme);
        refined.is_clean(options).then(|| refined.into_parser(Vec::new()).map(Box::new))?
    }
}
