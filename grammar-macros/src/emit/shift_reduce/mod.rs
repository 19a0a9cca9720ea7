//! A shift-reduce parser whose states are code, after Menhir's back end.
//!
//! Only states from which some goto has a choice are pushed. A value stays in a local for as long
//! as the code that will consume it is known, and each nonterminal's goto is one block that takes
//! its value. Rust has no jumps, so those blocks are nested in the order in which they lead to each
//! other, and left by `break`. What leads backwards goes round the outer loop.

mod flow;

use super::actions::allow_signature;
use super::emitter::Emitter;
use super::methods::Start;
use super::stacks::{Place, Stacks};
use super::syntax::{label, local, number, numbered};
use flow::Flow;
use grammar_core::lr::Automaton;
use grammar_core::machine::{Action, Machine, StateId};
use grammar_core::sorted::Map;
use grammar_core::{NonterminalId, ProductionId, Symbol, TerminalId};
use grammar_syntax::plan::{Parser, Recognizer, Stacked};
use grammar_syntax::scheme::Form;
use grammar_syntax::types::TypeId;
use proc_macro2::{Ident, TokenStream};

/// Past this many states, tables build so much faster that they are the better choice.
const MAX_STATES: usize = 400;

/// A symbol that has been read, but whose state and value are not on the stacks yet.
#[derive(Clone)]
struct Held {
    state: StateId,
    /// `None` if it has no value, or that is on its stack already.
    value: Option<Ident>,
}

/// A place in the code that the outer loop can reach.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Target {
    /// The actions of this state, which is on the stack. States that act alike share them.
    Act(StateId),
    /// The goto of this nonterminal, whose value is on its stack.
    Goto(NonterminalId),
}

struct Coder<'a, 'e> {
    emitter: &'a mut Emitter<'e>,
    parser: &'a Parser,
    automaton: &'a Automaton,
    machine: &'a Machine,
    stacks: &'a Stacks<'a>,
    flow: Flow<'a>,
    /// The goto being written.
    current: Option<NonterminalId>,
    targets: Vec<Target>,
    spans: bool,
    values: usize,
}

