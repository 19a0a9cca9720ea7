//! Which of the tokens that context chooses could come next, at each point of a recursive descent.
//!
//! Within a rule the plan tells that, unless the rule can end there. So each function is given the
//! set of those that could come after its rule, and works out the sets for its tokens and calls.

use super::Descent;
use crate::emit::layers::context_set;
use crate::emit::syntax::{local, number};
use grammar_core::grammar::Role;
use grammar_core::ll::{NodeId, Step};
use grammar_core::{NonterminalId, TerminalId};
use proc_macro2::{Ident, TokenStream};

/// The locals that hold the sets for the rule that is being written.
#[derive(Clone)]
pub struct Follow {
    /// What could come after the rule.
    after_rule: Ident,
    /// What could come after one of its productions, where its loop may go round again.
    after_turn: Ident,
}

impl Follow {
    pub fn new(set: Ident) -> Self {
        Self { after_rule: set.clone(), after_turn: set }
    }

    pub fn after_turn(&self) -> &Ident {
        &self.after_turn
    }
}

/// A point at which a parser looks at the next token.
#[derive(Clone, Copy)]
enum Point {
    Node(NodeId),
    /// The head of a rule's loop, in a context. A rule with no loop ends there.
    Loop(NonterminalId, usize),
}

/// What becomes of a token at some point.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Fate {
    Taken,
    Refused,
    /// A production ends before it, and the rule's loop comes next.
    EndsTurn,
    EndsRule,
}

impl Descent<'_, '_> {
    /// Runs the plan on one token, from the last of `pending` and then back through the others.
    fn fate(&self, mut pending: Vec<Point>, token: TerminalId) -> Fate {
        let rules = self.plan.rules();
        while let Some(point) = pending.pop() {
            let node = match point {
                Point::Node(id) => &self.plan[id],
                Point::Loop(rule, context) => match &rules[rule.index()] {
                    plan if plan.contexts[context].stop.contains(&token) => continue,
                    plan if plan.contexts[context].reject.contains(&token) => return Fate::Refused,
                    plan => match plan.repeat {
                        Some(repeat) => &self.plan[repeat],
                        None => continue,
                    },
                },
            };
            let arm = match (node.arms.iter().find(|arm| arm.tokens.contains(token)), point) {
                _ if node.reject.contains(&token) => return Fate::Refused,
                (Some(arm), Point::Node(_)) => arm,
                (Some(arm), Point::Loop(..)) => {
                    pending.push(point);
                    arm
                }
                (None, Point::Loop(..)) => continue,
                (None, Point::Node(_)) => match node.default {
                    Some(default) => &node.arms[default],
                    None => return Fate::Refused,
                },
            };
            match arm.step {
                Step::Match { token: wanted, .. } if wanted == token => return Fate::Taken,
                Step::Match { .. } => return Fate::Refused,
                Step::Call { rule, context, next, .. } => {
                    pending.push(Point::Node(next));
                    if self.parser.bnf.grammar[rule].role != Role::Marker {
                        pending.extend(self.call_of(rule, context));
                    }
                }
                Step::Finish { repeats: true, .. } if pending.is_empty() => return Fate::EndsTurn,
                Step::Finish { repeats: true, .. } => {}
                Step::Finish { repeats: false, .. } => _ = pending.pop(),
            }
        }
        Fate::EndsRule
    }

    fn call_of(&self, rule: NonterminalId, context: usize) -> [Point; 2] {
        [Point::Loop(rule, context), Point::Node(self.plan.rules()[rule.index()].entry)]
    }

    /// An expression for the set at some point. With no `follow`, only the end of the input is left.
    fn set(&self, pending: &[Point], follow: Option<&Follow>) -> TokenStream {
        let tokens = self.emitter.analysis.vocabulary.chosen_by_context.iter();
        let fates: Vec<Fate> = tokens.map(|&token| self.fate(pending.to_vec(), token)).collect();
        let those = |fate| context_set(&fates.iter().map(|&own| own == fate).collect::<Vec<_>>());
        let mut set = those(Fate::Taken);
        for Follow { after_rule, after_turn } in follow.into_iter() {
            for (fate, later) in [(Fate::EndsTurn, after_turn), (Fate::EndsRule, after_rule)] {
                let passed = fates.contains(&fate).then(|| those(fate));
                set.extend(passed.map(|passed| code!(.or_later(#passed, #later))));
            }
        }
        set
    }

    /// The set at a node, if the grammar has such tokens.
    pub(super) fn set_at(&self, node: NodeId, follow: Option<&Follow>) -> Option<TokenStream> {
        follow.map(|follow| self.set(&[Point::Node(node)], Some(follow)))
    }

    /// A statement that settles the kind of the next token, once the parser has come to `node`.
    pub(super) fn choose_at(&self, node: NodeId, follow: Option<&Follow>) -> Option<TokenStream> {
        self.set_at(node, follow).map(|set| code!(__grammar_choose(run, #set);))
    }

    /// The same for the first token of an entry point.
    pub(super) fn choose_first(&self, rule: NonterminalId) -> Option<TokenStream> {
        let set =
            self.emitter.context_set_type().map(|_| self.set(&self.call_of(rule, 0), None))?;
        Some(code!(__grammar_choose(run, #set);))
    }

    /// On entering a rule with a loop: a statement that works out [`Follow::after_turn`]. Unless
    /// `context` is given, it is the variable `context`.
    pub(super) fn enter_loop(
        &mut self,
        rule: NonterminalId,
        context: Option<usize>,
        follow: &mut Option<Follow>,
    ) -> Option<TokenStream> {
        let plan = &self.plan.rules()[rule.index()];
        let follow = follow.as_mut().filter(|_| plan.repeat.is_some())?;
        let set = |context| self.set(&[Point::Loop(rule, context)], Some(follow));
        let value = match context.or((plan.contexts.len() == 1).then_some(0)) {
            Some(context) => set(context),
            None => {
                let (first, later) = (set(0), 1..plan.contexts.len());
                let (numbers, sets) = (later.clone().map(number), later.map(set));
                code!(match context { #(#numbers => #sets,)* _ => #first })
            }
        };
        self.frames += 1;
        follow.after_turn = local(&format!("after_turn{}", self.frames));
        let name = &follow.after_turn;
        Some(code!(let #name = #value;))
    }
}
