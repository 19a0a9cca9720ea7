//! Skipping unit chains changes nothing but the steps that were idle.

use crate::random::seeds;
use crate::support::{Run, run};
use grammar_core::lr::{Automaton, recognizer, skip_unit_chains};
use grammar_core::{Grammar, LrKind, ProductionId, TerminalId};

/// The outcome of a run, with only the reductions that are `kept`.
fn keeping(run: Run, kept: impl Fn(ProductionId) -> bool) -> Run {
    let Run::Accepted(reductions) = run else { return run };
    Run::Accepted(reductions.into_iter().filter(|&id| kept(id)).collect())
}

#[test]
fn random_machines_accept_reject_and_act_as_before() {
    let mut shortened = 0;
    for mut random in seeds(1500) {
        let mut grammar = random.grammar();
        random.declare(&mut grammar);
        let machine = Automaton::build(&grammar, LrKind::Ielr).unwrap().machine(&grammar);
        let is_idle: Vec<bool> = grammar.production_ids().map(|_| random.below(4) > 0).collect();
        let short = skip_unit_chains(&machine, &|id| is_idle[id.index()]).machine;
        let bare = recognizer(&machine);
        shortened += usize::from(short != machine);
        for _ in 0..12 {
            let input = random.input(&grammar, grammar.starts()[0]);
            if matches!(run(&machine, 0, &input), Run::Stuck(_)) {
                continue;
            }
            let acts = |id: ProductionId| !is_idle[id.index()] || grammar[id].rhs.len() != 1;
            let [plain, skipping] =
                [&machine, &short].map(|one| keeping(run(one, 0, &input), acts));
            assert_eq!(skipping, plain, "{grammar:?} on {input:?}");
            let [plain, checking] =
                [&machine, &bare].map(|one| keeping(run(one, 0, &input), |_| false));
            assert_eq!(checking, plain, "{grammar:?} on {input:?}");
        }
    }
    assert!(shortened > 100, "only {shortened} machines had a chain");
}

#[test]
fn an_operand_is_not_reduced_through_every_level() {
    let mut rules = Vec::new();
    for level in 0..20 {
        let (this, next) = (format!("E{level}"), format!("E{}", level + 1));
        rules.extend([(this.clone(), format!("{this} op{level} {next}")), (this, next)]);
    }
    rules.push(("E20".into(), "x".into()));
    let grammar =
        Grammar::from_rules(&rules.iter().map(|(lhs, rhs)| (&**lhs, &**rhs)).collect::<Vec<_>>());
    let machine = Automaton::build(&grammar, LrKind::Lalr).unwrap().machine(&grammar);
    let short = skip_unit_chains(&machine, &|_| true).machine;
    let x = TerminalId::new(grammar.terminals().len() - 1);
    let named = |machine| match run(machine, 0, &[x, TerminalId(1), x]) {
        Run::Accepted(reductions) => reductions.len(),
        other => panic!("{other:?}"),
    };
    assert_eq!((named(&machine), named(&short)), (42, 3));
}
