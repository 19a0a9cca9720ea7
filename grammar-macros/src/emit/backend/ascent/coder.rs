//! Writes states as code, after Menhir's back end.
//!
//! A state and its value stay in locals for as long as the code that will consume them is known, and
//! each column of the goto table is one block that takes its rule's value. Rust has no jumps, so
//! those blocks are nested in the order in which they lead to each other, and left by `break`. What
//! leads backwards goes round the outer loop.

use super::admission::Admissions;
use super::context::Choice;
use super::flow::Flow;
use super::levels::GotoTarget;
use crate::emit::backend::stacks::Stacks;
use crate::emit::emitter::Emitter;
use crate::emit::lexer::Scanner;
use crate::emit::syntax::{label, local, number, numbered};
use grammar_core::machine::{Action, GotoId, StateId, TargetId};
use grammar_core::{NonterminalId, TerminalId};
use grammar_syntax::plan::Parser;
use grammar_syntax::scheme::Form;
use grammar_syntax::types::TypeId;
use proc_macro2::{Ident, TokenStream};
use std::cmp::Ordering;
use std::collections::BTreeMap;

/// The body of the loop that runs the compiled states.
pub struct Compiled {
    pub body: TokenStream,
    /// The states at which it can be entered, each with the value of `target` that leads there.
    pub entries: Vec<(StateId, TargetId)>,
    /// Whether it ever leaves a step to the table driver.
    pub hands_over: bool,
    /// How many shifts and gotos are written, which is what the optimiser's time follows.
    pub size: usize,
}

/// A symbol that has been read, but whose state and value are not on the stacks yet.
#[derive(Clone)]
pub(super) struct Held {
    /// An expression for the number of its state.
    pub state: TokenStream,
    /// An expression for its entry's mark.
    pub mark: TokenStream,
    /// `None` if it has no value, or that is on its stack already.
    pub value: Option<(Ident, TypeId)>,
}

/// A place in the code that the outer loop can reach.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// The actions of this state, which is on the stack. States that act alike share them.
    Act(StateId),
    /// The gotos of this column, whose rule's value is on its stack.
    Goto(GotoId),
}

/// What the tokens that share an arm of a state's `match` have in common.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Arm {
    /// They have no value, and differ only in the state that they push.
    PlainShift {
        target: usize,
        scanner: Scanner,
    },
    Action(Action),
    HandOver,
}

pub struct Coder<'a, 'e> {
    pub(super) emitter: &'a mut Emitter<'e>,
    pub(super) parser: &'a Parser,
    pub(super) stacks: &'a Stacks<'a>,
    pub(super) flow: Flow<'a>,
    pub(super) admissions: Admissions<'a>,
    /// The goto being written.
    current: Option<GotoId>,
    targets: Vec<Target>,
    /// How many symbols have been held, which numbers their locals.
    held: usize,
    has_marks: bool,
    hands_over: bool,
}

/// In an LR machine, the columns are the nonterminals.
pub(super) fn rule_of(column: GotoId) -> NonterminalId {
    NonterminalId(column.0)
}

impl<'a, 'e> Coder<'a, 'e> {
    pub fn new(
        emitter: &'a mut Emitter<'e>,
        parser: &'a Parser,
        stacks: &'a Stacks<'a>,
        flow: Flow<'a>,
    ) -> Self {
        let (targets, has_marks) = (Vec::new(), stacks.storage.layout.uses_boundaries());
        let hands_over = flow.machine.starts.iter().any(|&start| !flow.is_compiled(start));
        Self {
            emitter,
            parser,
            stacks,
            admissions: Admissions::new(flow.machine),
            flow,
            current: None,
            targets,
            held: 0,
            has_marks,
            hands_over,
        }
    }

