//! Warns where the longest match takes text from a rule that was plainly meant to have it.

use super::alphabet::{Alphabet, ClassId};
use super::dfa::StateId;
use super::spec::{Rule, RuleId};
use super::subset::Subsets;
use crate::Diagnostic;
use std::collections::BTreeSet;

struct Finder<'a> {
    rules: &'a [Rule],
    subsets: &'a Subsets,
    alphabet: &'a Alphabet,
}

/// Looks at the shortest text on which each rule wins a tie against another.
pub(super) fn find(rules: &[Rule], subsets: &Subsets, alphabet: &Alphabet) -> Vec<Diagnostic> {
    let finder = Finder { rules, subsets, alphabet };
    let (mut warnings, mut seen) = (Vec::new(), BTreeSet::new());
    for (state, matches) in subsets.matches.iter().enumerate() {
        let Some((&winner, losers)) = matches.split_first() else { continue };
        let (state, rule) = (StateId::new(state), &rules[winner.index()]);
        for &loser in losers {
            let hides_token = !rule.outcome.is_skip() && rules[loser.index()].outcome.is_skip();
            if rule.extend.is_some() && seen.insert((winner, loser)) {
                warnings.extend(finder.outrun(rule, loser, state));
            } else if hides_token && seen.insert((winner, loser)) {
                warnings.extend(finder.swallowed(rule, loser, state));
            }
        }
    }
    warnings
}

impl Finder<'_> {
    fn text(&self, classes: &[ClassId]) -> String {
        classes.iter().map(|&class| self.alphabet.example(class)).collect()
    }

    fn winner_after(&self, state: StateId, classes: &[ClassId]) -> Option<RuleId> {
        let dfa = &self.subsets.dfa;
        dfa.winner(classes.iter().fold(state, |state, &class| dfa.next(state, class)))
    }

    /// Every class, and first that of a space, which makes the plainest example.
    fn classes(&self) -> impl Iterator<Item = ClassId> {
        [self.alphabet.class(' ')].into_iter().chain((0..self.alphabet.classes()).map(ClassId::new))
    }

    /// `token` wins in `state`, but `skip` takes the same text after a character that it skips.
    fn swallowed(&self, token: &Rule, skip: RuleId, state: StateId) -> Option<Diagnostic> {
        let (own, start) =
            (self.subsets.path_to(state), self.subsets.dfa.start(*token.modes.first()?));
        // A comment that begins as the token does is meant to run over it.
        let lead = self.classes().filter(|lead| Some(lead) != own.first()).find(|&lead| {
            self.winner_after(start, &[lead]) == Some(skip)
                && self.winner_after(self.subsets.dfa.next(start, lead), &own) == Some(skip)
        })?;
        let (name, own) = (&token.name, self.text(&own));
        let input = self.alphabet.quote(&(self.text(&[lead]) + &own));
        let message = format!("this `skip` swallows the token {name}: all of {input} is skipped");
        let example = if own.contains('\n') { r#", as `r"[ \t]+"` does"# } else { "" };
        let warning = Diagnostic::warning(self.rules[skip.index()].loc, message)
            .with_related(
                token.loc,
                format!("{name} matches only where nothing is skipped before it"),
            )
            .with_help(format!(
                "leave {} out of what is skipped{example}",
                self.alphabet.quote(&own)
            ));
        Some(warning)
    }

    /// `extended` wins in `state`, but `rival` reads on from there before the function is asked.
    fn outrun(&self, extended: &Rule, rival: RuleId, state: StateId) -> Option<Diagnostic> {
        let opener = self.text(&self.subsets.path_to(state));
        // A word is meant to give way to a longer word.
        if opener.ends_with(char::is_alphanumeric) {
            return None;
        }
        let next = self.classes().find(|&next| self.winner_after(state, &[next]) == Some(rival))?;
        let input = self.alphabet.quote(&(opener.clone() + &self.text(&[next])));
        let opener = self.alphabet.quote(&opener);
        let message =
            format!("the `#[extend]` function is not asked on {input}: another match is longer");
        let warning = Diagnostic::warning(extended.loc, message)
            .with_related(self.rules[rival.index()].loc, format!("this matches all of {input}"))
            .with_note("the longest match is chosen first, and only then extended")
            .with_help(format!(
                "make the other pattern refuse text that begins with {opener}, or match only what \
                 both begin with, and let one `#[extend]` function read either form"
            ));
        Some(warning)
    }
}
