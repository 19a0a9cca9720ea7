//! Packed tables answer as the machine does.

use crate::random::Random;
use grammar_core::machine::{
    Action, GotoId, Machine, PackedMachine, Reduction, ReductionId, State, StateId,
};
use grammar_core::{ProductionId, TerminalId, TokenKind};

fn random_machine(random: &mut Random, states: usize, terminals: usize) -> Machine {
    let mut machine = Machine { states: vec![], reductions: vec![], starts: vec![], forks: None };
    for index in 0..20 {
        let production = (index % 3 > 0).then_some(ProductionId::new(index - index % 3));
        let goto = GotoId::new(index % 5);
        machine.reductions.push(Reduction { pop: index % 4, goto, production, refund: index % 2 });
    }
    for _ in 0..states {
        let reduce = |random: &mut Random| Action::Reduce(ReductionId::new(random.below(20)));
        let default = if random.below(2) == 0 { Action::Error } else { reduce(random) };
        let mut state = State { actions: vec![], default, gotos: vec![] };
        let sparseness = 1 + random.below(8);
        for terminal in 0..terminals {
            let action = match random.below(5 * sparseness) {
                0 => Action::Error,
                1 => Action::Accept,
                2 => reduce(random),
                3 | 4 => Action::Shift(StateId::new(random.below(states))),
                _ => continue,
            };
            state.actions.push((TerminalId::new(terminal), action));
        }
        state.gotos.push((GotoId::new(random.below(5)), StateId::new(random.below(states))));
        machine.states.push(state);
    }
    machine.starts = vec![StateId(0), StateId::new(states - 1)];
    machine
}

#[test]
fn every_lookup_survives_packing_in_both_widths() {
    for (states, terminals) in [(1, 1), (30, 8), (700, 300), (32_766, 3), (70_000, 4)] {
        let machine = random_machine(&mut Random(states as u64), states, terminals);
        let bytes = machine.pack();
        let tables = PackedMachine::new(&bytes);
        assert_eq!((tables.state_count(), tables.start(1).index()), (states, states - 1));
        for (id, state) in (0..).map(StateId).zip(&machine.states) {
            for kind in 0..terminals as u16 {
                assert_eq!(
                    tables.action(id, TokenKind(kind)),
                    state.action(TerminalId(kind.into()))
                );
            }
            assert_eq!(tables.action(id, TokenKind::INVALID), state.default);
            for (column, to) in &state.gotos {
                assert_eq!(tables.goto(id, *column), *to);
            }
        }
        for (id, plain) in (0..).map(ReductionId).zip(&machine.reductions) {
            let packed = tables.reduction(id);
            assert_eq!((packed.pop, packed.goto), (plain.pop, plain.goto));
            assert_eq!(packed.production, plain.production);
            assert_eq!(packed.refund, plain.refund);
        }
    }
}

#[test]
fn equal_rows_are_stored_once() {
    let mut machine = random_machine(&mut Random(1), 10, 500);
    let alone = machine.pack().len();
    machine.states = machine.states.iter().cycle().take(1000).cloned().collect();
    assert!(machine.pack().len() < alone + 1000 * 13);
}
