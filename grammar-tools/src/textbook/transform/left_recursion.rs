//! Removal of left recursion: Paull's algorithm, as in Aho, Sethi and Ullman, section 4.3, applied
//! to each group of mutually left-recursive rules and to no others.
//!
//! The algorithm can fail on ε-rules and cycles. Where it does, each nullable `A` of the group is
//! first split into `A -> A' | ε`, in which `A'`, its *nonempty part*, derives all but ε.

use super::{Alternative, Element, Scheme, TransformError};
use crate::textbook::left_corners::LeftCorners;
use grammar_core::analysis::Shortest;
use grammar_core::analysis::sets;
use grammar_core::{Grammar, Sets, Symbol};
use std::collections::{HashMap, HashSet};

impl Scheme {
    /// Removes direct, indirect and hidden left recursion, and cycles. Rules that derive no
    /// sentence go too, as do those that the rewriting leaves unused.
    ///
    /// Every sentence keeps its translation; one that had several keeps at least one.
    ///
    /// ```
    /// use grammar_core::Grammar;
    /// use grammar_tools::textbook::Scheme;
    ///
    /// let grammar = Grammar::from_rules(&[("L", "L , x"), ("L", "x")]);
    /// let scheme = Scheme::new(&grammar).without_left_recursion().unwrap();
    /// assert_eq!(scheme.to_string(), "L -> x L'\nL' -> , x L' | ε\n");
    /// ```
    pub fn without_left_recursion(mut self) -> Result<Self, TransformError> {
        if LeftCorners::new(&self.grammar()).groups().is_empty() {
            return Ok(self);
        }
        self.drop_unproductive()?;
        let grammar = self.grammar();
        let groups = LeftCorners::new(&grammar).groups();

        let mut result = Remover::new(&self, &grammar).run(&groups, &HashSet::new())?;
        let remaining = LeftCorners::new(&result.grammar()).groups();
        if !remaining.is_empty() {
            let still_recursive = remaining.iter().flatten().map(|&rule| result.rules[rule].family);
            result = Remover::new(&self, &grammar).run(&groups, &still_recursive.collect())?;
        }

        // A rule that was unused to begin with stays, with all that it needs.
        let mut after = result.grammar();
        let was_used = sets::reachable(&grammar);
        let unused = grammar.nonterminal_ids().filter(|rule| !was_used[rule.index()]);
        unused.for_each(|rule| after.add_start(rule));
        result.retain(&sets::reachable(&after));
        Ok(result)
    }
}

struct Remover<'a> {
    scheme: Scheme,
    original: &'a Scheme,
    grammar: &'a Grammar,
    sets: Sets,
    shortest: Shortest,
    /// The rules `A' -> α A' | ε` that were made here. No other new rule is nullable.
    tails: HashSet<usize>,
    /// The nonempty part of each nullable rule that has been asked for one.
    nonempty: HashMap<usize, usize>,
    /// The rules whose nonempty part has a name, but perhaps no alternatives yet.
    promised: Vec<usize>,
    /// How many symbols have been made.
    spent: usize,
}

impl<'a> Remover<'a> {
    fn new(original: &'a Scheme, grammar: &'a Grammar) -> Self {
        let (sets, shortest) = (Sets::new(grammar), Shortest::weighted(grammar, &|_| Some(1)));
        Self {
            scheme: original.clone(),
            original,
            grammar,
            sets,
            shortest,
            tails: HashSet::new(),
            nonempty: HashMap::new(),
            promised: Vec::new(),
            spent: 0,
        }
    }

