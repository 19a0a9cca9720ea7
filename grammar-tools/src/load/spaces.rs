//! Advice for a grammar that skips nothing, which is right for some and a surprise in most.

use super::Loaded;
use crate::Source;
use grammar_core::Diagnostic;
use grammar_core::lexer::{ModeId, StateId};

impl Loaded {
    /// What to say if the grammar has no `skip`, and no token begins with the white space `blank`.
    fn skip_advice(&self, blank: char) -> Option<&'static str> {
        let lexer = self.lexer.as_ref().filter(|_| blank.is_whitespace())?;
        let skips = lexer.rules().iter().any(|rule| rule.outcome.is_skip());
        let after =
            lexer.dfa().next(lexer.dfa().start(ModeId::MAIN), lexer.alphabet().class(blank));
        (!skips && after == StateId::DEAD).then_some(
            r#"the grammar has no `skip`, so white space between tokens is an error; `skip r"\s+";` allows it"#,
        )
    }

    /// That advice for a space, unless no rule has two symbols for one to stand between.
    pub fn space_advice(&self) -> Option<&'static str> {
        let has_sequence = self.file.grammar.productions().iter().any(|each| each.rhs.len() > 1);
        self.skip_advice(' ').filter(|_| has_sequence)
    }

    /// An error in `input`, with that advice if it stands at white space.
    pub fn advise(&self, error: &Diagnostic, input: &Source) -> Diagnostic {
        let found = input.text[input.range(error.loc)].chars().next();
        let mut error = error.clone();
        error.help.extend(found.and_then(|found| self.skip_advice(found)).map(String::from));
        error
    }
}
