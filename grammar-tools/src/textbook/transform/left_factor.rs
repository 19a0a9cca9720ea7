//! Left factoring: Aho, Sethi and Ullman, section 4.3.

use super::{Alternative, Element, Scheme};
use std::collections::HashMap;

impl Scheme {
    /// Rewrites `A -> α β | α γ` as `A -> α A'` and `A' -> β | γ`, until no two alternatives of a
    /// rule begin alike. An action symbol is shared only with an equal one. A rule at most
    /// doubles in size.
    ///
    /// ```
    /// use grammar_core::Grammar;
    /// use grammar_tools::textbook::Scheme;
    ///
    /// let grammar = Grammar::from_rules(&[("S", "i S e S"), ("S", "i S"), ("S", "a")]);
    /// let scheme = Scheme::new(&grammar).left_factored();
    /// assert_eq!(scheme.to_string(), "S -> i S S' | a\nS' -> e S | ε\n");
    /// ```
    pub fn left_factored(mut self) -> Self {
        let mut rule = 0;
        while rule < self.rules.len() {
            let alternatives = std::mem::take(&mut self.rules[rule].alternatives);
            for group in by_first_element(alternatives) {
                let factored = self.factor(rule, group);
                self.rules[rule].alternatives.push(factored);
            }
            rule += 1;
        }
        self.retain(&vec![true; self.rules.len()]);
        self
    }

    /// One alternative in place of several that begin alike.
    fn factor(&mut self, rule: usize, mut group: Vec<Alternative>) -> Alternative {
        if group.iter().all(|other| *other == group[0]) {
            return group.swap_remove(0);
        }
        let agree = |&at: &usize| group.iter().all(|other| other.get(at) == group[0].get(at));
        let shared = (0..).take_while(agree).count();
        let rest = self.add_variant(rule);
        self.rules[rest].alternatives =
            group.iter().map(|whole| whole[shared..].to_vec()).collect();
        [&group[0][..shared], &[Element::Rule(rest)]].concat()
    }
}

fn by_first_element(alternatives: Vec<Alternative>) -> Vec<Vec<Alternative>> {
    let (mut groups, mut index) = (Vec::new(), HashMap::new());
    for alternative in alternatives {
        let at = *index.entry(alternative.first().copied()).or_insert_with(|| {
            groups.push(Vec::new());
            groups.len() - 1
        });
        groups[at].push(alternative);
    }
    groups
}