    pub fn compile(mut self) -> Compiled {
        let starts = self.flow.machine.starts.iter().filter(|&&start| self.flow.is_compiled(start));
        let starts: Vec<StateId> = starts.copied().collect();
        starts.iter().for_each(|&start| _ = self.target(Target::Act(start)));
        let columns = self.flow.order.clone().into_iter();
        let gotos: Vec<_> = columns.map(|column| (column, self.goto(column))).collect();
        self.current = None;
        let mut body = self.dispatcher();
        for (column, goto) in gotos {
            let (block, again) = (label("goto", column.index()), label("again", column.index()));
            let (value, ty) = (reduced(column), self.type_in_hand(column).unwrap_or(TypeId::UNIT));
            let ty = self.emitter.ty(ty);
            body = code!(let mut #value: #ty = #block: { #body }; #again: loop { #goto });
        }
        let entries = if self.hands_over { self.flow.compiled().collect() } else { starts };
        let entry = |state| Some((state, TargetId::new(self.known_target(Target::Act(state))?)));
        let entries = entries.into_iter().filter_map(entry).collect();
        Compiled { body, entries, hands_over: self.hands_over, size: self.held }
    }

    /// The type of a rule's value, if that is handed to its goto in a local. A list stays on its stack.
    pub(super) fn type_in_hand(&self, column: GotoId) -> Option<TypeId> {
        let rule = self.parser.scheme.rules.get(column.index())?;
        let is_list = matches!(rule.form, Form::List | Form::Loop);
        (rule.result != TypeId::UNIT && !is_list).then_some(rule.result)
    }

    fn known_target(&self, target: Target) -> Option<usize> {
        let acts = |state: StateId| {
            let state = &self.flow.machine.states[state.index()];
            (state.default, &state.actions)
        };
        self.targets.iter().position(|&known| match (known, target) {
            (Target::Act(one), Target::Act(other)) => acts(one) == acts(other),
            _ => known == target,
        })
    }

    fn target(&mut self, target: Target) -> usize {
        self.known_target(target).unwrap_or_else(|| {
            self.targets.push(target);
            self.targets.len() - 1
        })
    }

    fn dispatch(&mut self, target: Target) -> TokenStream {
        let target = number(self.target(target));
        code!(target = #target; continue 'dispatch)
    }

    /// The `match` on `target`, which writing its arms may add to.
    fn dispatcher(&mut self) -> TokenStream {
        let mut arms = Vec::new();
        while let Some(&target) = self.targets.get(arms.len()) {
            arms.push(match target {
                Target::Act(state) => self.act(state, &[]),
                Target::Goto(column) => {
                    let value = self.type_in_hand(column).map(|ty| self.stacks.pop(ty));
                    let block = label("goto", column.index());
                    code!(break #block #value)
                }
            });
        }
        let (last, numbers) = (arms.pop(), (0..arms.len()).map(number));
        let last = last.unwrap_or_else(|| code!(break 'hand_over));
        code!(match target { #(#numbers => { #arms })* _ => { #last } })
    }

    /// Leaves the next step to the table driver.
    fn hand_over(&mut self, held: &[Held]) -> TokenStream {
        self.hands_over = true;
        let flush = self.flush(held);
        code!(#flush break 'hand_over)
    }

    /// A symbol that ends where the input now stands, and the statement that notes that place.
    fn hold(&mut self, state: TokenStream, value: Option<(Ident, TypeId)>) -> (TokenStream, Held) {
        self.held += 1;
        let name = numbered("mark", self.held);
        match self.has_marks {
            true => (code!(let #name = run.boundary();), Held { state, mark: code!(#name), value }),
            false => (TokenStream::new(), Held { state, mark: code!(()), value }),
        }
    }

    fn goto(&mut self, column: GotoId) -> TokenStream {
        self.current = Some(column);
        let value = self.type_in_hand(column).map(|ty| (reduced(column), ty));
        let (targets, is_partial) = self.flow.targets(column);
        let mut levels = match value {
            Some(_) => self.levels(targets),
            None => targets.into_iter().map(|target| vec![target]).collect(),
        };
        levels.sort_by_key(|level| level.iter().map(|(_, sources)| sources.len()).sum::<usize>());
        let mut arms: Vec<_> =
            levels.iter().map(|level| self.enter(level, value.clone())).collect();
        if is_partial {
            let push = value.map(|(value, ty)| self.stacks.push(ty, &value));
            let (column, leave) = (number(column.index()), self.hand_over(&[]));
            arms.push(code!(#push run.goto(&__GRAMMAR_TABLES, states, #column)?; #leave));
        }
        let last = arms.pop().unwrap_or_else(|| code!(return __GrammarNone));
        if arms.is_empty() {
            return last;
        }
        let patterns = levels.iter().map(|level| sources(level));
        code!(match states.top_number() { #(#patterns => { #arms })* _ => { #last } })
    }

    /// Enters whichever of a level's states the goto leads to. Most levels have just one.
    fn enter(&mut self, level: &[GotoTarget], value: Option<(Ident, TypeId)>) -> TokenStream {
        let (first, others) = (level[0].0, &level[1..]);
        if others.is_empty() {
            let (mark, held) = self.hold(state_number(first), value);
            let act = self.act(first, &[held]);
            return code!(#mark #act);
        }
        let (mark, held) = self.hold(code!(state), value);
        let ending = self.end_level(level, &held);
        let act = self.act_or(first, &[held], ending);
        let (patterns, first) = (others.chunks(1).map(sources), state_number(first));
        let states = others.iter().map(|target| state_number(target.0));
        code!(let state = match states.top_number() { #(#patterns => #states,)* _ => #first }; #mark #act)
    }

    /// What `state` does with the next token. It is the last of `held`, or else on the stack.
    fn act(&mut self, state: StateId, held: &[Held]) -> TokenStream {
        let default =
            self.action(state, self.flow.machine.states[state.index()].default, &[], held);
        self.act_or(state, held, default)
    }

    /// The same, given the code of its default action.
    fn act_or(&mut self, state: StateId, held: &[Held], otherwise: TokenStream) -> TokenStream {
        let mut arms = TokenStream::new();
        for (arm, tokens) in self.arms(state) {
            let code = match arm {
                Arm::PlainShift { .. } => self.shift(state, &tokens, held),
                Arm::Action(action) => self.action(state, action, &tokens, held),
                Arm::HandOver => self.hand_over(held),
            };
            let kinds = tokens.iter().map(|token| number(token.index()));
            arms.extend(code!(#(#kinds)|* => { #code }));
        }
        if arms.is_empty() {
            otherwise
        } else {
            code!(match run.kind() { #arms _ => { #otherwise } })
        }
    }

    /// The tokens on which a state does not take its default action, by the code that they need.
    fn arms(&mut self, state: StateId) -> BTreeMap<Arm, Vec<TerminalId>> {
        let (row, mut arms) =
            (&self.flow.machine.states[state.index()], BTreeMap::<_, Vec<_>>::new());
        let undecided = self.undecided_tokens(state);
        for &(token, action) in row.actions.iter().filter(|entry| !undecided.contains(&entry.0)) {
            let arm = match action {
                Action::Shift(next) if !self.flow.is_compiled(next) => Arm::HandOver,
                Action::Fork(_) => Arm::HandOver,
                Action::Shift(next) if !self.flow.is_inlined(next) && self.is_plain(token) => {
                    let (target, scanner) =
                        (self.target(Target::Act(next)), self.emitter.scanner(token));
                    Arm::PlainShift { target, scanner }
                }
                _ => Arm::Action(action),
            };
            arms.entry(arm).or_default().push(token);
        }
        if !undecided.is_empty() {
            arms.entry(Arm::HandOver).or_default().extend(undecided);
        }
        arms
    }

    fn is_plain(&self, token: TerminalId) -> bool {
        let conversion = &self.emitter.analysis.vocabulary[token].conversion;
        !self.stacks.has_value(self.emitter, token) && conversion.is_none()
    }

    fn action(
        &mut self,
        state: StateId,
        action: Action,
        tokens: &[TerminalId],
        held: &[Held],
    ) -> TokenStream {
        match action {
            Action::Error => code!(return __GrammarNone),
            Action::Accept => {
                let flush = self.flush(held);
                code!(#flush return __GrammarSome(__grammar::Progress::Accepted))
            }
            Action::Reduce(id) => self.reduce(self.flow.machine.reductions[id.index()], held),
            Action::Shift(_) => self.shift(state, tokens, held),
            Action::Fork(_) => self.hand_over(held),
        }
    }

    /// Shifts one of `tokens`, which all lead from `state` to the same code.
    fn shift(&mut self, state: StateId, tokens: &[TerminalId], held: &[Held]) -> TokenStream {
        let row = &self.flow.machine.states[state.index()];
        let target = |token| match row.action(token) {
            Action::Shift(next) => next,
            _ => unreachable!("the token is shifted"),
        };
        let (token, next) = (tokens[0], target(tokens[0]));
        let (mut choice, mut pushed) = (None, state_number(next));
        if let [_, others @ ..] = tokens
            && !others.is_empty()
        {
            let kinds = others.iter().map(|token| number(token.index()));
            let states = others.iter().map(|&token| state_number(target(token)));
            choice =
                Some(code!(let next = match run.kind() { #(#kinds => #states,)* _ => #pushed };));
            pushed = code!(next);
        }
        let value =
            self.stacks.has_value(self.emitter, token).then(|| numbered("shifted", self.held));
        let consume = self.emitter.consume(token, &local("self"), &code!(run), value.as_ref());
        let ty = self.emitter.analysis.vocabulary[token].value;
        let (mark, shifted) = self.hold(pushed, value.map(|value| (value, ty)));
        let states: Vec<StateId> = tokens.iter().map(|&token| target(token)).collect();
        let (by_state, needs_stack) = match self.choice(&states) {
            Choice::Needless => (None, false),
            Choice::ByState(statement) => (Some(statement), false),
            Choice::ByStack => (None, true),
        };
        if self.flow.is_inlined(next) {
            let held = [held, &[shifted]].concat();
            let leave = needs_stack.then(|| self.hand_over(&held));
            let (leave, rest) =
                (leave.map(|leave| code!(if run.is_undecided() { #leave })), self.act(next, &held));
            return code!(#consume #by_state #mark #leave #rest);
        }
        let by_stack = needs_stack.then(|| code!(run.choose_by_stack(&__GRAMMAR_TABLES, states);));
        let (flush, push) = (self.flush(held), self.flush(&[shifted]));
        let jump = self.dispatch(Target::Act(next));
        code!(#flush #choice #consume #by_state #mark #push #by_stack #jump)
    }

    /// Puts held symbols on the stacks.
    pub(super) fn flush(&self, held: &[Held]) -> TokenStream {
        let mut code = TokenStream::new();
        for Held { state, mark, value } in held {
            code.extend(value.as_ref().map(|(value, ty)| self.stacks.push(*ty, value)));
            code.extend(code!(run.push(states, #state, #mark)?;));
        }
        code
    }

    /// Goes to the gotos of a column, with its rule's value if that is [in hand](Self::type_in_hand).
    pub(super) fn jump(&mut self, column: GotoId, value: Option<&Ident>) -> TokenStream {
        let position = |column| self.flow.order.iter().position(|&other| Some(other) == column);
        match position(self.current).cmp(&position(Some(column))) {
            Ordering::Less => {
                let block = label("goto", column.index());
                code!(break #block #value)
            }
            Ordering::Equal => {
                let (again, reduced) = (label("again", column.index()), reduced(column));
                let assign = value.map(|value| code!(#reduced = #value;));
                code!(#assign continue #again)
            }
            Ordering::Greater => {
                let ty = || self.parser.scheme[rule_of(column)].result;
                let push = value.map(|value| self.stacks.push(ty(), value));
                let jump = self.dispatch(Target::Goto(column));
                code!(#push #jump)
            }
        }
    }
}

/// The local in which the gotos of a column get their value.
fn reduced(column: GotoId) -> Ident {
    numbered("reduced", column.index())
}

/// A pattern for the states from which some targets are reached.
fn sources(targets: &[GotoTarget]) -> TokenStream {
    let sources = targets.iter().flat_map(|(_, sources)| sources).copied().map(state_number);
    code!(#(#sources)|*)
}

pub(super) fn state_number(state: StateId) -> TokenStream {
    quote::ToTokens::into_token_stream(number(state.index()))
}