    /// The groups with a member among `still_recursive` are split first.
    fn run(
        mut self,
        groups: &[Vec<usize>],
        still_recursive: &HashSet<usize>,
    ) -> Result<Scheme, TransformError> {
        for group in groups {
            let split = group.iter().any(|member| still_recursive.contains(member));
            let members = if split { self.split(group)? } else { group.clone() };
            let rank: HashMap<_, _> = members.iter().copied().zip(0..).collect();
            for &member in &members {
                self.substitute(member, &rank)?;
                self.make_tail(member, split)?;
            }
        }
        // By now nothing is left-recursive, so neither are the nonempty parts copied from it.
        while let Some(rule) = self.promised.pop() {
            let nonempty = self.nonempty[&rule];
            if self.scheme.rules[nonempty].alternatives.is_empty() {
                self.scheme.rules[nonempty].alternatives = self.nonempty_alternatives(rule)?;
            }
        }
        Ok(self.scheme)
    }

    /// Makes every alternative of the group begin with a symbol that is not nullable, and
    /// gives the new group.
    fn split(&mut self, group: &[usize]) -> Result<Vec<usize>, TransformError> {
        let mut members = Vec::new();
        for &rule in group {
            let alternatives = self.nonempty_alternatives(rule)?;
            let nonempty = self.nonempty_part(rule);
            if nonempty != Some(rule) {
                let empty = self.empty_translation(rule)?;
                let nonempty = nonempty.map(|nonempty| vec![Element::Rule(nonempty)]);
                self.scheme.rules[rule].alternatives =
                    nonempty.into_iter().chain([empty]).collect();
            }
            if let Some(nonempty) = nonempty {
                self.scheme.rules[nonempty].alternatives = alternatives;
                members.push(nonempty);
            }
        }
        Ok(members)
    }

    /// Expands each leading call of an earlier member of the group.
    fn substitute(
        &mut self,
        rule: usize,
        rank: &HashMap<usize, usize>,
    ) -> Result<(), TransformError> {
        let alternatives = std::mem::take(&mut self.scheme.rules[rule].alternatives);
        // Each alternative carries the least rank that may still be expanded in it. That only
        // rises, so this ends even if an earlier member is still left-recursive.
        let mut pending: Vec<_> = alternatives.into_iter().rev().map(|first| (first, 0)).collect();
        let mut expanded = Vec::new();
        while let Some((alternative, least_rank)) = pending.pop() {
            let due =
                |callee| rank.get(callee).is_some_and(|at| (least_rank..rank[&rule]).contains(at));
            match leading_call(&alternative) {
                Some((at, callee)) if due(&callee) => {
                    for body in self.scheme.rules[callee].alternatives.iter().rev() {
                        let joined = [&alternative[..at], body, &alternative[at + 1..]].concat();
                        charge(&mut self.spent, &joined)?;
                        pending.push((joined, rank[&callee] + 1));
                    }
                }
                _ => expanded.push(alternative),
            }
        }
        self.scheme.rules[rule].alternatives = expanded;
        Ok(())
    }

    /// Turns `A -> A α | β` into `A -> β A'` and `A' -> α A' | ε`.
    fn make_tail(&mut self, rule: usize, split: bool) -> Result<(), TransformError> {
        let (mut bases, mut steps) = (Vec::new(), Vec::new());
        for alternative in std::mem::take(&mut self.scheme.rules[rule].alternatives) {
            let Some((at, _)) = leading_call(&alternative).filter(|call| call.1 == rule) else {
                bases.push(alternative);
                continue;
            };
            let step = &alternative[at + 1..];
            let mut ways = if split { self.nonempty_forms(step)? } else { vec![step.to_vec()] };
            // `A -> A` adds no sentence.
            ways.retain(|way| !way.iter().all(|element| element.is_action()));
            if at > 0 && !ways.is_empty() {
                let rule = &self.scheme.rules[self.scheme.rules[rule].family];
                let action = self.scheme.spell(alternative[0]);
                let (loc, rule) = (rule.loc, rule.name.clone());
                return Err(TransformError::ActionBeforeRecursion { rule, action, loc });
            }
            steps.extend(ways);
        }
        if !steps.is_empty() {
            let tail = self.scheme.add_variant(rule);
            self.tails.insert(tail);
            bases.iter_mut().chain(&mut steps).for_each(|way| way.push(Element::Rule(tail)));
            steps.push(Vec::new());
            self.scheme.rules[tail].alternatives = distinct(steps);
        }
        self.scheme.rules[rule].alternatives = distinct(bases);
        Ok(())
    }