/// `None` if the parser is better driven by tables: it is large, or must look below its handles.
pub fn parser<'a>(
    emitter: &mut Emitter<'_>,
    parser: &'a Parser,
    stacked: &'a Stacked,
    machine: &Machine,
) -> Option<Start<'a>> {
    let Recognizer::Lr(automaton) = &parser.recognizer else { return None };
    if machine.states.len() > MAX_STATES || !stacked.links.states.is_empty() {
        return None;
    }
    let stacks = Stacks::new(emitter, &parser.scheme, stacked);
    let (targets, spans) = (Vec::new(), stacked.layout.uses_boundaries());
    let mut coder = Coder {
        emitter,
        parser,
        automaton,
        machine,
        stacks: &stacks,
        flow: Flow::new(&parser.bnf.grammar, automaton, machine),
        current: None,
        targets,
        spans,
        values: 0,
    };
    let firsts: Vec<usize> =
        machine.starts.iter().map(|&state| coder.target(Target::Act(state))).collect();
    let body = coder.body();

    let (name, lifetimes, allow, run) = (
        emitter.private_name("states"),
        emitter.lifetimes(),
        allow_signature(),
        emitter.run_type(),
    );
    let (empty, tuple, limit) = (
        stacks.empty_tuple(),
        stacks.tuple_type(emitter),
        parser.max_depth(&emitter.analysis.interface.header.options),
    );
    let boundaries =
        spans.then(|| code!(let mut boundaries = __grammar::Vec::<__grammar::Boundary>::new();));
    let outlives = &emitter.outlives;
    emitter.methods.extend(code! {
        #allow
        #[allow(unreachable_code, unused_labels)]
        fn #name<#lifetimes>(
            &mut self,
            run: &mut #run,
            first: ::core::primitive::u16,
            mut target: ::core::primitive::u16,
        ) -> ::core::option::Option<#tuple> #outlives {
            let (mut stacks, mut states, limit): (#tuple, _, _) = (#empty, __grammar::States::NEW, #limit);
            #boundaries
            states.push(first, limit, run)?;
            'refuse: {
                'dispatch: loop { #body }
                return ::core::option::Option::Some(stacks);
            }
            ::core::option::Option::None
        }
    });
    let starts = machine.starts.clone();
    Some(Box::new(move |entry, _| {
        let (first, target) = (number(starts[entry].index()), number(firsts[entry]));
        stacks.result(&code!(self.#name(run, #first, #target)), stacks.scheme.starts[entry])
    }))
}

impl Coder<'_, '_> {
    /// Whether a rule's value is handed to its goto in a local. A list stays on its stack.
    fn is_in_hand(&self, rule: NonterminalId) -> bool {
        self.parser.scheme.rules.get(rule.index()).is_some_and(|rule| {
            rule.result != TypeId::UNIT && !matches!(rule.form, Form::List | Form::Loop)
        })
    }

    fn target(&mut self, target: Target) -> usize {
        let acts = |state: StateId| {
            (
                &self.machine.states[state.index()].actions,
                self.machine.states[state.index()].default,
            )
        };
        let is_same = |known: &Target| match (*known, target) {
            (Target::Act(one), Target::Act(other)) => acts(one) == acts(other),
            (known, _) => known == target,
        };
        self.targets.iter().position(is_same).unwrap_or_else(|| {
            self.targets.push(target);
            self.targets.len() - 1
        })
    }

    fn dispatch(&mut self, target: Target) -> TokenStream {
        let target = number(self.target(target));
        code!(target = #target; continue 'dispatch)
    }

    fn body(&mut self) -> TokenStream {
        let gotos: Vec<_> =
            self.flow.order.clone().into_iter().map(|rule| (rule, self.goto(rule))).collect();
        self.current = None;
        let mut arms = Vec::new();
        while let Some(&target) = self.targets.get(arms.len()) {
            arms.push(match target {
                Target::Act(state) => self.act(state, &[]),
                Target::Goto(rule) => {
                    let (block, value) = (
                        label("goto", rule.index()),
                        self.is_in_hand(rule).then(|| self.stacks.pop_value(rule)),
                    );
                    code!(break #block #value)
                }
            });
        }
        let (last, numbers) = (arms.pop(), (0..arms.len()).map(number));
        let mut body = code!(match target { #(#numbers => { #arms })* _ => { #last } });
        for (rule, goto) in gotos {
            let (block, again, value) = (
                label("goto", rule.index()),
                label("again", rule.index()),
                numbered("reduced", rule.index()),
            );
            let ty = if self.is_in_hand(rule) {
                self.emitter.ty(self.parser.scheme[rule].result)
            } else {
                code!(())
            };
            body = code!(let mut #value: #ty = #block: { #body }; #again: loop { #goto });
        }
        body
    }

    fn goto(&mut self, rule: NonterminalId) -> TokenStream {
        self.current = Some(rule);
        let value = self.is_in_hand(rule).then(|| numbered("reduced", rule.index()));
        let mut targets: Vec<_> = self.flow.gotos[rule.index()].clone().into_iter().collect();
        targets.sort_by_key(|(_, sources)| sources.len());
        let mut arms: Vec<_> = targets
            .iter()
            .map(|&(state, _)| self.act(state, &[Held { state, value: value.clone() }]))
            .collect();
        let last = arms.pop().unwrap_or_else(|| code!(break 'refuse));
        if arms.is_empty() {
            return last;
        }
        let patterns = targets
            .iter()
            .map(|(_, sources)| sources.iter().map(|state| number(state.index())))
            .map(|sources| code!(#(#sources)|*));
        code!(match states.top()? { #(#patterns => { #arms })* _ => { #last } })
    }

    /// What `state` does with the next token. It is the last of `held`, or else on the stack.
    fn act(&mut self, state: StateId, held: &[Held]) -> TokenStream {
        let row = &self.machine.states[state.index()];
        // Tokens that differ only in the state that they push share their code.
        let mut groups: Map<_, Vec<(TerminalId, Action)>> = Map::new();
        for &(token, action) in &row.actions {
            let key = match action {
                Action::Shift(next) if !self.flow.is_inlined(next) && self.is_plain(token) => {
                    let alike = (
                        self.target(Target::Act(next)),
                        self.flow.pushed.contains(&Symbol::Terminal(token)),
                    );
                    (Action::Error, Some(format!("{alike:?}{}", self.emitter.scanner(token))))
                }
                _ => (action, None),
            };
            groups.entry(key).or_default().push((token, action));
        }
        let mut arms = TokenStream::new();
        for (_, group) in groups {
            let (kinds, code) =
                (group.iter().map(|entry| number(entry.0.index())), self.action(&group, held));
            arms.extend(code!(#(#kinds)|* => { #code }));
        }
        let otherwise = self.action(&[(TerminalId::END, row.default)], held);
        if arms.is_empty() {
            otherwise
        } else {
            code!(match run.kind() { #arms _ => { #otherwise } })
        }
    }

    fn has_value(&self, token: TerminalId) -> bool {
        self.stacks.stacked.layout.is_read[token.index()]
            && self.emitter.analysis.vocabulary[token].value != TypeId::UNIT
    }

    fn is_plain(&self, token: TerminalId) -> bool {
        !self.has_value(token) && self.emitter.analysis.vocabulary[token].conversion.is_none()
    }

    fn action(&mut self, group: &[(TerminalId, Action)], held: &[Held]) -> TokenStream {
        match group[0] {
            (_, Action::Error) => code!(break 'refuse),
            (_, Action::Accept) => {
                let flush = self.flush(held);
                code!(#flush break 'dispatch)
            }
            (_, Action::Reduce(id)) => self.reduce(ProductionId(id.0), held),
            (token, Action::Shift(next)) => self.shift(token, next, group, held),
        }
    }

    fn shift(
        &mut self,
        token: TerminalId,
        next: StateId,
        group: &[(TerminalId, Action)],
        held: &[Held],
    ) -> TokenStream {
        self.values += 1;
        let value = self.has_value(token).then(|| numbered("shifted", self.values));
        let mark = self.spans.then(|| code!(boundaries.push(run.boundary());));
        let consume = self.emitter.consume(token, &local("self"), &code!(run), value.as_ref());
        let shifted = Held { state: next, value };
        if self.flow.is_inlined(next) {
            let rest = self.act(next, &[held, &[shifted]].concat());
            return code!(#mark #consume #rest);
        }
        let (flush, jump) = (self.flush(held), self.dispatch(Target::Act(next)));
        if group.len() == 1 || !self.flow.pushed.contains(&Symbol::Terminal(token)) {
            let push = self.flush(&[shifted]);
            return code!(#flush #mark #consume #push #jump);
        }
        let state_for = group[1..].iter().filter_map(|&(token, action)| {
            let Action::Shift(state) = action else { return None };
            let (kind, state) = (number(token.index()), number(state.index()));
            Some(code!(#kind => #state,))
        });
        let next = number(next.index());
        code!(#flush states.push(match run.kind() { #(#state_for)* _ => #next }, limit, run)?; #mark #consume #jump)
    }

    fn flush(&self, held: &[Held]) -> TokenStream {
        let mut code = TokenStream::new();
        for Held { state, value } in held {
            let Some(symbol) = self.automaton[*state].symbol else { continue };
            let state = number(state.index());
            code.extend(
                self.flow
                    .pushed
                    .contains(&symbol)
                    .then(|| code!(states.push(#state, limit, run)?;)),
            );
            code.extend(value.as_ref().map(|value| match symbol {
                Symbol::Terminal(token) => {
                    self.stacks.push(self.emitter.analysis.vocabulary[token].value, value)
                }
                Symbol::Nonterminal(rule) => {
                    self.stacks.push(self.parser.scheme[rule].result, value)
                }
            }));
        }
        code
    }

    fn reduce(&mut self, id: ProductionId, held: &[Held]) -> TokenStream {
        let (production, origin) =
            (&self.parser.bnf.grammar[id], self.parser.bnf.origins[id.index()]);
        let (rule, length) = (production.lhs, production.rhs.len());
        let (below, handle) = held.split_at(held.len().saturating_sub(length));
        let mut code = self.flush(below);
        let popped = production.rhs[..length - handle.len()]
            .iter()
            .filter(|symbol| self.flow.pushed.contains(symbol))
            .count();
        code.extend(
            Some(number(popped)).filter(|_| popped > 0).map(|popped| code!(states.pop(#popped);)),
        );

        let alternative = self.parser.bnf.alternative(&self.stacks.stacked.layout, id);
        let slot = origin.marker.unwrap_or(length);
        let boundary = &|index| match slot - alternative.slot_at(index, slot) {
            0 => code!(run.boundary()),
            depth => code!(boundaries[boundaries.len() - #depth]),
        };
        // Only the first of those held can be on its stack already.
        let is_stacked = |first: &Held| first.value.is_none();
        let in_hand: Vec<_> = handle[usize::from(handle.first().is_some_and(is_stacked))..]
            .iter()
            .map(|held| held.value.clone())
            .collect();
        let place = Place { rule: origin.rule, alternative, slot, in_hand: &in_hand, boundary };
        let onto_stack = !self.is_in_hand(rule);
        let (hook, value) = match origin.marker.and_then(|slot| alternative.hook(slot)) {
            Some(marker) => (self.stacks.marker(self.emitter, &place, marker), None),
            None => self.stacks.finish(self.emitter, &place, onto_stack),
        };
        let span = self
            .spans
            .then(|| code!(boundaries.resize(boundaries.len() + 1 - #length, run.boundary());));
        let jump = self.jump(rule, value.as_ref());
        code!(#code #hook #span #jump)
    }

    fn jump(&mut self, rule: NonterminalId, value: Option<&Ident>) -> TokenStream {
        let position = |rule| self.flow.order.iter().position(|&other| Some(other) == rule);
        match position(self.current).cmp(&position(Some(rule))) {
            std::cmp::Ordering::Less => {
                let block = label("goto", rule.index());
                code!(break #block #value)
            }
            std::cmp::Ordering::Equal => {
                let (again, reduced) =
                    (label("again", rule.index()), numbered("reduced", rule.index()));
                let assign = value.map(|value| code!(#reduced = #value;));
                code!(#assign continue #again)
            }
            std::cmp::Ordering::Greater => {
                let push =
                    value.map(|value| self.stacks.push(self.parser.scheme[rule].result, value));
                let jump = self.dispatch(Target::Goto(rule));
                code!(#push #jump)
            }
        }
    }
}
