//! Explains conflicts, with remedies tried on the file as it is written.

use crate::transform::{Rewritings, transform};
use crate::{Loaded, Parser};
use grammar_core::conflict::{self, Explanation, Plain, Rebuild, Rebuilt, Remainder, Remedy};
use grammar_core::{Sets, ll};

/// The causes of a parser's conflicts. `None` for operator precedence, which has no remedies.
///
/// The dialect and the strictness are the file's, whatever `options` say.
pub fn explain(
    loaded: &Loaded,
    parser: &Parser<'_>,
    options: conflict::Options,
) -> Option<Explanation> {
    let grammar = &loaded.file.grammar;
    let strict = matches!(parser, Parser::Pushdown(_));
    let options = conflict::Options {
        dialect: loaded.notation.dialect(),
        strict,
        allows_glr: true,
        ..options
    };
    if let Some(explanation) = loaded.analysis.as_ref().and_then(|it| it.explain_conflicts(options))
    {
        return Some(explanation);
    }
    Some(match parser {
        Parser::Lr(automaton) => conflict::explain_lr(grammar, automaton, &options),
        Parser::Pushdown(machine) => {
            conflict::explain_ll_from(&Textbook(loaded), grammar, machine.conflicts(), &options)
        }
        Parser::Descent(plan) => conflict::explain_ll(grammar, plan.conflicts(), &options),
        Parser::Operator(_) => return None,
    })
}

/// A file for the textbook's LL(1) table, which `grammar transform` can rewrite.
struct Textbook<'a>(&'a Loaded);

impl Rebuild for Textbook<'_> {
    fn rebuild(&self, remedy: &Remedy) -> Option<Rebuilt> {
        let &Remedy::Transform { left_recursion, left_factor } = remedy else {
            return Plain::Ll1Table(&self.0.file.grammar).rebuild(remedy);
        };
        let rewritings =
            Rewritings { reduce: false, remove_left_recursion: left_recursion, left_factor };
        let grammar = transform(self.0, rewritings).ok()?.scheme.grammar();
        let conflicts = ll::Table::new(&grammar, &Sets::new(&grammar)).conflicts().to_vec();
        Some(Rebuilt { grammar, remainder: Remainder::Ll(conflicts) })
    }
}