    /// The rule for what `rule` derives besides the empty string, if there is any such thing.
    fn nonempty_part(&mut self, rule: usize) -> Option<usize> {
        if !self.tails.contains(&rule) && self.sets.nullable().get(rule) != Some(&true) {
            return Some(rule);
        } else if self.sets.first().get(rule).is_some_and(|first| first.is_empty()) {
            return None;
        }
        Some(*self.nonempty.entry(rule).or_insert_with(|| {
            self.promised.push(rule);
            self.scheme.add_variant(rule)
        }))
    }

    fn nonempty_alternatives(&mut self, rule: usize) -> Result<Vec<Alternative>, TransformError> {
        let mut forms = Vec::new();
        for alternative in self.scheme.rules[rule].alternatives.clone() {
            forms.extend(self.nonempty_forms(&alternative)?);
        }
        Ok(distinct(forms))
    }

    /// One form of `string` for each symbol that can be the first not to derive ε.
    fn nonempty_forms(&mut self, string: &[Element]) -> Result<Vec<Alternative>, TransformError> {
        let (mut forms, mut output) = (Vec::new(), Vec::new());
        for (at, &element) in string.iter().enumerate() {
            let first = match element {
                Element::Action(_) => {
                    output.push(element);
                    continue;
                }
                Element::Terminal(_) => Some(element),
                Element::Rule(rule) => self.nonempty_part(rule).map(Element::Rule),
            };
            if let Some(first) = first {
                forms.push([&output[..], &[first], &string[at + 1..]].concat());
                charge(&mut self.spent, &forms[forms.len() - 1])?;
            }
            match element {
                Element::Rule(rule) if first != Some(element) => {
                    output.extend(self.empty_translation(rule)?);
                }
                _ => break,
            }
        }
        Ok(forms)
    }

    /// The action symbols of the shortest derivation of the empty string from `rule`.
    fn empty_translation(&mut self, rule: usize) -> Result<Alternative, TransformError> {
        let (mut output, mut pending) = (Vec::new(), vec![Element::Rule(rule)]);
        while let Some(element) = pending.pop().filter(|_| !self.scheme.words.is_empty()) {
            match element {
                Element::Rule(rule) if !self.tails.contains(&rule) => {
                    let nonterminal = grammar_core::NonterminalId::new(rule);
                    let best = self.shortest.production(nonterminal);
                    let productions = &self.grammar[nonterminal].productions;
                    let at = productions.iter().position(|&production| Some(production) == best);
                    let body = &self.original.rules[rule].alternatives[at.unwrap_or_default()];
                    debug_assert!(self.sets.all_nullable(&[Symbol::Nonterminal(nonterminal)]));
                    charge(&mut self.spent, body)?;
                    pending.extend(body.iter().rev());
                }
                Element::Rule(_) => {}
                _ => output.push(element),
            }
        }
        Ok(output)
    }
}

/// The rule that an alternative calls before it reads anything, and the index of that call.
fn leading_call(alternative: &[Element]) -> Option<(usize, usize)> {
    let at = alternative.iter().position(|element| !element.is_action())?;
    if let Element::Rule(callee) = alternative[at] { Some((at, callee)) } else { None }
}

fn charge(spent: &mut usize, made: &[Element]) -> Result<(), TransformError> {
    *spent += made.len() + 1;
    if *spent > Scheme::MAX_GROWTH { Err(TransformError::TooLarge) } else { Ok(()) }
}

fn distinct(mut alternatives: Vec<Alternative>) -> Vec<Alternative> {
    let mut seen = HashSet::new();
    alternatives.retain(|alternative| seen.insert(alternative.clone()));
    alternatives
}
